"""Going back to a backup, from beside the ship file or from the second place."""

from pathlib import Path

from PySide6.QtWidgets import QDialog, QWidget

from core.common import formatting
from core.common.errors import Refusal
from core.common.progress import Progress
from core.ship.records import Ship
from core.store import backups
from core.store.shipfile import load_ship
from desktop import second_backup
from desktop.widgets import basics
from desktop.widgets.wait_dialog import wait_for


def every_backup(path: Path) -> list[tuple[backups.Backup, str]]:
    """Each with a word on what it is. The newest of each place comes first."""
    return [
        *((backup, backup.label) for backup in backups.listed(path)),
        *((backup, "second place") for backup in second_backup.listed(path)),
    ]


def _described(backup: backups.Backup, label: str, ship: Ship) -> str:
    entries = sum(not entry.deleted for entry in ship.entries)
    held = formatting.count(entries, "logbook entry", "logbook entries")
    if ship.tasks:
        held = f"{formatting.count(len(ship.tasks), 'task')}, {held}"
    text = f"{backup.made:%d %b %Y, %H:%M}: {held}"
    return f"{text} ({label})" if label else text


def choose_backup(parent: QWidget, path: Path) -> Path | None:
    every = every_backup(path)

    def survey(progress: Progress) -> list[tuple[str, str]]:
        found = []
        for n, (backup, label) in enumerate(every):
            progress(n / len(every), None)
            try:
                found.append((str(backup.path), _described(backup, label, load_ship(backup.path))))
            except Refusal:
                continue  # a damaged backup is of no use
        return found

    found = wait_for(parent, "Looking through the backups", survey)
    if not found:
        raise Refusal(
            "There is no sound backup of this ship. One is made each time she is opened or closed,"
            " and before each import. If you have one elsewhere, open it with File > Open."
        )
    dialog, choice = QDialog(parent), basics.choice(found)
    dialog.setWindowTitle("Restore a backup")
    about = basics.label(
        f"{path.name} goes back to how she was at this time. Whatever the file holds now is kept"
        " with the backups."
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
