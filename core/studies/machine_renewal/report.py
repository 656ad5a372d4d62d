"""The best year to renew a whole machine, and what another year would cost."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from core.common import formatting
from core.report import blocks as b
from core.report.blocks import LEAD, SMALL, WARNING, Axis, Block, Chart, Heading, Text
from core.ship import fields
from core.ship.fields import Field
from core.ship.records import Ship
from core.studies.machine_renewal.inputs import CHALLENGER_FIELDS, OVERHAUL_FIELDS, name_of
from core.studies.machine_renewal.study import FURTHER, Doubt, Result

_YEARS = Axis("Years from now", whole=True)


def blocks(result: Result, ship: Ship) -> Iterator[Block]:
    inputs = result.inputs
    yield Text(_answer(result, ship), LEAD)
    yield from (Text(text, WARNING) for text in result.warnings)
    if warning := _horizon_warning(result):
        yield Text(warning, WARNING)
    if close := _close_second(result, ship):
        yield Text(close)
    yield _near_years(result, ship)
    yield Text(
        f"Costs are for the {formatting.count(inputs.horizon, 'year')} ahead, less resale, in"
        f" today's money at a discount rate of {formatting.exact(100 * result.discount_rate)}%."
        " Each row takes the best course from then on.",
        SMALL,
    )
    yield _extra_chart(result, ship)
    if result.doubt:
        yield Heading("How firm it is")
        yield Text(_firmness(result, result.doubt, ship))
    yield Heading("The new machines")
    if len(result.path) > 1:
        later = (f"{name_of(inputs, p.offer)} {_when(p.year)}" for p in result.path[1:])
        yield Text(f"The best course goes on to renew again: {formatting.listed(later)}.")
    yield _machines(result, ship)
    yield Heading("The present machine")
    if inputs.trend_of:
        first, last = (_money(result.repairs[n], ship) for n in (0, -1))
        yield Text(
            f"Repairs follow the worsening trend of “{inputs.trend_of}”: about {first} this year,"
            f" and {last} in the last. The further a trend is carried past its record, the less"
            " sure it is. The repairs entered by hand are not used."
        )
    yield _yearly_chart(result, ship)


def given(result: Result, ship: Ship) -> Iterator[Block]:
    """The tables that were entered, for the printout."""
    inputs = result.inputs
    yield Heading("The new machines, as entered")
    named = [new._replace(name=name_of(inputs, n)) for n, new in enumerate(inputs.challengers)]
    yield _entered("Offers", CHALLENGER_FIELDS, named, ship)
    if inputs.overhauls:
        yield Heading("Overhauls of the present machine, as entered")
        yield _entered("Overhauls", OVERHAUL_FIELDS, inputs.overhauls, ship)


def _entered(name: str, specs: Sequence[Field], rows: Sequence[Any], ship: Ship) -> b.Table:
    def heading(spec: Field) -> str:
        unit = ship.settings.currency if spec.kind == fields.MONEY else spec.unit
        return f"{spec.heading}, {unit}".rstrip(", ")

    def cell(spec: Field, value: Any) -> b.Value:
        if spec.kind == fields.TEXT or value is None:
            return spec.show(value)
        return b.Figure(spec.show(value), value, "0.0%" if spec.kind == fields.SHARE else "#,##0")

    cells = ([cell(spec, getattr(row, spec.name)) for spec in specs] for row in rows)
    return b.table(name, map(heading, specs), cells)


def _money(value: float, ship: Ship) -> str:
    return formatting.about_money(value, ship.settings.currency)


def _drawn(share: float) -> float:
    """A share of the draws, which cannot show that a thing is impossible or certain."""
    return min(max(share, 1e-4), 1 - 1e-4)


def _when(year: int) -> str:
    return f"in {formatting.count(year, 'year')}" if year else "now"


def _answer(result: Result, ship: Ship) -> str:
    costs, year, horizon = result.by_year, result.year, result.inputs.horizon
    if not result.path:
        return (
            f"Keep the present machine for the {formatting.count(horizon, 'year')} ahead: renewing"
            f" it sooner costs at least {_money(costs[:-1].min() - costs[-1], ship)} more."
        )
    name = name_of(result.inputs, result.path[0].offer)
    forced = ", when it must go," if year == result.inputs.years_left else ""
    misses = [
        f"a year {word} costs about {_money(costs[other] - costs[year], ship)} more"
        for word, other in (("sooner", year - 1), ("later", year + 1))
        if other >= 0 and np.isfinite(costs[other])
    ]
    off = f": {formatting.listed(misses)}" if misses else ""
    return f"Renew the machine {_when(year)}{forced} with “{name}”{off}."


def _close_second(result: Result, ship: Ship) -> str:
    """Another machine is close if a twentieth off its price would about make up the gap."""
    if not result.path:
        return ""
    extras = result.totals[result.year] - result.by_year[result.year]
    share = (1 + result.discount_rate) ** -result.year / 20
    close = [
        f"“{name_of(result.inputs, n)}” costs only about {_money(extras[n], ship)} more"
        for n, new in enumerate(result.inputs.challengers)
        if n != result.path[0].offer and extras[n] <= share * (new.price or 0)
    ]
    return f"The choice of machine is close: {formatting.listed(close)}." if close else ""


def _horizon_warning(result: Result) -> str:
    further, inputs = result.further, result.inputs
    first = result.path[0] if result.path else None
    if first and further and first.offer == further.offer and abs(first.year - further.year) <= 1:
        return ""
    if not first and (not further or further.year >= inputs.horizon):
        return ""
    then = (
        f"renew {_when(further.year)} with “{name_of(inputs, further.offer)}”"
        if further
        else "keep the present machine"
    )
    return (
        f"The answer hangs on the years ahead. If the ship needs the machine {FURTHER} years"
        f" longer, it is best to {then}."
    )


def _near_years(result: Result, ship: Ship) -> b.Table:
    costs, best, horizon = result.by_year, result.year, result.inputs.horizon
    wanted = {0, *range(best - 2, best + 3), horizon}
    years = [year for year in range(horizon + 1) if year in wanted and np.isfinite(costs[year])]
    rows = []
    for year in years:
        never = year == horizon
        row = [
            "Never" if never else _when(year).capitalize(),
            "" if never else name_of(result.inputs, int(result.totals[year].argmin())),
            b.cost(costs[year], 4),
            b.cost(costs[year] - costs[best]),
            b.cost(result.a_year(costs[year] - costs[best])),
        ]
        rows.append(row + ([b.chance(_drawn(result.doubt.chances[year]))] if result.doubt else []))
    money = ("Whole cost", "More than the best", "Spread over each year")
    headings = ["Renew", "With", *(b.in_money(each, ship) for each in money)]
    headings += ["Chance it is the best year"] if result.doubt else []
    return replace(b.table("Years", headings, rows), bold=(years.index(best),))


def _extra_chart(result: Result, ship: Ship) -> Chart:
    """Far years may be so dear that they would flatten the part that matters."""
    costs, best = result.by_year, result.year
    years = np.flatnonzero(np.isfinite(costs))
    years = years[years <= max(best + 6, 10)]
    extra, lines = costs[years] - costs[best], []
    if doubt := result.doubt:
        low, high = np.array([doubt.extra_low, doubt.extra_high])[:, years]
        lines.append(b.series(b.BAND, "9 cases in 10", years, low, high, colour=1))
    tips = (f"{_when(int(y))}: {_money(e, ship)} more" for y, e in zip(years, extra, strict=True))
    lines += [
        b.series(b.LINE, "", years, extra, colour=1),
        b.series(b.POINTS, "On the figures given", years, extra, tips=tips, colour=1),
    ]
    last = f" ({result.inputs.horizon}: never)" if years[-1] == result.inputs.horizon else ""
    return Chart(
        "What renewing in another year would cost",
        replace(_YEARS, label=f"Years until it is renewed{last}"),
        Axis(b.in_money("More than the best", ship)),
        tuple(lines),
        wide=True,
    )


def _firmness(result: Result, doubt: Doubt, ship: Ship) -> str:
    year, inputs = result.year, result.inputs
    if result.path:
        near = sum(doubt.chances[max(year - 1, 0) : min(year + 2, inputs.horizon)])
        holds = (
            f"the best time is within a year of this in {formatting.chance(_drawn(near))} of cases"
        )
        if len(inputs.challengers) > 1:
            holds += (
                ", and this is the machine to buy then in"
                f" {formatting.chance(_drawn(doubt.same_machine))}"
            )
    else:
        holds = f"keeping it is best in {formatting.chance(_drawn(doubt.chances[-1]))} of cases"
    return (
        f"If each figure may be out by {formatting.exact(100 * inputs.doubt)}% either way, {holds}."
        " Against knowing the true figures, following this advice loses about"
        f" {_money(doubt.mean_loss, ship)} on average, and no more than"
        f" {_money(doubt.large_loss, ship)} in 9 cases in 10."
    )


def _machines(result: Result, ship: Ship) -> b.Table:
    rows: list[tuple[b.Value, ...]] = []
    for offer, costs in enumerate(result.totals[:-1].T):
        name, year = name_of(result.inputs, offer), int(costs.argmin())
        if np.isfinite(costs[year]):
            extra = costs[year] - result.by_year[result.year]
            rows.append((name, _when(year).capitalize(), b.cost(costs[year], 4), b.cost(extra)))
        else:
            rows.append((name, "Not on sale in time", "", ""))
    money = (b.in_money(each, ship) for each in ("Whole cost", "More than the best"))
    return b.table("Machines", ("If the next machine is", "Best bought", *money), rows)


def _yearly_chart(result: Result, ship: Ship) -> Chart:
    years = range(min(max(result.year + 6, 10), result.inputs.horizon))
    yearly, repairs = result.yearly[years], result.repairs[years]
    lines = [
        b.series(b.BARS, "Running", years, yearly - repairs),
        b.series(b.BARS, "Repairs", years, yearly, yearly - repairs, colour=1),
    ]
    return Chart(
        "What it would cost each year if kept, overhauls aside",
        _YEARS,
        Axis(b.in_money("Cost a year", ship)),
        tuple(lines),
        wide=True,
    )
