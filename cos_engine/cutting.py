"""Large polygons in pieces of bounded size, cut along cell borders.

Area fractions need only each ring's signed area, so rings are clipped one by one (Sutherland and
Hodgman). A piece may then run back and forth along a cut: it has the right area in every cell,
but it is no valid polygon.
"""

from __future__ import annotations

import numpy as np

from .arrays import Floats, Ints, offsets
from .outlines import Outlines
from .progress import SILENT, Progress

LARGEST = 128  # cells along a piece's side

Box = tuple[float, float, float, float]
EVERYWHERE: Box = (-np.inf, -np.inf, np.inf, np.inf)


def cut(outlines: Outlines, within: Box = EVERYWHERE, progress: Progress = SILENT) -> Outlines:
    """The same polygons in pieces that fit a window, less the pieces wholly outside ``within``.

    Outlines are in cell coordinates. No two pieces of a part share a cell.
    """
    rounds = []
    solid = np.ones(len(outlines.owners), dtype=bool)
    while True:
        progress.pulse()
        boxes = outlines.part_boxes
        low = np.floor(boxes[:, :2])
        spans = np.ceil(boxes[:, 2:]) - low
        wanted = solid & np.all((boxes[:, 2:] > within[:2]) & (boxes[:, :2] < within[2:]), axis=1)
        large = spans.max(axis=1) > LARGEST
        rounds.append(outlines.only(np.flatnonzero(wanted & ~large)))
        twice = np.flatnonzero(wanted & large).repeat(2)
        progress.pulse()
        if not len(twice):
            return Outlines.merged(rounds)
        axis, span = spans[twice].argmax(axis=1), spans[twice].max(axis=1)
        windows = np.ceil(span / LARGEST)
        line = low[twice, axis] + np.round(span * (windows // 2) / windows)
        outlines = _clipped(outlines.only(twice), axis, line, np.resize([-1.0, 1.0], len(twice)))
        # What lies in a hole or a bay has no area but for rounding.
        sizes = outlines.part_boxes[:, 2:] - outlines.part_boxes[:, :2]
        solid = outlines.part_areas > 1e-14 * sizes.prod(axis=1)


def _clipped(outlines: Outlines, axis: Ints, line: Floats, side: Floats) -> Outlines:
    """What lies of each part on one side, -1 or 1, of its own line across its own axis."""
    xy, starts = outlines.xy, outlines.ring_starts[:-1]
    ring_part = np.repeat(np.arange(len(axis)), np.diff(outlines.part_starts))
    ring = np.repeat(np.arange(len(starts)), np.diff(outlines.ring_starts))
    part = ring_part[ring]
    depth = (np.where(axis[part], xy[:, 1], xy[:, 0]) - line[part]) * side[part]
    kept = np.maximum.reduceat(depth, starts) > 0
    kept &= kept[outlines.part_starts[ring_part]]

    # Each edge gives its start if that is inside, then its crossing if it has one.
    gives = np.column_stack([depth >= 0, np.sign(depth) * np.sign(np.roll(depth, -1)) < 0])
    gives[outlines.ring_starts[1:] - 1] = False
    given = np.flatnonzero(gives & kept[ring, None])
    vertex, crossings = given >> 1, np.flatnonzero(given & 1)
    points, before = xy[vertex], vertex[crossings]
    share = depth[before] / (depth[before] - depth[before + 1])
    points[crossings] += share[:, None] * (xy[before + 1] - xy[before])
    points[crossings, axis[part[before]]] = line[part[before]]

    edges = offsets(np.bincount(ring[vertex], minlength=len(starts))[kept])
    ring_counts = np.bincount(ring_part[kept], minlength=len(axis))
    return Outlines(
        np.insert(points, edges[1:], points[edges[:-1]], axis=0),
        edges + np.arange(len(edges)),
        offsets(ring_counts[ring_counts > 0]),
        outlines.owners[ring_counts > 0],
        outlines.count,
    )
