"""A life, given by its cumulative hazard H(t): the failures to expect by age t if never renewed."""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]

LARGEST_LOG = 300.0  # keeps H finite, so that differences of it are never NaN


class Curve(Protocol):
    def cumulative_hazard(self, age: ArrayLike) -> Floats:
        """H(age)."""

    def inverse_cumulative_hazard(self, value: ArrayLike) -> Floats:
        """The inverse of H."""


def safe_log(values: ArrayLike) -> Floats:
    """The logarithm, with zero taken as a very small number."""
    return np.log(np.maximum(np.asarray(values, dtype=float), 1e-300))


def safe_exp(values: ArrayLike) -> Floats:
    return np.exp(np.minimum(values, LARGEST_LOG))


@dataclass(frozen=True)
class Weibull:
    """H(t) = (t / scale) ** shape."""

    shape: float
    scale: float

    def cumulative_hazard(self, age: ArrayLike) -> Floats:
        ratio = np.asarray(age, dtype=float) / self.scale
        return np.where(ratio > 0, safe_exp(self.shape * safe_log(ratio)), 0.0)

    def inverse_cumulative_hazard(self, value: ArrayLike) -> Floats:
        return self.scale * safe_exp(safe_log(value) / self.shape)

    def hazard(self, age: Floats) -> Floats:
        """Failures an hour among parts of this age."""
        return self.shape * self.cumulative_hazard(age) / age

    def quantile(self, share: float) -> float:
        """The age by which this share has failed."""
        return float(self.inverse_cumulative_hazard(-math.log1p(-share)))

    @property
    def mean(self) -> float:
        return self.scale * math.gamma(1 + 1 / self.shape)

    @property
    def deviation(self) -> float:
        second = math.gamma(1 + 2 / self.shape) / math.gamma(1 + 1 / self.shape) ** 2
        return self.mean * math.sqrt(second - 1)


def from_typical(hours: float, shape: float) -> Weibull:
    """The life of this shape by which half have failed at `hours`."""
    return Weibull(shape, hours / math.log(2) ** (1 / shape))
