"""Measures and draws the texts, rules, rows and charts of a page, in tenths of a point."""

import math
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QGuiApplication, QPainter, QPen

from core.report.blocks import (
    TICK_BOX,
    Chart,
    Value,
)
from desktop.splitting import split_to_fit

PAD = 45  # beside the text of a cell
_TICK_BOX = 78
_CHART_DOTS = 1200  # the height of a page, in the pixels that a chart is laid out in
_WRAP = Qt.TextFlag.TextWordWrap.value
RIGHT = Qt.AlignmentFlag.AlignRight.value


@cache
def font_of(points: float, bold: bool = False) -> QFont:
    font = QFont(QGuiApplication.font().family())
    font.setPixelSize(round(10 * points))
    font.setBold(bold)
    font.setFeature(QFont.Tag("liga"), 0)  # joined letters would defeat a search of the PDF
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


@lru_cache(2000)
def _flags(text: str, font: QFont, width: float) -> int:
    """Breaks between words, or anywhere if one word is wider than the room."""
    fits = all(
        QFontMetricsF(font).horizontalAdvance(word) <= width
        for word in text.split()
        if len(word) > 8
    )
    return _WRAP if fits else Qt.TextFlag.TextWrapAnywhere.value


@lru_cache(2000)
def text_height(text: str, font: QFont, width: float) -> float:
    return (
        QFontMetricsF(font)
        .boundingRect(QRectF(0, 0, width, 1e6), _flags(text, font, width), text or " ")
        .height()
    )


def split_to_height(text: str, font: QFont, width: float, height: float) -> tuple[str, str]:
    return split_to_fit(text, lambda part: text_height(part, font, width) <= height + 1)


def short_lines(text: str, font: QFont, width: float, height: float) -> Iterator[str]:
    """The text's own lines, with any that would wrap to more than `height` cut into several."""
    for line in text.split("\n"):
        rest = line
        while True:
            piece, rest = split_to_height(rest, font, width, height)
            yield piece
            if not rest:
                break


def draw_text(text: str, font: QFont, box: QRectF, align: int, painter: QPainter) -> None:
    flags = align | _flags(text, font, box.width()) | Qt.TextFlag.TextDontClip.value
    painter.setPen(Qt.GlobalColor.black)
    painter.setFont(font)
    painter.drawText(box, flags, text)


def draw_line(line: QLineF, weight: float, grey: int, painter: QPainter) -> None:
    painter.setPen(QPen(QColor(grey, grey, grey), weight, c=Qt.PenCapStyle.FlatCap))
    painter.drawLine(line)


def draw_row(
    cells: Sequence[Value],
    font: QFont,
    columns: Sequence[tuple[float, int]],
    y: float,
    is_ruled: bool,
    painter: QPainter,
) -> None:
    """`columns` gives the width and the alignment of each."""
    if is_ruled:
        draw_line(QLineF(0, y, sum(width for width, _ in columns), y), 3, 150, painter)
    x = float(PAD)
    for cell, (width, align) in zip(cells, columns, strict=True):
        if cell == TICK_BOX:
            for ends in ((0, 0, 1, 0), (0, 1, 1, 1), (0, 0, 0, 1), (1, 0, 1, 1)):
                side = QLineF(*(_TICK_BOX * end for end in ends))
                draw_line(side.translated(x, y + 26), 7, 0, painter)
        elif text := str(cell):
            room = width - 2 * PAD
            draw_text(
                text, font, QRectF(x, y + 20, room, text_height(text, font, room)), align, painter
            )
        x += width


def draw_chart(chart: Chart, across: int, down: int, box: QRectF, painter: QPainter) -> None:
    from desktop.plots.chart import picture  # pyqtgraph is slow to load

    # A very tall chart is shrunk to fit the page, and needs no more dots than the page has.
    sharpness = min(3, math.ceil(3 * _CHART_DOTS / down))
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
    painter.setRenderHint(
        QPainter.RenderHint.LosslessImageRendering
    )  # for lines, smaller than JPEG
    painter.drawImage(box, picture(chart, across, down, sharpness))
