"""The library of parts, and a new ship made from it."""

import tomllib
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

from core.common import formatting
from core.common.packaged import RESOURCES
from core.ship.edits import checked
from core.ship.records import RENEWED, Machine, Part, Settings, Ship

ANY_ENGINE = ""  # names alone, with no figure of another make
_ONE_TO_AN_ENGINE = ("Turbine nozzle ring", "Gear drive", "Camshaft")


class MachineType(NamedTuple):
    """A machine of which something is published, and its parts with those figures."""

    name: str
    parts: tuple[Part, ...]
    is_engine: bool = True


@cache
def _data() -> dict[str, Any]:
    return tomllib.loads(RESOURCES.joinpath("library.toml").read_text(encoding="utf-8"))


@cache
def library_parts(cylinders: int = 1) -> tuple[Part, ...]:
    """Every part, with its life and price whichever engine they are of."""
    parts = []
    for item in _data()["part"]:
        values = {"per_engine": cylinders, **item}
        source = _data()["sources"].get(values.pop("source", ""), "")
        parts.append(Part(**values, life_source=source))
    return tuple(parts)


def _bare(part: Part) -> Part:
    return Part(part.name, part.per_engine, on_failure=part.on_failure)


@cache
def machine_types(cylinders: int = 1) -> tuple[MachineType, ...]:
    every = library_parts(cylinders)
    found = [
        MachineType(name, tuple(p for p in every if p.life_source == _data()["sources"][key]))
        for key, name in _data()["engines"].items()
    ]
    bare = {part.name: _bare(part) for part in every}
    for table in _data()["published"]:
        is_engine, parts = table.get("is_engine", True), []
        for name, hours in table["hours"].items():
            count = cylinders if is_engine and name not in _ONE_TO_AN_ENGINE else 1
            part = bare.get(name, Part(name, count, on_failure=RENEWED))
            source = f"{formatting.hours(hours)} in {table['source']}"
            parts.append(replace(part, maker_interval=float(hours), life_source=source))
        name = f"{table['machine']}, on {table['fuel']}" if "fuel" in table else table["machine"]
        found.append(MachineType(name, tuple(parts), is_engine))
    return tuple(found)


def offered(engine_type: str, cylinders: int = 1) -> list[Part]:
    """The parts with figures for this type of engine, then the rest by name alone."""
    own = {p.name: p for t in machine_types(cylinders) if t.name == engine_type for p in t.parts}
    rest = (_bare(part) for part in library_parts(cylinders) if part.name not in own)
    return [*own.values(), *rest]


def library_part(name: str) -> Part | None:
    return next(
        (p for p in library_parts() if formatting.folded(p.name) == formatting.folded(name)), None
    )


def has_library_cost(part: Part) -> bool:
    known = library_part(part.name)
    return bool(
        known and known.replacement_cost and known.replacement_cost == part.replacement_cost
    )


def engine_names(engines: int) -> list[str]:
    usual = {1: ["Main"], 2: ["Port", "Starboard"], 3: ["Port", "Centre", "Starboard"]}
    return usual.get(engines) or [f"No. {number}" for number in range(1, engines + 1)]


def new_ship(
    name: str,
    engines: Sequence[Machine],
    cylinders: int,
    parts: Sequence[str],
    engine_type: str = ANY_ENGINE,
) -> Ship:
    """A ship with the named parts of the library, one for each cylinder where that applies."""
    chosen = [part for part in offered(engine_type, cylinders) if part.name in parts]
    # The paper's two turbochargers serve the two banks of a V engine.
    if cylinders < 10:
        chosen = [replace(p, per_engine=1) if p.name == "Turbocharger" else p for p in chosen]
    return checked(Ship(Settings(name=name), tuple(engines), tuple(chosen)))
