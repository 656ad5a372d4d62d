"""The product's side: it is told what the chief would know, as a logbook file and a set-up."""

import csv
import io
from dataclasses import replace

from core.layup import sensitivity
from core.layup.plan import make_plan
from core.lives.estimate import estimate_lives
from core.load import import_source
from core.ship import records
from core.ship.records import Age, Entry, Machine, Part, Role, Settings, Ship, Source, part_name


def _set_up(world):
    machines = [
        Machine(
            name=machine.name,
            hours_now=world.season * machine.hours,
            log_starts_at=world.log_starts * machine.hours,
            machine_type=machine.type,
            role=Role.STANDBY if machine.type else Role.PROPULSION,
            hours_a_year=machine.hours,
            failure_cost=machine.beyond_repair,
        )
        for machine in world.machines
    ]
    parts = {
        (name := part_name(p.kind.name, p.machine.type)): Part(
            name=name,
            per_engine=p.kind.count,
            shape=p.kind.shape if p.kind.has_reference else None,
            scale=p.kind.scale if p.kind.has_reference else None,
            replacement_cost=p.kind.price,
            repair_cost=p.kind.repair_cost,
            repair_hours=p.kind.repair_hours,
            on_failure=records.RENEWED if p.kind.renewed else records.REPAIRED,
            maker_interval=p.interval,
            machine_type=p.machine.type,
        )
        for p in world.positions
    }
    return Ship(Settings(), tuple(machines), tuple(parts.values()))


def ship_of(world):
    """The main engines' rows go through the importer. No question is ever answered."""
    ship, types = _set_up(world), {machine.name: machine.type for machine in world.machines}
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(("Engine", "Part", "Cylinder", "Engine hours", "Action", "Reason"))
    writer.writerows(sorted((row for row in world.rows if not types[row[0]]), key=lambda r: r[3]))
    ship = import_source(ship, Source("log.csv", text.getvalue().encode())).ship
    if world.setting.defect_list:  # a sheet of running hours goes with it
        ages = (Age(*p.key, round(p.age), world.season * p.machine.hours) for p in world.positions)
        ship = replace(ship, ages=tuple(ages))
    others = [
        Entry(
            name,
            part_name(part, types[name]),
            number,
            meter,
            action.lower(),
            reason.lower(),
            id=10**6 + n,
        )
        for n, (name, part, number, meter, action, reason) in enumerate(world.rows)
        if types[name]
    ]
    return replace(ship, entries=(*ship.entries, *others))


def plan_for(world):
    return make_plan(estimate_lives(ship_of(world)))


def key_of(plan, line):
    return line.slot.engine, plan.ship.label(line.slot.part), line.slot.position


def sure_lines(plan):
    """{position: whether it is renewed}, for the lines that are called 95% sure or more."""
    return {
        key_of(plan, line): line.action == records.RENEW
        for line, share in zip(plan.lines, sensitivity.agreement(plan), strict=True)
        if share >= 0.95 and line.saving is not None
    }
