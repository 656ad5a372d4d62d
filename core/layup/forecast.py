"""The lay-ups to come, if each is planned as this one is."""

from bisect import bisect_right
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from core.common.progress import Progress, unwatched
from core.layup.cost_to_go import Ahead, CostToGo
from core.layup.plan import Plan
from core.layup.problem import Problem
from core.lives.sisters import by_ship
from core.ship.tasks import RENEWING
from core.survival.distributions import Floats

_FEWEST = 5  # lay-ups shown, however short the plan's own view


@dataclass(frozen=True)
class Year:
    """A lay-up and the season after it. Counts are averages, since failures reset ages."""

    due: dict[str, float]  # renewals by kind of part
    budget: float
    failures: float
    failure_cost: float
    availability: float  # scheduled hours as a share of those plus the hours lost


def years_ahead(
    plan: Plan, progress: Progress = unwatched, with_sisters: bool = False
) -> list[Year]:
    """The first is this lay-up. Sisters add their parts at their last known ages, at our costs."""
    problem, ship = plan.problem, plan.ship
    count = max(ship.settings.seasons_ahead, _FEWEST)
    sisters = defaultdict(list)
    for life in ship.sister_lives if with_sisters else ():
        if life.running:
            sisters[life.part].append(life.hours)
    ships = 1 + (
        len(by_ship(life for life in ship.sister_lives if life.running)) if with_sisters else 0
    )
    due: list[dict[str, float]] = [{} for _ in range(count)]
    budget, failures, failure_cost, lost = np.zeros((4, count))
    start_ages = problem.chosen(problem.risk_age, plan.actions)
    limits = np.array([part.limit_hours or np.inf for part in ship.parts])[problem.kind]
    intervals = np.array([part.maker_interval or np.inf for part in ship.parts])[problem.kind]
    scheduled = {task.part for task in ship.tasks if task.kind in RENEWING}
    by_maker = ~problem.judged & np.array([s.part not in scheduled for s in problem.slots], bool)
    limits = np.where(by_maker, np.minimum(limits, intervals), limits)
    chances = _by_limit(start_ages, limits, problem.hours, count)  # by year and position
    theirs: dict[str, Floats] = {}
    for n, (name, groups) in enumerate(problem.costs_to_go.items()):
        progress(n / len(problem.costs_to_go), None)
        for group in groups:
            cost_to_go = group.cost_to_go
            chances[:, group.rows], each = _follow(cost_to_go, start_ages[group.rows], count, True)
            fails = each.sum(axis=1)
            if group is groups[0] and sisters[name]:
                more = _follow(cost_to_go, np.array(sisters[name]), count, decided=False)
                theirs[name], more_fails = (values.sum(axis=1) for values in more)
                fails += more_fails
                budget += theirs[name] * cost_to_go.later_price
            failures += fails
            failure_cost += fails * cost_to_go.failure_cost
            lost += fails * group.hours_lost
    for row in np.flatnonzero(problem.is_tied | ~problem.judged | problem.is_scheduled):
        # What the programme has dated stands, as far as its view goes.
        if (days := plan.days.get(problem.duties[row].cycle.key)) is not None:
            years = np.array([bisect_right(problem.grid.dates, each.day) - 1 for each in days], int)
            seen = len(problem.grid.stops)
            chances[:seen, row] = np.bincount(years, minlength=seen)[:seen]
    chances[0] = 0  # this lay-up is decided already
    budget += chances @ problem.price[:, 1]
    for year, renewals in enumerate([plan.actions > 0, *chances[1:]]):
        numbers = np.bincount(problem.kind, renewals, len(ship.parts)).tolist()
        due[year] = {part.name: n for part, n in zip(ship.parts, numbers, strict=True)}
        for name, more_renewals in theirs.items():
            due[year][name] += float(more_renewals[year])
    budget += [_opening_up(problem, year) for year in chances]
    budget[0] += plan.totals.layup_cost
    sailing = ships * ship.settings.season_hours
    return [
        Year(
            due[n],
            float(budget[n]),
            float(failures[n]),
            float(failure_cost[n]),
            float(sailing / (sailing + lost[n])),
        )
        for n in range(count)
    ]


def _opening_up(problem: Problem, chances: Floats) -> float:
    """A job is paid in full, once, if any part behind it is renewed."""
    rows, openings = problem.needs.T
    left_shut = np.ones(len(problem.opening_cost))
    np.multiply.at(left_shut, openings, 1 - chances[rows])
    return float(problem.opening_cost @ (1 - left_shut))


def _by_limit(ages: Floats, limits: Floats, hours: Floats, count: int) -> Floats:
    """Renewals by year and part, for parts that have a limit or an interval but are not judged."""
    renewed = np.zeros((count, len(ages)))
    for year in range(1, count):
        ages = ages + hours
        renewed[year] = ages + hours > limits + 1e-6
        ages = ages * (1 - renewed[year])
    return renewed


def _follow(cost_to_go: CostToGo, ages: Floats, count: int, decided: bool) -> tuple[Floats, Floats]:
    """Renewals and failures by year and part. With `decided`, the first lay-up is behind them."""
    season = cost_to_go.season
    distinct, back = np.unique(ages, return_inverse=True)
    grid = len(season.grid)
    # As in the outlook: row j holds every starting age, j seasons on.
    lattice = np.concatenate([season.grid, distinct]) + season.hours * np.arange(count)[:, None]
    probes = np.unique(lattice) if lattice.size <= 600 else np.linspace(0, lattice.max(), 600)
    sail = Ahead(cost_to_go, probes).solve(cost_to_go.later_price)
    renew = (
        np.interp(lattice, probes, sail) > cost_to_go.later_price + sail[0] + 1e-4
    ) | ~cost_to_go.may_sail(lattice)
    transition = season.transition(lattice)

    def by_year(sailing: Floats, at_layup: Floats) -> Floats:
        """What a part expects each year, given what it expects in the first, by its age."""
        years = []
        for _ in range(count):
            years.append((sailing if decided else at_layup)[0, grid:][back])
            sailing = transition.older * np.roll(at_layup, -1, axis=0)
            sailing += transition.landing @ at_layup[0, :grid]
            at_layup = np.where(renew, sailing[0, 0], sailing)
        return np.array(years)

    failures = transition.failures
    return (
        by_year(transition.worn, np.where(renew, 1 + transition.worn[0, 0], transition.worn)),
        by_year(failures, np.where(renew, failures[0, 0], failures)),
    )
