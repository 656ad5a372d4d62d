"""Which jobs of a job list were carried out."""

import re
from enum import Enum, auto

from core.common.formatting import folded
from core.logbook import question_keys as keys
from core.logbook.batch import Ask, ImportBatch, Row
from core.logbook.language import vocabulary
from core.logbook.language.action_and_cause import flag, is_flag
from core.logbook.language.clauses import kinds_in
from core.logbook.language.senses import HARM, WORK, Sense, known_terms
from core.logbook.question_keys import Topic
from core.logbook.tables.column_scores import is_tick
from core.logbook.tables.heading_meanings import WORDING
from core.logbook.tables.job_columns import (
    finishing_column,
    holds_back,
    is_headed,
    is_headed_status,
    says_done,
    share_done,
)
from core.logbook.tables.meaning import Meaning
from core.logbook.tables.table import OPEN, Table
from core.sheets import values
from core.sheets.cells import Cell

_ANSWERS = (("done", "The work was done"), ("not done", "The work was not done"))
_HOLDS_BACK = (
    Sense.NOT_BEFORE,
    Sense.NOT_AFTER,
    Sense.LATER,
    Sense.LATER_AFTER,
    Sense.PUT_OFF,
    Sense.WATCHED,
    Sense.SUPPLY,
)
_TELLS = (*WORK, *HARM, Sense.GOOD, Sense.INSPECTED, Sense.KEPT, Sense.PLANNED, Sense.UNPLANNED)
# A quick first test for the list held_back, since a column may hold 100,000 different texts.
_MAY_HOLD = re.compile("(?i)post|defer|resch|cancel|skip|not|wait|hold|exten|with|super|void|abort")
_REPORTS_WORK = re.compile(
    r"(?i)\b(renewed|replaced|(ex)?changed|overhauled|fitted|repaired|done|completed|carried out)\b"
)


class State(Enum):
    UNSAID = auto()  # there is no such column, or it tells of something else
    DONE = auto()
    OPEN = auto()
    DROPPED = auto()  # not done, and not going to be
    UNKNOWN = auto()


def state_of(text: str, among_jobs: bool) -> State:
    """`among_jobs` says that other cells of the column tell whether a job was done."""
    if says_done(text):
        return State.DONE
    if flag(text, "dropped"):
        return State.DROPPED
    if flag(text, "not_done") or holds_back(text) or (among_jobs and flag(text, "waiting")):
        return State.OPEN
    if is_flag(text) and not among_jobs:
        return State.UNSAID
    if len(text) == 1:  # "C" may be closed or cancelled
        return State.UNKNOWN
    if among_jobs and flag(text.partition(" ")[0], "waiting"):  # "Due for overhaul"
        return State.OPEN
    senses = {match.value.kind for match in known_terms().find(vocabulary.words(text))}
    if not senses.isdisjoint(_HOLDS_BACK) and senses.isdisjoint((*HARM, Sense.GOOD)):
        return State.OPEN
    return (
        State.UNKNOWN if kinds_in(text).isdisjoint(_TELLS) and not is_flag(text) else State.UNSAID
    )


class JobStatus:
    def __init__(self, table: Table, batch: ImportBatch) -> None:
        self.table, self.batch = table, batch
        columns = table.columns(Meaning.STATUS, Meaning.DONE)
        self._put_off = [n for n in table.columns(Meaning.DONE) if is_headed(table, n, "put_off")]
        self._states = [(n, self._column(n)) for n in columns if n not in self._put_off]
        self._finished = finishing_column(table)
        self._only_intends = any(
            _is_only_intended(table, m) for m in (Meaning.DATE, Meaning.ACTION)
        )
        self._held = self._rows_held_back()
        is_under_open = any(context.standing == OPEN for context in table.distinct_contexts())
        self.says_nothing = not (
            columns
            or self._finished is not None
            or self._only_intends
            or is_under_open
            or self._held
        )

    def _rows_held_back(self) -> set[int]:
        """A column that is not otherwise read may yet say "postponed" or "awaiting spares"."""
        rows, found = self.table.rows, set[int]()
        for column in self.table.columns(Meaning.UNUSED, Meaning.REASON):
            texts = {row[column] for row in rows}
            held: set[Cell] = {
                t for t in texts if isinstance(t, str) and _MAY_HOLD.search(t) and holds_back(t)
            }
            found.update(n for n, row in enumerate(rows if held else ()) if row[column] in held)
        for column in self.table.columns(Meaning.ACTION):
            held = {cell for cell in {row[column] for row in rows} if _is_no_work(cell)}
            found.update(n for n, row in enumerate(rows if held else ()) if row[column] in held)
        return found

    def _column(self, column: int) -> dict[object, State]:
        texts = {
            cell: values.filled_text(cell) for cell in {row[column] for row in self.table.rows}
        }
        is_of_jobs = self.table.meanings[column] == Meaning.DONE
        has_codes = any(text.isalnum() and not text.isalpha() for text in texts.values())
        if is_of_jobs and not (has_codes and is_headed_status(self.table, column)):
            is_denial = is_headed(self.table, column, "not_done")
            ticked = {cell: _ticked(cell, is_denial) for cell in texts}
            if all(ticked.values()):
                return {cell: state for cell, state in ticked.items() if state}
        has_done = is_of_jobs or any(flag(text, "done") for text in texts.values())
        is_status = has_done or is_headed_status(self.table, column)
        # Beside "Due" or "In progress", "Planned" is a job to come, and not the reason for one.
        among_jobs = has_done or any(flag(t, "waiting") and not is_flag(t) for t in texts.values())
        has_reason = is_status and self.table.has(Meaning.REASON)
        among_jobs = among_jobs or (has_reason and self._is_plan_and_more(set(texts.values())))
        states: dict[object, State] = {}
        for cell, text in texts.items():
            state = (
                state_of(text, among_jobs) if text else State.UNKNOWN if has_done else State.UNSAID
            )
            states[cell] = State.UNSAID if state == State.UNKNOWN and not is_status else state
        return states

    @staticmethod
    def _is_plan_and_more(texts: set[str]) -> bool:
        """Where the reason has its own column, "Planned" beside "OK" is a job still to come."""
        has_failures = any(flag(text, "failed") for text in texts)
        return any(flag(text, "waiting") for text in texts) and not has_failures

    def state(self, n: int, row: Row) -> State:
        """Never UNKNOWN: a code that we do not know is asked about, once for all its rows."""
        found = State.UNSAID
        for column, states in self._states:
            cell = self.table.rows[n][column]
            state = states[cell]
            if state == State.UNKNOWN:
                heading, text = self.table.headings[column], values.filled_text(cell)
                message = f"{heading} is {f'“{text}”' if text else 'blank'}. What does that mean?"
                ask = Ask(keys.key(Topic.STATUS, folded(heading), folded(text)), message, _ANSWERS)
                state = State.DONE if self.batch.decide(ask, row) == "done" else State.OPEN
            if state != State.UNSAID and found in (State.UNSAID, State.DONE):
                found = state
        return self._by_what_is_around(n) if found == State.UNSAID else found

    def _by_what_is_around(self, n: int) -> State:
        """With no status of its own, a row goes by its date done, or by what it stands under."""
        table, row = self.table, self.table.rows[n]
        if self._finished is not None:
            return State.OPEN if values.is_blank(row[self._finished]) else State.UNSAID
        # A job that was put off may have been done since, and then it has a date done.
        is_put_off = any(_is_marked(row[column]) for column in self._put_off) and not any(
            is_headed(table, column, "finished") and row[column] != ""
            for column in table.columns(Meaning.DATE)
        )
        is_put_off = is_put_off or n in self._held
        if not (self._only_intends or is_put_off or table.contexts[n].standing == OPEN):
            return State.UNSAID
        told = (values.text(row[column]) for column in table.columns(*WORDING))
        told = (text for text in told if not holds_back(text))  # "not done" reports no work
        return State.UNSAID if any(map(_REPORTS_WORK.search, told)) else State.OPEN


def _is_only_intended(table: Table, meaning: Meaning) -> bool:
    found = table.columns(meaning)
    return bool(found) and all(is_headed(table, column, "to_come") for column in found)


def _is_no_work(cell: Cell) -> bool:
    """As "None" or "Ordered" is, whatever the job's title or its reason."""
    is_short = isinstance(cell, str) and len(cell) < 20
    return is_short and vocabulary.is_listed(str(cell), "headings", "titles", "no_work")


def _is_marked(cell: Cell) -> bool:
    return not values.is_blank(cell) and not flag(values.text(cell), "no")


def _ticked(cell: Cell, is_denial: bool) -> State | None:
    """A tick, a blank or a percentage under "Done", or under "Cancelled". None for words."""
    text, share = values.filled_text(cell), share_done(cell)
    if text and share is None and not is_tick(cell):
        return None
    is_yes = flag(text, "yes") or share == 1
    if is_denial:
        return State.OPEN if is_yes else State.UNSAID
    return State.DONE if is_yes else State.OPEN
