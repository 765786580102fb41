"""Users' geometries as valid outlines."""

from __future__ import annotations

import struct
from collections.abc import Collection, Sequence
from typing import Union

import numpy as np
import shapely.wkb
from shapely.errors import ShapelyError
from shapely.geometry.base import BaseGeometry
from shapely.ops import polygonize, unary_union

from ..base.arrays import Bools, Floats, chunks
from ..base.errors import refusal
from ..base.progress import SILENT, Progress
from .outlines import COLLECTION, Outlines, Part, kind_of, to_parts, to_shape, to_wkb

Geometry = Union[BaseGeometry, bytes, None]  # bytes are WKB
CHECKED_AT_ONCE = 64


def read_polygons(
    geometries: Sequence[Geometry], progress: Progress = SILENT
) -> tuple[Outlines, Bools]:
    """Return valid outlines, and which needed repair. What has no area becomes an empty polygon."""
    sets, polygons = list[Outlines](), list[list[Part]]()
    repaired = np.zeros(len(geometries), dtype=bool)
    for span in chunks(len(geometries), CHECKED_AT_ONCE):
        progress(span.start / len(geometries))
        solid = {}
        for index in range(span.start, span.stop):
            wkb, parts = _read(geometries[index], index)
            polygons.append(parts)
            if parts:
                solid[index] = wkb
        if not _all_valid(solid.values()):
            for index in [index for index, wkb in solid.items() if not _all_valid([wkb])]:
                polygons[index - span.stop] = mended = repair(polygons[index - span.stop])
                repaired[index] = bool(mended)
        if len(polygons) >= 64 * CHECKED_AT_ONCE:  # which lets go of their WKB
            sets, polygons = [*sets, Outlines.of(polygons)], []
    outlines = Outlines.followed_by(*sets, Outlines.of(polygons))
    progress(1)
    return outlines, repaired


def repair(parts: list[Part]) -> list[Part]:
    """Make polygons valid without losing ground.

    ``make_valid``, which shapely 1.7 lacks, drops ground that is enclosed twice, by a loop or by
    two parts, and ``buffer(0)`` drops one wing of a bow-tie.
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
    """Return the ground around which a ring winds, in either direction and however often."""
    if len(np.unique(ring, axis=0)) < 3:
        return to_shape([])
    closed = np.concatenate([ring, ring[:1]])
    raw = to_shape([[closed]])
    if raw.is_valid:
        return raw
    faces = polygonize([unary_union(raw.boundary)])
    return unary_union([face for face in faces if _winding(closed, face.representative_point())])


def _winding(ring: Floats, point: BaseGeometry) -> int:
    """Count how often a ring winds around a point, by where it crosses the line to the east."""
    x, y = point.coords[0]
    above = ring[:, 1] > y
    edges = np.flatnonzero(above[:-1] != above[1:])
    (x0, y0), (x1, y1) = ring[edges].T, ring[edges + 1].T
    return int(np.sign(y1 - y0)[x0 + (y - y0) / (y1 - y0) * (x1 - x0) > x].sum())


def _read(geometry: Geometry, index: int) -> tuple[bytes, list[Part]]:
    """Return a geometry's WKB for the check of its validity, and its polygons."""
    try:
        if geometry is None or (not isinstance(geometry, bytes) and geometry.is_empty):
            return b"", []
        wkb = geometry if isinstance(geometry, bytes) else geometry.wkb
        parts = to_parts(wkb)
        # A collection would be valid even if its polygons overlap.
        return to_wkb(parts) if kind_of(wkb) == COLLECTION else wkb, parts
    except (AttributeError, IndexError, TypeError, ValueError, struct.error) as error:
        raise refusal(
            "Item {index} is neither a shapely geometry nor WKB.", index=index, details=str(error)
        ) from error


def _all_valid(wkbs: Collection[bytes]) -> bool:
    """Return whether all geometries are valid, by asking once about a collection of them.

    A collection is valid if each member is, whether or not they overlap.
    """
    try:
        together = b"".join([struct.pack("<BII", 1, COLLECTION, len(wkbs)), *wkbs])
        return not wkbs or bool(shapely.wkb.loads(together).is_valid)
    except ShapelyError:  # an unclosed ring, or one of too few points
        return False
