"""Exact area fractions: how much of each cell a polygon covers.

Outlines here are in cell coordinates. Each part is worked on in a window of its own, and large
parts are first cut into pieces, so that neither distant parts nor huge ones cost memory. Windows
of like size are stacked, which lets one numpy call serve hundreds of polygons.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from shapely.geometry import box

from .arrays import Floats, Ints, expand, runs, z_order
from .outlines import Outlines, Part, to_parts, to_shape
from .progress import SILENT, Progress

SIDES = np.array([4, 8, 12, 16, 24, 32, 48, 64, 96, 128])
LARGEST = int(SIDES[-1])
TILE = 256
BATCH_CELLS = 1_000_000
ROUNDING = 1e-11  # what a running sum leaves in a cell that is really empty

Box = tuple[float, float, float, float]
EVERYWHERE: Box = (-np.inf, -np.inf, np.inf, np.inf)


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


def cut(outlines: Outlines, within: Box = EVERYWHERE, progress: Progress = SILENT) -> Outlines:
    """The same polygons in pieces that fit a window, less the pieces wholly outside ``within``."""
    boxes = outlines.part_boxes
    wanted = np.all((boxes[:, 2:] > within[:2]) & (boxes[:, :2] < within[2:]), axis=1)
    large = np.any(np.ceil(boxes[:, 2:]) - np.floor(boxes[:, :2]) > LARGEST, axis=1)
    if wanted.all() and not large.any():
        return outlines
    whole, to_cut = np.flatnonzero(wanted & ~large), np.flatnonzero(wanted & large)
    pieces = Outlines.of(
        [
            list(_halves(outlines.part(part), within, progress.held(done / len(to_cut))))
            for done, part in enumerate(to_cut)
        ]
    )
    parts = np.concatenate([whole, len(boxes) + np.arange(len(pieces.owners))])
    owners = outlines.owners[np.concatenate([whole, to_cut[pieces.owners]])]
    order = np.argsort(owners, kind="stable")
    return outlines.followed_by(pieces).regroup(parts[order], owners[order], outlines.count)


def _halves(part: Part, within: Box, progress: Progress) -> Iterator[Part]:
    """Halve a part along cell borders, again and again, so that no two pieces share a cell."""
    low, high = np.floor(part[0].min(axis=0)), np.ceil(part[0].max(axis=0))
    if np.any(high <= within[:2]) or np.any(low >= within[2:]):
        return
    axis = int(np.argmax(high - low))
    span = high[axis] - low[axis]
    if span <= LARGEST:
        yield part
        return
    progress.pulse()
    shape = to_shape([part])
    if not shape.is_valid:  # rounding in a change of coordinates can make close edges cross
        shape = shape.buffer(0)
    line = low[axis] + LARGEST * (np.ceil(span / LARGEST) // 2)
    for side in (axis + 2, axis):
        frame = np.concatenate([low - 1, high + 1])
        frame[side] = line
        for piece in to_parts(shape.intersection(box(*frame))):
            inside = [np.clip(ring, frame[:2], frame[2:]) for ring in piece]
            yield from _halves(inside, within, progress)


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
    """Add up each edge's signed area per cell; a running sum along the rows gives the cover."""
    first_rings = pieces.part_starts[chosen]
    slot, ring = expand(first_rings, pieces.part_starts[chosen + 1] - first_rings)
    first_vertices = pieces.ring_starts[ring]
    edge_ring, vertex = expand(first_vertices, pieces.ring_starts[ring + 1] - first_vertices - 1)
    slot = slot[edge_ring]
    x0, y0 = (pieces.xy[vertex] - corners[slot]).T
    x1, y1 = (pieces.xy[vertex + 1] - corners[slot]).T
    sign = pieces.ring_signs[ring][edge_ring] * np.sign(y0 - y1)

    # Split the edges at the borders between rows ...
    edge, row, top, bottom = _split(np.minimum(y0, y1), np.maximum(y0, y1), side)
    rise = np.where(y1 == y0, 1.0, y1 - y0)[edge]
    x0, y0, run = x0[edge], y0[edge], (x1 - x0)[edge]
    xa, xb = x0 + run * ((top - y0) / rise), x0 + run * ((bottom - y0) / rise)
    height = (bottom - top) * sign[edge]
    row_start = (slot[edge] * side + row) * (side + 1)

    # ... and at those between columns.
    segment, column, left, right = _split(np.minimum(xa, xb), np.maximum(xa, xb), side)
    width = np.abs(xb - xa)[segment]
    height = height[segment] * np.divide(
        right - left, width, out=np.ones_like(width), where=width > 0
    )
    beyond = height * ((left + right) / 2 - column)
    cell = row_start[segment] + column

    steps = np.bincount(
        np.concatenate([cell, cell + 1]),
        np.concatenate([height - beyond, beyond]),
        minlength=len(chosen) * side * (side + 1),
    )
    cover = np.cumsum(steps.reshape(-1, side, side + 1)[:, :, :side], axis=2)
    cover[cover < ROUNDING] = 0.0
    return Stack(chosen, corners, cover)


def _split(low: Floats, high: Floats, side: int) -> tuple[Ints, Ints, Floats, Floats]:
    """Cut intervals at whole numbers: each bit's interval, its cell, and its two ends."""
    first = np.clip(low.astype(np.int64), 0, side - 1)
    past = np.clip(np.ceil(high).astype(np.int64), first + 1, side)
    interval, cell = expand(first, past - first)
    starts = np.where(cell == first[interval], low[interval], cell)
    ends = np.where(cell == past[interval] - 1, high[interval], cell + 1)
    return interval, cell, starts, ends
