"""The cost to go of one kind of part, looking several seasons ahead.

V(a, K) = min(sail(a, K), W + sail(0, K)), with V(a, 0) = 0, and
sail(a, K) = this season's failures + E V(age at the next lay-up, K - 1) / (1 + r).
"""

import math

import numpy as np
from numpy.typing import NDArray

from core.layup.memory import SeasonOf
from core.layup.running import Running
from core.ship.records import Part, Settings
from core.survival.distributions import Floats
from core.survival.renewal import Season, SeasonTransition


class CostToGo:
    """`later_price` is W, a renewal at a later lay-up with its jobs in full."""

    def __init__(
        self,
        part: Part,
        model: Running,
        hours: float,
        settings: Settings,
        season_of: SeasonOf = Season,
    ) -> None:
        self.season_of = season_of
        self.season = season_of(model.risk, hours, model.renewed)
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

    def solve(self, later_price: float) -> Floats:
        """The cost to go of sailing at each age."""
        owner, step = self._owner, self._transition
        now = owner.failure_cost * step.failures + owner.worn_cost * step.worn
        to_go = np.zeros((owner.seasons + 1, now.shape[1]))
        for rows in range(owner.seasons, 0, -1):
            after = step.older[:rows] * to_go[1:] + step.landing[:rows] @ to_go[0, : self._grid]
            sail = now[:rows] + owner.discount * after
            renew = later_price + sail[0, 0]
            to_go = np.where(self._may_sail[:rows] & (sail <= renew), sail, renew)
        return sail[0, self._grid :]
