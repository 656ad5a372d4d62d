"""A sheet whose headings run down its first column, with one column for each event."""

from dataclasses import replace

from core.logbook.tables import heading_meanings
from core.logbook.tables.meaning import Meaning
from core.sheets import values
from core.sheets.cells import Cell, Sheet

_MOST_ROWS = 40
_WHEN = frozenset({Meaning.DATE, Meaning.METER, Meaning.HOURS})
_WHAT = frozenset({Meaning.ACTION, Meaning.REASON, Meaning.REMARKS, Meaning.STATUS})


def upright(sheet: Sheet) -> Sheet:
    """The sheet with its columns as rows if it is of that kind, or else as it is."""
    if len(sheet.rows) > _MOST_ROWS:
        return sheet
    wide = [n for n, row in enumerate(sheet.rows) if _is_headed_line(row)]
    meanings = [heading_meanings.meanings(values.text(sheet.rows[n][0]))[0] for n in wide]
    is_run = len(wide) > 2 and wide[-1] - wide[0] < len(wide) + 2
    if not (is_run and _WHEN.intersection(meanings) and _WHAT.intersection(meanings)):
        return sheet
    lines = sheet.rows[wide[0] : wide[-1] + 1]
    columns = range(max(map(len, lines)))
    turned = [[line[n] if n < len(line) else "" for line in lines] for n in columns]
    turned = [row for row in turned if row.count("") < len(row)]
    # Every event spans the same rows of the file, so each is placed at the first of them.
    numbers = [*sheet.numbers[: wide[0]], *[sheet.numbers[wide[0]]] * len(turned)]
    return replace(sheet, rows=[*sheet.rows[: wide[0]], *turned], numbers=numbers)


def _is_headed_line(row: list[Cell]) -> bool:
    label = values.text(row[0])
    is_heading = bool(heading_meanings.meanings(label)) and not label.endswith(":")
    return is_heading and len(row) - row.count("") > 2
