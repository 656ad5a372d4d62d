"""When each task falls due, by the ship's own intervals and each machine's real use."""

import datetime
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from core.common.errors import Refusal
from core.logbook.language.intervals import YEAR
from core.schedule.calendar import Use, after, today_of, use_of
from core.ship.records import RENEWALS, Entry, Ship, Slot
from core.ship.tasks import RENEWING, Kind, Stop, Task

ROUND_DAYS = 15  # work that comes round sooner than this is a round, whatever its kind


class Due(NamedTuple):
    task: Task
    hours_left: float | None  # below zero when overdue
    date: datetime.date | None  # whichever comes first
    by_hours: bool  # so the date is a forecast
    is_overdue: bool
    is_round: bool


def due_of(task: Task, use: Use | None, stops: tuple[Stop, ...], today: datetime.date) -> Due:
    meter = task.due_meter
    if meter is None and task.interval_hours and task.done_meter is not None:
        meter = task.done_meter + task.interval_hours
    left = forecast = None
    if meter is not None and use:
        left, forecast = meter - use.meter, use.date_at(meter)
        if forecast and left >= 0:  # a meter read last month may have passed it, but none says so
            forecast = max(forecast, today)
    fixed = task.due_date
    if fixed is None and task.interval_days and task.done_date:
        fixed = after(task.done_date, task.interval_days)
    since = task.done_date or datetime.date.min
    at_stop = (
        s.date for s in stops if s.kind == task.each_stop and s.date >= today and s.date > since
    )
    date = min(filter(None, (forecast, fixed, *at_stop)), default=None)
    is_overdue = (left is not None and left < 0) or (fixed is not None and fixed < today)
    by_hours = forecast is not None and date == forecast != fixed
    return Due(task, left, date, by_hours, is_overdue, is_round(task, use))


def is_round(task: Task, use: Use | None) -> bool:
    days = days_between(task, use)
    return task.kind == Kind.ROUTINE or (days is not None and days < ROUND_DAYS)


def days_between(task: Task, use: Use | None) -> float | None:
    """How often the task comes round."""
    runs = task.interval_hours and use and use.hours_a_year
    by_hours = YEAR * (task.interval_hours or 0) / use.hours_a_year if use and runs else None
    return min(filter(None, (by_hours, task.interval_days)), default=None)


def _after_logbook(task: Task, renewal: Entry | None) -> Task:
    """A part renewed since the schedule was last read starts its task's interval again."""
    if not renewal or task.kind not in RENEWING or renewal.meter <= (task.done_meter or 0):
        return task
    if not renewal.date or not task.seen or renewal.date <= task.seen:
        return task
    return task._replace(
        done_date=renewal.date, done_meter=renewal.meter, due_date=None, due_meter=None
    )


@dataclass(frozen=True, eq=False)
class Schedule:
    ship: Ship

    @cached_property
    def today(self) -> datetime.date:
        return today_of(self.ship)

    @cached_property
    def uses(self) -> dict[str, Use | None]:
        return {machine.name: use_of(self.ship, machine) for machine in self.ship.machines}

    @cached_property
    def renewals(self) -> dict[Slot, Entry]:
        """The logbook's latest for each position."""
        entries = (e for e in self.ship.entries if e.action in RENEWALS and not e.deleted)
        return {entry.slot: entry for entry in sorted(entries, key=lambda entry: entry.meter)}

    @cached_property
    def dues(self) -> list[Due]:
        """One for every task, in the order of the ship's own sheets."""
        found = []
        for task in self.ship.tasks:
            is_single = task.part and self.ship.part(task.part).per_engine == 1
            slot = Slot(task.machine, task.part, task.position or int(bool(is_single)))
            found.append(self.due(_after_logbook(task, self.renewals.get(slot))))
        return found

    def due(self, task: Task) -> Due:
        return due_of(task, self.uses[task.machine], self.ship.stops, self.today)

    def in_order(self) -> list[Due]:
        """Overdue first, then by date, and last what cannot be dated."""
        return sorted(
            self.dues, key=lambda due: (not due.is_overdue, due.date or datetime.date.max)
        )


def schedule_of(ship: Ship) -> Schedule:
    if not ship.machines:
        raise Refusal(
            "There is no schedule in this: it holds no machine. Give the ship's maintenance"
            " workbook, with an interval and a last-done for each task."
        )
    return Schedule(ship)
