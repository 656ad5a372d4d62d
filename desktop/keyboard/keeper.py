"""Follows the focus: rings it, hands it the common keys, and finds it a place when it loses one.

Only the widget that has the focus is watched. A filter on the application would call into Python
for every event of every widget.
"""

import time

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractItemView, QApplication, QFileDialog, QWidget
from shiboken6 import isValid

from desktop.keyboard import focus, keys, order
from desktop.keyboard.ring import Ring, needs_ring


def _lineage(widget: QWidget) -> list[QWidget]:
    """It and its parents, up to its window."""
    line = [widget]
    while not line[-1].isWindow() and (above := line[-1].parentWidget()) is not None:
        line.append(above)
    return line


class Keeper(QObject):
    def __init__(self, app: QApplication) -> None:
        super().__init__(app)
        self._ring: Ring | None = None
        self._places: list[list[QWidget]] = []  # for each window, the lineage of its last focus
        self._lost: list[QWidget] = []  # that of a widget that was hidden or greyed with the focus
        self._lost_at = 0.0
        self._awaited: QWidget | None = None  # a greyed table, which is to have the focus back
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self._settle)
        app.focusChanged.connect(self._follow)

    def _follow(self, old: QWidget | None, new: QWidget | None) -> None:
        if self._ring is not None and isValid(self._ring):
            self._ring.hide()
            self._ring.deleteLater()
        self._ring = None
        if new is None:
            if self._places and not order.is_usable(self._places[-1][0]):
                self._lose(self._places[-1])
            return
        line = _lineage(new)
        if isinstance(line[-1], QFileDialog) or line[-1].windowType() == Qt.WindowType.Popup:
            return
        new.installEventFilter(self)
        if needs_ring(new) and not new.property("is_cell_editor"):
            self._ring = Ring(new)
        places = [place for place in self._places if isValid(place[-1])]
        before = next((place for place in places if place[-1] is line[-1]), None)
        self._places = [*(place for place in places if place is not before), line]
        if before and not order.is_usable(before[0]):
            self._lose(before)
        elif not self._lost:
            focus.note_visit(new)

    def _lose(self, line: list[QWidget]) -> None:
        if not self._lost:
            self._lost, self._lost_at = line, time.perf_counter()
        self._soon.start()

    def _settle(self) -> None:
        """Qt hands a lost focus to whatever was made next, which may be in the status bar."""
        line, self._lost = self._lost, []
        if not line or not order.is_usable(line[-1]) or not line[-1].isActiveWindow():
            return
        if focus.was_sent_since(self._lost_at):
            return
        if order.is_usable(line[0]):
            line[0].setFocus()
            return
        around = [each for each in line if order.is_usable(each)]
        nearest = next(filter(order.controls, around), line[-1])
        focus.go_into(next(filter(order.panes, around), nearest))
        self._lost = []  # that was no loss
        if isinstance(line[0], QAbstractItemView) and isValid(line[0]) and line[0].isVisible():
            self._awaited = line[0]

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        if kind == QEvent.Type.EnabledChange:
            if watched is self._awaited and order.is_usable(self._awaited):
                self._awaited.setFocus()
                self._awaited = None
        elif kind in (QEvent.Type.KeyPress, QEvent.Type.MouseButtonPress):
            self._awaited = None
            if isinstance(event, QKeyEvent) and isinstance(watched, QWidget) and watched.hasFocus():
                return keys.handle(watched, event)
        return False
