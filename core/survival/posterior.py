"""The life to plan on: a reference life corrected by the record, through a posterior on a grid."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from core.survival.censored_sample import Sample
from core.survival.distributions import Curve, Floats, MeanCurve, Weibull, safe_exp
from core.survival.fit import NoFit, fit_weibull
from core.survival.likelihood import Likelihood


class Prior(NamedTuple):
    """Independent normal distributions for the logarithms of shape and scale."""

    life: Weibull
    shape_spread: float
    scale_spread: float


# How far one ship's true life is taken to lie from a reference, and from one that has proved wrong.
_NEAR = (0.25, 0.5)
_FAR = (0.5, 2.0)
# With no reference: the shapes of the library's eight parts have this centre and spread.
_USUAL_SHAPE = (1.6, 0.5)
_ANY_SCALE = 10.0

ENOUGH = 10  # failures from which a fit needs no steadying

_STEPS = np.linspace(-1, 1, 41)
_PLAINLY = 13.8  # twice the log-likelihood ratio that chance passes once in a thousand


@dataclass(frozen=True, eq=False)
class Posterior:
    curve: Curve  # what the plan uses: H averaged over the plausible lives
    typical: Weibull  # one life from the middle of them, to describe it by
    record_share: float  # the record's weight against the reference's, 0 to 1
    shapes: Floats  # the plausible lives, and the weight of each
    log_scales: Floats
    weights: Floats
    contradicted: bool = False

    def draw(self, count: int, random: np.random.Generator) -> list[Weibull]:
        picks = random.choice(len(self.weights), count, p=self.weights)
        return [Weibull(float(self.shapes[n]), float(safe_exp(self.log_scales[n]))) for n in picks]

    @property
    def chance_of_wearing(self) -> float:
        return float(self.weights[self.shapes > 1].sum())


def as_given(reference: Weibull) -> Posterior:
    """The reference itself, though with the usual doubt as to whether it fits this ship."""
    z = 3.5 * _STEPS
    weights = np.exp(-np.add.outer(z**2, z**2) / 2).ravel()
    shapes = np.repeat(reference.shape * np.exp(_NEAR[0] * z), len(z))
    log_scales = np.tile(math.log(reference.scale) + _NEAR[1] * z, len(z))
    return Posterior(reference, reference, 0, shapes, log_scales, weights / weights.sum())


def blend(sample: Sample, reference: Weibull) -> Posterior:
    """A reference that the record plainly contradicts is dropped, or kept only loosely."""
    sample = sample.usable()
    if not sample.exposure:
        return as_given(reference)
    likelihood = Likelihood(sample)
    near, near_evidence = _posterior(sample, likelihood, Prior(reference, *_NEAR))
    far, far_evidence = _posterior(sample, likelihood, Prior(reference, *_FAR))
    # The record must both reject the reference and differ from it by more than ships usually do.
    rejected = 2 * (likelihood.of(far.typical) - likelihood.of(reference)) > _PLAINLY
    expected = max(float(sample.expected_failures(reference).sum()), 1e-300)
    life_ratio = abs(math.log(max(sample.failures, 0.5) / expected)) / max(reference.shape, 1)
    if rejected and (life_ratio > math.log(2) or far_evidence - near_evidence > math.log(5)):
        with suppress(NoFit):
            if sample.failures >= ENOUGH:
                far = from_record(sample, fit_weibull(sample).life)
        return replace(far, contradicted=True)
    return near


def from_record(sample: Sample, fitted: Weibull | None = None) -> Posterior:
    """The record alone, which must hold a failure.

    With `fitted`, that life is used as it stands. Otherwise the shape is steadied by the shapes
    that engine parts usually have.
    """
    sample = sample.usable()
    rough = fitted or Weibull(_USUAL_SHAPE[0], float(sample.upper.max()))
    prior = Prior(rough, 1.0 if fitted else _USUAL_SHAPE[1], _ANY_SCALE)
    belief, _ = _posterior(sample, Likelihood(sample), prior)
    return replace(
        belief, curve=fitted or belief.curve, typical=fitted or belief.typical, record_share=1
    )


def _posterior(sample: Sample, likelihood: Likelihood, prior: Prior) -> tuple[Posterior, float]:
    """(the posterior, the logarithm of the evidence for this prior)."""
    prior_log_shape = math.log(prior.life.shape)
    reach = 4 * prior.shape_spread
    low, high = prior_log_shape - reach, prior_log_shape + reach
    for _ in range(12):
        log_shapes = (low + high) / 2 + (high - low) / 2 * _STEPS
        shapes = np.exp(log_shapes)
        # Each shape's levels lie round their own peak, so the grid follows the ridge.
        centre = shapes * math.log(likelihood.pivot / prior.life.scale)
        spread = shapes * prior.scale_spread
        slices = likelihood.slices(shapes)
        peak = slices.best_level(centre, spread**-2)
        width = 1 / np.sqrt(slices.slope_and_curvature(peak)[1] + spread**-2)
        levels = peak + np.outer(5.5 * _STEPS - 1.5, width)  # the lower tail is the longer
        logs = slices.value(levels) - ((levels - centre) / spread) ** 2 / 2 + np.log(width / spread)
        logs -= ((log_shapes - prior_log_shape) / prior.shape_spread) ** 2 / 2
        by_shape = logs.max(axis=0)
        held = np.flatnonzero(by_shape > by_shape.max() - 12)
        best = int(by_shape.argmax())
        if best < 4 or best > len(shapes) - 5:  # a strong record has pulled it to the edge
            low, high = (
                low + (log_shapes[best] - log_shapes[20]),
                high + (log_shapes[best] - log_shapes[20]),
            )
        elif len(held) < 15:
            low, high = (
                log_shapes[max(held[0] - 1, 0)],
                log_shapes[min(held[-1] + 1, len(shapes) - 1)],
            )
        else:
            break
    top = float(logs.max())
    weights = np.exp(logs - top)
    evidence = top + math.log(weights.sum() * (log_shapes[1] - log_shapes[0]) / prior.shape_spread)
    weights /= weights.sum()

    with_size = logs - top + levels - math.log(np.exp(logs - top).sum())
    largest = with_size.max(axis=0)
    curve = MeanCurve(
        shapes, largest + np.log(np.exp(with_size - largest).sum(axis=0)), likelihood.pivot
    )
    # log H is linear in level and shape, so their means give the life with the mean log H.
    shape = float(weights.sum(axis=0) @ shapes)
    typical = likelihood.weibull(shape, float((weights * levels).sum()))
    # Each failure, seen or to be expected, is one unit of information on the level.
    information = max(sample.failures, float(sample.expected_failures(typical).sum()))
    belief = Posterior(
        curve,
        typical,
        information / (information + (shape * prior.scale_spread) ** -2),
        np.broadcast_to(shapes, levels.shape).ravel(),
        (math.log(likelihood.pivot) - levels / shapes).ravel(),
        weights.ravel(),
    )
    return belief, evidence
