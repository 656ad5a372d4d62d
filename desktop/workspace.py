"""The tabs of an open ship, and the commands that more than one of them offers."""

from collections.abc import Callable, Iterable
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QScrollArea, QTabWidget, QWidget

from core import export
from core.report.cures import IMPORT, Cure
from core.ship.records import Ship
from desktop import importing, theme
from desktop.document import Document
from desktop.printing.bar import PrintBar
from desktop.runner import Runner
from desktop.tabs.due.tab import DueTab
from desktop.tabs.layup.tab import LayupTab
from desktop.tabs.lives import LivesTab
from desktop.tabs.logbook.tab import LogbookTab
from desktop.tabs.ship.tab import ShipTab
from desktop.tabs.studies import StudiesTab
from desktop.widgets import basics, message_boxes
from desktop.widgets.pages import turn_to_page
from desktop.widgets.screen import is_narrow, is_short
from desktop.widgets.wait_dialog import wait_for


class _Scrolling(QScrollArea):
    """A tab is always as wide as the window. One that cannot be made short enough scrolls down."""

    def __init__(self, tab: QWidget) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._tab = tab
        self.setWidget(tab)

    def _fit(self) -> None:
        # Not widgetResizable, which gives wrapped text the height it likes and so always scrolls.
        room, least = self.maximumViewportSize(), self._tab.minimumSizeHint().height()
        if room.height() < least:
            room = QSize(room.width() - self.verticalScrollBar().sizeHint().width(), least)
        self._tab.setFixedSize(room)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()
        super().resizeEvent(event)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:
            self._fit()
        return super().eventFilter(watched, event)


class Workspace(QTabWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.tabBar().setObjectName("main")
        self.setIconSize(QSize(20, 20))
        self.ship = ShipTab(document, self.choose_files, self.export_setup)
        self.logbook = LogbookTab(document, self.choose_files, self.write_template)
        self.due = DueTab(document, self.choose_files, lambda: self.turn_to(self.layup))
        self.lives = LivesTab(document)
        self.layup = LayupTab(document)
        self.studies = StudiesTab(document)
        self._tabs = {
            "Ship": self.ship,
            "Logbook": self.logbook,
            "Due": self.due,
            "Lives": self.lives,
            "Work list": self.layup,
            "Studies": self.studies,
        }
        for name, tab in self._tabs.items():
            self.addTab(_Scrolling(tab), name)
        self._name = basics.label(role="strong", wrap=False)
        self._name.setContentsMargins(0, 0, basics.MARGIN, 8)
        self.setCornerWidget(self._name)
        document.changed.connect(self._show_name)
        document.cure_wanted.connect(self.go_to)
        theme.current().changed.connect(self._show_icons)
        self._show_name()
        self._show_icons()
        if document.ship.tasks:
            self.turn_to(self.due)

    def _show_name(self) -> None:
        self._name.setText(self.document.ship.settings.name[:50])

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._name.setVisible(not is_narrow(self))  # the title bar has it too
        basics.restyle(self.tabBar(), "short", is_short(self))
        self.setIconSize(QSize(16, 16) if is_short(self) else QSize(20, 20))
        margin = basics.MARGIN // 2 if is_short(self) else basics.MARGIN
        for tab in self._tabs.values():
            if layout := tab.layout():
                layout.setContentsMargins(basics.MARGIN, margin, basics.MARGIN, margin)
        super().resizeEvent(event)

    def _show_icons(self) -> None:
        for n, name in enumerate(self._tabs):
            self.setTabIcon(n, theme.icon(name.lower().replace(" ", "")))

    @property
    def shown(self) -> QWidget:
        return list(self._tabs.values())[self.currentIndex()]

    def turn_to(self, tab: QWidget) -> None:
        self.setCurrentIndex(list(self._tabs.values()).index(tab))

    def go_to(self, cure: Cure) -> None:
        if cure == IMPORT:
            self.choose_files()
            return
        tab = self._tabs[cure.tab]
        self.turn_to(tab)
        if cure.page:
            turn_to_page(tab, cure.page)

    @property
    def manual_page(self) -> str:
        return getattr(self.shown, "manual_page", "")

    def print_bar(self) -> PrintBar | None:
        """That of the page in view; failing that, the lay-up list's. None if it is not ready."""
        shown = [
            bar
            for bar in self.shown.findChildren(PrintBar)
            if bar.isVisible() and not bar.is_compact
        ]
        bar = shown[0] if shown else self.layup.print_bar
        if not shown:
            self.turn_to(self.layup)
        return bar if bar.isEnabled() else None

    def run(self) -> None:
        tab: QWidget = self.shown
        if not hasattr(tab, "run"):
            tab = self.layup
            self.turn_to(tab)
        tab.run()

    def choose_files(self) -> None:
        self.import_files(message_boxes.files_to_open(self, "Import", message_boxes.SPREADSHEETS))

    def choose_folder(self) -> None:
        if folder := message_boxes.folder_to_choose(self, "The folder of old copies"):
            self.import_files([folder])

    def import_files(self, paths: Iterable[Path]) -> None:
        before = self.document.ship
        if importing.import_files(self.document, self, paths):
            ship = self.document.ship
            if ship.tasks != before.tasks:
                self.turn_to(self.due)
            elif ship.entries != before.entries or ship.questions != before.questions:
                self.turn_to(self.logbook)
            elif ship.lives != before.lives:
                self.turn_to(self.lives)
            elif (ship.ages, ship.parts) != (before.ages, before.parts):
                self.turn_to(self.ship)

    def export_setup(self) -> None:
        self._write("set-up", export.write_setup)

    def write_template(self) -> None:
        self._write("logbook", export.write_template)

    def _write(self, what: str, write: Callable[[Ship, Path], None]) -> None:
        ship = self.document.ship
        path = message_boxes.file_to_save(
            self, "Save the workbook", f"{ship.settings.name} {what}", ".xlsx"
        )

        def work(_: object) -> bool:
            write(ship, Path(path or ""))
            return True

        if path and message_boxes.trying(
            self, lambda: wait_for(self, "Writing the workbook", work)
        ):
            self.document.told.emit(f"Saved as {path}")

    def stop(self) -> None:
        for runner in self.findChildren(Runner):
            runner.blockSignals(True)
            runner.cancel()
