"""Finds the machine of each line, from a column, a section line, the title or the sheet's name."""

import datetime
import re
from collections import Counter
from dataclasses import dataclass, field
from pathlib import PurePath

from core.common.formatting import folded
from core.logbook.language import vocabulary
from core.logbook.language.machine_names import (
    MachineNames,
    is_machine_like,
    is_main_engine,
    machine_key,
)
from core.logbook.language.other_machinery import machinery_in
from core.logbook.readers.schedule.blocks import Block
from core.logbook.readers.schedule.cells import is_date, is_month, is_words
from core.logbook.readers.schedule.headed_intervals import interval_named
from core.logbook.readers.schedule.items import item_and_work, without_position
from core.logbook.readers.schedule.lines import Line
from core.logbook.readers.schedule.parts import is_known_part
from core.logbook.readers.schedule.sections import Section
from core.logbook.readers.schedule.titles import Title, is_generic, machine_in
from core.logbook.which_ship import ship_key
from core.sheets.cells import Sheet
from core.ship.records import Ship

_OTHER_SURVEYS = "Class survey items"  # stands for the machines that only class lists


@dataclass
class Found:
    """A machine as one file shows it."""

    name: str
    lines: list[Line] = field(default_factory=list)
    titles: list[Title] = field(default_factory=list)  # those that speak of it alone
    meter: float | None = None
    read_on: datetime.date | None = None
    in_service: datetime.date | None = None
    month_hours: float | None = None


def is_class_list(block: Block) -> bool:
    said = vocabulary.words(" ".join([block.sheet.name, *block.title.texts[:3], *block.headings]))
    surveys = vocabulary.listed("schedule", "titles", "survey").find(said)
    words = {said[match.start] for match in surveys}
    return bool(words - {"class"}) or "class" in vocabulary.words(block.sheet.name)


def _cylinder_of(block: Block) -> tuple[str, int]:
    """(the engine, its cylinder) for a sheet with a name such as "ME Cyl 3"."""
    tab = block.sheet.name
    match = re.search(r"(?i)\b(?:cyl(?:inder)?|unit)\b\W*(?:no\W*)?(\d\d?)\s*$", tab)
    if match:
        for name in (block.title.machine or block.title.named, tab[: match.start()].strip(" -")):
            if is_main_engine(name) and not name.endswith(match[0]):
                return name, int(match[1])
    return "", 0


def _is_another_machine(block: Block, other: Block) -> bool:
    meters = {block.title.meter, other.title.meter}
    is_engine = is_main_engine(block.title.machine or block.title.named)
    if len(meters) > 1 and None not in meters and not is_engine:
        return True
    ours, theirs = ({c for row in each.rows for c in row if is_words(c)} for each in (block, other))
    coded = {cell for cell in ours ^ theirs if any(map(str.isdigit, str(cell)))}
    return len(ours & theirs) > 0.7 * len((ours | theirs) - coded)


class Sorter:
    def __init__(self, ship: Ship, file: str, blocks: list[Block]) -> None:
        self.ship, self.file = ship, file
        self.names = MachineNames(machine.name for machine in ship.machines)
        self.found: dict[str, Found] = {}
        self.notes: list[str] = []
        self.unplaced: list[Line] = []  # of a ship with several engines, and naming none
        self._known = MachineNames(machine.name for machine in ship.machines)
        self._answers = dict(ship.answers)
        self._spelt: dict[str, Found] = {}
        self._titled: dict[str, list[Block]] = {}
        for block in blocks:
            self._titled.setdefault(folded(block.title.machine or block.title.named), []).append(
                block
            )
        self._last: tuple[Sheet, Found] | None = None
        self._per_sheet = Counter(id(block.sheet) for block in blocks)

    def machine(self, written: str) -> Found:
        if written not in self._spelt:
            renamed = self._answers.get(f"engine:{folded(written)}", "")
            name = self._known.find(renamed, False) or self.names.find(written, loosely=False)
            if not name and is_main_engine(written) and not machine_key(written).number:
                name = self.ship.engines[0].name if len(self.ship.engines) == 1 else None
            if not name and (name := self._known.find(written)) in self.found:
                name = None  # the file has given that machine already, under its own name
            name = name or written
            self.names.add(name)
            self._spelt[written] = self.found.setdefault(name, Found(name))
        return self._spelt[written]

    def sort(self, lines: dict[int, list[Line]]) -> None:
        """Lists that name their machines within their items come last, when all are known."""
        later = []
        for its in filter(None, lines.values()):
            block = its[0].block
            name = "" if is_class_list(block) and not block.title.machine else self._of_block(block)
            if self._goes_on(block) and self._last:
                name = self._last[1].name
            if name or (
                all(line.machine or line.section for line in its) and not is_class_list(block)
            ):
                self._sort_block(name, its)
            else:
                later.append(its)
        for its in later:
            self._sort_by_item(its)

    def _goes_on(self, block: Block) -> bool:
        """A second table with no title of its own is about the machine of the one above it."""
        title = block.title
        is_untitled = not title.machine and not title.named and title.meter is None
        is_below = self._last is not None and self._last[0] is block.sheet
        return is_untitled and is_below and not is_class_list(block)

    def _tab(self, block: Block) -> str:
        """The sheet's name, without its number in the workbook. A text file has only its own."""
        tab = " ".join(block.sheet.name.replace("_", " ").split())
        if block.sheet.name == self.file:
            return machine_in(PurePath(tab).stem.replace("-", " "))
        tab = re.sub(r"^(?:\d+[.)]|\d\d\s*[- ])\s*(?=[^\W\d]|#)", "", tab)
        is_other = is_date(tab) or is_month(tab) or ship_key(tab) == ship_key(block.title.vessel)
        return machine_in(tab) or (
            "" if is_other or is_generic(tab) or interval_named(tab) else tab
        )

    def _of_block(self, block: Block) -> str:
        title, tab = block.title, self._tab(block)
        if engine := _cylinder_of(block)[0]:
            return engine
        name = title.machine or ("" if title.has_machine_label and tab else title.named)
        if self._per_sheet[id(block.sheet)] > 1 and title.meter is not None:
            return name or next(reversed(title.texts), tab)
        if not name:
            is_a_machine = is_machine_like(tab) or title.meter is not None or title.has_meter_label
            is_nameless = title.has_machine_label or (title.meter and len(self._per_sheet) > 1)
            return (tab if is_a_machine else "") or (
                block.sheet.name.strip() if is_nameless else ""
            )
        if not tab or self._per_sheet[id(block.sheet)] > 1:
            return name
        return (
            name
            if MachineNames([name]).find(tab, loosely=False)
            else self._told_apart(block, name, tab)
        )

    def _told_apart(self, block: Block, name: str, tab: str) -> str:
        """A sheet copied from its sister's often keeps her name in its title. One machine may also
        fill several sheets, but then they have one meter and different rows."""
        ours, tabs = machine_key(name), machine_key(tab)
        others = [other for other in self._titled[folded(name)] if other is not block]
        is_another = any(_is_another_machine(block, other) for other in others)
        # "Port ME" and "Stbd ME" are two engines; "ME 1" and "ME 2" may be two pages of one.
        is_numbered = tabs.number and is_machine_like(tab)
        is_another |= any(
            is_numbered and (not tabs.number.isdigit() or other.title.meter != block.title.meter)
            for other in others
        )
        is_renumbered = ours.number and tabs.number and tabs.words == ours.words
        if not is_another and not (is_renumbered and not others):
            return name
        if not ours.number and tabs.number:
            return f"{name} No.{tabs.number}" if tabs.number.isdigit() else f"{name} {tabs.number}"
        if MachineNames([name]).find(tab) or (ours.number and ours.number == tabs.number):
            return name
        self.notes.append(f"Sheet “{tab}” is titled “{name}”. Its own name is taken.")
        return tab

    def _sort_block(self, name: str, lines: list[Line]) -> None:
        block = lines[0].block
        has_own = any(not line.machine for line in lines)
        current = first = self.machine(name) if name and has_own else None
        if first:
            first.titles.append(block.title)
        section: Section | None = None
        group, cylinder = "", _cylinder_of(block)[1]
        for line in lines:
            if line.section is not section and line.section:
                section = line.section
                if not line.machine and self._is_a_machine(section, first, current, lines):
                    current, group = self.machine(section.name), ""
                    current.titles.append(section.title)
                else:
                    group = section.name
            if group:
                item, places = without_position(group)
                is_only_a_place = vocabulary.words(line.item) in ((), ("cylinder",), ("unit",))
                line.item = item if is_only_a_place and (item or not line.item) else line.item
                is_a_place = len(places) == 1 and not is_machine_like(group)
                line.position = line.position or (places[0] if is_a_place else 0)
            line.position = line.position or cylinder
            owner = self._in_column(line, name) if line.machine else current
            owner = owner or self.machine(self._tab(block) or block.sheet.name)
            owner.lines.append(line)
            self._last = None if line.machine else (block.sheet, owner)
        owners = {line.machine for line in lines}
        if len(owners) == 1 and not has_own:
            self._in_column(lines[0], name).titles.append(block.title)

    def _in_column(self, line: Line, titled: str) -> Found:
        """Under the title "Generators", a column may say only "No. 2" or "Port"."""
        is_bare = not re.search(
            r"(?i)[^\W\d]", re.sub(r"(?i)\b(no|port|stbd|starboard)\b", "", line.machine)
        )
        return self.machine(f"{titled} {line.machine}" if is_bare and titled else line.machine)

    def _is_a_machine(
        self, section: Section, titled: Found | None, current: Found | None, lines: list[Line]
    ) -> bool:
        if section.title.meter is not None or section.title.has_meter_label or not current:
            return True
        if MachineNames(each.name for each in lines[0].block.listed).find(section.name):
            return True
        if titled and self._is_its_own_sheet(lines[0].block, titled):
            return machine_key(section.name).words == machine_key(titled.name).words
        if self.names.find(section.name, loosely=False):
            return True
        # Rows in hours need a meter, and a section without one can only mean the machine's above.
        its = [line for line in lines if line.section is section]
        in_hours = any(line.interval.hours and line.now is None for line in its)
        if in_hours and any(title.meter is not None for title in current.titles):
            return False
        return is_machine_like(section.name) or not is_known_part(without_position(section.name)[0])

    def _sort_by_item(self, lines: list[Line]) -> None:
        """As a class list does: "M/E No. 1 crankpin", "No. 2 ballast pump"."""
        block = lines[0].block
        is_class = is_class_list(block)
        if not is_class:
            self._learn_names(lines)
        for line in lines:
            if is_class and line.machine and not line.item and not self.names.find(line.machine):
                line.machine, line.written = "", line.machine
                line.text = line.text or line.written
            name: str | None = line.machine or self._within_item(line, is_class)
            if not name and line.section and is_machine_like(line.section.name):
                name = line.section.name
            if not name:
                name = _OTHER_SURVEYS if is_class else self._by_default(block)
            if name is None:
                self.unplaced.append(line)
                continue
            found = self.machine(self.names.find(name) or name)
            found.lines.append(line)
            if not is_class and not line.machine and found.titles[-1:] != [block.title]:
                found.titles.append(block.title)

    def _within_item(self, line: Line, is_class: bool) -> str:
        name, rest = self.names.find_in(line.written)
        is_all_in_one = line.text == line.written
        if is_class and is_all_in_one:
            line.text, line.item = "", without_position(line.written)[0]
        if name:
            item = item_and_work(rest)[0] if line.text and is_all_in_one else rest
            if not item and not is_all_in_one:  # the job's own words name the part
                item, work = item_and_work(line.text)
                line.text, rest = work or line.text, line.text
            line.item, places = without_position(item)
            line.position = next(iter(places or without_position(rest, False)[1]), 0)
        return name or ""

    def _learn_names(self, lines: list[Line]) -> None:
        """One column may hold machines and their parts alike: "Main Engine", "ME Piston 1"."""
        items = sorted({line.written for line in lines if line.text != line.written}, key=len)
        for item in items:  # "A/E 1 piston"
            owner = machinery_in(item)
            is_numbered = owner and not owner.before and machine_key(owner.name).number
            if owner and is_numbered and is_known_part(without_position(owner.after.strip())[0]):
                self.names.add(self.names.find(owner.name, loosely=False) or owner.name)
        named = [item for item in items if is_machine_like(item)]
        sure = [item for item in named if not is_known_part(without_position(item)[0])]
        if len(sure) > 1 or len(named) == len(items):
            for item in named:
                if not self.names.find_in(item)[0]:
                    self.names.add(item)

    def _is_its_own_sheet(self, block: Block, titled: Found) -> bool:
        """On a machine's own sheet, a section such as "Fuel pump" is a group of its parts."""
        is_alone = self._per_sheet[id(block.sheet)] == 1
        return is_alone and bool(
            block.title.machine or self.names.find(self._tab(block)) == titled.name
        )

    def _by_default(self, block: Block) -> str | None:
        """A list that names no machine is about the sheet's subject, or else the main engine."""
        if answer := self._answers.get(f"engine of:{folded(block.sheet.name)}"):
            return answer
        tab, engines = self._tab(block), self.ship.engines
        if known := self.names.find(tab):
            return known
        if tab and not is_known_part(tab) and not engines:
            return tab
        return None if len(engines) > 1 else engines[0].name if engines else "Main engine"
