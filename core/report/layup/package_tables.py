"""The list's packages and checks as tables, for paper and for Excel."""

import textwrap
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from core.common import formatting
from core.layup.work_list import WorkList
from core.report import blocks as b
from core.report.blocks import SMALL, TICK_BOX, Block, Heading, Table, Text
from core.report.layup import time_line
from core.report.layup.packages import cost_of, date, folded, have_ready, place, remark, why
from core.report.schedule import wording
from core.schedule.packages import Package
from core.schedule.work import Layer, When, WorkLine
from core.ship.records import Ship

_LONGEST = 64  # letters of a task's own words on paper
_NAME_WIDTH = 32  # letters; a long note must not take the room of the work beside it
_TALLEST = 40  # lines of one package; more run on, since a row cannot be split between pages
_ROOMY = 320  # lines of work; with more they run on, so that a year stays within twelve pages


def _first_times(packages: list[Package]) -> list[tuple[Package, list[Package]]]:
    """Each package, with the later ones that only repeat work of it."""
    found: list[tuple[Package, list[Package]]] = []
    firsts: dict[tuple[str, frozenset[str]], list[Package]] = {}
    for package in packages:
        key = package.machine, frozenset(line.key for line in package.main)
        if key in firsts and all(line.repeat and not line.stop for line in package.main):
            firsts[key].append(package)
        else:
            found.append((package, firsts.setdefault(key, []) if key not in firsts else []))
    return found


def _work_lines(package: Package, again: list[Package]) -> list[str]:
    first = [line for line in package.main if not line.repeat]
    texts = folded(first, _LONGEST)
    repeated = dict.fromkeys(
        text.partition(":")[0] for text in folded(line for line in package.main if line.repeat)
    )
    if repeated:
        texts.append(f"As before: {', '.join(repeated)}")
    if checks := len(package.lines) - len(package.main):
        texts[-1] += f" (with {formatting.count(checks, 'check')})"
    if again:
        texts.append(f"Again: {', '.join(f'{each.date.day} {each.date:%b %y}' for each in again)}")
    return texts


def _ready(package: Package, ship: Ship) -> str:
    """Nothing for work that has all come before, or whose own words name the parts."""
    first = next((line for line in package.main if not line.repeat), None)
    ready = have_ready(package, ship) if first and first.task.id else ""
    return f"Have ready: {ready}" if ready else ""


def _note(package: Package) -> str:
    """What stands under its name. That it falls due goes without saying."""
    if package.when == When.OVERDUE:
        return why(package)
    notes = (
        f"Clash: it {line.clash}"
        if line.clash
        else line.why.partition(".")[0]
        if line.layer == Layer.SOONER or not line.task.id or (line.due and line.due.postponed)
        else ""
        for line in package.main
    )
    return ". ".join(dict.fromkeys(filter(None, notes)))


def packages_table(work: WorkList) -> Table:
    ship = work.ship
    shown = _first_times([package for package in work.packages if package.main])
    texts = [_work_lines(package, again) for package, again in shown]
    is_roomy = sum(map(len, texts)) <= _ROOMY
    rows = []
    for (package, _), lines in zip(shown, texts, strict=True):
        said = (package.machine, package.title, _note(package))
        name = "\n".join(
            line
            for each in said
            for line in textwrap.wrap(each, _NAME_WIDTH, break_on_hyphens=False)
        )
        between = "\n" if is_roomy and len(lines) <= _TALLEST else "  "
        tasks = between.join(f"•\xa0{line}" for line in lines)
        when = date(package)
        if where := place(package):
            text = f"{when}\n{where}"
            when = text if isinstance(when, str) else replace(when, text=text)
        cost = (b.whole(cost_of(package, work)),) if work.has_prices else ()
        rows.append((TICK_BOX, when, name, f"{tasks}\n{_ready(package, ship)}".strip(), *cost))
    money = (b.in_money("Cost", ship),) if work.has_prices else ()
    return b.table(
        "Packages", ("", "When", "Package", "Work, and parts to have ready", *money), rows
    )


def checks_table(work: WorkList) -> Table:
    """The looks that go with no package: those overdue by name, and the rest by their number."""
    late: dict[str, list[WorkLine]] = defaultdict(list)
    coming: dict[str, set[int]] = defaultdict(set)
    for package in work.packages:
        looks = [line for line in package.lines if line not in package.main]
        if package.when == When.OVERDUE:
            late[package.machine] += looks
        coming[package.machine].update(line.task.id for line in looks if line.when != When.OVERDUE)
    rows = []
    for name in (m.name for m in work.ship.machines if late[m.name] or coming[m.name]):
        items = dict.fromkeys(text.partition(":")[0] for text in folded(late[name]))
        rows.append(
            (
                name,
                b.whole(len(coming[name])),
                b.whole(len(late[name]) or None),
                formatting.listed(items, 12),
            )
        )
    return b.table("Checks", ("Machine", "Falling due", "Overdue", "Overdue on"), rows)


def every_line(work: WorkList) -> Table:
    headings = (
        "Package",
        "Date",
        "When",
        "Machine",
        "Part",
        "No.",
        "Work",
        "Kind",
        "Interval",
        "Why",
        "Code",
        "Sheet",
        "Row",
    )
    rows = tuple(
        (
            package.name,
            b.day(line.date),
            line.when.capitalize(),
            task.machine,
            task.item,
            b.whole(task.position or None),
            task.text,
            task.kind.capitalize(),
            wording.interval(task),
            ". ".join(filter(None, (line.why, remark(line)))),
            task.code,
            task.sheet,
            b.whole(task.row),
        )
        for package in work.packages
        for line in package.lines
        for task in (line.task,)
    )
    return Table("Every line", headings, rows, on_paper=False)


def blocks(work: WorkList) -> Iterator[Block]:
    if any(package.main for package in work.packages):
        yield from (Heading("The packages, by date"), packages_table(work))
    if (checks := checks_table(work)).rows:
        yield from (Heading("Checks, by machine"), checks)
        yield Text(
            "The Work list tab, and this list saved for Excel, give every check with its date.",
            SMALL,
        )
    if docking := [
        d.task for d in work.schedule.dues if d.task.each_stop and not d.date and not d.is_round
    ]:
        yield Heading("At the next docking or lay-up, whose date is not yet given")
        by_machine: dict[str, list[WorkLine]] = defaultdict(list)
        for task in docking:
            by_machine[task.machine].append(WorkLine(task, work.until, When.STOP, ""))
        rows = (
            (TICK_BOX, name, ". ".join(folded(its, _LONGEST))) for name, its in by_machine.items()
        )
        yield b.table("At the next stop", ("", "Machine", "Work"), rows)
    yield every_line(work)
    if (years := time_line.table(work)).rows[1:]:
        yield from (Heading("The years ahead"), years, *time_line.notes(work))
