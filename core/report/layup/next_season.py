"""Next season as simulated: the spread of cost and delay, and the parts behind them."""

from collections.abc import Iterator

import numpy as np

from core.common import formatting
from core.layup.plan import Plan
from core.layup.review import Review
from core.layup.simulate import Seasons
from core.report import blocks as b
from core.report.blocks import LEAD, SMALL, Axis, Block, Chart, Text
from core.report.layup import time_line
from core.survival.distributions import Floats


def _spread(title: str, label: str, values: Floats, average: float) -> Chart:
    # Edges come from the formula's average, so that they stand still while the bars fill in.
    top = max(formatting.rounded(float(np.quantile(values[:2000], 0.995)), 2), average, 1e-9)
    counts, edges = np.histogram(np.clip(values, 0, top), 30, (0, top))
    bars = b.series(b.BARS, "Simulated seasons", (edges[1:] + edges[:-1]) / 2, counts / len(values))
    mark = b.series(b.MARK, f"Average {formatting.figure(average)}", [average], colour=1)
    return Chart(title, Axis(label), Axis("Share of seasons", percent=True), (bars, mark))


def cost_chart(plan: Plan, seasons: Seasons) -> Chart:
    return _spread(
        "What failures may cost next season",
        b.in_money("Cost of failures", plan.ship),
        seasons.cost,
        plan.totals.failure_cost,
    )


def ranked_bars(title: str, label: str, values: dict[str, float], percent: bool = False) -> Chart:
    names = sorted(values, key=lambda name: values[name])[-10:]
    bars = b.series(
        b.SPANS, "", [0] * len(names), range(len(names)), [values[name] for name in names]
    )
    return Chart(
        title, Axis(label, percent=percent), Axis("", ticks=tuple(enumerate(names))), (bars,)
    )


def season(review: Review) -> Iterator[Block]:
    plan, seasons = review.plan, review.seasons
    if seasons is None or not len(seasons.cost):
        return
    if not plan.problem.costs_to_go:
        yield Text("No part has a life, so nothing can be said of next season's failures.", LEAD)
        return
    cost, lost = (float(np.quantile(each, 0.9)) for each in (seasons.cost, seasons.hours_lost))
    money = formatting.about_money(cost, plan.ship.settings.currency)
    outcome = (
        f"failures cost under {money} and lose"
        f" {f'under {formatting.about(lost)}' if lost else 'no time'}"
        if cost >= 0.5
        else "failures cost nothing"
    )
    if meaning := time_line.season(review.work):
        yield Text(meaning, LEAD)
    yield Text(
        "With this list, the chance of a trouble-free season is"
        f" {formatting.chance(plan.totals.trouble_free)}, and of lying stopped at sea"
        f" {formatting.chance(plan.totals.stopped_at_sea)}. Nine seasons in ten, {outcome}.",
        LEAD,
    )
    yield Text(
        f"From {len(seasons.cost):,} simulated seasons, of which"
        f" {formatting.chance(seasons.trouble_free)} were trouble-free and"
        f" {formatting.chance(seasons.stopped_at_sea)} had a stop at sea. The last bar of a plot"
        " holds all beyond it.",
        SMALL,
    )
    yield cost_chart(plan, seasons)
    yield _spread(
        "Hours that may be lost",
        "Hours lost in the season, h",
        seasons.hours_lost,
        plan.totals.hours_lost,
    )
    judged = plan.problem.costs_to_go
    yield ranked_bars(
        "Which parts cause the cost",
        b.in_money("Average for a season", plan.ship),
        {n: seasons.cost_by_part[n] for n in judged},
    )
    if stops := sum(seasons.stops_by_part.values()):
        yield ranked_bars(
            "Which parts stop the ship at sea",
            "Share of the failures that do it",
            {n: seasons.stops_by_part[n] / stops for n in judged},
            True,
        )
