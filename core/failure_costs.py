"""What failures cost, in money and in hours (after Perakis and Inozu 1991)."""

import math

import numpy as np

from core.ship.records import Machine, Part, Role, Settings, Ship
from core.survival.distributions import Floats

# Both are our assumptions, and the manual says so.
_NO_START = 0.01
_INTERVALS_A_LIFE = 3


def repair_bill(part: Part, settings: Settings) -> float:
    """Parts, call-out and labour for one failure, without the delay."""
    fixed = (part.replacement_cost or 0) if part.repair_cost is None else part.repair_cost
    return fixed + settings.repair_cost_per_hour * part.repair_hours


def slow_hour(settings: Settings) -> tuple[float, float]:
    """(cost, hours lost) for each scheduled hour that is sailed with an engine out."""
    ratio = settings.speed / settings.speed_one_out
    running = settings.running_cost * (settings.running_share * ratio - 1)
    # Slow steaming may save more fuel than the delay costs, but a failure is never a gain.
    return max(settings.delay_cost * (ratio - 1) + running, 0), ratio - 1


def _held_up(part: Part, ship: Ship) -> tuple[float, float]:
    """(scheduled hours sailed slowly, hours lying still) for one failure by itself."""
    if len(ship.engines) == 1:
        return 0, part.repair_hours
    return ship.settings.voyage_hours / 2, max(part.repair_hours - ship.settings.port_hours, 0)


def _usual_machine(part: Part, ship: Ship) -> Machine:
    return next(iter(ship.machines_with(part)), Machine(""))


def standby_lost(part: Part, ship: Ship) -> float:
    """The chance that the standby will not start, or fails before the repair is done."""
    alike = (p for p in ship.parts if p.machine_type == part.machine_type)
    lives = ((p.per_engine, p.scale or _INTERVALS_A_LIFE * (p.maker_interval or 0)) for p in alike)
    rate = sum(count / life for count, life in lives if life)
    return 1 - (1 - _NO_START) * math.exp(-rate * part.repair_hours)


def beyond_repair(part: Part, ship: Ship, machine: Machine) -> float:
    """For a machine that does not drive the ship. With its standby lost too, she waits."""
    if machine.failure_cost is not None or machine.role != Role.STANDBY:
        return machine.failure_cost or 0
    return standby_lost(part, ship) * ship.settings.delay_cost * part.repair_hours


def failure_cost(part: Part, ship: Ship, machine: Machine | None = None) -> float:
    """One failure on `machine`, or else on the first of the part's type."""
    machine, settings = machine or _usual_machine(part, ship), ship.settings
    if machine.role != Role.PROPULSION:
        return repair_bill(part, settings) + beyond_repair(part, ship, machine)
    slow, still = _held_up(part, ship)
    return repair_bill(part, settings) + settings.delay_cost * still + slow_hour(settings)[0] * slow


def hours_lost(part: Part, ship: Ship, machine: Machine | None = None) -> float:
    """Only a propulsion machine delays the ship."""
    if (machine or _usual_machine(part, ship)).role != Role.PROPULSION:
        return 0
    slow, still = _held_up(part, ship)
    return still + slow_hour(ship.settings)[1] * slow


def renewal_cost(part: Part, ship: Ship) -> float:
    """The part and its jobs, when it is renewed by itself."""
    jobs = sum(job.cost for job in ship.jobs if job.name in part.needs)
    return (part.replacement_cost or 0) + jobs


def _voyages(settings: Settings) -> int:
    return round(settings.season_hours / settings.voyage_hours)


def stretches(settings: Settings) -> tuple[int, int]:
    """(stretches of the season, steps in each). Long voyages are followed one by one, in steps."""
    return (_voyages(settings), 8) if _voyages(settings) <= 24 else (8, 1)


def same_voyage(ship: Ship, parts: list[Part], failures: Floats) -> tuple[float, float, float]:
    """What failures in one voyage change, against costing each by itself, with several engines.

    `failures` is the expected number by stretch, step, engine and each of `parts`. Returns
    the change in cost, the change in hours lost, and the chance of lying stopped at sea.

    The ship goes slowly from the voyage's first failure. If every engine fails, she lies stopped
    for the shortest of their repairs. In port she waits for the longest.
    """
    settings = ship.settings
    voyages = _voyages(settings) / len(failures)  # in each stretch
    by_step = np.maximum(failures.sum(axis=(2, 3)) / voyages, 1e-300)
    none_yet = np.exp(by_step - by_step.cumsum(axis=1))
    slow = settings.voyage_hours * (1 + none_yet * np.expm1(-by_step) / by_step).mean(axis=1)
    failures = failures.sum(axis=1)
    rates = failures / voyages
    repairs = np.array([part.repair_hours for part in parts])
    lengths = np.unique([0, settings.port_hours, *repairs])
    # For each engine, the chance that it needs a repair longer than each of `lengths`.
    longer = -np.expm1(-rates @ (repairs[:, None] > lengths[:-1]))
    stopped = longer.prod(axis=1) @ np.diff(lengths)
    waiting = (1 - (1 - longer).prod(axis=1)) @ np.diff(np.maximum(lengths, settings.port_hours))
    alone = failures.sum(axis=(0, 1)) @ np.array([_held_up(part, ship) for part in parts])
    more_slow = voyages * slow.sum() - alone[0]
    more_still = voyages * (stopped + waiting).sum() - alone[1]
    slow_cost, slow_loss = slow_hour(settings)
    all_out = np.minimum((-np.expm1(-rates.sum(axis=2))).prod(axis=1), 1 - 1e-15)
    return (
        float(slow_cost * more_slow + settings.delay_cost * more_still),
        float(slow_loss * more_slow + more_still),
        -math.expm1(voyages * np.log1p(-all_out).sum()),
    )
