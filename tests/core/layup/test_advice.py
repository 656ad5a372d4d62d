"""Ten simulated ships on which advice can go wrong. The right values were computed apart."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from core import api
from core.layup import plan as why
from core.layup.plan import make_plan
from core.layup.running import running
from core.layup.simulate import simulate
from core.lives.estimate import estimate_lives
from core.load import gather
from core.report.layup.summary import cautions, summary
from core.ship import edits
from core.ship.records import KEEP, RENEWED, Entry, Part, Slot
from tests.benchmarks.closed_loop import advice, pricing
from tests.benchmarks.closed_loop.settings import SETTINGS
from tests.benchmarks.closed_loop.world import World
from tests.support import DATA, bearing, small_ship


def files(case, ship="ship", log="log"):
    folder = DATA / "advice" / case
    return [folder / f"{ship}.xlsx", *([folder / f"{log}.csv"] if log else [])]


def planned(ship):
    return make_plan(estimate_lives(ship))


def plan_of(*case, **names):
    return planned(gather(files(*case, **names)).ship)


def renewed(data):
    return [(line["part"], line["position"]) for line in data["replace"]]


def test_early_failures_do_not_erase_wear():
    with_them, without = (
        plan_of("early-failures-erase-wear", log=log) for log in ("lives", "lives-without-early")
    )
    assert len(with_them.work) == len(without.work) == 16
    assert with_them.lines[0].chance_if_kept == approx(without.lines[0].chance_if_kept, rel=0.05)
    assert with_them.totals.expected_failures == approx(16 * 0.05, rel=0.1)
    assert any("Overhauls are causing failures: about 10 of" in c for c in cautions(with_them))
    assert not any("Overhauls" in line for line in cautions(without))


def test_an_overdue_part_with_no_life_is_on_the_list():
    data = api.plan(*files("overdue-part-ignored"))
    assert renewed(data) == [("Main bearing", n) for n in range(1, 9)]
    assert data["layup_cost"] == 20_000


def test_wear_caught_at_a_stop_is_no_breakdown_however_it_is_worded():
    bare, found = (files("worn-priced-as-breakdown", log=log) for log in ("log", "log-found"))
    assert api.plan(*bare) == api.plan(*found)
    assert api.plan(*bare)["expected_failures"] < 0.1
    (rings,) = api.lives(*found)["parts"]
    assert rings["found_at_inspection"] == 27
    assert 20_000 < rings["scale"] < 27_000


@pytest.mark.parametrize("ship", ["ship-ref", "ship-noref"])
def test_failures_of_unknown_age_count(ship):
    case = files("mid-life-failures-dropped", ship)
    assert api.lives(*case)["parts"][0]["failures"] == 8
    plan = planned(gather(case).ship)
    assert [line.slot[1:] for line in plan.work] == [
        ("Connecting rod bearing", n) for n in range(9, 17)
    ]
    assert plan.work[0].chance_if_kept == approx(0.48, abs=0.12)


def test_the_chance_is_the_mean_chance_and_not_that_of_the_mean_hazard():
    plan = plan_of("mean-hazard-overstates")
    assert plan.lines[0].chance_if_kept == approx(0.014, abs=0.001)
    assert plan.totals.expected_failures == approx(0.22, abs=0.01)


@pytest.mark.parametrize("hours", [50, 100, 1000, 8000, 12_000])
def test_trouble_free_hours_never_raise_a_risk(hours):
    ship = gather(files("good-news-raises-risk", log=None)).ship
    before = planned(ship)
    assert before.lines[0].chance_if_kept == approx(0.058, abs=0.001)
    ship = edits.put_machine(ship, "Main", replace(ship.machines[0], log_starts_at=40_100 - hours))
    look = Entry("Main", "Connecting rod bearing", 1, 40_090, "inspected")
    after = planned(edits.add_entries(ship, [look]))
    assert after.life_models.parts["Connecting rod bearing"].recorded
    assert after.lines[0].chance_if_kept <= before.lines[0].chance_if_kept
    assert not after.work and not plan_of("good-news-raises-risk").work


@pytest.mark.parametrize("ship", ["ship-alone", "ship-shared"])
def test_later_stops_pay_for_a_job_as_this_one_does(ship):
    (line,) = plan_of("job-share-postpones", ship, None).work
    assert (line.slot.part, line.saving) == ("Connecting rod bearing", approx(2333, abs=1))


def test_a_bad_cylinder_is_on_the_list_and_named():
    plan = plan_of("bad-cylinder-not-on-list")
    assert [(line.slot.position, line.reason) for line in plan.work] == [(3, why.BAD_PLACE)]
    assert any("Main no. 3" in line and "Look for the cause" in line for line in cautions(plan))


def test_a_part_that_the_logbook_never_names_is_asked_about():
    silent, one_look = (
        api.plan(*files("unnamed-part-never-learns", log=log)) for log in ("log", "log-one-look")
    )
    assert (silent["replace"], silent["summary"]) == (one_look["replace"], one_look["summary"])
    assert {part for part, _ in renewed(silent)} == {"Fuel injector"}
    for data in (silent, one_look):
        assert ["Connecting rod bearing" in q["message"] for q in data["questions"]] == [True]


def test_with_only_an_interval_the_list_is_the_makers_and_claims_no_saving():
    part = Part("Shell", 3, replacement_cost=900, repair_cost=500_000, maker_interval=12_000)
    ship = small_ship([part], [4000, 8000, 8001], seasons_ahead=10)
    plan = planned(ship)
    assert [line.reason for line in plan.lines] == [why.NOT_DUE, why.NOT_DUE, why.AT_INTERVAL]
    assert "save" not in " ".join(summary(plan))
    assert any("our assumption" in line for line in cautions(plan))
    assert not planned(edits.set_choices(ship, {Slot("Main", "Shell", 3): KEEP})).work
    assert planned(edits.set_settings(ship, budget=10)).lines[2].reason == why.CUT_BY_BUDGET


def test_a_budget_goes_first_to_what_is_due():
    parts = [Part("Shell", 1, replacement_cost=400, maker_interval=12_000), bearing()]
    assert [
        line.slot.part for line in planned(small_ship(parts, [30_000] * 2, budget=500)).work
    ] == ["Shell"]


@pytest.mark.parametrize("setting", [2, 6, 7])
def test_the_simulated_season_agrees_with_the_formulas_on_real_records(setting):
    plan = advice.plan_for(World(SETTINGS[setting], 1))
    seasons = simulate(plan, seasons=20_000)
    assert seasons.failures.mean() == approx(plan.totals.expected_failures, rel=0.04)


@pytest.mark.parametrize("on_failure", ["repaired", RENEWED])
@pytest.mark.parametrize("age", [0, 9000])
def test_running_from_one_age_to_another_agrees_with_a_separate_pricing(on_failure, age):
    ship = small_ship([bearing(scale=14_000, on_failure=on_failure)], [age])
    model, start = running(estimate_lives(ship), Slot("Main", "Bearing", 1))
    spans = np.array([1000, 4000, 20_000])
    truths = (pricing.Truth(3, 14_000, on_failure == RENEWED, 0, 1, hours) for hours in spans)
    expected = np.array([pricing.failures_next_season(truth, age, False) for truth in truths])
    stretch = model.between(start, start + spans)
    assert stretch.failures == approx(expected, rel=0.01)
    assert stretch.cost == approx(expected * (400 + 8 * 1900), rel=0.01)
    assert model.fitting_cost == 0


def test_a_dear_part_is_not_renewed_on_a_slight_edge_while_its_life_is_in_doubt(monkeypatch):
    world = World(SETTINGS[3], [4, 100])  # its heads, at 48,000 h, are in truth best kept
    heads = [p for p in world.positions if p.kind.name == "Cylinder head"]
    assert all(pricing.gain_of_renewing(p.truth, p.age) < 0 for p in heads)

    def saving():
        lines = advice.plan_for(world).lines
        return max(line.saving for line in lines if line.slot.part == "Cylinder head")

    waiting = saving()
    monkeypatch.setattr("core.layup.waiting._LEARNT", 0)
    assert waiting < 0 < saving()
