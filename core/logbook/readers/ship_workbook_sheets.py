"""Recognises the sheets of a ship workbook, by their headings or their names."""

import re

from core.common import formatting
from core.common.errors import Place, Refusal
from core.common.formatting import folded
from core.logbook.tables.field_table import FieldTable, field_key, field_tables
from core.logbook.tables.strict_table import strict_heading_key
from core.sheets.cells import Sheet
from core.ship import fields
from core.ship.fields import Field

_SETTING = (Field("setting", "Setting", fields.TEXT, ""), Field("value", "Value", fields.TEXT, ""))

# Each sheet's columns, and the ones that mark it out whatever the sheet is called.
SHEETS: dict[str, tuple[tuple[Field, ...], tuple[str, ...]]] = {
    "Ship": (_SETTING, ("setting", "value")),
    "Engines": (fields.MACHINE, ("name", "hours_now")),
    "Parts": (fields.PART, ("name", "per_engine")),
    "Jobs": (fields.JOB, ("name", "cost")),
    "Ages": (fields.AGE, ("engine", "part", "position", "hours")),
}
# A sheet of the right name with such a heading is a logbook or a schedule.
_OF_A_RECORD = re.compile(r"date|action|cylinder|reason|status|interval|frequency|last ?done.*")


def shows_signs(rows: list[set[str]]) -> bool:
    for kind, (specs, marks) in SHEETS.items():
        needed = {strict_heading_key(spec.heading) for spec in specs if spec.name in marks}
        if kind.lower() in rows[0] or any(needed <= keys for keys in rows):
            return True
    return False


def find_blocks(sheets: list[Sheet], file: str) -> dict[str, FieldTable]:
    """The sheets of a set-up by kind; none if this is no ship workbook."""
    blocks: dict[str, FieldTable] = {}
    for sheet in sheets:
        for kind in SHEETS:
            if kind not in blocks and (block := _block(file, sheet, kind)):
                blocks[kind] = block
                break
    # By itself, a table of hours is read like any other, and a list of costs is no set-up.
    has_jobs_sheet = "Jobs" in blocks and blocks["Jobs"].sheet.name == "Jobs"
    if set(blocks) <= {"Ages", "Jobs"} and not has_jobs_sheet:
        return {}
    for block in blocks.values():
        block.check_headings(likeness=0.85)
    for sheet in sheets if len(blocks) > 1 else ():
        _check_is_found(sheet, blocks, file)
    return blocks


def _block(file: str, sheet: Sheet, kind: str) -> FieldTable | None:
    specs, marks = SHEETS[kind]
    for table in field_tables(
        file, sheet, specs, lambda found: marks[0] in found and len(found) > 1
    ):
        is_marked = (
            table.columns.keys() >= set(marks) and len(table.unknown) <= len(table.columns) / 3
        )
        is_record = any(_OF_A_RECORD.fullmatch(field_key(heading)) for heading in table.unknown)
        if is_marked or (folded(sheet.name) == kind.lower() and not is_record):
            return table
    return None


def _check_is_found(sheet: Sheet, blocks: dict[str, FieldTable], file: str) -> None:
    kind = folded(sheet.name).capitalize()
    if kind in SHEETS and kind not in blocks and sheet.rows:
        specs, marks = SHEETS[kind]
        needed = formatting.listed(f"“{spec.heading}”" for spec in specs if spec.name in marks)
        raise Refusal(
            f"The sheet lacks its row of headings. It needs the columns {needed}.",
            Place(file, sheet.name),
        )
