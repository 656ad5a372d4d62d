"""Choosing parts from the library."""

from collections.abc import Iterable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QTreeWidget, QTreeWidgetItem, QWidget

from core.common import formatting
from core.ship import edits, library
from core.ship.records import Part, Ship
from desktop.document import Document
from desktop.widgets import basics


class PartPicker(QTreeWidget):
    def __init__(self, offered: Iterable[Part], ticked: Iterable[str] = ()) -> None:
        super().__init__()
        self.setHeaderLabels(["Part", "Reference life"])
        self.setRootIsDecorated(False)
        chosen = set(ticked)
        for part in offered:
            item = QTreeWidgetItem(
                self, [part.name, part.life_source or "None: it is learnt from your logbook"]
            )
            item.setCheckState(
                0, Qt.CheckState.Checked if part.name in chosen else Qt.CheckState.Unchecked
            )
        self.resizeColumnToContents(0)
        self.setColumnWidth(0, self.columnWidth(0) + 12)

    def rows(self) -> list[QTreeWidgetItem]:
        return [item for n in range(self.topLevelItemCount()) if (item := self.topLevelItem(n))]

    def ticked(self) -> list[str]:
        return [item.text(0) for item in self.rows() if item.checkState(0) == Qt.CheckState.Checked]


def add_parts(document: Document, parent: QWidget) -> None:
    held = {formatting.folded(part.name) for part in document.ship.parts}
    cylinders = max((part.per_engine for part in document.ship.parts), default=1)
    offered = [
        part
        for part in library.library_parts(cylinders)
        if formatting.folded(part.name) not in held
    ]
    dialog, picker = QDialog(parent), PartPicker(offered)
    dialog.setWindowTitle("Add parts from the library")
    dialog.resize(720, 480)
    dialog.setLayout(
        basics.column(picker, basics.dialog_buttons(dialog, "Add")[0], margin=basics.MARGIN)
    )

    def with_parts(ship: Ship) -> Ship:
        for part in offered:
            if part.name in picker.ticked():
                ship = edits.put_part(ship, None, part)
        return ship

    if dialog.exec():
        document.attempt("parts from the library", with_parts)
    dialog.deleteLater()
