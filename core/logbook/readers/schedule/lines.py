"""A block's rows as lines: one task each, with its figures as the row gives them."""

import datetime
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from core.logbook.language import vocabulary
from core.logbook.language.intervals import HOURS, Interval, interval_of, unit_of
from core.logbook.language.positions import heading_position
from core.logbook.language.task_words import has_verb
from core.logbook.readers.schedule.blocks import Block, take_owner_meters
from core.logbook.readers.schedule.cells import date_in, is_words, number_in, serial_date, text_of
from core.logbook.readers.schedule.headings import (
    TIMING,
    Meaning,
    cues,
    is_heading,
    timing_of,
    unknown_words,
)
from core.logbook.readers.schedule.items import (
    is_of_a_spare,
    item_and_work,
    positions_in,
    without_position,
)
from core.logbook.readers.schedule.layout import Column, Layout
from core.logbook.readers.schedule.remarks import by_position, tells_of_open_damage
from core.logbook.readers.schedule.sections import Section, is_footer, runs_on, section_in
from core.logbook.readers.schedule.titles import dates_in, read_title
from core.sheets import dates
from core.sheets.cells import Cell

_FROM_NEW = re.compile(r"(?i)(since )?(new|original|delivery|newbuilding|commissioning)")
_SINCE_WORK = re.compile(
    r"(?i)(?:(?:running )?(?:hours|hrs|r/h)\W+)?since (?:last )?"
    r"(new|(?:insp|check|clean|surv|test|calib)\w*)"
)
_ORDINARY = (Meaning.MACHINE, Meaning.PART, Meaning.TASK, Meaning.POSITION)


@dataclass(slots=True)
class Line:
    block: Block
    row: int
    cells: list[Cell]
    section: Section | None
    machine: str = ""  # as written, in a column or over one
    written: str = ""  # the item as it stands, with any machine and position in it
    item: str = ""
    position: int = 0
    text: str = ""
    kind: str = ""  # in a column of its own
    code: str = ""
    remarks: str = ""
    interval: Interval = field(default_factory=Interval)
    done_date: datetime.date | None = None
    done_meter: float | None = None
    since: float | None = None
    due_date: datetime.date | None = None
    due_meter: float | None = None
    left: float | None = None  # hours or days
    hours_left: float | None = None  # under a heading that says so
    now: float | None = None
    read_on: datetime.date | None = None
    in_service: datetime.date | None = None
    labour: float | None = None
    wants_hours: bool = False  # its table has a column for the hours last done
    meanings: frozenset[Meaning | None] = frozenset()  # of its table's columns
    is_since_new: bool = False
    waits: bool = False  # for an answer
    has_ambiguous_date: bool = False
    unread: dict[Meaning, str] = field(default_factory=dict)  # cells that could not be read

    @property
    def original(self) -> str:
        return " | ".join(dict.fromkeys(filter(None, map(text_of, self.cells))))


class LineReader:
    """`days_first` is the order of dates in a column that does not show its own."""

    def __init__(self, layout: Layout, days_first: bool | None) -> None:
        self.layout, self.days_first = layout, days_first
        used = [c for c in layout.columns if c.meaning not in (None, Meaning.UNUSED)]
        self._shared = [column for column in used if not column.owner]
        self._owned = [column for column in used if column.owner]
        self._named = {m: [c.number for c in self._shared if c.meaning == m] for m in Meaning}
        self._figures = [c.number for c in used if c.meaning in (*TIMING, Meaning.INTERVAL)]
        self._wants_hours = any(c.numbers > 0.3 for c in layout.having(Meaning.DONE, Meaning.SINCE))
        self._meanings = frozenset(column.meaning for column in used)
        self._serial = {c.number for c in layout.having(*TIMING) if _holds_serial_dates(c, layout)}
        numbered = [
            c.numbered_machine for c in layout.having(Meaning.MACHINE) if c.numbered_machine
        ]
        self._machines = f"{numbered[0]} " if numbered else ""
        self._units = _units_of(self._named[Meaning.INTERVAL], self._named[Meaning.UNIT])

    def _text(self, row: list[Cell], meaning: Meaning) -> str:
        found = [text for n in self._named[meaning] if (text := text_of(row[n]))]
        return found[0] if len(found) == 1 else "; ".join(dict.fromkeys(found))

    def lines(self, block: Block) -> Iterator[Line]:
        section, above = None, dict.fromkeys(_ORDINARY, "")
        grid: dict[tuple[object, ...], Line] = {}
        last: list[Line] = []
        for number, row in zip(block.numbers, block.rows, strict=True):
            if self._owned and take_owner_meters(block, row):
                continue
            said = {meaning: self._text(row, meaning) for meaning in _ORDINARY}
            if not self._is_task(row, said):
                if last and runs_on(last[0].text, said[Meaning.TASK], row):
                    for line in last:
                        line.text = f"{line.text} {said[Meaning.TASK]}"
                elif (found := section_in(row)) and found.name:
                    section, above = found, dict.fromkeys(_ORDINARY, "")
                elif found and section and section.title.meter is None:
                    section.title = found.title  # the machine's meter, on a line of its own
                continue
            above = _repeated(said, above, has_work=bool(self._named[Meaning.TASK]))
            machine = above[Meaning.MACHINE] and f"{self._machines}{above[Meaning.MACHINE]}"
            line = Line(block, number, row, section, machine)
            line.wants_hours, line.meanings = self._wants_hours, self._meanings
            line.code, line.remarks = (
                self._text(row, Meaning.CODE),
                self._text(row, Meaning.REMARKS),
            )
            places = self._name(line, above)
            if _is_among_spares(section, above[Meaning.POSITION]) and not is_of_a_spare(
                line.item, ""
            ):
                line.item = f"{line.item} (spare)".strip()
            for column in self._shared:
                self._read(line, column, column.meaning, row[column.number])
            if self._owned:
                last = list(self._for_each_owner(line, grid))
            elif len(places) > 1:
                last = [replace(line, position=n) for n in places]
            else:
                line.position, last = places[0] if places else 0, [line]
            if line.remarks and len(last) > 1 and all(each.position for each in last):
                _share_out_remark(line, last)
            yield from last

    def _is_task(self, row: list[Cell], said: dict[Meaning, str]) -> bool:
        named = {said[Meaning.PART], said[Meaning.TASK], said[Meaning.MACHINE]} - {""}
        if self._has_interval(row):
            if len(named) == 1 and vocabulary.is_listed(next(iter(named)), "words", "totals"):
                return False
            if len(set(row) - {""}) < 3 and is_footer(row):
                return False
            return bool(named) or len(set(map(text_of, row))) > 2
        title = read_title([row])
        if title.has_meter_label and not self._owned:
            return False
        if any(text_of(row[n]) and not is_words(row[n]) for n in self._figures):
            is_coded = self._text(row, Meaning.CODE) and has_verb(said[Meaning.TASK])
            is_signed = len(named) < 2 and not is_coded and is_footer(row)
            return bool(named) and (title.meter is None or len(named) > 1) and not is_signed
        # With no figures at all, only a row that has both a part and its work is a task.
        work, code = said[Meaning.TASK], self._text(row, Meaning.CODE)
        is_merged = work in (said[Meaning.PART], code)
        is_work = has_verb(work) or (said[Meaning.PART] and not is_heading(work))
        return (
            bool(work and is_work and (said[Meaning.PART] or code))
            and not is_merged
            and not is_footer(row)
        )

    def _has_interval(self, row: list[Cell]) -> bool:
        for column in self._shared:
            cell = row[column.number]
            if column.meaning != Meaning.INTERVAL or not text_of(cell):
                continue
            if column.number > 1 and cell == row[0] == row[1]:  # a section line, merged across
                return False
            # A section's meter may happen to stand in the column of intervals.
            beside = text_of(row[column.number - 1]) if column.number else ""
            is_meter = len(set(row)) < 7 and "hours" in cues(beside)
            is_meter = is_meter and read_title([[beside, cell]]).has_meter_label
            is_ticked = column.ticks and len(text_of(cell)) < 6
            if is_ticked or (any(interval_of(cell) or ()) and not is_meter):
                return True
        return False

    def _owners_of(self, line: Line) -> dict[str, list[Column]]:
        """Blanks after the last filled place are cylinders that this part does not have."""
        owners: dict[str, list[Column]] = {}
        for column in self._owned:
            owners.setdefault(line.block.owners[column.number], []).append(column)
        filled = [o for o, its in owners.items() if any(text_of(line.cells[c.number]) for c in its)]
        names = list(owners)
        if 2 * len(filled) <= len(names):
            names = filled
        elif heading_position(names[0]):
            names = names[: names.index(filled[-1]) + 1]
        return {name: owners[name] for name in names}

    def _name(self, line: Line, said: dict[Meaning, str]) -> tuple[int, ...]:
        """Fills in the item and the work, and gives the positions that the row is for."""
        item, text = said[Meaning.PART], said[Meaning.TASK]
        if not self._named[Meaning.TASK]:
            item, text = item_and_work(item)
        elif not self._named[Meaning.PART]:
            item, work = item_and_work(text)
            text = text if _is_a_figures_label(text) else work or text
        if since := _SINCE_WORK.fullmatch(text):  # the hours since some other work
            line.is_since_new = since[1].lower() == "new"
            text = "Renew" if line.is_since_new else since[1].capitalize()
        line.item, places = without_position(item)
        line.kind = self._text(line.cells, Meaning.KIND)
        line.written, line.text = said[Meaning.PART] or said[Meaning.TASK], text
        return positions_in(said[Meaning.POSITION]) or places or without_position(text, False)[1]

    def _for_each_owner(self, line: Line, grid: dict[tuple[object, ...], Line]) -> Iterator[Line]:
        """A grid may give a part several rows: its hours since, its date, its hours left."""
        label = next((t for t in (line.text, line.written) if _is_a_figures_label(t)), "")
        told = timing_of(label) if label else None
        owners = self._owners_of(line) if told != Meaning.UNUSED else {}
        if label:
            line.item, line.text = ("" if label == line.written else line.item), ""
        for owner, columns in owners.items():
            own = replace(line, unread=dict(line.unread))
            if not heading_position(owner):
                own.machine, own.now = owner, line.block.owner_meters.get(owner)
            elif len(owners) > 1 or columns[0] is not self._owned[0]:
                own.position = next(iter(positions_in(owner)), 0)
            key = (line.section, own.machine, own.item, own.position)
            earlier = grid.get(key) if label else None
            if earlier and told == Meaning.SINCE and earlier.since is not None:
                earlier = None  # it has its own hours since, so this is another job
            target = earlier or own
            if earlier and any(line.interval):
                earlier.interval = line.interval
            for column in columns:
                self._read(target, column, told or column.meaning, line.cells[column.number])
            if not earlier:
                grid[key] = own
                yield own

    def _date(self, line: Line, column: Column, cell: Cell) -> datetime.date | None:
        orders = (line.block.days_first, column.days_first, self.days_first)
        order = next((each for each in orders if each is not None), None)
        if is_words(cell):  # "Done 10-Feb-26 (Singapore)"
            cell = next(reversed(dates_in(text_of(cell))), "")
        if order is None and (form := dates.short_form(cell)) and form[0] != form[1]:
            if max(form[:2]) <= 12:
                line.waits = line.has_ambiguous_date = True
                return None
            order = form[0] > 12
        return date_in(cell, order is not False)

    def _read(self, line: Line, column: Column, meaning: Meaning | None, cell: Cell) -> None:
        if meaning == Meaning.INTERVAL:
            self._read_interval(line, column, cell)
        elif meaning and meaning in _FIELDS and text_of(cell):
            as_date, as_hours = _FIELDS[meaning]
            number = number_in(cell, column.mark) if as_hours else None
            if number is not None and (
                column.number not in self._serial or meaning != column.meaning
            ):
                if column in self.layout.unsure:
                    line.waits = True
                else:
                    _fill(line, as_hours, number)
                    if meaning == Meaning.LEFT and column.unit == HOURS:
                        line.hours_left = number
            elif as_date and (day := self._date(line, column, cell) or _serial(cell)):
                _fill(line, as_date, day)
            elif meaning == Meaning.DONE and _FROM_NEW.fullmatch(text_of(cell)):
                line.done_meter = line.done_meter or 0
            elif not line.waits:
                line.unread[meaning] = text_of(cell)

    def _read_interval(self, line: Line, column: Column, cell: Cell) -> None:
        if not text_of(cell):
            return
        beside = self._units.get(column.number)
        unit = None if beside is None else unit_of(text_of(line.cells[beside]))
        unit = column.unit if unit is None else unit
        found = column.ticks or interval_of(cell, unit or HOURS)
        if found is None:
            line.unread[Meaning.INTERVAL] = text_of(cell)
        else:
            line.interval = line.interval.joined(found) if any(line.interval) else found


# The field of a line that a date fills, and the one that a number does.
_FIELDS: dict[Meaning, tuple[str, str]] = {
    Meaning.DONE: ("done_date", "done_meter"),
    Meaning.SINCE: ("done_date", "since"),
    Meaning.DUE: ("due_date", "due_meter"),
    Meaning.LEFT: ("", "left"),
    Meaning.NOW: ("", "now"),
    Meaning.READ_ON: ("read_on", ""),
    Meaning.IN_SERVICE: ("in_service", ""),
    Meaning.LABOUR: ("", "labour"),
}


def _is_among_spares(section: Section | None, position: str) -> bool:
    is_under = section and len(section.name) < 30 and is_of_a_spare(section.name, "")
    return bool(is_under or (position and is_of_a_spare(position, "")))


def _share_out_remark(row: Line, lines: list[Line]) -> None:
    """A row's remark is of the cylinders that it names, or else of those that were done last."""
    named = by_position(row.item, row.remarks)

    def when(line: Line) -> tuple[float, float, datetime.date]:
        return -(line.since or 0), line.done_meter or 0, line.done_date or datetime.date.min

    latest = max(map(when, lines))
    is_of_work = not tells_of_open_damage(row.item, row.remarks)
    for line in lines:
        if named:
            line.remarks = named.get(line.position, "")
        elif is_of_work and when(line) != latest:
            line.remarks = ""


def _units_of(intervals: list[int], units: list[int]) -> dict[int, int]:
    """By each column of intervals, that of its unit. One unit column serves only one of them."""
    return {
        min(intervals, key=lambda n: (abs(unit - n), n)): unit
        for unit in (reversed(units) if intervals else ())
    }


def _fill(line: Line, name: str, value: float | datetime.date) -> None:
    """A row may show the time before last as well. Of anything else, the first column counts."""
    known = getattr(line, name)
    if known is None or (name in ("done_date", "done_meter") and value > known):
        setattr(line, name, value)


def _serial(cell: Cell) -> datetime.date | None:
    number = number_in(cell)
    return None if number is None else serial_date(number)


def _holds_serial_dates(column: Column, layout: Layout) -> bool:
    """Whether the numbers in a column are dates that have lost their format."""
    if "hours" in column.cues or column.meaning not in (Meaning.DONE, Meaning.DUE):
        return False
    alike = [
        c for c in layout.having(column.meaning) if c is not column and c.owner == column.owner
    ]
    if "date" in column.cues or (column.dates > 0.5 and any(c.numbers > 0.5 for c in alike)):
        return True
    figures = [figure for figure in column.figures() if figure is not None]
    are_recent = len(figures) > 5 and all(40_000 < figure < 50_000 for figure in figures)
    has_calendar = any(c.words > 0.1 for c in layout.having(Meaning.INTERVAL))
    return are_recent and has_calendar and not column.dates and all(c.dates < 0.5 for c in alike)


def _is_a_figures_label(text: str) -> bool:
    """As "Hours since overhaul" or "Date done", which name no part and no work."""
    row = vocabulary.less(unknown_words(text), "words", "filler")
    is_bare = set(row) <= {"running", "overhaul", "renewal", "replacement", "new"}
    return (
        is_bare
        and timing_of(text) in (*TIMING, Meaning.UNUSED)
        and not cues(text).isdisjoint(("hours", "date", "left", "since"))
    )


def _repeated(
    said: dict[Meaning, str], above: dict[Meaning, str], has_work: bool
) -> dict[Meaning, str]:
    """A blank machine or part, or a ditto mark, stands for the one above."""
    filled = dict(said)
    is_same_machine = said[Meaning.MACHINE] in ("", above[Meaning.MACHINE])
    for meaning, text in said.items():
        is_ditto = 0 < len(text) < 14 and (
            not text.strip("\"'-–〃„“”, ") or vocabulary.is_listed(text, "words", "ditto")
        )
        may_be_blank = meaning == Meaning.MACHINE or (
            meaning == Meaning.PART and is_same_machine and (has_work or said[Meaning.POSITION])
        )
        if is_ditto or (not text and may_be_blank):
            filled[meaning] = above[meaning]
    return filled
