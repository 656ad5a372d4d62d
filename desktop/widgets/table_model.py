"""Any list of records as a table that sorts and filters, however long the list is."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QFont

from core.report.blocks import Figure, Value
from desktop.widgets.basics import tip

Index = QModelIndex | QPersistentModelIndex

# As plain numbers, since `data` is called thousands of times for one painting.
_ROLE = Qt.ItemDataRole
_SHOWN, _EDITED, _TIP, _ALIGN = (
    int(r) for r in (_ROLE.DisplayRole, _ROLE.EditRole, _ROLE.ToolTipRole, _ROLE.TextAlignmentRole)
)
_TICK, _BACK, _FONT = (int(r) for r in (_ROLE.CheckStateRole, _ROLE.BackgroundRole, _ROLE.FontRole))
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_PLAIN = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_TICKED, _TYPED = _PLAIN | Qt.ItemFlag.ItemIsUserCheckable, _PLAIN | Qt.ItemFlag.ItemIsEditable
_NO_PARENT = QModelIndex()


@dataclass(frozen=True)
class Column:
    """Each function takes the row's record."""

    heading: str
    value: Callable[[Any], Value]
    numeric: bool = False
    about: str = ""
    tip: Callable[[Any], str] | None = None
    shade: Callable[[Any], QColor | None] | None = None
    ticked: Callable[[Any], bool] | None = None
    editable: Callable[[Any], bool] | None = None
    typed: Callable[[Any], str] | None = None  # the text to edit and copy, if not that shown
    options: tuple[str, ...] = ()


class TableModel(QAbstractTableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.columns: Sequence[Column] = ()
        self.records: Sequence[Any] = ()
        self.shown: Sequence[Any] = ()
        self.is_bold: Callable[[Any], bool] = lambda record: False
        self.on_tick: Callable[[Any, bool], None] = lambda record, ticked: None
        self._wanted: list[str] = []
        self._order: tuple[int, bool] = (-1, False)
        self._searchable: list[str] | None = None
        self._bold = QFont()
        self._bold.setWeight(QFont.Weight.DemiBold)

    def show(self, columns: Sequence[Column], records: Sequence[Any]) -> None:
        self.records, self._searchable = records, None
        self._arrange(columns)

    def set_filter(self, text: str) -> None:
        self._wanted = text.casefold().split()
        self._arrange(self.columns)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._order = column, order == Qt.SortOrder.DescendingOrder
        self._arrange(self.columns)

    def _arrange(self, columns: Sequence[Column]) -> None:
        shown = self.records
        if self._wanted:
            if self._searchable is None:
                self._searchable = [
                    " ".join(str(c.value(record)) for c in columns).casefold() for record in shown
                ]
            pairs = zip(shown, self._searchable, strict=True)
            shown = [record for record, text in pairs if all(word in text for word in self._wanted)]
        if 0 <= self._order[0] < len(columns):
            value = columns[self._order[0]].value
            shown = sorted(
                shown, key=lambda record: _sort_key(value(record)), reverse=self._order[1]
            )
        # Where the size holds, the view keeps its place and any open editor.
        same_size = (len(shown), len(columns)) == (len(self.shown), len(self.columns))
        if not same_size:
            self.beginResetModel()
        self.columns, self.shown = columns, shown
        if not same_size:
            self.endResetModel()
        elif columns:
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(columns) - 1)
            if shown:
                self.dataChanged.emit(
                    self.index(0, 0), self.index(len(shown) - 1, len(columns) - 1), [_BACK]
                )

    def index(self, row: int, column: int, parent: Index = _NO_PARENT) -> QModelIndex:
        """Qt's own would call back for the row and column counts, for every cell it paints."""
        inside = 0 <= row < len(self.shown) and 0 <= column < len(self.columns)
        return self.createIndex(row, column) if inside else _NO_PARENT

    def rowCount(self, parent: Index = _NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.shown)

    def columnCount(self, parent: Index = _NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _SHOWN) -> Any:
        if orientation == Qt.Orientation.Vertical or section >= len(self.columns):
            return None
        column = self.columns[section]
        if role == _ALIGN:
            return (_RIGHT if column.numeric else _LEFT).value | Qt.TextFlag.TextWordWrap.value
        return column.heading if role == _SHOWN else tip(column.about) if role == _TIP else None

    def data(self, index: Index, role: int = _SHOWN) -> Any:
        column, record = self.columns[index.column()], self.shown[index.row()]
        if role == _SHOWN:
            return str(column.value(record))
        if role == _ALIGN:
            return _RIGHT if column.numeric else _LEFT
        if role == _FONT:
            return self._bold if self.is_bold(record) else None
        if role == _BACK:
            return column.shade(record) if column.shade else None
        if role == _TICK and column.ticked:
            return Qt.CheckState.Checked if column.ticked(record) else Qt.CheckState.Unchecked
        if role == _EDITED:
            return column.typed(record) if column.typed else str(column.value(record))
        if role == _TIP:
            text = str(column.value(record))
            return tip(column.tip(record) if column.tip else text * (len(text) > 30))
        return None

    def flags(self, index: Index) -> Qt.ItemFlag:
        column = self.columns[index.column()]
        if column.ticked:
            return _TICKED
        if column.editable and column.editable(self.shown[index.row()]):
            return _TYPED
        return _PLAIN

    def setData(self, index: Index, value: Any, role: int = _EDITED) -> bool:
        if role == _TICK:
            self.on_tick(self.shown[index.row()], Qt.CheckState(value) == Qt.CheckState.Checked)
        return role == _TICK


def _sort_key(value: Value) -> tuple[int, float, str]:
    if isinstance(value, Figure) and value.value is not None:
        return 0, value.value, ""
    return 1 if str(value) else 2, 0, str(value).casefold()
