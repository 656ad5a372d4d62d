"""Makes the ship's parts from the tasks that renew them, and ties each task to its part."""

import re
from dataclasses import replace
from functools import cache, lru_cache

from core.common.formatting import folded
from core.logbook.language import vocabulary
from core.logbook.language.machine_names import machine_key
from core.logbook.language.part_names import WHOLE
from core.logbook.language.task_kinds import work_of
from core.logbook.language.task_words import word_set
from core.logbook.language.vocabulary import Words
from core.ship.edits import called_now
from core.ship.records import RENEWED, Machine, Part, Ship, part_name
from core.ship.tasks import RENEWING, Task

_IDLE = ("the", "of", "and", "for", "no", "number", "assembly", "assy", "complete", "set", "all")


@cache
def _usual_names() -> dict[Words, Words]:
    kinds = [vocabulary.phrases(line) for line in vocabulary.data("parts")["kinds"]]
    return {tuple(sorted(alias)): kind[0] for kind in reversed(kinds) for alias in kind}


@lru_cache(20_000)
def _key(label: str, of_an_engine: bool) -> Words:
    """The same for two spellings of one part. Other names count only on an engine: a purifier's
    cover is no cylinder head."""
    row = tuple(sorted(word for word in vocabulary.words(label) if word not in _IDLE))
    return (_usual_names().get(row, row) if of_an_engine else row) or (folded(label),)


def is_known_part(label: str) -> bool:
    row = tuple(sorted(word for word in vocabulary.words(label) if word not in _IDLE))
    return row in _usual_names() or row in (("cylinder",), ("unit",), ("cylinder", "unit"))


def _is_an_engine(machine: Machine) -> bool:
    words = machine_key(machine.name).words
    return not machine.machine_type or (
        words[-1:] in (("generator",), ("engine",)) and "water" not in words
    )


def label_of(task: Task) -> str:
    """What the task makes new: its item, or the piece of it that its words name."""
    return _label(task.item, task.text) if task.kind in RENEWING else task.item or WHOLE


@lru_cache(20_000)
def _label(item: str, text: str) -> str:
    own = vocabulary.words(item)
    piece = [word for word in work_of(item, text).piece if word not in own]
    if not piece:
        return item or WHOLE
    # In the ship's own spelling, wherever a word of the task stands for these and no others.
    written = [word.strip(".,;:()") for word in text.split()]
    spelt = [word for word in written if (row := vocabulary.plain(word)) and set(row) <= set(piece)]
    is_whole = set(piece) <= {each for word in spelt for each in vocabulary.plain(word)}
    words = " ".join(dict.fromkeys(spelt) if is_whole else piece)
    words = (
        words.upper() if item.isupper() else re.sub(r"\b[A-Z]\w\w+", lambda m: m[0].lower(), words)
    )
    if word_set("filler").issuperset(own) or own in (("engine",), ("pump",)):
        return words[:1].upper() + words[1:]
    return f"{item} {words}"


def with_parts(ship: Ship) -> Ship:
    """Only work that renews a part, or a remark that it was replaced, makes one or sets its
    interval. A look is tied to a part that is there already."""
    engines = {m.machine_type for m in ship.machines if _is_an_engine(m)}
    parts = {(p.machine_type, _key(p.label, p.machine_type in engines)): p for p in ship.parts}
    spelt_twice = (
        [part for part in ship.parts if part not in parts.values()]
        if len(parts) < len(ship.parts)
        else []
    )
    names = {part.name: key for key, part in parts.items()}
    taken = {folded(part.name) for part in ship.parts}
    intervals: dict[tuple[str, Words], float] = {}
    keys = []
    for task in ship.tasks:
        sort, label = ship.machine(task.machine).machine_type, label_of(task)
        key = (sort, _key(label, sort in engines))
        if key not in parts and ship.answers:
            key = names.get(called_now(ship, "part", part_name(label, sort)), key)
        keys.append(key)
        if task.kind not in RENEWING and task.replaced_meter is None:
            continue
        if key not in parts and folded(name := part_name(label, sort)) not in taken:
            parts[key] = Part(name, on_failure=RENEWED, machine_type=sort)
            taken.add(folded(name))
        if task.kind in RENEWING and task.interval_hours:
            intervals[key] = min(task.interval_hours, intervals.get(key, task.interval_hours))
    tasks = []
    for task, key in zip(ship.tasks, keys, strict=True):
        part = parts.get(key)
        if part and task.position > part.per_engine:
            parts[key] = replace(part, per_engine=task.position)
        name = part.name if part else ""
        tasks.append(task if task.part == name else task._replace(part=name))
    lapsed = {task.part for task in ship.tasks} - {
        parts[key].name for key in intervals if key in parts
    }
    for key, part in parts.items():
        had_it_from_a_task = (
            part.name in lapsed
            and any(
                t.part == part.name and t.interval_hours == part.maker_interval for t in ship.tasks
            )
            if part.maker_interval
            else False
        )
        interval = intervals.get(key, None if had_it_from_a_task else part.maker_interval)
        if interval != part.maker_interval:
            parts[key] = replace(part, maker_interval=interval)
    order = {part.name: n for n, part in enumerate(ship.parts)}
    every = sorted([*parts.values(), *spelt_twice], key=lambda p: order.get(p.name, len(order)))
    return replace(ship, parts=tuple(every), tasks=tuple(tasks))
