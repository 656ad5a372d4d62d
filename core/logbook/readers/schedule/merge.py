"""Lays a copy of the schedule over the one that the ship has. Copies may come in any order."""

import datetime
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import lru_cache

from core.common.formatting import folded
from core.logbook.readers.schedule.parts import renewed_by
from core.ship.records import Ship
from core.ship.tasks import Done, Task

_folded = lru_cache(50_000)(folded)


def kind_key(task: Task) -> str:
    """The answer that holds the chief's word on the kind of every task worded like this one."""
    return f"kind:{_folded(task.item)}/{_folded(task.text)}"


@dataclass
class Merged:
    tasks: list[Task] = field(default_factory=list)
    done: list[Done] = field(default_factory=list)
    new: list[Task] = field(default_factory=list)
    gone: list[Task] = field(default_factory=list)
    done_since: list[Task] = field(default_factory=list)
    corrected: list[Task] = field(default_factory=list)  # last done, moved back
    new_interval: list[Task] = field(default_factory=list)
    is_older: bool = False  # than what the ship holds, so it brought only history
    superseded: set[str] = field(default_factory=set)  # files


def _pairs(old: tuple[Task, ...], new: list[Task]) -> dict[int, Task]:
    """The ship's task for each new one, by its place in `new`. Rows may have moved or been
    renumbered, so the words count first and the code last."""

    def words(task: Task) -> tuple[object, ...]:
        return task.machine, _folded(task.item), task.position, _folded(task.text)

    ways = (
        lambda task: (*words(task), task.interval_hours, task.interval_days),
        words,
        lambda task: (task.machine, task.position, task.code or id(task), task.kind),
        lambda task: (
            task.machine,
            task.position,
            renewed_by(task) or id(task),
            task.interval_hours,
            task.interval_days,
        ),
    )
    pairs: dict[int, Task] = {}
    free = list(old)
    for way in ways:
        waiting: dict[object, list[Task]] = {}
        for task in reversed(free):
            waiting.setdefault(way(task), []).append(task)
        for n, task in enumerate(new):
            if n not in pairs and (same := waiting.get(way(task))):
                pairs[n] = same.pop()
        matched = {task.id for task in pairs.values()}
        free = [task for task in free if task.id not in matched]
    return pairs


def _returned(ship: Ship, found: list[Task], pairs: dict[int, Task]) -> dict[int, int]:
    """The old ids of rows that some copies lacked. Each is known by its sheet and its last-done."""
    new = {n: (t.sheet, t.done_date, t.done_meter) for n, t in enumerate(found) if n not in pairs}
    held = {task.id for task in ship.tasks}
    gone: dict[object, set[int]] = defaultdict(set)
    for done in ship.done if new else ():
        if done.task not in held and done.meter:
            gone[done.sheet, done.date, done.meter].add(done.task)
    alike = Counter(new.values())
    ids = {min(gone[its]): n for n, its in new.items() if alike[its] == len(gone[its]) == 1}
    return {n: task for task, n in ids.items()}


def _mostly(tasks: list[Task], among: list[Task]) -> set[tuple[str, str, str]]:
    """The sheets, each for one machine, of which at least half the tasks are in `among`."""
    every, hit = (Counter((t.machine, t.file, t.sheet) for t in each) for each in (tasks, among))
    return {group for group, count in every.items() if 2 * hit[group] >= count}


def _is_later(one: Task | Done, other: Task) -> bool:
    day, meter = (one.done_date, one.done_meter) if isinstance(one, Task) else one[1:3]
    if day and other.done_date and day != other.done_date:
        return day > other.done_date
    if meter is not None and other.done_meter is not None:
        return meter > other.done_meter + 1 and not (day and other.done_date)
    return (day or meter) is not None and other.done_date is None and other.done_meter is None


def merge(ship: Ship, found: list[Task], day: datetime.date) -> Merged:
    pairs, answers = _pairs(ship.tasks, found), dict(ship.answers)
    covered = _mostly(list(ship.tasks), list(pairs.values()))
    known = _mostly(found, [found[n] for n, old in pairs.items() if (old.seen or day) > day])
    recorded = {done.task: done for done in ship.done if not done.file}
    merged = Merged(
        is_older=bool(known) and not any((t.seen or day) <= day for t in pairs.values())
    )
    tasks = {task.id: task for task in ship.tasks}
    used = (*tasks, *(done.task for done in ship.done), *(p.task for p in ship.postponements))
    returned = _returned(ship, found, pairs)
    last_id, sighted = max(used, default=0), []
    for n, task in enumerate(found):
        old = pairs.get(n)
        if old is None and (task.machine, task.file, task.sheet) in known:
            continue  # a later copy no longer has it
        own_id = old.id if old else returned.get(n)
        last_id += own_id is None
        task = task._replace(id=own_id or last_id, kind=answers.get(kind_key(task), task.kind))
        sighted.append(task)
        if old is None:
            merged.new.append(task)
            tasks[task.id] = task
        elif (old.seen or day) <= day:
            if (old.replaced_meter or 0) > ship.machine(old.machine).hours_now:
                old = old._replace(replaced_meter=None)  # the meter has been changed since
            tasks[task.id] = _updated(old, task, recorded.get(old.id), merged)
            merged.superseded.add(old.file)
    kept = {task.id for task in sighted}
    for task in ship.tasks:
        is_covered = (task.machine, task.file, task.sheet) in covered
        if task.id not in kept and is_covered and (task.seen or day) <= day:
            merged.gone.append(tasks.pop(task.id))
    merged.superseded -= {task.file for task in tasks.values() if task.id not in kept}
    order = {task.id: n for n, task in enumerate([] if merged.is_older else sighted)}
    merged.tasks = sorted(tasks.values(), key=lambda task: order.get(task.id, -1))
    merged.done = _with_sightings(ship.done, sighted, day)
    return merged


def _updated(old: Task, new: Task, recorded: Done | None, merged: Merged) -> Task:
    new = new._replace(
        where=old.where, part=old.part, labour_hours=new.labour_hours or old.labour_hours
    )
    if new.replaced_meter is None or (
        new.remarks == old.remarks and old.replaced_meter is not None
    ):
        # A remark is often left standing when the row is next done, or wiped with it.
        new = new._replace(replaced_meter=old.replaced_meter)
    if recorded and _is_later(recorded, new):  # the workbook has not caught up with it yet
        return new._replace(
            done_date=recorded.date,
            done_meter=recorded.meter,
            due_date=None,
            due_meter=None,
            estimated=False,
            doubt="",
        )
    if not old.doubt and not new.doubt:
        merged.done_since += [new] if _is_later(new, old) else []
        merged.corrected += [new] if _is_later(old, new) and not recorded else []
    if (old.interval_hours, old.interval_days) != (new.interval_hours, new.interval_days):
        merged.new_interval.append(new)
    return new


def _with_sightings(before: tuple[Done, ...], tasks: list[Task], day: datetime.date) -> list[Done]:
    """Each last time that a copy shows, once, with the first and last copy that showed it."""
    done = {(each.task, each.date, each.meter, not each.file): each for each in before}
    for task in tasks:
        meter = None if task.estimated else task.done_meter
        if task.doubt or (task.done_date is None and meter is None):
            continue
        key = (task.id, task.done_date, meter, False)
        seen = Done(
            task.id, task.done_date, meter, task.remarks, day, day, task.file, task.sheet, task.row
        )
        if known := done.get(key):
            first, last = known.first_seen or day, known.last_seen or day
            earliest = seen if day < first else known
            seen = earliest._replace(
                first_seen=min(first, day),
                last_seen=max(last, day),
                remarks=earliest.remarks or known.remarks or task.remarks,
            )
        done[key] = seen
    return list(done.values())
