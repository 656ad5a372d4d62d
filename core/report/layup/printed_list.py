"""The printed list: the document that the chief signs and sends to the office."""

import datetime
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace

from core import failure_costs
from core.common import formatting
from core.common.errors import Place
from core.history.derive import AT_LEAST, ESTIMATED
from core.layup import saved_plans
from core.layup.plan import BY_SCHEDULE, Line, Plan
from core.layup.review import Review
from core.logbook.answers import grouped
from core.report import blocks as b
from core.report.blocks import (
    LEAD,
    SMALL,
    TICK_BOX,
    WARNING,
    Block,
    Figure,
    Heading,
    Report,
    Table,
    Text,
    Value,
)
from core.report.common import SIMULATED, values_text
from core.report.layup import alternatives, forecast, next_season, packages, spares
from core.report.layup.summary import cautions, summary
from core.report.lives.text import behaviour
from core.report.schedule.due_list import FORECAST, NOT_APPROVED
from core.ship import fields
from core.ship.records import KEEP, RECONDITION, SavedPlan, Ship

PRECEDENCE = "Maker's and class limits take precedence over this list."
_CAUTIONS = 3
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


# The pages behind the list.
DETAILS: dict[str, Callable[[Review], Iterator[Block]]] = {
    "Next season": next_season.season,
    "Other lists": alternatives.other_lists,
    "What if": alternatives.what_if,
    "The years after": forecast.years_after,
    "Spares and order": spares.spares,
}


def hours_of(line: Line) -> Value:
    mark = {AT_LEAST: "at least ", ESTIMATED: "about "}.get(line.basis, "")
    return Figure(f"{mark}{line.hours:,.0f}", line.hours)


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
                line.reason,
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
        b.in_money("Saves", plan.ship),
        "Why",
    )
    return Table("Work", headings, tuple(rows), (len(rows) - 1,), (*rules, len(rows) - 1))


def _close_calls(review: Review) -> Iterator[Block]:
    calls = review.close_calls()
    yield Heading("Close calls to inspect")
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


def _assumptions(plan: Plan) -> Iterator[Block]:
    ship = plan.ship
    yield Heading("Assumptions")
    names = [n for n in _ASSUMED if len(ship.engines) > 1 or n not in _ONLY_FOR_SEVERAL]
    given = values_text(ship.settings, (fields.named(fields.SETTINGS, n) for n in names), ship)
    meters = formatting.listed(
        f"{engine.name} {formatting.hours(engine.hours_now)}" for engine in ship.engines
    )
    yield Text(f"Hours now: {meters}. {given}")
    rows = []
    for part in ship.parts:
        if ship.tasks and part.name not in plan.problem.costs_to_go:
            continue  # the schedule alone speaks for it
        known = plan.life_models.parts[part.name]
        life = known.belief.typical if known.belief else None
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
                known.source(),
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
            "Source of the life",
            "Kept, and why",
        ),
        rows,
    )
    yield Text(
        "Savings are averages: any one season may go better or worse. Each comparison changes this"
        " lay-up only, and takes later ones to be well planned.",
        SMALL,
    )


def open_questions(ship: Ship) -> Iterator[Block]:
    if groups := grouped(ship.questions):
        yield Heading("Open questions in the logbook")
        rows = [
            (str(Place(g[0].file, g[0].sheet, g[0].row)), b.whole(len(g)), g[0].message)
            for g in groups[:30]
        ]
        yield b.table("Questions", ("First at", "Rows", "Question"), rows)
        if len(groups) > 30:
            yield Text(f"The Logbook tab shows {len(groups) - 30:,} more.", SMALL)


def layup_report(review: Review, date: datetime.date) -> Report:
    """Page one stands alone: the period, three lines, at most three cautions, then the work."""
    plan, work = review.plan, review.work
    warnings = [line for line in packages.cautions(work) if line != SIMULATED]
    blocks: list[Block] = [Text(line, LEAD) for line in packages.summary(work)]
    blocks += [Text(line, WARNING) for line in warnings[:_CAUTIONS]]
    notes = [SIMULATED] if plan.ship.settings.simulated else []
    notes += [PRECEDENCE, NOT_APPROVED]
    if work.has_schedule:
        notes.append(f"{FORECAST} (?) marks a task whose row is one to check.")
    blocks.append(Text(" ".join(notes), SMALL))
    blocks += packages.blocks(work)
    if plan.problem.costs_to_go or not work.has_schedule:
        blocks += _costs_and_evidence(review)
    if warnings[_CAUTIONS:]:
        blocks += [
            Heading("Further cautions"),
            *(Text(line, WARNING) for line in warnings[_CAUTIONS:]),
        ]
    blocks += open_questions(plan.ship)
    blocks.append(b.Signatures(("Chief engineer", "Superintendent")))
    is_dated = work.has_schedule or work.calendar.is_given or not work.is_usual_period
    period = f"Work list, {work.schedule.today:%d %b %Y} to {work.until:%d %b %Y}"
    return b.report_of(period if is_dated else "Lay-up list", plan.ship, blocks, date)


def details_report(review: Review, date: datetime.date) -> Report:
    plan = review.plan
    blocks: list[Block] = [Text(" ".join(summary(plan)))]
    blocks += [Text(line, WARNING) for line in cautions(plan)]
    for name, page in DETAILS.items():
        blocks += [Heading(name), *page(review)]
    return b.report_of("Behind the lay-up list", plan.ship, blocks, date)


def with_saved_plan(ship: Ship, review: Review, date: datetime.date) -> tuple[Ship, SavedPlan]:
    """Keeps the plan as it would print today. One that is saved already is not saved again."""
    plan, printed = review.plan, layup_report(review, date)
    on_paper = (block for block in printed.blocks if not isinstance(block, Table) or block.on_paper)
    report = b.to_json(replace(printed, blocks=tuple(on_paper)))
    if same := next((saved for saved in ship.plans if saved.report == report), None):
        return ship, same
    number = max((saved.id for saved in ship.plans), default=0) + 1
    about = (
        f"{formatting.count(plan.totals.parts, 'part')},"
        f" {formatting.money(plan.totals.layup_cost, ship.settings.currency)}"
    )
    if review.work.has_schedule:
        count = formatting.count(sum(bool(each.main) for each in review.work.packages), "package")
        about = f"{count}, up to {review.work.until:%d %b %Y}"
    saved = SavedPlan(
        number, date, about, report, saved_plans.inputs_of(plan), saved_plans.forecast_of(plan)
    )
    return replace(ship, plans=(*ship.plans, saved)), saved


def _costs_and_evidence(review: Review) -> Iterator[Block]:
    plan = review.plan
    if any(line.reason != BY_SCHEDULE for line in plan.work):
        yield from (Heading("Part by part, at the next stop"), _work(plan))
    if not review.work.has_schedule:
        yield from (Heading("Parts to order"), *spares.order_list(review))
    yield from _close_calls(review)
    yield from (Heading("Beside other ways to decide"), alternatives.baselines(plan))
    yield from _assumptions(plan)
