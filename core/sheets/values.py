"""Cells as text and as numbers, however they were typed."""

import datetime
import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

from core.sheets.cells import NO_VALUE, Cell

_NOTHING = frozenset({"", "-", "--", "---", "–", "—", "n/a", "n.a.", "na", "nil", "none", "null"})
_ERROR = re.compile(r"#[A-Z][A-Z/0_]+[!?]|#N/A|#Err:\d+|#{3,}")
_UNIT = re.compile(
    r"^(?:usd|eur|gbp|cad|nok|us\$|[$€£¥])\s*"
    r"|\s*(?:h|hr|hrs|hour|hours|rh|r/h|std|kn|kts|knots|usd|eur|gbp|cad|nok|[$€£¥])\.?$"
)
_GROUPED = {mark: re.compile(rf"[1-9]\d{{0,2}}(?:\{mark}\d{{3}})+") for mark in ".,"}
_OTHER = {".": ",", ",": "."}


class Unreadable(Exception):
    """A cell that does not hold what its column should. The message goes on from its heading."""


class Ambiguous(Unreadable):
    """A cell that can be read in two ways."""


def text(cell: Cell) -> str:
    """The cell as a person would read it out."""
    if isinstance(cell, str):
        if not cell.isprintable():
            cell = re.sub(r"\x1b\[[\d;]*m|[\u200b\u200e\u200f\u00ad\ufeff]", "", cell)
            cell = re.sub(r"[\x00-\x1f\x7f]", " ", cell)
        return " ".join(unicodedata.normalize("NFC", cell).split())
    if isinstance(cell, bool):
        return str(cell).lower()
    if isinstance(cell, int | float):
        return f"{cell:.15g}"
    if isinstance(cell, datetime.timedelta):
        minutes = round(cell.total_seconds() / 60)
        return f"{minutes // 60}:{minutes % 60:02}"
    if isinstance(cell, datetime.datetime) and cell.time() == datetime.time():
        return cell.date().isoformat()
    return str(cell)


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and text(cell).lower() in _NOTHING


def filled_text(cell: Cell) -> str:
    """As `text`, but a dash, "n/a" and the like give a blank."""
    said = text(cell)
    return "" if said.lower() in _NOTHING else said


def refuse_errors(cell: Cell) -> None:
    if cell == NO_VALUE:
        raise Unreadable("is a formula with no stored result (open the file in Excel and save it)")
    if isinstance(cell, str) and _ERROR.fullmatch(cell.strip()):
        raise Unreadable(f"is the spreadsheet error {cell.strip()}")


def _bare(cell: str) -> str:
    """The digits and marks of a number, without its unit or spaces between thousands."""
    plain = _UNIT.sub("", unicodedata.normalize("NFKC", text(cell)).lower()).replace("−", "-")
    return re.sub(r"(?<=\d)[ '’](?=\d{3}(?!\d))", "", plain).lstrip("'")


def _clue(bare: str) -> tuple[str, bool] | None:
    """(decimal mark, is it certain) that a number's spelling points to."""
    if not re.fullmatch(r"[-+]?[\d.,]+", bare):
        return None
    digits = bare.lstrip("+-")
    marks = re.findall("[.,]", digits)
    if not marks:
        return None
    last = marks[-1]
    if _GROUPED[last].fullmatch(digits):
        return _OTHER[last], len(marks) > 1
    whole = digits[: digits.rindex(last)]
    return (last, True) if len(marks) == 1 or _GROUPED[_OTHER[last]].fullmatch(whole) else None


def decimal_mark(cells: Iterable[Cell], whole: bool = False) -> str | None:
    """The decimal mark that a column's own cells show, or None where they do not settle it.

    With `whole`, the column holds hours, which nobody logs to a thousandth: 4.000 is then four
    thousand unless most of the column says otherwise.
    """
    spelt = (cell for cell in set(cells) if isinstance(cell, str) and not cell.isdigit())
    clues = Counter(filter(None, (_clue(_bare(cell)) for cell in spelt)))
    point, comma = clues[".", True], clues[",", True]
    if point and comma:
        return None if not whole else "." if point >= comma else ","
    if point or comma:
        mark = "." if point else ","
        doubtful = clues[_OTHER[mark], False]
        return _OTHER[mark] if whole and doubtful > point + comma else mark
    if whole:
        return "," if clues[",", False] > clues[".", False] else "."
    return None


def number(cell: Cell, mark: str | None = None) -> float | None:
    """The cell's number, or None if it is blank. `mark` settles 1,234 and 1.234."""
    if isinstance(cell, bool) or not isinstance(cell, str | int | float):
        raise Unreadable(f"is “{text(cell)}”, which is not a number")
    if isinstance(cell, str):
        if cell.isascii() and cell.isdigit() and len(cell) < 300:
            return float(cell)
        if is_blank(cell):
            return None
        refuse_errors(cell)
        cell = _spelt_number(cell, mark)
    if not math.isfinite(cell):
        raise Unreadable(f"is “{text(cell)}”, which is not a number")
    return float(cell)


def _spelt_number(cell: str, mark: str | None) -> float:
    bare = _bare(cell)
    if bare.endswith("%"):
        return _spelt_number(bare[:-1], mark) / 100
    if clock := re.fullmatch(r"(\d+):([0-5]\d)(?::([0-5]\d))?", bare):
        return int(clock[1]) + int(clock[2]) / 60 + int(clock[3] or 0) / 3600
    if re.fullmatch(r"[-+]?\d+([.,]\d+)?e[-+]?\d+|[-+]?\d+", bare):
        return float(bare.replace(",", "."))
    clue = _clue(bare)
    if clue is None or not re.search(r"\d", bare):
        raise Unreadable(f"is “{text(cell)}”, which is not a number")
    decimal = clue[0] if clue[1] else mark
    if decimal is None:
        raise Ambiguous(f"is “{text(cell)}”, which could be thousands or decimals")
    return float(bare.replace(_OTHER[decimal], "").replace(decimal, "."))


def hours(cell: Cell, mark: str | None = None) -> float | None:
    """Like `number`, but a duration or a clock time counts as its hours."""
    if isinstance(cell, datetime.timedelta):
        return round(cell.total_seconds()) / 3600
    if isinstance(cell, datetime.time):
        return cell.hour + cell.minute / 60 + cell.second / 3600
    if isinstance(cell, datetime.date):
        if cell.year >= 1940:
            raise Unreadable(f"is the date {text(cell)}, not a number of hours")
        # Hours formatted as a clock time. Excel counts a 29 February 1900 that never was.
        moment = datetime.datetime(*cell.timetuple()[:6])
        zero = datetime.datetime(1899, 12, 30 if moment >= datetime.datetime(1900, 3, 1) else 31)
        return round((moment - zero).total_seconds() / 60) / 60
    return number(cell, mark)


def lone_hours(cell: Cell) -> float | None:
    """Hours that stand by themselves, with no column to show their decimal mark, or else None."""
    if isinstance(cell, float):
        return cell
    try:
        return hours(cell, decimal_mark([cell], whole=True))
    except Unreadable:
        return None
