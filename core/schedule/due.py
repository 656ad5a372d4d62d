"""When each task falls due, by the ship's own intervals and each machine's real use."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from core.common.errors import Refusal
from core.common.progress import giving_way
from core.logbook.language.intervals import YEAR
from core.schedule.calendar import Use, after
from core.schedule.stops import Calendar
from core.ship.records import RENEWALS, Entry, Ship, Slot
from core.ship.tasks import RENEWING, Kind, Postponement, Stop, Task

ROUND_DAYS = 15  # work that comes round sooner than this is a round, whatever its kind
_SAME_STOP_DAYS = 90


class Due(NamedTuple):
    task: Task
    hours_left: float | None  # below zero when overdue
    date: datetime.date | None  # whichever comes first
    by_hours: bool  # so the date is a forecast
    is_overdue: bool
    is_round: bool
    postponed: Postponement | None = None  # the latest that still holds
    fixed: datetime.date | None = None  # the due point by the calendar
    meter: float | None = None  # and by the meter


def due_of(
    task: Task,
    use: Use | None,
    stops: Sequence[Stop],
    today: datetime.date,
    postponements: Sequence[Postponement] = (),
) -> Due:
    meter = task.due_meter
    if meter is None and task.interval_hours and task.done_meter is not None:
        meter = task.done_meter + task.interval_hours
    fixed = task.due_date
    if fixed is None and task.interval_days and task.done_date:
        fixed = after(task.done_date, task.interval_days)
    if task.each_stop:
        at_stop = (s.date for s in stops if s.kind == task.each_stop and not _done(task, s, today))
        fixed = min(filter(None, (fixed, next(at_stop, None))), default=None)
    postponed = None
    for each in postponements:
        if _holds(each, task, meter):
            postponed, fixed = each, each.new_date
            meter = meter if each.new_meter is None else each.new_meter
    left = forecast = None
    if meter is not None and use:
        left, forecast = meter - use.meter, use.date_at(meter)
        if forecast and left >= 0:  # a meter read last month may have passed it, but none says so
            forecast = max(forecast, today)
    date = min(filter(None, (forecast, fixed)), default=None)
    is_overdue = (left is not None and left < 0) or (fixed is not None and fixed < today)
    by_hours = forecast is not None and date == forecast != fixed
    return Due(task, left, date, by_hours, is_overdue, is_round(task, use), postponed, fixed, meter)


def _done(task: Task, stop: Stop, today: datetime.date) -> bool:
    """A stop that has begun is dated today, so work of the last few weeks was done in it."""
    allowed = _SAME_STOP_DAYS if stop.date == today else 0
    return task.done_date is not None and (stop.date - task.done_date).days <= allowed


def _holds(postponement: Postponement, task: Task, meter: float | None) -> bool:
    """It lapses when the task is next done."""
    if meter is not None and postponement.old_meter is not None:
        return abs(meter - postponement.old_meter) < 1
    return task.done_date is None or task.done_date < postponement.decided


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
    def calendar(self) -> Calendar:
        return Calendar(self.ship)

    @property
    def today(self) -> datetime.date:
        return self.calendar.today

    @cached_property
    def uses(self) -> dict[str, Use | None]:
        return {machine.name: self.calendar.use(machine) for machine in self.ship.machines}

    @cached_property
    def renewals(self) -> dict[Slot, Entry]:
        """The logbook's latest for each position."""
        entries = (e for e in self.ship.entries if e.action in RENEWALS and not e.deleted)
        return {entry.slot: entry for entry in sorted(entries, key=lambda entry: entry.meter)}

    @cached_property
    def dues(self) -> list[Due]:
        """One for every task, in the order of the ship's own sheets."""
        found = []
        for task in giving_way(self.ship.tasks):
            is_single = task.part and self.ship.part(task.part).per_engine == 1
            slot = Slot(task.machine, task.part, task.position or int(bool(is_single)))
            found.append(self.due(_after_logbook(task, self.renewals.get(slot))))
        return found

    def due(self, task: Task) -> Due:
        put_off = [each for each in self.ship.postponements if each.task == task.id]
        return due_of(task, self.uses[task.machine], self.calendar.stops, self.today, put_off)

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
