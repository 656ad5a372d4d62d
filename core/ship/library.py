"""The library of parts, and a new ship made from it."""

import tomllib
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from core.common import formatting
from core.common.packaged import RESOURCES
from core.ship.edits import checked
from core.ship.records import Machine, Part, Settings, Ship


@cache
def library_parts(cylinders: int = 1) -> tuple[Part, ...]:
    data = tomllib.loads(RESOURCES.joinpath("library.toml").read_text(encoding="utf-8"))
    parts = []
    for item in data["part"]:
        source = data["sources"].get(item.pop("source", ""), "")
        parts.append(Part(**{"per_engine": cylinders, **item}, life_source=source))
    return tuple(parts)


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


def new_ship(name: str, engines: Sequence[Machine], cylinders: int, parts: Sequence[str]) -> Ship:
    """A ship with the named parts of the library, one for each cylinder where that applies."""
    chosen = [part for part in library_parts(cylinders) if part.name in parts]
    # The paper's two turbochargers serve the two banks of a V engine.
    if cylinders < 10:
        chosen = [replace(p, per_engine=1) if p.name == "Turbocharger" else p for p in chosen]
    return checked(Ship(Settings(name=name), tuple(engines), tuple(chosen)))
