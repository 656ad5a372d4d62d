"""The record without any model: Kaplan-Meier survival, and median ranks for probability paper.

A failure between two looks is placed midway between them.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.survival.censored_sample import Sample
from core.survival.distributions import Floats


class Ranks(NamedTuple):
    """One value for each failed row, in order of age."""

    rows: NDArray[np.intp]
    ages: Floats
    median_rank: Floats  # the share failed, for plotting
    survival: Floats  # Kaplan-Meier, just after the failure


def at_risk(starts: Floats, ends: Floats, counts: Floats, ages: Floats) -> Floats:
    """How many lives are being watched just before each age."""

    def from_on(values: Floats) -> Floats:
        order = np.argsort(values)
        tails = np.append(np.cumsum(counts[order][::-1])[::-1], 0)
        return tails[np.searchsorted(values[order], ages)]

    return from_on(ends) - from_on(starts)


def rank_failures(sample: Sample) -> Ranks:
    """Johnson's adjusted ranks with Benard's formula, (rank - 0.3) / (n + 0.4)."""
    ends = (sample.lower + sample.upper) / 2
    rows = np.flatnonzero(sample.failed & (ends > 0))
    rows = rows[np.argsort(ends[rows], kind="stable")]
    ages, failing = ends[rows], sample.count[rows]
    before = np.cumsum(failing) - failing
    tied_before = before - before[np.searchsorted(ages, ages)]
    risk = np.maximum(at_risk(sample.truncated_at, ends, sample.count, ages) - tied_before, failing)
    # A life that goes on after a repair is the same life, so n is the most ever watched at once.
    watched = sample.count[(sample.truncated_at == 0) & (ends > 0)].sum()
    n = max(watched, risk.max(initial=0))
    rank = np.minimum((n + 1) * (1 - np.cumprod((risk - failing + 1) / (risk + 1))), n)
    return Ranks(rows, ages, (rank - 0.3) / (n + 0.4), np.cumprod(1 - failing / risk, dtype=float))
