"""Small makers of labels, buttons and layouts, so that every screen is spaced and styled alike."""

import html
from collections.abc import Callable, Iterable

from PySide6.QtCore import QEvent, QSize, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QShowEvent, QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QDialog,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from desktop import theme
from desktop.keyboard import focus, letters
from desktop.widgets.flow import FlowRow

GAP = 8
MARGIN = 12
_NARROWEST_TEXT = 240  # that a sentence among buttons is folded to
_BROWSING = range(Qt.Key.Key_Home, Qt.Key.Key_PageDown + 1)  # with End and the arrows between

Item = QWidget | QLayout | None  # None is a stretch


def tip(text: str) -> str:
    """Tooltips are rich text, so users' text must be escaped for them."""
    return f"<qt>{html.escape(text).replace(chr(10), '<br>')}</qt>" if text else ""


def label(text: str = "", role: str = "", wrap: bool = True) -> QLabel:
    made = QLabel()
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setText(text)
    made.setWordWrap(wrap)
    made.setProperty("role", role)
    return made


class Button(QPushButton):
    def __init__(self, text: str, icon: str, primary: bool) -> None:
        super().__init__(f" {text}" if icon else text)
        self._icon, self._primary = icon, primary
        self.setAutoDefault(False)
        self.setProperty("role", "primary" if primary else "")
        if icon:
            self._paint_icon()
            theme.current().changed.connect(self._paint_icon)

    def _paint_icon(self) -> None:
        self.setIcon(theme.icon(self._icon, theme.colours().on_accent if self._primary else ""))

    def setText(self, text: str) -> None:
        """New words need a letter anew. The same words keep the one that they have."""
        if text != letters.plain(self.text()):
            super().setText(text)
            if self.isVisible():
                letters.give_letters_soon(self.window())

    def showEvent(self, event: QShowEvent) -> None:
        letters.give_letters_soon(self.window())

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Shortcut:
            focus.finish_typing()  # as a click would, by taking the focus
        return super().event(event)


def button(
    text: str, action: Callable[[], object], icon: str = "", about: str = "", primary: bool = False
) -> QPushButton:
    made = Button(text, icon, primary)
    made.setToolTip(tip(about))
    made.clicked.connect(lambda: action())
    return made


def choice(options: Iterable[tuple[object, str]], current: object = None) -> QComboBox:
    """A drop-down of (value, label)."""
    made = QComboBox()
    set_options(made, options, current)
    return made


class CarefulChoice(QComboBox):
    """A drop-down whose choice is carried out at once, so a key only opens its list.

    An ordinary one would carry out each choice that the arrows or the wheel pass on their way.
    """

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _BROWSING or (event.text().strip() and event.text().isprintable()):
            self.showPopup()
        else:
            super().keyPressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


def set_options(
    box: QComboBox, options: Iterable[tuple[object, str]], current: object = None
) -> None:
    box.clear()
    for value, text in options:
        box.addItem(text, value)
    box.setCurrentIndex(max(box.findData(current), 0))


def _filled(layout: QBoxLayout, items: Iterable[Item], margin: int, grow: Item) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(GAP)
    for item in items:
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item, int(item is grow))
        else:
            layout.addWidget(item, int(item is grow))
    return layout


def row(*items: Item, margin: int = 0, grow: Item = None) -> QBoxLayout:
    return _filled(QHBoxLayout(), items, margin, grow)


def flow(*items: Item, grow: Item = None) -> QBoxLayout:
    """A row of tools, which takes a second line if it must."""
    for item in items:
        if isinstance(item, QLabel) and item.wordWrap() and item.text():
            item.setMinimumWidth(_NARROWEST_TEXT)
    return _filled(FlowRow(), items, 0, grow)


def column(*items: Item, margin: int = 0, grow: Item = None) -> QBoxLayout:
    return _filled(QVBoxLayout(), items, margin, grow)


def panel(layout: QLayout, role: str = "") -> QFrame:
    made = QFrame()
    made.setProperty("role", role)
    made.setLayout(layout)
    return made


def page(*items: Item, grow: Item = None) -> QFrame:
    """The body of an inner tab."""
    layout = column(*items, grow=grow)
    layout.setContentsMargins(0, GAP, 0, 0)
    return panel(layout)


def dialog_buttons(dialog: QDialog, verb: str, *others: Item) -> tuple[QBoxLayout, QPushButton]:
    """The foot of a dialog, and its main button."""
    main = button(verb, dialog.accept, primary=True)
    main.setDefault(True)
    return row(*others, None, main, button("Cancel", dialog.reject)), main


def restyle(widget: QWidget, name: str, value: object) -> None:
    if widget.property(name) != value:
        widget.setProperty(name, value)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def paint_later(widget: QWidget) -> None:
    """Making a page and painting it are too much for one go, so the window answers in between."""
    widget.setUpdatesEnabled(False)
    QTimer.singleShot(5, widget, lambda: widget.setUpdatesEnabled(True))


class Notice(QFrame):
    """A line of information, warning or error, with an icon. It is hidden while empty."""

    def __init__(self, *buttons: QWidget) -> None:
        super().__init__()
        self._icon, self._label, self._kind = QLabel(), label(), "warning"
        layout = row(self._icon, self._label, *buttons, grow=self._label)
        layout.setContentsMargins(8, 5, 8, 5)
        self.setLayout(layout)
        self.hide()
        theme.current().changed.connect(self._paint_icon)

    def text(self) -> str:
        return self._label.text()

    def tell(self, text: str, kind: str = "warning") -> None:
        self._kind = kind
        self._label.setText(text)
        restyle(self, "role", kind)
        self._paint_icon()
        self.setVisible(bool(text))
        if text and isinstance(dialog := self.window(), QDialog) and dialog.isVisible():
            _make_room(dialog)

    def _paint_icon(self) -> None:
        c = theme.colours()
        colour = {"info": c.accent, "warning": c.warning, "error": c.error}[self._kind]
        icon = theme.icon("info" if self._kind == "info" else "warning", colour)
        self._icon.setPixmap(icon.pixmap(QSize(16, 16), self.devicePixelRatioF()))


def _make_room(dialog: QDialog) -> None:
    """Qt lets a dialog stay too short for its wrapped lines, and cuts them off."""
    if layout := dialog.layout():
        layout.activate()
        wanted = layout.minimumHeightForWidth(dialog.width())
        most = dialog.screen().availableSize().height()
        dialog.resize(dialog.width(), max(dialog.height(), min(wanted, most)))


def empty_state(heading: str, text: str, *buttons: QWidget) -> QFrame:
    """What a screen shows until it has something to show: what to do next."""
    lines = label(heading, "heading"), label(text, "muted")
    for line in lines:
        line.setAlignment(Qt.AlignmentFlag.AlignCenter)
    return panel(column(None, *lines, row(None, *buttons, None), None, margin=40), "card")
