"""Uses the window as a person would, with mouse and keyboard."""

from contextlib import contextmanager

from pypdf import PdfReader
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtPrintSupport import QPrintDialog, QPrinterInfo
from PySide6.QtWidgets import QApplication, QPushButton, QTabWidget

from core.store.shipfile import write_ship
from desktop import runner
from desktop.keyboard.letters import letter_of, plain

PATIENCE = 120_000  # ms; nothing here is timed
LEFT = Qt.MouseButton.LeftButton


def pdf_text(path):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())


class Chief:
    def __init__(self, window, qtbot, folder):
        self.window, self.bot, self.folder = window, qtbot, folder
        self.files, self.messages, self.replies = [], [], []

    def on_message(self, parent, text, *choices, **_):
        self.messages.append(text)
        reply = self.replies.pop(0) if self.replies else ""
        return reply() if callable(reply) else reply

    def was_told(self, *phrases):
        text = self.messages.pop(0)
        assert all(phrase in text for phrase in phrases), text

    @property
    def tabs(self):
        return self.window.workspace

    @property
    def ship(self):
        return self.window.document.ship

    def wait(self, condition=lambda: True):
        self.bot.wait(5)

        def is_ready():
            self._activate()
            return runner.is_idle() and bool(condition())

        self.bot.waitUntil(is_ready, timeout=PATIENCE)
        self.bot.wait(5)

    def _activate(self):
        """As a window manager does when a dialog closes. Off screen there is none."""
        active = QApplication.activeWindow()
        if active is None or not active.isVisible():
            (QApplication.activeModalWidget() or self.window).activateWindow()

    @property
    def focus(self):
        focused = QApplication.focusWidget()
        assert focused is not None, "nothing has the keyboard"
        return focused

    def open(self, ship, name="ship"):
        path = self.folder / f"{name}.winterwork"
        write_ship(path, ship)
        self.files.append([path])
        self.menu("Open…")
        self.wait()
        return path

    def menu(self, name):
        action = self.window.menus.actions[name]
        assert action.isEnabled(), name
        action.trigger()

    def press(self, text, within=None):
        found = [
            b
            for b in (within or self.window).findChildren(QPushButton)
            if (plain(b.text()).strip() or b.accessibleName()) == text and b.isVisible()
        ]
        assert found, f"no button “{text}” is in sight"
        assert found[0].isEnabled(), f"“{text}” is greyed out"
        self.bot.mouseClick(found[0], LEFT)

    def turn_to(self, name, within=None):
        for tabs in (within or self.window).findChildren(QTabWidget):
            for n in range(tabs.count()):
                if tabs.isVisible() and tabs.tabText(n).startswith(name):
                    self.bot.mouseClick(tabs.tabBar(), LEFT, pos=tabs.tabBar().tabRect(n).center())
                    return self.wait()
        raise AssertionError(f"no tab “{name}” is in sight")

    def pick(self, side_list, text):
        item = side_list.findItems(text, Qt.MatchFlag.MatchStartsWith)[0]
        side_list.scrollToItem(item)
        self.bot.mouseClick(side_list.viewport(), LEFT, pos=side_list.visualItemRect(item).center())
        self.wait()

    def choose(self, box, text):
        row = box.findText(text, Qt.MatchFlag.MatchStartsWith)
        assert row >= 0, text
        box.setCurrentIndex(row)
        box.activated.emit(row)

    def type(self, box, text, enter=True):
        box.setFocus()
        box.selectAll()
        self.bot.keyClick(box, Qt.Key.Key_Delete)
        self.bot.keyClicks(box, text)
        if enter:
            self.bot.keyClick(box, Qt.Key.Key_Return)

    def keys(self, *names):
        """Such as "Ctrl+5" or "Down", each to whatever has the keyboard by then."""
        for name in names:
            keys = QKeySequence(name)[0]
            self.bot.keyClick(self.focus, keys.key(), keys.keyboardModifiers())
            self.wait()

    def write(self, text):
        for letter in text:
            self.bot.keyClick(self.focus, letter)

    def alt(self, text):
        """Presses the Alt letter that is underlined on this button."""
        self.wait()
        buttons = QApplication.activeWindow().findChildren(QPushButton)
        button = next(b for b in buttons if b.isVisible() and plain(b.text()).strip() == text)
        with self.bot.waitSignal(button.released, timeout=PATIENCE):
            self.keys(f"Alt+{letter_of(button.text())}")
        self.wait()

    def tab_to(self, widget, key="Tab"):
        for _ in range(40):
            if widget.hasFocus():
                return
            self.keys(key)
        raise AssertionError(f"{key} never comes to {widget}")

    def cell(self, table, row, heading):
        column = next(
            n for n, each in enumerate(table.rows.columns) if each.heading.split(",")[0] == heading
        )
        return table.rows.index(row, column)

    def click_cell(self, table, index):
        table.scrollTo(index)
        self.bot.mouseClick(table.viewport(), LEFT, pos=table.visualRect(index).center())

    def edit(self, table, row, heading, text, enter=True):
        index = self.cell(table, row, heading)
        table.setFocus()
        table.setCurrentIndex(index)
        self.bot.keyClick(table, Qt.Key.Key_F2)
        editor = table.indexWidget(index)
        self.type(editor, text, enter)
        self.wait()
        return editor

    def tick(self, table, row):
        index = table.rows.index(row, 0)
        table.scrollTo(index)
        box = table.visualRect(index)
        self.bot.mouseClick(table.viewport(), LEFT, pos=QPoint(box.left() + 13, box.center().y()))

    @contextmanager
    def answering(self, kind, act, title=""):
        """When a dialog of this kind comes up, `act` is given it. It must close it."""
        outcome = []

        def look():
            dialog = QApplication.activeModalWidget()
            if isinstance(dialog, kind) and title in dialog.windowTitle():
                timer.stop()
                try:
                    act(dialog)
                    outcome.append(None)
                except BaseException as error:
                    outcome.append(error)
                    dialog.reject()

        timer = QTimer(interval=10)
        timer.timeout.connect(look)
        timer.start()
        try:
            yield
            self.bot.waitUntil(lambda: bool(outcome or self.messages), timeout=PATIENCE)
        finally:
            timer.stop()
        assert outcome, self.messages
        if outcome[0]:
            raise outcome[0]
        self.wait()

    def import_file(self, path, review=lambda preview: None):
        from desktop.dialogs.preview.dialog import ImportPreview

        def act(preview):
            review(preview)
            self.wait()
            self.press("Import", preview)

        self.turn_to("Logbook")
        self.files.append([path])
        with self.answering(ImportPreview, act):
            self.press("Import…")

    def run(self):
        self.turn_to("Work list")
        self.press("Run")
        self.wait()
        return self.tabs.layup

    def save_pdf(self, name="out", within=None):
        path = self.folder / f"{name}.pdf"
        self.files.append([path])
        self.press("PDF…", within)
        return pdf_text(path)

    def install_printer(self, monkeypatch, path):
        """A printer whose paper is a PDF, and whose dialog is accepted as it stands."""

        def accept(dialog):
            dialog.printer().setOutputFileName(str(path))
            return True

        monkeypatch.setattr(QPrinterInfo, "availablePrinterNames", lambda: ["Engine room"])
        monkeypatch.setattr(QPrintDialog, "exec", accept)
