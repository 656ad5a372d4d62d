"""Paints a table's cells."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QStyle, QStyledItemDelegate

from desktop.widgets.table_model import Index, TableModel

_LEFT = (Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter).value
_RIGHT = (Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter).value
_MARKED = (QStyle.StateFlag.State_Selected | QStyle.StateFlag.State_HasFocus).value
_ELIDE = Qt.TextElideMode.ElideRight


class QuickCells(QStyledItemDelegate):
    """Qt's own painter asks the model seven things about each cell, which is too slow in Python.

    Plain cells are painted here from one look at the record; the rest are left to Qt.
    """

    def __init__(self, model: TableModel, margin: int = 7) -> None:
        super().__init__(model)
        self.model, self.margin = model, margin

    def paint(self, painter: QPainter, option: Any, index: Index) -> None:
        column, record = self.model.columns[index.column()], self.model.shown[index.row()]
        if column.ticked or option.state.value & _MARKED:
            super().paint(painter, option, index)
            return
        if column.shade and (colour := column.shade(record)):
            painter.fillRect(option.rect, colour)
        if text := str(column.value(record)):
            box = option.rect.adjusted(self.margin, 0, -self.margin, 0)
            metrics, room = option.fontMetrics, box.width()
            sure = room // metrics.height()  # so many letters fit, however wide they are
            text = "\n".join(
                line if len(line) <= sure else metrics.elidedText(line, _ELIDE, room)
                for line in text.split("\n")[:2]
            )
            painter.setPen(option.palette.text().color())
            painter.drawText(box, _RIGHT if column.numeric else _LEFT, text)
