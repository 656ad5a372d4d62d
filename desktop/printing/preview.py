"""The print preview. Qt's own keeps every page's pictures, so this one draws only those in view."""

from PySide6.QtCore import QRect, Qt, QTimer
from PySide6.QtGui import (
    QImage,
    QKeyEvent,
    QPageLayout,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QShowEvent,
)
from PySide6.QtWidgets import QAbstractScrollArea, QDialog, QWidget

from core.common import formatting
from core.common.progress import Progress, unwatched
from core.report.blocks import Report
from desktop.printing import output
from desktop.printing.pages import Pages
from desktop.widgets import basics

_GAP = 14  # pixels around a page
_ZOOMS = (0.3, 4.0)  # the least and the most pixels to a point
_ZOOM_KEYS = {Qt.Key.Key_Plus: 1.25, Qt.Key.Key_Equal: 1.25, Qt.Key.Key_Minus: 0.8}


class Sheets(QAbstractScrollArea):
    def __init__(self, pages: Pages) -> None:
        super().__init__()
        layout = output.page_layout()
        self._pages = pages
        self._paper = layout.fullRect(QPageLayout.Unit.Point).size()
        self._corner = layout.paintRect(QPageLayout.Unit.Point).topLeft()
        self._zoom = self.logicalDpiX() / 72
        self.drawn: dict[int, QImage] = {}
        # A chart is a widget, and one widget may not be drawn while another is painting.
        self._later = QTimer(self, singleShot=True, interval=0)
        self._later.timeout.connect(self._draw_next)
        self.setAccessibleName("The pages as they will print")

    @property
    def count(self) -> int:
        return len(self._pages.pages)

    def zoom_by(self, factor: float) -> None:
        place = self.verticalScrollBar().value() / self._pitch()
        self._zoom = min(max(self._zoom * factor, _ZOOMS[0]), _ZOOMS[1])
        self.drawn = {}
        self._set_ranges()
        self.verticalScrollBar().setValue(round(place * self._pitch()))
        self.viewport().update()

    def fit_page(self) -> None:
        self.zoom_by((self.viewport().height() - 2 * _GAP) / self._paper.height() / self._zoom)
        self.turn_to(round(self.verticalScrollBar().value() / self._pitch()))

    def turn_to(self, page: int) -> None:
        self.verticalScrollBar().setValue(page * self._pitch())

    def _pitch(self) -> int:
        return (self._paper * self._zoom).toSize().height() + _GAP

    def _set_ranges(self) -> None:
        room = self.viewport().size()
        for bar, whole, seen in (
            (self.verticalScrollBar(), self.count * self._pitch() + _GAP, room.height()),
            (self.horizontalScrollBar(), self._place(0).width() + 2 * _GAP, room.width()),
        ):
            bar.setRange(0, max(whole - seen, 0))
            bar.setPageStep(seen)
            bar.setSingleStep(30)

    def _place(self, page: int) -> QRect:
        size = (self._paper * self._zoom).toSize()
        left = max((self.viewport().width() - size.width()) // 2, _GAP)
        return QRect(
            left - self.horizontalScrollBar().value(),
            _GAP + page * self._pitch() - self.verticalScrollBar().value(),
            size.width(),
            size.height(),
        )

    def _in_view(self) -> range:
        top = self.verticalScrollBar().value()
        last = (top + self.viewport().height()) // self._pitch()
        return range(top // self._pitch(), min(last + 1, self.count))

    def _draw_next(self) -> None:
        wanted = self._in_view()
        self.drawn = {page: image for page, image in self.drawn.items() if page in wanted}
        page = next((page for page in wanted if page not in self.drawn), None)
        if page is not None:
            sharpness = max(self.devicePixelRatioF(), 2)  # a chart shrinks better in two steps
            scale = self._zoom * sharpness
            image = QImage((self._paper * scale).toSize(), QImage.Format.Format_RGB32)
            if image.isNull():
                raise MemoryError
            image.fill(Qt.GlobalColor.white)
            with QPainter(image) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.scale(scale, scale)
                painter.translate(self._corner)
                painter.scale(0.1, 0.1)
                self._pages.paint(painter, page)
            size = self._place(page).size() * self.devicePixelRatioF()
            self.drawn[page] = image.scaled(size, mode=Qt.TransformationMode.SmoothTransformation)
            self.viewport().update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), Qt.GlobalColor.gray)
            for page in self._in_view():
                if page in self.drawn:
                    painter.drawImage(self._place(page), self.drawn[page])
                else:
                    painter.fillRect(self._place(page), Qt.GlobalColor.white)
                    self._later.start()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._set_ranges()

    def showEvent(self, event: QShowEvent) -> None:
        """A page begins no wider than its room."""
        room = self.width() - self.verticalScrollBar().sizeHint().width() - 3 * _GAP
        self.zoom_by(min(room / self._place(0).width(), 1))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if key in (Qt.Key.Key_Home, Qt.Key.Key_End):
            self.turn_to(0 if key == Qt.Key.Key_Home else self.count - 1)
        elif key in _ZOOM_KEYS:
            self.zoom_by(_ZOOM_KEYS[key])
        else:
            super().keyPressEvent(event)


class Preview(QDialog):
    def __init__(self, report: Report, parent: QWidget, progress: Progress = unwatched) -> None:
        pages = output.paginate(report, output.page_layout(), progress)
        super().__init__(parent)
        self.setWindowTitle("Print preview")
        self.resize(parent.window().size() * 0.92)
        self.pages = Sheets(pages)
        zoom = (
            basics.button("Larger", lambda: self.pages.zoom_by(1.25)),
            basics.button("Smaller", lambda: self.pages.zoom_by(0.8)),
            basics.button("Whole page", self.pages.fit_page),
            basics.label(formatting.count(self.pages.count, "page"), "muted", wrap=False),
        )
        foot, _ = basics.dialog_buttons(self, "Print…", *zoom)
        self.setLayout(basics.column(self.pages, foot, margin=basics.MARGIN, grow=self.pages))
