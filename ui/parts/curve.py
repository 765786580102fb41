"""The dialog's charts."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from qgis.PyQt.QtCore import QPointF, QRectF, Qt
from qgis.PyQt.QtGui import QColor, QPainter, QPaintEvent, QPen
from qgis.PyQt.QtWidgets import QWidget

from ...cos_engine.frontend import number, rounded
from ...layers.language import tr
from ...report.painted import GOAL, LEFT, LINE, MIDDLE, PAPER, RIGHT, Axes

CHOSEN = QColor("#d0268c")
Draw = Callable[[QPainter, QRectF], None]


class Chart(QWidget):
    """Shows what a function draws."""

    def __init__(self) -> None:
        super().__init__()
        self.setMinimumHeight(150)
        self._draw: Draw | None = None

    def display(self, draw: Draw | None) -> None:
        self._draw = draw
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        painter = QPainter(self)
        painter.fillRect(self.rect(), PAPER)
        if self._draw:
            self._draw(painter, QRectF(self.rect()))
        painter.end()


class Curve(Chart):
    """The total's margin against the number of further plots."""

    def plot(self, margins: list[float], goal: float, count: int) -> None:
        """Draw the margins in percent for 0, 1, 2, … further plots, and mark ``count`` plots."""
        self.display(partial(_draw_margins, margins, goal, count) if len(margins) > 1 else None)


def _draw_margins(
    margins: list[float], goal: float, count: int, painter: QPainter, box: QRectF
) -> None:
    """Draw the axes, the goal's dashed line, the curve and the marked number of plots."""
    last, top = min(len(margins) - 1, max(3 * count, 40)), 1.08 * max(margins[0], goal)
    title = tr("Expected interval of the total")
    axes = Axes(painter, box, title, last, top, lambda tick: f"±{rounded(tick)}%")
    step = next(each for each in (1, 2, 5, 10, 20, 50) if 10 * each >= last)
    for plots in range(0, last + 1, step):
        axes.write(axes.at(plots, 0), number(plots), MIDDLE, down=0.8)
    axes.write(axes.at(last / 2, 0), tr("Further plots"), MIDDLE, down=1.9)

    axes.plot([(0, goal), (last, goal)], QPen(GOAL, 1.2, Qt.PenStyle.DashLine))
    if count < 0.7 * last:
        axes.write(axes.at(last, goal), tr("goal"), RIGHT, GOAL, -0.6)
    else:  # out of the way of the marked count
        axes.write(axes.at(0, goal) + QPointF(6, 0), tr("goal"), LEFT, GOAL, 0.6)
    axes.plot(list(enumerate(margins[: last + 1])), QPen(LINE, 2.2))
    chosen = axes.at(count, margins[count])
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(CHOSEN)
    painter.drawEllipse(chosen, 4.5, 4.5)
    side = LEFT if count < 0.8 * last else RIGHT
    axes.write(chosen + QPointF(4, 0), f"±{number(margins[count], 1)}%", side, CHOSEN, -0.9)
