"""The second backup place: keeping it up to date, its line in the status bar, and its dialog."""

import datetime
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication, QDialog, QFileDialog, QWidget

from core.common.errors import Cancelled, Refusal
from core.store import backups, second_place
from core.store.second_place import LastCopy
from core.store.shipfile import ShipFile
from desktop import preferences, runner, theme
from desktop.widgets import basics, message_boxes
from desktop.widgets.wait_dialog import wait_for

_LOOK_EVERY = 600_000  # ms; a control-room PC may have one ship open for months
_COPY_EVERY = datetime.timedelta(days=1)


def place() -> Path | None:
    """It belongs to the PC, as a drive's letter does, and serves every ship."""
    return Path(named) if (named := preferences.get("second_place")) else None


def listed(ship_file: Path) -> list[backups.Backup]:
    return backups.listed_in(second_place.folder_in(at, ship_file)) if (at := place()) else []


def _key(at: Path, file: ShipFile) -> str:
    return f"second_copies/{second_place.folder_in(at, file.path).name.rpartition(' ')[2]}"


def last_copy(file: ShipFile) -> LastCopy | None:
    if at := place():
        with suppress(ValueError):
            made, checksum, where = preferences.get(_key(at, file)).split(" ", 2)
            if where == str(at):
                return LastCopy(datetime.datetime.fromisoformat(made), checksum)
    return None


def _is_stale(file: ShipFile) -> bool:
    return second_place.is_stale(last_copy(file), file.checksum, datetime.datetime.now())


def _age(file: ShipFile) -> str:
    last = last_copy(file)
    if last is None:
        return "This ship has no second backup yet."
    state = "She has not changed" if last.checksum == file.checksum else "She has changed"
    return f"This ship was last copied there on {last.made:%d %b %Y, at %H:%M}. {state} since."


def _copy(parent: QWidget, file: ShipFile) -> None:
    if at := place():

        def work(_: object) -> bool:
            second_place.check_reachable(at)
            file.back_up(second_place.folder_in(at, file.path))
            return True

        wait_for(parent, "Copying to the second backup place", work)
        now = datetime.datetime.now().isoformat()
        preferences.put(_key(at, file), f"{now} {file.checksum} {at}")


class SecondBackup(basics.Button):
    """A stick that is out for a day is no news, so a failed copy is told only once it is stale."""

    def __init__(self, window: QWidget) -> None:
        super().__init__("", "", primary=False)
        self._window = window
        self._file: ShipFile | None = None
        self.setProperty("role", "quiet")
        self.clicked.connect(self.show_dialog)
        timer = QTimer(self, interval=_LOOK_EVERY)
        timer.timeout.connect(self.look)
        timer.start()
        theme.current().changed.connect(self.refresh)
        self.refresh()

    def opened(self, file: ShipFile) -> None:
        self._file = file
        self._keep_up(tell=True)

    def closing(self) -> None:
        self._keep_up(tell=True)
        self._file = None
        self.refresh()

    def look(self) -> None:
        if self._file and runner.is_idle() and not QApplication.activeModalWidget():
            last, now = last_copy(self._file), datetime.datetime.now()
            if not (last and last.made <= now < last.made + _COPY_EVERY):
                self._keep_up(tell=False)
        self.refresh()

    def _keep_up(self, tell: bool) -> None:
        while (file := self._file) and file.is_open:
            try:
                _copy(self._window, file)
            except Cancelled:
                pass
            except Refusal as refusal:
                text = f"The second backup is out of date. {_age(file)}"
                text += f"\n\n{message_boxes.spelt_out(refusal)}"
                if (
                    tell
                    and _is_stale(file)
                    and message_boxes.message(self._window, text, "Retry", warning=True)
                ):
                    continue
            break
        self.refresh()

    def refresh(self) -> None:
        file = self._file
        self.setVisible(file is not None)
        if file is None:
            return
        last, is_stale = last_copy(file), bool(place()) and _is_stale(file)
        if is_stale:
            self.setText(" Second backup out of date")
        else:
            self.setText(f"Second backup: {last.made:%d %b}" if last else "No second backup")
        self.setIcon(theme.icon("warning", theme.colours().warning) if is_stale else QIcon())
        self.setToolTip(basics.tip(_age(file)))

    def show_dialog(self) -> None:
        dialog = PlaceDialog(self._window, self._file)
        dialog.exec()
        dialog.deleteLater()
        self.refresh()


class PlaceDialog(QDialog):
    def __init__(self, parent: QWidget, file: ShipFile | None) -> None:
        super().__init__(parent)
        self._file = file
        self.setWindowTitle("Second backup place")
        self.setMinimumWidth(560)
        about = basics.label(
            "The backups beside a ship file are lost with its disk. Name a second place, such as a"
            " USB stick or a network drive. Each ship is copied there when she is opened or closed,"
            " and once a day. You are told when her copy is more than a week behind."
        )
        self.where, self.state = basics.label(role="strong"), basics.label()
        self.notice = basics.Notice()
        self._copy = basics.button("Copy now", self._copy_now)
        self._stop = basics.button("Stop using it", self._forget, about="Its backups are kept.")
        choose = basics.button("Choose a folder…", self._choose, "open", primary=True)
        foot = basics.row(choose, self._copy, self._stop, None, basics.button("Close", self.accept))
        self.setLayout(
            basics.column(
                about, self.where, self.state, self.notice, None, foot, margin=basics.MARGIN
            )
        )
        self._show()

    def _show(self, fault: str = "") -> None:
        at, file = place(), self._file
        self.where.setText(str(at) if at else "No second place is named.")
        self.state.setText(_age(file) if at and file else "")
        self._copy.setEnabled(bool(at and file))
        self._stop.setEnabled(bool(at))
        if at and not fault:
            try:
                second_place.check_reachable(at)
            except Refusal as refusal:
                fault = refusal.message
            if file and second_place.shares_disk(at, file.path):
                fault = "This is on the same disk as the ship file, and would be lost with it."
        self.notice.tell(fault)
        self.resize(self.width(), self.heightForWidth(self.width()))

    def _choose(self) -> None:
        chosen = QFileDialog.getExistingDirectory(self, "Choose the second backup place")
        if chosen and (
            at := message_boxes.trying(self, lambda: second_place.prepare(Path(chosen)))
        ):
            preferences.put("second_place", str(at))
            self._copy_now()

    def _copy_now(self) -> None:
        try:
            with suppress(Cancelled):
                if self._file:
                    _copy(self, self._file)
        except Refusal as refusal:
            self._show(refusal.message)
        else:
            self._show()

    def _forget(self) -> None:
        preferences.put("second_place", "")
        self._show()
