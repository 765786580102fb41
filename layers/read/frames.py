"""Converts layers in any CRS to the model's coordinates, which are true metres on the ground."""

from __future__ import annotations

import struct
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem as Crs
from qgis.core import (
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsCsException,
    QgsFeature,
    QgsGeometry,
    QgsRectangle,
    QgsWkbTypes,
)

from ...cos_engine import BlowdownError, Raster
from ...cos_engine.raster import Reprojected
from ..compat import METRES, POLYGON, WkbType, from_wkb
from ..refusals import layer_refusal
from .features import OnDemand, Source
from .rasters import RasterSource

WKT = Crs.WktVariant.WKT_PREFERRED
AREA_TOLERANCE = 0.004
LENGTH_TOLERANCE = 0.02  # equal-area systems stretch lengths, which only the range feels
_AS_THEY_ARE = (WkbType.Polygon, WkbType.MultiPolygon, WkbType.Point, WkbType.MultiPoint)


@dataclass(frozen=True)
class Frame:
    """The model's coordinate system, and the ways into it.

    Every layer is converted by way of the heights' CRS, to lie on them just as it does in QGIS.
    """

    crs: Crs  # invalid if no layer has one
    heights: RasterSource
    context: QgsCoordinateTransformContext

    @classmethod
    def for_heights(cls, heights: RasterSource, context: QgsCoordinateTransformContext) -> Frame:
        """Choose the raster's own CRS if it is true to scale, or else an equal-area one."""
        own = cls(heights.crs, heights, context)
        if not heights.crs.isValid() or own.is_true_to_scale():
            return own
        local = own._equal_area()
        if local is None:
            raise layer_refusal(
                heights.name,
                "Its coordinates do not fit its CRS. Assign the right CRS to the layer.",
            )
        return cls(local, heights, context)

    def is_true_to_scale(self) -> bool:
        """Tell whether a unit is a metre on the ground, in the middle of the raster."""
        local = self._equal_area()
        if local is None or self.crs.mapUnits() != METRES:  # perhaps a site grid
            return self.crs.mapUnits() == METRES
        corner = self.points(self._centre, self.heights.crs)
        steps = corner + np.array([[0, 0], [100, 0], [0, 100]])
        ground = _transformed(steps, [QgsCoordinateTransform(self.crs, local, self.context)])
        if not np.isfinite(ground).all():
            return False
        stretch = np.linalg.svd((ground[1:] - ground[0]) / 100, compute_uv=False)
        return bool(
            abs(stretch.prod() - 1) < AREA_TOLERANCE and abs(stretch - 1).max() < LENGTH_TOLERANCE
        )

    def check(self, layers: Iterable[Source | RasterSource]) -> None:
        """Refuse layers that cannot be placed on the heights."""
        for layer in layers:
            if layer.crs.isValid() != self.heights.crs.isValid():
                raise no_crs_error(layer, self.heights)
            if not all(step.isValid() for step in self._transforms_from(layer.crs)):
                raise layer_refusal(
                    layer.name,
                    "Its CRS cannot be converted to that of the canopy heights. "
                    "Assign the right one in the layer's properties.",
                )

    def raster(self, source: RasterSource) -> Raster:
        route = self._transforms_from(source.crs)
        if not route:
            return source.open()
        back = self._backwards(route)
        return Reprojected(
            source.open(), lambda xy: _transformed(xy, back), lambda xy: _transformed(xy, route)
        )

    def points(self, xy: np.ndarray, crs: Crs) -> np.ndarray:
        """Convert points into the frame, with NaN for those that cannot be converted."""
        return _transformed(xy, self._transforms_from(crs))

    def points_in(self, xy: np.ndarray, crs: Crs) -> np.ndarray:
        """Convert points out of the frame, with NaN for those that cannot be converted."""
        return _transformed(xy, self._backwards(self._transforms_from(crs)))

    def geometries(self, features: Sequence[QgsFeature], crs: Crs) -> Sequence[bytes | None]:
        """Convert features into flat WKB of straight lines, with None where that fails."""
        return OnDemand(features, partial(_wkb, self._transforms_from(crs)))

    def bounds(self, extent: QgsRectangle, crs: Crs) -> tuple[float, float, float, float]:
        for step in self._transforms_from(crs):
            extent = step.transformBoundingBox(extent)
        return extent.xMinimum(), extent.yMinimum(), extent.xMaximum(), extent.yMaximum()

    def meets(self, raster: RasterSource) -> bool:
        """Tell whether a raster's extent overlaps that of the heights."""
        to_raster = QgsCoordinateTransform(self.heights.crs, raster.crs, self.context)
        try:
            return to_raster.transformBoundingBox(self.heights.extent).intersects(raster.extent)
        except QgsCsException:
            return False

    @property
    def _centre(self) -> np.ndarray:
        return np.array([[*self.heights.extent.center()]])

    def _equal_area(self) -> Crs | None:
        """Make an equal-area CRS around the heights; None if their centre is nowhere on earth."""
        to_degrees = QgsCoordinateTransform(self.heights.crs, Crs("EPSG:4326"), self.context)
        longitude, latitude = _transformed(self._centre, [to_degrees])[0]
        if not (to_degrees.isValid() and abs(longitude) <= 360 and abs(latitude) <= 90):
            return None
        centre = f"+lat_0={latitude:.4f} +lon_0={longitude:.4f}"
        return Crs.fromProj(f"+proj=laea {centre} +datum=WGS84 +units=m +no_defs")

    def _backwards(self, route: list[QgsCoordinateTransform]) -> list[QgsCoordinateTransform]:
        return [
            QgsCoordinateTransform(step.destinationCrs(), step.sourceCrs(), self.context)
            for step in reversed(route)
        ]

    def _transforms_from(self, crs: Crs) -> list[QgsCoordinateTransform]:
        stops = [crs, self.heights.crs, self.crs]
        return [
            QgsCoordinateTransform(source, target, self.context)
            for source, target in zip(stops, stops[1:])
            if source != target and source.isValid() and target.isValid()
        ]


def no_crs_error(*layers: Source | RasterSource) -> BlowdownError:
    """Make the error that names the first of the layers that has no CRS."""
    name = next(layer.name for layer in layers if not layer.crs.isValid())
    return layer_refusal(name, "It has no CRS. Assign the right one in the layer's properties.")


def _wkb(route: list[QgsCoordinateTransform], feature: QgsFeature) -> bytes | None:
    """Flatten, straighten and transform a feature's geometry; None if that cannot be done."""
    if (geometry := feature.geometry()).isNull():
        return None
    if geometry.wkbType() not in _AS_THEY_ARE:
        geometry = QgsGeometry(geometry.constGet().segmentize())
        geometry.get().dropZValue()
        geometry.get().dropMValue()
        is_polygon = QgsWkbTypes.flatType(geometry.wkbType()) in _AS_THEY_ARE
        if geometry.type() == POLYGON and not is_polygon:  # triangles and polyhedral surfaces
            geometry = QgsGeometry.collectGeometry(geometry.coerceToType(WkbType.MultiPolygon))
    elif route:
        geometry = QgsGeometry(geometry)
    try:
        for step in route:
            geometry.transform(step)
    except QgsCsException:
        return None
    return geometry.asWkb().data() or None


def _transformed(xy: np.ndarray, route: list[QgsCoordinateTransform]) -> np.ndarray:
    """Transform points as one line, which is fast. It is halved to find points that fail."""
    if not route or not len(xy):
        return xy
    line = from_wkb(struct.pack("<BII", 1, 2, len(xy)) + np.asarray(xy, dtype="<f8").tobytes())
    try:
        for step in route:
            line.transform(step)
    except QgsCsException:
        if len(xy) == 1:
            return np.full((1, 2), np.nan)
        return np.concatenate([_transformed(half, route) for half in np.array_split(xy, 2)])
    return np.frombuffer(line.asWkb().data(), np.float64, offset=9).reshape(-1, 2).copy()
