"""What kind of table a set of columns makes."""

from collections import Counter
from collections.abc import Iterable

from core.logbook.language import vocabulary
from core.logbook.language.action_and_cause import is_flag
from core.logbook.language.clauses import kinds_in, tells_of_work
from core.logbook.language.equipment_names import Names
from core.logbook.language.positions import heading_position
from core.logbook.language.senses import HARM, WORK, Sense
from core.logbook.tables import heading_meanings
from core.logbook.tables import table as kinds
from core.logbook.tables.agreement import is_in_place, is_register
from core.logbook.tables.column_scores import ColumnScore, is_date, is_tick, is_wording
from core.logbook.tables.meaning import Meaning
from core.logbook.tables.table import Table
from core.sheets import values
from core.sheets.values import lone_hours

TIMES = (
    Meaning.DATE,
    Meaning.METER,
    Meaning.HOURS,
    Meaning.PART_HOURS,
    Meaning.LAST_DONE,
    Meaning.LAST_DATE,
)


def is_sideways(table: Table) -> bool:
    """Whether the same headings come round again, block after block."""
    for meaning in TIMES:
        found = table.columns(meaning)
        if len(found) < 2 or (meaning == Meaning.METER and table.engine_meters):
            continue
        stems = {"".join(filter(str.isalpha, table.headings[n].lower())) for n in found}
        numbered = all(any(map(str.isdigit, table.headings[n])) for n in found)
        if len(stems) == 1 or numbered:
            return True
    return False


def kind_of(table: Table, names: Names) -> str:
    """Blank for a table that is of no use to us."""
    if _is_unrelated(table):
        return ""
    about_parts = table.has(Meaning.PART) or any(each.part for each in table.distinct_contexts())
    if table.has(Meaning.GRID):
        return _kind_of_grid(table, about_parts, names)
    if table.has(Meaning.FITTED_DATE, Meaning.FITTED_METER):
        return kinds.SPANS
    if is_sideways(table):
        is_placed = about_parts or table.has(Meaning.POSITION) or _names_parts(table.groups, names)
        return kinds.SIDEWAYS if is_placed else ""
    if _is_due_list(table) and (about_parts or _names_parts(_prose(table), names)):
        return kinds.DUE_LIST
    if table.has(Meaning.PART_HOURS, Meaning.OTHER_LIFE) and (
        kind := _kind_with_ages(table, about_parts, names)
    ):
        return kind
    if _is_logbook(table, about_parts, names):
        return kinds.EVENTS
    return kinds.READINGS if table.has(Meaning.DATE) and table.has(Meaning.METER) else ""


def _names_parts(texts: Iterable[str], names: Names) -> bool:
    return any(names.mentions(vocabulary.words(text))[0] for text in texts)


def _prose(table: Table, *more: Meaning) -> list[str]:
    """The words of the first rows, a text for each."""
    columns = table.columns(*heading_meanings.WORDING, *more)
    return ["; ".join(values.text(row[n]) for n in columns) for row in table.rows[:200]]


def _is_unrelated(table: Table) -> bool:
    """Clearances, stock lists and the like also have parts, dates and numbers."""
    if table.chosen or table.has(
        Meaning.LAST_DONE, Meaning.LAST_DATE, Meaning.STATUS, Meaning.TICK
    ):
        return False
    title = vocabulary.words(table.title.text)
    if not vocabulary.listed("headings", "titles", "unrelated").find(title):
        return False
    is_about_ages = "hour" in title and table.has(Meaning.GRID, Meaning.PART_HOURS)
    return not is_about_ages and not any(map(tells_of_work, _prose(table, Meaning.PART)))


def lists_cylinders(table: Table, names: Names) -> bool:
    """Whether each part has a column, in which the cylinders worked on are written."""
    grid = table.columns(Meaning.GRID)
    if (
        table.has(Meaning.POSITION, Meaning.PART)
        or not table.has(Meaning.DATE)
        or heading_position(table.headings[grid[0]])
    ):
        return False
    cells = [cell for n in grid for cell in table.sample(n, 30)]
    return ColumnScore(names).share(Meaning.POSITION, cells) > 0.6


def _kind_of_grid(table: Table, about_parts: bool, names: Names) -> str:
    cells = [cell for n in table.columns(Meaning.GRID) for cell in table.sample(n, 30)]
    marks = sum(is_tick(c) or (lone_hours(c) is None and not is_date(c)) for c in cells)
    if lists_cylinders(table, names):
        return kinds.TICKED
    if table.has(Meaning.DATE, Meaning.METER, Meaning.HOURS) and marks > len(cells) / 2:
        return kinds.TICKED
    heads_parts = any(names.is_part(table.headings[n]) for n in table.columns(Meaning.GRID))
    is_of_hours = "hour" in vocabulary.words(table.title.text) and not table.has(Meaning.DATE)
    is_placed = about_parts or heads_parts or table.has(Meaning.POSITION)
    return kinds.MATRIX if is_placed or is_of_hours else ""


def _is_due_list(table: Table) -> bool:
    has = table.has
    is_log = (
        has(Meaning.DATE, Meaning.METER)
        and has(Meaning.ACTION, Meaning.REASON)
        and not has(Meaning.INTERVAL)
    )
    is_dated_log = has(Meaning.DATE) and has(Meaning.METER, Meaning.HOURS) and has(Meaning.REASON)
    is_dated_log = is_dated_log or (has(Meaning.DATE) and _tells_of_jobs_again(table))
    is_due = has(Meaning.LAST_DONE, Meaning.LAST_DATE) or (
        has(Meaning.INTERVAL) and has(Meaning.PART_HOURS, Meaning.METER)
    )
    return is_due and not is_log and not is_dated_log


def _tells_of_jobs_again(table: Table) -> bool:
    """A history may quote each job's interval too, but a due list has each job once."""
    named = table.columns(
        Meaning.ENGINE, Meaning.PART, Meaning.POSITION, Meaning.ACTION, Meaning.INTERVAL
    )
    jobs = {
        (id(c), *(row[n] for n in named)) for row, c in zip(table.rows, table.contexts, strict=True)
    }
    is_last = table.has(Meaning.LAST_DONE, Meaning.LAST_DATE)
    return not is_last and len(jobs) <= 0.75 * len(table.rows)


def _kind_with_ages(table: Table, about_parts: bool, names: Names) -> str:
    """For a table that gives the parts' own hours. Blank if it may still be a logbook."""
    has = table.has
    if _is_repair_history(table):
        return kinds.REPAIRS
    if (
        about_parts
        and not has(Meaning.DATE, Meaning.COUNT)
        and (table.gives_ages or is_register(table) or _lists_parts_in_place(table))
    ):
        return kinds.DUE_LIST
    is_of_this_ship = has(Meaning.METER) and has(Meaning.ENGINE) and bool(names.engines)
    is_placed_in_time = has(Meaning.POSITION) and (has(Meaning.DATE) or is_of_this_ship)
    if has(Meaning.STATUS, Meaning.PLANNED) and not has(Meaning.ACTION) and not is_placed_in_time:
        return kinds.LIFE_TABLE
    if not has(Meaning.DATE, Meaning.METER, Meaning.ACTION, Meaning.POSITION):
        return kinds.LIFE_TABLE
    is_list_of_ages = not has(
        Meaning.DATE, Meaning.ACTION, Meaning.REASON, Meaning.STATUS, Meaning.PLANNED, Meaning.TICK
    )
    tells_nothing = is_list_of_ages and not any(map(tells_of_work, _prose(table)))
    return kinds.DUE_LIST if about_parts and tells_nothing else ""


def _lists_parts_in_place(table: Table) -> bool:
    """Numbered parts, each once, with their hours and no word of how a life ended."""
    if not table.has(Meaning.PART_HOURS) or table.has(Meaning.ACTION, Meaning.REASON):
        return False
    told = {
        values.text(row[n]) for n in table.columns(*heading_meanings.WORDING) for row in table.rows
    }
    if any(map(_ends_a_life, told)):
        return False
    named = (table.cells(m) for m in (Meaning.ENGINE, Meaning.PART, Meaning.POSITION))
    parts = [" ".join(map(values.text, cells)) for cells in zip(*named, strict=True)]
    is_numbered = 2 * sum(any(map(str.isdigit, part)) for part in parts) > len(parts)
    is_since = "since" in vocabulary.words(table.heading(Meaning.PART_HOURS))
    is_placed = any(told) and all(map(_leaves_in_place, filter(None, told)))
    return (is_since or is_placed) and is_numbered and len(set(parts)) == len(parts)


def _ends_a_life(text: str) -> bool:
    tells_of_end = is_flag(text) or not kinds_in(text).isdisjoint((*WORK, *HARM))
    return tells_of_end and not _leaves_in_place(text)


def _leaves_in_place(text: str) -> bool:
    return kinds_in(text) == {Sense.GOOD} or is_in_place(text)


def _is_logbook(table: Table, about_parts: bool, names: Names) -> bool:
    has = table.has
    if not has(Meaning.DATE, Meaning.METER, Meaning.HOURS, Meaning.PART_HOURS):
        return False
    told = _prose(table, Meaning.PART)
    if about_parts:
        # A date and an item alone may as well be a list of orders.
        in_words = any(map(is_wording, [*told, table.title.text, *table.headings]))
        return (
            in_words
            or bool(table.chosen)
            or has(Meaning.POSITION, Meaning.METER, Meaning.HOURS, Meaning.PART_HOURS)
        )
    if has(Meaning.POSITION) and has(*heading_meanings.WORDING):
        return True
    if has(Meaning.ACTION, Meaning.REASON) and sum(map(is_wording, told)) > len(told) / 3:
        return True
    if sum(map(tells_of_work, told)) > len(told) / 3:
        return True  # on what part will have to be asked
    # In a list of defects that are all still open, no work has been done yet.
    is_of_defects = any("defect" in vocabulary.words(heading) for heading in table.headings)
    return _names_parts(told if is_of_defects else filter(is_wording, told), names)


def _is_repair_history(table: Table) -> bool:
    """Times at which machines failed and ran on. Read as lives, they would give a wrong fit."""
    columns = table.columns(*heading_meanings.WORDING)
    if {"end", "start"} & {values.text(row[n]).lower() for row in table.rows for n in columns}:
        return True
    named = ("id", "unit", "machine", "system")
    found = [n for n, heading in enumerate(table.headings) if heading.lower() in named]
    return table.has(Meaning.STATUS) and any(_each_ends_once(table, column) for column in found)


def _each_ends_once(table: Table, column: int) -> bool:
    """Whether each machine has several rows, and just one for the end of watching it."""
    machines = [row[column] for row in table.rows]
    states = zip(machines, table.cells(Meaning.STATUS), strict=True)
    ends = Counter(machine for machine, state in states if values.text(state) == "0")
    return len(set(machines)) < len(machines) and all(ends[name] == 1 for name in machines)
