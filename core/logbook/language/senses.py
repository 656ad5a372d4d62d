"""What a word or phrase of an entry can mean. Most of the values name a list in wording.toml."""

from enum import StrEnum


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
