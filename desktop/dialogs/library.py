"""Choosing parts from the library."""

from collections.abc import Iterable

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QDialog, QTreeWidget, QTreeWidgetItem, QWidget

from core.common import formatting
from core.ship import edits, library
from core.ship.records import Ship
from desktop.document import Document
from desktop.widgets import basics
from desktop.widgets.screen import size_dialog


class PartPicker(QTreeWidget):
    """Its `engine` box, which the dialog lays out, says whose figures are offered."""

    def __init__(self, held: Iterable[str] = ()) -> None:
        super().__init__()
        self.setHeaderLabels(["Part", "Published life or interval"])
        self.setRootIsDecorated(False)
        self._held = set(map(formatting.folded, held))
        types = (kind.name for kind in library.machine_types() if kind.is_engine)
        self.engine = basics.choice(
            [(library.ANY_ENGINE, "None of these"), *((name, name) for name in types)]
        )
        self.engine.currentIndexChanged.connect(self._fill)
        self._fill()

    def _fill(self) -> None:
        chosen = set(self.ticked())
        self.clear()
        for part in library.offered(self.engine.currentData()):
            if formatting.folded(part.name) not in self._held:
                about = part.life_source or "None: it is learnt from your logbook"
                is_ticked = part.name in chosen or (part.life_source and not self._held)
                QTreeWidgetItem(self, [part.name, about]).setCheckState(
                    0, Qt.CheckState.Checked if is_ticked else Qt.CheckState.Unchecked
                )
        self.resizeColumnToContents(0)
        self.setColumnWidth(0, self.columnWidth(0) + 12)

    def rows(self) -> list[QTreeWidgetItem]:
        return [item for n in range(self.topLevelItemCount()) if (item := self.topLevelItem(n))]

    def ticked(self) -> list[str]:
        return [item.text(0) for item in self.rows() if item.checkState(0) == Qt.CheckState.Checked]


def add_parts(document: Document, parent: QWidget) -> None:
    parts = [part for part in document.ship.parts if not part.machine_type]
    cylinders = max((part.per_engine for part in parts), default=1)
    dialog, picker = QDialog(parent), PartPicker(part.name for part in parts)
    engine = basics.row(basics.label("Which engine is it?", wrap=False), picker.engine, None)
    dialog.setWindowTitle("Add parts from the library")
    size_dialog(dialog, QSize(720, 480))
    dialog.setLayout(
        basics.column(engine, picker, basics.dialog_buttons(dialog, "Add")[0], margin=basics.MARGIN)
    )

    def with_parts(ship: Ship) -> Ship:
        for part in library.offered(picker.engine.currentData(), cylinders):
            if part.name in picker.ticked():
                ship = edits.put_part(ship, None, part)
        return ship

    if dialog.exec():
        document.attempt("parts from the library", with_parts)
    dialog.deleteLater()
