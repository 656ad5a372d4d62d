"""The Logbook tab: importing, the entries, each position's time line, and open questions."""

from collections import Counter
from collections.abc import Callable
from functools import partial
from operator import attrgetter

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QComboBox, QStackedWidget, QTabWidget

from core.common import formatting
from core.common.errors import Place
from core.load import Rereader
from core.logbook.answers import grouped
from core.report.blocks import Figure, Value, whole
from core.report.lives.timeline import timeline
from core.ship import edits
from core.ship.records import FAILURE, FOUND, PLANNED, Entry, Ship
from desktop import importing
from desktop.document import Document
from desktop.plots.chart import ChartView
from desktop.ship_view import ShipView
from desktop.tabs.logbook.entry_dialog import EntryDialog
from desktop.tabs.remembered import RememberedDialog
from desktop.widgets import basics, message_boxes
from desktop.widgets.questions import QuestionPanel
from desktop.widgets.table import DataTable
from desktop.widgets.table_model import Column
from desktop.widgets.wait_dialog import wait_for

_CAUSES = {FAILURE: "Failure", PLANNED: "Planned", FOUND: "Found at inspection", "": ""}


def _date(entry: Entry) -> Value:
    return Figure(f"{entry.date:%d %b %Y}", entry.date.toordinal()) if entry.date else ""


def _source(entry: Entry) -> str:
    place = f"{entry.file}, row {entry.row}" if entry.row else entry.file
    return f"Corrected by you; {place}" if entry.imported_as else place or "Entered by hand"


_COLUMNS = (
    Column("Date", _date),
    Column("Engine", lambda e: e.engine),
    Column("No.", lambda e: whole(e.position) if e.position else "store", numeric=True),
    Column("Part", lambda e: e.part + f" ({e.serial})" * bool(e.serial)),
    Column(
        "Engine hours",
        lambda e: Figure(f"{'about ' * e.estimated}{e.meter:,.0f}", e.meter),
        numeric=True,
        about="“About” marks hours that were estimated from the date.",
    ),
    Column("What was done", lambda e: e.action.capitalize()),
    Column("Why", lambda e: _CAUSES[e.cause]),
    Column("How it failed", lambda e: e.mode.capitalize()),
    Column("Remarks", lambda e: e.remarks),
    Column(
        "Source", _source, tip=lambda e: f"{Place(e.file, e.sheet, e.row)}\n{e.original}".strip()
    ),
)


class _TimeLine(ShipView):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.engine, self.part, self.chart = QComboBox(), QComboBox(), ChartView()
        for box in (self.engine, self.part):
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
            box.activated.connect(self.refresh)
        head = basics.row(
            basics.label("Engine", wrap=False),
            self.engine,
            basics.label("Part", wrap=False),
            self.part,
            basics.label("Point at a mark to see its entry.", "muted", wrap=False),
            None,
        )
        self.setLayout(basics.column(head, self.chart, grow=self.chart))

    def refresh(self) -> None:
        if life_models := self.document.life_models:
            for box, records in (
                (self.engine, life_models.ship.machines),
                (self.part, life_models.ship.parts),
            ):
                basics.set_options(
                    box, ((each.name, each.name) for each in records), box.currentData()
                )
            if self.engine.count() and self.part.count():
                self.chart.show_chart(
                    timeline(life_models, self.engine.currentData(), self.part.currentData())
                )


class LogbookTab(ShipView):
    manual_page = "logbook"

    def __init__(
        self,
        document: Document,
        choose_files: Callable[[], None],
        write_template: Callable[[], None],
    ) -> None:
        super().__init__(document)
        self._reread = Rereader()
        self._entries: object = None
        self._causes: Counter[str] = Counter()
        self.table = DataTable("There are no entries yet.")
        self.table.setSelectionBehavior(DataTable.SelectionBehavior.SelectRows)
        self.table.activated.connect(self.correct)
        self.table.add_command("Correct…", None, self.correct)
        self.table.add_command("Delete", QKeySequence.StandardKey.Delete, self.delete)
        self.table.add_command("Paste rows to import…", QKeySequence.StandardKey.Paste, self.paste)
        self.import_button = basics.button(
            "Import…",
            choose_files,
            "import",
            "A logbook, running-hours sheet, due list or life table, as the ship keeps it.",
            primary=True,
        )
        self.add_button = basics.button("Add entry…", self.add, "add")
        self.correct_button = basics.button("Correct…", self.correct, "edit")
        self.delete_button = basics.button("Delete", self.delete, "remove")
        self.summary, self.warnings = basics.label(role="lead"), basics.Notice()
        self.waiting = basics.Notice(
            basics.button("Answer them", lambda: self.views.setCurrentIndex(2))
        )
        self.questions = QuestionPanel(
            lambda: document.ship, partial(self._read_again, "an answer")
        )
        self.timeline = _TimeLine(document)
        again = basics.button(
            "Read the rows again",
            lambda: self._read_again("rows read again", document.ship),
            about="After you have changed the ship's set-up, this may settle some of them.",
        )
        self.views = QTabWidget()
        self.views.addTab(
            basics.page(
                basics.row(self.correct_button, self.delete_button, None, self.table.filter_box()),
                self.table,
                grow=self.table,
            ),
            "Entries",
        )
        self.views.addTab(basics.page(self.timeline), "Time line")
        self.views.addTab(
            basics.page(basics.row(again, None), self.questions, grow=self.questions), "Questions"
        )
        self.views.currentChanged.connect(self.refresh)
        self.body = QStackedWidget()
        self.body.addWidget(
            basics.empty_state(
                "No logbook yet",
                "Drop the ship's spreadsheets on this window just as they are, or press Import.\nA"
                " running-hours sheet alone is enough for a first list.",
            )
        )
        self.body.addWidget(self.views)
        bar = basics.row(
            self.import_button,
            basics.button(
                "Paste", self.paste, "paste", "Import cells copied from Excel, with their headings."
            ),
            self.add_button,
            None,
            basics.button(
                "Remembered answers…",
                lambda: RememberedDialog(self, document).exec(),
                "history",
                "What you have answered before, and imported life tables.",
            ),
            basics.button(
                "Blank logbook…",
                write_template,
                "sheet",
                "A workbook to fill in, with this ship's engines and parts in drop-downs.",
            ),
        )
        self.setLayout(
            basics.column(
                bar,
                self.summary,
                self.waiting,
                self.warnings,
                self.body,
                margin=basics.MARGIN,
                grow=self.body,
            )
        )
        self.table.selectionModel().selectionChanged.connect(self._enable)

    def refresh(self) -> None:
        ship = self.document.ship
        if ship.entries is not self._entries:
            self._entries = ship.entries
            kept = [entry for entry in ship.entries if not entry.deleted]
            self.table.show_rows(_COLUMNS, sorted(kept, key=attrgetter("meter"), reverse=True))
            self._causes = Counter(map(attrgetter("cause"), kept))
            self.table.clearSelection()
        entries = self.table.rows.records
        failures = self._causes[FAILURE] + self._causes[FOUND]
        held = [
            f"{formatting.count(len(entries), 'entry', 'entries')}, {failures:,} of them failures"
        ] * bool(entries)
        held += [
            f"the stated hours of {formatting.count(len({age.slot for age in ship.ages}), 'part')}"
        ] * bool(ship.ages)
        held += [
            formatting.count(
                sum(life.count for life in ship.lives), "life from a table", "lives from tables"
            )
        ] * bool(ship.lives)
        self.summary.setText(f"The logbook holds {'; and '.join(held)}." if held else "")
        self.summary.setVisible(bool(held))
        self.body.setCurrentIndex(int(bool(held or ship.questions)))
        rows = formatting.count(len(ship.questions), "row is", "rows are")
        waiting = f"{rows} left out until you answer."
        self.waiting.tell(waiting if ship.questions and self.views.currentIndex() != 2 else "")
        self.views.setTabText(2, f"Questions ({len(grouped(ship.questions)):,})")
        self.questions.show_questions(ship.questions)
        if life_models := self.document.life_models:
            self.warnings.tell("\n".join(life_models.history.warnings[:4]))
        self.add_button.setEnabled(bool(ship.machines and ship.parts))
        self._enable()

    def _enable(self) -> None:
        for button in (self.correct_button, self.delete_button):
            button.setEnabled(self.table.selectionModel().hasSelection())

    def _read_again(self, label: str, ship: Ship) -> None:
        work = partial(self._reread, self.document.ship, ship)
        if read := message_boxes.trying(
            self, lambda: wait_for(self, "Reading the rows again", work)
        ):
            self.document.change(label, read)

    def _edit(self, label: str, entry: Entry | None) -> None:
        dialog = EntryDialog(self, self.document.ship, entry)
        if dialog.exec():
            self.document.change(label, dialog.ship)
        dialog.deleteLater()

    def paste(self) -> None:
        importing.import_clipboard(self.document, self)

    def add(self) -> None:
        self._edit("new entry", None)

    def correct(self) -> None:
        for entry in self.table.selected()[:1]:
            self._edit("corrected entry", entry)

    def delete(self) -> None:
        ids = [entry.id for entry in self.table.selected()]
        self.document.change(
            f"deletion of {formatting.count(len(ids), 'entry', 'entries')}",
            edits.delete_entries(self.document.ship, ids),
        )
