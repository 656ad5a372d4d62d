"""The sheets that go with the list: work cards, the order and postponements."""

import datetime
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from core.common import formatting
from core.common.errors import Refusal
from core.layup.changes import added_risk
from core.layup.order import is_counted, wanted
from core.layup.spares import spares_for
from core.layup.work_list import WorkList
from core.report import blocks as b
from core.report.blocks import LEAD, SMALL, TICK_BOX, WARNING, Block, Heading, Report, Text, Value
from core.report.common import SIMULATED
from core.report.layup.packages import by_unit
from core.report.layup.spares import top_up
from core.report.layup.time_line import stop_name
from core.report.schedule import wording
from core.report.schedule.due_list import NOT_APPROVED
from core.schedule.packages import Needed, Package
from core.schedule.work import When
from core.ship.records import Role, Ship
from core.ship.tasks import Kind, Postponement, Task

_BLANK = "_" * 16
_LINES = "\n".join(["\xa0" * 76] * 3)  # room to write in


def _report(title: str, work: WorkList, blocks: Iterable[Block], date: datetime.date) -> Report:
    marks = [Text(SIMULATED, SMALL)] if work.ship.settings.simulated else []
    return b.report_of(title, work.ship, [*marks, *blocks], date)


def _day(day: datetime.date | None) -> Value:
    """A date that is never broken over two lines."""
    shown = b.day(day)
    return shown if isinstance(shown, str) else replace(shown, text=shown.text.replace(" ", "\xa0"))


def _what(needed: Needed) -> str:
    return "New" if needed.is_new else "Overhaul spares"


def _card(package: Package, work: WorkList, new_page: bool) -> Iterator[Block]:
    ship, first = work.ship, (package.main or package.lines)[0]
    machine = ship.machine(package.machine)
    yield Heading(f"{package.machine}: {package.title}", new_page)
    when = f"At the {stop_name(first.stop)}." if first.stop else f"By {package.date:%d %b %Y}."
    said = ["Overdue." if package.when == When.OVERDUE else when]
    if not first.stop and machine in ship.engines:
        said.append("In port, with the engine stopped.")
    elif not first.stop and (sisters := _standbys(ship, package.machine)):
        said.append(f"First prove {formatting.listed(sisters, last='or')}, which must stay ready.")
    yield Text(" ".join(said), LEAD)
    hours = f"Running hours {_BLANK}     " if machine.has_meter else ""
    yield Text(f"Date done {_BLANK}     {hours}Labour hours {_BLANK}")
    rows = (
        (TICK_BOX, e.task.code, wording.item(e.task), e.task.text, _LINES) for e in by_unit(package)
    )
    yield b.table("Work", ("", "Code", "Part", "Work", "Findings"), rows)
    if parts := package.parts(ship):
        needs = ((TICK_BOX, p.label, p.part_number, _what(p), b.whole(p.number), "") for p in parts)
        yield b.table("Parts", ("", "Have ready", "Part number", "", "Number", "Used"), needs)
    yield b.Signatures(("Done by", "Checked by"))


def work_cards(work: WorkList, packages: Iterable[Package], date: datetime.date) -> Report:
    """One package to a page, with no prices."""
    blocks = [block for n, each in enumerate(packages) for block in _card(each, work, n > 0)]
    return _report("Work cards", work, blocks or [Text("There is no package to print.")], date)


def _is_uncounted(needed: Needed, ship: Ship) -> bool:
    return needed.is_new and not any(p.name == needed.name and is_counted(p) for p in ship.parts)


def order(work: WorkList, date: datetime.date) -> Report:
    ship, today, used = work.ship, work.schedule.today, defaultdict[str, int](int)
    rows: list[tuple[Value, ...]] = []
    total, every = 0.0, wanted(work)
    for each in every:
        used[each.needed.name] += each.from_stock
        if each.order:
            cost = None if each.price is None else each.price * each.order
            total += cost or 0
            rows.append(
                (
                    _day(each.date),
                    "At once" if each.order_by and each.order_by <= today else _day(each.order_by),
                    each.machine_type,
                    each.needed.label + ("" if each.needed.is_new else ": overhaul spares"),
                    each.needed.part_number,
                    b.whole(each.from_stock or None),
                    b.whole(each.order),
                    b.whole(cost),
                )
            )
    said = (
        f"{formatting.count(len(rows), 'line')} to order for the work up to {work.until:%d %b %Y}."
    )
    if priced := sum(bool(row[-1]) for row in rows):
        which = "They come" if priced == len(rows) else f"The {priced:,} with a price come"
        said += f" {which} to {formatting.money(total, ship.settings.currency)}."
    blocks: list[Block] = [Text(said, LEAD)]
    if not any(map(is_counted, ship.parts)):
        blocks.append(Text("No stock is given, so check what is on board first.", WARNING))
    elif unknown := dict.fromkeys(e.needed.name for e in every if _is_uncounted(e.needed, ship)):
        names = formatting.listed(unknown, 4)
        blocks.append(Text(f"No stock is given for {names}, so check on board first.", WARNING))
    headings = (
        "Needed",
        "Order by",
        "For",
        "Part",
        "Part number",
        "From stock",
        "Order",
        b.in_money("Cost", ship),
    )
    shown = [n for n in range(len(headings)) if any(row[n] for row in rows)]
    if rows:
        cells = ([row[n] for n in shown] for row in rows)
        blocks.append(b.table("The order", (headings[n] for n in shown), cells))
    blocks += [
        *top_up(ship, spares_for(work.plan), used),
        b.Signatures(("Chief engineer", "Purchasing")),
    ]
    return _report("The order", work, blocks, date)


def _standbys(ship: Ship, name: str) -> list[str]:
    machine = ship.machine(name)
    alike = (m for m in ship.machines if m.machine_type == machine.machine_type)
    return [m.name for m in alike if m.name != name and machine.role == Role.STANDBY]


def _point(date: datetime.date | None, meter: float | None) -> str:
    said = (f"{date:%d %b %Y}" if date else "", "" if meter is None else formatting.hours(meter))
    return "\n".join(filter(None, said))


def _risk(work: WorkList, decision: list[Postponement]) -> str:
    risks = [risk for each in decision if (risk := added_risk(work, each))]
    if not risks:
        return "Not known: no measured life speaks for these parts."
    safe, cost = 1.0, sum(cost for _, cost in risks)
    for chance, _ in risks:
        safe *= 1 - chance
    ship, ids = work.ship, {each.task for each in decision}
    money = formatting.about_money(cost, ship.settings.currency)
    parts = (ship.part(task.part) for task in ship.tasks if task.id in ids and task.part)
    is_priced = all(part.replacement_cost is not None for part in parts)
    return (
        f"The chance of a failure in the added time is {formatting.chance(1 - safe)}"
        + (f", at an average cost of about {money}." if is_priced else ".")
        + (
            f" That covers {len(risks)} of the {len(decision)} items."
            if decision[len(risks) :]
            else ""
        )
    )


def _cover(work: WorkList, tasks: list[Task]) -> Iterator[tuple[str, str]]:
    ship = work.ship
    late = {each.machine for each in work.packages if each.main and each.when == When.OVERDUE}
    names = _standbys(ship, tasks[0].machine)
    said = (
        f"{name} ({'has overdue work' if name in late else 'no overdue work'})" for name in names
    )
    yield "Standby", formatting.listed(said) or "None."
    parts = [ship.part(name) for name in dict.fromkeys(task.part for task in tasks if task.part)]
    stocks = (f"{p.label}: {p.stock if is_counted(p) else 'not counted'}" for p in parts)
    yield "Spares on board", "; ".join(stocks) or "Not known."


def _postponement(decision: list[Postponement], work: WorkList, new_page: bool) -> Iterator[Block]:
    first, ids = decision[0], {each.task for each in decision}
    tasks = [task for task in work.ship.tasks if task.id in ids]
    holds = any(due.postponed in decision for due in work.schedule.dues if due.postponed)
    name = tasks[0].machine if tasks else first.item.partition(",")[0]
    yield Heading(f"{name}: postponed to {first.new_date:%d %b %Y}", new_page)
    rows = (
        (each.item, _point(each.old_date, each.old_meter), _point(each.new_date, each.new_meter))
        for each in decision
    )
    yield b.table("Postponed", ("Item", "Was due", "Now due"), rows)
    facts = [("Decided", f"{first.decided:%d %b %Y}"), ("Reason", first.reason)]
    if holds:
        facts += [("Added risk", _risk(work, decision)), *_cover(work, tasks)]
    else:
        facts.append(("Since then", "The work has been done, or postponed again."))
    yield from (Text(f"{label}: {text}") for label, text in facts)
    if any(task.kind == Kind.SURVEY for task in tasks):
        yield Text("A survey can be put off only by class. Attach its agreement.", WARNING)
    yield Text(NOT_APPROVED, SMALL)
    yield b.Signatures(("Chief engineer", "Superintendent"))


def postponements(work: WorkList, date: datetime.date) -> Report:
    """One decision to a page, the latest first."""
    machines = {task.id: task.machine for task in work.ship.tasks}
    decisions: dict[object, list[Postponement]] = defaultdict(list)
    for each in work.ship.postponements:
        decisions[each.decided, each.new_date, each.reason, machines.get(each.task)].append(each)
    if not decisions:
        raise Refusal("Nothing has been postponed. That is done on the Work list tab.")
    latest = enumerate(reversed(decisions.values()))
    blocks = [block for n, each in latest for block in _postponement(each, work, n > 0)]
    return _report("Postponement", work, blocks, date)
