"""90% likelihood-ratio bounds on anything that a Weibull life determines.

The lives whose log-likelihood is within chi-squared(1) / 2 of the peak fill a region. A bound on
any quantity is its extreme over that region, so the region's edge is traced once and serves all.
"""

import math
from dataclasses import dataclass

import numpy as np

from core.survival.distributions import Floats, safe_exp, safe_log
from core.survival.fit import Z90, Fit

_DROP = Z90**2 / 2
_TRACED = 48  # shapes at which the edge is solved for
_SMOOTHED = 1024  # points of the edge after interpolation
_SHAPES = (1e-3, 1e3)


@dataclass(frozen=True, eq=False)
class Region:
    """A bound of 0 or infinity means that the record sets none on that side."""

    shape: tuple[float, float]
    shapes: Floats  # the edge
    levels: Floats
    pivot: float

    @property
    def scale(self) -> tuple[float, float]:
        return self.quantile(-math.expm1(-1))

    def quantile(self, share: float) -> tuple[float, float]:
        x = (math.log(-math.log1p(-share)) - self.levels) / self.shapes
        low, high = float(x.min()), float(x.max())
        return 0 if low < -60 else self.pivot * math.exp(low), (
            math.inf if high > 60 else self.pivot * math.exp(high)
        )

    def cumulative_hazard(self, ages: Floats) -> tuple[Floats, Floats]:
        logs = self.levels + np.outer(safe_log(ages / self.pivot), self.shapes)
        return safe_exp(logs.min(axis=1)), safe_exp(logs.max(axis=1))

    def hazard(self, ages: Floats) -> tuple[Floats, Floats]:
        logs = (
            self.levels + np.log(self.shapes) + np.outer(safe_log(ages / self.pivot), self.shapes)
        )
        return safe_exp(logs.min(axis=1)) / ages, safe_exp(logs.max(axis=1)) / ages


def likelihood_region(fit: Fit) -> Region:
    floor = fit.log_likelihood - _DROP
    low, high = (_shape_bound(fit, floor, side) for side in (-1, 1))
    # Equal steps of angle crowd the shapes towards the two ends, where the edge turns.
    angles = np.linspace(0, np.pi, _TRACED + 1)
    log_shapes = (
        np.log(max(low, _SHAPES[0]))
        + np.log(min(high, _SHAPES[1]) / max(low, _SHAPES[0])) * (1 - np.cos(angles)) / 2
    )
    slices = fit.likelihood.slices(np.exp(log_shapes))
    best = slices.best_level()
    room = np.maximum(slices.value(best) - floor, 0)
    room[[0, -1]] *= [low == 0, high == math.inf]
    width = np.sqrt(2 * room / np.maximum(slices.slope_and_curvature(best)[1], 1e-6))
    edges = best + np.outer([1, -1], np.minimum(width, 5))
    for edge, side in zip(edges, (1, -1), strict=True):
        for _ in range(60):
            slope = side * np.maximum(np.abs(slices.slope_and_curvature(edge)[0]), 1e-12)
            step = np.where(room > 1e-12, (slices.value(edge) - floor) / slope, 0)
            edge += np.clip(step, -3, 3)
            if np.abs(step).max() < 1e-9:
                break
    round_shapes = np.concatenate([log_shapes, log_shapes[-2:0:-1]])
    round_levels = np.concatenate([edges[0], edges[1][-2:0:-1]])
    if low > 0 and high < math.inf:  # a closed edge is smooth and periodic
        round_shapes, round_levels = _finer(round_shapes), _finer(round_levels)
    else:
        round_shapes, round_levels = np.tile(log_shapes, 2), edges.ravel()
    return Region((low, high), np.exp(round_shapes), round_levels, fit.likelihood.pivot)


def _finer(loop: Floats) -> Floats:
    return np.fft.irfft(np.fft.rfft(loop)[:-1], _SMOOTHED) * _SMOOTHED / len(loop)


def _shape_bound(fit: Fit, floor: float, side: int) -> float:
    """Where the profile likelihood falls to `floor`, by regula falsi on its signed root."""
    centre = math.log(fit.life.shape)
    reach = abs(math.log(_SHAPES[side > 0]) - centre)

    def beyond(distance: float) -> float:
        height = fit.likelihood.slices(math.exp(centre + side * distance)).profile()[0]
        return math.sqrt(2 * max(fit.log_likelihood - height, 0)) - Z90

    inner, inner_value = 0.0, -Z90
    outer = min(1.1 * Z90 * fit.shape_error, reach)
    while (outer_value := beyond(outer)) < 0:
        if outer >= reach:
            return math.inf if side > 0 else 0
        inner, inner_value, outer = outer, outer_value, min(2 * outer, reach)
    for _ in range(100):
        middle = outer - outer_value * (outer - inner) / (outer_value - inner_value)
        value = beyond(middle)
        if abs(value) < 1e-8:
            break
        # Halving the end that stays put is the Illinois rule, which stops it from sticking.
        inner, inner_value = (
            (outer, outer_value) if value * outer_value < 0 else (inner, inner_value / 2)
        )
        outer, outer_value = middle, value
    return math.exp(centre + side * middle)
