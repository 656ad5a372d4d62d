"""The four rules for renewing like units together, side by side."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from core.common import formatting
from core.report import blocks as b
from core.report.blocks import LEAD, SMALL, WARNING, Axis, Block, Chart, Heading, Text
from core.report.json_data import Data
from core.ship.records import Ship
from core.studies.group.bank import COMPLETE, MODIFIED, RENEWING, RULES, STANDARD, Rates
from core.studies.group.rules import Comparison
from core.studies.group.study import Result

_NAMES = {
    STANDARD: "Failed only",
    COMPLETE: "Whole set",
    MODIFIED: "Failed and old",
    RENEWING: "By the set's age",
}


def blocks(result: Result, ship: Ship, in_words: bool = False) -> Iterator[Block]:
    given = result.given
    ready = len(given.rules) == len(RULES)
    yield Text(_answer(result, ship) if ready else "The rules are being compared.", LEAD)
    for warning in result.basis.warnings:
        yield Text(warning, WARNING)
    yield _costs(result, ship)
    yield Text(_notes(result) if ready else "", SMALL)
    if given.curves:
        yield _by_threshold(result, ship)
    if not ready:
        return
    yield Heading("The work that each rule brings")
    yield _work(result)
    if result.sizes:
        yield from _sweep(result, ship)
    yield Heading("The life used")
    source = (in_words and result.basis.in_words) or result.basis.source
    yield Text(
        f"{source} A unit lasts {_age(result, result.mean_life)} on average. The costs"
        " are long-run averages that take this life as true. A failed unit costs nothing while it"
        " waits for the visit. Maker's and class limits take precedence."
    )
    yield _life(result)
    if points := result.basis.points:
        rows = ((b.estimate(age, 6), b.chance(share)) for age, share in points)
        yield b.table("Maker's table", (f"Age, {result.clock.unit}", "Share failed"), rows)


def _age(result: Result, age: float) -> str:
    text = formatting.about(age, result.clock.unit, 2)
    return "1 year" if text == "1 years" else text


def _scale(result: Result) -> float:
    """From one set and one unit of the life's time, to all sets and one period."""
    return result.inputs.systems * result.clock.length


def _each(result: Result) -> str:
    period = result.clock.period
    return "a year" if period == "year" else f"per {period}"


def _money(result: Result, ship: Ship, value: float) -> str:
    return f"{formatting.about(value * _scale(result), ship.settings.currency, 3)} {_each(result)}"


def _sum(value: float) -> b.Value:
    return b.cost(value) if value >= 100 else b.estimate(value)


def _what(result: Result, name: str, rates: Rates) -> str:
    """What is renewed at a visit, to follow the word "renew"."""
    age = rates.threshold
    if name == COMPLETE or age == 0:
        return "the whole set"
    if age is None:
        alternates = name == RENEWING and result.inputs.failed < result.given.bank.units
        but = ", but the whole set at every second visit" if alternates else ""
        return f"only the failed{but}"
    if name == MODIFIED:
        return f"the failed and any unit older than {_age(result, age)}"
    return (
        f"the whole set if it is older than {_age(result, age)}; if not, the failed now and the"
        " whole set next time"
    )


def _answer(result: Result, ship: Ship) -> str:
    given, bank, sets = result.given, result.given.bank, result.inputs.systems
    total, plain = (given.rules[name].total(bank) for name in (given.best, STANDARD))
    cost = f"about {_money(result, ship, total)}" + (f" for the {sets:,} sets" if sets > 1 else "")
    cost += ", with energy" if bank.energy_cost else ""
    if bank.failed == bank.units:
        return f"No unit is left running at a visit, so every rule renews the whole set: {cost}."
    when = f"When {bank.failed} of the {bank.units} {'has' if bank.failed == 1 else 'have'} failed"
    if given.best == STANDARD:
        return f"{when}, renew only the failed, since renewing others early does not pay: {cost}."
    return (
        f"{when}, renew {_what(result, given.best, given.rules[given.best])}: {cost}, which is"
        f" {formatting.chance(1 - total / plain)} less than renewing only the failed."
    )


def _costs(result: Result, ship: Ship) -> b.Table:
    given, bank, scale = result.given, result.given.bank, _scale(result)
    headings = [
        "Rule",
        "At a visit, renew",
        b.in_money(f"Upkeep {_each(result)}", ship),
        "Margin, ±",
    ]
    headings += [b.in_money("With energy", ship)] if bank.energy_cost else []
    rows = []
    for name, rates in given.rules.items():
        upkeep = rates.upkeep(bank) * scale
        error = b.estimate(2 * rates.error * upkeep, 1) if rates.error else "exact"
        row = [_NAMES[name], _what(result, name, rates), _sum(upkeep), error]
        rows.append(row + ([_sum(rates.total(bank) * scale)] if bank.energy_cost else []))
    best = (RULES.index(given.best),) * (len(rows) == len(RULES))
    return replace(b.table("Rules", headings, rows), bold=best)


def _notes(result: Result) -> str:
    given, bank = result.given, result.given.bank
    note = "The margin is the simulation's own (95%); it leaves out any doubt about the life."
    if given.best != MODIFIED:
        return note
    least = given.rules[MODIFIED].total(bank)
    simple = min((STANDARD, COMPLETE, RENEWING), key=lambda name: given.rules[name].total(bank))
    near = [
        rates.threshold or 0
        for rates in given.curves[MODIFIED]
        if rates.total(bank) <= 1.01 * least
    ]
    flat = (
        f"Any age from {formatting.figure(near[0], 2)} to {_age(result, near[-1])} costs within 1%"
        " of the best. "
        if len(near) > 1
        else ""
    )
    return (
        f"{flat}Without a record of each unit's age, the best rule is “{_NAMES[simple]}”, at"
        f" {formatting.chance(given.rules[simple].total(bank) / least - 1)} more. {note}"
    )


def _cost_axis(result: Result, ship: Ship) -> Axis:
    return Axis(b.in_money(f"Cost {_each(result)}", ship))


def _by_threshold(result: Result, ship: Ship) -> Chart:
    given, bank, scale = result.given, result.given.bank, _scale(result)
    end, lines = float(bank.life.age_by(0.995)), []
    for name, kind, colour in ((MODIFIED, b.LINE, 1), (RENEWING, b.DASHED, 0)):
        curve = [each for each in given.curves.get(name, ()) if each.threshold is not None]
        if not curve:
            continue
        ages = [rates.threshold or 0 for rates in curve]
        costs = np.array([rates.total(bank) for rates in curve]) * scale
        margins = np.array([2 * rates.error * rates.upkeep(bank) for rates in curve]) * scale
        if margins.any():
            lines.append(b.series(b.BAND, "", ages, costs - margins, costs + margins, (), colour))
        lines.append(b.series(kind, _NAMES[name], ages, costs, colour=colour))
    for name, age, colour in ((COMPLETE, 0, 2), (STANDARD, end, 3)):
        if name in given.rules:
            cost = given.rules[name].total(bank) * scale
            lines.append(b.series(b.POINTS, _NAMES[name], [age], [cost], colour=colour))
    if MODIFIED in given.rules and (best := given.rules[given.best].threshold):
        lines.append(b.series(b.MARK, "Best age", [best], colour=1))
    return Chart(
        "What the choice of age does to the cost",
        Axis(f"Age from which sound units are renewed too, {result.clock.unit}"),
        _cost_axis(result, ship),
        tuple(lines),
        wide=True,
    )


def _energy(result: Result, rates: Rates) -> float | None:
    """kWh in a period, for all sets."""
    power, hours = result.inputs.power, result.clock.hours
    return rates.running * power * hours * result.inputs.systems if power and hours else None


def _work(result: Result) -> b.Table:
    each, length, sets = _each(result), result.clock.length, result.inputs.systems
    columns = {
        f"Visits {each}, one set": lambda rates: rates.visits * length,
        "Units a visit": lambda rates: rates.renewed / rates.visits,
        f"Units {each}, one set": lambda rates: rates.renewed * length,
    }
    if sets > 1:
        columns[f"Units {each}, all sets"] = lambda rates: rates.renewed * length * sets
    if result.inputs.power:
        columns[f"Energy {each}, kWh"] = lambda rates: _energy(result, rates)
    rows = [
        (f"{_NAMES[name]} ({name})", *(b.estimate(value(rates)) for value in columns.values()))
        for name, rates in result.given.rules.items()
    ]
    return b.table("Work", ("Rule (the paper's name)", *columns), rows)


def _least(size: Comparison) -> float:
    return size.rules[size.best].total(size.bank)


def _sweep(result: Result, ship: Ship) -> Iterator[Block]:
    sizes, given, scale = result.sizes, result.given, _scale(result)
    best = min(sizes, key=_least)
    saving, fitted = _least(given) - _least(best), given.bank.units
    if not result.done:
        verdict = "Other numbers are being tried."
    elif saving < 0.003 * _least(given):
        best, verdict = given, f"No other number tried is clearly cheaper than the {fitted} fitted."
    else:
        verdict = (
            f"Of the numbers tried, {best.bank.units} is cheapest: about"
            f" {_money(result, ship, saving)} less than {fitted}, before the cost of altering the"
            " set."
        )
    yield Heading("How many to fit")
    yield Text(
        f"{verdict} In every row {given.bank.needed} must work. Costs are {_each(result)}"
        + (", with energy." if given.bank.energy_cost else "")
        + ("." if not given.bank.energy_cost else "")
    )
    rows = [
        (
            b.whole(size.bank.units),
            b.whole(size.bank.failed),
            *(_sum(size.rules[name].total(size.bank) * scale) for name in RULES),
            b.estimate(size.rules[MODIFIED].threshold, 2),
        )
        for size in sizes
    ]
    costs = (b.in_money(_NAMES[name], ship) for name in RULES)
    headings = ("Units", "Visit at failed", *costs, f"Old from, {result.clock.unit}")
    yield replace(b.table("How many", headings, rows), bold=(sizes.index(best),))
    units, lines = [size.bank.units for size in sizes], []
    for name, colour in zip(RULES, (3, 2, 1, 0), strict=True):
        totals = [size.rules[name].total(size.bank) * scale for size in sizes]
        lines.append(b.series(b.LINE, "", units, totals, colour=colour))
        lines.append(b.series(b.POINTS, _NAMES[name], units, totals, colour=colour))
    yield Chart(
        "The cost by the number fitted",
        Axis("Units in a set", whole=True),
        _cost_axis(result, ship),
        tuple(lines),
        wide=True,
    )


def _life(result: Result) -> Chart:
    life, points = result.basis.life, result.basis.points
    ages = np.linspace(0, float(life.age_by(0.999)), 200)
    lines = [b.series(b.LINE, "As used", ages, life.share_failed(ages), colour=1)]
    if points:
        given = [point.age or 0 for point in points], [point.share or 0 for point in points]
        lines.append(b.series(b.POINTS, "Maker's table", *given))
    return Chart(
        "How many have failed by each age",
        Axis(f"Age, {result.clock.unit}"),
        Axis("Share failed", percent=True),
        tuple(lines),
        wide=True,
    )


def data(result: Result) -> Data:
    """Rates are for all sets, and for one unit of the life's own time."""
    sets, length = result.inputs.systems, result.clock.length

    def rule(size: Comparison, rates: Rates) -> Data:
        energy = _energy(result, rates)
        return {
            "cost": rates.upkeep(size.bank) * sets,
            "threshold": rates.threshold,
            "standard_error": rates.upkeep(size.bank) * sets * rates.error,
            "visits": rates.visits * sets,
            "units_per_visit": rates.renewed / rates.visits,
            "units_renewed": rates.renewed * sets,
            "energy": energy and energy / length,
            "total_cost": rates.total(size.bank) * sets,
        }

    def rules(size: Comparison) -> Data:
        found = {name: rule(size, rates) for name, rates in size.rules.items()}
        return {"rules": found, "best": size.best}

    return {
        **rules(result.given),
        "time_unit": result.basis.unit or None,
        "mean_life": result.mean_life,
        "sweep": [
            {"units": size.bank.units, "failed": size.bank.failed, **rules(size)}
            for size in result.sizes
        ],
        "warnings": list(result.basis.warnings),
    }
