import json
import math
import random
from dataclasses import replace

import pytest
from pytest import approx

from core import api
from core.common.errors import Refusal
from core.layup import optimise, presolve
from core.layup import plan as why
from core.layup.alternatives import best_lists, saving_by_budget
from core.layup.plan import make_plan
from core.lives.estimate import estimate_lives
from core.report.layup.summary import cautions
from core.ship import edits
from core.ship.records import KEEP, RENEW, RENEWED, Job, Part, Slot
from tests.core.layup.oracle import every_list, random_ship
from tests.support import SHIPS, bearing, case, small_ship


def planned(ship):
    return make_plan(estimate_lives(ship))


@pytest.mark.parametrize("path", sorted(SHIPS.glob("*.xlsx")), ids=lambda path: path.stem)
def test_every_case_gives_its_recorded_answer(path):
    ours, recorded = api.plan(path), json.loads(path.with_suffix(".json").read_text())
    assert ours["replace"] == recorded["replace"]
    assert ours["layup_cost"] == recorded["layup_cost"]
    for key in ("expected_failures", "trouble_free"):
        assert ours[key] == approx(recorded[key], rel=1e-5)
    # The recorded cost takes failures one at a time.
    assert ours["expected_failure_cost"] - ours["same_voyage_cost"] == approx(
        recorded["expected_failure_cost"], abs=1
    )
    assert ours["total_cost"] == approx(
        ours["layup_cost"] + 750 * 4000 + ours["expected_failure_cost"]
    )


@pytest.mark.parametrize("seed", range(120))
def test_the_optimiser_agrees_with_brute_force(seed):
    ship = random_ship(seed)
    lists = every_list(ship)
    if not lists:
        said = " ".join(planned(ship).broken_limits())
        assert said
        alone = replace(ship.settings, budget=None, failure_ceiling=None)
        least = min((cost for _, cost, _ in every_list(replace(ship, settings=alone))), default=0)
        if least > (ship.settings.budget or math.inf) and not ship.settings.labour_limit:
            assert f"least budget that would do is {math.ceil(least):,} USD" in said
        return
    plan = planned(ship)
    assert [line.action for line in plan.lines] == lists[0][2]
    assert (plan.totals.long_run, plan.totals.layup_cost) == approx(lists[0][:2])
    if seed < 25:
        assert [each.totals.long_run for each in best_lists(plan)] == approx(
            [total for total, _, _ in lists[:10]]
        )


@pytest.mark.parametrize("seed", range(8))
def test_narrowing_by_cylinder_loses_nothing_on_a_whole_ship(seed, monkeypatch):
    chance, ship = random.Random(seed), case("jobs-and-limits")
    parts = tuple(replace(part, labour_hours=chance.uniform(1, 9)) for part in ship.parts)
    ages = tuple(age._replace(hours=chance.uniform(0, 56_000)) for age in ship.ages)
    limits = {"budget": chance.uniform(5e4, 3e5), "labour_limit": chance.choice([None, 150])}
    ship = edits.set_settings(replace(ship, parts=parts, ages=ages), seasons_ahead=1, **limits)
    narrowed = planned(ship)
    monkeypatch.setattr(presolve, "MOST_JOBS", -1)
    assert narrowed.totals.long_run == approx(planned(ship).totals.long_run, abs=0.1)


def test_looking_ahead_for_a_renewed_part_agrees_with_simulation():
    part = Part("Valve", 1, 2.5, 7000, 4000, 2000, 4, RENEWED)
    plan = planned(small_ship([part], [3000], seasons_ahead=2, discount_rate=0.1))
    chance, failure = random.Random(1), 2000 + 1900 * 4

    def season(age):
        hours, failures = 4000, 0
        while (at := 7000 * ((age / 7000) ** 2.5 + chance.expovariate(1)) ** 0.4) - age < hours:
            hours, age, failures = hours - (at - age), 0, failures + 1
        return failure * failures, age + hours

    last = {age: sum(season(age)[0] for _ in range(6000)) / 6000 for age in range(0, 7001, 500)}
    first = [season(3000) for _ in range(60_000)]
    total = sum(
        cost + min(last[500 * round(age / 500)], 4000 + last[0]) / 1.1 for cost, age in first
    )
    assert plan.problem.to_go[0, 0] == approx(total / len(first), rel=0.015)


def test_every_reason():
    parts = [
        bearing(needs=("Open",)),
        bearing(name="Ring", scale=45_000, needs=("Open",)),
        bearing(name="Bolt", scale=900_000, limit_hours=18_000),
        bearing(name="Cam", shape=0.7),
        bearing(name="Head", scale=90_000, replacement_cost=20_000),
        bearing(name="Pump", replacement_cost=7000),
        Part("Cooler"),
    ]
    plan = planned(small_ship(parts, [15_000] * 7, jobs=[Job("Open", 3000)], budget=5000))
    assert [line.reason for line in plan.lines] == [
        why.PAYS,
        why.OPEN_ANYWAY,
        why.AT_LIMIT,
        why.NO_BETTER,
        why.NOT_YET,
        why.CUT_BY_BUDGET,
        why.NOT_JUDGED,
    ]


def test_a_parts_saving_is_what_ticking_it_off_costs():
    ship = case("jobs-and-limits")
    plan = planned(ship)
    for line in plan.lines[::3]:
        ticked = plan.ticked(
            edits.set_choices(ship, {line.slot: RENEW if line.action == KEEP else KEEP})
        )
        assert ticked.cost_of_ticks == approx(line.saving * (-1 if line.action == KEEP else 1))


def test_the_best_lists_are_not_swaps_of_equal_parts():
    plan = planned(small_ship([bearing(per_engine=12)], [15_000] * 12))
    assert [each.totals.parts for each in best_lists(plan)] == list(range(12, 2, -1))


def test_more_money_never_saves_less():
    plan = planned(case("tight-budget"))
    spent, saved = zip(*saving_by_budget(plan), strict=True)
    assert list(saved) == sorted(saved)
    assert (spent[0], saved[0], spent[-1]) == (0, 0, 175_400)


def test_the_makers_intervals_are_a_yardstick_where_given():
    plan = planned(small_ship([bearing(per_engine=3, maker_interval=12_000)], [1000, 9000, 30_000]))
    assert plan.baselines[why.MAKERS].parts == 2
    assert why.MAKERS not in planned(case("ship-a")).baselines


@pytest.mark.parametrize(
    ("lacking", "cure"),
    [
        ({"shape": None, "scale": None}, "how long it typically lasts"),
        ({"scale": None}, "Scale hours is blank"),
        ({"replacement_cost": None}, "Replacement cost is blank"),
    ],
)
def test_no_part_drops_out_unmentioned(lacking, cure):
    pump = bearing(name="Pump", **lacking)
    assert any(
        "Pump" in line and cure in line for line in cautions(planned(small_ship([bearing(), pump])))
    )
    with pytest.raises(Refusal, match=f"Pump.*{cure}"):
        planned(small_ship([pump]))


def test_a_part_with_no_life_is_still_renewed_at_its_limit():
    assert (
        planned(
            small_ship([Part("Bolt", limit_hours=9000, replacement_cost=50)], [6000])
        ).totals.parts
        == 1
    )


@pytest.mark.parametrize(
    ("part", "settings", "says"),
    [
        (bearing(), {"failure_ceiling": 0.001}, "at any budget"),
        (bearing(limit_hours=9000, labour_hours=12), {"labour_limit": 5}, "at least 12 h"),
        (bearing(limit_hours=9000), {"budget": 100}, "Limit hours of 1 part"),
    ],
)
def test_limits_that_cannot_be_met_are_named(part, settings, says):
    plan = planned(small_ship([part], [8000], **settings))
    assert says in cautions(plan)[0] and plan.totals.parts == 1


def test_a_life_of_a_few_hours_is_refused():
    with pytest.raises(Refusal, match="are in hours"):
        planned(small_ship([bearing(scale=5)], [8000]))


def test_a_part_cannot_be_kept_past_its_limit():
    ship = small_ship([bearing(limit_hours=9000)], [8000])
    with pytest.raises(Refusal, match="limit of 9,000 h"):
        planned(edits.set_choices(ship, {Slot("Main", "Bearing", 1): KEEP}))


def test_a_search_cut_short_owns_up(monkeypatch):
    import scipy.optimize

    def stopped_early(*arguments, milp=scipy.optimize.milp, **options):
        found = milp(*arguments, **options)
        found.status, found.mip_dual_bound = 1, found.fun - 1200
        return found

    monkeypatch.setattr(scipy.optimize, "milp", stopped_early)
    plan = planned(case("tight-budget"))
    assert any("ran out of time" in line and "1,200 USD" in line for line in cautions(plan))
    assert not plan.broken_limits()


@pytest.mark.parametrize("choices", [{}, {Slot("Main", "Connecting rod bearing", 1): KEEP}])
def test_a_later_search_that_finds_nothing_leaves_the_first_list(monkeypatch, choices):
    import scipy.optimize

    def only_once(*arguments, milp=scipy.optimize.milp, **options):
        found = milp(*arguments, **options)
        solved.append(found.status == 0)
        if any(solved[:-1]):
            found.status, found.x = 1, None
        return found

    ship, solved = edits.set_choices(case("tight-budget"), choices), []
    best = planned(ship)
    monkeypatch.setattr(optimise, "_CLOSEST", 0)
    monkeypatch.setattr(scipy.optimize, "milp", only_once)
    plan = planned(ship)
    assert solved.count(True) > 1, "there was no second search, so nothing was shown"
    assert not plan.broken_limits()
    assert 0 <= plan.totals.long_run - best.totals.long_run + 0.01 <= plan.gap
    assert any("ran out of time" in line for line in cautions(plan))


@pytest.mark.parametrize("on_failure", ["repaired", RENEWED])
def test_a_part_far_past_its_life_is_renewed_and_upsets_nothing(on_failure):
    parts = [
        bearing(shape=40, scale=9000, on_failure=on_failure, needs=("Open",)),
        bearing(name="Ring"),
    ]
    plan = planned(small_ship(parts, [90_000, 15_000], jobs=[Job("Open", 10)], seasons_ahead=50))
    assert plan.totals.parts == 2
    assert math.isfinite(plan.saving(why.NOTHING))
