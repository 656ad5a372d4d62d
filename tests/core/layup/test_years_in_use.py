"""A ship kept in Winterwork from one winter to the next, and what each plan then says."""

import datetime
from dataclasses import replace

import openpyxl
import pytest
from pytest import approx

from core import export
from core.layup import plan as plans
from core.layup import saved_plans
from core.layup.forecast import years_ahead
from core.layup.review import start_review
from core.layup.simulate import simulate
from core.lives.assessment import assess_all
from core.lives.estimate import estimate_lives
from core.load import gather
from core.report.layup.printed_list import with_saved_plan
from core.report.layup.summary import cautions, summary
from core.report.lives import text
from core.ship import edits
from core.ship.records import KEEP, RENEW, RENEWED, Entry, Job, Part, Slot
from tests.support import SHIPS, bearing, case, small_ship

TODAY = datetime.date(2025, 2, 1)
FIRST = Slot("Main", "Bearing", 1)


def planned(ship):
    return plans.make_plan(estimate_lives(ship))


def done(ship):
    ship, saved = with_saved_plan(ship, start_review(planned(ship)), TODAY)
    return saved_plans.record_as_done(ship, saved, saved_plans.work_of(saved), TODAY)


def sailed(ship, hours):
    for engine in ship.engines:
        ship = edits.put_machine(
            ship, engine.name, replace(engine, hours_now=engine.hours_now + hours)
        )
    return ship


def ages(ship):
    return [age.hours for age in estimate_lives(ship).history.ages.values()]


def through_excel(ship, folder, more_hours=0):
    path = folder / "ship.xlsx"
    export.write_setup(ship, path)
    book = openpyxl.load_workbook(path)
    for row in book["Engines"].iter_rows(min_row=2):
        row[1].value += more_hours
    book.save(path)
    return gather([path], ship)


def sentence(ship):
    return text.headline(assess_all(estimate_lives(ship))["Bearing"], ship)


def worn():
    return small_ship([bearing(per_engine=3)], [30_000, 24_000, 4000], seasons_ahead=10)


def reconditionable():
    part = bearing(per_engine=2, replacement_cost=9000, recondition_cost=300, recondition_share=0.5)
    return small_ship([part], [20_000, 16_000])


@pytest.mark.parametrize("stated", [True, False])
def test_hours_from_before_the_record_began_are_no_evidence(stated):
    ship = done(worn() if stated else replace(worn(), ages=()))
    known = estimate_lives(ship).parts["Bearing"]
    assert (known.sample.exposure, known.belief.typical.scale) == (0, 20_000)
    later = estimate_lives(sailed(ship, 4000))
    assert later.parts["Bearing"].sample.exposure == 3 * 4000
    assert not later.history.warnings


def test_one_inspection_does_not_turn_stated_hours_into_a_record():
    ship = edits.add_entries(worn(), [Entry(*FIRST, 100_000, "inspected")])
    assert estimate_lives(ship).parts["Bearing"].sample.exposure == 0


def test_a_part_that_the_logbook_never_covered_is_watched_from_its_stated_hours():
    ship = small_ship([bearing(), Part("Valve", 1)], [30_000])
    ship = edits.add_entries(ship, [Entry("Main", "Valve", 1, 5000, "replaced", "failure")])
    life_models = estimate_lives(sailed(done(ship), 4000))
    assert life_models.parts["Bearing"].sample.exposure == 4000
    assert life_models.parts["Valve"].sample.exposure == 104_000


def test_the_workbook_comes_back_unchanged_after_work_is_recorded(tmp_path):
    ship = done(reconditionable())
    assert ages(ship) == [10_000, 8000]
    assert through_excel(ship, tmp_path).ship == ship
    assert not planned(ship).work  # nor is it reconditioned a second time


def test_the_workbook_from_before_the_lay_up_does_not_undo_it():
    ship = done(case("whole-twin"))
    assert ages(gather([SHIPS / "whole-twin.xlsx"], ship).ship) == ages(ship)
    older = gather([SHIPS / "whole-twin.xlsx"], sailed(ship, 4000))
    assert "goes down from 64,000 h to 60,000 h" in older.notes[0]


@pytest.mark.parametrize("hours", [9000, 13_000])
def test_hours_typed_after_recorded_work_are_the_hours_today(hours):
    assert ages(edits.set_age(done(reconditionable()), FIRST, hours)) == [hours, 8000]


def test_raising_only_hours_now_in_the_workbook_ages_the_parts(tmp_path):
    gathered = through_excel(worn(), tmp_path, 4000)
    assert ages(gathered.ship) == [34_000, 28_000, 8000]
    assert "3 rows of Ages had not moved" in gathered.notes[0]


def test_a_new_reconditioning_share_does_not_rewrite_the_past():
    ship = done(reconditionable())
    changed = edits.put_part(ship, "Bearing", replace(ship.parts[0], recondition_share=0.9))
    assert ages(changed) == [10_000, 8000]


def test_a_later_budget_pays_for_whole_jobs():
    others = [Part(f"X{n}", 6, 1, 200_000, 900, needs=("Lift",)) for n in range(3)]
    parts = [bearing(per_engine=6, needs=("Lift",)), *others]
    ship = small_ship(parts, [0] * 24, jobs=[Job("Lift", 4000)], seasons_ahead=10)
    assert max(year.budget for year in years_ahead(planned(ship))) == approx(6 * (400 + 4000))


def test_a_part_with_only_a_limit_falls_due_in_later_years():
    bolt = Part("Bolt", 6, replacement_cost=2000, limit_hours=20_000)
    years = years_ahead(planned(small_ship([bearing(), bolt], [0] + [13_000] * 6, seasons_ahead=7)))
    assert [year.due["Bolt"] for year in years] == [0, 6, 0, 0, 0, 0, 6]


def test_with_no_life_at_all_nothing_is_said_of_failures():
    ship = small_ship([Part("Bolt", 1, replacement_cost=2000, limit_hours=20_000)], [19_000])
    assert summary(planned(ship)) == ["Renew 1 part: 1 × Bolt.", "It costs 2,000 USD."]


def test_page_one_says_what_the_chiefs_choice_and_the_budget_cost():
    ship = small_ship([bearing()], [30_000])
    (line,) = planned(ship).work
    kept = planned(edits.set_choices(ship, {FIRST: KEEP}))
    assert kept.overruled == (1, approx(line.saving))
    assert "You decided on 1 part against the plan's advice. That costs" in cautions(kept)[0]
    assert planned(edits.set_choices(ship, {FIRST: RENEW})).overruled == (0, 0)
    poor = planned(edits.set_settings(ship, budget=100))
    assert "budget leaves out 1 part. Without it the list would cost 400 USD" in cautions(poor)[0]


def test_a_cut_is_blamed_on_the_limit_that_made_it():
    ship = small_ship(
        [bearing(per_engine=3, labour_hours=10)], [30_000] * 3, budget=1000, labour_limit=10
    )
    assert {line.reason for line in planned(ship).lines} == {plans.PAYS, plans.CUT_BY_LABOUR}


def test_the_makers_list_is_not_blamed_for_parts_without_an_interval():
    parts = [bearing(), bearing(name="Other", maker_interval=50_000)]
    assert planned(small_ship(parts, [30_000, 0])).saving(plans.MAKERS) == 0


def test_slow_steaming_that_saves_fuel_never_makes_a_failure_a_gain():
    part = bearing(per_engine=4, repair_cost=100)
    plan = planned(
        small_ship([part], [9000] * 8, engines=2, delay_cost=0, running_share=0.1, budget=0)
    )
    assert plan.totals.failure_cost == approx(100 * plan.totals.expected_failures)
    assert simulate(plan).cost.mean() == approx(plan.totals.failure_cost, rel=0.03)


def test_the_sentence_on_lives_agrees_with_the_plan():
    ship = small_ship([bearing(replacement_cost=7500)], [12_600], season_hours=4200)
    assert "once it has 12,000 h" in sentence(ship)  # the age itself is 12,600
    short = small_ship([bearing(scale=80_000, replacement_cost=9000)], [0], season_hours=400)
    assert "once it has 45,000 h" in sentence(short)  # Barlow and Hunter's rule gives 45,662
    part = bearing(replacement_cost=5000, on_failure=RENEWED, repair_hours=12, limit_hours=11_000)
    assert "before its limit of 11,000 h" in sentence(small_ship([part], [0]))
    cheap = bearing(scale=9000, on_failure=RENEWED, repair_hours=12)
    assert "Renew at every lay-up" in sentence(small_ship([cheap], [0]))
    assert "once it has 4,000 h" in sentence(small_ship([bearing(replacement_cost=0)], [0]))
