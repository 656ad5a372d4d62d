"""How much room there is. At 150%, a 1366 x 768 screen leaves a window only 911 x 449."""

from PySide6.QtCore import QSize
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QDialog, QWidget

_NARROW, _SHORT = 1150, 600


def is_narrow(widget: QWidget) -> bool:
    return widget.window().width() < _NARROW


def is_short(widget: QWidget) -> bool:
    return widget.window().height() < _SHORT


def size_dialog(dialog: QDialog, wanted: QSize) -> None:
    """As large as is wanted, but no larger than the window that it belongs to."""
    parent = dialog.parentWidget()
    dialog.resize(wanted.boundedTo(parent.window().size()) if parent else wanted)


class Room(QWidget):
    """Gives a widget whatever height is left, but at least `least`, whatever its texts ask for."""

    def __init__(self, inside: QWidget, least: int) -> None:
        super().__init__()
        self._inside = inside
        inside.setParent(self)
        self.setMinimumHeight(least)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._inside.setFixedSize(self.size())
