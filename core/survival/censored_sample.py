"""Lives as arrays: validated once, into the one type that every fit and test takes."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import ArrayLike, NDArray

from core.ship.records import Life
from core.survival.distributions import Curve, Floats


@dataclass(frozen=True, eq=False)
class Sample:
    """Row i is `count` lives, left-truncated at `truncated_at` and watched until `upper`.

    A failure is interval-censored between `lower` and `upper`, which are equal where its age is
    known. A life that did not fail is right-censored at `upper`.
    """

    upper: Floats
    failed: NDArray[np.bool_]
    count: Floats
    truncated_at: Floats
    lower: Floats

    @property
    def failures(self) -> int:
        return round(self.count[self.failed].sum())

    @property
    def suspensions(self) -> int:
        return round(self.count.sum()) - self.failures

    @property
    def exposure(self) -> float:
        """The running hours watched, in all."""
        return float(self.count @ (self.upper - self.truncated_at))

    @property
    def is_complete(self) -> bool:
        """Every life was watched from new to a failure at a known age."""
        return bool(
            self.failed.all() and not self.truncated_at.any() and (self.lower == self.upper).all()
        )

    def expected_failures(self, curve: Curve) -> Floats:
        """For each row, the failures that its hours would bring on average."""
        return self.count * (
            curve.cumulative_hazard((self.lower + self.upper) / 2)
            - curve.cumulative_hazard(self.truncated_at)
        )

    def where(self, rows: NDArray[np.bool_] | NDArray[np.intp]) -> "Sample":
        return Sample(
            self.upper[rows],
            self.failed[rows],
            self.count[rows],
            self.truncated_at[rows],
            self.lower[rows],
        )

    def usable(self) -> "Sample":
        """Without lives of no length: one fitted today says nothing, and a failure at zero hours
        is a fault of fitting, to which no Weibull life gives a finite likelihood."""
        return self if self.upper.all() else self.where(self.upper > 0)


def joined(one: Sample, other: Sample) -> Sample:
    return Sample(
        *(np.append(getattr(one, f.name), getattr(other, f.name)) for f in fields(Sample))
    )


def sample_of(
    upper: ArrayLike,
    failed: ArrayLike,
    count: ArrayLike | None = None,
    truncated_at: ArrayLike | None = None,
    lower: ArrayLike | None = None,
) -> Sample:
    uppers, flags = np.asarray(upper, dtype=float), np.asarray(failed, dtype=bool)
    counts = np.ones_like(uppers) if count is None else np.asarray(count, dtype=float)
    entered = (
        np.zeros_like(uppers) if truncated_at is None else np.asarray(truncated_at, dtype=float)
    )
    lowers = uppers if lower is None else np.where(flags, np.asarray(lower, dtype=float), uppers)
    if not uppers.shape == flags.shape == counts.shape == entered.shape == (len(uppers),):
        raise ValueError("Each life needs one value in every column.")
    in_order = (
        (entered >= 0) & (entered <= lowers) & (lowers <= uppers) & (uppers < np.inf) & (counts > 0)
    )
    if not in_order.all():
        raise ValueError(
            "Ages must run 0 <= truncated_at <= lower <= upper, and counts be above zero."
        )
    return Sample(uppers, flags, counts, entered, lowers)


def sample_from(lives: Sequence[Life], mode: str | None = None) -> Sample:
    """With `mode`, a failure of any other kind only ends the watching."""
    own = [life.failed and mode in (None, life.mode) for life in lives]
    lower = [life.hours if life.last_good is None else life.last_good for life in lives]
    return sample_of(
        # A part lost to another mode between two looks is known sound only up to the first.
        [
            life.hours if failed else last
            for life, failed, last in zip(lives, own, lower, strict=True)
        ],
        own,
        [life.count for life in lives],
        [life.watched_from for life in lives],
        lower,
    )
