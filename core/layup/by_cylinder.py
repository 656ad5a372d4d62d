"""The programme when only the next stop's limits tie cylinders together: one list for each.

Put a price on each limit, and every cylinder can choose alone (Lagrangian relaxation). That gives
a lower bound, and for each list a regret. HiGHS then need only search the lists of little regret.
"""

from typing import NamedTuple

import numpy as np

from core.common.progress import Progress
from core.layup.presolve import prices_for
from core.layup.problem import Actions, Flags, Limits, Problem
from core.layup.programme import Found, Infeasible, OutOfTime, Programme
from core.survival.distributions import Floats

_CLOSEST = 40


class _Block(NamedTuple):
    rows: Actions  # by cylinder
    lists: Actions  # the actions of those rows
    costs: Floats  # by cylinder and list
    uses: Floats  # and then money, labour and failures


def can_take(problem: Problem, net: Floats, limits: Limits) -> bool:
    """A position that is not tied must share no opening, or else be sure to be left alone."""
    if not problem.ties or np.isfinite(limits.rooms[1:]).any() or not problem.patterns:
        return False
    is_wanted = problem.is_tied | problem.judged | ~problem.allowed[:, 0] | (net[:, 1] < 0)
    rows, openings = problem.needs[is_wanted[problem.needs[:, 0]]].T
    return not (np.bincount(openings)[openings] > 1)[~problem.is_tied[rows]].any()


def _block(problem: Problem, net: Floats, rows: Actions, lists: Actions, tails: Floats) -> _Block:
    chosen = rows[:, None], lists
    uses = np.stack(
        [v[chosen].sum(axis=2) for v in (problem.price, problem.labour, problem.failures)], axis=2
    )
    ship, jobs = problem.ship, problem.ship.jobs
    needs = np.array([[job.name in part.needs for job in jobs] for part in ship.parts], dtype=float)
    opened = (lists > 0).astype(float) @ needs[problem.kind[rows]] > 0
    opening = opened @ np.array([(job.cost, job.labour_hours, 0) for job in jobs])
    costs = np.where(problem.allowed, net, np.inf)[chosen].sum(axis=2) + opening[..., 0] + tails
    return _Block(rows, lists, costs, uses + opening)


class Lists:
    def __init__(self, problem: Problem, net: Floats) -> None:
        assert problem.ties and problem.patterns
        self.problem, ties, patterns = problem, problem.ties, problem.patterns
        # What is held back stays so, whatever its future would gain.
        offered = problem.allowed & ~(
            (problem.held & problem.allowed[:, 0])[:, None] & [False, True, True]
        )
        net = np.where(offered | ~problem.is_tied[:, None], net, np.inf)
        alone = np.flatnonzero(~problem.is_tied)[:, None]
        self.blocks = [_block(problem, net, alone, np.arange(3)[:, None], np.zeros(1))]
        for chains, lists, tails in patterns.lists(offered[ties.rows]):
            self.blocks.append(_block(problem, net, ties.rows[chains], lists, tails))
        # All lists in one row, cylinder after cylinder.
        self.costs = np.concatenate([block.costs.ravel() for block in self.blocks])
        self.uses = np.concatenate([block.uses.reshape(-1, 3) for block in self.blocks])
        sizes = np.concatenate([[len(b.lists)] * len(b.rows) for b in self.blocks]).astype(np.intp)
        self.owner, self.starts = np.repeat(np.arange(len(sizes)), sizes), np.cumsum(sizes) - sizes

    def _cheapest(self, prices: Floats) -> Actions:
        best = [(b.costs + b.uses @ prices).argmin(axis=1) for b in self.blocks]
        return self.starts + np.concatenate(best)

    def actions(self, taken: Actions) -> Actions:
        actions, numbers = np.zeros(len(self.problem.slots), np.intp), taken - self.starts
        for block in self.blocks:
            its, numbers = np.split(numbers, [len(block.rows)])
            actions[block.rows] = block.lists[its]
        return actions

    def best(self, limits: Limits, progress: Progress, seconds: float) -> tuple[Actions, float]:
        """The list, and how much a better could save if time ran out."""
        most = np.array([*limits.rooms[0], limits.failures])
        free = self._cheapest(np.zeros(3))
        if (self.uses[free].sum(axis=0) <= most + 1e-6).all():
            return self.actions(free), 0
        prices = prices_for(limits.of_next_stop, lambda p: self.uses[self._cheapest(p)].sum(axis=0))
        priced, cheapest = self.costs + self.uses @ prices, self._cheapest(prices)
        bound = priced[cheapest].sum() - prices @ np.where(prices > 0, most, 0)
        regrets = priced - priced[cheapest][self.owner]
        ranked = np.sort(regrets[np.isfinite(regrets)])
        tried = ranked[min(len(cheapest) + _CLOSEST, len(ranked) - 1)]
        try:
            first = self._among(regrets <= tried, most, progress, seconds / 2)
        except Infeasible:
            first, tried = self._among(np.isfinite(regrets), most, progress, seconds), np.inf
        distance = self.costs[first.values > 0].sum() - bound
        if distance > tried:
            try:
                second = self._among(regrets <= distance + 0.01, most, progress, seconds / 2)
            except OutOfTime:
                second = Found(first.values, distance)
            is_better = self.costs[second.values > 0].sum() - bound <= distance
            first = second if is_better else Found(first.values, second.gap)
        return self.actions(np.flatnonzero(first.values)), first.gap

    def _among(self, is_open: Flags, most: Floats, progress: Progress, seconds: float) -> Found:
        # Each cylinder's first open list is taken for granted, and the others are changes to it.
        programme, lists = Programme(), np.flatnonzero(is_open)
        granted = lists[np.unique(self.owner[lists], return_index=True)[1]]
        others = np.setdiff1d(lists, granted)
        instead = granted[self.owner[others]]
        columns = programme.add_variables(np.append(self.costs[others] - self.costs[instead], 0))[
            :-1
        ]
        programme.put(programme.add_rows(len(granted), -np.inf, 1)[self.owner[others]], columns)
        scale = np.array([1, 1, 1000])  # so that the solver's tolerance is no share of a failure
        rows = programme.add_rows(3, -np.inf, (most - self.uses[granted].sum(axis=0)) * scale)
        programme.put(rows, columns[:, None], (self.uses[others] - self.uses[instead]) * scale)
        found, values = programme.solve(progress, seconds), np.zeros(len(is_open))
        taken = found.values[columns] > 0.5
        values[granted], values[instead[taken]], values[others[taken]] = 1, 0, 1
        return found._replace(values=values)
