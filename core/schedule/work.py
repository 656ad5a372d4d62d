"""The work of a period: every time that a task falls due in it, and the open defects."""

import datetime
from collections.abc import Iterator, Mapping
from contextlib import suppress
from enum import StrEnum
from typing import NamedTuple

from core.common import formatting, limits
from core.common.errors import Refusal
from core.logbook.language.task_kinds import work_of
from core.schedule.calendar import add_months, today_of
from core.schedule.due import Due, Schedule
from core.schedule.stops import Calendar
from core.sheets import dates
from core.sheets.values import Unreadable
from core.ship.records import Ship, Slot
from core.ship.tasks import RENEWING, Defect, Kind, Task


class When(StrEnum):
    OVERDUE = "overdue"
    STOP = "stop"
    SERVICE = "service"


class Layer(StrEnum):
    """What put a line on the list."""

    DUE = "due"  # the schedule, class, a limit or a defect: it binds
    SOONER = "sooner"  # the record and the prices, or the chief


class WorkLine(NamedTuple):
    task: Task  # for a defect or a part with no task, one that is made up, with the id 0
    date: datetime.date
    when: When
    why: str
    layer: Layer = Layer.DUE
    due: Due | None = None
    repeat: int = 0  # how often the task has come before on this list
    defect: Defect | None = None
    action: str = ""  # set where the plan chose the work: renew or recondition
    cost: float | None = None


def end_date(text: str) -> datetime.date:
    """A typed date, in any spelling that leaves no doubt."""
    with suppress(Unreadable):
        if day := dates.date(text):
            return day
    raise Refusal(f"“{text}” is not a clear date. Write it like 2027-04-10 or 10 Apr 2027.")


def end_of_period(ship: Ship, until: datetime.date | None = None) -> datetime.date:
    """By default the stop after next, or with none a year on."""
    today = today_of(ship)
    if until and until > add_months(today, 12 * limits.SEASONS):
        raise Refusal(
            f"The list can look {limits.SEASONS} years ahead at most. Give an earlier date."
        )
    coming = [stop.date for stop in Calendar(ship).stops]
    return until or (coming[1] if len(coming) > 1 else max([add_months(today, 12), *coming]))


def slots_of(task: Task, ship: Ship) -> list[Slot]:
    """The positions whose part a task makes new."""
    if not task.part or task.kind not in RENEWING:
        return []
    every = range(1, ship.part(task.part).per_engine + 1)
    return [
        Slot(task.machine, task.part, n) for n in ((task.position,) if task.position else every)
    ]


def why_due(due: Due, today: datetime.date) -> str:
    task = due.task
    if due.hours_left is not None and due.hours_left < 0:
        return f"Overdue by {formatting.hours(-due.hours_left)}"
    if due.is_overdue and due.date:
        return f"Overdue by {formatting.count((today - due.date).days, 'day')}"
    if task.kind == Kind.SURVEY:
        return "Class survey falls due"
    if due.by_hours and task.interval_hours:
        return f"Reaches its {formatting.hours(task.interval_hours)}"
    return f"Due at each {task.each_stop}" if task.each_stop else "Due by the calendar"


def _done_on(task: Task, day: datetime.date, meter: float | None) -> Task:
    return task._replace(done_date=day, done_meter=meter, due_date=None, due_meter=None)


def _times(
    schedule: Schedule, due: Due, until: datetime.date, sooner: WorkLine | None
) -> Iterator[WorkLine]:
    """Each later time is counted from the one before, as if that were done on its day."""
    today, use = schedule.today, schedule.uses[due.task.machine]
    stops = {stop.date for stop in schedule.ship.stops}
    task, repeat = due.task, 0
    while True:
        is_early = sooner is not None and not repeat and not due.is_overdue
        day = today if due.is_overdue else sooner.date if sooner and is_early else due.date
        if day is None or (day > until and not due.is_overdue and not is_early):
            return
        when = (
            When.OVERDUE
            if due.is_overdue
            else When.STOP
            if task.each_stop and day in stops
            else When.SERVICE
        )
        line = WorkLine(task, day, when, why_due(due, today), due=due, repeat=repeat)
        if sooner and not repeat:
            line = (
                sooner._replace(task=task, due=due)
                if is_early
                else line._replace(action=sooner.action, cost=sooner.cost)
            )
        yield line
        on_the_hour = due.by_hours and not due.is_overdue and not is_early
        meter = None
        if use:
            meter = use.meter + (due.hours_left or 0) if on_the_hour else use.meter_on(day)
        due, repeat = schedule.due(_done_on(task, day, meter)), repeat + 1
        if due.date is None or due.date <= day or due.is_overdue:
            return


def _of_defect(defect: Defect, ship: Ship, today: datetime.date) -> WorkLine:
    item = ship.label(defect.part)
    said = work_of(item, defect.action).kind
    text = ". ".join(filter(None, (defect.text.rstrip("."), defect.action)))
    kind = said if said in RENEWING else Kind.INSPECT
    task = Task(
        0,
        defect.machine,
        item,
        defect.position,
        text,
        kind or Kind.INSPECT,
        defect.part,
        file=defect.file,
        sheet=defect.sheet,
        row=defect.row,
    )
    since = f" since {defect.date:%d %b %Y}" if defect.date else ""
    return WorkLine(task, today, When.OVERDUE, f"Open defect{since}", defect=defect)


def work_due(
    schedule: Schedule, until: datetime.date, sooner: Mapping[int, WorkLine] | None = None
) -> list[WorkLine]:
    """Rounds are left out. `sooner` holds, by the task's id, work that the plan brings forward."""
    ship, sooner = schedule.ship, sooner or {}
    lines = [_of_defect(each, ship, schedule.today) for each in ship.defects if not each.closed]
    for due in schedule.dues:
        if not due.is_round:
            lines += _times(schedule, due, until, sooner.get(due.task.id))
    return lines
