"""The meter, its date and the hours a year of machines that came from files."""

import datetime
from dataclasses import replace

from core.common import formatting
from core.logbook.batch import ImportBatch
from core.logbook.language.machine_names import guessed_use
from core.logbook.meter.interpolate import all_points, use_from
from core.ship.dated_hours import in_order
from core.ship.records import Basis, Entry, Machine


def with_meter(machine: Machine, batch: ImportBatch, entries: list[Entry]) -> Machine:
    """`machine` has its old Hours now, and `entries` are its entries in this file."""
    name, now = machine.name, batch.hours_now[machine.name]
    is_new = all(each.name != name for each in batch.growth.original.machines)
    has_ages = any(age.engine == name for age in batch.ages)
    has_meter = bool(now or has_ages or (machine.has_meter and not is_new))
    points = in_order(
        all_points(batch, name, (e for e in entries if e.position and not e.estimated))
    )
    date = machine.meter_date
    if points and (now > machine.hours_now or not date):
        is_dated = points[-1][1] == now
        date = datetime.date.fromordinal(points[-1][0]) if is_dated else None
    machine = replace(machine, hours_now=now, has_meter=has_meter, meter_date=date)
    # A schedule's own measure of use rests on more, and the chief's word stands.
    is_measured = machine.use_basis == Basis.RECORD and any(
        t.machine == name for t in batch.ship.tasks
    )
    if is_measured or (machine.use_basis == Basis.GIVEN and machine.hours_a_year is not None):
        return machine
    if use := use_from(points):
        return replace(machine, hours_a_year=use, use_basis=Basis.RECORD)
    if machine.hours_a_year is None:
        return replace(machine, hours_a_year=guessed_use(name), use_basis=Basis.GUESS)
    return machine


def note_new_machines(batch: ImportBatch, machines: tuple[Machine, ...]) -> None:
    known = {machine.name for machine in batch.growth.original.machines}
    made = [machine for machine in machines if machine.name not in known]
    if read := [f"{m.name} {formatting.hours(m.hours_now)}" for m in made if m.hours_now]:
        batch.note(
            f"Hours now is the highest reading in the file: {formatting.listed(read)}. If the"
            " meters have run on since, correct them on the Ship tab."
        )
    if guessed := [m.name for m in made if m.has_meter and m.use_basis == Basis.GUESS]:
        batch.note(f"The hours a year of {formatting.listed(guessed)} are a guess.")
    if unread := [machine.name for machine in made if not machine.has_meter]:
        batch.note(
            f"No running hours are given for {formatting.listed(unread)}, so that work is kept by"
            " its date. Import a running-hours sheet, or enter the meters on the Ship tab."
        )
