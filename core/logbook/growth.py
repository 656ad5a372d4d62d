"""The machines, parts and positions that a logbook adds to a ship as its rows name them."""

from collections import Counter
from collections.abc import Set
from dataclasses import replace

from core.common import limits
from core.logbook.language import vocabulary
from core.logbook.language.equipment_names import Names
from core.logbook.language.machine_names import machine_key, new_machine
from core.logbook.language.part_names import is_on_each_cylinder, usual_name
from core.ship.records import RENEWED, Machine, Part, Role, Ship, part_name

MOST_POSITIONS = 24  # a higher number is likelier a slip, and is asked about
MAIN_ENGINE = "Main engine"


class Growth:
    """`ship` is the ship with all that has been added so far."""

    def __init__(self, ship: Ship) -> None:
        self.ship = self.original = ship
        self.names = Names(ship, may_grow=True)
        self.asked_for: set[str] = set()  # parts and machines that the chief said to add
        self.changes = 0
        self._assumed_at: int | None = None

    def assume(self) -> None:
        """Marks that a row was read in a way that a further engine or position would change."""
        if self._assumed_at is None:
            self._assumed_at = self.changes

    @property
    def outgrew_an_assumption(self) -> bool:
        return self._assumed_at is not None and self._assumed_at < self.changes

    def start_again(self) -> None:
        """For a second reading. Beside numbered engines, one that was only assumed is dropped."""
        made = [e for e in self.ship.engines if e not in self.original.engines]
        if len(made) > 1:
            bare = [engine for engine in made if not machine_key(engine.name).number]
            kept = tuple(m for m in self.ship.machines if m not in bare or len(bare) == len(made))
            self.ship = replace(self.ship, machines=kept)
        self.names = Names(self.ship, may_grow=True)

    def is_open(self, machine: str) -> bool:
        """Whether parts and positions are added to it with no question."""
        record = self.ship.machine(machine)
        return record.from_files or not self.original.parts_of(record)

    def has_room_for(self, name: str, drives_ship: bool = False) -> bool:
        ship = self.ship
        is_engine = drives_ship or new_machine(name, ship.machines).role == Role.PROPULSION
        is_full = is_engine and len(ship.engines) >= limits.ENGINES
        return len(ship.machines) < limits.MACHINES and not is_full

    def add_machine(self, name: str, drives_ship: bool = False) -> str:
        made = (
            Machine(name, from_files=True) if drives_ship else new_machine(name, self.ship.machines)
        )
        sister = next((m for m in self.ship.engines if m.machine_type == made.machine_type), None)
        if sister and made.role != Role.PROPULSION:  # the ship is driven by her generators
            made = replace(made, role=Role.PROPULSION)
        machines = tuple(self._as_standby(machine, made) for machine in self.ship.machines)
        self.ship = replace(self.ship, machines=(*machines, made))
        self.names.take_machines(self.ship)
        self.changes += made.role == Role.PROPULSION or made.role == Role.STANDBY
        return name

    def _as_standby(self, machine: Machine, new: Machine) -> Machine:
        has_sister = machine.machine_type == new.machine_type and new.role == Role.STANDBY
        is_alone = sum(m.machine_type == new.machine_type for m in self.ship.machines) == 1
        if has_sister and is_alone and machine.from_files and machine.role == Role.OTHER:
            return replace(machine, role=Role.STANDBY)
        return machine

    def add_part(self, label: str, machine: str) -> str:
        record = self.ship.machine(machine)
        name = part_name(label, record.machine_type)
        # The chief's own ship is mostly of parts that each cylinder has.
        is_unknown = not self.is_open(machine) and not usual_name(vocabulary.words(label))
        count = self._cylinders(record) if is_unknown or is_on_each_cylinder(label) else 1
        part = Part(name, per_engine=count, on_failure=RENEWED, machine_type=record.machine_type)
        self.ship = replace(self.ship, parts=(*self.ship.parts, part))
        self.names.take_parts(self.ship, record.machine_type)
        return name

    def _cylinders(self, machine: Machine) -> int:
        parts = self.ship.parts_of(machine)
        counts = Counter(part.per_engine for part in parts if is_on_each_cylinder(part.label))
        if counts:
            return counts.most_common(1)[0][0]
        return 1 if self.is_open(machine.name) else max((p.per_engine for p in parts), default=1)

    def add_positions(self, name: str, count: int) -> None:
        """A sixth piston shows a sixth liner too, among the parts that this file has made."""
        wider, known = self.ship.part(name), {part.name for part in self.original.parts}

        def goes_with_it(part: Part) -> bool:
            is_sibling = part.machine_type == wider.machine_type and part.name not in known
            return (
                is_sibling and is_on_each_cylinder(part.label) and is_on_each_cylinder(wider.label)
            )

        parts = tuple(
            replace(p, per_engine=max(count, p.per_engine)) if p is wider or goes_with_it(p) else p
            for p in self.ship.parts
        )
        self.ship = replace(self.ship, parts=parts)
        self.names.take_parts(self.ship)
        self.changes += 1

    def drop_unused(self, machines: Set[str], parts: Set[str]) -> None:
        """What was made for a row that came to nothing is not kept."""
        old = self.original
        machines = {*machines, *self.asked_for, *(machine.name for machine in old.machines)}
        parts = {*parts, *self.asked_for, *(part.name for part in old.parts)}
        self.ship = replace(
            self.ship,
            machines=tuple(m for m in self.ship.machines if m.name in machines),
            parts=tuple(part for part in self.ship.parts if part.name in parts),
        )
