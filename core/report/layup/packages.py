"""A package in words, for the screen and for paper."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from core.common import formatting
from core.layup.work_list import WorkList
from core.report import blocks as b
from core.report.blocks import Value
from core.schedule.packages import Needed, Package
from core.schedule.work import Layer, When, WorkLine
from core.ship.records import Ship
from core.ship.tasks import HEAVY, RENEWING, StopKind, Where

_FEW_PARTS = 5


def date(package: Package) -> Value:
    if package.when == When.OVERDUE:
        return "Overdue"
    first = min(package.main or package.lines, key=lambda line: line.date)
    return b.day(
        package.date,
        "≈ " if first.when == When.SERVICE and first.due and first.due.by_hours else "",
    )


def place(package: Package) -> str:
    """Where the ship is, or must be."""
    first = (package.main or package.lines)[0]
    if first.stop:
        return "In port" if first.stop.kind == StopKind.PORT else first.stop.kind.capitalize()
    places = {line.place for line in package.main}
    if Where.IN_DOCK in places:
        return "Needs a dock"
    return "In port" if places - {Where.ANY_TIME} else ""


def why(package: Package) -> str:
    """The worst of its lines, and what else put work in it."""
    lines = package.main or package.lines
    first = min(
        lines, key=lambda line: (line.defect is None, (line.due and line.due.date) or line.date)
    )
    others = dict.fromkeys(
        line.why for line in lines if line.layer == Layer.SOONER and line.why != first.why
    )
    return ". ".join([_without_place(first.why), *map(_without_place, others)])


def _without_place(said: str) -> str:
    """The package's place is given beside it."""
    return re.sub(r"(^|\. )(In port|Needs a dry dock)(?=\.|$)", "", said).removeprefix(". ")


def brief_why(package: Package) -> str:
    """For a column: the first reason, without its date."""
    if any(line.clash for line in package.main):
        return "Clash"
    return re.sub(r" (about|on) \d\d \w+ \d{4}$", "", why(package).partition(". ")[0])


def line_why(line: WorkLine) -> str:
    return ". ".join(filter(None, (remark(line), _without_place(line.why))))


def by_unit(package: Package) -> list[WorkLine]:
    """As on its work card: unit by unit, the heavy work first."""
    return sorted(package.lines, key=lambda e: (e.task.position, e.task.kind not in HEAVY))


def remark(line: WorkLine) -> str:
    """What the chief should know before he acts on a line."""
    task = line.task
    if task.doubt and not line.repeat:
        return "Its row is one to check"
    is_newer = task.replaced_meter is not None and task.replaced_meter > (task.done_meter or 0) + 50
    return (
        f"Replaced at {formatting.hours(task.replaced_meter or 0)}, by a remark"
        if is_newer and not line.repeat
        else ""
    )


def folded(lines: Iterable[WorkLine], longest: int = 1000) -> list[str]:
    """A line for each piece of work, with its positions gathered: "Piston 1–6: Overhaul"."""
    places: dict[tuple[str, str, bool], set[int]] = defaultdict(set)
    for line in lines:
        places[line.task.item, line.task.text, bool(line.task.doubt and not line.repeat)].add(
            line.task.position
        )
    found = []
    for (item, text, is_doubtful), numbers in places.items():
        text = text if len(text) <= longest else f"{text[: longest - 1].rstrip()}…"
        named = f"{item} {formatting.spans(numbers - {0})}".strip()
        found.append(f"{named}: {text}{' (?)' if is_doubtful else ''}".removeprefix(": "))
    return found


def have_ready(package: Package, ship: Ship) -> Iterator[str]:
    """Lines of text. A few parts share one, and many have one each."""
    parts = package.parts(ship)
    for is_new, what in ((True, "New parts"), (False, "Overhaul spares")):
        names = [_named(part) for part in parts if part.is_new == is_new]
        if len(names) > _FEW_PARTS:
            yield from (f"{what}:", *(f"– {name}" for name in names))
        elif names:
            yield f"{what}: {', '.join(names)}"


def _named(part: Needed) -> str:
    label = f"{part.label} ({part.part_number})" if part.part_number else part.label
    return f"{part.number}\xa0×\xa0{label}" if part.number > 1 else label


def cost_of(package: Package, work: WorkList) -> float | None:
    """Its parts and its opening up."""
    jobs = work.outlay(package.main).jobs
    return None if package.cost is None and not jobs else (package.cost or 0) + jobs


def shown_cost(package: Package, work: WorkList) -> Value:
    """A sum that lacks a price must not pass for the whole."""
    cost = cost_of(package, work)
    if cost and any(e.cost is None and e.task.kind in RENEWING for e in package.main):
        return b.Figure(f"over {round(cost):,}", cost, '"over "#,##0')
    return b.whole(cost)
