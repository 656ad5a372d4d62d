"""The ship workbook -> a ship's set-up. Any fault refuses the whole workbook, with its place."""

import difflib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, NamedTuple

from core.logbook.typed import typed_value
from core.sheets import values
from core.sheets.cells import Cell, Sheet
from core.ship import checks, edits, fields, words
from core.ship.errors import Place, Refusal
from core.ship.fields import Field
from core.ship.records import Age, Engine, Job, Part, Ship
from core.ship.words import folded

_SETTING = (Field("setting", "Setting", fields.TEXT, ""), Field("value", "Value", fields.TEXT, ""))

# Each sheet's columns, and the ones that mark it out whatever the sheet is called.
SHEETS: dict[str, tuple[tuple[Field, ...], tuple[str, ...]]] = {
    "Ship": (_SETTING, ("setting", "value")),
    "Engines": (fields.ENGINE, ("name", "hours_now")),
    "Parts": (fields.PART, ("name", "per_engine")),
    "Jobs": (fields.JOB, ("name", "cost")),
    "Ages": (fields.AGE, ("engine", "part", "position", "hours")),
}


class Block(NamedTuple):
    """A sheet of the set-up: its rows by field name, each with its row number."""

    sheet: Sheet
    rows: list[tuple[int, dict[str, Cell]]]
    unknown: list[str]  # headings that mean nothing here


def _key(cell: Cell) -> str:
    return folded(values.text(cell).partition("(")[0])


def find_blocks(sheets: list[Sheet]) -> dict[str, Block]:
    blocks: dict[str, Block] = {}
    for sheet in sheets:
        for kind, (specs, marks) in SHEETS.items():
            if kind not in blocks and (block := _block(sheet, kind, specs, marks)):
                blocks[kind] = block
                break
    # By itself, a table of hours is read like any other running-hours list.
    return (
        {}
        if set(blocks) <= {"Ages", "Jobs"} and "Jobs" not in {b.sheet.name for b in blocks.values()}
        else blocks
    )


def _block(
    sheet: Sheet, kind: str, specs: tuple[Field, ...], marks: tuple[str, ...]
) -> Block | None:
    by_heading = {folded(spec.heading): spec.name for spec in specs}
    is_named = folded(sheet.name) == kind.lower()
    for n, row in enumerate(sheet.rows[:30]):
        keys = [_key(cell) for cell in row]
        columns = {
            by_heading[key]: c for c, key in reversed(list(enumerate(keys))) if key in by_heading
        }
        unknown = [
            values.text(row[c]) for c, key in enumerate(keys) if key and key not in by_heading
        ]
        marked = set(marks) <= set(columns) and len(unknown) <= len(columns) / 3
        is_log = bool({"date", "action", "cylinder"} & set(keys))
        if marked or (is_named and marks[0] in columns and len(columns) > 1 and not is_log):
            rows = [
                (number, {name: line[c] if c < len(line) else "" for name, c in columns.items()})
                for number, line in zip(sheet.numbers[n + 1 :], sheet.rows[n + 1 :], strict=True)
            ]
            return Block(
                sheet,
                [(number, cells) for number, cells in rows if _is_record(cells, marks[0])],
                unknown,
            )
    return None


def _is_record(cells: dict[str, Cell], first: str) -> bool:
    """False for an empty row, a row of units or a row of totals."""
    texts = [text for cell in cells.values() if (text := values.text(cell))]
    is_units = all(text[0] in "([" or text in ("-", "h", "hours") for text in texts)
    return not is_units and folded(values.text(cells[first])) not in ("total", "totals", "sum")


@contextmanager
def _at(place: Place) -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        raise Refusal(refusal.message, refusal.place if refusal.place.file else place) from None


def read_setup(ship: Ship, file: str, blocks: dict[str, Block]) -> tuple[Ship, list[str]]:
    """(the ship with the workbook's set-up laid over its own, notes for the chief)."""
    reader = _Reader(file, blocks)
    settings = reader.settings(ship)
    engines = reader.records("Engines", ship.engines, Engine, checks.check_engine)
    jobs = reader.records("Jobs", ship.jobs, Job, checks.check_job)
    spelt = {folded(job.name): job.name for job in jobs}

    def with_jobs(part: Part) -> Part:
        return replace(
            part, needs=tuple(dict.fromkeys(spelt.get(folded(n), n) for n in part.needs))
        )

    parts = reader.records(
        "Parts", ship.parts, Part, lambda p: checks.check_part(with_jobs(p), jobs)
    )
    before = {part.name: part for part in ship.parts}
    parts = tuple(edits.with_true_source(before.get(p.name), with_jobs(p)) for p in parts)
    with _at(Place(file)):
        if not engines:
            raise Refusal(
                "The workbook names no engine. Add a sheet “Engines” with the columns Engine and"
                " Hours now."
            )
        ship = edits.checked(
            replace(ship, settings=settings, engines=engines, parts=parts, jobs=jobs)
        )
    return edits.with_ages(ship, reader.ages(ship)), reader.notes


class _Reader:
    def __init__(self, file: str, blocks: dict[str, Block]) -> None:
        self.file, self.blocks = file, blocks
        self.notes = [
            f"Sheet “{block.sheet.name}”: the column “{heading}” is not used."
            for block in blocks.values()
            for heading in block.unknown
        ]
        cells = [
            cell for block in blocks.values() for _, row in block.rows for cell in row.values()
        ]
        self.mark = values.decimal_mark(cells)

    def _rows(self, kind: str) -> Iterator[tuple[Place, dict[str, Cell]]]:
        block = self.blocks.get(kind)
        for number, cells in block.rows if block else ():
            yield Place(self.file, block.sheet.name if block else "", number), cells

    def settings(self, ship: Ship) -> Any:
        specs = {folded(spec.heading): spec for spec in fields.SETTINGS}
        given: dict[str, Any] = {}
        for place, cells in self._rows("Ship"):
            spec = specs.get(_key(cells["setting"]))
            with _at(place):
                if spec is None:
                    if values.is_blank(cells["value"]):
                        continue
                    _refuse_if_misspelt(values.text(cells["setting"]), specs)
                    self.notes.append(
                        f"{place}: the setting “{values.text(cells['setting'])}” is not used."
                    )
                    continue
                if spec.name in given:
                    raise Refusal(f"{spec.heading} is given twice. Delete one of the two rows.")
                value = typed_value(spec, cells["value"], self.mark)
                default = getattr(type(ship.settings)(), spec.name)
                given[spec.name] = default if value is None else value
                spec.check(given[spec.name])
        return replace(ship.settings, **given)

    def records(
        self, kind: str, existing: tuple[Any, ...], make: Any, check: Any
    ) -> tuple[Any, ...]:
        specs = SHEETS[kind][0]
        merged = {folded(record.name): record for record in existing}
        seen = set()
        for place, cells in self._rows(kind):
            with _at(place):
                name = values.text(cells["name"])
                if not name or folded(name) in seen:
                    fault = f"“{name}” is listed twice" if name else "is blank"
                    raise Refusal(f"{specs[0].heading} {fault}. Give each row a name of its own.")
                seen.add(folded(name))
                fresh = make(name)
                given = {}
                for spec in specs[1:]:
                    if spec.name in cells:
                        try:
                            value = typed_value(spec, cells[spec.name], self.mark)
                        except Refusal as refusal:
                            raise Refusal(f"{name}: {refusal}") from None
                        given[spec.name] = getattr(fresh, spec.name) if value is None else value
                record = merged[folded(name)] = replace(merged.get(folded(name), fresh), **given)
                check(record)
        if kind in self.blocks and (
            kept := [r.name for key, r in merged.items() if key not in seen]
        ):
            self.notes.append(f"Not in the workbook, and kept as they were: {words.listed(kept)}.")
        return tuple(merged.values())

    def ages(self, ship: Ship) -> list[Age]:
        engines = {folded(engine.name): engine for engine in ship.engines}
        parts = {folded(part.name): part for part in ship.parts}
        ages = {}
        for place, cells in self._rows("Ages"):
            with _at(place):
                given = {
                    s.name: typed_value(s, cells.get(s.name, ""), self.mark) for s in fields.AGE
                }
                if given["hours"] is None and "hours" in cells:
                    continue
                engine = (
                    engines.get(folded(given["engine"] or ""))
                    if given["engine"] or len(engines) > 1
                    else ship.engines[0]
                )
                part = parts.get(folded(given["part"] or ""))
                if engine is None or part is None:
                    what, sheet = ("engine", "Engines") if engine is None else ("part", "Parts")
                    raise Refusal(
                        f"The {what} “{given[what] or ''}” is not on the sheet {sheet}. Spell it as"
                        " it is there, or add it."
                    )
                position = given["position"] or (
                    1 if part.per_engine == 1 and given["position"] is None else given["position"]
                )
                age = Age(engine.name, part.name, position, given["hours"], engine.hours_now)
                checks.check_fields(age, fields.AGE)
                if position > part.per_engine:
                    raise Refusal(
                        f"{part.name} has positions 1 to {part.per_engine}, not {position}. Correct"
                        " Position, or Per engine on the sheet Parts."
                    )
                if ages.setdefault(age.slot, age) != age:
                    raise Refusal(
                        f"{age.slot} is listed twice with different hours. Delete one of the two"
                        " rows."
                    )
        return list(ages.values())


def _refuse_if_misspelt(name: str, specs: dict[str, Field]) -> None:
    """A misspelt cost must not fall back on the default unseen."""
    if near := difflib.get_close_matches(folded(name), specs, 1, 0.6):
        raise Refusal(
            f"There is no setting “{name}”. Write “{specs[near[0]].heading}” if that is meant, or"
            " delete the row."
        )
