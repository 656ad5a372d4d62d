"""What to order for the list's work, by the date on which it is needed."""

import datetime
from collections import Counter
from typing import NamedTuple

from core.layup.work_list import WorkList
from core.schedule.packages import Needed
from core.ship.records import Part


class Wanted(NamedTuple):
    date: datetime.date
    machine_type: str  # or the machine, where it has no sisters
    needed: Needed
    from_stock: int
    order_by: datetime.date | None  # where the lead time is known
    price: float | None  # of one

    @property
    def order(self) -> int:
        return self.needed.number - self.from_stock


def is_counted(part: Part) -> bool:
    return part.stock_counted or part.stock > 0


def wanted(work: WorkList) -> list[Wanted]:
    """Stock goes to the earliest work, but never the spares that class requires."""
    ship, numbers = work.ship, Counter[tuple[datetime.date, str, Needed]]()
    for package in work.packages:
        machine = ship.machine(package.machine)
        sisters = sum(other.machine_type == machine.machine_type for other in ship.machines)
        whose = (machine.machine_type or "Main engines") if sisters > 1 else machine.name
        for needed in package.parts(ship):
            numbers[package.date, whose, needed._replace(number=1)] += needed.number
    parts = {part.name: part for part in ship.parts}
    free = {part.name: max(part.stock - part.class_minimum, 0) for part in ship.parts}
    found = []
    for (date, whose, needed), number in sorted(numbers.items(), key=lambda each: each[0][0]):
        part, taken, order_by, price = parts.get(needed.name), 0, None, None
        if part:
            taken = min(free[part.name], number) if needed.is_new else 0
            free[part.name] -= taken
            if part.lead_days is not None:
                order_by = date - datetime.timedelta(part.lead_days)
            is_kit = not needed.is_new and part.recondition_cost is not None
            price = part.recondition_cost if is_kit else part.replacement_cost
        found.append(Wanted(date, whose, needed._replace(number=number), taken, order_by, price))
    return found


def too_late(work: WorkList) -> list[Wanted]:
    """What would not come in time, even if it were ordered today."""
    if not any(part.lead_days for part in work.ship.parts):
        return []
    today = work.schedule.today
    return [each for each in wanted(work) if each.order and (each.order_by or today) < today]
