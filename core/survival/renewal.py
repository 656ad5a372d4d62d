"""One season of a part: how often it fails, and how old it is at the next lay-up."""

import math
from typing import NamedTuple

import numpy as np

from core.survival.distributions import Curve, Floats

MOST_FAILURES = 150  # a season, for one position; past this the grid below is too coarse


class SeasonTransition(NamedTuple):
    """For each age at the start of the season."""

    failures: Floats
    hazard: Floats  # the chance of no failure is exp(-hazard)
    older: Floats  # the chance of ending the season one season older
    landing: Floats  # otherwise, the chance of ending it at each age of the season's grid


class Season:
    """A part that is repaired keeps its age. One that is renewed follows the renewal equation,
    solved on a grid by Xie's Riemann-Stieltjes rule (1989), which copes with shapes below 1."""

    def __init__(self, curve: Curve, hours: float, renewed: bool) -> None:
        self.curve, self.hours, self.renewed = curve, hours, renewed
        self.grid = np.zeros(1)
        if renewed:
            quartiles = curve.inverse_cumulative_hazard([0.29, 0.69, 1.39])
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

    def _first_failure(self, ages: Floats) -> tuple[Floats, Floats]:
        hazards = self.curve.cumulative_hazard(ages[..., None] + self.grid)
        hazards -= hazards[..., :1].copy()
        # So old that H has hit its ceiling: such a part fails at once.
        hazards[self.curve.cumulative_hazard(ages) > 1e12, 1:] = 700
        return -np.diff(np.exp(-hazards)), hazards[..., -1]

    def transition(self, ages: Floats) -> SeasonTransition:
        if not self.renewed:
            start = self.curve.cumulative_hazard(ages)
            hazard = np.where(
                start > 1e12, 1e12, self.curve.cumulative_hazard(ages + self.hours) - start
            )
            return SeasonTransition(
                hazard, hazard, np.ones_like(hazard), np.zeros((*ages.shape, 1))
            )
        first, hazard = self._first_failure(ages)
        return SeasonTransition(
            first @ (1 + self._more_failures), hazard, np.exp(-hazard), first @ self._landing
        )

    def failures_by_stretch(self, ages: Floats, stretches: int) -> Floats:
        """The failures to expect among all these parts, in each equal stretch of the season."""
        marks = np.linspace(0, self.hours, stretches + 1)
        if not self.renewed:
            return np.clip(
                np.diff(self.curve.cumulative_hazard(ages[:, None] + marks)), 0, 1e12
            ).sum(axis=0)
        first = self._first_failure(ages)[0].sum(axis=0)
        so_far = np.convolve(first, 1 + self._more_failures[::-1])[: len(first)]
        return np.diff(np.interp(marks, self.grid, np.append(0, so_far)))

    def failure_counts(self, ages: Floats) -> Floats:
        """The chances of 0, 1, 2 ... failures in the season among all the parts of these ages."""
        if not self.renewed:
            mean = min(max(float(self.transition(ages).failures.sum()), 1e-300), 1e6)
            counts = np.arange(1, math.ceil(mean + 8 * math.sqrt(mean) + 12))
            return np.exp(np.append(0, np.cumsum(np.log(mean / counts))) - mean)
        first, _ = self._first_failure(ages)
        at_least = [np.ones(len(ages)), first.sum(axis=1)]
        by_time_to_go = -np.expm1(-self.curve.cumulative_hazard(self.grid))
        while at_least[-1].max() > 1e-9 and len(at_least) < 10 * MOST_FAILURES:
            at_least.append(first @ self._by_step(by_time_to_go))
            by_time_to_go = self._kernel @ by_time_to_go
        total = np.ones(1)
        for chances in -np.diff(np.column_stack([*at_least, np.zeros(len(ages))])):
            total = np.convolve(total, chances)
            total = total[: np.flatnonzero(total > 1e-15)[-1] + 1]
        return total
