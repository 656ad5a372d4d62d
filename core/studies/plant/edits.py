"""Changes to the plant's rows, as the tree editor makes them. None can make a loop."""

from dataclasses import replace
from itertools import count
from typing import Any

from core.common import formatting
from core.common.errors import Refusal
from core.ship import edits
from core.ship.records import Ship
from core.ship.study_inputs import inputs_of, with_inputs
from core.studies.plant.inputs import ROW, Inputs, Row
from core.studies.plant.tree import has_data, is_given, key, part_name, ships_own

Rows = tuple[Row, ...]

DRIVE = " drive"  # after an engine's name: the group that it starts out in


def item_of(rows: Rows, name: str) -> Row:
    """The item with what all its rows say."""
    its = [row for row in rows if key(row.name) == key(name)]
    given = {
        s.name: getattr(row, s.name)
        for row in its
        for s in ROW[2:]
        if is_given(getattr(row, s.name))
    }
    return its[0]._replace(**given)


def within(rows: Rows, name: str) -> set[str]:
    """The keys of an item and of everything under it."""
    members: dict[str, list[str]] = {}
    for row in rows:
        members.setdefault(key(row.part_of), []).append(key(row.name))
    found, todo = set(), [key(name)]
    while todo:
        if (each := todo.pop()) not in found:
            found.add(each)
            todo += members.get(each, ())
    return found


def unused_name(rows: Rows, stem: str) -> str:
    taken = {key(row.name) for row in rows}
    names = (stem if n == 1 else f"{stem} {n}" for n in count(1))
    return next(name for name in names if key(name) not in taken)


def with_values(rows: Rows, name: str, **values: Any) -> Rows:
    return tuple(row._replace(**values) if key(row.name) == key(name) else row for row in rows)


def renamed(inputs: Inputs, old: str, new: str) -> Inputs:
    """The worksheet and the event tree follow the new name."""
    if key(new) != key(old) and any(key(row.name) == key(new) for row in inputs.rows):
        raise Refusal(
            f"There is already an item “{new}”. Choose another name, or select that item and use"
            " “Also part of” to share it."
        )

    def now(name: str) -> str:
        return new if key(name) == key(old) else name

    return replace(
        inputs,
        rows=tuple(r._replace(name=now(r.name), part_of=now(r.part_of)) for r in inputs.rows),
        mode_edits=tuple(edit._replace(item=now(edit.item)) for edit in inputs.mode_edits),
        start=now(inputs.start),
        safeguards=tuple(guard._replace(item=now(guard.item)) for guard in inputs.safeguards),
    )


def inputs_now(ship: Ship) -> Inputs:
    """The inputs, with the names that the ship's engines and parts have been given since."""
    inputs = inputs_of(ship, Inputs)
    if not ship.answers:
        return inputs
    ships = ships_own(ship)
    chiefs = {key(row.name) for row in inputs.rows if has_data(row)}
    chiefs |= {key(row.part_of) for row in inputs.rows}
    known = {
        "engine": {formatting.folded(engine.name) for engine in ship.engines},
        "part": {formatting.folded(part.label) for part in ship.parts},
    }

    def called(kind: str, name: str) -> str:
        new = edits.called_now(ship, kind, name)
        is_renamed = (
            formatting.folded(name) not in known[kind] and formatting.folded(new) in known[kind]
        )
        return new if is_renamed else name

    def now(name: str) -> str:
        if key(name) in chiefs or formatting.folded(name) in ships:
            return name
        engine, _, part = name.partition(":")
        whole = part_name(called("engine", engine), called("part", part.strip()))
        if part and formatting.folded(whole) in ships:
            return whole
        if not inputs.rows and name.endswith(DRIVE):  # a group that is named after its engine
            return called("engine", name.removesuffix(DRIVE)) + DRIVE
        return called("engine", name)

    def line(name: str) -> str:
        """A line of the worksheet may be a kind of part on all the engines."""
        return name if key(name) in chiefs else called("part", now(name))

    return replace(
        inputs,
        rows=tuple(row._replace(name=now(row.name)) for row in inputs.rows),
        mode_edits=tuple(edit._replace(item=line(edit.item)) for edit in inputs.mode_edits),
        start=now(inputs.start),
        safeguards=tuple(guard._replace(item=now(guard.item)) for guard in inputs.safeguards),
    )


def _check_place(rows: Rows, name: str, group: str) -> None:
    if key(group) in within(rows, name):
        raise Refusal(f"“{name}” would be part of itself. Choose a group that is not within it.")
    if any((key(row.name), key(row.part_of)) == (key(name), key(group)) for row in rows):
        raise Refusal(f"“{name}” is already part of “{group}”. Choose another group.")


def moved(rows: Rows, n: int, group: str) -> Rows:
    _check_place(rows, rows[n].name, group)
    return (*rows[:n], rows[n]._replace(part_of=group), *rows[n + 1 :])


def shared(rows: Rows, name: str, group: str) -> Rows:
    _check_place(rows, name, group)
    return (*rows, item_of(rows, name)._replace(part_of=group))


def needed_with(rows: Rows, group: str) -> tuple[Rows, str]:
    """(the rows, a group in which a new member is needed as well as `group`, and not instead)."""
    places = [row.part_of for row in rows if key(row.name) == key(group)]
    if len(places) == 1 and places[0] and not item_of(rows, places[0]).needed:
        return rows, places[0]
    both = unused_name(rows, f"{group} and the rest")
    # The new group takes the old one's place in every group that it served.
    others = (Row(both, r.part_of) if key(r.name) == key(group) else r for r in rows)
    return (*others, item_of(rows, group)._replace(part_of=both)), both


def with_standby(rows: Rows, n: int, start_chance: float) -> Rows:
    """Adds, as the last row, a standby like the item of row `n`. They may become a new group."""
    old = item_of(rows, rows[n].name)._replace(part_of=rows[n].part_of)
    unit = old._replace(name=unused_name(rows, f"{old.name}, standby"), standby=True)
    if not old.standby:
        unit = unit._replace(start_chance=start_chance)
    is_shared = sum(key(row.name) == key(old.name) for row in rows) > 1
    if old.standby or (not is_shared and _stand_in(rows, old.part_of)):
        return (*rows, unit)
    pair = unused_name(rows, f"{old.name} and standby")
    # The pair takes the item's place in every group that it served.
    others = (Row(pair, r.part_of, 1) if key(r.name) == key(old.name) else r for r in rows)
    return (*others, old._replace(part_of=pair), unit._replace(part_of=pair))


def _stand_in(rows: Rows, group: str) -> bool:
    """Whether the group's members already stand in for one another."""
    size = sum(key(row.part_of) == key(group) for row in rows)
    return bool(group) and (item_of(rows, group).needed or size) < size


def removed(rows: Rows, n: int) -> Rows:
    """Takes the item out of one group, and with it whatever is then part of nothing."""
    rest = (*rows[:n], *rows[n + 1 :])
    reached = within(rest, "")
    kept = [row for row in rest if key(row.part_of) in reached]
    # A shared item may have had its figures only on a row that is going.
    thinned = {key(row.name) for row in set(rows) - set(kept)}
    return tuple(
        item_of(rows, row.name)._replace(part_of=row.part_of) if key(row.name) in thinned else row
        for row in kept
    )


def with_item_renamed(ship: Ship, old: str, new: str) -> Ship:
    inputs = inputs_of(ship, Inputs)
    is_in_plant = any(key(row.name) == key(old) for row in inputs.rows)
    return with_inputs(ship, renamed(inputs, old, new)) if is_in_plant else ship
