"""The maximum-likelihood Weibull life, or a plain statement of why the record gives none."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from core.survival.censored_sample import Sample
from core.survival.distributions import Floats, Weibull, safe_exp
from core.survival.likelihood import Likelihood

Z90 = 1.6448536269514722
SHAPES = (0.02, 200.0)  # past these the likelihood has no peak worth the name

_ALIKE = (
    "The failures all came at about the same hours, and nothing ran longer, so their spread cannot"
    " be told."
)
_SCATTERED = "The record cannot tell how the chance of failing changes with hours."


class NoFit(Exception):
    """The record cannot give a life. The message says why."""


@dataclass(frozen=True)
class Fit:
    life: Weibull
    log_likelihood: float
    shape_error: float  # standard errors of the logarithms, from the observed information
    scale_error: float
    likelihood: Likelihood

    @property
    def fisher_shape_bounds(self) -> tuple[float, float]:
        return _around(self.life.shape, self.shape_error)

    @property
    def fisher_scale_bounds(self) -> tuple[float, float]:
        return _around(self.life.scale, self.scale_error)


def _around(value: float, error: float) -> tuple[float, float]:
    spread = float(safe_exp(Z90 * error))
    return value / spread, value * spread


class _Maximum(NamedTuple):
    """The top of the log-likelihood, and how sharply it falls away."""

    shape: float
    log_hazard_at_pivot: float
    log_likelihood: float
    curvature: float  # of the profile, by shape
    d_level_d_shape: float  # the slope of the best level
    level_curvature: float


def fit_weibull(sample: Sample) -> Fit:
    usable = sample.usable()
    if not usable.failed.any():
        if sample.failed.any():
            raise NoFit("The only failures came at zero hours, which says nothing of wear.")
        raise NoFit("None has failed, so the record cannot say how long one lasts.")
    if (usable.upper == usable.truncated_at).all():
        raise NoFit(_SCATTERED)
    likelihood = Likelihood(usable)
    search = _fit_interval_censored if likelihood.span_counts.size else _fit_exact
    try:
        found = search(likelihood)
    except NoFit as refusal:
        if usable.failures == 1 and str(refusal) == _ALIKE:
            raise NoFit("One failure, with nothing that ran longer, cannot give a life.") from None
        raise
    shape, level, peak, curvature, d_level_d_shape, level_curvature = found
    life = likelihood.weibull(shape, level)
    # With a level past 30, H is too large for its differences to keep any digits.
    is_peak = curvature > 0 and math.isfinite(peak) and level < 30
    if not (is_peak and 1e-12 < life.scale / likelihood.pivot < 1e12):
        raise NoFit(_SCATTERED)
    # log scale = log pivot - level / shape.
    along = level / shape**2 - d_level_d_shape / shape
    scale_error = math.sqrt(along**2 / curvature + 1 / (level_curvature * shape**2))
    return Fit(life, peak, 1 / (shape * math.sqrt(curvature)), scale_error, likelihood)


def _fit_exact(likelihood: Likelihood) -> _Maximum:
    """Bracketed Newton steps on the profile likelihood, which is concave in the shape."""
    x, failures = likelihood.x, likelihood.exact
    moments = np.stack([likelihood.weights, likelihood.weights * x, likelihood.weights * x * x])
    (low, high), shape = SHAPES, 1.5
    for _ in range(100):
        total, first, second = (moments @ np.exp(shape * x)).tolist()
        if total <= 0:
            raise NoFit(_SCATTERED)
        mean = first / total
        slope = failures / shape + likelihood.sum_x - failures * mean
        curvature = failures / shape**2 + failures * (second / total - mean**2)
        step = slope / max(curvature, 1e-300)
        if abs(step) < 1e-9 * shape:
            level = math.log(failures / total)
            peak = (
                failures * (math.log(shape / likelihood.pivot) + level - 1)
                + (shape - 1) * likelihood.sum_x
            )
            return _Maximum(shape, level, peak, curvature, -mean, failures)
        low, high = (shape, high) if slope > 0 else (low, shape)
        shape = shape + step if low < shape + step < high else math.sqrt(low * high)
        if high - low < 1e-7 * low:
            break
    raise NoFit(_ALIKE if shape > 1 else _SCATTERED)


def _fit_interval_censored(likelihood: Likelihood) -> _Maximum:
    """With spans there is no closed form for the level, so the profile is searched on a grid."""

    def profile(log_shapes: Floats) -> Floats:
        return likelihood.slices(np.exp(log_shapes)).profile()

    grid = np.linspace(math.log(SHAPES[0]), math.log(SHAPES[1]), 47)
    heights = profile(grid)
    best = int(np.nanargmax(heights))
    # A ridge that is as high at either end as anywhere is no peak.
    if heights[best] - max(heights[0], heights[-1]) < 1e-6:
        raise NoFit(_ALIKE if heights[-1] > heights[0] + 1e-6 else _SCATTERED)
    shape = math.exp(_peak(profile, grid[best - 1], grid[best + 1]))
    step = 1e-3 * shape
    slices = likelihood.slices(np.array([shape - step, shape, shape + step]))
    levels = slices.best_level()
    left, peak, right = slices.value(levels).tolist()
    curvature = (2 * peak - left - right) / step**2
    d_level_d_shape = (levels[2] - levels[0]) / (2 * step)
    return _Maximum(
        shape,
        float(levels[1]),
        peak,
        curvature,
        float(d_level_d_shape),
        float(slices.slope_and_curvature(levels)[1][1]),
    )


def _peak(height: Callable[[Floats], Floats], low: float, high: float) -> float:
    while high - low > 1e-7:
        grid = np.linspace(low, high, 17)
        best = int(np.clip(np.argmax(height(grid)), 1, 15))
        low, high = grid[best - 1], grid[best + 1]
    return (low + high) / 2
