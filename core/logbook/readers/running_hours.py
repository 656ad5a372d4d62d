"""The running-hours sheet: parts down the side and cylinders along the top, or the other way."""

import datetime
from dataclasses import replace

from core.common import formatting
from core.common.progress import Progress
from core.logbook import question_keys as keys
from core.logbook.batch import Ask, ImportBatch, Row, counted
from core.logbook.language import vocabulary
from core.logbook.language.positions import heading_position
from core.logbook.question_keys import Topic
from core.logbook.rows.numbers_and_dates import Dates, Numbers
from core.logbook.rows.stated_hours import Ages, title_meter
from core.logbook.rows.which_machine import Cells
from core.logbook.rows.which_part import spelt
from core.logbook.tables.column_scores import is_date
from core.logbook.tables.meaning import Meaning
from core.logbook.tables.table import Context, Table
from core.sheets import dates, values
from core.sheets.cells import Cell
from core.sheets.values import lone_hours
from core.ship.records import Slot

_AGES, _LAST_DONE, _NEITHER = "ages", "last_done", "not_ages"
_WHEN = {"month", "date", "period", "ending", "end"}
_CHOICES = (
    (_AGES, "Hours each part has run since it was renewed"),
    (_LAST_DONE, "Engine hours when each part was last renewed"),
)


def read_matrix(table: Table, rows: list[Row], batch: ImportBatch, progress: Progress) -> None:
    reader = _Matrix(table, batch)
    outdated = _outdated(table)
    for n, row in counted(rows, progress):
        if n in outdated:
            batch.skipped["of hours that a later month's line brings up to date"] += 1
        elif reader.holds(n) == _NEITHER:
            batch.skipped["of other figures than a part's age, such as hours remaining"] += 1
        elif reader.ages.is_renewal(n):
            for column in table.columns(Meaning.GRID):
                with batch.reading_a_row():
                    reader.read(n, column, row)
    reader.note_blanks()


def _outdated(table: Table) -> set[int]:
    """With a line for each month, a part's hours since overhaul are those of the latest."""
    is_since = "since" in vocabulary.words(table.title.text)
    grid = table.columns(Meaning.GRID)
    named = table.columns(Meaning.ENGINE, Meaning.PART, Meaning.POSITION)
    for column in table.columns(Meaning.DATE, Meaning.UNUSED) if is_since else ():
        heading = set(vocabulary.words(table.headings[column]))
        days = [_day(row[column]) for row in table.rows] if heading <= _WHEN else [None]
        if None in days:
            continue
        latest = {}
        for n in sorted(range(len(days)), key=lambda n: str(days[n])):
            row = table.rows[n]
            if not all(values.is_blank(row[k]) for k in grid):
                latest[id(table.contexts[n]), *(row[k] for k in named)] = n
        return set(range(len(days))) - set(latest.values())
    return set()


def _day(cell: Cell) -> datetime.date | None:
    try:
        return dates.mid_month(cell) or (dates.date(cell, True) if is_date(cell) else None)
    except values.Unreadable:
        return None


def _announced(text: str) -> str:
    """Which kind of figure a label announces, if any."""
    said = vocabulary.words(text)
    kinds = (_AGES, _LAST_DONE, _NEITHER)
    return next((k for k in kinds if vocabulary.listed("headings", "titles", k).find(said)), "")


class _Matrix:
    def __init__(self, table: Table, batch: ImportBatch) -> None:
        self.table, self.batch = table, batch
        self.ages = Ages(table, batch, whole_engine=False)
        self.numbers, self.days = (
            Numbers(batch, table, Meaning.GRID),
            Dates(batch, table, Meaning.GRID),
        )
        self.meters = Numbers(batch, table, Meaning.METER)
        self.meter_cells = table.cells(
            Meaning.METER if table.has(Meaning.METER) else Meaning.HOURS_NOW
        )
        self.blanks: list[Slot] = []

    def holds(self, n: int) -> str:
        """What a line's own label says that its numbers are."""
        return _announced("; ".join(self.ages.labels(n)))

    def read(self, n: int, column: int, row: Row) -> None:
        cell = self.table.rows[n][column]
        subject = self._subject(n, column)
        if values.is_blank(cell):
            self.blanks += self.ages.subjects.plain_slots(subject)
            return
        slots = self.ages.subjects.slots(subject, row)
        context = subject.context
        if (meter := self.meters.read(self.meter_cells[n], row)) is not None:
            context = replace(context, meter=meter, date=None)
        for slot in slots:
            self._take(slot, cell, n, context, row)
            self.ages.take_interval(n, slot.part)

    def note_blanks(self) -> None:
        stated = {age.slot for age in self.batch.ages}
        asked = {question.sheet for question in self.batch.questions}
        blank = [slot for slot in dict.fromkeys(self.blanks) if slot not in stated]
        if blank and self.table.sheet not in asked:
            self.batch.note(f"No hours are given for {formatting.listed(blank, most=5)}.")

    def _subject(self, n: int, column: int) -> Cells:
        table, names = self.table, self.batch.names
        engine, part, position = (
            self.ages.cells[m][n] for m in (Meaning.ENGINE, Meaning.PART, Meaning.POSITION)
        )
        heading = table.headings[column]
        if found := heading_position(heading):
            position = found
        elif names.machine_named(heading) or (names.is_open and names.is_other_machinery(heading)):
            engine = heading
        else:
            part = heading
        engine = engine or names.engine_in(table.group(column), loosely=True)[0]
        context = table.contexts[n]
        if engine and context.engine and names.engine(str(engine)) != names.engine(context.engine):
            context = replace(context, meter=None)  # the title's meter is another engine's
        if part and isinstance(part, str):
            part = self._name_alone(part)
        return Cells(engine, part, position, "", context)

    def _name_alone(self, text: str) -> str:
        """The part in a label such as "Exhaust valve, hours since overhaul"."""
        names, row = self.batch.names, vocabulary.words(text)
        mentions, other = names.mentions(row)
        for kind in (_AGES, _LAST_DONE, "section"):
            other = vocabulary.less(other, "headings", "titles", kind)
        is_label = len(mentions) == 1 and set(other) <= {"last", "new", "at"}
        return spelt(mentions[0].words) if is_label and len(row) > len(mentions[0].words) else text

    def _take(self, slot: Slot, cell: Cell, n: int, context: Context, row: Row) -> None:
        ages = self.ages
        meter = title_meter(self.batch, slot.engine, context, row)
        if is_date(cell) and (day := self.days.read(cell, row, needed=True)):
            if not self._has_hours_too(n):
                ages.add(slot, ages.since_date(slot, day, meter, row), context, row)
            return
        hours = self.numbers.read(cell, row) or 0
        if (self.holds(n) or self._sheet_holds(n, row)) == _LAST_DONE:
            ages.add(slot, ages.since(slot, hours, meter, row), context, row)
        else:
            ages.add_as_written(slot, hours, context, row)

    def _has_hours_too(self, n: int) -> bool:
        """Whether a line of dates has a line of hours for the same part beside it."""
        table, parts = self.table, self.ages.cells[Meaning.PART]
        beside = [k for k in range(max(n - 3, 0), min(n + 4, len(parts))) if parts[k] == parts[n]]
        lines = (table.rows[k] for k in beside if parts[n] and self.holds(k) != _NEITHER)
        return any(
            lone_hours(line[c]) is not None for line in lines for c in table.columns(Meaning.GRID)
        )

    def _sheet_holds(self, n: int, row: Row) -> str:
        table = self.table
        headings = (table.headings[column] for column in table.columns(Meaning.GRID, Meaning.PART))
        above = "; ".join([table.contexts[n].text, *table.groups, *headings])
        announced = _announced(above)
        if announced in (_AGES, _LAST_DONE):
            return announced
        if "hour" in vocabulary.words(above) and not announced and not self._is_far_overdue(n):
            return _AGES
        key = keys.key(Topic.GRID, table.key, formatting.folded(table.sheet))
        return self.batch.decide(Ask(key, "What are the numbers on this sheet?", _CHOICES), row)

    def _is_far_overdue(self, n: int) -> bool:
        """Hours that are all far past the maker's interval are more likely meter readings."""
        interval = lone_hours(self.ages.cells[Meaning.INTERVAL][n])
        found = (
            lone_hours(self.table.rows[n][column]) for column in self.table.columns(Meaning.GRID)
        )
        hours = [each for each in found if each is not None]
        return bool(interval and interval >= 100 and len(hours) > 2 and min(hours) > 2 * interval)
