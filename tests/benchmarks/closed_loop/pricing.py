"""What a decision costs under the true life, by stepping backwards through the hours.

It shares no code and no method with the product.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import log_ndtr

SEASONS, DISCOUNT = 10, 1 / 1.05
STEP, OLDEST = 100, 170_000
AGES = np.arange(0, OLDEST, STEP, dtype=float)


@dataclass(frozen=True)
class Truth:
    """One position, as it really is."""

    shape: float
    scale: float
    renewed: bool  # by a failure; otherwise mended as it was
    price: float
    failure_cost: float
    hours: float  # in a season
    lognormal: bool = False
    botched: float = 0  # the share of fittings that fail within hundreds of hours
    caught: float = 0  # the share of next season's failures that the lay-up's inspection sees

    def cumulative_hazard(self, age):
        ratio = np.maximum(age, 1e-9) / self.scale
        if self.lognormal:  # with the Weibull's median, and its spread of log life
            return -log_ndtr(-(self.shape * np.log(ratio) + 0.3665) / 1.2825)
        return ratio**self.shape

    @property
    def failures_of_fitting(self):
        return self.botched / (1 - self.botched) if self.renewed else self.botched


def _older(values, steps):
    return np.concatenate([values[steps:], np.repeat(values[-1], steps)])


def _season(truth, after, failure, price):
    """(keeping at each age, renewing), given the value `after` the season and the two costs."""
    steps = round(truth.hours / STEP)
    start = truth.cumulative_hazard(AGES)
    whole = truth.cumulative_hazard(AGES + truth.hours) - start
    fitting = truth.failures_of_fitting * failure
    if truth.renewed:
        fails = -np.expm1(start - truth.cumulative_hazard(AGES + STEP))
        sail = after
        for _ in range(steps):  # the part fitted in a step has run half of it, on average
            renewal = failure + fitting + (sail[0] + sail[1]) / 2
            sail = fails * renewal + (1 - fails) * _older(sail, 1)
    else:
        sail = failure * whole + _older(after, steps)
    renew = price + fitting + sail[0]
    sound = np.exp(-whole) * _older(after, steps)
    return sail + truth.caught * (sound - sail - np.expm1(-whole) * renew), renew


@lru_cache(maxsize=200)
def costs(truth):
    """(the cost to go of keeping at each of AGES, that of renewing), with the best play later."""
    best = np.zeros(len(AGES))
    for _ in range(SEASONS):
        keep, renew = _season(truth, DISCOUNT * best, truth.failure_cost, truth.price)
        best = np.minimum(keep, renew)
    return keep, renew


@lru_cache(maxsize=200)
def _failures(truth):
    return _season(truth, np.zeros(len(AGES)), 1, 0)


def gain_of_renewing(truth, age):
    keep, renew = costs(truth)
    return float(np.interp(age, AGES, keep) - renew)


def regret(truth, age, renewed):
    gain = gain_of_renewing(truth, age)
    return max(-gain if renewed else gain, 0)


def yearly_spending(truth, age):
    """That of the planner who knows the truth, as an even yearly sum."""
    keep, renew = costs(truth)
    return min(np.interp(age, AGES, keep), renew) / sum(DISCOUNT**n for n in range(SEASONS))


def failures_next_season(truth, age, renewed):
    keep, renew = _failures(truth)
    return float(renew if renewed else np.interp(age, AGES, keep))
