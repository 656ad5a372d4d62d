"""What the chief gives for "Repair it again, or replace it?": a repair history and its costs."""

from dataclasses import dataclass
from typing import ClassVar, NamedTuple

START, FAILED, END = "start", "failure", "end"

NOT_STATED, HOURS, THOUSANDS, DAYS = "not stated", "hours", "1,000 hours", "days"
HOURS_IN = {HOURS: 1.0, THOUSANDS: 1000.0}  # running hours
DAYS_IN = {DAYS: 1.0, "weeks": 7.0, "months": 365 / 12, "years": 365.0}  # calendar days
UNITS = (NOT_STATED, *HOURS_IN, *DAYS_IN)


class Event(NamedTuple):
    """A machine's failure, or the start or end of watching it, at an age in its kind's unit."""

    kind: str = ""
    machine: str = ""
    age: float | None = None
    event: str = FAILED
    repair_days: float | None = None


class Run(NamedTuple):
    """One stretch in service, by ISO dates. With no `removed`, the machine is running still."""

    kind: str = ""
    machine: str = ""
    installed: str = ""
    removed: str = ""
    repaired: str = ""


class Kind(NamedTuple):
    """What holds for every machine of one kind."""

    name: str = ""
    unit: str = NOT_STATED  # of the ages of its events
    replacement_cost: float | None = None
    repair_cost: float | None = None
    repair_day_cost: float | None = None
    yearly_hours: float | None = None  # None: the ship's season
    watched_until: str = ""  # ISO date to which open runs count; blank: the record's last date


@dataclass(frozen=True)
class Inputs:
    study: ClassVar[str] = "trend"

    kind: str = ""  # the one shown in full; blank: the first
    machine: str = ""  # blank: all of the kind
    kinds: tuple[Kind, ...] = ()
    events: tuple[Event, ...] = ()
    runs: tuple[Run, ...] = ()

    def about(self, name: str) -> Kind:
        return next((kind for kind in self.kinds if kind.name == name), Kind(name))

    def kinds_with(self, new: Kind) -> tuple[Kind, ...]:
        return tuple(sorted([*(kind for kind in self.kinds if kind.name != new.name), new]))


def in_order(run: Run) -> tuple[str, ...]:
    return run.kind, run.machine, run.installed, run.removed or "open"


def fault_of(run: Run, before: Run | None) -> str:
    """What is wrong with a run's dates, by themselves or after the run `before`; blank if sound."""
    if not run.installed:
        return f"A run of {run.machine} has no date installed. Enter it, or delete the row."
    if run.repaired and not run.removed:
        return f"{run.machine} is repaired on {run.repaired}, but has no date removed. Enter it."
    fault = ""
    if run.removed and run.removed < run.installed:
        fault = f"removed on {run.removed}, before it was installed on {run.installed}"
    elif run.repaired and run.repaired < run.removed:
        fault = f"repaired on {run.repaired}, before it was removed on {run.removed}"
    elif before and before[:2] == run[:2]:
        free = before.repaired or before.removed
        if not free or run.installed < free:
            until = f"did not end until {free}" if free else "has no date removed"
            fault = f"installed on {run.installed}, but its run or repair before that {until}"
    return fault and f"The dates of {run.machine} are out of order: it is {fault}. Correct them."
