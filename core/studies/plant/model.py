"""The plant with its figures: the chief's tree, with each engine opened into its parts."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from core import failure_costs
from core.common import formatting
from core.common.errors import Refusal
from core.common.progress import Progress, stage, unwatched
from core.lives.cautions import cautions_of
from core.lives.estimate import LifeModels, estimate_lives
from core.ship import checks
from core.ship.records import RENEWED, Settings, Ship, Slot
from core.ship.study_inputs import inputs_of
from core.studies.plant.edits import DRIVE, inputs_now, unused_name
from core.studies.plant.inputs import ROW, Inputs, Row
from core.studies.plant.tree import (
    Tree,
    has_data,
    is_given,
    key,
    no_data,
    part_name,
    suggestion,
    tree_of,
)
from core.studies.season import under_way
from core.survival.distributions import Weibull

CERTAIN = 40.0  # a hazard whose chance rounds to 1


@dataclass(frozen=True, eq=False)
class Item:
    """A group if it has members. Otherwise it fails at `rate`, or by `curve` from its `ages`.

    An engine's parts of one kind are one item, which fails when any of them does.
    """

    name: str
    members: tuple[int, ...] = ()
    needed: int = 0
    full: int = 0  # the members needed for full power
    rate: float = 0  # an hour
    is_plain: bool = False  # it was given as a chance
    curve: Weibull | None = None
    ages: tuple[float, ...] = ()
    renewed: bool = True
    slots: tuple[Slot, ...] = ()
    repair_hours: float | None = None
    repair_cost: float | None = None
    standby: bool = False
    start_chance: float = 0
    waiting_rate: float = 0  # an hour


@dataclass(frozen=True, eq=False)
class Plant:
    items: tuple[Item, ...]  # a group comes after its members, so the top is last
    settings: Settings
    warnings: tuple[str, ...] = ()
    cautions: tuple[str, ...] = ()  # on its parts' lives; less grave, so they come last

    @property
    def top(self) -> int:
        return len(self.items) - 1

    @cached_property
    def singles(self) -> list[int]:
        return [n for n, item in enumerate(self.items) if not item.members]

    @cached_property
    def groups(self) -> list[int]:
        return [n for n, item in enumerate(self.items) if item.members]

    @cached_property
    def uses(self) -> Counter[int]:
        """How many groups each item is part of."""
        return Counter(member for item in self.items for member in item.members)

    @property
    def has_parts(self) -> bool:
        return any(item.slots for item in self.items)

    @property
    def has_reduced_power(self) -> bool:
        return any(item.full != item.needed for item in self.items)

    def find(self, name: str) -> int:
        names = [item.name for item in self.items]
        for n, known in enumerate(names):
            if key(known) == key(name):
                return n
        raise Refusal(
            f"“{name}” is not in the plant. Write it as the Plant tab does."
            + suggestion(name, names)
        )

    def blank_repairs(self, usual: float) -> list[str]:
        """A warning, if any item has no repair time."""
        singles = (self.items[n] for n in self.singles)
        blank = [f"“{item.name}”" for item in singles if item.repair_hours is None]
        return (
            [
                f"Repair hours is blank for {formatting.listed(blank, 5)}, so"
                f" {formatting.exact(usual)} h is used. Enter it on the Plant tab."
            ]
            if blank
            else []
        )

    def example_costs(self) -> list[str]:
        """A warning, for a page that prices lost time."""
        if not checks.has_example_costs(self.settings):
            return []
        return [
            "Lost time is costed at an example from a 1991 paper. Enter your Delay cost on the"
            " Ship tab."
        ]

    def aged(self, ages: Mapping[Slot, float]) -> "Plant":
        items = (
            replace(item, ages=tuple(ages[slot] for slot in item.slots)) if item.slots else item
            for item in self.items
        )
        return replace(self, items=tuple(items))


def rows_of(ship: Ship) -> tuple[Row, ...]:
    """The chief's rows; until there are any, the engines, of which one will move the ship.

    Each engine has a group to itself, so that what is added beside it is needed with it.
    """
    if (rows := inputs_now(ship).rows) or not ship.engines:
        return rows
    engines = tuple(Row(engine.name) for engine in ship.engines)
    top = unused_name(engines, "Propulsion")
    if len(engines) == 1:
        return Row(top), engines[0]._replace(part_of=top)
    group = unused_name(engines, "Main engines")
    rows = Row(top), Row(group, top, 1, needed_for_full=len(engines))
    for engine in engines:
        drive = unused_name(engines, engine.name + DRIVE)
        rows += Row(drive, group), engine._replace(part_of=drive)
    return rows


def plant_of(life_models: LifeModels) -> Plant:
    ship = life_models.ship
    if not (rows := rows_of(ship)):
        raise Refusal(
            "There is no plant to study. Set up the ship's main engines and parts, or import a"
            " Plant sheet with the columns Item, Part of, Needed and Chance of failure."
        )
    builder = _Builder(life_models, tree_of(rows))
    builder.add(builder.tree.top)
    kinds = (slot.part for item in builder.items for slot in item.slots[:1])
    cautions = tuple(cautions_of(life_models, kinds))
    return Plant(tuple(builder.items), under_way(ship), tuple(builder.warnings()), cautions)


def after_layup(plant: Plant, life_models: LifeModels, progress: Progress) -> tuple[Plant, int]:
    """(the plant once the lay-up list is done, the number of parts on the list)."""
    from core.layup.plan import make_plan  # a plant with no engine need not load the optimiser

    plan = make_plan(life_models, progress)
    ages = plan.problem.chosen(plan.problem.start_age, plan.actions).tolist()
    return plant.aged(dict(zip(plan.problem.slots, ages, strict=True))), int(
        (plan.actions > 0).sum()
    )


def chosen_plant(ship: Ship, progress: Progress = unwatched) -> Plant:
    """The plant as it is, or after the lay-up list if the chief has asked for that."""
    life_models = estimate_lives(ship, stage(progress, 0, 0.5))
    plant = plant_of(life_models)
    if inputs_of(ship, Inputs).after_layup and plant.has_parts:
        return after_layup(plant, life_models, stage(progress, 0.5, 1))[0]
    return plant


class _Builder:
    def __init__(self, life_models: LifeModels, tree: Tree) -> None:
        self.life_models, self.ship, self.tree = life_models, life_models.ship, tree
        self.items: list[Item] = []
        self._added: dict[str, int] = {}
        self._lifeless: dict[str, str] = {}
        self._engines = {
            formatting.folded(engine.name): engine.name for engine in self.ship.engines
        }
        self._parts = {
            formatting.folded(part_name(engine.name, part.label)): (engine.name, part.name)
            for engine in self.ship.engines
            for part in self.ship.parts_of(engine)
        }

    def _keep(self, name: str, item: Item) -> int:
        self._added[name] = len(self.items)
        self.items.append(item)
        return self._added[name]

    def add(self, name: str) -> int:
        if name in self._added:
            return self._added[name]
        row = self.tree.items[name]
        if self.tree.members[name]:
            members = tuple(self.add(member) for member in self.tree.members[name])
            needed = row.needed or len(members)
            return self._keep(name, Item(row.name, members, needed, row.needed_for_full or needed))
        if has_data(row):
            return self._keep(name, _auxiliary(row, self.ship.settings))
        folded = formatting.folded(name)
        if folded not in self._engines and folded not in self._parts:
            raise Refusal(no_data(row.name, self.ship))
        for spec in ROW[2:]:
            if is_given(getattr(row, spec.name)):
                raise Refusal(
                    f"“{row.name}” takes its figures from the Ship tab, so {spec.heading} cannot be"
                    " set for it here. Clear that."
                )
        if folded in self._parts:
            return self._part(*self._parts[folded])
        return self._keep(name, self._engine(row.name, self._engines[folded]))

    def _engine(self, name: str, engine: str) -> Item:
        members = []
        machine = self.ship.machine(engine)
        for part in self.ship.parts_of(machine) if machine.has_meter else ():
            known = self.life_models.parts[part.name]
            if known.has_life or key(part_name(engine, part.label)) in self.tree.items:
                members.append(self._part(engine, part.name))
            else:
                self._lifeless[part.label] = known.why_no_life
        if not members:
            raise Refusal(
                f"“{name}” has no data: none of its parts has a life. Add parts on the Ship tab and"
                " lives on the Lives tab, or give the engine a failure rate of its own."
            )
        return Item(name, tuple(members), len(members), len(members))

    def _part(self, engine: str, kind: str) -> int:
        name, part = part_name(engine, self.ship.label(kind)), self.ship.part(kind)
        if key(name) in self._added:
            return self._added[key(name)]
        own = self.tree.items.get(key(name))
        if own and (has_data(own) or self.tree.members[key(name)]):
            raise Refusal(
                f"“{own.name}” is the name of an engine's part, but has figures or members of its"
                " own. Clear them, or give it another name."
            )
        known = self.life_models.parts[kind]
        if not self.ship.machine(engine).has_meter:
            raise Refusal(f"“{name}” has no data: {engine} has no hour meter.")
        if not known.belief or not known.has_life:
            raise Refusal(f"“{name}” has no data. {known.why_no_life}")
        slots = tuple(Slot(engine, kind, n + 1) for n in range(part.per_engine))
        is_priced = part.repair_cost is not None or part.replacement_cost is not None
        item = Item(
            name,
            curve=known.belief.typical,
            ages=tuple(self.life_models.history.ages[slot].hours for slot in slots),
            renewed=part.on_failure == RENEWED,
            slots=slots,
            repair_hours=part.repair_hours,
            repair_cost=failure_costs.repair_bill(part, self.ship.settings) if is_priced else None,
        )
        return self._keep(key(name), item)

    def warnings(self) -> list[str]:
        notes = []
        if self._lifeless:
            names = formatting.listed((f"“{name}”" for name in self._lifeless), 8)
            notes.append(
                f"Left out for want of a life: {names}. The plant is less safe than shown. Give"
                " each a life on the Lives tab."
            )
        used = {slot.engine for item in self.items for slot in item.slots[:1]}
        named = {formatting.folded(name) for name in self.tree.items}
        absent = [engine for engine in self._engines.values() if engine not in used]
        if absent and self.ship.parts:
            own = any(formatting.folded(engine) in named for engine in absent)
            why = (
                "an item with members or figures of its own does not bring them in"
                if own
                else "no item has the engine's name"
            )
            notes.append(f"The parts of {formatting.listed(absent)} are not in the plant: {why}.")
        return notes


def _auxiliary(row: Row, settings: Settings) -> Item:
    rate = (row.rate or 0) / 1000
    if row.chance is not None:
        rate = (-math.log1p(-row.chance) if row.chance < 1 else CERTAIN) / settings.voyage_hours
    labour = settings.repair_cost_per_hour * (row.repair_hours or 0)
    return Item(
        row.name,
        rate=rate,
        is_plain=row.chance is not None,
        curve=Weibull(row.shape, row.scale) if row.shape and row.scale else None,
        ages=() if row.hours is None else (row.hours,),
        repair_hours=row.repair_hours,
        repair_cost=None if row.repair_cost is None else row.repair_cost + labour,
        standby=row.standby,
        start_chance=row.start_chance or 0,
        waiting_rate=(row.waiting_rate or 0) / 1000,
    )
