"""Where each task can be done: the chief's word, or else the usual rule."""

from collections import defaultdict
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

from core.logbook.language import vocabulary
from core.ship.records import Role, Ship
from core.ship.tasks import HEAVY, Kind, StopKind, Task, Where

_SELDOM_HOURS = 4000


@lru_cache(20_000)
def _is_under_water(machine: str, item: str, text: str) -> bool:
    named, said = vocabulary.words(f"{machine} {item}"), vocabulary.words(text)

    def has(words: vocabulary.Words, key: str) -> bool:
        return any(vocabulary.listed("docking", key).find(words))

    return has(said, "said") or (has(named, "items") and not has(named + said, "inboard"))


@lru_cache(20_000)
def _says_open(text: str) -> bool:
    return bool(vocabulary.listed("docking", "opening").find(vocabulary.words(text)))


def opens_up(task: Task) -> bool:
    """Heavy work, or a seldom look for which the machine is taken apart."""
    if task.kind != Kind.INSPECT:
        return task.kind in HEAVY
    return (task.interval_hours or 0) >= _SELDOM_HOURS and _says_open(task.text)


def usual_place(task: Task, ship: Ship, lays_up: bool) -> Where:
    """The engine that drives the ship is not opened at sea, nor the hull afloat."""
    is_heavy = opens_up(task)
    if task.each_stop:
        return Where.IN_DOCK if task.each_stop == StopKind.DRY_DOCK else Where.AT_A_STOP
    if is_heavy and _is_under_water(task.machine, task.item, task.text):
        return Where.IN_DOCK
    if ship.machine(task.machine).role != Role.PROPULSION or task.kind == Kind.ROUTINE:
        return Where.ANY_TIME
    return Where.AT_A_STOP if is_heavy and lays_up else Where.IN_PORT


def place_of(task: Task, ship: Ship, lays_up: bool) -> Where:
    return Where(task.where) if task.where else usual_place(task, ship, lays_up)


class Alike(NamedTuple):
    """One piece of heavy work, on every unit of a machine and of its sisters."""

    whose: str
    task: Task  # the first of them
    ids: frozenset[int]


def alike(ship: Ship) -> list[Alike]:
    groups: dict[tuple[object, ...], list[Task]] = defaultdict(list)
    for task in ship.tasks:
        if opens_up(task) or task.each_stop or task.where:
            machine = ship.machine(task.machine)
            words = task.item, task.text, task.where, task.labour_hours
            groups[machine.machine_type, machine.role, *words].append(task)
    return [
        Alike(
            ship.machine(its[0].machine).machine_type or "Main engine",
            its[0],
            frozenset(t.id for t in its),
        )
        for its in groups.values()
    ]


def changed(ship: Ship, group: Alike, **values: Any) -> Ship:
    tasks = (task._replace(**values) if task.id in group.ids else task for task in ship.tasks)
    return replace(ship, tasks=tuple(tasks))
