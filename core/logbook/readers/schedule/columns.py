"""Gives each column its meaning: from its heading, its cells, and the arithmetic between columns.

Blocks with the same headings are judged together, so a short sheet leans on the long ones.
"""

import hashlib
import itertools
import re
import statistics
from collections import defaultdict
from collections.abc import Mapping

from core.common.formatting import folded
from core.logbook.language import vocabulary
from core.logbook.language.intervals import HOURS, interval_of, unit_of
from core.logbook.language.machine_names import is_machine_like
from core.logbook.language.part_names import is_on_each_cylinder, usual_name
from core.logbook.language.positions import heading_position
from core.logbook.language.task_words import has_verb
from core.logbook.readers.schedule.arithmetic import judge_hours
from core.logbook.readers.schedule.blocks import Block
from core.logbook.readers.schedule.cells import date_in, number_in, text_of
from core.logbook.readers.schedule.headings import TIMING, Meaning, timing_of
from core.logbook.readers.schedule.interval_columns import is_interval, settle_intervals
from core.logbook.readers.schedule.items import without_position
from core.logbook.readers.schedule.layout import Column, Layout
from core.logbook.readers.schedule.sections import is_footer
from core.sheets import dates, values
from core.sheets.cells import Cell

_SAMPLE = 400


def layouts_of(blocks: list[Block], answers: Mapping[str, str]) -> list[Layout]:
    alike: dict[str, list[Block]] = defaultdict(list)
    for block in blocks:
        said = [
            f"{folded(h)}{'*' if o else ''}"
            for h, o in zip(block.headings, block.owners, strict=True)
        ]
        alike["|".join(said).rstrip("|")].append(block)
    return [_layout(key, its, answers) for key, its in alike.items()]


def _layout(headings: str, blocks: list[Block], answers: Mapping[str, str]) -> Layout:
    width = headings.count("|") + 1
    every = [(block, row) for block in blocks for row in block.rows]
    # Section lines and signatures would only blur the picture.
    every = [(b, row) for b, row in every if len(set(row)) > 3] or every
    sample = every[:: len(every) // _SAMPLE + 1]
    last = {id(row) for block in blocks for row in block.rows[-3:]}
    sample = [(b, row) for b, row in sample if id(row) not in last or not is_footer(row)] or sample
    first = blocks[0]
    columns = [
        Column(n, first.headings[n], first.owners[n], [row[n] for _, row in sample])
        for n in range(width)
    ]
    key = hashlib.sha256(headings.encode()).hexdigest()[:12]
    layout = Layout(key, blocks, columns, [block.title.meter for block, _ in sample])
    for column in columns:
        chosen = answers.get(layout.column_key(column))
        column.chosen = chosen in tuple(Meaning)
        column.meaning = Meaning(chosen) if chosen and column.chosen else _by_heading(column)
        column.unit = unit_of(column.heading)
        if column.words < 1:
            whole = {row[column.number] for _, row in every}
            column.mark = values.decimal_mark(whole, whole=True)
            column.days_first = _days_first(column, whole)
    _drop_times_before_last(layout)
    settle_intervals(layout)
    _settle_words(layout)
    _settle_dates(layout)
    _settle_hours(layout)
    _settle_date_order(layout)
    return layout


def _drop_times_before_last(layout: Layout) -> None:
    said = {column: vocabulary.words(column.heading) for column in layout.having(Meaning.DONE)}
    if any("last" in words for words in said.values()):
        for column, words in said.items():
            if "previous" in words and not column.chosen:
                column.meaning = Meaning.UNUSED


def _settle_date_order(layout: Layout) -> None:
    """Each sheet is typed by its own hand, so its own dates show their order best."""
    typed = [c.number for c in layout.having(*TIMING) if any(map(dates.short_form, c.filled))]
    for block in layout.blocks if typed else ():
        block.days_first = dates.day_first(row[n] for row in block.rows for n in typed)
        if block.days_first is not None and dates.short_form(block.title.date):
            block.title.date = date_in(block.title.date, block.days_first) or block.title.date


def _days_first(column: Column, cells: set[Cell]) -> bool | None:
    shown = dates.day_first(cells)
    heading = column.heading.lower()
    if shown is None and "dd" in heading and "mm" in heading:
        return heading.index("dd") < heading.index("mm")
    return shown


def _by_heading(column: Column) -> Meaning | None:
    """The heading's word, where the cells bear it out."""
    timing = timing_of(column.heading)
    last_word = column.heading.split()[-1:]
    ticks = interval_of(last_word[0]) if last_word else None
    ticks = interval_of(column.heading) or ticks
    is_ticks = column.share(lambda cell: len(text_of(cell)) < 3 and not number_in(cell)) > 0.8
    # Under "Tag", which is also a day, P1 and P2 are no ticks.
    is_ticks = is_ticks and column.share(lambda cell: any(map(str.isdigit, text_of(cell)))) < 0.5
    if ticks and (ticks.days or ticks.each_stop or ticks.hours) and is_ticks:
        column.ticks = ticks
        return Meaning.INTERVAL
    if (
        column.filled
        and column.words > 0.9
        and column.share(_is_unit) > 0.9
        and ("unit" in column.cues or not column.heading or column.share(is_interval) < 0.9)
    ):
        return Meaning.UNIT
    if timing == Meaning.INTERVAL:
        # An export writes nought where a task goes by the other kind of interval.
        readable = column.share(lambda cell: is_interval(cell) or number_in(cell) == 0)
        return timing if readable >= 0.5 or not column.filled else None
    if timing and (column.words <= 0.6 or "date" in column.cues):
        return timing
    if timing in (Meaning.LEFT, Meaning.DUE) and column.share(is_interval) > 0.6:
        return timing  # "120 h", "14 days"
    return None


def _is_unit(cell: Cell) -> bool:
    text = text_of(cell)
    return (
        not any(map(str.isdigit, text))
        and not text.lower().endswith("ly")
        and (unit_of(text) is not None)
    )


def _settle_words(layout: Layout) -> None:
    """Which columns of text hold the machine, the part, the work and the remarks."""
    free = []
    for column in layout.columns:
        said = column.cues
        if column.meaning or column.owner:
            continue
        is_placed = column.share(
            lambda c: heading_position(c) or text_of(c).lower() in ("all", "spare")
        )
        if column.numbered_machine:
            column.meaning = Meaning.MACHINE
        elif "position" in said and is_placed > 0.6 and not _only_counts(column, layout):
            column.meaning = Meaning.POSITION
        elif "remarks" in said and (column.words > 0.5 or not column.filled):
            column.meaning = Meaning.REMARKS
        elif _names_kinds(column):
            column.meaning = Meaning.KIND
        elif _is_code(column):
            column.meaning = Meaning.UNUSED if layout.having(Meaning.CODE) else Meaning.CODE
        elif column.words > 0.6 or ("since" in said and column.words > 0.4):
            is_other = "other" in said and said.isdisjoint(("machine", "part"))
            is_short = column.share(lambda cell: len(text_of(cell)) < 4) > 0.8
            is_other = is_other or column.share(_is_yes_or_no) > 0.9
            if is_other or (is_short and said.isdisjoint(("machine", "part", "position", "task"))):
                column.meaning = Meaning.UNUSED
            else:
                free.append(column)
    _settle_names(layout, free)
    if not layout.having(Meaning.TASK):  # "Instruction" is the work, where no other column is
        for column in layout.having(Meaning.UNUSED):
            is_work = column.share(lambda cell: has_verb(text_of(cell))) > 0.6
            if is_work and not column.chosen and len(column.filled) > 0.8 * len(column.cells):
                column.meaning = Meaning.TASK
                break


def _only_counts(column: Column, layout: Layout) -> bool:
    """Under "Pos.", a running number goes up by one while the work changes. A cylinder's does so
    for the same work."""
    texts = [other.cells for other in layout.columns if other.words > 0.6 and other is not column]
    rows = [
        (n, [re.sub(r"\d", "", text_of(cell)) for cell in said[:2]])
        for n, *said in zip(column.figures(), *texts, strict=True)
        if n is not None
    ]
    counted = sum(
        m == n + 1 and any(new and new != old for new, old in zip(now, before, strict=True))
        for (n, before), (m, now) in itertools.pairwise(rows)
    )
    named = [
        n in places
        for n, *said in zip(column.figures(), *texts[:1], strict=True)
        if n is not None and said and (places := without_position(text_of(said[0]), False)[1])
    ]
    if "position" in vocabulary.words(column.heading) and 2 * sum(named) < len(named):
        return True  # the words name other cylinders
    return len(rows) > 7 and counted > 0.5 * len(rows) and "cyl" not in column.heading.lower()


def _is_yes_or_no(cell: Cell) -> bool:
    return text_of(cell).lower() in ("y", "n", "x", "yes", "no", "true", "false")


def _names_kinds(column: Column) -> bool:
    """A column such as "Job type", beside the job's own words."""
    is_so_headed = {"type", "category", "kind", "class"} & set(vocabulary.words(column.heading))
    is_few = len(set(column.filled)) < 13
    return (
        bool(is_so_headed) and is_few and column.share(lambda cell: has_verb(text_of(cell))) > 0.7
    )


def _is_code(column: Column) -> bool:
    coded = column.share(
        lambda cell: sum(map(str.isdigit, text := text_of(cell))) > 0 and " " not in text
    )
    is_named = "code" in column.cues and "hours" not in column.cues
    return (
        coded > 0.9
        and column.dates < 0.5
        and (is_named or (column.words > 0.9 and "machine" not in column.cues))
    )


def _settle_names(layout: Layout, free: list[Column]) -> None:
    rows = max(len(layout.meters), 1)

    def as_work(column: Column) -> float:
        verbs = column.share(lambda cell: has_verb(text_of(cell)))
        return (verbs + 0.35 * ("task" in column.cues)) * min(2 * len(column.filled) / rows, 1)

    def as_machine(column: Column) -> float:
        if _lists_an_engines_parts(column):
            return 0
        written = column.share(lambda cell: any(map(str.isalpha, text_of(cell))))  # no ditto
        named = column.share(lambda cell: is_machine_like(text_of(cell))) / (written or 1)
        said = column.cues
        return named + 0.45 * ("machine" in said) - 0.3 * ("part" in said and "machine" not in said)

    if not layout.having(Meaning.TASK) and free:
        work = max(free, key=as_work)
        if as_work(work) > 0.55 or (len(free) > 2 and as_work(work) > 0.3):
            work.meaning = Meaning.TASK
    free = [
        c for c in free if not c.meaning and (c.cues or len(c.filled) > 0.15 * rows or c.number < 2)
    ]
    if not layout.having(Meaning.MACHINE) and free:
        machine = max(free, key=as_machine)
        is_titled = all(block.title.machine or block.title.meter for block in layout.blocks)
        needed = 0.4 if len(free) > 1 and not is_titled else 0.75
        has_sections = any(len(set(row)) < 3 for row in layout.blocks[0].rows[:1])
        if as_machine(machine) > needed and not (len(free) == 1 and (has_sections or is_titled)):
            machine.meaning = Meaning.MACHINE
    free = [column for column in free if not column.meaning]
    if not layout.having(Meaning.PART) and free:
        part = max(free, key=lambda c: ("part" in c.cues, "task" not in c.cues, -c.number))
        # "Crew" or "Yard" all the way down names no part.
        is_few = rows > 20 and len(set(part.filled)) < 5 and layout.having(Meaning.TASK)
        part.meaning = (
            Meaning.UNUSED if is_few and not part.cues & {"part", "machine"} else Meaning.PART
        )
    for column in free:
        if not column.meaning and "task" in column.cues and not layout.having(Meaning.TASK):
            column.meaning = Meaning.TASK


def _lists_an_engines_parts(column: Column) -> bool:
    """A fuel pump or a turbocharger may be a machine, but not in a column of nothing else."""
    kinds = {usual_name(vocabulary.words(text_of(cell))) for cell in set(column.filled)}
    return len(kinds) > 1 and all(
        kind == ("turbocharger",) or (kind and is_on_each_cylinder(" ".join(kind)))
        for kind in kinds
    )


def _settle_dates(layout: Layout) -> None:
    """Dates under a heading that does not say: the earliest that vary are the last times."""
    free = [column for column in layout.columns if not column.meaning and column.dates > 0.6]

    def middle(column: Column) -> int:
        days = [day.toordinal() for cell in column.filled if (day := date_in(cell))]
        return round(statistics.median(days or [0]))

    for column in sorted(free, key=middle):
        known = {c.meaning for c in layout.columns if c.dates > 0.5 and c.owner == column.owner}
        is_constant = len(set(column.filled)) == 1 and len(column.filled) > 5
        if is_constant and (len(free) > 1 or Meaning.DONE in known):
            column.meaning = Meaning.READ_ON if Meaning.DONE in known else Meaning.IN_SERVICE
        elif Meaning.DONE not in known:
            column.meaning = Meaning.DONE
        elif Meaning.DUE not in known:
            column.meaning = Meaning.DUE


def _announced(layout: Layout) -> Meaning | None:
    """What the title, or the heading of the names, says that a grid's numbers are."""
    block = layout.blocks[0]
    labels = [c.heading for c in layout.columns if c.words > 0.5] + block.title.texts[::-1]
    for label in labels:
        timing = timing_of(label)
        says_at = timing == Meaning.DONE and "at" in vocabulary.words(label)
        if timing in (Meaning.SINCE, Meaning.LEFT) or says_at:
            return timing
    return None


def _settle_hours(layout: Layout) -> None:
    """Hours since, hours at, and the meter now all look alike, and headings mislead."""
    grid = [c for c in layout.columns if c.owner and not c.meaning and c.words <= 0.6]
    for column in grid:
        column.meaning = _announced(layout)
    for column in layout.columns:
        if column.unit is None and column.meaning in (Meaning.SINCE, Meaning.NOW):
            column.unit = HOURS
    for date, column in itertools.pairwise(layout.columns):  # "Last done | At hours"
        is_at = vocabulary.words(column.heading)[:1] == ("at",) and "hours" in column.cues
        if is_at and column.meaning is None and date.meaning == Meaning.DONE:
            column.meaning = Meaning.DONE
    judge_hours(layout)
    for column in grid:
        if column.meaning is None and column.dates > 0.2:
            column.meaning = Meaning.DONE  # its lines of hours have labels of their own
