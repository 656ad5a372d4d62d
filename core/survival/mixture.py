"""A life that is not known exactly: many Weibull lives, each with its weight."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from core.survival.distributions import LARGEST_LOG, Floats, Weibull, safe_exp, safe_log

# Nobody repairs one part without end. Left uncut, a few absurd lives would make up the whole mean.
_MOST_IN_A_STRETCH, _MOST_OVER_TYPICAL = 5, 4
_SLICES = 3
_PAST_ALL_HOPE = 1e12  # beyond this H, its differences keep no digits


@dataclass(frozen=True, eq=False)
class Mixture:
    """As a `Curve` it is the predictive life of a new part: H(t) = -log E exp(-H_j(t)).

    With a `ceiling`, no stretch of hours is likelier to bring a failure than under that life;
    nor, for a part that is `repaired`, more of them on average.
    """

    shapes: Floats
    log_scales: Floats
    weights: Floats
    ceiling: Weibull | None = None
    repaired: bool = False

    @staticmethod
    def of(life: Weibull) -> "Mixture":
        return Mixture(np.array([life.shape], dtype=float), np.log([life.scale]), np.ones(1))

    @property
    def is_certain(self) -> bool:
        return len(self.weights) == 1

    @cached_property
    def typical(self) -> Weibull:
        """The life whose log H is the mean of theirs."""
        shape = float(self.weights @ self.shapes)
        return Weibull(
            shape, float(safe_exp(self.weights @ (self.shapes * self.log_scales) / shape))
        )

    def faster(self, pace: float) -> "Mixture":
        """The same for a part that ages `pace` times as fast."""
        ceiling = self.ceiling and Weibull(self.ceiling.shape, self.ceiling.scale / pace)
        return replace(self, log_scales=self.log_scales - np.log(pace), ceiling=ceiling)

    @cached_property
    def strata(self) -> list[tuple["Mixture", float]]:
        """A few lives that stand for all, each for an equal slice by shape and then scale."""
        found = []
        for by_shape in _slices(self.weights, self.shapes, _SLICES):
            for weights in _slices(by_shape, self.log_scales, _SLICES):
                share = float(weights.sum())
                life = Mixture(self.shapes, self.log_scales, weights / share).typical
                found.append((Mixture.of(life), share))
        return found

    def each(self, age: ArrayLike) -> Floats:
        """H under each life, along a new last axis."""
        ages = np.asarray(age, dtype=float)[..., None]
        # In place, since most of a plan's time goes to these arrays.
        found = safe_log(ages) - self.log_scales
        found *= self.shapes
        np.exp(found.clip(-690, LARGEST_LOG, out=found), out=found)
        found[~(ages[..., 0] > 0)] = 0
        return found

    def _unbounded(self, start: ArrayLike, end: ArrayLike) -> Floats:
        before = self.each(start)
        found = self.each(end) - before
        if (is_hopeless := before > _PAST_ALL_HOPE).any():
            np.copyto(found, _PAST_ALL_HOPE, where=is_hopeless)
        if self.is_certain:
            return found
        usual = _between(self.typical, start, end)
        return np.minimum(
            found, np.maximum(_MOST_OVER_TYPICAL * usual, _MOST_IN_A_STRETCH), out=found
        )

    def hazards(self, start: ArrayLike, end: ArrayLike) -> Floats:
        """The hazard between two ages under each life, along a new last axis."""
        found = self._unbounded(start, end)
        if not self.ceiling:
            return found
        most = _between(self.ceiling, start, end)
        mean = np.maximum(found @ self.weights, 1e-200)[..., None]
        share = np.minimum(most, mean) / mean
        for _ in range(0 if self.repaired else 4):  # up to where the chance meets the ceiling's
            reached = np.maximum(self.pooled(share * found)[..., None], 1e-200)
            share = np.minimum(share * most / reached, 1)
        return share * found

    def pooled(self, hazards: Floats) -> Floats:
        """-log E exp(-hazard): the one hazard that gives the mean chance of no failure."""
        least = hazards.min(axis=-1)
        if self.is_certain:
            return least
        beyond = least[..., None] - hazards
        lost = -(np.expm1(beyond, out=beyond) @ self.weights)
        return least - np.log1p(-np.minimum(lost, 1 - 1e-15))

    def first_failure(self, start: ArrayLike, end: ArrayLike) -> Floats:
        """The chance of running from `start` to `end` without failing is exp(-this)."""
        pooled = self.pooled(self._unbounded(start, end))
        return (
            np.minimum(pooled, _between(self.ceiling, start, end)[..., 0])
            if self.ceiling
            else pooled
        )

    @cached_property
    def _table(self) -> tuple[Floats, Floats]:
        # log H is nearly straight in log t, so a table is as good as the sum, and much faster.
        life = self.typical
        steps = np.concatenate([np.linspace(-30, -9, 15), np.linspace(-8, 4, 49), [5, 7, 10, 15]])
        x = np.log(life.scale) + steps / life.shape
        y = np.maximum.accumulate(safe_log(self.first_failure(0, safe_exp(x))))
        y += 1e-9 * np.arange(len(y))  # strictly rising, so that it inverts
        far = 600 / life.shape
        return np.r_[x[0] - far, x, x[-1] + far], np.r_[y[0] - 600, y, y[-1] + 600]

    def cumulative_hazard(self, age: ArrayLike) -> Floats:
        if self.is_certain:
            return self.typical.cumulative_hazard(age)
        return np.where(np.asarray(age) > 0, safe_exp(np.interp(safe_log(age), *self._table)), 0.0)

    def inverse_cumulative_hazard(self, value: ArrayLike) -> Floats:
        if self.is_certain:
            return self.typical.inverse_cumulative_hazard(value)
        log_ages, log_hazards = self._table
        return safe_exp(np.interp(safe_log(value), log_hazards, log_ages))


def _slices(weights: Floats, values: Floats, count: int) -> Floats:
    """The weights, cut into `count` equal shares in the order of `values`."""
    order = np.argsort(values, kind="stable")
    below = np.empty_like(weights)
    below[order] = np.cumsum(weights[order]) - weights[order]
    cuts = np.linspace(0, weights.sum(), count + 1)[:, None]
    return np.diff(np.clip(cuts - below, 0, weights), axis=0)


def _between(life: Weibull, start: ArrayLike, end: ArrayLike) -> Floats:
    return (life.cumulative_hazard(end) - life.cumulative_hazard(start))[..., None]
