"""Tables and forms that change the ship. Text is checked as it is typed, and saved when left."""

import csv
import io
from collections.abc import Callable
from typing import Any, Protocol

from PySide6.QtCore import QAbstractItemModel, QEvent, QItemSelectionModel, QModelIndex, QObject, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QComboBox, QLineEdit, QStyleOptionViewItem, QWidget

from core.common.errors import Refusal
from core.ship.records import Ship
from desktop.widgets import basics
from desktop.widgets.cells import QuickCells
from desktop.widgets.table import DataTable
from desktop.widgets.table_model import Index

# (ship, the row's record or None for a new row, the texts by column) -> the changed ship
Edit = Callable[[Ship, Any, dict[int, str]], Ship]


def check_typing(box: QLineEdit, notice: basics.Notice, attempt: Callable[[], object]) -> bool:
    """Marks the box and says why, if what is typed in it would be refused."""
    try:
        attempt()
        fault = ""
    except Refusal as refusal:
        fault = str(refusal)
    basics.restyle(box, "wrong", bool(fault))
    notice.tell(fault, "error")
    return not fault


def _rows_moved(enter: QKeyEvent) -> int:
    return -1 if enter.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1


class Holder(Protocol):
    """What an editable table or form needs: a ship, and a way to change it."""

    @property
    def ship(self) -> Ship: ...

    def change(self, label: str, ship: Ship) -> bool: ...


class EditTable(DataTable):
    def __init__(
        self,
        document: Holder,
        what: str,
        edit: Edit,
        notice: basics.Notice,
        hint: str = "",
        grows: bool = False,
    ) -> None:
        super().__init__(hint)
        self.document, self.what, self.edit_ship, self.notice, self._grows = (
            document,
            what,
            edit,
            notice,
            grows,
        )
        self._was_refused = False
        self.enter_moves = 1  # rows; Shift+Enter goes up
        self.setShowGrid(True)
        self.setAlternatingRowColors(False)
        self.cells = _Editors(self)
        self.setItemDelegate(self.cells)
        triggers = DataTable.EditTrigger
        self.setEditTriggers(
            triggers.DoubleClicked
            | triggers.SelectedClicked
            | triggers.EditKeyPressed
            | triggers.AnyKeyPressed
        )
        self.add_command("Paste", QKeySequence.StandardKey.Paste, self.paste)
        self.add_command("Clear", QKeySequence.StandardKey.Delete, self.clear_cells)

    def enter(self, changes: list[tuple[Any, dict[int, str]]]) -> None:
        """All the changes as one step, or none of them."""
        ship = self.document.ship
        try:
            for record, texts in changes:
                ship = self.edit_ship(ship, record, texts)
        except Refusal as refusal:
            self.notice.tell(f"Not changed. {refusal}", "error")
            self._was_refused = True
            return
        self.notice.tell("")
        self.document.change(f"change to {self.what}", ship)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif self.state() != DataTable.State.EditingState:
            self._step(_rows_moved(event))

    def commitData(self, editor: QWidget) -> None:
        self._was_refused = False
        super().commitData(editor)

    def closeEditor(self, editor: QWidget, hint: QuickCells.EndEditHint) -> None:
        """Enter goes on to the cell below, as in Excel, unless what was typed is refused."""
        super().closeEditor(editor, hint)
        if hint == QuickCells.EndEditHint.SubmitModelCache and not self._was_refused:
            self._step(self.enter_moves)

    def _step(self, rows: int) -> None:
        here = self.currentIndex()
        if (
            here.isValid()
            and (there := self.rows.index(here.row() + rows, here.column())).isValid()
        ):
            self.selectionModel().setCurrentIndex(
                there, QItemSelectionModel.SelectionFlag.ClearAndSelect
            )

    def _is_editable(self, record: Any, column: int) -> bool:
        editable = self.rows.columns[column].editable
        return bool(editable and (record is None or editable(record)))

    def paste(self) -> None:
        lines = list(
            csv.reader(io.StringIO(QApplication.clipboard().text(), newline=""), delimiter="\t")
        )
        chosen, shown = self.selectedIndexes(), self.rows.shown
        top, left = min(
            ((index.row(), index.column()) for index in chosen), default=(len(shown), 0)
        )
        headings = [column.heading for column in self.rows.columns[left:]]
        if lines and len(lines[0]) > 1 and lines[0][:2] == headings[:2]:
            del lines[0]
        if (
            len(lines) == 1 == len(lines[0]) and chosen
        ):  # one value fills the selection, as in Excel
            cells = [(index.row(), {index.column(): lines[0][0]}) for index in chosen]
        else:
            cells = [(top + n, dict(enumerate(line, left))) for n, line in enumerate(lines) if line]
        changes = []
        for row, texts in cells:
            record = shown[row] if row < len(shown) else None
            beyond = any(
                text and column >= len(self.rows.columns) for column, text in texts.items()
            )
            if beyond or (record is None and not (self._grows and left == 0)):
                self.notice.tell(
                    "Not changed. The pasted cells reach past the edge of the table. Select the"
                    " first cell they belong in.",
                    "error",
                )
                return
            inside = {
                c: text.removeprefix("'") for c, text in texts.items() if c < len(self.rows.columns)
            }
            changes.append(
                (record, {c: text for c, text in inside.items() if self._is_editable(record, c)})
            )
        self.enter(changes)

    def clear_cells(self) -> None:
        cells = [(self.rows.shown[index.row()], index.column()) for index in self.selectedIndexes()]
        self.enter(
            [
                (record, {column: ""})
                for record, column in cells
                if self._is_editable(record, column)
            ]
        )


class _Editors(QuickCells):
    def __init__(self, table: EditTable) -> None:
        super().__init__(table.rows)
        self.table = table

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            self.table.enter_moves = _rows_moved(event)
        return super().eventFilter(editor, event)

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        table, number = self.table, index.column()
        column, record = table.rows.columns[number], table.rows.shown[index.row()]
        if column.options:
            box = QComboBox(parent)
            box.addItems(column.options)
            box.activated.connect(lambda: self.commitData.emit(box))
            return box
        line = QLineEdit(parent)
        line.setAlignment(
            Qt.AlignmentFlag.AlignRight if column.numeric else Qt.AlignmentFlag.AlignLeft
        )
        line.textEdited.connect(
            lambda text: check_typing(
                line,
                table.notice,
                lambda: table.edit_ship(table.document.ship, record, {number: text}),
            )
        )
        return line

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        text = index.data(Qt.ItemDataRole.EditRole)
        if isinstance(editor, QComboBox):
            editor.setCurrentText(text)
        elif isinstance(editor, QLineEdit) and not editor.isModified():
            editor.setText(text)

    def setModelData(
        self, editor: QWidget, model: QAbstractItemModel, index: QModelIndex | Index
    ) -> None:
        assert isinstance(editor, QComboBox | QLineEdit)
        text = editor.currentText() if isinstance(editor, QComboBox) else editor.text()
        if text != index.data(Qt.ItemDataRole.EditRole):
            self.table.enter([(self.table.rows.shown[index.row()], {index.column(): text})])
