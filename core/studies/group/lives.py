"""A unit's life, from a maker's table or a fit: the share failed by each age, and its inverse."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import ArrayLike

from core.common import formatting
from core.common.errors import Refusal
from core.survival.distributions import Curve, Floats, Weibull

_LEAST_REACH = 0.1  # a table that stops short of this share leaves too much to guess


class Point(NamedTuple):
    """A row of a maker's table: the share that has failed by this age."""

    age: float | None = None
    share: float | None = None


class UnitLife(Protocol):
    def share_failed(self, age: ArrayLike) -> Floats: ...

    def age_by(self, share: ArrayLike) -> Floats:
        """The age by which this share has failed."""


@dataclass(frozen=True)
class Fitted:
    curve: Curve

    def share_failed(self, age: ArrayLike) -> Floats:
        return -np.expm1(-self.curve.cumulative_hazard(age))

    def age_by(self, share: ArrayLike) -> Floats:
        return self.curve.inverse_cumulative_hazard(-np.log1p(-np.asarray(share, dtype=float)))


@dataclass(frozen=True)
class Straight:
    """Straight lines between the rows of a table."""

    ages: tuple[float, ...]
    shares: tuple[float, ...]

    def share_failed(self, age: ArrayLike) -> Floats:
        return np.interp(np.asarray(age, dtype=float), self.ages, self.shares)

    def age_by(self, share: ArrayLike) -> Floats:
        return np.interp(np.asarray(share, dtype=float), self.shares, self.ages)


@dataclass(frozen=True)
class Smoothed:
    """The paper's F(x) = A ((1 + 1/A) ** (x / end) - 1), with `bend` = ln(1 + 1/A).

    It is scaled to rise to `reach`, the last share in the table.
    """

    bend: float
    end: float
    reach: float = 1

    def share_failed(self, age: ArrayLike) -> Floats:
        along = np.minimum(np.asarray(age, dtype=float) / self.end, 1)
        return self.reach * np.expm1(self.bend * along) / np.expm1(self.bend)

    def age_by(self, share: ArrayLike) -> Floats:
        rise = np.asarray(share, dtype=float) * (math.expm1(self.bend) / self.reach)
        return np.log1p(rise) * (self.end / self.bend)


@dataclass(frozen=True)
class Continued:
    """A table that stops at the age `end` with some still running, and the life that follows."""

    table: UnitLife
    end: float
    reach: float
    tail: UnitLife

    def share_failed(self, age: ArrayLike) -> Floats:
        inside = np.asarray(age) <= self.end
        return np.where(inside, self.table.share_failed(age), self.tail.share_failed(age))

    def age_by(self, share: ArrayLike) -> Floats:
        early = self.table.age_by(np.minimum(share, self.reach))
        return np.where(np.asarray(share) <= self.reach, early, self.tail.age_by(share))


def age_grid(life: UnitLife, points: int) -> Floats:
    """Ages to integrate over: close wherever failures are, and far out into both tails."""
    shares = 1 / (1 + np.exp(-np.linspace(-14, 24, points)))
    return np.union1d(life.age_by(shares), np.linspace(0, float(life.age_by(0.999)), points))


def mean_life(life: UnitLife) -> float:
    ages = age_grid(life, 8000)
    return float(np.trapezoid(1 - life.share_failed(ages), ages))


def wears(life: UnitLife) -> bool:
    """Whether there is an age at which a unit fails more readily than at some earlier one."""
    hazards = np.linspace(0, 6, 601)
    spans = np.diff(life.age_by(-np.expm1(-hazards)))
    return bool((spans < 0.999 * np.maximum.accumulate(spans)).any())


def _percent(share: float) -> str:
    return f"{formatting.figure(100 * share, 6)}%"


def checked(points: Sequence[Point]) -> Straight:
    """The table in order of age, from nought to the first age by which all have failed."""
    rows = set()
    for age, share in points:
        if age is not None and share is not None:
            rows.add((age, share))
        elif age is not None or share is not None:
            raise Refusal("A row of the life table lacks its age or its share failed. Fill it in.")
    for age, share in rows:
        if age < 0 or not 0 <= share <= 1 or (age == 0 and share > 0):
            raise Refusal(
                f"The life table has {_percent(share)} failed at the age {formatting.exact(age)}."
                " Shares run from 0% at the age 0 up to 100%: correct that row."
            )
    ordered = sorted({(0.0, 0.0), *rows})
    for (age, share), (later, then) in pairwise(ordered):
        if later == age:
            raise Refusal(
                f"The life table gives the age {formatting.exact(age)} twice. Remove one row."
            )
        if then < share:
            raise Refusal(
                f"The life table falls: {_percent(share)} have failed by the age"
                f" {formatting.exact(age)}, but only {_percent(then)} by {formatting.exact(later)}."
                " Give the share of all units that has failed by each age, which can only rise."
            )
    ages, shares = zip(*ordered, strict=True)
    if len(rows) < 2 or (shares[-1] < 1 and len(set(shares)) < 3):
        raise Refusal(
            "The life table has a single point at most, which cannot show how the units wear. Give"
            " the share failed at two or more ages."
        )
    if shares[-1] < _LEAST_REACH:
        raise Refusal(
            f"The life table stops at {_percent(shares[-1])} failed, which leaves too much to"
            f" guess. Carry it on to {_percent(_LEAST_REACH)} at least."
        )
    last = shares.index(1) + 1 if shares[-1] == 1 else len(shares)
    return Straight(ages[:last], shares[:last])


def smoothed(table: Straight) -> Smoothed:
    """By least squares at 51 even ages, as in the paper."""
    end, reach = table.ages[-1], table.shares[-1]
    ages = np.linspace(0, end, 51)
    bends = np.linspace(-30, 60, 18_000)[:, None]  # an even number, so that none is zero
    curves = reach * np.expm1(bends * ages / end) / np.expm1(bends)
    misfit = ((curves - table.share_failed(ages)) ** 2).sum(axis=1)
    return Smoothed(float(bends[misfit.argmin(), 0]), end, reach)


def from_table(table: Straight, smooth: bool) -> UnitLife:
    life: UnitLife = smoothed(table) if smooth else table
    end, reach = table.ages[-1], table.shares[-1]
    if reach == 1:
        return life
    # A Weibull life through the last row and the last below it, though never one that improves.
    age, share = max(row for row in zip(table.ages, table.shares, strict=True) if row[1] < reach)
    shape = max(math.log(math.log1p(-reach) / math.log1p(-share)) / math.log(end / age), 1)
    tail = Weibull(shape, end / (-math.log1p(-reach)) ** (1 / shape))
    return Continued(life, end, reach, Fitted(tail))
