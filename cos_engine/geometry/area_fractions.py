"""Exact area fractions: how much of each cell a polygon covers.

Outlines here are in cell coordinates. Each part is worked on in a window of its own, and large
parts are first cut into pieces, so that neither distant parts nor huge ones cost memory. Windows
of like size are stacked, which lets one numpy call serve hundreds of polygons.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from ..base.arrays import Floats, Ints, expand, offsets, runs, sums_by, z_order
from ..base.progress import SILENT, Progress
from .outlines import Amended, Outlines

LARGEST = 128  # cells along a piece's side
SIDES = np.array([4, 8, 12, 16, 24, 32, 48, 64, 80, 96, LARGEST])
TILE = 256
BATCH_CELLS = 1_000_000
ROUNDING = 1e-11  # what a running sum leaves in a cell that is really empty

Box = tuple[float, float, float, float]
EVERYWHERE: Box = (-np.inf, -np.inf, np.inf, np.inf)


def on_cells(
    outlines: Outlines | Amended,
    to_cells: Callable[[Floats], Floats],
    within: Box = EVERYWHERE,
    progress: Progress = SILENT,
) -> tuple[Outlines, Floats]:
    """Polygons as `cut` pieces, and their areas in cells. Those that cannot be placed are empty."""
    pieces, areas = [], []
    for some in outlines.some_at_a_time():
        placed = some.mapped(to_cells, progress)
        lost = placed.owners[~np.isfinite(placed.part_boxes).all(axis=1)]
        placed = placed.only(np.flatnonzero(~np.isin(placed.owners, lost)))
        pieces.append(cut(placed, within, progress))
        areas.append(placed.areas)
    return Outlines.followed_by(*pieces), np.concatenate(areas)


def cut(outlines: Outlines, within: Box = EVERYWHERE, progress: Progress = SILENT) -> Outlines:
    """The same polygons in pieces that fit a window, less the pieces wholly outside ``within``.

    Outlines are in cell coordinates. No two pieces of a part share a cell. Rings are clipped one
    by one (Sutherland and Hodgman), so a piece has the right area in every cell but may be invalid.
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


@dataclass(frozen=True)
class Stack:
    """Pieces whose windows have one size."""

    outlines: Outlines
    pieces: Ints  # (n,) among its parts
    corners: Ints  # (n, 2) each window's first column and row
    side: int

    def cover(self) -> Floats:
        """(n, rows, columns): the share of each cell that lies in the piece."""
        return _cover(self.outlines, self.pieces, self.corners, self.side)


def windows(outlines: Outlines) -> Ints:
    """(parts, 4): each part's first column and row, and those just past its last."""
    boxes = outlines.part_boxes
    low = np.floor(boxes[:, :2])
    return np.hstack([low, np.maximum(np.ceil(boxes[:, 2:]), low + 1)]).astype(np.int64)


def tiles(frames: Ints) -> Ints:
    """The square of ``TILE`` cells in which each window starts, numbered so as to stay local."""
    corners = frames[:, :2] // TILE
    corners = corners - corners.min(axis=0)
    return z_order(corners[:, 0], corners[:, 1])


def batches(pieces: Outlines) -> list[list[Stack]]:
    """All pieces, in neighbourhoods that take about equally long."""
    frames = windows(pieces)
    if not len(frames):
        return []
    sides = SIDES[np.searchsorted(SIDES, (frames[:, 2:] - frames[:, :2]).max(axis=1))]
    order = np.argsort(tiles(frames), kind="stable")
    cells = np.cumsum(sides[order] ** 2 + 100, dtype=np.int64)  # even a tiny piece has a cost
    found = []
    for span in runs((cells - 1) * -(-cells[-1] // BATCH_CELLS) // cells[-1]):
        batch = order[span][np.argsort(sides[order[span]], kind="stable")]
        alike = [batch[each] for each in runs(sides[batch])]
        found.append([Stack(pieces, at, frames[at, :2], int(sides[at[0]])) for at in alike])
    return found


def covers(pieces: Outlines) -> Iterator[tuple[Stack, Floats]]:
    return ((stack, stack.cover()) for batch in batches(pieces) for stack in batch)


def _cover(pieces: Outlines, chosen: Ints, corners: Ints, side: int) -> Floats:
    """Add up each edge's signed area per cell; a running sum down the columns gives the cover."""
    first_rings = pieces.part_starts[chosen]
    slot, ring = expand(first_rings, pieces.part_starts[chosen + 1] - first_rings)
    first_vertices = pieces.ring_starts[ring]
    edge_ring, vertex = expand(first_vertices, pieces.ring_starts[ring + 1] - first_vertices - 1)
    slot = slot[edge_ring]
    origin = corners.astype(float).take(slot, axis=0)
    x0, y0 = (pieces.xy.take(vertex, axis=0) - origin).T
    x1, y1 = (pieces.xy.take(vertex + 1, axis=0) - origin).T
    sign = pieces.ring_signs[ring][edge_ring] * np.sign(x1 - x0)

    # Split the edges at the borders between columns ...
    edge, column, left, right = _split(np.minimum(x0, x1), np.maximum(x0, x1), side)
    run = np.where(x1 == x0, 1.0, x1 - x0)[edge]
    x0, y0, rise = x0[edge], y0[edge], (y1 - y0)[edge]
    ya, yb = (np.clip(y0 + rise * ((x - x0) / run), 0, side) for x in (left, right))
    width = (right - left) * sign[edge]
    column += (slot * side)[edge]

    # ... and at those between rows.
    segment, row, top, bottom = _split(np.minimum(ya, yb), np.maximum(ya, yb), side)
    # The crumb gives a level segment, which lies in one row, all of its width.
    width = width[segment] * ((bottom - top + 1e-100) / (np.abs(yb - ya) + 1e-100)[segment])
    below = width * ((top + bottom) / 2 - row)
    length = len(chosen) * side  # of a row through all windows
    cell = column[segment] + row * length
    has_next = row < side - 1

    steps = sums_by(
        np.concatenate([cell, cell + has_next * length]),
        np.concatenate([width - below, below * has_next]),
        side * length,
    )
    # Within bands of rows, then across them: several times faster than cumsum, in a few calls.
    bands = steps.reshape(-1, 8 if side > 24 else 4, length)
    for step in range(1, bands.shape[1]):
        bands[:, step] += bands[:, step - 1]
    for before, band in zip(bands, bands[1:]):
        band += before[-1]
    cover = steps.reshape(side, -1, side).swapaxes(0, 1)
    return np.multiply(cover, cover > ROUNDING, order="C")


def _split(low: Floats, high: Floats, side: int) -> tuple[Ints, Ints, Floats, Floats]:
    """Cut intervals at whole numbers: each bit's interval, its cell, and its two ends."""
    first = np.minimum(low.astype(np.int64), side - 1)
    interval, cell = expand(first, np.maximum(np.ceil(high).astype(np.int64) - first, 1))
    border = cell.astype(float)
    return interval, cell, np.maximum(low[interval], border), np.minimum(high[interval], border + 1)
