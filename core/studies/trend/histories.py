"""Repaired machines and their failures, from the repair history and from the logbook."""

import datetime
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import fmean

from core.common import formatting
from core.common.errors import Refusal
from core.failure_costs import failure_cost, repair_bill
from core.history.observation_start import engine_cover
from core.history.watch import watch_of
from core.ship.records import FAILURE, Entry, Machine, Role, Ship
from core.ship.study_inputs import inputs_of
from core.studies.season import season_of
from core.studies.trend.inputs import (
    DAYS,
    END,
    FAILED,
    HOURS,
    START,
    Event,
    Inputs,
    Kind,
    Run,
    fault_of,
    in_order,
)

MAIN_ENGINES = "Main engines"
UNNAMED = "Machines"  # the kind of rows that name none


@dataclass(frozen=True)
class RepairHistory:
    """Watched from the age `start` to the age `end`. With no `end`, to its last failure."""

    name: str
    failures: tuple[float, ...]  # its ages at them, in order
    repair_days: tuple[float | None, ...]
    start: float = 0
    end: float | None = None

    @property
    def age(self) -> float:
        return max((self.start, *self.failures[-1:])) if self.end is None else self.end

    @property
    def unfinished(self) -> float:
        """How long it has run since its last failure."""
        return self.age - max((self.start, *self.failures[-1:]))

    def runs(self) -> list[tuple[int, float]]:
        """(failures before it, length) of each run that was seen from beginning to end."""
        lengths = [b - a for a, b in pairwise((self.start, *self.failures))]
        return list(enumerate(lengths))[self.start > 0 :]

    def repairs(self) -> list[tuple[int, float]]:
        return [(n, days) for n, days in enumerate(self.repair_days) if days is not None]


@dataclass(frozen=True)
class Fleet:
    """The machines of one kind."""

    kind: Kind  # with its unit and, where the ship knows one, its repair cost filled in
    machines: tuple[RepairHistory, ...]
    notes: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()  # gaps in the record that could pass for a trend


def kind_names(ship: Ship) -> dict[str, list[str]]:
    """Each kind's machines by name, whether or not their records are sound."""
    inputs = inputs_of(ship, Inputs)
    found: dict[str, dict[str, None]] = defaultdict(dict)
    for kind, machine, *_ in (*inputs.events, *inputs.runs):
        if machine:
            found[kind or UNNAMED][machine] = None
    for name, machines in logged_kinds(ship).items():
        found[name] = dict.fromkeys(machine.name for machine in machines)
    return {kind: list(machines) for kind, machines in found.items()}


def logged_kinds(ship: Ship) -> dict[str, list[Machine]]:
    """The main engines if they have a logbook, and each other type that has had a failure."""
    inputs = inputs_of(ship, Inputs)
    taken = {row[0] for row in (*inputs.events, *inputs.runs)}
    logged = {(entry.engine, entry.cause) for entry in ship.entries if not entry.deleted}
    in_logbook = {machine for machine, _ in logged}
    kinds = defaultdict(list)
    for machine in (machine for machine in ship.machines if machine.has_meter):
        other = machine.machine_type or machine.name
        kinds[MAIN_ENGINES if machine.role == Role.PROPULSION else other].append(machine)
    return {
        f"{name} in the logbook" if name in taken else name: machines
        for name, machines in kinds.items()
        if any(
            m.name in in_logbook if name == MAIN_ENGINES else (m.name, FAILURE) in logged
            for m in machines
        )
    }


def usual_hours(ship: Ship, kind: str) -> float:
    """What a blank "Hours a year" stands for."""
    return season_of(ship, logged_kinds(ship).get(kind, ()))


def fleets(ship: Ship) -> Iterator[Fleet]:
    inputs = inputs_of(ship, Inputs)
    events: dict[str, list[Event]] = defaultdict(list)
    runs: dict[str, list[Run]] = defaultdict(list)
    for event in inputs.events:
        if event.machine or event.age is not None:
            events[event.kind or UNNAMED].append(event)
    for run in inputs.runs:
        if any(run[1:]):
            runs[run.kind or UNNAMED].append(run)
    named = [row.machine for rows in events.values() for row in rows]
    if not all([*named, *(row.machine for rows in runs.values() for row in rows)]):
        raise Refusal("A row of the repair history names no machine. Enter it, or remove the row.")
    logged = logged_kinds(ship)
    for name in kind_names(ship):
        kind = inputs.about(name)
        if name in events and name in runs:
            raise Refusal(
                f"“{name}” has rows both by age and by date, which could count a failure twice."
                " Remove one set, or give it another kind."
            )
        if name in events:
            yield Fleet(kind, tuple(_by_age(events[name])))
        elif name in runs:
            yield _by_date(kind._replace(unit=DAYS), runs[name])
        else:
            yield _from_logbook(kind._replace(unit=HOURS), logged[name], ship)


def _by_age(events: list[Event]) -> Iterator[RepairHistory]:
    rows = defaultdict(list)
    for event in events:
        if event.age is None:
            raise Refusal(f"A row of {event.machine} has no age. Enter it, or remove the row.")
        rows[event.machine, event.event].append((event.age, event.repair_days))
    for name in dict.fromkeys(event.machine for event in events):
        starts, ends = ([age for age, _ in rows[name, event]] for event in (START, END))
        if len(starts) > 1 or len(ends) > 1:
            raise Refusal(
                f"{name} has more than one start or end of watching. Keep one of each, or give"
                " each stretch a machine name of its own."
            )
        failed = sorted(rows[name, FAILED], key=lambda row: row[0])
        ages = tuple(age for age, _ in failed)
        if (line := [*starts, *ages, *ends]) != sorted(line):
            raise Refusal(
                f"The ages of {name} are out of order: its failures must lie between the start and"
                " the end of watching it. Correct them."
            )
        days = tuple(days for _, days in failed)
        yield RepairHistory(name, ages, days, max(starts, default=0), max(ends, default=None))


def _days(first: str, last: str) -> float:
    return (datetime.date.fromisoformat(last) - datetime.date.fromisoformat(first)).days


def _by_date(kind: Kind, runs: list[Run]) -> Fleet:
    """A machine ages only while it is installed."""
    until = kind.watched_until or max(day for run in runs for day in run[2:])
    rows: dict[str, list[Run]] = {run.machine: [] for run in runs}
    for run in sorted(runs, key=in_order):
        earlier = rows[run.machine]
        if fault := fault_of(run, earlier[-1] if earlier else None):
            raise Refusal(fault)
        if not run.removed and run.installed > until:
            raise Refusal(
                f"{run.machine} is installed on {run.installed}, after “Record complete to”."
                " Enter a later date there."
            )
        earlier.append(run)
    machines = []
    for name, own in rows.items():
        ages = [0.0]
        for run in own:
            ages.append(ages[-1] + _days(run.installed, run.removed or until))
        done = [run for run in own if run.removed]
        days = tuple(_days(run.removed, run.repaired) if run.repaired else None for run in done)
        end = None if own[-1].removed else ages[-1]
        machines.append(RepairHistory(name, tuple(ages[1 : len(done) + 1]), days, 0, end))
    notes = ["Each machine is taken as new at its first date, and each removal as a failure."]
    if any(not run.removed for run in runs):
        notes.append(f"Machines still installed are counted as running until {until}.")
    return Fleet(kind, tuple(machines), tuple(notes))


def _from_logbook(kind: Kind, sisters: list[Machine], ship: Ship) -> Fleet:
    """Entries at one meter reading are one breakdown, however many parts it took with it."""
    stops: dict[str, dict[float, list[Entry]]] = defaultdict(lambda: defaultdict(list))
    for entry in ship.entries:
        if entry.cause == FAILURE and not entry.deleted:
            stops[entry.engine][entry.meter].append(entry)
    cover = engine_cover(ship)
    for slot, start in watch_of(ship, cover).starts.items():
        cover[slot.engine] = min(start, cover[slot.engine])
    engines = [replace(engine, log_starts_at=cover[engine.name]) for engine in sisters]
    machines, bills = [], []
    for engine in engines:
        own, parts = stops[engine.name], ship.parts_of(engine)
        mending = {part.name: repair_bill(part, ship.settings) for part in parts}
        delays = {p.name: failure_cost(p, ship, engine) - mending[p.name] for p in parts}
        meters = sorted(meter for meter in own if meter >= engine.log_starts_at)
        hours = (
            max((e.downtime for e in own[meter] if e.downtime is not None), default=None)
            for meter in meters
        )
        days = tuple(None if each is None else each / 24 for each in hours)
        end = max(engine.hours_now, engine.log_starts_at, *meters)
        machines.append(RepairHistory(engine.name, tuple(meters), days, engine.log_starts_at, end))
        for meter in meters:
            # Every part is paid for, but the ship waits only once.
            broken = [slot.part for slot in dict.fromkeys(entry.slot for entry in own[meter])]
            delay = max(delays.get(part, 0) for part in broken)
            bills.append(delay + sum(mending.get(part, 0) for part in broken))
    notes = [
        "Every breakdown in the logbook counts, whatever the part. Renewing worn parts at the"
        " lay-up may cure a trend for far less than a new machine."
    ]
    is_priced = any(
        part.repair_cost is not None or part.replacement_cost is not None
        for engine in engines
        for part in ship.parts_of(engine)
    )
    if bills and is_priced and kind.repair_cost is None and kind.repair_day_cost is None:
        kind = kind._replace(repair_cost=formatting.rounded(fmean(bills), 3))
        notes.append(
            f"A repair is costed at {formatting.about_money(fmean(bills), ship.settings.currency)},"
            " the average of these failures by the Ship tab's costs, delay included."
        )
    if any(e.is_from_schedule for e in ship.entries if e.engine in {m.name for m in engines}):
        notes.append(
            "Copies of a schedule show only failures that changed a last-done, so may miss some."
        )
    if ship.questions:
        notes.append("Logbook rows that wait for an answer are not counted.")
    doubts = (doubt for engine in engines for doubt in _gaps(engine, ship))
    return Fleet(kind, tuple(machines), tuple(notes), tuple(doubts))


def _gaps(engine: Machine, ship: Ship) -> Iterator[str]:
    """Hours that were never logged look like hours without a failure."""
    start, now = engine.log_starts_at, engine.hours_now
    meters = [
        entry.meter
        for entry in ship.entries
        if entry.engine == engine.name and not entry.deleted and entry.meter > start
    ]
    long = max((now - start) / 3, 2 * ship.hours_a_year(engine))
    first, last = min(meters, default=now), max(meters, default=now)
    for since, until, cure in (
        (start, first, "set “Logbook starts at” on the Ship tab, or import the rest"),
        (last, now, "import the rest"),
    ):
        if until - since > long:
            yield (
                f"Nothing is logged for {engine.name} from {formatting.hours(since)} to"
                f" {formatting.hours(until)}, so those hours count as free of failures. If the"
                f" logbook does not cover them, the trend is wrong: {cure}."
            )
