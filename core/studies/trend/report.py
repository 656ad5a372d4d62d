"""Repair it again, or replace it? The answer, where each machine stands, and the evidence."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from core.common import formatting
from core.report import blocks as b
from core.report.blocks import LEAD, SMALL, WARNING, Block, Heading, Text, Value
from core.report.json_data import Data
from core.ship import fields
from core.ship.fields import Field
from core.ship.records import Ship
from core.studies.trend import advice, charts, inputs, study
from core.studies.trend.arithmetic_process import Cycles, Regression
from core.studies.trend.study import Group, Result

QUESTION = "Repair it again, or replace it?"

# fmt: off
KIND_FIELDS = (
    Field("replacement_cost", "Replacement cost", fields.MONEY,
          "A new machine, installed, less what the old one fetches.", optional=True, positive=True),
    Field("repair_cost", "Cost of a repair", fields.MONEY,
          "What each failure costs however long it takes. For the ship's machines, a blank takes"
          " the "
          "average by the Ship tab's costs, unless a day in repair has a cost.", optional=True),
    Field("repair_day_cost", "Cost of a day in repair", fields.MONEY,
          "Labour and lost earnings for each day of a repair, on top of the cost of a repair. "
          "Used where the record gives repair times.", optional=True),
    Field("unit", "Ages are in", fields.CHOICE,
          "The unit of the ages in the repair history. Choosing one converts nothing.",
          options=inputs.UNITS),
    Field("yearly_hours", "Hours a year", fields.NUMBER,
          "Running hours of one machine in a year. Blank: as on the Ship tab.",
          "h", 1, 8784, optional=True),
    Field("watched_until", "Record complete to", fields.TEXT,
          "The date up to which machines still installed have run without failing, like "
          "2024-03-31. Blank: the last date in the record.", optional=True),
)
# fmt: on
_ROWS = 12  # of a table that could go on and on


def blocks(result: Result, ship: Ship, on_screen: bool = False) -> Iterator[Block]:
    yield from group_blocks(result.shown, ship, on_screen)
    if len(result.groups) > 1:
        yield Heading("Every kind of machine")
        yield overview(result.groups)


def overview(groups: Sequence[Group]) -> b.Table:
    rows = [
        (
            group.name,
            b.whole(len(group.machines)),
            b.whole(group.failures),
            advice.FINDINGS[group.verdict],
            b.whole(group.best),
        )
        for group in groups
    ]
    return b.table("Kinds", ("Kind", "Machines", "Failures", "Finding", "Replace at failure"), rows)


def group_blocks(group: Group, ship: Ship, on_screen: bool = False) -> Iterator[Block]:
    """The screen has every caution under the answer, and leaves shape and scale to the paper."""
    yield Text(advice.headline(group), LEAD)
    yield from (Text(text, WARNING) for text in advice.to_do(group))
    if on_screen:
        yield from (Text(text, WARNING) for text in advice.cautions(group))
    if group.cycles:
        yield from _policy(group, group.cycles, ship)
    yield from _by_age(group, ship)
    yield Heading("Where each machine stands")
    yield _standing(group)
    if group.failures:
        yield charts.growth(group)
    if group.runs and group.runs.count > 1:
        yield charts.runs(group)
    if group.repairs and group.repairs.count > 1:
        yield charts.repairs(group)
    yield Heading("The evidence")
    yield b.table("Evidence", ("Test or figure", "Value", "Meaning"), _evidence(group, on_screen))
    if not on_screen and (cautions := " ".join(advice.cautions(group))):
        yield Text(cautions, SMALL)


def _picked(count: int, wanted: int | None) -> list[int]:
    """Some of 1 to `count`: spread evenly, and with the neighbours of `wanted`."""
    near = range(max(wanted - 1, 1), min(wanted + 1, count) + 1) if wanted else ()
    spread = np.linspace(1, count, min(count, _ROWS - len(near) * (count > _ROWS)))
    return sorted({*near, *(round(each) for each in spread)})


def _policy(group: Group, cycles: Cycles, ship: Ship) -> Iterator[Block]:
    currency, unit, best = ship.settings.currency, advice.unit_of(group), group.best
    spans = {span.failure: span for span in cycles.spans()}
    costs = cycles.costs(group.kind.replacement_cost or 0) if group.is_costed else None
    if best and costs is not None:
        holds = ""
        if best in spans:
            span = advice.holding(spans[best], currency)
            holds = f" The answer holds while a replacement costs {span}."
        yield Text(
            f"A machine then runs {advice.age_text(group, cycles.life(best))} on average, and costs"
            f" {formatting.about(costs[best - 1], currency, 3)} {advice.per_unit(group)} in repairs"
            f" and replacement.{holds}"
        )
    money = currency
    if not group.repair_bill:
        money = "days of repair" if cycles.repairs.any() else "repairs"
        yield Text(
            f"Until then, the last column counts the cost of a replacement in {money}: find the"
            " row that fits yours."
        )
    shown = charts.reach(group, cycles)
    numbers = _picked(shown, best)

    def price(n: int) -> str:
        if n not in spans:
            return "never"
        least, most = (formatting.figure(each) for each in spans[n][1:])
        return f"{least} or more" if math.isinf(spans[n].most) else f"{least} to {most}"

    columns: dict[str, list[Value]] = {
        "Replace at failure": [b.whole(n) for n in numbers],
        f"Mean run before it, {unit}": [b.estimate(cycles.runs[n - 1]) for n in numbers],
    }
    if group.repairs:
        columns["Mean repair, days"] = [b.estimate(cycles.repairs[n - 1], 2) for n in numbers]
    columns[f"Mean life, {unit}"] = [b.estimate(cycles.life(n)) for n in numbers]
    if costs is not None:
        heading = b.in_money(f"Cost {advice.per_unit(group)}", ship)
        columns[heading] = [b.estimate(costs[n - 1]) for n in numbers]
    columns[f"Best if replacing costs, {money}".rstrip(", ")] = [price(n) for n in numbers]
    rows = tuple(zip(*columns.values(), strict=True))
    yield b.Table("Replace at", tuple(columns), rows, (numbers.index(best),) if best else ())
    if costs is not None:
        yield charts.cost(group, costs[:shown], ship)


def _by_age(group: Group, ship: Ship) -> Iterator[Block]:
    if not (age := group.cheapest_age()):
        return
    if not advice.age_in_reach(group):
        yield Text(
            "The curve of failures against age puts the cheapest age at about"
            f" {advice.age_text(group, age)}, which is too far past the record to rely on."
        )
        return
    price, currency = group.kind.replacement_cost or 0, ship.settings.currency
    cheap, dear = (
        f"{formatting.about(group.cheapest_age(factor) or 0, advice.unit_of(group), 3)} if a"
        f" replacement costs {formatting.about_money(factor * price, currency)}"
        for factor in (0.5, 2)
    )
    yield Text(
        f"{'As a second opinion, the' if group.cycles else 'The'} curve of failures against age"
        f" puts the cheapest age to replace at {advice.age_text(group, age)}. It would be {cheap},"
        f" and {dear}."
    )


def _standing(group: Group) -> b.Table:
    unit, cycles = advice.unit_of(group), group.cycles
    machines = sorted(group.machines, key=lambda machine: -len(machine.failures))
    counts = [len(machine.failures) for machine in machines]
    columns: dict[str, list[Value]] = {
        "Machine": [machine.name for machine in machines],
        "Failures": [b.whole(count) for count in counts],
        f"Age, {unit}": [_given(machine.age) for machine in machines],
        f"Since last failure, {unit}": [
            _given(m.unfinished) if m.failures and m.end is not None else "" for m in machines
        ],
    }
    if cycles:
        columns[f"Mean of this run, {unit}"] = [
            b.estimate(cycles.runs[n]) if n < len(cycles.runs) else "" for n in counts
        ]
    if group.is_growing and group.per_year and not cycles:
        columns["Failures next year"] = [_forecast(group.year_of(m)) for m in machines]
    columns["Advice"] = [advice.standing(group, machine) for machine in machines]
    kept = {heading: cells for heading, cells in columns.items() if any(cells)}
    return b.table("Machines", kept, zip(*kept.values(), strict=True))


def _forecast(failures: float | None) -> Value:
    """A curve through a few bunched failures can run away, and its figure then means nothing."""
    return "too many to tell" if failures and failures > 1000 else b.estimate(failures, 2)


def _given(age: float) -> Value:
    return b.whole(age) if age >= 100 else b.estimate(age)


def _evidence(group: Group, on_screen: bool) -> Iterator[tuple[Value, ...]]:
    unit = advice.unit_of(group)
    yield (
        "Failures",
        b.whole(group.failures),
        f"On {formatting.count(len(group.machines), 'machine')}",
    )
    if group.laplace is not None:
        meaning = f"Above {study.CRITICAL}: worsening. Below −{study.CRITICAL}: improving"
        yield "Laplace statistic", b.fixed(group.laplace, 2), meaning
    if group.verdict == study.TOO_SHORT:
        return
    if not on_screen and (law := group.power_law):
        yield "Power-law shape", b.fixed(law.shape, 2), "Above 1, failures come faster with age"
        yield (
            f"Power-law scale, {unit}",
            b.estimate(law.scale),
            "The age for one failure on average",
        )
    yield from _regression("run", group.runs, unit)
    if group.repairs_laplace is not None:
        meaning = "Negative when repairs grow longer"
        yield "Laplace statistic of repairs", b.fixed(group.repairs_laplace, 2), meaning
    yield from _regression("repair", group.repairs, "days")


def _regression(what: str, fit: Regression | None, unit: str) -> Iterator[tuple[Value, ...]]:
    if fit is None:
        return
    process = fit.sloping if fit.sloping and fit.difference else fit.steady
    yield (
        f"Mean {'first ' if fit.difference else ''}{what}, {unit}",
        b.estimate(process.first),
        (
            f"From {formatting.count(fit.count, what)}; standard deviation"
            f" {formatting.figure(process.deviation)}"
        ),
    )
    if fit.sloping and fit.t is not None and fit.p is not None:
        odds = "p under 0.001" if fit.p < 0.001 else f"p = {fit.p:.3f}"
        yield (
            f"Change with each {what}, {unit}",
            b.estimate(-fit.sloping.difference),
            (
                f"{'Clear' if fit.difference else 'Could be chance'}: t ="
                f" {formatting.figure(fit.t)}, {odds}"
            ),
        )


def data(groups: Sequence[Group]) -> Data:
    return {"groups": [_group_data(group) for group in groups]}


def _fit_data(fit: Regression | None) -> Data | None:
    if fit is None or fit.sloping is None:
        return None
    return {**fit.sloping._asdict(), "count": fit.count, "t": fit.t, "p": fit.p}


def _group_data(group: Group) -> Data:
    law, cycles, best = group.power_law, group.cycles, group.best
    span = next((s for s in cycles.spans() if s.failure == best), None) if cycles else None
    return {
        "name": group.name,
        "events": group.failures,
        "laplace": group.laplace,
        "power_law_shape": law and law.shape,
        "power_law_scale": law and law.scale,
        "unit": group.kind.unit,
        "finding": group.verdict,
        "summary": advice.headline(group),
        "warnings": [*advice.to_do(group), *advice.cautions(group)],
        "runs": _fit_data(group.runs),
        "repairs": _fit_data(group.repairs),
        "replace_at_failure": best,
        "replacement_cost_range": span and [c if math.isfinite(c) else None for c in span[1:]],
        "mean_life": cycles.life(best) if cycles and best else None,
        "replace_at_age": advice.age_in_reach(group),
        "machines": [
            {
                "name": m.name,
                "events": len(m.failures),
                "age": m.age,
                "advice": advice.standing(group, m),
            }
            for m in group.machines
        ],
    }
