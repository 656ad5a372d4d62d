import datetime
import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from core.common.errors import Cancelled, Refusal
from core.layup import saved_plans, sensitivity
from core.layup.forecast import years_ahead
from core.layup.plan import make_plan
from core.layup.review import review, start_review, with_close_calls
from core.layup.simulate import simulate
from core.layup.spares import spares_for
from core.lives.estimate import estimate_lives
from core.report import blocks
from core.report.blocks import Table
from core.report.layup.printed_list import layup_report, with_saved_plan
from core.report.layup.spares import order_list
from core.ship import edits
from core.ship.records import RENEWED, Entry, Slot
from tests.support import bearing, case, logged_ship, small_ship

TODAY = datetime.date(2025, 2, 1)


def planned(ship):
    return make_plan(estimate_lives(ship))


def many_engines(engines):
    parts = [
        bearing(
            per_engine=4,
            shape=1.2,
            scale=2500,
            replacement_cost=1e6,
            repair_cost=900,
            repair_hours=20,
        ),
        bearing(name="Pump", scale=6000, on_failure=RENEWED, repair_hours=3),
    ]
    return small_ship(
        parts, [3000] * 5 * engines, engines, voyage_hours=130, repair_cost_per_hour=80
    )


@pytest.mark.parametrize(
    "make",
    [
        lambda: case("whole-twin"),
        lambda: case("tight-budget"),
        logged_ship,
        lambda: many_engines(3),
        lambda: many_engines(8),
    ],
)
def test_formulas_and_simulation_agree_within_sampling_error(make):
    plan = planned(make())
    seasons, totals = simulate(plan, seasons=30_000), plan.totals
    for formula, drawn in (
        (totals.failure_cost, seasons.cost),
        (totals.expected_failures, seasons.failures),
        (totals.hours_lost, seasons.hours_lost),
        (totals.trouble_free, seasons.failures == 0),
        (totals.stopped_at_sea, seasons.stopped),
    ):
        assert formula == approx(drawn.mean(), abs=4 * drawn.std() / math.sqrt(len(drawn)) + 1e-4)
    assert sum(seasons.cost_by_part.values()) == approx(seasons.cost.mean())


def test_the_simulation_is_seeded_streams_and_can_be_cancelled():
    plan, sizes = planned(case("ship-a")), []
    first = simulate(
        plan, lambda done, so_far: so_far and sizes.append(len(so_far.cost)), seasons=4000
    )
    assert np.array_equal(first.cost, simulate(plan, seasons=4000).cost)
    assert len(sizes) >= 10
    assert sizes == sorted(set(sizes))

    def stop(done, partial):
        raise Cancelled

    with pytest.raises(Cancelled):
        simulate(plan, stop)


def test_agreement_is_the_share_of_plausible_lives_with_the_same_advice():
    plan = planned(small_ship([bearing(replacement_cost=3000, repair_cost=0)], [9000]))
    random = np.random.default_rng(0)
    k, s = (
        3 * np.exp(0.25 * random.standard_normal(100_000)),
        20_000 * np.exp(0.5 * random.standard_normal(100_000)),
    )
    pays = 1900 * 8 * ((13_000 / s) ** k - (9000 / s) ** k - (4000 / s) ** k) > 3000
    assert sensitivity.agreement(plan, draws=600)[0] == approx(
        (pays == bool(plan.actions[0])).mean(), abs=0.06
    )


def test_the_list_holds_down_to_the_delay_cost_at_which_renewal_breaks_even():
    plan = planned(small_ship([bearing(repair_cost=0)], [9000]))
    prevented = 0.65**3 - 0.45**3 - 0.2**3
    delay = next(swing for swing in sensitivity.sensitivity(plan) if swing.name == "Delay cost")
    assert 1900 * delay.holds[0] == approx(400 / 8 / prevented, rel=0.015)
    assert delay.holds[1] == math.inf
    assert delay.savings == approx([factor * 1900 * 8 * prevented - 400 for factor in (0.5, 2)])


def test_the_years_after_follow_a_limit():
    part = bearing(shape=1.0, limit_hours=12_000, replacement_cost=700)
    years = years_ahead(planned(small_ship([part], [7000], seasons_ahead=8)))
    assert [year.budget for year in years] == [0, 700, 0, 0, 700, 0, 0, 700]
    assert [year.failures for year in years] == approx([0.2] * 8)
    assert years[0].availability == approx(4000 / (4000 + 0.2 * 8))


def test_failures_put_off_a_renewed_parts_limit():
    part = bearing(shape=1.0, limit_hours=8000, on_failure=RENEWED)
    years = years_ahead(planned(small_ship([part], [3000])))
    assert years[1].due["Bearing"] == approx(math.exp(-0.2))


def test_spares_cover_the_chosen_chance_and_the_class_minimum():
    parts = [
        bearing(per_engine=8, shape=1.0, scale=9000, stock=2),
        bearing(name="Ring", scale=9e5, class_minimum=3, limit_hours=5000, stock=1),
    ]
    common, rare = spares_for(planned(small_ship(parts, [2000] * 9, spares_chance=0.99)))
    demand = stats.poisson(8 * 4000 / 9000)
    assert (common.carry, common.chance_with_stock) == (demand.ppf(0.99), approx(demand.cdf(2)))
    assert (common.order, common.tied_up) == (common.carry - 2, 400 * common.carry)
    assert (rare.carry, rare.for_layup, rare.order) == (3, 1, 3)


def test_no_spares_are_ordered_where_the_stock_is_not_known():
    parts = [
        bearing(per_engine=2, class_minimum=1),
        bearing(name="Ring", shape=1.0, scale=3000, stock_counted=True),
    ]
    looked_over = start_review(planned(small_ship(parts, [20_000, 20_000, 100])))
    unknown, counted = looked_over.spares
    assert unknown.carry > 0 and (unknown.order, counted.order) == (2, counted.carry)
    work, spares = (block for block in order_list(looked_over) if isinstance(block, Table))
    assert [list(map(str, row)) for row in work.rows] == [
        ["Bearing", "2", "not counted", "2", "400", "800"],
        ["Total", "", "", "", "", "800"],
    ]
    assert [row[0] for row in spares.rows] == ["Ring", "Total"]


def test_a_print_goes_without_close_calls_that_would_take_too_long():
    begun = start_review(planned(small_ship([bearing()], [20_000])))
    assert with_close_calls(begun, seconds=-1) is begun
    assert "had not yet been worked out" in str(layup_report(begun, TODAY).blocks)
    assert with_close_calls(begun, seconds=math.inf).agreement is not None


def test_the_yearly_round():
    ship = small_ship([bearing(per_engine=3)], [15_000, 16_000, 100])
    looked_over = review(planned(ship), in_full=False)
    ship, saved = with_saved_plan(ship, looked_over, TODAY)
    assert with_saved_plan(ship, looked_over, TODAY)[0] is ship

    ship = saved_plans.record_as_done(ship, saved, saved_plans.work_of(saved)[:1], TODAY)
    assert [age.hours for age in estimate_lives(ship).history.ages.values()] == [0, 16_000, 100]
    with pytest.raises(Refusal, match="already"):
        saved_plans.record_as_done(ship, saved, [], TODAY)

    ship = edits.put_machine(ship, "Main", replace(ship.engines[0], name="M1", hours_now=102_000))
    ship = edits.add_entries(
        ship, [Entry(*Slot("M1", "Bearing", 2), 101_500, "replaced", "failure")]
    )
    sailed, (outcome, _) = saved_plans.outcomes(ship, ship.plans[0])
    assert (sailed, outcome.happened) == (2000, 1)
    assert outcome.forecast == approx(2 * 0.1**3 + 0.105**3 - 0.005**3)
    printed = layup_report(looked_over, TODAY)
    on_paper = tuple(block for block in printed.blocks if getattr(block, "on_paper", True))
    assert blocks.from_json(ship.plans[0].report) == replace(printed, blocks=on_paper)


@pytest.mark.parametrize(("shape", "season"), [(2.2, 4000), (0.5, 800)])
def test_formulas_and_simulation_agree_on_long_voyages(shape, season):
    part = bearing(shape=shape, scale=3000, repair_hours=4)
    plan = planned(
        small_ship([part], [0, 0], engines=2, voyage_hours=400, season_hours=season, budget=0)
    )
    seasons = simulate(plan)
    assert seasons.cost.mean() == approx(plan.totals.failure_cost, rel=0.015)
    assert seasons.stopped_at_sea == approx(plan.totals.stopped_at_sea, abs=0.005)
