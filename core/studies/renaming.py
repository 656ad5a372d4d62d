"""Carries a machine's new name into the studies' own inputs."""

from core.ship import edits
from core.ship.records import Machine, Ship
from core.studies.drift.inputs import with_readings_renamed
from core.studies.plant.edits import with_item_renamed


def put_machine(ship: Ship, name: str | None, machine: Machine | None) -> Ship:
    """As the ship's own edit, with the plant and the readings following."""
    ship = edits.put_machine(ship, name, machine)
    if name and machine and name != machine.name:
        for follow in (with_item_renamed, with_readings_renamed):
            ship = follow(ship, name, machine.name)
    return ship
