"""The designs on two criteria, with the marks that the main plot uses."""

from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from paretodesk.core.arrays import Floats, Ints
from paretodesk.core.decision.outcome import Outcome
from paretodesk.gui.charts.frame import Align, tinted, write
from paretodesk.gui.theme import Colours

RANKED, DOMINATED, LEFT_OUT = "ranked", "bettered by another", "outside the limits"
KNEE, BEST, CHOSEN = "knee", "best-ranked", "chosen"
LETTERED = "wins a scenario"

_MOST_NAMED = 30


def marked_rows(outcome: Outcome, chosen: int | None) -> Iterator[tuple[str, Ints]]:
    """Each mark that is in use, from the back to the front, with its rows."""
    for mark, where in (
        (LEFT_OUT, ~outcome.allowed),
        (DOMINATED, outcome.dominated),
        (RANKED, outcome.allowed & ~outcome.dominated),
    ):
        if where.any():
            yield mark, np.flatnonzero(where)
    if outcome.letters:
        yield LETTERED, np.array(list(outcome.letters))
    for mark, row in ((KNEE, outcome.knee), (BEST, outcome.best), (CHOSEN, chosen)):
        if row is not None:
            yield mark, np.array([row])


def paint_designs(
    painter: QPainter, outcome: Outcome, pixels: Floats, chosen: int | None, colours: Colours, size: float = 1
) -> None:
    for mark, rows in marked_rows(outcome, chosen):
        _paint_marks(painter, mark, pixels[rows], colours, size)


def paint_names(
    painter: QPainter, outcome: Outcome, pixels: Floats, box: QRectF, colours: Colours, with_labels: bool
) -> None:
    """The scenarios' letters and, in a short table, each row's label that finds a free place."""
    metrics, labels = painter.fontMetrics(), outcome.alternatives.labels
    named = [*outcome.ranking.order.tolist()] if with_labels and labels and len(labels) <= _MOST_NAMED else []
    taken = [QRectF(x - 4, y - 4, 8, 8) for x, y in pixels[named].tolist()]
    for row in dict.fromkeys([*outcome.letters, *named]):
        letters = outcome.letters.get(row, "")
        text = ": ".join(filter(None, [letters, outcome.alternatives.label(row) if named else ""]))
        width, height = min(metrics.horizontalAdvance(text) + 1, 130), metrics.height()
        (x, y), gap = pixels[row], 12 if row in (outcome.best, outcome.knee) else 6
        places = [
            QRectF(left, top, width, height)
            for left in (x + gap, x - gap - width)
            for top in (y - height, y - height / 2, y)
        ]
        free = (p for p in places if box.contains(p) and not any(map(p.intersects, taken)))
        if place := next(free, places[0] if letters else None):
            taken.append(place)
            painter.setPen(QColor(colours.text if letters else colours.muted))
            write(painter, place, text, Align.AlignLeft)


def paint_key(
    painter: QPainter, strip: QRectF, outcome: Outcome, chosen: int | None, colours: Colours
) -> None:
    marks = [mark for mark, _ in marked_rows(outcome, chosen)][::-1]
    widths = [painter.fontMetrics().horizontalAdvance(mark) + 34 for mark in marks]
    left = strip.center().x() - sum(widths) / 2
    for mark, width in zip(marks, widths, strict=True):
        _paint_marks(painter, mark, np.array([[left + 10, strip.center().y()]]), colours, 0.8)
        painter.setPen(QColor(colours.muted))
        write(painter, QRectF(left + 22, strip.top(), width, strip.height()), mark, Align.AlignLeft)
        left += width


def _paint_marks(painter: QPainter, mark: str, pixels: Floats, colours: Colours, size: float) -> None:
    none = QColor(Qt.GlobalColor.transparent)
    fill, edge, width, radius, corners = {
        RANKED: (QColor(colours.series[0]), none, 0, 2.8, 0),
        DOMINATED: (QColor(colours.base), QColor(colours.series[0]), 0.9, 2.6, 0),
        LEFT_OUT: (tinted(colours.muted, 0.35), none, 0, 2.8, 0),
        LETTERED: (QColor(colours.text), QColor(colours.base), 0.8, 4.4, 0),
        KNEE: (none, QColor(colours.support), 1.6, 8.5, 4),
        BEST: (QColor(colours.best), QColor(colours.text), 0.7, 8.5, 10),
        CHOSEN: (none, QColor(colours.picked), 1.7, 10.5, 0),
    }[mark]
    painter.setPen(QPen(edge, width) if width else Qt.PenStyle.NoPen)
    painter.setBrush(fill)
    angles = np.linspace(0, 2 * np.pi, corners, endpoint=False)
    reach = radius * size * np.where((corners == 10) & (np.arange(corners) % 2 == 1), 0.42, 1)
    outline = np.column_stack([reach * np.sin(angles), -reach * np.cos(angles)])
    # Of those that fall on one pixel, one is enough.
    for x, y in pixels[np.unique(pixels.round(), axis=0, return_index=True)[1]].tolist():
        if corners:
            painter.drawPolygon(QPolygonF([QPointF(x + dx, y + dy) for dx, dy in outline.tolist()]))
        else:
            painter.drawEllipse(QPointF(x, y), radius * size, radius * size)
