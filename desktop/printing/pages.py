"""Lays a report out in pages: black on white, whatever the screen's theme.

It is painted, not set as HTML, so that users' text cannot be markup, only a very tall row is
split between pages and no heading is left at the foot of one. Lengths are in tenths of a point.

A page holds only what goes where. Charts and rows are drawn as it is painted, and then let go.
"""

import bisect
import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter

from core.common.progress import Progress, unwatched
from core.report.blocks import (
    BULLET,
    LEAD,
    SMALL,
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
from desktop.printing.listing import two_columns
from desktop.printing.strokes import (
    PAD,
    RIGHT,
    draw_chart,
    draw_line,
    draw_row,
    draw_text,
    font_of,
    short_lines,
    split_to_height,
    text_height,
)

Stroke = Callable[[QPainter], None]

_GAP = 60
_FOOT = 220
_CONTINUED = " (continued)"


def _bullets(lines: list[str]) -> int:
    return sum(line.startswith(BULLET) for line in lines)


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
            elif isinstance(block, Table) and block.is_listing:
                self._listing(block, pause)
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
        report, font = self.report, font_of(7.5)
        foot = QRectF(0, self.height + _FOOT - 110, self.width, 110)
        name = QFontMetricsF(font).elidedText(
            report.label, Qt.TextElideMode.ElideMiddle, 0.8 * self.width
        )
        painter.setPen(Qt.GlobalColor.black)
        painter.setFont(font)
        painter.drawText(foot, 0, name)
        painter.drawText(foot, RIGHT, f"Page {page + 1} of {len(self.pages)}")

    def _new_page(self) -> None:
        if self.y:
            self.pages.append([])
            self.y = 0

    def _room(self, height: float) -> None:
        """Turns the page if need be. A heading is set only now, so it stays with its text."""
        heading, self._heading = self._heading, None
        font = font_of(11, bold=True)
        above = 3 * _GAP + text_height(heading.text, font, self.width) if heading else 0
        if self.y + above + height > self.height or (heading and heading.new_page):
            self._new_page()
        if heading:
            self.y += 1.5 * _GAP * bool(self.y)
            self.y += self._text(heading.text, font, 0, self.width) + _GAP * 0.7

    def _text(
        self, text: str, font: QFont, x: float, width: float, align: int = 0, down: float = 0
    ) -> float:
        box = QRectF(x, self.y + down, width, text_height(text, font, width))
        self.pages[-1].append(partial(draw_text, text, font, box, align))
        return box.height()

    def _line(self, line: QLineF, weight: float) -> None:
        self.pages[-1].append(partial(draw_line, line, weight, 0))

    def _rule(self, weight: float) -> None:
        self._line(QLineF(0, self.y, self.width, self.y), weight)

    def _title(self) -> None:
        self._text(self.report.date, font_of(10), 0, self.width, RIGHT, down=60)
        self.y += self._text(self.report.title, font_of(17, bold=True), 0, self.width - 900)
        self.y += self._text(self.report.ship, font_of(12), 0, self.width) + _GAP
        self._rule(12)
        self.y += 1.5 * _GAP

    def _paragraph(self, block: Text) -> None:
        font = font_of({LEAD: 10.5, SMALL: 7.5}.get(block.style, 8.5), bold=False)
        indent = 90 if block.style == WARNING else 0
        rest, width = block.text, self.width - indent
        self._room(self._unbroken(text_height(rest, font, width)))
        while True:
            text, rest = split_to_height(rest, font, width, self.height - self.y)
            if indent:
                self._line(QLineF(15, self.y, 15, self.y + text_height(text, font, width)), 30)
            self.y += self._text(text, font, indent, width) + _GAP * 0.8
            if not rest:
                return
            self._new_page()

    def _unbroken(self, height: float) -> float:
        """The room that a row or paragraph needs: for all of it, or if very tall for a start."""
        return height if height < 0.7 * self.height else self.height / 8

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
            least.append(max(words, min(cells, 750)) + 2 * PAD + 4)
            most.append(max(words, min(cells, 4500)) + 2 * PAD + 4)
        share = min(max((self.width - sum(least)) / max(sum(most) - sum(least), 1), 0), 1)
        widths = [low + share * (high - low) for low, high in zip(least, most, strict=True)]
        return [width * self.width / sum(widths) for width in widths]

    def _table(self, table: Table, pause: Callable[[], None]) -> None:
        font, bold = font_of(8), font_of(8, bold=True)
        widths = self._widths(table, font, bold)
        columns = [(width, RIGHT if table.is_numeric(n) else 0) for n, width in enumerate(widths)]
        strong, rules, ruled = set(table.bold), sorted(table.rules), set(table.rules)

        def height(cells: Sequence[Value], face: QFont) -> float:
            pause()
            return (
                max(
                    text_height(str(cell), face, w - 2 * PAD)
                    for cell, w in zip(cells, widths, strict=True)
                )
                + 40
            )

        def put(cells: Sequence[Value], face: QFont, is_ruled: bool = False) -> None:
            self.pages[-1].append(partial(draw_row, cells, face, columns, self.y, is_ruled))
            self.y += height(cells, face)

        def head() -> None:
            put(table.headings, bold)
            self._rule(8)

        faces = [bold if n in strong else font for n in range(len(table.rows))]
        whole = [height(row, face) for row, face in zip(table.rows, faces, strict=True)]
        heights = list(map(self._unbroken, whole))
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
            while whole[n] > heights[n] and self.y + height(row, faces[n]) > self.height:
                pieces = [
                    split_to_height(str(cell), faces[n], w - 2 * PAD, self.height - self.y - 40)
                    for cell, w in zip(row, widths, strict=True)
                ]
                put([first for first, _ in pieces], faces[n], is_ruled)
                self._new_page()
                head()
                row, is_ruled = tuple(rest for _, rest in pieces), False
            put(row, faces[n], is_ruled)
        self._rule(5)
        self.y += 1.3 * _GAP

    def _listing(self, table: Table, pause: Callable[[], None]) -> None:
        """Each row is a heading over its own lines, and says so if they go on over the page."""
        font, bold = font_of(8), font_of(8, bold=True)
        heads = replace(table, headings=table.headings[:-1])
        widths = self._listing_widths(heads, bold)
        # The first column after the tick box may hold dates, which read best from the left.
        aligns = [RIGHT if n > 1 and table.is_numeric(n) else 0 for n in range(len(widths))]
        columns, indent = list(zip(widths, aligns, strict=True)), widths[0] + PAD
        half, hang = (self.width - indent) / 2, QFontMetricsF(font).horizontalAdvance(BULLET)
        room = half - hang - 2 * PAD

        def height(cells: Sequence[Value]) -> float:
            sizes = zip(cells, widths, strict=True)
            return max(text_height(str(cell), bold, width - 2 * PAD) for cell, width in sizes) + 30

        def put(cells: Sequence[Value], is_ruled: bool) -> None:
            self.pages[-1].append(partial(draw_row, cells, bold, columns, self.y, is_ruled))
            self.y += height(cells)

        def head() -> None:
            put(heads.headings, False)
            self.y += 10
            self._rule(8)

        def column(lines: list[str], x: float) -> None:
            down = 0.0
            for line in lines:
                if line.startswith(BULLET):
                    self._text(BULLET, font, x, 2 * hang, down=down)
                down += self._text(line.removeprefix(BULLET), font, x + hang, room, down=down)

        self._room(self.height / 6)
        head()
        is_first = True
        for *cells, text in table.rows:
            pause()
            lines = list(short_lines(str(text), font, room, self.height / 4))
            heights = [text_height(line.removeprefix(BULLET), font, room) for line in lines]
            # A short row is kept whole, and a long one gets a fair start.
            needed = min(two_columns(heights, math.inf, _bullets(lines))[2], self.height / 8)
            while lines:
                if self.y + height(cells) + max(needed, heights[0]) > self.height and not is_first:
                    self._new_page()
                    head()
                    is_first = True
                put(cells, not is_first)
                left, count, tall = two_columns(heights, self.height - self.y, _bullets(lines))
                column(lines[:left], indent)
                column(lines[left:count], indent + half)
                self.y += tall + 30
                lines, heights, is_first, needed = lines[count:], heights[count:], False, math.inf
                name = widths.index(max(widths))
                named = f"{str(cells[name]).removesuffix(_CONTINUED)}{_CONTINUED}"
                cells = [named if n == name else "" for n in range(len(cells))]
        self._rule(5)
        self.y += 1.3 * _GAP

    def _listing_widths(self, table: Table, font: QFont) -> list[float]:
        """Each column is as wide as its texts, but for the widest, which has what is left."""
        advance = QFontMetricsF(font).horizontalAdvance
        widths = [
            max(map(advance, {heading, *(str(row[n]) for row in table.rows)})) + 2 * PAD + 4
            for n, heading in enumerate(table.headings)
        ]
        widths[widths.index(max(widths))] += self.width - sum(widths)
        return widths

    def _chart(self, chart: Chart) -> None:
        across, down = 820, max(290, 18 * chart.rows + 90)
        height = min(self.width * down / across, self.height - 400)
        self._room(height)
        box = QRectF(0, self.y, height * across / down, height)
        self.pages[-1].append(partial(draw_chart, chart, across, down, box))
        self.y += height + _GAP

    def _diagram(self, diagram: Diagram) -> None:
        scale, font = self.width / figures.ACROSS, font_of(8.5, bold=True)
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
            self._text(f"{role}: signature and date", font_of(8), n * width, width, down=25)
        self.y += 140
