"""Adding or correcting one logbook entry by hand."""

import datetime

from PySide6.QtWidgets import QDialog, QFormLayout, QLineEdit, QWidget

from core.common.errors import Place, Refusal
from core.logbook.language.positions import read_positions
from core.logbook.readers import entries
from core.sheets import dates, values
from core.ship import edits, fields, records
from core.ship.fields import Field
from core.ship.records import Entry, Ship
from desktop.widgets import basics
from desktop.widgets.editing import reading
from desktop.widgets.form import read_field

_METER = Field("meter", "Machine hours", fields.NUMBER, "", "h")
_DOWNTIME = Field("downtime", "Hours out of service", fields.NUMBER, "", "h", optional=True)
_ON_THE_LEFT = 6  # boxes
_ACTIONS = (
    *entries.ACTIONS,
    (records.RECONDITIONED, "Reconditioned, partly as new"),
    (records.FITTED, "A numbered part put in"),
    (records.REMOVED, "Taken out"),
)


class EntryDialog(QDialog):
    """After it is accepted, `ship` holds the change. A new entry may name several positions."""

    def __init__(self, parent: QWidget, ship: Ship, entry: Entry | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Correct the entry" if entry else "Add an entry")
        self.setMinimumWidth(760)
        self.ship, self._old = ship, entry
        start = entry or Entry(engine="", part="", position=1, meter=0, action=records.REPLACED)
        machines = (machine.name for machine in ship.machines if ship.parts_of(machine))
        self.engine = basics.choice(((name, name) for name in machines), start.engine)
        self.part = basics.choice(())
        self.position = QLineEdit(
            str(start.position) if entry else "", placeholderText="3, or 1, 4, or 1-4, or all"
        )
        self.meter = QLineEdit(
            _METER.show(entry.meter) if entry else "",
            placeholderText="The meter reading when it was done",
        )
        self._show_parts(start.part)
        self.engine.currentIndexChanged.connect(lambda: self._show_parts(self.part.currentData()))
        self.date = QLineEdit(
            f"{entry.date:%d %b %Y}" if entry and entry.date else "",
            placeholderText="3 Apr 2024, if known",
        )
        self.action = basics.choice(_ACTIONS, start.action)
        self.cause = basics.choice(
            (("", "Not stated, or nothing found"), *entries.CAUSES), start.cause
        )
        self.mode = QLineEdit(start.mode, placeholderText="cracked, burnt, leaking …")
        self.downtime = QLineEdit(_DOWNTIME.show(start.downtime))
        self.serial, self.remarks = QLineEdit(start.serial), QLineEdit(start.remarks)
        forms = QFormLayout(), QFormLayout()  # side by side, to fit a short screen
        for n, (heading, box) in enumerate((
            ("Machine", self.engine), ("Part", self.part), ("Position", self.position),
            ("Machine hours", self.meter), ("Date", self.date), ("What was done", self.action),
            ("Why", self.cause), ("How it failed", self.mode),
            ("Hours out of service", self.downtime), ("Serial no. fitted", self.serial),
            ("Remarks", self.remarks),
        )):  # fmt: skip
            forms[n >= _ON_THE_LEFT].addRow(heading, box)
        both = basics.row(*forms)
        both.setSpacing(2 * basics.MARGIN)
        for form in forms:
            form.setSpacing(basics.GAP)
            both.setStretchFactor(form, 1)
        source = (
            f"From {Place(start.file, start.sheet, start.row)}: {start.original[:400]}"
            if start.file
            else ""
        )
        self.notice = basics.Notice()
        foot, _ = basics.dialog_buttons(self, "Save")
        self.setLayout(
            basics.column(
                both, basics.label(source, "muted"), self.notice, foot, margin=basics.MARGIN
            )
        )

    def _show_parts(self, chosen: str) -> None:
        """Each type of machine has its own parts, and some have no meter."""
        machine = self.ship.machine(self.engine.currentData())
        parts = ((part.name, part.label) for part in self.ship.parts_of(machine))
        basics.set_options(self.part, parts, chosen)
        self.meter.setEnabled(machine.has_meter)

    def _positions(self) -> tuple[int, ...]:
        most = self.ship.part(self.part.currentData()).per_engine
        if self._old and self.position.text().strip() == "0":
            return (0,)
        try:
            positions = read_positions(self.position.text(), most) or ((1,) if most == 1 else ())
        except values.Unreadable as fault:
            raise Refusal(f"Position {fault}.") from None
        if not positions or (self._old and len(positions) > 1):
            raise Refusal(f"Enter the position, a number from 1 to {most}.")
        return positions

    def _date(self) -> datetime.date | None:
        try:
            date = dates.date(self.date.text())
        except values.Unreadable as fault:
            raise Refusal(f"Date {fault}. Write it like 3 Apr 2024.") from None
        if not date and not self.meter.isEnabled():
            raise Refusal("This machine has no meter. Enter the date of the work.")
        return date

    def _entries(self) -> list[Entry]:
        has_meter = self.meter.isEnabled()
        with reading(self.position):
            positions = self._positions()
        with reading(self.meter):
            meter = read_field(_METER, self.meter.text()) if has_meter else 0
        with reading(self.date):
            date = self._date()
        with reading(self.downtime):
            downtime = read_field(_DOWNTIME, self.downtime.text())
        old = self._old or Entry(engine="", part="", position=0, meter=0, action="")
        cause = self.cause.currentData()
        entry = old._replace(
            engine=self.engine.currentData(),
            part=self.part.currentData(),
            meter=meter,
            date=date,
            action=self.action.currentData(),
            cause=cause,
            mode=(
                self.mode.text().strip().lower()
                if cause in (records.FAILURE, records.FOUND)
                else ""
            ),
            downtime=downtime,
            serial=self.serial.text().strip().upper(),
            remarks=self.remarks.text().strip(),
            estimated=not has_meter or (old.estimated and meter == old.meter),
        )
        return [entry._replace(position=position) for position in positions]

    def accept(self) -> None:
        try:
            entries = self._entries()
            if entries != [self._old]:
                self.ship = (
                    edits.correct_entry(self.ship, entries[0])
                    if self._old
                    else edits.add_entries(self.ship, entries)
                )
        except Refusal as refusal:
            self.notice.tell(str(refusal), "error")
        else:
            super().accept()
