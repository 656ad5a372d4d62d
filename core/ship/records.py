"""A ship and everything known about it. All hours are running hours."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from core.ship.tasks import Check, Defect, Done, Move, Postponement, Stop, Task

# What a failure does to a part.
REPAIRED = "repaired"  # mended in place: it keeps its age
RENEWED = "renewed"  # exchanged: the age starts again

# Which life the plan uses.
BLEND = "blend"
REFERENCE = "reference"
OWN = "own"


class Action(StrEnum):
    """What an entry says was done."""

    REPLACED = "replaced"
    OVERHAULED = "overhauled"  # made as new
    RECONDITIONED = "reconditioned"  # a share of the age taken off
    REPAIRED = "repaired"
    INSPECTED = "inspected"
    FITTED = "fitted"  # a numbered part put in, where removals have rows of their own
    REMOVED = "removed"


class Cause(StrEnum):
    """Why it was done."""

    FAILURE = "failure"
    PLANNED = "planned"
    FOUND = "found"  # damage found at inspection: it happened since the last good look


# Short names, which are also quicker to look up in a loop over a whole logbook.
REPLACED, OVERHAULED, RECONDITIONED = Action.REPLACED, Action.OVERHAULED, Action.RECONDITIONED
INSPECTED, FITTED, REMOVED = Action.INSPECTED, Action.FITTED, Action.REMOVED
FAILURE, PLANNED, FOUND = Cause.FAILURE, Cause.PLANNED, Cause.FOUND
ACTIONS, CAUSES = tuple(Action), tuple(Cause)
FROM_PLAN = "Lay-up plan of"  # begins the remark of work that was recorded as done
# These begin the `original` of an entry that a schedule gave, and no logbook.
FROM_COPIES = "From the schedule:"
FROM_EXCHANGES = "From the exchange record:"
RENEWALS = (REPLACED, OVERHAULED, FITTED)

# What becomes of a part at the lay-up.
KEEP = "keep"
RENEW = "renew"
RECONDITION = "recondition"

HOURS = "h"


class Role(StrEnum):
    """What the ship loses when a machine fails."""

    PROPULSION = "propulsion"
    STANDBY = "standby"  # another of its type can take over
    OTHER = "other"


class Basis(StrEnum):
    """What a machine's hours a year rest on."""

    GIVEN = "given"
    RECORD = "record"
    GUESS = "guess"


@dataclass(frozen=True)
class Settings:
    """The defaults are the 1991 paper's middle case, so they are examples, and marked as such."""

    name: str = "My ship"
    currency: str = "USD"
    season_hours: float = 4000
    voyage_hours: float = 50
    port_hours: float = 8
    speed: float = 13.6
    speed_one_out: float = 10
    running_cost: float = 750
    running_share: float = 0.8
    delay_cost: float = 1900
    repair_cost_per_hour: float = 0
    repair_cost_rise: float = 0.25
    seasons_ahead: int = 10
    discount_rate: float = 0.05
    budget: float | None = None
    labour_limit: float | None = None
    failure_ceiling: float | None = None
    spares_chance: float = 0.95
    simulated: bool = False
    as_of: datetime.date | None = None  # the latest date that the ship's files speak of


@dataclass(frozen=True)
class Machine:
    """Machines of one type are sisters: they share their parts, and pool their lives."""

    name: str
    hours_now: float = 0
    log_starts_at: float = 0
    machine_type: str = ""  # blank for the main engines
    role: str = Role.PROPULSION
    has_meter: bool = True
    meter_date: datetime.date | None = None  # when `hours_now` was read
    hours_a_year: float | None = None  # None: the ship's Season hours
    use_basis: str = Basis.GIVEN
    failure_cost: float | None = None  # beyond the repair, where it is not propulsion
    from_files: bool = False  # an import made it, so a later one may add parts and positions


@dataclass(frozen=True)
class Part:
    """A kind of part of one type of machine. Its `name` is unique in the ship: see `part_name`.

    `shape` and `scale` are its reference life, before any record is seen.
    """

    name: str
    per_engine: int = 1
    shape: float | None = None
    scale: float | None = None
    replacement_cost: float | None = None
    repair_cost: float | None = None  # None: the replacement cost
    repair_hours: float = 8
    on_failure: str = REPAIRED
    needs: tuple[str, ...] = ()
    limit_hours: float | None = None
    maker_interval: float | None = None
    life_source: str = ""
    life_choice: str = BLEND
    labour_hours: float = 0
    recondition_cost: float | None = None
    recondition_share: float | None = None
    stock: int = 0
    class_minimum: int = 0
    machine_type: str = ""
    part_number: str = ""
    lead_days: float | None = None  # from ordering to having it on board
    stock_counted: bool = False  # a `stock` of 0 is a count, not a blank

    @property
    def label(self) -> str:
        """The ship's own word for it, for wherever its machine is named too."""
        return self.name.removesuffix(f" ({self.machine_type})")


def part_name(label: str, machine_type: str) -> str:
    """A compressor's piston is not the main engine's, so its name says whose it is."""
    return f"{label} ({machine_type})" if machine_type else label


@dataclass(frozen=True)
class Job:
    """Opening-up work, paid once for an engine and position however many parts need it."""

    name: str
    cost: float = 0
    labour_hours: float = 0


class Slot(NamedTuple):
    """Where one part sits. In every record, `engine` holds the name of a machine of any type."""

    engine: str
    part: str
    position: int

    def __str__(self) -> str:
        return f"{self.engine}, {self.part} no. {self.position}"


class Age(NamedTuple):
    """A part's hours as stated when its engine's meter read `meter`. It ages on from there."""

    engine: str
    part: str
    position: int
    hours: float
    meter: float
    after_work: bool = False  # said after the work that is logged at that very reading

    @property
    def slot(self) -> Slot:
        return Slot(self.engine, self.part, self.position)


class Entry(NamedTuple):
    """Something done to a part at a meter reading. A tuple, since a logbook may hold a million."""

    engine: str
    part: str
    position: int  # 0: a numbered part in the store
    meter: float
    action: str
    cause: str = ""
    date: datetime.date | None = None
    mode: str = ""  # how it failed
    part_hours: float | None = None  # the part's own hours, where the row gives them
    serial: str = ""  # of the part fitted, or else worked on
    serial_out: str = ""
    estimated: bool = False  # the meter reading was worked out from the date
    downtime: float | None = None  # hours the engine was out
    remarks: str = ""
    file: str = ""
    sheet: str = ""
    row: int | None = None
    original: str = ""  # the row as it stood in the file
    taken_off: float | None = None  # the share of its age that a reconditioning took off
    imported_as: str = ""  # set by the chief's first correction, so a re-import still knows it
    deleted: bool = False  # kept, so that a re-import does not bring it back
    id: int = 0

    @property
    def slot(self) -> Slot:
        return Slot(self.engine, self.part, self.position)

    @property
    def is_from_schedule(self) -> bool:
        """Such an entry tells nothing of the machine's other parts: see `core.history.watch`."""
        return self.original.startswith((FROM_COPIES, FROM_EXCHANGES))


class Life(NamedTuple):
    """One stretch of a part's life, or `count` alike, ending at the age `hours`."""

    part: str
    hours: float
    failed: bool
    count: int = 1  # type: ignore[assignment]  # hides tuple.count, which we never call
    watched_from: float = 0  # the age at which watching began
    last_good: float | None = None  # set when the failure lies between this age and `hours`
    mode: str = ""
    running: bool = False
    engine: str = ""
    position: int = 0
    entry: int = 0  # the id of the entry that ended it
    unit: str = HOURS
    file: str = ""
    sheet: str = ""
    row: int | None = None


class Reading(NamedTuple):
    """An engine's meter on a date. Readings turn rows that have only a date into hours."""

    engine: str
    date: datetime.date
    meter: float


class Choice(NamedTuple):
    """The chief's own word on one part, which the plan must follow."""

    engine: str
    part: str
    position: int
    action: str
    reason: str = ""

    @property
    def slot(self) -> Slot:
        return Slot(self.engine, self.part, self.position)


class Question(NamedTuple):
    """A row left out until the chief answers. One answer settles all rows with the same `key`."""

    key: str
    message: str
    file: str = ""
    sheet: str = ""
    row: int | None = None
    options: tuple[tuple[str, str], ...] = ()  # (answer, its label)
    asks_for: str = ""  # what may be typed instead: "hours", "date", "position" or nothing
    original: str = ""


class Answer(NamedTuple):
    key: str
    value: str


class Source(NamedTuple):
    """An imported file, kept while it has open questions so that an answer can be applied."""

    name: str
    data: bytes


class SavedPlan(NamedTuple):
    """A plan as it was printed. The three texts are JSON, so that it never changes."""

    id: int
    date: datetime.date
    summary: str
    report: str
    inputs: str
    forecast: str
    done: bool = False  # its work has been written into the logbook


class StudyInputs(NamedTuple):
    """What the chief has entered for one study, as JSON: see `core.ship.study_inputs`."""

    study: str
    values: str


@dataclass(frozen=True)
class Ship:
    settings: Settings = Settings()
    machines: tuple[Machine, ...] = ()
    parts: tuple[Part, ...] = ()
    jobs: tuple[Job, ...] = ()
    ages: tuple[Age, ...] = ()
    entries: tuple[Entry, ...] = ()
    lives: tuple[Life, ...] = ()  # from life tables; the logbook's are derived, never stored
    sister_lives: tuple[Life, ...] = ()  # `file` holds the sister ship's name
    readings: tuple[Reading, ...] = ()
    choices: tuple[Choice, ...] = ()
    questions: tuple[Question, ...] = ()
    answers: tuple[Answer, ...] = ()
    sources: tuple[Source, ...] = ()
    plans: tuple[SavedPlan, ...] = ()
    studies: tuple[StudyInputs, ...] = ()
    tasks: tuple[Task, ...] = ()
    done: tuple[Done, ...] = ()
    defects: tuple[Defect, ...] = ()
    checks: tuple[Check, ...] = ()
    stops: tuple[Stop, ...] = ()
    postponements: tuple[Postponement, ...] = ()
    moves: tuple[Move, ...] = ()

    @cached_property
    def engines(self) -> tuple[Machine, ...]:
        """The machines that drive the ship."""
        return tuple(machine for machine in self.machines if machine.role == Role.PROPULSION)

    @cached_property
    def _machines(self) -> dict[str, Machine]:
        return {machine.name: machine for machine in self.machines}

    @cached_property
    def _parts(self) -> dict[str, Part]:
        return {part.name: part for part in self.parts}

    @cached_property
    def _parts_by_type(self) -> dict[str, list[Part]]:
        found: dict[str, list[Part]] = {}
        for part in self.parts:
            found.setdefault(part.machine_type, []).append(part)
        return found

    def machine(self, name: str) -> Machine:
        return self._machines[name]

    def part(self, name: str) -> Part:
        return self._parts[name]

    def label(self, part: str) -> str:
        """A part's name as it reads beside its machine's."""
        return self._parts[part].label if part in self._parts else part

    def part_of(self, task: Task) -> str:
        """The ship's word for what a task is done to: its item, or the piece that it renews."""
        label = self.label(task.part)
        return label if not task.item or label.startswith(f"{task.item} ") else task.item

    def parts_of(self, machine: Machine) -> list[Part]:
        return self._parts_by_type.get(machine.machine_type, [])

    def machines_with(self, part: Part) -> list[Machine]:
        """The machines on which this part gathers running hours."""
        return [m for m in self.machines if m.machine_type == part.machine_type and m.has_meter]

    def hours_a_year(self, machine: Machine) -> float:
        given = machine.hours_a_year
        return self.settings.season_hours if given is None else given

    def slots(self) -> Iterator[Slot]:
        """Every position that has an age. Without a meter there are no hours to count."""
        for machine in self.machines:
            for part in self.parts_of(machine) if machine.has_meter else ():
                for position in range(1, part.per_engine + 1):
                    yield Slot(machine.name, part.name, position)
