"""Holds the meanings that headings gave against the cells, and against the table's arithmetic."""

import re
from collections import Counter, defaultdict
from contextlib import suppress
from itertools import pairwise, product

from core.logbook.language import vocabulary
from core.logbook.language.action_and_cause import flag
from core.logbook.language.equipment_names import Names
from core.logbook.language.positions import positions_in, read_positions
from core.logbook.tables import heading_meanings
from core.logbook.tables.column_scores import is_date, is_tick
from core.logbook.tables.meaning import Meaning
from core.logbook.tables.table import Table
from core.sheets import values
from core.sheets.cells import Cell
from core.sheets.values import lone_hours

AGREE_WITHIN = 50  # hours

_ROWS = 300  # enough to judge by
_MOST = 96  # positions
_NUMERIC = (
    Meaning.METER,
    Meaning.HOURS,
    Meaning.PART_HOURS,
    Meaning.LAST_DONE,
    Meaning.HOURS_NOW,
    Meaning.DOWNTIME,
)
_MAY_NAME_SHIPS = (Meaning.UNKNOWN, Meaning.UNUSED, Meaning.ENGINE, Meaning.POSITION, Meaning.PART)
_LONGEST_JOB = 60  # hours
SHIP_PREFIX = re.compile(r"(?i)(?:m[./]?[vts]\.?|s[./]?s\.?)\s+[^\W\d]")
_SAYS_CYLINDER = re.compile(r"(?i)(cyl(inder)?|unit)[\s.#]*(no\.?\s*)?\d\d?")


def hold_against_cells(table: Table, names: Names) -> None:
    """Leaves alone any column whose meaning the chief has given."""
    for column, meaning in enumerate(table.meanings):
        if column in table.chosen:
            continue
        cells = table.sample(column)
        if meaning in _MAY_NAME_SHIPS and _holds_ships(cells, names):
            table.meanings[column] = Meaning.VESSEL
        elif _says_if_in_place(table, column):
            table.meanings[column] = Meaning.STATUS
            for n, row in enumerate(table.rows):
                is_in = flag(values.text(row[column]), "yes")
                table.change(n, {column: "In service" if is_in else "Spare"})
        elif meaning == Meaning.PART and _is_item_number(table, column):
            is_idle = table.has(Meaning.POSITION) or _only_numbers_rows(table, column, names)
            table.meanings[column] = Meaning.UNUSED if is_idle else Meaning.POSITION
        elif (meaning == Meaning.DATE and _is_total_to_date(table, column)) or (
            meaning in _NUMERIC and _holds_names(cells)
        ):
            table.meanings[column] = Meaning.UNKNOWN
        elif meaning in (Meaning.PLANNED, Meaning.STATUS) and cells and all(map(is_date, cells)):
            table.meanings[column] = Meaning.UNUSED  # "Scheduled" is then a date
        elif (meaning == Meaning.HOURS and table.has(Meaning.DATE) and _are_times_taken(cells)) or (
            meaning == Meaning.POSITION and _only_numbers_rows(table, column, names)
        ):
            table.meanings[column] = Meaning.UNUSED
    if not table.has(Meaning.POSITION, Meaning.GRID):
        _find_cylinders(table)
    if not table.has(Meaning.VESSEL):
        _find_ship_codes(table)


def hold_against_arithmetic(table: Table, names: Names) -> None:
    if not table.has(Meaning.DATE, Meaning.GRID):
        _find_carried_forward(table)
        _sort_out_last_done(table, names)


def _holds_ships(cells: list[Cell], names: Names) -> bool:
    texts = {cell for cell in cells if isinstance(cell, str)}
    is_ours_among = any(map(names.is_vessel, texts)) and not any(map(names.engine, texts))
    return is_ours_among or (bool(texts) and all(map(SHIP_PREFIX.match, texts)))


def _find_ship_codes(table: Table) -> None:
    for column in set(table.columns(Meaning.UNKNOWN, Meaning.UNUSED)) - table.chosen:
        is_headed = vocabulary.is_listed(table.headings[column], "headings", "titles", "ship_codes")
        if is_headed and len(set(table.sample(column))) > 1:
            table.meanings[column] = Meaning.VESSEL
            return


def _says_if_in_place(table: Table, column: int) -> bool:
    if not vocabulary.is_listed(table.headings[column], "headings", "titles", "in_place"):
        return False
    cells = table.sample(column)
    is_log = table.has(Meaning.ACTION, Meaning.REASON, Meaning.METER)
    return bool(cells) and all(map(is_tick, cells)) and not is_log


def _is_item_number(table: Table, column: int) -> bool:
    texts = [values.text(cell).rstrip(".") for cell in table.sample(column)]
    is_headed = vocabulary.words(table.headings[column]) == ("item",)
    return is_headed and bool(texts) and all(map(str.isdecimal, texts))


def _is_total_to_date(table: Table, column: int) -> bool:
    is_headed = vocabulary.words(table.headings[column])[-2:] == ("to", "date")
    return is_headed and not any(map(is_date, table.sample(column)))


def _are_times_taken(cells: list[Cell]) -> bool:
    """A few hours in every row are what the jobs took, and neither a meter nor a life."""
    hours = [figure for figure in map(lone_hours, cells) if figure is not None]
    return len(hours) > 1 and max(hours) <= _LONGEST_JOB


def _holds_names(cells: list[Cell]) -> bool:
    """Names are no hours, whatever their heading."""
    named = [cell for cell in cells if isinstance(cell, str) and cell[:1].isalpha()]
    words = [
        cell
        for cell in named
        if lone_hours(cell) is None and not is_date(cell) and cell.lower() != "new"
    ]
    return len(words) > 0.8 * len(cells) and len(cells) > 1


def _only_numbers_rows(table: Table, column: int, names: Names) -> bool:
    """Whether a column headed "No." or the like is the number of the row, or of the report."""
    heading = vocabulary.words(table.headings[column])
    if not set(heading) <= {"no", "number", "position", "item"} or not table.headings[column]:
        return False
    agree, differ = against_words(table, column, names)
    if agree or differ:
        # Numbers that never come again agree with the words only by chance.
        cells = table.sample(column)
        return differ > agree or (differ > 0 and len(set(cells)) == len(cells))
    texts = [values.text(row[column]).rstrip(".") for row in table.rows[:_ROWS]]
    numbers = [int(text) for text in texts if text.isdecimal() and len(text) < 10]
    counts_up = len(numbers) > 1 and all(b == a + 1 for a, b in pairwise(numbers))
    follows_part = Meaning.PART in table.meanings[:column]
    # Six injectors in turn look the same, but the rows of several parts or machines cannot be.
    is_one_part = (
        len(set(zip(table.cells(Meaning.ENGINE), table.cells(Meaning.PART), strict=True))) == 1
    )
    is_log = table.has(Meaning.DATE) and len(set(table.cells(Meaning.DATE))) > 1
    has_another = len(table.columns(Meaning.POSITION)) > 1
    return counts_up and (has_another or not is_one_part or (is_log and not follows_part))


def against_words(table: Table, column: int, names: Names) -> tuple[int, int]:
    """In how many rows the words name the same positions as the column, and in how many others."""
    told = table.columns(Meaning.PART, *heading_meanings.WORDING)
    verdicts: Counter[bool] = Counter()
    for row in table.rows[:_ROWS]:
        text = "; ".join(values.text(row[n]) for n in told)
        own = frozenset(w for m in names.mentions(vocabulary.words(text))[0] for w in m.words)
        with suppress(values.Unreadable):
            if (named := positions_in(text, _MOST, own, False)) and row[column] != "":
                verdicts[_is_among(row[column], named)] += 1
    return verdicts[True], verdicts[False]


def _is_among(cell: Cell, positions: tuple[int, ...]) -> bool:
    try:
        return set(read_positions(cell, _MOST)) <= set(positions)
    except values.Unreadable:
        return False


def _find_cylinders(table: Table) -> None:
    """Cells such as "Cyl 3" are cylinders, under any heading."""
    for column in set(table.columns(Meaning.UNKNOWN, Meaning.UNUSED)) - table.chosen:
        cells = table.sample(column)
        if (
            cells
            and sum(bool(_SAYS_CYLINDER.fullmatch(values.text(c))) for c in cells) > len(cells) / 2
        ):
            table.meanings[column] = Meaning.POSITION
            return


def _figures(table: Table, *columns: int) -> list[tuple[int, list[float]]]:
    """The rows that have a number in each of the columns, with those numbers."""
    rows = ([lone_hours(row[n]) for n in columns] for row in table.rows[:_ROWS])
    return [
        (n, [f for f in found if f is not None])
        for n, found in enumerate(rows)
        if None not in found
    ]


def _headed(table: Table, what: str) -> list[int]:
    listed = vocabulary.listed("headings", "titles", what)
    return [n for n, heading in enumerate(table.headings) if listed.find(vocabulary.words(heading))]


def _find_carried_forward(table: Table) -> None:
    """Beside a part, last month's hours and this month's add up to its own."""
    if not (table.has(Meaning.PART) or (table.has(Meaning.POSITION) and table.contexts[0].part)):
        return
    earlier, period = _headed(table, "brought_forward"), _headed(table, "this_period")
    text = " ".join([table.title.text, table.sheet, *table.headings])
    if "hour" not in vocabulary.words(text) and table.title.meter is None:
        return
    for columns in product(earlier, period, range(len(table.headings))):
        if len(set(columns)) < 3 or table.chosen.intersection(columns):
            continue
        # A part that was overhauled during the month has run no more than the month's hours.
        figures = (each for _, each in _figures(table, *columns))
        sums = [abs(a + b - total) <= 1 for a, b, total in figures if b and total > b]
        if sum(sums) > len(sums) / 2:
            for n in table.columns(Meaning.PART_HOURS, Meaning.HOURS):
                table.meanings[n] = Meaning.UNUSED
            table.meanings[columns[0]] = table.meanings[columns[1]] = Meaning.UNUSED
            table.meanings[columns[2]], table.gives_ages = Meaning.PART_HOURS, True
            return
    if len(earlier) == len(period) == 1 and "since" in vocabulary.words(table.title.text):
        _add_up(table, earlier[0], period[0])


def _add_up(table: Table, earlier: int, period: int) -> None:
    """For a return that leaves the sum to its reader. It takes the place of the month's hours."""
    others = set(range(len(table.headings))) - {earlier, period}
    timed = set(table.columns(Meaning.UNKNOWN, Meaning.UNUSED, *_NUMERIC)) & others
    if earlier == period or table.chosen or any(_figures(table, n) for n in timed if n > earlier):
        return
    for n, row in enumerate(table.rows):
        before, run = lone_hours(row[earlier]), lone_hours(row[period])
        table.change(n, {period: row[earlier] if before is None else before + (run or 0)})
    table.meanings[earlier], table.meanings[period] = Meaning.UNUSED, Meaning.PART_HOURS
    table.gives_ages = True


def _sort_out_last_done(table: Table, names: Names) -> None:
    """Of a machine's rows, the meter is the same in all, and so is last-done plus hours since."""
    free = set(range(len(table.meanings))) - table.chosen
    for done, other in product(table.columns(Meaning.LAST_DONE), table.columns(Meaning.HOURS)):
        if other in free and _is_the_meter(table, done, other, names):
            table.meanings[other] = Meaning.HOURS_NOW
    if not table.has(Meaning.LAST_DONE) and is_register(table):
        if not table.has(Meaning.PART_HOURS):
            own = free.intersection(table.columns(Meaning.HOURS)) - set(_headed(table, "fitting"))
            if len(own) != 1:
                return
            table.meanings[own.pop()] = Meaning.PART_HOURS
        for column in free.intersection(table.columns(Meaning.METER, Meaning.HOURS)):
            is_fitting = column in _headed(table, "fitting") or len(
                set(table.sample(column))
            ) > len(set(table.cells(Meaning.ENGINE)))
            if is_fitting:  # the part's own hours are what count: it may have gone in used
                table.meanings[column] = Meaning.UNUSED


def _is_the_meter(table: Table, done: int, other: int, names: Names) -> bool:
    by_machine: dict[object, list[list[float]]] = defaultdict(list)
    machines = table.cells(Meaning.ENGINE)
    for n, figures in _figures(table, done, other):
        by_machine[machines[n], table.contexts[n].engine].append(figures)
    rows = [figures for each in by_machine.values() for figures in each]
    if not rows or any(second < first for first, second in rows):
        return False
    is_steady = all(len({second for _, second in each}) == 1 for each in by_machine.values())
    varies = any(len({first for first, _ in each}) > 1 for each in by_machine.values())
    meters = [m.hours_now for m in names.ship.machines] + [table.title.meter or 0]
    is_known = all(
        any(abs(second - now) <= AGREE_WITHIN for now in meters if now) for _, second in rows
    )
    return (is_steady and varies) or is_known


def is_register(table: Table) -> bool:
    """Whether the rows are of the parts in place today and their spares, and none has ended."""
    if not table.has(Meaning.STATUS):
        return False
    states = {values.filled_text(cell) for cell in table.cells(Meaning.STATUS)} - {""}
    fitted = {state for state in states if is_in_place(state)}
    in_store = {state for state in states if is_in_store(state)}
    has_places = table.has(Meaning.POSITION) or any(
        re.search(r"\d", values.text(cell)) for cell in table.cells(Meaning.PART)
    )
    # A bare "Due" is of a job, so it makes no register.
    fitted -= {state for state in fitted if "due" in state.lower()}
    return bool(fitted) and states == fitted | in_store and has_places


def is_in_place(state: str) -> bool:
    lists = ("in_place", "still_there")
    return flag(state, "running") or any(
        vocabulary.is_listed(state, "headings", "titles", each) for each in lists
    )


def is_in_store(state: str) -> bool:
    return bool(vocabulary.listed("wording", "flags", "in_store").find(vocabulary.words(state)))
