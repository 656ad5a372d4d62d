"""Lays out and paints a diagram of boxes, for the screen and for paper. Lengths are in pixels.

A tree grows to the right and a block diagram runs downwards, so that both suit a page that
scrolls. A box is known by its path from the top, since a shared one stands in several places.
"""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontMetricsF,
    QGuiApplication,
    QPainter,
    QPainterPath,
    QPen,
)

from core.report.blocks import FLOW, Box, Diagram

Path = tuple[int, ...]

_WIDE, _PAD, _GAP, _RAIL, _GATE = 164, 5, 10, 14, 36
_WRAP = Qt.TextFlag.TextWordWrap.value
_ANYWHERE = Qt.TextFlag.TextWrapAnywhere.value


class Ink(NamedTuple):
    line: str
    text: str
    note: str
    paper: str
    group: str
    frame: str


ON_PAPER = Ink("black", "black", "black", "white", "#eeeeee", "#b4b4b4")


class Placed(NamedTuple):
    path: Path
    rect: QRectF
    note: str
    is_open: bool


@dataclass
class Drawing:
    width: float = 0
    height: float = 0
    boxes: list[Placed] = field(default_factory=list)
    frames: list[QRectF] = field(default_factory=list)
    lines: list[QLineF] = field(default_factory=list)
    gates: list[tuple[QRectF, str]] = field(default_factory=list)

    def put(self, other: "Drawing", x: float, y: float) -> None:
        self.boxes += [box._replace(rect=box.rect.translated(x, y)) for box in other.boxes]
        self.frames += [frame.translated(x, y) for frame in other.frames]
        self.lines += [line.translated(x, y) for line in other.lines]
        self.gates += [(rect.translated(x, y), text) for rect, text in other.gates]
        self.width = max(self.width, x + other.width)
        self.height = max(self.height, y + other.height)

    def join(self, *points: tuple[float, float]) -> None:
        self.lines += [QLineF(*a, *b) for a, b in pairwise(points)]


def font(size: int = 12, bold: bool = False) -> QFont:
    made = QFont(QGuiApplication.font().family())
    made.setPixelSize(size)
    made.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    made.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return made


def unfolded(diagram: Diagram, top: int, wanted: Callable[[Path], bool]) -> set[Path]:
    """The paths to open, level by level. A shared group opens only where it first stands."""
    opened: set[Path] = set()
    seen: set[int] = set()
    todo: list[Path] = [(top,)]
    for path in todo:
        members = diagram.boxes[path[-1]].members
        if members and path[-1] not in seen and wanted(path):
            seen.add(path[-1])
            opened.add(path)
            todo += [(*path, member) for member in members]
    return opened


class Layout:
    """`remark` adds to the note of a box, such as where it is continued."""

    def __init__(
        self,
        diagram: Diagram,
        top: int,
        opened: Collection[Path],
        room: float,
        remark: Callable[[Path], str] = lambda path: "",
    ) -> None:
        self.diagram, self._opened, self._remark = diagram, opened, remark
        self._fonts = font(), font(bold=True), font(11)
        self.drawing = Drawing()
        if diagram.kind == FLOW:
            body = self._flow((top,), room - 4)
            self.drawing.put(body, 2, _GAP)
            middle, end = 2 + body.width / 2, _GAP + body.height
            self.drawing.join((middle, 0), (middle, _GAP))
            self.drawing.join((middle, end), (middle, end + _GAP))
        else:
            self.drawing.put(self._tree((top,)), 2, 2)
        self.drawing.width += 2
        self.drawing.height += _GAP

    def _texts(self, box: Box, note: str, width: float) -> list[tuple[str, QFont, QRectF, int]]:
        """Each text of a box, with its font, its place in the box and how it wraps."""
        texts, y = [], float(_PAD - 1)
        label = (box.label, self._fonts[bool(box.members)], 14 * bool(box.members))
        for text, face, mark in (label, (note, self._fonts[2], 0)):
            room, metrics = width - 2 * _PAD - mark, QFontMetricsF(face)
            fits = all(metrics.horizontalAdvance(word) <= room for word in text.split())
            flags = _WRAP if fits else _ANYWHERE
            tall = metrics.boundingRect(QRectF(0, 0, room, 1e4), flags, text).height() * bool(text)
            texts.append((text, face, QRectF(_PAD, y, room, tall), flags))
            y += tall
        return texts

    def _box(self, path: Path, width: float = _WIDE) -> Drawing:
        box = self.diagram.boxes[path[-1]]
        note = "\n".join(filter(None, (box.note, self._remark(path))))
        tall = round(self._texts(box, note, width)[-1][2].bottom() + _PAD - 1)
        placed = Placed(path, QRectF(0, 0, width, tall), note, path in self._opened)
        return Drawing(width, tall, [placed])

    def _tree(self, path: Path) -> Drawing:
        made, box = self._box(path), self.diagram.boxes[path[-1]]
        if path not in self._opened:
            return made
        level, trunk, y = 13, _WIDE + 8.0, 0.0
        if box.gate:
            made.gates.append((QRectF(_WIDE + 4, 1, _GATE, 24), box.gate))
            trunk += _GATE
        made.join((_WIDE, level), (trunk, level))
        for member in box.members:
            below = self._tree((*path, member))
            made.put(below, trunk + 8, y)
            made.join((trunk, y + level), (trunk + 8, y + level))
            last, y = y, y + below.height + _GAP * 0.7
        made.join((trunk, level), (trunk, last + level))
        return made

    def _flow(self, path: Path, room: float) -> Drawing:
        """Whatever it holds, the line enters at the middle of its top and leaves at its foot."""
        box = self.diagram.boxes[path[-1]]
        if path not in self._opened:
            return self._box(path, _WIDE + 16)
        inside = room - 2 * _GAP
        members = [self._flow((*path, member), inside - 2 * _RAIL) for member in box.members]
        if not box.gate:
            body = _in_series(members)
        elif sum(member.width + _GAP for member in members) - _GAP <= inside:
            body = _abreast(members)
        else:
            body = _on_rails(members)
        made = self._box(path, body.width + 2 * _GAP)
        made.put(body, _GAP, made.height)
        made.frames.append(QRectF(0, 0, made.width, made.height))
        return made

    def paint(self, painter: QPainter, ink: Ink, seen: QRectF) -> None:
        """Paints the boxes whose top is in `seen` whole, and the rest as far as it lies in it."""
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.save()
        painter.setClipRect(seen, Qt.ClipOperation.IntersectClip)
        painter.setPen(QPen(QColor(ink.frame), 1))
        for frame in filter(seen.intersects, self.drawing.frames):
            painter.drawRect(frame)
        painter.setPen(QPen(QColor(ink.line), 1.3))
        painter.drawLines(self.drawing.lines)
        painter.restore()
        for rect, text in self.drawing.gates:
            if seen.top() <= rect.top() - 1 < seen.bottom():
                _paint_gate(painter, ink, rect, text)
        for placed in self.drawing.boxes:
            if seen.top() <= placed.rect.top() < seen.bottom():
                self._paint_box(painter, ink, placed)
        painter.restore()

    def _paint_box(self, painter: QPainter, ink: Ink, placed: Placed) -> None:
        box, rect = self.diagram.boxes[placed.path[-1]], placed.rect
        style = Qt.PenStyle.DashLine if box.dashed else Qt.PenStyle.SolidLine
        painter.setPen(QPen(QColor(ink.line), 1, style))
        painter.setBrush(QColor(ink.group if box.members else ink.paper))
        corner = 0 if box.members else 6
        painter.drawRoundedRect(rect, corner, corner)
        texts = self._texts(box, placed.note, rect.width())
        colours = ink.text, ink.text if box.members else ink.note
        for (text, face, place, flags), colour in zip(texts, colours, strict=True):
            painter.setPen(QColor(colour))
            painter.setFont(face)
            painter.drawText(
                place.translated(rect.topLeft()), flags | Qt.TextFlag.TextDontClip.value, text
            )
        if box.members and ink is not ON_PAPER:
            x, y = rect.right() - 10, rect.top() + 11
            painter.setPen(QPen(QColor(ink.text), 1.5))
            painter.drawLine(QLineF(x - 4, y, x + 4, y))
            if not placed.is_open:
                painter.drawLine(QLineF(x, y - 4, x, y + 4))


def _in_series(members: list[Drawing]) -> Drawing:
    made = Drawing(max(member.width for member in members))
    middle = made.width / 2
    for member in members:
        made.join((middle, made.height), (middle, made.height + _GAP))
        made.put(member, middle - member.width / 2, made.height + _GAP)
    made.join((middle, made.height), (middle, made.height + _GAP))
    made.height += _GAP
    return made


def _abreast(members: list[Drawing]) -> Drawing:
    made, x = Drawing(), 0.0
    foot = max(member.height for member in members) + 3 * _GAP
    middle = (sum(member.width + _GAP for member in members) - _GAP) / 2
    for member in members:
        made.put(member, x, 2 * _GAP)
        its = x + member.width / 2
        made.join((middle, 0), (middle, _GAP), (its, _GAP), (its, 2 * _GAP))
        made.join(
            (its, 2 * _GAP + member.height), (its, foot), (middle, foot), (middle, foot + _GAP)
        )
        x += member.width + _GAP
    made.height = foot + _GAP
    return made


def _on_rails(members: list[Drawing]) -> Drawing:
    """Alternatives too wide to stand abreast: each is fed from the left and drains to the right."""
    width = max(member.width for member in members) + 2 * _RAIL
    made, middle, y, drains = Drawing(width), width / 2, float(_GAP), []
    made.join((middle, 0), (middle, y))
    for member in members:
        made.join((0, y), (middle, y), (middle, y + 6))
        made.put(member, middle - member.width / 2, y + 6)
        made.join((middle, made.height), (middle, made.height + 6), (width, made.height + 6))
        drains.append(made.height + 6)
        fed, y = y, made.height + 6 + _GAP
    made.join((0, _GAP), (0, fed))
    made.join((width, drains[0]), (width, drains[-1]))
    made.join((middle, drains[-1]), (middle, y))
    made.height = y
    return made


def _paint_gate(painter: QPainter, ink: Ink, rect: QRectF, text: str) -> None:
    """The usual shapes, lying on their side: AND has a flat back, and any other a hollow one."""
    nose, shoulder = QPointF(rect.left(), rect.center().y()), rect.left() + (text != "AND") * 9
    shape = QPainterPath(rect.topRight())
    shape.cubicTo(QPointF(shoulder + 4, rect.top()), QPointF(shoulder, rect.top()), nose)
    shape.cubicTo(
        QPointF(shoulder, rect.bottom()), QPointF(shoulder + 4, rect.bottom()), rect.bottomRight()
    )
    shape.quadTo(QPointF(rect.right() - (text != "AND") * 9, nose.y()), rect.topRight())
    painter.setPen(QPen(QColor(ink.line), 1.2))
    painter.setBrush(QColor(ink.paper))
    painter.drawPath(shape)
    painter.setPen(QColor(ink.text))
    painter.setFont(font(10 if len(text) < 5 else 8))
    painter.drawText(rect.adjusted(2, 0, 0, 0), Qt.AlignmentFlag.AlignCenter, text)
