"""The preview of an import: what was found, what it was taken to mean, and what will change."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QDialog, QTabWidget, QWidget

from core.common import formatting
from core.common.errors import Refusal
from core.common.progress import Progress
from core.load import import_file
from core.logbook.answers import remember
from core.logbook.importer import OpenFile, nothing_found
from core.logbook.readers.schedule.account import Account
from core.logbook.result import Import
from core.report.blocks import Text
from core.report.schedule import wording
from core.schedule.due import Due, Schedule
from core.ship.records import Machine, Ship
from desktop.dialogs.preview.columns import ColumnsPage
from desktop.plots.report_view import ReportView
from desktop.runner import Runner
from desktop.widgets import basics
from desktop.widgets.busy import BusyStrip
from desktop.widgets.editing import EditTable
from desktop.widgets.machines import EDITED, edit_machine, machine_columns
from desktop.widgets.questions import QuestionPanel
from desktop.widgets.screen import is_short
from desktop.widgets.table import DataTable
from desktop.widgets.table_model import Column
from desktop.widgets.tasks import ChecksPage, TaskTable

_NOTES_SHOWN = 3


def _dated(ship: Ship, progress: Progress) -> tuple[Sequence[Due], Schedule]:
    schedule = Schedule(ship)
    return schedule.dues, schedule


class ImportPreview(QDialog):
    """Nothing is saved here. After it is accepted, `outcome.ship` is the ship to save."""

    def __init__(self, parent: QWidget, ship: Ship, file: OpenFile, outcome: Import) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {outcome.file}")
        self.resize(parent.window().size() * (1 if is_short(parent) else 0.9))
        self._ship, self._file, self.outcome = ship, file, outcome
        self._shown_ship = ship
        self.runner = Runner(self)
        self.runner.finished.connect(self._show)
        self.runner.refused.connect(self._refused)
        self.runner.cancelled.connect(lambda: self._show(self.outcome, self._shown_ship))
        self._dating = Runner(self)
        self.summary, self.notice = basics.label(role="heading"), basics.Notice()
        self.assumed = basics.Notice()
        self.machines = EditTable(self, "a machine", edit_machine, self.notice)
        self.tasks, self.changes, self.checks = TaskTable(self), DataTable(), ChecksPage()
        self._dating.finished.connect(lambda found: self.tasks.show_dues(*found))
        self.columns = ColumnsPage(
            lambda key, meaning: self._read_again(remember(self._ship, key, meaning))
        )
        self.questions = QuestionPanel(lambda: self._asked_of, self._read_again)
        self.notes = ReportView()
        about = basics.label(
            "Type over anything that is wrong. All of it can be changed later too.", "muted"
        )
        tools = basics.row(self.tasks.filter_box(), self.tasks.kind_button, None)
        self._pages: dict[str, QWidget] = {
            "What changed": basics.page(self.changes),
            "Machines": basics.page(about, self.machines, grow=self.machines),
            "Tasks": basics.page(tools, self.tasks, grow=self.tasks),
            "Rows to check": basics.page(self.checks),
            "Columns": basics.page(self.columns),
            "Questions": basics.page(self.questions),
            "Notes": self.notes,
        }
        self.tabs = QTabWidget()
        for name, page in self._pages.items():
            self.tabs.addTab(page, name)
        foot, self.import_button = basics.dialog_buttons(self, "Import", BusyStrip(self.runner))
        self.import_button.setDefault(False)  # Enter in an answer must not start the import
        body = (self.summary, self.notice, self.assumed, self.tabs, foot)
        self.setLayout(basics.column(*body, margin=basics.MARGIN, grow=self.tabs))
        self._show(outcome)
        shown = (n for n, name in enumerate(self._pages) if name != "Questions")
        self.tabs.setCurrentIndex(next(filter(self.tabs.isTabVisible, shown)))
        self.import_button.setFocus()

    @property
    def ship(self) -> Ship:
        return self.outcome.ship

    @property
    def _asked_of(self) -> Ship:
        """A question may be about a machine that only this import makes."""
        known = {machine.name for machine in self._ship.machines}
        return replace(self._ship, machines=(*self._ship.machines, *self._made(known)))

    def _made(self, known: set[str]) -> list[Machine]:
        asked = " ".join(question.key for question in self.outcome.questions)
        return [m for m in self.ship.machines if m.name not in known and m.name in asked]

    def change(self, label: str, ship: Ship) -> bool:
        """A correction of a machine or a kind. It is laid under any later reading of the file."""
        edited = [machine for machine in ship.machines if machine not in self.ship.machines]
        names = {machine.name for machine in ship.machines}
        # Unless it renames one of the ship's own machines, which is done only in the outcome.
        if all(machine.name in names for machine in self._ship.machines):
            machines = {m.name: m for m in (*self._ship.machines, *edited)}
            self._ship = replace(
                self._ship, machines=tuple(machines.values()), answers=ship.answers
            )
        self._show(replace(self.outcome, ship=ship))
        return True

    def _read_again(self, ship: Ship) -> None:
        self._ship = ship
        self.import_button.setEnabled(False)
        self.runner.start(partial(import_file, ship, self._file))

    def _refused(self, refusal: Refusal) -> None:
        self._show(self.outcome, self._shown_ship)
        self.notice.tell(str(refusal), "error")

    def _show_page(self, name: str, is_shown: bool, count: int | None = None) -> None:
        n = list(self._pages).index(name)
        self.tabs.setTabVisible(n, is_shown)
        self.tabs.setTabText(n, name if count is None else f"{name} ({count:,})")

    def _show(self, outcome: Import, ship: Ship | None = None) -> None:
        self.outcome = outcome
        self._ship = self._shown_ship = ship or self._ship
        self.summary.setText(outcome.summary())
        self.import_button.setEnabled(outcome.understood)
        if not outcome.understood:
            hint = "You can also say below what each column holds."
            self.notice.tell(f"{nothing_found('').message} {hint}", "error")
        elif outcome.questions:
            self.notice.tell(
                "The good rows can be imported now. The questions can be answered here, or later on"
                " the Logbook tab."
            )
        else:
            self.notice.tell("")
        has_tables = self.columns.show_import(outcome)
        self._show_page("Columns", has_tables)
        self._show_schedule(next((e for e in outcome.previews if isinstance(e, Account)), None))
        self.questions.show_questions(outcome.questions)
        self._show_page("Questions", True, len(self.questions.table.rows.records))
        self._show_notes(has_tables)

    def _show_schedule(self, account: Account | None) -> None:
        ship = self.ship
        is_read = account is not None and not account.merged.is_older
        changed = account.changed() if account else []
        self._show_page("What changed", bool(changed), len(changed))
        self._show_page("Machines", is_read, len(ship.machines))
        self._show_page("Tasks", is_read, len(ship.tasks))
        self._show_page("Rows to check", is_read, len(account.checks) if account else 0)
        if not account:
            return
        columns = [
            Column("Change", lambda each: each[0]),
            Column("Machine", lambda each: each[1].machine),
            Column("Part", lambda each: wording.item(each[1])),
            Column("Interval", lambda each: wording.interval(each[1])),
            Column("Last done", lambda each: wording.last_done(each[1])),
            Column("Work", lambda each: each[1].text),
        ]
        self.changes.show_rows(columns, changed)
        self.machines.show_rows(machine_columns(ship, EDITED[:5]), ship.machines)
        self._dating.start(partial(_dated, ship))
        self.checks.show_checks(account.checks)

    def _show_notes(self, has_tables: bool) -> None:
        ship, notes = self.ship, list(self.outcome.notes)
        if self.outcome.has_setup:
            notes.insert(
                0,
                f"The set-up has {formatting.count(len(ship.engines), 'engine')} and"
                f" {formatting.count(len(ship.parts), 'kind')} of part. It takes the place of the"
                " same settings on the Ship tab.",
            )
        self.notes.show_blocks(Text(note) for note in notes[:200] or ["Nothing to note."])
        first = notes[: 1 if is_short(self) else _NOTES_SHOWN]
        if len(notes) > len(first):
            first.append(f"… and {len(notes) - len(first)} more, under Notes.")
        self.assumed.tell("\n".join(first) if has_tables else "", "info")
        self._show_page("Notes", True, len(notes))

    def done(self, result: int) -> None:
        self.runner.blockSignals(True)
        self.runner.cancel()
        self._dating.cancel()
        super().done(result)
