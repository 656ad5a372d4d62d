"""Giving a part a reference life in the chief's own terms, or from the library."""

from PySide6.QtWidgets import QDialog, QLineEdit, QRadioButton, QWidget

from core.common.errors import Refusal
from core.lives import reference_life
from core.ship import fields, library
from core.ship.fields import Field
from core.ship.records import Part
from desktop.widgets import basics
from desktop.widgets.form import read_field

_HOURS = Field("hours", "The typical life", fields.NUMBER, "", "h", 10, 1e7)


class ReferenceLifeDialog(QDialog):
    """After it is accepted, `part` has the new life."""

    def __init__(self, parent: QWidget, part: Part) -> None:
        super().__init__(parent)
        self.setWindowTitle("Reference life")
        self.part = part
        self.estimate, self.borrow = (
            QRadioButton("It typically lasts about"),
            QRadioButton("Use the published life of"),
        )
        self.estimate.setChecked(True)
        self.hours = QLineEdit()
        self.hours.setFixedWidth(90)
        self.way = basics.choice((way, way) for way in reference_life.WAYS_TO_FAIL)
        published = [each for each in library.library_parts() if each.shape]
        self.source = basics.choice(
            ((each.name, f"{each.name}: {each.life_source}") for each in published), part.name
        )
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
                basics.row(self.borrow, self.source, None),
                self.notice,
                basics.dialog_buttons(self, "Save")[0],
                margin=basics.MARGIN,
            )
        )
        self.hours.setFocus()

    def accept(self) -> None:
        try:
            if self.estimate.isChecked():
                self.part = reference_life.with_typical_life(
                    self.part, read_field(_HOURS, self.hours.text()), self.way.currentData()
                )
            elif published := library.library_part(self.source.currentData()):
                self.part = reference_life.with_life_of(self.part, published)
        except Refusal as refusal:
            self.notice.tell(str(refusal), "error")
        else:
            super().accept()
