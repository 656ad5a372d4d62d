"""The lay-ups to come, if each is planned as this one is."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from core.layup import costs
from core.layup.outlook import Outlook
from core.layup.plan import Plan
from core.layup.sisters import by_ship
from core.life.curves import Floats
from core.ship.progress import Progress, unwatched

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
    for kind, part in enumerate(ship.parts):
        progress(kind / len(ship.parts), None)
        rows = problem.kind == kind
        due[0][part.name] = float((plan.actions[rows] > 0).sum())
        if outlook := problem.outlooks.get(part.name):
            renewals, fails = _follow(outlook, start_ages[rows], count, decided=True)
            if sisters[part.name]:
                more = _follow(outlook, np.array(sisters[part.name]), count, decided=False)
                renewals, fails = renewals + more[0], fails + more[1]
            for year, number in zip(due, renewals.tolist(), strict=True):
                year[part.name] = year.get(part.name, 0) + number
            budget += renewals * outlook.later_price
            failures += fails
            failure_cost += fails * outlook.failure_cost
            lost += fails * costs.hours_lost(part, ship)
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


def _follow(outlook: Outlook, ages: Floats, count: int, decided: bool) -> tuple[Floats, Floats]:
    """Renewals and failures by year. With `decided`, the first lay-up is already behind them."""
    season = outlook.season
    distinct, numbers = np.unique(ages, return_counts=True)
    grid = len(season.grid)
    # As in the outlook: row j holds every starting age, j seasons on.
    lattice = np.concatenate([season.grid, distinct]) + season.hours * np.arange(count)[:, None]
    probes = np.unique(lattice) if lattice.size <= 600 else np.linspace(0, lattice.max(), 600)
    sail = outlook.sail(probes)[0]
    renew = (
        np.interp(lattice, probes, sail) > outlook.later_price + sail[0] + 1e-4
    ) | ~outlook.may_sail(lattice)
    passage = season.passage(lattice)
    parts = np.zeros_like(lattice)
    parts[0, grid:] = numbers
    renewals, failures = np.zeros((2, count))
    for year in range(count):
        if year or not decided:
            renewals[year] = parts[renew].sum()
            parts[renew] = 0
            parts[0, 0] += renewals[year]
        failures[year] = (parts * passage.failures).sum()
        landed = np.tensordot(parts, passage.landing, 2)
        parts = np.roll(parts * passage.older, 1, axis=0)
        parts[0] = 0
        parts[0, :grid] = landed
    return renewals, failures
