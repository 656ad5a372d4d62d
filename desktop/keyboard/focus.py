"""Moves the keyboard to where the work is, and keeps that place in sight."""

import time

from PySide6.QtCore import QPoint, QRect, Qt, QTimer
from PySide6.QtWidgets import QApplication, QScrollArea, QWidget

from desktop.keyboard import order

_VISITED, _SENT = "visited", "sent"
_ENOUGH = 90  # pixels of a tall table; to show it all might scroll its buttons out of sight
_LOOK_EVERY, _MOST_LOOKS = 100, 300  # ms, and times: for a table that is still being worked out


def note_visit(widget: QWidget) -> None:
    widget.setProperty(_VISITED, time.perf_counter())


def bring_into_sight(widget: QWidget, part: QRect) -> None:
    """Scrolls whatever holds the widget. Of a part too tall for that, the top is shown."""
    above = widget.parentWidget()
    while above is not None:
        if isinstance(above, QScrollArea) and (held := above.widget()):
            for corner in (part.bottomRight(), part.topLeft()):
                at: QPoint = widget.mapTo(held, corner)
                above.ensureVisible(at.x(), at.y(), 4, 4)
        above = None if above.isWindow() else above.parentWidget()


def go_to(widget: QWidget, reason: Qt.FocusReason = Qt.FocusReason.ShortcutFocusReason) -> None:
    bring_into_sight(widget, QRect(0, 0, widget.width(), min(widget.height(), _ENOUGH)))
    widget.clearFocus()  # Qt may have left it there by chance, and it would not hear the reason
    widget.setFocus(reason)
    note_visit(widget)
    widget.setProperty(_SENT, time.perf_counter())


def was_sent_since(moment: float) -> bool:
    """Whether the focus is where `go_to` has put it since then, and not where Qt dropped it."""
    focused = QApplication.focusWidget()
    return focused is not None and (focused.property(_SENT) or 0) >= moment


def go_into(page: QWidget) -> None:
    """To the pane last worked in, or the list of pages, or the largest, or the first control."""

    def claim(pane: QWidget) -> tuple[float, bool, int]:
        return pane.property(_VISITED) or 0, order.is_side_list(pane), pane.width() * pane.height()

    if panes := order.panes(page):
        go_to(max(panes, key=claim))
    elif controls := order.controls(page):
        go_to(controls[0])
        _await_pane(page, controls[0], _MOST_LOOKS)


def _await_pane(page: QWidget, meanwhile: QWidget, looks: int) -> None:
    """The focus goes on to a table that turns up, unless the chief has moved it first."""

    def look() -> None:
        if not (order.is_usable(meanwhile) and meanwhile.hasFocus()):
            return
        if order.panes(page):
            go_into(page)
        elif looks:
            _await_pane(page, meanwhile, looks - 1)

    QTimer.singleShot(_LOOK_EVERY, page, look)


def finish_typing() -> None:
    """Takes in a value that is still being typed, and leaves the keyboard where it was."""
    if (focused := QApplication.focusWidget()) is not None:
        focused.clearFocus()  # a cell's box closes, and hands the focus to its table
        if QApplication.focusWidget() is None and order.is_usable(focused):
            focused.setFocus()
