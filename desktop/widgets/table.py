"""The table that every screen uses: it sorts, filters, and copies to Excel."""

import csv
import io
from collections.abc import Sequence
from operator import itemgetter
from typing import Any

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import (
    QAction,
    QFont,
    QFontMetrics,
    QKeySequence,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QApplication, QLineEdit, QTableView

from core.report.blocks import Figure, Table
from desktop import preferences
from desktop.widgets.cells import QuickCells
from desktop.widgets.table_keys import KeyedTable
from desktop.widgets.table_model import Column, TableModel

_WIDEST, _TIGHTEST = 420, 90
_MARGINS, _PADDING = 7, 8  # what Qt, and then the style sheet, take from the width of a cell
_WRAP = Qt.TextFlag.TextWordWrap.value


class DataTable(KeyedTable):
    """With `whole`, it is as tall as its rows, and long texts wrap. `hint` shows when empty."""

    def __init__(self, hint: str = "", whole: bool = False) -> None:
        super().__init__()
        self.hint, self._whole = hint, whole
        self.padding = 18  # beside the widest text of a column
        self.narrowest = 170 if whole else 210  # that a column of long texts is squeezed to
        self.rows = TableModel(self)
        self.setModel(self.rows)
        self.cells = QuickCells(self.rows)
        if not whole:
            self.setItemDelegate(self.cells)
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setWordWrap(whole)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(10)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        self.setSortingEnabled(True)
        if whole:
            self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
            header.sortIndicatorChanged.connect(self._fit)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.add_command("Copy", QKeySequence.StandardKey.Copy, self.copy)
        self.add_command("Select all", QKeySequence.StandardKey.SelectAll, self.selectAll)
        self.add_command("Sort by this column", "Ctrl+T", self.sort_here)
        self._widths: list[tuple[int, int]] = []  # the least and the most that each column wants
        self._least_height = 0
        self._tightest: list[int] = []  # what it can make do with in a narrow window

    def add_command(
        self, text: str, keys: QKeySequence.StandardKey | str | None, action: Any
    ) -> QAction:
        made = QAction(text, self)
        if keys is not None:
            made.setShortcut(QKeySequence(keys))
            made.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        made.triggered.connect(lambda: action())
        self.addAction(made)
        return made

    def show_rows(self, columns: Sequence[Column], records: Sequence[Any]) -> None:
        # Qt may resize the view while the columns change, and the old widths do not fit the new.
        self._widths, self._tightest = [], []
        with self.keeping_place():
            self.rows.show(columns, records)
        font = QFont(self.font())
        font.setWeight(QFont.Weight.DemiBold)
        width = QFontMetrics(font).horizontalAdvance
        sample = [*records[:: max(len(records) // 60, 1)], *records[-1:]][
            : 4000 // max(len(columns), 1) + 2
        ]
        for column in columns:
            lines = {line for record in sample for line in str(column.value(record)).split("\n")}
            text = max(
                (width(line) for line in sorted(lines, key=len)[-4:]), default=0
            ) + 24 * bool(column.ticked)
            heading = max(0, width(column.heading) // 2 + 14, *map(width, column.heading.split()))
            least = max(heading, min(text, self.narrowest)) + self.padding
            tight = text if column.numeric else min(text, self.narrowest, _TIGHTEST)
            self._tightest.append(min(max(heading, tight) + min(self.padding, 16), least))
            self._widths.append(
                (least, max(least, min(max(text, width(column.heading)), _WIDEST) + self.padding))
            )
        self._fit()

    def show_table(self, table: Table) -> None:
        bold = {id(table.rows[n]) for n in table.bold}
        self.rows.is_bold = lambda row: id(row) in bold
        columns = [
            Column(heading, itemgetter(n), table.is_numeric(n))
            for n, heading in enumerate(table.headings)
        ]
        self.show_rows(columns, table.rows)

    def _fit(self) -> None:
        """Shares the width among the columns, folding headings before cutting any text."""
        if not self._widths:
            return
        room = self.viewport().width()
        spans = self._widths
        if sum(self._tightest) <= room < sum(low for low, _ in spans):  # rather than scroll
            spans = [(tight, low) for tight, (low, _) in zip(self._tightest, spans, strict=True)]
        least, most = (sum(each) for each in zip(*spans, strict=True))
        share = min(max((room - least) / max(most - least, 1), 0), 1)
        widths = [int(low + share * (high - low)) for low, high in spans]
        spare = max(room - sum(widths), 0)
        each = min(spare // len(widths), 36)
        widths = [width + each for width in widths]
        texts = [n for n, column in enumerate(self.rows.columns) if not column.numeric]
        if texts and (texts[-1] == len(widths) - 1 or self._widths[texts[-1]][1] > _WIDEST):
            widths[texts[-1]] += spare - each * len(widths)
        for n, width in enumerate(widths):
            self.setColumnWidth(n, width)
        font = QFont(self.font())
        font.setWeight(QFont.Weight.DemiBold)
        box = QFontMetrics(font).boundingRect
        headings = zip(widths, self.rows.columns, strict=True)
        tallest = max(
            box(0, 0, w - 14, 200, Qt.TextFlag.TextWordWrap, c.heading).height()
            for w, c in headings
        )
        self.horizontalHeader().setFixedHeight(tallest + 10)
        if self._whole:
            self._fit_rows(widths, QFontMetrics(font))
            bar = self.horizontalScrollBar().sizeHint().height() * (sum(widths) > room)
            height = tallest + 12 + self.verticalHeader().length() + bar
            self.setFixedHeight(max(height, self._least_height))

    def _fit_rows(self, widths: list[int], bold: QFontMetrics) -> None:
        """Qt's own way asks the model seven things about each cell, which is too slow in Python."""
        plain, usual = self.fontMetrics(), self.verticalHeader().defaultSectionSize()
        margins = _MARGINS if self.property("tight") else _MARGINS + _PADDING
        rooms = [width - margins for width in widths]
        for row, record in enumerate(self.rows.shown):
            box = (bold if self.rows.is_bold(record) else plain).boundingRect
            texts = (str(column.value(record)) for column in self.rows.columns)
            height = max(
                box(0, 0, room, 0, _WRAP, text).height()
                for text, room in zip(texts, rooms, strict=True)
            )
            self.setRowHeight(row, max(height + 4, usual))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if lost := event.oldSize().width() - event.size().width():
            # Made shorter by a page's scroll bar, it would send the bar away, and so on for ever.
            is_for_a_bar = 0 < lost <= 2 * self.verticalScrollBar().sizeHint().width()
            self._least_height = self.height() if is_for_a_bar else 0
            self._fit()
            self._least_height = 0

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.rows.shown:
            painter = QPainter(self.viewport())
            painter.setPen(self.palette().placeholderText().color())
            hint = "No row matches the filter." if self.rows.records else self.hint
            painter.drawText(
                self.viewport().rect().adjusted(20, 0, -20, 0),
                Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap,
                hint,
            )

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self.viewport().update()

    def selected(self) -> list[Any]:
        spans = self.selectionModel().selection()
        rows = {
            row
            for n in range(spans.count())
            for row in range(spans.at(n).top(), spans.at(n).bottom() + 1)
        }
        return [self.rows.shown[row] for row in sorted(rows)]

    def copy(self) -> None:
        """As tab-separated text. Whole rows bring their headings with them."""
        spans = self.selectionModel().selection()
        chosen = {
            c
            for n in range(spans.count())
            for c in range(spans.at(n).left(), spans.at(n).right() + 1)
        }
        columns = [self.rows.columns[n] for n in sorted(chosen)]
        lines = [[_for_excel(column, record) for column in columns] for record in self.selected()]
        if len(columns) == len(self.rows.columns) and len(lines) > 1:
            lines.insert(0, [column.heading for column in columns])
        text = io.StringIO()
        csv.writer(text, delimiter="\t", lineterminator="\n").writerows(lines)
        QApplication.clipboard().setText(text.getvalue())

    def filter_box(self) -> QLineEdit:
        box = QLineEdit(placeholderText="Filter", clearButtonEnabled=True)
        box.setFixedWidth(180)
        box.setAccessibleName("Filter")
        box.setProperty("filters", self)
        pause = QTimer(box, singleShot=True, interval=200)
        pause.timeout.connect(lambda: self.rows.set_filter(box.text()))
        box.textChanged.connect(lambda: pause.start())
        box.returnPressed.connect(lambda: self.rows.set_filter(box.text()))
        return box


def _for_excel(column: Column, record: Any) -> str:
    value = column.value(record)
    text = column.typed(record) if column.typed else str(value)
    if column.numeric and (column.typed or isinstance(value, Figure)):
        return text.replace(",", "").replace(".", preferences.decimal_mark())
    # Excel would run a part named =1+1 as a formula.
    return f"'{text}" if text.startswith(("=", "+", "-", "@")) else text
