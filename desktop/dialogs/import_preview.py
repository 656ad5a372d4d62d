"""The preview of an import: what each column was taken to mean, and what will be added."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QDialog, QTableWidget, QTableWidgetItem, QTabWidget, QWidget

from core.common import formatting
from core.common.errors import Refusal
from core.load import import_file
from core.logbook.answers import remember
from core.logbook.importer import OpenFile, nothing_found
from core.logbook.result import Import
from core.logbook.tables import heading_meanings
from core.logbook.tables.column_meanings import column_key
from core.logbook.tables.table import Table
from core.report.blocks import Text
from core.sheets import values
from core.ship.records import Ship
from desktop import theme
from desktop.plots.report_view import ReportView
from desktop.runner import Runner
from desktop.widgets import basics
from desktop.widgets.busy import BusyStrip
from desktop.widgets.pages import side_list
from desktop.widgets.questions import QuestionPanel

_NOTES_SHOWN = 3
_ROWS_SHOWN = 50
_COLUMNS_SHOWN = 60


class ImportPreview(QDialog):
    """Nothing is saved here. After it is accepted, `outcome.ship` is the ship to save."""

    def __init__(self, parent: QWidget, ship: Ship, file: OpenFile, outcome: Import) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {outcome.file}")
        self.resize(parent.window().size() * 0.9)
        self._ship, self._file, self.outcome = ship, file, outcome
        self._shown_ship = ship
        self.runner = Runner(self)
        self.runner.finished.connect(self._show)
        self.runner.refused.connect(self._refused)
        self.runner.cancelled.connect(lambda: self._show(self.outcome, self._shown_ship))
        self.summary, self.notice = basics.label(role="lead"), basics.Notice()
        self.assumed = basics.Notice()
        self.tables, self.about = side_list(230), basics.label(role="muted")
        self.tables.currentRowChanged.connect(self._show_table)
        self.grid = QTableWidget()
        self.grid.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.grid.setTabKeyNavigation(False)
        self.questions = QuestionPanel(lambda: self._ship, self._read_again)
        self.notes = ReportView()
        self.tabs = QTabWidget()
        right = basics.column(self.about, self.grid, grow=self.grid)
        self.tabs.addTab(basics.page(basics.row(self.tables, right, grow=right)), "Columns")
        self.tabs.addTab(basics.page(self.questions), "")
        self.tabs.addTab(self.notes, "")
        foot, self.import_button = basics.dialog_buttons(self, "Import", BusyStrip(self.runner))
        self.import_button.setDefault(False)  # Enter in an answer must not start the import
        self.setLayout(
            basics.column(
                self.summary,
                self.notice,
                self.assumed,
                self.tabs,
                foot,
                margin=basics.MARGIN,
                grow=self.tabs,
            )
        )
        self._show(outcome)

    def _read_again(self, ship: Ship) -> None:
        self._ship = ship
        self.import_button.setEnabled(False)
        self.runner.start(partial(import_file, ship, self._file))

    def _refused(self, refusal: Refusal) -> None:
        self._show(self.outcome, self._shown_ship)
        self.notice.tell(str(refusal), "error")

    def _show(self, outcome: Import, ship: Ship | None = None) -> None:
        self.outcome = outcome
        self._ship = self._shown_ship = ship or self._ship
        self.summary.setText(outcome.summary())
        self.import_button.setEnabled(outcome.understood)
        if not outcome.understood:
            self.notice.tell(
                f"{nothing_found('').message} You can also say below what each column holds.",
                "error",
            )
        else:
            self.notice.tell(
                "The good rows can be imported now. The questions can be answered here, or later on"
                " the Logbook tab." * bool(outcome.questions)
            )
        row = max(self.tables.currentRow(), 0)
        self.tables.blockSignals(True)
        self.tables.clear()
        for table in outcome.tables:
            kind = "Not a main engine" if table.title.machinery else table.kind.capitalize()
            rows = formatting.count(len(table.rows), "row")
            self.tables.addItem(f"{table.sheet}\n{kind or 'Not understood'}, {rows}")
        self.tables.blockSignals(False)
        self.tables.setCurrentRow(min(row, len(outcome.tables) - 1))
        self.questions.show_questions(outcome.questions)
        ship = outcome.ship
        setup = (
            f"The set-up has {formatting.count(len(ship.engines), 'engine')} and"
            f" {formatting.count(len(ship.parts), 'kind')} of part. It takes the place of the same"
            " settings on the Ship tab."
        )
        notes = [setup] * outcome.has_setup + list(outcome.notes)
        self.notes.show_blocks(Text(note) for note in notes[:200] or ["Nothing to note."])
        more = f"\n… and {len(notes) - _NOTES_SHOWN} more, under Notes." * (
            len(notes) > _NOTES_SHOWN
        )
        self.assumed.tell("\n".join(notes[:_NOTES_SHOWN]) + more if outcome.tables else "", "info")
        self.tabs.setTabVisible(0, bool(outcome.tables))
        self.tabs.setTabText(1, f"Questions ({len(self.questions.table.rows.records):,})")
        self.tabs.setTabText(2, f"Notes ({len(notes)})")
        if not outcome.tables:
            self.tabs.setCurrentIndex(2)

    def _show_table(self, row: int) -> None:
        if row < 0:
            return
        table, grid = self.outcome.tables[row], self.grid
        title = table.title
        taken = [
            f"engine {title.engine}" * bool(title.engine),
            f"part {title.part}" * bool(title.part),
            f"meter {formatting.hours(title.meter)}" if title.meter is not None else "",
        ]
        above = (
            f" From the sheet's name and title: {formatting.listed(filter(None, taken))}."
            * any(taken)
        )
        self.about.setText(
            f"Check what each column was taken to mean, and change any that is wrong.{above}"
        )
        lines = table.rows[:_ROWS_SHOWN]
        used = [
            n
            for n, heading in enumerate(table.headings)
            if heading or any(line[n] != "" for line in lines)
        ][:_COLUMNS_SHOWN]
        grid.setRowCount(0)
        grid.setColumnCount(len(used))
        grid.setRowCount(len(lines) + 1)
        grid.setHorizontalHeaderLabels([table.headings[n] for n in used])
        grid.setVerticalHeaderLabels(["Means", *map(str, table.numbers[:_ROWS_SHOWN])])
        asked = {q.row for q in self.outcome.questions[:5000] if q.sheet == table.sheet}
        for column, n in enumerate(used):
            box = basics.choice(heading_meanings.LABELS.items(), table.meanings[n])
            box.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
            box.activated.connect(partial(self._change_meaning, table, n))
            grid.setCellWidget(0, column, box)
            texts = [values.text(line[n])[:200] for line in lines]
            for k, text in enumerate(texts):
                item = QTableWidgetItem(text)
                if table.numbers[k] in asked:
                    item.setBackground(QColor(theme.colours().warning_back))
                    item.setToolTip("This row has a question.")
                grid.setItem(k + 1, column, item)
            widest = max(
                map(
                    self.fontMetrics().horizontalAdvance,
                    [*texts, table.headings[n], box.currentText() + "wwww"],
                )
            )
            grid.setColumnWidth(column, min(widest + 16, 300))

    def _change_meaning(self, table: Table, column: int, option: int) -> None:
        self._read_again(
            remember(self._ship, column_key(table, column), list(heading_meanings.LABELS)[option])
        )

    def done(self, result: int) -> None:
        self.runner.blockSignals(True)
        self.runner.cancel()
        super().done(result)
