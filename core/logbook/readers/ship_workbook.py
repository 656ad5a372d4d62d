"""The ship workbook -> a ship's set-up. Any fault refuses the whole workbook, with its place."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property, partial
from typing import Any, TypeVar

from core.common import formatting
from core.common.errors import Place, Refusal
from core.common.formatting import folded
from core.common.progress import Progress
from core.history.derive import derive
from core.logbook.language.machine_names import is_main_engine
from core.logbook.reader import Claim, Reader, Stage
from core.logbook.readers.ship_workbook_sheets import SHEETS, find_blocks, shows_signs
from core.logbook.result import Import
from core.logbook.tables.field_table import FieldTable, field_key, nearest
from core.logbook.tables.field_values import typed_value
from core.sheets import values
from core.sheets.cells import Cell, Sheet
from core.ship import checks, edits, fields
from core.ship.records import Age, Basis, Job, Machine, Part, Role, Settings, Ship, Slot, part_name

Named = TypeVar("Named", Machine, Part, Job)


def _recognise(file: str, sheets: list[Sheet]) -> Claim | None:
    blocks = find_blocks(sheets, file)
    used = [block.sheet for block in blocks.values()]
    return Claim(used, partial(_read, file, blocks)) if blocks else None


READER = Reader(Stage.SET_UP, _recognise, signs=shows_signs)


def _read(file: str, blocks: dict[str, FieldTable], ship: Ship, progress: Progress) -> Import:
    """The workbook's set-up, laid over the ship's own."""
    reader = _Reader(file, blocks)
    settings = reader.settings(ship.settings)
    engines = reader.records("Engines", ship.machines, _blank_machine, checks.check_machine)
    types: dict[str, str] = {}
    engines = tuple(_as_given(machine, ship, types) for machine in engines)
    jobs = reader.records("Jobs", ship.jobs, lambda name, _: Job(name), checks.check_job)
    parts = reader.records(
        "Parts",
        ship.parts,
        partial(_blank_part, types),
        lambda part: checks.check_part(_with_jobs(part, jobs), jobs),
    )
    before = {part.name: part for part in ship.parts}
    parts = tuple(edits.with_true_source(before.get(p.name), _with_jobs(p, jobs)) for p in parts)
    with _at(Place(file)):
        if not engines:
            raise Refusal(
                "The workbook names no engine. Add a sheet “Engines” with the columns Engine and"
                " Hours now."
            )
        new = replace(ship, settings=settings, machines=engines, parts=parts, jobs=jobs)
        new = edits.checked(new)
    ages, notes = _news(ship, new, reader.ages(new))
    return Import(
        edits.with_todays_ages(new, ages), file, has_setup=True, notes=(*reader.notes, *notes)
    )


def _blank_machine(name: str, cells: dict[str, Cell]) -> Machine:
    """What blank cells stand for. One with a Type drives the ship only if its name says so."""
    machine_type = values.text(cells.get("machine_type", ""))
    drives = not machine_type or is_main_engine(name) or is_main_engine(machine_type)
    return Machine(name, role=Role.PROPULSION if drives else Role.OTHER)


def _as_given(machine: Machine, before: Ship, types: dict[str, str]) -> Machine:
    """With its Type spelt as its sisters', and without what was known of figures now changed."""
    spelt = types.setdefault(folded(machine.machine_type), machine.machine_type)
    old = next((each for each in before.machines if each.name == machine.name), machine)
    return replace(
        machine,
        machine_type=spelt,
        meter_date=machine.meter_date if machine.hours_now == old.hours_now else None,
        use_basis=machine.use_basis if machine.hours_a_year == old.hours_a_year else Basis.GIVEN,
    )


def _blank_part(types: dict[str, str], label: str, cells: dict[str, Cell]) -> Part:
    written = values.text(cells.get("machine_type", ""))
    if written and folded(written) not in types:
        raise Refusal(
            f"No machine has the Type “{written}”. Spell it as on the sheet Engines, or add one."
        )
    machine_type = types.get(folded(written), "")
    name = part_name(label.removesuffix(f" ({machine_type})"), machine_type)
    return Part(name, machine_type=machine_type)


def _news(old: Ship, new: Ship, ages: list[Age]) -> tuple[list[Age], list[str]]:
    """The rows of Ages that tell the ship something, and notes on those that are out of date."""
    shown = derive(old).ages if ages else {}
    held = {age._replace(after_work=False) for age in old.ages}
    old_news, notes = held & set(ages), []
    for engine in (engine for engine in old.machines if engine.hours_now):
        moved = new.machine(engine.name).hours_now - engine.hours_now
        rows = [age for age in ages if age.engine == engine.name]
        same = {a for a in rows if a.slot in shown and abs(a.hours - shown[a.slot].hours) <= 0.5}
        if moved < 0:
            notes.append(
                f"Hours now of {engine.name} goes down from {formatting.hours(engine.hours_now)} to"
                f" {formatting.hours(engine.hours_now + moved)}. Check that this is the latest"
                " workbook."
            )
        elif not moved:
            old_news |= same
        elif 2 * len(same) > len(rows):
            old_news |= same
            notes.append(
                f"Hours now of {engine.name} is {formatting.hours(moved)} higher, but"
                f" {formatting.count(len(same), 'row')} of Ages had not moved. Those parts are"
                " taken to have run on with the engine."
            )
    return [age for age in ages if age not in old_news], notes


def _with_jobs(part: Part, jobs: tuple[Job, ...]) -> Part:
    """The part with its Needs spelt as on the sheet Jobs."""
    spelt = {folded(job.name): job.name for job in jobs}
    return replace(part, needs=tuple(dict.fromkeys(spelt.get(folded(n), n) for n in part.needs)))


@contextmanager
def _at(place: Place) -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        raise Refusal(refusal.message, refusal.place if refusal.place.file else place) from None


class _Reader:
    def __init__(self, file: str, blocks: dict[str, FieldTable]) -> None:
        self.file, self.blocks = file, blocks
        self.notes = [note for block in blocks.values() for note in block.notes()]
        self.mark = values.decimal_mark(
            cell for kind in blocks for _, cells in self._rows(kind) for cell in cells.values()
        )

    def _rows(self, kind: str) -> Iterable[tuple[Place, dict[str, Cell]]]:
        return self.blocks[kind].records() if kind in self.blocks else ()

    def settings(self, settings: Settings) -> Settings:
        specs = {field_key(spec.heading): spec for spec in fields.SETTINGS}
        given: dict[str, Any] = {}
        for place, cells in self._rows("Ship"):
            with _at(place):
                spec = specs.get(field_key(cells["setting"]))
                if spec is None:
                    self._pass_over_setting(cells, place)
                    continue
                if spec.name in given:
                    raise Refusal(f"{spec.heading} is given twice. Delete one of the two rows.")
                given[spec.name] = self._value(spec, cells["value"], Settings())
                spec.check(given[spec.name])
        return replace(settings, **given)

    def _pass_over_setting(self, cells: dict[str, Cell], place: Place) -> None:
        """A misspelt cost must not fall back on the default unseen."""
        name = values.text(cells["setting"])
        if values.is_blank(cells["value"]):
            return
        if meant := nearest(name, [spec.heading for spec in fields.SETTINGS], 0.6):
            raise Refusal(
                f"There is no setting “{name}”. Write “{meant}” if that is meant,"
                " or delete the row."
            )
        self.notes.append(f"{place}: the setting “{name}” is not used.")

    def _value(self, spec: fields.Field, cell: Cell, defaults: object) -> Any:
        value = typed_value(spec, cell, self.mark)
        return getattr(defaults, spec.name) if value is None else value

    def records(
        self,
        kind: str,
        existing: tuple[Named, ...],
        make: Callable[[str, dict[str, Cell]], Named],
        check: Callable[[Named], None],
    ) -> tuple[Named, ...]:
        """The ship's engines, parts or jobs, with those of the workbook laid over them."""
        title, *specs = SHEETS[kind][0]
        merged = {folded(record.name): record for record in existing}
        seen = set()
        for place, cells in self._rows(kind):
            with _at(place):
                name = values.text(cells["name"])
                blank = make(name, cells)
                name = name and blank.name
                if not name or folded(name) in seen:
                    fault = f"“{name}” is listed twice" if name else "is blank"
                    raise Refusal(f"{title.heading} {fault}. Give each row a name of its own.")
                seen.add(folded(name))
                given = self._given(specs, cells, blank)
                merged[folded(name)] = replace(merged.get(folded(name), blank), **given)
                check(merged[folded(name)])
        kept = [record.name for key, record in merged.items() if key not in seen]
        if kept and kind in self.blocks:
            self.notes.append(
                f"Not in the workbook, and kept as they were: {formatting.listed(kept)}."
            )
        return tuple(merged.values())

    @cached_property
    def _counts_stock(self) -> bool:
        """Release 1, which had no Part number, wrote 0 for every stock that was never given."""
        rows = [cells for _, cells in self._rows("Parts")]
        return any("part_number" in row or values.text(row["stock"]) != "0" for row in rows)

    def _given(
        self, specs: list[fields.Field], cells: dict[str, Cell], defaults: Named
    ) -> dict[str, Any]:
        try:
            given = {
                s.name: self._value(s, cells[s.name], defaults) for s in specs if s.name in cells
            }
        except Refusal as refusal:
            raise Refusal(f"{defaults.name}: {refusal}") from None
        if "machine_type" in given and isinstance(defaults, Part):
            given["machine_type"] = defaults.machine_type
        if given.get("stock") == 0 and self._counts_stock:  # a number above 0 is always a count
            given["stock_counted"] = not values.is_blank(cells["stock"])
        return given

    def ages(self, ship: Ship) -> list[Age]:
        ages: dict[Slot, Age] = {}
        for place, cells in self._rows("Ages"):
            with _at(place):
                given = [typed_value(s, cells.get(s.name, ""), self.mark) for s in fields.AGE]
                if given[-1] is None and "hours" in cells:
                    continue
                age = _age(ship, *given)
                if ages.setdefault(age.slot, age) != age:
                    raise Refusal(
                        f"{age.slot} is listed twice with different hours. Delete one of the two"
                        " rows."
                    )
        return list(ages.values())


def _age(ship: Ship, engine_name: str | None, label: str | None, position: Any, hours: Any) -> Age:
    if engine_name is None and len(ship.machines) == 1:
        engine_name = ship.machines[0].name
    engine = _named(ship.machines, engine_name, "engine")
    own = ship.parts_of(engine)
    part = next((p for p in own if folded(p.label) == folded(label or "")), None)
    part = part or _named(ship.parts, label, "part")
    if part not in own:
        raise Refusal(f"{part.name} is not a part of {engine.name}. Give the two the same Type.")
    if position is None and part.per_engine == 1:
        position = 1
    age = Age(engine.name, part.name, position, hours, engine.hours_now)
    checks.check_fields(age, fields.AGE)
    if position > part.per_engine:
        raise Refusal(
            f"{part.name} has positions 1 to {part.per_engine}, not {position}. Correct"
            " Position, or Per engine on the sheet Parts."
        )
    return age


def _named(records: tuple[Named, ...], name: str | None, what: str) -> Named:
    wanted = folded(name or "")
    for record in records:
        if folded(record.name) == wanted:
            return record
    raise Refusal(
        f"The {what} “{name or ''}” is not on the sheet {what.capitalize()}s. Spell it as it is"
        " there, or add it."
    )
