import json
from dataclasses import replace

import pytest
from pytest import approx

from core import api
from core.lives.assessment import NO_PERIODIC, ON_CONDITION, PERIODIC, assess_all
from core.lives.estimate import BLENDED, GIVEN, RECORD, estimate_lives
from core.lives.reference_life import with_typical_life
from core.load import gather
from core.report.lives.text import headline
from core.ship import edits
from core.ship.records import OWN, REFERENCE, Entry, Life, Part
from tests.support import DATA, LOGBOOKS, bearing, logged_ship, small_ship

VALVES = DATA / "exhaust-valve-lives.csv"


def assessed(ship):
    return next(iter(assess_all(estimate_lives(ship)).values()))


def test_the_simulated_logbook_gives_its_recorded_lives_and_ages():
    found, expected = (
        api.lives(LOGBOOKS / "ship.xlsx", LOGBOOKS / "clean.xlsx"),
        json.loads((LOGBOOKS / "expected.json").read_text()),
    )
    assert found["questions"] == []
    for name in ("parts", "ages"):
        for ours, theirs in zip(found[name], expected[name], strict=True):
            for key, value in theirs.items():
                assert ours[key] == (
                    approx(value, rel=1e-5) if key in ("shape", "scale") else value
                )


def test_table_6_of_the_2009_paper():
    each = assessed(gather([VALVES]).ship)
    life = each.known.fit.life
    assert (life.shape, life.scale, *each.moments) == approx(
        (2.2349, 3447.9, 3046.5, 1485.8), rel=4e-5
    )
    assert (each.predictability, each.goodness.osl) == approx((0.512, 0.283), abs=5e-4)
    assert each.goodness.statistic == approx(0.4503, abs=5e-5)
    assert (each.policy, each.paper_interval) == (PERIODIC, 3400)


@pytest.mark.parametrize(
    ("maker", "ending"),
    [
        (5000, "the maker says 5,000."),
        (3000, "the maker says 3,000, so this needs the maker's or class's agreement."),
    ],
)
def test_the_sentence(maker, ending):
    ship = gather(
        [VALVES], small_ship([Part("Exhaust valve and seat", 7, maker_interval=maker)])
    ).ship
    assert (
        headline(assessed(ship), ship)
        == f"Wears out. Half have failed by 2,900 h. Overhaul at 3,400 h; {ending}"
    )


@pytest.mark.parametrize(
    ("shape", "policy"), [(0.7, NO_PERIODIC), (1, NO_PERIODIC), (1.5, ON_CONDITION), (3, PERIODIC)]
)
def test_the_papers_three_kinds_of_advice(shape, policy):
    assert assessed(small_ship([bearing(shape=shape)])).policy == policy


def test_run_to_failure_is_an_ordinary_answer():
    ship = small_ship([bearing(shape=1.0)])
    assert (
        headline(assessed(ship), ship)
        == "Fails at random. Half have failed by 14,000 h. Run it to failure."
    )


def test_a_limit_comes_before_a_longer_interval():
    ship = small_ship([bearing(shape=1.0, limit_hours=30_000)])
    assert "Renew before its limit of 30,000 h" in headline(assessed(ship), ship)


def test_a_reference_is_used_as_given_until_there_is_history_and_can_be_pinned():
    ship = logged_ship()
    valve = replace(ship.parts[0], shape=2.0, scale=9000)
    ship = edits.put_part(ship, valve.name, valve)
    assert estimate_lives(replace(ship, entries=())).parts[valve.name].belief.typical.scale == 9000
    lives = {
        choice: (
            estimate_lives(
                edits.put_part(ship, valve.name, replace(valve, life_choice=choice))
            ).parts[valve.name]
        )
        for choice in (REFERENCE, "blend", OWN)
    }
    assert [known.origin for known in lives.values()] == [GIVEN, BLENDED, RECORD]
    reference, blended, own = (known.belief.typical for known in lives.values())
    assert own.shape == approx(1.46374, rel=1e-5)
    assert own.shape < blended.shape < reference.shape == 2


def test_a_life_in_the_chiefs_words():
    part = with_typical_life(Part("Pump"), 12_000, "wears out")
    assert estimate_lives(small_ship([part])).parts["Pump"].belief.typical.quantile(0.5) == approx(
        12_000, abs=1
    )


def test_modes_are_ranked_and_fitted_apart():
    lives = [Life("Valve", hours, True, mode="burnt") for hours in (3000, 3500, 4000, 4400)]
    lives += [Life("Valve", hours, True, mode="stuck") for hours in (100, 900)]
    burnt, stuck = assessed(replace(small_ship([]), lives=tuple(lives))).modes
    assert (burnt.name, burnt.failures, burnt.rate) == ("burnt", 4, approx(4 / 15_900))
    assert stuck.life.shape < 1 < 5 < burnt.life.shape


def test_a_cylinder_that_eats_parts_is_named():
    entries = [
        Entry("Main", "Bearing", 3, 7000 * n + n * n, "replaced", "failure") for n in range(1, 14)
    ]
    entries += [
        Entry("Main", "Bearing", n, 40_000 + 900 * n, "replaced", "failure") for n in (1, 2, 4, 5)
    ]
    ship = edits.add_entries(small_ship([bearing(per_engine=6, shape=None, scale=None)]), entries)
    assert any(warning.startswith("Main no. 3 fails more") for warning in assessed(ship).warnings)


def test_a_failure_at_zero_hours_is_counted_and_explained():
    lives = tuple(Life("Valve", hours, True) for hours in (0, 900, 2000, 2600))
    each = assessed(replace(small_ship([]), lives=lives))
    assert each.known.sample.failures == 4
    assert any("1 failure at zero hours" in warning for warning in each.warnings)


@pytest.mark.parametrize(
    ("kept", "says"),
    [
        (lambda e: e.engine == "Port", "no entry at all for Starboard"),
        (lambda e: e.meter < 20_000, "last entry for Port is at 18,147 h"),
    ],
)
def test_hours_that_the_logbook_does_not_cover_are_warned_of(kept, says):
    ship = logged_ship()
    assert estimate_lives(ship).history.warnings == ()
    assert (
        says
        in estimate_lives(
            replace(ship, entries=tuple(filter(kept, ship.entries)))
        ).history.warnings[0]
    )
