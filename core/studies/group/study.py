"""The study: where its life comes from, and the sweep over how many units to fit."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from core.common import formatting
from core.common.errors import Refusal
from core.common.progress import Progress, unwatched
from core.lives.cautions import FEW_FAILURES, cautions_of
from core.lives.estimate import PartLife, estimate_lives
from core.ship.records import HOURS, Ship
from core.studies.group.bank import COLD, Bank
from core.studies.group.inputs import FIELDS, MOST_UNITS, Inputs, inputs_now, usual_hours
from core.studies.group.lives import Fitted, Point, UnitLife, checked, from_table, mean_life
from core.studies.group.rules import ERROR, Comparison, compare
from core.studies.group.sheet import YEARS

QUESTION = "Renew them together?"
_IN_A_YEAR = {YEARS: 1, "months": 12, "weeks": 52.18, "days": 365.25}


class Clock(NamedTuple):
    """Costs are told by the `period`, which is `length` of the life's `unit` and runs `hours`."""

    unit: str
    period: str
    length: float
    hours: float | None


class Basis(NamedTuple):
    life: UnitLife
    unit: str
    source: str
    warnings: tuple[str, ...] = ()
    points: tuple[Point, ...] = ()
    in_words: str = ""  # for the screen, where `source` gives shape and scale


@dataclass(frozen=True)
class Result:
    inputs: Inputs
    basis: Basis
    clock: Clock
    mean_life: float
    given: Comparison
    sizes: tuple[Comparison, ...] = ()  # the sweep so far, with `given` among them
    done: bool = False


def run(ship: Ship, progress: Progress = unwatched) -> Result:
    inputs = inputs_now(ship)
    if inputs.part:
        life_models = estimate_lives(ship, lambda done, partial: progress(0, None))
        known = life_models.parts
        if inputs.part not in known:
            raise Refusal(f"The ship has no part “{inputs.part}” now. Choose another life.")
        basis = part_basis(known[inputs.part])
        if known[inputs.part].part:
            cautions = cautions_of(life_models, [inputs.part])
            basis = basis._replace(warnings=(*basis.warnings, *cautions))
    else:
        basis = table_basis(inputs)
    hours = inputs.hours_a_year or usual_hours(ship, inputs.part)
    return study(inputs, basis, hours, progress)


def part_basis(known: PartLife) -> Basis:
    """A part of the ship has the life that the plan uses. Any other has its plain fit."""
    failures = known.sample.failures
    if known.part and known.belief:
        limit = known.part.limit_hours or 0
        over = (
            f"{known.name} must never pass {formatting.hours(limit)}. These rules and their costs"
            " take no account of that."
        )
        source = f"{known.name}. {known.source()}"
        return Basis(Fitted(known.belief.curve), known.unit, source, (over,) if limit else ())
    if known.part:
        raise Refusal(f"{known.name}: {known.no_life}")
    if not known.fit:
        raise Refusal(f"{known.name}: {known.no_fit} Add more lives, or use a maker's table.")
    life = known.fit.life
    source = (
        f"{known.name}, fitted to {formatting.count(failures, 'failure')} (Weibull shape"
        f" {formatting.figure(life.shape)}, scale {formatting.about(life.scale, known.unit, 3)})."
    )
    words = (
        f"{known.name}, fitted to {formatting.count(failures, 'failure')}. Half have failed by"
        f" {formatting.about(life.quantile(0.5), known.unit, 2)}."
    )
    few = f"The life rests on only {formatting.count(failures, 'failure')}, so the costs are rough."
    return Basis(
        Fitted(life), known.unit, source, (few,) if failures < FEW_FAILURES else (), in_words=words
    )


def table_basis(inputs: Inputs) -> Basis:
    if not inputs.table:
        raise Refusal(
            "No life is given yet. Under “Life of a unit”, choose one of the ship's parts, or fill"
            " in the Maker's table. The worked example above shows what you will get."
        )
    table = checked(inputs.table)
    life, warnings = from_table(table, inputs.smooth), []
    if table.shares[-1] < 1:
        warnings.append(
            f"The maker's table stops at {formatting.chance(table.shares[-1])} failed. The lives of"
            " the rest are an estimate, carried on from its last two rows."
        )
    gap = float(np.abs(life.share_failed(table.ages) - table.shares).max())
    if gap > 0.1:
        warnings.append(
            f"The smooth curve misses the maker's table by up to {formatting.chance(gap)} of the"
            " units. Use the table without smoothing."
        )
    source = "The maker's table, " + ("smoothed." if inputs.smooth else "straight between rows.")
    points = tuple(map(Point, table.ages, table.shares))
    return Basis(life, inputs.age_unit, source, tuple(warnings), points)


def _clock(unit: str, hours_a_year: float | None, mean: float) -> Clock:
    if unit in _IN_A_YEAR:
        return Clock(unit, "year", _IN_A_YEAR[unit], hours_a_year)
    if unit == HOURS and hours_a_year:
        return Clock(unit, "year", hours_a_year, hours_a_year)
    if not unit:
        return Clock("units of age", "unit of age", 1, None)
    length = 1000 if mean > 300 else 10
    return Clock(unit, f"{length:,} {unit}", length, length if unit == HOURS else None)


def _bank(inputs: Inputs, life: UnitLife, clock: Clock) -> Bank:
    for spec in FIELDS:
        spec.check(getattr(inputs, spec.name))
    units, setup, each = inputs.units, inputs.setup_cost, inputs.unit_cost
    if units is None or setup is None or each is None:
        needed = [spec for spec in FIELDS if spec.name in ("units", "setup_cost", "unit_cost")]
        blank = (f"“{spec.heading}”" for spec in needed if getattr(inputs, spec.name) is None)
        raise Refusal(f"Enter {formatting.listed(blank)} on the right.")
    if inputs.failed > units:
        raise Refusal(
            f"A visit is to wait for {inputs.failed} failed units, but a set has only {units}."
            f" Enter a number failed from 1 to {units}."
        )
    if not setup and not each:
        raise Refusal("Visits and units both cost nothing, so no rule is best. Enter their costs.")
    if inputs.energy_price and not inputs.power:
        raise Refusal("A kWh has a price, but a unit has no power. Enter both, or neither.")
    if inputs.power and not clock.hours:
        raise Refusal(
            "Energy needs the running hours a year, and ages in hours or years. Give both, or"
            " leave the power out."
        )
    energy = (inputs.power or 0) * (inputs.energy_price or 0) * (clock.hours or 0) / clock.length
    return Bank(units, inputs.failed, life, setup, each, inputs.standby == COLD, energy)


def study(
    inputs: Inputs, basis: Basis, hours_a_year: float | None, progress: Progress = unwatched
) -> Result:
    mean = mean_life(basis.life)
    if mean > 100 * basis.life.age_by(0.5):
        raise Refusal(
            "Most of these units fail young and a few last almost for ever, so no long-run cost"
            " can be given. They do not wear out: renew only those that fail."
        )
    clock = _clock(basis.unit, hours_a_year, mean)
    bank = _bank(inputs, basis.life, clock)
    others = [
        replace(bank, units=bank.units + more, failed=bank.failed + more)
        for more in (-3, -2, -1, 1, 2)
        if inputs.sweep and bank.failed + more >= 1 and bank.units + more <= MOST_UNITS
    ]
    share = 1 / (1 + len(others))

    def watch(done: float, so_far: Comparison | None) -> None:
        progress(share * done, so_far and Result(inputs, basis, clock, mean, so_far))

    given = compare(bank, watch)
    result = Result(inputs, basis, clock, mean, given, (given,) if others else ())
    for n, other in enumerate(others, 1):
        progress(share * n, result)

        def quietly(done: float, so_far: object, before: int = n) -> None:
            progress(share * (before + done), None)

        sizes = (*result.sizes, compare(other, quietly, 1.6 * ERROR))
        result = replace(result, sizes=tuple(sorted(sizes, key=lambda size: size.bank.units)))
    return replace(result, done=True)
