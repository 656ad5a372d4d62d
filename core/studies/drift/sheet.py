"""Monthly readings and wear measurements -> the drift study's inputs."""

import datetime
import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import zip_longest
from typing import NamedTuple

from core.common import formatting, limits
from core.common.errors import Place, Refusal
from core.common.progress import Progress
from core.logbook.reader import Claim, Reader, Stage
from core.logbook.result import Import
from core.logbook.tables.strict_table import (
    Spellings,
    StrictTable,
    heading_rows,
    strict_heading_key,
)
from core.sheets import values
from core.sheets.cells import Cell, Sheet
from core.ship.records import Ship
from core.ship.study_inputs import inputs_of, with_inputs
from core.studies.drift.inputs import Inputs, Measurement, Watch
from core.studies.drift.whose import Whose

# fmt: off
_KNOWN = Spellings({
    "hours": "engine hours, engine running hours, total hours, total running hours, running hours,"
             "me hours, meter, hour meter, hours, hrs, rh",
    "date": "date, reading date, date measured, month",
    "engine": "engine, main engine, machine, machinery, equipment, side",
    "position": "cylinder, cyl, position, cylinder number",
    "what": "parameter, quantity, what, measurement, reading, item",
    "value": "value, measured, measured value, result",
    "unit": "unit, units",
    "highest": "highest, upper limit, max limit, wear limit, limit, maximum, max",
    "lowest": "lowest, lower limit, min limit, minimum, min",
    "part": "part, component",
})
# fmt: on
_IGNORED = re.compile(
    r"remarks?|notes?|comments?|by|signed|id|no|row|year|voyage|mean|average|avg|.*\b(hours|hrs)"
)
_WEAR = re.compile(r"\b(wear|clearance|diameter|bore|gap|thickness|ovality|groove|recession)\b")
_OF_WORK = re.compile(
    r"\b(action|reason|cause|work|job|task|description|status|interval|last|next|due|since"
    r"|replaced|renewed|overhaul\w*|fitted|removed)\b"
)
_UNIT = re.compile(r"[(\[]([^()\[\]]*)[)\]]|,\s*([^\s\d,]{1,6})$|(°\s?[CF])")
_WITH_UNIT = re.compile(r"([-+]?[\d.,]+) ?([^\s\d.,]{1,5})")
_MARK = r"(?:cyl(?:inder)?|unit|no|nr|#)\.?\s*"
_NUMBER = r"([ablr]?\d\d?|\d\d?[ablr])\b"
_CYLINDER = re.compile(
    rf"(?i)(?:(?:\b|(?=#)){_MARK})+{_NUMBER}(?:\s*(?:cyl\w*|unit)\b)?|(?:^|[\s_]){_NUMBER}$"
)
_MOST = 200_000  # readings

LAYOUTS = (
    "Readings need a row of headings with Engine hours or Date, and then a column for each reading,"
    " such as “Exhaust temperature cyl 1 (°C)”."
)


class _Column(NamedTuple):
    number: int
    what: str
    unit: str
    position: str


def _shows_wear(rows: list[set[str]]) -> bool:
    keys = set().union(*rows)
    return bool(_KNOWN.among(keys) & {"hours", "date"}) and any(map(_WEAR.search, keys))


def _is_wear_sheet(file: str, sheet: Sheet) -> bool:
    """Only figures of wear: a logbook or a due list may have a column of clearances too."""
    table = _table(file, sheet)
    if table is None or any(_OF_WORK.search(strict_heading_key(h)) for h in table.headings):
        return False
    try:
        columns = _columns(table, [])
    except Refusal:
        return False
    named = {column.what for column in columns if column.what} or set(table.texts("what"))
    titles = [values.text(cell) for row in table.sheet.rows[: table.top] for cell in row]
    said = named - {""} or {table.name, *titles}
    return bool(columns) and any(_WEAR.search(formatting.folded(text)) for text in said)


def _recognise(file: str, sheets: list[Sheet]) -> Claim | None:
    found = [sheet for sheet in sheets if _is_wear_sheet(file, sheet)]
    return Claim(found, partial(_read_or_pass_over, file, found)) if found else None


def _read_or_pass_over(file: str, sheets: list[Sheet], ship: Ship, progress: Progress) -> Import:
    """A slip among the clearances must not keep the logbook beside them out."""
    try:
        return _read_sheets(file, sheets, ship, progress)
    except Refusal as refusal:
        return Import(
            ship, file, refusal=refusal, notes=(f"The wear measurements were left out. {refusal}",)
        )


# The ordinary import takes only wear. Where the chief has said what the file is, any readings do.
READER = Reader(Stage.STUDY, _recognise, signs=_shows_wear)
LENIENT_READER = Reader(
    Stage.STUDY, lambda file, sheets: Claim(sheets, partial(_read_sheets, file, sheets))
)


def _read_sheets(file: str, sheets: list[Sheet], ship: Ship, progress: Progress) -> Import:
    """A reading given again replaces the old one."""
    inputs, names = inputs_of(ship, Inputs), Whose(ship)
    new: list[Measurement] = []
    notes: list[str] = []
    for sheet in sheets:
        table = _table(file, sheet)
        found = list(_read(table, names, notes)) if table else []
        if not found:
            notes.append(f"Passed over, as it holds no readings: “{sheet.name}”.")
        spelt = {formatting.folded(watch.what): watch.what for watch in inputs.watches}
        for machine, watch in dict.fromkeys((each.engine, watch) for each, watch in found):
            what = spelt.setdefault(formatting.folded(watch.what), watch.what)
            named = names.part_in(machine, what)
            joined = _joined(inputs, watch._replace(what=what), named, Place(file, sheet.name))
            inputs = replace(inputs, watches=inputs.watches_with(joined))
        new += [each._replace(what=spelt[formatting.folded(each.what)]) for each, _ in found]
    if not new:
        raise Refusal(f"No readings were found in it. {LAYOUTS}", Place(file))
    moments = {each[:5] for each in new}
    kept = [each for each in inputs.measurements if each[:5] not in moments]
    if len(kept) + len(new) > _MOST:
        raise Refusal(
            f"That would be past the limit of {_MOST:,} readings. Give one set a month.",
            Place(file),
        )
    fresh = len(set(new) - set(inputs.measurements))
    kinds = formatting.listed(dict.fromkeys(each.what for each in new), 4)
    told = f"{formatting.count(len(new), 'reading')} of {kinds}; {fresh:,} new or changed."
    if fresh:
        inputs = replace(inputs, measurements=(*kept, *dict.fromkeys(new)))
    return Import(
        with_inputs(ship, inputs), file, news=("measurements",), notes=(told, *dict.fromkeys(notes))
    )


def _joined(inputs: Inputs, new: Watch, part: str, place: Place) -> Watch:
    """What the file states is taken; what it leaves blank stays as the chief has set it."""
    old = inputs.about(new.what)
    is_in_use = any(each.what == new.what for each in inputs.measurements)
    if old.unit and new.unit and _unit_key(old.unit) != _unit_key(new.unit):
        raise Refusal(
            f"{new.what} is in {new.unit} here, but in {old.unit} elsewhere. Use one unit, or give"
            " this reading another name.",
            place,
        )
    if not is_in_use and old not in inputs.watches and _WEAR.search(formatting.folded(new.what)):
        old = old._replace(wear=True, part=part)
    stated = {name: value for name, value in new._asdict().items() if value not in (None, "")}
    return old._replace(**{**stated, "wear": old.wear or bool(new.part)})


def _unit_key(unit: str) -> str:
    return re.sub(r"deg(rees?)?|[°º .]", "", unit.casefold())


def _table(file: str, sheet: Sheet) -> StrictTable | None:
    """The table, whether the months run down the sheet or across it."""
    for top, columns in heading_rows(sheet, _KNOWN, lambda found: bool(found & {"hours", "date"})):
        filled = [cell for cell in sheet.rows[top] if not values.is_blank(cell)]
        if len(filled) < 2:
            continue
        if not all(map(_is_moment, filled[1:])):
            table = StrictTable(file, sheet, top, columns)
            return table if table.rows else None
        lines = [row for row in sheet.rows[top:] if len(row) > 1]
        rows: list[list[Cell]] = [list(row) for row in zip_longest(*lines, fillvalue="")]
        # A fault is then placed by its heading alone.
        turned = Sheet(sheet.name, rows, [0] * len(rows), comma_is_decimal=sheet.comma_is_decimal)
        for head, meanings in heading_rows(turned, _KNOWN, bool):
            if len(turned.rows) > head + 2:
                return StrictTable(file, turned, head, meanings)
    return None


def _is_moment(cell: Cell) -> bool:
    return (
        isinstance(cell, datetime.date)
        or len(re.findall(r"\d", values.text(cell))) > 2
        or cell in (0, "0")
    )


def _heading(number: int, text: str) -> _Column:
    unit, text = "", text.replace("\uff08", "(").replace("\uff09", ")")
    for match in _UNIT.finditer(text):
        if not _CYLINDER.search(found := next(filter(None, match.groups()), "")):
            unit, text = found.strip(), text.replace(match[0], " ")
    text = " ".join(text.split())
    cylinder = _CYLINDER.search(text)
    position = (cylinder[1] or cylinder[2]) if cylinder else ""
    rest = text.replace(cylinder[0], " ", 1) if cylinder else text
    return _Column(number, " ".join(rest.replace("()", "").split()).strip(" ,-:_"), unit, position)


def _columns(table: StrictTable, notes: list[str]) -> list[_Column]:
    """The columns that hold readings. A row above may name each block of cylinders."""
    for first, then in (("what", "value"), ("unit", "position")):
        cells = [cell for cell in table.cells(first) if not values.is_blank(cell)]
        if cells and not table.has(then) and _are_numbers(cells):
            table.columns[then] = table.columns.pop(first)
    if table.has("value"):
        written = _strip_unit(table, table.columns["value"])
        unit = _heading(0, table.heading("value")).unit or written
        return [_Column(table.columns["value"], "", unit, "")]
    above = table.sheet.rows[table.top - 1] if table.top else []
    block, found = "", []
    for number, text in enumerate(table.headings):
        if number and number < len(above) and above[number] != above[0]:
            block = values.text(above[number]) or block
        cells = [cell for cell in table.cells(number) if not values.is_blank(cell)]
        if (
            number in table.columns.values()
            or not cells
            or _IGNORED.fullmatch(strict_heading_key(text))
        ):
            continue
        unit = _strip_unit(table, number)
        if not text or not (unit or _are_numbers(cells)):
            notes.append(f"Passed over, as not a column of readings: “{text or 'no heading'}”.")
            continue
        column = _heading(number, text)
        if not column.what and block:
            over = _heading(number, block)
            column = column._replace(what=over.what, unit=column.unit or over.unit)
        found.append(column._replace(unit=column.unit or unit))
    if len({(column.what, column.position) for column in found}) < len(found):
        raise Refusal(
            "Two columns have the same heading. Head each with its reading and its cylinder.",
            Place(table.file, table.sheet.name, table.sheet.numbers[table.top]),
        )
    return found


def _strip_unit(table: StrictTable, column: int) -> str:
    """Takes the unit off cells such as "0.42 mm", if most have one and it is always the same."""
    filled = [row for row in table.rows if row[column] != ""]
    matches = [_WITH_UNIT.fullmatch(values.text(row[column])) for row in filled]
    units = [match[2] for match in matches if match]
    if len(set(units)) != 1 or len(units) <= len(filled) / 2:
        return ""
    for row, match in zip(filled, matches, strict=True):
        row[column] = match[1] if match else row[column]
    return units[0]


def _are_numbers(cells: list[Cell]) -> bool:
    figures = sum(bool(re.fullmatch(r"[-+−'\d\s.,eE%]+", values.text(cell))) for cell in cells)
    return figures > len(cells) / 2 and not isinstance(cells[0], datetime.date)


def _engines(table: StrictTable, names: Whose) -> list[str]:
    if table.has("engine") and all(written := table.names("engine")):
        return [names.machine(text) or text for text in written]
    titles = [values.text(cell) for row in table.sheet.rows[: table.top] for cell in row]
    for text in (table.name, *titles, table.file):
        if engine := names.machine_in(text):
            return [engine] * len(table.rows)
    if len(names.engines) > 1:
        raise Refusal(
            "It does not say which engine the readings are of. Add a column headed Engine, or name"
            f" the sheet {formatting.listed(names.engines, last='or')}.",
            Place(table.file, table.sheet.name),
        )
    return [next(iter(names.engines), "Engine")] * len(table.rows)


def _positions(table: StrictTable, columns: list[_Column]) -> dict[str, int | None]:
    """Each spelling's number. On a V engine the second bank follows the first."""
    spelt = {}
    for n, text in [*enumerate(table.texts("position")), *((0, c.position) for c in columns)]:
        bare = re.sub(rf"{_MARK}|[.,]0+$|(?<!\d)[\s-]", "", text.lower())
        if text and not (
            re.fullmatch(r"[ablr]?\d{1,4}|\d\d?[ablr]", bare)
            and 0 < int(bare.strip("ablr")) <= limits.POSITIONS
        ):
            table.refuse(n, f"The cylinder is “{text}”. Write one number, such as 3 or B3.")
        spelt[text] = bare
    numbers = {text: int(bare.strip("ablr")) for text, bare in spelt.items() if bare}
    bank = max(numbers.values(), default=0)
    second = {text for text, bare in spelt.items() if re.search("[br]", bare)}
    return {"": None, **{text: n + bank * (text in second) for text, n in numbers.items()}}


def _read(
    table: StrictTable, names: Whose, notes: list[str]
) -> Iterator[tuple[Measurement, Watch]]:
    columns = _columns(table, notes)
    if not columns:
        return
    hours, days = table.figures("hours", whole=True), _days(table)
    for n in range(1, len(hours)) if table.has("position", "what", "part") else ():
        if hours[n] is None and not days[n]:  # written once, for a block of cylinders
            hours[n], days[n] = hours[n - 1], days[n - 1]
    engines, numbers = _engines(table, names), _positions(table, columns)
    whats, units, parts, written = (
        table.names("what"),
        *map(table.texts, ("unit", "part", "position")),
    )
    highest, lowest = table.figures("highest"), table.figures("lowest")
    headed = {what: _heading(0, what) for what in {*whats, table.name}}
    for column in columns:
        for n, value in enumerate(table.figures(column.number)):
            if value is None:
                continue
            if (hours[n] is None and not days[n]) or (hours[n] or 0) < 0:
                table.refuse(n, "The reading has no usable engine hours or date. Enter them.")
            row = headed[whats[n] or table.name]
            what = " ".join(filter(None, (whats[n] and row.what, column.what))) or row.what
            what = what or table.name
            if parts[n] and formatting.folded(parts[n]) not in formatting.folded(what):
                what = f"{parts[n]}: {what}"
            position = numbers[column.position or written[n]]
            if position is None and whats[n] and row.position.isdecimal():
                position = int(row.position) or None
            part = parts[n] and (names.part(engines[n], parts[n]) or parts[n])
            yield (
                Measurement(engines[n], what, position, hours[n], days[n], value),
                Watch(what, units[n] or column.unit or row.unit, highest[n], lowest[n], part=part),
            )


def _days(table: StrictTable) -> list[str]:
    order = table.day_first("date")
    try:
        days = table.days("date", order)
    except Refusal:
        if not table.has("hours") or None in table.figures("hours", whole=True):
            raise
        return [""] * len(table.rows)  # the hours place every reading, so dates are not needed
    return [day.isoformat() if day else "" for day in days]
