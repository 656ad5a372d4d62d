"""Entries and stated hours -> each position's lives, and the age of the part in it today."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from core.common import formatting
from core.common.progress import giving_way
from core.history.observation_start import engine_cover
from core.history.replay import Walk
from core.history.scheduled import ages_from_tasks, estimated_from_dates
from core.history.tracked_part import AT_LEAST, ESTIMATED, LOGGED, ORIGINAL, STATED, End, Unaged
from core.history.watch import watch_of
from core.ship.records import HOURS, RECONDITIONED, Age, Entry, Life, Part, Ship, Slot

__all__ = ["AT_LEAST", "ESTIMATED", "LOGGED", "ORIGINAL", "STATED", "History", "PartAge", "derive"]


class PartAge(NamedTuple):
    hours: float
    basis: str


@dataclass(frozen=True)
class History:
    ages: dict[Slot, PartAge]
    lives: dict[str, list[Life]]  # by part, with the rows of life tables
    recorded: frozenset[str]  # the parts that have a history, not only ages
    left_out: Counter[str]  # lives of unknown length, by part
    warnings: tuple[str, ...]
    reconditioned: frozenset[Slot]  # at this very lay-up; doing it twice would take off no more
    # The rest are by part.
    unaged: dict[str, list[Unaged]]
    ends: dict[str, Counter[End]]
    lost_hours: dict[str, float]  # watched, but in no life, since a renewal in them was not logged


def season_of(part: Part, ship: Ship) -> float:
    """The hours that a part of this kind runs in a year, on average over its machines."""
    hours = [ship.hours_a_year(machine) for machine in ship.machines_with(part)]
    return sum(hours) / len(hours) if any(hours) else ship.settings.season_hours


def derive(ship: Ship) -> History:
    entries: dict[str, list[Entry]] = defaultdict(list)
    cover = engine_cover(ship)
    watch = watch_of(ship, cover)
    for entry in giving_way(watch.entries):
        entries[entry.part].append(entry)
    stated: dict[str, list[Age]] = defaultdict(list)
    for age in (*ship.ages, *ages_from_tasks(ship)):
        stated[age.part].append(age)
    tables = _life_tables(ship)
    ages: dict[Slot, PartAge] = {}
    lives: dict[str, list[Life]] = {}
    left_out: Counter[str] = Counter()
    unaged, ends, lost_hours = {}, {}, {}
    warnings = [*_silences(ship, cover), *watch.warnings]
    for part in giving_way(ship.parts):
        walk = Walk(ship, part, entries.get(part.name, []), stated[part.name], cover, watch.starts)
        ages.update({slot: PartAge(unit.age, unit.basis) for slot, unit in walk.fitted.items()})
        table = tables.get(part.name, [])
        if table and not walk.logged:
            # With no logbook behind them, today's ages are no evidence to set beside a life table.
            lives[part.name], left_out[part.name] = table, 0
        else:
            lives[part.name], left_out[part.name] = [*walk.lives(), *table], walk.left_out()
        warnings += walk.warnings()
        ends[part.name] = walk.ends(season_of(part, ship))
        unaged[part.name], lost_hours[part.name] = walk.unaged(), walk.lost_hours
    lives.update({name: table for name, table in tables.items() if name not in lives})
    for slot in estimated_from_dates(ship) - {age.slot for age in ship.ages}:
        if slot in ages and ages[slot].basis == STATED:
            ages[slot] = ages[slot]._replace(basis=ESTIMATED)
    ordered = {slot: ages[slot] for slot in ship.slots()}
    now = {engine.name: engine.hours_now for engine in ship.machines}
    reconditioned = frozenset(
        e.slot
        for e in ship.entries
        if e.action == RECONDITIONED and not e.deleted and e.meter == now[e.engine]
    )
    recorded = frozenset({*entries, *tables})
    return History(
        ages=ordered,
        lives=lives,
        recorded=recorded,
        left_out=left_out,
        warnings=tuple(warnings),
        reconditioned=reconditioned,
        unaged=unaged,
        ends=ends,
        lost_hours=lost_hours,
    )


def _life_tables(ship: Ship) -> dict[str, list[Life]]:
    """The rows of life tables by part. Lives in miles or days are never mixed with hours."""
    units: dict[str, set[str]] = defaultdict(set, {part.name: {HOURS} for part in ship.parts})
    for life in ship.lives:
        units[life.part].add(life.unit)
    tables = defaultdict(list)
    for life in ship.lives:
        is_apart = life.unit != HOURS and len(units[life.part]) > 1
        tables[f"{life.part} ({life.unit})" if is_apart else life.part].append(life)
    return dict(tables)


def _silences(ship: Ship, cover: dict[str, float]) -> Iterator[str]:
    """Hours that the logbook does not really cover would count as hours without a failure."""
    logged: dict[str, set[float]] = {engine.name: set() for engine in ship.machines}
    for entry in ship.entries:
        if not entry.deleted and not entry.is_from_schedule:
            logged[entry.engine].add(entry.meter)
    for engine in ship.machines:
        meters, season = logged[engine.name], ship.hours_a_year(engine)
        watched = engine.hours_now - cover[engine.name]
        if (
            not meters
            and watched > season
            and any(
                len(logged[m.name]) > 5
                for m in ship.machines
                if m.machine_type == engine.machine_type
            )
        ):
            yield (
                f"The logbook has no entry at all for {engine.name}, so its parts count as never"
                " having failed. Import its logbook, or set its “Logbook starts at” to its Hours"
                " now, or lives will come out too long."
            )
        if len(meters) < 3:
            continue
        silence = min(meters) - cover[engine.name]
        usual_gap = (max(meters) - min(meters)) / len(meters)
        if silence > 2 * season and silence > 12 * usual_gap:
            yield (
                f"The first entry for {engine.name} is at {formatting.hours(min(meters))}, yet its"
                f" logbook is taken as complete from {formatting.hours(cover[engine.name])}. If"
                " the record began later, set “Logbook starts at” on the Ship tab, or lives"
                " will come out too long."
            )
        silence = engine.hours_now - max(meters)
        if silence > 1.5 * season and silence > 12 * usual_gap:
            yield (
                f"The last entry for {engine.name} is at {formatting.hours(max(meters))}, long"
                " before its Hours now. If later work is missing, import it, or parts will seem"
                " older and longer-lived than they are."
            )
