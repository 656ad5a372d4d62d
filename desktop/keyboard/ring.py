"""The ring round whatever has the keyboard. Fusion's own is too faint, and many have none."""

from PySide6.QtCore import QEvent, QObject, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QRegion
from PySide6.QtWidgets import QTabBar, QWidget

from desktop import theme
from desktop.keyboard.order import is_side_list


def needs_ring(widget: QWidget) -> bool:
    """A row of tabs, a list of pages and a diagram mark their current item themselves."""
    return not (
        isinstance(widget, QTabBar) or is_side_list(widget) or widget.property("marks_focus")
    )


class Ring(QWidget):
    """It lies on the edge of its parent, so that it moves and scrolls with it."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._is_on_accent = parent.property("role") == "primary"
        parent.installEventFilter(self)
        self._cover(parent)
        self.show()

    def _cover(self, parent: QWidget) -> None:
        box = parent.rect()
        self.setGeometry(box)
        # With its middle cut out, a table under it need not be painted afresh as it scrolls.
        self.setMask(QRegion(box).subtracted(QRegion(box.adjusted(4, 4, -4, -4))))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize and isinstance(watched, QWidget):
            self._cover(watched)
        return False

    def paintEvent(self, event: QPaintEvent) -> None:
        c, box = theme.colours(), QRectF(self.rect()).adjusted(1, 1, -1, -1)
        is_wrong = bool(self.parent().property("wrong"))
        colour = c.text if self._is_on_accent else c.error if is_wrong else c.accent
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(colour), 2))
            painter.drawRoundedRect(box, 3, 3)
            if self._is_on_accent:
                painter.setPen(QPen(QColor(c.on_accent), 1))
                painter.drawRoundedRect(box.adjusted(1.5, 1.5, -1.5, -1.5), 2, 2)
