"""Gathers lines into packages: one machine, opened up once."""

import datetime
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from core.common import formatting
from core.logbook.language.intervals import MONTH
from core.schedule.places import opens_up
from core.schedule.work import When, WorkLine, slots_of
from core.ship.records import Ship
from core.ship.tasks import RENEWING, Kind, Task

_WORDS = {
    Kind.OVERHAUL: "overhaul",
    Kind.RENEW: "renewal",
    Kind.SURVEY: "survey",
    Kind.INSPECT: "opening-up",
}
_GREAT_PARTS = re.compile(
    r"piston|(cyl\w*\.? )?liner|cyl\w*\.? (head|cover)|turbo ?charger", re.IGNORECASE
)


class Needed(NamedTuple):
    label: str
    number: int
    is_new: bool  # or else the spares for overhauling it
    part_number: str = ""
    name: str = ""  # of the ship's record of it


@dataclass(frozen=True)
class Package:
    name: str
    machine: str
    what: str  # the name less the machine
    lines: tuple[WorkLine, ...]

    @cached_property
    def date(self) -> datetime.date:
        return min(line.date for line in self.main or self.lines)

    @property
    def title(self) -> str:
        return self.what[:1].upper() + self.what[1:]

    @property
    def when(self) -> When:
        return (self.main or self.lines)[0].when

    @cached_property
    def main(self) -> tuple[WorkLine, ...]:
        """The renewals, overhauls, surveys and defects. With none, it is a package of checks."""
        return tuple(line for line in self.lines if is_heavy(line))

    @property
    def cost(self) -> float | None:
        costs = [line.cost for line in self.lines if line.cost is not None]
        return sum(costs) if costs else None

    def parts(self, ship: Ship) -> list[Needed]:
        """What to have ready. Two tasks on one part want it once."""
        wanted: dict[tuple[str, bool], set[int]] = defaultdict(set)
        for task in (line.task for line in self.lines if line.task.kind in RENEWING):
            places = [slot.position for slot in slots_of(task, ship)] or [task.position]
            wanted[task.part or task.item, task.kind == Kind.RENEW].update(places)
        numbers = {
            part.name: part.part_number for part in ship.parts_of(ship.machine(self.machine))
        }
        return [
            Needed(ship.label(name), len(places), is_new, numbers.get(name, ""), name)
            for (name, is_new), places in wanted.items()
            if name
        ]


def is_heavy(line: WorkLine) -> bool:
    return opens_up(line.task) or line.defect is not None


def _every(task: Task) -> str:
    if task.interval_hours:
        return formatting.hours(task.interval_hours)
    months = round((task.interval_days or 0) / MONTH)
    if not months:
        return task.each_stop
    return f"{months // 12}-year" if months % 12 == 0 else f"{months}-month"


def _covers_all(tasks: list[Task], most: int) -> bool:
    """Whether each numbered item is done on every unit."""
    places: dict[str, set[int]] = defaultdict(set)
    for task in (task for task in tasks if task.position):
        places[task.item].add(task.position)
    return bool(places) and all(each == set(range(1, most + 1)) for each in places.values())


def _lowered(item: str) -> str:
    return item[0].lower() + item[1:] if item[1:].islower() else item


def _units(tasks: list[Task], most: int) -> str:
    places = {task.position for task in tasks} - {0}
    if most < 4:  # too few to be cylinders
        return f"no. {formatting.spans(places)}" if places else ""
    if len(tasks) > 1 and _covers_all(tasks, most):
        return f"all {most} units"
    return f"{'unit' if len(places) == 1 else 'units'} {formatting.spans(places)}" if places else ""


def _what(lines: list[WorkLine], units: int) -> str:
    """As a chief would call it: by its heaviest work."""
    main = [line for line in lines if is_heavy(line)]
    if not main:
        first = lines[0]
        return "overdue checks" if first.when == When.OVERDUE else f"checks of {first.date:%b %Y}"
    tasks = [line.task for line in main if not line.defect]
    if not tasks:
        return ", ".join(filter(None, ("open defect", _units([e.task for e in main], units))))
    kind = next(kind for kind in _WORDS if kind in {task.kind for task in tasks})
    its, word = [task for task in tasks if task.kind == kind], _WORDS[kind]
    items = list({task.item.lower(): task.item for task in its}.values())
    intervals, places = {_every(task) for task in tasks}, _units(its, units)
    if len(its) == len(main) and len(items) <= 2 and all(items) and len("".join(items)) < 30:
        title = f"{' and '.join(map(_lowered, items))} {word}"
    elif len(intervals) == 1 and all(intervals) and (not places or _covers_all(its, units)):
        title = f"{intervals.pop()} {word}"
    else:
        return _by_its_largest(its, word, len(main), units)
    return ", ".join(filter(None, (title, places)))


def _by_its_largest(tasks: list[Task], word: str, in_all: int, units: int) -> str:
    """That is work on one of an engine's great parts, or else what comes round most seldom."""

    def size(task: Task) -> tuple[bool, float, float]:
        is_great = bool(_GREAT_PARTS.fullmatch(task.item))
        return is_great, task.interval_hours or 0, task.interval_days or 0

    largest = max(tasks, key=size)
    its = [task for task in tasks if task.item.lower() == largest.item.lower()]
    title = f"{_lowered(largest.item)} {word}" if largest.item else word
    return ", ".join(
        filter(None, (title, _units(its, units), "and more" if len(its) < in_all else ""))
    )


def _gathered(lines: list[WorkLine], until: datetime.date) -> Iterator[list[WorkLine]]:
    """One machine's lines. A look goes with the work of its day, or else with its month's."""
    groups: dict[tuple[When, datetime.date], list[WorkLine]] = defaultdict(list)
    checks: dict[tuple[object, ...], list[WorkLine]] = defaultdict(list)

    def occasion(line: WorkLine) -> tuple[When, datetime.date]:
        is_now = line.when == When.OVERDUE and not line.stop
        return line.when, datetime.date.min if is_now else line.date

    for line in sorted(lines, key=lambda line: (not is_heavy(line), line.task.id)):
        if is_heavy(line) or occasion(line) in groups:
            groups[occasion(line)].append(line)
        else:
            checks[line.when, line.date.year, line.date.month, line.date > until].append(line)
    yield from (*groups.values(), *checks.values())


def packages_of(
    lines: Iterable[WorkLine], units: Mapping[str, int], until: datetime.date
) -> list[Package]:
    """Each has a name of its own, and none straddles `until`."""
    by_machine: dict[str, list[WorkLine]] = defaultdict(list)
    for line in lines:
        by_machine[line.task.machine].append(line)
    packages = []
    for machine, its in by_machine.items():
        for group in _gathered(its, until):
            what = _what(group, units.get(machine, 0))
            packages.append(Package(f"{machine}, {what}", machine, what, tuple(group)))
    packages.sort(key=lambda package: package.date)
    seen = Counter[str]()
    for n, package in enumerate(packages):
        name = package.name
        if seen[name]:
            name = f"{name} ({package.date:%d %b %Y})"
            packages[n] = replace(
                package, name=f"{name} ({seen[name] + 1})" if seen[name] else name
            )
        seen[name] += 1
    return packages


def in_order(packages: Iterable[Package], ship: Ship) -> list[Package]:
    """Overdue first, and then by date, with the main engines ahead of the rest."""
    ranks = {m.name: (m not in ship.engines, n) for n, m in enumerate(ship.machines)}
    return sorted(
        packages, key=lambda p: (p.when != When.OVERDUE, p.date, not p.main, ranks[p.machine])
    )


def units_of(ship: Ship) -> dict[str, int]:
    """How many units each machine has: the count that most of its numbered items go up to."""
    most: dict[tuple[str, str], int] = defaultdict(int)
    for task in ship.tasks:
        most[task.machine, task.item] = max(task.position, most[task.machine, task.item])
    for machine in ship.machines:
        most.update({(machine.name, p.name): p.per_engine for p in ship.parts_of(machine)})
    counts: dict[str, Counter[int]] = defaultdict(Counter)
    for (name, _), count in most.items():
        counts[name][count] += count > 1
    return {name: each.most_common(1)[0][0] for name, each in counts.items()}
