"""Every expected life and age here is worked out by hand from the entries above it."""

import datetime

from core.history.derive import AT_LEAST, ESTIMATED, LOGGED, ORIGINAL, STATED, derive
from core.ship.records import Age, Entry, Life, Machine, Part, Ship, Slot


def entry(meter, action, cause="", position=1, engine="Main", **more):
    return Entry(engine, "Valve", position, meter, action, cause, **more)


def history(*entries, start=0, ages=(), positions=1, engines=None, lives=(), **part):
    ship = Ship(
        machines=engines or (Machine("Main", 20_000, start),),
        parts=(Part("Valve", positions, **part),),
        entries=tuple(each._replace(id=n) for n, each in enumerate(entries, 1)),
        ages=tuple(Age("Main", "Valve", 1, hours, meter) for hours, meter in ages),
        lives=lives,
    )
    return derive(ship)


def lives(found):
    """(watched from, end, failed) of each life."""
    return sorted((life.watched_from, life.hours, life.failed) for life in found.lives["Valve"])


def age(found, position=1, engine="Main"):
    return found.ages[Slot(engine, "Valve", position)]


def test_failures_removals_and_positions_never_logged():
    found = history(
        entry(3000, "replaced", "failure"), entry(11_000, "overhauled", "planned"), positions=2
    )
    assert lives(found) == [(0, 3000, True), (0, 8000, False), (0, 9000, False), (0, 20_000, False)]
    assert (age(found), age(found, 2)) == ((9000, LOGGED), (20_000, ORIGINAL))
    assert not found.warnings


def test_inspection_and_repair_in_place_keep_the_age():
    found = history(entry(4000, "inspected"), entry(7000, "repaired", "failure"))
    assert lives(found) == [(0, 7000, True), (7000, 20_000, False)]
    assert age(found).hours == 20_000


def test_a_deleted_entry_counts_for_nothing():
    found = history(entry(3000, "replaced", "failure", deleted=True))
    assert lives(found) == [(0, 20_000, False)] and not found.recorded


def test_damage_found_lies_between_the_last_good_look_and_the_finding():
    found = history(
        entry(2000, "replaced", "planned"),
        entry(6000, "inspected"),
        entry(10_000, "inspected"),
        entry(10_000, "replaced", "found"),
    )
    (failure,) = (life for life in found.lives["Valve"] if life.failed)
    assert (failure.last_good, failure.hours) == (4000, 8000)


def test_damage_found_and_renewed_later_is_one_failure():
    found = history(entry(6000, "inspected", "found"), entry(6300, "replaced", "failure"))
    assert lives(found) == [(0, 6000, True), (0, 13_700, False)]


def test_damage_with_nothing_done_about_it_is_pointed_out():
    assert "no repair or renewal since" in history(entry(6000, "inspected", "found")).warnings[0]


def test_a_record_that_starts_in_mid_life_leaves_out_lives_of_unknown_length():
    found = history(entry(12_000, "replaced", "failure"), start=10_000, positions=2)
    assert lives(found) == [(0, 8000, False)]
    assert found.left_out["Valve"] == 2 and age(found, 2) == (10_000, AT_LEAST)


def test_an_age_known_at_the_start_is_watched_from_there():
    failure = entry(12_000, "replaced", "failure")
    for found in (
        history(failure, start=10_000, ages=[(3000, 10_000)]),
        history(failure, start=10_000, ages=[(2000, 9000)]),
        history(entry(7000, "replaced", "failure"), failure, start=10_000),
        history(failure._replace(part_hours=5000), start=10_000),
    ):
        assert lives(found) == [(0, 8000, False), (3000, 5000, True)]


def test_stated_hours_age_on_with_the_meter():
    assert age(history(ages=[(1500, 18_000)])) == (3500, STATED)


def test_hours_stated_at_a_renewal_are_the_old_parts_unless_nil():
    renewal = entry(15_000, "replaced", "planned")
    old = history(renewal, start=10_000, ages=[(9000, 15_000)])
    assert lives(old) == [(0, 5000, False), (4000, 9000, False)]
    new = history(renewal, ages=[(0, 15_000)])
    assert lives(new) == [(0, 5000, False), (15_000, 15_000, False)] and not new.warnings


def test_stated_hours_that_contradict_the_logbook_are_pointed_out():
    renewal = entry(5000, "replaced", "failure")
    young, old = history(renewal, ages=[(2000, 20_000)]), history(renewal, ages=[(19_000, 20_000)])
    assert lives(young) == [(0, 5000, True), (2000, 2000, False)] and young.left_out["Valve"] == 1
    assert "renewal seems to be missing" in young.warnings[0]
    assert age(old).hours == 15_000 and "more hours" in old.warnings[0]


def test_the_parts_own_hours_overrule_an_estimate():
    found = history(
        entry(5200, "replaced", "failure", estimated=True, part_hours=5000),
        entry(12_000, "replaced", "failure", estimated=True, part_hours=7100),
    )
    assert lives(found) == [(0, 5000, True), (0, 7100, True), (0, 8000, False)]
    assert age(found).basis == ESTIMATED


def test_reconditioning_takes_off_its_share():
    work = entry(8000, "reconditioned", "planned")
    found = history(work, recondition_share=0.75)
    assert lives(found) == [(0, 8000, False), (2000, 14_000, False)]
    unknown = history(work, start=4000, recondition_share=0.75)
    assert lives(unknown) == [] and age(unknown) == (13_000, AT_LEAST)


def test_removed_and_fitted_rows_make_one_renewal():
    found = history(entry(6000, "fitted"), entry(6000, "removed", "failure"))
    assert lives(found) == [(0, 6000, True), (0, 14_000, False)] and not found.warnings


def test_a_failure_long_after_a_bare_removal_is_not_lost():
    found = history(entry(6000, "removed", "planned"), entry(9000, "replaced", "failure"))
    assert lives(found) == [(0, 3000, True), (0, 6000, False), (0, 11_000, False)]


def test_a_numbered_part_ages_only_while_fitted():
    found = history(
        entry(4000, "replaced", "planned", serial="C", serial_out="A"),
        entry(10_000, "replaced", "failure", position=2, serial="A", serial_out="B"),
        positions=2,
    )
    assert (age(found).hours, age(found, 2).hours) == (16_000, 14_000)
    assert lives(found) == [(0, 10_000, True), (0, 14_000, False), (0, 16_000, False)]


def test_two_numbered_parts_change_engines_whose_meters_differ():
    first, second = datetime.date(2020, 1, 5), datetime.date(2022, 1, 5)
    found = history(
        entry(9000, "replaced", "planned", serial="A", date=first),
        entry(15_000, "replaced", "planned", serial="B", serial_out="A", date=second),
        entry(2000, "replaced", "planned", engine="Aft", serial="A", serial_out="B", date=second),
        engines=(Machine("Main", 20_000), Machine("Aft", 5000)),
    )
    assert (age(found).hours, age(found, engine="Aft").hours) == (7000, 9000)
    assert not found.warnings


def test_what_is_done_in_the_store_decides_the_age_on_return():
    def back(*in_store):
        out = entry(4000, "replaced", "failure", serial="B", serial_out="A")
        return history(out, *in_store, entry(15_000, "replaced", "planned", serial="A"))

    assert age(back(entry(5000, "overhauled", position=0, serial="A"))).hours == 5000
    assert age(back(entry(5000, "repaired", position=0, serial="A"))).hours == 9000
    assert "after it had failed" in back().warnings[0]


def test_a_numbered_part_that_came_used_is_watched_from_its_age_then():
    found = history(
        entry(4000, "replaced", "planned", serial="A"),
        entry(6000, "replaced", "failure", serial="B", part_hours=9000),
    )
    assert (7000, 9000, True) in lives(found)


def test_a_numbered_part_in_two_places_is_pointed_out():
    found = history(
        entry(0, "fitted", serial="A"),
        entry(5000, "replaced", "planned", position=2, serial="A"),
        positions=2,
    )
    assert "fitted elsewhere" in found.warnings[0] and age(found) == (15_000, AT_LEAST)


def test_a_logbook_that_begins_late_is_pointed_out():
    found = history(*(entry(meter, "inspected") for meter in range(16_000, 20_000, 500)))
    assert "Logbook starts at" in found.warnings[0]


def test_lives_in_other_units_are_kept_apart_from_hours():
    found = history(lives=(Life("Valve", 900, True), Life("Valve", 40, True, unit="days")))
    assert lives(found) == [(0, 900, True)]
    assert [life.hours for life in found.lives["Valve (days)"]] == [40]


def test_the_manuals_valve():
    """docs/manual/ages.md follows this one through."""
    work = [
        (6000, "replaced", "planned"),
        (10_500, "replaced", "failure"),
        (13_000, "inspected", ""),
        (16_000, "replaced", "found"),
    ]
    entries = tuple(Entry("Main", "Valve", 1, *each, id=n) for n, each in enumerate(work, 1))
    history = derive(
        Ship(machines=(Machine("Main", 20_000),), parts=(Part("Valve"),), entries=entries)
    )
    assert [(life.hours, life.failed, life.last_good) for life in history.lives["Valve"]] == [
        (6000, False, None),
        (4500, True, None),
        (5500, True, 2500),
        (4000, False, None),
    ]
