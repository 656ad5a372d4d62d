"""Lays what the tables of a file gave over the ship, and counts what changed."""

import datetime
from collections import defaultdict
from dataclasses import replace

from core.common import formatting
from core.history.derive import derive
from core.logbook.batch import ImportBatch
from core.logbook.defects import open_defects
from core.logbook.merge import Merged, merge_lives
from core.logbook.meter.from_files import note_new_machines, with_meter
from core.logbook.question_keys import Topic, split
from core.logbook.result import Import
from core.ship import edits
from core.ship.checks import check_ship
from core.ship.records import Entry, Machine, Part, Question, Reading, Settings, Ship
from core.ship.tasks import Defect

_LONG_WAY = 2000  # hours


def outcome(batch: ImportBatch, merged: Merged) -> Import:
    entries = merged.entries if merged.changes_anything else batch.ship.entries
    defects = open_defects(batch, entries)
    _drop_unused(batch, defects)
    before, original = batch.ship, batch.growth.original
    lives, new_lives = merge_lives(batch)
    found = (*before.readings, *sorted(batch.title_readings), *batch.readings)
    questions = _in_file_order(batch)
    ship = replace(
        edits.with_ages(_with_first_reading(batch), batch.ages),
        settings=_with_vessel_and_date(batch),
        machines=_machines(batch),
        parts=tuple(_with_interval(part, batch) for part in before.parts),
        entries=entries,
        defects=defects,
        lives=lives,
        readings=tuple({reading[:2]: reading for reading in found}.values()),
        answers=edits.as_answers(batch.answers),
    )
    if (ship.machines, ship.parts) != (original.machines, original.parts):
        check_ship(ship)
    note_new_machines(batch, ship.machines)
    _note_new_parts(batch)
    _note_positions(batch)
    _note_moved_ages(batch, ship)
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
        news=_news(original, ship),
        notes=tuple(batch.notes),
    )


def _drop_unused(batch: ImportBatch, defects: tuple[Defect, ...]) -> None:
    if batch.ship is batch.growth.original:
        return
    used = {record[:2] for records in (batch.entries, batch.ages, defects) for record in records}
    read = {name for name, hours in batch.hours_now.items() if hours}
    read |= {reading.engine for reading in (*batch.readings, *batch.title_readings)}
    batch.growth.drop_unused({machine for machine, _ in used} | read, {part for _, part in used})


def _news(before: Ship, ship: Ship) -> tuple[str, ...]:
    were, are = ({d[:6] for d in each.defects if not d.closed} for each in (before, ship))
    counts = (
        (len(ship.machines) - len(before.machines), "new machine", ""),
        (len(ship.parts) - len(before.parts), "new kind of part", "new kinds of part"),
        (len(are - were), "open defect", ""),
        (len(were - are), "defect closed", "defects closed"),
    )
    return tuple(formatting.count(*each) for each in counts if each[0])


def _machines(batch: ImportBatch) -> tuple[Machine, ...]:
    entries = defaultdict(list)
    for entry in batch.entries if batch.names.is_open else ():
        entries[entry.engine].append(entry)
    read = (*batch.readings, *batch.title_readings)
    touched = {*entries, *(each.engine for each in read), *(age.engine for age in batch.ages)}
    known = {machine.name for machine in batch.growth.original.machines}
    machines = []
    for machine in batch.ship.machines:
        if machine.name in known:
            _note_hours_now(machine, batch)
        if machine.from_files and (machine.name in touched or machine.name not in known):
            machine = with_meter(machine, batch, entries[machine.name])
        machines.append(replace(machine, hours_now=batch.hours_now[machine.name]))
    return tuple(machines)


def _with_first_reading(batch: ImportBatch) -> Ship:
    """Hours that were stated before the meter was known are as of its first reading."""
    unread = {machine.name for machine in batch.ship.machines if not machine.hours_now}
    for ages in (batch.ages, earlier := list(batch.ship.ages)):
        ages[:] = [
            a._replace(meter=batch.hours_now[a.engine]) if a.engine in unread and not a.meter else a
            for a in ages
        ]
    return replace(batch.ship, ages=tuple(earlier))


def _with_vessel_and_date(batch: ImportBatch) -> Settings:
    """A ship that came from files takes her name and her date from them."""
    settings = batch.ship.settings
    if not batch.names.is_open:
        return settings
    dated: list[Entry | Defect | Reading] = [*batch.entries, *batch.defects]
    dated += [*batch.readings, *batch.title_readings]
    # A date in the future is a slip, and must not make everything overdue.
    today = datetime.date.today()
    days = [record.date for record in dated if record.date and record.date <= today]
    has_own_date = settings.as_of and batch.ship.tasks
    as_of = (
        settings.as_of if has_own_date else max(filter(None, [settings.as_of, *days]), default=None)
    )
    is_asked = any(split(question.key)[0] == Topic.VESSEL for question in batch.questions)
    titled = (t.title.vessel for t in batch.tables if t.title.vessel and not is_asked)
    vessel = batch.vessel or next(titled, "")
    name = vessel if vessel and settings.name == Settings().name else settings.name
    return replace(settings, name=name, as_of=as_of)


def _note_new_parts(batch: ImportBatch) -> None:
    had = {part.name for part in batch.growth.original.parts}
    if new := [part.name for part in batch.ship.parts if part.name not in had]:
        batch.note(f"Added to the ship's parts: {formatting.listed(new, most=12)}.")


def _note_positions(batch: ImportBatch) -> None:
    had = {part.name: part.per_engine for part in batch.growth.original.parts}
    for part in batch.ship.parts:
        if part.per_engine > had.get(part.name, part.per_engine):
            batch.note(f"{part.name} goes from {had[part.name]} to {part.per_engine} positions.")
    if counts := {p.per_engine for p in batch.ship.parts if p.name not in had} - {1}:
        batch.note(
            f"New parts have as many positions as the highest that is named ({max(counts)} at"
            " most). If there are more, raise Per engine on the Ship tab."
        )


def _note_moved_ages(batch: ImportBatch, ship: Ship) -> None:
    """Stated hours far from what the ship had are either news or a misreading."""
    before = batch.growth.original
    on_record = (
        {age.slot for age in before.ages} | {e.slot for e in before.entries}
        if batch.ages
        else set()
    )
    slots = [slot for slot in dict.fromkeys(age.slot for age in batch.ages) if slot in on_record]
    if not slots:
        return
    old, new, moved = derive(before).ages, derive(ship).ages, []
    for slot in (slot for slot in slots if slot in old and slot in new):
        run = batch.hours_now[slot.engine] - before.machine(slot.engine).hours_now
        if abs(new[slot].hours - old[slot].hours - run) > _LONG_WAY:
            ages = (formatting.hours(each[slot].hours) for each in (old, new))
            moved.append("{} from {} to {}".format(slot, *ages))
    if moved:
        batch.note(f"Check these ages, which move a long way: {formatting.listed(moved, most=5)}.")


def _note_hours_now(engine: Machine, batch: ImportBatch) -> None:
    now = batch.hours_now[engine.name]
    if now != engine.hours_now:
        batch.note(
            f"Hours now of {engine.name} goes from {formatting.hours(engine.hours_now)} to"
            f" {formatting.hours(now)}, as the sheet says."
        )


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
