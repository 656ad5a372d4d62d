"""Workbooks to fill in and import again: the ship's set-up, and a blank logbook."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from core.history.derive import AT_LEAST, ORIGINAL, derive
from core.report.blocks import Figure, day
from core.report.workbook import add_sheet, new_book, save_book
from core.ship import fields
from core.ship.records import Part, Ship
from core.ship.study_inputs import inputs_of
from core.studies.plant import inputs

_TEMPLATE_ROWS = 2000


def _cell(spec: fields.Field, value: Any) -> Any:
    if spec.kind == fields.SHARE and value is not None:
        return Figure(spec.show(value), value, "0.0#%")
    return spec.show(value) if spec.kind in (fields.NAMES, fields.FLAG) else value


def _row(specs: Sequence[fields.Field], record: Any) -> list[Any]:
    """What was never given is left blank, as in the window."""
    return [
        _cell(spec, getattr(record, spec.name)) if fields.is_given(spec, record) else None
        for spec in specs
    ]


def _is_fitted(part: Part, ship: Ship) -> bool:
    """A part of a type that the ship no longer has would be refused on its way back."""
    return not part.machine_type or any(m.machine_type == part.machine_type for m in ship.machines)


def write_setup(ship: Ship, path: str | Path) -> None:
    """The ship workbook. Ages holds today's hours, except those that are only assumed."""
    book = new_book()
    settings = [
        (spec.heading, _cell(spec, getattr(ship.settings, spec.name))) for spec in fields.SETTINGS
    ]
    add_sheet(book, "Ship", ("Setting", "Value"), settings)
    for name, specs, records in (
        ("Engines", fields.MACHINE, ship.machines),
        (
            "Parts",
            fields.PART,
            [replace(part, name=part.label) for part in ship.parts if _is_fitted(part, ship)],
        ),
        ("Jobs", fields.JOB, ship.jobs),
    ):
        rows = [_row(specs, record) for record in records]
        add_sheet(book, name, [spec.heading for spec in specs], rows)
    ages = [
        (
            slot.engine,
            ship.label(slot.part),
            slot.position,
            None if age.basis in (AT_LEAST, ORIGINAL) else age.hours,
        )
        for slot, age in derive(ship).ages.items()
    ]
    add_sheet(book, "Ages", [spec.heading for spec in fields.AGE], ages)
    if ship.stops:
        stops = [(day(stop.date), str(stop.kind), *stop[2:]) for stop in ship.stops]
        add_sheet(book, "Stops", ["Date", *(spec.heading for spec in fields.STOP)], stops)
    if items := inputs_of(ship, inputs.Inputs).rows:
        rows = [["yes" if v is True else None if v is False else v for v in row] for row in items]
        add_sheet(book, "Plant", [spec.heading for spec in inputs.ROW], rows)
    save_book(book, path)


def write_template(ship: Ship, path: str | Path) -> None:
    """A blank logbook whose drop-downs hold this ship's engines and parts."""
    from openpyxl.worksheet.datavalidation import DataValidation

    lists: dict[str, Sequence[Any]] = {
        "Engine": [engine.name for engine in ship.machines],
        "Cylinder": range(1, max((part.per_engine for part in ship.parts), default=1) + 1),
        "Part": list(dict.fromkeys(part.label for part in ship.parts)),
        "Action": ("Replaced", "Overhauled", "Repaired in place", "Inspected"),
        "Reason": ("Failure", "Planned", "Damage found at inspection"),
    }
    widths = {
        "Date": 13,
        "Engine": 14,
        "Cylinder": 10,
        "Part": 30,
        "Engine hours": 14,
        "Action": 18,
        "Reason": 27,
        "Remarks": 50,
    }
    book = new_book()
    log = add_sheet(book, "Log", list(widths), [])
    longest = max(map(len, lists.values()))
    choices = [
        [each[n] if n < len(each) else None for each in lists.values()] for n in range(longest)
    ]
    add_sheet(
        book, "Lists", [f"List {n + 1}" for n in range(len(lists))], choices
    ).sheet_state = "hidden"
    for letter, (heading, width) in zip("ABCDEFGH", widths.items(), strict=True):
        log.column_dimensions[letter].width = width
        if heading in lists:
            source = "ABCDE"[list(lists).index(heading)]
            rule = DataValidation(
                "list", f"Lists!${source}$2:${source}${len(lists[heading]) + 1}", allow_blank=True
            )
            rule.showErrorMessage = heading != "Cylinder"  # which may also be "1, 4" or "all"
        elif heading == "Engine hours":
            rule = DataValidation(
                "decimal",
                "0",
                operator="greaterThanOrEqual",
                allow_blank=True,
                showErrorMessage=True,
                error="Enter the engine's running hours.",
            )
        else:
            continue
        rule.add(f"{letter}2:{letter}{_TEMPLATE_ROWS}")
        log.add_data_validation(rule)
    log.column_dimensions["A"].number_format = "dd mmm yyyy"
    log.column_dimensions["C"].number_format = "@"  # so that Excel leaves 1-4 alone
    save_book(book, path)
