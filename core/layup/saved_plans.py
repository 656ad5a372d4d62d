"""The yearly round: work written into the logbook, and a forecast set beside what happened."""

import datetime
import json
from collections import Counter
from dataclasses import asdict, replace
from typing import NamedTuple

import numpy as np

from core.common.errors import Refusal
from core.layup.plan import Plan
from core.schedule.edits import Finished, record
from core.ship import edits, records
from core.ship.records import FAILURE, SavedPlan, Ship, Slot

_STRETCHES = 8


def inputs_of(plan: Plan) -> str:
    """Everything that the plan was made from, as JSON."""
    ship = plan.ship
    beliefs = {name: plan.life_models.parts[name].belief for name in plan.problem.costs_to_go}
    return json.dumps(
        {
            "settings": asdict(ship.settings),
            "engines": [asdict(machine) for machine in ship.machines],
            "parts": [asdict(part) for part in ship.parts],
            "jobs": [asdict(job) for job in ship.jobs],
            "ages": [[*slot, age.hours] for slot, age in plan.life_models.history.ages.items()],
            "lives": {name: asdict(belief.typical) for name, belief in beliefs.items() if belief},
            "choices": ship.choices,
        },
        default=datetime.date.isoformat,
    )


def forecast_of(plan: Plan) -> str:
    """The work, and the failures to expect on each engine as the season goes on, as JSON."""
    problem, ship = plan.problem, plan.ship
    failures = [
        [*place, np.cumsum(stretches).tolist()]
        for place, stretches in problem.failures_by_stretch(plan.actions, _STRETCHES).items()
    ]
    return json.dumps(
        {
            "season_hours": ship.settings.season_hours,
            "meters": {machine.name: machine.hours_now for machine in ship.machines},
            "work": [[*line.slot, line.action] for line in plan.work],
            "failures": failures,
        }
    )


def work_of(saved: SavedPlan) -> list[Finished]:
    """The parts that the plan chose, at the meter readings that it was made for."""
    forecast = json.loads(saved.forecast)
    machines = list(forecast["meters"])
    as_printed = sorted(forecast["work"], key=lambda each: (machines.index(each[0]), each[2]))
    return [
        Finished(
            engine,
            forecast["meters"][engine],
            part,
            position,
            action.capitalize(),
            slot=Slot(engine, part, position),
            action=action,
        )
        for engine, part, position, action in as_printed
    ]


def record_as_done(ship: Ship, saved: SavedPlan, done: list[Finished], date: datetime.date) -> Ship:
    """A schedule's list is worked off package by package. Any other is done all at once."""
    if next(plan for plan in ship.plans if plan.id == saved.id).done:
        raise Refusal(
            "This plan has been recorded as done already. Add any further work on the Logbook tab."
        )
    done = [_as_called_now(ship, each) for each in done]
    is_whole = not any(each.task or each.defect for each in done)
    ship = record(ship, done, date, f"{records.FROM_PLAN} {saved.date:%d %b %Y}")
    slots = {each.slot for each in done}
    if ship.tasks or not is_whole:
        return replace(ship, choices=tuple(c for c in ship.choices if c.slot not in slots))
    plans = tuple(plan._replace(done=True) if plan.id == saved.id else plan for plan in ship.plans)
    return replace(ship, plans=plans, choices=())


def _as_called_now(ship: Ship, each: Finished) -> Finished:
    machine = edits.called_now(ship, "engine", each.machine)
    slot = each.slot and Slot(
        machine, edits.called_now(ship, "part", each.slot.part), each.slot.position
    )
    return each._replace(machine=machine, slot=slot)


class Outcome(NamedTuple):
    part: str
    forecast: float  # for the hours sailed so far
    low: int  # nine seasons in ten fall in this range
    high: int
    happened: int


def outcomes(ship: Ship, saved: SavedPlan) -> tuple[float, list[Outcome]]:
    """(the hours of its season sailed so far, forecast and fact by part and then in all)."""
    from scipy.special import pdtr

    forecast = json.loads(saved.forecast)
    length = forecast["season_hours"]
    now = {machine.name: machine.hours_now for machine in ship.machines}
    starts = {
        edits.called_now(ship, "engine", name): meter for name, meter in forecast["meters"].items()
    }
    sailed = {
        name: min(max(now.get(name, start) - start, 0), length) for name, start in starts.items()
    }
    expected: dict[str, float] = {}
    for engine, part, so_far in forecast["failures"]:
        hours, name = (
            sailed[edits.called_now(ship, "engine", engine)],
            edits.called_now(ship, "part", part),
        )
        marks = np.linspace(0, length, len(so_far) + 1)
        expected[name] = expected.get(name, 0) + float(np.interp(hours, marks, [0, *so_far]))
    happened = Counter(
        entry.part
        for entry in ship.entries
        if entry.cause == FAILURE and not entry.deleted and entry.engine in starts
        and 0 < entry.meter - starts[entry.engine] <= length
    )  # fmt: skip
    rows = [(part, mean, happened[part]) for part, mean in expected.items()]
    rows.append(("All these parts", sum(expected.values()), sum(row[2] for row in rows)))
    result = []
    for part, mean, count in rows:
        chances = pdtr(np.arange(int(mean + 10 * mean**0.5 + 10)), mean)
        low, high = np.searchsorted(chances, [0.05, 0.95]).tolist()
        result.append(Outcome(part, mean, low, high, count))
    return max(sailed.values(), default=0), result
