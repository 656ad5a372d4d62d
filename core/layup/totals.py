"""What a list costs, and what the season after it brings."""

import math
from dataclasses import dataclass

import numpy as np

from core import failure_costs
from core.layup.problem import Actions, Problem
from core.survival.distributions import Floats


@dataclass(frozen=True)
class Totals:
    """All but `long_run` are for this lay-up and the season after it."""

    parts: int
    layup_cost: float
    labour_hours: float
    expected_failures: float
    failure_cost: float
    same_voyage_cost: float  # the part of `failure_cost` that failures in one voyage change
    running_cost: float
    trouble_free: float
    hours_lost: float
    stopped_at_sea: float
    long_run: float  # this lay-up, then failures and renewals for the seasons ahead, discounted

    @property
    def total_cost(self) -> float:
        return self.layup_cost + self.running_cost + self.failure_cost


def _through_season(problem: Problem, actions: Actions) -> Floats:
    """Failures by stretch of the season, step, engine and kind of part. They crowd late in it."""
    ship, ages = problem.ship, problem.chosen(problem.start_age, actions)
    stretches, steps = failure_costs.stretches(ship.settings)
    failures = np.zeros((stretches * steps, len(ship.engines), len(ship.parts)))
    for kind, part in enumerate(ship.parts):
        if cost_to_go := problem.costs_to_go.get(part.name):
            for engine in range(len(ship.engines)):
                its_ages = ages[(problem.kind == kind) & (problem.engine == engine)]
                failures[:, engine, kind] = cost_to_go.season.failures_by_stretch(
                    its_ages, len(failures)
                )
    return failures.reshape(stretches, steps, *failures.shape[1:])


def totals_of(problem: Problem, actions: Actions) -> Totals:
    ship = problem.ship
    by_kind = np.bincount(problem.kind, problem.chosen(problem.failures, actions), len(ship.parts))
    trouble_free = math.exp(-problem.chosen(problem.hazard, actions).sum())
    more_cost, more_hours, stopped = 0.0, 0.0, 1 - trouble_free
    if len(ship.engines) > 1:
        more_cost, more_hours, stopped = failure_costs.same_voyage(
            ship, _through_season(problem, actions)
        )
    return Totals(
        int((actions > 0).sum()),
        problem.layup_cost(actions),
        problem.labour_hours(actions),
        float(by_kind.sum()),
        float(by_kind @ [failure_costs.failure_cost(part, ship) for part in ship.parts])
        + more_cost,
        more_cost,
        ship.settings.running_cost * ship.settings.season_hours,
        trouble_free,
        float(by_kind @ [failure_costs.hours_lost(part, ship) for part in ship.parts]) + more_hours,
        stopped,
        problem.objective(actions),
    )
