"""A column headed only "Hours" is the engine's meter or the part's own. Its cells may tell."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import pairwise

from core.logbook import question_keys as keys
from core.logbook.language.equipment_names import Names, vessel_key
from core.logbook.question_keys import Topic
from core.logbook.tables.classify import is_sideways
from core.logbook.tables.meaning import Meaning
from core.logbook.tables.table import Table
from core.sheets import dates, values
from core.sheets.values import lone_hours

_ENOUGH_ROWS = 3000
_ENOUGH_STEPS = 5
_HIGH = 10_000  # hours, where no meter is known to compare with
_TYPOS = 0.15  # the share of falls that a meter may show
_AT_RANDOM = 0.3  # the share of falls that the hours of different parts show at least

Point = tuple[float, float]  # when, hours


def hours_key(table: Table) -> str:
    return keys.key(Topic.WHOSE_HOURS, table.key)


def settle_hours(tables: list[Table], names: Names, answers: dict[str, str]) -> None:
    """Sheets with the same headings are judged together, since each may have only a few rows.

    What they show goes into `answers`, for next month's file. What stays "hours" is asked.
    """
    alike = defaultdict(list)
    for table in tables:
        if table.has(Meaning.HOURS):
            alike[table.key].append(table)
        elif _is_doubtful_meter(table, names):
            table.meanings[table.meanings.index(Meaning.METER)] = Meaning.HOURS
    for group in alike.values():
        key = hours_key(group[0])
        meaning = _by_other_columns(group[0])
        if not meaning and (meaning := _by_cells(group, names)):
            answers[key] = meaning
        remembered = (
            answers.get(key) if answers.get(key) in (Meaning.METER, Meaning.PART_HOURS) else ""
        )
        meaning = meaning or remembered or _by_default(group[0])
        for table in group:
            for n in set(table.columns(Meaning.HOURS)) - table.chosen:
                table.meanings[n] = Meaning(meaning)


def _is_doubtful_meter(table: Table, names: Names) -> bool:
    """Whether a column headed like the meter, such as "Total hours", does not behave as one."""
    found = table.columns(Meaning.METER)
    if (
        len(found) != 1
        or found[0] in table.chosen
        or table.has(Meaning.PART_HOURS, Meaning.FITTED_METER)
    ):
        return False
    is_log = table.has(Meaning.DATE) and table.has(Meaning.ACTION, Meaning.REASON, Meaning.REMARKS)
    return is_log and rises([(table, found[0])], names) is False


def _by_other_columns(table: Table) -> str:
    has = table.has
    if has(Meaning.PART_HOURS):
        return Meaning.HOURS_NOW if has(Meaning.INTERVAL) else Meaning.METER
    if has(Meaning.FITTED_METER):
        return Meaning.PART_HOURS
    if has(Meaning.INTERVAL, Meaning.COUNT, Meaning.WATCHED_FROM, Meaning.LAST_GOOD) and not has(
        Meaning.DATE, Meaning.ACTION
    ):
        return Meaning.PART_HOURS
    is_placed = (
        has(Meaning.DATE, Meaning.ENGINE, Meaning.POSITION, Meaning.ACTION, Meaning.GRID)
        or table.title.position
    )
    is_told_of_parts = has(Meaning.REASON, Meaning.REMARKS) and (
        has(Meaning.PART) or table.title.part
    )
    return "" if is_placed or is_told_of_parts else Meaning.PART_HOURS


def _by_cells(tables: list[Table], names: Names) -> str:
    if is_sideways(tables[0]):
        one_way = _falls(_along_rows(tables), either_way=True)
        climbs = None if one_way is None else one_way <= _TYPOS
    else:
        climbs = rises([(table, table.meanings.index(Meaning.HOURS)) for table in tables], names)
    return "" if climbs is None else Meaning.METER if climbs else Meaning.PART_HOURS


def _by_default(table: Table) -> str:
    is_life_table = table.has(Meaning.STATUS) and not table.has(Meaning.DATE, Meaning.ACTION)
    return Meaning.PART_HOURS if is_life_table else Meaning.HOURS


def _along_rows(tables: list[Table]) -> Iterator[list[Point]]:
    for table in tables:
        columns = table.columns(Meaning.HOURS)
        lines = [[lone_hours(row[n]) for n in columns] for row in table.rows[:_ENOUGH_ROWS]]
        # Blocks under cylinders or parts run down the sheet; blocks in turn run along it.
        runs_down = not table.has(Meaning.POSITION, Meaning.PART)
        for line in zip(*lines, strict=True) if runs_down else lines:
            yield [(n, hours) for n, hours in enumerate(line) if hours is not None]


def rises(columns: list[tuple[Table, int]], names: Names) -> bool | None:
    """Whether the numbers climb with time, as a meter does. None if that is not clear."""
    dated = columns[0][0].has(Meaning.DATE)
    verdicts = set()
    # Dates such as 3/4/20 must not make a meter look disorderly.
    for day_first in (True, False) if dated else (True,):
        by_engine, by_place = _series(columns, names, day_first)
        in_place = _falls(by_place, either_way=not dated)
        # With no dates, only the rows of one position are sure to be in order of time.
        overall = _falls(by_engine, either_way=False) if dated else in_place
        if overall is None and dated and _keeps_pace(by_engine, names):
            return True
        if overall is not None and overall <= _TYPOS:
            return True
        # Undated rows in no order may as well be meter readings.
        is_random = dated and overall is not None and overall >= _AT_RANDOM
        verdicts.add(False if is_random and (in_place is None or in_place > _TYPOS) else None)
        if in_place == 0 and len(columns[0][0].rows) > 20:
            return True
    return False if verdicts == {False} else None


def _keeps_pace(series: Iterable[list[Point]], names: Names) -> bool:
    """For a few rows: each is on from the last by what an engine can run, and is a high figure.

    Parts that went in together also age in step, but their hours are well below the meter's.
    """
    lines = [sorted(set(points)) for points in series]
    steps = [(b[0] - a[0], b[1] - a[1]) for line in lines for a, b in pairwise(line)]
    if not lines or not all(days <= hours <= 24 * (days + 1) for days, hours in steps):
        return False
    highest = max(hours for line in lines for _, hours in line)
    if known := [engine.hours_now for engine in names.ship.engines if engine.hours_now]:
        return highest > min(known) / 2
    return len(steps) > 1 and highest > _HIGH


def _series(
    columns: list[tuple[Table, int]], names: Names, day_first: bool
) -> tuple[Iterable[list[Point]], Iterable[list[Point]]]:
    """The numbers by engine, and by engine, part and position."""
    by_engine: dict[object, list[Point]] = defaultdict(list)
    by_place: dict[object, list[Point]] = defaultdict(list)
    for table, column in columns:
        days, engines, parts, positions = (
            table.cells(meaning)[:_ENOUGH_ROWS]
            for meaning in (Meaning.DATE, Meaning.ENGINE, Meaning.PART, Meaning.POSITION)
        )
        order, vessels = dates.day_first(days), table.cells(Meaning.VESSEL)
        told = table.cells(Meaning.REMARKS if table.has(Meaning.REMARKS) else Meaning.ACTION)
        for n, cell in enumerate(days):
            context, hours = table.contexts[n], lone_hours(table.rows[n][column])
            with suppress(values.Unreadable):
                day = dates.date(cell, day_first if order is None else order)
                if hours is None or context.machinery or (not day and table.has(Meaning.DATE)):
                    continue
                written = values.text(engines[n]) or context.engine
                written = written or names.engine_in(f"{parts[n]}; {told[n]}")[0]
                vessel = vessel_key(values.text(vessels[n]) or context.vessel)
                engine = vessel, names.engine(written) or written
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
