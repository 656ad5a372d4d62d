"""A list of pages down the side."""

from collections.abc import Callable

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import (
    QListWidget,
    QStackedWidget,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTabWidget,
    QWidget,
)

from desktop import theme
from desktop.keyboard import focus
from desktop.widgets import basics
from desktop.widgets.table_model import Index

_WRAP = Qt.TextFlag.TextWordWrap.value


def side_list(width: int) -> QListWidget:
    made = QListWidget()
    made.setProperty("role", "pages")
    made.setFixedWidth(width)
    made.setWordWrap(True)
    made.setItemDelegate(_WrappedItems(made))
    made.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
    made.setTextElideMode(Qt.TextElideMode.ElideNone)
    made.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    return made


class _WrappedItems(QStyledItemDelegate):
    """Qt measures an item's lines without the style sheet's padding, and then cuts them short."""

    def __init__(self, owner: QListWidget) -> None:
        super().__init__(owner)
        self._owner = owner

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        width = self._owner.width() - 28
        text = self._owner.fontMetrics().boundingRect(0, 0, width, 2000, _WRAP, index.data())
        return QSize(width, text.height() + 16)


class TitledItems(QStyledItemDelegate):
    """Draws a list's item as its name in bold, over the sentence in its UserRole."""

    def __init__(self, owner: QListWidget) -> None:
        super().__init__(owner)
        self._owner = owner

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        metrics, width = self._owner.fontMetrics(), self._owner.width() - 44
        text = metrics.boundingRect(0, 0, width, 2000, _WRAP, index.data(Qt.ItemDataRole.UserRole))
        return QSize(width, metrics.height() + text.height() + 14)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        c, box, font = theme.colours(), self._owner.visualRect(index), self._owner.font()
        painter.save()
        if index.row() == self._owner.currentRow():
            painter.setPen(QColor(c.accent if self._owner.hasFocus() else c.selected))
            painter.setBrush(QColor(c.selected))
            painter.drawRoundedRect(box.adjusted(0, 0, -2, -1), 4, 4)
        box = QRect(box.left() + 10, box.top() + 6, self._owner.width() - 44, box.height())
        painter.setPen(QColor(c.muted))
        below = box.translated(0, self._owner.fontMetrics().height() + 1)
        painter.drawText(below, _WRAP, index.data(Qt.ItemDataRole.UserRole))
        font.setBold(True)
        painter.setFont(font)
        painter.setPen(QColor(c.text))
        painter.drawText(
            box,
            0,
            painter.fontMetrics().elidedText(
                index.data(), Qt.TextElideMode.ElideRight, box.width()
            ),
        )
        painter.restore()


class SidePages(QWidget):
    """Each page is made when it is first turned to."""

    def __init__(self, pages: dict[str, Callable[[], QWidget]], width: int = 160) -> None:
        super().__init__()
        self.names, self.stack = side_list(width), QStackedWidget()
        self._makers = list(pages.values())
        self._made: dict[int, QWidget] = {}
        self.names.addItems(list(pages))
        self.names.currentRowChanged.connect(self._show)
        self.names.setCurrentRow(0)
        self._side = basics.column(self.names, grow=self.names)
        self.setLayout(basics.row(self._side, self.stack, grow=self.stack))

    def add_below(self, *widgets: QWidget) -> None:
        for widget in widgets:
            self._side.addWidget(widget)

    def _show(self, row: int) -> None:
        if row not in self._made:
            basics.paint_later(self.stack)
            self._made[row] = self._makers[row]()
            self.stack.addWidget(self._made[row])
        self.stack.setCurrentWidget(self._made[row])


def turn_to_page(within: QWidget, name: str) -> bool:
    """Shows the inner tab or side page whose name begins so. False if there is none."""
    for pages in within.findChildren(SidePages):
        for item in pages.names.findItems(name, Qt.MatchFlag.MatchStartsWith):
            pages.names.setCurrentItem(item)
            focus.go_into(pages.stack)
            return True
    for tabs in within.findChildren(QTabWidget):
        for n in range(tabs.count()):
            if tabs.tabText(n).startswith(name):
                tabs.setCurrentIndex(n)
                focus.go_into(tabs.currentWidget())
                return True
    return False
