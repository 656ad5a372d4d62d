"""A reading against its own past, and against the other cylinders."""

import datetime
from collections.abc import Iterator

import numpy as np

from core.common import formatting
from core.report import blocks as b
from core.report.blocks import Axis, Chart, Series
from core.studies.drift.series import Panel, Track
from core.studies.drift.statistics import levelled
from core.studies.drift.study import Finding, grid_of
from core.survival.distributions import Floats

_NAMED = (1, 0, 3)  # inks for the cylinders that stand out: more could not be told apart
_GREY = 2


def of_panel(panel: Panel, findings: list[Finding]) -> Iterator[Chart]:
    tracks = [track for track in panel.tracks if len(track.x)]
    if not tracks:
        return
    named = [each for each in findings if each.stands_out and not each.is_shared][: len(_NAMED)]
    if len(panel.tracks) == 1:
        named = findings
    picked = [each.track for each in named]
    lines = list(_lines(panel, {track: track.y for track in tracks}, picked))
    first, last = min(track.x[0] for track in tracks), panel.now
    ahead = [each for each in named or findings[:1] if each.outlook.limit is not None]
    if ahead:
        last += ahead[0].season
        ends = "A year on" if panel.by_date else "End of next season"
        lines.append(b.series(b.MARK, ends, [last]))
    for each in ahead:
        if line := each.outlook.line:
            ends_at = [
                each.track.x[-1],
                min(last, panel.now + max(1.1 * each.outlook.left, 0.1 * each.season)),
            ]
            colour = _NAMED[picked.index(each.track)] if each.track in picked else _GREY
            lines.append(b.series(b.DASHED, "", ends_at, map(line.at, ends_at), colour=colour))
    for limit in (panel.watch.highest, panel.watch.lowest):
        if limit is not None:
            name = f"Limit: {formatting.exact(limit)} {panel.watch.unit}".strip()
            lines.append(b.series(b.DASHED, name, [first, last], [limit, limit], colour=_GREY))
    unit = panel.watch.unit
    yield Chart(
        "Against its own past", _time(panel, first, last), Axis(unit or "Reading"), tuple(lines)
    )
    cylinders, x, grid = grid_of(panel)
    if len(cylinders) >= 3 and len(x) > 1:
        # The median, so that the drifting cylinder does not bend the others' lines.
        level = levelled(grid)
        apart = grid - np.nanmedian(level, axis=0)
        rows = {track: row[~np.isnan(row)] for track, row in zip(cylinders, apart, strict=True)}
        yield Chart(
            "Against its neighbours: a level line keeps step with them",
            _time(panel, x[0], x[-1]),
            Axis(f"{unit} above the middle one".strip()),
            tuple(_lines(panel, rows, picked)),
        )


def _lines(panel: Panel, values: dict[Track, Floats], picked: list[Track]) -> Iterator[Series]:
    """The cylinders that stand out have symbols and names. The rest are plain lines behind them."""
    others = "Other cylinders" if picked else "Each cylinder"
    for track, y in sorted(values.items(), key=lambda item: item[0] in picked):
        name = f"No. {track.position}" if track.position else "Whole engine"
        tips = [
            f"{name}, {_moment(panel, x)}: {formatting.exact(round(value, 4))} {panel.watch.unit}"
            for x, value in zip(track.x, track.y, strict=True)
        ]
        if track in picked:
            colour = _NAMED[picked.index(track)]
            yield b.series(b.LINE, "", track.x, y, colour=colour)
            yield b.series(b.POINTS, name, track.x, y, tips=tips, colour=colour)
        else:
            yield b.series(
                b.LINE if len(y) > 1 else b.POINTS, others, track.x, y, tips=tips, colour=_GREY
            )
            others = ""


def _moment(panel: Panel, x: float) -> str:
    return f"{datetime.date.fromordinal(int(x)):%d %b %Y}" if panel.by_date else formatting.hours(x)


def _time(panel: Panel, first: float, last: float) -> Axis:
    if not panel.by_date:
        return Axis("Engine hours")
    days = np.unique(np.linspace(first, last, 5).round())
    return Axis("Date", ticks=tuple((float(day), _moment(panel, day)) for day in days))
