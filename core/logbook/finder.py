"""Finds the tables on a sheet: where each begins, which rows belong to it, and what kind it is."""

import hashlib
import re
from collections.abc import Mapping, Sequence
from itertools import pairwise

from core.logbook import columns, headings, titles, vocabulary
from core.logbook.names import Names
from core.logbook.positions import heading_position
from core.logbook.table import Context, Table
from core.logbook.wording import terms
from core.sheets import values
from core.sheets.cells import Cell, Sheet

_WHEN = {"date", "meter", "hours", "part_hours", "other_life", "last_done", "last_date"}
_UNIT = re.compile(
    r"[(\[].*[)\]]|h|hrs?\.?|hours|no\.?|#|-+|[dmy]+([-/.][dmy]+)+|y/n|text|units?", re.I
)
_TITLE_ROWS = 40  # the first heading row is looked for with more patience this far down


def find_tables(sheet: Sheet, names: Names, answers: Mapping[str, str]) -> list[Table]:
    """Every table on the sheet. One whose columns make no sense has no `kind`."""
    starts = _heading_rows(sheet, names) or _unknown_heading_row(sheet)
    named = sheet.name.rpartition(".")[0] if re.search(r"\.\w{3,4}$", sheet.name) else sheet.name
    context = titles.read_line(named.replace("_", " "), names, Context(), loosely=True)
    tables: list[Table] = []
    above: Sequence[list[Cell]] = sheet.rows[: starts[0]] if starts else []
    for start, end in pairwise([*starts, len(sheet.rows)]):
        groups = _groups(sheet, start) if above else []
        context = titles.read_block(
            above[: len(above) - bool(groups)][-_TITLE_ROWS:], names, context
        )
        table, above = _cut(sheet, start, end, groups, context, names)
        if tables and tables[-1].key == table.key and tables[-1].title.meter == context.meter:
            # The headings were only repeated, as at the top of a new page.
            tables[-1].rows += table.rows
            tables[-1].numbers += table.numbers
            tables[-1].contexts += table.contexts
        else:
            tables.append(table)
        context = table.contexts[-1] if table.contexts else context
    tables = [table for table in tables if table.rows]
    for table in tables:
        columns.settle(table, names, answers)
    return tables


def _is_figure(cell: Cell) -> bool:
    return not isinstance(cell, str) or cell[:1].isdigit()


def _strength(row: list[Cell], names: Names, first: bool) -> int:
    """How many columns this row would explain as a row of headings; 0 if it is none."""
    if any(map(_is_figure, row)) and not (
        (1 in row and 2 in row) or ("1" in row and "2" in row) or first
    ):
        return 0
    cells = titles.distinct(row)
    numbered = [position for cell in cells if (position := heading_position(cell))]
    texts = [values.text(cell) for cell in cells if not heading_position(cell)]
    if len(numbered) > 1 and _count_up(numbered):
        plain = all(isinstance(cell, str) or heading_position(cell) for cell in cells)
        known = sum(bool(headings.meanings(text)) for text in texts)
        if plain and (known or len(numbered) > 2) and not any(names.part(text) for text in texts):
            return len(numbered) + known
    if any(not isinstance(cell, str) for cell in cells) or numbered:
        return 0
    if 0 < sum(text.endswith(":") for text in texts) <= (len(texts) + 1) // 2 < len(texts):
        return 0  # labels and values of a title block
    found = [headings.meanings(text) for text in texts]
    known, useful = sum(map(bool, found)), {m for each in found for m in each} - {headings.UNUSED}
    parts = sum(bool(names.part(text)) for text in texts)
    engines = sum(bool(names.engine_in(text, loosely=True)[0]) for text in texts)
    if (parts > 1 and "position" in useful) or (engines > 1 and "date" in useful):
        return known + parts + engines
    if len(texts) == 1:  # a bare list of lives
        return int(first and len(row) == 1 and bool(useful & {"hours", "part_hours"}))
    enough = known >= 2 and known >= len(texts) * (0.3 if first else 0.6)
    return known if enough and useful & _WHEN else 0


def _count_up(positions: list[str]) -> bool:
    numbers = [int(re.sub(r"\D", "", position)) for position in positions]
    steps = [after - before for before, after in pairwise(numbers)]
    return steps.count(1) > len(steps) / 2 or (
        len(set(positions)) == len(positions) and not positions[0].isdigit()
    )


def _heading_rows(sheet: Sheet, names: Names) -> list[int]:
    starts: list[tuple[int, int]] = []
    for n, row in enumerate(sheet.rows):
        if strength := _strength(row, names, first=not starts and n < _TITLE_ROWS):
            if starts and starts[-1][0] == n - 1:
                # Of two heading rows the lower is the real one, unless it only gives units.
                if not _is_units(row) and (
                    strength >= starts[-1][1] or _fills_in(sheet.rows[n - 1], row)
                ):
                    starts[-1] = (n, strength)
            else:
                starts.append((n, strength))
    return [n for n, _ in starts]


def _fills_in(upper: list[Cell], lower: list[Cell]) -> bool:
    return any(
        b != "" and a in ("", before)
        for before, a, b in zip(["", *upper], upper, lower, strict=False)
    )


def _unknown_heading_row(sheet: Sheet) -> list[int]:
    """Where no heading is known: a row of texts over rows with figures may still head a table."""
    for n, row in enumerate(sheet.rows[:_TITLE_ROWS]):
        cells, below = titles.distinct(row), sheet.rows[n + 1 : n + 4]
        if len(cells) > 1 and below and not any(map(_is_figure, cells)):
            wide = all(len(titles.distinct(line)) >= max(2, len(cells) / 2) for line in below)
            if wide and all(any(map(_is_figure, line)) for line in below):
                return [n]
    return []


def _groups(sheet: Sheet, start: int) -> list[str]:
    """The row above the headings, if it names groups of columns and is not a title."""
    if sheet.numbers[start - 1] != sheet.numbers[start] - 1:
        return []
    upper = [values.text(cell) for cell in sheet.rows[start - 1]]
    cells = titles.distinct(upper)
    is_title = (len(cells) == 1 and upper[0]) or any(":" in str(cell) for cell in cells)
    is_pair = len(cells) == 2 and all(upper[:2]) and upper[0] != upper[1] and not any(upper[2:])
    return [] if is_title or is_pair else upper


def _is_units(row: Sequence[Cell]) -> bool:
    return all(isinstance(c, str) and _UNIT.fullmatch(c.strip()) for c in titles.distinct(row))


def _is_footer(cells: list[Cell]) -> bool:
    if not isinstance(cells[0], str) or len(cells[0]) > 200:
        return False
    row = vocabulary.plain(cells[0])
    found = vocabulary.listed("words", "footers").find(row)
    starts_so = bool(found) and found[0].start == 0
    return cells[0].rstrip().endswith(":") or (starts_so and (len(cells) < 4 or row[0] == "total"))


def _cut(
    sheet: Sheet, start: int, end: int, groups: list[str], title: Context, names: Names
) -> tuple[Table, list[list[Cell]]]:
    """The table under one row of headings, and the rows after its last, which title the next."""
    head = [values.text(cell) for cell in sheet.rows[start]]
    width = max(
        len(head), len(groups), *(len(row) for row in sheet.rows[start : min(start + 200, end)])
    )
    head, groups = (line + [""] * (width - len(line)) for line in (head, groups))
    key = hashlib.sha256(repr([vocabulary.plain(h) for h in head if h]).encode()).hexdigest()[:12]
    table = Table(sheet.name, head, groups, [], [], [], title, key)
    table.hidden, table.comma_is_decimal = sheet.hidden, sheet.comma_is_decimal
    said = " ".join(head).lower()
    context, last, single = title, start, len(titles.distinct(head)) == 1
    for n in range(start + 1, end):
        row = sheet.rows[n]
        # Most rows begin with a date or a number and are well filled: they need no closer look.
        if not (_is_figure(row[0]) and len(row) - row.count("") > 2 and row[0] != row[1]):
            cells = titles.distinct(row)
            if not cells:
                continue
            if n == start + 1 and _is_units(row):
                said, last = f"{said} {' '.join(map(str, cells))}".lower(), n
                continue
            if _is_footer(cells):
                if len(cells) < 5 and str(cells[0]).rstrip().endswith(":"):
                    context = titles.read_block([row], names, context)
                continue
            if len(cells) == 1 and not single and _is_section(cells[0]):
                context = titles.read_line(values.text(cells[0]), names, context, loosely=True)
                continue
            if n + 1 == end < len(sheet.rows) and not any(map(_is_figure, cells)):
                continue  # the next table's groups
        table.rows.append(row if len(row) == width else (row + [""] * width)[:width])
        table.numbers.append(sheet.numbers[n])
        table.contexts.append(context)
        last = n
    table.date_hint = True if re.search(r"\bdd?[-/.]mm?\b", said) else None
    if re.search(r"(?<![-/.])\bmm?[-/.]dd?\b", said):
        table.date_hint = False
    return table, sheet.rows[last + 1 : end]


def _is_section(cell: Cell) -> bool:
    """A lone cell is a section line or a note, unless it reads like work done to something."""
    text = values.text(cell)
    work = {term.kind for term in terms(text)} & {"replaced", "repaired", "failure", "damage"}
    return not (work and re.search(r"\d", text) and len(text.split()) > 4)
