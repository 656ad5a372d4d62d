"""The ship's schedule as she keeps it: tasks, when they were done, open defects and stops."""

import datetime
from enum import StrEnum
from typing import NamedTuple


class Kind(StrEnum):
    RENEW = "renew"
    OVERHAUL = "overhaul"
    INSPECT = "inspect"
    ROUTINE = "routine"
    SURVEY = "survey"


RENEWING = (Kind.RENEW, Kind.OVERHAUL)  # the kinds that start a part's age again
HEAVY = (*RENEWING, Kind.SURVEY)  # those that need parts, a surveyor or an opening


class Where(StrEnum):
    """Where a task can be done."""

    ANY_TIME = "any time"
    IN_PORT = "in port"
    AT_A_STOP = "at a stop"
    IN_DOCK = "in dock"


class StopKind(StrEnum):
    LAY_UP = "lay-up"
    DRY_DOCK = "dry dock"
    PORT = "port"


class Task(NamedTuple):
    """One row of the schedule. With two intervals, it is due at whichever comes first."""

    id: int  # it outlasts the row's place in the workbook
    machine: str
    item: str  # the ship's words for what is worked on, without its position
    position: int  # 0: the row names none
    text: str  # the ship's words for the work
    kind: str
    part: str = ""  # the Part that the work is done to, if the ship has a record of it
    code: str = ""
    interval_hours: float | None = None
    interval_days: float | None = None
    each_stop: str = ""  # a StopKind, for work such as "each docking"
    done_date: datetime.date | None = None
    done_meter: float | None = None
    due_date: datetime.date | None = None  # these two only where the last time cannot tell
    due_meter: float | None = None
    estimated: bool = False  # the last time is worked out, not written in the row
    doubt: str = ""  # how the row contradicts itself
    remarks: str = ""
    replaced_meter: float | None = None  # when a remark says that the part was replaced
    where: str = ""  # the chief's word; blank leaves it to the usual rule
    labour_hours: float | None = None
    seen: datetime.date | None = None  # the date of the latest copy that held it
    file: str = ""
    sheet: str = ""
    row: int | None = None

    @property
    def title(self) -> str:
        """As in "Main Engine, Piston no. 3: Overhaul"."""
        place = f"{self.item} no. {self.position}" if self.position else self.item
        return f"{', '.join(filter(None, (self.machine, place.strip())))}: {self.text}"


class Done(NamedTuple):
    """One time that a task was done. A schedule overwrites these, so we keep each that we see."""

    task: int
    date: datetime.date | None
    meter: float | None
    remarks: str = ""  # or the findings, where it was recorded here
    first_seen: datetime.date | None = None  # the dates of the copies that showed it
    last_seen: datetime.date | None = None
    file: str = ""  # blank: recorded here
    sheet: str = ""
    row: int | None = None


class Defect(NamedTuple):
    """Damage that is known and not yet put right."""

    machine: str
    part: str  # a Part's name, or blank
    position: int  # 0: the row names none
    text: str
    action: str = ""  # what the row says is to be done
    date: datetime.date | None = None
    closed: datetime.date | None = None  # recorded here as done; kept, so no import reopens it
    file: str = ""
    sheet: str = ""
    row: int | None = None


class Check(NamedTuple):
    """A row that cannot be used or contradicts itself. It asks for no answer."""

    message: str
    file: str = ""
    sheet: str = ""
    row: int | None = None
    original: str = ""


class Stop(NamedTuple):
    date: datetime.date
    kind: str
    days: float = 0
    budget: float | None = None
    labour_hours: float | None = None


class Postponement(NamedTuple):
    """The chief's decision to let a task pass its due point. It stays after the work is done."""

    task: int
    item: str  # the machine, part and work in words, as they stood on the day
    decided: datetime.date
    reason: str
    old_date: datetime.date | None
    new_date: datetime.date
    old_meter: float | None = None
    new_meter: float | None = None


class Move(NamedTuple):
    """A day that the chief has fixed for work. It lapses when that work is next recorded."""

    work: str  # which task or part, and when it was last done: see `core.schedule.cycle`
    date: datetime.date
