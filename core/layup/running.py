"""What it costs to run the part in one position from one age to another, and to fit a new one.

This is all that a planner needs of the lives, whatever its calendar.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from core import failure_costs
from core.lives.estimate import LifeModels
from core.ship.records import RENEWED, Slot
from core.survival.distributions import Floats
from core.survival.renewal import Season
from core.survival.risk import Risk


class Stretch(NamedTuple):
    failures: Floats  # breakdowns
    worn: Floats  # renewals of parts that an inspection finds worn
    cost: Floats  # of both, not discounted


@dataclass(frozen=True)
class Running:
    """Positions that are alike in all but age have equal ones, so results may be cached by it."""

    risk: Risk
    renewed: bool  # by a failure
    failure_cost: float
    worn_cost: float  # the part and its jobs

    @property
    def fitting_failures(self) -> float:
        """The breakdowns that one renewal brings on. The part fitted after one may fail too."""
        rate = self.risk.fitting.rate
        return rate / (1 - rate) if self.renewed else rate

    @property
    def fitting_cost(self) -> float:
        return self.fitting_failures * self.failure_cost

    def between(self, start: float, ends: ArrayLike) -> Stretch:
        """From the age `start` to each of `ends`, with no planned renewal on the way.

        From an age of zero, `fitting_failures` are among the failures.
        """
        spans = np.maximum(np.asarray(ends, dtype=float) - start, 0)
        season = Season(self.risk, float(spans.max(initial=0)), self.renewed)
        failures, worn = season.so_far(start, spans)
        return Stretch(failures, worn, failures * self.failure_cost + worn * self.worn_cost)


def running(life_models: LifeModels, slot: Slot) -> tuple[Running, float] | None:
    """(the position's model, the age to plan from), or None if its part has no life."""
    if not (outlook := life_models.outlooks.get(slot)):
        return None
    ship = life_models.ship
    part = ship.part(slot.part)
    model = Running(
        risk=outlook.risk,
        renewed=part.on_failure == RENEWED,
        failure_cost=failure_costs.failure_cost(part, ship, ship.machine(slot.engine)),
        worn_cost=failure_costs.renewal_cost(part, ship),
    )
    return model, outlook.age
