"""The cost to go of one kind of part, looking several seasons ahead.

V(a, K) = min(sail(a, K), W + sail(0, K)), with V(a, 0) = 0, and
sail(a, K) = this season's failures + E V(age at the next lay-up, K - 1) / (1 + r).
"""

import math

import numpy as np
from numpy.typing import NDArray

from core.ship.records import RENEWED, Part, Settings
from core.survival.distributions import Curve, Floats
from core.survival.renewal import Season, SeasonTransition


class CostToGo:
    """`later_price` is W, a renewal at a later lay-up with its share of the jobs."""

    def __init__(
        self,
        part: Part,
        curve: Curve,
        hours: float,
        settings: Settings,
        failure_cost: float,
        later_price: float,
    ) -> None:
        self.season = Season(curve, hours, part.on_failure == RENEWED)
        self.failure_cost, self.later_price = failure_cost, later_price
        self.seasons, self.discount = settings.seasons_ahead, 1 / (1 + settings.discount_rate)
        self.oldest = (part.limit_hours or math.inf) - hours + 1e-6

    def may_sail(self, ages: Floats) -> NDArray[np.bool_]:
        """Whether a part of each age would still be within its limit at the season's end."""
        return ages <= self.oldest

    def if_kept(self, ages: Floats) -> tuple[Floats, SeasonTransition]:
        """(the cost to go of sailing at each age, the first season's passage)."""
        grid = self.season.grid
        starts = np.concatenate([grid, ages])
        # Row j is every start, j seasons older. The grid's columns hold the ages after a failure.
        lattice = starts + self.season.hours * np.arange(self.seasons)[:, None]
        transition = self.season.transition(lattice)
        to_go = np.zeros((self.seasons + 1, len(starts)))
        for rows in range(self.seasons, 0, -1):
            later = (
                transition.older[:rows] * to_go[1:]
                + transition.landing[:rows] @ to_go[0, : len(grid)]
            )
            sail = self.failure_cost * transition.failures[:rows] + self.discount * later
            renew = self.later_price + sail[0, 0]
            to_go = np.where(self.may_sail(lattice[:rows]), np.minimum(sail, renew), renew)
        return sail[0, len(grid) :], SeasonTransition(
            *(values[0, len(grid) :] for values in transition)
        )
