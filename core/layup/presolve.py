"""The lay-up cylinder by cylinder, to shrink the integer programme but keep its optimum.

Only the budget, the labour hours and the ceiling tie cylinders together. Put a price on each, and
every cylinder can be solved alone by trying each set of its jobs (Lagrangian relaxation). That
gives a lower bound on any list, and for each action a regret: the least it adds to that bound.
An action whose regret is more than some list's distance from the bound is in no better list.
"""

from collections.abc import Callable, Sequence

import numpy as np

from core.layup.problem import Actions, Problem
from core.survival.distributions import Floats

MOST_JOBS = 6  # with more kinds of job there are too many sets of them to try


def prices_for(limits: Sequence[float | None], used_at: Callable[[Floats], Floats]) -> Floats:
    """Prices at which the cheapest list about meets each limit. Any give a true bound."""
    prices = np.zeros(3)
    bound = [(n, limit) for n, limit in enumerate(limits) if limit is not None]
    for n, limit in bound * (1 if len(bound) == 1 else 3):
        low, high = -12.0, 24.0  # logarithms
        for _ in range(16):
            prices[n] = np.exp(middle := (low + high) / 2)
            low, high = (middle, high) if used_at(prices)[n] > limit else (low, middle)
    return prices


class Cylinders:
    """`net` is each action's cost against keeping, before openings."""

    def __init__(self, problem: Problem, net: Floats) -> None:
        self.problem = problem
        ship = problem.ship
        jobs = [job for job in ship.jobs if any(job.name in part.needs for part in ship.parts)]
        sets = (np.arange(2 ** len(jobs))[:, None] >> np.arange(len(jobs)) & 1).astype(bool)
        needs = np.array(
            [[job.name in part.needs for job in jobs] for part in ship.parts], dtype=bool
        )
        covered = np.all(needs[problem.kind] <= sets[:, None], axis=2)
        # By set of jobs, position and action.
        open_to = problem.allowed & (covered[..., None] | np.array([True, False, False]))
        self._net = np.where(open_to, net, np.inf)
        self._uses = np.stack([problem.price, problem.labour, problem.failures])
        self._set_uses = sets @ np.array([[job.cost, job.labour_hours, 0] for job in jobs]).reshape(
            -1, 3
        )
        places = problem.engine * 10_000 + np.array([slot.position for slot in problem.slots])
        self._cylinder = np.unique(places, return_inverse=True)[1]

    @staticmethod
    def can_take(problem: Problem) -> bool:
        jobs = {need for part in problem.ship.parts for need in part.needs}
        return len(jobs) <= MOST_JOBS and not problem.ties

    def _priced(self, prices: Floats) -> tuple[Floats, Floats, Floats]:
        """Each action's cost; each position's least; each cylinder's, all by set of jobs."""
        costs = self._net + np.tensordot(prices, self._uses, 1)
        least = np.minimum(np.minimum(costs[..., 0], costs[..., 1]), costs[..., 2])
        totals = np.array([np.bincount(self._cylinder, row) for row in least])
        return costs, least, totals + (self._set_uses @ prices + self._set_uses[:, 0])[:, None]

    def best(self, prices: Floats) -> tuple[Actions, Floats]:
        """The cheapest list at these prices, and what it uses of each limit."""
        costs, _, totals = self._priced(prices)
        chosen, rows = totals.argmin(axis=0), np.arange(len(self._cylinder))
        actions = costs[chosen[self._cylinder], rows].argmin(axis=1)
        return actions, self._uses[:, rows, actions].sum(axis=1) + self._set_uses[chosen].sum(
            axis=0
        )

    def regrets(self, limits: Sequence[float | None]) -> tuple[float, Floats]:
        """(a lower bound on the net cost of any list within the limits, each action's regret)."""
        prices = prices_for(limits, lambda prices: self.best(prices)[1])
        costs, least, totals = self._priced(prices)
        cheapest = totals.min(axis=0)
        # A set that leaves some position with no action is out of the question for all of them.
        others = (totals - cheapest)[:, self._cylinder] - np.where(np.isfinite(least), least, 0)
        bound = cheapest.sum() - sum(
            price * (limit or 0) for price, limit in zip(prices, limits, strict=True)
        )
        return float(bound), (others[..., None] + costs).min(axis=0)
