"""Does a Weibull life fit the record? Anderson-Darling, and two rival distributions."""

import math
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from core.common.progress import Progress, unwatched
from core.survival.censored_sample import Sample, sample_of
from core.survival.distributions import Floats, Weibull, safe_log
from core.survival.fit import Fit, NoFit, fit_weibull
from core.survival.kaplan_meier import at_risk, rank_failures

LEAST_FAILURES = 3
_CHI_SQUARE_99 = (6.63, 9.21, 11.34, 13.28)  # for 1 to 4 degrees of freedom
_RESAMPLES = 199
_MOST_LIVES = 10_000  # a larger record is tested on a seeded sample of this many


@dataclass(frozen=True)
class Goodness:
    statistic: float | None  # None: too few failures to test
    osl: float | None  # the chance that a true Weibull would fit this badly
    by_bootstrap: bool
    exponential: float  # log-likelihoods, beside the Weibull's
    lognormal: float | None
    weibull: float

    @property
    def is_poor(self) -> bool:
        beaten = self.lognormal is not None and self.lognormal > self.weibull + 3
        return beaten or (self.osl is not None and self.osl < 0.05)


def observed_significance(modified: float) -> float:
    """Equation 4 of Segulja, Buksa and Tomas (2009)."""
    return 1 / (1 + math.exp(min(-0.1 + 1.24 * math.log(modified) + 4.48 * modified, 700)))


def anderson_darling(sample: Sample, life: Weibull) -> float:
    """n times the integral of (F_n - F)^2 / (F (1 - F)) dF, times 1 + 0.2 / sqrt(n).

    F_n is Kaplan-Meier and the integral stops at the longest life; for a complete sample it runs
    to the end, and this is the textbook statistic.
    """
    ranks = rank_failures(sample)
    first, last = sample.truncated_at.min(), sample.upper.max()
    hazards = life.cumulative_hazard(np.concatenate([[first], ranks.ages, [last]]))
    hazards = np.clip(hazards - hazards[0], 1e-300, 700)
    fitted = -np.expm1(-hazards)
    steps = np.concatenate([[0], 1 - ranks.survival])
    if sample.is_complete:
        fitted[-1] = 1
    area = steps**2 @ np.diff(np.log(fitted)) + (1 - steps) ** 2 @ np.diff(hazards) - fitted[-1]
    n = float(sample.count.sum())
    return max(n * float(area), 1e-12) * (1 + 0.2 / math.sqrt(n))


def judge(sample: Sample, fit: Fit, progress: Progress = unwatched, seed: int = 2009) -> Goodness:
    sample = sample.usable()
    statistic = osl = None
    if sample.failures >= LEAST_FAILURES:
        if sample.is_complete:
            statistic = anderson_darling(sample, fit.life)
            osl = observed_significance(statistic)
        else:
            with suppress(NoFit):
                statistic, osl = _bootstrap(sample, fit.life, np.random.default_rng(seed), progress)
    exponential = float(fit.likelihood.slices(1.0).profile()[0])
    return Goodness(
        statistic,
        osl,
        not sample.is_complete,
        exponential,
        _lognormal(sample, fit.life),
        fit.log_likelihood,
    )


def _bootstrap(
    sample: Sample, life: Weibull, random: np.random.Generator, progress: Progress
) -> tuple[float, float]:
    """Davison and Hinkley's conditional bootstrap: new lives under the same pattern of removals."""
    counts = np.round(sample.count).astype(np.int64)
    if counts.sum() > _MOST_LIVES:
        counts = random.multinomial(_MOST_LIVES, sample.count / sample.count.sum())
    each = sample.where(np.repeat(np.arange(len(counts)), counts))
    # A failure between two looks is given an age there, drawn from the fit.
    low, high = life.cumulative_hazard(each.lower), life.cumulative_hazard(each.upper)
    drawn = life.inverse_cumulative_hazard(
        low - np.log1p(random.random(len(low)) * np.expm1(low - high))
    )
    ends = np.where(each.lower < each.upper, np.clip(drawn, each.lower, each.upper), each.upper)
    seen = sample_of(ends, each.failed, truncated_at=each.truncated_at)
    life = fit_weibull(seen).life
    statistic = anderson_darling(seen, life)

    # When a failed part would otherwise have come out is drawn from the removals of older parts.
    stops, stopping = np.unique(ends[~each.failed], return_counts=True)
    risk = np.maximum(at_risk(each.truncated_at, ends, seen.count, stops), stopping)
    stop_hazard = np.cumsum(-safe_log(1 - stopping / risk))
    passed = np.append(0, stop_hazard)[np.searchsorted(stops, ends)]
    entered = life.cumulative_hazard(each.truncated_at)
    worse = tried = 0
    for n in range(_RESAMPLES):
        progress(n / _RESAMPLES, None)
        later = np.append(stops, np.inf)[
            np.searchsorted(stop_hazard, passed + random.exponential(size=len(ends)))
        ]
        limit = np.where(each.failed, later, ends)
        lives = np.maximum(
            life.inverse_cumulative_hazard(entered + random.exponential(size=len(ends))),
            each.truncated_at,
        )
        again = sample_of(np.minimum(lives, limit), lives < limit, truncated_at=each.truncated_at)
        with suppress(NoFit):
            worse += anderson_darling(again, fit_weibull(again).life) >= statistic
            tried += 1
    return statistic, (worse + 1) / (tried + 1)


def _lognormal(sample: Sample, life: Weibull) -> float | None:
    """The highest log-likelihood of a lognormal life, or None if it has no peak."""
    from scipy.optimize import minimize
    from scipy.special import log_ndtr

    between = sample.lower < sample.upper
    exact = sample.count * (sample.failed & ~between)
    end, good, start = (
        safe_log(ages / life.scale) * life.shape
        for ages in (sample.upper, sample.lower, sample.truncated_at)
    )
    late, other = sample.truncated_at > 0, exact == 0

    def cost(guess: Floats) -> float:
        mean, spread = guess[0], math.exp(min(max(guess[1], -20), 20))
        total = exact @ (-(((end - mean) / spread) ** 2) / 2 - math.log(spread))
        total += sample.count[other] @ log_ndtr((mean - good[other]) / spread)
        total -= sample.count[late] @ log_ndtr((mean - start[late]) / spread)
        gap = log_ndtr((mean - end[between]) / spread) - log_ndtr((mean - good[between]) / spread)
        return -float(total + sample.count[between] @ safe_log(-np.expm1(gap)))

    found = minimize(
        cost, [-0.5, 0.2], method="Nelder-Mead", options={"xatol": 1e-5, "fatol": 1e-7}
    )
    constant = exact @ (math.log(life.shape / math.sqrt(2 * math.pi)) - np.log(sample.upper))
    return float(constant - found.fun) if found.success else None


def misses_the_ages(sample: Sample, life: Weibull) -> bool:
    """A quick test: do failures fall in bands of age as the life says? It errs once in 100.

    Each band has the same failures to expect, and the deviance is set against chi-square.
    """
    bands = min(sample.failures // 4, len(_CHI_SQUARE_99) + 2)
    if bands < 3 or (sample.lower < sample.upper)[sample.failed].mean() > 0.5:
        return False
    start, end = (
        life.cumulative_hazard(a) for a in (sample.truncated_at, (sample.lower + sample.upper) / 2)
    )
    marks = np.unique(np.concatenate([start, end]))
    expected = np.cumsum(at_risk(start, end, sample.count, marks[1:]) * np.diff(marks))
    if not len(expected) or expected[-1] <= 0:
        return False
    places = np.interp(end, marks, np.append(0, expected)) / expected[-1]
    observed = np.histogram(places, bands, (0, 1), weights=sample.count * sample.failed)[0]
    deviance = 2 * observed @ safe_log(observed / observed.mean())
    return bool(deviance > _CHI_SQUARE_99[bands - 3])


def odd_ones(observed: Floats, expected: Floats, both_ways: bool) -> list[int]:
    """The groups with more failures than chance explains, or with `both_ways` also fewer.

    Given the total, each group's count is binomial. The 5% risk of a false alarm is shared
    among the groups.
    """
    from scipy.special import bdtr, bdtrc

    total = round(observed.sum())
    if len(observed) < 2 or total == 0 or expected.sum() <= 0:
        return []
    counts, shares = np.round(observed).astype(int), np.clip(expected / expected.sum(), 0, 1)
    chances = bdtrc(counts - 1, total, shares)
    if both_ways:
        chances = 2 * np.minimum(chances, bdtr(counts, total, shares))
    tests = 1 if both_ways and len(observed) == 2 else len(observed)
    return [int(n) for n in np.flatnonzero(chances < 0.05 / tests)]
