"""The chief's answers: checked, remembered, and applied to the rows that wait for them."""

import datetime
from collections.abc import Iterable
from dataclasses import replace

from core.common import formatting, limits
from core.common.errors import Refusal
from core.logbook.language.positions import read_positions
from core.logbook.question_keys import Topic, row_key, split
from core.sheets import dates, values
from core.ship import edits
from core.ship.records import Question, Reading, Ship, Source


def grouped(questions: Iterable[Question]) -> list[list[Question]]:
    """The questions in groups that one answer settles."""
    groups: dict[str, list[Question]] = {}
    for question in questions:
        groups.setdefault(question.key, []).append(question)
    return list(groups.values())


def with_answer(ship: Ship, question: Question, answer: str, this_row_only: bool = False) -> Ship:
    """The ship with the answer remembered. `reread` then brings in the rows that it settles."""
    if answer not in dict(question.options):
        answer = _typed(question.asks_for, answer)
        # These two are facts about the engine, not rules for reading a file.
        topic, subject = split(question.key)
        if topic == Topic.HOURS_NOW:
            return _with_hours_now(ship, subject, float(answer))
        if topic == Topic.READING:
            engine, _, day = subject.rpartition("/")
            return _with_reading(
                ship, Reading(engine, datetime.date.fromisoformat(day), float(answer))
            )
    key = row_key(question.key, question.original) if this_row_only else question.key
    return remember(ship, key, answer)


def _with_hours_now(ship: Ship, name: str, hours: float) -> Ship:
    engine = ship.machine(name)
    if hours <= engine.hours_now:
        raise Refusal(f"Enter a reading above {formatting.hours(engine.hours_now)}.")
    return edits.put_machine(ship, name, replace(engine, hours_now=hours))


def _with_reading(ship: Ship, reading: Reading) -> Ship:
    if reading.meter > ship.machine(reading.engine).hours_now:
        raise Refusal(
            f"That is past the Hours now of {reading.engine}. Raise it on the Ship tab first."
        )
    others = (each for each in ship.readings if each[:2] != reading[:2])
    return replace(ship, readings=(*others, reading))


def remember(ship: Ship, key: str, answer: str | None) -> Ship:
    """Stores an answer, or with None forgets it."""
    answers = {**dict(ship.answers), key: answer}
    return replace(ship, answers=edits.as_answers({k: v for k, v in answers.items() if v}))


def _typed(asks_for: str, text: str) -> str:
    try:
        if asks_for == "hours":
            hours = values.lone_hours(text)
            if hours is not None and 0 <= hours < 1e12:
                return repr(hours)
        elif asks_for == "date":
            if day := dates.date(text):
                return day.isoformat()
        elif asks_for == "position" and read_positions(text, limits.POSITIONS):
            return text.strip()
    except values.Unreadable:
        pass
    examples = {
        "hours": "Enter a number of hours, such as 24,500.",
        "date": "Enter a date with its month in letters, such as 3 Apr 2024.",
        "position": "Enter a position such as 3, or several such as 1, 4 or 1-4.",
    }
    raise Refusal(examples.get(asks_for, "Choose one of the answers."))


def touched_by_answer(before: Ship, after: Ship) -> list[Source]:
    """The files that asked what has just been answered. A changed set-up may settle any."""
    changed = {key for key, _ in set(before.answers) ^ set(after.answers)}
    keys = changed | {key.rpartition("@")[0] for key in changed}
    files = {question.file for question in after.questions if question.key in keys}
    if not files or replace(after, answers=before.answers) != before:
        return list(after.sources)
    return [source for source in after.sources if source.name in files]
