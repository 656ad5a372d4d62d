"""Cuts a diagram into figures that fit the width of a page, and those into strips that fit its
height. Nothing is shrunk: what lies too deep is continued in a figure of its own."""

from collections.abc import Iterator

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from core.report.blocks import FLOW, Diagram
from desktop.plots.diagram import ON_PAPER, Layout, Path, unfolded

ACROSS = 830  # pixels to the width of a page


def figures(diagram: Diagram) -> Iterator[tuple[str, Layout]]:
    """Each with its caption. Every group is opened exactly once."""
    levels = 6 if diagram.kind == FLOW else 3
    tops, homes, contents = [diagram.top], {diagram.top: 1}, []
    for number, top in enumerate(tops, 1):
        opened = unfolded(
            diagram,
            top,
            lambda path: len(path) == 1 or (len(path) <= levels and path[-1] not in homes),
        )
        contents.append(opened)
        homes.update({path[-1]: number for path in opened})
        for path in sorted(opened):
            for member in diagram.boxes[path[-1]].members:
                if diagram.boxes[member].members and member not in homes:
                    tops.append(member)
                    homes[member] = len(tops)
    for number, (top, opened) in enumerate(zip(tops, contents, strict=True), 1):

        def remark(path: Path, opened: set[Path] = opened) -> str:
            is_folded = path[-1] in homes and path not in opened
            return f"Opened in figure {homes[path[-1]]}" if is_folded else ""

        caption = diagram.title
        if len(tops) > 1 or _has_shared_group(diagram):
            caption = f"{caption}. Figure {number}: {diagram.boxes[top].label}"
        yield caption, Layout(diagram, top, opened, ACROSS, remark)


def _has_shared_group(diagram: Diagram) -> bool:
    groups = [n for box in diagram.boxes for n in box.members if diagram.boxes[n].members]
    return len(set(groups)) < len(groups)


def strip_end(layout: Layout, start: float, room: float) -> float:
    """Where to stop, so that the boxes which begin before it end within `room`."""
    if layout.drawing.height - start <= room:
        return layout.drawing.height
    rects = sorted((box.rect for box in layout.drawing.boxes), key=QRectF.top)
    rects = [rect for rect in rects if rect.top() >= start]
    end = min((r.top() for r in rects if r.bottom() > start + room), default=start + room)
    # Better between two rows than beside a box, if that wastes little.
    lowest, clear = start, start
    for rect in (rect for rect in rects if rect.top() <= end):
        clear = rect.top() if rect.top() >= lowest + 4 else clear
        lowest = max(lowest, rect.bottom())
    return max((clear if end - clear < room / 4 else end) - 3, start + room / 4)


def paint_strip(
    layout: Layout, start: float, end: float, corner: QPointF, scale: float, painter: QPainter
) -> None:
    painter.save()
    painter.translate(corner)
    painter.scale(scale, scale)
    painter.translate(
        max(ACROSS - layout.drawing.width, 0) / 2 * (layout.diagram.kind == FLOW), -start
    )
    layout.paint(painter, ON_PAPER, QRectF(0, start, layout.drawing.width, end - start))
    painter.restore()
