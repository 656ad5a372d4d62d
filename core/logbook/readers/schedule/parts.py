"""Makes the ship's parts from the tasks that renew them, and ties each task to its part."""

import math
import re
from dataclasses import replace
from functools import lru_cache

from core.common.formatting import folded
from core.logbook.language import vocabulary
from core.logbook.language.machine_names import machine_key
from core.logbook.language.part_names import WHOLE, PartNames, usual_name
from core.logbook.language.task_kinds import work_of
from core.logbook.language.task_words import word_set
from core.logbook.language.vocabulary import Words
from core.logbook.question_keys import Topic, split
from core.logbook.readers.schedule.items import is_of_a_spare
from core.ship.records import RENEWED, Machine, Part, Ship, part_name
from core.ship.tasks import RENEWING, Task

_IDLE = ("the", "of", "and", "for", "no", "number", "assembly", "assy", "complete", "set", "all")


@lru_cache(20_000)
def _key(label: str, of_an_engine: bool) -> Words:
    """The same for two spellings of one part. Other names count only on an engine: a purifier's
    cover is no cylinder head."""
    row = vocabulary.words(label)
    usual = usual_name(row) if of_an_engine and not any(map(str.isdigit, row)) else ()
    return usual or tuple(sorted(word for word in row if word not in _IDLE)) or (folded(label),)


def is_known_part(label: str) -> bool:
    row = vocabulary.words(label)
    return bool(usual_name(row)) or (bool(row) and set(row) <= {"cylinder", "unit"})


@lru_cache(1000)
def is_engine_name(name: str) -> bool:
    words = machine_key(name).words
    return words[-1:] in (("generator",), ("engine",)) and "water" not in words


def _is_an_engine(machine: Machine) -> bool:
    return not machine.machine_type or is_engine_name(machine.name)


def renewed_by(task: Task) -> Words:
    """What a task makes new, the same however it is worded. Empty for any other work."""
    is_fitted = task.kind in RENEWING and not is_of_a_spare(task.item, task.text)
    return _key(label_of(task), is_engine_name(task.machine)) if is_fitted else ()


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
    parts = {part.name: part for part in ship.parts}
    names = _tie(ship, parts)
    intervals: dict[str, float] = {}
    for task, name in zip(ship.tasks, names, strict=True):
        if name and task.position > parts[name].per_engine:
            parts[name] = replace(parts[name], per_engine=task.position)
        if name and task.kind in RENEWING and task.interval_hours:
            intervals[name] = min(task.interval_hours, intervals.get(name, math.inf))
    # An interval that came from a task goes when that task turns out to be a look.
    from_tasks = {(task.part, task.interval_hours) for task in ship.tasks}
    for name, part in parts.items():
        own = None if (name, part.maker_interval) in from_tasks else part.maker_interval
        if intervals.get(name, own) != part.maker_interval:
            parts[name] = replace(part, maker_interval=intervals.get(name, own))
    tasks = (
        t if t.part == name else t._replace(part=name)
        for t, name in zip(ship.tasks, names, strict=True)
    )
    return replace(ship, parts=tuple(parts.values()), tasks=tuple(tasks))


def _tie(ship: Ship, parts: dict[str, Part]) -> list[str]:
    """Each task's part, or a blank. Parts that the ship lacks are added to `parts`."""
    engines = {machine.machine_type for machine in ship.machines if _is_an_engine(machine)}
    known = {
        (p.machine_type, _key(p.label, p.machine_type in engines)): p.name
        for p in reversed(ship.parts)
    }
    spelt = {folded(name): part for name, part in parts.items()}
    for answer in ship.answers:
        topic, old_name = split(answer.key)
        if topic == Topic.PART and answer.value in parts:
            spelt.setdefault(old_name, parts[answer.value])
    typed = {m.machine_type: PartNames(ship.parts_of(m)) for m in ship.engines if not m.from_files}
    keys: list[tuple[str, Words]] = []
    for task in ship.tasks:
        sort, label = ship.machine(task.machine).machine_type, label_of(task)
        if is_of_a_spare(task.item, task.text):  # it is in no cylinder, so it has no age
            keys.append((sort, ()))
            continue
        keys.append(key := (sort, _key(label, sort in engines)))
        if (
            key not in known
            and sort in typed
            and (short := typed[sort].abbreviated(vocabulary.words(label)))
        ):
            known[key] = short
        if key in known or (task.kind not in RENEWING and task.replaced_meter is None):
            continue
        new = Part(part_name(label, sort), on_failure=RENEWED, machine_type=sort)
        part = spelt.setdefault(folded(new.name), new)  # or the one that the chief has renamed
        if part.machine_type == sort:
            known[key], parts[part.name] = part.name, part
    return [known.get(key, "") for key in keys]
