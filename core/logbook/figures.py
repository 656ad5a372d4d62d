"""A table's columns of hours and dates, each read one way from top to bottom."""

import datetime
from collections import defaultdict
from contextlib import suppress
from itertools import pairwise

from core.logbook.harvest import Ask, Harvest, LeftOut, Row
from core.logbook.table import Table
from core.sheets import dates, values
from core.sheets.cells import Cell

_MARKS = (
    (".", "1,234 is a thousand and more; 1.234 is about one"),
    (",", "1.234 is a thousand and more; 1,234 is about one"),
)
_ORDERS = (("day", "Day first: 3/4 is 3 April"), ("month", "Month first: 3/4 is March 4"))


class Numbers:
    """The numbers in the columns with one meaning. `whole` is as for `values.decimal_mark`."""

    def __init__(self, harvest: Harvest, table: Table, meaning: str, whole: bool = True) -> None:
        self.harvest, self.table, self.meaning = harvest, table, meaning
        cells = {row[column] for column in table.columns(meaning) for row in table.rows}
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
            ask = Ask(f"decimal:{self.table.key}", f"{self._name} {fault}. Which is it?", _MARKS)
            return values.hours(cell, self.harvest.decide(ask, row))
        except values.Unreadable as fault:
            key = f"{self.meaning} {values.text(cell)}@"
            ask = Ask(key, f"{self._name} {fault}. Enter the right number.", (), "hours")
            return float(self.harvest.decide(ask, row))

    @property
    def _name(self) -> str:
        return (
            "The cell" if self.meaning == "grid" else self.table.heading(self.meaning) or "The cell"
        )


class Dates:
    def __init__(self, harvest: Harvest, table: Table, meaning: str = "date") -> None:
        self.harvest, self.table, self.meaning = harvest, table, meaning
        self.key = f"dates:{table.key}"
        cells = [row[column] for column in table.columns(meaning) for row in table.rows]
        answer = harvest.answers.get(self.key)
        self.day_first = dates.day_first(cells)
        if self.day_first is None:
            self.day_first = {"day": True, "month": False}.get(answer or "", table.date_hint)
        self.swapped = False
        self._read: dict[Cell, datetime.date | None] = {}
        self._asked = False
        if any(dates.short_form(cell) for cell in set(cells)):
            self._settle_by_meter(cells)

    def _settle_by_meter(self, cells: list[Cell]) -> None:
        """The meter only rises, so it may show which way round the dates were meant."""
        if self.day_first is None:
            days, months = self._disorder(True, False), self._disorder(False, False)
            if min(days, months) == 0 and max(days, months) >= 2:
                self.day_first = days == 0
        # Excel set to the other order makes dates of the cells it can, wrongly, and leaves the
        # rest as text.
        real = {cell for cell in cells if isinstance(cell, datetime.date)}
        if real and self.day_first is not None and all(day.day <= 12 for day in real):
            as_they_are = self._disorder(self.day_first, False)
            if as_they_are >= 2 and self._disorder(self.day_first, True) < as_they_are / 3:
                self.swapped = True
                self.harvest.note(
                    f"Sheet “{self.table.sheet}”: Excel had swapped day and month in some dates. "
                    "They were put back in order."
                )

    def _disorder(self, day_first: bool, swapped: bool) -> int:
        """How often the dates, read this way, go against the meter or else against the rows."""
        series = defaultdict(list)
        table = self.table
        lines = zip(
            table.cells(self.meaning), table.cells("meter"), table.cells("engine"), strict=True
        )
        for n, (cell, meter, engine) in enumerate(lines):
            with suppress(values.Unreadable):
                day = _date(cell, day_first, swapped)
                hours = values.hours(meter, ".") if table.has("meter") else n
                if day and hours is not None:
                    series[engine, table.contexts[n].engine].append((hours, day))
        steps = [
            (b[1] - a[1]).days for points in series.values() for a, b in pairwise(sorted(points))
        ]
        back, on = sum(step < 0 for step in steps), sum(step > 0 for step in steps)
        return back if table.has("meter") else min(back, on)

    def read(self, cell: Cell, row: Row, needed: bool) -> datetime.date | None:
        """A date that is not `needed`, since the row has its hours, never holds the row back."""
        if cell in self._read:
            return self._read[cell]
        try:
            day = self._read[cell] = _date(cell, self.day_first, self.swapped)
            return day
        except values.Ambiguous as fault:
            ask = Ask(self.key, f"{self._name} {fault}. Which comes first on this sheet?", _ORDERS)
            if needed:
                return _date(cell, self.harvest.decide(ask, row) == "day", False)
            if not self._asked and self.key not in self.harvest.answers:
                self._asked = True
                message = f"{ask.message} Until you say, such rows are in with their hours alone."
                with suppress(LeftOut):
                    self.harvest.decide(ask._replace(message=message), row)
        except values.Unreadable as fault:
            if needed:
                ask = Ask("date@", f"{self._name} {fault}. Enter the right date.", (), "date")
                return datetime.date.fromisoformat(self.harvest.decide(ask, row))
            self.harvest.skipped["taken in with hours alone, as the date cannot be read"] += 1
        return None

    @property
    def _name(self) -> str:
        return (
            "The cell" if self.meaning == "grid" else self.table.heading(self.meaning) or "The date"
        )


def _date(cell: Cell, day_first: bool | None, swapped: bool) -> datetime.date | None:
    day = dates.date(cell, day_first)
    if day and swapped and isinstance(cell, datetime.date):
        return datetime.date(day.year, day.day, day.month)
    return day
