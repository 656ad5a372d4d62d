"""How well the cells of a column fit a meaning."""

import datetime
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from itertools import pairwise

from core.logbook.language.action_and_cause import flag, is_flag
from core.logbook.language.clauses import kinds_in
from core.logbook.language.equipment_names import Names
from core.logbook.language.positions import bank_letter, read_positions
from core.logbook.language.senses import HARM, WORK, Sense
from core.logbook.tables.meaning import Meaning
from core.sheets import dates, values
from core.sheets.cells import Cell
from core.sheets.values import lone_hours

_TELLING = frozenset({*WORK, *HARM, Sense.PLANNED, Sense.UNPLANNED, Sense.INSPECTED}) - {Sense.WEAR}


class ColumnScore:
    def __init__(self, names: Names) -> None:
        self.names = names
        self.most = max([*names.per_engine.values(), 24 if names.is_open else 1])
        self.cylinders = max(names.per_engine.values(), default=24)
        self.tests: dict[str, Callable[[Cell], object]] = {
            Meaning.ENGINE: self._is_engine,
            Meaning.PART: self._is_part,
            Meaning.POSITION: lambda cell: read_positions(cell, self.most),
            Meaning.BANK: bank_letter,
            Meaning.TICK: is_tick,
            **dict.fromkeys((Meaning.DATE, Meaning.LAST_DATE), is_date),
            **dict.fromkeys(
                (Meaning.STATUS, Meaning.PLANNED), lambda cell: is_flag(values.text(cell))
            ),
            **dict.fromkeys(
                (Meaning.ACTION, Meaning.REASON, Meaning.REMARKS, Meaning.MODE), is_wording
            ),
        }

    def share(self, meaning: Meaning, sample: list[Cell]) -> float:
        """From 0 to 1. A meaning with no test of its own wants a number."""
        test = self.tests.get(meaning, lambda cell: lone_hours(cell) is not None)
        if meaning == Meaning.POSITION and counts_rows(sample, self.cylinders):
            return 0
        passed = 0
        for cell, times in Counter(sample).items():
            with suppress(values.Unreadable):
                passed += times * bool(test(cell))
        return passed / max(len(sample), 1)

    def _is_engine(self, cell: Cell) -> bool:
        text = values.text(cell)
        names = self.names
        is_named = names.machine_named(text) or names.is_other_machinery(text)
        return bool(is_named) and not text.isdigit()

    def _is_part(self, cell: Cell) -> bool:
        if not isinstance(cell, str):
            return False
        row = self.names.engine_in(cell)[1]
        is_named = self.names.part(cell, row) or self.names.mentions(row)[0]
        return bool(is_named) and not is_wording(cell)


def is_date(cell: Cell) -> bool:
    """A date's serial number does not count, since hours are likelier."""
    if isinstance(cell, datetime.date):
        return cell.year >= dates.FIRST_YEAR
    with suppress(values.Unreadable):
        if not values.text(cell).replace(".", "", 1).isdigit():
            return bool(dates.short_form(cell) or dates.date(cell, True))
    return False


def is_wording(cell: Cell) -> bool:
    return isinstance(cell, str) and not _TELLING.isdisjoint(kinds_in(cell))


def is_tick(cell: Cell) -> bool:
    text = values.text(cell)
    return flag(text, "yes") or flag(text, "no")


def counts_rows(cells: list[Cell], more_than: int) -> bool:
    """Whether the column only numbers the rows."""
    texts = [values.text(cell).rstrip(".") for cell in cells]
    numbers = [int(text) for text in texts if text.isdecimal() and len(text) < 10]
    return len(numbers) > max(more_than, 2) and all(a < b for a, b in pairwise(numbers))
