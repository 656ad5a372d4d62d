"""A table of dates and meter readings, in one column or in one for each engine."""

from itertools import pairwise

from core.common.progress import Progress
from core.logbook.batch import ImportBatch, Row, counted
from core.logbook.rows.numbers_and_dates import Dates, Numbers
from core.logbook.rows.which_machine import Cells
from core.logbook.rows.which_part import SlotResolver
from core.logbook.tables.meaning import Meaning
from core.logbook.tables.table import Table
from core.ship.records import Reading


def read_meter_log(table: Table, rows: list[Row], batch: ImportBatch, progress: Progress) -> None:
    numbers, days = Numbers(batch, table, Meaning.METER), Dates(batch, table)
    subjects = SlotResolver(batch, table)
    engines, when = table.cells(Meaning.ENGINE), table.cells(Meaning.DATE)
    columns = table.engine_meters or {"": table.meanings.index(Meaning.METER)}
    found = []
    for n, row in counted(rows, progress):
        for named, column in columns.items():
            with batch.reading_a_row():
                meter = numbers.read(table.rows[n][column], row)
                if meter is None:
                    continue
                engine = subjects.engine(
                    Cells(named or engines[n], "", "", "", table.contexts[n]), row
                )
                if day := days.read(when[n], row, needed=True):
                    found.append(Reading(engine, day, meter))
    found.sort()
    steps = [b.meter - a.meter for a, b in pairwise(found) if a.engine == b.engine]
    if sum(step < 0 for step in steps) > max(len(steps) / 10, 1):  # the hours run in each month
        batch.skipped["of hours that do not rise with the date, so are no readings"] += len(rows)
    else:
        batch.readings += found
