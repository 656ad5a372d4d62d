"""Failure modes and effects: each way an item fails, how often, and what it does to the ship."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from statistics import fmean
from typing import Any

from core import failure_costs
from core.common import formatting
from core.common.errors import Refusal
from core.common.progress import Progress, stage, unwatched
from core.ship.records import FAILURE, FOUND, Entry, Settings, Ship
from core.studies.plant import markov
from core.studies.plant.edits import inputs_now
from core.studies.plant.inputs import BY_WORST, EFFECTS, NO_LOSS, STOPPED, Inputs, ModeEdit
from core.studies.plant.model import Plant, chosen_plant
from core.studies.plant.periods import season_rate
from core.studies.plant.states import Rules
from core.studies.plant.tree import key

ANY, UNSTATED, WAITING, WANTED = "any failure", "not stated", "fails unused", "fails when wanted"


@dataclass(frozen=True)
class Mode:
    item: str
    mode: str
    effect: str
    failures: float  # to expect next season
    downtime: float  # the usual hours out
    longest: float
    bill: float | None  # for the repair alone
    logged: int = 0
    cost: float = 0  # of one failure, with the delay
    worst: float = 0  # of one failure with the longest time out
    remedy: str = ""
    edited: bool = False

    @property
    def season_cost(self) -> float:
        return self.failures * self.cost


@dataclass(frozen=True)
class Result:
    inputs: Inputs
    modes: tuple[Mode, ...]  # ranked
    warnings: tuple[str, ...]

    def is_over(self, mode: Mode) -> bool:
        """Whether it lies past the chief's line."""
        worst = self.inputs.acceptable_worst
        too_bad = worst is not None and mode.failures > 0 and mode.worst > worst
        return too_bad or mode.season_cost > self.inputs.acceptable_cost


def delay_cost(effect: str, hours: float, settings: Settings) -> float:
    """As the lay-up plan costs it: a failure comes half way through a voyage, on average."""
    if effect in (NO_LOSS, STOPPED):
        return settings.delay_cost * hours * (effect == STOPPED)
    slow = failure_costs.slow_hour(settings)[0] * settings.voyage_hours / 2
    return slow + settings.delay_cost * max(hours - settings.port_hours, 0)


def run(ship: Ship, progress: Progress = unwatched) -> Result:
    inputs, plant = inputs_now(ship), chosen_plant(ship, stage(progress, 0, 0.5))
    rules = Rules(plant, inputs.crews, inputs.usual_repair_hours)
    rates, effects = [0.0] * len(plant.items), {}
    for n in plant.singles:
        progress(0.5, None)
        rates[n] = season_rate(plant.items[n], plant.settings.season_hours)
        effects[n] = EFFECTS[rules.power(1 << n)]
    found = [
        *_of_parts(plant, ship, rates, effects),
        *_of_auxiliaries(rules, rates, effects, stage(progress, 0.5, 1)),
    ]
    modes, stale = _edited(found, inputs.mode_edits, ship.settings)
    if inputs.rank_by == BY_WORST:
        modes.sort(key=lambda mode: (-mode.worst, -mode.season_cost))
    else:
        modes.sort(key=lambda mode: (-mode.season_cost, -mode.worst))
    return Result(
        inputs,
        tuple(modes),
        (*plant.warnings, *_warnings(plant, inputs, modes, stale), *plant.cautions),
    )


def with_edit(inputs: Inputs, line: Mode, values: dict[str, Any]) -> Inputs:
    """The inputs with these changes to one line. An edit that changes nothing any more goes."""
    name, bare = (key(line.item), key(line.mode)), ModeEdit(line.item, line.mode)
    its = [edit for edit in inputs.mode_edits if (key(edit.item), key(edit.mode)) == name]
    edit = (its[0] if its else bare)._replace(**values)
    others = (each for each in inputs.mode_edits if each not in its)
    return replace(inputs, mode_edits=(*others, *([edit] if edit[2:] != bare[2:] else [])))


def _of_parts(
    plant: Plant, ship: Ship, rates: list[float], effects: dict[int, str]
) -> Iterator[Mode]:
    """The life says how often a part will fail, and the logbook shares that among the modes."""
    logged: dict[str, dict[str, list[Entry]]] = defaultdict(lambda: defaultdict(list))
    for entry in ship.entries:
        if entry.cause in (FAILURE, FOUND) and not entry.deleted:
            logged[entry.part][key(entry.mode) or UNSTATED].append(entry)
    kinds = defaultdict(list)
    for n in plant.singles:
        if plant.items[n].slots:
            kinds[plant.items[n].slots[0].part].append(n)
    for part, its in kinds.items():
        # The engines share a line, unless a failure means more on one than on another.
        is_alike = len({effects[n] for n in its}) == 1
        lines = {part: its} if is_alike else {plant.items[n].name: [n] for n in its}
        total = sum(map(len, logged[part].values()))
        for name, same in lines.items():
            failures = sum(rates[n] for n in same) * plant.settings.season_hours
            for mode, entries in (logged[part] or {ANY: []}).items():
                times = [entry.downtime for entry in entries if entry.downtime is not None]
                times = times or [ship.part(part).repair_hours]
                yield Mode(
                    name,
                    mode,
                    effects[same[0]],
                    failures * (len(entries) / total if total else 1),
                    fmean(times),
                    max(times),
                    plant.items[same[0]].repair_cost,
                    len(entries),
                )


def _of_auxiliaries(
    rules: Rules, rates: list[float], effects: dict[int, str], progress: Progress
) -> Iterator[Mode]:
    plant, season = rules.plant, rules.plant.settings.season_hours
    has_standby = any(item.standby for item in plant.items)
    shares = markov.solve(rules, rates, progress) if has_standby else None
    for n in plant.singles:
        item, hours = plant.items[n], rules.repair_hours[n]
        line = Mode(item.name, ANY, effects[n], rates[n] * season, hours, hours, item.repair_cost)
        if shares and item.standby:
            # A standby unit runs only when it is wanted, and is then missed if it fails.
            wanted = shares.when_wanted.get(n, (0.0, 0.0, 0.0))
            for effect, rate in zip(EFFECTS, wanted, strict=True):
                if rate > 0.001 * sum(wanted):
                    mode = f"{WANTED}, {effect}" if rate < max(wanted) else WANTED
                    yield replace(line, mode=mode, effect=effect, failures=rate * season)
            if item.waiting_rate or not any(wanted):
                yield replace(line, mode=WAITING, failures=item.waiting_rate * season)
        elif not item.slots:
            yield line


def _edited(
    found: list[Mode], edits: tuple[ModeEdit, ...], settings: Settings
) -> tuple[list[Mode], list[ModeEdit]]:
    """(the lines with the chief's changes and their costs, the changes that fit no line)."""
    lines = {(key(mode.item), key(mode.mode)): mode for mode in found}
    changes: dict[tuple[str, str], ModeEdit] = {}
    stale = []
    for edit in (edit for edit in edits if edit != ModeEdit()):
        name = key(edit.item), key(edit.mode)
        if name in changes:
            raise Refusal(
                f"“{edit.item}, {edit.mode}” is listed twice under Your changes. Remove one."
            )
        changes[name] = edit
        like = next((mode for mode in found if key(mode.item) == name[0]), None)
        if name not in lines and like and edit.failures is not None:
            lines[name] = replace(like, mode=edit.mode, logged=0)
        elif name not in lines:
            stale.append(edit)
    return [_costed(mode, changes.get(name), settings) for name, mode in lines.items()], stale


def _costed(mode: Mode, edit: ModeEdit | None, settings: Settings) -> Mode:
    if edit:
        mode = replace(mode, effect=edit.effect or mode.effect, remedy=edit.remedy, edited=True)
        if edit.failures is not None:
            mode = replace(mode, failures=edit.failures)
        if edit.downtime is not None:
            mode = replace(mode, downtime=edit.downtime, longest=edit.downtime)
        if edit.cost is not None:
            mode = replace(mode, bill=edit.cost)
    cost, worst = (
        max((mode.bill or 0) + delay_cost(mode.effect, hours, settings), 0)
        for hours in (mode.downtime, mode.longest)
    )
    return replace(mode, cost=cost, worst=worst)


def _warnings(
    plant: Plant, inputs: Inputs, modes: list[Mode], stale: list[ModeEdit]
) -> Iterator[str]:
    free = dict.fromkeys(f"“{mode.item}”" for mode in modes if mode.bill is None)
    if free:
        yield f"Repair cost is blank for {formatting.listed(free, 5)}, so only the delay is costed."
    yield from plant.blank_repairs(inputs.usual_repair_hours)
    yield from plant.example_costs()
    if stale:
        yield (
            "Not used, as the worksheet has no such line: your change to"
            f" {formatting.listed(f'“{edit.item}, {edit.mode}”' for edit in stale)}. For a mode of"
            " your own, name an item of the worksheet and give its Failures a season."
        )
