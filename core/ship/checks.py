"""The rules a ship's set-up must meet, wherever it came from."""

from collections import Counter
from collections.abc import Iterable, Sequence

from core.common import formatting, limits
from core.common.errors import Refusal
from core.ship import fields
from core.ship.records import ACTIONS, CAUSES, INSPECTED, Entry, Job, Machine, Part, Settings, Ship
from core.ship.tasks import Stop


def check_fields(record: object, specs: Iterable[fields.Field], owner: str = "") -> None:
    for spec in specs:
        try:
            spec.check(getattr(record, spec.name))
        except Refusal as refusal:
            raise Refusal(f"{owner}: {refusal}" if owner else str(refusal)) from None


def check_settings(settings: Settings, engines: int) -> None:
    check_fields(settings, fields.SETTINGS)
    if engines > 1 and settings.speed_one_out > settings.speed:
        raise Refusal(
            f"Speed with one engine out ({formatting.exact(settings.speed_one_out)}) is above Speed"
            f" ({formatting.exact(settings.speed)}). Lower the first or raise the second."
        )
    if settings.voyage_hours > settings.season_hours:
        raise Refusal("Voyage hours is above Season hours. Lower the first or raise the second.")


def check_machine(engine: Machine) -> None:
    check_fields(engine, fields.MACHINE, engine.name)
    if engine.log_starts_at > engine.hours_now:
        raise Refusal(
            f"{engine.name}: Logbook starts at ({formatting.hours(engine.log_starts_at)}) is above "
            f"Hours now ({formatting.hours(engine.hours_now)}). Correct one of the two."
        )


def check_job(job: Job) -> None:
    check_fields(job, fields.JOB, job.name)
    if "," in job.name or ";" in job.name:
        raise Refusal(f"The job “{job.name}” has a comma or semicolon in its name. Take it out.")


def check_part(part: Part, jobs: Sequence[Job]) -> None:
    check_fields(part, fields.PART, part.name)
    known = {job.name for job in jobs}
    for need in part.needs:
        if need not in known:
            raise Refusal(
                f"{part.name} needs the job “{need}”, which is not among the Jobs. "
                "Add the job, or take it out of Needs."
            )


def check_stops(stops: Sequence[Stop]) -> None:
    if len(stops) > limits.STOPS:
        raise Refusal(f"The limit is {limits.STOPS:,} stops. Leave out the short port stays.")
    for (date, kind), times in Counter((stop.date, stop.kind) for stop in stops).items():
        if times > 1:
            raise Refusal(f"The {kind} of {date:%d %b %Y} is there twice. Keep one.")
        if not 1950 <= date.year <= 2150:
            raise Refusal(f"Date is in the year {date.year}. Write it like 2027-04-10.")


def _check_size(ship: Ship) -> None:
    sisters = Counter(machine.machine_type for machine in ship.machines)
    fitted = [(part, part.per_engine * sisters[part.machine_type]) for part in ship.parts]
    priced = sum(count for part, count in fitted if part.replacement_cost is not None)
    smallest = "Check Per engine, or leave out the smallest parts."
    for count, limit, what, cure in (
        (len(ship.machines), limits.MACHINES, "machines", "Keep each ship in a file of her own."),
        (len(ship.tasks), limits.TASKS, "tasks", "Leave out the daily and weekly rounds."),
        (sum(count for _, count in fitted), limits.POSITIONS, "parts", smallest),
        (priced, limits.PRICED_POSITIONS, "parts with a price", smallest),
    ):
        if count > limit:
            raise Refusal(
                f"The ship has {count:,} {what}, and the limit is {limit:,} {what}. {cure}"
            )


def check_ship(ship: Ship) -> None:
    check_settings(ship.settings, len(ship.engines))
    if len(ship.engines) > limits.ENGINES:
        raise Refusal(
            f"The ship has {len(ship.engines)} engines, and the limit is {limits.ENGINES} engines. "
            "Give the ones that do not drive the ship another Role."
        )
    _check_size(ship)
    for machine in ship.machines:
        check_machine(machine)
    for job in ship.jobs:
        check_job(job)
    for part in ship.parts:
        check_part(part, ship.jobs)
    for kind, records in (("machine", ship.machines), ("part", ship.parts), ("job", ship.jobs)):
        seen: set[str] = set()
        for record in records:
            if formatting.folded(record.name) in seen:
                raise Refusal(f"Two {kind}s are named “{record.name}”. Give each its own name.")
            seen.add(formatting.folded(record.name))


def check_record_fits(ship: Ship) -> None:
    """The set-up must have room for everything that the logbook and the stated hours hold."""
    now = {engine.name: engine.hours_now for engine in ship.machines}
    room = {part.name: part.per_engine for part in ship.parts}
    for entry in ship.entries:
        if entry.deleted:
            continue
        if ship.part(entry.part).machine_type != ship.machine(entry.engine).machine_type:
            raise Refusal(
                f"The logbook has entries for {entry.part} on {entry.engine}, so the two must keep"
                " the same Type. Correct or delete those entries first."
            )
        if entry.meter > now[entry.engine]:
            latest = max(
                e.meter for e in ship.entries if e.engine == entry.engine and not e.deleted
            )
            raise Refusal(
                f"The logbook of {entry.engine} runs to {formatting.hours(latest)}, so its Hours"
                " now cannot be lower. Enter today's reading, or correct the logbook first."
            )
        if entry.position > room[entry.part]:
            raise Refusal(
                f"The logbook has entries for {entry.part} no. {entry.position}, so Per engine "
                "cannot be lower. Correct or delete those entries first."
            )


def check_entry(ship: Ship, entry: Entry) -> None:
    if entry.engine not in {engine.name for engine in ship.machines}:
        raise Refusal(f"“{entry.engine}” is not a machine of this ship. Choose one that is.")
    if entry.part not in {part.name for part in ship.parts_of(ship.machine(entry.engine))}:
        raise Refusal(f"“{entry.part}” is not a part of {entry.engine}. Choose one that is.")
    most = ship.part(entry.part).per_engine
    if not (0 if entry.serial else 1) <= entry.position <= most:
        raise Refusal(f"{entry.part} has positions 1 to {most}. Choose one of them.")
    now = ship.machine(entry.engine).hours_now
    if not 0 <= entry.meter <= now:
        raise Refusal(
            f"Engine hours must be from 0 to {formatting.hours(now)}, the Hours now of"
            f" {entry.engine}. Correct them, or raise Hours now on the Ship tab."
        )
    if entry.action not in ACTIONS or entry.cause not in (*CAUSES, ""):
        raise Refusal("Choose what was done, and why.")
    if not entry.cause and entry.action != INSPECTED and entry.position and not entry.serial:
        raise Refusal("Say whether this was a failure or planned work.")


def has_example_costs(settings: Settings) -> bool:
    """Whether the delay cost, which drives the list, is still the one the program started with."""
    return settings.delay_cost == Settings().delay_cost
