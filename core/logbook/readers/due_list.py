"""The due list: a row for each part or job, with when it was last done or its hours since."""

from contextlib import suppress
from dataclasses import replace

from core.common.progress import Progress
from core.logbook.batch import ImportBatch, LeftOut, Row, counted
from core.logbook.rows.numbers_and_dates import Dates, Numbers
from core.logbook.rows.stated_hours import Ages, title_meter
from core.logbook.rows.which_part import Cells
from core.logbook.tables.heading_meanings import WORDING
from core.logbook.tables.meaning import Meaning
from core.logbook.tables.table import Context, Table
from core.sheets import values


def read_due_list(table: Table, rows: list[Row], batch: ImportBatch, progress: Progress) -> None:
    reader = _DueList(table, batch)
    for n, row in counted(rows, progress):
        if reader.ages.is_renewal(n):
            with suppress(LeftOut):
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
            meter = title_meter(self.batch, slot.engine, context, row)
            if done is not None:
                ages.add(slot, ages.since(slot, done, meter, row), context, row)
            elif hours is not None:
                ages.add_as_written(slot, hours, context, row)
            elif day := self.days.read(self.dates[n], row, needed=True):
                ages.add(slot, ages.since_date(slot, day, meter, row), context, row)


def _as_of(context: Context, done: float | None, hours: float | None, now: float | None) -> Context:
    """The context with the meter reading at which the row was true."""
    if now is None and context.meter is None and done is not None and hours is not None:
        now = done + hours
    return context if now is None else replace(context, meter=now)
