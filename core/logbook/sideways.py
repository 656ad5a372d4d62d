"""Unfolds history that runs sideways in blocks into one row for each event."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise

from core.logbook import table as kinds
from core.logbook.headings import UNUSED
from core.logbook.names import Names
from core.logbook.table import Table
from core.logbook.titles import read_line
from core.logbook.wording import understand
from core.sheets import values


def unfold(table: Table, names: Names) -> Table:
    times = Counter(meaning for meaning in table.meanings if meaning != UNUSED)
    blocks_wide = max(times[meaning] for meaning in ("date", "meter", "hours", "part_hours"))
    repeated = [n for n, m in enumerate(table.meanings) if times[m] >= max(2, blocks_wide - 1)]
    shared = [n for n, m in enumerate(table.meanings) if m != UNUSED and n not in repeated]
    lead = table.meanings[repeated[0]]
    starts = [n for n in repeated if table.meanings[n] == lead]
    if len(starts) > blocks_wide:  # two columns of remarks in each block
        starts = starts[:: len(starts) // blocks_wide]
    blocks = [
        [n for n in repeated if a <= n < b] for a, b in pairwise([*starts, len(table.meanings)])
    ]
    widest = max(blocks, key=len)
    meanings = [table.meanings[n] for n in (*shared, *widest)]
    long = replace(
        table,
        headings=[*(table.headings[n] for n in (*shared, *widest)), ""],
        meanings=[*meanings, "block"],
        rows=[],
        numbers=[],
        contexts=[],
        kind=kinds.EVENTS,
    )
    for block in blocks:
        # "Change 3" over a block says what was done; "Cyl 3" or "Port" says to what.
        label = next(
            (table.groups[n] for n in range(block[0], block[-1] + 1) if table.groups[n]), ""
        )
        done = understand(label or table.headings[block[0]], "", "", frozenset()).action
        contexts = {c: read_line(label, names, c, loosely=True) for c in set(table.contexts)}
        spare = list(block)
        order = []
        for wanted in widest:
            column = next((n for n in spare if table.meanings[n] == table.meanings[wanted]), None)
            order.append(column)
            spare = [n for n in spare if n != column]
        subjects = [n for n in block if table.meanings[n] in ("engine", "part", "position")]
        for row, number, context in zip(table.rows, table.numbers, table.contexts, strict=True):
            if any(not values.is_blank(row[n]) for n in block if n not in subjects):
                cells = ["" if n is None else row[n] for n in order]
                long.rows.append([*(row[n] for n in shared), *cells, done])
                long.numbers.append(number)
                long.contexts.append(contexts[context])
    return long
