"""Message boxes and file choosers. Their text is always plain, whatever a part is called."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from core.common.errors import Cancelled, FileBusy, Refusal
from core.store.names import file_name, with_ending
from desktop import preferences, theme
from desktop.splitting import split_to_fit

T = TypeVar("T")

SHIP_FILES = "Ship files (*.winterwork)"
SPREADSHEETS = (
    "Spreadsheets (*.xlsx *.xlsm *.xlsb *.xls *.ods *.csv *.tsv *.txt *.xml *.htm *.html)"
)
_KINDS = {".winterwork": SHIP_FILES, ".pdf": "PDF (*.pdf)", ".xlsx": "Excel workbook (*.xlsx)"}
_WIDEST, _BESIDE_TEXT = 500, 100  # pixels: Qt wraps a box at that, or at half the screen
_BELOW_TEXT = 230  # the title bar, the buttons and the details when they are shown


def _fits(box: QMessageBox, text: str) -> bool:
    """Qt lets a box grow until its buttons are off the screen."""
    room = box.screen().availableSize()
    width = min(room.width() // 2, _WIDEST) - _BESIDE_TEXT
    lines = box.fontMetrics().boundingRect(0, 0, width, 0, Qt.TextFlag.TextWordWrap, text)
    return lines.height() <= room.height() - _BELOW_TEXT


def message(
    parent: QWidget | None, text: str, *choices: str, warning: bool = False, details: str = ""
) -> str:
    """Shows `text` with a button for each choice, or OK. Returns the choice; "" for Cancel."""
    box = QMessageBox(parent)
    box.setWindowTitle("Winterwork")
    icon = theme.icon("warning", theme.colours().warning) if warning else theme.icon("info")
    box.setIconPixmap(icon.pixmap(QSize(32, 32), box.devicePixelRatioF()))
    box.setTextFormat(Qt.TextFormat.PlainText)
    shown, rest = split_to_fit(text, partial(_fits, box))
    box.setText(f"{shown} …\n\nThe rest is under Show Details." if rest else text)
    box.setDetailedText(f"{text}\n\n{details}".strip() if rest else details)
    buttons = {
        box.addButton(choice, QMessageBox.ButtonRole.AcceptRole): choice for choice in choices
    }
    box.addButton(QMessageBox.StandardButton.Cancel if choices else QMessageBox.StandardButton.Ok)
    box.exec()
    chosen = next(
        (choice for button, choice in buttons.items() if button is box.clickedButton()), ""
    )
    box.deleteLater()
    return chosen


def tell_all(parent: QWidget | None, notices: list[str]) -> None:
    """Shows each warning, and takes it off the list."""
    while notices:
        message(parent, notices.pop(0), warning=True)


def spelt_out(refused: Refusal) -> str:
    return f"{refused.place}\n\n{refused.message}".strip()


def refusal(parent: QWidget | None, refused: Refusal) -> None:
    message(parent, spelt_out(refused), warning=True)


def retry(parent: QWidget | None, refused: Refusal) -> bool:
    return bool(message(parent, spelt_out(refused), "Retry", warning=True))


def trying(parent: QWidget | None, work: Callable[[], T]) -> T | None:
    """The work's result. A busy file offers Retry; any other refusal is shown, and gives None."""
    while True:
        try:
            return work()
        except Cancelled:
            return None
        except FileBusy as refused:
            if not retry(parent, refused):
                return None
        except Refusal as refused:
            refusal(parent, refused)
            return None


def _folder() -> str:
    return preferences.get("folder") or str(preferences.ships_folder())


def files_to_open(parent: QWidget, title: str, kinds: str) -> list[Path]:
    names, _ = QFileDialog.getOpenFileNames(parent, title, _folder(), f"{kinds};;All files (*)")
    if names:
        preferences.put("folder", str(Path(names[0]).parent))
    return [Path(name) for name in names]


def folder_to_choose(parent: QWidget, title: str) -> Path | None:
    name = QFileDialog.getExistingDirectory(parent, title, _folder())
    return Path(name) if name else None


def file_to_save(parent: QWidget, title: str, name: str, suffix: str) -> Path | None:
    dialog = QFileDialog(parent, title, _folder(), _KINDS[suffix])
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffix)
    dialog.selectFile(file_name(name) + suffix)
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    if path is None:
        return None
    preferences.put("folder", str(path.parent))
    named = with_ending(path, suffix)  # Qt adds none to a name with a dot in it
    question = f"{named.name} already exists. Do you want to replace it?"
    if named != path and named.exists() and not message(parent, question, "Replace", warning=True):
        return None
    return named
