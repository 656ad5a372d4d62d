from dataclasses import replace

import pytest

from core.common.errors import Refusal
from core.layup.forecast import years_ahead
from core.layup.plan import make_plan
from core.lives.estimate import estimate_lives
from core.lives.sisters import differing_ships, with_sister
from core.ship import edits
from core.ship.records import Entry, Life, Machine
from tests.support import bearing, small_ship


def ship_with(name, *meters):
    ship = small_ship([bearing(per_engine=4, shape=None, scale=None)], name=name)
    entries = [
        Entry("Main", "Bearing", 1 + n % 4, meter, "replaced", "failure")
        for n, meter in enumerate(meters)
    ]
    return edits.add_entries(ship, entries)


OURS, HERS = ship_with("Ours", 41_000, 77_000, 90_000), ship_with("Hers", 52_000, 63_000)


def failures(ship):
    return estimate_lives(ship).parts["Bearing"].sample.failures


def test_lives_are_pooled_and_ages_left_alone():
    pooled, _ = with_sister(OURS, HERS)
    known = estimate_lives(pooled).parts["Bearing"]
    assert known.sample.failures == 5
    assert 0.4 < known.own_share < 0.6
    assert estimate_lives(pooled).history.ages == estimate_lives(OURS).history.ages
    assert differing_ships(known) == []


def test_nothing_is_counted_twice():
    pooled, _ = with_sister(OURS, HERS)
    assert failures(with_sister(pooled, HERS)[0]) == 5
    assert failures(with_sister(pooled, ship_with("Hers, renamed", 52_000, 63_000, 99_000))[0]) == 6
    assert failures(with_sister(OURS, with_sister(HERS, OURS)[0])[0]) == 5
    table = tuple(Life("Bearing", hours, True, file="fleet.csv") for hours in (9000, 30_000))
    assert failures(with_sister(replace(OURS, lives=table), replace(HERS, lives=table))[0]) == 7


def test_two_ships_may_share_a_name():
    pooled, _ = with_sister(with_sister(OURS, HERS)[0], ship_with("Hers", 15_000))
    assert failures(pooled) == 6


def test_a_copy_of_this_ship_is_refused():
    with pytest.raises(Refusal, match="is this ship"):
        with_sister(OURS, edits.set_settings(OURS, name="Copy"))


def test_a_ship_that_differs_is_named():
    pooled, _ = with_sister(
        with_sister(OURS, HERS)[0], ship_with("Unlucky", *range(2500, 99_000, 2400))
    )
    assert any(
        line.startswith("Unlucky differs")
        for line in differing_ships(estimate_lives(pooled).parts["Bearing"])
    )


def test_the_years_ahead_can_take_in_the_sisters():
    plan = make_plan(estimate_lives(with_sister(OURS, HERS)[0]))
    alone, both = years_ahead(plan), years_ahead(plan, with_sisters=True)
    assert both[-1].failures == pytest.approx(2 * alone[-1].failures, rel=0.2)
    assert both[-1].availability == pytest.approx(alone[-1].availability, abs=1e-4)


def test_a_part_is_pooled_only_with_that_of_the_same_type_of_machine():
    def with_generator(ship, sort):
        part = bearing(name=f"Bearing ({sort})", machine_type=sort)
        machine = Machine(f"{sort} 1", 9000, machine_type=sort, role="standby")
        return replace(ship, machines=(*ship.machines, machine), parts=(*ship.parts, part))

    hers = with_generator(HERS, "A/E")
    hers = edits.add_entries(hers, [Entry("A/E 1", "Bearing (A/E)", 1, 700, "replaced", "failure")])
    ours = with_generator(OURS, "Diesel generator")
    for ship, parts in (
        (ours, ["Bearing", "Bearing", "Bearing (Diesel generator)"]),
        (replace(ours, parts=ours.parts[1:], entries=()), ["Bearing (Diesel generator)"]),
        (OURS, ["Bearing", "Bearing"]),
    ):
        assert [
            life.part for life in with_sister(ship, hers)[0].sister_lives if life.failed
        ] == parts
