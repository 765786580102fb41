"""Users' geometries as valid outlines."""

from __future__ import annotations

import struct
from collections.abc import Sequence
from typing import Union

import numpy as np
import shapely.wkb
from shapely.errors import ShapelyError
from shapely.geometry.base import BaseGeometry
from shapely.ops import unary_union
from shapely.validation import make_valid

from .arrays import Bools, Floats
from .errors import BlowdownError
from .messages import tr
from .outlines import Outlines, Part, to_parts, to_shape
from .progress import SILENT, Progress

Geometry = Union[BaseGeometry, bytes, None]  # bytes are WKB


def read_polygons(
    geometries: Sequence[Geometry], progress: Progress = SILENT
) -> tuple[Outlines, Bools]:
    """The outlines, and which needed repair. Whatever has no area becomes an empty polygon."""
    polygons = []
    repaired = np.zeros(len(geometries), dtype=bool)
    for index, geometry in enumerate(geometries):
        if index % 256 == 0:
            progress(index / len(geometries))
        parts = _parts(geometry, index)
        if parts and not _is_valid(geometry):
            parts = repair(parts)
            repaired[index] = bool(parts)
        polygons.append(parts)
    outlines = Outlines.of(polygons)
    progress(1)
    return outlines, repaired


def repair(parts: list[Part]) -> list[Part]:
    """Make polygons valid without losing ground.

    ``make_valid`` alone drops ground that is enclosed twice, by a loop or by two parts, and
    ``buffer(0)`` alone drops one wing of a bow-tie.
    """
    if not all(np.isfinite(ring).all() for part in parts for ring in part):
        return []
    pieces = []
    for shell, *holes in parts:
        ground = _enclosed(shell)
        for hole in map(_enclosed, holes):
            inside = ground.intersection(hole).area > 0
            ground = ground.difference(hole) if inside else ground.union(hole)
        pieces.append(ground)
    return to_parts(unary_union(pieces))


def _enclosed(ring: Floats) -> BaseGeometry:
    if len(np.unique(ring, axis=0)) < 3:
        return to_shape([])
    raw = to_shape([[np.concatenate([ring, ring[:1]])]])
    readings = (make_valid(raw), raw.buffer(0))
    return unary_union([to_shape(to_parts(reading)) for reading in readings])


def _parts(geometry: Geometry, index: int) -> list[Part]:
    if geometry is None:
        return []
    try:
        return to_parts(geometry)
    except (AttributeError, IndexError, TypeError, ValueError, struct.error) as error:
        message = tr("Item {index} is neither a shapely geometry nor WKB.", index=index)
        raise BlowdownError(message, details=str(error)) from error


def _is_valid(geometry: BaseGeometry | bytes) -> bool:
    try:
        shape = shapely.wkb.loads(geometry) if isinstance(geometry, bytes) else geometry
    except ShapelyError:  # an unclosed ring, or one of too few points
        return False
    # The members of a valid collection may overlap, so it always needs the repair's union.
    return bool(shape.is_valid) and shape.geom_type != "GeometryCollection"
