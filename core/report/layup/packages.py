"""The list's packages in words and tables, for the screen and for paper."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from core.common import formatting
from core.layup.work_list import WorkList
from core.report import blocks as b
from core.report.blocks import SMALL, TICK_BOX, Block, Heading, Table, Text, Value
from core.report.layup import summary as of_plan
from core.report.layup import time_line
from core.report.schedule import due_list, wording
from core.schedule.packages import Needed, Package, is_heavy
from core.schedule.work import Layer, When, WorkLine
from core.ship.records import Ship
from core.ship.tasks import RENEWING, Kind, StopKind, Where

_LONGEST = 64  # letters of a task's own words on paper
_ROOMY = 420  # lines of work; with more they run on, so that a year stays within twelve pages


def summary(work: WorkList) -> list[str]:
    """What is overdue, what falls due, and what is known of the cost."""
    if work.has_schedule:
        return [_overdue(work), _coming(work), f"{_next_stop(work)} {_money(work)}".strip()]
    lines = of_plan.summary(work.plan)
    if work.calendar.is_given:
        lines[0] = f"At the {time_line.stop_name(work.next_stop)}: {lines[0]}"
        lines[1:] = [line.replace("next season", "until the stop after") for line in lines[1:]]
    if others := [line for line in work.lines if not work.stop_of(line)]:
        lines[0] += f" In service, by {work.until:%d %b %Y}: {_kinds(others)}."
    return lines


def _next_stop(work: WorkList) -> str:
    if not work.calendar.is_given:
        return ""
    heavy = list(filter(is_heavy, work.at_next_stop))
    cost = work.outlay(heavy).cost
    money = f", for {formatting.money(cost, work.ship.settings.currency)}" if cost else ""
    name = time_line.stop_name(work.next_stop)
    return f"The {name} takes {_kinds(heavy) or 'no heavy work'}{money}."


def _kinds(lines: Iterable[WorkLine]) -> str:
    def noun(line: WorkLine) -> str:
        if line.defect or not is_heavy(line):
            return "open defect" if line.defect else "check"
        return _NOUNS[line.task.kind]

    counts = Counter(map(noun, lines))
    order = ("open defect", "overhaul", "renewal", "survey", "opening-up", "check")
    return formatting.listed(formatting.count(counts[each], each) for each in order if counts[each])


_NOUNS: dict[str, str] = {
    Kind.RENEW: "renewal",
    Kind.OVERHAUL: "overhaul",
    Kind.SURVEY: "survey",
    Kind.INSPECT: "opening-up",
}


def _overdue(work: WorkList) -> str:
    late = [line for line in work.lines if line.when == When.OVERDUE]
    day = f"{work.schedule.today:%d %b %Y}"
    return f"Overdue on {day}: {_kinds(late)}." if late else f"Nothing is overdue on {day}."


def _coming(work: WorkList) -> str:
    coming = [package for package in work.packages if package.when != When.OVERDUE]
    heavy = [line for package in coming for line in package.main]
    checks = {line.task.id for package in coming for line in package.lines} - {
        e.task.id for e in heavy
    }
    said = (
        [f"{_kinds(heavy)}, in {formatting.count(sum(bool(p.main) for p in coming), 'package')}"]
        if heavy
        else []
    )
    said += [f"{formatting.count(len(checks), 'check')}"] if checks else []
    end = f"{work.until:%d %b %Y}"
    return f"Due by {end}: {', and '.join(said)}." if said else f"Nothing more falls due by {end}."


def _money(work: WorkList) -> str:
    if not work.has_prices:
        return "It follows the ship's own intervals. No prices are given, so no costs are shown."
    currency = work.ship.settings.currency
    parts = [line for line in work.lines if line.task.kind in RENEWING]
    priced = [line.cost for line in parts if line.cost is not None]
    lacking = (
        f", and {len(parts) - len(priced):,} have no price" if len(priced) < len(parts) else ""
    )
    total = formatting.money(sum(priced), currency)
    jobs = work.outlay(work.lines).jobs
    opening = f" and opening up {formatting.money(jobs, currency)}" if jobs else ""
    tasks = formatting.count(len(priced), "task")
    cost = f"In all, the parts for {tasks} cost {total}{opening}{lacking}."
    sooner = sum(line.layer == Layer.SOONER for line in work.lines)
    early = (
        f"{formatting.count(sooner, 'part pays', 'parts pay')} to renew sooner than due."
        if sooner
        else "No part pays to renew sooner."
    )
    return f"{cost} {early}" if work.plan.problem.costs_to_go else cost


def cautions(work: WorkList) -> list[str]:
    """The gravest first. The plan's own matter only where it has judged a part."""
    clashes = list(time_line.cautions(work))
    if not work.has_schedule:
        return [*clashes, *of_plan.cautions(work.plan)]
    found = due_list.cautions(work.schedule)
    broken = [] if work.calendar.is_given and clashes else work.plan.broken_limits()
    if work.plan.problem.costs_to_go:
        rest = [c for c in of_plan.cautions(work.plan) if c not in work.plan.broken_limits()]
        return [*clashes, *broken, *found[:1], *rest, *found[1:]]
    if questions := len({question.key for question in work.ship.questions}):
        waiting = formatting.count(questions, "question waits", "questions wait")
        found.insert(0, f"{waiting} on the Logbook tab, and may change this list.")
    return [*clashes, *broken, *found]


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
    return ". ".join([first.why, *others])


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


def have_ready(package: Package, ship: Ship) -> str:
    parts = package.parts(ship)
    new, kits = (", ".join(_named(p) for p in parts if p.is_new == each) for each in (True, False))
    return "; ".join(filter(None, (new and f"new {new}", kits and f"spares to overhaul {kits}")))


def _named(part: Needed) -> str:
    label = f"{part.label} ({part.part_number})" if part.part_number else part.label
    return f"{part.number} × {label}" if part.number > 1 else label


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


def _work_lines(package: Package, again: list[Package], ship: Ship) -> list[str]:
    first = [line for line in package.main if not line.repeat]
    texts = folded(first, _LONGEST)
    repeated = dict.fromkeys(
        text.partition(":")[0] for text in folded(line for line in package.main if line.repeat)
    )
    if repeated:
        texts.append(f"As before: {', '.join(repeated)}")
    if checks := len(package.lines) - len(package.main):
        texts[-1] += f" (with {formatting.count(checks, 'check')})"
    if first and first[0].task.id and (ready := have_ready(package, ship)):
        texts.append(f"Have ready: {ready}")
    if again:
        texts.append(f"Again: {', '.join(f'{each.date.day} {each.date:%b %y}' for each in again)}")
    return texts


def _note(package: Package) -> str:
    """What stands under its name. That it falls due goes without saying."""
    if package.when == When.OVERDUE:
        return why(package).replace(". In port", "")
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
    texts = [_work_lines(package, again, ship) for package, again in shown]
    between = "\n" if sum(map(len, texts)) <= _ROOMY else " • "
    rows = []
    for (package, _), lines in zip(shown, texts, strict=True):
        name = "\n".join(filter(None, (package.machine, package.title, _note(package))))
        when = date(package)
        if where := place(package):
            text = f"{when}\n{where}"
            when = text if isinstance(when, str) else replace(when, text=text)
        cost = (b.whole(cost_of(package, work)),) if work.has_prices else ()
        rows.append((TICK_BOX, when, name, between.join(lines), *cost))
    money = (b.in_money("Cost", ship),) if work.has_prices else ()
    return b.table(
        "Packages", ("", "When", "Package", "Work, and parts to have ready", *money), rows
    )


def cost_of(package: Package, work: WorkList) -> float | None:
    """Its parts and its opening up."""
    jobs = work.outlay(package.main).jobs
    return None if package.cost is None and not jobs else (package.cost or 0) + jobs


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
