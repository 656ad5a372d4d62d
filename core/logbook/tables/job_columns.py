"""Finds the columns that say whether a job was done, and those that hold only what is intended."""

import re

from core.logbook.language import vocabulary
from core.logbook.language.action_and_cause import flag
from core.logbook.language.clauses import kinds_in
from core.logbook.language.senses import WORK, Sense
from core.logbook.tables.codes import codes_among, own_letters
from core.logbook.tables.column_scores import is_date, is_tick
from core.logbook.tables.meaning import Meaning
from core.logbook.tables.table import Table
from core.sheets import values
from core.sheets.cells import Cell

_FREE = (Meaning.UNKNOWN, Meaning.UNUSED)
_IDLE = frozenset({"job", "work", "percent", "to", "until", "till", "date"})
_STATUS = frozenset({"status", "state", "stat", "stage"})
_OF_JOBS = ("done", "not_done", "dropped")


def is_headed(table: Table, column: int, what: str) -> bool:
    """Whether a column's heading, or its group's, has a phrase of a list in headings.toml."""
    words = vocabulary.words(f"{table.groups[column]} {table.headings[column]}")
    return bool(vocabulary.listed("headings", "titles", what).find(words))


def share_done(cell: Cell) -> float | None:
    """Of a cell such as "40%", which Excel holds as 0.4. The whole is 1."""
    match = re.fullmatch(r"(\d{1,3}(?:\.\d+)?) ?(%?)", values.text(cell))
    if not match or float(match[1]) > 100:
        return None
    return float(match[1]) / (100 if match[2] or float(match[1]) > 1 else 1)


def says_done(text: str) -> bool:
    return flag(re.sub(r"(?i)^(job|work( order)?|task) ", "", text), "done")


def holds_back(text: str) -> bool:
    """Whether a short cell says that the job was put off or dropped."""
    words = vocabulary.words(text)
    return len(words) < 7 and bool(vocabulary.listed("headings", "titles", "held_back").find(words))


def mark_job_columns(table: Table) -> None:
    for column in set(range(len(table.meanings))) - table.chosen:
        if table.meanings[column] == Meaning.UNKNOWN and is_headed(table, column, "in_general"):
            table.meanings[column] = Meaning.UNUSED
        elif _holds_order_codes(table, column):
            table.meanings[column] = Meaning.REASON
        elif _says_if_done(table, column):
            table.meanings[column] = Meaning.DONE
    # "Recommended action" says nothing beside "Action taken", nor "Planned date" beside "Date".
    for alike in ((Meaning.ACTION,), (Meaning.DATE,), (Meaning.METER, Meaning.HOURS)):
        found = table.columns(*alike)
        intended = [n for n in found if is_headed(table, n, "to_come") and n not in table.chosen]
        for column in intended if len(intended) < len(found) else ():
            table.meanings[column] = Meaning.UNUSED


def drop_plans(table: Table) -> None:
    """Beside "Work done today", what stands under "Planned for tomorrow" was not done."""
    told = table.columns(Meaning.ACTION, Meaning.REMARKS)
    is_reported = any(is_headed(table, n, "finished") for n in told)
    is_reported = is_reported or any(
        all(_names_work(cell) for cell in table.sample(n, 20) or [""])
        and not is_headed(table, n, "to_come")
        for n in table.columns(Meaning.ACTION)
        if any(is_headed(table, other, "to_come") for other in told)
    )
    for column in set(told) - table.chosen:
        is_plan = is_headed(table, column, "to_come") and not is_headed(table, column, "finished")
        is_later = is_headed(table, column, "later") and len(told) > 1
        if is_later or (is_plan and is_reported and table.meanings[column] == Meaning.REMARKS):
            table.meanings[column] = Meaning.UNUSED


def _names_work(cell: Cell) -> bool:
    return not kinds_in(values.text(cell)).isdisjoint((*WORK, Sense.INSPECTED, Sense.TENDED))


def is_headed_status(table: Table, column: int) -> bool:
    """A "Status" is about the job; "Result" or "Failed" may hold any words."""
    return not _STATUS.isdisjoint(vocabulary.words(table.headings[column]))


def mark_job_states(table: Table) -> None:
    """In a logbook, a Status of Open and Closed, or of a company's codes, tells of no failure."""
    for column in set(table.columns(Meaning.STATUS)) - table.chosen:
        texts = {values.filled_text(row[column]) for row in table.rows} - {""}
        are_states = any(flag(text, "done") for text in texts) and all(
            any(flag(text, kind) for kind in (*_OF_JOBS, "waiting")) for text in texts
        )
        # Where the reason has a column of its own, a tick or a letter is not needed to give it.
        has_reason = table.has(Meaning.REASON) and all(len(text) == 1 for text in texts)
        are_codes = own_letters(texts) == texts or (has_reason and texts - {"F", "S"})
        if are_states or (texts and are_codes and is_headed_status(table, column)):
            table.meanings[column] = Meaning.DONE


def _holds_order_codes(table: Table, column: int) -> bool:
    """A few codes under "Maint. code", beside the work in words, stand for kinds of job."""
    if table.meanings[column] != Meaning.ACTION or table.has(Meaning.REASON):
        return False
    texts = {values.text(cell) for cell in table.sample(column)}
    is_few = 1 < len(texts) < 7 and len(table.columns(Meaning.ACTION)) > 1
    return is_few and all(map(str.isalpha, texts)) and codes_among(texts) == texts


def _says_if_done(table: Table, column: int) -> bool:
    meaning, cells = table.meanings[column], table.sample(column)
    if not cells or meaning in (Meaning.GRID, Meaning.STATUS):
        return False
    if is_headed_only(table, column, "put_off"):
        return all(is_tick(cell) or is_date(cell) for cell in cells)
    if is_headed(table, column, "put_off") and "extended" not in table.headings[column].lower():
        return meaning in (*_FREE, Meaning.REASON, Meaning.REMARKS, Meaning.DATE)
    is_asked = any(is_headed_only(table, column, what) for what in ("finished", "not_done"))
    if is_asked and all(is_tick(cell) or share_done(cell) is not None for cell in cells):
        return True
    texts = [values.text(cell) for cell in cells]
    states = sum(any(flag(text, kind) for kind in _OF_JOBS) for text in texts)
    # Beside "Completed", words that we do not know are states too, and are asked about.
    are_codes = len(set(texts)) < 12 and all(len(text.split()) < 4 for text in texts)
    has_done = are_codes and any(says_done(text) or holds_back(text) for text in set(texts))
    return meaning in _FREE and (states > len(cells) / 2 or has_done)


def is_headed_only(table: Table, column: int, what: str) -> bool:
    """As "Job done?" and "% complete" are, unlike "Cylinder done" or "Hours done"."""
    row = vocabulary.words(table.headings[column])
    rest = vocabulary.less(row, "headings", "titles", what)
    return rest != row and _IDLE.issuperset(vocabulary.less(rest, "headings", "neutral"))


def finishing_column(table: Table) -> int | None:
    """The date done, in a list that also dates what is planned. A blank there is an open job."""
    dated = [
        n
        for n in table.columns(Meaning.DATE, Meaning.UNUSED)
        if (cells := table.sample(n, 20)) and all(_is_dated(table, n, cell) for cell in cells)
    ]
    ends = [n for n in dated if is_headed(table, n, "finished")]
    others = [n for n in dated if n not in ends and "next" not in table.headings[n].lower()]
    return ends[-1] if ends and others else None


def _is_dated(table: Table, column: int, cell: Cell) -> bool:
    """Under a heading that says "date", a number is a date that has lost its format."""
    is_serial = 20_000 < (values.lone_hours(cell) or 0) < 80_000
    return is_date(cell) or (is_serial and "date" in vocabulary.words(table.headings[column]))
