"""A record of exchanges -> entries, by which a part's hours follow it from place to place."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import count, groupby

from core.common import formatting
from core.history.copies import FAR_SOONER
from core.history.scheduled import renewals_by_position
from core.logbook.language import vocabulary
from core.logbook.language.action_and_cause import understand
from core.logbook.readers.numbered.tables import Cells, Column, Numbered, place_in, says
from core.logbook.readers.schedule.cells import date_in, number_in
from core.logbook.result import Import
from core.sheets import dates, values
from core.sheets.cells import Cell
from core.ship import dated_hours, edits
from core.ship.records import (
    FAILURE,
    FOUND,
    FROM_EXCHANGES,
    OVERHAULED,
    PLANNED,
    REPLACED,
    Entry,
    Machine,
    Part,
    Ship,
)

LEEWAY = 200  # hours by which the record and the machine's own sheet may differ and still agree


def serial_of(cell: Cell) -> str:
    """ "No. 03" and "3" are one valve."""
    text = re.sub(r"^(no|nr) ?(?=\d)", "", formatting.folded(values.text(cell)))
    return re.sub(r"(?<!\d)0+(?=\d)", "", text).upper().replace(" ", "-")


def with_exchanges(ship: Ship, file: str, table: Numbered, machine: Machine, part: Part) -> Import:
    found, unusable = _entries(ship, file, table, machine, part)
    held = [
        entry
        for entry in ship.entries
        if entry[:2] == (machine.name, part.name) and entry.original.startswith(FROM_EXCHANGES)
    ]
    own = [edits.before_correction(entry) for entry in held if entry.imported_as]
    exchanges = _merged([e for e in held if e.position and not e.imported_as], found)
    exchanges = [e for e in exchanges if not any(e[:4] == other[:4] for other in own)]
    scheduled = renewals_by_position(ship, machine, part)
    entries = [
        e
        for e in _through_the_workshop(exchanges, part, scheduled)
        if e[:5] not in {o[:5] for o in own}
    ]
    ids = {(*e[:5], e.serial): e.id for e in held if not e.imported_as}
    fresh = count(edits.next_entry_id(ship))
    added = sum((*e[:5], e.serial) not in ids for e in entries)
    replaced = set(ids.values())
    others = (e for e in ship.entries if e.imported_as or e.id not in replaced)
    numbered = [e._replace(id=ids.pop((*e[:5], e.serial), 0) or next(fresh)) for e in entries]
    notes = []
    if _last(found) >= _last(exchanges):
        notes = [*_disagreements(table.sheet, numbered, scheduled, machine)]
        if unusable:
            notes.append(
                f"Sheet “{table.sheet}”, row {formatting.spans(unusable)}: an exchange was left"
                " out, as its cylinder or its hours do not fit the rest."
            )
    return Import(
        ship=replace(ship, entries=tuple(sorted((*others, *numbered), key=lambda e: e.id))),
        file=file,
        added=added,
        notes=tuple(notes),
    )


def _last(entries: list[Entry]) -> float:
    return max((entry.meter for entry in entries), default=0)


def _entries(
    ship: Ship, file: str, table: Numbered, machine: Machine, part: Part
) -> tuple[list[Entry], list[int]]:
    """(the exchanges, the rows that cannot be used)."""
    days_first = dates.day_first(cells.get(Column.DATE, "") for _, cells in table.rows) is not False
    mark = values.decimal_mark((cells.get(Column.HOURS, "") for _, cells in table.rows), whole=True)
    timed = [
        (
            row,
            cells,
            date_in(cells.get(Column.DATE, ""), days_first),
            number_in(cells.get(Column.HOURS, ""), mark),
        )
        for row, cells in table.rows
    ]
    points = {(day.toordinal(), meter) for *_, day, meter in timed if day and meter is not None}
    known = dated_hours.stated_points(ship, machine)
    line = dated_hours.in_order(sorted(p for p in points | known if p[1] <= machine.hours_now))
    use = ship.hours_a_year(machine)
    sides: dict[int, str] = {}
    entries, unusable = [], []
    for row, cells, day, meter in timed:
        position, side = place_in(cells[Column.POSITION]) or (0, "")
        if sides.setdefault(position, side) != side:
            continue  # two to a cylinder are one part to the ship, so the first stands for both
        by_date = dated_hours.meter_on(day.toordinal(), line, use) if day and line else None
        if meter is not None and by_date is not None and abs(meter - by_date) > use / 4:
            meter = None  # one of the two is a slip, and a wrong date would have fitted no better
        at = by_date if meter is None else meter
        if at is None or not 0 <= at <= machine.hours_now or not 1 <= position <= part.per_engine:
            unusable.append(row)
            continue
        entry = Entry(
            machine.name, part.name, position, at, REPLACED, date=day, estimated=meter is None
        )
        entries.append(_told(entry, cells, ship)._replace(file=file, sheet=table.sheet, row=row))
    return list({entry[:4]: entry for entry in entries}.values()), unusable


def _told(entry: Entry, cells: Cells, ship: Ship) -> Entry:
    part = ship.part(entry.part)
    going_in, coming_out = (
        serial_of(cells.get(c, "")) for c in (Column.GOING_IN, Column.COMING_OUT)
    )
    remark, sent_to = (values.text(cells.get(c, "")) for c in (Column.REMARK, Column.DESTINATION))
    said = understand("Replaced", "", remark, frozenset(vocabulary.words(part.label)))

    def named(serial: str) -> str:
        """Sister engines each have their own No. 1."""
        is_bare = serial.isdigit() and len(serial) < 3 and len(ship.machines_with(part)) > 1
        return f"{entry.engine} {serial}" if is_bare else serial

    return entry._replace(
        cause=said.cause,
        mode=said.mode,
        serial=named(going_in),
        serial_out=named(coming_out),
        remarks="; ".join(filter(None, (remark, sent_to and f"Old one to: {sent_to}"))),
        original=f"{FROM_EXCHANGES} {' | '.join(filter(None, map(values.text, cells.values())))}",
    )


def _merged(held: list[Entry], found: list[Entry]) -> list[Entry]:
    """The later copy is right for as far back as it goes, and the earlier for what went before."""
    earlier, later = (found, held) if _last(found) < _last(held) else (held, found)
    begins: dict[int, float] = {}
    for entry in later:
        begins[entry.position] = min(entry.meter, begins.get(entry.position, entry.meter))
    end = _last(earlier) + 1
    kept = (e for e in earlier if e.meter < begins.get(e.position, end + LEEWAY) - LEEWAY)
    return sorted((*kept, *later), key=lambda entry: (entry.meter, entry.position))


def _through_the_workshop(
    exchanges: list[Entry], part: Part, scheduled: dict[int, float]
) -> Iterator[Entry]:
    """The exchanges, with an overhaul in the store before each part that went in as new."""
    fitted: dict[int, Entry] = {}
    hours: dict[str, float] = defaultdict(float)  # since its overhaul; infinite if not known
    taken_out: dict[str, Entry] = {}
    for _, group in groupby(exchanges, key=lambda entry: entry.date or entry.meter):
        moment = list(group)
        for entry in moment:
            last = fitted.get(entry.position)
            if old := entry.serial_out or (last.serial if last else ""):
                hours[old] += entry.meter - last.meter if last else float("inf")
                taken_out[old] = entry
        moved = {
            e.serial: out
            for e in moment
            if (out := taken_out.get(e.serial)) in moment and out is not e
        }
        for entry in moment:
            out = taken_out.pop(entry.serial, None)
            is_confirmed = abs(scheduled.get(entry.position, -LEEWAY) - entry.meter) < LEEWAY
            if (
                out
                and entry.serial not in moved
                and (is_confirmed or _was_overhauled(out, hours[entry.serial], part))
            ):
                hours[entry.serial] = 0
                yield _overhaul(entry)
            fitted[entry.position] = entry
            is_only_moved = entry in moved.values() and not entry.cause
            yield entry._replace(cause=PLANNED) if is_only_moved else entry


def _was_overhauled(out: Entry, hours: float, part: Part) -> bool:
    """A part that has done its time goes to the workshop, whether or not the record says so."""
    if out.cause in (FAILURE, FOUND) or says(out.remarks, "workshop"):
        return True
    if part.maker_interval:
        return hours >= FAR_SOONER * part.maker_interval or not says(out.remarks, "rack")
    return not says(out.remarks, "rack")


def _overhaul(refit: Entry) -> Entry:
    remark = "Taken as overhauled before it went in again"
    return refit._replace(
        position=0, action=OVERHAULED, cause="", mode="", serial_out="", remarks=remark
    )


def _disagreements(
    sheet: str, entries: list[Entry], scheduled: dict[int, float], machine: Machine
) -> Iterator[str]:
    latest = {e.position: e for e in sorted(entries, key=lambda e: e.meter) if e.position}
    apart = [
        f"no. {position} at {formatting.hours(entry.meter)} against {formatting.hours(own)}"
        for position, entry in sorted(latest.items())
        if (own := scheduled.get(position)) is not None
        and abs(own - entry.meter) > (10 * LEEWAY if entry.estimated else LEEWAY)
    ]
    if apart:
        yield (
            f"The last exchanges on “{sheet}” differ from the sheet of {machine.name}:"
            f" {formatting.listed(apart, 4)}. What is due follows the machine's own sheet, and the"
            " parts' hours the later of the two. Correct the one that is behind."
        )
