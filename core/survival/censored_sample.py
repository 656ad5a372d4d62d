"""Lives as arrays: validated once, into the one type that every fit and test takes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from core.ship.records import Life
from core.survival.distributions import Curve, Floats


@dataclass(frozen=True, eq=False)
class Sample:
    """Row i is `count` lives watched from age `start` to `end`.

    A failure lies between `good` and `end`, which are equal where its age is known.
    """

    end: Floats
    failed: NDArray[np.bool_]
    count: Floats
    start: Floats
    good: Floats

    @property
    def failures(self) -> int:
        return round(self.count[self.failed].sum())

    @property
    def suspensions(self) -> int:
        return round(self.count.sum()) - self.failures

    @property
    def exposure(self) -> float:
        """The running hours watched, in all."""
        return float(self.count @ (self.end - self.start))

    @property
    def is_complete(self) -> bool:
        """Every life was watched from new to a failure at a known age."""
        return bool(self.failed.all() and not self.start.any() and (self.good == self.end).all())

    def expected_failures(self, curve: Curve) -> Floats:
        """For each row, the failures that its hours would bring on average."""
        return self.count * (curve.hazard((self.good + self.end) / 2) - curve.hazard(self.start))

    def where(self, rows: NDArray[np.bool_] | NDArray[np.intp]) -> "Sample":
        return Sample(
            self.end[rows], self.failed[rows], self.count[rows], self.start[rows], self.good[rows]
        )

    def usable(self) -> "Sample":
        """Without lives of no length: one fitted today says nothing, and a failure at zero hours
        is a fault of fitting, to which no Weibull life gives a finite likelihood."""
        return self if self.end.all() else self.where(self.end > 0)


def sample_of(
    end: ArrayLike,
    failed: ArrayLike,
    count: ArrayLike | None = None,
    start: ArrayLike | None = None,
    good: ArrayLike | None = None,
) -> Sample:
    ends, flags = np.asarray(end, dtype=float), np.asarray(failed, dtype=bool)
    counts = np.ones_like(ends) if count is None else np.asarray(count, dtype=float)
    starts = np.zeros_like(ends) if start is None else np.asarray(start, dtype=float)
    goods = ends if good is None else np.where(flags, np.asarray(good, dtype=float), ends)
    if not ends.shape == flags.shape == counts.shape == starts.shape == (len(ends),):
        raise ValueError("Each life needs one value in every column.")
    in_order = (starts >= 0) & (starts <= goods) & (goods <= ends) & (ends < np.inf) & (counts > 0)
    if not in_order.all():
        raise ValueError("Ages must run 0 <= start <= good <= end, and counts be above zero.")
    return Sample(ends, flags, counts, starts, goods)


def sample_from(lives: Sequence[Life], mode: str | None = None) -> Sample:
    """With `mode`, a failure of any other kind only ends the watching."""
    own = [life.failed and mode in (None, life.mode) for life in lives]
    good = [life.hours if life.last_good is None else life.last_good for life in lives]
    return sample_of(
        # A part lost to another mode between two looks is known sound only up to the first.
        [
            life.hours if failed else last
            for life, failed, last in zip(lives, own, good, strict=True)
        ],
        own,
        [life.count for life in lives],
        [life.watched_from for life in lives],
        good,
    )
