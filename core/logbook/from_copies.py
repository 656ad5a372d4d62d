"""Each change in a task's last-done becomes an entry, with the reason that the copies give for it.

These entries are made afresh at the end of every import, so that neither the order of the copies
nor a slip that a later one corrects can leave a trace. Those that the chief has changed stay.
"""

from collections import defaultdict
from dataclasses import replace
from itertools import count

from core.common import formatting
from core.logbook.question_keys import Topic, split
from core.logbook.readers.numbered.exchanges import LEEWAY
from core.logbook.result import Import
from core.logbook.work_in_copies import WorkInCopies
from core.ship.records import (
    FAILURE,
    FOUND,
    FROM_COPIES,
    FROM_EXCHANGES,
    RENEWALS,
    Entry,
    Ship,
)


def _is_made_here(entry: Entry) -> bool:
    return entry.original.startswith(FROM_COPIES) and not entry.imported_as


def without_history(ship: Ship) -> Ship:
    """The ship as the readers should see her: a logbook is not matched against these entries."""
    if not ship.done and not ship.questions:
        return ship
    entries = tuple(entry for entry in ship.entries if not _is_made_here(entry))
    return replace(
        ship,
        entries=ship.entries if len(entries) == len(ship.entries) else entries,
        questions=tuple(q for q in ship.questions if split(q.key)[0] != Topic.EARLY),
    )


def with_history(ship: Ship, before: Ship | None = None) -> Ship:
    """Entries keep the ids that they had `before`."""
    earlier, ship = (before or ship).entries, without_history(ship)
    if not ship.tasks and not any(e.is_from_schedule for e in ship.entries):
        return ship
    ship = _without_double_exchanges(_from_first_copy(ship))
    maker = WorkInCopies(ship)
    made = sorted(maker.entries(), key=lambda e: (e.engine, e.meter, e.part, e.position))
    kept = (
        tuple(maker.with_reason(entry) for entry in ship.entries)
        if maker.any_exchange
        else ship.entries
    )
    used = {entry.id for entry in kept}
    ids = {e[:4]: e.id for e in earlier if _is_made_here(e) and e.id not in used}
    fresh = count(max([*used, *ids.values()], default=0) + 1)
    entries = (*kept, *(e._replace(id=ids.pop(e[:4], 0) or next(fresh)) for e in made))
    entries = tuple(sorted(entries, key=lambda entry: entry.id)) if made else kept
    return replace(
        ship,
        entries=earlier if entries == earlier else entries,
        questions=(*ship.questions, *maker.questions),
    )


def history_told(before: Ship, ship: Ship, file: str) -> Import:
    old, new = (
        {e[:4]: e for e in each.entries if _is_made_here(e)} if each.done else {}
        for each in (before, ship)
    )
    added = [entry for place, entry in new.items() if place not in old]
    failures = sum(entry.cause in (FAILURE, FOUND) for entry in added)
    note = (
        f"The copies show {formatting.count(len(added), 'renewal')} that the logbook did not have,"
        f" {failures or 'none'} of them after a failure."
    )
    return Import(
        ship=ship,
        file=file,
        added=len(added),
        updated=sum(place in old and old[place][:8] != new[place][:8] for place in new),
        removed=len(old.keys() - new.keys()),
        questions=tuple(
            q
            for q in ship.questions
            if split(q.key)[0] == Topic.EARLY and (added or q not in before.questions)
        ),
        notes=(note,) if added else (),
    )


def _from_first_copy(ship: Ship) -> Ship:
    """A record that began at one copy's reading begins at the oldest's, whichever came in first."""
    read: dict[str, set[float]] = defaultdict(set)
    copied = {day for done in ship.done for day in (done.first_seen, done.last_seen)}
    for name, day, meter in ship.readings:
        read[name] |= {meter} if day in copied else set()
    machines = (
        replace(m, log_starts_at=min(read[m.name]))
        if m.from_files and m.log_starts_at in read[m.name]
        else m
        for m in ship.machines
    )
    return replace(ship, machines=tuple(machines))


def _without_double_exchanges(ship: Ship) -> Ship:
    """Where the logbook tells of the same exchange as a record of numbered parts, it stands."""
    exchanges = [
        e for e in ship.entries if e.original.startswith(FROM_EXCHANGES) and not e.imported_as
    ]
    logged = defaultdict(list)
    for entry in ship.entries if exchanges else ():
        if entry.action in RENEWALS and not entry.is_from_schedule:
            logged[entry.slot].append(entry)
    double = {
        e.id
        for e in exchanges
        for other in logged[e.slot]
        if abs(e.meter - other.meter) <= LEEWAY or (e.date and e.date == other.date)
    }
    return (
        replace(ship, entries=tuple(e for e in ship.entries if e.id not in double))
        if double
        else ship
    )
