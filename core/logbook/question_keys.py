"""The keys under which answers are remembered. They are stored, so no spelling here may change."""

import hashlib
from enum import StrEnum


class Topic(StrEnum):
    """What a question is about."""

    ENGINE = "engine"
    ENGINE_OF_SHEET = "engine of"
    PART = "part"
    PART_OF_SHEET = "part of"
    POSITION = "position"
    ACTION = "action"
    CAUSE = "cause"
    CAUSE_OF_SHEET = "cause of"
    CODE = "code"
    STATUS = "status"
    VESSEL = "vessel"
    MOVED = "moved"
    COLUMN = "column"
    WHOSE_HOURS = "hours"
    GRID = "grid"
    DECIMAL_MARK = "decimal"
    DATE_ORDER = "dates"
    DATE = "date"
    METER = "meter"
    UNDATED_METER = "undated meter"
    TITLE_METER = "title"
    HOURS_NOW = "now"
    READING = "reading"
    TYPO = "typo"
    LAST_DONE = "last done"
    SUM = "sum"
    AGE = "age"
    TWICE = "twice"
    GONE = "gone"
    EARLY = "early"
    LIFE = "life"
    COUNT = "count"
    ORDER = "order"
    STATE = "state"
    STATE_OF_SHEET = "state of"


def key(topic: Topic, *subject: object) -> str:
    """For a question whose answer settles every row with the same subject."""
    return f"{topic}:{'/'.join(map(str, subject))}"


def one_row(topic: str, *detail: object) -> str:
    """For a question about one row alone. `row_key` completes it once the row is known."""
    return " ".join(map(str, (topic, *detail))) + "@"


def row_key(stem: str, original: str) -> str:
    """The key of an answer that holds for one row only, wherever in a file that row stands."""
    return f"{stem}@{hashlib.sha256(original.encode()).hexdigest()[:12]}"


def split(stored: str) -> tuple[str, str]:
    """(topic, subject) of what `key` made."""
    topic, _, subject = stored.partition(":")
    return topic, subject
