"""Gives each button and labelled box in sight an Alt letter that nothing else there has."""

import re
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QAbstractButton, QLabel, QMainWindow, QStatusBar, QToolButton, QWidget

from desktop.keyboard.order import in_sight

Lettered = QAbstractButton | QLabel

_MARK = re.compile(r"&(.)")
_OF_THE_MENUS = "fevh"
# These have the same letter wherever they are. The rest take an initial if they can.
_USUAL = {"Run": "r", "Print…": "p", "Preview": "w", "PDF…": "d", "Excel…": "x", "Import…": "i"}
_BY_ESCAPE = ("Cancel", "Close")


def plain(text: str) -> str:
    """Without the mark of its letter."""
    return _MARK.sub(lambda found: found[0] if found[1] == "&" else found[1], text)


def letter_of(text: str) -> str:
    return next((mark.lower() for mark in _MARK.findall(text) if mark != "&"), "")


def _wants_letter(widget: Lettered) -> bool:
    if isinstance(widget, QLabel):
        return widget.buddy() is not None
    # A caution's button comes and goes with its line, and would take the letters of the rest.
    is_passing = widget.property("role") == "link" or isinstance(widget, QToolButton)
    is_status = isinstance(widget.parent(), QStatusBar)  # whose command is in a menu too
    return not is_passing and not is_status and widget.text() not in _BY_ESCAPE


def _usual(widget: Lettered) -> str:
    """Where room is short a button shows only its icon, and is known by its other name."""
    return _USUAL.get(plain(widget.text()).strip() or widget.accessibleName(), "")


def _present(widget: Lettered) -> str:
    return letter_of(widget.text())


def _initials(widget: Lettered) -> str:
    return "".join(re.findall(r"\b[a-z]", plain(widget.text()).lower()))


def _all(widget: Lettered) -> str:
    return "".join(re.findall("[a-z]", plain(widget.text()).lower()))


def _mark(widget: Lettered, letter: str) -> None:
    text = plain(widget.text())
    places = (re.search(pattern, text, re.IGNORECASE) for pattern in (rf"\b{letter}", letter))
    if letter and (place := next(filter(None, places), None)):
        text = f"{text[: place.start()]}&{text[place.start() :]}"
    if isinstance(widget, QLabel):
        widget.setText(text)
    else:
        QAbstractButton.setText(widget, text)  # our own would ask for letters again
        widget.setShortcut(QKeySequence(f"Alt+{letter}" if letter else ""))


def give_letters(window: QWidget) -> None:
    """What has a letter keeps it, so that none changes under the chief's hand."""
    window.setProperty("letters_due", False)
    shown = (each for each in in_sight(window) if isinstance(each, Lettered))
    waiting = sorted(
        filter(_wants_letter, shown), key=lambda each: each.property("role") != "primary"
    )
    taken = set(_OF_THE_MENUS if isinstance(window, QMainWindow) else "")
    for options in (_usual, _present, _initials, _all):
        for widget in list(waiting):
            if letter := next((each for each in options(widget) if each not in taken), ""):
                taken.add(letter)
                waiting.remove(widget)
                _mark(widget, letter)
    for widget in waiting:
        _mark(widget, "")


def give_letters_soon(window: QWidget) -> None:
    """Once, when all that is being shown is there."""
    if not window.property("letters_due"):
        window.setProperty("letters_due", True)
        QTimer.singleShot(0, window, partial(give_letters, window))
