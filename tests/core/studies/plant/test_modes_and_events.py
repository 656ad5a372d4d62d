import math
import random
from collections import Counter
from dataclasses import replace

import pytest
from pytest import approx

from core.common.errors import Refusal
from core.ship.edits import put_part
from core.ship.records import FAILURE, PLANNED, REFERENCE, REPAIRED, Entry
from core.studies.plant import event_tree, fmea
from core.studies.plant.inputs import (
    BY_WORST,
    NO_LOSS,
    REDUCED,
    STOPPED,
    Ending,
    ModeEdit,
    Row,
    Safeguard,
)
from core.studies.renaming import put_machine
from tests.core.studies.plant.support import all_states, random_rows, ship_with, works
from tests.support import bearing, small_ship

ROWS = (
    Row("Top"),
    Row("Engines", "Top", 1, None, 2),
    Row("E1", "Engines"),
    Row("E2", "Engines"),
    Row("Gearbox", "Top", rate=0.005, repair_hours=100, repair_cost=50_000),
    Row("Pumps", "Top", 1),
    Row("P1", "Pumps", rate=0.5, repair_hours=2, repair_cost=700),
    Row("P2", "Pumps", rate=0.5, repair_hours=2, repair_cost=700, standby=True, start_chance=0.1),
)


def worksheet(**inputs):
    part = bearing(shape=1, scale=2000, repair_cost=1000, life_choice=REFERENCE)
    log = [("wiped", 10), ("Wiped", 30), ("wiped", None), ("cracked", None)]
    entries = [
        Entry("E1", "Bearing", 1, 1000 * n, REPAIRED, FAILURE, mode=mode, downtime=hours)
        for n, (mode, hours) in enumerate(log, 1)
    ]
    entries += [entries[0]._replace(cause=PLANNED), entries[0]._replace(deleted=True)]
    ship = replace(small_ship([part], engines=2), entries=tuple(entries))
    result = fmea.run(ship_with(ROWS, ship, **inputs))
    return result, {(mode.item, mode.mode): mode for mode in result.modes}


def test_the_worksheet_worked_on_paper():
    result, lines = worksheet()
    wiped, gearbox = lines["Bearing", "wiped"], lines["Gearbox", fmea.ANY]
    slow = 25 * (1900 * 0.36 + 750 * (0.8 * 1.36 - 1))
    assert (wiped.effect, wiped.logged, wiped.downtime) == (REDUCED, 3, 20)
    assert wiped.failures == approx(4 * 3 / 4)
    assert (wiped.cost, wiped.worst) == approx((1000 + slow + 1900 * 12, 1000 + slow + 1900 * 22))
    assert lines["Bearing", "cracked"].cost == approx(1000 + slow)
    assert (gearbox.effect, gearbox.season_cost) == (STOPPED, approx(0.02 * 240_000))
    assert (lines["P1", fmea.ANY].effect, lines["P1", fmea.ANY].cost) == (NO_LOSS, 700)
    wanted = lines["P2", fmea.WANTED]
    assert (wanted.effect, wanted.failures) == (STOPPED, approx(2 * 0.1, rel=0.02))
    assert [mode for mode in result.modes if result.is_over(mode)] == [wiped] == [result.modes[0]]


def test_ranking_by_worst_case_and_a_limit_on_it():
    result, lines = worksheet(rank_by=BY_WORST, acceptable_worst=100_000)
    assert result.modes[0] == lines["Gearbox", fmea.ANY]
    assert result.is_over(result.modes[0])


def test_the_chiefs_changes():
    edits = (
        ModeEdit("P1", fmea.ANY, STOPPED, downtime=3),
        ModeEdit("Gearbox", "oil leak", NO_LOSS, 2, cost=50),
        ModeEdit("Boiler", "burst", failures=1),
    )
    result, lines = worksheet(mode_edits=edits)
    assert lines["P1", fmea.ANY].cost == 700 + 3 * 1900
    assert lines["Gearbox", "oil leak"].season_cost == 100
    assert "“Boiler, burst”" in result.warnings[-2]  # the last is of the borrowed life


ENDINGS = (Ending("Good", 10), Ending("Bad", 1000), Ending("Worst", 1e6))


@pytest.mark.parametrize("seed", range(25))
def test_event_trees_on_shared_items_agree_with_a_count_of_all_states(seed):
    luck = random.Random(seed)
    rows = random_rows(luck)
    start, first, second = (luck.choice(rows).name for _ in range(3))
    guards = (
        Safeguard("Alarm", first, 0.1, "", "Anchor"),
        Safeguard("Standby", second, None, "Good"),
        Safeguard("Anchor", "", 0.2, "Bad", "Worst"),
    )
    expected = Counter()
    for failed, p in all_states(rows):
        if not works(rows, start, failed):
            good = 0.9 * works(rows, first, failed) * works(rows, second, failed)
            expected.update(Good=p * good, Bad=p * (1 - good) * 0.8, Worst=p * (1 - good) * 0.2)
    ship = ship_with(rows, start=start, safeguards=guards, endings=ENDINGS)
    found = {outcome.name: outcome.frequency for outcome in event_tree.run(ship).outcomes}
    assert found == approx({name: 80 * p for name, p in expected.items()})
    ship = ship_with(rows, start=start, start_frequency=3, safeguards=guards, endings=ENDINGS)
    cost = sum(expected[ending.name] * ending.cost for ending in ENDINGS) / expected.total()
    assert event_tree.run(ship).yearly_cost == approx(3 * cost)


def test_the_standby_of_the_pump_that_failed():
    rows = (Row("Pumps", needed=1), *ROWS[-2:])
    guards = (Safeguard("Takes over", "P2", None, "Good", "Bad"),)
    good, bad = event_tree.run(
        ship_with(rows, start="p1", safeguards=guards, endings=ENDINGS)
    ).outcomes
    assert good.frequency == approx(80 * 0.9 * 0.025 * math.exp(-0.025))
    assert good.frequency + bad.frequency == approx(80 * -math.expm1(-0.025))


@pytest.mark.parametrize(
    ("start", "guard", "message"),
    [
        ("P1", Safeguard("Alarm", "", None, "Good", "Bad"), "“Alarm” has no data"),
        ("P1", Safeguard("Alarm", "Pump", None, "Good", "Bad"), "“Pump” is not in the plant"),
        ("P1", Safeguard("Alarm", "", 0.1, "Good", "Alarm"), "“Alarm” must lead to an outcome"),
        ("P1", Safeguard("Alarm", "", 0.1, "Good"), "“Alarm” must lead to an outcome"),
        ("P1", Safeguard("Alarm", "", 0.1, "Goood", "Bad"), "Is “Good” meant"),
        ("Fire", Safeguard("Alarm", "", 0.1, "Good", "Bad"), "give Times a year"),
    ],
)
def test_a_faulty_event_tree_is_refused(start, guard, message):
    rows = (Row("Pumps", needed=1), *ROWS[-2:])
    with pytest.raises(Refusal, match=message):
        event_tree.run(ship_with(rows, start=start, safeguards=(guard,), endings=ENDINGS))


def renamed(ship):
    ship = put_machine(ship, "E1", replace(ship.engines[0], name="Port"))
    return put_part(ship, "Bearing", replace(ship.parts[0], name="Big end"))


@pytest.mark.parametrize(
    ("rows", "start"),
    [
        ((), "E1"),
        ((), "E1 drive"),
        ((), "E1: Bearing"),
        (
            (
                Row("Propulsion", needed=1),
                Row("E1: Bearing", "Propulsion"),
                Row("E2", "Propulsion"),
            ),
            "E1: Bearing",
        ),
    ],
)
def test_a_start_that_is_renamed_on_the_ship_tab_stays_in_the_plant(rows, start):
    twin = small_ship([bearing(shape=1, scale=2000)], [0, 0], engines=2)
    guards = (Safeguard("Sails on", "Propulsion", None, "Good", "Bad"),)
    ship = ship_with(rows, twin, start=start, start_frequency=2, safeguards=guards, endings=ENDINGS)
    _, bad = event_tree.run(renamed(ship)).outcomes
    assert bad.frequency == approx(2 * -math.expm1(-50 / 2000))


def test_a_change_to_the_worksheet_follows_a_renamed_part():
    twin = small_ship([bearing()], [0, 0], engines=2)
    ship = ship_with((), twin, mode_edits=(ModeEdit("Bearing", fmea.ANY, failures=7),))
    (line,) = fmea.run(renamed(ship)).modes
    assert (line.item, line.failures) == ("Big end", 7)


def test_a_part_with_no_price_is_not_quietly_repaired_for_nothing():
    result = fmea.run(small_ship([bearing(replacement_cost=None)], [100]))
    assert "Repair cost is blank for “Bearing”" in result.warnings[0]
    (only,) = fmea.run(small_ship([bearing(repair_cost=0)], [100], delay_cost=900)).warnings
    assert "rest more on a reference life" in only
