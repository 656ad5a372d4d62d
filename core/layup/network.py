"""Many chains as arrays: their cheapest paths, and the stretches that a best plan could use."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from core.layup.chains import Chain
from core.layup.grid import Grid
from core.survival.distributions import Floats

Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]

LATER_ON_TIES = 1e-4  # money; of two plans that cost the same, the one with less work is taken


@dataclass(frozen=True, eq=False)
class Network:
    """A visit is a chain's work at a stop. Arrays end with the stop, and then the view's end."""

    chains: Sequence[Chain]
    grid: Grid
    uses: Floats  # by chain: the price and the labour of a visit
    needs: Indices  # pairs of (chain, opening)
    opening_uses: Floats  # by opening: its cost and its labour

    @cached_property
    def rows(self) -> Indices:
        return np.array([chain.duty.row for chain in self.chains], dtype=np.intp)

    @cached_property
    def first(self) -> Floats:
        """By chain and action at the next stop."""
        costs = [[each.costs for each in chain.first] for chain in self.chains]
        return np.array(costs).reshape(-1, 3, len(self.grid.dates))

    @cached_property
    def later(self) -> Floats:
        """By chain and the stop of its last visit."""
        costs = [[each.costs for each in chain.later] for chain in self.chains]
        return np.array(costs).reshape(-1, len(self.grid.stops), len(self.grid.dates))

    @cached_property
    def has_only_limits(self) -> Flags:
        """The chains whose stretches cost nothing, where they are on offer at all."""
        costs = np.concatenate([self.first, self.later], axis=1)
        is_free = np.array([not chain.duty.cycle.fixed for chain in self.chains], dtype=bool)
        return is_free & ((costs == 0) | np.isinf(costs)).all(axis=(1, 2))

    def _with_jobs(self, paid: Flags) -> Floats:
        """What a visit takes, by chain, stop and resource. `paid` is by need and stop."""
        uses = np.repeat(self.uses[:, None], len(self.grid.stops), axis=1)
        chains, openings = self.needs.T
        np.add.at(uses, chains, self.opening_uses[openings, None] * paid[..., None])
        return uses

    def _priced(self, uses: Floats) -> Floats:
        stops = len(self.grid.stops)
        return uses[..., 0] * self.grid.discounts[:-1] + LATER_ON_TIES * (
            2 - np.arange(stops) / stops
        )

    def prices(self, with_jobs: bool) -> Floats:
        """Of a visit, by chain and stop."""
        paid = np.full((len(self.needs), len(self.grid.stops)), with_jobs)
        return self._priced(self._with_jobs(paid))

    def users(self, visits: Flags) -> Floats:
        """By opening and stop, how many visits need it."""
        users = np.zeros((len(self.opening_uses), visits.shape[1]))
        np.add.at(users, self.needs[:, 1], visits[self.needs[:, 0]])
        return users

    def used(self, visits: Flags) -> Floats:
        """By stop: the money and the labour that these visits take."""
        return visits.T @ self.uses + (self.users(visits) > 0).T @ self.opening_uses

    def prices_beside(self, visits: Flags, rooms: Floats) -> Floats:
        """For each chain, if all the others keep their visits."""
        chains, openings = self.needs.T
        uses = self._with_jobs(self.users(visits)[openings] <= visits[chains])
        fits = (uses <= rooms - self.used(visits) + 1e-6).all(axis=2) | visits
        return np.where(fits, self._priced(uses), np.inf)

    def onward(self, prices: Floats) -> Floats:
        """By chain and stop: the least cost of a visit there and of all that follows."""
        costs = np.zeros((len(self.chains), len(self.grid.dates)))
        for stop in range(len(self.grid.stops) - 1, 0, -1):
            costs[:, stop] = prices[:, stop] + (self.later[:, stop] + costs).min(axis=1)
        return costs

    def tails(self, prices: Floats) -> Floats:
        """By chain and action at the next stop: the least cost of all that follows."""
        return (self.first + self.onward(prices)[:, None]).min(axis=2)

    def paths(self, actions: Indices, prices: Floats) -> Flags:
        """Each chain's cheapest visits at these prices, by stop."""
        onward, stops = self.onward(prices), len(self.grid.stops)
        every = np.arange(len(self.chains))
        visits = np.zeros((len(every), stops + 1), dtype=bool)
        visits[:, 0] = actions > 0
        at = (self.first[every, actions] + onward).argmin(axis=1)
        for stop in range(1, stops):
            visits[:, stop] = here = at == stop
            at = np.where(here, (self.later[:, stop] + onward).argmin(axis=1), at)
        return visits[:, :stops]

    def cost(self, actions: Indices, visits: Flags) -> float:
        """Of all that follows the next stop."""
        total = float(self.used(visits)[1:, 0] @ self.grid.discounts[1:-1])
        onward = self.first[np.arange(len(actions)), actions]
        for stop in range(1, len(self.grid.stops)):
            here = visits[:, stop]
            total += float(onward[here, stop].sum())
            onward = np.where(here[:, None], self.later[:, stop], onward)
        return total + float(onward[:, -1].sum())

    def useful(self, starts: Flags, limited: Flags) -> tuple[Flags, Flags]:
        """The stretches of `first` and of `later` that a best plan could hold.

        One is left out if, even with every job free, it is dearer than a way that pays all its
        own jobs and takes nothing from a `limited` stop. `starts` are the actions on offer.
        """
        full = np.where(limited, np.inf, self.prices(True))
        free = self.prices(False)
        first = np.where(starts[..., None], self.first, np.inf)
        # How much dearer than the sure way each action is, at the best, on coming to each stop.
        sure, onward = self.tails(full), self.onward(free)
        excess = first - np.minimum(sure, 1e18)[..., None]
        arriving = excess.min(axis=1)
        keep_later = np.zeros(self.later.shape, dtype=bool)
        for stop in range(1, len(self.grid.stops)):
            leaving = (arriving[:, stop] + free[:, stop])[:, None] + self.later[:, stop]
            keep_later[:, stop] = leaving + onward <= 1e-3
            arriving = np.minimum(arriving, leaving)
        keep_first = excess + onward[:, None] <= 1e-3
        for stop in range(1, len(self.grid.stops)):  # or if one more visit on the way pays
            rest = (full[:, stop, None] + self.later[:, stop])[:, None] + 1e-3
            keep_first &= first <= first[..., stop, None] + rest
            keep_later &= self.later <= self.later[..., stop, None] + rest
        return keep_first, keep_later
