"""Exact area fractions: how much of each cell a polygon covers.

Outlines here are in cell coordinates. Each part is worked on in a window of its own, and large
parts are first cut into pieces, so that neither distant parts nor huge ones cost memory. Windows
of like size are stacked, which lets one numpy call serve hundreds of polygons.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from .arrays import Floats, Ints, expand, runs, sums_by, z_order
from .cutting import LARGEST, Box, cut
from .outlines import Outlines
from .progress import SILENT, Progress

__all__ = ["LARGEST", "Box", "Stack", "batches", "cut", "tiles", "windows"]

SIDES = np.array([4, 8, 12, 16, 24, 32, 48, 64, 80, 96, LARGEST])
TILE = 256
BATCH_CELLS = 1_000_000
ROUNDING = 1e-11  # what a running sum leaves in a cell that is really empty


@dataclass(frozen=True)
class Stack:
    """Pieces whose windows have one size."""

    pieces: Ints  # (n,)
    corners: Ints  # (n, 2) each window's first column and row
    cover: Floats  # (n, rows, columns) the share of each cell that lies in the piece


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


def batches(pieces: Outlines, progress: Progress = SILENT) -> Iterator[list[Stack]]:
    """The area fractions of all pieces, a neighbourhood of bounded size at a time."""
    frames = windows(pieces)
    if not len(frames):
        return
    sides = SIDES[np.searchsorted(SIDES, (frames[:, 2:] - frames[:, :2]).max(axis=1))]
    order = np.argsort(tiles(frames), kind="stable")
    cells = np.cumsum(sides[order] ** 2 + 100)  # a piece costs something however small it is
    for span in runs(cells // BATCH_CELLS):
        progress(cells[span.start] / cells[-1])
        batch = order[span][np.argsort(sides[order[span]], kind="stable")]
        yield [
            _stack(pieces, batch[alike], frames[batch[alike], :2], int(sides[batch[alike.start]]))
            for alike in runs(sides[batch])
        ]


def _stack(pieces: Outlines, chosen: Ints, corners: Ints, side: int) -> Stack:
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
    column += (slot * side**2)[edge]

    # ... and at those between rows.
    segment, row, top, bottom = _split(np.minimum(ya, yb), np.maximum(ya, yb), side)
    # The crumb gives a level segment, which lies in one row, all of its width.
    width = width[segment] * ((bottom - top + 1e-100) / (np.abs(yb - ya) + 1e-100)[segment])
    below = width * ((top + bottom) / 2 - row)
    cell = column[segment] + row * side
    has_next = row < side - 1

    steps = sums_by(
        np.concatenate([cell, cell + has_next * side]),
        np.concatenate([width - below, below * has_next]),
        len(chosen) * side**2,
    )
    cover = steps.reshape(-1, side, side)
    for step in range(1, side):  # several times faster than cumsum
        cover[:, step] += cover[:, step - 1]
    cover *= cover > ROUNDING
    return Stack(chosen, corners, cover)


def _split(low: Floats, high: Floats, side: int) -> tuple[Ints, Ints, Floats, Floats]:
    """Cut intervals at whole numbers: each bit's interval, its cell, and its two ends."""
    first = np.minimum(low.astype(np.int64), side - 1)
    interval, cell = expand(first, np.maximum(np.ceil(high).astype(np.int64) - first, 1))
    border = cell.astype(float)
    return interval, cell, np.maximum(low[interval], border), np.minimum(high[interval], border + 1)
