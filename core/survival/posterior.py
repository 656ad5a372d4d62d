"""The life to plan on: a prior corrected by the record, through a posterior on a grid."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from core.survival.censored_sample import Sample, joined
from core.survival.distributions import Floats, Weibull
from core.survival.fit import NoFit, fit_weibull
from core.survival.likelihood import Likelihood
from core.survival.mixture import Mixture
from core.survival.unknown_age import UnknownAges


class Prior(NamedTuple):
    """Independent normal distributions for the logarithms of the shape and of one age."""

    life: Weibull
    shape_spread: float
    scale_spread: float
    anchor: float = 1  # that age is where H reaches this; 1 makes it the scale

    @property
    def age(self) -> float:
        return float(self.life.inverse_cumulative_hazard(self.anchor))

    def lives(self) -> Mixture:
        z = np.linspace(-3.6, 3.6, 19)
        weights = np.exp(-np.add.outer(z**2, z**2) / 2).ravel()
        shapes = np.repeat(self.life.shape * np.exp(self.shape_spread * z), len(z))
        log_ages = np.tile(math.log(self.age) + self.scale_spread * z, len(z))
        return Mixture(shapes, log_ages - math.log(self.anchor) / shapes, weights / weights.sum())


# How far one ship's true life is taken to lie from a reference, and from one that is plain wrong.
_NEAR = (0.25, 0.5)
_FAR = (0.5, 2.0)
_CHANCE_OF_WRONG = 0.1
# With no reference: the shapes of the 1991 and 2009 papers' parts have this centre and spread.
_USUAL_SHAPE = (1.6, 0.5)
_ANY_SCALE = 10.0
# Our assumption for a part with an interval: it wears, and one in ten fails by 1.5 intervals.
# The spreads put that age between half an interval and five, nine times in ten.
_INTERVAL_SHAPE, _INTERVALS_TO_B10, _INTERVAL_SPREADS = 2.2, 1.5, (0.4, 0.7)

ENOUGH = 10  # failures from which a fit needs no steadying

_STEPS = np.linspace(-1, 1, 25)
_PLAINLY = 13.8  # twice the log-likelihood ratio that chance passes once in a thousand


@dataclass(frozen=True, eq=False)
class Posterior:
    curve: Mixture  # what the plan uses
    plausible: Mixture  # the same, but for a reference used as given: that with its usual doubt
    typical: Weibull  # one life from the middle of them, to describe it by
    record_share: float = 0  # the record's weight against the prior's, 0 to 1
    log_evidence: float = 0  # of the record under the prior, up to a constant
    contradicted: bool = False

    @property
    def chance_of_wearing(self) -> float:
        return float(self.plausible.weights[self.plausible.shapes > 1].sum())


def near(reference: Weibull) -> Prior:
    return Prior(reference, *_NEAR)


def from_interval(hours: float, cost_ratio: float) -> Prior:
    """`cost_ratio` is a renewal's cost over a failure's.

    A maker allows fewer failures where they are ruinous. The cheapest interval has a hazard of
    ratio / (shape - 1), by Barlow and Hunter's rule, and no more than that is assumed.
    """
    usual = -math.log(0.9) / _INTERVALS_TO_B10**_INTERVAL_SHAPE
    hazard = min(usual, cost_ratio / (_INTERVAL_SHAPE - 1))
    life = Weibull(_INTERVAL_SHAPE, hours / hazard ** (1 / _INTERVAL_SHAPE))
    return Prior(life, *_INTERVAL_SPREADS, float(life.cumulative_hazard(_INTERVALS_TO_B10 * hours)))


def as_given(reference: Weibull) -> Posterior:
    """The reference itself, though with the usual doubt as to whether it fits this ship."""
    return Posterior(Mixture.of(reference), near(reference).lives(), reference)


def unseen(prior: Prior) -> Posterior:
    wide = Prior(prior.life, *_FAR, prior.anchor)
    lives = _mixed(
        (prior.lives(), wide.lives()), np.array([1 - _CHANCE_OF_WRONG, _CHANCE_OF_WRONG])
    )
    return Posterior(lives, lives, prior.life)


class _Record:
    """The lives of known age and those of unknown age, as one likelihood."""

    def __init__(self, sample: Sample, unknown: UnknownAges | None) -> None:
        self.known, self.unknown = sample.usable(), unknown
        self.rough = joined(self.known, unknown.spread_out()) if unknown else self.known
        self.guide = Likelihood(self.rough)
        self.pivot = self.guide.pivot
        self.failures = float(self.rough.count @ self.rough.failed)
        self._exact = Likelihood(self.known, self.pivot) if unknown else self.guide

    def log_likelihood(self, shapes: Floats, levels: Floats) -> Floats:
        logs = self._exact.slices(shapes).value(levels)
        if self.unknown:
            logs = logs + self.unknown.log_likelihood(shapes, levels, self.pivot)
        return logs

    def of(self, life: Weibull) -> float:
        level = np.array([self.guide.level(life)])
        return float(self.log_likelihood(np.array([life.shape]), level)[0])

    def plain_fit(self) -> Weibull | None:
        """The maximum-likelihood life, where the failures of known age are many and nearly all."""
        with suppress(NoFit):
            if self.known.failures >= max(ENOUGH, 0.9 * self.failures):
                return fit_weibull(self.known).life
        return None


def blend(sample: Sample, prior: Prior, unknown: UnknownAges | None = None) -> Posterior:
    """The prior may be plain wrong, so it is averaged with a far wider one by their evidence."""
    if not sample.exposure and not unknown:
        return unseen(prior)
    record = _Record(sample, unknown)
    close = _posterior(record, prior)
    wide = _posterior(record, Prior(prior.life, *_FAR, prior.anchor))
    odds = wide.log_evidence - close.log_evidence
    logs = np.log([1 - _CHANCE_OF_WRONG, _CHANCE_OF_WRONG]) + np.array([0, odds])
    evidence = close.log_evidence + float(np.logaddexp(*logs))
    # The record must both reject the prior's life and differ from it by more than ships usually do.
    rejected = 2 * (record.of(wide.typical) - record.of(prior.life)) > _PLAINLY
    expected = max(float(record.rough.expected_failures(prior.life).sum()), 1e-300)
    life_ratio = abs(math.log(max(record.failures, 0.5) / expected)) / max(prior.life.shape, 1)
    is_far = life_ratio > math.log(2) * prior.scale_spread / _NEAR[1]
    is_outweighed = odds > math.log(5)
    contradicted = bool(rejected and ((is_far and not unknown) or is_outweighed))
    fitted = record.plain_fit() if contradicted else None
    if contradicted and is_outweighed:
        return Posterior(wide.curve, wide.curve, fitted or wide.typical, 1, evidence, True)
    shares = np.exp(logs - np.logaddexp(*logs))
    lives = _mixed((close.curve, wide.curve), shares)
    # With little record the wide prior's tails would drag the description away from the prior's.
    typical = lives.typical if shares[1] > 2 * _CHANCE_OF_WRONG else close.typical
    share = float(shares @ [close.record_share, wide.record_share])
    if contradicted:
        return Posterior(lives, lives, fitted or wide.typical, 1, evidence, True)
    return Posterior(lives, lives, typical, share, evidence)


def from_record(sample: Sample, unknown: UnknownAges | None = None) -> Posterior:
    """The record alone, which must hold a failure, steadied by the shapes that parts usually have.

    With enough failures it is described by the plain fit.
    """
    record = _Record(sample, unknown)
    if fitted := record.plain_fit():
        return around_fit(sample, fitted, unknown)
    prior = Prior(Weibull(_USUAL_SHAPE[0], record.pivot), _USUAL_SHAPE[1], _ANY_SCALE)
    return replace(_posterior(record, prior), record_share=1)


def around_fit(sample: Sample, fitted: Weibull, unknown: UnknownAges | None = None) -> Posterior:
    """The record with nothing to steady it."""
    belief = _posterior(_Record(sample, unknown), Prior(fitted, 1.0, _ANY_SCALE))
    return replace(belief, typical=fitted, record_share=1)


def _posterior(record: _Record, prior: Prior) -> Posterior:
    prior_log_shape, middle = math.log(prior.life.shape), len(_STEPS) // 2
    reach = 4 * prior.shape_spread
    low, high = prior_log_shape - reach, prior_log_shape + reach
    for _ in range(12):
        log_shapes = (low + high) / 2 + (high - low) / 2 * _STEPS
        levels, logs = _by_level(record, prior, np.exp(log_shapes))
        logs -= ((log_shapes - prior_log_shape) / prior.shape_spread) ** 2 / 2
        by_shape = logs.max(axis=0)
        held = np.flatnonzero(by_shape > by_shape.max() - 12)
        best = int(by_shape.argmax())
        if best < 2 or best > len(_STEPS) - 3:  # a strong record has pulled it to the edge
            shift = log_shapes[best] - log_shapes[middle]
            low, high = low + shift, high + shift
        elif len(held) < 10:
            low, high = log_shapes[np.clip([held[0] - 1, held[-1] + 1], 0, len(_STEPS) - 1)]
        else:
            break
    top, step = float(logs.max()), log_shapes[1] - log_shapes[0]
    weights = np.exp(logs - top)
    evidence = top + math.log(weights.sum() * step / prior.shape_spread)
    shapes = np.broadcast_to(np.exp(log_shapes), levels.shape)
    log_scales = math.log(record.pivot) - levels / shapes
    lives = _pruned(shapes.ravel(), log_scales.ravel(), weights.ravel())
    typical = lives.typical
    # Each failure, seen or to be expected, is one unit of information on the level.
    information = max(record.failures, float(record.rough.expected_failures(typical).sum()))
    share = information / (information + (typical.shape * prior.scale_spread) ** -2)
    return Posterior(lives, lives, typical, share, evidence)


def _by_level(record: _Record, prior: Prior, shapes: Floats) -> tuple[Floats, Floats]:
    """(levels, the log of the posterior mass at each), by level and shape.

    Each shape's levels lie round their own peak, so the grid follows the ridge.
    """
    centre = math.log(prior.anchor) + shapes * math.log(record.pivot / prior.age)
    spread = shapes * prior.scale_spread
    slices = record.guide.slices(shapes)
    peak = slices.best_level(centre, spread**-2)
    width = 1 / np.sqrt(slices.slope_and_curvature(peak)[1] + spread**-2)

    def mass(levels: Floats, width: Floats) -> Floats:
        logs = record.log_likelihood(shapes, levels) - ((levels - centre) / spread) ** 2 / 2
        return logs + np.log(width / spread)

    if record.unknown:  # the guide is only rough, so look about before settling
        step = np.minimum(width + 0.25 * shapes, spread)
        levels = peak + np.outer(np.arange(-3, 8), step)
        logs = mass(levels, width)
        weights = np.exp(logs - logs.max(axis=0))
        weights /= weights.sum(axis=0)
        peak = (weights * levels).sum(axis=0)
        scatter = np.sqrt((weights * (levels - peak) ** 2).sum(axis=0))
        width = np.maximum(scatter, np.maximum(width, step / 5))
    levels = peak + np.outer(5.5 * _STEPS - 1, width)  # the lower tail is the longer
    return levels, mass(levels, width)


def _mixed(both: tuple[Mixture, Mixture], shares: Floats) -> Mixture:
    return _pruned(
        np.concatenate([each.shapes for each in both]),
        np.concatenate([each.log_scales for each in both]),
        np.concatenate([share * each.weights for share, each in zip(shares, both, strict=True)]),
    )


def _pruned(shapes: Floats, log_scales: Floats, weights: Floats) -> Mixture:
    kept = weights > 1e-6 * weights.sum()
    return Mixture(shapes[kept], log_scales[kept], weights[kept] / weights[kept].sum())
