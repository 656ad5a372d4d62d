"""Finding, making and opening ship files for the window. Each gives None if it came to nothing."""

from functools import partial
from itertools import count
from pathlib import Path

from PySide6.QtWidgets import QDialog, QWidget

from core.common import formatting
from core.common.errors import Refusal
from core.common.progress import Progress
from core.ship.records import Ship
from core.store import backups
from core.store.files import ReadOnly, cannot_write
from core.store.shipfile import SUFFIX, Damaged, ShipFile, load_ship, restore
from desktop import preferences
from desktop.widgets import basics, message_boxes
from desktop.widgets.wait_dialog import wait_for


def open_file(parent: QWidget, path: Path) -> ShipFile | None:
    def opened(progress: Progress) -> ShipFile:
        file = ShipFile(path)
        file.back_up()
        return file

    def attempt() -> ShipFile | None:
        try:
            return wait_for(parent, f"Opening {path.name}", opened)
        except Damaged as refusal:
            if not backups.listed(path):
                raise Refusal(
                    "The ship file is damaged, and there is no backup beside it. It has been left"
                    " as it is. Use another copy of it, or set the ship up again and import her"
                    " logbook.",
                    refusal.place,
                ) from None
            text = (
                f"{refusal.place}\n\nThe ship file is damaged. A backup can take its place; the"
                " damaged file is kept."
            )
            backup = (
                choose_backup(parent, path)
                if message_boxes.message(parent, text, "Restore a backup…", warning=True)
                else None
            )
            return (
                wait_for(parent, "Restoring", lambda _: restore(path, backup)) if backup else None
            )
        except ReadOnly as refusal:
            if not message_boxes.message(
                parent, message_boxes.spelt_out(refusal), "Work on a copy", warning=True
            ):
                return None
            return create(
                parent, wait_for(parent, f"Opening {path.name}", lambda _: load_ship(path))
            )

    return message_boxes.trying(parent, attempt)


def create(parent: QWidget, ship: Ship) -> ShipFile | None:
    """Saves a new ship under its own name in the ships folder, never over another file."""
    folder, name = preferences.ships_folder(), message_boxes.file_name(ship.settings.name)
    names = (folder / f"{name}{f' {n}' * (n > 1)}{SUFFIX}" for n in count(1))
    try:
        folder.mkdir(parents=True, exist_ok=True)
        path = next(path for path in names if not path.exists() and not backups.listed(path))
        return wait_for(parent, "Saving the ship", partial(ShipFile, path, ship))
    except (OSError, Refusal) as error:
        message_boxes.refusal(
            parent, error if isinstance(error, Refusal) else cannot_write(folder, error)
        )
        return save_as(parent, ship)


def save_as(parent: QWidget, ship: Ship) -> ShipFile | None:
    path = message_boxes.file_to_save(parent, "Save the ship as", ship.settings.name, SUFFIX)
    return (
        message_boxes.trying(
            parent, lambda: wait_for(parent, "Saving the ship", partial(ShipFile, path, ship))
        )
        if path
        else None
    )


def choose_backup(parent: QWidget, path: Path) -> Path | None:
    def survey(progress: Progress) -> list[tuple[Path, str]]:
        found, every = [], backups.listed(path)
        for n, backup in enumerate(every):
            progress(n / len(every), None)
            try:
                entries = sum(not entry.deleted for entry in load_ship(backup.path).entries)
            except Refusal:
                continue  # a damaged backup is of no use
            found.append(
                (
                    backup.path,
                    (
                        f"{backup.made:%d %b %Y, %H:%M}:"
                        f" {formatting.count(entries, 'logbook entry', 'logbook entries')}"
                    ),
                )
            )
        return found

    found = wait_for(parent, "Looking through the backups", survey)
    if not found:
        raise Refusal(
            "There is no sound backup of this ship yet. One is made each time she is opened or"
            " closed, and before each import."
        )
    dialog, choice = QDialog(parent), basics.choice((str(file), text) for file, text in found)
    dialog.setWindowTitle("Restore a backup")
    about = basics.label(
        "The ship goes back to how she was at this time. The file as it is now is kept among the"
        " backups."
    )
    dialog.setLayout(
        basics.column(
            about, choice, basics.dialog_buttons(dialog, "Restore")[0], margin=basics.MARGIN
        )
    )
    dialog.setMinimumWidth(440)
    chosen = Path(choice.currentData()) if dialog.exec() else None
    dialog.deleteLater()
    return chosen
