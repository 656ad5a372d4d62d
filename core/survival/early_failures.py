"""Failures soon after fitting, as a risk that competes with wear and is pooled over the ship."""

from typing import NamedTuple

import numpy as np

from core.survival.distributions import Floats, safe_log
from core.survival.mixture import Mixture
from core.survival.risk import Fitting

WINDOW = 3000  # hours, past which a failure is never put down to the fitting

# Our assumption, before the record: as likely as not, no fitting goes wrong. If some do, it is
# about one in fifty, and shows within hundreds of hours, as insurers' casualty records suggest.
_RATES = np.geomspace(0.001, 0.3, 30)
_HOURS = np.array([50.0, 100, 200, 350, 600])
_PRIOR = np.outer(np.exp(-(np.log(_RATES / 0.02) ** 2) / 2), [1, 2, 3, 3, 2])
_PRIOR /= _PRIOR.sum()


class Pooled(NamedTuple):
    fitting: Fitting
    chance: float  # that the ship has such failures at all
    failures: float  # of those on record, how many are of this kind
    fittings: float  # how many were watched


def wear_rates(life: Mixture, ages: Floats, counted: Floats) -> Floats:
    """The rate of wear-out at each failure's age, judged without that failure.

    `counted` is the share of each that `life` was fitted on. Left in, a failure would vouch for
    itself.
    """
    logs = safe_log(life.shapes * life.each(ages) / np.maximum(ages, 1e-9)[:, None])
    without = np.log(life.weights) - counted[:, None] * logs
    weights = np.exp(without - without.max(axis=1, keepdims=True))
    return (weights * np.exp(logs)).sum(axis=1) / weights.sum(axis=1)


def pool(
    ages: Floats, counts: Floats, wear: Floats, watched: tuple[Floats, Floats, Floats]
) -> tuple[Pooled, Floats]:
    """(the ship's risk, the share of each failure that is put down to wear).

    `wear` is the rate of wear-out at each failure. `watched` is (from age, to age, count) for all
    lives, failed or not.
    """
    start, end, number = watched
    fittings = number @ (np.exp(-start[:, None] / _HOURS) - np.exp(-end[:, None] / _HOURS))
    early = _RATES[:, None, None] * np.exp(-ages / _HOURS[:, None]) / _HOURS[:, None]
    wear = np.maximum(wear, 1e-15)
    logs = np.log1p(early / wear) @ counts - np.outer(_RATES, fittings) + np.log(_PRIOR)
    weights = np.exp(logs - logs.max())
    log_odds = float(logs.max() + np.log(weights.sum()))
    chance = float(1 / (1 + np.exp(-np.clip(log_odds, -50, 50))))
    if not len(ages) or chance <= 0.5:
        return Pooled(Fitting(), chance, 0, 0), np.ones(len(ages))
    weights *= chance / weights.sum()
    shares = np.tensordot(weights, early / (early + wear), 2)
    by_hours = weights.sum(axis=0) / chance
    fitting = Fitting(float(weights.sum(axis=1) @ _RATES), float(by_hours @ _HOURS))
    return Pooled(fitting, chance, float(shares @ counts), float(by_hours @ fittings)), 1 - shares
