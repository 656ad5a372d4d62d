"""What the record says of one kind of part, how sure that is, and what interval it suggests.

The procedure is that of Segulja, Buksa and Tomas (2009), with the cheapest intervals beside it.
"""

import math
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from core import failure_costs
from core.common import formatting
from core.common.progress import Progress, stage, unwatched
from core.lives.estimate import BLENDED, GIVEN, RECORD, LifeModels, PartLife, season_of
from core.lives.sisters import differing_ships
from core.lives.verdict import Verdict, costs_of, verdict_on
from core.ship.records import RENEWED, Part, Ship, Slot
from core.survival import replacement_policies
from core.survival.bounds import Region, likelihood_region
from core.survival.censored_sample import Sample, sample_from
from core.survival.distributions import Weibull
from core.survival.fit import NoFit, fit_weibull
from core.survival.goodness_of_fit import Goodness, judge, odd_ones
from core.survival.renewal import MOST_FAILURES
from core.survival.replacement_policies import Interval

PERIODIC, ON_CONDITION, NO_PERIODIC = "periodic", "on condition", "no periodic work"

AT_LAYUP = "Only at lay-ups"
BY_AGE = "At a set age, or on failure"
BY_PERIOD = "At a set age, repairing until then"
RISING = "The same, as repairs grow dearer"


class Mode(NamedTuple):
    name: str
    failures: int
    rate: float  # for each hour that a part runs
    life: Weibull | None  # of this mode alone
    shape_bounds: tuple[float, float] | None


class Cylinder(NamedTuple):
    engine: str
    position: int
    failures: int
    expected: float  # its share of the failures, by its hours
    stands_out: bool


@dataclass(frozen=True, eq=False)
class Assessment:
    known: PartLife
    region: Region | None  # these three are of the record's own fit
    goodness: Goodness | None
    moments: tuple[float, float] | None  # mean and standard deviation
    predictability: float | None  # this and the rest are of the life in use
    policy: str
    paper_interval: float | None
    cheapest: dict[str, Interval]  # empty without costs
    fitting_rule: str
    modes: list[Mode]
    cylinders: list[Cylinder]
    warnings: list[str]
    verdict: Verdict | None  # on its interval, if it has one

    @property
    def record_predictability(self) -> float | None:
        return predictability(*self.moments) if self.moments else None


def predictability(mean: float, deviation: float) -> float:
    """Equation 5 of the paper."""
    return max(1 - deviation / mean, 0)


def policy_for(p: float) -> str:
    return PERIODIC if p >= 0.5 else ON_CONDITION if p > 1e-9 else NO_PERIODIC


def paper_interval(life: Weibull) -> float:
    """The paper takes the scale, rounded down to two digits."""
    return formatting.rounded_down(life.scale)


def _moments(sample: Sample, life: Weibull) -> tuple[float, float]:
    """The sample's own where every life is complete, as in the paper; otherwise the fit's."""
    sample = sample.usable()
    if not sample.is_complete:
        return life.mean, life.deviation
    mean = float(np.average(sample.upper, weights=sample.count))
    return mean, math.sqrt(sample.count @ (sample.upper - mean) ** 2 / (sample.count.sum() - 1))


def assess(known: PartLife, life_models: LifeModels, progress: Progress = unwatched) -> Assessment:
    fit, ship = known.fit, life_models.ship
    goodness = judge(known.sample, fit, progress) if fit else None
    moments = _moments(known.sample, fit.life) if fit else None
    p, policy, interval, cheapest, rule = None, "", None, {}, ""
    if known.belief and known.has_life:
        life = known.belief.typical
        p = predictability(
            *(moments if moments and known.origin == RECORD else (life.mean, life.deviation))
        )
        policy, interval = policy_for(p), paper_interval(life)
        if (
            known.part
            and known.part.replacement_cost is not None
            and life.quantile(0.5) * MOST_FAILURES > season_of(known.part, ship)
        ):
            cheapest = _cheapest(known, known.part, life, ship)
            rule = _fitting_rule(known.part, cheapest, ship)
    cylinders = _cylinders(known)
    warnings = _warnings(known, goodness, cylinders, life_models)
    region = likelihood_region(fit) if fit else None
    return Assessment(
        known=known,
        region=region,
        goodness=goodness,
        moments=moments,
        predictability=p,
        policy=policy,
        paper_interval=interval,
        cheapest=cheapest,
        fitting_rule=rule,
        modes=_modes(known),
        cylinders=cylinders,
        warnings=warnings,
        verdict=verdict_on(known, life_models),
    )


def assess_all(life_models: LifeModels, progress: Progress = unwatched) -> dict[str, Assessment]:
    """`progress` is given the assessments so far."""
    done: dict[str, Assessment] = {}
    total = len(life_models.parts)
    for n, (name, known) in enumerate(life_models.parts.items()):
        done[name] = assess(known, life_models, stage(progress, n / total, (n + 1) / total))
        if known.has_life:
            progress((n + 1) / total, dict(done))
    return done


def _cheapest(known: PartLife, part: Part, life: Weibull, ship: Ship) -> dict[str, Interval]:
    settings = ship.settings
    planned, failure = costs_of(known, ship)
    rise = settings.repair_cost_rise * failure_costs.repair_bill(part, settings)
    return {
        AT_LAYUP: replacement_policies.idle_periods(
            life, planned, failure, season_of(part, ship), part.on_failure == RENEWED
        ),
        BY_AGE: replacement_policies.age_replacement(life, planned, failure),
        BY_PERIOD: replacement_policies.minimal_repair(life, planned, failure),
        RISING: replacement_policies.minimal_repair(life, planned, failure, rise),
    }


def _fitting_rule(part: Part, cheapest: dict[str, Interval], ship: Ship) -> str:
    """Lay-ups, unless the part is clearly better renewed more often and a port stay will do."""
    free = BY_AGE if part.on_failure == RENEWED else BY_PERIOD
    hours, settings = cheapest[free].hours, ship.settings
    sooner = hours is not None and hours < season_of(part, ship) and bool(part.replacement_cost)
    cheaper = cheapest[free].cost < 0.9 * cheapest[AT_LAYUP].cost
    return free if sooner and cheaper and part.repair_hours <= settings.port_hours else AT_LAYUP


def _modes(known: PartLife) -> list[Mode]:
    """The commonest first."""
    lives = known.lives + known.sisters
    counts: Counter[str] = Counter()
    for life in lives:
        counts[life.mode] += life.count * life.failed
    modes = []
    for name, failures in (+counts).most_common(12):
        fitted = bounds = None
        with suppress(NoFit):
            if failures > 1:
                fit = fit_weibull(sample_from(lives, name))
                fitted, bounds = fit.life, likelihood_region(fit).shape
        modes.append(
            Mode(name, failures, failures / max(known.sample.exposure, 1e-300), fitted, bounds)
        )
    return modes


def _cylinders(known: PartLife) -> list[Cylinder]:
    lives = [life for life in known.lives if life.position]
    if not known.recorded or not known.belief or not any(life.failed for life in lives):
        return []
    sample = sample_from(lives)
    order = {engine: n for n, engine in enumerate(dict.fromkeys(life.engine for life in lives))}
    places = sorted(
        {(life.engine, life.position) for life in lives}, key=lambda p: (order[p[0]], p[1])
    )
    index = {place: n for n, place in enumerate(places)}
    rows = [index[life.engine, life.position] for life in lives]
    observed = np.bincount(rows, sample.count * sample.failed).astype(float)
    expected = np.bincount(
        rows, sample.expected_failures(known.fit.life if known.fit else known.belief.typical)
    ).astype(float)
    expected *= observed.sum() / max(expected.sum(), 1e-300)
    odd = odd_ones(observed, expected, both_ways=False)
    return [
        Cylinder(*place, round(observed[n]), float(expected[n]), n in odd)
        for n, place in enumerate(places)
    ]


def _warnings(
    known: PartLife, goodness: Goodness | None, cylinders: list[Cylinder], life_models: LifeModels
) -> list[str]:
    warnings = []
    if known.belief and known.belief.contradicted and known.origin == BLENDED:
        warnings.append(
            "The record plainly contradicts the reference life, so the record is followed."
        )
    botched = round(known.bad_fittings)
    # The plain fit's test takes bad fittings for wear, so there only the life in use is judged.
    if known.fits_poorly or (
        goodness and goodness.is_poor and known.origin != GIVEN and not botched
    ):
        warnings.append(
            "The failures do not follow the curve well, perhaps because the part fails in several"
            " ways. Take the figures as rough."
        )
    warnings += [
        f"{' '.join(filter(None, (c.engine, f'no. {c.position}')))} fails more than chance"
        f" explains: {c.failures} failures, where its hours would bring about"
        f" {formatting.figure(c.expected, 2)}. Look for a cause in that cylinder."
        for c in cylinders
        if c.stands_out and Slot(c.engine, known.name, c.position) not in life_models.paces
    ]
    warnings += [
        bad.warning(life_models.ship)
        for bad in life_models.bad_places
        if known.recorded and any(slot.part == known.name for slot in bad.slots)
    ]
    if botched:
        warnings.append(
            f"About {formatting.count(botched, 'failure')} came so soon after fitting as to be put"
            " down to the work, not to wear. That risk is added to the price of each renewal."
        )
    if known.found_worn:
        warnings.append(
            f"{known.found_worn:,} of its {known.failures:,} failures were caught at an inspection,"
            " which costs a renewal but no breakdown. The advice counts on those inspections going"
            " on."
        )
    warnings += differing_ships(known)
    if not botched and (at_zero := known.sample.failures - known.sample.usable().failures):
        warnings.append(
            f"{formatting.count(at_zero, 'failure')} at zero hours, taken as a fault of fitting,"
            " not of wear, and left out of the fit."
        )
    is_defect_list = known.name in life_models.coverage.failures_only
    if known.unaged and known.recorded and not is_defect_list:
        warnings.append(
            f"{formatting.count(len(known.unaged), 'part')} went in before the logbook begins, at"
            " hours that are not known. The advice allows for that, but the figures for the record"
            " alone leave such parts out."
        )
    left_out = life_models.history.left_out[known.name] - len(known.unaged)
    if left_out > 0 and known.recorded and not is_defect_list:
        warnings.append(
            f"{formatting.count(left_out, 'life', 'lives')} left out, because the logbook does not"
            " show both when the part went in and when it came out."
        )
    return warnings
