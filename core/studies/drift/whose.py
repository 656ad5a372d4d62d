"""Which of the ship's machines a reading is of, and which of that machine's own parts."""

from dataclasses import replace

from core.logbook.language import vocabulary
from core.logbook.language.equipment_names import Names
from core.logbook.language.machine_names import (
    MachineNames,
    is_machine_like,
    is_main_engine,
    machine_key,
)
from core.ship.records import Machine, Ship, part_name


class Whose:
    def __init__(self, ship: Ship) -> None:
        self._ship = ship
        self.engines = [engine.name for engine in ship.engines]
        self._engines = Names(Ship(ship.settings, ship.engines))
        self._others = MachineNames(m.name for m in ship.machines if m not in ship.engines)
        self._parts: dict[str, Names] = {}

    def machine(self, text: str) -> str | None:
        """The ship's machine that a whole cell names."""
        return self._others.find(text) or self._engines.engine(text) if text else None

    def machine_in(self, title: str) -> str | None:
        """A title that names a generator keeps its readings from the main engine, known or not."""
        engine = self._engines.engine(title) or self._engines.engine(
            self._engines.engine_in(title, True)[0]
        )
        other = self._others.find_in(title)[0] or (not engine and _unknown_machine_in(title))
        return other or engine

    def part(self, machine: str, text: str) -> str | None:
        machine_type, names = self._parts_of(machine)
        label = names.part(self._ship.label(text))
        return part_name(label, machine_type) if label else None

    def part_in(self, machine: str, heading: str) -> str:
        machine_type, names = self._parts_of(machine)
        labels = names.parts_in(vocabulary.words(heading))
        return part_name(labels[0], machine_type) if len(labels) == 1 else ""

    def _parts_of(self, name: str) -> tuple[str, Names]:
        machine = next((each for each in self._ship.machines if each.name == name), None)
        own = self._ship.parts_of(machine) if machine else ()
        if name not in self._parts:
            labels = tuple(replace(part, name=part.label, machine_type="") for part in own)
            self._parts[name] = Names(Ship(machines=(Machine("Main"),), parts=labels))
        return machine.machine_type if machine else "", self._parts[name]


def _unknown_machine_in(title: str) -> str | None:
    """The longest start of a title that is a generator's name, as in "A/E 2 liner wear"."""
    words = title.split()[:6]
    for start in (" ".join(words[:size]) for size in range(len(words), 0, -1)):
        is_engine = machine_key(start).words[-1:] in (("generator",), ("engine",))
        if is_engine and is_machine_like(start) and not is_main_engine(start):
            return start
    return None
