"""The list's packages and checks as tables, for paper and for Excel."""

from collections import defaultdict
from collections.abc import Iterator

from core.common import formatting
from core.layup.work_list import WorkList
from core.report import blocks as b
from core.report.blocks import BULLET, SMALL, TICK_BOX, Block, Heading, Table, Text
from core.report.layup import time_line
from core.report.layup.packages import date, folded, have_ready, place, remark, shown_cost, why
from core.report.schedule import wording
from core.schedule.packages import Package
from core.schedule.work import Layer, When, WorkLine
from core.ship.records import Ship

_LONGEST = 64  # letters of a task's own words on paper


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


def _work_lines(package: Package, again: list[Package], ship: Ship) -> Iterator[str]:
    """A line for each piece of work, and then what there is to know of the package."""
    yield from (f"{BULLET}{text}" for text in folded(package.main, _LONGEST))
    checks = len(package.lines) - len(package.main)
    days = formatting.listed((f"{each.date:%d %b %Y}" for each in again), len(again))
    said = (
        _note(package),
        f"With {formatting.count(checks, 'check')}" if checks else "",
        f"Again on {days}" if again else "",
    )
    if any(said):
        yield f"{'. '.join(filter(None, said))}."
    # The words of work that has no task name its parts already.
    if any(line.task.id for line in package.main):
        yield from have_ready(package, ship)


def _note(package: Package) -> str:
    """Why it is there. That it falls due goes without saying."""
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
    ship, rows = work.ship, []
    for package, again in _first_times([package for package in work.packages if package.main]):
        name = f"{package.machine}: {package.title}"
        cost = (shown_cost(package, work),) if work.has_prices else ()
        lines = "\n".join(_work_lines(package, again, ship))
        rows.append((TICK_BOX, date(package), name, place(package), *cost, lines))
    money = (b.in_money("Cost", ship),) if work.has_prices else ()
    headings = ("", "When", "Package", "Where", *money, "Work, and parts to have ready")
    return Table("Packages", headings, tuple(rows), is_listing=True)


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
    return b.table("Checks", ("Machine", "Falling due", "Overdue", "Which are overdue"), rows)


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
        rows = tuple(
            (TICK_BOX, name, "\n".join(BULLET + text for text in folded(its, _LONGEST)))
            for name, its in by_machine.items()
        )
        yield Table("At the next stop", ("", "Machine", "Work"), rows, is_listing=True)
    yield every_line(work)
    if (years := time_line.table(work)).rows[1:]:
        yield from (Heading("The years ahead"), years, *time_line.notes(work))
