"""How a table is moved through by keyboard: as in Excel, with a frame round the current cell."""

from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QModelIndex, QRectF, Qt
from PySide6.QtGui import QColor, QFocusEvent, QKeyEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QTableView

from desktop import theme
from desktop.keyboard import focus
from desktop.widgets.table_model import Index, TableModel

_KEY, _SELECT = Qt.Key, QItemSelectionModel.SelectionFlag
ARROWS = {
    _KEY.Key_Up: (-1, 0),
    _KEY.Key_Down: (1, 0),
    _KEY.Key_Left: (0, -1),
    _KEY.Key_Right: (0, 1),
}
_CORNERS = (_KEY.Key_Home, _KEY.Key_End)
_BY_KEY = (
    Qt.FocusReason.TabFocusReason,
    Qt.FocusReason.BacktabFocusReason,
    Qt.FocusReason.ShortcutFocusReason,
)


class KeyedTable(QTableView):
    rows: TableModel
    selects_on_entry = True  # so that Copy, Paste and the buttons act on the framed cell

    def go_to_cell(self, row: int, column: int) -> bool:
        """False if there is no such cell."""
        if (there := self.rows.index(row, column)).isValid():
            self.selectionModel().setCurrentIndex(there, self._selecting())
        return there.isValid()

    def select_some_row(self) -> None:
        """If none is selected: that where the chief last was, or else the first."""
        if not self.selectionModel().hasSelection():
            here = self.currentIndex()
            self.go_to_cell(max(here.row(), 0), max(here.column(), 0))

    def _selecting(self) -> QItemSelectionModel.SelectionFlag:
        by_rows = self.selectionBehavior() == QTableView.SelectionBehavior.SelectRows
        return _SELECT.ClearAndSelect | _SELECT.Rows if by_rows else _SELECT.ClearAndSelect

    @contextmanager
    def keeping_place(self) -> Iterator[None]:
        """Qt forgets the current cell when a row comes or goes."""
        row, column = self.currentIndex().row(), self.currentIndex().column()
        yield
        if row < 0 or self.currentIndex().isValid():
            return
        there = self.rows.index(
            min(row, len(self.rows.shown) - 1), min(column, len(self.rows.columns) - 1)
        )
        selects = self.hasFocus() and self.selects_on_entry
        self.setAutoScroll(False)
        self.selectionModel().setCurrentIndex(
            there, self._selecting() if selects else _SELECT.NoUpdate
        )
        self.setAutoScroll(True)

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        if self.selects_on_entry and event.reason() in _BY_KEY:
            self.select_some_row()

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        if self.hasFocus() and current.isValid():  # a table in a report is scrolled by the report
            focus.bring_into_sight(self.viewport(), self.visualRect(current))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, here, held = _KEY(event.key()), self.currentIndex(), event.modifiers()
        if not here.isValid():
            super().keyPressEvent(event)
        elif key in ARROWS and held & Qt.KeyboardModifier.ControlModifier:
            self._leap(here, *ARROWS[key], bool(held & Qt.KeyboardModifier.ShiftModifier))
        elif key in _CORNERS and held == Qt.KeyboardModifier.ControlModifier:
            super().keyPressEvent(event)  # which moves the frame and leaves the selection behind
            self.go_to_cell(self.currentIndex().row(), self.currentIndex().column())
        elif key == _KEY.Key_Space and (ticked := self.rows.columns[0].ticked):
            record = self.rows.shown[here.row()]
            self.rows.on_tick(record, not ticked(record))  # from any cell of the row
        else:
            super().keyPressEvent(event)

    def _leap(self, here: QModelIndex, down: int, right: int, extends: bool) -> None:
        """To the end of the filled cells, or over blank ones to the next that is filled."""

        def beyond(cell: QModelIndex) -> QModelIndex:
            return self.rows.index(cell.row() + down, cell.column() + right)

        there, is_run = here, bool(here.data() and beyond(here).data())
        while (onward := beyond(there)).isValid() and (onward.data() or not is_run):
            there = onward
            if not is_run and there.data():
                break
        chosen = self.selectionModel()
        if extends and self.selectionMode() != QTableView.SelectionMode.SingleSelection:
            spans = chosen.selection()
            start = here
            if spans.count():  # from the corner opposite the current cell
                span = spans.at(spans.count() - 1)
                start = self.rows.index(
                    span.top() if here.row() == span.bottom() else span.bottom(),
                    span.left() if here.column() == span.right() else span.right(),
                )
            chosen.setCurrentIndex(there, _SELECT.NoUpdate)
            chosen.select(QItemSelection(start, there), self._selecting())
        else:
            self.go_to_cell(there.row(), there.column())

    def sort_here(self) -> None:
        """As a click on the current column's heading: up, then down, then as it was."""
        header, column = self.horizontalHeader(), self.currentIndex().column()
        if header.sortIndicatorSection() != column:
            self.sortByColumn(column, Qt.SortOrder.AscendingOrder)
        elif header.sortIndicatorOrder() == Qt.SortOrder.AscendingOrder:
            self.sortByColumn(column, Qt.SortOrder.DescendingOrder)
        else:
            self.sortByColumn(-1, Qt.SortOrder.AscendingOrder)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.hasFocus() and self.currentIndex().isValid():
            with QPainter(self.viewport()) as painter:
                pen = QPen(QColor(theme.colours().accent), 2)
                pen.setJoinStyle(Qt.PenJoinStyle.MiterJoin)
                painter.setPen(pen)
                box = QRectF(self.visualRect(self.currentIndex()))
                painter.drawRect(box.adjusted(1, 1, -1, -1))
