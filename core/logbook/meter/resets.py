"""Finds where an engine's meter was changed or reset, and adds the old meter's hours after it."""

import datetime
from collections.abc import Mapping
from statistics import median
from typing import TypeVar

from core.common import formatting
from core.logbook import question_keys as keys
from core.logbook.batch import Ask, ImportBatch
from core.logbook.meter.interpolate import (
    SLACK,
    answer_for,
    known_points,
    points_of,
)
from core.logbook.question_keys import Topic
from core.ship.dated_hours import Point, in_order
from core.ship.records import Entry, Reading

Dated = TypeVar("Dated", Entry, Reading)

AS_WRITTEN = "(as written)"
_DROP = 500  # a fall of less than this is no new meter


def _key(engine: str, date: datetime.date | str = "") -> str:
    """The answer that holds the engine's total hours when the meter in use from `date` was nil."""
    return keys.key(Topic.METER, engine, date)


def meter_offset(answers: Mapping[str, str], engine: str, date: datetime.date | None) -> float:
    """The hours that earlier meters had counted by this date; with no date, by today."""
    first, last = _key(engine), _key(engine, date or datetime.date.max)
    changes = (item for item in answers.items() if first < item[0] <= last)
    reached = [(key, hours) for key, hours in changes if hours[0].isdigit()]
    return float(max(reached)[1]) if reached else 0


def across_meter_changes(batch: ImportBatch, engine: str, entries: list[Entry]) -> list[Entry]:
    """The engine's entries with total hours. Its readings in the batch get them too."""
    if entries and not any(entry.date for entry in entries):
        return _across_undated_change(batch, engine, entries)
    known = known_points(batch, engine)
    readings = [reading for reading in batch.readings if reading.engine == engine]
    others = [reading for reading in batch.readings if reading.engine != engine]
    seen: set[int] = set()
    while True:
        new_entries = _shifted(batch, engine, entries, known)
        new_readings = _shifted(batch, engine, readings, known)
        drop = _first_drop(sorted(known | points_of(new_entries) | points_of(new_readings)), seen)
        if drop is None:
            batch.readings = others + new_readings
            return new_entries
        seen.add(drop[1][0])
        date = datetime.date.fromordinal(drop[1][0])
        key = _key(engine, date)
        if key not in batch.answers:
            _take_logged_change(batch, engine, key, *drop)
        if not batch.answers.get(key, " ")[0].isdigit():
            ask = _question(key, engine, drop[0][1], drop[1][1], f" by {date:%d %b %Y}")
            entries = _answered_from(batch, ask, entries, date)
            readings = [r for r in readings if r.date < date or key in batch.answers]


def _answered_from(
    batch: ImportBatch, ask: Ask, entries: list[Entry], date: datetime.date
) -> list[Entry]:
    """Entries from `date` on wait for the answer. An undated row goes with the row before it."""
    kept, is_after = [], False
    for entry in entries:
        is_after = entry.date >= date if entry.date else is_after
        if not is_after or answer_for(batch, ask, entry):
            kept.append(entry)
    if not entries and ask.key not in batch.answers:
        batch.note(f"{ask.message.partition('. If')[0]}, so later readings were not taken in.")
    return kept


def _take_logged_change(batch: ImportBatch, engine: str, key: str, old: Point, new: Point) -> None:
    """A row such as "Hour meter renewed at 18,250 h" answers the question before it is asked."""
    totals = [
        change.meter + meter_offset(batch.answers, engine, change.date)
        for change in batch.meter_changes
        if change.engine == engine and old[0] <= change.date.toordinal() <= new[0]
    ]
    most = old[1] + 24 * (new[0] - old[0] + 1)
    if likely := [total for total in totals if old[1] - SLACK <= total <= most]:
        batch.answers[key] = str(max(likely))
        batch.note(
            f"The meter of {engine} was changed at {formatting.hours(max(likely))}. That is added"
            " to later readings."
        )


def _shifted(
    batch: ImportBatch, engine: str, records: list[Dated], known: set[Point]
) -> list[Dated]:
    if not meter_offset(batch.answers, engine, None):
        return records
    offsets = {
        date: meter_offset(batch.answers, engine, date) for date in {r.date for r in records}
    }
    out, offset = [], 0.0
    for record in records:
        if record.date:  # an undated row goes with the row before it
            offset = offsets[record.date]
        is_total = record.date and (record.date.toordinal(), record.meter) in known
        out.append(record if is_total else record._replace(meter=record.meter + offset))
    return out


def _first_drop(points: list[Point], seen: set[int]) -> tuple[Point, Point] | None:
    """The readings either side of a lasting fall. After a typo the meter jumps back."""
    for n in range(2, len(points) - 1):
        (_, old), (day, new) = points[n - 1], points[n]
        if new >= old - _DROP or day in seen:
            continue
        level = median(meter for _, meter in points[max(n - 3, 0) : n])
        after = points[n : n + 5]
        runs_on = all(-SLACK <= m - new <= 24 * (d - day + 1) + SLACK for d, m in after)
        if new < level / 2 and runs_on and after[1][1] < level:
            # Hours that are in no order at all are not those of a changed meter.
            return (points[n - 1], points[n]) if len(in_order(points)) > len(points) / 4 else None
    return None


def _question(key: str, engine: str, old: float, new: float, when: str) -> Ask:
    message = (
        f"The meter of {engine} falls from {formatting.hours(old)} to"
        f" {formatting.hours(new)}{when}. If it was changed or reset, enter the engine's total"
        " hours when the new meter stood at zero."
    )
    return Ask(key, message, ((AS_WRITTEN, "The meter was not changed"),), "hours")


def _across_undated_change(batch: ImportBatch, engine: str, entries: list[Entry]) -> list[Entry]:
    """With no dates, a changed meter shows as the one fall in rows that otherwise only rise."""
    meters = [entry.meter for entry in entries]
    falls = [n for n in range(1, len(meters)) if meters[n] < meters[n - 1] - SLACK]
    if len(falls) != 1 or not 2 <= falls[0] <= len(entries) - 2:
        return entries
    at = falls[0]
    before, after = entries[:at], entries[at:]
    lasting = meters[at + 1] < meters[at - 2] and meters[at] < meters[at - 2] / 2
    same_parts = {entry.slot for entry in before} & {entry.slot for entry in after}
    if not lasting or not same_parts or before[-1].sheet != after[0].sheet:
        return entries
    key = keys.key(Topic.UNDATED_METER, engine, f"{meters[at - 1]:.0f}")
    ask = _question(key, engine, meters[at - 1], meters[at], "")
    for entry in after:
        if answer := answer_for(batch, ask, entry):
            offset = 0 if answer == AS_WRITTEN else float(answer)
            before.append(entry._replace(meter=entry.meter + offset))
    return before


def far_below(machine: str, meter: float, now: float) -> str:
    """A note on a sheet that bears no date, and whose meter is well below the machine's."""
    return (
        f"The sheet gives {machine} {formatting.hours(meter)}, far below its Hours now of"
        f" {formatting.hours(now)}. It is taken as an old sheet, and its parts as"
        f" {formatting.hours(now - meter)} older since. If its meter is wrong, correct it."
    )
