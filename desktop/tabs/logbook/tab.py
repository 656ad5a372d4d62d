"""The Logbook tab: importing, the entries, each position's time line, and open questions."""

import datetime
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from operator import attrgetter

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QStackedWidget, QTabWidget

from core.common import formatting
from core.load import Rereader
from core.logbook.answers import grouped
from core.ship import edits
from core.ship.records import FAILURE, FOUND, Entry, Ship
from desktop import importing
from desktop.document import Document
from desktop.ship_view import ShipView
from desktop.tabs.logbook.columns import defect_columns, entry_columns
from desktop.tabs.logbook.entry_dialog import EntryDialog
from desktop.tabs.logbook.time_line import TimeLine
from desktop.tabs.remembered import RememberedDialog
from desktop.widgets import basics, message_boxes
from desktop.widgets.questions import QuestionPanel
from desktop.widgets.table import DataTable
from desktop.widgets.wait_dialog import wait_for


def _latest_first(ship: Ship, entries: list[Entry]) -> list[Entry]:
    """Each machine has its own meter, so only dates put the whole engine room in order."""
    by_meter = sorted(entries, key=attrgetter("meter"), reverse=True)
    if len(ship.machines) == len(ship.engines) and all(m.has_meter for m in ship.machines):
        return by_meter
    return sorted(by_meter, key=lambda entry: entry.date or datetime.date.min, reverse=True)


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
        self.defects = DataTable("There are no open defects.")
        self.defects.setSelectionBehavior(DataTable.SelectionBehavior.SelectRows)
        self.defects.selectionModel().selectionChanged.connect(self._enable)
        self.close_button = basics.button(
            "No longer open",
            self.close_defects,
            about="Takes it off the list. If a part was renewed for it, add that entry too.",
        )
        self.import_button = basics.button(
            "Import…",
            choose_files,
            "import",
            "A schedule, logbook, defect list or price list, as the ship keeps it.",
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
        self.timeline = TimeLine(document)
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
        self.views.addTab(
            basics.page(
                basics.row(self.close_button, None, self.defects.filter_box()),
                self.defects,
                grow=self.defects,
            ),
            "Open defects",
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
                "A workbook to fill in, with this ship's machines and parts to choose from.",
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
            self.table.show_rows(entry_columns(ship), _latest_first(ship, kept))
            self._causes = Counter(map(attrgetter("cause"), kept))
            if not self.table.hasFocus():  # where it has, the framed row stays selected
                self.table.clearSelection()
        defects = [defect for defect in ship.defects if not defect.closed]
        if defects != self.defects.rows.records:
            self.defects.show_rows(defect_columns(ship), defects)
        self.views.setTabText(3, f"Open defects ({len(defects):,})")
        self.views.setTabVisible(3, bool(defects))
        held = self._held(ship, len(defects))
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

    def _held(self, ship: Ship, defects: int) -> list[str]:
        entries = len(self.table.rows.records)
        failures = self._causes[FAILURE] + self._causes[FOUND]
        stated, lives = len({age.slot for age in ship.ages}), sum(life.count for life in ship.lives)
        said = (
            (
                entries,
                f"{formatting.count(entries, 'entry', 'entries')}, {failures:,} of them failures",
            ),
            (defects, formatting.count(defects, "open defect")),
            (stated, f"the stated hours of {formatting.count(stated, 'part')}"),
            (len(ship.lives), formatting.count(lives, "life from a table", "lives from tables")),
        )
        return [text for count, text in said if count]

    def close_defects(self) -> None:
        """They are kept as closed, so that importing the same list does not open them again."""
        ship, chosen, today = (
            self.document.ship,
            set(self.defects.selected()),
            datetime.date.today(),
        )
        defects = tuple(d._replace(closed=today) if d in chosen else d for d in ship.defects)
        self.document.change(
            f"closing of {formatting.count(len(chosen), 'defect')}", replace(ship, defects=defects)
        )

    def _enable(self) -> None:
        for button in (self.correct_button, self.delete_button):
            button.setEnabled(self.table.selectionModel().hasSelection())
        self.close_button.setEnabled(self.defects.selectionModel().hasSelection())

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
