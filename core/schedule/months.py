"""How much falls due on each machine in each month."""

import datetime
from collections.abc import Iterable
from typing import NamedTuple

from core.schedule.calendar import add_months
from core.schedule.due import Due, Schedule

MONTHS = 12


class MachineMonths(NamedTuple):
    machine: str
    counts: list[int]  # overdue, then each month from this one on


def month_starts(schedule: Schedule) -> list[datetime.date]:
    return [add_months(schedule.today.replace(day=1), n) for n in range(MONTHS)]


def column_of(due: Due, today: datetime.date) -> int | None:
    """0 if it is overdue, 1 for this month, and so on. None if it lies outside the chart."""
    if due.is_overdue or due.date is None:
        return 0 if due.is_overdue else None
    ahead = 12 * (due.date.year - today.year) + due.date.month - today.month
    return ahead + 1 if ahead < MONTHS else None


def by_machine(dues: Iterable[Due], schedule: Schedule) -> list[MachineMonths]:
    counts = {machine.name: [0] * (MONTHS + 1) for machine in schedule.ship.machines}
    for due in dues:
        if (column := column_of(due, schedule.today)) is not None:
            counts[due.task.machine][column] += 1
    return [MachineMonths(*each) for each in counts.items()]
