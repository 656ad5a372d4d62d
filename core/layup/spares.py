"""How many spares to carry through next season, and what to order."""

from dataclasses import dataclass
from functools import reduce

import numpy as np

from core.layup.order import is_counted
from core.layup.plan import Plan


@dataclass(frozen=True)
class Spares:
    """Each failure is taken to use one spare, with no restocking during the season."""

    part: str
    expected_use: float | None  # None for a part with no life
    carry: int  # for the chosen chance, and at least the class minimum
    stock: int
    class_minimum: int
    chance_with_stock: float | None  # of not running out, as things are
    for_layup: int
    price: float | None
    is_counted: bool  # whether `stock` is known

    @property
    def from_stock(self) -> int:
        """Stock goes to the work first, but never the spares that class requires."""
        return min(self.for_layup, max(self.stock - self.class_minimum, 0))

    def top_up(self, used: int) -> int:
        """Spares to order once the work has `used` some. Zero if the stock is not known."""
        return max(self.carry - (self.stock - used), 0) if self.is_counted else 0

    @property
    def order(self) -> int:
        return self.for_layup - self.from_stock + self.top_up(self.from_stock)

    @property
    def tied_up(self) -> float:
        return self.carry * (self.price or 0)


def spares_for(plan: Plan) -> list[Spares]:
    problem = plan.problem
    ages, failures = (
        problem.chosen(values, plan.actions) for values in (problem.risk_age, problem.failures)
    )
    result = []
    for kind, part in enumerate(plan.ship.parts):
        rows = problem.kind == kind
        expected, needed, chance = None, 0, None
        if groups := problem.costs_to_go.get(part.name):
            counts = (g.cost_to_go.season.failure_counts(ages[g.rows]) for g in groups)
            enough = np.minimum(np.cumsum(reduce(np.convolve, counts)), 1 - 1e-12)
            expected = float(failures[rows].sum())
            needed = int(np.searchsorted(enough, plan.ship.settings.spares_chance))
            chance = float(enough[min(part.stock, len(enough) - 1)])
        renewed = int((plan.actions[rows] == 1).sum())
        result.append(
            Spares(
                part.name,
                expected,
                max(needed, part.class_minimum),
                part.stock,
                part.class_minimum,
                chance,
                renewed,
                part.replacement_cost,
                is_counted(part),
            )
        )
    return result
