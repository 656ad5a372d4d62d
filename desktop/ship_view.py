"""The base of a tab or page that draws only while it can be seen."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from desktop.document import Document
from desktop.widgets import basics


class ShipView(QWidget):
    """Shows the ship. `refresh` is called after each change, but put off while out of sight."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self._behind = True
        document.changed.connect(self.outdated)
        document.learned.connect(self.outdated)

    def refresh(self) -> None:
        raise NotImplementedError

    def outdated(self) -> None:
        self._behind = not self.isVisible()
        if not self._behind:
            self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._behind:
            self._behind = False
            basics.paint_later(self)
            self.refresh()
