"""An integer programme of binaries, as it is built up and as HiGHS solves it."""

import importlib
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from core.common.errors import Refusal
from core.common.progress import Progress, patiently
from core.survival.distributions import Floats

Indices = NDArray[np.intp]

CLOSE_ENOUGH = 0.005  # of the cost: a large programme's search ends this near to its bound
_SMALL = 1500  # variables; up to here the best is proved
_CLOSEST = 150  # decisions that the first search of a large programme may change


class Infeasible(Exception):
    pass


class OutOfTime(Refusal):
    """The solver stopped before it had found any list."""


class Found(NamedTuple):
    values: Floats
    gap: float  # the most by which a better answer could exist
    timed_out: bool = False


def load_solver() -> None:
    """scipy.optimize takes half a second to load, so it waits until it is wanted."""
    importlib.import_module("scipy.optimize")


class Programme:
    def __init__(self) -> None:
        self.cost, self._low, self._high = np.zeros((3, 0))
        self._whole = np.zeros(0, dtype=bool)
        self._entries: list[list[Any]] = []
        self.unseen = 0.0  # what a plan really costs, less what this programme counts for it
        self.may_stop_short = False

    def add_variables(self, cost: ArrayLike, whole: bool = True) -> Indices:
        """Each is 0 or 1, or if not `whole` any amount."""
        start, self.cost = len(self.cost), np.append(self.cost, cost)
        self._whole = np.append(self._whole, np.full(len(self.cost) - start, whole))
        return np.arange(start, len(self.cost))

    def add_rows(self, count: int, low: ArrayLike, high: ArrayLike) -> Indices:
        self._low = np.append(self._low, np.broadcast_to(low, count))
        self._high = np.append(self._high, np.broadcast_to(high, count))
        return np.arange(len(self._low) - count, len(self._low))

    def put(self, rows: ArrayLike, columns: ArrayLike, weights: ArrayLike = 1.0) -> None:
        self._entries.append(list(map(np.ravel, np.broadcast_arrays(rows, columns, weights))))

    def constrain(self, columns: Indices, weights: Floats, low: float, high: float) -> None:
        self.put(self.add_rows(1, low, high), columns, weights)

    def solve(self, progress: Progress, seconds: float) -> Found:
        from scipy.sparse import coo_array

        rows, columns, weights = (np.concatenate(each) for each in zip(*self._entries, strict=True))
        shape = len(self._low), len(self.cost)
        matrix = coo_array((weights.astype(float), (rows, columns)), shape=shape).tocsr()
        if self.may_stop_short and len(self.cost) > _SMALL:
            return patiently(lambda: self._from_relaxation(matrix, seconds), progress)
        return patiently(lambda: self._search(matrix, 0, self._most, 0, seconds), progress)

    @property
    def _most(self) -> Floats:
        return np.where(self._whole, 1, np.inf)

    def _search(
        self, matrix: Any, low: ArrayLike, high: Floats, within: float, seconds: float
    ) -> Found:
        from scipy.optimize import Bounds, LinearConstraint, milp

        found = milp(
            self.cost,
            integrality=self._whole,
            bounds=Bounds(low, high),
            constraints=LinearConstraint(matrix, self._low, self._high),
            options={"mip_rel_gap": within, "time_limit": seconds},
        )
        if found.status == 2:
            raise Infeasible
        if found.x is None:
            raise OutOfTime(
                "No list that meets the limits was found in time. Loosen the budget, the labour"
                " hours or the ceiling on failures."
            )
        is_proved = found.status == 0 and not within
        gap = 0 if is_proved else max(float(found.fun - found.mip_dual_bound), 0)
        return Found(np.where(self._whole, np.round(found.x), found.x), gap, found.status != 0)

    def _from_relaxation(self, matrix: Any, seconds: float) -> Found:
        """With fractions allowed, nearly every decision comes out whole. The search then need
        only look at the rest, and at those that cost least to reverse."""
        from scipy.optimize import linprog
        from scipy.sparse import vstack

        equal = self._low == self._high
        above, below = np.isfinite(self._low) & ~equal, np.isfinite(self._high) & ~equal
        relaxed = linprog(
            self.cost,
            A_ub=vstack([matrix[below], -matrix[above]]),
            b_ub=np.append(self._high[below], -self._low[above]),
            A_eq=matrix[equal],
            b_eq=self._low[equal],
            bounds=np.column_stack([0 * self.cost, self._most]),
            method="highs-ds",
            options={"time_limit": seconds},
        )
        if relaxed.status == 2:
            raise Infeasible
        if relaxed.status != 0:
            return self._search(matrix, 0, self._most, CLOSE_ENOUGH, seconds)
        values = np.where(self._whole, np.round(relaxed.x), relaxed.x)
        is_open = (np.abs(values - relaxed.x) > 1e-6) | ~self._whole
        if not (is_open & self._whole).any():
            return Found(values, 0)
        regrets = np.abs(relaxed.lower.marginals + relaxed.upper.marginals)
        ranked = np.append(np.sort(regrets[regrets > 1e-6]), np.inf)
        enough = CLOSE_ENOUGH * max(abs(relaxed.fun + self.unseen), 1e-9)
        best: Found | None = None
        for count in (_CLOSEST, 8 * _CLOSEST, len(ranked)):
            most = ranked[min(count, len(ranked) - 1)]
            free = is_open | (regrets <= most)
            low, high = np.where(free, 0, values), np.where(free, self._most, values)
            within = min(enough / 2 / max(abs(relaxed.fun), 1e-9), CLOSE_ENOUGH)
            try:
                found = self._search(matrix, low, high, within, seconds / 3)
            except (Infeasible, OutOfTime):
                if free.all() and not best:
                    raise
                continue
            if not best or self.cost @ found.values <= self.cost @ best.values:
                distance = max(float(self.cost @ found.values - relaxed.fun), 0)
                # A decision whose regret is above that distance is in no better answer.
                gap = found.gap if distance <= most else distance
                best = Found(found.values, gap, gap > enough)
            if not best.timed_out:
                break
        assert best
        return best
