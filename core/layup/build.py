"""From the lives, the schedule and the calendar to the arrays of a `Problem`."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace
from functools import cache, partial

import numpy as np

from core import failure_costs
from core.common import formatting
from core.common.errors import Refusal
from core.common.progress import Progress, giving_way, unwatched
from core.layup.chains import Chain, Pricer
from core.layup.cost_to_go import Ahead, CostToGo
from core.layup.duties import Duty, duties_of
from core.layup.grid import Grid, grid_of
from core.layup.intervals import by_interval
from core.layup.memory import SeasonOf
from core.layup.patterns import patterns_of
from core.layup.problem import Flags, Group, Limits, Problem, allowed_by
from core.layup.running import Running
from core.layup.waiting import worth_of_waiting
from core.lives.estimate import ASSUMED, ASSUMED_AND_RECORD, LifeModels
from core.lives.outlook import Outlook
from core.logbook.importer import without_collector
from core.schedule.due import Schedule
from core.ship.records import RENEWED, Part, Ship, Slot
from core.ship.tasks import RENEWING
from core.survival.distributions import Curve, Floats
from core.survival.renewal import MOST_FAILURES, Season
from core.survival.risk import Risk

# Positions by their part, model, hours next season and hours lost by a failure.
Alike = dict[tuple[str, Running, float, float], list[int]]

ONLY_INTERVAL = "Only its interval is known, so it goes by the schedule."


def why_unplanned(part: Part, life_models: LifeModels, is_scheduled: bool = False) -> str:
    known = life_models.parts[part.name]
    if not life_models.ship.machines_with(part):
        return "Its machine has no hour meter, so its parts have no age."
    if part.replacement_cost is None:
        no_price = "Replacement cost is blank. Enter it on the Ship tab."
        return " ".join(filter(None, (known.no_life or known.no_age, no_price)))
    if is_scheduled and known.origin in (ASSUMED, ASSUMED_AND_RECORD) and not known.has_worn_out:
        return ONLY_INTERVAL
    return known.no_life or known.no_age


def _unpriced(
    life_models: LifeModels, ship: Ship, like: Problem | None, season_of: SeasonOf
) -> Problem:
    """Everything but the failures and what follows the next stop."""
    schedule = like.schedule if like else Schedule(ship)
    grid = like.grid if like else grid_of(schedule.calendar)
    duties = like.duties if like else duties_of(life_models, schedule)
    slots = tuple(life_models.history.ages)
    kinds = {part.name: n for n, part in enumerate(ship.parts)}
    machines = {machine.name: n for n, machine in enumerate(ship.machines)}
    kind = np.array([kinds[slot.part] for slot in slots], dtype=np.intp)
    engine = np.array([machines[slot.engine] for slot in slots], dtype=np.intp)
    uses = [schedule.calendar.use_by_seasons(machine) for machine in ship.machines]
    hours = np.array([grid.hours(use, grid.season_end) if use else 0 for use in uses])[engine]
    start_age, risk_age, price, labour, to_go, failures, hazard = np.zeros((7, len(slots), 3))
    price[:, 1] = [duty.price or 0 for duty in duties[: len(slots)]]
    price[:, 2] = np.array([part.recondition_cost or 0 for part in ship.parts])[kind]
    labour[:, 1] = labour[:, 2] = [duty.labour for duty in duties[: len(slots)]]
    openings = dict.fromkeys(opening for duty in duties for opening in duty.openings)
    numbers = {opening: n for n, opening in enumerate(openings)}
    needs = [(duty.row, numbers[each]) for duty in duties[: len(slots)] for each in duty.openings]
    jobs = {job.name: job for job in ship.jobs}
    scheduled = {task.part for task in ship.tasks if task.kind in RENEWING}
    reasons = ((p.name, why_unplanned(p, life_models, p.name in scheduled)) for p in ship.parts)
    unplanned = {name: why for name, why in reasons if why}
    possible = np.ones((len(slots), 3), dtype=bool)
    due, held, unclaimed = np.zeros((3, len(slots)), dtype=bool)
    return Problem(
        ship=ship, schedule=schedule, grid=grid, duties=duties, slots=slots, engine=engine,
        kind=kind, hours=hours, start_age=start_age, risk_age=risk_age, price=price, labour=labour,
        to_go=to_go, failures=failures, hazard=hazard, possible=possible, allowed=possible,
        due=due, held=held, unclaimed=unclaimed, openings=tuple(openings),
        needs=np.array(needs, dtype=np.intp).reshape(-1, 2),
        opening_cost=np.array([jobs[name].cost for *_, name in openings], dtype=float),
        opening_labour=np.array([jobs[name].labour_hours for *_, name in openings], dtype=float),
        costs_to_go={part.name: [] for part in ship.parts if part.name not in unplanned},
        unplanned=unplanned, limits=Limits(grid.rooms, ship.settings.failure_ceiling or math.inf),
        pricer=Pricer(grid, ship, season_of), models=[None] * len(duties),
        ages_today=np.zeros(len(duties)),
    )  # fmt: skip


def _running(ship: Ship, machine: str, name: str, risk: Risk) -> Running:
    part = ship.part(name)
    return Running(
        risk=risk,
        renewed=part.on_failure == RENEWED,
        failure_cost=failure_costs.failure_cost(part, ship, ship.machine(machine)),
        worn_cost=failure_costs.renewal_cost(part, ship),
    )


def _age_to_next_stop(
    problem: Problem, life_models: LifeModels, outlooks: Mapping[Slot, Outlook]
) -> dict[int, Running]:
    """Fills in the ages and the intervals' verdicts. Returns the judged positions' models."""
    ship, grid, today = problem.ship, problem.grid, life_models.history.ages
    run = [use.meter_on(grid.dates[0]) - use.meter if use else 0 for use in problem.uses]
    until_stop = np.array(run)[problem.engine]
    flags = by_interval(life_models, problem.unplanned, until_stop + problem.hours)
    problem.due[:], problem.held[:], problem.unclaimed[:] = flags
    problem.held[problem.is_scheduled] = False  # its task says when
    models: dict[int, Running] = {}
    running = cache(partial(_running, ship))
    for row, (slot, duty) in enumerate(
        giving_way(zip(problem.slots, problem.duties, strict=False))
    ):
        age = risk_age = today[slot].hours
        if problem.judged[row]:
            models[row], risk_age = (
                running(slot.engine, slot.part, outlooks[slot].risk),
                outlooks[slot].age,
            )
            if not (problem.is_scheduled[row] and problem.unclaimed[row]):
                problem.models[row] = models[row]
        problem.ages_today[row], gathered = risk_age, until_stop[row]
        if (before := problem.before(row)) and duty.cycle.use:
            age, risk_age, gathered = 0, 0, -grid.hours(duty.cycle.use, before[-1])
            problem.due[row] = False
        problem.start_age[row, 0], problem.risk_age[row, 0] = age + gathered, risk_age + gathered
    share = np.array([part.recondition_share or 0 for part in ship.parts])[problem.kind]
    for ages in (problem.start_age, problem.risk_age):
        ages[:, 2] = ages[:, 0] * (1 - share)
    return models


def _may_recondition(problem: Problem, life_models: LifeModels) -> Flags:
    """It takes a life to judge it by, or a limit to meet."""
    parts = problem.ship.parts
    priced = [p.recondition_cost is not None and bool(p.recondition_share) for p in parts]
    limited = np.array([bool(part.limit_hours) for part in parts], dtype=bool)[problem.kind]
    done = np.array([s in life_models.history.reconditioned for s in problem.slots], dtype=bool)
    is_priced = np.array(priced, dtype=bool)[problem.kind]
    return is_priced & (problem.judged | limited) & ~done & ~problem.is_scheduled


def _is_programmed(problem: Problem, n: int, chosen: set[Slot]) -> bool:
    """Whether there is anything to weigh. Other work is dated by the rule alone."""
    duty = problem.duties[n]
    cycle = duty.cycle
    if problem.models[n] or (duty.row >= 0 and problem.slots[n] in chosen and cycle.task.id):
        return True
    if not (cycle.first.date or cycle.fixed):
        return False
    is_counted = duty.labour > 0 and problem.grid.limits_from[0][1]
    return not cycle.task.id or duty.price is not None or bool(duty.openings) or is_counted


def _is_tied(duty: Duty, grid: Grid, users: Counter[tuple[str, int, str]]) -> bool:
    """Whether it shares an opening or a limit with other work, beyond what the arrays show."""
    start = int(duty.row >= 0)
    is_shared = len(grid.stops) > start and any(users[each] > 1 for each in duty.openings)
    has_budget, has_hours = grid.limits_from[start]
    takes_money, takes_hours = duty.price or duty.openings, duty.labour or duty.openings
    return bool(is_shared or (has_budget and takes_money) or (has_hours and takes_hours))


def _goes_by_seasons(problem: Problem, n: int) -> bool:
    """Whether every season is alike for it, and it is only ever renewed between two."""
    cycle = problem.duties[n].cycle
    if problem.grid.calendar.is_given or not problem.models[n] or cycle.task.id or cycle.fixed:
        return False
    return bool(problem.hours[n] <= (cycle.task.interval_hours or math.inf) + 1e-6)


def _chained(problem: Problem, alike: Alike, progress: Progress) -> tuple[list[Chain], list[Chain]]:
    """(the tied chains, the others). A part that goes by seasons alone needs none."""
    chosen = {choice.slot for choice in problem.ship.choices}
    numbers = [
        n for n in giving_way(range(len(problem.duties))) if _is_programmed(problem, n, chosen)
    ]
    users = Counter(opening for n in numbers for opening in problem.duties[n].openings)
    tied, others = list[Chain](), list[Chain]()
    is_tied = {n: _is_tied(problem.duties[n], problem.grid, users) for n in numbers}
    numbers = [n for n in numbers if is_tied[n] or not _goes_by_seasons(problem, n)]
    for (_, model, _, _), rows in giving_way(alike.items()):
        if rows[0] in numbers and problem.models[rows[0]]:
            ages = problem.risk_age[rows, 0].tolist()
            ages += problem.risk_age[rows, 2][problem.possible[rows, 2]].tolist()
            problem.pricer.foresee(problem.duties[rows[0]], model, ages)
    for done, n in enumerate(giving_way(numbers)):
        if not done % 50:
            progress(0.5 * done / len(numbers), None)
        (tied if is_tied[n] else others).append(problem.chain(n))
    return tied, others


def _tails(problem: Problem, chains: list[Chain]) -> Floats:
    """By position and action: what follows if it pays its own jobs. NaN where it has no chain."""
    tails = np.full(problem.to_go.shape, np.nan)
    network = problem.network([chain for chain in chains if chain.duty.row >= 0])
    tails[network.rows] = network.tails(network.prices(True))
    return tails


def _price_group(problem: Problem, group: Group, model: Running, tails: Floats) -> None:
    """Next season's failures, and the cost to go where no chain carries it."""
    part, rows, cost_to_go, _ = group
    risk_age, to_go = problem.risk_age[rows], np.zeros((len(rows), 3))
    ages, back = np.unique(risk_age, return_inverse=True)
    has_risk = np.array([bool(problem.models[row]) for row in rows])
    by_seasons = np.isnan(tails[rows, 0]) & has_risk
    if by_seasons.any():
        ahead = Ahead(cost_to_go, ages)
        first = ahead.first
        to_go[by_seasons] = ahead.solve(cost_to_go.later_price)[back][by_seasons]
        problem.possible[rows[by_seasons]] &= cost_to_go.may_sail(
            problem.start_age[rows[by_seasons]]
        )
    else:
        first = cost_to_go.season.transition(ages)
    # Reconditioning opens the part up as a renewal does.
    opened = np.array([0, 0, 1]) * model.risk.fitting.between(0, risk_age)
    problem.failures[rows] = first.failures[back] + opened
    problem.hazard[rows] = first.hazard[back] + opened
    to_go += opened * model.failure_cost
    alone = to_go + np.nan_to_num(tails[rows], posinf=np.inf)
    pays = (problem.price[rows, 1] + alone[:, 1] < alone[:, 0]) & has_risk
    if pays.any():
        settings = problem.ship.settings
        to_go[pays, 0] -= worth_of_waiting(part, model, cost_to_go, settings, risk_age[pays, 0])
    problem.to_go[rows] = to_go


@without_collector()
def build(
    life_models: LifeModels,
    ship: Ship | None = None,
    outlooks: Mapping[Slot, Outlook] | None = None,
    progress: Progress = unwatched,
    like: Problem | None = None,
    season_of: SeasonOf = Season,
) -> Problem:
    """`ship` and `outlooks` stand in for the known costs and lives, to ask "what if".

    `like` has the same hours, stops and prices of parts, so that its dates need not be found again.
    """
    ship = ship or life_models.ship
    problem = _unpriced(life_models, ship, like, season_of)
    known = outlooks or (life_models.outlooks if problem.costs_to_go else {})
    alike: Alike = defaultdict(list)
    for row, model in _age_to_next_stop(problem, life_models, known).items():
        slot = problem.slots[row]
        lost = failure_costs.hours_lost(ship.part(slot.part), ship, ship.machine(slot.engine))
        alike[slot.part, model, float(problem.hours[row]), lost].append(row)
    for name, model, season, _ in alike if outlooks is None else ():
        _refuse_short_life(ship.part(name), model.risk.life.typical, season)
    problem.possible[:, 2] = _may_recondition(problem, life_models)
    tied, others = _chained(problem, alike, progress)
    tails = _tails(problem, [*tied, *others])
    problem.possible[:] &= ~np.isinf(tails)
    for n, ((name, model, season, lost), rows) in enumerate(alike.items()):
        progress(0.5 + 0.5 * n / len(alike), None)
        cost_to_go = CostToGo(ship.part(name), model, season, ship.settings, season_of)
        group = Group(ship.part(name), np.array(rows, dtype=np.intp), cost_to_go, lost)
        problem.costs_to_go[name].append(group)
        _price_group(problem, group, model, tails)
    untied = [chain.duty.row for chain in others if chain.duty.row >= 0]
    problem.to_go[untied] += np.nan_to_num(tails[untied], posinf=0)
    ties = problem.network(tied) if tied else None
    return replace(
        problem,
        allowed=allowed_by(problem, ship),
        ties=ties,
        patterns=patterns_of(ties, problem.possible) if ties else None,
        untied=others,
    )


def _refuse_short_life(part: Part, curve: Curve, hours: float) -> None:
    typical = float(curve.inverse_cumulative_hazard(0.69))
    if typical * MOST_FAILURES < hours:
        raise Refusal(
            f"{part.name} would typically last only {formatting.about(typical)}, and fail hundreds"
            " of times a season. Check that its Typical life and its record are in hours."
        )
