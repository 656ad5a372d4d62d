"""What a list costs, and what the season after it brings."""

import math
from dataclasses import dataclass

import numpy as np

from core import failure_costs
from core.layup.optimise import long_run
from core.layup.problem import Actions, Problem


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


def _same_voyage(problem: Problem, actions: Actions) -> tuple[float, float, float]:
    """Failures crowd late in the season, so they are counted stretch by stretch."""
    ship = problem.next_season
    stretches, steps = failure_costs.stretches(ship.settings)
    engines = {engine.name: n for n, engine in enumerate(ship.engines)}
    found = problem.failures_by_stretch(actions, stretches * steps)
    names = list(dict.fromkeys(part for machine, part in found if machine in engines))
    if not names:
        return 0, 0, 0
    failures = np.zeros((stretches * steps, len(engines), len(names)))
    for (machine, part), expected in found.items():
        if machine in engines:
            failures[:, engines[machine], names.index(part)] = expected
    return failure_costs.same_voyage(
        ship,
        [ship.part(name) for name in names],
        failures.reshape(stretches, steps, len(engines), -1),
    )


def totals_of(problem: Problem, actions: Actions) -> Totals:
    ship = problem.ship
    failures, hazard = (problem.chosen(v, actions) for v in (problem.failures, problem.hazard))
    ages = problem.chosen(problem.risk_age, actions)
    cost = lost = any_failure = any_delay = 0.0
    for group in problem.groups:
        expected = float(failures[group.rows].sum())
        cost += expected * group.cost_to_go.failure_cost
        lost += expected * group.hours_lost
        joint = group.cost_to_go.season.joint_hazard(ages[group.rows], hazard[group.rows])
        any_failure += joint
        any_delay += joint if (problem.propulsion[group.rows] >= 0).any() else 0
    more_cost, more_hours, stopped = 0.0, 0.0, -math.expm1(-any_delay)
    if len(ship.engines) > 1:
        more_cost, more_hours, stopped = _same_voyage(problem, actions)
    settings = problem.next_season.settings
    return Totals(
        parts=int((actions > 0).sum()),
        layup_cost=problem.layup_cost(actions),
        labour_hours=problem.labour_hours(actions),
        expected_failures=float(failures.sum()),
        failure_cost=cost + more_cost,
        same_voyage_cost=more_cost,
        running_cost=settings.running_cost * settings.season_hours if ship.engines else 0,
        trouble_free=math.exp(-any_failure),
        hours_lost=lost + more_hours,
        stopped_at_sea=stopped,
        long_run=long_run(problem, actions),
    )
