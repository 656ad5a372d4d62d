"""The keys that do the same in every window and dialog."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QAbstractItemView,
    QLineEdit,
    QListWidget,
    QMainWindow,
    QPushButton,
    QTabBar,
    QTabWidget,
    QTextBrowser,
    QToolTip,
    QWidget,
)

from desktop.keyboard import focus, order

_KEY, _HELD = Qt.Key, Qt.KeyboardModifier


def handle(widget: QWidget, event: QKeyEvent) -> bool:
    """Whether the key has been dealt with, so that the widget is not to see it."""
    key, held = event.key(), event.modifiers()
    with_ctrl, with_shift = bool(held & _HELD.ControlModifier), bool(held & _HELD.ShiftModifier)
    step = -1 if with_shift or key in (_KEY.Key_Backtab, _KEY.Key_PageUp) else 1
    if key in (_KEY.Key_Tab, _KEY.Key_Backtab):
        return _turn_page(widget, step, False) if with_ctrl else _tab(widget, step)
    if key in (_KEY.Key_PageDown, _KEY.Key_PageUp) and with_ctrl:
        return _turn_page(widget, step, True)
    if key == _KEY.Key_F6:
        return _next_pane(widget, step)
    if key == _KEY.Key_F1 and with_shift:
        return _explain(widget)
    if event.matches(QKeySequence.StandardKey.Find):
        return _find(widget)
    is_enter = key in (_KEY.Key_Return, _KEY.Key_Enter)
    if is_enter and isinstance(widget, QPushButton):
        # Left to Qt, Enter on Cancel would press the dialog's main button.
        if not event.isAutoRepeat():
            widget.click()
        return True
    if order.is_side_list(widget) and (is_enter or key == _KEY.Key_Right):
        return _to_page(widget)
    if isinstance(widget, QLineEdit) and _is_filter(widget):
        if key == _KEY.Key_Escape and widget.text():
            widget.clear()
            return True
        if is_enter or key == _KEY.Key_Down:
            return _to_filtered(widget)
    return False


def _tab(widget: QWidget, step: int) -> bool:
    if widget.property("is_cell_editor") or isinstance(widget, QTextBrowser):
        return False  # the one goes on to the next cell, and the other through its links
    if hasattr(widget, "tab_along") and widget.tab_along(step):
        return True
    controls = order.controls(widget.window())
    if widget not in controls:
        return False
    reason = Qt.FocusReason.TabFocusReason if step > 0 else Qt.FocusReason.BacktabFocusReason
    focus.go_to(controls[(controls.index(widget) + step) % len(controls)], reason)
    return True


def _next_pane(widget: QWidget, step: int) -> bool:
    """Round the tables and lists, by way of the page's first button and the dialog's main one."""
    window = widget.window()
    controls = order.controls(window)
    tools = [each for each in controls if not isinstance(each, QTabBar)]
    main = [each for each in tools if each.property("role") == "primary"]
    stops = {*order.panes(window), *(tools[:1] if isinstance(window, QMainWindow) else main)}
    here = controls.index(widget) if widget in controls else 0
    onward = (controls[(here + step * n) % len(controls)] for n in range(1, len(controls) + 1))
    if (stop := next((each for each in onward if each in stops), None)) is not None:
        focus.go_to(stop)
    return True


def _turn_page(widget: QWidget, step: int, innermost: bool) -> bool:
    window = widget.window()
    turners = [
        each
        for each in order.controls(window)
        if isinstance(each, QTabBar)
        or (order.is_side_list(each) and isinstance(window, QMainWindow))
    ]
    if not turners:
        return False
    focus.finish_typing()
    turner = turners[-1 if innermost else 0]
    if isinstance(turner, QListWidget) and turner.count():
        turner.setCurrentRow((turner.currentRow() + step) % turner.count())
    elif isinstance(turner, QTabBar) and isinstance(tabs := turner.parent(), QTabWidget):
        shown = list(filter(tabs.isTabVisible, range(tabs.count())))
        tabs.setCurrentIndex(shown[(shown.index(tabs.currentIndex()) + step) % len(shown)])
        if widget is not turner:
            focus.go_into(tabs.currentWidget())
    return True


def _to_page(names: QWidget) -> bool:
    """To the first control beside a list of pages."""
    controls, edge = order.controls(names.window()), names.mapToGlobal(names.rect().topRight()).x()
    after = controls[controls.index(names) :]
    first = next((each for each in after if each.mapToGlobal(QPoint()).x() > edge), None)
    if first is not None:
        focus.go_to(first)
    return True


def _is_filter(widget: QWidget) -> bool:
    return isinstance(widget, QLineEdit) and widget.isClearButtonEnabled()


def _find(widget: QWidget) -> bool:
    box = next(filter(_is_filter, order.controls(widget.window())), None)
    if box is not None:
        focus.go_to(box)
    return box is not None


def _to_filtered(box: QLineEdit) -> bool:
    """To the table that the box names as its own, or else to the list below it."""
    controls = order.controls(box.window())
    below = (
        each for each in controls[controls.index(box) :] if isinstance(each, QAbstractItemView)
    )
    table = box.property("filters") or next(below, None)
    box.returnPressed.emit()
    if table is not None:
        focus.go_to(table)
    return True


def _explain(widget: QWidget) -> bool:
    """Shows what pointing at it would: for a cell, its whole text and what its column means."""
    tips, at = [widget.toolTip()], QPoint(0, widget.height() // 2)
    if isinstance(widget, QAbstractItemView) and (cell := widget.currentIndex()).isValid():
        role = Qt.ItemDataRole.ToolTipRole
        about = widget.model().headerData(cell.column(), Qt.Orientation.Horizontal, role)
        tips = [cell.data(role), about]
        at = widget.viewport().mapTo(widget, widget.visualRect(cell).center())
    QToolTip.showText(widget.mapToGlobal(at), "<hr>".join(filter(None, tips)), widget)
    return True
