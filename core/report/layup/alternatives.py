"""The list beside other lists, other budgets and other costs."""

import math
from collections.abc import Iterator

from core.common import formatting
from core.layup.plan import NOTHING, Plan
from core.layup.review import Review
from core.layup.sensitivity import Swing
from core.layup.totals import Totals
from core.report import blocks as b
from core.report.blocks import LEAD, WARNING, Axis, Block, Chart, Heading, Table, Text, Value
from core.report.layup import time_line


def _compared(plan: Plan, name: str, totals: Totals) -> tuple[Value, ...]:
    extra = totals.long_run - plan.totals.long_run
    return (
        name,
        b.whole(totals.parts),
        b.whole(totals.layup_cost),
        b.fixed(totals.expected_failures, 2),
        b.cost(totals.failure_cost),
        b.cost(extra if abs(extra) >= 0.5 else 0),
    )


def _comparison(plan: Plan, first: str) -> tuple[str, ...]:
    seasons = plan.ship.settings.seasons_ahead
    dearer = "Dearer than this list" + (f" over {seasons} seasons" if seasons > 1 else "")
    return (
        first,
        "Parts",
        b.in_money("Cost at the stop" if plan.ship.stops else "Lay-up cost", plan.ship),
        "Failures next season",
        b.in_money("Their cost", plan.ship),
        b.in_money(dearer, plan.ship),
    )


def baselines(plan: Plan) -> Table:
    rows = [_compared(plan, "This list", plan.totals)]
    for name, totals in plan.baselines.items():
        rows.append(
            _compared(
                plan,
                "Only what must be done" if name == NOTHING and totals.parts else name,
                totals,
            )
        )
    when = "At the next stop" if plan.ship.stops else "At this lay-up"
    return Table("Comparison", _comparison(plan, when), tuple(rows), bold=(0,))


def other_lists(review: Review) -> Iterator[Block]:
    plan, lists = review.plan, review.best_lists
    if lists is None:
        return
    rivals = [other for other in lists if other.difference]
    close = sum(other.negligible for other in rivals)
    if not rivals:
        verdict = "There is no other list within your limits."
    elif min(other.extra for other in rivals) < -0.5 and not plan.gap:
        verdict = (
            "With your changes this is no longer the cheapest list. Press Run to plan the rest"
            " around them."
        )
    elif close:
        verdict = (
            f"{formatting.count(close, 'other list differs', 'other lists differ')} from this one"
            " by too little to matter. Choose among them as suits the work."
        )
    else:
        verdict = (
            "This list is clearly the best: the next costs about"
            f" {formatting.about_money(rivals[0].extra, plan.ship.settings.currency)} more."
        )
    yield Text(verdict, LEAD)
    if meaning := time_line.season(review.work):
        yield Text(meaning)
    yield baselines(plan)
    yield Heading(f"The {len(lists)} best lists" if len(lists) > 1 else "The only list")
    rows = [
        (
            *_compared(plan, other.difference or "This list", other.totals),
            "Too small to matter" if other.negligible and other.difference else "",
        )
        for other in lists
    ]
    yield Table(
        "Best lists",
        (*_comparison(plan, "How it differs from this list"), "Difference"),
        tuple(rows),
        tuple(n for n, other in enumerate(lists) if not other.difference),
    )


def _budget_chart(review: Review) -> Chart:
    plan = review.plan
    spent, saved = zip(*(review.by_budget or ()), strict=True)
    found = [
        b.series(b.LINE, "Best list for the money", spent, saved),
        b.series(b.POINTS, "This list", [plan.totals.layup_cost], [plan.saving(NOTHING)], colour=1),
    ]
    if plan.ship.settings.budget is not None and plan.ship.settings.budget <= 1.5 * max(spent):
        found.append(b.series(b.MARK, "Budget", [plan.ship.settings.budget], colour=2))
    return Chart(
        "What a larger or smaller budget would save",
        Axis(b.in_money("Spent at the next stop", plan.ship)),
        Axis(b.in_money("Saving", plan.ship)),
        tuple(found),
    )


def _holds(swing: Swing) -> str:
    def at(factor: float) -> str:
        return (
            f"{factor:.0%} of today's"
            if swing.value is None
            else formatting.about(swing.value * factor, swing.unit, 3)
        )

    low, high = swing.holds
    if swing.value == 0:
        return "it is zero, so was not varied"
    if low == 0 and math.isinf(high):
        return "over the whole range tried"
    return (
        f"up to {at(high)}"
        if low == 0
        else f"from {at(low)} up"
        if math.isinf(high)
        else f"from {at(low)} to {at(high)}"
    )


def what_if(review: Review) -> Iterator[Block]:
    plan, swings = review.plan, review.swings
    if swings is None:
        return
    currency = plan.ship.settings.currency
    if not swings:
        yield Text("No part has both a life and a price, so the list does not depend on costs.")
        return
    delay = next((swing for swing in swings if swing.name == "Delay cost"), None)
    if plan.cost_of_ticks > 0.5:
        yield Text(
            "You have changed the list since it was run. Press Run to see over what range it"
            " holds.",
            WARNING,
        )
    elif delay and delay.value:
        worst = max(delay.regrets)
        loss = (
            f"keeping this list would lose at most about {formatting.about_money(worst, currency)}"
            if worst >= 0.5
            else "it would still be the best"
        )
        yield Text(
            f"The list stays the same for a delay cost {_holds(delay)}. Were it half or double,"
            f" {loss}.",
            LEAD,
        )
    rows = [
        (
            s.name,
            "" if s.value is None else f"{formatting.exact(s.value)} {s.unit}",
            _holds(s),
            f"{s.factors[0]:.0%} to {s.factors[1]:.0%}",
            b.cost(max(r for r in (0, *s.regrets) if not math.isnan(r))),
        )
        for s in swings
    ]
    yield b.table(
        "What if",
        (
            "If this were different",
            "Now",
            "The list stays the same",
            "Range tried",
            b.in_money("Most lost by keeping the list", plan.ship),
        ),
        rows,
    )
    saving, order = plan.saving(NOTHING), swings[::-1]
    bars = [
        b.series(
            b.SPANS,
            name,
            [saving] * len(order),
            range(len(order)),
            [saving if math.isnan(s.savings[side]) else s.savings[side] for s in order],
            colour=side,
        )
        for side, name in enumerate(("Input lower", "Input higher"))
    ]
    ticks = tuple((float(n), swing.name) for n, swing in enumerate(order))
    # A list that holds only what must be done saves nothing, and its plots would be empty.
    if any(abs(each) >= 0.5 for swing in swings for each in swing.savings):
        yield Chart(
            "How the saving moves",
            Axis(b.in_money("Saving against doing nothing", plan.ship)),
            Axis("", ticks=ticks),
            tuple(bars),
        )
    if review.by_budget and any(abs(saved) >= 0.5 for _, saved in review.by_budget):
        yield _budget_chart(review)
