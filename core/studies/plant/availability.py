"""Availability: hours at full power, reduced and stopped, and what one more standby would buy."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from core import failure_costs
from core.common.progress import Progress, stage, unwatched
from core.ship.records import Settings, Ship
from core.ship.study_inputs import inputs_of
from core.studies.plant import markov, simulation
from core.studies.plant.inputs import Inputs
from core.studies.plant.model import Item, Plant, chosen_plant
from core.studies.plant.periods import season_rate
from core.studies.plant.states import REDUCED, STOPPED, Rules

MOST_OPTIONS = 8


class Option(NamedTuple):
    """One more standby unit, and what it saves in a season."""

    beside: str  # the item or group that it backs
    like: str
    stopped_hours: float
    reduced_hours: float
    money: float


@dataclass(frozen=True)
class Result:
    plant: Plant
    inputs: Inputs
    shares: markov.Shares
    warnings: tuple[str, ...]
    simulated: tuple[simulation.Simulated, ...] = ()  # as it went on; the last is the whole
    options: tuple[Option, ...] | None = None
    is_complete: bool = False


def lost_money(stopped: float, reduced: float, settings: Settings) -> float:
    return settings.delay_cost * stopped + max(failure_costs.slow_hour(settings)[0], 0) * reduced


def run(ship: Ship, progress: Progress = unwatched) -> Result:
    inputs, plant = inputs_of(ship, Inputs), chosen_plant(ship, stage(progress, 0, 0.1))
    rates = []
    for item in plant.items:
        progress(0.1, None)
        rates.append(season_rate(item, plant.settings.season_hours))
    rules = Rules(plant, inputs.crews, inputs.usual_repair_hours)
    shares = markov.solve(rules, rates, stage(progress, 0.1, 0.2))
    result = Result(
        plant,
        inputs,
        shares,
        (
            *plant.warnings,
            *_warnings(plant, inputs, shares),
            *plant.example_costs(),
            *plant.cautions,
        ),
    )
    progress(0.2, result)
    if not shares.is_rough:
        result = replace(result, options=_options(result, rates, stage(progress, 0.2, 0.6)))
    played: list[list[float]] = []
    for season in simulation.seasons(rules, inputs.seasons, inputs.fixed_repairs):
        played.append(season)
        is_due = not len(played) % max(inputs.seasons // 20, 2)
        if is_due:
            result = replace(result, simulated=(*result.simulated, simulation.summary(played)))
        progress(0.6 + 0.4 * len(played) / inputs.seasons, result if is_due else None)
    earlier = (each for each in result.simulated if each.seasons < len(played))
    return replace(result, simulated=(*earlier, simulation.summary(played)), is_complete=True)


def _warnings(plant: Plant, inputs: Inputs, shares: markov.Shares) -> Iterator[str]:
    yield from plant.blank_repairs(inputs.usual_repair_hours)
    if shares.is_rough:
        yield (
            "The plant has too many likely states to be calculated closely. Go by the simulation."
            " What one more standby unit would buy is left out: add one and compare."
        )


def _options(now: Result, rates: list[float], progress: Progress) -> tuple[Option, ...]:
    """For the auxiliaries whose repairs hold the ship longest."""
    plant, inputs = now.plant, now.inputs
    weights: dict[int, float] = {}
    for n, share in now.shares.under_repair.items():
        if not plant.items[n].slots:
            place = _place_for_standby(plant, n)
            weights[place] = weights.get(place, 0) + share
    places = sorted(weights, key=lambda n: -weights[n])[:MOST_OPTIONS]
    options = []
    for k, place in enumerate(places):
        like = _pattern(plant, place)
        larger = with_standby(plant, place, inputs.new_start_chance)
        known = dict(zip((item.name for item in plant.items), rates, strict=True))
        its_rates = [known.get(item.name, rates[like]) for item in larger.items]
        rules = Rules(larger, inputs.crews, inputs.usual_repair_hours)
        step = stage(progress, k / len(places), (k + 1) / len(places))
        after = markov.solve(rules, its_rates, step).by_power
        stopped, reduced = (
            (now.shares.by_power[level] - after[level]) * plant.settings.season_hours
            for level in (STOPPED, REDUCED)
        )
        money = lost_money(stopped, reduced, plant.settings)
        options.append(
            Option(plant.items[place].name, plant.items[like].name, stopped, reduced, money)
        )
    return tuple(sorted(options, key=lambda option: -option.money))


def _place_for_standby(plant: Plant, n: int) -> int:
    """The item's group, if that is a set of units which stand in for one another; else itself."""
    groups = [g for g in plant.groups if n in plant.items[g].members]
    if len(groups) == 1:
        group = plant.items[groups[0]]
        members = [plant.items[member] for member in group.members]
        if group.needed < len(members) and not any(each.members or each.slots for each in members):
            return groups[0]
    return n


def _pattern(plant: Plant, place: int) -> int:
    members = plant.items[place].members or (place,)
    return max(members, key=lambda n: (plant.items[n].standby, members.index(n)))


def with_standby(plant: Plant, place: int, start_chance: float) -> Plant:
    """The plant with one more standby unit: in this group, or beside this single item."""
    old, like = plant.items[place], plant.items[_pattern(plant, place)]
    unit = replace(like, name="", standby=True)
    if not like.standby:
        unit = replace(unit, start_chance=start_chance)
    if old.members:
        added = [unit, replace(old, members=(*old.members, place))]
    elif old.standby:  # it waits in groups that it shares, and the new unit waits behind it
        return _spliced(plant, place, [old, unit], (place, place + 1))
    else:
        added = [old, unit, Item("", (place, place + 1), 1, 1)]
    return _spliced(plant, place, added, (place + len(added) - 1,))


def _spliced(plant: Plant, place: int, added: list[Item], instead: tuple[int, ...]) -> Plant:
    """Puts `added` where one item stood. Its groups have the members `instead` in its place."""

    def moved(n: int) -> tuple[int, ...]:
        return instead if n == place else (n + (len(added) - 1) * (n > place),)

    later = (
        replace(item, members=tuple(new for n in item.members for new in moved(n)))
        for item in plant.items[place + 1 :]
    )
    return replace(plant, items=(*plant.items[:place], *added, *later))
