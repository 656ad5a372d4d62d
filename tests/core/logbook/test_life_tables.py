import pytest

from core import api
from core.common.errors import Refusal
from core.history.derive import derive
from core.load import gather
from core.ship.records import Ship
from tests.core.logbook.support import SINGLE, answered, read, settled
from tests.support import DATA, real


def lives(lines, ship=None):
    """(hours, failed, count, watched from, last good, mode) of each row."""
    return [life[1:7] for life in settled(read(lines, ship or Ship())).lives]


# From R's survival package, and for the transformers from ReLife's documentation.
@pytest.mark.parametrize(
    ("name", "shape", "scale"),
    [
        ("genfan", 1.05845, 26_296.8),
        ("bearingcage", 2.03532, 11_792.2),
        ("shockabsorber", 3.16047, 27_718.7),
        ("power_transformer", 3.46597, 81.4432),
    ],
)
def test_public_data(name, shape, scale):
    found = api.lives(real(f"{name}/{name}.csv"))
    (part,) = found["parts"]
    assert not found["questions"]
    assert (part["shape"], part["scale"]) == pytest.approx((shape, scale), rel=1e-4)


@pytest.mark.parametrize("name", ["halfbeak", "valveseat"])
def test_a_repair_history_is_not_taken_for_lives(name):
    assert not gather([real(f"{name}/{name}.csv")]).ship.lives
    with pytest.raises(Refusal, match="repair history"):
        api.lives(real(f"{name}/{name}.csv"))


def test_the_published_exhaust_valves():
    (part,) = api.lives(DATA / "exhaust-valve-lives.csv")["parts"]
    assert (part["shape"], part["scale"]) == pytest.approx((2.2349, 3447.9), rel=1e-4)


@pytest.mark.parametrize(
    ("heading", "failed", "sound"),
    [
        ("Status", "F", "S"),
        ("Failed", "yes", "no"),
        ("Censored", "0", "1"),
        ("Event", "1.0", "0.0"),
        ("State", "Failure", "Still running"),
        ("Reason", "Cracked", "Planned"),
        ("Failed", "TRUE", "FALSE"),
        ("Failed", "x", ""),
    ],
)
def test_ways_to_say_failed(heading, failed, sound):
    found = lives(f"Hours|{heading}\n100|{failed}\n200|{sound}\n300|{failed}")
    assert [each[:2] for each in found] == [(100, True), (200, False), (300, True)]


def test_counts_watching_last_good_and_modes():
    found = lives("""Part|Hours|Status|Count|Watched from|Last seen good|Mode
        Liner|900|Failed|2|100|600|Cracked
        Liner|700|Running|30|||
        Liner|800|Failed|0|||
        Liner|500|Failed||||Mode 7""")
    assert found == [
        (900, True, 2, 100, 600, "cracked"),
        (700, False, 30, 0, None, ""),
        (500, True, 1, 0, None, "Mode 7"),
    ]


@pytest.mark.parametrize("row", ["-5|1||", "100|2||", "100|1|1.5|", "100|1||200", "|1||", "x|1||"])
def test_a_bad_row_is_asked_about(row):
    result = read(
        f"Hours|Status|Count|Watched from\n50|1||\n60|0||\n70|1||\n{row}".replace("\n|", "\n-|"),
        Ship(),
    )
    assert len(result.ship.lives) == 3 and [q.row for q in result.questions] == [5]


def test_a_bare_list_is_not_taken_for_failures_unasked():
    ship = read("Hours\n100\n200", Ship()).ship
    assert [life.failed for life in answered(ship, "failed").lives] == [True, True]


def test_thousands_or_decimals_is_asked_once():
    ship = read("Life;Status\n2.409;1\n5.098;0", Ship()).ship
    assert [life.hours for life in answered(ship, ",").lives] == [2409, 5098]


def test_ties_are_kept_and_a_later_version_replaces_its_table():
    lines = "Part|Hours|Status\nInjector|100|F\nInjector|100|F\nInjector|300|S"
    ship = read(lines, SINGLE).ship
    assert read(lines, ship, "copy.csv").ship == ship
    later = read(f"{lines}\nInjector|400|F".replace("300", "350"), ship, "later.csv").ship
    assert [life.hours for life in derive(later).lives["Fuel injector"]] == [100, 100, 350, 400]
