"""An interval in any spelling: "8,000 hrs", "3M", "half-yearly", "4000 h or 1 year", "each D/D"."""

import re
from functools import lru_cache
from typing import NamedTuple

from core.common.formatting import folded
from core.logbook.language.vocabulary import spaced
from core.sheets import values
from core.sheets.cells import Cell
from core.ship.tasks import StopKind

YEAR, MONTH = 365.25, 365.25 / 12
HOURS = 0.0  # among the units, which are otherwise lengths in days

_UNITS = (
    (r"h|hs|hrs?|hours?|hourly|rh|rhrs?|std|stunden|horas|timer|uur", HOURS),
    (r"d|dy|days?|daily|dialy|dayly|tage?|dias?", 1.0),
    (r"w|wks?|weeks?|weekly|weakly|wkly|wochen?|semanas?", 7.0),
    (r"m|mo|mos|mons?|mn?ths?|months?|mon?th?ly|mthly|monts?|moths?|monate?|mes|meses|mnd", MONTH),
    (r"q|quarters?|quart?erly|qtr|qtrly", 3 * MONTH),
    (r"y|a|yrs?|years?|yearly|yrly|ann?uall?y?|annum|jahre?|anos?", YEAR),
    (r"fortnight|fortnightly", 14.0),
)
_NUMBERS = "one two three four five six seven eight nine ten eleven twelve".split()  # noqa: SIM905
_NUMBER = re.compile(rf"\b({'|'.join(_NUMBERS)})\b")
_SPELT = (
    (
        r"\b(?:semi|half|bi)[- ]?(?:annual|year)(?:ly)?\b|\bhalf a year|\btwice (?:a|per) year",
        "6 m",
    ),
    (r"\b(?:semi|half)[- ]?month(?:ly)?\b|\btwice (?:a|per) month", "15 d"),
    (r"\btwice (?:a|per) week|\btwice weekly", "3.5 d"),
    (r"\b(?:twice (?:a |per )?(?:day|daily)|(?:each|every|per) watch)", "1 d"),
    (r"\bbi[- ]?(?=week|month)|\bevery (?:other|second|2nd) ", "2 "),
    (r"^.*\b(?:1st|first|initial(?:ly)?)\b.*\b(?:then|thereafter)\b", ""),  # running in is past
    (r"\((?:1st|first|initial)[^)]*\)|\bor (?:c\.? ?b\.?m?|on condition)\.?", ""),
    (r"(?<!\d)(\d\d?) ?[-–~] ?(?=\d\d?[ ,.]?000)", r"\g<1>000-"),
    (r"時間", "h"),
    (r"ヶ月|か月|カ月", "m"),
    (r"年", "y"),
    (r"\bbiennial(?:ly)?", "2 y"),
    (r"\b(?:once|1 ?x) (?:in )?(?:an?|per|every)?\b", ""),
    (r"\s*(?:½|1/2|and a half)", ".5"),
    (r"\b(?:running|run|operating|working|op|r)[./ ]*(?=h)", ""),
    (r"(?<=\d)[ ,.'’](?=\d{3}(?!\d))", ""),
    (r"(?<=\d)k\b", "000"),
)
_YEARS_AND_MONTHS = re.compile(
    r"(\d+) ?(?:y|yrs?|years?) (?:and |& )?(\d\d?) ?(?:m|mos?|mths?|months?)\b"
)
_TIMES = re.compile(r"(?:(\d+) ?(?:x|times)|twice) ?(?:in|a|per|every|/)? ?(\d*) ?(?=[dwmy])")
_DOCKING = re.compile(r"dock|\bd[/.]?d\b|shipyard|special survey")
_LAY_UP = re.compile(r"lay.?up|winter|season")
_NONE = re.compile(
    r"\b(as|when|if|on|per|upon|after|before|prior|each|every) (req|nec|need|cond|dem|use|occ|arr|"
    r"dep|start|voy|op|fail|break|bunk|port|cargo|overh|insp|anal|app|per|maker)|condition|\bcbm\b"
    r"|^(no interval|not applicable|tba|tbd|unscheduled|irregular|ar|a r|0)$"
)


class Interval(NamedTuple):
    hours: float | None = None
    days: float | None = None
    each_stop: str = ""

    def joined(self, other: "Interval") -> "Interval":
        """Whichever comes first."""
        hours, days = (
            min(filter(None, pair), default=None) for pair in zip(self[:2], other[:2], strict=True)
        )
        return Interval(hours, days, self.each_stop or other.each_stop)


@lru_cache(5000)
def unit_of(text: str) -> float | None:
    """The one unit that a heading or a cell names: HOURS, or its length in days."""
    words = folded(spaced(text).lower().replace("(s)", "").replace("r/h", "hrs")).split()
    bracketed = re.findall(r"[(\[](\w)[)\]]", text.lower())  # "Calendar interval (M)"
    found = {_unit(w) for w in words if len(w) > 1 or len(words) < 3 or w in bracketed} - {None}
    return found.pop() if len(found) == 1 else None


@lru_cache(5000)
def _unit(word: str) -> float | None:
    return next((days for pattern, days in _UNITS if re.fullmatch(pattern, word)), None)


def _of(count: float, unit: float) -> Interval:
    if count <= 0:
        return Interval()
    return Interval(days=count * unit) if unit else Interval(hours=count)


@lru_cache(5000, typed=True)
def interval_of(cell: Cell, unit: float = HOURS) -> Interval | None:
    """None if the cell cannot be read. `unit` is that of a bare number."""
    if values.is_blank(cell):
        return Interval()
    if not isinstance(cell, str):
        try:
            count = values.hours(cell) or 0
        except values.Unreadable:
            return None
        return _of(count, unit) if 0 <= count < 1e7 and count * unit <= 100 * YEAR else None
    text = values.text(cell).lower().replace("(s)", "")
    if re.fullmatch(r"\d([.,]\d+)?e\+?0?\d", text):  # as Excel saves a narrow column
        return interval_of(float(text.replace(",", ".")), unit)
    is_code = re.fullmatch(r"\d+(\.\d\d?){2,}", text)
    return _spelt(text, unit) if len(text) < 70 and not is_code else None


def _between_times(match: re.Match[str]) -> str:
    """ "Twice in 5 years" is every 2.5 of them."""
    return f"{int(match[2] or 1) / max(int(match[1] or 2), 1):.12f} "


def _spelt(text: str, unit: float) -> Interval | None:
    stop = StopKind.DRY_DOCK if _DOCKING.search(text) else ""
    stop = stop or (StopKind.LAY_UP if _LAY_UP.search(text) else "")
    is_none = bool(_NONE.search(folded(text)))
    text = _NUMBER.sub(lambda match: str(_NUMBERS.index(match[0]) + 1), text)
    for pattern, plain in _SPELT:
        text = re.sub(pattern, plain, text)
    text = _TIMES.sub(
        _between_times, _YEARS_AND_MONTHS.sub(lambda m: f"{12 * int(m[1]) + int(m[2])} m", text)
    )
    found, waiting, understood = Interval(each_stop=stop), [], 0
    pieces = re.findall(r"\d*[.,]?\d+|[^\W\d]+", text)
    for piece in pieces:
        if piece[-1].isdecimal():
            waiting.append(float(piece.replace(",", ".")))
            understood += 1
            continue
        named = _unit(piece)
        is_alone = not waiting and (named == HOURS or (len(piece) == 1 and len(pieces) > 1))
        if named is not None and not is_alone:
            # In "4000 / 6 months" the first number is hours; in "12-18 months" it is not.
            hours = [count for count in waiting[:-1] if count >= 200 and named > 1]
            counts = [count for count in waiting if count not in hours]
            found = found.joined(_of(min(counts, default=1), named))
            found = found.joined(_of(min(hours, default=0), HOURS))
            waiting, understood = [], understood + 1
    if waiting and not stop and not is_none:
        is_bare = understood >= len(pieces) - 1 and (
            len(pieces) == understood or pieces[0] == "every"
        )
        if not is_bare and not any(found):
            return None
        if not any(found) or min(waiting) >= 200:
            found = found.joined(_of(min(waiting), HOURS if any(found) else unit))
    if (found.hours or 0) >= 1e7 or (found.days or 0) > 100 * YEAR or len(pieces) > 14:
        return None
    return found if any(found) or is_none else None
