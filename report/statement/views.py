"""Chooses what an owner's maps show, and where the parcels' numbers stand on them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product

from qgis.core import QgsGeometry, QgsPointXY, QgsRectangle
from qgis.PyQt.QtCore import QLineF, QMarginsF, QPointF, QRectF
from qgis.PyQt.QtGui import QTransform

from ...layers.style.items import extent_of
from .blocks import Style

# Lengths on paper are in tenths of a millimetre, and a scale is the metres in one of those.
VISIBLE = 22  # the width from which a piece can be made out
CLOSEST = 0.1  # 1:1,000
FILLED = 0.8  # of a map's width and height, by what it is to show
MOST_IN_DETAIL = 12  # parcels
SLIVER = 100  # square metres; less beside a far larger piece of its parcel gets no detail map
Size = tuple[float, float]


@dataclass(frozen=True, eq=False)
class Piece:
    """One connected part of the damage."""

    parcel: int  # the place of its parcel among the owner's
    name: str
    state: str
    shape: QgsGeometry
    box: QgsRectangle
    point: QgsPointXY  # inside it
    area: float
    breadth: float

    @classmethod
    def of(cls, parcel: int, name: str, state: str, shape: QgsGeometry) -> Piece:
        box, inside, area = shape.boundingBox(), shape.pointOnSurface(), shape.area()
        point = box.center() if inside.isEmpty() else inside.asPoint()
        return cls(
            parcel, name, state, shape, box, point, area, 4 * area / max(shape.length(), 1e-9)
        )


@dataclass(frozen=True)
class View:
    """The ground that a map of some size shows."""

    centre: QgsPointXY
    scale: float
    size: Size

    @classmethod
    def around(cls, box: QgsRectangle, size: Size) -> View:
        """Show a box at the closest round scale."""
        least = max(_scale_for(box, size), CLOSEST)
        power = 10 ** math.floor(math.log10(least))
        steps = (1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 7.5, 10)
        return cls(box.center(), next(it * power for it in steps if it * power >= least), size)

    @property
    def extent(self) -> QgsRectangle:
        return QgsRectangle.fromCenterAndSize(self.centre, *(it * self.scale for it in self.size))

    @property
    def to_paper(self) -> QTransform:
        extent, by = self.extent, 1 / self.scale
        return QTransform(by, 0, 0, -by, -extent.xMinimum() * by, extent.yMaximum() * by)

    def place(self, point: QgsPointXY) -> QPointF:
        east, north = point.x() - self.centre.x(), point.y() - self.centre.y()
        return QPointF(self.size[0] / 2 + east / self.scale, self.size[1] / 2 - north / self.scale)


@dataclass(frozen=True)
class Tag:
    """A text on a map, and the place that it names."""

    text: str
    box: QRectF
    target: QPointF

    @property
    def leader(self) -> QLineF:
        """The line from the place to the nearest point of the text."""
        x = min(max(self.target.x(), self.box.left()), self.box.right())
        y = min(max(self.target.y(), self.box.top()), self.box.bottom())
        return QLineF(self.target, QPointF(x, y))


def overview(pieces: Sequence[Piece], outlines: Sequence[QgsGeometry], size: Size) -> View:
    """Show all pieces, and their whole parcels unless those are much larger."""
    shapes = [each.shape for each in pieces]
    close, wide = (View.around(extent_of(some), size) for some in (shapes, [*shapes, *outlines]))
    return wide if wide.scale <= 2.5 * close.scale else close


def details(
    pieces: Sequence[Piece], whole: View, named: Iterable[int], size: Size
) -> list[tuple[View, list[Piece]]]:
    """Gather into close views the pieces that are too small or not named on the overview."""
    largest = {each.parcel: each for each in sorted(pieces, key=lambda it: it.area)}
    unnamed = {largest[parcel] for parcel in set(largest) - set(named)}

    def wanted(piece: Piece) -> float:
        return max(piece.breadth / (1.5 * VISIBLE), _scale_for(piece.box, size), 2 * CLOSEST)

    def is_too_small(piece: Piece) -> bool:
        is_sliver = piece.area < min(SLIVER, largest[piece.parcel].area / 20)
        is_small = piece.breadth < VISIBLE * whole.scale and wanted(piece) < whole.scale / 1.5
        return is_small and not is_sliver

    waiting = sorted((it for it in pieces if it in unnamed or is_too_small(it)), key=wanted)
    found = []
    while waiting:
        first = waiting[0]
        box, scale, shown, parcels = first.box, wanted(first), [first], {first.parcel}
        for piece in sorted(waiting[1:], key=lambda it: it.point.sqrDist(first.point)):
            if piece.point.distance(first.point) > scale * math.hypot(*size):
                break
            wider = QgsRectangle(box)
            wider.combineExtentWith(piece.box)
            if _scale_for(wider, size) <= scale and len({*parcels, piece.parcel}) <= MOST_IN_DETAIL:
                box = wider
                shown.append(piece)
                parcels.add(piece.parcel)
        # A lone piece keeps some of its surroundings.
        box = box.buffered(
            max(min(scale, whole.scale) * min(size) / 5 - min(box.width(), box.height()), 0) / 2
        )
        found.append((View.around(box, size), shown))
        waiting = [each for each in waiting if each not in shown]
    return sorted(found, key=lambda it: (min(each.parcel for each in it[1]), it[0].centre.x()))


def tagged(
    text: str, target: QPointF, style: Style, size: Size, taken: list[QRectF], reach: int
) -> Tag | None:
    """Find the nearest free place for a text within ``reach`` steps, and add it to ``taken``."""
    width, height, paper = style.width(text) + 8, style.leading, QRectF(0, 0, *size)
    span = reach * height + width + 20
    around = QRectF(target, target).marginsAdded(QMarginsF(span, span, span, span))
    near = list(filter(around.intersects, taken))
    for is_strict, (east, south) in product((True, False), _offsets(reach, width, height)):
        box = QRectF(target.x() + east - width / 2, target.y() + south - height / 2, width, height)
        if paper.contains(box) and not any(map(box.intersects, near)):
            tag = Tag(text, box, target)
            line = tag.leader
            points = (line.pointAt(at / line.length()) for at in range(20, int(line.length()), 10))
            trail = [QRectF(each.x() - 2, each.y() - 2, 4, 4) for each in points]
            if not (is_strict and any(it.intersects(step) for step in trail for it in near)):
                taken += [box.marginsAdded(QMarginsF(5, 2, 5, 2)), *trail]
                return tag
    return None


def _offsets(reach: int, width: float, height: float) -> Iterator[tuple[float, float]]:
    yield 0, 0
    for ring in range(reach):
        for turn in (3, 9, 0, 6, 2, 4, 8, 10, 1, 5, 7, 11):
            angle, gap = turn * math.pi / 6, 16 + ring * height
            yield math.cos(angle) * (gap + width / 2), -math.sin(angle) * (gap + height / 2)


def _scale_for(box: QgsRectangle, size: Size) -> float:
    return max(box.width() / size[0], box.height() / size[1]) / FILLED
