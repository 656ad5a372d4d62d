"""Next season, sailed many times over with drawn failures.

It shares only the lives and the settings with the plan's formulas, so each checks the other.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from core.common.progress import Progress, unwatched
from core.layup.plan import Plan
from core.layup.problem import Problem
from core.ship.records import Ship
from core.survival.distributions import Floats
from core.survival.renewal import Season

SEASONS = 100_000
_MOST_DRAWS = 60_000_000  # a huge or very unreliable ship gets fewer seasons
_DRAWS_AT_ONCE = 1_000_000

Indices = NDArray[np.intp]


@dataclass(frozen=True, eq=False)
class Seasons:
    """One value for each simulated season."""

    cost: Floats  # of failures
    hours_lost: Floats
    failures: Floats
    stopped: NDArray[np.bool_]  # lay stopped at sea at least once
    cost_by_part: dict[str, float]  # averages for a season
    stops_by_part: dict[str, float]  # failures that had a hand in a stop at sea

    @property
    def trouble_free(self) -> float:
        return float((self.failures == 0).mean())

    @property
    def stopped_at_sea(self) -> float:
        return float(self.stopped.mean())


def simulate(
    plan: Plan, progress: Progress = unwatched, seasons: int = SEASONS, seed: int = 1991
) -> Seasons:
    """`progress` is given the seasons so far after each batch."""
    problem, ship = plan.problem, plan.ship
    random = np.random.default_rng(seed)
    ages = problem.chosen(problem.risk_age, plan.actions)
    work = 1 + problem.judged.sum() + 10 * plan.totals.expected_failures
    seasons = int(min(seasons, max(_MOST_DRAWS / work, 20 if work < 1e7 else 0)))
    batch = int(np.clip(_DRAWS_AT_ONCE / work, 1, max(seasons // 40, 1)))
    names = [part.name for part in ship.parts]
    by_season, by_part = np.zeros((4, seasons)), np.zeros((2, len(names)))
    result = Seasons(np.zeros(0), np.zeros(0), np.zeros(0), np.zeros(0, dtype=bool), {}, {})
    for start in range(0, seasons, batch):
        count = min(batch, seasons - start)
        events = [(np.zeros(0, np.intp), np.zeros(0, np.intp), np.zeros(0))]
        for _, rows, cost_to_go, _ in problem.groups:
            progress(start / seasons, None)
            for season, which, hour in _failures(cost_to_go.season, ages[rows], count, random):
                events.append((season, rows[which], hour / cost_to_go.season.hours))
        season, row, when = (np.concatenate(each) for each in zip(*events, strict=True))
        totals, shares = _outcomes(problem, count, season, row, when)
        done = start + count
        by_season[:, start:done] = totals
        by_part += shares
        averages = (dict(zip(names, (line / done).tolist(), strict=True)) for line in by_part)
        cost, lost, failures, stops = by_season[:, :done]
        result = Seasons(cost, lost, failures, stops > 0, *averages)
        progress(done / seasons, result)
    return result


def _failures(
    model: Season, ages: Floats, seasons: int, random: np.random.Generator
) -> list[tuple[Indices, Indices, Floats]]:
    """Rounds of breakdowns as (season, which part, hour of the season).

    Each season draws one of the plausible lives, for all these parts together.
    """
    (life, fitting, _), length = model.risk, model.hours
    picks = random.choice(len(life.weights), seasons, p=life.weights)
    ahead = life.hazards(ages, ages + length).T
    # A part wears out when its hazard has grown by an exponential draw.
    draws = random.standard_exponential((seasons, len(ages)), dtype=np.float32)
    season, which = np.nonzero(draws < ahead.astype(np.float32)[picks])
    level = draws[season, which].astype(float)

    def hour_at(level: Floats) -> Floats:
        shape, start = life.shapes[picks[season]], ages[which] / (ages[which] + length)
        share = np.minimum(level / ahead[picks[season], which], 1)
        reached = (start**shape + share * (1 - start**shape)) ** (1 / shape)
        return np.clip(reached * (ages[which] + length) - ages[which], 0, length)

    rounds = _bad_fittings(model, ages, seasons, random) if fitting.rate else []
    hour, caught = hour_at(level), model.risk.caught(ages, length)
    at_layup = model.at_layup(ages)
    while len(season):
        luck = random.random(len(season))
        broke = luck >= caught[which]
        rounds.append((season[broke], which[broke], hour[broke]))
        if model.renewed:
            again = np.repeat(
                np.arange(len(hour)), random.geometric(1 - fitting.rate, len(hour)) - 1
            )
            rounds.append((season[again], which[again], hour[again]))
        draw = random.standard_exponential(len(season))
        level = level + draw
        if model.renewed:
            hour = np.where(luck < at_layup[which], 0, hour)
            caught, at_layup = model.risk.caught(0 * ages, length), 0 * ages
            hour = hour + life.inverse_cumulative_hazard(draw)
            within = hour < length
        else:
            hour, within = hour_at(level), level < ahead[picks[season], which]
        season, which, hour, level = season[within], which[within], hour[within], level[within]
    return rounds


def _bad_fittings(
    model: Season, ages: Floats, seasons: int, random: np.random.Generator
) -> list[tuple[Indices, Indices, Floats]]:
    """The failures of parts that were fitted just before the season."""
    fitting = model.risk.fitting
    means = fitting.between(ages, ages + model.hours) / (1 - fitting.rate if model.renewed else 1)
    which = np.repeat(np.arange(len(ages)), random.poisson(seasons * means))
    hour = random.exponential(fitting.hours, len(which)) % max(model.hours, 1e-9)
    return [(random.integers(seasons, size=len(which)), which, hour)]


def _outcomes(
    problem: Problem, seasons: int, season: Indices, row: Indices, when: Floats
) -> tuple[Floats, Floats]:
    """By season: cost, hours lost, failures, stops. By kind of part: cost, stops."""
    ship, kind = problem.next_season, problem.kind[row]
    repair = np.array([part.repair_hours for part in ship.parts], dtype=float)[kind]
    fixed = [
        (p.replacement_cost or 0) if p.repair_cost is None else p.repair_cost for p in ship.parts
    ]
    cost = np.array(fixed, dtype=float)[kind] + ship.settings.repair_cost_per_hour * repair
    cost += problem.beyond_repair[row]
    engine = problem.propulsion[row]
    lost, stop = np.zeros((2, len(row)))
    if (drives := engine >= 0).any():
        delay, lost[drives], stop[drives] = _sail(
            ship, season[drives], engine[drives], repair[drives], when[drives]
        )
        cost[drives] += delay
    ones = np.ones(len(kind))
    return (
        np.array([np.bincount(season, values, seasons) for values in (cost, lost, ones, stop)]),
        np.array([np.bincount(kind, values, len(ship.parts)) for values in (cost, stop)]),
    )


def _sail(
    ship: Ship, season: Indices, engine: Indices, repair: Floats, when: Floats
) -> tuple[Floats, Floats, Floats]:
    """For each failure of an engine: the cost of its delay, hours lost, and 1 if she stops.

    `when` is the share of the season that has passed.
    """
    given = ship.settings
    if len(ship.engines) == 1:
        return given.delay_cost * repair, repair, np.ones(len(repair))
    # The season is taken as a whole number of voyages.
    voyages = round(given.season_hours / given.voyage_hours)
    voyage, share = np.divmod(when * voyages, 1)
    into, keys = share * given.voyage_hours, season * (voyages + 1) + voyage.astype(np.int64)
    _, trip, sharing = np.unique(keys, return_inverse=True, return_counts=True)
    to_go, longest = np.zeros(len(sharing)), np.full((len(sharing), len(ship.engines)), -1.0)
    np.maximum.at(to_go, trip, given.voyage_hours - into)
    np.maximum.at(longest, (trip, engine), repair)
    under_way = to_go * given.speed / given.speed_one_out
    at_sea = longest.min(axis=1)  # negative while some engine still runs
    still = np.maximum(at_sea, 0) + np.maximum(longest.max(axis=1) - given.port_hours, 0)
    late = under_way - to_go + still
    fuel = given.running_cost * (given.running_share * under_way - to_go)
    slow_cost = np.maximum(given.delay_cost * (under_way - to_go) + fuel, 0)  # never a gain
    voyage_cost = slow_cost + given.delay_cost * still
    return (voyage_cost / sharing)[trip], (late / sharing)[trip], (at_sea >= 0)[trip].astype(float)
