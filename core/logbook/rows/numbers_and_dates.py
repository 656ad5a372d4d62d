"""A table's columns of hours and dates, each read one way from top to bottom."""

import datetime
from collections import defaultdict
from contextlib import suppress
from itertools import pairwise

from core.logbook import question_keys as keys
from core.logbook.batch import Ask, ImportBatch, LeftOut, Row
from core.logbook.question_keys import Topic
from core.logbook.tables.meaning import Meaning
from core.logbook.tables.table import Table
from core.sheets import dates, values
from core.sheets.cells import Cell
from core.sheets.values import lone_hours

_MARKS = (
    (".", "1,234 is a thousand and more; 1.234 is about one"),
    (",", "1.234 is a thousand and more; 1,234 is about one"),
)
_ORDERS = (("day", "Day first: 3/4 is 3 April"), ("month", "Month first: 3/4 is March 4"))


class Numbers:
    """The numbers in the columns with one meaning. `whole` is as for `values.decimal_mark`."""

    def __init__(
        self, batch: ImportBatch, table: Table, meaning: Meaning, whole: bool = True
    ) -> None:
        self.batch, self.table, self.meaning = batch, table, meaning
        self.name, cells = _name(table, meaning), _cells(table, meaning)
        self.mark = values.decimal_mark(cells, whole)
        has_point = any(isinstance(cell, str) and "." in cell for cell in cells)
        if self.mark is None and not table.comma_is_decimal and not has_point:
            self.mark = "."

    def read(self, cell: Cell, row: Row) -> float | None:
        if type(cell) is float and 0 <= cell < 1e12:
            return cell
        if cell == "":
            return None
        try:
            number = values.hours(cell, self.mark)
            if number is not None and not 0 <= number < 1e12:
                raise values.Unreadable(f"is {values.text(cell)}, which cannot be")
            return number
        except values.Ambiguous as fault:
            ask = Ask(
                keys.key(Topic.DECIMAL_MARK, self.table.key),
                f"{self.name} {fault}. Which is it?",
                _MARKS,
            )
            return values.hours(cell, self.batch.decide(ask, row))
        except values.Unreadable as fault:
            key = keys.one_row(self.meaning, values.text(cell))
            ask = Ask(key, f"{self.name} {fault}. Enter the right number.", (), "hours")
            return float(self.batch.decide(ask, row))


class Dates:
    def __init__(self, batch: ImportBatch, table: Table, meaning: Meaning = Meaning.DATE) -> None:
        self.batch, self.table, self.meaning = batch, table, meaning
        self.key, self.name = keys.key(Topic.DATE_ORDER, table.key), _name(table, meaning)
        self._read: dict[Cell, datetime.date | None] = {}
        self._asked = False
        cells = _cells(table, meaning)
        has_short_forms = any(map(dates.short_form, cells))
        self.day_first = self._order(cells) if has_short_forms else None
        self.swapped = has_short_forms and self._were_swapped(cells)

    def _order(self, cells: set[Cell]) -> bool | None:
        """Whether the day comes first, by the best witness there is."""
        answer = {"day": True, "month": False}.get(self.batch.answers.get(self.key, ""))
        for witness in (dates.day_first(cells), answer, self.table.date_hint):
            if witness is not None:
                return witness
        # The meter only rises, so it may show which way round the dates were meant.
        days, months = self._disorder(True, False), self._disorder(False, False)
        if min(days, months) == 0 and max(days, months) >= 2:
            return days == 0
        alike = (table for table in self.batch.tables if table.key == self.table.key)
        columns = self.table.columns(self.meaning)
        return dates.day_first(
            row[n] for table in alike for row in table.rows for n in columns if n < len(row)
        )

    def _were_swapped(self, cells: set[Cell]) -> bool:
        """Excel set to the other order makes wrong dates where it can, and leaves the rest."""
        real = [cell for cell in cells if isinstance(cell, datetime.date)]
        if not real or self.day_first is None or any(day.day > 12 for day in real):
            return False
        as_they_are = self._disorder(self.day_first, False)
        if as_they_are < 2 or self._disorder(self.day_first, True) >= as_they_are / 3:
            return False
        self.batch.note(
            f"Sheet “{self.table.sheet}”: Excel had swapped day and month in some dates. "
            "They were put back in order."
        )
        return True

    def _disorder(self, day_first: bool, swapped: bool) -> int:
        """How often the dates, read this way, go against the meter or else against the rows."""
        table, series = self.table, defaultdict(list)
        by_meter = table.has(Meaning.METER)
        columns = (table.cells(m)[:5000] for m in (self.meaning, Meaning.METER, Meaning.ENGINE))
        for n, (cell, meter, engine) in enumerate(zip(*columns, strict=True)):
            with suppress(values.Unreadable):
                day, hours = _date(cell, day_first, swapped), lone_hours(meter) if by_meter else n
                if day and hours is not None:
                    series[engine, table.contexts[n].engine].append((hours, day))
        steps = [b[1] - a[1] for points in series.values() for a, b in pairwise(sorted(points))]
        back, on = sum(step.days < 0 for step in steps), sum(step.days > 0 for step in steps)
        return back if by_meter else min(back, on)

    def read(self, cell: Cell, row: Row, needed: bool) -> datetime.date | None:
        """A date that is not `needed`, since the row has its hours, never holds the row back."""
        if cell in self._read:
            return self._read[cell]
        try:
            day = self._read[cell] = _date(cell, self.day_first, self.swapped)
            return day
        except values.Ambiguous as fault:
            ask = Ask(self.key, f"{self.name} {fault}. Which comes first on this sheet?", _ORDERS)
            if needed:
                return _date(cell, self.batch.decide(ask, row) == "day", False)
            self._ask_once(ask, row)
        except values.Unreadable as fault:
            if needed and (middle := dates.mid_month(cell)):
                self.batch.note("Where only a month is given, its 15th is taken.")
                return middle
            if needed:
                ask = Ask(
                    keys.one_row(Topic.DATE, values.text(cell)),
                    f"{self.name} {fault}. Enter the right date.",
                )
                answer = self.batch.decide(ask._replace(asks_for="date"), row)
                return datetime.date.fromisoformat(answer)
            self.batch.skipped["taken in with hours alone, as the date cannot be read"] += 1
        return None

    def _ask_once(self, ask: Ask, row: Row) -> None:
        if not self._asked and self.key not in self.batch.answers:
            self._asked = True
            message = f"{ask.message} Until you say, such rows are in with their hours alone."
            with suppress(LeftOut):
                self.batch.decide(ask._replace(message=message), row)


def _cells(table: Table, meaning: Meaning) -> set[Cell]:
    return {row[column] for column in table.columns(meaning) for row in table.rows}


def _name(table: Table, meaning: Meaning) -> str:
    """What a question calls a cell."""
    heading = table.heading(meaning) if table.has(meaning) and meaning != Meaning.GRID else ""
    return heading or "The cell"


def _date(cell: Cell, day_first: bool | None, swapped: bool) -> datetime.date | None:
    day = dates.date(cell, day_first)
    if day and swapped and isinstance(cell, datetime.date):
        return datetime.date(day.year, day.day, day.month)
    return day
