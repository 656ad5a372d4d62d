"""The Stops table, as a sheet of the ship workbook or by itself. It replaces the calendar."""

from functools import partial

from core.common import formatting
from core.common.errors import Refusal
from core.common.formatting import folded
from core.common.progress import Progress
from core.logbook.reader import Claim, Reader, Stage
from core.logbook.result import Import
from core.logbook.tables.strict_table import Spellings, StrictTable, heading_rows
from core.sheets.cells import Sheet
from core.ship import checks, edits, fields
from core.ship.records import Ship
from core.ship.tasks import Stop, StopKind

_HEADINGS = Spellings(
    {
        "date": "date, start, start date, from, begins, arrival, eta",
        "kind": "kind, type, stop, kind of stop, stop type",
        "days": "days, duration, length, duration days",
        "budget": "budget",
        "labour_hours": "labour hours, labor hours, labour, labor, man hours, manhours",
        "aside": "remarks, notes, note, comment, place, yard, port, name",
    }
)
_KINDS = (
    (StopKind.DRY_DOCK, ("dock", "yard", "slip")),
    (StopKind.LAY_UP, ("layup", "laidup", "layingup", "winter")),
    (StopKind.PORT, ("port", "harbo", "alongside")),
)


def stop_kind(text: str) -> StopKind:
    said = folded(text).replace(" ", "")
    for kind, words in _KINDS:
        if any(word in said for word in words):
            return kind
    given = f"“{text}”" if text.strip() else "blank"
    raise Refusal(f"Kind is {given}. Enter “lay-up”, “dry dock” or “port”.")


def _names_a_kind(text: str) -> bool:
    said = folded(text).replace(" ", "")
    return len(said) < 20 and any(word in said for _, words in _KINDS for word in words)


def _table(file: str, sheet: Sheet) -> StrictTable | None:
    for top, columns in heading_rows(sheet, _HEADINGS, lambda found: {"date", "kind"} <= found):
        table = StrictTable(file, sheet, top, columns)
        others = [text for text in table.headings if text and not _HEADINGS(text)]
        kinds = table.texts("kind")
        is_of_stops = len(others) <= 1 and 2 * sum(map(_names_a_kind, kinds)) >= max(len(kinds), 1)
        if is_of_stops or folded(table.name) == "stops" or (table.has("days") and not others):
            return table
    return None


def _recognise(file: str, sheets: list[Sheet]) -> Claim | None:
    tables = [table for sheet in sheets if (table := _table(file, sheet))]
    return Claim([t.sheet for t in tables], partial(_read, file, tables)) if tables else None


READER = Reader(
    Stage.SET_UP,
    _recognise,
    signs=lambda rows: any({"date", "kind"} <= _HEADINGS.among(keys) for keys in rows),
)


def _stops(table: StrictTable) -> list[Stop]:
    dates = table.days("date", table.day_first("date"))
    numbers = (table.figures(name) for name in ("days", "budget", "labour_hours"))
    found: list[Stop] = []
    for n, row in enumerate(zip(dates, table.texts("kind"), *numbers, strict=True)):
        date, kind, days, budget, labour = row
        try:
            if date is None:
                raise Refusal("Date is blank. Enter the day on which the stop begins.")
            found.append(Stop(date, stop_kind(kind), days or 0, budget, labour))
            checks.check_fields(found[-1], fields.STOP)
            checks.check_stops(found)
        except Refusal as refusal:
            table.refuse(n, refusal.message)
    return found


def _read(file: str, tables: list[StrictTable], ship: Ship, progress: Progress) -> Import:
    stops = [stop for table in tables for stop in _stops(table)]
    notes = [
        f"Sheet “{table.sheet.name}”: the column “{text}” is not used."
        for table in tables
        for text in table.headings
        if text and not _HEADINGS(text)
    ]
    if not stops:
        return Import(ship, file)
    if gone := sum(stop.date not in {each.date for each in stops} for stop in ship.stops):
        notes.append(f"It takes the place of {formatting.count(gone, 'earlier stop')}.")
    news = (formatting.count(len(stops), "stop"),)
    return Import(edits.set_stops(ship, stops), file, news=news, notes=tuple(notes))
