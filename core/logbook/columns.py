"""Gives each column of a table one meaning, from its heading and its cells, and names the kind."""

import datetime
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from contextlib import suppress
from itertools import pairwise

from core.logbook import headings, wording
from core.logbook import table as kinds
from core.logbook.headings import UNUSED
from core.logbook.names import Names, is_auxiliary
from core.logbook.positions import heading_position, read_positions
from core.logbook.table import Table
from core.sheets import dates, values
from core.sheets.cells import Cell

_SAMPLE = 120
_MAY_REPEAT = (UNUSED, "grid", "remarks", "reason", "action", "mode", "status")
_CAUSE_WORDS = {"failure", "planned", "damage", "replaced", "overhauled", "repaired", "inspected"}


def column_key(table: Table, column: int) -> str:
    """The answer under which the chief's own meaning for a column is remembered."""
    return f"column:{table.key}:{column}"


def settle(table: Table, names: Names, answers: Mapping[str, str]) -> None:
    step = max(len(table.rows) // _SAMPLE, 1)
    samples = [
        [row[n] for row in table.rows[::step] if not values.is_blank(row[n])]
        for n in range(len(table.headings))
    ]
    judge = _Judge(names)
    table.meanings = [_by_heading(table, n, sample, judge) for n, sample in enumerate(samples)]
    _mark_grid(table, names)
    chosen = {n: answers.get(column_key(table, n), "") for n in range(len(samples))}
    table.meanings = [chosen[n] or meaning for n, meaning in enumerate(table.meanings)]
    _by_content(table, samples, judge)
    if not _is_sideways(table):
        _drop_repeats(table, samples, judge, chosen)
    _settle_hours(table, names)
    table.kind = _kind(table, names)


class _Judge:
    """How well a column's cells fit a meaning, from 0 to 1."""

    def __init__(self, names: Names) -> None:
        self.names = names
        self.most = max(names.per_engine.values(), default=24)
        self.tests: dict[str, Callable[[Cell], object]] = {
            "date": _is_date,
            "last_date": _is_date,
            "engine": self._is_engine,
            "part": self._is_part,
            "position": lambda cell: read_positions(cell, self.most),
            "status": lambda cell: is_flag(values.text(cell)),
            "planned": lambda cell: is_flag(values.text(cell)),
            **dict.fromkeys(("action", "reason", "remarks", "mode"), _is_wording),
        }

    def fit(self, meaning: str, sample: list[Cell]) -> float:
        test = self.tests.get(meaning, lambda cell: values.hours(cell, ".") is not None)
        if meaning == "position" and _is_row_count(sample, self.most):
            return 0
        passed = 0
        for cell, times in Counter(sample).items():
            with suppress(values.Unreadable):
                passed += times * bool(test(cell))
        return passed / max(len(sample), 1)

    def _is_engine(self, cell: Cell) -> bool:
        text = values.text(cell)
        return not text.isdigit() and bool(self.names.engine(text) or is_auxiliary(text))

    def _is_part(self, cell: Cell) -> bool:
        if not isinstance(cell, str):
            return False
        row = self.names.engine_in(cell)[1]
        named = self.names.part(cell, row) or self.names.mentions(row)[0]
        return bool(named) and not _is_wording(cell)


def is_flag(text: str) -> bool:
    bare = text.removesuffix(".0").removesuffix(",0")
    return any(wording.flag(bare, kind) for kind in ("yes", "no", "failed", "survived"))


def _is_date(cell: Cell) -> bool:
    if not isinstance(cell, datetime.date) and values.text(cell).replace(".", "", 1).isdigit():
        return False  # might be a date's serial number, but hours are likelier
    return bool(dates.short_form(cell) or dates.date(cell, True))


def _is_wording(cell: Cell) -> bool:
    return isinstance(cell, str) and any(t.kind in _CAUSE_WORDS for t in wording.terms(cell))


def _is_row_count(sample: list[Cell], most: int) -> bool:
    texts = [values.text(cell).rstrip(".") for cell in sample]
    numbers = [int(text) for text in texts if text.isdecimal()]
    return len(numbers) > max(most, 2) and all(a < b for a, b in pairwise(numbers))


def _by_heading(table: Table, column: int, sample: list[Cell], judge: _Judge) -> str:
    heading = table.headings[column]
    group = next((g for g in reversed(table.groups[: column + 1]) if g), "")
    options = headings.meanings(heading or table.groups[column])
    if heading and group and group != heading:  # "Last overhaul" over "Date" and "Hours"
        joined = headings.exact_meanings(f"{group} {heading}")
        if table.groups[column] or set(options) & {"date", "hours", "meter", "part", "engine"}:
            options = joined or options
    if not options:
        return ""
    if len(options) == 1:
        return options[0]
    if not sample:
        return UNUSED
    fits = {option: judge.fit(option, sample) for option in options if option != UNUSED}
    best = max(fits, key=lambda option: fits[option])
    if fits[best] >= 0.3:
        return "status" if fits.get("status", 0) >= 0.9 else best
    texts = [option for option in options if option in headings.WORDING]
    # Numbers or names we do not know: a vague heading such as "No." then means nothing.
    is_text = all(isinstance(cell, str) and not cell[:1].isdigit() for cell in sample)
    if is_text and options[0] in ("part", "engine"):
        return "part" if "part" in options and not texts else texts[-1] if texts else options[0]
    return (
        texts[-1]
        if texts
        else "position"
        if options[0] == "position" and fits["position"]
        else UNUSED
    )


def _mark_grid(table: Table, names: Names) -> None:
    """Columns headed by cylinders, parts or engines, whose cells are all the same kind of thing."""
    tests: list[Callable[[str], object]] = [heading_position]
    if table.has("position"):
        tests.append(
            lambda text: (
                names.part(text)
                or (not headings.meanings(text) and names.mentions(names.engine_in(text)[1])[0])
            )
        )
    if table.has("date") and not table.has("part", "position"):
        tests.append(
            lambda text: (
                names.engine_in(text, loosely=True)[0]
                or (len(names.engines) > 1 and names.engine(text))
            )
        )
    for test in tests:
        found = [n for n, heading in enumerate(table.headings) if heading and test(heading)]
        if len(found) > 1:
            table.meanings = ["grid" if n in found else m for n, m in enumerate(table.meanings)]
            return


def _by_content(table: Table, samples: list[list[Cell]], judge: _Judge) -> None:
    """Give columns with unknown headings the meanings that are still missing, where cells show it."""
    for meaning in ("date", "engine", "part", "remarks", "position", "hours"):
        taken = table.has(meaning) and meaning != "remarks"
        if meaning == "hours":
            taken = not table.has("date") or table.has(
                "meter", "hours", "part_hours", "last_done", "grid"
            )
        if taken or (meaning == "position" and table.has("grid", "status")):
            continue
        free = [n for n, given in enumerate(table.meanings) if not given and samples[n]]
        least = 0.4 if meaning in ("remarks", "part") else 0.9
        fitting = [n for n in free if judge.fit(meaning, samples[n]) >= least]
        if meaning == "hours":
            fitting = [
                n
                for n in fitting
                if _rises(table, n, judge.names)
                and not _is_row_count(samples[n][:1] + samples[n], 0)
                and _spread(samples[n]) > max(100, 3 * len(table.rows))
            ]
        if meaning == "position":
            fitting = [n for n in fitting if len(set(samples[n])) > 2]
        if meaning == "remarks" or len(fitting) == 1:
            for n in fitting:
                table.meanings[n] = meaning
    table.meanings = [meaning or UNUSED for meaning in table.meanings]


def _spread(sample: list[Cell]) -> float:
    numbers = [number for cell in sample if (number := _hours(cell)) is not None]
    return max(numbers, default=0) - min(numbers, default=0)


def _hours(cell: Cell) -> float | None:
    try:
        return values.hours(cell, values.decimal_mark([cell], whole=True))
    except values.Unreadable:
        return None


def _is_sideways(table: Table) -> bool:
    """Whether the same headings come round again, block after block."""
    for meaning in ("date", "meter", "hours"):
        found = table.columns(meaning)
        stems = {"".join(filter(str.isalpha, table.headings[n].lower())) for n in found}
        if len(found) > 1 and (len(stems) == 1 or len(found) > 2):
            return True
    return False


def _drop_repeats(
    table: Table, samples: list[list[Cell]], judge: _Judge, chosen: dict[int, str]
) -> None:
    """Of several columns with one meaning, keep the best. Spare text still serves as remarks."""
    if table.has("meter", "last_done") and table.has("hours") and not table.has("part_hours"):
        table.meanings[table.meanings.index("hours")] = "part_hours"
    for meaning in set(table.meanings) - set(_MAY_REPEAT):
        found = table.columns(meaning)
        if len(found) > 1:
            best = max(
                found,
                key=lambda n: (
                    bool(chosen[n]),
                    round(judge.fit(meaning, samples[n]), 1),
                    len(samples[n]),
                    -len(headings.meanings(table.headings[n])),
                ),
            )
            for n in found:
                if n != best:
                    table.meanings[n] = "remarks" if meaning == "part" else UNUSED


def _rises(table: Table, column: int, names: Names) -> bool | None:
    """Whether a column climbs with time, as a meter does. None if there are too few rows to say."""
    series: dict[object, list[tuple[object, float]]] = defaultdict(list)
    rows = table.rows[:3000]
    days, engines = table.cells("date")[:3000], table.cells("engine")
    order = dates.day_first(days)
    subjects = zip(table.cells("part"), table.cells("position"), strict=True)
    for n, (row, subject) in enumerate(zip(rows, subjects, strict=False)):
        with suppress(values.Unreadable):
            day = dates.date(days[n], order is not False)
            if (number := _hours(row[column])) is not None and (day or not table.has("date")):
                # With no dates, only the rows of one position are sure to be in order of time.
                group = engines[n], table.contexts[n].engine, None if day else subject
                series[group].append((day or n, number))
    steps = [
        b[1] - a[1] for rows_ in series.values() for a, b in pairwise(sorted(rows_)) if a[0] != b[0]
    ]  # type: ignore[type-var]
    up, down = sum(step > 0 for step in steps), sum(step < 0 for step in steps)
    if not table.has("date"):
        up, down = max(up, down), min(up, down)  # newest first is as good an order
    if up + down < 5:
        return None
    return True if down <= 0.15 * (up + down) else False if down >= 0.3 * (up + down) else None


def _settle_hours(table: Table, names: Names) -> None:
    """A column headed only "Hours" is the engine's meter or the part's own. Its cells may tell."""
    found = table.columns("hours")
    if not found:
        return
    meaning = "hours"
    if table.has("part_hours"):
        meaning = "hours_now" if table.has("interval") else "meter"
    elif (
        table.has("interval", "count", "watched_from", "last_good")
        and not table.has("date", "action")
    ) or not table.has("date", "engine", "position", "action", "reason", "remarks"):
        meaning = "part_hours"
    elif _is_sideways(table):
        rows = ([_hours(row[n]) for n in found] for row in table.rows)
        steps = [b - a for row in rows for a, b in pairwise(h for h in row if h is not None)]
        if len(steps) > 4:
            one_way = max(sum(s > 0 for s in steps), sum(s < 0 for s in steps)) >= 0.85 * len(steps)
            meaning = "meter" if one_way else "part_hours"
    elif (rises := _rises(table, found[0], names)) is not None:
        meaning = "meter" if rises else "part_hours"
    elif table.has("status") and not table.has("date", "action"):
        meaning = "part_hours"
    for n in found:
        table.meanings[n] = meaning


def _kind(table: Table, names: Names) -> str:
    has = table.has
    about_parts = has("part") or any(context.part for context in set(table.contexts))
    if has("grid"):
        first = table.headings[table.meanings.index("grid")]
        if heading_position(first):
            return kinds.MATRIX if has("part") else ""
        return kinds.MATRIX if has("position") else kinds.READINGS
    if _is_sideways(table):
        return kinds.SIDEWAYS if about_parts or has("position") else ""
    is_log = has("date", "meter") and has("action", "reason") and not has("interval")
    if (
        about_parts
        and (has("last_done", "last_date") or (has("interval") and has("part_hours", "meter")))
        and not is_log
    ):
        return kinds.DUE_LIST
    if has("part_hours", "other_life"):
        if _is_repair_history(table):
            return kinds.REPAIRS
        if has("status", "planned") and not has("action") and not (has("date") and has("position")):
            return kinds.LIFE_TABLE
        if not has("date", "meter", "action", "position"):
            return kinds.LIFE_TABLE
        if about_parts and not has("date", "meter", "action", "reason", "status", "planned"):
            return kinds.DUE_LIST
    if has("date", "meter", "hours", "part_hours"):
        if about_parts or (has("position") and has(*headings.WORDING)):
            return kinds.EVENTS
        told = [
            values.text(row[n])
            for row in table.rows[:200]
            for n in table.columns(*headings.WORDING)
        ]
        if any(names.mentions(names.engine_in(text)[1])[0] and _is_wording(text) for text in told):
            return kinds.EVENTS
        if has("action", "reason") and sum(map(_is_wording, told)) > len(told) / 3:
            return kinds.EVENTS
        if has("date") and has("meter"):
            return kinds.READINGS
    return ""


def _is_repair_history(table: Table) -> bool:
    """Times at which machines failed and ran on. Read as lives, they would give a wrong fit."""
    states = {
        values.text(row[n]).lower()
        for row in table.rows[:5000]
        for n in table.columns(*headings.WORDING)
    }
    if states & {"end", "start"}:
        return True
    for n, heading in enumerate(table.headings):
        if heading.lower() in ("id", "unit", "machine", "system") and table.has("status"):
            ends = Counter(
                row[n]
                for row, state in zip(table.rows, table.cells("status"), strict=True)
                if values.text(state) == "0"
            )
            machines = {row[n] for row in table.rows}
            if len(machines) < len(table.rows) and all(ends[m] == 1 for m in machines):
                return True
    return False
