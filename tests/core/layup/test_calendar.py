"""The programme over uneven stops, against brute force and a published check."""

import datetime
import itertools
import random
from dataclasses import replace

import pytest
from pytest import approx

from core.layup import optimise, patterns, programme
from core.layup.plan import make_plan
from core.layup.work_list import work_list
from core.lives.estimate import estimate_lives
from core.report.layup.overview import cautions
from core.report.layup.work_data import work_data
from core.schedule.calendar import add_months
from core.ship import edits
from core.ship.records import RENEW, Job, Part
from core.ship.tasks import Stop, StopKind
from tests.support import bearing, case, small_ship

TODAY = datetime.date(2026, 11, 10)


def planned(ship):
    return make_plan(estimate_lives(ship))


def uneven_ship(seed):
    """With the months from today to each lay-up. The last ends the view."""
    chance = random.Random(seed)

    def maybe(value):
        return value if chance.random() < 0.3 else None

    jobs = [Job(name, chance.uniform(0, 5000), chance.uniform(0, 8)) for name in ("Lift", "Draw")]
    parts = [
        Part(
            name=f"P{n}",
            shape=chance.uniform(1, 4),
            scale=chance.uniform(10_000, 35_000),
            replacement_cost=chance.uniform(300, 5000),
            repair_cost=chance.uniform(0, 9000),
            repair_hours=chance.uniform(2, 30),
            needs=tuple(job.name for job in jobs if chance.random() < 0.6),
            limit_hours=maybe(chance.uniform(23_000, 30_000)),
            labour_hours=chance.uniform(0, 10),
        )
        for n in range(3)
    ]
    first = chance.choice([0, 3])
    months = [first + n for n in (0, *sorted(chance.sample(range(5, 45, 4), 3)), 48)]
    stops = [
        Stop(
            date=add_months(TODAY, n),
            kind=StopKind.LAY_UP,
            days=60,
            budget=maybe(chance.uniform(4000, 15_000)),
            labour_hours=maybe(chance.uniform(10, 30)),
        )
        for n in months
    ]
    ages = [chance.uniform(0, 21_000) for _ in parts]
    ship = small_ship(parts, ages, 1, jobs, seasons_ahead=4, discount_rate=0.05, as_of=TODAY)
    return edits.set_stops(ship, stops), months


def every_plan(ship, months):
    """(cost, the parts renewed at each stop) of each lawful plan. It shares no code with ours."""
    a_day = 4000 / (365.25 - 60)
    seasons = [a_day * ((b - a) * 365.25 / 12 - 60) for a, b in itertools.pairwise(months)]
    waited = (ship.stops[0].date - TODAY).days * a_day
    sets = [s for n in range(4) for s in itertools.combinations(ship.parts, n)]
    for plan in itertools.product(sets, repeat=4):
        ages, total = {a.part: a.hours + waited for a in ship.ages}, 0
        for renewed, stop, month, hours in zip(plan, ship.stops, months, seasons, strict=False):
            jobs = [job for job in ship.jobs if any(job.name in p.needs for p in renewed)]
            cost = sum(p.replacement_cost for p in renewed) + sum(job.cost for job in jobs)
            labour = sum(each.labour_hours for each in (*renewed, *jobs))
            is_lawful = cost <= (stop.budget or 1e9) and labour <= (stop.labour_hours or 1e9)
            for p in ship.parts:
                start = 0 if p in renewed else ages[p.name]
                end = ages[p.name] = start + hours
                failures = (end / p.scale) ** p.shape - (start / p.scale) ** p.shape
                cost += failures * (p.repair_cost + 1900 * p.repair_hours)
                is_lawful &= end <= (p.limit_hours or 1e9)
            total += cost / 1.05 ** ((month - months[0]) / 12) if is_lawful else 1e99
        if total < 1e99:
            yield total, [[part.name for part in renewed] for renewed in plan]


@pytest.mark.parametrize("seed", range(60))
def test_the_plan_over_uneven_stops_equals_brute_force(seed):
    ship, months = uneven_ship(seed)
    best = min(every_plan(ship, months), default=None)
    work = work_list(planned(ship), ship.stops[3].date)
    if best is None:
        assert any("over the budget" in c or "more labour" in c for c in cautions(work))
        return
    ours = [sorted(e.task.part for e in work.lines if e.date == s.date) for s in ship.stops[:4]]
    assert (work.plan.totals.long_run, ours) == (approx(best[0]), best[1])
    assert len(work.lines) == sum(map(len, ours))


@pytest.mark.parametrize(("steps", "least"), [(50, 260), (100, 615)])
def test_the_chalmers_check(steps, least, monkeypatch):
    """All is new at step 0, so at the first stop it is one step old."""
    monkeypatch.setattr(optimise, "TIME_LIMIT", 45)  # a busy PC must not cut it short
    lives = (42, 18, 90, 94, 49, 49, 34, 90, 37, 11)
    prices = (34, 25, 14, 21, 16, 3, 10, 5, 7, 10)
    parts = [
        Part(f"P{n}", replacement_cost=price, limit_hours=100 * life, needs=("Open",))
        for n, (life, price) in enumerate(zip(lives, prices, strict=True))
    ]
    ship = small_ship(parts, [100] * 10, jobs=[Job("Open", 20)], season_hours=100, as_of=TODAY)
    # Two steps a year, since the view is fifty years at most.
    stops = [Stop(add_months(TODAY, 6 * n), StopKind.LAY_UP) for n in range(steps + 1)]
    ship = edits.set_settings(ship, season_hours=200, seasons_ahead=steps // 2)
    work = work_list(planned(edits.set_stops(ship, stops)), stops[-2].date)
    assert work.plan.totals.long_run == approx(least)
    assert work.outlay(work.lines).cost == least


@pytest.mark.parametrize("seed", range(2))
def test_the_quick_searches_agree_with_the_whole_programme(seed, monkeypatch):
    chance, ship = random.Random(seed), case("jobs-and-limits")
    ages = tuple(age._replace(hours=chance.uniform(0, 56_000)) for age in ship.ages)
    ship = edits.set_settings(replace(ship, ages=ages), seasons_ahead=6, budget=60_000)
    by_cylinder = planned(ship)
    assert by_cylinder.problem.patterns and not by_cylinder.gap
    monkeypatch.setattr(patterns, "_MOST_CELLS", 0)
    monkeypatch.setattr(programme, "_SMALL", 0)
    quick = planned(ship)
    monkeypatch.setattr(programme, "_SMALL", 10**9)
    least = planned(ship).totals.long_run
    assert by_cylinder.totals.long_run == approx(least, abs=0.1)
    assert -0.1 <= quick.totals.long_run - least <= quick.gap + 0.1 <= 0.006 * least


def test_a_limit_shorter_than_the_season_recurs_in_service():
    valve = Part("Valve", replacement_cost=500, limit_hours=6000)
    ship = small_ship([valve], [1000], season_hours=7000, seasons_ahead=5, as_of=TODAY)
    lines = work_list(planned(ship), add_months(TODAY, 48)).lines
    hours = [-1000, *((line.date - TODAY).days * 7000 / 365.25 for line in lines), 28_000]
    assert max(b - a for a, b in itertools.pairwise(hours)) <= 6020
    assert len(lines) in (4, 5) and "service" in {line.when for line in lines}


def test_a_limit_may_be_met_by_reconditioning():
    part = Part("Head", 1, None, None, 9000, limit_hours=12_000)
    part = replace(part, recondition_cost=800, recondition_share=1)
    data = work_data(work_list(planned(small_ship([part], [10_000]))))
    assert (data["replace"], len(data["recondition"]), data["layup_cost"]) == ([], 1, 800)


def test_between_far_dockings_a_part_is_renewed_in_port_where_that_pays():
    ship = small_ship([bearing(scale=9000)], [2000], seasons_ahead=5, as_of=TODAY)
    ship = edits.set_stops(ship, [Stop(add_months(TODAY, 24), StopKind.DRY_DOCK, 14)])
    lines = work_list(planned(ship)).lines
    # Barlow and Hunter: scale * (price / (failure * (shape - 1))) ** (1 / shape) is 2,106 h.
    assert (lines[1].date - lines[0].date).days * 4000 / 365.25 == approx(2106, rel=0.15)
    assert (lines[0].when, lines[0].layer) == ("service", "sooner")


def test_a_budget_and_two_ticks_can_be_run_again():
    ship = small_ship([bearing(per_engine=3)], [15_000] * 3, budget=500)
    plan = planned(edits.set_choices(ship, dict.fromkeys(list(ship.slots())[:2], RENEW)))
    assert [line.slot.position for line in plan.work] == [1, 2]
    assert (
        "the 2 parts you decided on: the least budget that would do is 800"
        in plan.broken_limits()[0]
    )
