"""Giving a part a reference life in the chief's own terms, or from the library."""

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QDialog, QLineEdit, QRadioButton, QWidget

from core.common.errors import Refusal
from core.lives import reference_life
from core.ship import fields, library
from core.ship.fields import Field
from core.ship.records import Part
from desktop.widgets import basics
from desktop.widgets.editing import reading
from desktop.widgets.form import read_field
from desktop.widgets.screen import size_dialog

_HOURS = Field("hours", "The typical life", fields.NUMBER, "", "h", 10, 1e7)


class ReferenceLifeDialog(QDialog):
    """After it is accepted, `part` has the new life."""

    def __init__(self, parent: QWidget, part: Part) -> None:
        super().__init__(parent)
        self.setWindowTitle("Reference life")
        self.part = part
        self.estimate, self.borrow = (
            QRadioButton("It typically lasts about"),
            QRadioButton("Use what is published for its machine:"),
        )
        self.estimate.setChecked(True)
        self.hours = QLineEdit()
        self.hours.setFixedWidth(90)
        self.way = basics.choice((way, way) for way in reference_life.WAYS_TO_FAIL)
        self.machine = basics.choice(
            (n, kind.name) for n, kind in enumerate(library.machine_types())
        )
        self.source = basics.choice(())
        self.cited = basics.label(role="muted")
        self.machine.currentIndexChanged.connect(self._show_figures)
        self.source.currentIndexChanged.connect(self._cite)
        self._show_figures()
        self.machine.activated.connect(lambda: self.borrow.setChecked(True))
        self.source.activated.connect(lambda: self.borrow.setChecked(True))
        self.hours.textEdited.connect(lambda: self.estimate.setChecked(True))
        self.notice = basics.Notice()
        about = (
            "This is where the program starts from. The ship's own record corrects it, and"
            " overrules it if the two plainly disagree. A typical life is the hours by which half"
            " would have failed if none were renewed in time: well above the maker's interval."
        )
        self.setLayout(
            basics.column(
                basics.label(part.name, "heading"),
                basics.label(about, "muted"),
                basics.row(
                    self.estimate,
                    self.hours,
                    basics.label("hours, and", wrap=False),
                    self.way,
                    None,
                ),
                basics.flow(self.borrow, self.machine, self.source, None),
                self.cited,
                self.notice,
                basics.dialog_buttons(self, "Save")[0],
                margin=basics.MARGIN,
            )
        )
        size_dialog(self, QSize(760, self.heightForWidth(760)))
        self.hours.setFocus()

    def _figures(self) -> tuple[Part, ...]:
        return library.machine_types()[self.machine.currentData()].parts

    def _show_figures(self) -> None:
        basics.set_options(
            self.source, ((p.name, p.name) for p in self._figures()), self.part.label
        )
        self._cite()

    def _chosen(self) -> Part:
        return self._figures()[max(self.source.currentIndex(), 0)]

    def _cite(self) -> None:
        self.cited.setText(f"{self._chosen().life_source}. Use it only if this is your machine.")

    def accept(self) -> None:
        try:
            if self.estimate.isChecked():
                with reading(self.hours):
                    hours = read_field(_HOURS, self.hours.text())
                self.part = reference_life.with_typical_life(
                    self.part, hours, self.way.currentData()
                )
            else:
                self.part = reference_life.with_life_of(self.part, self._chosen())
        except Refusal as refusal:
            self.notice.tell(str(refusal), "error")
        else:
            super().accept()
