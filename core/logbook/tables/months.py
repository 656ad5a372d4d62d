"""A sheet with a column for each month, as the plain table that it stands for."""

import datetime
import re
from dataclasses import replace
from itertools import pairwise

from core.logbook.language import vocabulary
from core.logbook.language.equipment_names import Names
from core.logbook.tables import heading_meanings
from core.logbook.tables.column_scores import is_wording
from core.logbook.tables.heading_rows import TITLE_ROWS
from core.logbook.tables.meaning import Meaning
from core.logbook.tables.title_blocks import names_a_machine
from core.sheets import dates, values
from core.sheets.cells import Cell, Sheet
from core.sheets.values import lone_hours

_HOURS_IN_A_MONTH = 31 * 24
_MONTH = re.compile(r"([^\W\d]{3,9})[-./' ]*((?:19|20)?\d\d)?")
_AGE = "Hours since overhaul"

Lines = list[tuple[int, list[Cell]]]  # each with its row's number in the file


def without_months(sheet: Sheet, names: Names) -> Sheet:
    """The sheet as it is, unless its months hold work done, meter readings or the parts' hours."""
    for top, row in enumerate(sheet.rows[:TITLE_ROWS]):
        months = {n: month for n, cell in enumerate(row) if (month := _month(cell))}
        if len(months) < 2 or not min(months):
            continue
        if all((b[1] - a[1]) % 12 == 1 for a, b in pairwise(months.values())):
            if not (lines := _Months(sheet, top, months, names).lines()):
                break
            return replace(
                sheet,
                rows=[*sheet.rows[:top], *(cells for _, cells in lines)],
                numbers=[*sheet.numbers[:top], *(number for number, _ in lines)],
            )
    return sheet


def _month(cell: Cell) -> tuple[int, int] | None:
    """(the year or 0, the month) of a heading such as "Jan", or "Jan-24" made a date."""
    if isinstance(cell, datetime.date):
        return cell.year, cell.month
    match = _MONTH.fullmatch(cell.strip()) if isinstance(cell, str) else None
    try:
        day = dates.date(f"15 {match[1]} {match[2] or 2000}", True) if match else None
    except values.Unreadable:
        return None
    return (day.year if match[2] else 0, day.month) if day and match else None


class _Months:
    def __init__(
        self, sheet: Sheet, top: int, months: dict[int, tuple[int, int]], names: Names
    ) -> None:
        self.months, self.names = months, names
        self.head, self.head_number = sheet.rows[top], sheet.numbers[top]
        self.others = [n for n in range(len(self.head)) if n not in months]
        self.body = [
            (number, row + [""] * (len(self.head) - len(row)))
            for number, row in zip(sheet.numbers[top + 1 :], sheet.rows[top + 1 :], strict=True)
        ]
        above = (values.text(cell) for row in sheet.rows[:top] for cell in row)
        self.title = " ; ".join([sheet.name, *above])

    def lines(self) -> Lines:
        cells = [cell for _, row in self.body for cell in self._filled(row)]
        hours = [figure for figure in map(lone_hours, cells) if figure is not None]
        if 2 * sum(map(is_wording, cells)) > len(cells):
            is_plan = vocabulary.listed("headings", "titles", "of_plans").find(self._title_words)
            return [] if is_plan else self._dated("Work done", at_end=False)
        if 2 * len(hours) <= len(cells) or not self._is_of_hours:
            return []
        are_totals = max(hours) > _HOURS_IN_A_MONTH
        labels = (values.text(row[n]) for _, row in self.body for n in self.others)
        if not any(self.names.mentions(vocabulary.words(text))[0] for text in labels):
            is_named = any(
                names_a_machine(values.text(row[n]), self.names)
                for _, row in self.body
                for n in self.others
            )
            return self._dated("Engine hours", at_end=True) if are_totals and is_named else []
        return self._latest() if are_totals else self._added_up()

    @property
    def _title_words(self) -> vocabulary.Words:
        return vocabulary.words(self.title)

    @property
    def _is_of_hours(self) -> bool:
        words = vocabulary.words(" ; ".join([self.title, *map(values.text, self.head)]))
        return "hour" in words or "since" in words

    def _filled(self, row: list[Cell]) -> list[Cell]:
        return [row[n] for n in self.months if not values.is_blank(row[n])]

    def _dated(self, heading: str, at_end: bool) -> Lines:
        """A row for each filled cell. Work is put in mid-month, and a reading on the last day."""
        years = re.findall(r"\b(?:19|20)\d\d\b", self.title)
        year = int(years[0]) if years else 0
        days: dict[int, datetime.date] = {}
        for n, (own_year, month) in self.months.items():
            year = own_year or (year + (month == 1) if days else year)
            if year < dates.FIRST_YEAR:
                return []
            next_month = datetime.date(year + month // 12, month % 12 + 1, 1)
            last_day = next_month - datetime.timedelta(1)
            days[n] = last_day if at_end else last_day.replace(day=15)
        kept = [n for n in self.others if n < min(self.months)]
        lines: Lines = [(self.head_number, [*(self.head[n] for n in kept), "Date", heading])]
        for number, row in self.body:
            labels, filled = [row[n] for n in kept], [n for n in days if self._is_in(row, n)]
            lines += [(number, [*labels, days[n], row[n]]) for n in filled]
            if not filled and len(row) - row.count("") == 1:  # it may head the rows below
                lines.append((number, labels))
        return lines

    def _is_in(self, row: list[Cell], column: int) -> bool:
        return not values.is_blank(row[column]) and row[column] != row[0]

    def _latest(self) -> Lines:
        """Running totals: the last month that is filled in has the hours of today."""
        if "since" not in self._title_words or self._total is not None:
            return self._with_total()
        filled = [n for n in self.months if any(lone_hours(row[n]) for _, row in self.body)]
        return self._with_ages([row[filled[-1]] for _, row in self.body], self.others)

    def _added_up(self) -> Lines:
        """The hours of each month, which say nothing of an age without those brought forward."""
        brought = self._brought_forward
        if self._total is not None or brought is None:
            return self._with_total()
        ages: list[Cell] = []
        for _, row in self.body:
            figures = [lone_hours(cell) for cell in (row[brought], *self._filled(row))]
            # A word among the months, such as "O/H", may have set the count back to nought.
            is_plain = None not in figures
            ages.append(sum(filter(None, figures)) if is_plain else " ".join(self._texts(row)))
        return self._with_ages(ages, [n for n in self.others if n != brought])

    def _texts(self, row: list[Cell]) -> list[str]:
        return [values.text(cell) for cell in self._filled(row) if lone_hours(cell) is None]

    @property
    def _brought_forward(self) -> int | None:
        listed = vocabulary.listed("headings", "titles", "brought_forward")
        found = (n for n in self.others if listed.find(vocabulary.words(values.text(self.head[n]))))
        return next(found, None)

    @property
    def _total(self) -> int | None:
        """The sheet's own column for a part's hours. A bare "Total" may be only the year's."""
        brought = self._brought_forward
        for n in self.others:
            heading = values.text(self.head[n])
            if n != brought and Meaning.PART_HOURS in heading_meanings.meanings(heading):
                return n
        for n in (n for n in self.others if n > max(self.months)) if brought is not None else ():
            if any(self._adds_up(row, brought or 0, n) for _, row in self.body):
                return n
        return None

    def _adds_up(self, row: list[Cell], brought: int, total: int) -> bool:
        start, end = lone_hours(row[brought]), lone_hours(row[total])
        run = sum(lone_hours(cell) or 0 for cell in self._filled(row))
        return bool(start and end and run and abs(start + run - end) <= 1)

    def _with_total(self) -> Lines:
        if (total := self._total) is None:
            return []
        kept = [n for n in self.others if n not in (total, self._brought_forward)]
        return self._with_ages([row[total] for _, row in self.body], kept)

    def _with_ages(self, ages: list[Cell], columns: list[int]) -> Lines:
        kept = [n for n in columns if n < min(self.months) or self._is_interval(n)]
        lines: Lines = [(self.head_number, [*(self.head[n] for n in kept), _AGE])]
        for (number, row), age in zip(self.body, ages, strict=True):
            lines.append((number, [*(row[n] for n in kept), age]))
        return lines

    def _is_interval(self, column: int) -> bool:
        return Meaning.INTERVAL in heading_meanings.meanings(values.text(self.head[column]))
