"""Writes resources/examples. The twin's logbook is simulated; ships A and B are the 1991 paper's.

Run it with the project's environment: .venv/bin/python packaging/make_examples.py
"""

import datetime
import random
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

import openpyxl

from core.export import write_setup
from core.ship.library import library_parts
from core.ship.records import RENEWED, Age, Job, Machine, Part, Settings, Ship
from core.ship.study_inputs import with_inputs
from core.studies.plant import inputs

FOLDER = Path(__file__).resolve().parent.parent / "resources" / "examples"
SEASON, SEASONS, FIRST_YEAR = 4000, 11, 2016

# Tables 3 and 4 of the paper: hours on engines I and II, in the library's order of parts.
PAPER_AGES = {
    "A": (
        (14534, 27603, 14534, 14534, 14534, 27603, 5050),
        (19445, 27573, 14527, 14527, 14527, 27573, 5030),
    ),
    "B": (
        (15656, 11218, 11218, 10121, 8746, 34422, 5149),
        (10136, 29034, 36413, 36413, 10136, 5157, 7194),
    ),
}

# For the simulation: true shape and scale, the crew's habit of renewal, and how it is logged.
TRUTH = {
    "Connecting rod bearing": (3.2, 34_000, 24_000, ("wiped", "overheated")),
    "Cylinder head": (1.7, 75_000, None, ("cracked", "cracked", "leaking")),
    "Cylinder jacket": (2.4, 78_000, None, ("cracked", "leaking")),
    "Cylinder liner and o-ring": (1.4, 95_000, None, ("scuffed", "leaking", "leaking")),
    "Piston": (1.3, 190_000, None, ("cracked", "seized")),
    "Fuel cam": (0.8, 150_000, None, ("spalled",)),
    "Turbocharger": (1.9, 30_000, 24_000, ("seized", "damaged")),
    "Exhaust valve": (2.6, 19_000, 12_000, ("burnt", "burnt", "burnt", "leaking", "stuck")),
    "Fuel injector": (2.0, 21_000, 8_000, ("dribbling", "stuck", "leaking")),
}


def paper_ship(letter: str) -> Ship:
    parts = library_parts(1)[:7]
    engines = (Machine("I", 36413), Machine("II", 36413))
    ages = tuple(
        Age(engine.name, part.name, 1, hours, engine.hours_now)
        for engine, row in zip(engines, PAPER_AGES[letter], strict=True)
        for part, hours in zip(parts, row, strict=True)
    )
    settings = Settings(f"Ship {letter}", seasons_ahead=1, discount_rate=0)
    return Ship(settings, engines, tuple(replace(p, per_engine=1) for p in parts), ages=ages)


def twin() -> Ship:
    head, piston = ("Lift head",), ("Lift head", "Draw piston")
    more: dict[str, dict[str, object]] = {
        "Connecting rod bearing": {
            "needs": ("Open crankcase",),
            "maker_interval": 24_000,
            "labour_hours": 4,
            "stock": 4,
            "class_minimum": 1,
        },
        "Cylinder head": {
            "needs": head,
            "labour_hours": 6,
            "stock": 2,
            "class_minimum": 1,
            "recondition_cost": 4500,
            "recondition_share": 0.6,
        },
        "Cylinder jacket": {"needs": piston, "labour_hours": 10, "stock": 1},
        "Cylinder liner and o-ring": {
            "needs": piston,
            "labour_hours": 8,
            "stock": 2,
            "class_minimum": 1,
        },
        "Piston": {
            "needs": piston,
            "limit_hours": 80_000,
            "labour_hours": 3,
            "stock": 1,
            "class_minimum": 1,
        },
        "Fuel cam": {"labour_hours": 8, "stock": 2},
        "Turbocharger": {"maker_interval": 24_000, "labour_hours": 24, "stock": 1},
    }
    parts = [replace(p, on_failure=RENEWED, **more[p.name]) for p in library_parts(16)[:7]]  # type: ignore[arg-type]
    parts += [
        Part(
            "Exhaust valve",
            16,
            None,
            None,
            2400,
            3000,
            6,
            RENEWED,
            maker_interval=12_000,
            labour_hours=2,
            stock=6,
            class_minimum=2,
        ),
        Part(
            "Fuel injector",
            16,
            None,
            None,
            1500,
            1800,
            3,
            RENEWED,
            maker_interval=8000,
            labour_hours=1,
            stock=8,
            class_minimum=4,
        ),
    ]
    jobs = (Job("Lift head", 900, 6), Job("Draw piston", 1500, 8), Job("Open crankcase", 300, 2))
    engines = tuple(Machine(name, SEASON * SEASONS) for name in ("Port", "Starboard"))
    ship = Ship(Settings("Example twin (simulated)", simulated=True), engines, tuple(parts), jobs)
    return with_inputs(ship, inputs.Inputs(twin_plant()))


def twin_plant() -> tuple[inputs.Row, ...]:
    """Two engines on one shaft. The auxiliaries' figures are made up, as the logbook is."""

    def unit(name: str, group: str, hours: float, cost: float, /, **data: Any) -> inputs.Row:
        return inputs.Row(name, group, repair_hours=hours, repair_cost=cost, **data)

    def pumps(group: str, kind: str, rate: float, hours: float, cost: float) -> list[inputs.Row]:
        waits = {"standby": True, "start_chance": 0.02, "waiting_rate": 0.01}
        return [
            inputs.Row(group, "Propulsion", 1),
            unit(f"{kind} 1", group, hours, cost, rate=rate),
            unit(f"{kind} 2", group, hours, cost, rate=rate, **waits),
        ]

    rows = [inputs.Row("Propulsion"), inputs.Row("Main engines", "Propulsion", 1, None, 2)]
    for side, age in (("Port", 21_000), ("Starboard", 9000)):
        line = f"{side} drive"
        rows += [
            inputs.Row(line, "Main engines"),
            inputs.Row(side, line),
            unit(f"{side} oil pump", line, 10, 3500, shape=2.2, scale=45_000, hours=age),
            unit(f"{side} clutch", line, 24, 9000, rate=0.01),
            unit("Jacket water cooler", line, 12, 4000, rate=0.015),  # one serves both
        ]
    generator = {"standby": True, "start_chance": 0.03, "waiting_rate": 0.02}
    return (
        *rows,
        *pumps("Fuel supply", "Fuel pump", 0.12, 6, 1500),
        *pumps("Sea water", "Sea water pump", 0.25, 10, 2200),
        inputs.Row("Electric power", "Propulsion", 1),
        unit("Generator 1", "Electric power", 16, 6000, shape=1.5, scale=5000, hours=3000),
        unit("Generator 2", "Electric power", 16, 6000, rate=0.3, **generator),
        unit("Gearbox and shaft", "Propulsion", 120, 60_000, rate=0.004),
        unit("Pitch control", "Propulsion", 5, 2500, chance=0.001),
    )


def date_at(meter: float, in_layup: bool) -> datetime.date:
    season, hours = divmod(meter, SEASON)
    if in_layup:
        return datetime.date(FIRST_YEAR + int(season), 2, 10)
    return datetime.date(FIRST_YEAR + int(season), 3, 25) + datetime.timedelta(hours / SEASON * 265)


def simulated_logbook(ship: Ship, seed: int = 7) -> list[list[object]]:
    chance = random.Random(seed)
    rows: list[list[object]] = []
    for engine, part, position in ship.slots():
        shape, scale, habit, modes = TRUTH[part]
        fitted, life = 0, chance.weibullvariate(scale, shape)
        for layup in range(SEASON, SEASON * SEASONS + 1, SEASON):
            while fitted + life < layup - 1:
                fitted, life = fitted + max(round(life), 1), chance.weibullvariate(scale, shape)
                remark = f"{chance.choice(modes).capitalize()}. Spare fitted."
                rows.append(
                    [
                        date_at(fitted, False),
                        engine,
                        position,
                        part,
                        fitted,
                        "Replaced",
                        "Failure",
                        remark,
                    ]
                )
            work = [date_at(layup, True), engine, position, part, layup]
            if layup < SEASON * SEASONS and habit and layup - fitted >= habit:
                fitted, life = layup, chance.weibullvariate(scale, shape)
                rows.append([*work, "Replaced", "Planned", "Winter work"])
            elif layup < SEASON * SEASONS and chance.random() < 0.03:
                rows.append([*work, "Inspected", None, "No damage found"])
    return sorted(rows, key=lambda row: (str(row[0]), str(row[1])))


def write_logbook(rows: list[list[object]], path: Path) -> None:
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.title = "Log"
    sheet.append(["Simulated logbook: no real ship is behind these entries"])
    sheet.append([])
    sheet.append(
        ["Date", "Engine", "Cylinder", "Part", "Engine hours", "Action", "Reason", "Remarks"]
    )
    for row in rows:
        sheet.append(row)
    for letter, width in zip("ABCDEFGH", (12, 11, 9, 26, 13, 11, 10, 28), strict=True):
        sheet.column_dimensions[letter].width = width
    book.save(path)


if __name__ == "__main__":
    for letter in PAPER_AGES:
        write_setup(paper_ship(letter), FOLDER / f"ship-{letter.lower()}.xlsx")
    write_setup(twin(), FOLDER / "example-ship.xlsx")
    write_logbook(simulated_logbook(twin()), FOLDER / "example-logbook.xlsx")
    script = "import sys, tests.engine_room as e; e.write(sys.argv[1], 7, small=True)"
    workbook = FOLDER / "example-workbook.xlsx"
    subprocess.run([sys.executable, "-c", script, workbook], cwd=FOLDER.parents[1], check=True)
