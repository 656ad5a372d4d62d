"""Which rows of a job list are this ship's, and which of their jobs were carried out."""

from enum import Enum, auto

from core.common.formatting import folded
from core.logbook import question_keys as keys
from core.logbook.batch import Ask, ImportBatch, PassedOver, Row
from core.logbook.language import vocabulary
from core.logbook.language.action_and_cause import flag, is_flag
from core.logbook.language.clauses import kinds_in
from core.logbook.language.equipment_names import vessel_key
from core.logbook.language.senses import HARM, WORK, Sense, known_terms
from core.logbook.question_keys import Topic
from core.logbook.tables.meaning import Meaning
from core.logbook.tables.table import Table
from core.sheets import values
from core.ship.records import Settings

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


class State(Enum):
    UNSAID = auto()  # there is no such column, or it tells of something else
    DONE = auto()
    OPEN = auto()
    DROPPED = auto()  # not done, and not going to be
    UNKNOWN = auto()


def state_of(text: str, among_jobs: bool) -> State:
    """`among_jobs` says that other cells of the column tell whether a job was done."""
    if flag(text, "done"):
        return State.DONE
    if flag(text, "dropped"):
        return State.DROPPED
    if flag(text, "not_done") or (among_jobs and flag(text, "waiting")):
        return State.OPEN
    if is_flag(text) and not among_jobs:
        return State.UNSAID
    senses = {match.value.kind for match in known_terms().find(vocabulary.words(text))}
    if not senses.isdisjoint(_HOLDS_BACK) and senses.isdisjoint((*HARM, Sense.GOOD)):
        return State.OPEN
    return (
        State.UNKNOWN if kinds_in(text).isdisjoint(_TELLS) and not is_flag(text) else State.UNSAID
    )


class JobStatus:
    def __init__(self, table: Table, batch: ImportBatch) -> None:
        self.table, self.batch = table, batch
        self._states = [(column, self._column(column)) for column in table.columns(Meaning.STATUS)]
        self._vessels = (
            [values.filled_text(cell) for cell in table.cells(Meaning.VESSEL)]
            if table.has(Meaning.VESSEL)
            else []
        )
        self._named = {vessel_key(name): name for name in dict.fromkeys(self._vessels) if name}
        self.says_nothing = not self._states and not self._named

    def _column(self, column: int) -> dict[object, State]:
        texts = {
            cell: values.filled_text(cell) for cell in {row[column] for row in self.table.rows}
        }
        has_done = any(flag(text, "done") for text in texts.values())
        # "Status" is about the job; "Result" or "Failed" may hold any words.
        is_status = has_done or {"status", "state"} & set(
            vocabulary.words(self.table.headings[column])
        )
        states: dict[object, State] = {}
        for cell, text in texts.items():
            state = (
                state_of(text, has_done) if text else State.UNKNOWN if has_done else State.UNSAID
            )
            states[cell] = State.UNSAID if state == State.UNKNOWN and not is_status else state
        return states

    def state(self, n: int, row: Row) -> State:
        """Never UNKNOWN: a code that we do not know is asked about, once for all its rows."""
        self._check_vessel(n, row)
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
        return found

    def _check_vessel(self, n: int, row: Row) -> None:
        if not self._named:
            return
        name = self.batch.ship.settings.name
        ours = vessel_key(name)
        if ours not in self._named and len(self._named) == 1 and name == Settings().name:
            ours = next(iter(self._named))
        elif ours not in self._named:
            options = tuple((key, written) for key, written in self._named.items())
            message = f"The rows name their ship, and none is “{name}”. Which is this ship?"
            ours = self.batch.decide(
                Ask(keys.key(Topic.VESSEL, self.table.key), message, options), row
            )
        self.batch.vessel = self._named[ours]
        if not self._vessels[n] and len(self._named) > 1:
            ask = Ask(
                keys.one_row(Topic.VESSEL),
                "The row names no ship. Is it this one's?",
                (("ours", "It is this ship's"),),
            )
            self.batch.decide(ask, row)
        elif self._vessels[n] and vessel_key(self._vessels[n]) != ours:
            raise PassedOver("as they are about other ships")
