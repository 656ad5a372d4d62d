"""Carries an engine's new name into the studies' own inputs."""

from dataclasses import replace

from core.ship import edits
from core.ship.records import Machine, Ship
from core.ship.study_inputs import inputs_of, with_inputs
from core.studies.drift import inputs
from core.studies.plant import inputs as plant
from core.studies.plant.edits import renamed
from core.studies.plant.tree import key


def put_machine(ship: Ship, name: str | None, engine: Machine | None) -> Ship:
    """As the ship's own edit, with the plant and the readings following."""
    ship = edits.put_machine(ship, name, engine)
    if not name or not engine or name == engine.name:
        return ship
    tree, readings = inputs_of(ship, plant.Inputs), inputs_of(ship, inputs.Inputs)
    if any(key(row.name) == key(name) for row in tree.rows):
        ship = with_inputs(ship, renamed(tree, name, engine.name))
    if any(key(each.engine) == key(name) for each in readings.measurements):
        moved = tuple(
            each._replace(engine=engine.name) if key(each.engine) == key(name) else each
            for each in readings.measurements
        )
        ship = with_inputs(ship, replace(readings, measurements=moved))
    return ship
