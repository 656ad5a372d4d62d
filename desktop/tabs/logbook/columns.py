"""The columns of the Logbook tab's tables."""

from core.common.errors import Place
from core.report.blocks import Figure, Value, whole
from core.ship.records import FAILURE, FOUND, FROM_PLAN, PLANNED, Entry, Ship
from core.ship.tasks import Defect
from desktop.widgets.table_model import Column

_CAUSES = {FAILURE: "Failure", PLANNED: "Planned", FOUND: "Found at inspection", "": ""}


def _date(entry: Entry | Defect) -> Value:
    return Figure(f"{entry.date:%d %b %Y}", entry.date.toordinal()) if entry.date else ""


def _is_from_list(entry: Entry) -> bool:
    return not entry.file and entry.remarks.startswith(FROM_PLAN)


def _remarks(entry: Entry) -> str:
    """Of work that was recorded as done, the findings. Its source says the rest."""
    return entry.remarks.partition(". ")[2] if _is_from_list(entry) else entry.remarks


def _source(entry: Entry) -> str:
    if _is_from_list(entry):
        return "Work list of" + entry.remarks.removeprefix(FROM_PLAN).partition(". ")[0]
    place = f"{entry.file}, row {entry.row}" if entry.row else entry.file
    return f"Corrected by you; {place}" if entry.imported_as else place or "Entered by hand"


def _hours(entry: Entry) -> Value:
    if entry.estimated and not entry.meter:
        return ""  # nothing is known of the machine's meter yet
    return Figure(f"{'about ' if entry.estimated else ''}{entry.meter:,.0f}", entry.meter)


def entry_columns(ship: Ship) -> tuple[Column, ...]:
    return (
        Column("Date", _date),
        Column("Machine", lambda e: e.engine),
        Column("No.", lambda e: whole(e.position) if e.position else "store", numeric=True),
        Column("Part", lambda e: ship.label(e.part) + (f" ({e.serial})" if e.serial else "")),
        Column(
            "Machine hours",
            _hours,
            numeric=True,
            about="“About” marks hours that were estimated from the date.",
        ),
        Column("What was done", lambda e: e.action.capitalize()),
        Column("Why", lambda e: _CAUSES[e.cause]),
        Column("How it failed", lambda e: e.mode.capitalize()),
        Column("Remarks", _remarks, tip=lambda e: e.remarks),
        Column(
            "Source",
            _source,
            tip=lambda e: f"{Place(e.file, e.sheet, e.row)}\n{e.original}".strip(),
        ),
    )


def defect_columns(ship: Ship) -> tuple[Column, ...]:
    return (
        Column("Noted", _date),
        Column("Machine", lambda d: d.machine),
        Column("No.", lambda d: whole(d.position) if d.position else "", numeric=True),
        Column("Part", lambda d: ship.label(d.part)),
        Column("Defect", lambda d: d.text),
        Column("To be done", lambda d: d.action),
        Column("Source", lambda d: f"{d.file}, row {d.row}" if d.row else d.file),
    )
