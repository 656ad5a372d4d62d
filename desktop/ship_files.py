"""Finding, making and opening ship files for the window. Each gives None if it came to nothing."""

from functools import partial
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from core.common.errors import Refusal
from core.common.progress import Progress
from core.ship.records import Ship
from core.store import backups
from core.store.database import Damaged
from core.store.files import ReadOnly, cannot_write
from core.store.names import SUFFIX, file_name
from core.store.reading import Missing, NotAShip
from core.store.recovery import Undecided
from core.store.shipfile import ShipFile, load_ship, restore
from desktop import preferences
from desktop.restoring import choose_backup, every_backup
from desktop.widgets import message_boxes
from desktop.widgets.wait_dialog import wait_for

if TYPE_CHECKING:
    from desktop.document import Document


def open_file(parent: QWidget, path: Path) -> ShipFile | None:
    def opened(progress: Progress) -> ShipFile:
        file = ShipFile(path)
        file.try_back_up()
        return file

    def attempt() -> ShipFile | None:
        if backups.backup_at(path):  # to work in a backup would be to lose it
            text = f"{path}\n\nThis is a backup. It is left as it is, and you work on a copy."
            return _as_copy(parent, path, text)
        try:
            return wait_for(parent, f"Opening {path.name}", opened)
        except (Damaged, Missing, NotAShip) as refusal:
            return _offer_backups(parent, path.absolute(), refusal)
        except ReadOnly as refusal:
            return _as_copy(parent, path, message_boxes.spelt_out(refusal))

    if file := message_boxes.trying(parent, attempt):
        message_boxes.tell_all(parent, file.notices)
    return file


def _loaded(parent: QWidget, path: Path) -> Ship:
    return wait_for(parent, f"Opening {path.name}", lambda _: load_ship(path))


def _as_copy(parent: QWidget, path: Path, why: str) -> ShipFile | None:
    if message_boxes.message(parent, why, "Work on a copy", warning=True):
        return create(parent, _loaded(parent, path))
    return None


def _offer_backups(parent: QWidget, path: Path, refusal: Refusal) -> ShipFile | None:
    if not every_backup(path):
        if not isinstance(refusal, Damaged):
            raise refusal
        raise Refusal(
            "The ship file is damaged, and there is no backup beside it. It has been left as it is."
            " Use another copy of it, or set the ship up again and import her logbook.",
            refusal.place,
        )
    if isinstance(refusal, Undecided):
        why = (
            "A save by an earlier Winterwork was cut short, and this file may be half saved. If"
            " you have put a copy in its place since, choose the backup marked"
            f" “{backups.AS_FOUND}”. If not, choose “{backups.UNDONE}”, or an earlier one."
        )
    elif isinstance(refusal, Missing):
        why = (
            "The ship file was not found. If its drive is unplugged, plug it in and open the ship"
            " again. If it is lost, a backup can take its place."
        )
    else:
        why = "The ship file is damaged. A backup can take its place; the damaged file is kept."
    if message_boxes.message(parent, f"{path}\n\n{why}", "Restore a backup…", warning=True):
        return _restored(parent, path)
    return None


def _restored(parent: QWidget, path: Path) -> ShipFile | None:
    backup = choose_backup(parent, path)
    if backup is None:
        return None
    if path.parent.is_dir():
        try:
            return wait_for(parent, "Restoring", lambda _: restore(path, backup))
        except ReadOnly:
            pass
    return create(parent, _loaded(parent, backup))  # her own disk is gone, or of no more use


def restore_closed(parent: QWidget) -> ShipFile | None:
    """With no ship open it is for the last one. Failing that, the chief points to a backup."""
    last = next(map(Path, preferences.recent()), None)
    if last and every_backup(last):
        return message_boxes.trying(parent, lambda: _restored(parent, last))
    chosen = message_boxes.files_to_open(parent, "Choose a backup", message_boxes.SHIP_FILES)
    if not chosen:
        return None
    return message_boxes.trying(parent, lambda: create(parent, _loaded(parent, chosen[0])))


def restore_open(parent: QWidget, document: "Document") -> ShipFile | None:
    """It is a change like any other, open to Undo. A file is returned if it had to be made anew."""
    path = document.file.path

    def attempt() -> ShipFile | None:
        if backup := choose_backup(parent, path):
            ship = _loaded(parent, backup)
            if not path.exists():
                if anew := create(parent, ship):
                    document.file.close()  # there is nothing left of it to back up
                return anew
            wait_for(parent, "Making a backup", lambda _: document.file.back_up())
            document.change("restored backup", ship)
        return None

    return message_boxes.trying(parent, attempt)


def create(parent: QWidget, ship: Ship) -> ShipFile | None:
    """Saves a new ship under its own name in the ships folder, never over another file."""
    folder, name = preferences.ships_folder(), file_name(ship.settings.name)
    names = (folder / (f"{name} {n}{SUFFIX}" if n > 1 else f"{name}{SUFFIX}") for n in count(1))
    try:
        folder.mkdir(parents=True, exist_ok=True)
        path = next(path for path in names if not path.exists() and not backups.listed(path))
        return wait_for(parent, "Saving the ship", partial(ShipFile, path, ship, only_new=True))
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
