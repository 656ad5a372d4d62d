"""The first screen: a place to drop a workbook, and the other ways to begin."""

from collections.abc import Callable

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QLabel, QWidget

from desktop import theme
from desktop.widgets import basics


class Welcome(QWidget):
    def __init__(
        self,
        workbook: Callable[[], None],
        schedule_example: Callable[[], None],
        twin_example: Callable[[], None],
        new: Callable[[], None],
        open_file: Callable[[], None],
    ) -> None:
        super().__init__()
        self.workbook_button = basics.button("Choose a workbook…", workbook, "import", primary=True)
        logo = QLabel()
        logo.setPixmap(theme.icon("winterwork").pixmap(QSize(64, 64), self.devicePixelRatioF()))
        lines = (
            logo,
            basics.label("Winterwork", "title"),
            basics.label("What to renew in the engine room, when, and why.", "lead"),
            basics.label("Drop the ship's maintenance workbook here", "heading"),
            basics.label(
                "Just as it is: a schedule, a running-hours sheet or a logbook. There is nothing to"
                " set up, and the file is not changed.",
                "muted",
            ),
        )
        for line in lines:
            line.setAlignment(Qt.AlignmentFlag.AlignCenter)
        inside = basics.column(*lines[3:], basics.row(None, self.workbook_button, None), margin=20)
        drop = basics.panel(inside, "card")
        drop.setFixedWidth(620)
        examples = (
            basics.button(
                "Example: an ocean-going ship",
                schedule_example,
                "due",
                "A simulated engine room's workbook.",
            ),
            basics.button(
                "Example: a Great Lakes twin",
                twin_example,
                "worklist",
                "A simulated logbook, with prices.",
            ),
        )
        others = (
            basics.button(
                "Open a ship file", open_file, "open", "A .winterwork file from this PC or a stick."
            ),
            basics.button(
                "Set up a new ship", new, "add", "For a ship that keeps no spreadsheets yet."
            ),
        )
        for button in (*examples, *others):
            button.setFixedWidth(306)
        rows = (basics.row(None, *each, None) for each in ((drop,), examples, others))
        layout = basics.column(None, *lines[:3], *rows, None, None)
        layout.insertSpacing(4, 16)
        self.setLayout(layout)
