"""One physical part as the logbook follows it, and the lives that it yields."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from core.ship.records import FOUND, Entry, Life, Slot

# What a part's age rests on.
LOGGED = "logbook"
STATED = "stated"
ESTIMATED = "estimated"  # from a date
ORIGINAL = "original"  # nothing says it was ever renewed
AT_LEAST = "at least"  # it was in place when the logbook began, for an unknown time


WORN = "worn out"  # the mode that the logbook's words for wear are given


class End(NamedTuple):
    """How a life ended, other than by planned work."""

    found: bool  # at an inspection, and not as a breakdown
    new: bool  # no lay-up had come since it was fitted


class Unaged(NamedTuple):
    """A part whose age is not known. Its hours are counted from when the record first saw it."""

    slot: Slot
    oldest: float  # the most that its age can then have been
    run: float
    failures: tuple[float, ...] = ()
    running: bool = True


class State(Enum):
    RUNNING = auto()
    REMOVED = auto()  # taken out sound
    FAILED = auto()
    LOST = auto()  # it was renewed, but when and why is not on record
    VOID = auto()  # it never ran while the record was kept, so it tells nothing


class Failure(NamedTuple):
    run: float
    last_good: float | None  # the run at the last good look, for damage that an inspection found
    entry: Entry


@dataclass(slots=True)
class Unit:
    """Its `run` is counted from when the record first saw it, at the age `start_age`."""

    slot: Slot
    since: float  # the meter reading up to which `run` is counted
    start_age: float | None  # None if unknown
    basis: str
    run: float = 0
    watch_start: float = 0  # the run at which the record became complete
    serial: str = ""
    state: State = State.RUNNING
    stand_in: bool = False  # it holds the place of a removed part until the next is logged
    damaged: bool = False  # damage is on record, and nothing has been done about it yet
    looks: list[float] = field(default_factory=list)  # the runs at which it was seen
    failures: list[Failure] = field(default_factory=list)
    last_entry: int = 0
    first_meter: float = 0

    @property
    def age(self) -> float:
        return (self.start_age or 0) + self.run

    def advance(self, meter: float) -> None:
        self.run += max(meter - self.since, 0)
        self.since = max(meter, self.since)

    def fail(self, entry: Entry) -> None:
        last_good = None
        # Wear ends a life when it is judged too great. Other damage came at some time before.
        if entry.cause == FOUND and entry.mode != WORN:
            # A look at this very reading is the one that found the damage.
            earlier = (run for run in reversed(self.looks) if run < self.run)
            last_good = next(earlier, self.watch_start)
        self.failures.append(Failure(self.run, last_good, entry))

    def unaged(self) -> Unaged | None:
        if self.start_age is not None or self.state in (State.VOID, State.LOST):
            return None
        failures = (run if good is None else (run + good) / 2 for run, good, _ in self.failures)
        return Unaged(
            slot=self.slot,
            oldest=max(self.first_meter, 1),
            run=self.run,
            failures=tuple(failures),
            running=self.state is State.RUNNING,
        )

    def lives(self) -> Iterator[Life]:
        """A life for each failure, then one for the hours that it ran on without failing."""
        if self.start_age is None or self.state is State.VOID:
            return
        start = max(self.start_age + self.watch_start, 0)
        for run, good, entry in self.failures:
            end = max(self.start_age + run, start)
            last_good = end if good is None else max(self.start_age + good, start)
            between = last_good if last_good < end else None
            yield Life(
                part=entry.part,
                hours=end,
                failed=True,
                watched_from=start,
                last_good=between,
                mode=entry.mode,
                engine=entry.engine,
                position=entry.position,
                entry=entry.id,
            )
            start = end
        running = self.state is State.RUNNING
        if (running or self.state is State.REMOVED) and not self.damaged:
            yield Life(
                part=self.slot.part,
                hours=max(self.age, start),
                failed=False,
                watched_from=start,
                running=running,
                engine=self.slot.engine,
                position=self.slot.position,
                entry=0 if running else self.last_entry,
            )
