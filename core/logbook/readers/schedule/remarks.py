"""What a schedule's remarks say: of which cylinder, and whether damage is still to be put right."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from core.common.formatting import folded
from core.logbook.language import vocabulary
from core.logbook.language.action_and_cause import understand
from core.logbook.language.positions import positions_in
from core.sheets.values import Unreadable
from core.ship.records import Ship
from core.ship.tasks import Defect, Task

_MOST = 40  # positions
_INSTRUCTION = re.compile(
    r"(?i)\b(if|when|unless|in case|any|parts|as (required|necessary|needed))\b"
)


@lru_cache(5000)
def tells_of_open_damage(item: str, remark: str) -> bool:
    """As "cracked, to be replaced at next port" does, but not "renew if cracked"."""
    if not remark or _INSTRUCTION.search(remark):
        return False
    return understand("", "", remark, frozenset(vocabulary.words(item))).is_open


@lru_cache(5000)
def by_position(item: str, remark: str) -> dict[int, str]:
    """The pieces of a remark for several cylinders, by those that they name. Empty if none does."""
    own, found = frozenset(vocabulary.words(item)), dict[int, list[str]]()
    named: tuple[int, ...] = ()
    for piece in filter(None, map(str.strip, re.split(r"[;\n]|(?<=[a-z]{4})\.\s", remark))):
        try:
            named = positions_in(piece, _MOST, own, any_number=False) or named
        except Unreadable:
            return {}
        for position in named:
            found.setdefault(position, []).append(piece)
    return {position: "; ".join(pieces) for position, pieces in found.items()}


def with_remarked_defects(ship: Ship, before: Ship) -> Ship:
    """A defect is open for as long as the schedule has its remark, and the work is not done."""
    outdated = {_identity(d) for task in before.tasks if task.remarks for d in _defects(task)}
    kept = [d for d in ship.defects if d.closed or _identity(d) not in outdated]
    known = {_identity(defect) for defect in kept}
    remarked = {(d.task, d.remarks, d.date, d.meter) for d in ship.done if d.remarks}
    for task in (task for task in ship.tasks if task.remarks):
        for defect in _defects(task):
            # A remark is often left standing when the row is next done.
            is_stale = sum(each[:2] == (task.id, task.remarks) for each in remarked) > 1
            if _identity(defect) not in known and not is_stale:
                kept.append(defect)
                known.add(_identity(defect))
    return ship if tuple(kept) == ship.defects else replace(ship, defects=tuple(kept))


def _identity(defect: Defect) -> tuple[object, ...]:
    return defect.machine, defect.position, folded(defect.text)


def _defects(task: Task) -> Iterator[Defect]:
    if tells_of_open_damage(task.item, task.remarks):
        named = () if task.position else by_position(task.item, task.remarks)
        for position in named or (task.position,):
            yield Defect(
                machine=task.machine,
                part=task.part,
                position=position,
                text=f"{task.item}: {task.remarks}" if task.item else task.remarks,
                file=task.file,
                sheet=task.sheet,
                row=task.row,
            )
