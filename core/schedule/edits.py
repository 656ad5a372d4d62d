"""The chief's changes to the schedule: a task's kind, and work that has been done."""

import datetime
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from core.common import formatting
from core.common.errors import Refusal
from core.logbook.from_copies import with_history
from core.logbook.language import vocabulary
from core.logbook.language.action_and_cause import RowMeaning, understand
from core.logbook.readers.schedule.merge import kind_key
from core.logbook.readers.schedule.parts import with_parts
from core.schedule.work import WorkLine, slots_of
from core.ship import edits, records
from core.ship.records import Action, Cause, Entry, Ship, Slot
from core.ship.tasks import Done, Kind, Task


def like(ship: Ship, tasks: Iterable[Task]) -> list[Task]:
    """Every task with the same part and wording as one of these, on any machine."""
    keys = set(map(kind_key, tasks))
    return [task for task in ship.tasks if kind_key(task) in keys]


def set_kind(ship: Ship, tasks: Iterable[Task], kind: Kind) -> Ship:
    """For all like them, and for later imports too. Ages and intervals follow."""
    changed = {task.id: task for task in like(ship, tasks)}
    answers = {**dict(ship.answers), **dict.fromkeys(map(kind_key, changed.values()), str(kind))}
    every = tuple(task._replace(kind=kind) if task.id in changed else task for task in ship.tasks)
    ship = with_history(with_parts(replace(ship, tasks=every, answers=edits.as_answers(answers))))
    return edits.checked(with_history(ship))


class Finished(NamedTuple):
    """One line of a list, as it was carried out."""

    machine: str
    meter: float | None  # the machine's, on the day
    item: str = ""  # these three only name it
    position: int = 0
    text: str = ""
    task: int = 0
    slot: Slot | None = None  # for work that the plan chose, or a defect's part
    action: str = ""  # renew or recondition, with `slot`
    defect: str = ""  # its text
    findings: str = ""
    note: str = ""  # said of the whole day's work, and so of no one part


def finished(line: WorkLine, ship: Ship) -> Finished:
    """A line as if it were done at its machine's present reading."""
    task, machine = line.task, ship.machine(line.task.machine)
    slots = slots_of(task, ship) if line.action or line.defect else []
    action = line.action or (records.RENEW if line.defect else "")
    return Finished(
        machine=machine.name,
        meter=machine.hours_now if machine.has_meter else None,
        item=task.item,
        position=task.position,
        text=task.text,
        task=task.id,
        slot=slots[0] if len(slots) == 1 else None,
        action=action,
        defect=line.defect.text if line.defect else "",
    )


def damage_found(line: Finished, ship: Ship) -> RowMeaning | None:
    """What its findings say of a part that the line makes new, if they tell of damage to it."""
    task = (
        next((task for task in ship.tasks if task.id == line.task), None) if line.findings else None
    )
    slots = [line.slot] if line.slot else slots_of(task, ship) if task else []
    if len(slots) != 1 or not line.findings:
        return None  # with several parts in one line there is no telling which
    own_name = frozenset(vocabulary.words(ship.label(slots[0].part)))
    said = understand("Overhauled", "Planned", line.findings, own_name)
    return said if said.cause in (Cause.FOUND, Cause.FAILURE) else None


def record(ship: Ship, work: Iterable[Finished], day: datetime.date, remark: str) -> Ship:
    """Tasks start their intervals again, defects are closed, and new parts enter the logbook."""
    work = list(work)
    ship = _with_meters(ship, work, day)
    tasks = {task.id: task for task in ship.tasks}
    done, entries = list(ship.done), []
    for each in work:
        findings = each.findings or each.note
        said = ". ".join(filter(None, (remark, findings)))
        made: list[tuple[Slot, Action]] = []
        if task := tasks.get(each.task):
            if task.done_date and day < task.done_date:
                raise Refusal(
                    f"“{task.title}” was last done on {task.done_date:%d %b %Y}. Give a later date."
                )
            tasks[task.id] = task._replace(
                done_date=day,
                done_meter=each.meter,
                due_date=None,
                due_meter=None,
                estimated=False,
                doubt="",
            )
            done.append(Done(task.id, day, each.meter, findings))
            action = Action.REPLACED if task.kind == Kind.RENEW else Action.OVERHAULED
            made = [(slot, action) for slot in slots_of(task, ship)]
        if each.slot:
            action = Action.REPLACED if each.action == records.RENEW else Action.RECONDITIONED
            made = [(slot, was) for slot, was in made if slot != each.slot] + [(each.slot, action)]
        damage = damage_found(each, ship)
        cause = Cause.FOUND if each.defect or damage else Cause.PLANNED
        mode = damage.mode if damage else ""
        if each.meter is not None:
            entries += [
                Entry(*slot, each.meter, action, cause, day, mode=mode, remarks=said)
                for slot, action in made
            ]
    logged = {
        entry[:4]
        for entry in ship.entries
        if not entry.deleted and entry.action in (*records.RENEWALS, Action.RECONDITIONED)
    }
    fresh = {entry[:4]: entry for entry in entries if entry[:4] not in logged}
    closed = {(each.machine, each.defect) for each in work}
    defects = tuple(
        d._replace(closed=day) if (d.machine, d.text) in closed and not d.closed else d
        for d in ship.defects
    )
    ship = replace(ship, tasks=tuple(tasks.values()), done=tuple(done), defects=defects)
    return edits.add_entries(ship, fresh.values())


def _with_meters(ship: Ship, work: list[Finished], day: datetime.date) -> Ship:
    """Work done at a later reading is also news of the meter."""
    for each in work:
        machine = ship.machine(each.machine)
        if each.meter is None or each.meter <= machine.hours_now:
            continue
        if machine.meter_date and each.meter - machine.hours_now > 24 * (
            (day - machine.meter_date).days + 2
        ):
            raise Refusal(
                f"{machine.name} stood at {formatting.hours(machine.hours_now)} on"
                f" {machine.meter_date:%d %b %Y}, and cannot have reached"
                f" {formatting.hours(each.meter)} by {day:%d %b %Y}. Correct the hours or the date."
            )
        read_on = day if machine.meter_date else None
        ship = edits.put_machine(
            ship, machine.name, replace(machine, hours_now=each.meter, meter_date=read_on)
        )
    return ship
