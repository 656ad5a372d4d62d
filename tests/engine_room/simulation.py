"""Builds a ship from a seed, and runs it on month by month."""

from dataclasses import replace
from datetime import date, timedelta
from random import Random

from . import catalogue, notes
from .hands import Hand
from .model import Interval, Machine, Ship, Task, add_months

SHIP_NAMES = ["Tern Meridian", "Halcyon Ledger", "Petrel Almanac", "Fulmar Lantern", "Skua Quill"]
DATE_FORMATS = ["%d.%m.%Y", "%d/%m/%Y", "%d-%b-%y", "%d %b %Y", "%Y-%m-%d"]
SISTER_NAMES = ["{name} No.{n}", "No.{n} {name}", "{name} #{n}", "{name} {n}"]
FIVE_YEARS = Interval(count=5, unit="y")
# The share of tasks that the small ship keeps.
KEPT = {"renew": 0.33, "overhaul": 0.55, "inspect": 0.22, "routine": 0.3}
SLIP_RATE = 0.02
ADDED_JOBS = [
    ("Guards", "Check all guards are in place (fleet circular)", "inspect"),
    ("Lagging", "Hot spot survey with infrared gun", "inspect"),
    ("Pipe clamps", "Retighten clamps and supports", "routine"),
    ("Earthing strap", "Replace strap with new", "renew"),
]


def simulate(seed, copies=1, small=False, months_later=0):
    rng = Random(f"ship {seed}")
    as_of = date(2026, 1, 1) + timedelta(rng.randrange(330))
    delivered = as_of - timedelta(rng.randint(6 * 365, 12 * 365))
    docked = as_of - timedelta(rng.randint(200, 850))
    name = f"MV {rng.choice(SHIP_NAMES)} (simulated)"
    ship = Ship(seed, name, delivered, docked, as_of, rng.choice(DATE_FORMATS))
    sister_name = rng.choice(SISTER_NAMES)
    for family in catalogue.families():
        count = _count(family, copies, small)
        for n in range(1, count + 1):
            names = family.name, family.short_name
            if count > 1:
                names = sister_name.format(name=family.name, n=n), f"{family.short_name} {n}"
            ship.machines.append(_machine(ship, family, *names, small))
    for month in range(months_later):
        _run_a_month(ship, Random(f"month {seed} {month}"))
    return ship


def _count(family, copies, small):
    """A ship has few main engines, so two generators stand in for each further one."""
    count = family.count_when_small if small else family.count
    if family.role == "propulsion":
        return count
    return count * copies + (2 * (copies - 1) if "generator" in family.groups else 0)


def _machine(ship, family, name, short_name, small):
    rng = Random(f"machine {ship.seed} {name}")
    hours = round(family.hours_a_year * rng.uniform(0.88, 1.08)) or None
    code = str(601 + len(ship.machines))
    keeper = "2/E" if family.role == "propulsion" else rng.choice(["2/E", "3/E", "4/E"])
    machine = Machine(
        code, name, short_name, family.name, family.role, hours, ship.delivered, keeper
    )
    # Sisters' sheets are mostly copies of one another.
    author = family.name if rng.random() < 0.8 else name
    _add_tasks(ship, machine, family, Random(f"hand {ship.seed} {author}"), rng, small)
    for item, positions in family.survey_items[: 1 if small else None]:
        for position in positions:
            machine.surveys.append(_survey(ship, machine, item, position, rng))
    return machine


def _add_tasks(ship, machine, family, pen, rng, small):
    hand = Hand.pick(pen)
    dittos = pen.random() < 0.35
    by_position = pen.random() < 0.5
    text_dates = rng.choice([0, 0.03, 0.03, 0.6])
    last_done = {}
    for part, jobs in _parts(family, small):
        name = pen.choice(part.names)
        written = []
        for job in jobs:
            interval = job.interval if machine.hours_a_year else _without_meter(job.interval)
            instruction = pen.choice(notes.INSTRUCTIONS) if pen.random() < 0.2 else None
            words = hand.wording(job, pen), hand.interval(interval, pen), instruction
            written.append((job, interval, *words))
        rows = [(position, entry) for entry in written for position in part.positions]
        if by_position:
            rows.sort(key=lambda row: row[0] or 0)
        for position, (job, interval, wording, cell, instruction) in rows:
            # Work of one interval is done together, but a main engine's a unit at a time.
            package = interval, position if machine.role == "propulsion" else None
            if package not in last_done:
                last_done[package] = _last_done(ship, machine, interval, rng)
            task = Task(
                code=_next_code(machine),
                part=name,
                position=position,
                label=hand.label(name, position),
                wording=wording,
                kind=job.kind,
                either=job.either,
                interval=interval,
                interval_cell=cell,
                done=last_done[package],
                date_format=ship.date_format if rng.random() < text_dates else None,
                ditto=dittos,
                instruction=instruction,
            )
            notes.annotate(task, ship, rng)
            if not task.replaced and rng.random() < SLIP_RATE:
                task.slip = _slip(ship, task, rng)
            machine.tasks.append(task)


def _parts(family, small):
    """Each part with its jobs. The small ship keeps an even share of each kind."""
    owed = dict.fromkeys(KEPT, 0.6)
    for group in family.groups:
        for part in catalogue.groups()[group]:
            jobs = []
            for job in part.jobs:
                owed[job.kind] += KEPT[job.kind] if small else 1
                if owed[job.kind] >= 1:
                    owed[job.kind] -= 1
                    jobs.append(job)
            yield part, jobs


def _next_code(machine):
    return f"E{machine.code}-{len(machine.tasks) + len(machine.surveys) + 1:03}"


def _without_meter(interval):
    if not interval.hours or interval.unit:
        return replace(interval, hours=None)
    for hours, count, unit in [(1000, 3, "m"), (4000, 6, "m"), (8000, 1, "y"), (16000, 30, "m")]:
        if interval.hours <= hours:
            return Interval(count=count, unit=unit)
    return FIVE_YEARS


def _days_between(machine, interval):
    by_hours = interval.hours and interval.hours / machine.hours_a_year * 365.25
    return min((days for days in (by_hours, interval.days) if days), default=None)


def _last_done(ship, machine, interval, rng):
    if interval.docking:
        return ship.docked
    days = _days_between(machine, interval) or 700
    if days > (ship.as_of - ship.delivered).days:
        return ship.delivered
    share = rng.uniform(1.01, 1.2) if rng.random() < 0.05 else rng.random()
    return max(ship.delivered, ship.as_of - timedelta(int(days * share)))


def _slip(ship, task, rng):
    """A slip that a careful reader could notice in this row, if there is one."""
    if not (task.interval.hours or task.interval.unit):
        return None
    slips = ["blank last-done", "unreadable interval"]
    if not task.interval.hours:
        return rng.choice([*slips, "blank last-done", "date in the future", "unreadable date"])
    if not task.interval.unit:
        slips += ["hours above the meter"] * 2
        if (task.done - ship.delivered).days > 1200:
            slips += ["date does not fit hours"] * 2
    return rng.choice(slips)


def _survey(ship, machine, item, position, rng):
    done = ship.as_of - timedelta(rng.randint(10, 1850))
    label = f"{item} No.{position}" if position else item
    code, wording = _next_code(machine), "Class survey (CSM)"
    return Task(code, item, position, label, wording, "survey", (), FIVE_YEARS, "60 months", done)


def _run_a_month(ship, rng):
    start, ship.as_of = ship.as_of, add_months(ship.as_of, 1)
    for machine in ship.machines:
        done_on = {}
        for task in machine.tasks + machine.surveys:
            days = _days_between(machine, task.interval)
            if task.slip or not days or (ship.as_of - task.done).days < days:
                continue
            package = task.interval, task.done
            if package not in done_on:
                due = max(task.done + timedelta(int(days)), start + timedelta(1))
                latest = min((ship.as_of - due).days, int(days))
                done = ship.as_of - timedelta(rng.randint(0, latest))
                done_on[package] = done if days < 28 or rng.random() < 0.85 else None
            if done_on[package]:
                task.done = done_on[package]
                notes.annotate(task, ship, rng)
    for machine, job in zip(rng.sample(ship.machines, len(ADDED_JOBS)), ADDED_JOBS, strict=True):
        part, wording, kind = job
        code, yearly = _next_code(machine), Interval(count=1, unit="y")
        added = Task(code, part, None, part, wording, kind, (), yearly, "1 year", ship.as_of)
        machine.tasks.insert(rng.randrange(len(machine.tasks)), added)
    for machine in rng.sample(ship.machines, 3):
        machine.tasks.append(machine.tasks.pop(rng.randrange(len(machine.tasks))))
