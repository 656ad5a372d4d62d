"""What each column was taken to mean, over the first of its rows."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QItemSelectionModel, Qt
from PySide6.QtGui import QColor, QShowEvent
from PySide6.QtWidgets import QTableWidget, QTableWidgetItem, QWidget

from core.common import formatting
from core.logbook.readers.schedule.account import Account
from core.logbook.readers.schedule.headings import Meaning
from core.logbook.result import Import
from core.logbook.tables import heading_meanings
from core.logbook.tables.column_meanings import column_key
from core.logbook.tables.table import Table
from core.sheets import values
from core.sheets.cells import Cell
from desktop import theme
from desktop.keyboard import focus
from desktop.widgets import basics
from desktop.widgets.pages import side_list

_ROWS_SHOWN = 50
_COLUMNS_SHOWN = 60


class _Shown(NamedTuple):
    label: str
    about: str
    sheet: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    numbers: Sequence[int]
    meanings: Sequence[str]
    options: Sequence[tuple[str, str]]
    key: Callable[[int], str]  # under which a column's correction is remembered


def _of_table(table: Table) -> _Shown:
    title = table.title
    taken = [
        f"machine {title.engine}" if title.engine else "",
        f"part {title.part}" if title.part else "",
        f"meter {formatting.hours(title.meter)}" if title.meter is not None else "",
    ]
    above = f"From the sheet's name and title: {formatting.listed(filter(None, taken))}."
    kind = table.kind.capitalize() or "Not understood"
    return _Shown(
        label=f"{table.sheet}\n{kind}, {formatting.count(len(table.rows), 'row')}",
        about=above if any(taken) else "",
        sheet=table.sheet,
        headings=table.headings,
        rows=table.rows,
        numbers=table.numbers,
        meanings=table.meanings,
        options=[(str(meaning), label) for meaning, label in heading_meanings.LABELS.items()],
        key=partial(column_key, table),
    )


def _of_schedule(account: Account) -> Iterator[_Shown]:
    for layout in account.layouts:
        first = max(layout.blocks, key=lambda block: len(block.rows))
        others = len({block.sheet.name for block in layout.blocks}) - 1
        more = f" and {formatting.count(others, 'more sheet')}" if others else ""
        rows = formatting.count(sum(len(block.rows) for block in layout.blocks), "row")
        yield _Shown(
            label=f"{first.sheet.name}{more}\nSchedule, {rows}",
            about="A change holds for every sheet with these headings." if others else "",
            sheet=first.sheet.name,
            headings=[f"{column.heading} {column.owner}".strip() for column in layout.columns],
            rows=first.rows,
            numbers=first.numbers,
            meanings=[column.meaning or Meaning.UNUSED for column in layout.columns],
            options=[(str(meaning), str(meaning)) for meaning in Meaning],
            key=[layout.column_key(column) for column in layout.columns].__getitem__,
        )


class ColumnsPage(QWidget):
    """`corrected` is told the key of a column, and the meaning that the chief has given it."""

    def __init__(self, corrected: Callable[[str, str], None]) -> None:
        super().__init__()
        self._corrected, self._is_behind = corrected, False
        self._shown: list[_Shown] = []
        self._asked: set[tuple[str, int | None]] = set()
        self.tables, self.about = side_list(230), basics.label(role="muted")
        self.tables.currentRowChanged.connect(self._show_table)
        self.grid = QTableWidget()
        self.grid.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.grid.setTabKeyNavigation(False)
        right = basics.column(self.about, self.grid, grow=self.grid)
        self.setLayout(basics.row(self.tables, right, grow=right))

    def show_import(self, outcome: Import) -> bool:
        """Whether it has any table to show."""
        accounts = [each for each in outcome.previews if isinstance(each, Account)]
        self._shown = [shown for account in accounts for shown in _of_schedule(account)]
        self._shown += map(_of_table, outcome.tables)
        self._asked = {(q.sheet, q.row) for q in outcome.questions[:5000]}
        row = max(self.tables.currentRow(), 0)
        self.tables.blockSignals(True)
        self.tables.clear()
        self.tables.addItems([shown.label for shown in self._shown])
        self.tables.blockSignals(False)
        self.tables.setCurrentRow(min(row, len(self._shown) - 1))
        return bool(self._shown)

    def showEvent(self, event: QShowEvent) -> None:
        if self._is_behind:
            self._show_table(self.tables.currentRow())

    def _show_table(self, row: int) -> None:
        self._is_behind = not self.isVisible()  # its drop-downs are slow to make
        if row < 0 or self._is_behind:
            return
        table, grid = self._shown[row], self.grid
        self.about.setText(
            f"Check what each column was taken to mean, and change any that is wrong. {table.about}"
        )
        lines = table.rows[:_ROWS_SHOWN]
        used = [
            n
            for n, heading in enumerate(table.headings)
            if heading or any(line[n] != "" for line in lines)
        ][:_COLUMNS_SHOWN]
        boxes = (grid.cellWidget(0, column) for column in range(grid.columnCount()))
        in_hand = next((n for n, box in enumerate(boxes) if box and box.hasFocus()), None)
        grid.setRowCount(0)
        grid.setColumnCount(len(used))
        grid.setRowCount(len(lines) + 1)
        grid.setHorizontalHeaderLabels([table.headings[n] for n in used])
        grid.setVerticalHeaderLabels(["Means", *map(str, table.numbers[:_ROWS_SHOWN])])
        grid.setCurrentCell(1, 0, QItemSelectionModel.SelectionFlag.NoUpdate)  # below the boxes
        for column, n in enumerate(used):
            box = basics.CarefulChoice()
            basics.set_options(box, table.options, str(table.meanings[n]))
            box.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
            box.activated.connect(partial(self._change_meaning, table, n))
            grid.setCellWidget(0, column, box)
            if column == in_hand:
                focus.go_to(box)
            texts = [values.text(line[n])[:200] for line in lines]
            for k, text in enumerate(texts):
                item = QTableWidgetItem(text)
                if (table.sheet, table.numbers[k]) in self._asked:
                    item.setBackground(QColor(theme.colours().warning_back))
                    item.setToolTip("This row has a question.")
                grid.setItem(k + 1, column, item)
            widths = map(
                self.fontMetrics().horizontalAdvance,
                [*texts, table.headings[n], box.currentText() + "wwww"],
            )
            grid.setColumnWidth(column, min(max(widths) + 16, 300))

    def _change_meaning(self, table: _Shown, column: int, option: int) -> None:
        self._corrected(table.key(column), table.options[option][0])
