"""A column headed only "Hours" is the engine's meter or the part's own. Its cells may tell."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import pairwise

from core.logbook.language.equipment_names import Names
from core.logbook.tables.classify import is_sideways
from core.logbook.tables.column_scores import hours_in
from core.logbook.tables.table import Table
from core.sheets import dates, values

_ENOUGH_ROWS = 3000
_ENOUGH_STEPS = 5
_TYPOS = 0.15  # the share of falls that a meter may show
_AT_RANDOM = 0.3  # the share of falls that the hours of different parts show at least

Point = tuple[float, float]  # when, hours


def hours_key(table: Table) -> str:
    return f"hours:{table.key}"


def settle_hours(tables: list[Table], names: Names, answers: dict[str, str]) -> None:
    """Sheets with the same headings are judged together, since each may have only a few rows.

    What they show goes into `answers`, for next month's file. What stays "hours" is asked.
    """
    alike = defaultdict(list)
    for table in tables:
        if table.has("hours"):
            alike[table.key].append(table)
        elif _is_doubtful_meter(table, names):
            table.meanings[table.meanings.index("meter")] = "hours"
    for group in alike.values():
        key = hours_key(group[0])
        meaning = _by_other_columns(group[0])
        if not meaning and (meaning := _by_cells(group, names)):
            answers[key] = meaning
        remembered = answers.get(key) if answers.get(key) in ("meter", "part_hours") else ""
        meaning = meaning or remembered or _by_default(group[0])
        for table in group:
            for n in set(table.columns("hours")) - table.chosen:
                table.meanings[n] = meaning


def _is_doubtful_meter(table: Table, names: Names) -> bool:
    """Whether a column headed like the meter, such as "Total hours", does not behave as one."""
    found = table.columns("meter")
    if len(found) != 1 or found[0] in table.chosen or table.has("part_hours", "fitted_meter"):
        return False
    is_log = table.has("date") and table.has("action", "reason", "remarks")
    return is_log and rises([(table, found[0])], names) is False


def _by_other_columns(table: Table) -> str:
    has = table.has
    if has("part_hours"):
        return "hours_now" if has("interval") else "meter"
    if has("fitted_meter"):
        return "part_hours"
    if has("interval", "count", "watched_from", "last_good") and not has("date", "action"):
        return "part_hours"
    is_placed = has("date", "engine", "position", "action", "grid") or table.title.position
    is_told_of_parts = has("reason", "remarks") and (has("part") or table.title.part)
    return "" if is_placed or is_told_of_parts else "part_hours"


def _by_cells(tables: list[Table], names: Names) -> str:
    if is_sideways(tables[0]):
        one_way = _falls(_along_rows(tables), either_way=True)
        climbs = None if one_way is None else one_way <= _TYPOS
    else:
        climbs = rises([(table, table.meanings.index("hours")) for table in tables], names)
    return "" if climbs is None else "meter" if climbs else "part_hours"


def _by_default(table: Table) -> str:
    is_life_table = table.has("status") and not table.has("date", "action")
    return "part_hours" if is_life_table else "hours"


def _along_rows(tables: list[Table]) -> Iterator[list[Point]]:
    for table in tables:
        columns = table.columns("hours")
        lines = [[hours_in(row[n]) for n in columns] for row in table.rows[:_ENOUGH_ROWS]]
        # Blocks under cylinders or parts run down the sheet; blocks in turn run along it.
        runs_down = not table.has("position", "part")
        for line in zip(*lines, strict=True) if runs_down else lines:
            yield [(n, hours) for n, hours in enumerate(line) if hours is not None]


def rises(columns: list[tuple[Table, int]], names: Names) -> bool | None:
    """Whether the numbers climb with time, as a meter does. None if that is not clear."""
    dated = columns[0][0].has("date")
    verdicts = set()
    # Dates such as 3/4/20 must not make a meter look disorderly.
    for day_first in (True, False) if dated else (True,):
        by_engine, by_place = _series(columns, names, day_first)
        in_place = _falls(by_place, either_way=not dated)
        # With no dates, only the rows of one position are sure to be in order of time.
        overall = _falls(by_engine, either_way=False) if dated else in_place
        if overall is not None and overall <= _TYPOS:
            return True
        # Undated rows in no order may as well be meter readings.
        is_random = dated and overall is not None and overall >= _AT_RANDOM
        verdicts.add(False if is_random and (in_place is None or in_place > _TYPOS) else None)
        if in_place == 0 and len(columns[0][0].rows) > 20:
            return True
    return False if verdicts == {False} else None


def _series(
    columns: list[tuple[Table, int]], names: Names, day_first: bool
) -> tuple[Iterable[list[Point]], Iterable[list[Point]]]:
    """The numbers by engine, and by engine, part and position."""
    by_engine: dict[object, list[Point]] = defaultdict(list)
    by_place: dict[object, list[Point]] = defaultdict(list)
    for table, column in columns:
        days, engines, parts, positions = (
            table.cells(meaning)[:_ENOUGH_ROWS]
            for meaning in ("date", "engine", "part", "position")
        )
        order = dates.day_first(days)
        told = table.cells("remarks" if table.has("remarks") else "action")
        for n, cell in enumerate(days):
            context, hours = table.contexts[n], hours_in(table.rows[n][column])
            with suppress(values.Unreadable):
                day = dates.date(cell, day_first if order is None else order)
                if hours is None or context.machinery or (not day and table.has("date")):
                    continue
                written = values.text(engines[n]) or context.engine
                written = written or names.engine_in(f"{parts[n]}; {told[n]}")[0]
                engine = names.engine(written) or written
                point = (day.toordinal() if day else n, hours)
                place = parts[n], positions[n], context.part, context.position, table.sheet
                by_engine[engine].append(point)
                by_place[engine, place].append(point)
    return by_engine.values(), by_place.values()


def _falls(series: Iterable[list[Point]], either_way: bool) -> float | None:
    """The share of steps that go down. With `either_way`, newest first is as good an order."""
    steps = [
        after[1] - before[1]
        for points in series
        for before, after in pairwise(sorted(points))
        if before[0] != after[0] and before[1] != after[1]
    ]
    if len(steps) < _ENOUGH_STEPS:
        return None
    down = sum(step < 0 for step in steps) / len(steps)
    return min(down, 1 - down) if either_way else down
