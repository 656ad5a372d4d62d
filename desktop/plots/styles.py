"""How each kind of series is inked. They differ in line, symbol or tone, not by colour alone."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QBrush, QColor, QPen

from core.report import blocks as b
from core.report.blocks import Series
from desktop import theme
from desktop.theme import Colours

_SYMBOLS = ("s", "o", "d", "t1")


def _colour(each: Series, c: Colours) -> str:
    return c.series[each.colour % len(c.series)]


def pen(each: Series, c: Colours) -> QPen:
    made = QPen(
        QColor(_colour(each, c)),
        2 if each.kind in (b.LINE, b.DASHED, b.MARK) else 1.5 if each.kind == b.STEPS else 1,
    )
    made.setWidthF(made.widthF() * c.ink)
    made.setCosmetic(True)
    styles = {
        b.DASHED: Qt.PenStyle.DashLine,
        b.MARK: Qt.PenStyle.DotLine,
        b.BAND: Qt.PenStyle.NoPen,
    }
    made.setStyle(styles.get(each.kind, Qt.PenStyle.SolidLine))
    return made


def brush(each: Series, c: Colours) -> QBrush:
    colour = QColor(_colour(each, c))
    if each.kind == b.BAND:
        colour.setAlpha(45)
    elif each.colour % 2 == 0:  # pale beside solid, so that they differ on a mono printer
        colour = theme.mixed(_colour(each, c), c.base, 0.55)
    return QBrush(colour)


def symbol(each: Series) -> str:
    return _SYMBOLS[each.colour % len(_SYMBOLS)]
