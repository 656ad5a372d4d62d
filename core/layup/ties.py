"""The programme's later stops (after Gustavsson, Patriksson and others, 2014).

Each chain takes one path of stretches from the next stop to the end. Where it comes to a stop it
pays its own price, and needs its openings there, each of which is paid once and in full.
"""

import numpy as np

from core.layup.network import LATER_ON_TIES, Flags, Indices, Network
from core.layup.programme import Programme
from core.survival.distributions import Floats


class Tied:
    """`offers` and `openings` are the next stop's variables, and `rooms` the stops' limits."""

    def __init__(
        self,
        programme: Programme,
        network: Network,
        allowed: Flags,
        offers: Indices,
        openings: Indices,
        rooms: Indices,
        limited: Flags,
    ) -> None:
        self.network, self.programme = network, programme
        self.stops, count = len(network.grid.stops), len(network.chains)
        self._prices = np.c_[network.prices(False), np.zeros(count)]
        self._visits: list[Indices] = []  # each has rows of chains, stops and variables
        is_placed = network.rows >= 0
        offered = np.full((count, 3), -1)
        offered[is_placed] = offers[network.rows[is_placed]]
        starts = np.ones((count, 3), dtype=bool)
        starts[is_placed] = offered[is_placed] >= 0
        starts[is_placed, 0] = allowed[network.rows[is_placed], 0]
        plain = network.has_only_limits[:, None]
        paths, windows = self._paths(starts & ~plain, limited), self._windows(starts & plain)
        chain, action, column = np.hstack([paths, windows])
        programme.put(programme.add_rows(count, 1, 1)[chain], column)
        # A position's path begins as its offer says. Other work pays at the next stop here.
        same = np.full((count, 3), -1)
        same[offered >= 0] = programme.add_rows(int((offered >= 0).sum()), 0, 0)
        programme.put(same[offered >= 0], offered[offered >= 0], -1)
        linked = same[chain, action] >= 0
        programme.put(same[chain, action][linked], column[linked])
        now = np.array([chain, 0 * chain, column])[:, action > 0]
        own = now[:, ~is_placed[now[0]]]
        programme.cost[own[2]] += network.uses[own[0], 0] + 2 * LATER_ON_TIES
        chain, stop, column = np.hstack([*self._visits, own])
        programme.put(rooms[stop], column[:, None], network.uses[chain])
        self._open_up(chain, stop, column, openings, rooms)
        self._visits.append(now)

    def _paths(self, starts: Flags, limited: Flags) -> Indices:
        """A variable for each stretch. Returns the first ones, by chain and action."""
        network, programme, stops = self.network, self.programme, self.stops
        first, later = network.useful(starts, limited)
        (starters, actions, reached), (others, left, arrived) = first.nonzero(), later.nonzero()
        chain, end = np.append(starters, others), np.append(reached, arrived)
        costs = np.append(network.first[first], network.later[later]) + self._prices[chain, end]
        columns = programme.add_variables(costs)
        begun, continued = np.split(columns, [len(starters)])
        self._visits.append(coming := np.array([chain, end, columns])[:, end < stops])
        # A path leaves every stop that it comes to.
        places = np.append(coming[0] * stops + coming[1], others * stops + left)
        nodes, node = np.unique(places, return_inverse=True)
        signs = np.repeat([1, -1], [coming.shape[1], len(continued)])
        programme.put(
            programme.add_rows(len(nodes), 0, 0)[node], np.r_[coming[2], continued], signs
        )
        return np.array([starters, actions, begun])

    def _windows(self, starts: Flags) -> Indices:
        """Where stretches cost nothing, it is enough to ask for a visit within each one's reach.

        That takes far fewer variables (Almgren and others, 2012).
        """
        network, programme, stops = self.network, self.programme, self.stops
        first, later = np.isfinite(network.first), np.isfinite(network.later)
        usable = (later.sum(axis=2) * starts.sum(axis=1)[:, None] * np.arange(stops)) > 0
        chain, stop = usable.nonzero()
        visit = np.full(usable.shape, -1)
        visit[usable] = programme.add_variables(self._prices[chain, stop])
        self._visits.append(np.array([chain, stop, visit[usable]]))
        starters, actions = (starts & first.any(axis=2)).nonzero()
        begun = programme.add_variables(np.zeros(len(starters)))
        for owners, reach, is_first in (
            (starters, first[starters, actions], True),
            (chain, later[chain, stop], False),
        ):
            short = ~reach[:, -1]
            rows = programme.add_rows(int(short.sum()), 0 if is_first else 1, np.inf)
            row, within = (reach[short, :-1] & usable[owners[short]]).nonzero()
            programme.put(rows[row], visit[owners[short][row], within])
            if is_first:
                programme.put(rows, begun[short], -1)
        return np.array([starters, actions, begun])

    def _open_up(
        self, chain: Indices, stop: Indices, columns: Indices, openings: Indices, rooms: Indices
    ) -> None:
        """The stretches that come to a stop, summed, are at most each opening needed there."""
        network, programme = self.network, self.programme
        needers, needed = network.needs.T
        visited = np.zeros((len(network.chains), self.stops), dtype=bool)
        visited[chain, stop] = True
        wanted = network.users(visited) > 0
        wanted[:, 0] = False
        opening, when = wanted.nonzero()
        variable = np.full(wanted.shape, -1)
        variable[:, 0] = openings
        costs = network.opening_uses[opening, 0] * network.grid.discounts[when]
        variable[wanted] = programme.add_variables(costs)
        programme.put(rooms[when], variable[wanted][:, None], network.opening_uses[opening])
        # A chain's needs stand together, so they are taken by their rank among them.
        ranks = np.arange(len(needers)) - np.searchsorted(needers, needers)
        for rank in range(ranks.max(initial=-1) + 1):
            its = np.full(len(visited), -1)
            its[needers[ranks == rank]] = needed[ranks == rank]
            linked = visited & (its >= 0)[:, None]
            link = np.full(visited.shape, -1)
            link[linked] = programme.add_rows(int(linked.sum()), -np.inf, 0)
            programme.put(link[linked], variable[its][linked], -1)
            has = its[chain] >= 0
            programme.put(link[chain[has], stop[has]], columns[has])

    def visits(self, values: Floats) -> Flags:
        visits = np.zeros((len(self.network.chains), self.stops), dtype=bool)
        every = np.hstack(self._visits)
        chain, stop, _ = every[:, values[every[2]] > 0.5]
        visits[chain, stop] = True
        return visits
