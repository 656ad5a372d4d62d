"""Lays what the tables of a file gave over the ship, and counts what changed."""

from dataclasses import replace

from core.common import formatting
from core.logbook.batch import ImportBatch
from core.logbook.merge import Merged, merge_lives
from core.logbook.result import Import
from core.ship import edits
from core.ship.records import Machine, Part, Question


def outcome(batch: ImportBatch, merged: Merged) -> Import:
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
    return Import(
        ship=ship,
        file=batch.file,
        tables=tuple(batch.tables),
        supersedes=tuple(merged.superseded),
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
