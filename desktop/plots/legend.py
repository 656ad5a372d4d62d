"""A legend under the plot, where it can never cover the data. It wraps when the plot is narrow."""

from collections.abc import Iterator

from pyqtgraph.graphicsItems.ScatterPlotItem import drawSymbol
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from core.report import blocks as b
from core.report.blocks import Series
from desktop import theme
from desktop.plots import styles
from desktop.theme import Colours

_SAMPLE = 28


class Legend(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._series: list[Series] = []
        self._colours = theme.LIGHT

    def show_series(self, series: list[Series], colours: Colours) -> None:
        self._series, self._colours = series, colours
        self._fit()
        self.update()

    def _places(self) -> Iterator[tuple[Series, int, int]]:
        x = y = 0
        for each in self._series:
            width = _SAMPLE + self.fontMetrics().horizontalAdvance(each.name)
            if x and x + width > self.width():
                x, y = 0, y + self.fontMetrics().height() + 2
            yield each, x, y
            x += width + 16

    def _fit(self) -> None:
        self.setFixedHeight(
            max((y + self.fontMetrics().height() + 2 for _, _, y in self._places()), default=0)
        )

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        painter, c = QPainter(self), self._colours
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for each, x, y in self._places():
            middle = y + self.fontMetrics().height() / 2
            pen, brush = styles.pen(each, c), styles.brush(each, c)
            painter.setPen(pen)
            painter.setBrush(brush)
            if each.kind == b.POINTS:
                painter.save()
                painter.translate(x + 12, middle)
                drawSymbol(painter, styles.symbol(each), 8, pen, brush)
                painter.restore()
            elif each.kind in (b.BAND, b.BARS, b.SPANS):
                painter.drawRect(QRectF(x + 4, middle - 5, 17, 10))
            else:
                painter.drawLine(QPointF(x + 2, middle), QPointF(x + 22, middle))
            painter.setPen(QColor(c.muted))
            painter.drawText(x + _SAMPLE, y + self.fontMetrics().ascent(), each.name)
