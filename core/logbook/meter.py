"""Makes the meter readings of an import sound: changed meters, and typos in the hours."""

import datetime
from bisect import bisect_left, bisect_right
from statistics import median
from typing import TypeVar

from core.logbook.harvest import Ask, Harvest
from core.logbook.readings import (
    Point,
    answer_for,
    in_order,
    known_points,
    new_points,
    points_of,
    with_estimates,
)
from core.ship import words
from core.ship.records import Entry, Reading

Dated = TypeVar("Dated", Entry, Reading)

AS_WRITTEN = "(as written)"
_SLACK = 100  # logbooks are written up late, so readings this far out of order are no fault
_DROP = 500  # a fall of less than this is no new meter


def settle_meters(harvest: Harvest) -> None:
    """Leaves every entry with total engine hours that fit its date and the engine's Hours now."""
    settled: list[Entry] = []
    for engine in harvest.ship.engines:
        entries = [entry for entry in harvest.entries if entry.engine == engine.name]
        if entries:
            entries = _across_meter_changes(harvest, engine.name, entries)
            entries = _without_typos(harvest, engine.name, entries)
            settled += with_estimates(harvest, engine.name, entries)
    harvest.entries = settled


def meter_offset(harvest: Harvest, engine: str, date: datetime.date | None) -> float:
    """The hours that earlier meters had counted by this date; with no date, by today."""
    prefix = f"meter:{engine}/"
    changes = [
        (key.removeprefix(prefix), value)
        for key, value in harvest.answers.items()
        if key.startswith(prefix)
    ]
    day = (date or datetime.date.max).isoformat()
    reached = [(when, value) for when, value in changes if when <= day and value[0].isdigit()]
    return float(max(reached)[1]) if reached else 0


def _across_meter_changes(harvest: Harvest, engine: str, entries: list[Entry]) -> list[Entry]:
    if not any(entry.date for entry in entries):
        return _across_undated_change(harvest, engine, entries)
    known, readings = (
        known_points(harvest, engine),
        [r for r in harvest.readings if r.engine == engine],
    )
    others = [r for r in harvest.readings if r.engine != engine]
    dismissed: set[int] = set()
    while True:
        shifted, shifted_readings = (
            _shifted(harvest, engine, entries, known),
            _shifted(harvest, engine, readings, known),
        )
        drop = _first_drop(
            sorted(known | points_of(shifted) | points_of(shifted_readings)), dismissed
        )
        if drop is None:
            harvest.readings = others + shifted_readings
            return shifted
        (old_day, old), (new_day, new) = drop
        dismissed.add(new_day)
        date = datetime.date.fromordinal(new_day)
        key = f"meter:{engine}/{date}"
        told = [
            change.meter + meter_offset(harvest, engine, change.date)
            for change in harvest.meter_changes
            if change.engine == engine and old_day <= change.date.toordinal() <= new_day
        ]
        told = [m for m in told if old - _SLACK <= m <= old + 24 * (new_day - old_day + 1)]
        if told and key not in harvest.answers:
            harvest.answers[key] = str(max(told))
            harvest.note(
                f"The meter of {engine} was changed at {words.hours(max(told))}. That is added to"
                " later readings."
            )
        if key not in harvest.answers or not harvest.answers[key][0].isdigit():
            ask = _change_question(key, engine, old, new, f" by {date:%d %b %Y}")
            entries = [
                e for e in entries if not (e.date and e.date >= date) or answer_for(harvest, ask, e)
            ]
            readings = [r for r in readings if r.date < date or key in harvest.answers]


def _shifted(harvest: Harvest, engine: str, records: list[Dated], known: set[Point]) -> list[Dated]:
    if not meter_offset(harvest, engine, None):
        return records
    offsets = {
        date: meter_offset(harvest, engine, date) for date in {r.date for r in records} if date
    }
    out, offset = [], 0.0
    for record in records:
        offset = (
            offsets[record.date] if record.date else offset
        )  # an undated row goes with the row before it
        is_total = record.date and (record.date.toordinal(), record.meter) in known
        out.append(record if is_total else record._replace(meter=record.meter + offset))
    return out


def _first_drop(points: list[Point], dismissed: set[int]) -> tuple[Point, Point] | None:
    """The readings either side of a lasting fall. A typo is followed by a jump back; this is not."""
    if len(points) < 4 or len(in_order(points)) < 0.34 * len(points):
        return None
    for n in range(2, len(points) - 1):
        (_, old), (day, new) = points[n - 1], points[n]
        level = median(meter for _, meter in points[max(n - 3, 0) : n])
        if new < min(old, level) - _DROP and new < level / 2 and day not in dismissed:
            after = points[n : n + 5]
            stays = all(
                m - new <= 24 * (d - day + 1) + _SLACK and m >= new - _SLACK for d, m in after
            )
            if stays and after[1][1] < level:
                return points[n - 1], points[n]
    return None


def _change_question(key: str, engine: str, old: float, new: float, when: str) -> Ask:
    message = (
        f"The meter of {engine} falls from {words.hours(old)} to {words.hours(new)}{when}. If it"
        " was changed or reset, enter the engine's total hours when the new meter stood at zero."
    )
    return Ask(key, message, ((AS_WRITTEN, "The meter was not changed"),), "hours")


def _across_undated_change(harvest: Harvest, engine: str, entries: list[Entry]) -> list[Entry]:
    """With no dates, a changed meter shows as the one fall in rows that otherwise only rise."""
    meters = [entry.meter for entry in entries]
    falls = [n for n in range(1, len(meters)) if meters[n] < meters[n - 1] - _SLACK]
    if len(falls) != 1 or not 2 <= falls[0] <= len(entries) - 2:
        return entries
    at = falls[0]
    before, after = entries[:at], entries[at:]
    lasting = meters[at + 1] < meters[at - 2] and meters[at] < meters[at - 2] / 2
    same_parts = {e.slot for e in before} & {e.slot for e in after}
    if not lasting or not same_parts or before[-1].sheet != after[0].sheet:
        return entries
    ask = _change_question(
        f"undated meter:{engine}/{meters[at - 1]:.0f}", engine, meters[at - 1], meters[at], ""
    )
    for entry in after:
        if answer := answer_for(harvest, ask, entry):
            before.append(
                entry if answer == AS_WRITTEN else entry._replace(meter=entry.meter + float(answer))
            )
    return before


def _without_typos(harvest: Harvest, engine: str, entries: list[Entry]) -> list[Entry]:
    now = harvest.hours_now[engine]
    points = sorted(
        known_points(harvest, engine) | points_of(entries) | new_points(harvest, engine)
    )
    sound = in_order(points)
    if len(sound) < 0.7 * len(points) and len(points) > 5:
        harvest.note(
            f"The hours of {engine} do not rise with the dates, so the dates were not used to check"
            " them."
        )
        sound = []
    trusted, days = set(sound), [day for day, _ in sound]
    kept = []
    for entry in entries:
        meter, fault = entry.meter, ""
        day = entry.date.toordinal() if entry.date else None
        if day and len(sound) > 2 and (day, meter) not in trusted:
            before, after = bisect_left(days, day) - 1, bisect_right(days, day)
            if before >= 0 and meter < sound[before][1] - _SLACK:
                fault = f"is below the {_described(sound[before])}"
            elif after < len(sound) and meter > sound[after][1] + _SLACK:
                fault = f"is above the {_described(sound[after])}"
        if meter > now:
            past = f"is past the Hours now of {engine}, {words.hours(now)}"
            earlier = sound[bisect_left(days, day) - 1] if day and sound and days[0] < day else None
            too_fast = day and earlier and meter - earlier[1] > 24 * (day - earlier[0] + 1) + _DROP
            if not fault and not (now and (too_fast or (not day and meter > 2 * now + 10_000))):
                message = (
                    f"The logbook runs on past the Hours now of {engine}, {words.hours(now)}. Enter"
                    " what the meter reads today."
                )
                answer_for(harvest, Ask(f"now:{engine}", message, (), "hours", stale=True), entry)
                continue
            fault = past
        if fault:
            options = ((AS_WRITTEN, "The hours are right"),) if meter <= now else ()
            ask = Ask(
                "typo@",
                f"{words.hours(meter)} {fault}. Enter the right engine hours.",
                options,
                "hours",
            )
            answer = answer_for(harvest, ask, entry)
            if answer and answer != AS_WRITTEN and float(answer) > now:
                answer = answer_for(harvest, ask._replace(stale=True), entry)
            if not answer:
                continue
            entry = entry if answer == AS_WRITTEN else entry._replace(meter=float(answer))
        kept.append(entry)
    return kept


def _described(point: Point) -> str:
    return f"{words.hours(point[1])} read on {datetime.date.fromordinal(point[0]):%d %b %Y}"
