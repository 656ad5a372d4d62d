"""What an import makes of the ship, and the account of it that the chief is shown."""

from dataclasses import dataclass, replace
from itertools import count

from core.common import formatting
from core.logbook.batch import ImportBatch
from core.logbook.merge import PASTED, Merged, merge_lives
from core.logbook.tables.table import Table
from core.ship import edits
from core.ship.records import Machine, Part, Question, Ship, Source


@dataclass(frozen=True)
class Import:
    ship: Ship
    file: str
    tables: tuple[Table, ...] = ()  # those with no `kind` were not understood
    passed_over: tuple[str, ...] = ()  # sheets that hold no table
    has_setup: bool = False
    studies: tuple[str, ...] = ()  # what it held for the Studies tab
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
        return self.has_setup or bool(self.studies) or any(table.kind for table in self.tables)

    def summary(self) -> str:
        counts = (
            (self.added, "new entry", "new entries"),
            (self.updated, "corrected entry", "corrected entries"),
            (self.removed, "entry removed", "entries removed"),
            (self.ages, "part's hours", "parts' hours"),
            (self.lives, "life", "lives"),
            (self.readings, "meter reading", "meter readings"),
        )
        news = ["the ship's set-up"] * self.has_setup + list(self.studies)
        news += [formatting.count(*c) for c in counts if c[0]]
        text = formatting.listed(news) or "nothing new"
        sentences = [f"{text[0].upper()}{text[1:]}."]
        if self.unchanged:
            known = formatting.count(self.unchanged, "entry is", "entries are")
            sentences.append(f"{known} in the logbook already.")
        if self.questions:
            waiting = formatting.count(len(self.questions), "row waits", "rows wait")
            sentences.append(f"{waiting} for an answer.")
        return " ".join(sentences)


def outcome(batch: ImportBatch, source: Source, merged: Merged) -> Import:
    before = batch.ship
    lives, new_lives = merge_lives(batch)
    found = (*before.readings, *sorted(batch.title_readings), *batch.readings)
    questions = _in_file_order(batch)
    ship = replace(
        edits.with_ages(before, batch.ages),
        machines=tuple(_with_hours_now(engine, batch) for engine in before.machines),
        parts=tuple(_with_interval(part, batch) for part in before.parts),
        entries=merged.entries if merged.changes_anything else before.entries,
        lives=lives,
        readings=tuple({reading[:2]: reading for reading in found}.values()),
        answers=edits.as_answers(batch.answers),
    )
    for reason, rows in (+batch.skipped).items():
        batch.note(f"{formatting.count(rows, 'row')} {reason}.")
    if source.name not in merged.superseded:
        ship = _keep_earlier_questions(ship, before, source, questions)
    return Import(
        _with_questions(ship, source, questions, merged.superseded),
        source.name,
        added=merged.added,
        updated=merged.updated,
        unchanged=merged.unchanged,
        removed=merged.removed,
        ages=len(set(ship.ages) - set(before.ages)),
        lives=new_lives,
        readings=len(set(ship.readings) - set(before.readings)),
        questions=questions,
        notes=tuple(batch.notes),
    )


def _with_hours_now(engine: Machine, batch: ImportBatch) -> Machine:
    now = batch.hours_now[engine.name]
    if now != engine.hours_now:
        batch.note(
            f"Hours now of {engine.name} goes from {formatting.hours(engine.hours_now)} to"
            f" {formatting.hours(now)}, as the sheet says."
        )
    return replace(engine, hours_now=now)


def _with_interval(part: Part, batch: ImportBatch) -> Part:
    interval = batch.intervals.get(part.name)
    if interval is None or interval == part.maker_interval:
        return part
    batch.note(f"The maker's interval of {part.name} is set to {formatting.hours(interval)}.")
    return replace(part, maker_interval=interval)


def _in_file_order(batch: ImportBatch) -> tuple[Question, ...]:
    order = {table.sheet: n for n, table in enumerate(batch.tables)}
    distinct = dict.fromkeys(batch.questions)
    return tuple(sorted(distinct, key=lambda q: (order.get(q.sheet, len(order)), q.row or 0)))


def _keep_earlier_questions(
    ship: Ship, before: Ship, source: Source, questions: tuple[Question, ...]
) -> Ship:
    """The same name may come with next month's rows. Then its old questions still stand."""
    earlier = next((each for each in ship.sources if each.name == source.name), None)
    if earlier is None or earlier.data == source.data:
        return ship
    gave_entries = source.name == PASTED or any(e.file == source.name for e in before.entries)
    asks_again = {q.original for q in ship.questions} & {q.original for q in questions}
    if asks_again or not gave_entries:
        return ship
    taken = {each.name for each in ship.sources}
    name = next(n for k in count(1) if (n := f"{source.name} (earlier, {k})") not in taken)
    renamed = (q._replace(file=name) if q.file == source.name else q for q in ship.questions)
    return replace(
        ship, questions=tuple(renamed), sources=(*ship.sources, Source(name, earlier.data))
    )


def _with_questions(
    ship: Ship, source: Source, questions: tuple[Question, ...], superseded: set[str]
) -> Ship:
    """This file's questions take the place of those from its earlier versions."""
    copies = {each.name for each in ship.sources if each.data == source.data}
    outdated = {source.name, *copies, *superseded}
    kept = (*(q for q in ship.questions if q.file not in outdated), *questions)
    open_files = {question.file for question in kept}
    sources = [*(each for each in ship.sources if each.name not in outdated), source]
    return replace(ship, questions=kept, sources=tuple(s for s in sources if s.name in open_files))
