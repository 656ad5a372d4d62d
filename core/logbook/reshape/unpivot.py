"""Turns tables with several events in a row into tables with one row for each."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise

from core.logbook.language.action_and_cause import flag, understand
from core.logbook.language.equipment_names import Names
from core.logbook.language.positions import heading_position
from core.logbook.tables import table as kinds
from core.logbook.tables.classify import TIMES, lists_cylinders
from core.logbook.tables.column_scores import is_tick
from core.logbook.tables.meaning import Meaning
from core.logbook.tables.table import Table
from core.logbook.tables.title_blocks import read_label
from core.sheets import values
from core.sheets.cells import Cell
from core.ship import records

_SUBJECT = (Meaning.ENGINE, Meaning.PART, Meaning.POSITION)
_OF_FITTING = {Meaning.FITTED_DATE: Meaning.DATE, Meaning.FITTED_METER: Meaning.METER}


def unfolded(table: Table, names: Names) -> Table:
    if table.kind == kinds.SIDEWAYS:
        return _blocks(table, names)
    if table.kind == kinds.TICKED:
        return _ticks(table, Meaning.POSITION if lists_cylinders(table, names) else Meaning.ACTION)
    return _spans(table) if table.kind == kinds.SPANS else table


def _long_table(table: Table, columns: list[int], added: list[Meaning]) -> Table:
    """An empty logbook with some of the table's columns, then columns with the `added` meanings."""
    meters = table.engine_meters.items()
    return replace(
        table,
        headings=[*(table.headings[n] for n in columns), *[""] * len(added)],
        groups=[""] * (len(columns) + len(added)),
        meanings=[*(table.meanings[n] for n in columns), *added],
        engine_meters={engine: columns.index(n) for engine, n in meters if n in columns},
        rows=[],
        numbers=[],
        contexts=[],
        kind=kinds.EVENTS,
    )


def _blocks(table: Table, names: Names) -> Table:
    """History that runs sideways, or a block of columns for each cylinder, part or engine."""
    shared, blocks = _split_into_blocks(table)
    widest = max(blocks, key=len)
    long = _long_table(table, [*shared, *widest], [Meaning.LIKELY_ACTION])
    is_list_of_ages = long.has(Meaning.PART_HOURS) and not long.has(
        Meaning.DATE, Meaning.METER, Meaning.REASON, Meaning.ACTION
    )
    if long.has(Meaning.LAST_DONE, Meaning.LAST_DATE) or (is_list_of_ages and any(table.groups)):
        long.kind = kinds.DUE_LIST
    for block in blocks:
        # "Change 3" over a block says what was done; "Cyl 3" or "Port" says to what.
        label = table.group(block[-1])
        likely = understand(label or table.headings[block[0]], "", "").action
        is_number = label.isdigit() and not table.has(Meaning.POSITION)
        label = f"Cylinder {label}" if is_number else label
        contexts = {id(c): read_label(label, names, c) for c in table.distinct_contexts()}
        order = _in_order_of(widest, block, table.meanings)
        facts = [n for n in block if table.meanings[n] not in _SUBJECT]
        for row, number, context in zip(table.rows, table.numbers, table.contexts, strict=True):
            if not all(values.is_blank(row[n]) for n in facts):
                cells = ["" if n is None else row[n] for n in (*shared, *order)]
                long.add([*cells, likely], number, contexts[id(context)])
    return long


def _split_into_blocks(table: Table) -> tuple[list[int], list[list[int]]]:
    """(the columns that all blocks share, the columns of each block)."""
    times: Counter[Meaning] = Counter(
        meaning for meaning in table.meanings if meaning != Meaning.UNUSED
    )
    count = max(times[meaning] for meaning in TIMES)
    # Columns left empty may have lost their meaning, so a block need not have every one.
    repeated = [n for n, m in enumerate(table.meanings) if times[m] >= 2]
    shared = [n for n, m in enumerate(table.meanings) if m != Meaning.UNUSED and n not in repeated]
    lead = next(n for n in repeated if times[table.meanings[n]] >= count - 1)
    starts = [n for n in repeated if table.meanings[n] == table.meanings[lead]]
    starts = starts[:: max(len(starts) // count, 1)]  # there may be two remarks in each block
    shared += [n for n in repeated if n < lead]
    edges = pairwise([*starts, len(table.meanings)])
    return shared, [[n for n in repeated if start <= n < end] for start, end in edges]


def _in_order_of(pattern: list[int], block: list[int], meanings: list[Meaning]) -> list[int | None]:
    """The block's columns, lined up with those of another block."""
    spare = list(block)
    order = []
    for wanted in pattern:
        order.append(next((n for n in spare if meanings[n] == meanings[wanted]), None))
        spare = [n for n in spare if n != order[-1]]
    return order


def _ticks(table: Table, written: Meaning) -> Table:
    """A column for each cylinder or part. `written` is the meaning of any cell but a tick."""
    grid = table.columns(Meaning.GRID)
    by_cylinder = bool(heading_position(table.headings[grid[0]]))
    subject = Meaning.POSITION if by_cylinder else Meaning.PART
    shared = [
        n for n, meaning in enumerate(table.meanings) if meaning not in (Meaning.GRID, subject)
    ]

    def as_written(cell: Cell) -> Cell:
        is_cylinder_one = written == Meaning.POSITION and values.text(cell) == "1"
        return "" if is_tick(cell) and not is_cylinder_one else cell

    in_words = any(as_written(cell) != "" for n in grid for cell in table.sample(n))
    long = _long_table(table, shared, [subject, written if in_words else Meaning.UNUSED])
    for row, number, context in zip(table.rows, table.numbers, table.contexts, strict=True):
        cells = [row[n] for n in shared]
        marked = [n for n in grid if not values.is_blank(row[n]) and not _is_no(row[n])]
        for n in marked:
            named = heading_position(table.headings[n]) or table.headings[n]
            long.add([*cells, named, as_written(row[n])], number, context)
        if not marked:  # the row may still tell of work, and is then asked about
            long.add([*cells, "", ""], number, context)
    return long


def _is_no(cell: Cell) -> bool:
    return flag(values.text(cell), "no")


def _spans(table: Table) -> Table:
    """A row for each part, with when it went in and, unless it is still there, came out."""
    times = (*_OF_FITTING, *_OF_FITTING.values(), Meaning.SERIAL)
    shared = [n for n, meaning in enumerate(table.meanings) if meaning not in times]
    long = _long_table(
        table,
        shared,
        [Meaning.DATE, Meaning.METER, Meaning.SERIAL, Meaning.SERIAL_OUT, Meaning.SURE_ACTION],
    )
    subjects = table.columns(*_SUBJECT)
    fitted_on, fitted_at, removed_on, removed_at, serials = (table.cells(m) for m in times)
    reasons = table.cells(Meaning.REASON)
    for n, row in enumerate(table.rows):
        place = table.numbers[n], table.contexts[n]
        if not (values.is_blank(fitted_on[n]) and values.is_blank(fitted_at[n])):
            cells = [row[column] if column in subjects else "" for column in shared]
            long.add([*cells, fitted_on[n], fitted_at[n], serials[n], "", records.FITTED], *place)
        is_timed = not all(_is_open(cell) for cell in (removed_on[n], removed_at[n]))
        if is_timed or understand("", values.text(reasons[n]), "").cause:
            cells = [row[column] for column in shared]
            long.add(
                [*cells, removed_on[n], removed_at[n], "", serials[n], records.REMOVED], *place
            )
    return long


def _is_open(cell: Cell) -> bool:
    return values.is_blank(cell) or flag(values.text(cell), "running")
