"""Parts that were in place, at an age nobody knows, when the record began.

Each one's likelihood is averaged over the ages that it may have had, so its failures count.
"""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from core.survival.censored_sample import Sample, sample_of
from core.survival.distributions import Floats, safe_exp, safe_log
from core.survival.mixture import Mixture

_AS_A_SET = 0.8  # our assumption, since planned work renews a kind on all cylinders at once
_EDGES = np.linspace(0, 1, 13) ** 2  # finer among the young, where short-lived parts must be


class Watched(NamedTuple):
    """One such part. Hours are counted from when watching began."""

    oldest: float  # the most that its age can then have been
    run: float
    failures: tuple[float, ...] = ()
    pace: float = 1  # it ages this many times as fast as its sisters


def possible_ages(oldest: float, interval: float | None) -> tuple[Floats, Floats]:
    """(rising ages, weights) before any evidence. These shares are our assumption.

    It is the original part, likeliest where its interval has not yet come round; or is somewhere
    within that interval, likeliest where it has; or was renewed at any time.
    """
    edges = oldest * _EDGES
    original, within = (
        (0.5, 0.0) if not interval else (0.75, 0.0) if interval >= oldest else (0.15, 0.7)
    )
    weights = (1 - original - within) * np.diff(_EDGES)
    weights += within * np.diff(np.minimum(edges / (interval or 1), 1))
    return np.append((edges[1:] + edges[:-1]) / 2, oldest), np.append(weights, original)


class UnknownAges:
    """The parts went in as a set and share one age, or else each has its own.

    With `renewed`, a failure would have removed such a lone part, so it has survived to its age.
    """

    def __init__(self, parts: Sequence[Watched], interval: float | None, renewed: bool) -> None:
        alike = Counter(parts)
        self.parts, self.renewed = list(alike), renewed
        self.count = np.array(list(alike.values()), dtype=float)
        priors = [possible_ages(part.oldest, interval) for part in self.parts]
        paces = np.array([part.pace for part in self.parts])[:, None]
        self.start = paces * np.array([ages for ages, _ in priors])
        self.end = self.start + paces * np.array([part.run for part in self.parts])[:, None]
        self._log_prior = np.log([weights for _, weights in priors])
        self._failures = np.array([len(part.failures) for part in self.parts])
        self._log_ages = np.array(
            [
                safe_log(start[:, None] + part.pace * np.array(part.failures)).sum(axis=1)
                for start, part in zip(self.start, self.parts, strict=True)
            ]
        )

    @property
    def failures(self) -> float:
        return float(self.count @ self._failures)

    def _both_ways(self, shapes: Floats, levels: Floats, pivot: float) -> tuple[Floats, Floats]:
        """log p(age, what was seen | life): by part and age if lone, and by age if a set."""
        k, level = shapes[..., None, None], levels[..., None, None]
        size, failures = safe_exp(level), self._failures[:, None]
        before, after = (safe_exp(k * safe_log(ages / pivot)) for ages in (self.start, self.end))
        prior = self._log_prior
        if self.renewed:
            prior = prior - size * before
            prior = prior - _log_sum(prior)[..., None]
        shape_terms = failures * (np.log(k) - k * np.log(pivot)) + (k - 1) * self._log_ages
        seen = shape_terms + failures * level - size * (after - before)
        return prior + seen, self._log_prior.mean(axis=0) + self.count @ seen

    def _evidence(self, lone: Floats, as_a_set: Floats) -> tuple[Floats, Floats]:
        # Only failures that come together can show a set, which may have outlasted its life.
        chance = _AS_A_SET if self.failures > 1 else 1e-300
        return np.log1p(-chance) + _log_sum(lone) @ self.count, np.log(chance) + _log_sum(as_a_set)

    def log_likelihood(self, shapes: Floats, levels: Floats, pivot: float) -> Floats:
        """For H(t) = exp(level) (t / pivot) ** shape."""
        return np.logaddexp(*self._evidence(*self._both_ways(shapes, levels, pivot)))

    def age_weights(self, life: Mixture) -> Floats:
        """By plausible life and each of `parts`: the chance of each starting age."""
        pivot = life.typical.scale
        ways = self._both_ways(life.shapes, life.shapes * (np.log(pivot) - life.log_scales), pivot)
        evidence = self._evidence(*ways)
        is_lone = np.exp(evidence[0] - np.logaddexp(*evidence))[:, None, None]
        lone, as_a_set = (np.exp(logs - _log_sum(logs)[..., None]) for logs in ways)
        return is_lone * lone + (1 - is_lone) * as_a_set[:, None]

    def spread_out(self) -> Sample:
        """Each part as fractions of a part of each age: rough, but enough to aim a search."""
        shares = self.count[:, None] * np.exp(self._log_prior)
        rows = [(self.end, False, shares, self.start)]
        for n, part in enumerate(self.parts):
            for hours in part.failures:
                age = self.start[n] + part.pace * hours
                rows.append((age, True, shares[n], age))
        upper, failed, count, start = (
            np.concatenate([np.broadcast_to(row[n], row[0].shape).ravel() for row in rows])
            for n in range(4)
        )
        return sample_of(upper, failed, count, start)


def _log_sum(logs: Floats) -> Floats:
    top = logs.max(axis=-1)
    return top + np.log(np.exp(np.maximum(logs - top[..., None], -60)).sum(axis=-1))
