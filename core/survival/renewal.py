"""One season of a part: how often it fails, and how old it is at the next lay-up."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from core.survival.distributions import Floats, safe_log
from core.survival.mixture import Mixture
from core.survival.risk import Risk

MOST_FAILURES = 150  # a season, for one position; past this the grid below is too coarse


class SeasonTransition(NamedTuple):
    """For each age at the start of the season."""

    failures: Floats  # breakdowns
    worn: Floats  # renewals of parts that an inspection finds worn
    hazard: Floats  # the chance of no failure is exp(-hazard)
    older: Floats  # the chance of ending the season one season older
    landing: Floats  # otherwise, the chance of ending it at each age of the season's grid


class Season:
    """A part that is repaired keeps its age. One that is renewed follows the renewal equation,
    solved on a grid by Xie's Riemann-Stieltjes rule (1989), which copes with shapes below 1.

    The first failure has the posterior's own chance. Parts fitted after it have its predictive
    life. A bad fitting shows so soon that it adds a failure but leaves the age as it was.
    """

    def __init__(self, risk: Risk, hours: float, renewed: bool) -> None:
        self.risk, self.curve, self.hours, self.renewed = risk, risk.life, hours, renewed
        self.grid = np.zeros(1)
        if renewed:
            quartiles = self.curve.inverse_cumulative_hazard([0.29, 0.69, 1.39])
            fineness = 30 * hours / min(quartiles[1], 2 * (quartiles[2] - quartiles[0]))
            self.grid = np.linspace(0, hours, math.ceil(min(max(fineness, 48), 600)) + 1)
            self._solve()

    def _solve(self) -> None:
        survival = np.exp(-self.curve.cumulative_hazard(self.grid))
        size = len(self.grid)
        # Row i, column j: the weight of "j steps to go" after the first failure, with i to go.
        # A failure within a step is shared between the step's two ends.
        steps = np.concatenate([[0], -np.diff(survival), [0]])
        lag = np.subtract.outer(np.arange(size), np.arange(size))
        self._kernel = np.where(lag >= 0, (steps[np.abs(lag)] + steps[np.abs(lag) + 1]) / 2, 0)
        self._kernel[:, 0] = steps[:size] / 2
        solved = np.linalg.solve(
            np.eye(size) - self._kernel, np.column_stack([1 - survival, np.diag(survival)])
        )
        after = self._by_step(solved)
        self._more_failures, self._landing = after[:, 0], after[:, 1:]

    @staticmethod
    def _by_step(by_time_to_go: Floats) -> Floats:
        """From values by time to go, the value after a failure in each step of the season."""
        return ((by_time_to_go[1:] + by_time_to_go[:-1]) / 2)[::-1]

    @cached_property
    def _by_age(self) -> tuple[Floats, Floats, Floats]:
        """Against the age in mid-season, all in logarithms: the pooled and the mean hazard."""
        ages = self.hours * np.r_[0, np.geomspace(0.01, 0.5, 8), np.geomspace(0.6, 40, 44)]
        ages = np.r_[ages, ages[-1] * np.geomspace(1.3, 1e4, 24)]
        each = self.curve.hazards(ages, ages + self.hours)
        values = (
            ages + self.hours / 2,
            self.curve.first_failure(ages, ages + self.hours),
            each @ self.curve.weights,
        )
        return safe_log(values[0]), safe_log(values[1]), safe_log(values[2])

    def _wear(self, ages: Floats) -> tuple[Floats, Floats]:
        """Over the season: (the hazard of a first wear-out, their number if each were repaired)."""
        if self.curve.is_certain or not self.hours:
            hazard = self.curve.hazards(ages, ages + self.hours) @ self.curve.weights
            return hazard, hazard
        x, pooled, mean = self._by_age
        at = np.log(ages + self.hours / 2)
        hazard, ends = np.exp(np.interp(at, x, pooled)), np.exp(np.interp(at, x, mean))
        if ceiling := self.curve.ceiling:  # the table's small errors must not pass it either
            most = Mixture.of(ceiling).first_failure(ages, ages + self.hours)
            return np.minimum(hazard, most), np.minimum(ends, most)
        return hazard, ends

    def _spread(self, ages: Floats, marks: Floats, total: Floats) -> Floats:
        """How `total` builds up to each mark of the season, along a new last axis."""
        built = self.curve.cumulative_hazard(ages[..., None] + marks)
        is_hopeless = built[..., 0] > 1e12  # H has hit its ceiling: such a part fails at once
        built -= built[..., :1].copy()
        built[is_hopeless] = marks > 0
        return built * (total / np.maximum(built[..., -1], 1e-250))[..., None]

    def _first_failure(self, ages: Floats) -> tuple[Floats, Floats]:
        hazard = self._wear(ages)[0]
        return -np.diff(np.exp(-self._spread(ages, self.grid, hazard))), hazard

    def _outcomes(
        self, ages: Floats | float, hours: Floats | float, first: Floats, ends: Floats
    ) -> tuple[Floats, Floats]:
        """(breakdowns, parts found worn) in `hours`, from the wear-outs to expect in them.

        `first` of those `ends` are of the part that began at each age; the rest are of new ones.
        """
        fitting, early = self.risk.fitting, self.risk.fitting.between(ages, ages + hours)
        caught = self.risk.caught(ages, hours) * first + self.risk.caught(0, hours) * (ends - first)
        if self.renewed:  # every one of them brings another fitting
            return (ends + early) / (1 - fitting.rate) - caught, caught
        worn = -np.expm1(-caught)
        return ends - caught + early + fitting.rate * worn, worn

    def at_layup(self, ages: Floats) -> Floats:
        """The share of this season's first wear-outs that is caught before it begins."""
        return self.risk.caught(ages, self.hours) - self.risk.caught(0, self.hours)

    def transition(self, ages: Floats) -> SeasonTransition:
        if self.renewed:
            first, hazard = self._first_failure(ages)
            ends = first @ (1 + self._more_failures)
            chance = -np.expm1(-hazard)
            if self.risk.inspections.caught:
                # A part caught at the lay-up is renewed there, and the new one has a whole season.
                anew = self._first_failure(np.zeros(1))[0][0] @ (1 + self._more_failures)
                ends = ends + self.at_layup(ages) * (chance * (1 + anew) - ends)
            failures, worn = self._outcomes(ages, self.hours, chance, ends)
            older, landing = np.exp(-hazard), first @ self._landing
        else:
            hazard, ends = self._wear(ages)
            failures, worn = self._outcomes(ages, self.hours, ends, ends)
            older, landing = 1 - worn, worn[..., None]
        early = self.risk.fitting.between(ages, ages + self.hours)
        if self.risk.inspections.caught:
            hazard = np.minimum((1 - self.risk.caught(ages, self.hours)) * hazard, failures - early)
        return SeasonTransition(failures, worn, hazard + early, older, landing)

    def joint_hazard(self, ages: Floats, hazards: Floats) -> float:
        """Of any failure among parts with these ages and `hazards`.

        It is less than their sum, since they share a life: if it is long, it is long for all.
        """
        if self.curve.is_certain:
            return float(hazards.sum())
        early = self.risk.fitting.between(ages, ages + self.hours)
        each = self.curve.hazards(ages, ages + self.hours)
        shares = (hazards - early) / np.maximum(self.curve.pooled(each), 1e-250)
        return float(self.curve.pooled(shares @ each) + early.sum())

    def _renewals(self, first: Floats, marks: Floats) -> Floats:
        """The wear-outs by each mark, from the chance of the first in each step of the grid."""
        so_far = np.convolve(first, 1 + self._more_failures[::-1])[: len(first)]
        return np.interp(marks, self.grid, np.append(0, so_far))

    def so_far(self, age: Floats | float, marks: Floats) -> tuple[Floats, Floats]:
        """For one part, or a column of them: (breakdowns, parts found worn) by each mark."""
        if not self.renewed:
            ends = self.curve.hazards(age, age + marks) @ self.curve.weights
            return self._outcomes(age, marks, ends, ends)
        failed = -np.expm1(-self.curve.first_failure(age, age + self.grid))
        first = -np.expm1(-self.curve.first_failure(age, age + marks))
        # The first failure is taken at the mark itself, since the grid may be coarse beside it.
        later = [
            self._renewals(np.diff(each), marks) - np.interp(marks, self.grid, each)
            for each in np.atleast_2d(failed)
        ]
        return self._outcomes(age, marks, first, first + np.reshape(later, first.shape))

    def failures_by_stretch(self, ages: Floats, stretches: int) -> Floats:
        """The failures to expect among all these parts, in each equal stretch of the season."""
        marks = np.linspace(0, self.hours, stretches + 1)
        if self.renewed:
            ends = self._renewals(self._first_failure(ages)[0].sum(axis=0), marks)
        else:
            ends = np.minimum(self._spread(ages, marks, self._wear(ages)[1]), 1e12).sum(axis=0)
        early = self.risk.fitting.between(ages[:, None], ages[:, None] + marks).sum(axis=0)
        # All but the first bad fittings follow the wear-outs through the season.
        rest = max(float(self.transition(ages).failures.sum() - early[-1]), 0)
        return np.diff(early + ends * (rest / max(ends[-1], 1e-250)))

    def failure_counts(self, ages: Floats) -> Floats:
        """The chances of 0, 1, 2 ... failures in the season among all the parts of these ages."""
        if not self.renewed or self.risk.inspections.caught:
            return _poisson(float(self.transition(ages).failures.sum()))
        first, _ = self._first_failure(ages)
        bad_fittings = self.transition(ages).failures - first @ (1 + self._more_failures)
        at_least = [np.ones(len(ages)), first.sum(axis=1)]
        by_time_to_go = -np.expm1(-self.curve.cumulative_hazard(self.grid))
        while at_least[-1].max() > 1e-9 and len(at_least) < 10 * MOST_FAILURES:
            at_least.append(first @ self._by_step(by_time_to_go))
            by_time_to_go = self._kernel @ by_time_to_go
        total = _poisson(float(bad_fittings.sum()))
        for chances in -np.diff(np.column_stack([*at_least, np.zeros(len(ages))])):
            total = np.convolve(total, chances)
            total = total[: np.flatnonzero(total > 1e-15)[-1] + 1]
        return total


def _poisson(mean: float) -> Floats:
    mean = min(max(mean, 1e-300), 1e6)
    counts = np.arange(1, math.ceil(mean + 8 * math.sqrt(mean) + 12))
    return np.exp(np.append(0, np.cumsum(np.log(mean / counts))) - mean)
