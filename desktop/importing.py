"""Bringing files and pasted cells into the open ship."""

from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QApplication, QWidget

from core.common.progress import Progress, stage
from core.lives.sisters import with_sister
from core.load import import_file, open_file, source_of
from core.logbook.importer import OpenFile, nothing_found
from core.logbook.merge import PASTED
from core.logbook.result import Import
from core.ship import edits
from core.ship.records import Settings, Ship, Source
from core.store.shipfile import is_ship_file, load_ship
from desktop.dialogs.preview.dialog import ImportPreview
from desktop.document import Document
from desktop.import_copies import are_copies, with_copies
from desktop.widgets import message_boxes
from desktop.widgets.wait_dialog import breathe, wait_for


def import_files(document: Document, parent: QWidget, paths: Iterable[Path]) -> bool:
    """Each spreadsheet gets its preview, and a ship file is taken as a sister's."""
    imported, paths = False, list(paths)
    if are_copies(parent, paths):
        taken = with_copies(parent, document.ship, paths)
        return taken is not None and _save(document, parent, "old copies", *taken)
    for path in paths:
        if is_ship_file(path):
            add_sister(document, parent, path)
        else:
            imported |= _import(document, parent, path.name, partial(source_of, path))
    return imported


def import_clipboard(document: Document, parent: QWidget) -> None:
    text = QApplication.clipboard().text()
    if text.strip():
        _import(
            document,
            parent,
            "the pasted cells",
            lambda: Source(PASTED, text.encode("utf-8", "replace")),
        )
    else:
        message_boxes.message(
            parent,
            "There are no cells on the clipboard. In Excel, select the rows with their headings and"
            " copy them.",
        )


def ship_from(parent: QWidget, path: Path) -> Ship | None:
    """A new ship from her first file. One that was only typed in needs no preview."""
    if path.is_dir():
        taken = with_copies(parent, Ship(), [path])
        return taken[0] if taken else None
    outcome = _previewed(parent, Ship(), path.name, partial(source_of, path), is_first=True)
    if outcome and outcome.ship.settings.name == Settings().name and outcome.ship.machines:
        return edits.set_settings(outcome.ship, name=path.stem[:60].strip() or Settings().name)
    return outcome.ship if outcome else None


def _previewed(
    parent: QWidget, ship: Ship, name: str, fetch: Callable[[], Source], is_first: bool = False
) -> Import | None:
    """The import as the chief has accepted it."""

    def read(progress: Progress) -> tuple[OpenFile, Import]:
        file = open_file(ship, fetch(), stage(progress, 0, 0.4))
        outcome = import_file(ship, file, stage(progress, 0.4, 1))
        if not outcome.understood and not outcome.tables:
            raise outcome.refusal or nothing_found(outcome.file)
        return file, outcome

    found = message_boxes.trying(parent, lambda: wait_for(parent, f"Reading {name}", read))
    if not found:
        return None
    if is_first and (found[1].has_setup or found[1].lives) and not found[1].questions:
        return found[1]
    preview = ImportPreview(parent, ship, *found)
    breathe()
    accepted = preview.exec()
    preview.deleteLater()
    return preview.outcome if accepted else None


def _import(document: Document, parent: QWidget, name: str, fetch: Callable[[], Source]) -> bool:
    outcome = _previewed(parent, document.ship, name, fetch)
    return outcome is not None and _save(document, parent, name, outcome.ship, outcome.summary())


def _save(document: Document, parent: QWidget, name: str, ship: Ship, summary: str) -> bool:
    message_boxes.trying(
        parent, lambda: wait_for(parent, "Making a backup", lambda _: document.file.back_up())
    )
    if saved := document.change(f"import of {name}", ship):
        document.told.emit(f"{name}: {summary}")
        breathe()
    return saved


def add_sister(document: Document, parent: QWidget, path: Path) -> None:
    ship = document.ship

    def pool(progress: Progress) -> tuple[Ship, list[str]]:
        return with_sister(ship, load_ship(path))

    pooled = message_boxes.trying(parent, lambda: wait_for(parent, f"Reading {path.name}", pool))
    if pooled and document.change("a sister ship's lives", pooled[0]):
        document.told.emit(" ".join(pooled[1]))
        if len(pooled[1]) > 1:
            message_boxes.message(parent, "\n".join(pooled[1]))
