"""Does the record support keeping, shortening or lengthening a part's interval?"""

from enum import StrEnum
from typing import NamedTuple

import numpy as np

from core import failure_costs
from core.lives.estimate import GIVEN, LifeModels, PartLife
from core.ship.records import RENEWED, Ship
from core.survival.distributions import Floats, Weibull
from core.survival.mixture import Mixture

_SHORTER, _LONGER = (0.75, 0.5, 1 / 3, 0.25), (1.25, 1.5)  # nobody is granted more in one step
_SURE_TO_SHORTEN, _SURE_TO_LENGTHEN = 0.8, 0.9
_WORTH_IT = 0.02  # the least share of the cost that a change must save
TOLERATED = 0.1  # with no price, the share that may fail before renewal: the usual B10 rule
_ENOUGH_LIVES, ENOUGH_FAILURES = 10, 3
_SHAPE_DOUBT = 0.4  # in its logarithm


class Finding(StrEnum):
    KEEP = "keep"
    SHORTEN = "shorten"
    LENGTHEN = "lengthen"
    TOO_LITTLE = "too little record"


class Option(NamedTuple):
    hours: float
    chance: float  # of wearing out before renewal
    chance_at_most: float  # nine plausible lives in ten give less
    cost: float | None  # for each running hour


class Verdict(NamedTuple):
    finding: Finding
    interval: float
    tried: int = 0  # lives on record that came near the interval, or passed it
    now: Option | None = None
    proposed: Option | None = None
    sureness: float | None = None  # that the change is cheaper; with no price, that it meets B10


def verdict_on(known: PartLife, life_models: LifeModels) -> Verdict | None:
    """None for a part with no interval."""
    part, ship = known.part, life_models.ship
    if not part or not (interval := part.maker_interval):
        return None
    tried = known.lives_near(interval)
    is_enough = tried >= _ENOUGH_LIVES or known.failures - known.bad_fittings >= ENOUGH_FAILURES
    if not known.belief or not known.has_life or known.origin == GIVEN or not is_enough:
        return Verdict(Finding.TOO_LITTLE, interval, tried)
    lives = known.belief.plausible
    now, now_each = _option(known, lives, ship, interval)
    may_lengthen = (
        tried >= _ENOUGH_LIVES
        and not known.is_untried(ship)
        and known.name not in life_models.coverage.failures_only
    )
    most = min(known.furthest or 0, part.limit_hours or np.inf)
    steps = [s for s in _LONGER if may_lengthen and s * interval <= most + 1]
    alone = _record_alone(known) if steps and known.failures < _ENOUGH_LIVES else None
    changes = []
    for step in (*steps, *(_SHORTER if known.has_worn_out else ())):
        option, each = _option(known, lives, ship, _round(step * interval))
        if now.cost is not None and option.cost is not None:
            sureness, merit = float(lives.weights @ (each < now_each)), 1 - option.cost / now.cost
        elif step > 1:
            sureness, merit = float(lives.weights @ (each < TOLERATED)), step
        else:  # the least change that meets the rule, and it helps only if the part wears
            sureness = float(lives.weights @ ((now_each > TOLERATED) & (lives.shapes > 1)))
            merit = step if option.chance < TOLERATED or step == _SHORTER[-1] else 0
        if step > 1 and alone:
            theirs, then = (_option(known, alone, ship, h)[1] for h in (interval, option.hours))
            meets = then < (TOLERATED if now.cost is None else theirs)
            sureness = min(sureness, float(alone.weights @ meets))
        if merit > _WORTH_IT and sureness >= (_SURE_TO_LENGTHEN if step > 1 else _SURE_TO_SHORTEN):
            changes.append((merit, sureness, option))
    if not changes:
        return Verdict(Finding.KEEP, interval, tried, now)
    _, sureness, option = max(changes, key=lambda change: change[0])
    finding = Finding.LENGTHEN if option.hours > interval else Finding.SHORTEN
    return Verdict(finding, interval, tried, now, option, sureness)


def _record_alone(known: PartLife) -> Mixture:
    """The lives that a record of few failures allows, with nothing assumed but a range of shapes.

    A case for the maker must not rest on our own prior. For each shape, and a flat prior, the
    hazard is gamma with one failure more than was seen (Weibayes, after Abernethy).
    """
    from scipy.special import gammaincinv

    assert known.belief
    failures = known.failures - known.bad_fittings
    levels = gammaincinv(failures + 1, np.linspace(0.005, 0.995, 100))
    shapes = known.belief.typical.shape * np.exp(_SHAPE_DOUBT * np.array([-1.2, 0, 1.2]))
    watched = np.array(
        [known.sample.expected_failures(Weibull(k, known.reach)).sum() for k in shapes]
    )
    log_scales = np.log(known.reach) + np.log(np.maximum(watched, 1e-9) / levels[:, None]) / shapes
    return Mixture(
        np.tile(shapes, len(levels)),
        log_scales.ravel(),
        np.full(log_scales.size, 1 / log_scales.size),
    )


def _round(hours: float) -> float:
    """Down to a figure that a schedule would hold."""
    step = 500 if hours >= 4000 else 50 if hours >= 400 else 1
    return max(step * ((hours + 1e-6) // step), hours / 2)


def _option(known: PartLife, lives: Mixture, ship: Ship, hours: float) -> tuple[Option, Floats]:
    """Also, under each plausible life, its cost; or with no price, its chance."""
    assert known.part
    hazards = lives.hazards(0, hours)
    chances = -np.expm1(-hazards)
    order = np.argsort(chances)
    at_most = float(chances[order][np.searchsorted(np.cumsum(lives.weights[order]), 0.9)])
    option = Option(hours, float(lives.weights @ chances), at_most, None)
    if known.part.replacement_cost is None:
        return option, chances
    planned, unplanned = costs_of(known, ship)
    if known.part.on_failure == RENEWED:
        run = hours * np.exp(-lives.hazards(0, hours * np.linspace(0.025, 0.975, 20))).mean(axis=0)
        costs = (planned + (unplanned - planned) * chances) / np.maximum(run, 1e-3 * hours)
    else:
        costs = (planned + unplanned * hazards) / hours
    return option._replace(cost=float(lives.weights @ costs)), costs


def costs_of(known: PartLife, ship: Ship) -> tuple[float, float]:
    """(a planned renewal, a wear-out), allowing for bad fittings and for inspections."""
    assert known.part
    failure, caught = failure_costs.failure_cost(known.part, ship), known.inspections.caught
    fitting = known.fitting.rate * failure
    planned = failure_costs.renewal_cost(known.part, ship) + fitting
    broken = failure + (fitting if known.part.on_failure == RENEWED else 0)
    return planned, caught * planned + (1 - caught) * broken
