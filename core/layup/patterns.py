"""The later stops of cylinders that share no limit there, solved exactly without a search.

A pattern is the set of later stops at which a job is done. Where a cylinder's jobs nest, as drawing
a piston means lifting its head, every pattern can be tried from the innermost job outwards. That
prices each list for the cylinder at the next stop with the best of all its futures.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from core.layup.network import Flags, Indices, Network
from core.survival.distributions import Floats

_MOST_CELLS = 30_000_000  # patterns times lists, over the whole ship


class Level(NamedTuple):
    """In each of some alike cylinders: the chains that need the same jobs."""

    chains: Indices  # by cylinder
    job_cost: float  # of the jobs that the next level outwards does not need


class Priced(NamedTuple):
    chains: Indices  # by cylinder
    lists: Indices  # the actions of those chains
    tails: Floats  # all that follows, by cylinder and list


def _least_of_subsets(costs: Floats) -> Floats:
    """For each pattern along the last axis but one, the least over those that it contains."""
    patterns, cylinders = costs.shape[-2:]
    for bit in range(patterns.bit_length() - 1):
        halves = costs.reshape(-1, 2, (1 << bit) * cylinders)
        np.minimum(halves[:, 1], halves[:, 0], out=halves[:, 1])
    return costs


@dataclass(frozen=True, eq=False)
class Patterns:
    network: Network
    kinds: list[list[Level]]  # of cylinder, each from its innermost level
    _known: dict[bytes, list[Priced]] = field(default_factory=dict)

    @cached_property
    def _stops(self) -> Flags:
        """By pattern and later stop. The last stop is the lowest bit."""
        count = len(self.network.grid.stops) - 1
        return (np.arange(1 << count)[:, None] >> np.arange(count)[::-1] & 1).astype(bool)

    @cached_property
    def _tails(self) -> Floats:
        """By action, pattern and chain: its least cost if its jobs are free at those stops."""
        network, prices = self.network, self.network.prices(False)
        # From each action and then from each later stop, to each stop.
        stretches = np.concatenate([network.first, network.later[:, 1:]], axis=1).T
        stretches = np.ascontiguousarray(stretches)
        costs = stretches[-1][:, None]
        for stop in range(len(network.grid.stops) - 1, 0, -1):
            onward, costs = prices[:, stop] + costs[-1], costs[:-1]
            visiting = np.minimum(costs, stretches[stop, : stop + 2, None] + onward)
            costs = np.concatenate([costs, visiting], axis=1)
        return costs

    @cached_property
    def _discounts(self) -> Floats:
        return self._stops @ self.network.grid.discounts[1:-1]

    def lists(self, offered: Flags) -> list[Priced]:
        """For each kind of cylinder. `offered` says by chain which actions are in question."""
        if (key := offered.tobytes()) not in self._known:
            self._known[key] = [self._lists(levels, offered) for levels in self.kinds]
        return self._known[key]

    def _lists(self, levels: list[Level], offered: Flags) -> Priced:
        # By list, pattern and cylinder: numpy is quickest with the long axes last.
        costs, lists = np.zeros((1, len(self._stops), len(levels[0].chains))), [list[int]()]
        for level in levels:
            costs = costs + level.job_cost * self._discounts[:, None]
            for chains in level.chains.T:
                actions = np.flatnonzero(offered[chains].any(axis=0))
                tails = self._tails.take(chains, axis=2)[actions]
                costs = (costs[:, None] + tails).reshape(-1, *costs.shape[1:])
                lists = [[*each, action] for each in lists for action in actions.tolist()]
            if level is not levels[-1]:
                costs = _least_of_subsets(np.ascontiguousarray(costs))
        chains = np.hstack([level.chains for level in levels])
        return Priced(chains, np.array(lists, dtype=np.intp), costs.min(axis=1).T)

    def visits(self, actions: Indices) -> Flags:
        """The best way on from these actions, by chain and stop."""
        prices, every = self.network.prices(False), np.arange(len(self._stops))
        for levels in self.kinds:
            by_level, inner = [], np.zeros((len(every), 1))
            for chains, job_cost in levels:
                tails = self._tails[actions[chains], :, chains].sum(axis=1).T
                by_level.append(inner + job_cost * self._discounts[:, None] + tails)
                inner = _least_of_subsets(by_level[-1].copy())
            outer = np.full(len(levels[0].chains), every[-1])
            for (chains, _), costs in zip(levels[::-1], by_level[::-1], strict=True):
                outer = np.where(every[:, None] & ~outer, np.inf, costs).argmin(axis=0)
                prices[chains, 1:] = np.where(self._stops[outer, None], prices[chains, 1:], np.inf)
        return self.network.paths(actions, prices)


def patterns_of(network: Network, possible: Flags) -> Patterns | None:
    """None where jobs do not nest, or there are too many patterns and lists to try."""
    cylinders: dict[object, dict[frozenset[int], list[int]]] = defaultdict(
        lambda: defaultdict(list)
    )
    needs: dict[int, set[int]] = defaultdict(set)
    for chain, opening in network.needs.tolist():
        needs[chain].add(opening)
    for n, each in enumerate(network.chains):
        if each.duty.row < 0 or not needs[n]:
            return None
        cylinders[each.duty.openings[0][:2]][frozenset(needs[n])].append(n)
    alike: dict[tuple[tuple[int, float], ...], list[list[list[int]]]] = defaultdict(list)
    for levels in cylinders.values():
        jobs = [*sorted(levels, key=len, reverse=True), frozenset[int]()]
        if any(not outer < inner for inner, outer in pairwise(jobs)):
            return None
        shape = tuple(
            (len(levels[inner]), float(network.opening_uses[list(inner - outer), 0].sum()))
            for inner, outer in pairwise(jobs)
        )
        alike[shape].append([levels[each] for each in jobs[:-1]])
    kinds = [
        [Level(np.array([each[n] for each in its]), cost) for n, (_, cost) in enumerate(shape)]
        for shape, its in alike.items()
    ]
    cells, offered = 0.0, possible[network.rows]
    for kind in kinds:
        chains = np.hstack([level.chains for level in kind])
        cells += len(chains) * offered[chains].any(axis=0).sum(axis=1).astype(float).prod()
    is_small = cells * 2.0 ** (len(network.grid.stops) - 1) <= _MOST_CELLS
    return Patterns(network, kinds) if is_small else None
