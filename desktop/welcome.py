"""The first screen: three ways to begin."""

from collections.abc import Callable

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QLabel, QWidget

from desktop import theme
from desktop.widgets import basics


class Welcome(QWidget):
    def __init__(
        self, example: Callable[[], None], new: Callable[[], None], open_file: Callable[[], None]
    ) -> None:
        super().__init__()
        self.example_button = basics.button("Open the example ship", example, "layup", primary=True)
        self.new_button = basics.button("Set up a new ship", new, "add")
        self.open_button = basics.button("Open a ship file", open_file, "open")
        cards = []
        for button, text in (
            (
                self.example_button,
                "A twin 16-cylinder ship with a simulated logbook. See a printed list in a minute.",
            ),
            (
                self.new_button,
                (
                    "A few questions about her engines. Then import the logbook spreadsheets she"
                    " already keeps."
                ),
            ),
            (self.open_button, "A .winterwork file from this PC or a USB stick."),
        ):
            card = basics.panel(
                basics.column(button, basics.label(text, "muted"), None, margin=16), "card"
            )
            card.setFixedWidth(260)
            cards.append(card)
        logo = QLabel()
        logo.setPixmap(theme.icon("winterwork").pixmap(QSize(72, 72), self.devicePixelRatioF()))
        lines = (
            logo,
            basics.label("Winterwork", "title"),
            basics.label("Which engine parts to renew at the winter lay-up, and why.", "lead"),
        )
        for line in lines:
            line.setAlignment(Qt.AlignmentFlag.AlignCenter)
        layout = basics.column(None, *lines, basics.row(None, *cards, None), None, None)
        layout.insertSpacing(4, 20)
        self.setLayout(layout)
