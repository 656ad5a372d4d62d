"""Tables and forms that change the ship. Text is checked as it is typed, and saved when left."""

import csv
import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, Protocol

from PySide6.QtCore import QAbstractItemModel, QEvent, QModelIndex, QObject, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QComboBox, QLineEdit, QStyleOptionViewItem, QWidget

from core.common.errors import Refusal
from core.ship.records import Ship
from desktop.keyboard import focus
from desktop.widgets import basics
from desktop.widgets.cells import QuickCells
from desktop.widgets.table import DataTable
from desktop.widgets.table_keys import ARROWS
from desktop.widgets.table_model import Index

# (ship, the row's record or None for a new row, the texts by column) -> the changed ship
Edit = Callable[[Ship, Any, dict[int, str]], Ship]

_HELD = Qt.KeyboardModifier
_ENTER, _TAB = (Qt.Key.Key_Return, Qt.Key.Key_Enter), (Qt.Key.Key_Tab, Qt.Key.Key_Backtab)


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


@contextmanager
def reading(box: QLineEdit) -> Iterator[None]:
    """If what is read within is refused, the box takes the focus, ready to be typed again."""
    try:
        yield
    except Refusal:
        focus.go_to(box)
        box.selectAll()
        raise


def _way_of(event: QKeyEvent) -> tuple[int, int]:
    """Rows down and columns to the right, for Enter, Tab or an arrow."""
    is_back = event.key() == Qt.Key.Key_Backtab or event.modifiers() & _HELD.ShiftModifier
    step = -1 if is_back else 1
    return ARROWS.get(Qt.Key(event.key()), (step, 0) if event.key() in _ENTER else (0, step))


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
        self.is_typed_over = False  # the cell being opened is typed over, and not corrected
        self._tabbed: tuple[int, tuple[int, int] | None] = 0, None  # from a column, to a cell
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
        self.add_command("Fill down", "Ctrl+D", self.fill_down)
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
        if self.state() == DataTable.State.EditingState:
            return  # a key that the cell's box had no use for
        if event.key() in _ENTER:
            self._move(*_way_of(event))
        elif event.key() == Qt.Key.Key_Down and event.modifiers() & _HELD.AltModifier:
            self._drop_down()
        else:
            self.is_typed_over = event.key() != Qt.Key.Key_F2
            super().keyPressEvent(event)
            self.is_typed_over = False

    def _drop_down(self) -> None:
        here = self.currentIndex()
        if here.isValid() and self.rows.columns[here.column()].options:
            self.edit(here)
            if isinstance(box := self.indexWidget(here), QComboBox):
                box.showPopup()

    def tab_along(self, step: int) -> bool:
        """Tab goes along the row. False at its end, where it leaves the table."""
        return self._move(0, step, by_tab=True)

    def commitData(self, editor: QWidget) -> None:
        self._was_refused = False
        super().commitData(editor)

    def end_typing(self, editor: QWidget, event: QKeyEvent) -> None:
        """Takes the value and goes the way of the key, as in Excel, unless it is refused."""
        self.commitData(editor)
        self.closeEditor(editor, QuickCells.EndEditHint.NoHint)
        if not self._was_refused:
            self._move(*_way_of(event), by_tab=event.key() in _TAB)

    def _move(self, down: int, right: int, by_tab: bool = False) -> bool:
        """After a run of Tabs, Enter goes back to the column where the run began."""
        here = self.currentIndex()
        began, ended = self._tabbed
        first = began if ended == (here.row(), here.column()) else here.column()
        row, column = here.row() + down, first if down else here.column() + right
        moved = here.isValid() and self.go_to_cell(row, column)
        if moved:
            self._tabbed = first, (row, column) if by_tab else None
        return moved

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

    def fill_down(self) -> None:
        """From the top row of the selection. A single row is filled from the one above it."""
        chosen = self.selectedIndexes()
        rows = {index.row() for index in chosen}
        top = min(rows, default=0) if len(rows) != 1 else max(min(rows) - 1, 0)
        changes: dict[int, dict[int, str]] = {}
        for index in chosen:
            row, column = index.row(), index.column()
            if row > top and self._is_editable(self.rows.shown[row], column):
                text = self.rows.index(top, column).data(Qt.ItemDataRole.EditRole)
                changes.setdefault(row, {})[column] = text
        if changes:
            self.enter([(self.rows.shown[row], texts) for row, texts in changes.items()])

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
            assert isinstance(editor, QWidget)
            if self._ends_typing(editor, event):
                self.table.end_typing(editor, event)
                return True
        return super().eventFilter(editor, event)

    def _ends_typing(self, editor: QWidget, event: QKeyEvent) -> bool:
        """Left and Right move within a text that is being corrected, and leave one typed over."""
        key = Qt.Key(event.key())
        if key not in ARROWS:
            return key in (*_ENTER, *_TAB)
        is_bare = not event.modifiers() & (_HELD.ShiftModifier | _HELD.ControlModifier)
        leaves = bool(ARROWS[key][0] or editor.property("is_typed_over"))
        return isinstance(editor, QLineEdit) and is_bare and leaves

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        table, number = self.table, index.column()
        column, record = table.rows.columns[number], table.rows.shown[index.row()]
        if column.options:
            box = QComboBox(parent)
            box.setProperty("is_cell_editor", True)
            box.addItems(column.options)
            box.activated.connect(lambda: self.commitData.emit(box))
            return box
        line = QLineEdit(parent)
        line.setProperty("is_cell_editor", True)
        line.setProperty("is_typed_over", table.is_typed_over)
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
