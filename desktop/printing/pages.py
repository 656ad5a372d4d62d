"""Lays a report out in pages: black on white, whatever the screen's theme.

It is painted, not set as HTML, so that users' text cannot be markup, no row is split between
pages and no heading is left at the foot of one. Lengths are in tenths of a point.

A page holds only what goes where. Charts and rows are drawn as it is painted, and then let go.
"""

import bisect
import math
from collections.abc import Callable, Sequence
from functools import cache, lru_cache, partial

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QGuiApplication, QPainter, QPen

from core.common.progress import Progress, unwatched
from core.report.blocks import (
    LEAD,
    SMALL,
    TICK_BOX,
    WARNING,
    Chart,
    Diagram,
    Heading,
    Report,
    Signatures,
    Table,
    Text,
    Value,
)
from desktop.printing import figures

Stroke = Callable[[QPainter], None]

_GAP = 60
_PAD = 45  # beside the text of a cell
_FOOT = 220
_TICK_BOX = 78
_CHART_DOTS = 1200  # the height of a page, in the pixels that a chart is laid out in
_WRAP = Qt.TextFlag.TextWordWrap.value
_RIGHT = Qt.AlignmentFlag.AlignRight.value


@cache
def _font(points: float, bold: bool = False) -> QFont:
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
def _height(text: str, font: QFont, width: float) -> float:
    return (
        QFontMetricsF(font)
        .boundingRect(QRectF(0, 0, width, 1e6), _flags(text, font, width), text or " ")
        .height()
    )


def _draw_text(text: str, font: QFont, box: QRectF, align: int, painter: QPainter) -> None:
    flags = align | _flags(text, font, box.width()) | Qt.TextFlag.TextDontClip.value
    painter.setPen(Qt.GlobalColor.black)
    painter.setFont(font)
    painter.drawText(box, flags, text)


def _draw_line(line: QLineF, weight: float, grey: int, painter: QPainter) -> None:
    painter.setPen(QPen(QColor(grey, grey, grey), weight, c=Qt.PenCapStyle.FlatCap))
    painter.drawLine(line)


def _draw_row(
    cells: Sequence[Value],
    font: QFont,
    columns: Sequence[tuple[float, int]],
    y: float,
    is_ruled: bool,
    painter: QPainter,
) -> None:
    """`columns` gives the width and the alignment of each."""
    if is_ruled:
        _draw_line(QLineF(0, y, sum(width for width, _ in columns), y), 3, 150, painter)
    x = float(_PAD)
    for cell, (width, align) in zip(cells, columns, strict=True):
        if cell == TICK_BOX:
            for ends in ((0, 0, 1, 0), (0, 1, 1, 1), (0, 0, 0, 1), (1, 0, 1, 1)):
                side = QLineF(*(_TICK_BOX * end for end in ends))
                _draw_line(side.translated(x, y + 26), 7, 0, painter)
        elif text := str(cell):
            room = width - 2 * _PAD
            _draw_text(
                text, font, QRectF(x, y + 20, room, _height(text, font, room)), align, painter
            )
        x += width


def _draw_chart(chart: Chart, across: int, down: int, box: QRectF, painter: QPainter) -> None:
    from desktop.plots.chart import picture  # pyqtgraph is slow to load

    # A very tall chart is shrunk to fit the page, and needs no more dots than the page has.
    sharpness = min(3, math.ceil(3 * _CHART_DOTS / down))
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
    painter.setRenderHint(
        QPainter.RenderHint.LosslessImageRendering
    )  # for lines, smaller than JPEG
    painter.drawImage(box, picture(chart, across, down, sharpness))


class Pages:
    def __init__(self, report: Report, size: QSizeF, progress: Progress = unwatched) -> None:
        self.report, self.width, self.height = report, size.width(), size.height() - _FOOT
        self.pages: list[list[Stroke]] = [[]]
        self.y = 0.0
        self._heading: Heading | None = None
        self._title()
        for n, block in enumerate(report.blocks):
            pause = partial(progress, n / len(report.blocks), None)
            pause()
            if isinstance(block, Heading):
                self._room(0)
                self._heading = block
            elif isinstance(block, Text):
                self._paragraph(block)
            elif isinstance(block, Table) and block.on_paper:
                self._table(block, pause)
            elif isinstance(block, Chart):
                self._chart(block)
            elif isinstance(block, Diagram):
                self._diagram(block)
            elif isinstance(block, Signatures):
                self._signatures(block)

    def paint(self, painter: QPainter, page: int, progress: Progress = unwatched) -> None:
        for n, stroke in enumerate(self.pages[page]):
            progress(n / len(self.pages[page]), None)
            stroke(painter)
        report, font = self.report, _font(7.5)
        foot = QRectF(0, self.height + _FOOT - 110, self.width, 110)
        name = QFontMetricsF(font).elidedText(
            report.label, Qt.TextElideMode.ElideMiddle, 0.8 * self.width
        )
        painter.setPen(Qt.GlobalColor.black)
        painter.setFont(font)
        painter.drawText(foot, 0, name)
        painter.drawText(foot, _RIGHT, f"Page {page + 1} of {len(self.pages)}")

    def _new_page(self) -> None:
        if self.y:
            self.pages.append([])
            self.y = 0

    def _room(self, height: float) -> None:
        """Turns the page if need be. A heading is set only now, so it stays with its text."""
        heading, self._heading = self._heading, None
        font = _font(11, bold=True)
        above = 3 * _GAP + _height(heading.text, font, self.width) if heading else 0
        if self.y + above + height > self.height or (heading and heading.new_page):
            self._new_page()
        if heading:
            self.y += 1.5 * _GAP * bool(self.y)
            self.y += self._text(heading.text, font, 0, self.width) + _GAP * 0.7

    def _text(
        self, text: str, font: QFont, x: float, width: float, align: int = 0, down: float = 0
    ) -> float:
        box = QRectF(x, self.y + down, width, _height(text, font, width))
        self.pages[-1].append(partial(_draw_text, text, font, box, align))
        return box.height()

    def _line(self, line: QLineF, weight: float) -> None:
        self.pages[-1].append(partial(_draw_line, line, weight, 0))

    def _rule(self, weight: float) -> None:
        self._line(QLineF(0, self.y, self.width, self.y), weight)

    def _title(self) -> None:
        self._text(self.report.date, _font(10), 0, self.width, _RIGHT, down=60)
        self.y += self._text(self.report.title, _font(17, bold=True), 0, self.width - 900)
        self.y += self._text(self.report.ship, _font(12), 0, self.width) + _GAP
        self._rule(12)
        self.y += 1.5 * _GAP

    def _paragraph(self, block: Text) -> None:
        font = _font({LEAD: 10.5, SMALL: 7.5}.get(block.style, 8.5), bold=False)
        indent = 90 if block.style == WARNING else 0
        height = _height(block.text, font, self.width - indent)
        self._room(height)
        if indent:
            self._line(QLineF(15, self.y, 15, self.y + height), 30)
        self.y += self._text(block.text, font, indent, self.width - indent) + _GAP * 0.8

    def _widths(self, table: Table, font: QFont, bold: QFont) -> list[float]:
        """Numbers and names get their full width; long texts share what is left."""
        plain, strong = QFontMetricsF(font).horizontalAdvance, QFontMetricsF(bold).horizontalAdvance
        least, most = [], []
        for n, heading in enumerate(table.headings):
            lines = {line for row in table.rows for line in str(row[n]).split("\n")}
            texts = sorted(lines, key=len)[-12:]
            cells = max(
                [0, *map(plain, texts), *(strong(str(table.rows[r][n])) for r in table.bold)]
            )
            words = max([0, strong(heading) / 3, *map(strong, heading.split())])
            least.append(max(words, min(cells, 750)) + 2 * _PAD + 4)
            most.append(max(words, min(cells, 4500)) + 2 * _PAD + 4)
        share = min(max((self.width - sum(least)) / max(sum(most) - sum(least), 1), 0), 1)
        widths = [low + share * (high - low) for low, high in zip(least, most, strict=True)]
        return [width * self.width / sum(widths) for width in widths]

    def _table(self, table: Table, pause: Callable[[], None]) -> None:
        font, bold = _font(8), _font(8, bold=True)
        widths = self._widths(table, font, bold)
        columns = [(width, _RIGHT if table.is_numeric(n) else 0) for n, width in enumerate(widths)]
        strong, rules, ruled = set(table.bold), sorted(table.rules), set(table.rules)

        def height(cells: Sequence[Value], face: QFont) -> float:
            pause()
            return (
                max(
                    _height(str(cell), face, w - 2 * _PAD)
                    for cell, w in zip(cells, widths, strict=True)
                )
                + 40
            )

        def put(cells: Sequence[Value], face: QFont, is_ruled: bool = False) -> None:
            self.pages[-1].append(partial(_draw_row, cells, face, columns, self.y, is_ruled))
            self.y += height(cells, face)

        def head() -> None:
            put(table.headings, bold)
            self._rule(8)

        faces = [bold if n in strong else font for n in range(len(table.rows))]
        heights = [height(row, face) for row, face in zip(table.rows, faces, strict=True)]
        # A short table is kept whole.
        self._room(
            height(table.headings, bold)
            + sum(heights if sum(heights) < self.height / 5 else heights[:2])
        )
        head()
        for n, row in enumerate(table.rows):
            # A group of rows stays together, and a total is never left by itself.
            later = bisect.bisect(rules, n)
            end = rules[later] if n in ruled and later < len(rules) else n + 1
            end += end == len(heights) - 1
            is_ruled = bool(n) and (n in ruled or not rules)
            if self.y + min(sum(heights[n:end]), max(heights[n], self.height / 4)) > self.height:
                self._new_page()
                head()
                is_ruled = False
            put(row, faces[n], is_ruled)
        self._rule(5)
        self.y += 1.3 * _GAP

    def _chart(self, chart: Chart) -> None:
        across, down = 820, max(290, 18 * chart.rows + 90)
        height = min(self.width * down / across, self.height - 400)
        self._room(height)
        box = QRectF(0, self.y, height * across / down, height)
        self.pages[-1].append(partial(_draw_chart, chart, across, down, box))
        self.y += height + _GAP

    def _diagram(self, diagram: Diagram) -> None:
        scale, font = self.width / figures.ACROSS, _font(8.5, bold=True)
        for caption, layout in figures.figures(diagram):
            start, whole = 0.0, layout.drawing.height * scale + 200
            self._room(whole if whole < 0.8 * self.height else self.height / 3)
            while start < layout.drawing.height:
                if start:
                    self._new_page()
                title = f"{caption}, continued" if start else caption
                self.y += self._text(title, font, 0, self.width)
                end = figures.strip_end(layout, start, (self.height - self.y - _GAP) / scale)
                corner = QPointF(0, self.y + _GAP)
                self.pages[-1].append(
                    partial(figures.paint_strip, layout, start, end, corner, scale)
                )
                self.y += (end - start) * scale + 2 * _GAP
                start = end

    def _signatures(self, block: Signatures) -> None:
        self._room(560)
        self.y += 420
        width = self.width / len(block.roles)
        for n, role in enumerate(block.roles):
            self._line(QLineF(n * width, self.y, (n + 0.88) * width, self.y), 6)
            self._text(f"{role}: signature and date", _font(8), n * width, width, down=25)
        self.y += 140
