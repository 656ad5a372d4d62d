"""Changes to a ship. Each returns a new, checked ship, or refuses and changes nothing."""

import datetime
import json
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from core.common import formatting
from core.common.errors import Refusal
from core.ship.checks import check_entry, check_record_fits, check_ship, check_stops
from core.ship.dated_hours import following_the_meter
from core.ship.records import (
    RECONDITIONED,
    RENEWALS,
    Age,
    Answer,
    Basis,
    Choice,
    Entry,
    Job,
    Machine,
    Part,
    Ship,
    Slot,
)
from core.ship.tasks import Stop

_SETS_AGE = (*RENEWALS, RECONDITIONED)
# The collections whose records name an engine or a part.
_NAMING = {
    "engine": ("ages", "entries", "readings", "choices"),
    "part": ("ages", "entries", "lives", "sister_lives", "choices"),
}


def checked(ship: Ship) -> Ship:
    """The ship without hours or choices for positions it no longer has, if it is sound."""
    check_ship(ship)
    check_record_fits(ship)
    slots = set(ship.slots())
    now = {engine.name: engine.hours_now for engine in ship.machines}
    # Hours now is lowered only to mend a slip; the part's hours were right as stated.
    ages = tuple(
        a._replace(meter=min(a.meter, now[a.engine])) for a in ship.ages if a.slot in slots
    )
    return replace(ship, ages=ages, choices=tuple(c for c in ship.choices if c.slot in slots))


def set_settings(ship: Ship, **values: Any) -> Ship:
    changed = replace(ship, settings=replace(ship.settings, **values))
    check_ship(changed)
    return changed


def set_stops(ship: Ship, stops: Iterable[Stop]) -> Ship:
    in_order = tuple(sorted(stops, key=lambda stop: stop.date))
    check_stops(in_order)
    return replace(ship, stops=in_order)


def _swap(records: tuple[Any, ...], name: str | None, new: Any) -> tuple[Any, ...]:
    """`records` with the one called `name` exchanged for `new`; None for either adds or removes."""
    if name is None:
        return (*records, new)
    swapped = (new if record.name == name else record for record in records)
    return tuple(record for record in swapped if record is not None)


def _follow(ship: Ship, kind: str, name: str | None, new: Machine | Part | None) -> Ship:
    """Carry a new name, or a removal, into everything that names the engine or part."""
    if name is None or (new and new.name == name):
        return ship
    changes: dict[str, Any] = {}
    for collection in _NAMING[kind]:
        records = getattr(ship, collection)
        if new is None:
            changes[collection] = tuple(r for r in records if getattr(r, kind) != name)
        else:
            changes[collection] = tuple(
                r._replace(**{kind: new.name}) if getattr(r, kind) == name else r for r in records
            )
    for collection in ("tasks", "defects"):
        changes[collection] = _followed(getattr(ship, collection), kind, name, new)
    if new is not None:
        changes["entries"] = tuple(
            _rename_as_imported(entry, kind, name, new.name) for entry in changes["entries"]
        )
        answers = {a.key: new.name if a.value == name else a.value for a in ship.answers}
        # The ship's spreadsheets still use the old name.
        answers[name_key(kind, name)] = new.name
        changes["answers"] = as_answers(answers)
    return replace(ship, **changes)


def _followed(
    records: tuple[Any, ...], kind: str, name: str, new: Machine | Part | None
) -> tuple[Any, ...]:
    """Tasks and defects go with their machine, but outlast the record of their part."""
    field = "machine" if kind == "engine" else "part"
    renamed = {field: new.name if new else ""}
    followed = (r._replace(**renamed) if getattr(r, field) == name else r for r in records)
    return tuple(record for record in followed if record.machine)


def name_key(kind: str, name: str) -> str:
    """The answer that says which "engine" or "part" is meant by a name the ship does not have."""
    return f"{kind}:{formatting.folded(name)}"


def called_now(ship: Ship, kind: str, name: str) -> str:
    """The name of an "engine" or "part" today, if it has been given a new one since."""
    if any(record.name == name for record in (ship.machines if kind == "engine" else ship.parts)):
        return name
    return dict(ship.answers).get(name_key(kind, name), name)


def as_answers(answers: Mapping[str, str]) -> tuple[Answer, ...]:
    return tuple(Answer(key, value) for key, value in answers.items())


def _as_edited(old: Machine, new: Machine) -> Machine:
    """What follows from the chief's own figures for a machine."""
    if new.hours_a_year != old.hours_a_year and new.use_basis == old.use_basis:
        new = replace(new, use_basis=Basis.GIVEN)
    if not old.has_meter and new.hours_now > old.hours_now:
        new = replace(new, has_meter=True, log_starts_at=new.hours_now)
    if new.from_files and new.log_starts_at == old.log_starts_at:
        new = replace(new, log_starts_at=min(new.log_starts_at, new.hours_now))
    return new


def put_machine(ship: Ship, name: str | None, engine: Machine | None) -> Ship:
    """Add (`name` None), change or remove (`engine` None) a machine."""
    if name and engine:
        engine = _as_edited(ship.machine(name), engine)
    machines = _swap(ship.machines, name, engine)
    if not machines:
        raise Refusal("A ship needs at least one machine. Add another before removing this one.")
    if name and engine and ship.machine(name).hours_now == 0:
        # The meter had not been entered yet, so stated hours are as of this first reading.
        ages = (a._replace(meter=engine.hours_now) if a.engine == name else a for a in ship.ages)
        ship = replace(ship, ages=tuple(ages))
    changed = _follow(replace(ship, machines=machines), "engine", name, engine)
    return checked(following_the_meter(ship, changed))


def with_true_source(old: Part | None, new: Part) -> Part:
    """A changed life loses its old source, which no longer vouches for it."""
    if (
        old
        and (old.shape, old.scale) != (new.shape, new.scale)
        and old.life_source == new.life_source
    ):
        return replace(new, life_source="")
    return new


def put_part(ship: Ship, name: str | None, part: Part | None) -> Ship:
    """Add (`name` None), change or remove (`part` None) a kind of part."""
    if name and part:
        part = with_true_source(ship.part(name), part)
    return checked(_follow(replace(ship, parts=_swap(ship.parts, name, part)), "part", name, part))


def put_job(ship: Ship, name: str | None, job: Job | None) -> Ship:
    """Add (`name` None), change or remove (`job` None) an opening-up job."""

    def follow(needs: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(job.name if job and n == name else n for n in needs if job or n != name)

    parts = tuple(replace(part, needs=follow(part.needs)) for part in ship.parts)
    return checked(replace(ship, jobs=_swap(ship.jobs, name, job), parts=parts))


def with_ages(ship: Ship, ages: Iterable[Age]) -> Ship:
    """Keeps each position's latest statement, and its earliest, which dates its first part."""
    stated: dict[Slot, dict[tuple[float, bool], Age]] = {}
    for age in (*ship.ages, *ages):
        stated.setdefault(age.slot, {})[age.meter, age.after_work] = age
    kept = (each[when] for each in stated.values() for when in sorted({min(each), max(each)}))
    return replace(ship, ages=tuple(kept))


def with_todays_ages(ship: Ship, ages: Iterable[Age]) -> Ship:
    """Hours as they stand now, so after whatever work is logged at the present reading."""
    worked = {(e.slot, e.meter) for e in ship.entries if e.action in _SETS_AGE and not e.deleted}
    return with_ages(
        ship, (age._replace(after_work=(age.slot, age.meter) in worked) for age in ages)
    )


def set_age(ship: Ship, slot: Slot, hours: float | None) -> Ship:
    """State a part's hours today, or with None go back to what the logbook says."""
    if hours is None:
        return replace(ship, ages=tuple(age for age in ship.ages if age.slot != slot))
    now = ship.machine(slot.engine).hours_now
    last = max(
        (e for e in ship.entries if e.action in _SETS_AGE and not e.deleted and e.slot == slot),
        key=lambda entry: entry.meter,
        default=None,
    )
    # A numbered or reconditioned part may have gone in with hours on it.
    if last and not last.serial and last.action != RECONDITIONED and hours > now - last.meter:
        raise Refusal(
            f"The logbook has this part renewed at {formatting.hours(last.meter)}, so it has run "
            f"{formatting.hours(now - last.meter)} at most. Correct that entry on the Logbook tab."
        )
    return with_todays_ages(ship, [Age(*slot, hours, now)])


def set_choices(ship: Ship, choices: Mapping[Slot, str | None]) -> Ship:
    """Fix parts as renewed, reconditioned or kept; None hands one back to the plan."""
    merged = {**{choice.slot: choice.action for choice in ship.choices}, **choices}
    reasons = {(choice.slot, choice.action): choice.reason for choice in ship.choices}
    made = (Choice(*s, act, reasons.get((s, act), "")) for s, act in merged.items() if act)
    return replace(ship, choices=tuple(made))


def give_reason(ship: Ship, slots: Iterable[Slot], reason: str) -> Ship:
    """Why the chief has fixed these parts. It lasts for as long as the choice does."""
    given, reason = set(slots), " ".join(reason.split())
    choices = (c._replace(reason=reason) if c.slot in given else c for c in ship.choices)
    return replace(ship, choices=tuple(choices))


def next_entry_id(ship: Ship) -> int:
    return max((entry.id for entry in ship.entries), default=0) + 1


def add_entries(ship: Ship, entries: Iterable[Entry]) -> Ship:
    new = [entry._replace(id=n) for n, entry in enumerate(entries, next_entry_id(ship))]
    for entry in new:
        check_entry(ship, entry)
    # A later change to the part's share must not rewrite what was done.
    shares = {part.name: part.recondition_share for part in ship.parts}
    new = [e._replace(taken_off=shares[e.part]) if e.action == RECONDITIONED else e for e in new]
    return replace(ship, entries=(*ship.entries, *new))


def correct_entry(ship: Ship, corrected: Entry) -> Ship:
    """The chief's correction of the entry with the same id. Later imports leave it alone."""
    check_entry(ship, corrected)
    entries = (
        corrected._replace(imported_as=_as_imported(entry)) if entry.id == corrected.id else entry
        for entry in ship.entries
    )
    return replace(ship, entries=tuple(entries))


def delete_entries(ship: Ship, ids: Iterable[int]) -> Ship:
    gone = set(ids)
    entries = (
        entry._replace(deleted=True, imported_as=_as_imported(entry)) if entry.id in gone else entry
        for entry in ship.entries
        if entry.file or entry.id not in gone  # no import can bring back one typed by hand
    )
    return replace(ship, entries=tuple(entries))


def _as_imported(entry: Entry) -> str:
    if entry.imported_as or not entry.file:
        return entry.imported_as
    date = entry.date.isoformat() if entry.date else None
    return json.dumps([entry.engine, entry.part, entry.position, entry.meter, entry.action, date])


def before_correction(entry: Entry) -> Entry:
    """The entry with the fields that identify it put back as its file had them."""
    if not entry.imported_as:
        return entry
    engine, part, position, meter, action, date = json.loads(entry.imported_as)
    day = datetime.date.fromisoformat(date) if date else None
    return entry._replace(
        engine=engine, part=part, position=position, meter=meter, action=action, date=day
    )


def _rename_as_imported(entry: Entry, kind: str, old: str, new: str) -> Entry:
    imported = before_correction(entry)
    if not entry.imported_as or getattr(imported, kind) != old:
        return entry
    names: dict[str, Any] = {kind: new}
    return entry._replace(imported_as=_as_imported(imported._replace(imported_as="", **names)))
