"""Cuts a sheet into blocks: some lines of title, the headings, and the rows under them."""

from dataclasses import dataclass, field

from core.logbook.language.intervals import interval_of, unit_of
from core.logbook.language.machine_names import is_machine_like, machine_key
from core.logbook.language.positions import heading_position
from core.logbook.readers.schedule.cells import is_date, is_words, number_in, text_of
from core.logbook.readers.schedule.headings import (
    Meaning,
    cues,
    is_heading,
    timing_of,
    unknown_words,
)
from core.logbook.readers.schedule.titles import Title, read_title
from core.sheets.cells import Cell, Sheet

_FIRST_ROWS = 60  # a schedule's first headings stand within these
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
    owner_meters: dict[str, float] = field(default_factory=dict)


def _distinct(row: list[Cell]) -> list[Cell]:
    return list(dict.fromkeys(cell for cell in row if cell != "" and text_of(cell)))


def _owner(cell: Cell) -> str:
    """The position or the numbered machine that a heading names."""
    text = text_of(cell)
    if text and len(text) < 40 and (position := heading_position(cell)):
        return position
    is_machine = is_words(cell) and is_machine_like(text) and not is_heading(text)
    is_side = text.lower() in ("port", "stbd", "starboard")
    is_engine = is_words(cell) and machine_key(text).number and is_machine_like(text)
    return text if is_machine or is_side or is_engine else ""


def _is_heading_row(row: list[Cell]) -> bool:
    """Nothing but short labels, of which several are a schedule's."""
    if any(
        not isinstance(cell, str) and (is_date(cell) or (number_in(cell) or 0) > 99) for cell in row
    ):
        return False  # as nearly every row is, so it is asked first
    said = []
    for cell in row:
        if cell == "":
            continue
        if is_words(cell):
            said.append(text_of(cell))
        elif text_of(cell) and not (isinstance(cell, float | int | str) and heading_position(cell)):
            return False
    known = [text for text in dict.fromkeys(said) if is_heading(text)]
    if not known or any(text.endswith(":") for text in known[:1]):
        return False
    timed = {timing_of(text) for text in known} - {None, Meaning.UNUSED}
    owners = len({owner for cell in row if cell != "" and (owner := _owner(cell))})
    if owners > 1 and (timed or len(known) > 1):
        return True
    return len(known) >= 2 and bool(timed) and 2 * len(known) >= len(set(said)) >= 3


def _is_new_heading(row: list[Cell]) -> bool:
    """A task with no figures, as "Motor | Record current | Every month", is all words too."""
    if not _is_heading_row(row):
        return False
    texts = {text_of(cell) for cell in row if is_words(cell) and not _owner(cell)}
    intervals = {text for text in texts if any(interval_of(text) or ())}
    if Meaning.INTERVAL in map(timing_of, texts - intervals):
        return True
    plain = sum(is_heading(text) and not unknown_words(text) for text in texts)
    has_owners = len({_owner(cell) for cell in row} - {""}) > 1
    return not intervals and (has_owners or (plain > 2 and 4 * plain >= 3 * len(texts)))


def _is_second_line(first: list[Cell], row: list[Cell]) -> bool:
    """The lower half of headings on two lines: "Date | Hours" under "Last done"."""
    own = [cell for n, cell in enumerate(row) if text_of(cell) and first[n : n + 1] != [cell]]
    if not own or any(is_date(cell) for cell in own) or _is_section(row):
        return False
    fitting = [
        cell
        for cell in own
        if _owner(cell) or (is_words(cell) and _is_unit_or_heading(text_of(cell)))
    ]
    starts_late = not any(map(text_of, row[:1])) or row[:1] == first[:1]
    if len(own) == 1:
        return starts_late and is_words(own[0]) and unit_of(text_of(own[0])) is not None
    are_numbers = all(number_in(cell) is not None for cell in own)
    in_order = are_numbers and [number_in(c) for c in own[:2]] == [1, 2]
    return (
        len(fitting) >= 0.8 * len(own)
        and (in_order or not are_numbers)
        and (starts_late or all(map(is_words, own)))
    )


def _is_unit_or_heading(text: str) -> bool:
    is_tick_column = len(text) < 12 and any(interval_of(text) or ())
    return is_heading(text) or unit_of(text) is not None or is_tick_column or "/yy" in text.lower()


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
        owner = _owner(cell) or _owner(top)
        texts = [text for text in (top, text_of(cell)) if text and not _owner(text)]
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
        found = [_owner(cell) for cell in above[n]]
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
    cells = _distinct(row)
    figures = [cell for cell in cells if not is_words(cell)]
    if not figures:
        return len(cells) < 3 or any(text_of(cell).endswith(":") for cell in cells)
    title = read_title([row])
    if title.meter is not None:
        return len(figures) <= 3
    return len(figures) == 1 and len(cells) < 3 and bool(title.date)


def _is_section(row: list[Cell]) -> bool:
    """One text by itself, or a machine with its meter."""
    cells = _distinct(row)
    is_alone = len(cells) == 1 and is_words(cells[0]) and not is_heading(text_of(cells[0]))
    return is_alone or read_title([row]).meter is not None


def _turned(sheet: Sheet) -> Sheet | None:
    """Cylinders down the side and parts along the top, with a line of intervals, turned round."""
    if len(sheet.rows) > _FIRST_ROWS:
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
    lines = [line for line in lines if _distinct(line[1:])]
    lines[0][0] = (
        f"Part {text_of(lines[0][0])}" if "since" in cues(text_of(lines[0][0])) else "Part"
    )
    numbers = [*sheet.numbers[:top], *[sheet.numbers[top]] * len(lines)]
    return Sheet(sheet.name, [*sheet.rows[:top], *lines], numbers, sheet.hidden)


def _by_its_cells(rows: list[list[Cell]]) -> int | None:
    """The row of headings in words that we do not know: it stands over a column of intervals."""
    for n, row in enumerate(rows[:_FIRST_ROWS]):
        cells = _distinct(row)
        if len(cells) < 4 or not all(map(is_words, cells)):
            continue
        below = rows[n + 1 : n + 31]
        for column in range(len(row)):
            found = [line[column] for line in below if column < len(line) and line[column] != ""]
            spelt = [c for c in found if is_words(c) and any(interval_of(c) or ())]
            round_ = [c for c in found if (h := number_in(c)) and h >= 250 and h % 50 == 0]
            is_dated = any(is_date(cell) for line in below[:3] for cell in line)
            if is_dated and len(spelt) > 1 and len(spelt) + len(round_) >= 0.8 * len(found) > 3:
                return n
    return None


def blocks_of(source: Sheet) -> list[Block]:
    """Empty for a sheet that has no headings of a schedule near its top."""
    sheet = _turned(source) or source
    rows = sheet.rows
    first = next((n for n, row in enumerate(rows[:_FIRST_ROWS]) if _is_heading_row(row)), None)
    first = _by_its_cells(rows) if first is None else first
    if first is None:
        return []
    width = max(map(len, rows[first : first + 500]))
    blocks: list[Block] = []
    n = first
    while n < len(rows):
        row = rows[n]
        if row != rows[first] and not _is_new_heading(row):
            blocks[-1].rows.append([*row[:width], *[""] * (width - len(row))])
            blocks[-1].numbers.append(sheet.numbers[n])
            n += 1
            continue
        above = _take_back_title(blocks[-1]) if blocks else rows[max(n - _TITLE_ROWS, 0) : n]
        taken, lines = len(above), [row[:width]]
        if n + 1 < len(rows) and rows[n + 1] != row and _is_second_line(row, rows[n + 1]):
            lines.append(rows[n + 1][:width])
            n += 1
        elif above and _is_upper_line(above[-1], row):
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
    return blocks


def _only_repeats(block: Block, before: Block) -> bool:
    """Headings that are written again, as at the top of a page. A line above them that names a
    machine and no meter is left to be read as a section."""
    is_same = (block.headings, block.owners) == (before.headings, before.owners)
    return (
        is_same and block.title.meter is None and not block.title.machine and not block.owner_meters
    )


def _is_upper_line(above: list[Cell], row: list[Cell]) -> bool:
    """A line such as "Last done | Next due" over "Date | Hours | Date | Hours"."""
    cells = _distinct(above)
    over_columns = all(n < len(row) and text_of(row[n]) for n, c in enumerate(above) if text_of(c))
    is_groups = all(is_words(c) and is_heading(text_of(c)) for c in cells)
    return (
        bool(cells)
        and over_columns
        and is_groups
        and not text_of(above[0])
        and not any(text_of(cell).endswith(":") for cell in cells)
    )


def _take_back_title(block: Block) -> list[list[Cell]]:
    """The last rows of a block may be the title of the next."""
    count = 0
    while count < min(len(block.rows), 8) and _is_title_line(block.rows[-1 - count]):
        count += 1
    return block.rows[len(block.rows) - count :]
