"""The cheapest renewal interval, by four classical rules. Costs are per running hour."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from core.survival.distributions import Floats, Weibull
from core.survival.mixture import Mixture
from core.survival.renewal import Season
from core.survival.risk import Risk

_WORTH_IT = 0.02  # an interval must save this share of the cost of running to failure


@dataclass(frozen=True, eq=False)
class Interval:
    hours: float | None  # None: run it to failure
    cost: float
    cost_to_failure: float  # infinite for a wearing part that is only ever repaired
    ages: Floats  # the whole curve, for plotting
    costs: Floats


def _cheapest(
    life: Weibull, cost: Callable[[Floats], Floats], to_failure: float, reach: float = 1
) -> Interval:
    ages = np.geomspace(life.quantile(1e-8), reach * life.quantile(1 - 1e-6), 600)
    costs = cost(ages)
    near = ages
    for _ in range(5):
        best = int(np.clip(np.argmin(cost(near)), 1, len(near) - 2))
        near = np.linspace(near[best - 1], near[best + 1], 41)
    hours, least = float(near[20]), float(cost(near)[20])
    if least > (1 - _WORTH_IT) * to_failure or np.argmin(costs) == len(ages) - 1:
        return Interval(None, min(to_failure, float(costs[-1])), to_failure, ages, costs)
    return Interval(hours, least, to_failure, ages, costs)


def age_replacement(life: Weibull, planned: float, failure: float) -> Interval:
    """Renew on failure or at age T: (planned S(T) + failure F(T)) / the integral of S to T."""
    from scipy.special import gammainc

    def cost(ages: Floats) -> Floats:
        hazard = life.cumulative_hazard(ages)
        run = life.mean * gammainc(1 / life.shape, hazard)
        return (planned + (planned - failure) * np.expm1(-hazard)) / run

    return _cheapest(life, cost, failure / life.mean)


def minimal_repair(life: Weibull, planned: float, failure: float, rise: float = 0) -> Interval:
    """Renew every T and repair in between (Barlow and Hunter): (planned + failure H(T)) / T.

    If each repair costs `rise` more than the last (Boland and Proschan), the N repairs add
    rise * N (N - 1) / 2, whose mean is rise * H^2 / 2 since N is Poisson.
    """

    def cost(ages: Floats) -> Floats:
        hazard = life.cumulative_hazard(ages)
        return (planned + failure * hazard + rise * hazard**2 / 2) / ages

    return _cheapest(
        life, cost, math.inf if life.shape * (2 if rise else 1) > 1 else _settled(life, failure), 30
    )


def _settled(life: Weibull, failure: float) -> float:
    """The cost of only ever repairing a part that does not wear."""
    return failure / life.scale if life.shape == 1 else 0


def idle_periods(
    life: Weibull, planned: float, failure: float, season_hours: float, renewed: bool
) -> Interval:
    """Renew only at a lay-up, if the part has by then reached an age (after Berg)."""
    needed = 3 * life.quantile(0.99) / season_hours
    seasons = int(np.clip(needed, 3, 100 if renewed else 5000))
    if not renewed:
        ages = season_hours * np.arange(1.0, seasons + 1)
        costs = (planned + failure * life.cumulative_hazard(ages)) / ages
        to_failure = math.inf if life.shape > 1 else _settled(life, failure)
    else:
        season = Season(Risk(Mixture.of(life)), season_hours, True)
        ages, costs = _threshold_costs(season, planned, failure, seasons)
        to_failure = failure / life.mean
    best = int(np.argmin(costs))
    if needed > seasons + 1 and best >= len(ages) - 2:
        # Beside so long a life the seasons are too short to matter.
        return (age_replacement if renewed else minimal_repair)(life, planned, failure)
    if costs[best] > (1 - _WORTH_IT) * to_failure or best == len(ages) - 1:
        return Interval(None, min(to_failure, float(costs[-1])), to_failure, ages, costs)
    return Interval(float(ages[best]), float(costs[best]), to_failure, ages, costs)


def _threshold_costs(
    season: Season, planned: float, failure: float, seasons: int
) -> tuple[Floats, Floats]:
    """The long-run cost for each threshold age. The first, zero, renews at every lay-up.

    The chain's states are the ages of the season's grid, at a lay-up. From one, the part sails
    on until it reaches the threshold, or ends a season in which it failed.
    """
    grid, size = season.grid, len(season.grid)
    ages = grid + season.hours * np.arange(seasons + 1)[:, None]
    transition = season.transition(ages)
    reached = np.cumprod(np.vstack([np.ones(size), transition.older[:-1]]), axis=0)

    def before(values: Floats) -> Floats:
        """Row j: the sum over the first j seasons."""
        return np.cumsum(values, axis=0) - values

    sailed, failures = before(reached), before(reached * transition.failures)
    landed = before(reached[..., None] * transition.landing)
    thresholds = np.linspace(0, seasons, min(8 * seasons, 120) + 1) * season.hours
    costs = []
    for threshold in thresholds:
        stop = np.minimum((ages < threshold - 1e-6).sum(axis=0), seasons)
        stop[0] = max(stop[0], 1)  # a new part is not renewed again before it has sailed
        at = stop, np.arange(size)
        moves = landed[at].copy()
        moves[:, 0] += reached[at]
        balance = moves.T - np.eye(size)
        balance[0] = 1
        share = np.linalg.solve(balance, np.eye(size)[0])
        # Landing on the grid's first age stands for a failure just before the lay-up.
        renewals = reached[at] + (landed[at][:, 0] if threshold == 0 else 0)
        costs.append(share @ (planned * renewals + failure * failures[at]) / (share @ sailed[at]))
    return thresholds, np.array(costs) / season.hours
