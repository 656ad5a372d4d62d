"""The rows of a plant as a checked tree, in which a shared item is one item."""

import difflib
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter

from core.common import formatting
from core.common.errors import NOWHERE, Place, Refusal
from core.ship.records import Ship
from core.studies.plant.inputs import ROW, Row

LEVELS = 50  # of groups within groups
MOST_ROWS = 20_000

OF_A_GROUP = ("needed", "needed_for_full")
OF_A_STANDBY = ("start_chance", "waiting_rate")


def key(name: str) -> str:
    """Names match whatever their case. Punctuation counts, as P-1 and P+1 may be two pumps."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def part_name(engine: str, part: str) -> str:
    """The plant's name for all the parts of one kind on one engine."""
    return f"{engine}: {part}"


def ships_own(ship: Ship) -> set[str]:
    """The names, folded, that stand for an engine or for a kind of part on one."""
    parts = (
        part_name(engine.name, part.label)
        for engine in ship.engines
        for part in ship.parts_of(engine)
    )
    return {formatting.folded(name) for name in (*(engine.name for engine in ship.engines), *parts)}


def has_data(row: Row) -> bool:
    return any(value is not None for value in (row.chance, row.rate, row.shape, row.scale))


def is_given(value: object) -> bool:
    return value is not None and value is not False


def suggestion(name: str, names: Sequence[str]) -> str:
    close = difflib.get_close_matches(name, names, 1, 0.75)
    return f" Is “{close[0]}” meant?" if close else ""


def no_data(name: str, ship: Ship) -> str:
    engines = formatting.listed((f"“{engine.name}”" for engine in ship.engines), last="or")
    return (
        f"“{name}” has no data. Give it a Chance of failure, Failures per 1000 hours, or a Typical"
        " life (in a sheet, Shape and Scale hours), or put members under it."
        + (f" If it is an engine, name it {engines}." if engines else "")
    )


@dataclass(frozen=True)
class Tree:
    """All by `key`."""

    top: str
    items: dict[str, Row]  # with what all its rows say
    members: dict[str, list[str]]


def tree_of(rows: Sequence[Row], place: Callable[[int], Place] = lambda row: NOWHERE) -> Tree:
    """Refuses whatever is wrong with the rows themselves. An item may still lack its data."""
    if len(rows) > MOST_ROWS:
        raise too_many_rows(place(MOST_ROWS))
    items: dict[str, Row] = {}
    first: dict[str, int] = {}
    for n, row in enumerate(rows):
        name = key(row.name)
        first.setdefault(name, n)
        items[name] = _merged(items[name], row, place(n)) if name in items else row
    members = _members(rows, items, place)

    def at(name: str) -> Place:
        return place(first[name])

    depths = _depths(items, members, at)
    placed = {member for group in members.values() for member in group}
    top, *others = [name for name in items if name not in placed]
    if others:
        raise Refusal(
            f"{formatting.listed(f'“{items[name].name}”' for name in (top, *others))} are each part"
            " of nothing, but a plant has one top group. Fill in Part of for the others.",
            at(others[0]),
        )
    if depths[top] > LEVELS:
        raise Refusal(
            f"“{items[top].name}” is {depths[top]:,} levels deep, past the limit of {LEVELS}"
            " levels. Merge groups that lie within one another.",
            at(top),
        )
    for name, row in items.items():
        fault = _group_fault(row, len(members[name])) if members[name] else _item_fault(row)
        if fault:
            raise Refusal(f"“{row.name}” {fault}", at(name))
    return Tree(top, items, members)


def too_many_rows(place: Place) -> Refusal:
    return Refusal(
        f"The plant is past the limit of {MOST_ROWS:,} rows. Enter like items as one.", place
    )


def _merged(known: Row, row: Row, place: Place) -> Row:
    for spec in ROW[2:]:
        old, new = getattr(known, spec.name), getattr(row, spec.name)
        if is_given(old) and is_given(new) and old != new:
            raise Refusal(
                f"“{row.name}” is listed with {spec.heading} {spec.show(old)} and again with"
                f" {spec.show(new)}. Make them agree, or give two items two names.",
                place,
            )
        if is_given(new):
            known = known._replace(**{spec.name: new})
    return known


def _members(
    rows: Sequence[Row], items: dict[str, Row], place: Callable[[int], Place]
) -> dict[str, list[str]]:
    members: dict[str, list[str]] = {name: [] for name in items}
    seen = set()
    for n, row in enumerate(rows):
        name, group = key(row.name), key(row.part_of)
        if not group:
            continue
        if group not in items:
            meant = suggestion(row.part_of, [item.name for item in items.values()])
            raise Refusal(
                f"“{row.name}” is part of “{row.part_of}”, which is not listed as an Item. Give"
                f" that group a row, or correct the name.{meant}",
                place(n),
            )
        if (name, group) in seen:
            raise Refusal(
                f"“{row.name}” is listed twice under “{row.part_of}”. Delete one row, or give two"
                " items two names.",
                place(n),
            )
        seen.add((name, group))
        members[group].append(name)
    return members


def _depths(
    items: dict[str, Row], members: dict[str, list[str]], at: Callable[[str], Place]
) -> dict[str, int]:
    depths: dict[str, int] = {}
    try:
        for name in TopologicalSorter(members).static_order():
            depths[name] = max((depths[member] + 1 for member in members[name]), default=0)
    except CycleError as error:
        loop = error.args[1]
        between = formatting.listed(f"“{items[name].name}”" for name in loop[1:-1])
        raise Refusal(
            f"The plant has a loop: “{items[loop[0]].name}” is part of itself"
            f"{', through ' if between else ''}{between}. Correct Part of.",
            at(loop[0]),
        ) from None
    return depths


def _group_fault(row: Row, size: int) -> str:
    for wanted, purpose in ((row.needed, ""), (row.needed_for_full, " for full power")):
        if wanted and wanted > size:
            return (
                f"needs {wanted:,} members{purpose} but has only {size:,}. Lower Needed{purpose},"
                " or add members."
            )
    if row.needed_for_full and row.needed_for_full < (row.needed or size):
        return (
            f"needs {row.needed or size} members to work at all, but only {row.needed_for_full} for"
            " full power. Lower Needed, or raise Needed for full power."
        )
    for spec in ROW[2:]:
        if spec.name not in OF_A_GROUP and is_given(getattr(row, spec.name)):
            return (
                f"is a group, which works or fails by its members, yet it has {spec.heading}. Clear"
                " that, or give it to a member."
            )
    return ""


def _item_fault(row: Row) -> str:
    if row.needed or row.needed_for_full:
        return "has Needed filled in, but no members. Put members under it, or clear Needed."
    has_life = row.shape is not None or row.scale is not None
    if (row.chance is not None) + (row.rate is not None) + has_life > 1:
        return "has more than one of a chance, a failure rate and a life. Keep one of them."
    if has_life and None in (row.shape, row.scale, row.hours):
        return (
            "has a life, which needs its Typical life and Hours now. In a sheet it needs Shape,"
            " Scale hours and Hours now: fill in all three."
        )
    if not row.standby and (row.start_chance or row.waiting_rate):
        return (
            "may fail to start or while waiting, but is not marked as Standby. Mark it, or clear"
            " those figures."
        )
    return ""
