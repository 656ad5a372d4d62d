"""Why the chief has overruled the plan."""

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QDialog, QLineEdit, QWidget

from core.common import formatting
from core.ship.records import Choice
from desktop.widgets import basics
from desktop.widgets.screen import size_dialog


class ReasonDialog(QDialog):
    def __init__(self, parent: QWidget, choices: list[Choice]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Your reason")
        size_dialog(self, QSize(560, 150))
        parts = formatting.listed((f"{each.action} {each.slot}" for each in choices), 4)
        about = basics.label(f"You chose to {parts}. Your reason is printed on the list.")
        self.reason = QLineEdit(choices[0].reason, maxLength=300)
        self.reason.setPlaceholderText("Such as: gauged in October, and within limits")
        self.reason.setAccessibleName("Reason")
        self.reason.selectAll()
        foot, _ = basics.dialog_buttons(self, "Save")
        self.setLayout(basics.column(about, self.reason, None, foot, margin=basics.MARGIN))
