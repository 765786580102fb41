"""The total's margin against the number of further plots. It needs no matplotlib."""

from __future__ import annotations

from qgis.core import QgsSymbolLayerUtils
from qgis.PyQt.QtCore import QPointF, QRectF, Qt
from qgis.PyQt.QtGui import QColor, QPainter, QPaintEvent, QPen, QPolygonF
from qgis.PyQt.QtWidgets import QWidget

from ...cos_engine.frontend import number, rounded
from ...layers.language import tr

LINE, GOAL, CHOSEN = QColor("#1f63b0"), QColor("#c2410c"), QColor("#d0268c")
PAPER, INK = QColor("white"), QColor("black")  # the palette tells nothing of a dark theme
GRID = QColor(0, 0, 0, 40)
_Align = Qt.AlignmentFlag


class Curve(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setMinimumHeight(150)
        self._margins: list[float] = []
        self._goal, self._count = 0.0, 0

    def plot(self, margins: list[float], goal: float, count: int) -> None:
        """Draw the margins in percent for 0, 1, 2, … further plots, and mark ``count`` plots."""
        self._margins, self._goal, self._count = margins, goal, count
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        painter = QPainter(self)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillRect(self.rect(), PAPER)
        if len(self._margins) > 1:
            self._draw(painter)
        painter.end()

    def _draw(self, painter: QPainter) -> None:
        """Draw the axes, the goal's dashed line, the curve and the marked number of plots."""
        line = self.fontMetrics().height()
        area = QRectF(self.rect()).adjusted(3.6 * line, 2.2 * line, -1.5 * line, -2.8 * line)
        last = min(len(self._margins) - 1, max(3 * self._count, 40))
        top = 1.08 * max(self._margins[0], self._goal)

        def at(count: float, margin: float) -> QPointF:
            x, y = area.width() * count / last, area.height() * margin / top
            return QPointF(area.left() + x, area.bottom() - y)

        def write(point: QPointF, text: str, side: Qt.AlignmentFlag, colour: QColor = INK) -> None:
            left = {_Align.AlignLeft: 0, _Align.AlignHCenter: -300, _Align.AlignRight: -600}[side]
            painter.setPen(colour)
            box = QRectF(point.x() + left, point.y() - line / 2, 600, line)
            painter.drawText(box, side | _Align.AlignVCenter, text)

        breaks = QgsSymbolLayerUtils.prettyBreaks(0, top, 5 if area.height() > 12 * line else 3)
        for tick in (each for each in breaks if each < 0.999 * top):
            painter.setPen(GRID)
            painter.drawLine(at(0, tick), at(last, tick))
            write(at(0, tick) - QPointF(6, 0), f"±{rounded(tick)}%", _Align.AlignRight)
        painter.drawLine(at(0, 0), at(last, 0))
        step = next(each for each in (1, 2, 5, 10, 20, 50) if 10 * each >= last)
        for count in range(0, last + 1, step):
            write(at(count, 0) + QPointF(0, 0.8 * line), number(count), _Align.AlignHCenter)
        write(at(last / 2, 0) + QPointF(0, 1.9 * line), tr("Further plots"), _Align.AlignHCenter)
        write(QPointF(line / 2, line), tr("Expected interval of the total"), _Align.AlignLeft)

        painter.setPen(QPen(GOAL, 1.2, Qt.PenStyle.DashLine))
        start, end = at(0, self._goal), at(last, self._goal)
        painter.drawLine(start, end)
        if self._count < 0.7 * last:
            write(end - QPointF(0, 0.6 * line), tr("goal"), _Align.AlignRight, GOAL)
        else:  # out of the way of the marked count
            write(start + QPointF(6, 0.6 * line), tr("goal"), _Align.AlignLeft, GOAL)
        painter.setPen(QPen(LINE, 2.2))
        painter.drawPolyline(QPolygonF([at(n, self._margins[n]) for n in range(last + 1)]))
        margin = self._margins[self._count]
        chosen = at(self._count, margin)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(CHOSEN)
        painter.drawEllipse(chosen, 4.5, 4.5)
        side = _Align.AlignLeft if self._count < 0.8 * last else _Align.AlignRight
        write(chosen + QPointF(4, -0.9 * line), f"±{number(margin, 1)}%", side, CHOSEN)
