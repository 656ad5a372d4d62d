"""The years after this lay-up, and a look back at an earlier forecast."""

from collections.abc import Iterator

import numpy as np

from core.common import formatting
from core.layup import saved_plans
from core.layup.forecast import Year
from core.layup.plan import Plan
from core.layup.review import Review
from core.report import blocks as b
from core.report.blocks import (
    LEAD,
    SMALL,
    WARNING,
    Axis,
    Block,
    Chart,
    Heading,
    Series,
    Table,
    Text,
)
from core.report.layup import time_line
from core.ship.records import SavedPlan, Ship


def _years_table(plan: Plan, name: str, years: list[Year]) -> Table:
    rows = []
    for n, year in enumerate(years):
        due = [
            f"{count:.{0 if count >= 0.95 else 1}f} × {part}"
            for part, count in year.due.items()
            if count >= 0.05
        ]
        rows.append(
            (
                f"In {formatting.count(n, 'year')}" if n else "This one",
                ", ".join(due) or "Nothing",
                b.cost(year.budget) if n else b.whole(year.budget),
                b.fixed(year.failures),
                b.Figure(f"{year.availability:.1%}", year.availability, "0.0%"),
            )
        )
    return b.table(
        name,
        (
            "Lay-up",
            "Falls due",
            b.in_money("Budget", plan.ship),
            "Failures in the season after",
            "Availability",
        ),
        rows,
    )


def years_after(review: Review) -> Iterator[Block]:
    plan, years = review.plan, review.years
    if review.work.calendar.is_given:
        yield from (time_line.table(review.work), *time_line.notes(review.work))
        return
    if years is None:
        return
    currency, later = plan.ship.settings.currency, [year.budget for year in years[1:]]
    yield Text(
        (
            f"Set aside about {formatting.about_money(float(np.mean(later)), currency)} a year for"
            f" the next {len(later)} lay-ups. The dearest, in"
            f" {formatting.count(int(np.argmax(later)) + 1, 'year')}, needs about"
            f" {formatting.about_money(max(later), currency)}."
            if np.mean(later) >= 0.5
            else f"No spending is expected at the next {len(later)} lay-ups."
        ),
        LEAD,
    )
    steps = range(len(years))
    axis = Axis(
        "Years from now",
        ticks=tuple((float(n), str(n) if n else "now") for n in steps[:: 1 + len(years) // 16]),
    )
    yield Chart(
        "Lay-up budgets",
        axis,
        Axis(b.in_money("Budget", plan.ship)),
        (b.series(b.BARS, "", steps, [year.budget for year in years]),),
    )
    lines: list[Series] = [b.series(b.LINE, "This ship", steps, [year.failures for year in years])]
    if review.fleet_years:
        lines.append(
            b.series(
                b.DASHED,
                "With her sisters",
                steps,
                [year.failures for year in review.fleet_years],
                colour=1,
            )
        )
    yield Chart(
        "Failures to expect",
        axis,
        Axis("Failures in a season", limits=(0, 1.2 * max(max(line.y) for line in lines) + 1e-9)),
        tuple(lines),
    )
    yield _years_table(plan, "Years after", years)
    yield Text(
        "Later counts are averages, since a failure may bring a renewal forward. Later lay-ups are"
        " not held to a budget, and may gather work into fewer openings. Availability counts only"
        " these parts.",
        SMALL,
    )
    if review.fleet_years:
        yield Heading("With her sister ships")
        yield _years_table(plan, "With sisters", review.fleet_years)
        yield Text(
            "The sisters' parts are taken at the hours in their files, and at this ship's costs.",
            SMALL,
        )


def looking_back(ship: Ship, saved: SavedPlan) -> Iterator[Block]:
    sailed, outcomes = saved_plans.outcomes(ship, saved)
    if not sailed:
        yield Text(
            "Its season has not begun. Once Hours now has moved on and the logbook is imported,"
            " this shows the forecast against what happened."
        )
        return
    whole = outcomes[-1]
    verdict = (
        "within"
        if whole.low <= whole.happened <= whole.high
        else "above"
        if whole.happened > whole.high
        else "below"
    )
    yield Text(
        f"In the {formatting.hours(sailed)} since, the forecast was"
        f" {formatting.figure(whole.forecast, 2)} failures and the logbook has {whole.happened}:"
        f" {verdict} the range to expect.",
        LEAD,
    )
    if not saved.done:
        yield Text(
            "This plan was not recorded as done, so the forecast may be for work that never"
            " happened.",
            WARNING,
        )
    rows = [
        (
            o.part,
            b.fixed(o.forecast),
            f"{o.low} to {o.high}",
            b.whole(o.happened),
            (
                ""
                if o.low <= o.happened <= o.high
                else "More than expected"
                if o.happened > o.high
                else "Fewer than expected"
            ),
        )
        for o in outcomes
    ]
    yield b.table(
        "Forecast",
        ("Part", "Forecast", "Nine seasons in ten", "Happened", "Note"),
        rows,
        total=True,
    )
