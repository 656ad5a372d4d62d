"""What a cell holds, without raising: the sorting of columns looks at thousands of them."""

import datetime
import re
from functools import lru_cache

from core.sheets import dates, values
from core.sheets.cells import Cell

_LOOKS_LIKE_A_DATE = re.compile(
    r"^\s*\d\d?[-/]\d{4}\s*$|\d年|\d\s*[-/.]\s*\w+\s*[-/.]\s*\d|[^\W\d]{3}.*\d.*|\d.*[^\W\d]{3}.*\d"
)

_WORD = re.compile(
    r"(?i)\b(?!(?:mon|tues?|wed|wednes|thu|thurs|fri|sat|satur|sun)(?:day)?\b|utc|hrs)[^\W\d]{3,}"
)


_DIGIT = re.compile(r"\d")
# More letters than a number's unit has, or a code such as "E614-001".
_NO_NUMBER = re.compile(r"[^\W\d]{6}|^[A-Z]+-?\d+[-/]\d")


@lru_cache(50_000, typed=True)
def text_of(cell: Cell) -> str:
    return values.filled_text(cell)


@lru_cache(50_000, typed=True)
def number_in(cell: Cell, mark: str | None = ".") -> float | None:
    if isinstance(cell, str) and _NO_NUMBER.search(cell):
        return None
    try:
        return values.hours(cell, mark)
    except values.Unreadable:
        return None


def meter_in(cell: Cell) -> float | None:
    """A reading that stands by itself, with no column to show its decimal mark."""
    return number_in(cell, values.decimal_mark([cell], whole=True))


@lru_cache(50_000, typed=True)
def date_in(cell: Cell, days_first: bool | None = True) -> datetime.date | None:
    """A date that is written as one. A bare number is left to whoever knows its column."""
    if isinstance(cell, datetime.date):
        return dates.date(cell) if dates.FIRST_YEAR <= cell.year < 2200 else None
    if not isinstance(cell, str) or len(cell) > 40 or not _LOOKS_LIKE_A_DATE.search(cell):
        return None
    if len(_WORD.findall(cell)) > 1:  # a month's name, and more besides
        return None
    try:
        return dates.date(re.sub(r"^['’](?=\d\d[./-])", "20", cell.strip()), days_first)
    except values.Unreadable:
        return dates.mid_month(cell) or _month_and_year(cell.strip())


def _month_and_year(text: str) -> datetime.date | None:
    """As in "Mar-24" and "03/2024". The middle of the month stands for it."""
    if match := re.fullmatch(r"(0?[1-9]|1[0-2])[-/.]((?:19|20)\d\d)", text):
        return datetime.date(int(match[2]), int(match[1]), 15)
    match = re.fullmatch(r"([^\W\d]{3,9})[-' ](\d\d)", text)
    return dates.mid_month(f"{match[1]} 20{match[2]}") if match else None


def is_date(cell: Cell) -> bool:
    return bool(date_in(cell) or (isinstance(cell, str) and date_in(cell, False)))


def is_month(text: str) -> bool:
    """A month's name by itself."""
    return text.strip().isalpha() and bool(dates.mid_month(f"{text.strip()} 2000"))


def is_words(cell: Cell) -> bool:
    """Text that is neither a number nor a date."""
    return isinstance(cell, str) and _is_words(cell)


@lru_cache(50_000)
def _is_words(cell: str) -> bool:
    if not _DIGIT.search(cell):
        return bool(text_of(cell))
    return number_in(cell) is None and not is_date(cell)


def serial_date(number: float) -> datetime.date | None:
    """A date that has lost its format, from 1982 to 2064, or one typed as 20240315."""
    if 19_400_101 <= number <= 21_001_231:
        return date_in(f"{number // 10_000:.0f}-{number // 100 % 100:.0f}-{number % 100:.0f}")
    if not 30_000 <= number <= 60_000:
        return None
    return datetime.date(1899, 12, 30) + datetime.timedelta(int(number))
