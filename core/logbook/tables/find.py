"""Cuts a sheet into tables, and tells their rows from section lines, notes and signatures."""

import hashlib
import re
from dataclasses import replace
from itertools import pairwise

from core.common.progress import Progress
from core.logbook.language import vocabulary
from core.logbook.language.clauses import kinds_in, tells_of_work, terms
from core.logbook.language.equipment_names import Names
from core.logbook.language.positions import heading_position
from core.logbook.language.senses import Sense
from core.logbook.tables import heading_meanings, title_blocks
from core.logbook.tables.column_scores import is_date
from core.logbook.tables.heading_rows import (
    TITLE_ROWS,
    groups_above,
    heading_rows,
    is_figure,
    is_units,
    numbers_columns,
)
from core.logbook.tables.meaning import Meaning
from core.logbook.tables.table import Context, Table
from core.sheets import values
from core.sheets.cells import Cell, Sheet
from core.sheets.values import lone_hours

# An export's flags, in any case: "IsCompleted", "ISCANCELLED", but not "Issued" or "Isolated".
_IS_JOINED = re.compile(r"(?i)^(is)(?=[cdfpu][a-z]{3,}$)")


def find_tables(sheet: Sheet, names: Names, progress: Progress) -> list[Table]:
    """Every table on the sheet. Their columns have no meanings yet."""
    starts = heading_rows(sheet, names, progress)
    if not starts and _is_bare_logbook(sheet, names):
        sheet, starts = _with_headings(sheet), [0]
    context = title_blocks.read_name(sheet.name, names)
    tables: list[Table] = []
    above = sheet.rows[: starts[0]] if starts else []
    for start, end in pairwise([*starts, len(sheet.rows)]):
        groups = groups_above(sheet, start) if above else []
        title_block = above[:-1] if groups else above
        context = title_blocks.read_block(title_block[-TITLE_ROWS:], names, context)
        body = _Body(_empty_table(sheet, start, end, groups, context), names)
        above = body.take(sheet, start, end)
        table = body.table
        if tables and _continues(tables[-1], table):
            tables[-1].rows += table.rows
            tables[-1].numbers += table.numbers
            tables[-1].contexts += table.contexts
        else:
            tables.append(table)
        context = body.context
        progress(1, None)
    return [table for table in tables if table.rows]


def _is_bare_logbook(sheet: Sheet, names: Names) -> bool:
    """Whether these are rows of a logbook that were copied without their headings."""

    def is_entry(row: list[Cell]) -> bool:
        text = "; ".join(map(values.text, row))
        is_work = names.mentions(vocabulary.words(text))[0] and terms(text)
        return bool(is_work) and len(row) > 2 and any(map(is_date, row))

    return bool(sheet.rows) and all(map(is_entry, sheet.rows[:3]))


def _with_headings(sheet: Sheet) -> Sheet:
    width = max(map(len, sheet.rows))
    head: list[Cell] = [f"{heading_meanings.UNHEADED} {n + 1}" for n in range(width)]
    return replace(sheet, rows=[head, *sheet.rows], numbers=[0, *sheet.numbers])


def _continues(earlier: Table, table: Table) -> bool:
    """Whether the headings were only repeated, as at the top of a new page."""
    same_groups = earlier.groups == table.groups or not any(table.groups)
    same_columns = earlier.headings == table.headings
    return same_columns and same_groups and earlier.title.meter == table.title.meter


def _empty_table(sheet: Sheet, start: int, end: int, groups: list[str], title: Context) -> Table:
    head = [_IS_JOINED.sub(r"\1 ", values.text(cell)) for cell in sheet.rows[start]]
    width = max(len(groups), *map(len, sheet.rows[start : min(start + 200, end)]))
    head, groups = (line + [""] * (width - len(line)) for line in (head, groups))
    key = hashlib.sha256(repr([vocabulary.plain(h) for h in head if h]).encode()).hexdigest()[:12]
    table = Table(sheet.name, head, groups, [], [], [], title, key)
    table.hidden, table.comma_is_decimal = sheet.hidden, sheet.comma_is_decimal
    table.date_hint = _day_first_in(" ".join(head))
    return table


def _day_first_in(text: str) -> bool | None:
    if re.search(r"(?i)(?<![-/.])\bmm?[-/.]dd?\b", text):
        return False
    return True if re.search(r"(?i)\bdd?[-/.]mm?\b", text) else None


class _Body:
    """The rows under one row of headings."""

    def __init__(self, table: Table, names: Names) -> None:
        self.table, self.names, self.context = table, names, table.title
        self.is_one_column = len(title_blocks.distinct(table.headings)) == 1
        self.is_grid = sum(bool(heading_position(text)) for text in table.headings) > 1
        self.our_line = ""  # the ship's name, where it stands as a section line
        self.signed = False  # a footer has come since the last row of the table

    def take(self, sheet: Sheet, start: int, end: int) -> list[list[Cell]]:
        """Fills the table. Returns the rows after its last, which title the next table."""
        table, width, last = self.table, len(self.table.headings), start
        self.our_line = self._ships_line(sheet.rows[start + 1 : end])
        for n in range(start + 1, end):
            row = sheet.rows[n]
            if n == start + 1 and self._completes_headings(row):
                last = n
                continue
            # Most rows begin with a date or a number and are well filled: they need no closer look.
            if not (len(row) - row.count("") > 2 and is_figure(row[0]) and row[0] != row[1]):
                heads_next = n + 1 == end < len(sheet.rows) and not any(map(is_figure, row))
                if self._runs_on(row, sheet.numbers[n]):
                    last = n
                    continue
                if not self._is_record(row) or heads_next:
                    continue
            fitted = row if len(row) == width else (row + [""] * width)[:width]
            table.add(fitted, sheet.numbers[n], self.context)
            last, self.signed = n, False
        return sheet.rows[last + 1 : end]

    def _ships_line(self, rows: list[list[Cell]]) -> str:
        lone = {str(row[0]) for row in rows if row and (len(row) < 2 or row[1] in ("", row[0]))}
        return next((text for text in sorted(lone) if text and self.names.is_vessel(text)), "")

    def _completes_headings(self, row: list[Cell]) -> bool:
        """Takes in a row of units, of column numbers, or of the headings' second lines."""
        table, cells = self.table, title_blocks.distinct(row)
        if numbers_columns(table.headings, row):
            return True
        texts = [values.text(cell) for cell in cells]
        is_data = any(map(is_figure, cells)) or any(map(self._names_something, texts))
        if not is_units(row) and (is_data or len(cells) < 2 or texts[0].endswith(":")):
            return False
        if (day_first := _day_first_in(" ".join(texts))) is not None:
            table.date_hint = day_first
        for n, cell in enumerate(row[: len(table.headings)]):
            joined = f"{table.headings[n]} {values.text(cell)}".strip()
            if heading_meanings.exact_meanings(joined):
                table.headings[n] = joined
        return True

    def _names_something(self, text: str) -> bool:
        names = self.names
        return bool(
            names.mentions(vocabulary.words(text))[0]
            or kinds_in(text) - {Sense.DONE}
            or names.engine_in(text, True)[0]
        )

    def _runs_on(self, row: list[Cell], number: int) -> bool:
        """Adds a lone cell of remarks to the row above, which had no room for it."""
        table = self.table
        if len(row) - row.count("") != 1 or not table.rows or self.signed:
            return False
        column, cell = next((n, cell) for n, cell in enumerate(row) if cell != "")
        if not 0 < column < len(table.headings) or number > table.numbers[-1] + 4:
            return False
        above = table.rows[-1]
        is_prose = set(heading_meanings.meanings(table.headings[column])) & set(
            heading_meanings.WORDING
        )
        if not (is_prose and isinstance(cell, str) and above[column]) or self._is_a_job(cell):
            return False
        joined = f"{values.text(above[column])} {cell}"
        table.rows[-1] = [*above[:column], joined, *above[column + 1 :]]
        return True

    def _is_record(self, row: list[Cell]) -> bool:
        """False for a footer, a section line or a note. What those say goes into the context."""
        cells = title_blocks.distinct(row)
        if not cells:
            return False
        text = values.text(cells[0])
        if len(cells) == 1 and (self._is_a_job(text) or self._is_bare_hours(row, cells[0])):
            return True
        if self.is_grid and self._is_machine_and_meter(cells):
            self.context = title_blocks.read_block([row], self.names, self.context)
            return False
        if self.is_grid and _is_total(text) and self._follows_the_month():
            return True
        if len(cells) == 2 and title_blocks.label_meaning(text) == "vessel":
            self.context = title_blocks.read_block([row], self.names, self.context)
            return False
        if self._is_footer(cells):
            self.signed = True
            self._take_label(row, text)
            return False
        if len(cells) == 1 and not self.is_one_column:
            if self.our_line and title_blocks.is_another_ship(text, self.our_line, self.names):
                self.context = replace(self.context, vessel=text)
                return False
            lists_parts = self.context.part != self.table.title.part and not self.signed
            self.context = title_blocks.read_section(text, self.names, self.context, lists_parts)
            return False
        return not self.signed or self._has_substance(cells)

    def _follows_the_month(self) -> bool:
        """Under a part's lines "Previous" and "This month", "Total" is its own and no footer."""
        above = vocabulary.words("; ".join(map(values.text, (self.table.rows or [[]])[-1][:3])))
        return bool(vocabulary.listed("headings", "titles", "this_period").find(above))

    def _is_machine_and_meter(self, cells: list[Cell]) -> bool:
        is_pair = len(cells) == 2 and lone_hours(cells[1]) is not None
        return is_pair and title_blocks.names_a_machine(values.text(cells[0]), self.names)

    def _take_label(self, row: list[Cell], label: str) -> None:
        """A label between the rows, such as "Engine: Starboard", holds for the rows below."""
        cells = title_blocks.distinct(row)
        gives_meter = (
            self.is_grid and len(cells) == 2 and title_blocks.label_meaning(label) == Meaning.METER
        )
        if gives_meter and self.context.meter is None:  # it holds for the rows above as well
            self.context = title_blocks.read_block([row], self.names, self.context)
            meter = self.context.meter
            self.table.contexts = [
                replace(each, meter=meter) if each.meter is None else each
                for each in self.table.contexts
            ]
        elif label.endswith(":") and not _is_total(label):
            self.context = title_blocks.read_block([row], self.names, self.context)

    def _is_bare_hours(self, row: list[Cell], cell: Cell) -> bool:
        """Whether a lone cell is a number under a heading for hours, and not a year above rows."""
        column, head = row.index(cell), self.table.headings
        if lone_hours(cell) is None or column >= len(head) or row.count(cell) > 1:
            return False
        is_year = len(head) > 3 and re.fullmatch(r"(19|20)\d\d", values.text(cell))
        is_life = {Meaning.HOURS, Meaning.PART_HOURS, Meaning.OTHER_LIFE} & set(
            heading_meanings.meanings(head[column])
        )
        return bool(is_life) and not is_year and not self.signed

    def _is_a_job(self, text: str) -> bool:
        """Whether a lone cell reads like work done to one part, which must not get lost."""
        mentions, _ = self.names.mentions(vocabulary.words(text))
        is_numbered = bool(re.search(r"(?<!\d)\d\d?(?!\d)", text))
        is_sentence = len(text.split()) > 4 or bool(mentions and re.search(r"(?i)ed\b", text))
        return is_numbered and is_sentence and tells_of_work(text)

    def _is_footer(self, cells: list[Cell]) -> bool:
        first = cells[0]
        if not isinstance(first, str) or len(first) > 200:
            return False
        is_label = first.rstrip().endswith(":")
        if _is_total(first) or (is_label and title_blocks.label_meaning(first)):
            return True
        if self.is_grid and len(cells) == 2 and title_blocks.label_meaning(first) == Meaning.METER:
            return True
        if self.is_grid and title_blocks.gives_meter(cells) and not self.names.is_part(first):
            return True
        is_rule = not any(character.isalnum() for character in first) and len(first) > 4
        return (is_label or is_rule or _is_signature(first)) and not self._has_substance(cells)

    def _has_substance(self, cells: list[Cell]) -> bool:
        """Whether a row holds more than names, ranks and the date of signing."""
        figures = sum(map(is_figure, cells))
        texts = [c for c in cells if isinstance(c, str) and not _is_signature(c)]
        about_work = any(self.names.is_part(text) or terms(text) for text in texts)
        return figures > 2 or (about_work and (figures > 0 or len(cells) > 3))


def _is_total(text: str) -> bool:
    return vocabulary.listed("words", "totals").begins(vocabulary.plain(text))


def _is_signature(text: str) -> bool:
    return vocabulary.listed("words", "footers").begins(vocabulary.plain(text))
