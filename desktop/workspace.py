"""The tabs of an open ship, and the commands that more than one of them offers."""

from collections.abc import Callable, Iterable
from functools import cached_property
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QEvent, QObject, QSize, Qt, QTimer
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

T = TypeVar("T", bound=QWidget)

_TABS = {
    "Ship": "ship",
    "Logbook": "logbook",
    "Due": "due",
    "Lives": "lives",
    "Work list": "layup",
    "Studies": "studies",
}


class _Scrolling(QScrollArea):
    """A tab is always as wide as the window. One that cannot be made short enough scrolls down."""

    def __init__(self) -> None:
        super().__init__()
        self.tab: QWidget | None = None
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    def hold(self, tab: QWidget) -> None:
        """Making a tab, laying it out and painting it each take a turn of their own."""
        self.tab = tab
        tab.setParent(self.viewport())
        QTimer.singleShot(1, self, self.lay_out)

    def lay_out(self) -> None:
        if self.tab and not self.widget():
            basics.paint_later(self)
            self.setWidget(self.tab)
            self._fit(self.tab)

    def _fit(self, tab: QWidget | None) -> None:
        if tab is None:
            return
        margin = basics.MARGIN // 2 if is_short(self) else basics.MARGIN
        if (layout := tab.layout()) and layout.contentsMargins().top() != margin:
            layout.setContentsMargins(basics.MARGIN, margin, basics.MARGIN, margin)
        # Not widgetResizable, which gives wrapped text the height it likes and so always scrolls.
        room, least = self.maximumViewportSize(), tab.minimumSizeHint().height()
        if room.height() < least:
            room = QSize(room.width() - self.verticalScrollBar().sizeHint().width(), least)
        tab.setFixedSize(room)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit(self.widget())
        super().resizeEvent(event)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:
            self._fit(self.widget())
        return super().eventFilter(watched, event)


class Workspace(QTabWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.tabBar().setObjectName("main")
        self.setIconSize(QSize(20, 20))
        self._holders = {name: _Scrolling() for name in _TABS}
        for name, holder in self._holders.items():
            self.addTab(holder, name)
        self._name = basics.label(role="strong", wrap=False)
        self._name.setContentsMargins(0, 0, basics.MARGIN, 8)
        self.setCornerWidget(self._name)
        document.changed.connect(self._show_name)
        document.cure_wanted.connect(self.go_to)
        theme.current().changed.connect(self._show_icons)
        self._show_name()
        self._show_icons()
        if document.ship.tasks:
            self.setCurrentIndex(list(_TABS).index("Due"))
        self.currentChanged.connect(self._current)
        self._first = QTimer(self, singleShot=True, interval=10)
        self._first.timeout.connect(self._current)
        self._first.start()

    # Making all the tabs would hold the window up, so each is made when it is first wanted.

    @cached_property
    def ship(self) -> ShipTab:
        return self._hold("Ship", ShipTab(self.document, self.choose_files, self.export_setup))

    @cached_property
    def logbook(self) -> LogbookTab:
        tab = LogbookTab(self.document, self.choose_files, self.write_template)
        return self._hold("Logbook", tab)

    @cached_property
    def due(self) -> DueTab:
        tab = DueTab(self.document, self.choose_files, lambda: self.turn_to(self.layup))
        return self._hold("Due", tab)

    @cached_property
    def lives(self) -> LivesTab:
        return self._hold("Lives", LivesTab(self.document))

    @cached_property
    def layup(self) -> LayupTab:
        return self._hold("Work list", LayupTab(self.document))

    @cached_property
    def studies(self) -> StudiesTab:
        return self._hold("Studies", StudiesTab(self.document))

    def _hold(self, name: str, tab: T) -> T:
        self._holders[name].hold(tab)
        return tab

    def _show_name(self) -> None:
        self._name.setText(self.document.ship.settings.name[:50])

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._name.setVisible(not is_narrow(self))  # the title bar has it too
        basics.restyle(self.tabBar(), "short", is_short(self))
        self.setIconSize(QSize(16, 16) if is_short(self) else QSize(20, 20))
        super().resizeEvent(event)

    def _show_icons(self) -> None:
        for n, name in enumerate(_TABS):
            self.setTabIcon(n, theme.icon(name.lower().replace(" ", "")))

    def _current(self) -> QWidget:
        return getattr(self, list(_TABS.values())[self.currentIndex()])

    @property
    def shown(self) -> QWidget:
        tab = self._current()
        self._holders[list(_TABS)[self.currentIndex()]].lay_out()
        return tab

    def turn_to(self, tab: QWidget) -> None:
        self.setCurrentIndex([holder.tab for holder in self._holders.values()].index(tab))

    def go_to(self, cure: Cure) -> None:
        if cure == IMPORT:
            self.choose_files()
            return
        tab = getattr(self, _TABS[cure.tab])
        self.turn_to(tab)
        if cure.page:
            turn_to_page(self.shown, cure.page)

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
        for timer in self.findChildren(QTimer):
            timer.stop()
        for runner in self.findChildren(Runner):
            runner.blockSignals(True)
            runner.cancel()
