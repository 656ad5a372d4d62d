"""What follows the packages on paper: each part's figures, and what they rest on."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator

from core import failure_costs
from core.common import formatting
from core.history.derive import AT_LEAST, ESTIMATED
from core.layup.plan import BY_SCHEDULE, CHIEFS, CUT_BY_BUDGET, CUT_BY_LABOUR, Line, Plan
from core.layup.review import Review
from core.layup.work_list import WorkList
from core.lives.part_life import PartLife
from core.report import blocks as b
from core.report.blocks import (
    SMALL,
    TICK_BOX,
    Block,
    Figure,
    Heading,
    Table,
    Text,
    Value,
)
from core.report.common import values_text
from core.report.layup import alternatives, spares, time_line
from core.report.layup.summary import has_no_advice, horizon
from core.report.lives.text import behaviour
from core.ship import fields
from core.ship.records import KEEP, RECONDITION, Ship
from core.ship.tasks import RENEWING, Kind

GAIN = "Gain after cost"
_ASSUMED = (
    "season_hours",
    "voyage_hours",
    "port_hours",
    "speed",
    "speed_one_out",
    "running_cost",
    "running_share",
    "delay_cost",
    "repair_cost_per_hour",
    "seasons_ahead",
    "discount_rate",
    "budget",
    "labour_limit",
    "failure_ceiling",
)
_ONLY_FOR_SEVERAL = ("voyage_hours", "port_hours", "speed", "speed_one_out", "running_share")


def hours_of(line: Line) -> Value:
    mark = {AT_LEAST: "at least ", ESTIMATED: "about "}.get(line.basis, "")
    return Figure(f"{mark}{line.hours:,.0f}", line.hours)


def reason_of(line: Line, ship: Ship) -> str:
    """The plan's reason, or the chief's own."""
    if line.reason != CHIEFS:
        return line.reason
    given = next((choice.reason for choice in ship.choices if choice.slot == line.slot), "")
    return f"{CHIEFS}: {given}" if given else CHIEFS


def overhauled_parts(ship: Ship) -> set[str]:
    """Those that the schedule makes as new by overhauling them, and never by buying one."""
    its = {kind: {t.part for t in ship.tasks if t.kind == kind} for kind in RENEWING}
    return its[Kind.OVERHAUL] - its[Kind.RENEW]


def _work(plan: Plan) -> Table:
    """By engine and cylinder, each cylinder's opening-up first."""
    engines = {engine.name: n for n, engine in enumerate(plan.ship.machines)}
    rows: list[tuple[Value, ...]] = [
        (TICK_BOX, engine, b.whole(position), job, "", "", b.whole(cost), "", "Opening up")
        for engine, position, job, cost in plan.jobs
    ]
    for line in plan.work:
        name = plan.ship.label(line.slot.part) + (
            " (recondition)" if line.action == RECONDITION else ""
        )
        price = (
            b.whole(line.cost)
            if plan.ship.part(line.slot.part).replacement_cost is not None
            else "no price"
        )
        rows.append(
            (
                TICK_BOX,
                line.slot.engine,
                b.whole(line.slot.position),
                name,
                hours_of(line),
                b.chance(line.chance_if_kept),
                price,
                b.cost(line.saving, 2),
                reason_of(line, plan.ship),
            )
        )
    rows.sort(key=lambda row: (engines[str(row[1])], len(str(row[2])), str(row[2])))
    rules = tuple(n for n in range(1, len(rows)) if rows[n][1:3] != rows[n - 1][1:3])
    total = "Total of these" if plan.ship.tasks else "Total"
    rows.append(("", "", "", total, "", "", b.whole(plan.totals.layup_cost), "", ""))
    headings = (
        "",
        "Engine",
        "No.",
        "Part or job",
        "Hours",
        "Chance of failing if kept",
        b.in_money("Cost", plan.ship),
        b.in_money(GAIN, plan.ship),
        "Why",
    )
    return Table("Work", headings, tuple(rows), (len(rows) - 1,), (*rules, len(rows) - 1))


def _left_off(plan: Plan) -> Iterator[Block]:
    """What the chief struck out, and then what a limit cut."""
    ship = plan.ship
    struck = {choice.slot: choice.reason for choice in ship.choices if choice.action == KEEP}
    groups: dict[tuple[str, str, str], list[Line]] = defaultdict(list)
    for line in sorted(plan.lines, key=lambda line: line.slot not in struck):
        if line.slot in struck:
            why = f"Struck out by the chief engineer: {struck[line.slot] or 'no reason given'}"
            groups[line.slot.engine, line.slot.part, why].append(line)
        elif line.reason in (CUT_BY_BUDGET, CUT_BY_LABOUR):
            groups[line.slot.engine, line.slot.part, line.reason].append(line)
    rows = [
        (
            machine,
            ship.label(part),
            formatting.spans({line.slot.position for line in lines}),
            b.chance(max((line.chance_if_kept or 0 for line in lines), default=0) or None),
            b.whole(sum(line.cost for line in lines) or None),
            why,
        )
        for (machine, part, why), lines in groups.items()
    ]
    if rows:
        cost = b.in_money("Parts would cost", ship)
        headings = ("Machine", "Part", "No.", "Highest chance of failing", cost, "Why")
        yield from (Heading("Left off the list"), b.table("Left off", headings, rows))


def _close_calls(review: Review) -> Iterator[Block]:
    calls = review.close_calls()
    yield Heading("Close calls to inspect")
    if review.agreement is None:
        yield Text(
            "These had not yet been worked out when this was printed. The list does not depend on"
            " them. To have them, print again when the run has ended."
        )
        return
    if not calls:
        yield Text(
            "None: the advice for every part holds for most of the lives that fit what is known."
        )
        return
    yield Text(
        "For these the advice could go either way, given how little is known of their lives. Let"
        " what you see decide."
    )
    rows = [
        (
            line.slot.engine,
            b.whole(line.slot.position),
            line.slot.part,
            hours_of(line),
            b.chance(line.chance_if_kept),
            line.action.capitalize(),
            b.chance(share),
        )
        for line, share in calls[:25]
    ]
    yield b.table(
        "Close calls",
        ("Engine", "No.", "Part", "Hours", "Chance of failing if kept", "Advice", "How sure"),
        rows,
    )
    if len(calls) > 25:
        yield Text(f"The Work list tab shows {len(calls) - 25:,} more.", SMALL)


def _source(known: PartLife) -> str:
    """Without the part's own figures, which the table gives, so that parts can share it."""
    said = known.source().replace(f" ({known.record()})", "") if known.belief else known.source()
    return re.sub(r" \d+% is this ship's own evidence\.", "", said)


def _assumptions(work: WorkList) -> Iterator[Block]:
    plan, ship = work.plan, work.plan.ship
    yield Heading("Assumptions")
    names = [n for n in _ASSUMED if len(ship.engines) > 1 or n not in _ONLY_FOR_SEVERAL]
    given = values_text(ship.settings, (fields.named(fields.SETTINGS, n) for n in names), ship)
    meters = formatting.listed(
        f"{engine.name} {formatting.hours(engine.hours_now)}" for engine in ship.engines
    )
    yield Text(f"Hours now: {meters}. {given} {time_line.season(work)}".strip())
    rows = []
    sources: dict[str, list[str]] = defaultdict(list)
    for part in ship.parts:
        if ship.tasks and part.name not in plan.problem.costs_to_go:
            continue  # the schedule alone speaks for it
        known = plan.life_models.parts[part.name]
        life = known.belief.typical if known.belief else None
        sources[_source(known)].append(part.name)
        kept = Counter(
            line.reason
            for line in plan.lines
            if line.slot.part == part.name and line.action == KEEP
        )
        rows.append(
            (
                part.name,
                behaviour(known),
                b.estimate(life.quantile(0.5) if life else None, 2),
                b.cost(
                    failure_costs.failure_cost(part, ship)
                    if part.name in plan.problem.costs_to_go
                    else None
                ),
                known.record() if life and known.recorded else "",
                b.Figure(f"{known.own_share:.0%}", known.own_share, "0%") if life else "",
                "; ".join(f"{count}: {reason.lower()}" for reason, count in kept.most_common()),
            )
        )
    yield b.table(
        "Lives",
        (
            "Part",
            "How it fails",
            "Half fail by, h",
            b.in_money("One failure", ship),
            "On record",
            "Own evidence",
            "Kept, and why",
        ),
        rows,
    )
    for source, parts in sources.items():
        yield Text(f"{', '.join(parts)}: {source}")
    yield Text(
        "Savings are averages: any one season may go better or worse. Each comparison changes this"
        " stop only, and takes later ones to be well planned.",
        SMALL,
    )


def blocks(review: Review) -> Iterator[Block]:
    plan = review.plan
    if any(line.reason != BY_SCHEDULE for line in plan.work):
        yield from (Heading("Part by part, at the next stop"), _work(plan))
        yield Text(
            f"{GAIN} is what the work should save {horizon(plan)} once it has been paid for. Any"
            " figure above zero means that it pays.",
            SMALL,
        )
    yield from _left_off(plan)
    if not review.work.has_schedule and not has_no_advice(plan):
        yield from (Heading("Parts to order"), *spares.order_list(review))
    if not has_no_advice(plan):
        yield from _close_calls(review)
        yield from (Heading("Beside other ways to decide"), alternatives.baselines(plan))
    yield from _assumptions(review.work)
