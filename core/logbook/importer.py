"""A file and a ship in; the ship as it would be, and an account of the change, out.

Nothing is stored here, so the same call serves the preview and the import itself.
"""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace

from core.logbook import ages, setup
from core.logbook import table as kinds
from core.logbook.events import read_events
from core.logbook.finder import find_tables
from core.logbook.harvest import Harvest, LeftOut, Row, rows_of
from core.logbook.life_table import read_life_table
from core.logbook.merge import PASTED, Merged, merge_entries, merge_lives, without_duplicates
from core.logbook.meter import settle_meters
from core.logbook.repeats import fill_repeats
from core.logbook.sideways import unfold
from core.logbook.table import Table
from core.sheets.cells import Sheet
from core.sheets.read import read_sheets
from core.ship import edits, words
from core.ship.errors import Place, Refusal
from core.ship.progress import Progress, stage, unwatched
from core.ship.records import Question, Ship, Source

_NEEDS_NO_SHIP = (kinds.LIFE_TABLE, kinds.REPAIRS, "")


class NeedsShip(Refusal):
    """The file can be read only once the ship's engines and parts are known."""


@dataclass(frozen=True)
class Import:
    ship: Ship
    file: str
    tables: tuple[Table, ...] = ()  # those with no `kind` were not understood
    passed_over: tuple[str, ...] = ()  # sheets that hold no table
    has_setup: bool = False
    added: int = 0
    updated: int = 0
    unchanged: int = 0
    removed: int = 0
    ages: int = 0
    lives: int = 0
    readings: int = 0
    questions: tuple[Question, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def understood(self) -> bool:
        return self.has_setup or any(table.kind for table in self.tables)

    def summary(self) -> str:
        counts = (
            (self.added, "new entry", "new entries"),
            (self.updated, "corrected entry", "corrected entries"),
            (self.removed, "entry removed", "entries removed"),
            (self.ages, "part's hours", "parts' hours"),
            (self.lives, "life", "lives"),
            (self.readings, "meter reading", "meter readings"),
        )
        news = ["the ship's set-up"] * self.has_setup + [words.count(*c) for c in counts if c[0]]
        text = words.listed(news) or "nothing new"
        text = f"{text[0].upper()}{text[1:]}."
        if self.unchanged:
            text += (
                f" {words.count(self.unchanged, 'entry is', 'entries are')} in the logbook already."
            )
        if self.questions:
            text += f" {words.count(len(self.questions), 'row waits', 'rows wait')} for an answer."
        return text


def sheets_of(ship: Ship, source: Source, progress: Progress = unwatched) -> list[Sheet]:
    known = [record.name for records in (ship.engines, ship.parts) for record in records]
    return read_sheets(source.name, source.data, progress, known)


def import_source(ship: Ship, source: Source, progress: Progress = unwatched) -> Import:
    """Reads and imports a file, refusing one that holds nothing we know."""
    sheets = sheets_of(ship, source, stage(progress, 0, 0.4))
    result = import_sheets(ship, source, sheets, stage(progress, 0.4, 1))
    if not result.understood:
        raise nothing_found(source.name)
    return result


def nothing_found(file: str) -> Refusal:
    return Refusal(
        "No logbook, running-hours sheet, due list, life table or ship set-up was found in it. "
        "A logbook needs a row of headings such as Date, Engine, Cylinder, Part, Engine hours, "
        "Action and Reason, with entries below it.",
        Place(file),
    )


def import_sheets(
    ship: Ship,
    source: Source,
    sheets: list[Sheet],
    progress: Progress = unwatched,
    again: bool = False,
) -> Import:
    """With `again`, a set-up in the file is left alone: the chief may have changed it since."""
    blocks = setup.find_blocks(sheets)
    notes: list[str] = []
    if blocks and not again:
        ship, notes = setup.read_setup(ship, source.name, blocks)
    harvest = Harvest(ship, source.name, notes=notes)
    tables: list[Table] = []
    passed_over = []
    for sheet in sheets:
        if not any(sheet is block.sheet for block in blocks.values()):
            found = find_tables(sheet, harvest.names, harvest.answers)
            tables += found
            if not any(table.kind for table in found):
                passed_over.append(sheet.name)
            progress(0.1, None)
    _refuse_unusable(ship, source.name, tables)
    # Ages by date lean on the readings that the other tables give, so they come last.
    in_order = sorted(
        (t for t in tables if t.kind), key=lambda t: t.kind in (kinds.MATRIX, kinds.DUE_LIST)
    )
    total, done = sum(len(table.rows) for table in in_order), 0
    for table in in_order:
        start, done = done, done + len(table.rows)
        _read_table(
            table, harvest, stage(progress, 0.1 + 0.6 * start / total, 0.1 + 0.6 * done / total)
        )
    settle_meters(harvest)
    progress(0.8, None)
    merged = merge_entries(harvest, without_duplicates(harvest))
    progress(0.9, None)
    if passed_over:
        harvest.note(
            "Passed over, as no table was found there:"
            f" {words.listed(f'“{name}”' for name in passed_over)}."
        )
    result = _gathered(harvest, source, merged)
    return replace(
        result, tables=tuple(tables), passed_over=tuple(passed_over), has_setup=bool(blocks)
    )


def _refuse_unusable(ship: Ship, file: str, tables: list[Table]) -> None:
    found = {table.kind for table in tables} - {""}
    if found == {kinds.REPAIRS}:
        raise Refusal(
            "This is a repair history: its times are not the lives of parts, and would give a "
            "wrong fit. Import a logbook or a life table instead.",
            Place(file),
        )
    if not (ship.engines and ship.parts) and found - set(_NEEDS_NO_SHIP):
        raise NeedsShip(
            "A logbook can be read only for a ship whose engines and parts are known. "
            "Set up the ship first, or give its ship workbook or ship file as well.",
            Place(file),
        )


def _read_table(table: Table, harvest: Harvest, progress: Progress) -> None:
    vessel, name = words.folded(table.title.vessel), words.folded(harvest.ship.settings.name)
    if vessel and name not in vessel and vessel not in name:
        harvest.note(
            f"Check the ship: a sheet is headed “{table.title.vessel}”, and this is"
            f" “{harvest.ship.settings.name}”."
        )
    if table.hidden:
        harvest.note(f"Sheet “{table.sheet}” is hidden in Excel, and was read like the others.")
    table = replace(table, rows=list(table.rows))  # the preview shows the cells as they stand
    if table.kind != kinds.LIFE_TABLE and fill_repeats(table):
        harvest.note(f"Sheet “{table.sheet}”: blank cells were taken to repeat the row above.")
    if table.kind == kinds.SIDEWAYS:
        table = unfold(table, harvest.names)
    if not table.rows:
        return
    rows = rows_of(table)
    if table.kind == kinds.EVENTS:
        _take_title_meters(table, rows[0], harvest)
        read_events(table, rows, harvest, progress)
    elif table.kind == kinds.MATRIX:
        ages.read_matrix(table, rows, harvest)
    elif table.kind == kinds.DUE_LIST:
        ages.read_due_list(table, rows, harvest)
    elif table.kind == kinds.READINGS:
        ages.read_readings(table, rows, harvest)
    elif table.kind == kinds.LIFE_TABLE:
        read_life_table(table, rows, harvest)
    else:
        harvest.skipped[f"of a {table.kind}"] += len(rows)


def _take_title_meters(table: Table, row: Row, harvest: Harvest) -> None:
    engines = harvest.names.engines
    for context in {id(context): context for context in table.contexts}.values():
        engine = (
            harvest.names.engine(context.engine)
            if context.engine
            else len(engines) == 1 and engines[0]
        )
        if context.meter is not None and engine:
            with suppress(LeftOut):
                ages.title_meter(harvest, engine, context, row)


def _gathered(harvest: Harvest, source: Source, merged: Merged) -> Import:
    before = harvest.ship
    engines = tuple(replace(e, hours_now=harvest.hours_now[e.name]) for e in before.engines)
    for old, new in zip(before.engines, engines, strict=True):
        if old != new:
            harvest.note(
                f"Hours now of {new.name} goes from {words.hours(old.hours_now)} to"
                f" {words.hours(new.hours_now)}, as the sheet says."
            )
    parts = tuple(
        replace(part, maker_interval=harvest.intervals.get(part.name, part.maker_interval))
        for part in before.parts
    )
    for part in set(parts) - set(before.parts):
        harvest.note(
            f"The maker's interval of {part.name} is set to"
            f" {words.hours(part.maker_interval or 0)}."
        )
    for reason, count in harvest.skipped.items():
        harvest.note(f"{words.count(count, 'row')} {reason}.")
    lives, new_lives = merge_lives(harvest)
    readings = tuple({r[:2]: r for r in (*before.readings, *harvest.readings)}.values())
    order = {name: n for n, name in enumerate(dict.fromkeys(q.sheet for q in harvest.questions))}
    questions = tuple(
        sorted(dict.fromkeys(harvest.questions), key=lambda q: (order[q.sheet], q.row or 0))
    )
    ship = replace(
        edits.with_ages(before, harvest.ages),
        engines=engines,
        parts=parts,
        entries=(
            merged.entries if merged.added or merged.updated or merged.removed else before.entries
        ),
        lives=lives,
        readings=readings,
        answers=edits.as_answers(harvest.answers),
    )
    return Import(
        _with_questions(ship, before, source, questions, merged.superseded),
        source.name,
        added=merged.added,
        updated=merged.updated,
        unchanged=merged.unchanged,
        removed=merged.removed,
        ages=len(set(ship.ages) - set(before.ages)),
        lives=new_lives,
        readings=len(set(readings) - set(before.readings)),
        questions=questions,
        notes=tuple(harvest.notes),
    )


def _with_questions(
    ship: Ship,
    before: Ship,
    source: Source,
    questions: tuple[Question, ...],
    superseded: Iterable[str],
) -> Ship:
    """This file's questions take the place of those from its earlier versions."""
    outdated = set(superseded)
    earlier = next((s for s in ship.sources if s.name == source.name), None)
    old = list(ship.questions)
    sources = list(ship.sources)
    has_entries = any(entry.file == source.name for entry in before.entries)
    if (
        earlier
        and earlier.data != source.data
        and source.name not in outdated
        and (has_entries or source.name == PASTED)
        and not _shares_rows(old, questions)
    ):
        # The same name for other rows, such as next month's: the old questions still stand.
        name = next(
            n
            for k in range(1, 10**6)
            if (n := f"{source.name} (earlier, {k})") not in {s.name for s in sources}
        )
        old = [q._replace(file=name) if q.file == source.name else q for q in old]
        sources.append(Source(name, earlier.data))
    outdated |= {source.name, *(s.name for s in sources if s.data == source.data)}
    kept = tuple(q for q in old if q.file not in outdated) + questions
    open_files = {question.file for question in kept}
    sources = [s for s in sources if s.name not in outdated] + [source]
    return replace(ship, questions=kept, sources=tuple(s for s in sources if s.name in open_files))


def _shares_rows(old: Iterable[Question], new: Iterable[Question]) -> bool:
    return bool({question.original for question in old} & {question.original for question in new})
