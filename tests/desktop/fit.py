"""Finds what does not fit a window, and walks through every page that it has."""

from PySide6.QtCore import QPoint, QRect
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractScrollArea,
    QComboBox,
    QHeaderView,
    QLabel,
    QLineEdit,
    QTabBar,
    QTableView,
    QTabWidget,
    QWidget,
)

from desktop.plots.diagram_view import DiagramView
from desktop.widgets.pages import SidePages

# What a maximised window has inside its title bar and above the task bar of Windows.
SCREENS = {"125%": (1093, 551), "150%": (911, 449), "1024 x 768": (1024, 705)}
_PIECES = (QAbstractButton, QAbstractScrollArea, QComboBox, QLabel, QLineEdit)


def _named(widget):
    text = widget.text() if hasattr(widget, "text") else widget.accessibleName()
    return f"{type(widget).__name__} “{text[:40]}”"


def _is_within(widget, kinds):
    while widget := widget.parentWidget():
        if isinstance(widget, kinds):
            return True
    return False


def _scrolls_sideways(widget):
    if not isinstance(widget, QAbstractScrollArea) or isinstance(widget, QTableView):
        return False
    return widget.horizontalScrollBar().maximum() > 0


def misfits(window, size):
    """Anything that makes the window larger, scrolls it sideways, or is squeezed or cut off."""
    found = []
    if window.width() > size[0] or window.height() > size[1]:
        found.append(f"the window is {window.width()} x {window.height()}")
    for bar in window.findChildren(QTabBar):
        if bar.isVisible() and bar.sizeHint().width() > bar.width():
            found.append(f"the tabs from “{bar.tabText(0)}” on overflow")
    for each in window.findChildren(QWidget):
        if not isinstance(each, _PIECES) or not each.isVisible() or each.window() is not window:
            continue
        # A diagram or a table may be of any width, and scrolls by itself.
        if isinstance(each, QHeaderView) or _is_within(
            each, (DiagramView, QTableView, QTabBar, QLineEdit)
        ):
            continue
        box = QRect(each.mapTo(window, QPoint()), each.size())
        least = each.minimumSizeHint()
        if _scrolls_sideways(each):
            found.append(f"{_named(each)} scrolls sideways")
        elif box.right() >= window.width():
            found.append(f"{_named(each)} reaches past the edge")
        elif isinstance(each, QAbstractButton | QLabel):
            tall = each.heightForWidth(each.width()) if each.hasHeightForWidth() else least.height()
            if each.width() < least.width() - 2 or each.height() < tall - 2:
                found.append(f"{_named(each)} is squeezed")
            elif each.width() < 120 and tall > 5 * each.fontMetrics().height():
                found.append(f"{_named(each)} is folded into a narrow column")
    return found


def rows_in_sight(table):
    seen = table.viewport().visibleRegion().boundingRect()
    return seen.height() // table.verticalHeader().defaultSectionSize()


def pages_of(chief, within):
    """Turns to each side page and inner tab, and yields its name."""
    sides = [each for each in within.findChildren(SidePages) if each.isVisible()]
    tabs = [each for each in within.findChildren(QTabWidget) if each.isVisible()]
    if sides:
        for row in range(sides[0].names.count()):
            sides[0].names.setCurrentRow(row)
            chief.wait()
            yield sides[0].names.item(row).text()
    elif tabs:
        for n in filter(tabs[0].isTabVisible, range(tabs[0].count())):
            tabs[0].setCurrentIndex(n)
            chief.wait()
            for inner in pages_of(chief, tabs[0].currentWidget()):
                yield f"{tabs[0].tabText(n)} {inner}".strip()
        tabs[0].setCurrentIndex(0)
    else:
        yield ""
