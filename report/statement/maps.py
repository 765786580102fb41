"""Draws an owner's overview and detail maps, which show only the heights and their own land."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, partial

from qgis.core import (
    QgsGeometry,
    QgsMapRendererCustomPainterJob,
    QgsMapSettings,
    QgsRasterLayer,
    QgsSingleBandGrayRenderer,
)
from qgis.PyQt.QtCore import QPointF, QRectF, QSize, Qt
from qgis.PyQt.QtGui import QColor, QImage, QPainter, QPen

from ...cos_engine.frontend import rounded
from ...layers.read.frames import Frame
from ...layers.style.styles import OUTLINE
from ...layers.style.themes import STATE_COLOURS
from . import views
from .blocks import CENTRE, DPI, GAP, Block, Style
from .views import Piece, View

RASTER_DPI = 110
DOT = 8  # the radius of a piece that is too small to see
PARCEL_LINES, DETAILS = "#111111", "#1f4fa0"
BACKING = QColor(255, 255, 255, 215)


class Backdrop:
    """The canopy heights under the maps. Any other raster might name or value the neighbours."""

    def __init__(self, frame: Frame) -> None:
        self._layer = layer = QgsRasterLayer(frame.heights.origin, frame.heights.name)
        layer.setCrs(frame.heights.crs)
        if isinstance(renderer := layer.renderer(), QgsSingleBandGrayRenderer):
            renderer.setOpacity(0.35)  # or nothing could be read on it
            renderer.setGradient(QgsSingleBandGrayRenderer.Gradient.WhiteToBlack)
        self._settings = QgsMapSettings()
        self._settings.setLayers([layer] * layer.isValid())
        self._settings.setDestinationCrs(frame.crs)
        self._settings.setTransformContext(frame.context)
        self._settings.setOutputDpi(RASTER_DPI)

    def image(self, view: View) -> QImage:
        size = QSize(*(round(each * RASTER_DPI / DPI) for each in view.size))
        self._settings.setOutputSize(size)
        self._settings.setExtent(view.extent)
        image = QImage(size, QImage.Format.Format_ARGB32_Premultiplied)
        image.fill(QColor("white"))
        painter = QPainter(image)
        QgsMapRendererCustomPainterJob(self._settings, painter).renderSynchronously()
        painter.end()
        image.reinterpretAsFormat(QImage.Format.Format_RGB32)  # the PDF then needs no mask
        return image


def maps(
    pieces: Sequence[Piece],
    outlines: Sequence[QgsGeometry],
    backdrop: Backdrop,
    style: Style,
    size: views.Size,
) -> list[Block]:
    """Return the overview of that size, and then any detail maps, two abreast."""
    make = partial(_Map, pieces, outlines, backdrop, replace(style, points=7, align=CENTRE))
    whole, small = views.overview(pieces, outlines, size), ((size[0] - GAP) / 2, 0.62 * size[1])
    first = make(whole)
    close = views.details(pieces, whole, first.name(pieces, 2), small)
    if close:  # their frames are named first, and may take the place of more numbers
        first, in_detail = make(whole), {it for _, some in close for it in some}
        for at, (view, _) in enumerate(close):
            first.frame(_letters(at), view)
        first.name([it for it in pieces if it not in in_detail], 5)
        if len({each.parcel for each in in_detail}) <= views.MOST_IN_DETAIL:
            first.name(pieces, 2)
    further = [make(view, _letters(at)) for at, (view, _) in enumerate(close)]
    for each, (_, some) in zip(further, close):
        each.name(some, 12)
        each.name(pieces, 2)

    def abreast(pair: list[_Map], painter: QPainter) -> None:
        for each in pair:
            each.draw(painter)
            painter.translate(small[0] + GAP, 0)

    rows = [partial(abreast, further[at : at + 2]) for at in range(0, len(further), 2)]
    return [Block(size[1] + GAP, first.draw), *(Block(small[1] + GAP, each) for each in rows)]


def _letters(at: int) -> str:
    return (_letters(at // 26 - 1) if at >= 26 else "") + chr(ord("A") + at % 26)


class _Map:
    """One map, on which no text covers another."""

    def __init__(
        self,
        pieces: Sequence[Piece],
        outlines: Sequence[QgsGeometry],
        backdrop: Backdrop,
        style: Style,
        view: View,
        title: str = "",
    ) -> None:
        self._backdrop, self._style, self._view, extent = backdrop, style, view, view.extent
        self._bold = replace(style, points=8.5, is_bold=True, colour=DETAILS)
        self._pieces = [each for each in pieces if each.box.intersects(extent)]
        self._outlines = [each for each in outlines if each.boundingBox().intersects(extent)]
        self._frames: list[QRectF] = []
        self._named: set[int] = set()
        power = 10 ** math.floor(math.log10(most := 250 * view.scale))
        metres = max(step * power for step in (1, 2, 5) if step * power <= most)
        self._bar = QRectF(15, view.size[1] - 18, metres / view.scale, 5)
        corners = [
            (
                style,
                f"{rounded(metres)} m",
                QRectF(15, view.size[1] - 52, max(self._bar.width(), 130), 34),
            ),
            (style, "↑ N", QRectF(view.size[0] - 75, 10, 65, 34)),
            *[(self._bold, title, QRectF(10, 10, self._bold.width(title) + 20, 40))] * bool(title),
        ]
        self._tags = [(how, views.Tag(text, box, box.center())) for how, text, box in corners]
        self._taken = [self._bar, *(box for _, _, box in corners)]
        for piece in self._pieces:  # a text would hide the small ones
            if piece.breadth < 6 * views.VISIBLE * view.scale:
                reach = QPointF(DOT + 4, DOT + 4)
                self._taken.append(
                    QRectF(view.place(piece.point) - reach, view.place(piece.point) + reach)
                )

    def name(self, pieces: Sequence[Piece], reach: int) -> set[int]:
        """Name each parcel at the largest of these pieces. Return the parcels that have names."""
        view, extent = self._view, self._view.extent
        for piece in sorted(pieces, key=lambda it: -it.area):
            if piece.parcel not in self._named and extent.contains(piece.point):
                text = (
                    piece.name if len(piece.name) <= 30 else f"{piece.name[:12]}…{piece.name[-16:]}"
                )
                place = view.place(piece.point)
                if tag := views.tagged(text, place, self._style, view.size, self._taken, reach):
                    self._tags.append((self._style, tag))
                    self._named.add(piece.parcel)
        return self._named

    def frame(self, letters: str, detail: View) -> None:
        """Mark where a detail map lies."""
        box = self._view.to_paper.mapRect(detail.extent.toRectF())
        self._frames.append(box)
        if tag := views.tagged(letters, box.topLeft(), self._bold, self._view.size, self._taken, 6):
            self._tags.append((self._bold, tag))

    @cached_property
    def _image(self) -> QImage:
        return self._backdrop.image(self._view)

    def draw(self, painter: QPainter) -> None:
        view, paper, to_paper = self._view, QRectF(0, 0, *self._view.size), self._view.to_paper
        painter.save()
        painter.setClipRect(paper)
        painter.drawImage(paper, self._image)
        painter.setPen(QPen(QColor(OUTLINE), 1))
        for piece in self._pieces:
            painter.setBrush(QColor(STATE_COLOURS[piece.state]))
            painter.drawPath(to_paper.map(piece.shape.constGet().asQPainterPath()))
            if math.sqrt(piece.area) < 1.6 * DOT * view.scale:
                painter.drawEllipse(view.place(piece.point), DOT, DOT)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(QPen(QColor(PARCEL_LINES), 2.2))
        for outline in self._outlines:
            painter.drawPath(to_paper.map(outline.constGet().asQPainterPath()))
        painter.setPen(QPen(QColor(DETAILS), 2, Qt.PenStyle.DashLine))
        for box in self._frames:
            painter.drawRect(box)
        painter.setBrush(QColor("white"))
        for style, tag in self._tags:
            if tag.leader.length():
                painter.setPen(QPen(QColor("white"), 5))
                painter.drawLine(tag.leader)
                painter.setPen(QPen(QColor(style.colour), 1.4))
                painter.drawLine(tag.leader)
                painter.drawEllipse(tag.target, 3, 3)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for style, tag in self._tags:
            painter.fillRect(tag.box, BACKING)
            style.draw(painter, [tag.text], tag.box.left(), tag.box.top(), tag.box.width())
        painter.fillRect(self._bar, QColor("black"))
        painter.setPen(QPen(QColor(OUTLINE), 3))
        painter.drawRect(paper.adjusted(2, 2, -2, -2))
        painter.restore()
