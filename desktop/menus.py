"""The menu bar and its shortcuts."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QApplication, QMainWindow, QMenu

import core
from desktop import preferences, theme
from desktop.keyboard import focus
from desktop.self_test_process import in_own_process
from desktop.widgets import message_boxes
from desktop.widgets.wait_dialog import wait_for

if TYPE_CHECKING:
    from desktop.document import Document
    from desktop.workspace import Workspace

_KEY = QKeySequence.StandardKey
_TABS = ("&Ship", "&Logbook", "&Due", "L&ives", "&Work list", "S&tudies")


def _plain(text: str) -> str:
    """In a menu, a single & would mark a shortcut letter."""
    return text.replace("&", "&&")


class Commands(Protocol):
    """What the menus ask of the window that holds them."""

    document: "Document | None"
    workspace: "Workspace | None"

    def new_ship(self) -> None: ...
    def choose_ship(self) -> None: ...
    def open_ship(self, path: Path) -> None: ...
    def open_example(self, title: str = "") -> None: ...
    def import_files(self) -> None: ...
    def save_copy(self) -> None: ...
    def restore_backup(self) -> None: ...
    def name_second_place(self) -> None: ...
    def close_ship(self) -> None: ...
    def finish_typing(self) -> None: ...


class Menus:
    def __init__(self, window: QMainWindow, commands: Commands) -> None:
        self.window, self.commands = window, commands
        self.actions: dict[str, QAction] = {}
        self._need_ship: list[QAction] = []
        bar = window.menuBar()
        self._file_menu(bar.addMenu("&File"))
        edit = bar.addMenu("&Edit")
        self.undo = self._add(edit, "&Undo", partial(self._on_document, "undo"), _KEY.Undo)
        self.redo = self._add(edit, "&Redo", partial(self._on_document, "redo"))
        self.redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])
        view = bar.addMenu("&View")
        for n, name in enumerate(_TABS):
            self._add(view, name, partial(self._turn_to, n), f"Ctrl+{n + 1}", needs_ship=True)
        view.addSeparator()
        self._add(view, "&Run", partial(self._on_workspace, "run"), "F5", needs_ship=True)
        view.addSeparator()
        self._choices(
            view.addMenu("&Colours"),
            "theme",
            theme.SCHEMES,
            preferences.get("theme", "system"),
            self._apply_theme,
        )
        helping = bar.addMenu("&Help")
        self._add(helping, "&Manual", self.show_manual, "F1")
        self._add(helping, "&Test this copy", self._self_test)
        self._add(helping, "&About Winterwork", self._about)
        self.refresh()

    def _file_menu(self, menu: QMenu) -> None:
        commands = self.commands
        self._add(menu, "&New ship…", commands.new_ship, _KEY.New)
        self._add(menu, "&Open…", commands.choose_ship, _KEY.Open)
        recent, examples = menu.addMenu("Open &recent"), menu.addMenu("Open an &example")
        recent.aboutToShow.connect(partial(self._list_recent, recent))
        examples.aboutToShow.connect(partial(self._list_examples, examples))
        self._add(menu, "Save a &copy…", commands.save_copy, needs_ship=True)
        self._add(menu, "Restore a &backup…", commands.restore_backup)
        self._add(menu, "Second bac&kup place…", commands.name_second_place)
        self._add(menu, "C&lose ship", commands.close_ship, needs_ship=True)
        menu.addSeparator()
        self._add(menu, "&Import…", commands.import_files, "Ctrl+I")
        self._add(
            menu,
            "Import a &folder of old copies…",
            partial(self._on_workspace, "choose_folder"),
            needs_ship=True,
        )
        self._add(
            menu,
            "Export the &set-up…",
            partial(self._on_workspace, "export_setup"),
            needs_ship=True,
        )
        menu.addSeparator()
        self._add(
            menu, "&Print…", partial(self._print, "print_report"), _KEY.Print, needs_ship=True
        )
        self._add(menu, "Print pre&view", partial(self._print, "preview"), needs_ship=True)
        self._choices(
            menu.addMenu("P&aper"), "paper", {"A4": "A4", "Letter": "Letter"}, preferences.paper()
        )
        menu.addSeparator()
        self._add(menu, "E&xit", self.window.close, "Ctrl+Q")

    def _add(
        self,
        menu: QMenu,
        text: str,
        work: Callable[[], object],
        keys: QKeySequence.StandardKey | str = "",
        needs_ship: bool = False,
    ) -> QAction:
        def act() -> None:
            if needs_ship:
                self.commands.finish_typing()
            work()

        action = self.actions[text.replace("&", "")] = menu.addAction(text)
        if isinstance(keys, str):
            action.setShortcut(QKeySequence(keys))
        else:
            action.setShortcuts(keys)
        action.triggered.connect(act)
        if needs_ship:
            self._need_ship.append(action)
        return action

    def _choices(
        self,
        menu: QMenu,
        key: str,
        options: dict[str, str],
        current: str,
        then: Callable[[str], None] = lambda value: None,
    ) -> None:
        def choose(value: str) -> None:
            preferences.put(key, value)
            then(value)

        group = QActionGroup(menu)
        for value, text in options.items():
            action = group.addAction(self._add(menu, f"&{text}", partial(choose, value)))
            action.setCheckable(True)
            action.setChecked(value == current)

    def refresh(self) -> None:
        document = self.commands.document
        for action in self._need_ship:
            action.setEnabled(document is not None)
        for action, verb, steps in (
            (self.undo, "&Undo", document and document.undo_steps),
            (self.redo, "&Redo", document and document.redo_steps),
        ):
            action.setEnabled(bool(steps))
            action.setText(
                f"{verb} {_plain(steps[-1][0][:60])}" if isinstance(steps, list) and steps else verb
            )

    def _list_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in preferences.recent():
            self._add(menu, _plain(path), partial(self.commands.open_ship, Path(path)))
        if menu.isEmpty():
            menu.addAction("No ship has been opened yet").setEnabled(False)

    def _list_examples(self, menu: QMenu) -> None:
        from core.examples import EXAMPLES

        menu.clear()
        for title in EXAMPLES:
            self._add(menu, title, partial(self.commands.open_example, title))

    def _on_document(self, command: str) -> None:
        getattr(self.commands.document, command)()

    def _on_workspace(self, command: str) -> None:
        getattr(self.commands.workspace, command)()

    def _turn_to(self, tab: int) -> None:
        if self.commands.workspace:
            self.commands.workspace.setCurrentIndex(tab)
            focus.go_into(self.commands.workspace.shown)

    def _print(self, command: str) -> None:
        if bar := self.commands.workspace and self.commands.workspace.print_bar():
            getattr(bar, command)()
        else:
            message_boxes.message(
                self.window, "There is nothing up to date to print here yet. Press Run first."
            )

    def _apply_theme(self, scheme: str) -> None:
        if isinstance(app := QApplication.instance(), QApplication):
            theme.apply(app, scheme)

    def show_manual(self) -> None:
        from desktop.dialogs.manual import show_manual

        show_manual(
            self.window, self.commands.workspace.manual_page if self.commands.workspace else ""
        )

    def _self_test(self) -> None:
        if told := message_boxes.trying(
            self.window,
            lambda: wait_for(
                self.window, "Testing this copy against known answers", in_own_process
            ),
        ):
            message_boxes.message(self.window, told)

    def _about(self) -> None:
        message_boxes.message(
            self.window,
            f"Winterwork {core.__version__}\n\nWhat to renew in the engine room, when,"
            " and why. It opens no network connection.\n\nNew ships are kept in"
            f" {preferences.ships_folder()}.\nThe error log is in {preferences.data_folder()}.",
        )
