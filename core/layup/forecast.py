"""The lay-ups to come, if each is planned as this one is."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from core import failure_costs
from core.common.progress import Progress, unwatched
from core.layup.cost_to_go import CostToGo
from core.layup.plan import Plan
from core.layup.problem import Problem
from core.lives.sisters import by_ship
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
    start_ages = problem.chosen(problem.start_age, plan.actions)
    chances = np.zeros((count, len(start_ages)))  # of each position being renewed in each year
    for kind, part in enumerate(ship.parts):
        progress(kind / len(ship.parts), None)
        rows = problem.kind == kind
        cost_to_go = problem.costs_to_go.get(part.name)
        fails = np.zeros((count, 1))
        if cost_to_go:
            chances[:, rows], fails = _follow(cost_to_go, start_ages[rows], count, decided=True)
        elif part.limit_hours:
            oldest = part.limit_hours - ship.settings.season_hours
            chances[:, rows] = _by_limit(
                start_ages[rows], oldest, ship.settings.season_hours, count
            )
        renewals, fails = chances[:, rows].sum(axis=1), fails.sum(axis=1)
        budget += renewals * (part.replacement_cost or 0)
        renewals[0] = (plan.actions[rows] > 0).sum()
        if cost_to_go and sisters[part.name]:
            theirs = _follow(cost_to_go, np.array(sisters[part.name]), count, decided=False)
            more_renewals, more_fails = (values.sum(axis=1) for values in theirs)
            renewals, fails = renewals + more_renewals, fails + more_fails
            budget += more_renewals * cost_to_go.later_price
        for year, number in zip(due, renewals.tolist(), strict=True):
            year[part.name] = number
        failures += fails
        failure_cost += fails * failure_costs.failure_cost(part, ship)
        lost += fails * failure_costs.hours_lost(part, ship)
    budget += [_opening_up(problem, year) for year in chances]
    budget[0] += plan.totals.layup_cost
    scheduled = ships * ship.settings.season_hours
    return [
        Year(
            due[n],
            float(budget[n]),
            float(failures[n]),
            float(failure_cost[n]),
            float(scheduled / (scheduled + lost[n])),
        )
        for n in range(count)
    ]


def _opening_up(problem: Problem, chances: Floats) -> float:
    """A job is paid in full, once, if any part behind it is renewed."""
    rows, openings = problem.needs.T
    left_shut = np.ones(len(problem.opening_cost))
    np.multiply.at(left_shut, openings, 1 - chances[rows])
    return float(problem.opening_cost @ (1 - left_shut))


def _by_limit(ages: Floats, oldest: float, season_hours: float, count: int) -> Floats:
    """Renewals by year and part, for parts that have a limit but no life."""
    renewed = np.zeros((count, len(ages)))
    for year in range(1, count):
        ages = ages + season_hours
        renewed[year] = ages > oldest + 1e-6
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
    sail = cost_to_go.if_kept(probes)[0]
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
        by_year(np.zeros_like(lattice), renew.astype(float)),
        by_year(failures, np.where(renew, failures[0, 0], failures)),
    )
