"""What a column's heading may mean."""

import re
from functools import cache, lru_cache

from core.logbook.language import vocabulary
from core.logbook.language.vocabulary import Words
from core.logbook.tables.meaning import Meaning

UNHEADED = "Unheaded column"  # with a number, the heading given to a column that has none

# Every meaning that a column can be given, as the preview's drop-down names it.
LABELS: dict[str, str] = {
    Meaning.UNUSED: "Not used",
    Meaning.DATE: "Date",
    Meaning.ENGINE: "Machine",
    Meaning.VESSEL: "Ship",
    Meaning.POSITION: "Cylinder",
    Meaning.BANK: "Bank of a V engine",
    Meaning.PART: "Part",
    Meaning.METER: "Engine hours",
    Meaning.PART_HOURS: "Part's own hours",
    Meaning.HOURS: "Hours (to be asked)",
    Meaning.ACTION: "What was done",
    Meaning.REASON: "Reason",
    Meaning.STATUS: "Failed or not",
    Meaning.DONE: "Done or not",
    Meaning.PLANNED: "Planned or not",
    Meaning.TICK: "Ticks, for what the heading says",
    Meaning.MODE: "How it failed",
    Meaning.REMARKS: "Remarks",
    Meaning.SERIAL: "Serial no. fitted",
    Meaning.SERIAL_OUT: "Serial no. removed",
    Meaning.FITTED_DATE: "Date fitted",
    Meaning.FITTED_METER: "Engine hours when fitted",
    Meaning.DOWNTIME: "Hours out of service",
    Meaning.LAST_DONE: "Last done, engine hours",
    Meaning.LAST_DATE: "Last done, date",
    Meaning.INTERVAL: "Maker's interval",
    Meaning.HOURS_NOW: "Engine hours now",
    Meaning.GRID: "Hours of one cylinder or part",
    Meaning.OTHER_LIFE: "Life, not in hours",
    Meaning.COUNT: "How many",
    Meaning.WATCHED_FROM: "Age when watching began",
    Meaning.LAST_GOOD: "Age last seen good",
}

# The heading of one job in a history that runs sideways: "1st", "Change 2", "3rd overhaul".
_JOB = r"(change|renewal|replacement|overhaul|o/h|exchange)"
_ORDINAL = re.compile(rf"\d\d?(st|nd|rd|th)( {_JOB})?|{_JOB}\s*(no\.?|#)?\s*\d\d?")
_OTHER_UNITS = ("day", "week", "year", "start", "cycle", "wear")

WORDING = (
    Meaning.ACTION,
    Meaning.REASON,
    Meaning.STATUS,
    Meaning.PLANNED,
    Meaning.MODE,
    Meaning.REMARKS,
    Meaning.TICK,
)


def _heading_key(row: Words) -> Words:
    return tuple(sorted(vocabulary.less(row, "headings", "neutral")))


@cache
def _index() -> tuple[dict[Words, list[Meaning]], dict[Words, list[Meaning]]]:
    """Meanings by exact phrase, and by the phrase's telling words in any order."""
    exact: dict[Words, list[Meaning]] = {}
    loose: dict[Words, list[Meaning]] = {}
    for name, text in vocabulary.data("headings")["meanings"].items():
        meaning = Meaning(name)
        for phrase in vocabulary.phrases(text):
            exact.setdefault(phrase, []).append(meaning)
            if _heading_key(phrase) and (
                meaning != Meaning.UNUSED or len(_heading_key(phrase)) == len(phrase)
            ):
                loose.setdefault(_heading_key(phrase), []).append(meaning)
    return exact, loose


def exact_meanings(heading: str) -> tuple[Meaning, ...]:
    exact, loose = _index()
    row = vocabulary.words(heading)
    return tuple(dict.fromkeys(exact.get(row) or loose.get(_heading_key(row), [])))


@lru_cache(maxsize=5000)
def meanings(heading: str) -> tuple[Meaning, ...]:
    """The possible meanings, the likeliest first; none for a heading we do not know."""
    if not heading or len(heading) > 70:
        return ()
    heading = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", heading)  # "EngineHours"
    if found := exact_meanings(heading):
        return found
    if _ORDINAL.fullmatch(heading.lower()):
        return (Meaning.HOURS, Meaning.DATE)
    # A block of a sideways history may be numbered: "Date 2", "2nd change".
    unbracketed = re.sub(r"\(.*?\)|\[.*?\]|\b\d\d?(st|nd|rd|th)?\b", " ", heading)
    if found := exact_meanings(unbracketed):
        in_hours = "hour" in vocabulary.words(heading)  # as in "Renewed at (hrs)"
        return tuple(m for m in found if not (in_hours and m.endswith("date"))) or found
    halves = [exact_meanings(half) for half in re.split(r"\s*/\s*|\s+(?:&|and|or)\s+", unbracketed)]
    if len(halves) > 1 and all(halves):  # "Findings / remarks"
        return tuple(dict.fromkeys(meaning for half in halves for meaning in half))
    return _by_telling_words(set(vocabulary.words(unbracketed)))


def _by_telling_words(row: set[str]) -> tuple[Meaning, ...]:
    if row & {"next", "due", "remaining", "left", "by", "man", "labour", "labor", "cost", "month"}:
        return (Meaning.UNUSED,)
    if row & {"rev", "revolution"}:  # a revolution counter is no hour meter
        return (Meaning.UNUSED,)
    if "interval" in row:
        return (Meaning.INTERVAL,)
    if "serial" in row:
        return (
            (Meaning.SERIAL_OUT,) if row & {"old", "out", "off", "removed"} else (Meaning.SERIAL,)
        )
    if row & {"date", "dated"}:
        return (Meaning.LAST_DATE,) if row & {"last", "previous"} else (Meaning.DATE,)
    if row & {"hour", "meter", "counter"}:
        if "since" in row:
            return (Meaning.PART_HOURS,)
        if row & {"last", "previous"}:
            return (Meaning.LAST_DONE,)
        if row & {"current", "present", "now", "today"}:
            return (Meaning.HOURS_NOW,)
        if row & {"part", "component", "item"}:
            return (Meaning.PART_HOURS,)
        return (
            (Meaning.METER,) if row & {"engine", "meter", "counter", "total"} else (Meaning.HOURS,)
        )
    if "since" in row and row & {"overhaul", "renewal"} and row.isdisjoint(_OTHER_UNITS):
        return (Meaning.PART_HOURS,)
    if row & {"cylinder", "unit"} and row & {"fitted", "installed", "mounted"}:
        return (Meaning.POSITION,)
    for word, meaning in (
        ("reason", Meaning.REASON),
        ("remark", Meaning.REMARKS),
        ("comment", Meaning.REMARKS),
        ("status", Meaning.STATUS),
        ("action", Meaning.ACTION),
    ):
        if word in row:
            return (meaning,)
    return ()
