"""What a word or phrase of an entry can mean. Most of the values name a list in wording.toml."""

from enum import StrEnum
from functools import cache
from typing import NamedTuple

from core.logbook.language import vocabulary
from core.logbook.language.vocabulary import Phrases


class Sense(StrEnum):
    # Work
    REPLACED = "replaced"
    OVERHAULED = "overhauled"
    RECONDITIONED = "reconditioned"
    REPAIRED = "repaired"
    FITTED = "fitted"
    REMOVED = "removed"
    MOVED = "moved"
    TENDED = "tended"
    INSPECTED = "inspected"
    KEPT = "kept"
    UNDONE = "undone"  # work that was not done
    UNSURE = "unsure"  # work that may or may not have been done
    DONE = "done"
    LOOK_ONLY = "look_only"
    WATCHED = "watched"
    # Condition
    FAILURE = "failure"
    DAMAGE = "damage"
    WEAR = "wear"
    ASIDE = "aside"  # damage to a gasket, stud or the like
    SLIGHT = "slight"
    GOOD = "good"
    UNHARMED = "unharmed"  # it is said not to have failed
    # Why and when
    PLANNED = "planned"
    UNPLANNED = "unplanned"
    FOUND = "found"
    OCCASION = "occasion"  # the look or overhaul just named was when something came to light
    # Words that colour others
    NOT_BEFORE = "not_before"
    NOT_AFTER = "not_after"
    LATER = "later"
    LATER_AFTER = "later_after"
    PUT_OFF = "put_off"
    EARLIER = "earlier"
    SOME_TIME_AGO = "some_time_ago"
    SUPPLY = "supply"
    BEFORE = "before"
    DOUBT = "doubt"
    SPENT = "spent"  # a denial that has found its object, and reaches only further damage
    # Things
    SMALL_PIECE = "small_piece"
    NEIGHBOUR = "neighbour"
    METER = "meter"
    IDLE = "idle"


WORK = (
    Sense.REPLACED,
    Sense.OVERHAULED,
    Sense.RECONDITIONED,
    Sense.REPAIRED,
    Sense.FITTED,
    Sense.REMOVED,
    Sense.MOVED,
)
HARM = (Sense.DAMAGE, Sense.WEAR, Sense.FAILURE)


class Form(StrEnum):
    """How a term was put."""

    PAST = "past"  # a look that is told in the past tense
    TESTED = "tested"  # the same, of a test, which a new part gets too
    BARE = "bare"  # work that is only named: "overhaul", "replace"
    JOB = "job"  # not done, or not sure, of the job as a whole
    DRESSED = "dressed"  # tending that takes metal off: "honed", "ground"
    ATTACHED = "attached"  # work on a gasket, a bolt or the like, and not on the part
    IF_NEEDED = "if needed"


class Term(NamedTuple):
    kind: Sense
    detail: str = ""  # the mode of damage, the kind of work that is undone, or a Form


@cache
def known_terms() -> Phrases[Term]:
    data = vocabulary.data("wording")
    groups = [(Term(kind, mode), text) for kind in HARM[:2] for mode, text in data[kind].items()]
    groups.append((Term(Sense.TENDED, Form.DRESSED), data["dressed"]))
    groups += [(Term(Sense(kind)), text) for kind, text in data["terms"].items()]
    return Phrases((phrase, term) for term, text in groups for phrase in vocabulary.phrases(text))
