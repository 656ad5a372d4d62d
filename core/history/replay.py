"""Follows every part of one kind through the logbook, in the order in which things happened."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby

from core.common import formatting
from core.common.progress import giving_way
from core.history.observation_start import SLACK, part_cover
from core.history.tracked_part import (
    AT_LEAST,
    ESTIMATED,
    LOGGED,
    ORIGINAL,
    STATED,
    End,
    State,
    Unaged,
    Unit,
)
from core.ship import records
from core.ship.records import FAILURE, FOUND, Age, Entry, Life, Part, Ship, Slot

_ESTIMATE_SLACK = 1500
_PUTS_IN = (records.REPLACED, records.FITTED)

_IN_TWO_PLACES = "was fitted elsewhere while the logbook still had it here"
TOO_YOUNG = "has fewer hours than the logbook gives it, so a renewal seems to be missing there"
_TOO_OLD = "has more hours than the logbook allows, and the logbook is followed"
_BACK_AFTER_FAILING = "was fitted again after it had failed, and is taken as overhauled to new"
_NO_REASON = "came out with no reason on record, and is counted as planned work"
_STILL_DAMAGED = "was found damaged, and the logbook has no repair or renewal since"


def _moments(entries: list[Entry]) -> Iterator[Iterable[Entry]]:
    """The entries in order of time, in groups that happened together."""
    # Numbered parts move between engines, whose meters differ; only dates put those in order.
    by_date = any(e.serial for e in entries) and all(e.date for e in entries)
    # At one reading, what is said of the old part comes before the new part goes in.
    ordered = sorted(
        entries, key=lambda e: (e.date if by_date else 0, e.meter, e.action in _PUTS_IN, e.id)
    )
    for _, moment in groupby(ordered, key=lambda e: e.date if by_date else e.meter):
        yield moment


class Walk:
    def __init__(
        self,
        ship: Ship,
        part: Part,
        entries: list[Entry],
        ages: list[Age],
        cover: dict[str, float],
        starts: dict[Slot, float],
    ) -> None:
        """`starts` holds the positions whose record begins apart from their machine's."""
        self._starts = starts
        self.part, self.logged = part, bool(entries)
        self.engines = {engine.name: engine for engine in ship.machines_with(part)}
        entries = [entry for entry in entries if entry.engine in self.engines]
        self._cover = part_cover({name: cover[name] for name in self.engines}, entries, ages)
        self.fitted: dict[Slot, Unit] = {}
        self.lost_hours = 0.0  # watched, but in no life, since a renewal in them was not logged
        self._units: list[Unit] = []
        self._by_serial: dict[str, Unit] = {}
        self._faults: dict[str, list[Slot]] = defaultdict(list)
        for engine in ship.machines_with(part):
            for position in range(1, part.per_engine + 1):
                slot = Slot(engine.name, part.name, position)
                start = starts.get(slot, engine.log_starts_at)
                self._fit_new(slot, start, AT_LEAST if start else ORIGINAL, None if start else 0)
        self._stated: dict[Slot, list[Age]] = {slot: [] for slot in self.fitted}  # latest first
        for age in sorted(ages, key=lambda age: (age.meter, age.after_work), reverse=True):
            self._stated.get(age.slot, []).append(age)
        for moment in giving_way(_moments(entries)):
            self._apply(moment)
        self._run_to_today()

    def lives(self) -> Iterator[Life]:
        for unit in self._units:
            yield from unit.lives()

    def unaged(self) -> list[Unaged]:
        return [each for unit in self._units if (each := unit.unaged())]

    def ends(self, season: float) -> Counter[End]:
        """Lay-ups are taken to have come every `season` hours, counting back from today."""

        def is_new(unit: Unit, run: float, entry: Entry) -> bool:
            since_layup = (entry.meter - self.engines[entry.engine].hours_now + SLACK) % season
            return unit.start_age is not None and unit.start_age + run <= since_layup

        return Counter(
            End(found=entry.cause == FOUND, new=is_new(unit, run, entry))
            for unit in self._units
            if unit.state is not State.VOID
            for run, _, entry in unit.failures
        )

    def left_out(self) -> int:
        """How many lives are of unknown length."""
        return sum(
            unit.start_age is None or (unit.state is State.LOST and self.logged)
            for unit in self._units
            if unit.state is not State.VOID
        )

    def warnings(self) -> Iterator[str]:
        for fault, slots in self._faults.items():
            places = (
                f"no. {formatting.spans(slot.position for slot in group)} of {engine}"
                for engine, group in groupby(sorted(slots), key=lambda slot: slot.engine)
            )
            yield f"{self.part.name}, {' and '.join(places)}, {fault}."

    def _apply(self, moment: Iterable[Entry]) -> None:
        """Everything comes out before anything goes in, so that two parts can change places."""
        coming_in: dict[Slot, Entry] = {}
        for entry in moment:
            slot = entry.slot
            if slot.position == 0:
                self._in_store(entry)
                continue
            if slot in coming_in:
                self._put_in(coming_in.pop(slot))
            self._catch_up_with_statement(slot, entry.meter)
            if entry.meter >= self._starts.get(slot, self.engines[slot.engine].log_starts_at):
                self._work_on(self.fitted[slot], entry)
            elif entry.action in records.RENEWALS:
                # Before the record is complete, a renewal tells an age but no life.
                self.fitted[slot].state = State.VOID
            if entry.action in records.RENEWALS:
                coming_in[slot] = entry
        for entry in coming_in.values():
            self._put_in(entry)

    def _run_to_today(self) -> None:
        for slot in self.fitted:
            self._catch_up_with_statement(slot, math.inf)
        for slot, unit in self.fitted.items():
            unit.advance(self.engines[slot.engine].hours_now)
            if unit.damaged:
                self._faults[_STILL_DAMAGED].append(slot)

    def _watched_from(self, slot: Slot) -> float:
        return self._starts.get(slot, self._cover[slot.engine])

    def _fit_new(self, slot: Slot, meter: float, basis: str, age: float | None = 0) -> Unit:
        unwatched = max(self._watched_from(slot) - meter, 0)
        unit = self.fitted[slot] = Unit(
            slot, meter, age, basis, watch_start=unwatched, first_meter=meter
        )
        self._units.append(unit)
        return unit

    def _in_store(self, entry: Entry) -> None:
        known = self._by_serial.get(entry.serial)
        if entry.action in (records.OVERHAULED, records.REPLACED):
            self._by_serial[entry.serial] = Unit(
                entry.slot, 0, 0, LOGGED, serial=entry.serial, state=State.REMOVED
            )
        elif entry.action == records.REPAIRED and known and known.state is State.FAILED:
            known.state, known.damaged = State.REMOVED, False  # mended, so it keeps its age

    def _work_on(self, unit: Unit, entry: Entry) -> None:
        """Applies an entry to the part that is in place."""
        if unit.stand_in and entry.action in _PUTS_IN and not self._ran_on(unit, entry):
            unit.state = State.VOID  # this entry is the other half of a "removed" row
            return
        unit.advance(entry.meter)
        if entry.part_hours and entry.action != records.FITTED:
            unit = self._reconcile(unit, entry.part_hours, entry.meter, entry.estimated)
        if serial := entry.serial_out or ("" if entry.action in _PUTS_IN else entry.serial):
            unit.serial = unit.serial or serial
            self._by_serial.setdefault(unit.serial, unit)
        failed = entry.cause in (FAILURE, FOUND)
        if failed and not unit.damaged:
            unit.fail(entry)
        unit.looks.append(unit.run)
        unit.last_entry = entry.id
        if entry.action == records.INSPECTED:
            unit.damaged = unit.damaged or failed
        elif entry.action == records.REPAIRED:
            unit.damaged = False
        else:
            self._take_out(unit, entry, failed or unit.damaged)

    @staticmethod
    def _ran_on(stand_in: Unit, entry: Entry) -> bool:
        """Whether some unlogged part must have run in the empty place, as the engine did."""
        return entry.action == records.REPLACED and entry.meter - stand_in.since > SLACK

    def _take_out(self, unit: Unit, entry: Entry, failed: bool) -> None:
        if failed:
            unit.state = State.FAILED
        elif unit.run == 0 and (unit.stand_in or not unit.serial):
            unit.state = State.VOID  # the same renewal told twice, or the very first fitting
        else:
            unit.state = State.REMOVED
            if not entry.cause and not unit.serial:
                self._faults[_NO_REASON].append(unit.slot)
        if entry.action == records.REMOVED:
            self._fit_new(unit.slot, entry.meter, LOGGED).stand_in = True
        elif entry.action == records.RECONDITIONED:
            self._recondition(unit, entry)

    def _recondition(self, unit: Unit, entry: Entry) -> None:
        kept, meter = 1 - (entry.taken_off or self.part.recondition_share or 1), entry.meter
        if kept and unit.start_age is None:  # a share of an unknown age is still unknown
            after = self._fit_new(unit.slot, meter, AT_LEAST, None)
            after.run = after.watch_start = kept * unit.run
        else:
            after = self._fit_new(unit.slot, meter, LOGGED, kept * unit.age)
        if unit.serial:
            after.serial, self._by_serial[unit.serial] = unit.serial, after

    def _put_in(self, entry: Entry) -> None:
        slot = entry.slot
        as_new = entry.action == records.OVERHAULED and not entry.serial_out
        serial = entry.serial or (self.fitted[slot].serial if as_new else "")
        used = self._by_serial.get(serial)
        if used and used.state is State.RUNNING:
            self._vacate(used, entry.meter)
        if used and used.state is State.REMOVED and not as_new:
            self._refit(used, entry)
            return
        if used and used.state is State.FAILED and not as_new:
            self._faults[_BACK_AFTER_FAILING].append(slot)
        age = (entry.part_hours or 0) if entry.action == records.FITTED else 0
        unit = self._fit_new(slot, entry.meter, ESTIMATED if entry.estimated else LOGGED, age)
        if serial:
            unit.serial, self._by_serial[serial] = serial, unit

    def _vacate(self, unit: Unit, meter: float) -> None:
        """A numbered part turns up elsewhere, so something unknown must have taken its place."""
        self._faults[_IN_TWO_PLACES].append(unit.slot)
        unit.advance(min(meter, self.engines[unit.slot.engine].hours_now))
        unit.state = State.REMOVED
        self._fit_new(unit.slot, unit.since, AT_LEAST, None)

    def _refit(self, unit: Unit, entry: Entry) -> None:
        if unit.slot.position == 0:  # made as new in the store, and not counted until now
            self._units.append(unit)
        unit.slot, unit.since, unit.state = entry.slot, entry.meter, State.RUNNING
        if unit.start_age is None:
            unit.basis = AT_LEAST
        elif entry.estimated or unit.basis != ESTIMATED:
            unit.basis = ESTIMATED if entry.estimated else LOGGED
        self.fitted[entry.slot] = unit

    def _catch_up_with_statement(self, slot: Slot, meter: float) -> None:
        waiting = self._stated[slot]
        # Hours stated at the very reading of a renewal are the old part's, unless they are nil.
        while waiting and (age := waiting[-1]).meter <= meter:
            if age.meter == meter and (age.after_work or not age.hours):
                break
            self._apply_statement(waiting.pop())

    def _apply_statement(self, age: Age) -> None:
        unit = self.fitted[age.slot]
        if age.meter >= unit.since:
            unit.advance(age.meter)
            self._reconcile(unit, age.hours, age.meter, estimated=False)
        elif unit.start_age is None:  # stated before the logbook begins
            unit.start_age, unit.basis = age.hours + unit.since - age.meter, STATED

    def _reconcile(self, unit: Unit, hours: float, meter: float, estimated: bool) -> Unit:
        """Someone says the part had run `hours`. Returns the unit that this was true of."""
        slack = _ESTIMATE_SLACK if estimated or unit.basis == ESTIMATED else SLACK
        if hours < unit.run - slack and not estimated:
            return self._after_unlogged_renewal(unit, hours, meter)
        surplus = hours - unit.age
        fitting_is_logged = unit.basis in (LOGGED, ESTIMATED)
        if (
            fitting_is_logged
            and surplus > slack
            and not (unit.serial or estimated or unit.start_age)
        ):
            self._faults[_TOO_OLD].append(unit.slot)
            return unit
        came_used = surplus > (slack if fitting_is_logged else 0) or hours < (unit.start_age or 0)
        if unit.start_age is None or (came_used and not (fitting_is_logged and estimated)):
            unit.start_age = hours - unit.run
        else:  # a small difference moves the end of the life, not the age at which it began
            last_failure = unit.failures[-1].run if unit.failures else 0
            unit.run = max(unit.run + surplus, last_failure)
        unit.basis = LOGGED if unit.basis == LOGGED else STATED
        return unit

    def _after_unlogged_renewal(self, unit: Unit, hours: float, meter: float) -> Unit:
        was_watched = meter > self._watched_from(unit.slot)
        if self.logged and was_watched:
            self._faults[TOO_YOUNG].append(unit.slot)
            seen = unit.failures[-1].run if unit.failures else unit.watch_start
            self.lost_hours += max(unit.run - seen, 0)
        unit.state = State.LOST if was_watched else State.VOID
        newer = self._fit_new(unit.slot, meter - hours, STATED)
        newer.watch_start = hours  # it is on record only because it lasted this long
        newer.advance(meter)
        return newer
