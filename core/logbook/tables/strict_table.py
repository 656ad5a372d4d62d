"""A table under one row of known headings: the set-up's sheets, and the studies'.

A bad cell refuses the whole table with its row: neither a set-up nor a trend can do without one.
"""

import datetime
import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import NoReturn

from core.common.errors import Place, Refusal
from core.common.formatting import folded
from core.logbook.language import vocabulary
from core.sheets import dates, values
from core.sheets.cells import Cell, Sheet

TITLE_ROWS = 30  # how far down the headings are looked for
_FILLER = frozenset({"no", "nr", "num", "of", "the", "in", "at", "on"})
_SIGNATURE = re.compile(r"((prepared|checked|approved|signed) by\b|(notes?|signed|signature) ?:).*")
# What may follow "Total". Other words make it a name, as in "Total loss of power".
_SUMMED = re.compile(r"((of|for|all) .*|(\w+ )?(costs?|hours|parts|jobs|items|value|price|sum))?")
# A row of units leaves these blank.
_NAMING = ("machine", "engine", "event", "what", "position", "name", "setting")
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


class Spellings:
    """Gives a heading's meaning and rank. Of two columns, the one listed earlier is taken."""

    def __init__(self, by_meaning: Mapping[str, str]) -> None:
        self._known = {
            strict_heading_key(spelling): (meaning, rank)
            for meaning, listed in by_meaning.items()
            for rank, spelling in enumerate(listed.split(","))
        }

    def __call__(self, heading: str) -> tuple[str, int] | None:
        return self._known.get(strict_heading_key(heading))

    def among(self, keys: set[str]) -> set[str]:
        return {self._known[key][0] for key in keys & self._known.keys()}


@dataclass
class StrictTable:
    file: str
    sheet: Sheet
    top: int  # the row of headings
    columns: dict[str, int]  # by meaning
    names_suffice: bool = False  # a row may hold a name and nothing else, so that is no remark

    def __post_init__(self) -> None:
        head = self.sheet.rows[self.top]
        self.headings = [values.text(cell) for cell in head]
        self.rows: list[list[Cell]] = []
        self.numbers: list[int] = []
        below = zip(
            self.sheet.rows[self.top + 1 :], self.sheet.numbers[self.top + 1 :], strict=True
        )
        for row, number in below:
            if row != head and not self._is_aside(row):
                self.rows.append([*row, *[""] * (len(head) - len(row))])
                self.numbers.append(number)
        # Only at the foot: higher up, such a line may name another machine for the rows below.
        while self.rows and not self.names_suffice and _is_remark(self.rows[-1]):
            del self.rows[-1], self.numbers[-1]
        if self.rows and self._is_units(self.rows[0]):
            for n, unit in enumerate(map(values.filled_text, self.rows[0][: len(head)])):
                if unit:
                    self.headings[n] += f" ({unit.strip('()[]')})"
            del self.rows[0], self.numbers[0]

    def _is_aside(self, row: list[Cell]) -> bool:
        """A blank line, a comment, a signature or a line of totals."""
        first = next((cell for cell in row if not values.is_blank(cell)), "#")
        if not isinstance(first, str):
            return False
        said = first.strip().lower()
        if re.match(r"#($| \D)", said) or _SIGNATURE.fullmatch(said):
            return True
        return _is_total(said) and not self._is_referred_to(said, row.index(first))

    def _is_referred_to(self, name: str, column: int) -> bool:
        """A group that others are "Part of" is a group, whatever it is called."""
        at = self.columns.get("part_of", column)
        cells = (row[at] for row in self.sheet.rows[self.top + 1 :] if at < len(row))
        return at != column and any(values.text(cell).lower() == name for cell in cells)

    def _is_units(self, row: list[Cell]) -> bool:
        named = {n for meaning, n in self.columns.items() if meaning in _NAMING}
        return all(
            isinstance(cell, str)
            and (
                values.is_blank(cell)
                or re.fullmatch(r"[(\[].*[)\]]|[x×] ?1[ ,.]?000\D*", cell.strip())
                or (n not in named and re.fullmatch(r"\D{1,9}", cell))
            )
            for n, cell in enumerate(row)
        )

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


@lru_cache(maxsize=4096)
def _is_total(text: str) -> bool:
    said = folded(text.partition("(")[0])
    starts = (word for word in _total_words() if f"{said} ".startswith(f"{word} "))
    return any(_SUMMED.fullmatch(said[len(word) :].strip()) for word in starts)


@cache
def _total_words() -> list[str]:
    """The same words by which the general table finder knows a row of totals."""
    listed = vocabulary.items(vocabulary.data("words")["totals"])
    return [folded(word) + plural for word in listed for plural in ("", "s")]


def _is_remark(row: list[Cell]) -> bool:
    filled = set(row) - {""}
    return len(filled) == 1 and len(values.text(filled.pop()).split()) > 2


def _tidy(cell: Cell) -> Cell:
    if isinstance(cell, str) and re.fullmatch(r"(19|20)\d\d-\d\d", cell.strip()):
        return f"{cell.strip()}-15"
    return cell.rstrip(" .") if isinstance(cell, str) else cell


def heading_rows(
    sheet: Sheet,
    meaning_of: Callable[[str], tuple[str, int] | None],
    enough: Callable[[set[str]], bool],
) -> Iterator[tuple[int, dict[str, int]]]:
    """Each row near the top that could be the headings, with its columns by meaning."""
    for top, row in enumerate(sheet.rows[:TITLE_ROWS]):
        texts = ((n, c) for n, c in enumerate(row[:200]) if isinstance(c, str) and 0 < len(c) < 80)
        found = [(*meant, n) for n, text in texts if (meant := meaning_of(text))]
        columns = {meaning: n for meaning, _, n in sorted(found, reverse=True)}
        if enough(set(columns)):
            yield top, columns
