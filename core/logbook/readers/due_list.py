"""The due list: a row for each part or job, with when it was last done or its hours since."""

from collections import Counter, defaultdict
from dataclasses import replace
from functools import cached_property

from core.common import formatting
from core.common.progress import Progress
from core.logbook import question_keys as keys
from core.logbook.batch import Ask, ImportBatch, Row, counted
from core.logbook.question_keys import Topic
from core.logbook.rows.numbers_and_dates import Dates, Numbers
from core.logbook.rows.stated_hours import Ages, title_meter
from core.logbook.rows.which_machine import Cells
from core.logbook.tables.agreement import AGREE_WITHIN
from core.logbook.tables.heading_meanings import WORDING
from core.logbook.tables.meaning import Meaning
from core.logbook.tables.table import Context, Table
from core.sheets import values
from core.sheets.values import lone_hours
from core.ship.records import Slot

_YEAR_OF_HOURS = 24 * 365


def read_due_list(table: Table, rows: list[Row], batch: ImportBatch, progress: Progress) -> None:
    reader = _DueList(table, batch)
    for n, row in counted(rows, progress):
        if reader.ages.is_renewal(n):
            with batch.reading_a_row():
                reader.read(n, row)


class _DueList:
    def __init__(self, table: Table, batch: ImportBatch) -> None:
        self.table, self.batch = table, batch
        self.ages = Ages(table, batch, whole_engine=not table.has(Meaning.POSITION))
        # A lone column of engine hours says when the job was done; beside others it is today's.
        done = (
            Meaning.LAST_DONE if table.has(Meaning.LAST_DONE, Meaning.PART_HOURS) else Meaning.METER
        )
        now = (
            Meaning.METER
            if done != Meaning.METER and not table.has(Meaning.HOURS_NOW)
            else Meaning.HOURS_NOW
        )
        self.columns = [
            (Numbers(batch, table, meaning), table.cells(meaning))
            for meaning in (done, Meaning.PART_HOURS, now)
        ]
        self.days, self.dates = (
            Dates(batch, table, Meaning.LAST_DATE),
            table.cells(Meaning.LAST_DATE),
        )

    def read(self, n: int, row: Row) -> None:
        ages, table = self.ages, self.table
        done, hours, now = (numbers.read(cells[n], row) for numbers, cells in self.columns)
        # "Current hours" beside "Last done" may be the engine's or the part's.
        if now is not None and hours is None and (done is None or now < done):
            hours, now = now, None
        if done is None and hours is None and values.is_blank(self.dates[n]):
            self.batch.skipped["of a due list with nothing filled in"] += 1
            return
        told = "; ".join(values.text(table.rows[n][column]) for column in table.columns(*WORDING))
        named = (
            ages.cells[Meaning.ENGINE][n],
            ages.cells[Meaning.PART][n],
            ages.cells[Meaning.POSITION][n],
        )
        context = _as_of(table.contexts[n], done, hours, now)
        for slot in ages.subjects.slots(Cells(*named, told, table.contexts[n]), row):
            ages.take_interval(n, slot.part)
            if done is not None and hours is not None:
                done, context = self._agreed(n, slot, done, hours, now, row)
            meter = title_meter(self.batch, slot.engine, context, row)
            if done is not None:
                ages.add(slot, ages.since(slot, done, meter, row), context, row)
            elif hours is not None:
                ages.add_as_written(slot, hours, context, row)
            elif day := self.days.read(self.dates[n], row, needed=True):
                ages.add(slot, ages.since_date(slot, day, meter, row), context, row)

    def _agreed(
        self, n: int, slot: Slot, done: float, hours: float, now: float | None, row: Row
    ) -> tuple[float | None, Context]:
        """The meter less last-done is the hours since. Where it is not, the chief is asked."""
        context = self.table.contexts[n]
        meter = context.meter if now is None else now
        meter = self._usual_sums.get(self._machine_of(n)) if meter is None else meter
        known = self.batch.hours_now[slot.engine]
        if meter is None and known and done + hours > known + _YEAR_OF_HOURS:
            meter = known
        if meter is None or abs(meter - done - hours) <= AGREE_WITHIN:
            return done, _as_of(context, done, hours, now)
        # With no column of their own, the hours since came from the one for today's hours.
        source = Meaning.PART_HOURS if self.columns[1][1][n] != "" else self.columns[2][0].meaning
        last, since = self.table.heading(self.columns[0][0].meaning), self.table.heading(source)
        message = (
            f"“{last}” and “{since}” do not add up to the meter's {formatting.hours(meter)}."
            " Which column is right?"
        )
        options = ((Meaning.LAST_DONE.value, last), (Meaning.PART_HOURS.value, since))
        right = self.batch.decide(Ask(keys.key(Topic.SUM, self.table.key), message, options), row)
        return done if right == Meaning.LAST_DONE else None, replace(context, meter=meter)

    def _machine_of(self, n: int) -> object:
        return self.ages.cells[Meaning.ENGINE][n], self.table.contexts[n].engine

    @cached_property
    def _usual_sums(self) -> dict[object, float]:
        """By machine, the meter reading that most of its rows add up to, if they do."""
        sums = defaultdict(list)
        for n, cells in enumerate(zip(self.columns[0][1], self.columns[1][1], strict=True)):
            figures = [figure for figure in map(lone_hours, cells) if figure is not None]
            if len(figures) == 2:
                sums[self._machine_of(n)].append(sum(figures))
        usual = {machine: Counter(each).most_common(1)[0] for machine, each in sums.items()}
        return {m: meter for m, (meter, rows) in usual.items() if rows > max(len(sums[m]) / 2, 1)}


def _as_of(context: Context, done: float | None, hours: float | None, now: float | None) -> Context:
    """The context with the meter reading at which the row was true."""
    if now is None and context.meter is None and done is not None and hours is not None:
        now = done + hours
    return context if now is None else replace(context, meter=now)
