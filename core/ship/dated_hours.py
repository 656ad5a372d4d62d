"""Running hours from dates, for a machine that came from files, and where her record begins."""

import datetime
import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from core.ship.records import RENEWALS, Entry, Machine, Ship
from core.ship.tasks import RENEWING

Point = tuple[int, float]  # day number, meter

YEAR = 365.25
_SAME_JOB = 0.15  # of the hours since: how far an estimate may miss the schedule's own figure
_FROM_NEW = 4000  # hours within which the first entry of a long record shows it was kept from new


def in_order(points: list[Point]) -> list[Point]:
    """The most points, taken by date, whose meter never falls (by patience sorting)."""
    lowest: list[float] = []  # the lowest last meter of a chain of each length
    ends: list[int] = []  # which point that is
    previous: list[int] = []  # for each point, the one before it in its chain
    for n, (_, meter) in enumerate(points):
        length = bisect_right(lowest, meter)
        previous.append(ends[length - 1] if length else -1)
        if length == len(lowest):
            lowest.append(meter)
            ends.append(n)
        else:
            lowest[length], ends[length] = meter, n
    chain, n = [], ends[-1] if ends else -1
    while n >= 0:
        chain.append(points[n])
        n = previous[n]
    return chain[::-1]


def meter_on(day: int, points: list[Point], hours_a_year: float) -> float:
    """On the line between the points either side, and beyond them at the machine's usual use."""
    n = bisect_left(points, (day, 0))
    if 0 < n < len(points):
        (d0, m0), (d1, m1) = points[n - 1], points[n]
        return round(m0 + (m1 - m0) * (day - d0) / (d1 - d0))
    edge_day, edge = points[-1] if n else points[0]
    return max(round(edge + (day - edge_day) * hours_a_year / YEAR), 0)


def stated_points(ship: Ship, machine: Machine) -> set[Point]:
    """The dated readings that the machine's own record and her schedule give."""
    found: list[tuple[datetime.date | None, float | None]] = [
        (task.done_date, task.done_meter)
        for task in ship.tasks
        if task.machine == machine.name and not (task.estimated or task.doubt)
    ]
    found.append((machine.meter_date, machine.hours_now or None))
    return {(date.toordinal(), meter) for date, meter in found if date and meter is not None}


def record_start(entries: Iterable[Entry]) -> float:
    """The reading from which these entries of one machine can be taken as the whole story."""
    meters = [entry.meter for entry in entries if entry.position and not entry.deleted]
    first = min(meters, default=0)
    return 0 if first <= min(_FROM_NEW, max(meters, default=0) / 10) else first


def following_the_meter(before: Ship, ship: Ship) -> Ship:
    """Hours that rest on dates, worked out again from what is known of each meter today."""
    names = {machine.name for machine in ship.machines if machine.from_files}
    if (
        not names
        or not ship.entries
        or (ship.entries, ship.machines) == (before.entries, before.machines)
    ):
        return ship
    old, new = _by_machine(before, names), _by_machine(ship, names)
    redated: dict[int, Entry] = {}
    machines = []
    for machine in ship.machines:
        if entries := new.get(machine.name):
            changed = _redated(ship, machine, entries)
            redated.update(changed)
            was = next((m for m in before.machines if m.name == machine.name), machine)
            now = [changed.get(entry.id, entry) for entry in entries]
            start = _start(was, machine, old.get(machine.name, []), now)
            machine = replace(machine, log_starts_at=min(start, machine.hours_now))
        machines.append(machine)
    kept = tuple(redated.get(e.id, e) for e in ship.entries) if redated else ship.entries
    return replace(ship, machines=tuple(machines), entries=kept)


def _start(was: Machine, machine: Machine, old: list[Entry], new: list[Entry]) -> float:
    """“Logbook starts at” follows the imported entries, until the chief sets it himself."""
    old, new = ([entry for entry in each if entry.file] for each in (old, new))
    stated, start = machine.log_starts_at, record_start(new)
    if not new:
        return stated
    if not was.hours_now or stated == record_start(old):
        return start
    reaches_back = min(e.meter for e in new) < min((e.meter for e in old), default=math.inf)
    return min(stated, start) if reaches_back else stated


def _by_machine(ship: Ship, names: set[str]) -> dict[str, list[Entry]]:
    found = defaultdict(list)
    for entry in ship.entries:
        if entry.engine in names and not entry.is_from_schedule:
            found[entry.engine].append(entry)
    return found


def _redated(ship: Ship, machine: Machine, entries: list[Entry]) -> dict[int, Entry]:
    """By id, the entries whose estimate has changed. A part's own hours may be its ground."""
    dated = [
        (e, e.date.toordinal()) for e in entries if e.estimated and e.date and not e.part_hours
    ]
    if not dated or not machine.hours_now:
        return {}
    read = [r for r in ship.readings if r.engine == machine.name]
    logged = [e for e in entries if e.position and not (e.estimated or e.deleted)]
    points = stated_points(ship, machine)
    points |= {(r.date.toordinal(), r.meter) for r in read}
    points |= {(e.date.toordinal(), e.meter) for e in logged if e.date}
    today = max(
        [day for _, day in dated] + [(ship.settings.as_of or datetime.date.min).toordinal()]
    )
    line = in_order(sorted(points)) or [(today, machine.hours_now)]
    renewals = _stated_renewals(ship, machine)
    changed = {}
    for entry, day in dated:
        meter = min(meter_on(day, line, ship.hours_a_year(machine)), machine.hours_now)
        stated = renewals.get((entry.part, entry.position), renewals.get((entry.part, 0)))
        leeway = 100 + _SAME_JOB * (machine.hours_now - meter)
        if entry.action in RENEWALS and stated is not None and abs(stated - meter) <= leeway:
            meter = stated  # the schedule tells of this very job, and has its hours
        if meter != entry.meter:
            changed[entry.id] = entry._replace(meter=meter)
    return changed


def _stated_renewals(ship: Ship, machine: Machine) -> dict[tuple[str, int], float]:
    """By part and position, the reading at which the schedule or stated hours have it renewed."""
    found: dict[tuple[str, int], float] = {}
    stated = [
        (task.part, task.position, task.done_meter)
        for task in ship.tasks
        if task.machine == machine.name and task.kind in RENEWING
    ]
    stated += [
        (a.part, a.position, a.meter - a.hours) for a in ship.ages if a.engine == machine.name
    ]
    for part, position, meter in stated:
        if meter and 0 < meter <= machine.hours_now:
            found[part, position] = max(meter, found.get((part, position), 0))
    return found
