"""Brings the machines of a file into the ship: their types, roles, meters and use."""

import datetime
import statistics
from collections import Counter
from dataclasses import replace

from core.common import formatting
from core.logbook.language.machine_names import guessed_use, new_machine
from core.logbook.meter.resets import far_below, meter_offset
from core.logbook.question_keys import Topic, split
from core.logbook.readers.schedule.machines import Found
from core.logbook.readers.schedule.timeline import Timeline
from core.ship.records import Basis, Machine, Reading, Role, Ship

_YEAR_HOURS = 8766


def count_from_new(found: Found, ship: Ship, day: datetime.date) -> None:
    """Where the logbook has told of a changed meter, adds the old one's hours to the sheet's."""
    if found.meter is None or not any(split(a.key)[0] == Topic.METER for a in ship.answers):
        return
    offset = meter_offset(dict(ship.answers), found.name, found.read_on or day)
    if not offset:
        return
    if offset < found.meter and found.meter + offset > ship.machine(found.name).hours_now + 3000:
        return  # the sheet gives the total already
    for line in found.lines:
        if line.done_meter is not None and line.done_meter <= found.meter:
            line.done_meter += offset
        line.now = None if line.now is None else line.now + offset
        line.due_meter = None if line.due_meter is None else line.due_meter + offset
    found.meter += offset


def with_machines(
    ship: Ship, found: list[Found], day: datetime.date | None
) -> tuple[Ship, list[str]]:
    """(the ship, notes on meters that have moved in a way that the chief should know of)."""
    machines = {machine.name: machine for machine in ship.machines}
    by_type = {machine.machine_type: machine for machine in ship.machines}
    logged: dict[str, float] = {}
    for entry in ship.entries:
        logged[entry.engine] = max(entry.meter, logged.get(entry.engine, 0))
    notes: list[str] = []
    readings = {reading[:2]: reading for reading in ship.readings}
    for each in found:
        if each.name not in machines:
            new = replace(new_machine(each.name, by_type.values()), has_meter=False)
            machines[each.name] = new
            by_type.setdefault(new.machine_type, new)
        if each.meter is not None:
            read_on = min(filter(None, (each.read_on, day)), default=None)
            machine = _with_meter(
                machines[each.name], each.meter, read_on, logged.get(each.name, 0), notes
            )
            if _leaps(before := machines[each.name], each.meter, read_on) and before.meter_date:
                # One of the two is mistyped. If it is this one, the next copy will drop it.
                readings.pop((each.name, before.meter_date), None)
            machines[each.name] = machine
            if read_on and each.meter <= machine.hours_now:
                readings[each.name, read_on] = Reading(each.name, read_on, each.meter)
    sisters = Counter(machine.machine_type for machine in machines.values())
    were = Counter(machine.machine_type for machine in ship.machines)
    for name, machine in machines.items():
        has_gained_one = sisters[machine.machine_type] > 1 >= were[machine.machine_type]
        if machine.from_files and machine.role == Role.OTHER and has_gained_one:
            machines[name] = replace(machine, role=Role.STANDBY)
    kept = (r for r in readings.values() if r.meter <= machines[r.engine].hours_now)
    return replace(ship, machines=tuple(machines.values()), readings=tuple(kept)), notes


def _leaps(machine: Machine, meter: float, day: datetime.date | None) -> bool:
    """Whether a later reading is more than the machine can have run since its last."""
    last = machine.meter_date
    return bool(
        day and last and day >= last and meter - machine.hours_now > 24 * ((day - last).days + 7)
    )


def _with_meter(
    machine: Machine, meter: float, day: datetime.date | None, logged: float, notes: list[str]
) -> Machine:
    if not machine.has_meter:
        # What went before this reading is not on record, whatever the parts' ages.
        return replace(
            machine, has_meter=True, hours_now=meter, log_starts_at=meter, meter_date=day
        )
    now, last = machine.hours_now, machine.meter_date
    # Without both dates, a lower reading is taken for an older one.
    if day < last if day and last else meter < now:
        if meter < now / 2 and not (day and last):
            notes.append(far_below(machine.name, meter, now))
        return machine
    old, new = formatting.hours(now), formatting.hours(meter)
    moved = f"Hours now of {machine.name} goes from {old} to {new}"
    if meter < logged:
        notes.append(
            f"The sheet gives {machine.name} {new}, below its logbook, so {old} is kept. If the"
            " meter was changed, give the total of both."
        )
        return machine
    if meter < now:
        lost = " If the meter was changed, older copies give no history." if meter < now / 2 else ""
        notes.append(f"{moved}, which is lower. Check that this is right.{lost}")
    elif last and _leaps(machine, meter, day):
        notes.append(f"{moved}, more than it can have run since {last:%d %b %Y}. Check this.")
    elif not (day and last) and meter > now:
        notes.append(f"{moved}, as the sheet says.")
    start = min(machine.log_starts_at, meter)
    return replace(
        machine,
        hours_now=meter,
        log_starts_at=start,
        meter_date=day or (last if meter == now else None),
    )


def with_use(
    ship: Ship, found: dict[str, Found], timelines: dict[str, Timeline], day: datetime.date
) -> Ship:
    """Hours a year: from the machine's own record, or else a guess that says it is one."""
    readings: dict[str, list[tuple[datetime.date, float]]] = {}
    for reading in ship.readings:
        readings.setdefault(reading.engine, []).append((reading.date, reading.meter))
    shown: dict[str, float] = {}
    for name, timeline in timelines.items():
        machine = ship.machine(name)
        by_readings = Timeline(machine.meter_date or day, machine.hours_now, readings.get(name, []))
        use = (
            timeline.hours_a_year if timeline.hours_a_year is not None else by_readings.hours_a_year
        )
        if use is not None:
            shown[name] = min(use, _YEAR_HOURS)
    by_type: dict[str, list[float]] = {}
    for name, use in shown.items():
        by_type.setdefault(ship.machine(name).machine_type, []).append(use)
    machines = []
    for machine in ship.machines:
        is_chiefs = machine.use_basis == Basis.GIVEN and (
            machine.hours_a_year is not None or not machine.from_files
        )
        is_past = (
            machine.meter_date and machine.meter_date > day and machine.hours_a_year is not None
        )
        if machine.name in shown and not is_chiefs and not is_past:
            machine = replace(
                machine, hours_a_year=round(shown[machine.name]), use_basis=Basis.RECORD
            )
        elif (
            machine.name in timelines
            and not is_chiefs
            and not is_past
            and machine.use_basis != Basis.RECORD
        ):
            guess = _guess(machine, found[machine.name], by_type.get(machine.machine_type))
            machine = replace(machine, hours_a_year=guess, use_basis=Basis.GUESS)
        machines.append(machine)
    return replace(ship, machines=tuple(machines))


def _guess(machine: Machine, found: Found, sisters: list[float] | None) -> float:
    if found.month_hours and found.month_hours <= 744:
        return min(round(12 * found.month_hours, -2), _YEAR_HOURS)
    return round(statistics.mean(sisters), -1) if sisters else guessed_use(machine.name)
