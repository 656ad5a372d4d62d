"""Which rows of a fleet's file are this ship's, by a column, a title or the sheet's name."""

from dataclasses import replace

from core.common.progress import unwatched
from core.logbook import question_keys as keys
from core.logbook.batch import Ask, ImportBatch, PassedOver, Row, rows_of
from core.logbook.language.equipment_names import Names, vessel_key
from core.logbook.question_keys import Topic
from core.logbook.tables.meaning import Meaning
from core.logbook.tables.table import Table
from core.sheets import values
from core.ship.records import Settings

_ALL_OURS = "(all)"


def ship_key(name: str) -> str:
    """The same for "MV Pioneer (ex Venture)" and "Pioneer", but not for "Pioneer II"."""
    return vessel_key(name.partition("(")[0])


def name_by_sheets(tables: list[Table], names: Names) -> None:
    """Where a sheet bears this ship's name, those like it that name nothing else bear others'."""
    layouts = {table.key for table in tables if names.is_vessel(table.sheet)}
    for table in tables:
        title = table.title
        is_about_more = title.vessel or title.engine or title.part or title.machinery
        is_a_name = not any(map(str.isdigit, table.sheet))
        if table.key in layouts and is_a_name and not is_about_more:
            named = {id(c): replace(c, vessel=table.sheet) for c in table.distinct_contexts()}
            table.contexts = [named[id(context)] for context in table.contexts]


def of_this_ship(table: Table, batch: ImportBatch) -> Table:
    """The table without other ships' rows, and without those that wait to be told whose."""
    if table.has(Meaning.VESSEL):
        written = [values.filled_text(cell) for cell in table.cells(Meaning.VESSEL)]
        named = _by_key(written)
    else:
        written = [context.vessel for context in table.contexts]
        named = _titled(batch)
    if not named:
        return table
    kept = []
    for n, row in enumerate(rows_of(table, unwatched)):
        with batch.reading_a_row():
            ours = _ours(named, table, batch, row)
            if ours == _ALL_OURS:
                return table
            batch.vessel = named[ours]
            is_a_job = sum(cell != "" for cell in table.rows[n]) > 2
            if written[n] and ship_key(written[n]) != ours:
                raise PassedOver("as they are about other ships")
            if not written[n] and len(named) > 1 and is_a_job and table.has(Meaning.VESSEL):
                message = "The row names no ship. Is it this one's?"
                options = (("ours", "It is this ship's"),)
                batch.decide(Ask(keys.one_row(Topic.VESSEL), message, options), row)
            kept.append(n)
    return table.only(kept)


def _titled(batch: ImportBatch) -> dict[str, str]:
    """The ships in the titles, if some machine stands under several. One odd name may be a slip."""
    titles = [c for t in batch.tables if t.kind for c in t.distinct_contexts() if c.vessel]
    subjects = {(c.engine, c.machinery, c.part) for c in titles}
    whose = {(c.engine, c.machinery, c.part, ship_key(c.vessel)) for c in titles}
    return _by_key([c.vessel for c in titles]) if len(whose) > len(subjects) else {}


def _by_key(names: list[str]) -> dict[str, str]:
    return {ship_key(name): name for name in dict.fromkeys(names) if name}


def _ours(named: dict[str, str], table: Table, batch: ImportBatch, row: Row) -> str:
    name = batch.ship.settings.name
    if ship_key(name) in named:
        return ship_key(name)
    if len(named) == 1 and name == Settings().name:
        return next(iter(named))
    message = f"The rows name their ship, and none is “{name}”. Which is this ship?"
    options = (*named.items(), (_ALL_OURS, "All the rows are this ship's"))
    return batch.decide(Ask(keys.key(Topic.VESSEL, table.key), message, options), row)
