"""A table under one row of known headings, as the studies take it.

A bad cell refuses the whole file with its row: a study of trends cannot do without a row.
"""

import datetime
import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import NoReturn

from core.common.errors import Place, Refusal
from core.common.formatting import folded
from core.sheets import dates, values
from core.sheets.cells import Cell, Sheet

TITLE_ROWS = 30  # how far down the headings are looked for
_FILLER = frozenset({"no", "nr", "num", "of", "the", "in", "at", "on"})
_FOOT = re.compile(r"((grand |sub ?)?totals?|sum|average|mean):?")
_NAMING = ("machine", "engine", "event", "what", "position")  # a row of units leaves these blank
_UNNAMED = re.compile(r"(sheet|table|tabelle|feuil|blad|ark|data|export) ?\d*")


@lru_cache(maxsize=20_000, typed=True)
def strict_heading_key(heading: Cell) -> str:
    """A heading without its case, its filler words and whatever stands in brackets."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", values.text(heading))
    said = folded(re.sub(r"(?<=.)[(\[].*?[)\]]", " ", text)).split()
    return " ".join(word for word in said if word not in _FILLER) or " ".join(said)


def row_keys(row: list[Cell]) -> set[str]:
    return {strict_heading_key(c) for c in row[:200] if isinstance(c, str) and 0 < len(c) < 80}


def heading_keys(sheet: Sheet) -> list[set[str]]:
    """What could be headings in each row near the top, after the sheet's name as a first row."""
    return [{strict_heading_key(sheet.name)}, *map(row_keys, sheet.rows[:TITLE_ROWS])]


def meanings_from(spellings: Mapping[str, str]) -> dict[str, tuple[str, int]]:
    """Each spelling's meaning and rank. Of two columns, the one listed earlier is taken."""
    return {
        strict_heading_key(spelling): (meaning, rank)
        for meaning, listed in spellings.items()
        for rank, spelling in enumerate(listed.split(","))
    }


@dataclass
class PlainTable:
    file: str
    sheet: Sheet
    top: int  # the row of headings
    columns: dict[str, int]  # by meaning

    def __post_init__(self) -> None:
        head = self.sheet.rows[self.top]
        self.headings = [values.text(cell) for cell in head]
        self.rows: list[list[Cell]] = []
        self.numbers: list[int] = []
        below = zip(
            self.sheet.rows[self.top + 1 :], self.sheet.numbers[self.top + 1 :], strict=True
        )
        for row, number in below:
            if row != head and not _is_aside(row):
                self.rows.append([*row, *[""] * (len(head) - len(row))])
                self.numbers.append(number)
        # Only at the foot: higher up, such a line may name another machine for the rows below.
        while self.rows and _is_remark(self.rows[-1]):
            del self.rows[-1], self.numbers[-1]
        named = [n for meaning, n in self.columns.items() if meaning in _NAMING]
        if self.rows and _is_units(self.rows[0]) and not any(self.rows[0][n] for n in named):
            for n, unit in enumerate(map(values.filled_text, self.rows[0][: len(head)])):
                self.headings[n] += f" ({unit.strip('()[]')})" * bool(unit)
            del self.rows[0], self.numbers[0]

    @property
    def name(self) -> str:
        """What the sheet or else the file is called."""
        sheet = self.sheet.name
        if sheet != self.file and not _UNNAMED.fullmatch(folded(sheet)):
            return sheet
        return self.file.rpartition(".")[0] or self.file

    def has(self, *meanings: str) -> bool:
        return any(meaning in self.columns for meaning in meanings)

    def heading(self, meaning: str) -> str:
        return self.headings[self.columns[meaning]] if self.has(meaning) else ""

    def refuse(self, n: int, message: str) -> NoReturn:
        raise Refusal(message, Place(self.file, self.sheet.name, self.numbers[n]))

    def cells(self, column: str | int) -> list[Cell]:
        """A column by its meaning or its number; blanks if there is none."""
        at = self.columns.get(column) if isinstance(column, str) else column
        return [""] * len(self.rows) if at is None else [row[at] for row in self.rows]

    def texts(self, meaning: str) -> list[str]:
        return [values.filled_text(cell) for cell in self.cells(meaning)]

    def names(self, meaning: str) -> list[str]:
        """As `texts`, but a blank repeats the row above, and case makes no new name."""
        spelt: dict[str, str] = {}
        found = [""]
        for text in self.texts(meaning):
            key = unicodedata.normalize("NFKC", text).casefold().rstrip(" .")
            found.append(spelt.setdefault(key, text) if text else found[-1])
        return found[1:]

    def figures(self, column: str | int, whole: bool = False) -> list[float | None]:
        """`whole` is as for `values.decimal_mark`."""
        cells = self.cells(column)
        mark = values.decimal_mark(cells, whole)
        if mark is None:
            spelt = "".join(cell for cell in cells if isinstance(cell, str))
            if "," not in spelt and not self.sheet.comma_is_decimal:
                mark = "."
            elif "." not in spelt and self.sheet.comma_is_decimal:
                mark = ","
        found = []
        for n, cell in enumerate(cells):
            try:
                found.append(values.hours(cell, mark))
                if abs(found[-1] or 0) >= 1e12:
                    raise values.Unreadable(f"is {values.text(cell)}, which cannot be")
            except values.Ambiguous as fault:
                cure = "Write it with no mark between thousands."
                self.refuse(n, f"{self._called(column)} {fault}. {cure}")
            except values.Unreadable as fault:
                self.refuse(n, f"{self._called(column)} {fault}. Enter a plain number.")
        return found

    def day_first(self, *meanings: str) -> bool | None:
        """What these columns show together, or else what a heading says."""
        shown = dates.day_first(_tidy(cell) for m in meanings for cell in self.cells(m))
        said = " ".join(folded(self.heading(meaning)) for meaning in meanings)
        hint = True if "dd mm" in said else False if "mm dd y" in said else None
        return hint if shown is None else shown

    def days(self, meaning: str, day_first: bool | None) -> list[datetime.date | None]:
        found = []
        for n, cell in enumerate(self.cells(meaning)):
            try:
                found.append(dates.mid_month(cell) or dates.date(_tidy(cell), day_first))
            except values.Unreadable as fault:
                self.refuse(n, f"{self._called(meaning)} {fault}. Write it like 2024-03-31.")
        return found

    def _called(self, column: str | int) -> str:
        return (
            self.heading(column) if isinstance(column, str) else self.headings[column]
        ) or "A cell"


def _is_aside(row: list[Cell]) -> bool:
    """A blank line, a comment, or a line of totals."""
    first = next((cell for cell in row if not isinstance(cell, str) or cell.strip()), "# ")
    said = first.strip().lower() if isinstance(first, str) else ""
    return bool(re.match(r"#($| \D)", said)) or bool(_FOOT.fullmatch(said))


def _is_remark(row: list[Cell]) -> bool:
    filled = set(row) - {""}
    return len(filled) == 1 and len(values.text(filled.pop()).split()) > 2


def _is_units(row: list[Cell]) -> bool:
    return all(isinstance(cell, str) and re.fullmatch(r"\D{0,7}", cell) for cell in row)


def _tidy(cell: Cell) -> Cell:
    if isinstance(cell, str) and re.fullmatch(r"(19|20)\d\d-\d\d", cell.strip()):
        return f"{cell.strip()}-15"
    return cell.rstrip(" .") if isinstance(cell, str) else cell


def heading_rows(
    sheet: Sheet, known: Mapping[str, tuple[str, int]], enough: Callable[[set[str]], bool]
) -> Iterator[tuple[int, dict[str, int]]]:
    """Each row near the top that could be the headings, with its columns by meaning."""
    for top, row in enumerate(sheet.rows[:TITLE_ROWS]):
        found = [
            (*known[said], n)
            for n, cell in enumerate(row[:200])
            if isinstance(cell, str)
            and len(cell) < 80
            and (said := strict_heading_key(cell)) in known
        ]
        columns = {meaning: n for meaning, _, n in sorted(found, reverse=True)}
        if enough(set(columns)):
            yield top, columns
