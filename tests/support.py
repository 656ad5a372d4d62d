"""What many tests share: where the data is, and small ships."""

from pathlib import Path

import pytest

from core.load import gather, import_file, open_file
from core.ship.records import Age, Machine, Part, Settings, Ship, Source

DATA = Path(__file__).parent / "data"
SHIPS, LOGBOOKS = DATA / "ships", DATA / "logbooks"
_REAL = Path(__file__).parents[2] / "shared" / "real"


def real(name):
    """A file of other people's public data. The test is skipped where it is absent."""
    if not (_REAL / name).exists():
        pytest.skip(f"{name} is not beside the project")
    return _REAL / name


def case(name):
    return gather([SHIPS / f"{name}.xlsx"]).ship


def logged_ship():
    return gather([LOGBOOKS / "ship.xlsx", LOGBOOKS / "clean.xlsx"]).ship


def small_ship(parts, ages=(), engines=1, jobs=(), **settings):
    """`ages` holds one number for each position, in the order of `Ship.slots`."""
    names = ["Main"] if engines == 1 else [f"E{n + 1}" for n in range(engines)]
    ship = Ship(
        Settings(**{"seasons_ahead": 1, "discount_rate": 0, **settings}),
        tuple(Machine(name, 100_000) for name in names),
        tuple(parts),
        tuple(jobs),
    )
    stated = tuple(Age(*slot, age, 100_000) for slot, age in zip(ship.slots(), ages, strict=False))
    return Ship(ship.settings, ship.machines, ship.parts, ship.jobs, stated)


def bearing(**changes):
    values = {"name": "Bearing", "shape": 3.0, "scale": 20_000, "replacement_cost": 400}
    return Part(**{**values, **changes})


def read_with(reader, ship, name, data):
    """A file as one reader alone takes it."""
    return import_file(ship, open_file(ship, Source(name, data), readers=[reader]))
