"""Entries and stated hours -> each position's lives, and the age of the part in it today."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from core.ship import records, words
from core.ship.records import FAILURE, FOUND, Age, Entry, Life, Part, Ship, Slot

# What a part's age rests on.
LOGGED = "logbook"
STATED = "stated"
ESTIMATED = "estimated"  # from a date
ORIGINAL = "original"  # nothing says it was ever renewed
AT_LEAST = "at least"  # it was in place when the logbook began, for an unknown time

_SLACK = 50  # hours by which two accounts may differ and still agree
_ESTIMATE_SLACK = 1500
_PUTS_IN = (records.REPLACED, records.FITTED)


class PartAge(NamedTuple):
    hours: float
    basis: str


@dataclass(frozen=True)
class History:
    ages: dict[Slot, PartAge]
    lives: dict[str, list[Life]]  # by part, with the rows of life tables
    recorded: frozenset[str]  # the parts that have a history, not only ages
    left_out: Counter[str]  # lives of unknown length, by part
    warnings: tuple[str, ...]


@dataclass(slots=True)
class _Unit:
    """One physical part. Its `run` is counted from when the record first saw it."""

    slot: Slot
    since: float  # the meter up to which `run` is counted
    start_age: float | None  # its age when first seen; None if unknown
    basis: str
    run: float = 0
    watch_start: float = 0  # the run at which the record became complete
    last_good: float = 0
    serial: str = ""
    failures: list[tuple[float, float | None, Entry, Slot]] = field(default_factory=list)
    damaged: bool = False  # damage is on record, and nothing has been done about it yet
    ended: str = ""  # "failed", "removed", or "lost" if its end is not on record
    last_entry: int = 0

    def advance(self, meter: float) -> None:
        self.run += max(meter - self.since, 0)
        self.since = max(meter, self.since)


def derive(ship: Ship) -> History:
    by_part = defaultdict(list)
    for entry in ship.entries:
        if not entry.deleted:
            by_part[entry.part].append(entry)
    tables = defaultdict(list)
    for life in ship.lives:
        tables[life.part].append(life)
    stated = {age.slot: age for age in ship.ages}
    ages: dict[Slot, PartAge] = {}
    lives: dict[str, list[Life]] = {}
    left_out: Counter[str] = Counter()
    warnings = list(_late_starts(ship))
    recorded = set()
    for part in ship.parts:
        walk = _Walk(ship, part, stated, logged=part.name in by_part)
        walk.through(by_part.get(part.name, []))
        ages.update(walk.ages())
        table = [life for life in tables[part.name] if life.unit == records.HOURS]
        tables[part.name] = [life for life in tables[part.name] if life.unit != records.HOURS]
        # With no logbook behind them, today's ages are no evidence to set beside a life table.
        lives[part.name] = table if table and not walk.logged else [*walk.lives(), *table]
        left_out[part.name] = walk.left_out
        warnings += walk.warnings()
        if walk.logged or table:
            recorded.add(part.name)
    for name, rows in tables.items():
        for unit in dict.fromkeys(life.unit for life in rows):
            label = f"{name} ({unit})" if name in lives else name
            lives[label] = [life for life in rows if life.unit == unit]
            recorded.add(label)
    ordered = {slot: ages[slot] for slot in ship.slots()}
    return History(ordered, lives, frozenset(recorded), left_out, tuple(warnings))


def _late_starts(ship: Ship) -> Iterator[str]:
    """A logbook that begins long after "Logbook starts at" would make first lives far too long."""
    for engine in ship.engines:
        meters = {e.meter for e in ship.entries if e.engine == engine.name and not e.deleted}
        if len(meters) >= 8:
            gap, span = min(meters) - engine.log_starts_at, max(meters) - min(meters)
            if gap > 2 * ship.settings.season_hours and gap > 12 * span / len(meters):
                yield (
                    f"The first entry for {engine.name} is at {words.hours(min(meters))}, yet its"
                    f" logbook is taken as complete from {words.hours(engine.log_starts_at)}. If"
                    " the record began later, set “Logbook starts at” on the Ship tab, or lives"
                    " will come out too long."
                )


class _Walk:
    """Follows every part of one kind through the logbook."""

    def __init__(self, ship: Ship, part: Part, stated: dict[Slot, Age], logged: bool) -> None:
        self.part, self.logged = part, logged
        self.engines = {engine.name: engine for engine in ship.engines}
        self.units: list[_Unit] = []
        self.fitted: dict[Slot, _Unit] = {}
        self.by_serial: dict[str, _Unit] = {}
        self.faults: dict[str, list[Slot]] = defaultdict(list)
        self.left_out = 0
        for engine in ship.engines:
            start = engine.log_starts_at
            for position in range(1, part.per_engine + 1):
                slot = Slot(engine.name, part.name, position)
                self._fit_new(slot, start, AT_LEAST if start else ORIGINAL, None if start else 0)
        self.stated = {slot: stated[slot] for slot in self.fitted if slot in stated}

    def _fit_new(self, slot: Slot, meter: float, basis: str, age: float | None = 0) -> _Unit:
        unit = self.fitted[slot] = _Unit(slot, meter, age, basis)
        unit.watch_start = unit.last_good = max(self.engines[slot.engine].log_starts_at - meter, 0)
        self.units.append(unit)
        return unit

    def through(self, entries: list[Entry]) -> None:
        # Numbered parts move between engines, whose meters differ; only dates put those in order.
        by_date = any(e.serial for e in entries) and all(e.date for e in entries)
        # At one reading, a failure of the old part is told before the new part's first look.
        entries.sort(key=lambda e: (e.date if by_date else 0, e.meter, e.action in _PUTS_IN, e.id))
        for _, moment in groupby(entries, key=lambda e: e.date if by_date else e.meter):
            # Everything comes out before anything goes in, so that two parts can change places.
            coming_in: dict[Slot, Entry] = {}
            for entry in moment:
                slot = entry.slot
                if slot in coming_in:
                    self._put_in(slot, coming_in.pop(slot))
                if self._take(slot, entry):
                    coming_in[slot] = entry
            for slot, entry in coming_in.items():
                self._put_in(slot, entry)
        for slot, age in list(self.stated.items()):
            self._apply_stated(slot, age)
        for slot, unit in self.fitted.items():
            unit.advance(self.engines[slot.engine].hours_now)

    def _take(self, slot: Slot, entry: Entry) -> bool:
        """Applies an entry to the part now in place. True if another part then goes in."""
        if slot.position == 0:
            if entry.action in (records.OVERHAULED, records.REPLACED):
                unit = _Unit(slot, 0, 0, LOGGED, serial=entry.serial, ended="removed")
                self.by_serial[entry.serial] = unit
            return False
        stated = self.stated.get(slot)
        # Hours stated at the very reading of a renewal are the old part's, unless they are nil.
        if stated and (
            stated.meter < entry.meter or (stated.meter == entry.meter and stated.hours)
        ):
            self._apply_stated(slot, stated)
        unit = self.fitted[slot]
        swaps = entry.action in _PUTS_IN
        if entry.meter < self.engines[slot.engine].log_starts_at:
            # Before the record is complete, a renewal tells an age but no life.
            if entry.action in records.RENEWALS:
                unit.ended, unit.start_age = "before", None
            return entry.action in records.RENEWALS
        if unit.basis == "gap" and swaps:  # the other half of a "removed" row
            unit.ended = "before"
            return True
        unit.advance(entry.meter)
        if entry.part_hours and entry.action != records.FITTED:
            unit = self._state(unit, entry.part_hours, entry.meter, entry.estimated)
        if serial := entry.serial_out or ("" if swaps else entry.serial):
            unit.serial = unit.serial or serial
            self.by_serial.setdefault(unit.serial, unit)
        failed = entry.cause in (FAILURE, FOUND)
        if failed and not unit.damaged:
            between = entry.cause == FOUND and unit.last_good < unit.run
            unit.failures.append((unit.run, unit.last_good if between else None, entry, slot))
        unit.last_good, unit.last_entry = unit.run, entry.id
        if entry.action in (records.INSPECTED, records.REPAIRED):
            unit.damaged = entry.action == records.INSPECTED and (failed or unit.damaged)
            return False
        unit.ended = "failed" if failed or unit.damaged else "removed"
        if unit.run == 0 and not failed and not unit.serial:
            unit.ended = "before"  # the same renewal told twice, or the very first fitting
        if entry.action == records.REMOVED:
            self._fit_new(slot, entry.meter, "gap")
        elif entry.action == records.RECONDITIONED:
            left = (1 - (self.part.recondition_share or 1)) * ((unit.start_age or 0) + unit.run)
            self._fit_new(slot, entry.meter, LOGGED, left)
        return entry.action in records.RENEWALS

    def _put_in(self, slot: Slot, entry: Entry) -> None:
        overhauled = entry.action == records.OVERHAULED and not entry.serial_out
        serial = entry.serial or (self.fitted[slot].serial if overhauled else "")
        used = self.by_serial.get(serial)
        if used and not used.ended:
            self.faults["was fitted elsewhere while the logbook still had it here"].append(
                used.slot
            )
            used.advance(min(entry.meter, self.engines[used.slot.engine].hours_now))
            self._fit_new(used.slot, used.since, AT_LEAST, None)
            used.ended = "removed"
        if used and used.ended == "removed" and not overhauled:
            if used.slot.position == 0:
                self.units.append(used)
            used.slot, used.since, used.ended, used.basis = (
                slot,
                entry.meter,
                "",
                LOGGED if used.start_age is not None else AT_LEAST,
            )
            self.fitted[slot] = used
            return
        age = entry.part_hours if entry.action == records.FITTED and entry.part_hours else 0
        unit = self._fit_new(slot, entry.meter, ESTIMATED if entry.estimated else LOGGED, age)
        if serial:
            unit.serial, self.by_serial[serial] = serial, unit

    def _apply_stated(self, slot: Slot, age: Age) -> None:
        del self.stated[slot]
        unit = self.fitted[slot]
        if age.meter < unit.since:  # stated before the logbook begins
            if unit.start_age is None:
                unit.start_age, unit.basis = age.hours + unit.since - age.meter, STATED
            return
        unit.advance(age.meter)
        self._state(unit, age.hours, age.meter, False)

    def _state(self, unit: _Unit, hours: float, meter: float, estimated: bool) -> _Unit:
        """Someone says the part had run `hours`. Returns the unit that this was true of."""
        slack = _ESTIMATE_SLACK if estimated or unit.basis == ESTIMATED else _SLACK
        difference = hours - unit.run - (unit.start_age or 0)
        if hours < unit.run - slack and not estimated:
            # Younger than the record makes it: it was renewed, and nobody wrote that down.
            if self.logged:
                self.faults[
                    "has fewer hours than the logbook gives it, so a renewal seems to be missing"
                    " there"
                ].append(unit.slot)
            unit.ended = "lost"
            unit = self._fit_new(unit.slot, meter - hours, STATED)
            unit.advance(meter)
        elif (
            difference > slack
            and unit.basis in (LOGGED, ESTIMATED)
            and not (unit.serial or estimated)
        ):
            self.faults[
                "has more hours than the logbook allows, and the logbook is followed"
            ].append(unit.slot)
        else:
            if (unit.basis not in (LOGGED, ESTIMATED) and difference > 0) or unit.start_age is None:
                unit.start_age = hours - unit.run
            else:  # a small difference moves the end of the life, not the age at which it began
                unit.run = max(unit.run + difference, *(f[0] for f in unit.failures[-1:]), 0)
                unit.last_good = min(unit.last_good, unit.run)
            unit.basis = LOGGED if unit.basis == LOGGED else STATED
        return unit

    def ages(self) -> Iterator[tuple[Slot, PartAge]]:
        for slot, unit in self.fitted.items():
            basis = LOGGED if unit.basis == "gap" else unit.basis
            yield slot, PartAge((unit.start_age or 0) + unit.run, basis)

    def lives(self) -> Iterator[Life]:
        name = self.part.name
        for unit in self.units:
            if unit.ended == "before":
                continue
            if unit.start_age is None:
                self.left_out += 1
                continue
            base = unit.start_age
            start = max(base + unit.watch_start, 0)
            for run, good, entry, slot in unit.failures:
                end = max(base + run, start)
                last_good = None if good is None or base + good >= end else max(base + good, start)
                yield Life(
                    name,
                    end,
                    True,
                    1,
                    start,
                    last_good,
                    entry.mode,
                    False,
                    slot.engine,
                    slot.position,
                    entry.id,
                )
                start = end
            if unit.ended == "lost":
                self.left_out += self.logged
            elif unit.ended != "failed" and not unit.damaged:
                running = not unit.ended
                yield Life(
                    name, max(base + unit.run, start), False, 1, start, None, "", running,
                    unit.slot.engine, unit.slot.position, 0 if running else unit.last_entry,
                )  # fmt: skip

    def warnings(self) -> Iterator[str]:
        for fault, slots in self.faults.items():
            by_engine = groupby(sorted(slots), key=lambda slot: slot.engine)
            places = [
                f"{engine} no. {words.spans(s.position for s in group)}"
                for engine, group in by_engine
            ]
            yield f"{self.part.name} ({'; '.join(places)}) {fault}."
