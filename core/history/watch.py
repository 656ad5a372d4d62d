"""When a schedule kept watch over a position, so that its silence means that nothing happened.

The watch begins at the first copy, with the part that was then in place, or at the first exchange
in a record of numbered parts. It is broken wherever a renewal could lie hidden between two copies.
The part is then known to have lasted until the earlier copy (censored), and its successor counts
from the later (left-truncated).
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from core.common import formatting
from core.common.progress import giving_way
from core.history.copies import Copies, Seen
from core.ship.edits import before_correction
from core.ship.records import (
    FAILURE,
    FITTED,
    FOUND,
    FROM_COPIES,
    FROM_EXCHANGES,
    PLANNED,
    REMOVED,
    RENEWALS,
    REPLACED,
    Entry,
    Ship,
    Slot,
)
from core.ship.tasks import RENEWING

# A planned renewal could be hidden once this much more than the interval has passed, and as much
# of it after the last copy that showed the old one. Before a failure it needs less room.
_ROOM, _ROOM_BEFORE_FAILURE = 0.5, 0.2

Gap = tuple[float, float]


class Watch(NamedTuple):
    starts: dict[Slot, float]  # in place of the machine's "Logbook starts at"
    entries: list[Entry]  # the logbook's, with those that begin and break the watch
    warnings: tuple[str, ...] = ()


def watch_of(ship: Ship, cover: dict[str, float]) -> Watch:
    """`cover` is where each machine's own logbook begins."""
    if not ship.done and not any(e.is_from_schedule for e in ship.entries):
        return Watch({}, [entry for entry in ship.entries if not entry.deleted])
    copies = Copies(ship, lambda task: task.kind in RENEWING)
    histories: dict[Slot, list[list[Seen]]] = defaultdict(list)
    for times in giving_way(copies.histories()):
        for slot in copies.slots(times[0].task):
            histories[slot].append(times)
    logged: dict[Slot, list[Entry]] = defaultdict(list)
    for entry in giving_way(ship.entries):
        logged[entry.slot].append(entry)
    in_logbook = {e[:2] for e in ship.entries if e.file and not e.is_from_schedule}
    scheduled = {task.machine for task in ship.tasks}
    watch = Watch({}, [])
    for slot in giving_way(dict.fromkeys([*logged, *histories])):
        entries = logged[slot]
        is_logged = slot[:2] in in_logbook or slot.engine not in scheduled
        begins = cover[slot.engine] if is_logged else math.inf
        exchanges = [e.meter for e in entries if e.original.startswith(FROM_EXCHANGES)]
        start = min([*exchanges, *(times[0].first for times in histories[slot])], default=None)
        if start is None and begins == math.inf and any(e.is_from_schedule for e in entries):
            start = ship.machine(slot.engine).hours_now  # a chance remark tells an age, no life
        if start is not None:
            start, entries = _watched(copies, slot, histories[slot], entries, start, begins)
            watch.starts[slot] = start
        watch.entries.extend(entry for entry in entries if not entry.deleted)
    return watch._replace(warnings=tuple(_uncounted(ship, watch.entries)))


def _uncounted(ship: Ship, counted: list[Entry]) -> Iterator[str]:
    ids = {entry.id for entry in counted}
    lost = (
        e for e in ship.entries if e.cause in (FAILURE, FOUND) and not e.deleted and e.id not in ids
    )
    for part, failures in Counter(entry.part for entry in lost).items():
        yield (
            f"{part}: {formatting.count(failures, 'failure is', 'failures are')} not counted in its"
            " life, as the copies of the schedule are too far apart there to tell the part's age."
            " Import the copies in between."
        )


def _watched(
    copies: Copies,
    slot: Slot,
    histories: list[list[Seen]],
    entries: list[Entry],
    start: float,
    logbook_begins: float,
) -> tuple[float, list[Entry]]:
    as_imported = {before_correction(e): e for e in entries if e.action in RENEWALS}
    renewed = [e.meter for e in as_imported.values() if not e.deleted]
    opening = [seen for times in histories for seen in times if seen.meter <= start]
    first = max(opening, key=lambda seen: seen.meter, default=None)
    told = first and copies.telling_of(first, first.task.interval_hours or math.inf, as_imported)
    if first and not told:
        entries = [Entry(*slot, first.meter, REPLACED, PLANNED, first.done.date), *entries]
    # A logbook that goes further back is believed, unless it has missed that first renewal.
    if not first or told or first.meter <= logbook_begins:
        start = min(start, logbook_begins)
    gaps = []
    has_own_record = any(e.file and not e.original.startswith(FROM_COPIES) for e in entries)
    for times in histories:
        # Whatever happened in such a stretch: to keep the quiet ones would lengthen the lives.
        gaps += [] if has_own_record else copies.far_apart(times)
        for before, seen in zip([None, *times], times, strict=False):
            step = seen.meter - (before.meter if before else start)
            found = copies.telling_of(seen, step, as_imported)
            entry = as_imported[found] if found else None
            if seen not in opening and _is_hidden(before, seen, entry):
                gaps.append((min(before.last if before else seen.meter, seen.meter), seen.first))
            is_told = entry is not None and seen not in opening
            renewed += [] if is_told else [seen.meter]
    for since, until in _joined(gaps):
        entries = _with_gap(slot, entries, max(since, start), until, renewed)
    return start, entries


def _is_hidden(before: Seen | None, seen: Seen, entry: Entry | None) -> bool:
    """Whether the way in which the part before this one ended is not on record."""
    if entry is None:
        return True  # it waits for an answer, or was left out
    if before is None or entry.imported_as or not entry.original.startswith(FROM_COPIES):
        return False
    share = seen.share_since(before)
    if not share:
        return False
    room = _ROOM_BEFORE_FAILURE if entry.cause in (FAILURE, FOUND) else _ROOM
    unseen = share * (seen.meter - before.last) / (seen.meter - before.meter)
    return share > 1 + room and unseen > room


def _joined(gaps: list[Gap]) -> list[Gap]:
    joined: list[Gap] = []
    for since, until in sorted(gaps):
        if joined and since <= joined[-1][1]:
            joined[-1] = joined[-1][0], max(joined[-1][1], until)
        else:
            joined.append((since, until))
    return joined


def _with_gap(
    slot: Slot, entries: list[Entry], since: float, until: float, renewed: list[float]
) -> list[Entry]:
    """To the replay, a gap is a sound part taken out, and later a used one put in."""
    kept = [entry for entry in entries if not since < entry.meter <= until]
    if any(entry.meter == since and entry.action in RENEWALS for entry in kept):
        since = min(since + 1, until)  # or the part that came out would be the one before
    age = until - max(meter for meter in renewed if meter <= until)
    return [
        *kept,
        Entry(*slot, since, REMOVED, PLANNED),
        Entry(*slot, until, FITTED, part_hours=age),
    ]
