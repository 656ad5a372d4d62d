from dataclasses import replace

import pytest

from core.common import formatting
from core.common.errors import Refusal
from core.examples import EXAMPLES, example_ship
from core.lives.estimate import estimate_lives
from core.ship import edits, library
from core.ship.records import Age, Entry, Job, Machine, Slot
from tests.support import bearing, case, logged_ship, small_ship


def test_the_library_has_published_lives_and_no_others():
    with_lives = {part.name: part for part in library.library_parts() if part.shape or part.scale}
    valve = with_lives.pop("Exhaust valve")
    assert (valve.shape, valve.scale) == (2.23, 3447)
    assert "2009" in valve.life_source
    assert all("1991" in part.life_source for part in with_lives.values())
    assert [replace(part, per_engine=1, life_source="") for part in with_lives.values()] == list(
        case("ship-a").parts
    )


def test_a_life_or_a_price_is_offered_only_for_its_own_engine():
    def given(engine):
        return {
            p.name
            for p in library.offered(engine)
            if p.shape or p.replacement_cost or p.repair_cost
        }

    assert given("Colt-Pielstick PC2") == {part.name for part in case("ship-a").parts}
    assert given("MAN 7L 400/500") == {"Exhaust valve"}
    assert not given(library.ANY_ENGINE)
    for kind in library.machine_types()[2:]:
        assert not given(kind.name)
        assert all(part.maker_interval and part.life_source for part in kind.parts)
    ship = library.new_ship(
        "S", [Machine("Main")], 6, ["Piston rings"], "Any four-stroke, on diesel oil"
    )
    assert (
        estimate_lives(ship)
        .parts["Piston rings"]
        .source()
        .startswith("Our assumption from a published figure, 18,000 h in Danish EPA (1998)")
    )


def test_the_examples_are_the_papers_ships_and_a_simulated_twin():
    _, twin, *papers = map(example_ship, EXAMPLES)
    assert twin.settings.simulated
    assert (len(twin.engines), twin.parts[0].per_engine, twin.questions) == (2, 16, ())
    assert [ship.ages for ship in papers] == [case("ship-a").ages, case("ship-b").ages]


def test_stated_hours_grow_with_the_meter():
    ship = small_ship([bearing()], [500])
    ship = edits.put_machine(ship, "Main", Machine("Main", 104_000))
    assert estimate_lives(ship).history.ages[Slot("Main", "Bearing", 1)].hours == 4500


def test_a_later_statement_of_hours_does_not_lose_the_first_life():
    ship = replace(small_ship([bearing()]), machines=(Machine("Main", 30_000, 20_000),))
    ship = edits.add_entries(ship, [Entry("Main", "Bearing", 1, 24_000, "replaced", "failure")])
    for hours, meter in ((7000, 20_000), (2000, 26_000), (6000, 30_000)):
        ship = edits.with_ages(ship, [Age("Main", "Bearing", 1, hours, meter)])
    lives = estimate_lives(ship).parts["Bearing"].lives
    assert [(x.watched_from, x.hours, x.failed) for x in lives] == [
        (7000, 11_000, True),
        (0, 6000, False),
    ]


def test_a_new_name_is_carried_through_the_logbook():
    ship = logged_ship()
    renamed = edits.put_part(ship, "Exhaust valve", replace(ship.parts[0], name="Valve"))
    assert estimate_lives(renamed).parts["Valve"].sample.failures == 33


def test_a_removed_job_is_no_longer_needed():
    ship = small_ship([bearing(needs=("Open", "Lift"))], jobs=[Job("Open"), Job("Lift")])
    assert edits.put_job(ship, "Open", None).parts[0].needs == ("Lift",)


def test_a_changed_life_loses_its_source():
    ship = library.new_ship("S", [Machine("Main")], 6, ["Piston"], "Colt-Pielstick PC2")
    assert (
        edits.put_part(ship, "Piston", replace(ship.parts[0], scale=5000)).parts[0].life_source
        == ""
    )


@pytest.mark.parametrize(
    ("change", "says"),
    [
        (
            lambda s: edits.set_settings(s, delay_cost=-1),
            "Delay cost per hour is -1, but it cannot be negative. Enter",
        ),
        (lambda s: edits.set_settings(s, seasons_ahead=51), "1 to 50"),
        (lambda s: edits.set_settings(s, speed_one_out=20), "above Speed"),
        (lambda s: edits.put_machine(s, "Port", Machine("Port", 9000)), "runs to 31,580 h"),
        (lambda s: edits.put_machine(s, None, Machine("port")), "Two machines are named"),
        (
            lambda s: edits.put_part(s, "Turbocharger", replace(s.parts[3], per_engine=1)),
            "Turbocharger no. 2",
        ),
        (lambda s: edits.put_part(s, None, bearing(per_engine=2500)), "limit is 5,000 parts"),
        (lambda s: edits.put_part(s, None, bearing(needs=("Lift",))), "not among the Jobs"),
        (lambda s: edits.set_age(s, Slot("Port", "Exhaust valve", 1), 9000), "5,948 h at most"),
    ],
)
def test_a_bad_change_names_its_cause(change, says):
    with pytest.raises(Refusal, match=says):
        change(logged_ship())


@pytest.mark.parametrize(
    ("value", "text"),
    [(0.0004, "under 0.1%"), (0.024, "2.4%"), (0.0999, "10%"), (0.999, "over 99%")],
)
def test_a_chance_never_rounds_to_never_or_certain(value, text):
    assert formatting.chance(value) == text


@pytest.mark.parametrize("name", ["voyage_hours", "speed", "speed_one_out"])
def test_a_divisor_next_to_zero_is_refused(name):
    with pytest.raises(Refusal, match=r"1e-308.*0\.000001"):
        edits.set_settings(logged_ship(), **{name: 1e-308})
