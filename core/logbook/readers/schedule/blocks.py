"""Cuts a sheet into blocks: some lines of title, the headings, and the rows under them."""

from dataclasses import dataclass, field

from core.logbook.language.intervals import interval_of
from core.logbook.language.positions import heading_position
from core.logbook.readers.schedule.cells import is_words, number_in, text_of
from core.logbook.readers.schedule.headed_intervals import add_column
from core.logbook.readers.schedule.heading_rows import (
    FIRST_ROWS,
    distinct,
    is_new_heading,
    is_second_line,
    is_upper_line,
    owner_named,
    width_of,
)
from core.logbook.readers.schedule.headings import (
    Meaning,
    cues,
    is_heading,
    timing_of,
    unknown_words,
)
from core.logbook.readers.schedule.meter_lists import taken_off
from core.logbook.readers.schedule.meters import Meter
from core.logbook.readers.schedule.titles import Title, read_title
from core.sheets.cells import Cell, Sheet

_TITLE_ROWS = 14


@dataclass
class Block:
    sheet: Sheet
    source: Sheet  # the same, unless it had to be turned round
    title: Title
    headings: list[str]
    owners: list[str]  # the cylinder or machine that each column is for; blank where it is for all
    rows: list[list[Cell]] = field(default_factory=list)  # each as wide as the headings
    numbers: list[int] = field(default_factory=list)
    days_first: bool | None = None  # what its own dates show
    owner_meters: dict[str, float] = field(default_factory=dict)
    listed: list[Meter] = field(default_factory=list)  # the meters of several machines


def _spread(row: list[Cell], under: list[Cell]) -> list[str]:
    """An upper line's texts, each carried over the columns that it stands above."""
    texts: list[str] = []
    for n, below in enumerate(under):
        own = text_of(row[n]) if n < len(row) else ""
        carries = n > 0 and bool(text_of(below)) and bool(text_of(under[n - 1]))
        texts.append(own or (texts[-1] if carries else ""))
    return texts


def _headings(lines: list[list[Cell]], width: int) -> tuple[list[str], list[str]]:
    """(the headings, their owners) from one or two lines."""
    lower = [*lines[-1], *[""] * (width - len(lines[-1]))]
    upper = _spread(lines[0], lower) if len(lines) > 1 else [""] * width
    headings, owners = [], []
    for top, cell in zip(upper, lower, strict=True):
        owner = owner_named(cell) or owner_named(top)
        texts = [text for text in (top, text_of(cell)) if text and not owner_named(text)]
        headings.append(" ".join(dict.fromkeys(texts)))
        owners.append(owner)
    if len(set(owners) - {""}) < 2:  # one by itself is a heading like any other
        headings = [f"{h} {o}".strip() for h, o in zip(headings, owners, strict=True)]
        owners = [""] * width
    return headings, owners


def _owners_above(block: Block, above: list[list[Cell]]) -> None:
    """Sisters side by side: their names, and perhaps their meters, stand over repeated headings."""
    named = [heading for heading in block.headings if heading]
    if any(block.owners) or len(set(named)) == len(named):
        return
    for n in reversed(range(len(above))):
        found = [owner_named(cell) for cell in above[n]]
        if len(set(found) - {""}) > 1:
            block.owners = _spread(list(found), list(block.headings))
            for row in above[n + 1 :]:
                take_owner_meters(block, row)
            return


def take_owner_meters(block: Block, row: list[Cell]) -> bool:
    """Whether this is a line of the owners' meters, such as "Total hours | 28,974 | 33,680"."""
    label = " ".join(text_of(cell) for cell in row if is_words(cell))
    said = cues(label)
    is_meter = "hours" in said and timing_of(label) in (None, Meaning.NOW) and is_heading(label)
    if not is_meter:
        return False
    for owner, cell in zip(block.owners, row, strict=False):
        if owner and (meter := number_in(cell)) is not None:
            block.owner_meters.setdefault(owner, meter)
    return True


def _is_title_line(row: list[Cell]) -> bool:
    """Before new headings, a line with few cells, or one that gives a meter or a date."""
    cells = distinct(row)
    figures = [cell for cell in cells if not is_words(cell)]
    if not figures:
        return len(cells) < 3 or any(text_of(cell).endswith(":") for cell in cells)
    title = read_title([row])
    if title.meter is not None:
        return len(figures) <= 3
    return len(figures) == 1 and len(cells) < 3 and bool(title.date)


def _turned(sheet: Sheet) -> Sheet | None:
    """Cylinders down the side and parts along the top, with a line of intervals, turned round."""
    if len(sheet.rows) > FIRST_ROWS:
        return None
    labels = [next(filter(text_of, row), "") for row in sheet.rows]
    places = [
        n for n, cell in enumerate(labels) if len(text_of(cell)) < 16 and heading_position(cell)
    ]
    if len(places) < 2:
        return None
    has_intervals = [
        n
        for n, cell in enumerate(labels)
        if is_words(cell) and timing_of(text_of(cell)) == Meaning.INTERVAL
        if sum(number_in(each) is not None for each in sheet.rows[n]) > 0
    ]
    if len(has_intervals) != 1:
        return None
    top = min(places[0], has_intervals[0]) - 1
    if top < 0:
        return None
    kept = [sheet.rows[n] for n in (top, *has_intervals, *places)]
    width = max(map(len, kept))
    lines = [[row[c] if c < len(row) else "" for row in kept] for c in range(width)]
    lines = [line for line in lines if distinct(line[1:])]
    lines[0][0] = (
        f"Part {text_of(lines[0][0])}" if "since" in cues(text_of(lines[0][0])) else "Part"
    )
    numbers = [*sheet.numbers[:top], *[sheet.numbers[top]] * len(lines)]
    return Sheet(sheet.name, [*sheet.rows[:top], *lines], numbers, sheet.hidden)


def blocks_of(source: Sheet) -> list[Block]:
    """Empty for a sheet that has no headings of a schedule near its top."""
    sheet, first, listed = taken_off(_turned(source) or source)
    if first is None:
        return []
    width = width_of(sheet.rows, first)
    rows = [[*row[:width], *[""] * (width - len(row))] for row in sheet.rows]
    blocks: list[Block] = []
    n = first
    while n < len(rows):
        row = rows[n]
        if row != rows[first] and (not is_new_heading(row) or _gives_interval(blocks, row)):
            if any(map(text_of, row)) and not _numbers_the_columns(row):
                blocks[-1].rows.append(row)
                blocks[-1].numbers.append(sheet.numbers[n])
            n += 1
            continue
        above = (
            _take_back_title(blocks[-1]) if blocks else _without_side_lists(sheet.rows, n, width)
        )
        taken, lines = len(above), [row]
        if n + 1 < len(rows) and rows[n + 1] != row and is_second_line(row, rows[n + 1]):
            lines.append(rows[n + 1])
            n += 1
        elif above and is_upper_line(above[-1], row):
            lines.insert(0, above.pop())
        n += 1
        block = Block(sheet, source, read_title(above), *_headings(lines, width))
        _owners_above(block, above[-3:])
        if blocks and _only_repeats(block, blocks[-1]):
            continue
        if blocks:
            kept = len(blocks[-1].rows) - taken
            del blocks[-1].rows[kept:], blocks[-1].numbers[kept:]
        blocks.append(block)
    blocks[0].listed = listed
    for block in blocks:
        add_column(block, [sheet.name, *block.title.texts[-1:]])
    return blocks


def _gives_interval(blocks: list[Block], row: list[Cell]) -> bool:
    """However like headings its words are, a row with an interval in its place is a task."""
    plain = [text for text in map(text_of, row) if is_heading(text) and not unknown_words(text)]
    return len(plain) < 3 and any(
        timing_of(heading) == Meaning.INTERVAL and any(interval_of(cell) or ())
        for block in blocks[-1:]
        for heading, cell in zip(block.headings, row, strict=True)
    )


def _numbers_the_columns(row: list[Cell]) -> bool:
    """As forms do under their headings."""
    if next(filter(None, map(text_of, row)), "").strip("().") != "1":
        return False
    filled = list(filter(text_of, row))
    return len(filled) > 3 and all(number_in(cell) == n for n, cell in enumerate(filled, 1))


def _only_repeats(block: Block, before: Block) -> bool:
    """Headings that are written again, as at the top of a page. A line above them that names a
    machine and no meter is left to be read as a section."""
    is_same = (block.headings, block.owners) == (before.headings, before.owners)
    is_titled = block.title.meter is not None or block.title.machine or block.owner_meters
    return is_same and not is_titled


def _take_back_title(block: Block) -> list[list[Cell]]:
    """The last rows of a block may be the title of the next."""
    count = 0
    while count < min(len(block.rows), 8) and _is_title_line(block.rows[-1 - count]):
        if len(distinct(row := block.rows[-1 - count])) > 4 and _gives_interval([block], row):
            break
        count += 1
    return block.rows[len(block.rows) - count :]


def _without_side_lists(rows: list[list[Cell]], first: int, width: int) -> list[list[Cell]]:
    """The title's rows, less any column that runs on beside the table, clear of it."""
    top = rows[max(first - _TITLE_ROWS, 0) : first]
    near = rows[max(first - _TITLE_ROWS, 0) : first + 6]
    lists = {
        column
        for column in range(width, max(map(len, near)))
        if sum(column < len(row) and row[column] != "" for row in near) > 3
        and not any(
            column < len(row) and read_title([row[column - 3 : column + 1]]).has_meter_label
            for row in top
        )
    }
    return [["" if n in lists else cell for n, cell in enumerate(row)] for row in top]
