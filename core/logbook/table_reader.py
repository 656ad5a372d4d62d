"""The reader of last resort: logbooks, running hours and life tables under any headings."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

from core.common import formatting
from core.common.errors import Place, Refusal
from core.common.progress import Progress, stage, unwatched
from core.logbook.batch import ImportBatch, LeftOut, Row, rows_of
from core.logbook.defects import blame_defects
from core.logbook.growth import Growth
from core.logbook.language.equipment_names import names_main_engine
from core.logbook.merge import merge_entries, without_duplicates
from core.logbook.meter.check import settle_meters
from core.logbook.outcome import outcome
from core.logbook.reader import Claim, Reader, Stage
from core.logbook.readers.due_list import read_due_list
from core.logbook.readers.entries import read_events
from core.logbook.readers.life_table import read_life_table
from core.logbook.readers.meter_readings import read_meter_log
from core.logbook.readers.running_hours import read_matrix
from core.logbook.reshape.fill_down import fill_repeats
from core.logbook.reshape.join_columns import join_columns
from core.logbook.reshape.paths import spell_out_paths
from core.logbook.reshape.sfi_codes import place_by_codes
from core.logbook.reshape.unpivot import unfolded
from core.logbook.result import Import
from core.logbook.rows.stated_hours import title_meter
from core.logbook.tables import table as kinds
from core.logbook.tables.classify import kind_of
from core.logbook.tables.column_meanings import give_meanings
from core.logbook.tables.find import find_tables
from core.logbook.tables.hours_column import settle_hours
from core.logbook.tables.job_columns import mark_job_states
from core.logbook.tables.meaning import Meaning
from core.logbook.tables.months import without_months
from core.logbook.tables.strict_table import TITLE_ROWS, row_keys
from core.logbook.tables.table import Table
from core.logbook.tables.transpose import upright
from core.logbook.which_ship import name_by_sheets, of_this_ship
from core.sheets import values
from core.sheets.cells import Sheet
from core.ship.records import Settings, Ship

_READERS = {
    kinds.EVENTS: read_events,
    kinds.MATRIX: read_matrix,
    kinds.DUE_LIST: read_due_list,
    kinds.READINGS: read_meter_log,
    kinds.LIFE_TABLE: read_life_table,
}
_OF_WORK = frozenset({"action", "reason", "cause", "action taken"})
_OF_PARTS = frozenset({"part", "component"})
_SAMPLE = 200  # rows of a sheet that are enough to tell its kind


def _recognise(file: str, sheets: list[Sheet]) -> Claim:
    """What a table is can be told only with the ship's own names, so all are claimed."""
    return Claim(sheets, partial(_read, file, sheets), partial(_rank, file, sheets))


def _is_plain_logbook(sheet: Sheet) -> bool:
    return any(
        "date" in keys and not _OF_WORK.isdisjoint(keys) and not _OF_PARTS.isdisjoint(keys)
        for keys in map(row_keys, sheet.rows[:TITLE_ROWS])
    )


READER = Reader(Stage.LOGBOOK, _recognise, sure=_is_plain_logbook, asks=True)


def _read(file: str, sheets: list[Sheet], ship: Ship, progress: Progress) -> Import:
    growth = Growth(ship)
    batch = _read_rows(ImportBatch(growth, file), sheets, stage(progress, 0, 0.7))
    # "All" may have been read, or a question put, before the sixth cylinder was seen.
    if growth.outgrew_an_assumption or growth.ship is not (batch.first_asked_of or growth.ship):
        growth.start_again()
        again = ImportBatch(growth, file)
        again.answers.update(batch.answers)
        batch = _read_rows(again, sheets, stage(progress, 0.7, 0.75))
    settle_meters(batch, stage(progress, 0.75, 0.85))
    blame_defects(batch)
    merged = merge_entries(batch, without_duplicates(batch), stage(progress, 0.85, 1))
    understood = {table.sheet for table in batch.tables if table.kind}
    passed_over = tuple(sheet.name for sheet in sheets if sheet.name not in understood)
    return replace(outcome(batch, merged), passed_over=passed_over)


def _read_rows(batch: ImportBatch, sheets: list[Sheet], progress: Progress) -> ImportBatch:
    _survey(sheets, batch, stage(progress, 0, 0.2))
    _refuse_unusable(batch)
    _read_tables(batch, stage(progress, 0.2, 1))
    return batch


def _rank(file: str, sheets: list[Sheet], ship: Ship) -> float:
    """Rows with only a date lean on meter readings, and ages by date lean on both."""
    batch = ImportBatch(Growth(ship), file)
    tops = [replace(s, rows=s.rows[:_SAMPLE], numbers=s.numbers[:_SAMPLE]) for s in sheets]
    _survey(tops, batch, unwatched)
    ranks = {kinds.READINGS: 0, kinds.MATRIX: 2, kinds.DUE_LIST: 2}
    return max((ranks.get(table.kind, 1) for table in batch.tables if table.kind), default=1)


def _quoted(names: tuple[str, ...]) -> str:
    return formatting.listed((f"“{name}”" for name in names), most=12)


def _survey(sheets: list[Sheet], batch: ImportBatch, progress: Progress) -> None:
    """Finds the tables, the meanings of their columns, and their kinds."""
    for n, sheet in enumerate(sheets):
        step = stage(progress, n / len(sheets), (n + 1) / len(sheets))
        for table in find_tables(without_months(upright(sheet), batch.names), batch.names, step):
            spell_out_paths(table, batch.names)
            give_meanings(table, batch.names, batch.answers)
            place_by_codes(table, batch.names)
            batch.tables.append(table)
            step(1, None)
    name_by_sheets(batch.tables, batch.names)
    settle_hours(batch.tables, batch.names, batch.answers)
    for table in batch.tables:
        table.kind = kind_of(table, batch.names)
        if table.kind == kinds.EVENTS:
            mark_job_states(table)


def _refuse_unusable(batch: ImportBatch) -> None:
    found = {table.kind for table in batch.tables} - {""}
    if found == {kinds.REPAIRS}:
        raise Refusal(
            "This is a repair history: its times are not the lives of parts, and would give a "
            "wrong fit. Bring it in with Import in the trend study, on the Studies tab.",
            Place(batch.file),
        )


def _read_tables(batch: ImportBatch, progress: Progress) -> None:
    found = [table for table in batch.tables if table.kind]
    batch.not_followed.update({c.machinery: None for t in found for c in t.contexts if c.machinery})
    # Ages by date lean on the readings that the other tables give, so they come last.
    found.sort(key=lambda table: table.kind in (kinds.MATRIX, kinds.DUE_LIST))
    total, done = sum(len(table.rows) for table in found), 0
    for table in found:
        start, done = done, done + len(table.rows)
        _read_table(table, batch, stage(progress, start / total, done / total))
    if batch.not_followed:
        batch.note(
            f"Passed over, as the ship has no such machine: {_quoted(tuple(batch.not_followed))}."
            " To follow one, add it on the Ship tab and import the file again."
        )


def _read_table(table: Table, batch: ImportBatch, progress: Progress) -> None:
    table = _own_rows(table)
    if table.rows and table.kind != kinds.LIFE_TABLE and fill_repeats(table, batch.names):
        batch.note(f"Sheet “{table.sheet}”: blank cells were taken to repeat the row above.")
    if table.kind != kinds.LIFE_TABLE:  # the lives of a whole fleet may be pooled
        table = of_this_ship(table, batch)
    if not table.rows:
        return
    _note_doubts(table, batch)
    join_columns(table)
    table = unfolded(table, batch.names)
    rows = rows_of(table, stage(progress, 0, 0.1))
    if table.kind in _READERS:
        _READERS[table.kind](table, rows, batch, stage(progress, 0.1, 1))
    else:
        batch.skipped[f"of a {table.kind}"] += len(rows)
    if table.kind == kinds.EVENTS and rows:
        _take_title_meters(table, rows[0], batch)


def _own_rows(table: Table) -> Table:
    """A copy without the rows of machines that the ship lacks. The preview shows them all."""
    engines = table.cells(Meaning.ENGINE)

    kept = [
        n
        for n, context in enumerate(table.contexts)
        if not context.machinery or names_main_engine(values.text(engines[n]))
    ]
    return table.only(kept)


def _note_doubts(table: Table, batch: ImportBatch) -> None:
    vessel, name = table.contexts[0].vessel, batch.ship.settings.name
    written, known = formatting.folded(vessel), formatting.folded(name)
    if written and name != Settings().name and known not in written and written not in known:
        batch.note(f"Check the ship: a sheet is headed “{vessel}”, and this is “{name}”.")
    if table.hidden:
        batch.note(f"Sheet “{table.sheet}” is hidden in Excel, and was read like the others.")


def _take_title_meters(table: Table, row: Row, batch: ImportBatch) -> None:
    engines = batch.names.engines
    only_engine = engines[0] if len(engines) == 1 else None
    for context in table.distinct_contexts():
        engine = batch.names.engine(context.engine) if context.engine else only_engine
        # Above the rows of one part, "Running hours" may be that part's own.
        if context.meter is not None and engine and not context.position:
            with suppress(LeftOut):
                title_meter(batch, engine, context, row)
