"""What a heading suggests that its column holds."""

from enum import StrEnum
from functools import cache, lru_cache

from core.logbook.language import vocabulary
from core.logbook.language.vocabulary import Phrases


class Meaning(StrEnum):
    """The values are stored with the chief's corrections, and shown in the preview."""

    UNUSED = "Not used"
    CODE = "Code"
    MACHINE = "Machine"
    PART = "Part"
    POSITION = "Cylinder or position"
    TASK = "Work to be done"
    KIND = "Kind of work"
    INTERVAL = "Interval"
    UNIT = "Unit of the interval"
    DONE = "Last done: date or meter"
    SINCE = "Hours since last done"
    DUE = "Next due: date or meter"
    LEFT = "Hours or days left"
    NOW = "Meter now"
    READ_ON = "Date of the meter reading"
    IN_SERVICE = "In service since"
    LABOUR = "Labour hours"
    REMARKS = "Remarks"


TIMING = (Meaning.DONE, Meaning.SINCE, Meaning.DUE, Meaning.LEFT)


@cache
def _cues() -> Phrases[frozenset[str]]:
    named: dict[tuple[str, ...], set[str]] = {}
    for cue, text in vocabulary.data("schedule")["cues"].items():
        for phrase in vocabulary.phrases(text):
            named.setdefault(phrase, set()).add(cue)
    return Phrases((phrase, frozenset(found)) for phrase, found in named.items())


@lru_cache(20_000)
def cues(heading: str) -> frozenset[str]:
    """The names of the lists in schedule.toml that the heading draws on."""
    row = vocabulary.words(heading) if len(heading) < 90 else ()
    found = {cue for match in _cues().find(row) for cue in match.value}
    # "Hours" and "date" count even inside a longer phrase of another list.
    found |= {"hours"} if "hour" in row else set()
    found |= {"date"} if "date" in row and "to date" not in " ".join(row) else set()
    if heading.strip(" .").lower() == "rem":  # remarks or remaining: the cells will tell
        found.add("left")
    return frozenset(found | ({"other", "share"} if "%" in heading else set()))


@lru_cache(20_000)
def is_heading(text: str) -> bool:
    """Whether most of a short text's words are those of headings."""
    rest = [w for w in vocabulary.less(unknown_words(text), "words", "filler") if w != "running"]
    return bool(cues(text)) and 2 * len(rest) <= len(vocabulary.words(text))


def unknown_words(text: str) -> tuple[str, ...]:
    row = vocabulary.words(text)
    return vocabulary.without(row, _cues().find(row))


def timing_of(heading: str) -> Meaning | None:
    """What a heading says of a column of dates or numbers, where it says anything."""
    said = cues(heading)
    row = vocabulary.words(heading)
    if "labour" in said:
        return Meaning.LABOUR
    is_a_person = row[-1:] == ("by",) and "next" not in said
    if "share" in said or "window" in row or "tolerance" in row or is_a_person:
        return Meaning.UNUSED
    if "in_service" in said and "last" not in row and not {"since", "hours"} <= said:
        return Meaning.IN_SERVICE
    if "left" in said:
        return Meaning.LEFT
    if "since" in said and not {"new", "delivery"} & set(row) and "interval" not in said:
        return Meaning.SINCE
    if "every" in row or ("interval" in said and not {"next", "last", "due", "date"} & set(row)):
        return Meaning.INTERVAL
    if "next" in said:
        return Meaning.DUE
    if "stint" in said and "now" not in said:
        return Meaning.UNUSED
    if {"update", "updated", "read"} & set(row) and "hours" not in said:
        return Meaning.READ_ON
    if (
        {"reading", "meter", "counter"} & set(row)
        and "date" in said
        and "next" not in said
        and "last" not in said
    ):
        return Meaning.READ_ON
    if "last" in said and "reading" not in row[-1:]:
        return Meaning.DONE
    if "now" in said or "since" in said:
        return Meaning.NOW
    return None
