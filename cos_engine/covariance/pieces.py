"""What the covariances need to know of each piece of ground, taken while its cells are at hand.

A piece is a part of a polygon that fits a window of cells. Cells are never held all at once. What
stays of a piece is a small quadtree, its covariance with itself, and those few of its cells that
something else may share.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from scipy.sparse import csr_matrix, issparse

from ..base.arrays import Bools, Floats, Ints, runs, sums_by, z_order
from ..base.progress import SILENT, Progress
from ..base.threads import mapped
from ..geometry import area_fractions, neighbours
from ..geometry.area_fractions import Cover, Runs
from ..geometry.grid import Grid, cell_keys
from ..geometry.outlines import AmendedOutlines, Outlines
from . import distances, quadtrees
from .distances import Table
from .shared_cells import Cells, SharedCells, as_matrix

# Leaves along a window's side. A leaf's error counts with its weight, so these bound the error
# in correlation whatever the piece's size. Far from the plots, only totals look below the root.
FINEST, FINE, COARSE = 64, 16, 8
MANY_PIECES = 20_000
LEVELS = 6  # from a root down to the finest leaves
SIDES = np.array([8, 16, 32, 48, 64, 96, 128, 192, area_fractions.LARGEST])  # of windows
FEWEST_WAVES = 12
LEAST_LEAF = 1e-10  # cells; rounding leaves less in an empty one
_AS_ONE = (2**20, 2**10, 1)  # makes one number of a kind's three


@dataclass(frozen=True)
class Pieces:
    """What is kept of some pieces. Sums weight each cell by its cover, and are not yet averages."""

    owners: Ints  # (pieces,) the polygon of each
    frames: Ints  # (pieces, 4) their windows
    below: quadtrees.NodeStore  # the nodes below the roots
    roots: quadtrees.QuadtreeNodes
    own: Floats  # (pieces, columns) ΣΣ cover · cover · table(distance)
    nugget: Floats  # (pieces,) Σ cover²
    contacts: csr_matrix  # (pieces, pieces) Σ cover · cover, for i < j that do not overlap
    cells: csr_matrix  # (pieces, keys) the cover of cells that another support may share
    keys: Ints  # ascending


def measure(
    outlines: Outlines | AmendedOutlines,
    grid: Grid,
    table: Table,
    plot_frames: Ints | None = None,
    *,
    overlapping: bool = False,
    progress: Progress = SILENT,
) -> Pieces:
    """Cut polygons into pieces, and take from their cells all that C and D will need.

    ``plot_frames`` are the windows of the plots that the polygons will be paired with, or None if
    these are the plots. Cells that polygons share with each other are forgotten, unless covariances
    between ``overlapping`` polygons will be asked for.
    """
    cutting, measuring = progress.split(1, 30)
    cut, _ = area_fractions.on_cells(outlines, grid.to_cells, progress=cutting)
    frames = area_fractions.windows(cut)
    count = len(frames)
    # Windows that only touch count too: their nodes are as near as any.
    i, j = neighbours.meeting_each_other(frames + np.array([0, 0, 1, 1]), cutting.held(1))
    touches = np.bincount(np.append(i, j), minlength=count) > 0
    leaves = _leaves_per_side(frames, touches, plot_frames, cutting.held(1))
    kinds = _window_kinds(cut, frames, leaves, touches, table)
    near_pieces = _boxes_around(frames, np.append(i, j), frames[np.append(j, i)])
    near_others = frames
    if plot_frames is not None:
        piece, plot = neighbours.meeting(frames, plot_frames, cutting.held(1))
        near_others = _boxes_around(frames, piece, plot_frames[plot])
    if overlapping:
        near_others = np.hstack(
            [
                np.minimum(near_others, near_pieces)[:, :2],
                np.maximum(near_others, near_pieces)[:, 2:],
            ]
        )

    own, nugget = np.zeros((count, table.shape[1])), np.zeros(count)
    lags = None if issparse(table) else distances.by_lag(1 + kinds[:, 0].max(initial=0), table)
    within = cache(lambda side, waves: distances.DistancesWithin.of(side, waves, lags))

    def examine(batch: Ints) -> tuple[Cells, Cells, quadtrees.NewNodes]:
        """Fill in a batch's ``own`` and ``nugget``, and return what must be joined in order.

        That is its cells near other pieces, its cells near the plots, and its quadtrees.
        """
        cover, found = Cover.of(cut, batch, frames[batch, :2], kinds[batch, 0]), []
        for alike in runs(kinds[batch] @ _AS_ONE):
            side, per_side, waves = kinds[batch[alike.start]].tolist()
            powers, distances_within = _leaf_powers(side, per_side)[0], within(side, waves)
            along_rows = cover.products(alike, np.hstack([powers, distances_within.forward]))
            own[batch[alike]] = distances_within.sums(along_rows[..., 3 * per_side :])
            found.append(_leaves(along_rows[..., : 3 * per_side], alike.start))
        cells = cover.runs()
        nugget[batch] = sums_by(cells.piece, cells.share**2 * cells.length, len(batch))
        return (
            _cells_within(cells, batch, near_pieces, 1 - area_fractions.ROUNDING),
            _cells_within(cells, batch, near_others, np.inf),
            _grow_trees(found, cover.corners),
        )

    batches = _batches(cut, frames, kinds)
    # With room for the trees of a few sums over the pieces.
    below = quadtrees.NodeStore(int(np.sum(kinds[:, 1] ** 2 * 4 // 3 + 6)))
    roots = quadtrees.QuadtreeNodes.leaves(np.zeros((6, count)))
    contacts, shared = SharedCells((i, j), count), []
    examined = mapped(examine, batches, len(batches), measuring, are_brief=True)
    for (borders, near_plots, growth), batch in zip(examined, batches):
        contacts.add(batch, borders)
        shared.append(near_plots)
        for nodes in (*growth.stored, growth.roots):
            nodes.first_child[:] += len(below)
        below.add(*growth.stored)
        roots.put(batch[growth.owners], growth.roots)

    measuring(1)
    cells, keys = as_matrix(shared, count)
    return Pieces(cut.owners, frames, below, roots, own, nugget, contacts.sums(), cells, keys)


def dense(matrix: Table) -> Floats:
    return matrix.toarray() if issparse(matrix) else matrix  # type: ignore[union-attr]


def _leaves_per_side(
    frames: Ints, touches: Bools, plot_frames: Ints | None, progress: Progress
) -> Ints:
    """Choose how fine each piece's quadtree is: the nearer to plots or other pieces, the finer."""
    if plot_frames is None:
        return np.full(len(frames), FINE)
    sides = (frames[:, 2:] - frames[:, :2]).max(axis=1)
    leaves = np.where(touches, COARSE, COARSE // 2)
    if len(frames) >= MANY_PIECES:
        leaves //= 2
    surroundings = frames + sides[:, None] / 2 * (-1, -1, 1, 1)
    piece, plot = neighbours.meeting(surroundings, plot_frames, progress)
    one, other = frames[piece], plot_frames[plot]
    gaps = np.maximum(one[:, :2] - other[:, 2:], other[:, :2] - one[:, 2:]).max(axis=1)
    leaves[piece] = COARSE
    leaves[piece[gaps < sides[piece] / COARSE]] = FINE
    # Among many plots, little variance is left and leaves must be smaller than the gaps.
    plots = np.bincount(piece, minlength=len(frames))
    return np.select([plots >= 32, plots >= 8], [FINEST, 2 * FINE], leaves)


def _window_kinds(cut: Outlines, frames: Ints, leaves: Ints, touches: Bools, table: Table) -> Ints:
    """Return a row per piece: its window's side, and the numbers of leaves and waves along it."""
    sides = SIDES[np.searchsorted(SIDES, (frames[:, 2:] - frames[:, :2]).max(axis=1))]
    waves = sides + 1
    if not issparse(table):
        detail = distances.finest_detail(table, 2 * cut.part_areas / cut.part_lengths)
        needed = np.maximum(sides / detail, 1.5 * leaves) / FEWEST_WAVES
        waves = np.minimum(FEWEST_WAVES << np.ceil(np.log2(needed)).clip(0).astype(int), waves)
    leaves = leaves << (touches & (sides > area_fractions.LARGEST // 2))
    one_per_cell = 1 << np.ceil(np.log2(sides)).astype(int)
    return np.column_stack([sides, np.minimum(leaves, one_per_cell).clip(max=FINEST), waves])


def _batches(cut: Outlines, frames: Ints, kinds: Ints) -> list[Ints]:
    """Sort the pieces into batches of about equal work.

    Windows of one kind go together, but neighbours must not wait long for each other.
    """
    sides, leaves, waves = kinds.T
    costs = area_fractions.efforts(cut, frames) + sides * (leaves + waves) // 40
    order = np.argsort(area_fractions.tiles(frames), kind="stable")
    stretch = costs[order].cumsum() // (8 * area_fractions.BATCH_STEPS)
    order = order[np.lexsort((kinds[order] @ _AS_ONE, stretch))]
    return [order[span] for span in area_fractions.batches(costs[order])]


def _boxes_around(frames: Ints, piece: Ints, others: Ints) -> Ints:
    """Return for each piece the box around all the other windows that are paired with it."""
    boxes = frames[:, [2, 3, 0, 1]].copy()  # inside out: holds no cell
    np.minimum.at(boxes[:, :2], piece, others[:, :2])
    np.maximum.at(boxes[:, 2:], piece, others[:, 2:])
    return boxes


def _cells_within(cover: Runs, pieces: Ints, boxes: Ints, below: float) -> Cells:
    """Return the cells in each piece's box that it covers at all, but by less than ``below``."""
    left, top, right, bottom = boxes[pieces].T
    inside = (cover.row >= top.take(cover.piece)) & (cover.row < bottom.take(cover.piece))
    cover = cover.take(np.flatnonzero(inside & (cover.share < below)))
    first = np.maximum(cover.column, left.take(cover.piece))
    last = np.minimum(cover.column + cover.length, right.take(cover.piece))
    cells = replace(cover, column=first, length=np.maximum(last - first, 0)).cells()
    return pieces[cells.piece], cell_keys(cells.column, cells.row), cells.share


def _grow_trees(found: list[tuple[Ints, Floats]], corners: Ints) -> quadtrees.NewNodes:
    """Build a quadtree for each window from the leaves that `_leaves` found in it."""
    keys, sums = (np.concatenate(each, axis=-1) for each in zip(*found))
    weight, middles = sums[0], sums[6:] + corners.T.take(keys >> 2 * LEVELS, axis=1)
    x, y, xx, xy, yy = sums[1:6] / weight
    spreads = (np.abs(xx - x * x), xy - x * y, np.abs(yy - y * y))
    moments = np.stack([weight, middles[0] + x, middles[1] + y, *spreads])
    return quadtrees.grow(quadtrees.QuadtreeNodes.leaves(moments), keys, LEVELS, 0)


def _leaves(along_rows: Floats, first: int) -> tuple[Ints, Floats]:
    """Find the leaves that hold any ground, given some windows' ``cover @ powers``.

    Return their keys, which ascend from the ``first`` window's, and a column for each: the sums of
    1, x, y, x², xy and y² about the leaf's middle, followed by that middle.
    """
    windows, side, width = along_rows.shape
    powers, middles, places = _leaf_powers(side, width // 3)
    sums = (powers.T @ along_rows).reshape(windows, -1)
    window, leaf = np.nonzero(sums.take(places[0], axis=1) > LEAST_LEAF)
    found = sums.take(places.take(leaf, axis=1) + window * width**2)
    return (first + window) << 2 * LEVELS | leaf, np.vstack([found, middles.take(leaf, axis=1)])


@cache
def _leaf_powers(side: int, count: int) -> tuple[Floats, Floats, Ints]:
    """Return what `_leaves` needs for windows of ``side`` cells and ``count`` leaves each way.

    First comes a matrix (side, 3 × count) of 1, u and u², for a cell that lies u from its leaf's
    middle. Then, for the leaves in z-order, come their middles and the places of their sums.
    """
    centres = np.arange(side) + 0.5
    member = (np.arange(side) * count // side)[:, None] == np.arange(count)
    middles = centres @ member / np.maximum(member.sum(axis=0), 1)
    u = member * (centres[:, None] - middles)
    row, column = _IN_Z_ORDER[:, : count * count]
    of_x, of_y = count * np.array([[0, 1, 0, 2, 1, 0], [0, 0, 1, 0, 1, 2]])[:, :, None]
    places = (of_y + row) * 3 * count + of_x + column
    return np.hstack([member, u, u * u]), middles.take([column, row]), places


_IN_Z_ORDER = np.indices((FINEST, FINEST)).reshape(2, -1)
_IN_Z_ORDER = _IN_Z_ORDER[:, np.argsort(z_order(*_IN_Z_ORDER[::-1]))]
