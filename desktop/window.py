"""The main window: the welcome screen, or the tabs of one ship.

The modules behind the tabs take seconds to load on an old PC, so they are imported only once a
ship is opened, after the window is up, and on the pool.
"""

import sys
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget

from core.common.errors import Refusal
from core.common.progress import Progress
from core.ship.records import Ship
from core.store.names import SUFFIX, file_name
from core.store.shipfile import ShipFile, is_ship_file, load_ship
from desktop import preferences, runner, ship_files
from desktop.keyboard import focus
from desktop.menus import Menus
from desktop.second_backup import SecondBackup
from desktop.welcome import Welcome
from desktop.widgets import basics, message_boxes
from desktop.widgets.wait_dialog import wait_for

if TYPE_CHECKING:
    from desktop.document import Document
    from desktop.workspace import Workspace


def _import_tabs(progress: Progress) -> None:
    import desktop.workspace  # noqa: F401


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.document: Document | None = None
        self.workspace: Workspace | None = None
        self.welcome = Welcome(
            self.choose_workbook,
            self.open_schedule_example,
            self.open_example,
            self.new_ship,
            self.choose_ship,
        )
        self._stack = QStackedWidget()
        self._stack.addWidget(self.welcome)
        self.setCentralWidget(self._stack)
        self.setWindowTitle("Winterwork")
        self.setAcceptDrops(True)
        self._where = basics.label(role="muted", wrap=False)
        self._where.setContentsMargins(0, 0, basics.MARGIN, 0)
        self.second_backup = SecondBackup(self)
        self.statusBar().addPermanentWidget(self.second_backup)
        self.statusBar().addPermanentWidget(self._where)
        self.statusBar().setSizeGripEnabled(False)
        self.statusBar().setContentsMargins(6, 0, 0, 0)
        self.menus = Menus(window=self, commands=self)
        self.resize(1340, 700)

    def show_ship(self, file: ShipFile | None) -> None:
        """Puts a ship in the window, in place of the one that was there."""
        if file is None:
            return
        self._load_tabs()
        from desktop.document import Document
        from desktop.workspace import Workspace

        self.close_ship()
        self.document = Document(file, self)
        self.workspace = Workspace(self.document)
        self._stack.setCurrentIndex(self._stack.addWidget(self.workspace))
        self.document.changed.connect(self._follow_ship)
        self.document.told.connect(lambda text: self.statusBar().showMessage(text, 15_000))
        preferences.note_opened(file.path)
        self._where.setText(f"Saved as you work, in {file.path.name[:60]}")
        self._where.setToolTip(basics.tip(str(file.path)))
        self._follow_ship()
        self.second_backup.opened(file)

    def _load_tabs(self) -> None:
        if "desktop.workspace" not in sys.modules:
            wait_for(self, "Getting ready", _import_tabs)

    def _follow_ship(self) -> None:
        name = self.document.ship.settings.name.replace("[*]", "[*][*]") if self.document else ""
        self.setWindowTitle(f"{name} – Winterwork" if name else "Winterwork")
        self.menus.refresh()
        self.second_backup.refresh()

    def finish_typing(self) -> None:
        """A value still being typed is taken in before anything acts on the ship."""
        focus.finish_typing()

    def close_ship(self) -> None:
        if self.document and self.workspace:
            self.finish_typing()
            self.workspace.stop()
            self._stack.removeWidget(self.workspace)
            self.second_backup.closing()
            self.document.close()
            self.workspace.deleteLater()
            self.document.deleteLater()
        self.document = self.workspace = None
        self._where.clear()
        self.statusBar().clearMessage()
        self._follow_ship()

    def open_ship(self, path: Path) -> None:
        if self.document and self.document.file.path == path.absolute():
            self.close_ship()  # to read it afresh, we must first let go of it
        self.show_ship(ship_files.open_file(self, path))

    def choose_ship(self) -> None:
        for path in message_boxes.files_to_open(self, "Open a ship file", message_boxes.SHIP_FILES)[
            :1
        ]:
            self.open_any(path)

    def open_any(self, path: Path) -> None:
        """A ship file is opened. Any spreadsheet becomes a new ship."""
        if is_ship_file(path) or not path.exists():
            self.open_ship(path)
            return
        self._load_tabs()
        from desktop.importing import ship_from

        if ship := ship_from(self, path):
            self.show_ship(ship_files.create(self, ship))

    def choose_workbook(self) -> None:
        self._take_dropped(
            message_boxes.files_to_open(
                self, "Choose the ship's workbook", message_boxes.SPREADSHEETS
            )
        )

    def import_files(self) -> None:
        """Into the open ship. With none open, they make a new one."""
        if self.workspace:
            self.finish_typing()
            self.workspace.choose_files()
        else:
            self.choose_workbook()

    def new_ship(self) -> None:
        from desktop.dialogs.new_ship import NewShipDialog

        dialog = NewShipDialog(self)
        if dialog.exec() and dialog.ship:
            self.show_ship(ship_files.create(self, dialog.ship))
            self.statusBar().showMessage(
                "Next: check Season and costs, then import the logbook on the Logbook tab."
            )
        dialog.deleteLater()

    def open_schedule_example(self) -> None:
        from core.examples import SCHEDULE_EXAMPLE

        self.open_example(SCHEDULE_EXAMPLE)

    def open_example(self, title: str = "") -> None:
        """An example is opened as a ship file of its own. An unchanged one is used again."""

        def read(progress: Progress) -> tuple[Ship, Path | None]:
            from core.examples import EXAMPLE, example_ship

            ship = example_ship(title or EXAMPLE, progress)
            for path in sorted(
                preferences.ships_folder().glob(f"{file_name(ship.settings.name)}*{SUFFIX}")
            ):
                with suppress(Refusal):
                    if replace(load_ship(path), plans=()) == ship:
                        return ship, path
            return ship, None

        if found := message_boxes.trying(self, lambda: wait_for(self, "Opening the example", read)):
            ship, path = found
            if path:
                self.open_ship(path)
            else:
                self.show_ship(ship_files.create(self, ship))

    def save_copy(self) -> None:
        if self.document:
            ship, own = self.document.ship, self.document.file.path
            if not own.exists():  # its drive has gone, so the work goes on in the copy
                if rescued := ship_files.save_as(self, ship):
                    self.document.file.close()  # there is nothing left of it to back up
                    self.show_ship(rescued)
            elif copy := ship_files.save_as(self, ship):
                copy.close()
                self.statusBar().showMessage(f"A copy is saved as {copy.path}")

    def restore_backup(self) -> None:
        if self.document:
            self.finish_typing()
            self.show_ship(ship_files.restore_open(self, self.document))
        else:
            self.show_ship(ship_files.restore_closed(self))

    def name_second_place(self) -> None:
        self.second_backup.show_dialog()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        # Later, or the file manager would hang for as long as the preview is open.
        QTimer.singleShot(0, self, lambda: self._take_dropped(paths))

    def _take_dropped(self, paths: list[Path]) -> None:
        if paths and (not self.workspace or is_ship_file(paths[0])):
            sister = "Pool her lives, as a sister ship"
            choice = (
                message_boxes.message(
                    self, f"What should be done with {paths[0].name}?", "Open her", sister
                )
                if self.workspace
                else "Open her"
            )
            if not choice:
                return
            if choice != sister:
                self.open_any(paths.pop(0))
        if self.workspace:
            self.workspace.import_files(paths)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.close_ship()
        runner.stop_all()
        super().closeEvent(event)
