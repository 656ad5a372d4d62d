"""The printed list: the document that the chief signs and sends to the office."""

import datetime
from collections.abc import Callable, Iterator
from dataclasses import replace

from core.common import formatting
from core.common.errors import Place
from core.layup import saved_plans
from core.layup.review import Review
from core.layup.work_list import WorkList
from core.logbook.answers import grouped
from core.report import blocks as b
from core.report.blocks import (
    LEAD,
    SMALL,
    WARNING,
    Block,
    Heading,
    Report,
    Table,
    Text,
)
from core.report.common import SIMULATED
from core.report.layup import (
    alternatives,
    evidence,
    forecast,
    next_season,
    overview,
    package_tables,
    spares,
)
from core.report.layup.summary import cautions, has_no_advice, summary
from core.report.schedule.due_list import FORECAST, NOT_APPROVED
from core.schedule.work import When
from core.ship.records import SavedPlan, Ship

PRECEDENCE = "Maker's and class limits take precedence over this list."
_CAUTIONS = 3
# The pages behind the list.
DETAILS: dict[str, Callable[[Review], Iterator[Block]]] = {
    "Next season": next_season.season,
    "Other lists": alternatives.other_lists,
    "What if": alternatives.what_if,
    "The years after": forecast.years_after,
    "Spares and order": spares.spares,
}


def details_of(work: WorkList) -> list[str]:
    """The pages that have something to say. With stops, the time line gives the years after."""
    if has_no_advice(work.plan) or (work.has_schedule and not work.plan.problem.costs_to_go):
        return []
    return [name for name in DETAILS if name != "The years after" or not work.calendar.is_given]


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
    warnings = [line for line in overview.cautions(work) if line != SIMULATED]
    blocks: list[Block] = [Text(line, LEAD) for line in overview.summary(work)]
    blocks += [Text(line, WARNING) for line in warnings[:_CAUTIONS]]
    notes = [SIMULATED] if plan.ship.settings.simulated else []
    notes += [PRECEDENCE, NOT_APPROVED]
    if work.has_schedule:
        notes.append(f"{FORECAST} (?) marks a task whose row is one to check.")
    blocks.append(Text(" ".join(notes), SMALL))
    blocks += package_tables.blocks(work)
    if plan.problem.costs_to_go or not work.has_schedule:
        blocks += evidence.blocks(review)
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
    title = "Behind the work list" if review.work.calendar.is_given else "Behind the lay-up list"
    return b.report_of(title, plan.ship, blocks, date)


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
        late = sum(bool(e.main) and e.when == When.OVERDUE for e in review.work.packages)
        count += f" ({late:,} overdue)" if late else ""
        about = f"{count}, up to {review.work.until:%d %b %Y}"
    saved = SavedPlan(
        number, date, about, report, saved_plans.inputs_of(plan), saved_plans.forecast_of(plan)
    )
    return replace(ship, plans=(*ship.plans, saved)), saved
