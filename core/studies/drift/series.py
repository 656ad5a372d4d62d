"""Readings sorted into tracks: one thing, on one cylinder, since its part was last renewed."""

import datetime
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from statistics import fmean

import numpy as np

from core.common import formatting
from core.common.errors import Refusal
from core.ship.edits import called_now
from core.ship.records import RENEWALS, Ship, Slot
from core.ship.study_inputs import inputs_of
from core.studies.drift.inputs import Inputs, Measurement, Watch
from core.studies.drift.statistics import least_scatter
from core.studies.drift.whose import Whose
from core.studies.season import season_of
from core.survival.distributions import Floats


@dataclass(frozen=True, eq=False)
class Track:
    position: int | None
    x: Floats  # engine hours, or else day numbers
    y: Floats
    slot: Slot | None = None  # the ship's part that it measures


@dataclass(frozen=True)
class Panel:
    """One thing on one engine."""

    engine: str
    watch: Watch
    tracks: tuple[Track, ...]
    by_date: bool
    now: float  # this and `season` are on the scale of x
    season: float
    notes: tuple[str, ...]
    falls: bool = False  # wear makes the reading smaller
    doubts: tuple[str, ...] = ()

    @property
    def is_wear(self) -> bool:
        return self.watch.wear or bool(self.watch.part)

    @property
    def name(self) -> str:
        return f"{self.engine}, {self.watch.what}"


def panels(ship: Ship) -> Iterator[Panel]:
    inputs, names = inputs_of(ship, Inputs), Whose(ship)
    rows: dict[tuple[str, str], list[Measurement]] = defaultdict(list)
    only = names.engines[0] if len(names.engines) == 1 else "Engine"
    for each in inputs.measurements:
        if each.value is None:
            continue
        if not each.what or (each.hours is None and not each.date):
            raise Refusal(
                f"The reading of {formatting.exact(each.value)} lacks its name, or both its engine"
                " hours and its date. Enter them under Readings."
            )
        rows[each.engine, each.what].append(each)
    joined: dict[tuple[str, str], list[Measurement]] = defaultdict(list)
    for (engine, what), found in rows.items():
        known = names.machine(called_now(ship, "engine", engine))
        joined[known or engine or only, what] += found
    for (engine, what), found in joined.items():
        watch = inputs.about(what)
        if watch.highest is not None and watch.lowest is not None and watch.lowest >= watch.highest:
            raise Refusal(f"The lowest limit of {what} is not below its highest. Correct one.")
        if watch.part:
            part = names.part(engine, called_now(ship, "part", watch.part))
            watch = watch._replace(part=part or watch.part)
        yield _panel(ship, engine, watch, found)


def _panel(ship: Ship, engine: str, watch: Watch, rows: list[Measurement]) -> Panel:
    name, by_date = f"{engine}, {watch.what}", any(row.hours is None for row in rows)
    if by_date and not all(row.date for row in rows):
        raise Refusal(
            f"{name}: some readings have only hours, and some only a date. Give the engine hours"
            " of them all."
        )
    _check_order(name, rows)
    taken: dict[int | None, dict[float, list[float]]] = defaultdict(lambda: defaultdict(list))
    for row in rows:
        x = datetime.date.fromisoformat(row.date).toordinal() if by_date else row.hours
        taken[row.position][x or 0].append(row.value or 0)
    is_wear, notes = watch.wear or bool(watch.part), []
    if any(len(set(same)) > 1 for each in taken.values() for same in each.values()):
        used = "worst" if is_wear else "mean"
        notes.append(f"{name}: of readings taken at the same time, the {used} is used.")
    renewals, tracks, renewed, restarted = _renewals(ship, engine, watch.part, by_date), [], [], []
    slots = {slot.position: slot for slot in ship.slots() if slot[:2] == (engine, watch.part)}
    every = np.array([row.value for row in rows], dtype=float)
    kept: dict[int | None, tuple[Slot | None, list[float]]] = {}
    for position in sorted(taken, key=lambda position: position or 0):
        slot = slots.get(position or int(len(slots) == 1))
        since = renewals.get(slot.position, -1) if slot else -1
        kept[position] = slot, sorted(x for x in taken[position] if x > since)
    falls = _falls(watch, [[fmean(taken[p][x]) for x in xs] for p, (_, xs) in kept.items()])
    worst = min if falls else max
    for position, (slot, moments) in kept.items():
        y = np.array([(worst if is_wear else fmean)(taken[position][x]) for x in moments])
        first = _since_unlogged_renewal(y, every, watch, falls) if is_wear else 0
        renewed += [position or 1] if len(moments) < len(taken[position]) else []
        restarted += [position or 1] if first > 0 else []
        tracks.append(Track(position, np.array(moments[first:], dtype=float), y[first:], slot))
    if renewed:
        notes.append(
            f"{name}: readings up to the part's last renewal are set aside (no."
            f" {formatting.spans(renewed)})."
        )
    if restarted:
        notes.append(
            f"{name}: the wear of no. {formatting.spans(restarted)} falls back as if the part was"
            " renewed, so only the readings since then are used."
        )
    now = max(x for each in taken.values() for x in each)
    machines = [each for each in ship.machines if each.name == engine]
    meter, season = sum(each.hours_now for each in machines), season_of(ship, machines)
    doubts = []
    if is_wear and (lacking := _lacking_limit(watch, tracks)):
        doubts.append(
            f"{name}: the readings move away from its only limit. Enter its {lacking} allowed."
        )
    if not by_date:
        if meter and now > meter + season:
            doubts.append(
                f"{name}: a reading is at {formatting.hours(now)}, far past the engine's Hours now"
                f" of {formatting.hours(meter)}. Correct the one that is wrong."
            )
        now = max(now, meter)
    elif undated := _undated_renewals(ship, {track.slot for track in tracks}):
        doubts.append(
            f"{name}: the readings go by date, but the logbook renews no."
            f" {formatting.spans(undated)} with no date, so they may be the old part's. Date that"
            " entry, or give the readings their engine hours."
        )
    return Panel(
        engine=engine,
        watch=watch,
        tracks=tuple(tracks),
        by_date=by_date,
        now=now,
        season=365 if by_date else season,
        notes=tuple(notes),
        falls=falls,
        doubts=tuple(doubts),
    )


def _falls(watch: Watch, tracks: list[list[float]]) -> bool:
    """Between two limits, the readings must say which way wear goes. One step may be a renewal."""
    if watch.highest is None or watch.lowest is None:
        return watch.lowest is not None
    steps = [after - before for track in tracks for before, after in pairwise(track)]
    return sum(step < 0 for step in steps) > max(sum(step > 0 for step in steps), 1)


def _lacking_limit(watch: Watch, tracks: list[Track]) -> str:
    """The limit that wear is plainly heading for, if only the other one is given."""
    if (watch.highest is None) == (watch.lowest is None):
        return ""
    towards = 1 if watch.lowest is None else -1
    steps = [towards * step for track in tracks for step in np.diff(track.y)]
    if sum(step < 0 for step in steps) <= 2 + 3 * sum(step > 0 for step in steps):
        return ""
    return "lowest" if watch.lowest is None else "highest"


def _undated_renewals(ship: Ship, slots: set[Slot | None]) -> list[int]:
    """The positions whose last renewal has no date."""
    renewals = (e for e in ship.entries if e.action in RENEWALS and not e.deleted)
    own = sorted((e for e in renewals if e.slot in slots), key=lambda e: (e.meter, bool(e.date)))
    last = {entry.position: entry for entry in own}
    return [position for position, entry in last.items() if entry.meter and not entry.date]


def _check_order(name: str, rows: list[Measurement]) -> None:
    both = sorted({(row.date, row.hours) for row in rows if row.date and row.hours is not None})
    for (day, hours), (later, then) in pairwise(both):
        if then < hours:
            raise Refusal(
                f"{name}: the dates are out of order with the hours, which read"
                f" {formatting.hours(hours)} on {day} but {formatting.hours(then)} on {later}."
                " Correct the one that is wrong. Hours must be the engine's total, not the part's"
                " or the month's."
            )


def _renewals(ship: Ship, engine: str, part: str, by_date: bool) -> dict[int, float]:
    """When each position last had a new part, on the scale of the readings."""
    moments = [
        (entry.position, entry.meter if not by_date else entry.date and entry.date.toordinal())
        for entry in (ship.entries if part else ())
        if entry[:2] == (engine, part) and entry.action in RENEWALS and not entry.deleted
    ]
    if not by_date:
        moments += [(a.position, a.meter - a.hours) for a in ship.ages if a[:2] == (engine, part)]
    return dict(sorted((position, moment) for position, moment in moments if moment))


def _since_unlogged_renewal(y: Floats, every: Floats, watch: Watch, falls: bool) -> int:
    """Wear never heals: a large step back from the limit begins a new part's readings."""
    limit = watch.lowest if falls else watch.highest
    if limit is None or len(y) < 2:
        return 0
    back = np.diff(y) * (1 if falls else -1)
    large = max(0.3 * np.abs(limit - every).max(), 10 * least_scatter(every))
    steps = np.flatnonzero(back > large)
    return int(steps[-1]) + 1 if len(steps) else 0
