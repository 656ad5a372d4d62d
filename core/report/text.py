"""A report as plain text, for a terminal."""

import operator
import textwrap

from core.report.blocks import TICK_BOX, Heading, Report, Table, Text


def as_text(report: Report, width: int = 100) -> str:
    pieces = [report.label]
    for block in report.blocks:
        if isinstance(block, Heading):
            pieces.append(f"{block.text}\n{'-' * len(block.text)}")
        elif isinstance(block, Text):
            pieces.append(textwrap.fill(block.text, width))
        elif isinstance(block, Table) and block.on_paper:
            pieces.append(_table(block, width))
    return "\n\n".join(pieces)


def _table(table: Table, width: int) -> str:
    rows = [
        [str(cell).replace(TICK_BOX, "[ ]") for cell in row]
        for row in (table.headings, *table.rows)
    ]
    # A long heading or text is folded, so that one cell cannot push the rest off the screen.
    sizes = [
        min(
            max(*(len(row[n]) for row in rows[1:] or rows), *map(len, heading.split()), 1),
            width * 3 // 5,
        )
        for n, heading in enumerate(table.headings)
    ]
    sides = [str.rjust if table.is_numeric(n) else str.ljust for n in range(len(sizes))]
    lines = []
    for row in rows:
        if all(map(operator.le, map(len, row), sizes)) and "\n" not in "".join(row):
            lines.append("  ".join(map(operator.call, sides, row, sizes)).rstrip())
            continue
        cells = [_folded(cell, size) for cell, size in zip(row, sizes, strict=True)]
        for k in range(max(map(len, cells))):
            pieces = (
                side(cell[k] if k < len(cell) else "", size)
                for cell, size, side in zip(cells, sizes, sides, strict=True)
            )
            lines.append("  ".join(pieces).rstrip())
    return "\n".join(lines)


def _folded(cell: str, size: int) -> list[str]:
    lines = cell.split("\n")
    return [
        part
        for line in lines
        for part in ([line] if len(line) <= size else textwrap.wrap(line, size))
    ]
