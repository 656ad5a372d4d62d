"""Cells as dates. Day-first or month-first is settled for a whole column, never for one cell."""

import datetime
import re
import unicodedata
from collections.abc import Iterable
from difflib import SequenceMatcher
from functools import lru_cache

from core.common.formatting import folded
from core.sheets.cells import Cell
from core.sheets.values import Ambiguous, Unreadable, is_blank, refuse_errors, text

FIRST_YEAR = 1940  # an earlier "date" is a number of hours that Excel has formatted as one

# In English and the other languages of the engine room, without accents. Any may be cut short.
_MONTHS = (
    "january januar januari janvier janeiro enero gennaio",
    "february februar februari febrero febbraio fevrier fevereiro",
    "march marz maerz mars marts marzo marco maret maart mrz mrt",
    "april aprile avril abril",
    "may mayo mai maio mei maj maggio",
    "june juni junio junho juin giugno",
    "july juli julio julho juillet luglio",
    "august augusti augustus agustus agosto aout",
    "september septembre septiembre setiembre settembre setembro",
    "october octobre octubre oktober ottobre outubro",
    "november novembre noviembre novembro",
    "december decembre dezember dezembro desember diciembre dicembre",
)
_TIME = r"[ T,]+\d{1,2}:\d\d(:\d\d(\.\d+)?)?|(?<=[-/.]\d{4}) [0-2]\d[0-5]\d"
_CLOCK = re.compile(rf"({_TIME})\s*([ap]m|z|lt|utc|hrs|[-+]\d\d:?\d\d)?$", re.IGNORECASE)
_EASTERN = str.maketrans("年月日", "-- ")
_NUMERIC = re.compile(r"(\d{1,4}) ?([-/. ]) ?(\d{1,2}) ?[-/. ] ?(\d{1,4})\.?")


def _plain(cell: str) -> str:
    return _CLOCK.sub("", unicodedata.normalize("NFKC", text(cell)).translate(_EASTERN).strip())


def short_form(cell: Cell) -> tuple[int, int, str] | None:
    """The first two numbers and the mark of a date like 3/4/2020, whose year comes last."""
    match = _NUMERIC.fullmatch(_plain(cell)) if isinstance(cell, str) else None
    return (int(match[1]), int(match[3]), match[2]) if match and len(match[1]) < 3 else None


def day_first(cells: Iterable[Cell]) -> bool | None:
    """What the column's own cells show, or None where they show neither order, or both."""
    forms = [form for cell in set(cells) if (form := short_form(cell))]
    days = sum(first > 12 >= second for first, second, _ in forms)
    months = sum(second > 12 >= first for first, second, _ in forms)
    if days or months:
        # One slip among many dates does not unsettle the column; it is queried by itself.
        return True if days > 5 * months else False if months > 5 * days else None
    # Nobody who writes dates with points puts the month first.
    return True if forms and all(mark == "." for _, _, mark in forms) else None


def date(cell: Cell, days_first: bool | None = None) -> datetime.date | None:
    """The cell's date, or None if it is blank."""
    if is_blank(cell):
        return None
    refuse_errors(cell)
    try:
        day = _read(cell, days_first)
    except (ValueError, OverflowError):
        day = None
    if day is None or not FIRST_YEAR <= day.year <= 2199:
        raise Unreadable(f"is “{text(cell)}”, which is not a date")
    return day


def mid_month(cell: Cell) -> datetime.date | None:
    """The middle of a month such as "March 2020", or None for anything else."""
    if not isinstance(cell, str) or not re.fullmatch(r"[^\W\d]+[-./ ]+(19|20)\d\d", text(cell)):
        return None
    return _with_month_name(f"15 {text(cell)}")


def _read(cell: Cell, days_first: bool | None) -> datetime.date | None:
    if isinstance(cell, datetime.date):
        return datetime.date(cell.year, cell.month, cell.day)
    plain = _plain(text(cell))
    if re.fullmatch(r"\d{5}([.,]\d+)?", plain):  # a date that lost its format
        return datetime.date(1899, 12, 30) + datetime.timedelta(int(plain[:5]))
    if re.fullmatch(r"(19|20)\d{6}", plain):
        return datetime.date(int(plain[:4]), int(plain[4:6]), int(plain[6:]))
    if match := _NUMERIC.fullmatch(plain):
        first, second, third = int(match[1]), int(match[3]), int(match[4])
        if len(match[1]) == 4:
            return datetime.date(first, second, third)
        if days_first is None and first != second:
            if max(first, second) <= 12:
                raise Ambiguous(f"is “{text(cell)}”, which could have the day or the month first")
            days_first = first > 12
        month, day = (second, first) if days_first else (first, second)
        return datetime.date(_year(third), month, day)
    return _with_month_name(plain)


def _with_month_name(plain: str) -> datetime.date | None:
    pieces = re.findall(r"\d+|[^\W\d]+", folded(plain))
    numbers = [piece for piece in pieces if piece.isdigit()]
    months = [month for piece in pieces if (month := _month(piece))]
    if len(months) != 1 or len(numbers) != 2 or len(pieces) > 6:
        return None
    year, day = numbers if len(numbers[0]) == 4 else reversed(numbers)
    return datetime.date(_year(int(year)), months[0], int(day))


@lru_cache(5000)
def _month(word: str) -> int | None:
    """A long name may be mistyped, but "generator", "main" and "separator" are no months."""
    for month, names in enumerate(_MONTHS, 1):
        for name in names.split():
            if len(word) > 2 and name.startswith(word[:3]):
                is_near = len(word) > 4 and SequenceMatcher(None, word, name).ratio() >= 0.8
                if name.startswith(word) or is_near:
                    return month
    return None


def _year(year: int) -> int:
    return year if year >= 100 else year + (2000 if year < 65 else 1900)
