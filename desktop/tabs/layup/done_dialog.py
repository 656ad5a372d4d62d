"""Record as done: which of the work was carried out, when, at what hours, and what was found."""

import datetime
from typing import Any

from PySide6.QtCore import QSize
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QFormLayout, QLineEdit, QScrollArea, QWidget

from core.common import formatting
from core.common.errors import Refusal
from core.layup import saved_plans
from core.report.blocks import whole
from core.schedule.edits import Finished, damage_found
from core.ship import fields
from core.ship.records import SavedPlan, Ship
from desktop.document import Document
from desktop.widgets import basics, message_boxes
from desktop.widgets.dates import DateBox
from desktop.widgets.editing import EditTable, reading
from desktop.widgets.form import read_field
from desktop.widgets.table_model import Column

_METER = fields.named(fields.MACHINE, "hours_now")


_FINDINGS = 4  # its column


class _WorkTable(EditTable):
    """What is typed stays in `findings` until the work is recorded."""

    def __init__(self, dialog: "DoneDialog") -> None:
        super().__init__(dialog, "findings", lambda ship, *_: ship, dialog.notice)
        self.findings: dict[Finished, str] = {}

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Words typed anywhere on a line are its findings, or their spaces would untick it."""
        is_word = event.text().strip() and event.text().isprintable()
        if is_word and self.state() != EditTable.State.EditingState:
            self.go_to_cell(max(self.currentIndex().row(), 0), _FINDINGS)
        super().keyPressEvent(event)

    def enter(self, changes: list[tuple[Any, dict[int, str]]]) -> None:
        for each, texts in changes:
            if _FINDINGS in texts:
                self.findings[each] = texts[_FINDINGS].strip()
        self.viewport().update()


class DoneDialog(QDialog):
    """After it is accepted, `ship` has the ticked work on record."""

    def __init__(self, parent: QWidget, ship: Ship, saved: SavedPlan, work: list[Finished]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Record as done")
        self.resize(QSize(820, 560).boundedTo(parent.window().size()))
        self.ship, self._saved = ship, saved
        self._work, self._undone = work, set[Finished]()
        self.notice = basics.Notice()
        self.table = _WorkTable(self)
        self.table.rows.on_tick = self._tick
        self._fill()
        self.date = DateBox(datetime.date.today())
        self.findings = QLineEdit(
            placeholderText="A remark for every line that has none of its own"
        )
        meters = {each.machine: each.meter for each in work if each.meter is not None}
        self.meters = {name: QLineEdit(formatting.exact(meter)) for name, meter in meters.items()}
        form = QFormLayout()
        form.addRow("Done on", basics.row(self.date, None))
        for name, box in self.meters.items():
            box.setFixedWidth(110)
            read_on = ship.machine(name).meter_date
            offered = f"Offered: the reading of {read_on:%d %b %Y}." if read_on else ""
            row = basics.row(box, basics.label(offered, "muted", wrap=False), None)
            form.addRow(basics.label(f"Hours of {name} then", wrap=False), row)
        form.addRow("Findings", self.findings)
        details = QScrollArea(widgetResizable=True)
        details.setWidget(basics.panel(form))
        details.setFixedHeight(min(form.sizeHint().height() + 6, 190))
        about = basics.label(
            "Untick any work that was not done, and type what you found beside the rest. Its"
            " interval starts again, and new or overhauled parts go into the logbook."
        )
        foot, _ = basics.dialog_buttons(self, "Record")
        self.setLayout(
            basics.column(
                about, self.table, details, self.notice, foot, margin=basics.MARGIN, grow=self.table
            )
        )

    def _fill(self) -> None:
        columns = [
            Column("Done", lambda each: each.machine, ticked=lambda each: each not in self._undone),
            Column("Part", lambda each: each.item),
            Column("No.", lambda each: whole(each.position or None), numeric=True),
            Column("Work", lambda each: each.text),
            Column(
                "Findings, if worth keeping",
                lambda each: self.table.findings.get(each, ""),
                editable=lambda _: True,
            ),
            Column("Counts as", self._counts_as),
        ]
        self.table.show_rows(columns, self._work)

    def _counts_as(self, line: Finished) -> str:
        findings = self.table.findings.get(line, "")
        if line.defect or damage_found(line._replace(findings=findings), self.ship):
            return "Damage found"
        return "A remark only" if findings else ""

    def change(self, label: str, ship: Ship) -> bool:
        """Nothing reaches the ship before Record is pressed."""
        return False

    def _tick(self, each: Finished, ticked: bool) -> None:
        self._undone = self._undone - {each} if ticked else self._undone | {each}
        self._fill()

    def accept(self) -> None:
        self.findings.setFocus()  # which takes in a cell that is still being typed
        try:
            day = self.date.day()
            meters = {}
            for name, box in self.meters.items():
                with reading(box):
                    meters[name] = read_field(_METER, box.text())
            done = [
                each._replace(
                    meter=meters.get(each.machine),
                    findings=self.table.findings.get(each, ""),
                    note=self.findings.text().strip(),
                )
                for each in self._work
                if each not in self._undone
            ]
            self.ship = saved_plans.record_as_done(self.ship, self._saved, done, day)
        except Refusal as refusal:
            self.notice.tell(str(refusal), "error")
        else:
            self.recorded = len(done)
            super().accept()

    def reject(self) -> None:
        """Escape also ends the typing of a cell, so one too many must not lose the findings."""
        self.findings.setFocus()
        is_typed = self.findings.text().strip() or any(self.table.findings.values())
        question = "The findings that you typed have not been recorded."
        if not is_typed or message_boxes.message(self, question, "Discard them", warning=True):
            super().reject()


def record_as_done(
    parent: QWidget, document: Document, ship: Ship, saved: SavedPlan, work: list[Finished]
) -> None:
    dialog = DoneDialog(parent, ship, saved, work)
    if dialog.exec() and document.change("work recorded as done", dialog.ship):
        added = len(dialog.ship.entries) - len(ship.entries)
        document.told.emit(
            f"{formatting.count(dialog.recorded, 'line')} recorded as done, and"
            f" {formatting.count(added, 'entry', 'entries')} written into the logbook."
        )
    dialog.deleteLater()
