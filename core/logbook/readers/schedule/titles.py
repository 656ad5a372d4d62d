"""What the lines above a table, or a section line within it, say: ship, machine, meter, date."""

import calendar
import datetime
import re
from dataclasses import dataclass, field

from core.logbook.language import vocabulary
from core.logbook.language.machine_names import is_machine_like, machine_key
from core.logbook.readers.schedule.cells import (
    date_in,
    is_date,
    is_words,
    meter_in,
    number_in,
    text_of,
)
from core.logbook.readers.schedule.headings import cues, is_heading, unknown_words
from core.sheets import dates
from core.sheets.cells import Cell

_DATE = re.compile(
    r"(?i)(?<![\d,.])(?:\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{2,4}"
    r"|\d\d?(?:st|nd|rd|th)?[-/. ]+(?:of )?[a-z]{3,9}[-/., ]+\d{2,4}"
    r"|[a-z]{3,9}\.? \d\d?(?:st|nd|rd|th)?,? \d{4}|[a-z]{3,9}[-, ]+(?:19|20)\d\d)(?!\d)"
)
_AMOUNT = r"(\d{1,3}(?:[ ,.']\d{3})+|\d{2,6})(?:[.,]\d\d?)?(?![\d/-])"
_HOURS = r"(?:hours|hrs?|r/?hr?s?|counter|meter|clock|now at)\b"
_METER = re.compile(
    rf"(?i)(?:total |present |current |actual )*(?:(?:running|run|working|hour) )?{_HOURS}"
    rf"(?: now| total| reading| reads| as (?:of|at|on))?[\s:=.]*{_AMOUNT}"
    rf"|(?:total|at|now)[\s:=]+{_AMOUNT}\s*h\w*"
    rf"|[(:]\s*{_AMOUNT}\s*(?:running )?h\w*\s*\)?$"
    # After a dash, a round figure may be an interval.
    rf"|\s[-–]\s*{_AMOUNT}(?:(?<!00)\s*h\w*$|\s*h\w* (?:total|run|now|to date))"
)
_OF_A_METER = {
    "running",
    "new",
    "as",
    "up",
    "report",
    "update",
    "no",
    "tot",
    "grand",
    "read",
    "show",
    "stand",
    "value",
}
_SHIP = re.compile(r"(?i)^(?:m[./]?[vts]\.?|ss)\s+(\w.*?)(?=\s+[-–:]\s|\s{2}|$)")


@dataclass
class Title:
    vessel: str = ""
    machine: str = ""  # given under a label
    named: str = ""  # a machine that a free text seems to name
    meter: float | None = None
    has_meter_label: bool = False
    has_machine_label: bool = False
    meters: dict[str, float] = field(default_factory=dict)  # by their labels
    month_hours: float | None = None
    date_rank: int = -1  # how plainly `date` is said to be the date of the figures
    date: Cell = ""
    in_service: Cell = ""
    texts: list[str] = field(default_factory=list)  # what is neither a label nor its value


def dates_in(text: str) -> list[str]:
    """The dates that are written within a longer text."""
    return [match[0] for match in _DATE.finditer(text) if is_date(match[0])]


def report_date(cell: Cell, days_first: bool | None) -> datetime.date | None:
    """A report for a month speaks of that month's end."""
    if month := dates.mid_month(cell):
        end = month.replace(day=calendar.monthrange(month.year, month.month)[1])
        return max(min(end, datetime.date.today()), month.replace(day=1))
    return date_in(cell, days_first) or date_in(cell, True)


def _has(row: tuple[str, ...], name: str) -> bool:
    return bool(vocabulary.listed("schedule", "titles", name).find(row))


def machine_in(text: str) -> str:
    """The machine that a title or a sheet's name gives, less words such as "running hours"."""
    for piece in re.split(r"\s+[-–|/]\s+|:|\s{2,}", _SHIP.sub("", text)):
        words = re.sub(r"(?i)\(simulated\)", "", piece).split()
        for end in (-1, 0):
            while words and _is_generic(words[end]):
                words.pop(end)
        name = " ".join(words).strip(" ,")
        key = machine_key(name)
        is_several = re.search(r"(?i)[a-z]{3}s$", name) or name.lower() in ("engine", "machinery")
        if (
            is_machine_like(name)
            and not re.fullmatch(r"[A-Z]+-\d\d+", name)  # a form's number, as "ENG-36"
            and not is_several
            and key.words[-1] not in ("machinery", "equipment")
        ):
            return name
    return ""


def _is_generic(word: str) -> bool:
    return not vocabulary.less(vocabulary.plain(word), "schedule", "titles", "generic") or (
        word.lower() in ("running", "run")
    )


def is_generic(text: str) -> bool:
    """Whether a sheet's name, such as "Sheet1" or "Due list", names nothing."""
    row = vocabulary.less(vocabulary.plain(text), "schedule", "titles", "generic")
    return all(word.isdigit() or word in ("engine", "csv", "xlsx", "txt") for word in row)


def _label(text: str) -> str:
    """Which field of a title a text is the label of, if any."""
    row, said = vocabulary.words(text), cues(text)
    if len(row) > 7 or row[-1:] in (("job",), ("task",)):  # "Running hour jobs"
        return ""
    if "hours" in said and said.isdisjoint(("interval", "left", "next", "labour")):
        if set(
            vocabulary.less(unknown_words(text), "words", "filler")
        ) - _OF_A_METER and not machine_in(text):
            return ""
        if row == ("hour", "running"):
            return "run"
        if "stint" in said and "now" not in said:
            return "month_hours" if {"this", "during", "monthly"} & set(row) else "other"
        return "meter" if "since" not in said or "new" in row else "other"
    if "stint" in said and {"this", "during"} & set(row) and "month" in row:
        return "month_hours"
    if "in_service" in said:
        return "in_service"
    if "date" in said:
        return "other" if {"next", "rev", "revision", "issue", "issued"} & set(row) else "date"
    if _has(row, "not_a_name"):
        return (
            "other" if len(row) < 4 and not is_machine_like(text) and "no" not in row[:-1] else ""
        )
    rest = vocabulary.less(vocabulary.less(row, "schedule", "titles", "vessel"), "words", "filler")
    if _has(row, "vessel") and set(rest) <= {"name"}:
        return "vessel"
    if not vocabulary.less(tuple(w for w in row if w != "of"), "schedule", "titles", "machine"):
        return "machine"
    return "meter" if row in (("total",), ("present", "total")) else ""


def _take(title: Title, label: str, cell: Cell, written: str = "") -> bool:
    """Whether the cell is a value for this label."""
    if label == "run":  # "Hours run" are the month's, if a month can hold them
        label = "meter" if (number_in(cell) or 0) > 31 * 24 else "month_hours"
    if label in ("meter", "month_hours"):
        number = meter_in(cell)
        if number is not None and number >= 0 and getattr(title, label) is None:
            setattr(title, label, number)
        if number is not None and label == "meter":
            title.meters.setdefault(machine_in(written), number)
        return number is not None
    if label == "date" and is_date(cell):
        _take_date(title, cell, written)
    if label == "in_service" and is_date(cell):
        title.in_service = title.in_service or cell
    if label in ("date", "in_service"):
        return is_date(cell)
    if label == "other":  # its value is of no use, unless it is a sentence with news of its own
        return not (is_words(cell) and dates_in(text_of(cell)))
    if is_words(cell) and (label == "vessel" or not title.machine):
        setattr(title, label, without_code(text_of(cell)))
    return True


def without_code(name: str) -> str:
    """Its number in the ship's system, as in "601.010 - Main engine", is no part of a name."""
    return re.sub(r"^(?:\d+(?:\.\d+)+|\d{3,})\s*[-–:.)]?\s+(?=[^\W\d]|#)", "", name)


def _read_text(title: Title, text: str) -> None:
    """A sentence such as "Main Engine - total 58,318 hrs as of 31-Aug-2026"."""
    rest = text
    for day in dates_in(text)[-1:]:
        if not re.search(r"(?i)\b(rev|revision|issue|form|built|delivered)\b", text):
            _take_date(title, day, text)
        rest = rest.replace(day, " ")
    is_interval = re.search(
        r"(?i)\b(due|every|jobs?|service|overhaul|routines?|maintenance)\b[^\d]*\d*00 ?h\w*\)?$",
        rest,
    )
    if not is_interval and (match := _METER.search(rest)):
        _take(title, "meter", next(filter(None, match.groups())))
        rest = re.sub(r"\([^)]*$", "", rest[: match.start()]).rstrip(" -–,")
    if ship := _SHIP.match(text):
        title.vessel = title.vessel or text[: ship.end()]
    title.named = title.named or machine_in(rest)
    title.texts.append(rest.strip(" -–,(:") or text)


def read_title(rows: list[list[Cell]]) -> Title:
    title = Title()
    used: set[tuple[int, int]] = set()  # the cells that were values
    for n, row in enumerate(rows):
        # A merged cell stands once.
        filled = [
            c
            for c, cell in enumerate(row)
            if text_of(cell) not in ("", ":") and row[c - 1 : c] != [cell]
        ]
        for k, column in enumerate(filled):
            cell = row[column]
            if (n, column) in used:
                continue
            if not is_words(cell):
                if is_date(cell):
                    _take_date(title, cell)
                continue
            after = filled[k + 1] if k + 1 < len(filled) else None
            is_dated = after is not None and k + 2 < len(filled) and is_date(row[after])
            if is_dated and not is_words(row[filled[k + 2]]) and _label(text_of(cell)) == "meter":
                _take_date(title, row[filled[k + 1]], "as of")  # "Total hours up to | date | 50602"
                after = filled[k + 2]
            if place := _read_label(title, rows, n, column, after):
                used.add(place)
    title.named = title.named or next(iter(title.meters), "")
    if len(title.meters) > 1:  # a purifier's sheet may also show the main engine's hours
        own = set(machine_key(title.machine or title.named).words[-1:])
        fitting = (
            hours
            for name, hours in title.meters.items()
            if not name or own & set(machine_key(name).words)
        )
        title.meter = next(fitting, title.meter)
    return title


def _read_label(
    title: Title, rows: list[list[Cell]], n: int, column: int, after: int | None
) -> tuple[int, int] | None:
    """Reads one text. If it is a label, gives the place of its value: beside it, or below."""
    row = rows[n]
    text = text_of(row[column])
    before, colon, rest = (piece.strip() for piece in text.partition(":"))
    if colon and rest and (label := _label(before)) and _take(title, label, rest, before):
        return None
    label = "" if re.search(r"\d{3}", text) else _label(text)
    title.has_meter_label |= label == "meter"
    title.has_machine_label |= label == "machine"
    # A name lies near its label: a list of the fleet, further off, is no value.
    reach = column + row[column:].count(row[column]) + (9 if label in ("meter", "date") else 4)
    is_near = after is not None and after < reach and not _are_over_values(rows[n : n + 2])
    if (
        label
        and after
        and is_near
        and not _is_label(row[after], label)
        and _take(title, label, row[after], text)
    ):
        return n, after
    below = rows[n + 1][column] if n + 1 < len(rows) and column < len(rows[n + 1]) else ""
    is_over_it = label in ("meter", "date") or not text.endswith(":")
    if (
        label
        and is_over_it
        and text_of(below)
        and not _is_label(below, label)
        and _take(title, label, below, text)
    ):
        return n + 1, column
    if label != "machine":
        _read_text(title, text)
    return None


def _are_over_values(rows: list[list[Cell]]) -> bool:
    """A line of three labels or more, of which the last has its figure below it."""
    filled = [n for n, cell in enumerate(rows[0]) if text_of(cell)]
    if len(rows) < 2 or len(filled) < 3 or not all(is_words(rows[0][n]) for n in filled):
        return False
    below = rows[1][filled[-1] :][:1]
    is_figure = any(text_of(cell) and not is_words(cell) for cell in below)
    return is_figure and _label(text_of(rows[0][filled[-1]])) in ("meter", "date", "run")


def _is_label(cell: Cell, wanted_for: str) -> bool:
    if not is_words(cell):
        return False
    text = text_of(cell)
    is_name = wanted_for in ("machine", "other") and is_machine_like(text)
    return text.endswith(":") or (not is_name and bool(_label(text)) and is_heading(text))


def _take_date(title: Title, cell: Cell, label: str = "") -> None:
    """The day of the figures counts before the day of printing, and that before a bare date."""
    said = set(vocabulary.words(label))
    rank = 1 if said & {"printed", "print", "exported", "today"} else 2 if said else 0
    rank += bool(said & {"updated", "update", "as", "read", "reading"})
    if rank > title.date_rank:
        title.date, title.date_rank = cell, rank
