"""Draws small charts with Qt alone, so that the dialog can show them without matplotlib."""

from __future__ import annotations

from collections.abc import Callable

from qgis.core import QgsSymbolLayerUtils
from qgis.PyQt.QtCore import QBuffer, QDate, QPointF, QRectF, Qt
from qgis.PyQt.QtGui import QColor, QFont, QImage, QPainter, QPen, QPolygonF

from ..cos_engine.frontend import rounded
from ..layers.language import format_date, tr
from ..layers.style import themes
from .salvage import History

PAPER, INK = QColor("white"), QColor("black")  # the palette tells nothing of a dark theme
LINE, GOAL, GRID = QColor("#1f63b0"), QColor("#c2410c"), QColor(0, 0, 0, 40)
LEFT, MIDDLE, RIGHT = (
    Qt.AlignmentFlag.AlignLeft,
    Qt.AlignmentFlag.AlignHCenter,
    Qt.AlignmentFlag.AlignRight,
)
PICTURE = (480, 300)  # a picture's size on the page, in pixels; it has twice as many


class Axes:
    """A chart's paper, title and grid, with x from 0 to ``last`` and y from 0 to ``top``."""

    def __init__(
        self,
        painter: QPainter,
        box: QRectF,
        title: str,
        last: float,
        top: float,
        tick_text: Callable[[float], str],
        lines_below: float = 2.8,
    ) -> None:
        """Draw all but the data and the labels of x."""
        self.painter, self._last, self._top = painter, last, top
        self.line = line = painter.fontMetrics().height()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillRect(box, PAPER)
        breaks = QgsSymbolLayerUtils.prettyBreaks(0, top, 5 if box.height() > 17 * line else 3)
        ticks = {each: tick_text(each) for each in breaks if each < 0.999 * top}
        widest = max(map(painter.fontMetrics().horizontalAdvance, ticks.values()), default=0)
        self._area = box.adjusted(widest + line, 2.2 * line, -1.5 * line, -lines_below * line)
        for tick, text in {0: "", **ticks}.items():
            painter.setPen(GRID)
            painter.drawLine(self.at(0, tick), self.at(last, tick))
            self.write(self.at(0, tick) - QPointF(6, 0), text, RIGHT)
        self.write(QPointF(line / 2, line), title, LEFT)

    def at(self, x: float, y: float) -> QPointF:
        across, up = self._area.width() * x / self._last, self._area.height() * y / self._top
        return QPointF(self._area.left() + across, self._area.bottom() - up)

    def write(
        self,
        point: QPointF,
        text: str,
        side: Qt.AlignmentFlag,
        colour: QColor = INK,
        down: float = 0,
    ) -> None:
        """Write a text that has its ``side`` at a point, or so many lines ``down`` from it."""
        left = {LEFT: 0, MIDDLE: -300, RIGHT: -600}[side]
        box = QRectF(point.x() + left, point.y() + (down - 0.5) * self.line, 600, self.line)
        self.painter.setPen(colour)
        self.painter.drawText(box, side | Qt.AlignmentFlag.AlignVCenter, text)

    def plot(self, points: list[tuple[float, float]], pen: QPen) -> None:
        self.painter.setPen(pen)
        self.painter.drawPolyline(QPolygonF([self.at(*each) for each in points]))


def draw_history(painter: QPainter, box: QRectF, history: History) -> None:
    """Draw the hauled volume as steps that climb towards the harvest and its interval."""
    dates = [QDate.fromString(each, Qt.DateFormat.ISODate) for each in history.days]
    days, (median, lower, upper) = [dates[0].daysTo(each) + 1 for each in dates], history.harvest
    last, top = days[-1] + 1, 1.1 * max(upper, *history.hauled, 1e-9)
    title = tr("Hauled so far ({unit})", unit=history.unit)
    axes = Axes(painter, box, title, last, top, lambda it: rounded(it, 6), 1.6)
    band = QColor(themes.STATE_COLOURS["open"])
    band.setAlpha(45)
    painter.fillRect(QRectF(axes.at(0, upper), axes.at(last, lower)), band)
    axes.plot([(0, median), (last, median)], QPen(GOAL, 1.2, Qt.PenStyle.DashLine))
    expected = f"{tr('Harvest')} ({history.interval_title})"
    axes.write(axes.at(0, upper) + QPointF(6, 0), expected, LEFT, GOAL, -0.6)
    steps = zip(days, [0, *history.hauled], history.hauled)
    corners = [(day, each) for day, *volumes in steps for each in volumes]
    axes.plot([(0, 0), *corners, (last, history.hauled[-1])], QPen(LINE, 2.2))
    axes.write(axes.at(last, 0), format_date(history.days[-1]), RIGHT, down=0.8)
    if len(days) > 1:
        axes.write(axes.at(0, 0), format_date(history.days[0]), LEFT, down=0.8)


def history_as_png(history: History) -> bytes:
    image = QImage(2 * PICTURE[0], 2 * PICTURE[1], QImage.Format.Format_RGB32)
    painter, font, file = QPainter(image), QFont(), QBuffer()
    font.setPixelSize(13)
    painter.setFont(font)
    painter.scale(2, 2)
    draw_history(painter, QRectF(0, 0, *PICTURE), history)
    painter.end()
    image.save(file, "PNG")
    return file.data().data()
