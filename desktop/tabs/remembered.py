"""Things kept in the ship file that the chief may want rid of: answers, life tables, sisters."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QWidget

from core.common import formatting
from core.lives.sisters import by_ship, without_sister
from core.logbook.answers import remember
from core.logbook.tables import heading_meanings
from core.ship.records import Ship
from desktop import importing
from desktop.document import Document
from desktop.widgets import basics, message_boxes
from desktop.widgets.table import DataTable
from desktop.widgets.table_model import Column

# How the key of an answer begins, and what was asked.
_ASKED = {
    "part": "The part written",
    "engine": "The machine written",
    "engine of": "The engine of the sheet",
    "part of": "The part of rows that name none, on the sheet",
    "cause": "Failure or planned, for the words",
    "cause of": "Failure or planned, on a sheet that does not say",
    "action": "What was done, for the words",
    "early": "Failure or planned, for work done far sooner than its interval, up to",
    "covers": "Whether the logbook covers the part",
    "covers overhauls": "Whether the logbook holds every renewal of",
    "code": "Failure or planned, for the code",
    "status": "Done or not, for the status",
    "vessel": "Which ship in a Vessel column is this one",
    "sum": "Last done or hours since, where they disagree",
    "position": "The position written",
    "dates": "Day or month first",
    "column": "The meaning of a column",
    "meter": "Hours on the old meter of",
    "undated meter": "Hours on the old meter of",
    "title": "The engine hours in a title block,",
    "hours": "Whose hours a column holds",
    "grid": "What a running-hours sheet's numbers are",
    "decimal": "The decimal mark",
    "state": "Failed or not, for the word",
    "state of": "Failed or not, in a life table that does not say",
}
_ABOUT_A_LAYOUT = (
    "dates",
    "column",
    "cause of",
    "hours",
    "grid",
    "decimal",
    "state of",
    "vessel",
    "sum",
)


class _Kept(NamedTuple):
    what: str
    detail: str
    remove: Callable[[Ship], Ship]


class _ListDialog(QDialog):
    def __init__(
        self,
        parent: QWidget,
        document: Document,
        title: str,
        about: str,
        hint: str,
        verb: str,
        *buttons: QWidget,
    ) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(title)
        self.resize(720, 400)
        self.document, self.table = document, DataTable(hint)
        self.table.setSelectionBehavior(DataTable.SelectionBehavior.SelectRows)
        self.remove_button = basics.button(verb, self._remove, "remove")
        foot = basics.row(*buttons, self.remove_button, None, basics.button("Close", self.accept))
        self.setLayout(
            basics.column(
                basics.label(about), self.table, foot, margin=basics.MARGIN, grow=self.table
            )
        )
        document.changed.connect(self._refresh)
        self._refresh()

    def kept(self, ship: Ship) -> tuple[tuple[str, str], list[_Kept]]:
        raise NotImplementedError

    def _refresh(self) -> None:
        (first, second), rows = self.kept(self.document.ship)
        self.table.show_rows(
            [Column(first, lambda row: row.what), Column(second, lambda row: row.detail)], rows
        )
        self.remove_button.setEnabled(bool(rows))
        self.table.select_some_row()

    def _remove(self) -> None:
        ship = self.document.ship
        for row in self.table.selected():
            ship = row.remove(ship)
        self.document.change(f"change to {self.windowTitle().lower()}", ship)


class RememberedDialog(_ListDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        about = (
            "An answer is used again at every import. Forget one, and import the file again, to be"
            " asked anew."
        )
        super().__init__(
            parent, document, "Remembered answers", about, "Nothing is remembered yet.", "Forget"
        )

    def kept(self, ship: Ship) -> tuple[tuple[str, str], list[_Kept]]:
        rows = [_answer(key, value) for key, value in ship.answers]
        tables = Counter((life.file, life.part) for life in ship.lives)
        return ("About", "Answer"), rows + [
            _life_table(*key, count) for key, count in tables.items()
        ]


def _answer(key: str, value: str) -> _Kept:
    kind, _, subject = key.partition("@")[0].partition(":")
    what = _ASKED.get(kind, kind.capitalize())
    if subject and kind in _ASKED and kind not in _ABOUT_A_LAYOUT:
        what += f" “{subject}”"
    shown = (
        heading_meanings.LABELS.get(value, value)
        if kind in ("column", "hours")
        else value.removesuffix(".0")
    )
    return _Kept(
        what + (", in one row" if "@" in key else ""), shown, lambda ship: remember(ship, key, None)
    )


def _life_table(file: str, part: str, rows: int) -> _Kept:
    def remove(ship: Ship) -> Ship:
        return replace(ship, lives=tuple(x for x in ship.lives if (x.file, x.part) != (file, part)))

    return _Kept(f"Life table {file}", f"{formatting.count(rows, 'row')} for {part}", remove)


class SistersDialog(_ListDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        about = (
            "A sister ship's file adds her lives to this ship's record. This ship's hours are not"
            " changed, and a later file of hers takes the place of the earlier."
        )
        self.add_button = basics.button("Add a sister's file…", self._add, "add")
        super().__init__(
            parent,
            document,
            "Sister ships",
            about,
            "No sister ships yet. Bring her .winterwork file on a USB stick.",
            "Remove",
            self.add_button,
        )

    def kept(self, ship: Ship) -> tuple[tuple[str, str], list[_Kept]]:
        return ("Ship", "Her record"), [
            _Kept(
                name,
                f"{formatting.count(sum(x.count for x in lives), 'life', 'lives')},"
                f" {sum(x.count for x in lives if x.failed):,} of them failures",
                partial(without_sister, name=name),
            )
            for name, lives in by_ship(ship.sister_lives).items()
        ]

    def _add(self) -> None:
        for path in message_boxes.files_to_open(
            self, "Choose a sister ship's file", message_boxes.SHIP_FILES
        ):
            importing.add_sister(self.document, self, path)
