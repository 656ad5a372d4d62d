"""Leung and Kwok's arithmetic processes, and the failure at which replacing is cheapest."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from core.survival.distributions import Floats

LEVEL = 0.05  # of the paper's tests, both ways


class Process(NamedTuple):
    """The mean of the i-th time is `first` less (i - 1) `difference`: equation 7."""

    first: float
    difference: float = 0
    deviation: float = 0

    def means(self, count: int) -> Floats:
        return self.first - self.difference * np.arange(count, dtype=float)


@dataclass(frozen=True)
class Regression:
    """Times against the number of failures before them: equations 2 to 6, and Table 1."""

    count: int
    steady: Process  # if there is no common difference
    sloping: Process | None = None
    error: float | None = None  # the root of the mean square error
    t: float | None = None
    p: float | None = None

    @property
    def difference(self) -> float:
        """The common difference, or nought if the t-test cannot tell it from nought."""
        is_clear = self.p is not None and self.p < LEVEL
        return self.sloping.difference if self.sloping and is_clear else 0


def regress(times: Sequence[tuple[int, float]]) -> Regression | None:
    """For one machine this is the paper's closed form; several are pooled by least squares.

    Table 1's equation for the first mean, when the difference is positive, has the intercept as
    its only root, since ln m - s² / 2m² rises with m. So the intercept serves for either sign.
    """
    from scipy.special import stdtr

    if not times:
        return None
    before, lengths = np.array(times, dtype=float).T
    count, mean = len(lengths), float(lengths.mean())
    steady = Process(mean, 0, float(lengths.std(ddof=1)) if count > 1 else 0)
    centred = before - before.mean()
    spread = float(centred @ centred)
    if count < 3 or not spread:
        return Regression(count, steady)
    difference = -float(centred @ (lengths - mean)) / spread
    levelled = lengths + difference * before  # Table 1's Z
    sloping = Process(float(levelled.mean()), difference, float(levelled.std(ddof=1)))
    error = sloping.deviation * math.sqrt((count - 1) / (count - 2))
    # The floor keeps rounding noise in equal times from passing for a slope.
    t = -difference * math.sqrt(spread) / max(error, 1e-9 * mean, 1e-300)
    return Regression(count, steady, sloping, error, t, 2 * float(stdtr(count - 2, -abs(t))))


class Span(NamedTuple):
    """The replacement costs between which one failure is the cheapest to replace at."""

    failure: int
    least: float
    most: float


@dataclass(frozen=True, eq=False)
class Cycles:
    """For replacing at the first failure, the second, and so on. Repairs are in days."""

    runs: Floats
    repairs: Floats
    lengths: Floats  # from new to that failure, repairs included, in the unit of the runs
    bills: Floats  # for the repairs before that failure

    def costs(self, replacement: float) -> Floats:
        """Equation 8, with the mean run where the paper misprints the mean repair."""
        return (self.bills + replacement) / self.lengths

    def best(self, replacement: float) -> int:
        return int(self.costs(replacement).argmin()) + 1

    def life(self, failure: int) -> float:
        return float(self.runs[:failure].sum())

    def spans(self) -> list[Span]:
        """Each cost is a straight line in the replacement cost. These are the lowest of them."""
        found = [Span(1, 0, math.inf)]
        for n in range(1, len(self.runs)):
            while True:
                last = found[-1].failure - 1
                gain = self.bills[n] * self.lengths[last] - self.bills[last] * self.lengths[n]
                crossing = max(float(gain / (self.lengths[n] - self.lengths[last])), 0)
                if crossing > found[-1].least or len(found) == 1:
                    break
                found.pop()
            found[-1] = found[-1]._replace(most=crossing)
            found.append(Span(n + 1, crossing, math.inf))
        return [span for span in found if span.most > span.least]


def cycles(
    run: Process,
    repair: Process,
    repair_cost: float = 0,
    day_cost: float = 1,
    day: float = 1,
    most: int = 1000,
) -> Cycles:
    """Stops before the mean run reaches nought. `day` is a day in the unit of the runs."""
    runs = run.means(most)
    runs = runs[runs > 1e-9 * run.first]
    repairs = np.maximum(repair.means(len(runs)), 0)
    in_repair = np.cumsum(repairs) - repairs  # the last failure is not repaired
    bills = day_cost * in_repair + repair_cost * np.arange(len(runs))
    return Cycles(runs, repairs, np.cumsum(runs) + day * in_repair, bills)
