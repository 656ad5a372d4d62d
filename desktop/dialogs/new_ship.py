"""The few questions that make a new ship."""

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QDialog, QFormLayout, QLineEdit, QSpinBox, QWidget

from core.common import limits
from core.common.errors import Refusal
from core.ship import fields, library
from core.ship.records import Machine, Ship
from desktop.dialogs.library import PartPicker
from desktop.widgets import basics
from desktop.widgets.form import read_field


class NewShipDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Set up a new ship")
        self.resize(QSize(760, 590).boundedTo(parent.window().size()))
        self.ship: Ship | None = None
        self.name = QLineEdit(placeholderText="As it should stand on the printed list")
        self.engines = QSpinBox(minimum=1, maximum=limits.ENGINES, value=1)
        self.cylinders = QSpinBox(minimum=1, maximum=24, value=6)
        self.meters = [QLineEdit() for _ in range(limits.ENGINES)]
        self._meter_names = [basics.label(wrap=False) for _ in self.meters]
        meters = basics.row(
            *(w for pair in zip(self._meter_names, self.meters, strict=True) for w in pair), None
        )
        self.picker = PartPicker()
        self.notice = basics.Notice()
        form = QFormLayout()
        form.addRow("Ship's name", self.name)
        form.addRow("How many main engines?", basics.row(self.engines, None))
        form.addRow("Which engine is it?", basics.row(self.picker.engine, None))
        form.addRow("Cylinders on each?", basics.row(self.cylinders, None))
        form.addRow("Running hours today?", meters)
        foot, _ = basics.dialog_buttons(self, "Create ship")
        note = basics.label(
            "Which parts should be planned? All of this can be changed later on the Ship tab."
        )
        self.setLayout(
            basics.column(
                form, note, self.picker, self.notice, foot, margin=basics.MARGIN, grow=self.picker
            )
        )
        self.engines.valueChanged.connect(self._show_meters)
        self._show_meters()

    def _show_meters(self) -> None:
        names = library.engine_names(self.engines.value())
        for n, (label, box) in enumerate(zip(self._meter_names, self.meters, strict=True)):
            label.setText(names[n] if 1 < len(names) < 5 and n < len(names) else "")
            label.setVisible(bool(label.text()))
            box.setVisible(n < len(names))
            box.setMaximumWidth(100)
            box.setPlaceholderText(names[n] if 4 < len(names) > n else "hours")

    def _engine(self, name: str, box: QLineEdit) -> Machine:
        try:
            return Machine(name, read_field(fields.named(fields.MACHINE, "hours_now"), box.text()))
        except Refusal as refusal:
            box.setFocus()
            raise Refusal(
                f"{name}: enter the engine's running hours today."
                if not box.text().strip()
                else f"{name}: {refusal}"
            ) from None

    def accept(self) -> None:
        try:
            if not self.name.text().strip():
                self.name.setFocus()
                raise Refusal("Enter the ship's name.")
            names = library.engine_names(self.engines.value())
            engines = [
                self._engine(name, box) for name, box in zip(names, self.meters, strict=False)
            ]
            self.ship = library.new_ship(
                " ".join(self.name.text().split()),
                engines,
                self.cylinders.value(),
                self.picker.ticked(),
                self.picker.engine.currentData(),
            )
        except Refusal as refusal:
            self.notice.tell(str(refusal), "error")
        else:
            super().accept()
