"""When to renew the whole machine: the best year and successor, and how firm that is."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from core.common.errors import Refusal
from core.common.progress import Progress, unwatched
from core.ship.records import Ship
from core.ship.study_inputs import inputs_of
from core.studies.machine_renewal.dynamic_programme import Offer, Problem, Purchase, solve
from core.studies.machine_renewal.inputs import Inputs, check
from core.studies.trend import study
from core.studies.trend.histories import fleets
from core.survival.distributions import Floats

QUESTION = "When to renew the whole machine?"
FURTHER = 10  # years added to the horizon, to see whether the answer hangs on it
_BATCHES, _DRAWS = 10, 200


class Doubt(NamedTuple):
    """Over many draws of the uncertain figures."""

    chances: tuple[float, ...]  # that each year is the best
    same_machine: float  # that the advised machine is the best one to buy in the advised year
    mean_loss: float  # from keeping to the advice, against knowing the true figures
    large_loss: float  # passed in one case in ten
    extra_low: tuple[float, ...]  # each year's cost over the advised year's: 5% and 95% points
    extra_high: tuple[float, ...]


@dataclass(frozen=True, eq=False)
class Result:
    """Years count from now. The year at the horizon stands for never renewing."""

    inputs: Inputs
    discount_rate: float
    totals: Floats  # present cost by (year of renewal, machine); infinite where not allowed
    yearly: Floats  # the present machine's running and repairs
    repairs: Floats
    path: tuple[Purchase, ...]
    further: Purchase | None  # the first purchase when looking further ahead
    warnings: tuple[str, ...] = ()  # about the record that the trend rests on
    doubt: Doubt | None = None
    done: bool = False

    @property
    def year(self) -> int:
        return self.path[0].year if self.path else self.inputs.horizon

    @property
    def by_year(self) -> Floats:
        return self.totals.min(axis=1)

    def a_year(self, present_cost: float) -> float:
        """The even yearly payment over the horizon that has this present value."""
        years = np.arange(1.0, self.inputs.horizon + 1)
        return present_cost / float(((1 + self.discount_rate) ** -years).sum())


def trends(ship: Ship, progress: Progress = unwatched) -> dict[str, float | None]:
    """The kinds of machine that are getting worse, each with the cost of a failure if known."""
    try:
        kinds = study.yearly_failures(ship)
        groups = study.run(ship, progress).groups if kinds else ()
    except Refusal:  # the trend's own page says what is wrong with its record
        return {}
    return {group.name: round(group.repair_bill) or None for group in groups if group.name in kinds}


def run(ship: Ship, progress: Progress = unwatched) -> Result:
    inputs = inputs_of(ship, Inputs)
    check(inputs)
    rate = ship.settings.discount_rate if inputs.discount_rate is None else inputs.discount_rate
    repairs, horizon = _repairs(ship, inputs), inputs.horizon

    def problem(years: int, factor: Callable[[], Floats] = lambda: np.ones((1, 1))) -> Problem:
        return _problem(inputs, repairs[:years], rate, factor)

    def best_path(years: int) -> list[Purchase]:
        solution = solve(problem(years))
        return solution.path(_best_year(solution.totals[0].min(axis=1)))

    given = problem(horizon)
    result = Result(
        inputs,
        rate,
        solve(given).totals[0],
        given.yearly[0],
        repairs[:horizon],
        tuple(best_path(horizon)),
        next(iter(best_path(horizon + FURTHER)), None),
        _gaps(ship, inputs.trend_of) if inputs.trend_of else (),
    )
    random, draws = np.random.default_rng(0), []
    for batch in range(_BATCHES if inputs.doubt else 0):
        progress(batch / _BATCHES, result)
        drawn = problem(horizon, lambda: 1 + inputs.doubt * random.uniform(-1, 1, (_DRAWS, 1)))
        draws.append(solve(drawn).totals)
        result = replace(result, doubt=_doubt(result, np.concatenate(draws)))
    return replace(result, done=True)


def _gaps(ship: Ship, kind: str) -> tuple[str, ...]:
    return next(fleet.doubts for fleet in fleets(ship) if fleet.kind.name == kind)


def _best_year(costs: Floats) -> int:
    """Of years that cost the same, the latest: money is not spent for nothing."""
    least = costs.min()
    return int(np.flatnonzero(costs <= least + 1e-10 * abs(least))[-1])


def _repairs(ship: Ship, inputs: Inputs) -> Floats:
    """The present machine's repairs in each coming year."""
    years = np.arange(inputs.horizon + FURTHER)
    if not inputs.trend_of:
        return (inputs.repair_cost or 0) * (1.0 + inputs.repair_rise) ** years
    failures = study.yearly_failures(ship).get(inputs.trend_of)
    if failures is None:
        raise Refusal(
            f"The record no longer shows “{inputs.trend_of}” getting worse, so it gives no growth"
            " of repairs. Under “Repairs”, choose “As entered below”."
        )
    return (inputs.failure_cost or 0) * np.array([failures(year) for year in years.tolist()])


def _problem(inputs: Inputs, repairs: Floats, rate: float, factor: Callable[[], Floats]) -> Problem:
    """Each call of `factor` gives, for every case, what one uncertain figure is multiplied by."""
    horizon = len(repairs)
    ages = np.arange(horizon + 1)

    def grown(rise: float) -> Floats:
        return (1 + rise * factor()) ** ages[:-1]

    def left(loss: float) -> Floats:
        return (1 - loss) ** (factor() * ages)

    # Fuel prices and hours move every machine's running cost together; a maker's promised saving
    # is in doubt by itself.
    duty, running = factor(), inputs.running_cost or 0
    offers = []
    for new in inputs.challengers:
        first = np.maximum(running + ((new.running_cost or 0) - running) * factor(), 0)
        yearly = duty * first * grown(new.running_rise)
        yearly += (new.repair_cost or 0) * factor() * grown(new.repair_rise)
        price, fitting = (new.price or 0) * factor()[:, 0], new.fitting_cost * factor()[:, 0]
        longest = new.longest_life or horizon
        offers.append(Offer(price, fitting, yearly, left(new.value_loss), new.first_year, longest))
    rises = np.divide(repairs[1:], repairs[:-1], out=np.ones(horizon - 1), where=repairs[:-1] > 0)
    growth = np.cumprod(np.maximum(1 + np.append(0, rises - 1) * factor(), 0), axis=1)
    lumps = np.zeros_like(growth)
    for work in inputs.overhauls:
        if work.year < horizon:
            lumps[:, work.year] += work.cost * factor()[:, 0]
    return Problem(
        duty * running * grown(inputs.running_rise) + repairs[0] * factor() * growth,
        lumps,
        inputs.resale * factor() * left(inputs.value_loss),
        horizon if inputs.years_left is None else inputs.years_left,
        tuple(offers),
        rate,
        inputs.improvement * factor()[:, 0],
        inputs.price_rise,
    )


def _doubt(result: Result, totals: Floats) -> Doubt:
    by_year, offer = totals.min(axis=2), result.path[0].offer if result.path else 0
    advised = totals[:, result.year, offer]
    loss = advised - by_year.min(axis=1)
    best = np.bincount([_best_year(costs) for costs in by_year], minlength=by_year.shape[1])
    allowed = np.isfinite(result.by_year)
    extra = np.where(allowed, by_year, 0) - by_year[:, [result.year]]
    low, high = np.where(allowed, np.quantile(extra, [0.05, 0.95], axis=0), np.inf).tolist()
    return Doubt(
        tuple((best / len(totals)).tolist()),
        float((advised <= by_year[:, result.year]).mean()),
        float(loss.mean()),
        float(np.quantile(loss, 0.9)),
        tuple(low),
        tuple(high),
    )
