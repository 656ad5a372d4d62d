"""Scores the reading of labelled remarks, beside a rule that reads no words.

    python packaging/dev.py bench remarks [FILE.csv] [--show]

Each remark is imported as a row of a diary, for a ship with one six-cylinder engine. An earlier
row tells of a failure, as a real diary would. What is compared is the changes to lives: part,
position, made new or repaired, and failure or not. So "planned" and "no reason given" are alike.
"""

import csv
import datetime
import sys
from collections import Counter
from pathlib import Path

from core.load import import_sheets
from core.sheets.cells import from_grid
from core.ship.records import FAILURE, FOUND, INSPECTED, REPAIRED, Machine, Part, Ship, Source

HELD_OUT = Path(__file__).parents[1] / "data" / "remarks" / "held_out.csv"
ON_EACH_CYLINDER = (
    "Exhaust valve", "Fuel injector", "Cylinder head", "Piston", "Piston ring", "Cylinder liner",
    "Fuel injection pump", "Starting air valve", "Main bearing", "Connecting rod bearing",
)  # fmt: skip
SHIP = Ship(
    machines=(Machine("Main engine", 32_000),),
    parts=(*(Part(name, 6) for name in ON_EACH_CYLINDER), Part("Turbocharger", 1)),
)
RIGHT, RIGHTLY_ASKED, ASKED, WRONG = (
    "right, no question",
    "asked, as labelled",
    "asked",
    "silently wrong",
)


def labelled(label: str) -> set[tuple] | None:
    """The changes that a label stands for; None for "ask"."""
    if label in ("ask", "none"):
        return None if label == "ask" else set()
    jobs = (job.split("|") for job in label.split(";"))
    return {
        (part, int(position), work, cause == "failure")
        for part, positions, work, cause in jobs
        for position in positions.split(",")
    }


def as_imported(remark: str) -> set[tuple] | None:
    """The changes that the import makes; None if it asks."""
    rows = [
        ["Date", "M/E R/H", "Remarks"],
        [datetime.date(2017, 12, 1), 500.0, "Cyl 1 starting air valve failed, renewed"],
        [datetime.date(2021, 1, 5), 20_000.0, remark],
    ]
    return changes_of(import_sheets(SHIP, Source("diary.xlsx", b""), [from_grid("Diary", rows)]))


def changes_of(result) -> set[tuple] | None:
    """Those of the sheet's third row."""
    if result.questions:
        return None
    changes = set()
    for entry in (entry for entry in result.ship.entries if entry.row == 3):
        failed = entry.cause in (FAILURE, FOUND)
        if entry.action != INSPECTED or failed:
            work = {REPAIRED: "repaired", INSPECTED: "left"}.get(entry.action, "new")
            changes.add((entry.part, entry.position, work, failed))
    return changes


def verdict(found: set[tuple] | None, right: set[tuple] | None) -> str:
    if found is None:
        return RIGHTLY_ASKED if right is None else ASKED
    return RIGHT if found == right else WRONG


def remarks_in(path: Path) -> list[tuple[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return [(row["remark"], row["right"]) for row in csv.DictReader(file)]


def main(arguments: list[str]) -> None:
    files = [Path(each) for each in arguments if each != "--show"]
    remarks = remarks_in(files[0] if files else HELD_OUT)
    rules = {
        "Winterwork": as_imported,
        "Reads no words: nothing changed": lambda remark: set(),
        "Reads no words: always asks": lambda remark: None,
    }
    print(f"{len(remarks)} model-labelled remarks")
    for name, rule in rules.items():
        verdicts = Counter()
        for remark, label in remarks:
            found = rule(remark)
            verdicts[mark := verdict(found, labelled(label))] += 1
            if "--show" in arguments and rule is as_imported and mark in (ASKED, WRONG):
                print(f"  {mark}: {remark} [{label}] {sorted(found or ())}")
        shares = (
            f"{mark} {verdicts[mark]} ({verdicts[mark] / len(remarks):.1%})"
            for mark in (RIGHT, RIGHTLY_ASKED, ASKED, WRONG)
        )
        print(f"{name}: {'; '.join(shares)}")


if __name__ == "__main__":
    main(sys.argv[1:])
