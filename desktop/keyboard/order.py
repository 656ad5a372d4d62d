"""A window's controls in the order in which they are read.

Qt's own order is that in which they were made, which puts a box added late after Cancel.
"""

from collections.abc import Iterator

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QAbstractItemView,
    QAbstractScrollArea,
    QComboBox,
    QGridLayout,
    QLayout,
    QLineEdit,
    QMainWindow,
    QRadioButton,
    QScrollArea,
    QSplitter,
    QTabBar,
    QTabWidget,
    QWidget,
)
from shiboken6 import isValid

_DIRECT = Qt.FindChildOption.FindDirectChildrenOnly


def is_usable(widget: QWidget) -> bool:
    return isValid(widget) and widget.isVisible() and widget.isEnabled()


def _laid_out(layout: QLayout) -> Iterator[QWidget]:
    numbers = list(range(layout.count()))
    if isinstance(layout, QGridLayout):
        numbers.sort(key=layout.getItemPosition)  # type: ignore[arg-type]
    for item in filter(None, map(layout.itemAt, numbers)):
        if widget := item.widget():
            yield widget
        elif inner := item.layout():
            yield from _laid_out(inner)


def _inside(widget: QWidget) -> list[QWidget]:
    found: list[QWidget | None]
    if isinstance(widget, QComboBox | QLineEdit | QTabBar):
        found = []
    elif isinstance(widget, QMainWindow):
        found = [widget.centralWidget(), widget.statusBar()]
    elif isinstance(widget, QTabWidget):
        found = [widget.tabBar(), widget.cornerWidget(), widget.currentWidget()]
    elif isinstance(widget, QSplitter):
        found = [widget.widget(n) for n in range(widget.count())]
    elif isinstance(widget, QAbstractScrollArea):
        return _inside(widget.viewport())
    elif (layout := widget.layout()) is not None:
        found = list(_laid_out(layout))
    else:
        children = widget.findChildren(QWidget, options=_DIRECT)
        placed = sorted(children, key=lambda child: (child.y(), child.x()))
        found = [*placed]
    return [each for each in found if each is not None and not each.isWindow()]


def in_sight(root: QWidget) -> Iterator[QWidget]:
    """`root` and all that is shown within it."""
    if root.isVisible():
        yield root
        for each in _inside(root):
            yield from in_sight(each)


def _takes_focus(widget: QWidget) -> bool:
    policy = widget.focusPolicy()
    if isinstance(widget, QRadioButton):
        return widget.isEnabled()  # Qt stops at one of a group, which suits only adjacent ones
    if type(widget) is QScrollArea and not widget.verticalScrollBar().maximum():
        return False  # a mere holder, in which the arrows would have nothing to do
    by_tab = policy.value & Qt.FocusPolicy.TabFocus.value
    return bool(by_tab) and widget.isEnabled() and widget.focusProxy() is None


def controls(root: QWidget) -> list[QWidget]:
    return list(filter(_takes_focus, in_sight(root)))


def is_side_list(widget: QWidget) -> bool:
    return isinstance(widget, QAbstractItemView) and widget.property("role") == "pages"


def panes(root: QWidget) -> list[QWidget]:
    """The tables, lists and reports, without those that are part of another."""
    found: list[QWidget] = []
    for each in controls(root):
        if isinstance(each, QAbstractScrollArea) and not (found and found[-1].isAncestorOf(each)):
            found.append(each)
    return found
