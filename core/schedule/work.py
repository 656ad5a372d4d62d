"""The work of a period: its lines, its end, and the open defects."""

import datetime
from contextlib import suppress
from enum import StrEnum
from typing import NamedTuple

from core.common import limits
from core.common.errors import Refusal
from core.logbook.language.task_kinds import work_of
from core.schedule.calendar import add_months, today_of
from core.schedule.due import Due, Schedule
from core.schedule.stops import Calendar
from core.sheets import dates
from core.sheets.values import Unreadable
from core.ship.records import Ship, Slot
from core.ship.tasks import RENEWING, Defect, Kind, Stop, Task, Where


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
    labour: float = 0
    openings: tuple[tuple[str, int, str], ...] = ()  # machine, position and job
    stop: Stop | None = None
    key: str = ""  # of its cycle
    place: Where = Where.ANY_TIME
    clash: str = ""  # why it cannot be done as it should, to follow "it"

    @property
    def due_date(self) -> datetime.date | None:
        return self.due.date if self.due else None

    @property
    def is_late(self) -> bool:
        """Whether it is planned for after its due point."""
        return self.due_date is not None and self.date > self.due_date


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


def defect_lines(schedule: Schedule) -> list[WorkLine]:
    ship = schedule.ship
    return [_of_defect(each, ship, schedule.today) for each in ship.defects if not each.closed]
