"""Colours, type and icons, for a light and a dark desktop."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache, partial
from types import SimpleNamespace

from PySide6.QtCore import QByteArray, QObject, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication, QWidget
from shiboken6 import isValid

from core.common.packaged import RESOURCES


@dataclass(frozen=True)
class Colours:
    window: str
    base: str
    stripe: str
    line: str
    text: str
    muted: str
    accent: str
    on_accent: str
    selected: str
    warning: str
    warning_back: str
    error: str
    error_back: str
    series: tuple[str, ...]  # told apart by the colour-blind too; plots also vary line and symbol
    ink: float = 1  # scales a plot's lines, which are measured in the device's own dots


LIGHT = Colours(
    "#f2f4f7", "#ffffff", "#f7f9fb", "#d3d9e0", "#1b2530", "#586574", "#17609f", "#ffffff",
    "#d5e6f7", "#8a5a00", "#fff5dc", "#b3261e", "#fde9e7",
    ("#2b72b4", "#d2610f", "#4b5563", "#1c8a66"),
)  # fmt: skip
DARK = Colours(
    "#1e232a", "#272d36", "#2b323c", "#434c58", "#e6eaef", "#a3aebb", "#62aaf0", "#0c1a29",
    "#2f4b69", "#f0c05a", "#3d3520", "#ff8f87", "#472a2a",
    ("#62aaf0", "#f39a4f", "#c3cad3", "#55c9a0"),
)  # fmt: skip

SCHEMES = {"system": "As the desktop", "light": "Light", "dark": "Dark"}

# The style sheet names its colours by roles of the palette. A new sheet would restyle every widget
# many times over, in seconds. The last five are roles that the Fusion style has little use for.
_IN_SHEET = SimpleNamespace(
    window="palette(window)",
    base="palette(base)",
    text="palette(text)",
    muted="palette(placeholder-text)",
    accent="palette(link)",
    selected="palette(highlight)",
    line="palette(mid)",
    on_accent="palette(bright-text)",
    error="palette(link-visited)",
    warning_back="palette(midlight)",
    error_back="palette(shadow)",
)
_DISABLED = "#848d99"  # a button's text, on a light window or a dark one
_AT_ONCE = 100  # widgets that take up new colours before the window has a turn

_STYLE = """
QLabel[role="title"] {{ font-size: {title}pt; font-weight: 600; }}
QLabel[role="heading"] {{ font-size: {lead}pt; font-weight: 600; }}
QLabel[role="lead"] {{ font-size: {lead}pt; }}
QLabel[role="muted"], QLabel[role="small"] {{ color: {c.muted}; }}
QLabel[role="strong"] {{ font-weight: 600; }}
QFrame[role="card"] {{ background: {c.base}; border: 1px solid {c.line}; border-radius: 6px; }}
QFrame[role="info"] {{ background: {c.selected}; border-radius: 4px; }}
QFrame[role="warning"] {{ background: {c.warning_back}; border-radius: 4px; }}
QFrame[role="error"] {{ background: {c.error_back}; border-radius: 4px; }}
QPushButton {{ background: {c.base}; border: 1px solid {c.line}; border-radius: 4px;
    padding: 5px 12px; }}
QPushButton:hover, QPushButton:pressed {{ background: {c.selected}; }}
QPushButton:focus {{ outline: none; }}
QPushButton[role="primary"] {{ background: {c.accent}; color: {c.on_accent};
    border-color: {c.accent}; font-weight: 600; }}
QPushButton[role="primary"]:hover {{ border-color: {c.text}; }}
QPushButton[role="quiet"] {{ background: transparent; border-color: transparent;
    color: {c.accent}; padding: 4px 18px 4px 8px; }}
QPushButton[role="link"] {{ padding: 1px 8px; }}
QCheckBox::indicator:unchecked, QAbstractItemView::indicator:unchecked {{
    width: 12px; height: 12px; border: 1px solid {c.muted}; background: {c.base};
}}
QRadioButton::indicator {{ width: 12px; height: 12px; border: 1px solid {c.muted};
    border-radius: 7px; background: {c.base}; }}
QRadioButton::indicator:checked {{ width: 6px; height: 6px; border: 4px solid {c.accent}; }}
QRadioButton, QCheckBox {{ padding: 3px; outline: none; }}
QMenu, QComboBox QAbstractItemView {{ border: 1px solid {c.muted}; }}
QPushButton::menu-indicator {{ subcontrol-position: right center; right: 4px; }}
QPushButton:disabled {{ background: {c.window}; color: {disabled}; border-color: {c.line}; }}
QLineEdit {{ background: {c.base}; border: 1px solid {c.line}; border-radius: 4px;
    padding: 3px 5px; }}
QLineEdit:focus {{ border-color: {c.accent}; }}
QLineEdit:disabled {{ background: {c.window}; }}
QLineEdit[wrong="true"] {{ border-color: {c.error}; background: {c.error_back}; }}
QTableView::item {{ padding: 0 4px; }}
QTableView[tight="true"]::item {{ padding: 0; }}
QTableView QLineEdit {{ border-radius: 0; padding: 0 3px; }}
QTableView, QListWidget, QTreeWidget, QTextBrowser {{ border: 1px solid {c.line};
    gridline-color: {c.line}; }}
QTreeWidget::item {{ padding: 2px 0; }}
QHeaderView {{ background: {c.window}; }}
QHeaderView::section {{ background: {c.window}; color: {c.muted}; font-weight: 600; border: none;
    border-bottom: 1px solid {c.line}; padding: 3px 7px; }}
QListWidget[role="pages"] {{ background: transparent; border: none; outline: none; }}
QListWidget[role="pages"]::item {{ padding: 8px 10px; border-radius: 4px; }}
QListWidget[role="pages"]::item:hover {{ background: {c.base}; }}
QListWidget[role="pages"]::item:selected {{ background: {c.selected}; color: {c.text}; }}
QListWidget[role="pages"]::item:selected:focus {{ border: 1px solid {c.accent};
    padding: 7px 9px; }}
QTabWidget::pane {{ border: none; border-top: 1px solid {c.line}; }}
QTabBar::tab {{ background: transparent; color: {c.muted}; padding: 6px 14px;
    border-bottom: 2px solid transparent; }}
QTabBar[tight="true"]::tab {{ padding: 6px 7px; }}
QTabBar::tab:hover {{ color: {c.text}; }}
QTabBar::tab:selected {{ color: {c.text}; border-bottom-color: {c.accent}; }}
QTabBar#main::tab {{ font-size: {lead}pt; padding: 8px 20px; border-bottom-width: 3px; }}
QTabBar#main[short="true"]::tab {{ padding: 3px 16px; }}
QTabBar::tab:selected:focus {{ background: {c.selected}; }}
QScrollArea {{ border: none; }}
QProgressBar {{ background: {c.line}; border: none; border-radius: 3px; max-height: 6px; }}
QProgressBar::chunk {{ background: {c.accent}; border-radius: 3px; }}
QStatusBar {{ color: {c.muted}; }}
QStatusBar::item {{ border: none; }}
"""


class _Theme(QObject):
    changed = Signal()
    colours = LIGHT


@cache
def current() -> _Theme:
    return _Theme()


def colours() -> Colours:
    return current().colours


def apply(app: QApplication, scheme: str) -> None:
    is_dark = (
        app.styleHints().colorScheme() == Qt.ColorScheme.Dark
        if scheme == "system"
        else scheme == "dark"
    )
    c = current().colours = DARK if is_dark else LIGHT
    palette, role = QPalette(QColor(c.window)), QPalette.ColorRole
    for colour, roles in (
        (c.window, (role.Window,)),
        (c.base, (role.Base, role.Button, role.ToolTipBase)),
        (c.stripe, (role.AlternateBase,)),
        (
            c.text,
            (role.WindowText, role.Text, role.ButtonText, role.ToolTipText, role.HighlightedText),
        ),
        (c.muted, (role.PlaceholderText,)),
        (c.selected, (role.Highlight,)),
        (c.accent, (role.Link, role.Accent)),
        (c.line, (role.Mid,)),
        (c.on_accent, (role.BrightText,)),
        (c.error, (role.LinkVisited,)),
        (c.warning_back, (role.Midlight,)),
        (c.error_back, (role.Shadow,)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    disabled = mixed(c.muted, c.window, 0.4).name()
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(disabled))
    app.setPalette(palette)
    size = app.font().pointSizeF()
    sheet = _STYLE.format(c=_IN_SHEET, disabled=_DISABLED, lead=size + 2, title=size + 11)
    if app.styleSheet() != sheet:
        app.setStyleSheet(sheet)
    else:
        _step_by_step(_recolour(app.topLevelWidgets()))
    current().changed.emit()


def _step_by_step(steps: Iterator[bool]) -> None:
    if next(steps, False):
        QTimer.singleShot(1, current(), partial(_step_by_step, steps))


def _recolour(windows: list[QWidget]) -> Iterator[bool]:
    """What is in sight first, with no painting until that is done."""
    held = [window for window in windows if window.isVisible()]
    for window in held:
        window.setUpdatesEnabled(False)
    yield True
    found = (w for top in filter(isValid, windows) for w in (top, *top.findChildren(QWidget)))
    in_sight = {widget: widget.isVisible() for widget in found}
    yield from _polish([widget for widget in in_sight if in_sight[widget]])
    for window in filter(isValid, held):
        window.setUpdatesEnabled(True)
    yield from _polish([widget for widget in in_sight if not in_sight[widget]])


def _polish(widgets: list[QWidget]) -> Iterator[bool]:
    for start in range(0, len(widgets), _AT_ONCE):
        yield True
        for widget in filter(isValid, widgets[start : start + _AT_ONCE]):
            if widget.testAttribute(Qt.WidgetAttribute.WA_WState_Polished):
                widget.style().unpolish(widget)
                widget.style().polish(widget)
    yield True


@lru_cache(maxsize=1024)  # a chart of months asks for each cell that it paints
def mixed(first: str, second: str, share: float) -> QColor:
    a, b = QColor(first), QColor(second)
    pairs = ((a.red(), b.red()), (a.green(), b.green()), (a.blue(), b.blue()))
    return QColor(*(round(x + (y - x) * share) for x, y in pairs))


def icon(name: str, colour: str = "") -> QIcon:
    return _icon(name, colour or colours().muted)


@cache
def _icon(name: str, colour: str) -> QIcon:
    svg = RESOURCES.joinpath("icons", f"{name}.svg").read_bytes()
    renderer = QSvgRenderer(QByteArray(svg.replace(b"currentColor", colour.encode())))
    made = QIcon()
    for size in (16, 32, 48, 128):
        pixmap = QPixmap(size, size)
        pixmap.fill(Qt.GlobalColor.transparent)
        painter = QPainter(pixmap)
        renderer.render(painter)
        painter.end()
        made.addPixmap(pixmap)
    return made
