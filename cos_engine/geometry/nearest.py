"""The nearest polygon to each of many points."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Floats, Ints, chunks, run_of
from ..base.progress import SILENT, Progress
from .neighbours import meeting
from .outlines import Outlines

POINTS_AT_ONCE = 10_000
_SLACK = 1e-3 * np.array([-1, -1, 1, 1])  # gives an area to the box of a point or an upright edge


def nearest_polygons(
    polygons: Outlines, xy: Floats, reach: float, progress: Progress = SILENT
) -> Ints:
    """Return the nearest polygon to each point, or -1 if none is within ``reach``.

    Of several that hold the point, it is the first.
    """
    found, order = np.full(len(xy), -1, np.int64), np.argsort(xy[:, 0])
    for some in chunks(len(xy), POINTS_AT_ONCE):
        progress(some.start / len(xy))
        points = order[some]
        parts = np.unique(meeting(polygons.part_boxes, _around(xy[points], reach))[0])
        if len(parts):
            edges = _Edges(polygons.only(parts))
            found[points] = edges.holding(xy[points])
            outside = points[found[points] < 0]
            found[outside] = edges.nearest(xy[outside], reach)
    return found


class _Edges:
    """The edges of some polygons. Only those whose boxes matter are compared with a point."""

    def __init__(self, polygons: Outlines) -> None:
        vertices = np.delete(np.arange(len(polygons.xy)), polygons.ring_starts[1:] - 1)
        self._polygons = polygons
        self._part = run_of(polygons.ring_starts[polygons.part_starts[1:]])[vertices]
        self._ends = ends = polygons.xy[vertices], polygons.xy[vertices + 1]
        self._boxes = np.hstack([np.minimum(*ends), np.maximum(*ends)]) + _SLACK

    def holding(self, xy: Floats) -> Ints:
        """Find the polygons whose outline a ray from each point crosses an odd number of times."""
        part, point = meeting(self._polygons.part_boxes, _around(xy, 0))
        rays = _around(xy[point], 0)
        rays[:, 2] = self._polygons.part_boxes[part, 2]
        edge, ray = meeting(self._boxes, rays)
        (x, y), (next_x, next_y) = ((each[edge] - xy[point[ray]]).T for each in self._ends)
        crosses = ((y > 0) != (next_y > 0)) & ((x * next_y > y * next_x) == (next_y > y))
        is_inside = np.bincount(ray[crosses & (self._part[edge] == part[ray])], None, len(part)) % 2
        return self._best(len(xy), point, part, np.where(is_inside, 0, np.inf))

    def nearest(self, xy: Floats, reach: float) -> Ints:
        edge, point = meeting(self._boxes, _around(xy, reach))
        start, end = (each[edge] - xy[point] for each in self._ends)
        step = end - start
        along = -(start * step).sum(axis=1) / np.maximum((step**2).sum(axis=1), 1e-100)
        distances = np.hypot(*(start + along.clip(0, 1)[:, None] * step).T)
        distances[distances > reach] = np.inf
        return self._best(len(xy), point, self._part[edge], distances)

    def _best(self, count: int, point: Ints, part: Ints, distances: Floats) -> Ints:
        """Return for each point the polygon of the part at the least finite distance, or -1."""
        found, order = np.full(count, -1, np.int64), np.lexsort((part, distances, point))
        order = order[np.isfinite(distances[order])]
        placed, first = np.unique(point[order], return_index=True)
        found[placed] = self._polygons.owners[part[order[first]]]
        return found


def _around(xy: Floats, reach: float) -> Floats:
    return np.hstack([xy - reach, xy + reach]) + _SLACK
