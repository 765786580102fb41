"""What the covariances need to know of each piece of ground, taken while its cells are at hand.

Cells are never held all at once. What stays of a piece is a small tree of blobs, its covariance
with itself, and those few of its cells that something else may share.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.sparse import csr_matrix, issparse

from ..base.arrays import Bools, Floats, Ints, chunks, runs, z_order
from ..base.progress import SILENT, Progress
from ..base.threads import mapped
from ..geometry import area_fractions, neighbours
from ..geometry.area_fractions import Stack
from ..geometry.grid import Grid, cell_keys
from ..geometry.outlines import Amended, Outlines
from . import distances, quadtrees
from .distances import Table
from .shared_cells import Cells, Contacts, as_matrix

# Leaves along a window's side. A leaf's error counts with its weight, so these bound the error
# in correlation whatever the piece's size. Far from the plots, only totals look below the root.
FINEST, FINE, COARSE, COARSEST = 64, 16, 8, 4
MANY_PIECES = 20_000
LEVELS = 6  # from a root down to the finest leaves


@dataclass(frozen=True)
class Pieces:
    """Sums over cells, each weighted by its cover: not yet divided by any area."""

    owners: Ints  # (pieces,) the polygon of each
    frames: Ints  # (pieces, 4) their windows
    below: quadtrees.Store  # the nodes below the roots
    roots: quadtrees.Blobs
    own: Floats  # (pieces, columns) ΣΣ cover · cover · table(distance)
    nugget: Floats  # (pieces,) Σ cover²
    contacts: csr_matrix  # (pieces, pieces) Σ cover · cover, for i < j that do not overlap
    cells: csr_matrix  # (pieces, keys) the cover of cells that another support may share
    keys: Ints  # ascending


def measure(
    outlines: Outlines | Amended,
    grid: Grid,
    table: Table,
    plot_frames: Ints | None = None,
    *,
    overlapping: bool = False,
    progress: Progress = SILENT,
) -> Pieces:
    """Measure polygons for use with the plots whose windows are given; None: these are the plots.

    Cells that polygons share with each other are forgotten, unless covariances between
    ``overlapping`` polygons will be asked for.
    """
    cutting, measuring = progress.split(1, 30)
    cut, _ = area_fractions.on_cells(outlines, grid.to_cells, progress=cutting)
    frames = area_fractions.windows(cut)
    count = len(frames)
    # Windows that only touch count too: their blobs are as near as any.
    i, j = neighbours.meeting_each_other(frames + np.array([0, 0, 1, 1]), cutting.held(1))
    leaves, is_far = _leaves_per_side(frames, np.append(i, j), plot_frames, cutting.held(1))
    steps = np.where(is_far, distances.coarsest_step(table), 1)
    by_pieces = _around(frames, np.append(i, j), frames[np.append(j, i)])
    by_others = frames
    if plot_frames is not None:
        piece, plot = neighbours.meeting(frames, plot_frames, cutting.held(1))
        by_others = _around(frames, piece, plot_frames[plot])
    if overlapping:
        by_others = np.hstack(
            [np.minimum(by_others, by_pieces)[:, :2], np.maximum(by_others, by_pieces)[:, 2:]]
        )

    own, nugget = np.zeros((count, table.shape[1])), np.zeros(count)
    within = cache(lambda side, step: distances.within(side, table, step))

    def examine(stacks: list[Stack]) -> tuple[list[Cells], list[Cells], quadtrees.Growth]:
        """It fills in ``own`` and ``nugget``; the rest must be joined in order."""
        borders, near_plots, found = [], [], []
        for stack in stacks:
            cover = stack.cover()
            allowed = np.minimum(steps[stack.pieces], max(stack.side // 16, 1))
            for alike in runs(allowed):
                summed, ours = within(stack.side, int(allowed[alike.start])), stack.pieces[alike]
                for span in chunks(len(ours), 131_072 // stack.side**2):
                    own[ours[span]] = summed(cover[alike][span])
            nugget[stack.pieces] = np.einsum("nij,nij->n", cover, cover)
            borders.append(_cells_within(stack, cover, by_pieces, 1 - area_fractions.ROUNDING))
            near_plots.append(_cells_within(stack, cover, by_others, np.inf))
            per_side = np.minimum(leaves[stack.pieces], stack.side)
            for count in np.unique(per_side).tolist():
                found.append(_leaves(stack, cover, np.flatnonzero(per_side == count), count))
        return borders, near_plots, _grow(found)

    # With room for the trees of a few sums over the pieces.
    below = quadtrees.Store(int(np.sum(leaves**2 * 4 // 3 + 6)))
    roots = quadtrees.Blobs.leaves(np.zeros((6, count)))
    contacts, shared, batches = Contacts((i, j), count), [], area_fractions.batches(cut)
    examined = mapped(examine, batches, len(batches), measuring)
    for (borders, near_plots, growth), stacks in zip(examined, batches):
        for stack, cells in zip(stacks, borders):
            contacts.add(stack.pieces, cells)
        shared += near_plots
        for blobs in (*growth.stored, growth.roots):
            blobs.first_child[:] += len(below)
        below.add(*growth.stored)
        roots.put(growth.owners, growth.roots)

    measuring(1)
    cells, keys = as_matrix(shared, count)
    return Pieces(cut.owners, frames, below, roots, own, nugget, contacts.sums(), cells, keys)


def dense(matrix: Table) -> Floats:
    return matrix.toarray() if issparse(matrix) else matrix  # type: ignore[union-attr]


def _leaves_per_side(
    frames: Ints, touching: Ints, plot_frames: Ints | None, progress: Progress
) -> tuple[Ints, Bools]:
    """And whether no plot is near."""
    if plot_frames is None:
        return np.full(len(frames), FINE), np.zeros(len(frames), dtype=bool)
    sides = (frames[:, 2:] - frames[:, :2]).max(axis=1)
    leaves = np.full(len(frames), COARSE)
    if len(frames) >= MANY_PIECES:
        leaves[:] = np.where(sides > area_fractions.LARGEST // 2, COARSEST, COARSEST // 2)
        leaves[touching] = COARSEST
    leaves[touching[sides[touching] > area_fractions.LARGEST // 2]] *= 2
    surroundings = frames + sides[:, None] / 2 * (-1, -1, 1, 1)
    near, _ = neighbours.meeting(surroundings, plot_frames, progress)
    # Among many plots, little variance is left and leaves must be smaller than the gaps.
    plots = np.bincount(near, minlength=len(frames))
    finer = np.select([plots >= 32, plots >= 8, plots >= 1], [FINEST, 2 * FINE, FINE], leaves)
    return finer, plots == 0


def _around(frames: Ints, piece: Ints, others: Ints) -> Ints:
    """Per piece, a box around the other windows that are paired with it."""
    boxes = frames[:, [2, 3, 0, 1]].copy()  # inside out: holds no cell
    np.minimum.at(boxes[:, :2], piece, others[:, :2])
    np.maximum.at(boxes[:, 2:], piece, others[:, 2:])
    return boxes


def _cells_within(stack: Stack, cover: Floats, boxes: Ints, below: float) -> Cells:
    """The cells in each piece's box that it covers at all, but by less than ``below``."""
    boxes = boxes[stack.pieces]
    slots = np.flatnonzero(boxes[:, 0] < boxes[:, 2])
    cover, corners = cover[slots], stack.corners[slots]
    steps = corners[:, :, None] + np.arange(cover.shape[1])
    within = (steps >= boxes[slots, :2, None]) & (steps < boxes[slots, 2:, None])
    kept = within[:, 1, :, None] & within[:, 0, None, :] & (cover > 0) & (cover < below)
    slot, row, column = np.unravel_index(np.flatnonzero(kept), kept.shape)
    keys = cell_keys(corners[slot, 0] + column, corners[slot, 1] + row)
    return stack.pieces[slots[slot]], keys, cover[slot, row, column]


def _grow(found: list[tuple[Ints, Floats]]) -> quadtrees.Growth:
    keys = np.concatenate([keys for keys, _ in found])
    order = np.argsort(keys, kind="stable")
    moments = np.concatenate([moments for _, moments in found], axis=1).take(order, axis=1)
    return quadtrees.grow(quadtrees.Blobs.leaves(moments), keys[order], LEVELS, 0)


def _leaves(stack: Stack, cover: Floats, slots: Ints, count: int) -> tuple[Ints, Floats]:
    """The keys and moments of the leaves that hold any ground, with ``count`` along a side."""
    side = stack.side
    powers, middles = _leaf_powers(side, count)
    cover = cover if len(slots) == len(cover) else cover[slots]
    along_rows = (cover.reshape(-1, side) @ powers).reshape(-1, side, 3 * count)
    # sums[slot, power of y, leaf row, power of x, leaf column]
    sums = (powers.T @ along_rows).reshape(-1, 3, count, 3, count)
    slot, row, column = np.nonzero(sums[:, 0, :, 0, :])
    first = ((3 * slot * count + row) * 3) * count + column
    weight, x, y, xx, xy, yy = (
        sums.take(first + (3 * count * of_y + of_x) * count)
        for of_x, of_y in ((0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2))
    )
    x, y = x / weight, y / weight
    left, top = stack.corners[slots].take(slot, axis=0).T
    centres = (left + middles[column] + x, top + middles[row] + y)
    spreads = (np.abs(xx / weight - x * x), xy / weight - x * y, np.abs(yy / weight - y * y))
    keys = stack.pieces[slots[slot]] << 2 * LEVELS | _LEAF_ORDER[row, column]
    return keys, np.stack([weight, *centres, *spreads])


_LEAF_ORDER = z_order(*np.meshgrid(np.arange(FINEST), np.arange(FINEST)))


@cache
def _leaf_powers(side: int, count: int) -> tuple[Floats, Floats]:
    """(side, 3 × count): 1, u and u², for a cell u from its leaf's middle; the middles."""
    centres = np.arange(side) + 0.5
    member = (np.arange(side) * count // side)[:, None] == np.arange(count)
    middles = centres @ member / member.sum(axis=0)
    offsets = centres[:, None] - middles
    return np.hstack([member * offsets**power for power in range(3)]), middles
