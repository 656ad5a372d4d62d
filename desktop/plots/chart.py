"""A chart as a widget: title, plot and legend. Hovering over a point shows what it stands for."""

import gc
import html
import math
from dataclasses import replace
from functools import cached_property

import numpy as np
import pyqtgraph as pg
import shiboken6
from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QHelpEvent, QImage, QPainter, QPalette, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QToolTip

from core.report import blocks as b
from core.report.blocks import Chart, Series
from desktop import theme
from desktop.plots import scales, styles
from desktop.plots.legend import Legend
from desktop.theme import Colours
from desktop.widgets import basics

_NEAR = 12  # pixels within which the pointer is over a point


class ChartView(QFrame):
    """`colours` fixes them, as for paper; otherwise they follow the theme."""

    def __init__(self, colours: Colours | None = None) -> None:
        super().__init__()
        self.chart: Chart | None = None
        self._colours = colours
        self.setProperty("role", "" if colours else "card")
        self.title, self.legend = basics.label(role="strong"), Legend()
        self._column = basics.column(self.title, self.legend, margin=8)
        self._column.setSpacing(2)
        self.setLayout(self._column)
        self.setMinimumSize(280, 200)
        self._axes: dict[str, object] = {}  # as last drawn
        self._soon = QTimer(self, singleShot=True, interval=1)
        self._soon.timeout.connect(self._catch_up)
        self._is_behind = False  # the colours changed while it was out of sight
        theme.current().changed.connect(self._recolour)

    @property
    def is_drawn(self) -> bool:
        return not self._soon.isActive()

    def _recolour(self) -> None:
        self._is_behind = not self.isVisible()
        if not self._is_behind:
            self._draw()

    def showEvent(self, event: QShowEvent) -> None:
        if self._is_behind:
            self._recolour()

    @cached_property
    def plot(self) -> pg.PlotWidget:
        """Slow to make, so it waits until there is something to draw."""
        plot = pg.PlotWidget(enableMenu=False)
        plot.setAntialiasing(True)
        plot.setMouseEnabled(False, False)
        plot.hideButtons()
        plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        plot.plotItem.setContentsMargins(0, 8, 30, 0)
        self._column.insertWidget(1, plot, 1)
        plot.show()
        plot.viewport().installEventFilter(self)
        return plot

    def show_chart(self, chart: Chart) -> None:
        if chart != self.chart:
            self.chart = chart
            if self._colours or "plot" in vars(self):
                self._draw()
            else:
                self._soon.start()

    def _catch_up(self) -> None:
        """On the screen, making the plot is enough for one go."""
        if "plot" in vars(self):
            self._draw()
        elif self.chart:
            _ = self.plot
            self._soon.start()

    def _draw(self) -> None:
        chart, c = self.chart, self._colours or theme.colours()
        if chart is None or self._soon.isActive():
            return
        self.plot.setBackground(c.base)
        self.title.setText(chart.title)
        self.setAccessibleName(chart.title)
        self.legend.show_series([each for each in chart.series if each.name], c)
        self.plot.clear()
        x_range, y_range = scales.ranges(chart)
        for name, axis, span in (("bottom", chart.x, x_range), ("left", chart.y, y_range)):
            if self._axes.get(name) == (axis, span, c, self.width()):
                continue
            self._axes[name] = axis, span, c, self.width()
            item = self.plot.getAxis(name)
            item.setPen(c.line)
            item.setTextPen(c.muted)
            item.enableAutoSIPrefix(False)
            item.setLabel(html.escape(axis.label), color=c.muted)
            item.showLabel(bool(axis.label))
            ticks = scales.ticks(axis, span)
            widest = max(
                (self.fontMetrics().horizontalAdvance(text) for _, text in ticks), default=0
            )
            if name == "left":
                item.setWidth(widest + (32 if axis.label else 12))
            else:  # where the labels would touch, every second or third will do
                ticks = ticks[:: 1 + len(ticks) * (widest + 6) // max(self.width() - 110, 100)]
            item.setTicks([ticks])
            item.setStyle(hideOverlappingLabels=False, tickTextOffset=5, tickLength=0)
        self.plot.addItem(_grid(chart, x_range, y_range, c))
        for each in chart.series:
            for item in self._drawn(each, chart, c, y_range):
                self.plot.addItem(item)
        self.plot.setRange(xRange=x_range, yRange=y_range, padding=0)

    def _drawn(
        self, each: Series, chart: Chart, c: Colours, y_range: tuple[float, float]
    ) -> list[pg.GraphicsObject]:
        x = scales.placed(chart.x, each.x)
        # Qt cannot draw a line that runs far off the screen.
        reach = 5 * (y_range[1] - y_range[0])
        y, upper = (
            np.clip(scales.placed(chart.y, v), y_range[0] - reach, y_range[1] + reach)
            for v in (each.y, each.upper)
        )
        pen, brush = styles.pen(each, c), styles.brush(each, c)
        if not len(x):
            return []
        if each.kind == b.MARK:
            return [pg.InfiniteLine(x[0], pen=pen)]
        if each.kind == b.POINTS:
            return [
                pg.ScatterPlotItem(
                    x, y, symbol=styles.symbol(each), size=8, pen=pen, brush=brush, antialias=True
                )
            ]
        if each.kind == b.BAND:
            edges = [pg.PlotCurveItem(x, values, pen=None) for values in (y, upper)]
            return [pg.FillBetweenItem(*edges, brush=brush)]
        if each.kind == b.BARS:
            width = 0.82 * (np.diff(x).min() if len(x) > 1 else 1)
            return [
                pg.BarGraphItem(
                    x=x, width=width, y0=upper if len(upper) else 0 * y, y1=y, pen=pen, brush=brush
                )
            ]
        if each.kind == b.SPANS:
            return [
                pg.BarGraphItem(
                    x0=np.minimum(x, each.upper),
                    x1=np.maximum(x, each.upper),
                    y=y,
                    height=each.thickness,
                    pen=pen,
                    brush=brush,
                )
            ]
        if each.kind == b.STEPS:
            x, y = np.repeat(x, 2)[1:], np.repeat(y, 2)[:-1]
        return [pg.PlotCurveItem(x, y, pen=pen, antialias=True)]

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() == event.oldSize().width():
            return
        if self._colours:
            self._draw()
        else:
            self._soon.start()

    def pixel_of(self, x: float, y: float) -> QPoint:
        assert self.chart
        point = QPointF(scales.placed(self.chart.x, (x,))[0], scales.placed(self.chart.y, (y,))[0])
        return self.plot.mapFromScene(self.plot.plotItem.vb.mapViewToScene(point))

    def tip_at(self, pixel: QPoint) -> str:
        if self.chart is None:
            return ""
        box = self.plot.plotItem.vb
        here, (across, up) = box.mapSceneToView(self.plot.mapToScene(pixel)), box.viewPixelSize()
        nearest, text = float(_NEAR), ""
        for each in self.chart.series:
            if each.tips:
                x, y = scales.placed(self.chart.x, each.x), scales.placed(self.chart.y, each.y)
                distances = np.hypot((x - here.x()) / across, (y - here.y()) / up)
                if distances.min() < nearest:
                    nearest, text = distances.min(), each.tips[distances.argmin()]
        return text

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            QToolTip.showText(event.globalPos(), basics.tip(self.tip_at(event.pos())), self)
            return True
        if event.type() == QEvent.Type.Wheel:
            event.ignore()  # so that the page scrolls
            return True
        return False


def _grid(
    chart: Chart, x_range: scales.Span, y_range: scales.Span, c: Colours
) -> pg.GraphicsObject:
    """Drawn as data, since pyqtgraph's own grid lies over the bars and hides the end labels."""
    kinds = {each.kind for each in chart.series}
    ends: list[tuple[float, float]] = []
    if b.BARS not in kinds:
        ends += [(x, y) for x, _ in scales.ticks(chart.x, x_range) for y in y_range]
    if b.SPANS not in kinds:
        ends += [(x, y) for y, _ in scales.ticks(chart.y, y_range) for x in x_range]
    x, y = np.array(ends).reshape(-1, 2).T
    return pg.PlotCurveItem(
        x,
        y,
        connect="pairs",
        pen=pg.mkPen(theme.mixed(c.line, c.base, 0.4), width=max(c.ink / 2, 1)),
    )


def picture(chart: Chart, width: int, height: int, sharpness: int = 3) -> QImage:
    """The chart in dark ink on white, whatever the theme, for paper."""
    view = ChartView(replace(theme.LIGHT, muted="#222222", line="#9aa3ad", ink=0.8 * sharpness))
    palette = view.palette()
    palette.setColor(QPalette.ColorRole.Window, Qt.GlobalColor.white)
    view.setPalette(palette)
    view.title.setStyleSheet("color: black; font-weight: 600")
    view.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    view.resize(width, height)
    view.show_chart(chart)
    view.show()
    image = QImage(
        math.ceil(width * sharpness), math.ceil(height * sharpness), QImage.Format.Format_RGB32
    )
    if image.isNull():
        raise MemoryError
    image.setDevicePixelRatio(sharpness)
    for _ in range(2):  # the axes learn their size on the first painting
        image.fill(Qt.GlobalColor.white)
        painter = QPainter(image)
        view.render(painter, QPoint())
        painter.end()
    view.close()
    # At once: no event loop runs while a report is printed, and it may have hundreds of charts.
    view.plot.close()
    shiboken6.delete(view)
    del view
    gc.collect(1)
    return image
