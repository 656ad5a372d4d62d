"""What the pages that work from an imported record share: the Import button and dated tables."""

from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QComboBox

from core.common.errors import Refusal
from core.common.progress import Progress
from core.load import import_file, open_file, source_of
from core.logbook.reader import Reader
from core.logbook.result import Import
from core.sheets import dates, values
from core.ship.records import Ship
from desktop.studies.input_table import InputTable
from desktop.studies.page import StudyPage
from desktop.widgets import basics, message_boxes
from desktop.widgets.wait_dialog import wait_for


def iso_date(heading: str, text: str) -> str:
    try:
        day = dates.date(text)
    except values.Unreadable as fault:
        raise Refusal(f"{heading} {fault}. Write it like 2024-03-31.") from None
    return day.isoformat() if day else ""


def narrow_choice() -> QComboBox:
    """A drop-down that stays inside the side panel, however long the names in it."""
    box = basics.choice(())
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setMinimumContentsLength(8)
    return box


def named(names: Iterable[str], blank: str = "") -> list[tuple[object, str]]:
    return [*([("", blank)] if blank else []), *((name, name) for name in names)]


class DatedTable(InputTable):
    """Keeps the columns named in `dated` as ISO dates, however they are typed."""

    dated: tuple[str, ...] = ()

    def _edit(self, ship: Ship, record: Any, texts: dict[int, str]) -> Ship:
        read = {
            n: iso_date(self.specs[n].heading, text) if self.specs[n].name in self.dated else text
            for n, text in texts.items()
        }
        return super()._edit(ship, record, read)


class RecordsPage(StudyPage):
    reader: Reader

    def imported(self, before: Ship, result: Import) -> Ship:
        """Runs on the pool. A page may refuse the file here, or turn to what it brought."""
        return result.ship

    def import_files(self) -> None:
        """Always into the open ship: what went into the worked example would be lost."""
        for path in message_boxes.files_to_open(self, "Import", message_boxes.SPREADSHEETS):
            work = partial(self._read, self.document.ship, path)
            read = message_boxes.trying(self, partial(wait_for, self, f"Reading {path.name}", work))
            if read and self.document.change(f"import of {path.name}", read[0]):
                self.use_example(False)
                self.notice.tell(f"{path.name}: {' '.join(read[1])}", "info")

    def _read(self, ship: Ship, path: Path, progress: Progress) -> tuple[Ship, tuple[str, ...]]:
        result = import_file(ship, open_file(ship, source_of(path), progress, [self.reader]))
        return self.imported(ship, result), result.notes
