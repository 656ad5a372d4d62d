"""The ages that the schedule tells: from work that renews a part, never from a look at it."""

from core.ship.records import RENEWALS, Age, Ship, Slot
from core.ship.tasks import RENEWING, Task


def renewed_at(task: Task) -> float | None:
    """The meter reading at which this row last shows its part made new, if it does."""
    done = task.done_meter if task.kind in RENEWING else None
    return max((at for at in (done, task.replaced_meter) if at is not None), default=None)


def ages_from_tasks(ship: Ship) -> list[Age]:
    """Each position's hours today. A task that names no position speaks for all of them."""
    latest: dict[Slot, float] = {}
    for task in ship.tasks:
        if task.part and (meter := renewed_at(task)) is not None:
            every = range(1, ship.part(task.part).per_engine + 1)
            for position in (task.position,) if task.position else every:
                slot = Slot(task.machine, task.part, position)
                latest[slot] = max(meter, latest.get(slot, meter))
    # Stated hours and the logbook stand, unless the schedule shows a renewal since.
    said: dict[Slot, float] = {}
    for age in ship.ages:
        said[age.slot] = max(age.meter, said.get(age.slot, 0))
    for entry in ship.entries:
        if entry.action in RENEWALS and not entry.deleted:
            said[entry.slot] = max(entry.meter, said.get(entry.slot, 0))
    ages = []
    for slot, meter in latest.items():
        now = ship.machine(slot.engine).hours_now
        if meter > said.get(slot, -1) and meter <= now:
            ages.append(Age(*slot, now - meter, now, after_work=True))
    return ages
