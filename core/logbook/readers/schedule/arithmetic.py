"""Settles columns of hours by what adds up, which counts for more than any heading."""

import itertools
import statistics
from collections import defaultdict

from core.logbook.language.intervals import HOURS, interval_of
from core.logbook.readers.schedule.cells import date_in, text_of
from core.logbook.readers.schedule.headings import Meaning
from core.logbook.readers.schedule.layout import Column, Layout

Figures = list[float | None]
_ROLES = (Meaning.NOW, Meaning.DONE, Meaning.SINCE, Meaning.DUE, Meaning.LEFT)


def judge_hours(layout: Layout) -> None:
    if not layout.having(Meaning.INTERVAL):
        return
    figures = [
        column
        for column in layout.columns
        if column.numbers > 0.3
        and column.dates < 0.3
        and not column.chosen
        and column.unit in (None, HOURS)
        and (column.meaning in _ROLES or (column.meaning is None and _may_be_hours(column)))
    ]
    figures = _without_monthly_sums(layout, figures)
    shared = [column for column in figures if not column.owner]
    for column in shared:
        if column.meaning is None and _is_the_meter(layout, column, shared):
            column.meaning = Meaning.NOW
    for now, done in itertools.permutations(shared, 2):
        # "Current hours" that are below the last-done are the part's, not the machine's.
        if (now.meaning, done.meaning) == (Meaning.NOW, Meaning.DONE) and _is_below(now, done):
            now.meaning = Meaning.SINCE
    _by_sums(layout, shared)
    for column in figures:
        taken = {c.meaning for c in figures if c is not column and c.owner == column.owner}
        if column.meaning is None and {Meaning.DONE, Meaning.SINCE} & taken:
            continue
        if column.meaning in (None, Meaning.DONE, Meaning.SINCE, Meaning.NOW):
            _since_or_at(layout, column, taken)
    _agree_across_the_grid([c for c in figures if c.owner and not c.heading], layout)


def _without_monthly_sums(layout: Layout, figures: list[Column]) -> list[Column]:
    """Hours brought forward plus the month's, which a machine's rows share, are the hours since."""
    machines = _machines(layout)
    shared = [c for c in layout.columns if c.numbers > 0.7 and not c.owner and not c.chosen]
    shared = [column for column in shared if column.meaning != Meaning.INTERVAL]
    for month in shared if 3 <= len(shared) <= 8 else ():
        run = {(m, hours) for m, hours in zip(machines, month.figures(), strict=True) if hours}
        is_steady = 0 < len(run) <= len(set(machines)) + len(machines) // 5
        if not is_steady or max(hours for _, hours in run) > 31 * 24:
            continue
        for earlier, total in itertools.permutations([c for c in shared if c is not month], 2):
            rows = zip(earlier.figures(), month.figures(), total.figures(), strict=True)
            sums = [abs(a + b - c) < 1.5 for a, b, c in rows if a and b and c is not None]
            varies = len(set(total.filled)) > len(set(machines))
            if varies and sum(sums) > max(len(sums) / 2, 1):
                earlier.meaning = month.meaning = Meaning.UNUSED
                total.meaning = Meaning.SINCE
                return [column for column in figures if column not in (earlier, month)]
    return figures


def _has_meter(layout: Layout) -> bool:
    return any(layout.meters) or bool(layout.having(Meaning.NOW))


def _is_below(column: Column, other: Column) -> bool:
    pairs = [(a, b) for a, b in zip(column.figures(), other.figures(), strict=True) if a and b]
    return 2 * sum(a < b for a, b in pairs) > len(pairs)


def _may_be_hours(column: Column) -> bool:
    known = [figure for figure in column.figures() if figure is not None]
    is_large = bool(known) and max(known) > 100 and "date" not in column.cues
    return bool(column.owner) or "hours" in column.cues or (is_large and not column.cues)


def _intervals(layout: Layout) -> Figures:
    found: Figures = [None] * len(layout.meters)
    for column in layout.having(Meaning.INTERVAL):
        for n, cell in enumerate(column.cells):
            interval = interval_of(cell, column.unit or HOURS)
            found[n] = found[n] or (interval.hours if interval else None)
    return found


def _machines(layout: Layout) -> list[object]:
    """For each row of the sample, something that tells its machine from the others."""
    named = layout.having(Meaning.MACHINE)
    if not named:
        return list(layout.meters)
    names: list[object] = [""]
    for cell in named[0].cells:
        names.append(text_of(cell) or names[-1])
    return names[1:]


def _is_the_meter(layout: Layout, column: Column, others: list[Column]) -> bool:
    """One figure for each machine, however many its rows, and none above it in the row."""
    seen: dict[object, list[float]] = defaultdict(list)
    for machine, figure in zip(_machines(layout), column.figures(), strict=True):
        if figure is not None:
            seen[machine].append(figure)
    several = [figures for figures in seen.values() if len(figures) > 2]
    is_steady = bool(several) and all(len(set(each)) <= 1 + len(each) // 10 for each in several)
    has_other = len(others) > 1 or bool(layout.having(Meaning.DONE, Meaning.DUE))
    # Or it stands once, on the machine's first row.
    is_once = all(len(each) == 1 for each in seen.values()) and 3 * len(seen) < len(column.cells)
    is_steady = is_steady or (is_once and bool(seen) and "hours" in column.cues)
    return is_steady and has_other and not any(layout.meters)


def _agreeing(values: dict[Meaning, float | None], interval: float | None) -> list[bool]:
    """Each way that a row gives its hours since last done; whether it is the same as the first."""
    now, done, since, due, left = (values.get(role) for role in _ROLES)
    ways = [since, None if now is None or done is None else now - done]
    if interval is not None:
        ways.append(None if left is None else interval - left)
        ways.append(None if now is None or due is None else interval - due + now)
    known = [way for way in ways if way is not None]
    found = [abs(way - known[0]) < 1.5 for way in known[1:]]
    if now is None and interval is not None and done is not None and due is not None:
        found.append(abs(done + interval - due) < 1.5)
    return found


def _by_sums(layout: Layout, columns: list[Column]) -> None:
    """Meter less last done is hours since; interval less that is hours left."""
    if not 2 <= len(columns) <= 5:
        return
    rows = list(
        zip(_intervals(layout), layout.meters, *(c.figures() for c in columns), strict=True)
    )
    rows = [row for row in rows if row[0] is not None]
    rows = rows[:: len(rows) // 40 + 1]

    def score(roles: tuple[Meaning | None, ...]) -> float:
        agreeing = 0
        for interval, meter, *figures in rows:
            given = {role: f for role, f in zip(roles, figures, strict=True) if role}
            agreeing += sum(_agreeing({Meaning.NOW: meter, **given}, interval))
        return agreeing / max(len(rows), 1)

    headed = tuple(column.meaning for column in columns)
    if len(rows) < 3 or (None not in headed and score(headed) > 0.6):
        return

    def merit(roles: tuple[Meaning | None, ...]) -> tuple[float, int]:
        return round(score(roles), 1), sum(a == b for a, b in zip(roles, headed, strict=True))

    # Some sums cannot tell two roles apart, so the headings break a tie.
    options = itertools.permutations((*_ROLES, None), len(columns))
    best = max(options, key=merit)
    if score(best) > max(0.6, score(headed) + 0.3):
        for column, role in zip(columns, best, strict=True):
            column.meaning = role or Meaning.UNUSED


def _trend(layout: Layout, column: Column) -> float:
    """From 1, where hours rise with the date last done, to -1, where they fall. 0: not shown."""
    dated = [c for c in layout.having(Meaning.DONE) if c.dates > 0.5 and c.owner == column.owner]
    points: dict[object, list[tuple[int, float]]] = defaultdict(list)
    cells = dated[0].cells if dated else []
    for machine, cell, figure in zip(_machines(layout), cells, column.figures(), strict=False):
        if figure is not None and (day := date_in(cell, dated[0].days_first is not False)):
            points[machine].append((day.toordinal(), figure))
    steps = [
        (b[0] - a[0]) * (b[1] - a[1]) for its in points.values() for a, b in itertools.pairwise(its)
    ]
    signs = [1 if step > 0 else -1 for step in steps if step]
    is_enough = len(signs) > 4 or (len(signs) > 1 and len(set(signs)) == 1)
    return statistics.mean(signs) if is_enough else 0


def _since_or_at(layout: Layout, column: Column, taken: set[Meaning | None]) -> None:
    """The meter at last done rises with the date; hours since fall with it, and stay near or under
    their interval."""
    if column.meaning == Meaning.NOW and (
        {Meaning.DONE, Meaning.SINCE} & taken or not any(layout.meters)
    ):
        return
    trend = _trend(layout, column)
    shown = Meaning.DONE if trend > 0.6 else Meaning.SINCE if trend < -0.6 else None
    if shown and shown not in taken:
        column.meaning = shown
        return
    rows = zip(column.figures(), _intervals(layout), layout.meters, strict=True)
    known = [(figure, interval, meter) for figure, interval, meter in rows if figure and interval]
    if column.meaning == Meaning.NOW and all(figure == meter for figure, _, meter in known):
        return
    if column.meaning in (Meaning.DONE, Meaning.SINCE) or not known:
        return
    # Neither hours since nor a last-done can be above the meter.
    ahead = statistics.mean(bool(m and m < figure <= m + every) for figure, every, m in known)
    if ahead > 0.5 and not any(c.owner == column.owner for c in layout.having(Meaning.DONE)):
        column.meaning = Meaning.DUE
        return
    as_since = statistics.mean(figure < 1.5 * interval for figure, interval, _ in known)
    as_done = statistics.mean(
        meter - figure < 1.5 * interval if meter else figure >= 1.5 * interval
        for figure, interval, meter in known
    )
    column.meaning = Meaning.SINCE if as_since >= as_done else Meaning.DONE
    # With no meter to hold them against, large hours may also be those since the part was new.
    if abs(as_since - as_done) < 0.3 or (as_done > as_since and not _has_meter(layout)):
        layout.unsure.append(column)


def _agree_across_the_grid(grid: list[Column], layout: Layout) -> None:
    """Every cylinder's column holds the same sort of figure."""
    meanings = [column.meaning for column in grid if column.meaning]
    if not meanings:
        return
    usual = statistics.mode(meanings)
    unsure = [column for column in grid if column in layout.unsure]
    layout.unsure = [column for column in layout.unsure if column not in grid]
    layout.unsure += grid if 2 * len(unsure) > len(grid) else []
    for column in layout.columns:
        if column.owner and not column.heading and not column.chosen and column.dates < 0.3:
            column.meaning = usual
