"""What the printout of every study begins and ends with."""

from collections.abc import Iterable, Iterator
from typing import Any

from core.report.blocks import WARNING, Block, Heading, Text
from core.ship import fields
from core.ship.fields import Field
from core.ship.records import Question, Ship

Data = dict[str, Any]  # what `--json` prints

SIMULATED = "The logbook is simulated. This is an example, not advice for a real ship."


def marks_of(ship: Ship, example: str = "") -> Iterator[Block]:
    if example:
        yield Text(f"This is a worked example: {example}.", WARNING)
    elif ship.settings.simulated:
        yield Text(SIMULATED, WARNING)


def values_text(record: object, specs: Iterable[Field], ship: Ship) -> str:
    """A record's fields in running text, each with its unit. Blank ones are left out."""
    pieces = []
    for spec in specs:
        if (value := getattr(record, spec.name)) not in (None, ""):
            unit = (ship.settings.currency if spec.kind == fields.MONEY else "") + spec.unit
            pieces.append(f"{spec.heading}: {spec.show(value)} {unit}".strip())
    return ". ".join(pieces) + ("." if pieces else "")


def given(record: object, specs: Iterable[Field], ship: Ship) -> Iterator[Block]:
    if text := values_text(record, specs, ship):
        yield Heading("What was given")
        yield Text(text)


def questions_data(questions: Iterable[Question]) -> list[Data]:
    return [
        {"file": q.file, "sheet": q.sheet, "row": q.row, "message": q.message} for q in questions
    ]
