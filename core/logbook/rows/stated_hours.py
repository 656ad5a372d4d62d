"""Takes in the stated hours of parts, for the running-hours sheet and the due list alike."""

import datetime
import re
from contextlib import suppress
from functools import cached_property

from core.common import formatting
from core.logbook import question_keys as keys
from core.logbook.batch import Ask, ImportBatch, Row
from core.logbook.language import vocabulary
from core.logbook.language.clauses import terms
from core.logbook.language.senses import Sense
from core.logbook.meter.interpolate import Calendar
from core.logbook.meter.resets import far_below, meter_offset
from core.logbook.question_keys import Topic
from core.logbook.rows.numbers_and_dates import Numbers
from core.logbook.rows.which_part import SlotResolver, names_a_spare
from core.logbook.tables.agreement import is_in_store
from core.logbook.tables.meaning import Meaning
from core.logbook.tables.table import SPARE, Context, Table
from core.sheets import values
from core.ship.records import Age, Reading, Slot

_NOTES = frozenset({"remark", "comment", "note", "status", "condition"})
_WHERE = _NOTES | {"location", "place", "where"}
_ONLY_SPARE = re.compile(
    r"(?:(?:kept|landed|ready|overhauled|in|on|at|as|the|e r|engine room) )*"
    r"(?:spare|workshop|ashore|rack|store)"
    r"(?: (?:in|on|at|the|workshop|ashore|rack|store))*"
)
_SINCE_A_LOOK = re.compile(r"(?i)\bsince (last )?(insp|check|clean|survey|test|calib)")
_LONGEST_LEAP = 30_000  # hours by which a title block may move Hours now on unasked


def title_meter(batch: ImportBatch, engine: str, context: Context, row: Row) -> float:
    """The meter reading that a sheet speaks of. One past Hours now moves Hours now on."""
    now = batch.hours_now[engine]
    if context.meter is None:
        return now
    offset = meter_offset(batch.answers, engine, context.date)
    # A sheet may show the new meter, or the total with the old meter's hours added.
    is_total = offset < context.meter and context.meter + offset > now + _LONGEST_LEAP / 10
    meter = context.meter + (0 if is_total else offset)
    if meter < 0 or (now and meter > now + _LONGEST_LEAP):
        message = (
            f"The sheet gives {engine} {formatting.hours(meter)}, far from its Hours now of "
            f"{formatting.hours(now)}. Enter the right engine hours."
        )
        meter = float(
            batch.decide(
                Ask(keys.key(Topic.TITLE_METER, engine, f"{meter:.0f}"), message, (), "hours"), row
            )
        )
    if meter < now / 2 and not context.date:
        batch.note(far_below(engine, meter, now))
    batch.hours_now[engine] = max(now, meter)
    if context.date:
        batch.title_readings.add(Reading(engine, context.date, meter))
    return meter


class Ages:
    def __init__(self, table: Table, batch: ImportBatch, whole_engine: bool) -> None:
        self.table, self.batch = table, batch
        self.subjects = SlotResolver(batch, table, whole_engine)
        self.intervals = Numbers(batch, table, Meaning.INTERVAL)
        self.cells = {
            m: table.cells(m)
            for m in (Meaning.ENGINE, Meaning.PART, Meaning.POSITION, Meaning.INTERVAL)
        }
        self._states = table.cells(Meaning.STATUS)
        self._stated = {(age.slot, age.meter): age.hours for age in batch.ages}
        self._before = {age.slot: age for age in batch.ship.ages}
        self._calendars: dict[str, Calendar] = {}

    @cached_property
    def _label_columns(self) -> list[int]:
        table = self.table
        subjects = set(
            zip(
                *(self.cells[m] for m in (Meaning.ENGINE, Meaning.PART, Meaning.POSITION)),
                strict=True,
            )
        )
        has_several_lines = len(subjects) < len(table.rows) and not table.has(Meaning.ACTION)
        # A remark such as "checked" or "due in May" does not change what the numbers are.
        wanted = (
            Meaning.PART,
            Meaning.ACTION,
            Meaning.REASON,
            Meaning.REMARKS,
            *([Meaning.UNUSED] if has_several_lines else []),
        )
        return [
            n
            for n in table.columns(*wanted)
            if _NOTES.isdisjoint(vocabulary.words(table.headings[n]))
        ]

    def labels(self, n: int) -> list[str]:
        """The texts in a line that say what job or figure the line is for."""
        return [values.text(self.table.rows[n][column]) for column in self._label_columns]

    def is_renewal(self, n: int) -> bool:
        """A due list also holds checks and cleanings, whose hours say nothing of a part's age."""
        is_spare = self.table.contexts[n].standing == SPARE or names_a_spare(
            self.cells[Meaning.PART][n]
        )
        if is_spare or self._is_noted_as_spare(n) or is_in_store(values.text(self._states[n])):
            self.batch.skipped["passed over, as spares are in no machine"] += 1
            return False
        if self._is_since_new(n) and self._subject(n) in self._overhauled:
            self.batch.skipped["of hours since new, beside those since overhaul"] += 1
            return False
        named = values.text(self.cells[Meaning.PART][n]) or " ".join(self.labels(n))
        mentions = self.batch.names.mentions(vocabulary.words(named))[0]
        own = frozenset(word for mention in mentions[:1] for word in mention.words)
        kinds = {term.kind for text in self.labels(n) for term in terms(text, own)}
        is_a_look = kinds & {Sense.INSPECTED, Sense.TENDED} or _SINCE_A_LOOK.search(self._line(n))
        if is_a_look and not kinds & {Sense.REPLACED, Sense.OVERHAULED}:
            self.batch.skipped["about a check or a cleaning, which leaves the age alone"] += 1
            return False
        return True

    def _is_noted_as_spare(self, n: int) -> bool:
        """By a note that says nothing else. "Spare on board" may be said of a fitted part."""
        table = self.table
        return any(
            _ONLY_SPARE.fullmatch(formatting.folded(values.text(table.rows[n][column])))
            for column in table.columns(
                Meaning.REMARKS, Meaning.MODE, Meaning.ENGINE, Meaning.UNUSED
            )
            if not _WHERE.isdisjoint(vocabulary.words(table.headings[column]))
        )

    def _line(self, n: int) -> str:
        return "; ".join(self.labels(n))

    def _subject(self, n: int) -> tuple[object, ...]:
        named = (Meaning.ENGINE, Meaning.PART, Meaning.POSITION)
        return id(self.table.contexts[n]), *(self.cells[meaning][n] for meaning in named)

    def _is_since_new(self, n: int) -> bool:
        return bool(re.search(r"(?i)\bsince new\b", self._line(n)))

    @cached_property
    def _overhauled(self) -> set[tuple[object, ...]]:
        lines = range(len(self.table.rows))
        return {self._subject(n) for n in lines if "overhaul" in vocabulary.words(self._line(n))}

    def take_interval(self, n: int, part: str) -> None:
        intervals = self.batch.intervals
        with suppress(values.Unreadable):  # "12 months" is no interval in hours
            hours = values.hours(self.cells[Meaning.INTERVAL][n], self.intervals.mark)
            in_hours = not {"day", "week", "month"} & set(self._interval_heading)
            if hours and hours >= 100 and in_hours:
                intervals[part] = min(hours, intervals.get(part, hours))

    @property
    def _interval_heading(self) -> tuple[str, ...]:
        return (
            vocabulary.words(self.table.heading(Meaning.INTERVAL))
            if self.table.has(Meaning.INTERVAL)
            else ()
        )

    def since(self, slot: Slot, last_done: float, meter: float, row: Row) -> float:
        if last_done > meter:
            message = (
                f"{slot.part} no. {slot.position} was last done at {formatting.hours(last_done)},"
                f" past the engine's {formatting.hours(meter)}. Enter the right engine hours, or"
                " raise Hours now."
            )
            ask = Ask(keys.one_row(Topic.LAST_DONE, slot.position), message, (), "hours")
            last_done = float(self.batch.decide(ask, row))
            if last_done > meter:
                self.batch.decide(ask._replace(stale=True), row)
        return meter - last_done

    def since_date(self, slot: Slot, day: datetime.date, meter: float, row: Row) -> float:
        if slot.engine not in self._calendars:
            entries = [entry for entry in self.batch.entries if entry.engine == slot.engine]
            self._calendars[slot.engine] = Calendar(self.batch, slot.engine, entries)
        calendar = self._calendars[slot.engine]
        then = calendar.meter(day)
        if then is None:
            self.batch.decide(calendar.question(day, (day, day)), row)
        self.batch.note(
            f"Sheet “{self.table.sheet}”: some hours are estimates from the date last done."
        )
        return max(meter - (then or 0), 0)

    def add(self, slot: Slot, hours: float, context: Context, row: Row) -> None:
        """States a part's hours as of the sheet's meter reading, or else as of Hours now."""
        meter = title_meter(self.batch, slot.engine, context, row)
        hours = self._checked(slot, hours, meter, row)
        self._stated[slot, meter] = hours
        self.batch.ages.append(Age(*slot, hours, meter))

    def add_as_written(self, slot: Slot, hours: float, context: Context, row: Row) -> None:
        """For hours that the sheet gives outright, which were true on the day it was made."""
        if context.meter is None:
            earlier = self._before.get(slot)
            if earlier and earlier.hours == hours:
                self._stated.setdefault((slot, self.batch.hours_now[slot.engine]), hours)
                return  # the same sheet again must not make the part younger
            self.batch.note(
                f"Sheet “{self.table.sheet}” gives no engine hours, so its parts' hours are taken"
                " as of Hours now."
            )
        self.add(slot, hours, context, row)

    def _checked(self, slot: Slot, hours: float, meter: float, row: Row) -> float:
        other = self._stated.get((slot, meter), hours)
        if abs(other - hours) > 1:
            fault = f"but another row gives it {formatting.hours(other)}"
        elif meter and hours > meter + 1:
            fault = f"more than the engine's own {formatting.hours(meter)}"
        else:
            return hours
        message = (
            f"{slot.part} no. {slot.position} has run {formatting.hours(hours)}, {fault}."
            " Enter the part's hours."
        )
        options = ((str(hours), f"{formatting.hours(hours)} is right"),)
        ask = Ask(keys.one_row(Topic.AGE, slot.part, slot.position), message, options, "hours")
        return float(self.batch.decide(ask, row))
