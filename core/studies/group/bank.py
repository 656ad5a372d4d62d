"""One set of like units, and what a rule makes of it in the long run."""

from dataclasses import dataclass
from typing import NamedTuple

from core.studies.group.lives import UnitLife

STANDARD, COMPLETE, MODIFIED, RENEWING = RULES = ("standard", "complete", "modified", "renewing")
HOT, COLD = "hot", "cold"


@dataclass(frozen=True)
class Bank:
    """`units` are fitted, and a visit is paid when `failed` of them have failed."""

    units: int
    failed: int
    life: UnitLife
    setup_cost: float
    unit_cost: float
    cold: bool = False  # the spare units are switched off, and do not age
    energy_cost: float = 0  # of one unit that runs for one unit of time

    @property
    def needed(self) -> int:
        return self.units - self.failed + 1


class Rates(NamedTuple):
    """Long-run averages for one bank, in the life's own unit of time."""

    visits: float
    renewed: float
    running: float  # units switched on
    threshold: float | None = None  # None: the rule has none, or it is best never reached
    error: float = 0  # the cost's relative standard error; 0 where it is exact

    def upkeep(self, bank: Bank) -> float:
        return bank.setup_cost * self.visits + bank.unit_cost * self.renewed

    def total(self, bank: Bank) -> float:
        return self.upkeep(bank) + bank.energy_cost * self.running


def once_a_cycle(bank: Bank, length: float, running_time: float) -> Rates:
    """The complete rule, by equations 3.2 and 3.3."""
    return Rates(1 / length, bank.units / length, running_time / length)
