"""Exact area fractions: how much of each cell a polygon covers.

Outlines here are in cell coordinates. Each part is worked on in a window of its own, and large
parts are first cut into pieces, so that neither distant parts nor huge ones cost memory. Along a
row the cover changes only where the outline passes, so the work follows the outlines, not the area.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csc_matrix, csr_matrix

from ..base.arrays import Floats, Ints, expand, offsets, run_of, runs, z_order
from ..base.progress import SILENT, Progress
from .outlines import AmendedOutlines, Outlines

LARGEST = 256  # cells along a piece's side
TILE = 256
BATCH_STEPS = 60_000  # about as many cells on outlines
ROUNDING = 1e-11  # what a running sum leaves in a cell that is really empty

Box = tuple[float, float, float, float]
EVERYWHERE: Box = (-np.inf, -np.inf, np.inf, np.inf)


def on_cells(
    outlines: Outlines | AmendedOutlines,
    to_cells: Callable[[Floats], Floats],
    within: Box = EVERYWHERE,
    progress: Progress = SILENT,
) -> tuple[Outlines, Floats]:
    """Move polygons to cell coordinates, and return their `cut` pieces and their areas in cells.

    A polygon that cannot be placed on the cells becomes empty.
    """
    pieces, areas = [], []
    for some in outlines.some_at_a_time():
        placed = some.mapped(to_cells, progress)
        lost = placed.owners[~np.isfinite(placed.part_boxes).all(axis=1)]
        placed = placed.only(np.flatnonzero(~np.isin(placed.owners, lost)))
        pieces.append(cut(placed, within, progress))
        areas.append(placed.areas)
    return Outlines.followed_by(*pieces), np.concatenate(areas)


def cut(outlines: Outlines, within: Box = EVERYWHERE, progress: Progress = SILENT) -> Outlines:
    """Cut polygons into pieces that fit a window, and drop those wholly outside ``within``.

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
    """Keep what lies of each part on one ``side``, -1 or 1, of its ``line`` across its ``axis``."""
    xy, starts = outlines.xy, outlines.ring_starts[:-1]
    ring_part, ring = run_of(outlines.part_starts[1:]), run_of(outlines.ring_starts[1:])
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


def windows(outlines: Outlines) -> Ints:
    """Return each part's window of cells: its first column and row, and those past its last."""
    boxes = outlines.part_boxes
    low = np.floor(boxes[:, :2])
    return np.hstack([low, np.maximum(np.ceil(boxes[:, 2:]), low + 1)]).astype(np.int64)


def tiles(frames: Ints) -> Ints:
    """Number the square of ``TILE`` cells in which each window starts, in z-order."""
    corners = frames[:, :2] // TILE
    corners = corners - corners.min(axis=0, initial=2**62)
    return z_order(corners[:, 0], corners[:, 1])


def efforts(pieces: Outlines, frames: Ints) -> Ints:
    """Estimate the work on each piece's cover, in steps. Even a tiny piece has a cost."""
    vertices = np.diff(pieces.ring_starts[pieces.part_starts])
    return vertices + 2 * (frames[:, 2:] - frames[:, :2]).sum(axis=1) + 10


def batches(costs: Ints) -> list[slice]:
    """Divide items, in their order, into batches of about equal cost."""
    ends = np.cumsum(costs, dtype=np.int64)
    whole = int(ends.max(initial=1))
    return list(runs((ends - 1) * -(-whole // BATCH_STEPS) // whole))


@dataclass(frozen=True)
class Runs:
    """Runs of cells along a row. A piece covers the same share of each cell in a run."""

    piece: Ints
    column: Ints  # the first
    row: Ints
    length: Ints
    share: Floats

    def take(self, chosen: Ints) -> Runs:
        return Runs(*(each.take(chosen) for each in vars(self).values()))

    def cells(self) -> Runs:
        """Return the same cells as runs of one cell each."""
        run, column = expand(self.column, self.length)
        return Runs(self.piece[run], column, self.row[run], np.ones_like(run), self.share[run])


@dataclass(frozen=True)
class Cover:
    """The share of each cell that some pieces cover, with their windows stacked row below row."""

    corners: Ints  # (pieces, 2) each window's first column and row
    first_rows: Ints  # (pieces + 1,)
    steps: csr_matrix  # (rows, columns) how much more of a cell is covered than of the one before

    @classmethod
    def of(cls, pieces: Outlines, chosen: Ints, corners: Ints, heights: Ints) -> Cover:
        """Compute the cover of the ``chosen`` pieces, in windows of the given corners and heights.

        Each edge covers what lies to its right, with the sign of its direction.
        """
        pieces = pieces.regroup(chosen, np.arange(len(chosen)), len(chosen))
        first_rows = offsets(heights)
        row, left, right, rise = _by_row(pieces, corners, first_rows)
        first = left.astype(np.int64)
        starts = offsets(np.ceil(right).astype(np.int64) - first + 1)
        bit = run_of(starts[1:])
        column = np.arange(len(bit)) + (first - starts[:-1]).take(bit)
        # Where the cell ends and begins, from the bit's left end, and within the bit.
        width, end = (right - left).take(bit), column + 1 - left.take(bit)
        low, high = np.minimum(np.maximum(end - 1, 0), width), np.minimum(end, width)
        covered = (low + (high - low) * (end - (low + high) / 2)) / width
        steps = covered.copy()
        steps[1:] -= covered[:-1]
        steps[starts[:-1]] = covered[starts[:-1]]
        steps *= rise.take(bit)
        # Turning a sparse matrix sorts it by counting: by column here, and then by row.
        by_bit = steps, column.astype(np.int32), starts.astype(np.int32)
        turned = csr_matrix(by_bit, (len(row), LARGEST + 2)).tocsc()
        by_row = turned.data, row.astype(np.int32).take(turned.indices), turned.indptr
        matrix = csc_matrix(by_row, (first_rows[-1], LARGEST + 2)).tocsr()
        matrix.has_sorted_indices = True
        matrix.sum_duplicates()
        return cls(corners, first_rows, matrix)

    def runs(self) -> Runs:
        """Return the covered cells as runs, with the pieces numbered in their chosen order."""
        shares, columns = self.steps.data.cumsum(), self.steps.indices
        kept = np.flatnonzero(shares > ROUNDING)  # which the last of a row never is
        piece, row = expand(self.corners[:, 1], np.diff(self.first_rows))
        line = run_of(self.steps.indptr[1:]).take(kept)
        piece, first = piece.take(line), columns.take(kept)
        length = columns.take(kept + 1).astype(np.int64) - first
        column = first + self.corners[:, 0].take(piece)
        return Runs(piece, column, row.take(line), length, shares.take(kept))

    def products(self, pieces: slice, weights: Floats) -> Floats:
        """Return ``cover @ weights`` for some windows of one size, as (pieces, rows, columns)."""
        starts = self.steps.indptr[self.first_rows[pieces.start] : self.first_rows[pieces.stop] + 1]
        span = slice(starts[0], starts[-1])
        onwards = np.zeros((len(weights) + 2, weights.shape[1]))
        onwards[:-2] = weights[::-1].cumsum(axis=0)[::-1]
        ours = self.steps.data[span], self.steps.indices[span], starts - starts[0]
        found = csr_matrix(ours, (len(starts) - 1, len(onwards))) @ onwards
        return found.reshape(pieces.stop - pieces.start, -1, weights.shape[1])


def cells(pieces: Outlines) -> Iterator[Runs]:
    """Yield every covered cell and its share, for some pieces at a time."""
    frames = windows(pieces)
    sizes = frames[:, 2:] - frames[:, :2]
    for span in batches(efforts(pieces, frames) + sizes.prod(axis=1) // 10):
        chosen = np.arange(span.start, span.stop)
        found = Cover.of(pieces, chosen, frames[span, :2], sizes[span, 1]).runs().cells()
        yield replace(found, piece=span.start + found.piece)


def _by_row(
    pieces: Outlines, corners: Ints, first_rows: Ints
) -> tuple[Ints, Floats, Floats, Floats]:
    """Split edges between rows. Return each bit's row, least and greatest x, and signed height."""
    ring = run_of(pieces.ring_starts[1:])
    piece = run_of(pieces.part_starts[1:]).take(ring)
    x, y = (pieces.xy[:, axis] - corners[:, axis].astype(float).take(piece) for axis in (0, 1))
    rise = np.diff(y)
    rise[pieces.ring_starts[1:-1] - 1] = 0.0
    start = np.flatnonzero(np.abs(rise) > 1e-100)
    x0, y0, y1, rise = x.take(start), y.take(start), y.take(start + 1), rise.take(start)
    slope = (x.take(start + 1) - x0) / rise
    sign = -pieces.ring_signs.take(ring.take(start)) * np.sign(rise)

    low, high = np.minimum(y0, y1), np.maximum(y0, y1)
    first = low.astype(np.int64)
    edge, row = expand(first, np.ceil(high).astype(np.int64) - first)
    border = row.astype(float)
    top, bottom = np.maximum(low.take(edge), border), np.minimum(high.take(edge), border + 1)
    x0, y0, slope = x0.take(edge), y0.take(edge), slope.take(edge)
    one, other = x0 + slope * (top - y0), x0 + slope * (bottom - y0)
    left = np.abs(np.minimum(one, other))
    right = np.maximum(np.maximum(one, other), left + 1e-13)  # so that an upright bit has a width
    row += first_rows.take(piece.take(start)).take(edge)
    return row, left, right, (bottom - top) * sign.take(edge)
