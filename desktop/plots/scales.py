"""Where an axis begins and ends, and what is written along it."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from core.common import formatting
from core.report import blocks as b
from core.report.blocks import Axis, Chart

Span = tuple[float, float]


def placed(axis: Axis, values: Sequence[float]) -> NDArray[np.float64]:
    array = np.asarray(values, dtype=float)
    return np.log10(np.maximum(array, 1e-300)) if axis.log else array


def ranges(chart: Chart) -> tuple[Span, Span]:
    xs: list[float] = []
    ys: list[float] = []
    for each in chart.series:
        xs += each.x
        ys += each.y
        if each.kind == b.SPANS:
            xs += each.upper
            ys += [min(each.y, default=0) - 0.6, max(each.y, default=0) + 0.6]
        elif each.kind == b.BARS and each.x:
            half = (each.x[1] - each.x[0]) / 2 if len(each.x) > 1 else 1
            xs += [each.x[0] - half, each.x[-1] + half]
            ys.append(0)
        else:
            ys += each.upper
    return _span(chart.x, xs), _span(chart.y, ys)


def _span(axis: Axis, values: list[float]) -> Span:
    places = placed(axis, axis.limits or values)
    places = places[np.isfinite(places)]
    low, high = (float(places.min()), float(places.max())) if len(places) else (0, 1)
    if high - low < 1e-12 * max(abs(high), 1):
        return (low - 0.5, high + 0.5) if axis.log else (min(low, 0), max(1.5 * high, low + 1))
    if axis.limits:
        return low, high
    if not axis.log and not axis.ticks and -1e-9 * high < low < 0.3 * high:
        low = 0
    pad = 0.03 * (high - low)
    return low - pad * (low != 0), high + pad


def ticks(axis: Axis, span: Span) -> list[tuple[float, str]]:
    low, high = span
    if axis.ticks:
        return [
            (at, text if len(text) < 32 else f"{text[:30]}…")
            for at, text in axis.ticks
            if low <= at <= high
        ]
    if axis.log and high - low > 0.6:
        leads = (1, 2, 5) if high - low < 2.6 else (1, 3) if high - low < 4 else (1,)
        powers = range(math.floor(low), math.ceil(high) + 1, 1 + int(high - low) // 7)
        marks = [lead * 10.0**power for power in powers for lead in leads]
    else:
        first, last = (10**low, 10**high) if axis.log else span
        size = 10.0 ** math.floor(math.log10((last - first) / 6))
        step = next(size * lead for lead in (1, 2, 5, 10) if size * lead >= (last - first) / 6)
        step = max(step, 1) if axis.whole else step
        marks = [n * step for n in range(math.ceil(first / step), math.floor(last / step) + 1)]
    labels = (
        f"{formatting.figure(100 * mark, 6)}%" if axis.percent else formatting.figure(mark, 6)
        for mark in marks
    )
    return [
        (at, text)
        for at, text in zip(placed(axis, marks).tolist(), labels, strict=True)
        if low <= at <= high
    ]
