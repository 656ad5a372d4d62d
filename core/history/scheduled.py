"""The ages that the schedule tells: from work that renews a part, never from a look at it."""

from collections.abc import Iterable

from core.common.progress import giving_way
from core.ship.records import RENEWALS, Age, Machine, Part, Ship, Slot
from core.ship.tasks import RENEWING, Task


def renewed_at(task: Task) -> float | None:
    """The meter reading at which this row last shows its part made new, if it does."""
    done = task.done_meter if task.kind in RENEWING else None
    return max((at for at in (done, task.replaced_meter) if at is not None), default=None)


def renewals_by_position(ship: Ship, machine: Machine, part: Part) -> dict[int, float]:
    """The reading at which the machine's own sheet last has each position renewed."""
    latest = _latest(
        ship, (t for t in ship.tasks if (t.machine, t.part) == (machine.name, part.name))
    )
    return {slot.position: meter for slot, meter in latest.items()}


def _latest(ship: Ship, tasks: Iterable[Task]) -> dict[Slot, float]:
    """A task that names no position speaks for all of them."""
    latest: dict[Slot, float] = {}
    for task in giving_way(tasks):
        if task.part and (meter := renewed_at(task)) is not None:
            every = range(1, ship.part(task.part).per_engine + 1)
            for position in (task.position,) if task.position else every:
                slot = Slot(task.machine, task.part, position)
                latest[slot] = max(meter, latest.get(slot, meter))
    return latest


def ages_from_tasks(ship: Ship) -> list[Age]:
    """Each position's hours today."""
    latest = _latest(ship, ship.tasks)
    # Stated hours and the logbook stand, unless the schedule shows a renewal since.
    said: dict[Slot, float] = {}
    for age in ship.ages:
        said[age.slot] = max(age.meter, said.get(age.slot, 0))
    for entry in giving_way(ship.entries):
        if entry.action in RENEWALS and not entry.deleted:
            said[entry.slot] = max(entry.meter, said.get(entry.slot, 0))
    ages = []
    for slot, meter in latest.items():
        now = ship.machine(slot.engine).hours_now
        if meter > said.get(slot, -1) and meter <= now:
            ages.append(Age(*slot, now - meter, now, after_work=True))
    return ages


def estimated_from_dates(ship: Ship) -> set[Slot]:
    """The positions whose last renewal has only a date in the schedule."""
    written = _latest(
        ship,
        (t for t in ship.tasks if not t.estimated and t.replaced_meter in (None, t.done_meter)),
    )
    return {slot for slot, meter in _latest(ship, ship.tasks).items() if written.get(slot) != meter}
