"""What a column's heading may mean."""

import re
from functools import cache, lru_cache

from core.logbook.language import vocabulary
from core.logbook.language.vocabulary import Words

UNUSED = "unused"
UNHEADED = "Unheaded column"  # with a number, the heading given to a column that has none

# Every meaning that a column can be given, as the preview's drop-down names it.
LABELS = {
    UNUSED: "Not used",
    "date": "Date",
    "engine": "Engine",
    "position": "Cylinder",
    "bank": "Bank of a V engine",
    "part": "Part",
    "meter": "Engine hours",
    "part_hours": "Part's own hours",
    "hours": "Hours (to be asked)",
    "action": "What was done",
    "reason": "Reason",
    "status": "Failed or not",
    "planned": "Planned or not",
    "tick": "Ticks, for what the heading says",
    "mode": "How it failed",
    "remarks": "Remarks",
    "serial": "Serial no. fitted",
    "serial_out": "Serial no. removed",
    "fitted_date": "Date fitted",
    "fitted_meter": "Engine hours when fitted",
    "downtime": "Hours out of service",
    "last_done": "Last done, engine hours",
    "last_date": "Last done, date",
    "interval": "Maker's interval",
    "hours_now": "Engine hours now",
    "grid": "Hours of one cylinder or part",
    "other_life": "Life, not in hours",
    "count": "How many",
    "watched_from": "Age when watching began",
    "last_good": "Age last seen good",
}

# The heading of one job in a history that runs sideways: "1st", "Change 2", "3rd overhaul".
_JOB = r"(change|renewal|replacement|overhaul|o/h|exchange)"
_ORDINAL = re.compile(rf"\d\d?(st|nd|rd|th)( {_JOB})?|{_JOB}\s*(no\.?|#)?\s*\d\d?")

WORDING = ("action", "reason", "status", "planned", "mode", "remarks", "tick")


def _heading_key(row: Words) -> Words:
    return tuple(sorted(vocabulary.less(row, "headings", "neutral")))


@cache
def _index() -> tuple[dict[Words, list[str]], dict[Words, list[str]]]:
    """Meanings by exact phrase, and by the phrase's telling words in any order."""
    exact: dict[Words, list[str]] = {}
    loose: dict[Words, list[str]] = {}
    for meaning, text in vocabulary.data("headings")["meanings"].items():
        for phrase in vocabulary.phrases(text):
            exact.setdefault(phrase, []).append(meaning)
            if _heading_key(phrase) and (
                meaning != UNUSED or len(_heading_key(phrase)) == len(phrase)
            ):
                loose.setdefault(_heading_key(phrase), []).append(meaning)
    return exact, loose


def exact_meanings(heading: str) -> tuple[str, ...]:
    exact, loose = _index()
    row = vocabulary.words(heading)
    return tuple(dict.fromkeys(exact.get(row) or loose.get(_heading_key(row), [])))


@lru_cache(maxsize=5000)
def meanings(heading: str) -> tuple[str, ...]:
    """The possible meanings, the likeliest first; none for a heading we do not know."""
    if not heading or len(heading) > 70:
        return ()
    heading = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", heading)  # "EngineHours"
    if found := exact_meanings(heading):
        return found
    if _ORDINAL.fullmatch(heading.lower()):
        return ("hours", "date")
    # A block of a sideways history may be numbered: "Date 2", "2nd change".
    unbracketed = re.sub(r"\(.*?\)|\[.*?\]|\b\d\d?(st|nd|rd|th)?\b", " ", heading)
    if found := exact_meanings(unbracketed):
        in_hours = "hour" in vocabulary.words(heading)  # as in "Renewed at (hrs)"
        return tuple(m for m in found if not (in_hours and m.endswith("date"))) or found
    halves = [exact_meanings(half) for half in re.split(r"\s*/\s*|\s+(?:&|and|or)\s+", unbracketed)]
    if len(halves) > 1 and all(halves):  # "Findings / remarks"
        return tuple(dict.fromkeys(meaning for half in halves for meaning in half))
    return _by_telling_words(set(vocabulary.words(unbracketed)))


def _by_telling_words(row: set[str]) -> tuple[str, ...]:
    if row & {"next", "due", "remaining", "left", "by", "man", "labour", "labor", "cost", "month"}:
        return (UNUSED,)
    if "interval" in row:
        return ("interval",)
    if "serial" in row:
        return ("serial_out",) if row & {"old", "out", "off", "removed"} else ("serial",)
    if row & {"date", "dated"}:
        return ("last_date",) if row & {"last", "previous"} else ("date",)
    if row & {"hour", "meter", "counter"}:
        if "since" in row:
            return ("part_hours",)
        if row & {"last", "previous"}:
            return ("last_done",)
        if row & {"current", "present", "now", "today"}:
            return ("hours_now",)
        if row & {"part", "component", "item"}:
            return ("part_hours",)
        return ("meter",) if row & {"engine", "meter", "counter", "total"} else ("hours",)
    for word, meaning in (("reason", "reason"), ("remark", "remarks"), ("comment", "remarks")):
        if word in row:
            return (meaning,)
    return ()
