"""An engine's dated meter readings, and the hours of rows that have only a date."""

import datetime
import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from contextlib import suppress

from core.logbook import question_keys as keys
from core.logbook.batch import Ask, ImportBatch, LeftOut, Row
from core.logbook.language.machine_names import guessed_use
from core.logbook.question_keys import Topic
from core.ship.dated_hours import YEAR, Point, in_order, meter_on, stated_points
from core.ship.records import RENEWALS, Entry, Reading, Slot

SLACK = 100  # logbooks are written up late, so readings this far out of order are no fault
_SHORTEST_SPAN = 60  # days
_REACH = 366  # days before the first reading or after the last for which we dare estimate


def _row(entry: Entry) -> Row:
    return Row(entry.sheet, entry.row, entry.original)


def points_of(records: Iterable[Entry | Reading]) -> set[Point]:
    return {(r.date.toordinal(), r.meter) for r in records if r.date and not math.isnan(r.meter)}


def known_points(batch: ImportBatch, engine: str) -> set[Point]:
    """The dated readings that the ship file already holds."""
    ship = batch.ship
    entries = (e for e in ship.entries if e.engine == engine and e.position and not e.deleted)
    logged = points_of(e for e in entries if not e.estimated)
    read = points_of(r for r in ship.readings if r.engine == engine)
    return logged | read | stated_points(ship, ship.machine(engine))


def all_points(batch: ImportBatch, engine: str, entries: Iterable[Entry]) -> list[Point]:
    """The ship file's dated readings, the import's and those of `entries`, by date."""
    new = (r for r in (*batch.readings, *batch.title_readings) if r.engine == engine)
    return sorted(known_points(batch, engine) | points_of(new) | points_of(entries))


def answer_for(batch: ImportBatch, ask: Ask, entry: Entry) -> str:
    with suppress(LeftOut):
        return batch.decide(ask, _row(entry))
    return ""


def use_from(points: list[Point]) -> float | None:
    """Hours a year over about the last three years of readings, if they span enough to tell."""
    if not points:
        return None
    last_day, last = points[-1]
    first_day, first = points[max(bisect_right(points, (last_day - 3 * YEAR, 0)) - 1, 0)]
    if last_day - first_day < _SHORTEST_SPAN or last <= first:
        return None
    return min(round((last - first) / (last_day - first_day) * YEAR), 24 * 365)


class Calendar:
    """Hours for a date, on the straight line between the readings either side of it."""

    def __init__(self, batch: ImportBatch, engine: str, entries: Iterable[Entry] = ()) -> None:
        self.batch, self.engine = batch, engine
        self.points = in_order(all_points(batch, engine, entries))

    def meter(self, date: datetime.date) -> float | None:
        points, day = self.points, date.toordinal()
        n = bisect_left(points, (day, 0))
        if n < len(points) and points[n][0] == day:
            return points[n][1]
        if 0 < n < len(points):
            (d0, m0), (d1, m1) = points[n - 1], points[n]
            return round(m0 + (m1 - m0) * (day - d0) / (d1 - d0))
        machine, now = self.batch.ship.machine(self.engine), self.batch.hours_now[self.engine]
        if machine.from_files or (points and machine.hours_a_year is not None):
            # With no reading at all, the row is kept by its date until one is known.
            use = machine.hours_a_year or use_from(points) or guessed_use(self.engine)
            return min(meter_on(day, points, use), now) if points else 0
        if len(points) < 2 or points[0][0] == points[-1][0]:
            return None
        (d0, m0), (d1, m1) = points[0], points[-1]
        edge_day, edge = points[-1] if n else points[0]
        if abs(day - edge_day) > min(_REACH, d1 - d0):
            return None
        meter = round(edge + (day - edge_day) * (m1 - m0) / (d1 - d0))
        return min(max(meter, 0), now)

    def question(self, date: datetime.date, span: tuple[datetime.date, datetime.date]) -> Ask:
        """Asks for the reading at the far end of `span`, since that settles all between."""
        early = not self.points or date.toordinal() < self.points[0][0]
        wanted = span[0] if early else span[1]
        message = (
            f"The row has a date but no hours, and no reading of {self.engine} is known near it. "
            f"Enter about what the meter read on {wanted:%d %b %Y}."
        )
        return Ask(keys.key(Topic.READING, self.engine, wanted), message, (), "hours", stale=True)


def with_estimates(batch: ImportBatch, engine: str, entries: list[Entry]) -> list[Entry]:
    """The entries, with a meter reading worked out for each that lacks one."""
    lacking = [entry for entry in entries if math.isnan(entry.meter)]
    if not lacking:
        return entries
    done = [entry for entry in entries if not math.isnan(entry.meter)]
    calendar = Calendar(batch, engine, done)
    if len(calendar.points) < 2 or not any(entry.date for entry in lacking):
        summed = _by_adding_part_hours(batch, engine, lacking)
        if summed and not done:
            return summed
    days = [entry.date for entry in lacking if entry.date]
    span = (min(days), max(days)) if days else (datetime.date.min, datetime.date.max)
    for entry in lacking:
        if entry.date is None:
            message = (
                "The row has the part's hours, but neither engine hours nor a date. Enter the"
                " engine hours."
            )
            if answer := answer_for(
                batch, Ask(keys.one_row(Topic.METER), message, (), "hours"), entry
            ):
                done.append(entry._replace(meter=min(float(answer), batch.hours_now[engine])))
        elif (meter := calendar.meter(entry.date)) is not None:
            done.append(entry._replace(meter=min(meter, batch.hours_now[engine]), estimated=True))
        else:
            answer_for(batch, calendar.question(entry.date, span), entry)
    return done


def _by_adding_part_hours(batch: ImportBatch, engine: str, entries: list[Entry]) -> list[Entry]:
    """In a record kept since the engine was new, each position's lives add up to the meter."""
    earlier = any(e.engine == engine and not e.estimated for e in batch.ship.entries)
    if earlier or batch.ship.machine(engine).log_starts_at:
        return []
    is_unread = batch.ship.machine(engine).from_files and not batch.hours_now[engine]
    fitted: dict[Slot, float] = {}
    summed = []
    for entry in sorted(entries, key=lambda entry: entry.date or datetime.date.min):
        if entry.part_hours is None or entry.serial:
            return []
        meter = fitted.get(entry.slot, 0) + entry.part_hours
        if meter > batch.hours_now[engine] and not is_unread:
            return []
        if entry.action in RENEWALS:
            fitted[entry.slot] = meter
        summed.append(entry._replace(meter=meter, estimated=True))
    if is_unread:
        batch.hours_now[engine] = max(fitted.values(), default=0)
        summed = [e._replace(meter=min(e.meter, batch.hours_now[engine])) for e in summed]
    batch.note(
        f"The engine hours of {engine} were worked out by adding up the hours of each position's"
        " parts, from new."
    )
    return summed
