"""The Weibull log-likelihood, in coordinates that keep it well behaved.

With x = log(t / pivot), write H(t) = exp(level + shape * x). The pivot is the longest life, so
x <= 0 and nothing overflows whatever the unit of time. For a fixed shape the log-likelihood is
concave in the level; `Slices` holds it for many shapes at once.
"""

import math
from dataclasses import dataclass

import numpy as np

from core.survival.censored_sample import Sample
from core.survival.distributions import Floats, Weibull, safe_exp, safe_log


class Likelihood:
    def __init__(self, sample: Sample, pivot: float | None = None) -> None:
        self.pivot = pivot or float(sample.upper.max())
        between = sample.lower < sample.upper
        exact = sample.count * (sample.failed & ~between)
        self.x = safe_log(sample.lower / self.pivot)
        self.exact = float(exact.sum())
        self.sum_x = float(exact @ self.x)
        # The hazard survived is a signed sum: up to the last good age, less that before watching.
        # A life watched for no time is left out, or its two terms would cancel and lose all digits.
        self.weights = sample.count * (sample.lower > sample.truncated_at)
        late = sample.truncated_at > 0
        if late.any():
            self.x = np.concatenate([self.x, np.log(sample.truncated_at[late] / self.pivot)])
            self.weights = np.concatenate([self.weights, -self.weights[late]])
        self.spans, self.span_counts = np.empty((0, 2)), np.empty(0)
        if between.any():
            pairs = np.column_stack([sample.lower[between], sample.upper[between]])
            unique, index = np.unique(pairs, axis=0, return_inverse=True)
            self.spans = np.where(unique > 0, safe_log(unique / self.pivot), -np.inf)
            self.span_counts = np.bincount(index.ravel(), sample.count[between]).astype(float)

    def slices(self, shapes: Floats | float) -> "Slices":
        k = np.atleast_1d(np.asarray(shapes, dtype=float))
        survived = np.exp(np.outer(k, self.x)) @ self.weights
        low, high = self.spans.T
        gaps = np.exp(np.outer(k, high)) * -np.expm1(np.outer(k, low - high))
        base = self.exact * np.log(k / self.pivot) + (k - 1) * self.sum_x
        return Slices(self, np.maximum(survived, 1e-300), np.maximum(gaps, 1e-300), base)

    def weibull(self, shape: float, level: float) -> Weibull:
        return Weibull(shape, self.pivot * float(safe_exp(-level / shape)))

    def level(self, life: Weibull) -> float:
        return life.shape * math.log(self.pivot / life.scale)

    def of(self, life: Weibull) -> float:
        return float(self.slices(life.shape).value(np.array([self.level(life)]))[0])


@dataclass(frozen=True)
class Slices:
    owner: Likelihood
    survived: Floats  # hazard survived at level 0, one for each shape
    gaps: Floats  # hazard across each span between two looks, by shape and span
    base: Floats

    def value(self, level: Floats) -> Floats:
        """`level` has one for each shape along its last axis."""
        size = safe_exp(level)
        total = self.base + self.owner.exact * level - size * self.survived
        if self.gaps.size:
            total = (
                total + safe_log(-np.expm1(-size[..., None] * self.gaps)) @ self.owner.span_counts
            )
        return total

    def slope_and_curvature(self, level: Floats) -> tuple[Floats, Floats]:
        """The first derivative by level, and minus the second."""
        size = safe_exp(level)
        slope, curvature = self.owner.exact - size * self.survived, size * self.survived
        if self.gaps.size:
            z = np.clip(size[:, None] * self.gaps, 1e-12, 600)
            share = z / np.expm1(z)
            slope = slope + share @ self.owner.span_counts
            curvature = curvature + (share * np.maximum(z + share - 1, 0)) @ self.owner.span_counts
        return slope, curvature

    def best_level(self, centre: Floats | float = 0, precision: Floats | float = 0) -> Floats:
        """The level of highest likelihood, or with a normal prior on it, of highest posterior."""
        failures = self.owner.exact + self.owner.span_counts.sum()
        level = np.log(
            max(failures, 0.1) / (self.survived + self.gaps @ self.owner.span_counts / 2)
        )
        if not self.gaps.size and not np.any(precision):
            return level
        for _ in range(200):
            slope, curvature = self.slope_and_curvature(level)
            step = (slope - precision * (level - centre)) / (curvature + precision + 1e-300)
            level = level + np.clip(
                step, -8, 1
            )  # Newton overshoots only upwards, on the exponential
            if np.abs(step).max() < 1e-10:
                break
        return level

    def profile(self) -> Floats:
        return self.value(self.best_level())
