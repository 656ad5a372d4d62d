"""From which meter reading the absence of a logbook entry means that nothing happened.

A ship may begin with the hours of her parts and no logbook. Those hours are no evidence: the
parts that failed earlier are not among them. Counting them would make every life look too long.
"""

import math
from collections.abc import Iterable

from core.common.progress import giving_way
from core.ship.records import FROM_PLAN, Age, Entry, Ship

SLACK = 50  # hours by which two accounts may differ and still agree


def _first(records: Iterable[Age | Entry], engine: str) -> float:
    return min(
        (record.meter for record in giving_way(records) if record.engine == engine),
        default=math.inf,
    )


def engine_cover(ship: Ship) -> dict[str, float]:
    """By engine. “Logbook starts at”; with that blank, zero, unless the record began here."""
    kept = [
        entry
        for entry in giving_way(ship.entries)
        if not entry.deleted and not entry.is_from_schedule
    ]
    recorded = [e for e in kept if not e.file and e.remarks.startswith(FROM_PLAN)]
    # A schedule tells ages, but not what failed: its machine has been watched for no time at all.
    unlogged = {task.machine for task in ship.tasks} - {entry.engine for entry in kept}
    cover = {}
    for engine in ship.machines:
        if engine.name in unlogged:
            cover[engine.name] = engine.hours_now
            continue
        began = min(_first(ship.ages, engine.name), _first(recorded, engine.name))
        began_here = began < math.inf and began <= _first(kept, engine.name)
        cover[engine.name] = engine.log_starts_at or (began if began_here else 0)
    return cover


def part_cover(cover: dict[str, float], entries: list[Entry], ages: list[Age]) -> dict[str, float]:
    """The same for one kind of part, which the engine's logbook may have left out altogether."""
    own = dict(cover)
    for engine in cover:
        stated = _first(ages, engine)
        renewed_unseen = any(
            age.meter - age.hours > cover[engine] + SLACK
            for age in ages
            if (age.engine, age.meter) == (engine, stated)
        )
        if renewed_unseen and stated <= _first(entries, engine):
            own[engine] = stated
    return own
