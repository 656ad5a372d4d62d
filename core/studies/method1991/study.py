"""The lay-up list as Perakis and Inozu (1991) found it, beside the ordinary one.

It is kept for comparison. docs/methods/method1991.md says why it is not the default.
"""

from collections import defaultdict
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core import failure_costs
from core.common import formatting
from core.common.errors import Refusal
from core.common.progress import Progress, unwatched
from core.layup.build import why_unplanned
from core.layup.plan import Plan, make_plan
from core.layup.totals import Totals, totals_of
from core.lives.cautions import cautions_of
from core.lives.estimate import LifeModels, estimate_lives
from core.ship.records import Ship, Slot
from core.ship.study_inputs import inputs_of
from core.studies.method1991 import recursions
from core.studies.method1991.inputs import Inputs
from core.studies.method1991.recursions import CompetingRisk, Race
from core.studies.season import under_way

MOST_PARTS = 16
_AT_ONCE = 1024  # lists
_TOP = 10


class TooManyParts(Refusal):
    pass


class Policy(NamedTuple):
    renewed: tuple[Slot, ...]
    layup_cost: float
    total_cost: float
    regions: dict[str, float]


@dataclass(frozen=True, eq=False)
class Result:
    taken: tuple[Slot, ...]
    double_failures: bool
    best: list[Policy]
    worst: Policy
    lists: int
    worked_out: int  # in full; the partial cost ruled out the rest
    done: bool
    ordinary: Plan | None = None  # for the same parts and one season, with no jobs or limits
    honest: Totals | None = None  # the 1991 list, costed by the ordinary formulas
    claimed_trouble_free: float = 1
    left_out: tuple[str, ...] = ()  # the engines' parts that cannot be judged, and why
    cautions: tuple[str, ...] = ()  # on the lives of those that were taken


def candidates(life_models: LifeModels) -> list[Slot]:
    judged = {
        p.name
        for p in life_models.ship.parts
        if life_models.parts[p.name].has_life and not why_unplanned(p, life_models)
    }
    engines = {engine.name for engine in life_models.ship.engines}
    return [s for s in life_models.history.ages if s.part in judged and s.engine in engines]


def oldest_of_each(life_models: LifeModels) -> tuple[Slot, ...]:
    """The paper's own choice: the oldest part of each kind on each engine, as far as they go."""
    oldest: dict[tuple[str, str], Slot] = {}
    for slot in sorted(
        candidates(life_models), key=lambda slot: -life_models.history.ages[slot].hours
    ):
        oldest.setdefault((slot.part, slot.engine), slot)
    kinds = [part.name for part in life_models.ship.parts]
    chosen = set(sorted(oldest.values(), key=lambda slot: kinds.index(slot.part))[:MOST_PARTS])
    return tuple(slot for slot in candidates(life_models) if slot in chosen)


def _taken(life_models: LifeModels, inputs: Inputs) -> tuple[Slot, ...]:
    ship, every = life_models.ship, candidates(life_models)
    if len(ship.engines) > 2:
        raise Refusal(
            "The 1991 method covers ships with one or two engines. Use the ordinary plan for"
            " this one."
        )
    if not every:
        raise Refusal(
            "No part of a main engine has both a life and a Replacement cost. Give them on the"
            " Ship tab."
        )
    taken = tuple(slot for slot in every if slot in inputs.parts) or tuple(every)
    if len(taken) > MOST_PARTS:
        raise TooManyParts(
            f"The 1991 method tries every list, so it can take {MOST_PARTS} parts at most, not"
            f" {len(taken):,}. Which should it take?"
        )
    return taken


def run(ship: Ship, progress: Progress = unwatched) -> Result:
    """`progress` is given the best lists so far."""
    # The method knows one season, for all engines alike.
    alike = tuple(replace(machine, hours_a_year=None) for machine in ship.machines)
    ship = replace(ship, settings=under_way(ship), machines=alike)
    life_models, inputs = estimate_lives(ship), inputs_of(ship, Inputs)
    taken = _taken(life_models, inputs)
    engines = [engine.name for engine in ship.engines]
    risks = []
    for slot in taken:
        part, belief = ship.part(slot.part), life_models.parts[slot.part].belief
        assert belief
        age = life_models.history.ages[slot].hours
        risks.append(
            CompetingRisk(
                engines.index(slot.engine),
                belief.typical,
                age,
                failure_costs.repair_bill(part, ship.settings),
                part.repair_hours,
            )
        )
    model = Race(risks, ship.settings, len(engines), inputs.double_failures)
    prices = np.array([ship.part(slot.part).replacement_cost for slot in taken], dtype=float)
    lists = (np.arange(2 ** len(taken))[:, None] >> np.arange(len(taken)) & 1).astype(bool)
    best: list[Policy] = []
    worst, worked_out = Policy((), 0, -np.inf, {}), 0
    for start in range(0, len(lists), _AT_ONCE):
        renewed = lists[start : start + _AT_ONCE]
        regions, layup = model.regions(renewed), renewed @ prices
        partial, at_most = recursions.cost_bounds(regions)
        # Section 4's cut, kept wide enough to find the top ten and the worst as well as the best.
        reference = best[-1].total_cost if len(best) == _TOP else np.inf
        wanted = (layup + partial <= reference) | (layup + at_most >= worst.total_cost)
        found = _policies(taken, renewed[wanted], layup[wanted], recursions.solve(regions, wanted))
        best = sorted([*best, *found], key=lambda policy: policy.total_cost)[:_TOP]
        worst = max([worst, *found], key=lambda policy: policy.total_cost)
        worked_out += int(wanted.sum())
        result = Result(taken, inputs.double_failures, best, worst, len(lists), worked_out, False)
        progress((start + len(renewed)) / len(lists), result)
    return _beside_ordinary(result, life_models)


def _policies(
    taken: tuple[Slot, ...],
    renewed: NDArray[np.bool_],
    layup: NDArray[np.float64],
    parts: dict[str, NDArray[np.float64]],
) -> list[Policy]:
    """Of a batch of lists, the cheapest few and the dearest."""
    totals = layup + sum(parts.values())
    order = np.argsort(totals, kind="stable").tolist()
    return [
        Policy(
            tuple(slot for slot, yes in zip(taken, renewed[n], strict=True) if yes),
            float(layup[n]),
            float(totals[n]),
            {name: float(values[n]) for name, values in parts.items()},
        )
        for n in dict.fromkeys(order[:_TOP] + order[-1:])
    ]


def _left_out(life_models: LifeModels) -> tuple[str, ...]:
    ship, by_reason = life_models.ship, defaultdict(list)
    for part in dict.fromkeys(part for engine in ship.engines for part in ship.parts_of(engine)):
        if why := why_unplanned(part, life_models):
            by_reason[why].append(part.label)
    return tuple(
        f"Left out: {formatting.listed(names, 8)}. {why}" for why, names in by_reason.items()
    )


def _beside_ordinary(result: Result, life_models: LifeModels) -> Result:
    ship = life_models.ship
    settings = replace(
        ship.settings, seasons_ahead=1, budget=None, labour_limit=None, failure_ceiling=None
    )
    names = {slot.part for slot in result.taken}
    parts = tuple(
        replace(part, needs=(), limit_hours=None, recondition_cost=None)
        for part in ship.parts
        if part.name in names
    )
    history = replace(
        life_models.history, ages={slot: life_models.history.ages[slot] for slot in result.taken}
    )
    ordinary = make_plan(
        replace(
            life_models,
            ship=replace(
                ship, settings=settings, parts=parts, choices=(), tasks=(), defects=(), stops=()
            ),
            history=history,
        )
    )
    actions = np.array([slot in result.best[0].renewed for slot in result.taken], dtype=np.intp)
    running = settings.running_cost * settings.season_hours
    claimed = result.best[0].regions["A"] / running if running else 1
    return replace(
        result,
        done=True,
        ordinary=ordinary,
        honest=totals_of(ordinary.problem, actions),
        claimed_trouble_free=claimed,
        left_out=_left_out(life_models),
        cautions=tuple(cautions_of(life_models, (slot.part for slot in result.taken))),
    )
