"""The cost to go of one kind of part, looking several seasons ahead.

V(a, K) = min(sail(a, K), W + sail(0, K)), with V(a, 0) = 0, and
sail(a, K) = this season's failures + E V(age at the next lay-up, K - 1) / (1 + r).
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from core.layup.running import Running
from core.ship.records import Part, Settings, Ship
from core.survival.distributions import Floats
from core.survival.renewal import Season, SeasonTransition


class CostToGo:
    """`later_price` is W, a renewal at a later lay-up with its share of the jobs."""

    def __init__(self, part: Part, model: Running, hours: float, settings: Settings) -> None:
        self.season = Season(model.risk, hours, model.renewed)
        self.failure_cost, self.worn_cost = model.failure_cost, model.worn_cost
        self.later_price = model.worn_cost
        self.seasons, self.discount = settings.seasons_ahead, 1 / (1 + settings.discount_rate)
        self.oldest = (part.limit_hours or math.inf) - hours + 1e-6

    def may_sail(self, ages: Floats) -> NDArray[np.bool_]:
        """Whether a part of each age would still be within its limit at the season's end."""
        return ages <= self.oldest


class Ahead:
    """The seasons ahead of parts of these ages."""

    def __init__(self, owner: CostToGo, ages: Floats) -> None:
        season = owner.season
        self._owner, self._grid = owner, len(season.grid)
        # Row j is every start, j seasons older. The grid's columns hold the ages after a failure.
        starts = np.concatenate([season.grid, ages])
        lattice = starts + season.hours * np.arange(owner.seasons)[:, None]
        self._may_sail, self._transition = owner.may_sail(lattice), season.transition(lattice)
        self.first = SeasonTransition(*(values[0, self._grid :] for values in self._transition))

    def solve(self, later_price: float) -> tuple[Floats, Floats]:
        """For sailing at each age: (the cost to go, the renewals to expect at later lay-ups)."""
        owner, step = self._owner, self._transition
        now = owner.failure_cost * step.failures + owner.worn_cost * step.worn
        to_go, renewals = np.zeros((2, owner.seasons + 1, now.shape[1]))

        def next_season(values: Floats) -> Floats:
            rows = len(values) - 1
            return step.older[:rows] * values[1:] + step.landing[:rows] @ values[0, : self._grid]

        for rows in range(owner.seasons, 0, -1):
            sail, later = now[:rows] + owner.discount * next_season(to_go), next_season(renewals)
            renew = later_price + sail[0, 0]
            kept = self._may_sail[:rows] & (sail <= renew)
            to_go, renewals = np.where(kept, sail, renew), np.where(kept, later, 1 + later[0, 0])
        return sail[0, self._grid :], later[0, self._grid :]


def later_job_shares(ship: Ship, renewals: Mapping[str, float]) -> dict[str, float]:
    """What each kind pays of its jobs at later lay-ups, given how often each is renewed there.

    A job is done as often as its busiest kind needs it, and each time is split among the kinds
    that are renewed that often. So a kind that is renewed alone pays in full, as it does today.
    """
    users: dict[str, list[str]] = defaultdict(list)
    for name in renewals:
        for need in dict.fromkeys(ship.part(name).needs):
            users[need].append(name)
    shares = dict.fromkeys(renewals, 0.0)
    for job in ship.jobs:
        for name in users[job.name]:
            others = [renewals[other] for other in users[job.name] if other != name]
            shares[name] += job.cost * _share(renewals[name], others)
    return shares


def _share(own: float, others: Sequence[float]) -> float:
    # One that is hardly ever renewed is priced for the one time that it might be.
    own = max(own, 1)
    edges = np.array([0, *sorted(min(other, own) for other in others), own])
    return float(np.diff(edges) @ (1 / np.arange(len(others) + 1, 0, -1))) / own
