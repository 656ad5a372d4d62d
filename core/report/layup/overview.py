"""What stands above the packages: three lines that sum them up, and the cautions."""

from collections import Counter
from collections.abc import Iterable

from core.common import formatting
from core.layup.work_list import WorkList
from core.report.layup import summary as of_plan
from core.report.layup import time_line
from core.report.schedule import due_list
from core.schedule.packages import is_heavy
from core.schedule.work import Layer, When, WorkLine
from core.ship.tasks import RENEWING, Kind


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
        return (
            "The list follows the ship's own intervals. No prices are given, so no costs are shown."
        )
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
