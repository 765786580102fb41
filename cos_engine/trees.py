"""Distances between two supports, without visiting every pair of cells.

A support is a quadtree of blobs, each with a weight, a centroid and second moments. Two blobs
that are small beside their distance count as two distances, mean ± sd; otherwise the larger is
split. All pairs move down their trees together, in flat arrays, and most never split.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_matrix

from .arrays import Floats, Ints, chunks, expand, run_starts
from .distances import binned
from .progress import SILENT, Progress

WEIGHT, X, Y, XX, XY, YY = range(6)  # the rows of an array of moments
PAIRS_AT_ONCE = 16_384  # few enough to stay in the processor's cache


@dataclass(frozen=True)
class Blobs:
    """The nodes of any number of trees. A node's children stand next to each other."""

    moments: Floats  # (6, nodes), in cells
    first_child: Ints
    children: Ints  # 0 for a leaf

    @classmethod
    def leaves(cls, moments: Floats) -> Blobs:
        return cls(moments, *np.zeros((2, moments.shape[1]), dtype=np.int64))

    @classmethod
    def joined(cls, parts: list[Blobs]) -> Blobs:
        """One after another. Their child indices must already count from the start."""
        return cls(
            np.concatenate([part.moments for part in parts], axis=1),
            np.concatenate([part.first_child for part in parts]),
            np.concatenate([part.children for part in parts]),
        )

    def __len__(self) -> int:
        return len(self.children)

    def take(self, nodes: Ints) -> Blobs:
        return Blobs(
            self.moments.take(nodes, axis=1), self.first_child[nodes], self.children[nodes]
        )


@dataclass(frozen=True)
class Growth:
    """What `grow` adds to a set of trees."""

    stored: list[Blobs]  # the nodes below the roots
    roots: Blobs  # one per owner that had any node
    owners: Ints
    families: Ints  # (3, new nodes): owner, first child, number of children


def grow(nodes: Blobs, keys: Ints, levels: int, stored: int) -> Growth:
    """Join nodes into one tree per owner, to be stored after ``stored`` other nodes.

    ``keys`` ascend; each is an owner, followed by ``levels`` pairs of bits of a z-order.
    """
    below = []
    families = [np.empty((3, 0), dtype=np.int64)]
    for level in range(levels + 1):
        starts = run_starts(keys >> 2 * level)
        if len(starts) == len(keys):
            continue
        sizes = np.diff(starts, append=len(keys))
        many = np.flatnonzero(sizes > 1)
        family, members = expand(starts[many], sizes[many])
        children = nodes.take(members)
        # An only child moves up as it is.
        nodes, keys = nodes.take(starts), keys[starts]
        nodes.moments[:, many] = _pooled(children.moments, family)
        nodes.first_child[many] = stored + run_starts(family)
        nodes.children[many] = sizes[many]
        families.append(np.stack([keys[many] >> 2 * levels, nodes.first_child[many], sizes[many]]))
        below.append(children)
        stored += len(children)
    return Growth(below, nodes, keys >> 2 * levels, np.concatenate(families, axis=1))


def _pooled(moments: Floats, family: Ints) -> Floats:
    weight, x, y, xx, xy, yy = moments
    total = np.bincount(family, weight)
    share = weight / total[family]
    centre_x, centre_y = np.bincount(family, share * x), np.bincount(family, share * y)
    dx, dy = x - centre_x[family], y - centre_y[family]
    spreads = (xx + dx * dx, xy + dx * dy, yy + dy * dy)
    return np.stack([total, centre_x, centre_y, *(np.bincount(family, share * s) for s in spreads)])


def between(
    left: tuple[Blobs, Ints],
    right: tuple[Blobs, Ints],
    rows: Ints,
    opening: float,
    progress: Progress = SILENT,
) -> Iterator[tuple[Ints, csr_matrix]]:
    """The binned distances between pairs of nodes, times both weights.

    Pair i adds to row ``rows[i]``; these ascend. The result comes in instalments, each of some
    distinct rows and what to add to them. Blobs split while their joint spread exceeds
    ``opening`` times their distance.
    """
    (trees_a, all_a), (trees_b, all_b) = left, right
    for span in chunks(len(rows), PAIRS_AT_ONCE):
        pending = [(all_a[span], all_b[span], rows[span])]
        while pending:
            progress(span.start / len(rows))
            a, b, row = pending.pop()
            one, other = trees_a.moments.take(a, axis=1), trees_b.moments.take(b, axis=1)
            dx, dy = one[X] - other[X], one[Y] - other[Y]
            spread_a, spread_b = one[XX] + one[YY], other[XX] + other[YY]

            near = np.flatnonzero(spread_a + spread_b > opening**2 * (dx * dx + dy * dy))
            can_a, can_b = trees_a.children[a[near]] > 0, trees_b.children[b[near]] > 0
            # Both split if they are of a size, which spares a round.
            split_a = can_a & (~can_b | (2 * spread_a[near] > spread_b[near]))
            split_b = can_b & (~can_a | (2 * spread_b[near] >= spread_a[near]))
            splits = split_a | split_b
            near, split_a, split_b = near[splits], split_a[splits], split_b[splits]

            weight = one[WEIGHT] * other[WEIGHT]
            weight[near] = 0.0
            settled = np.flatnonzero(weight)
            if len(settled):
                terms = (dx, dy, *(one[XX:] + other[XX:]), weight, row)
                yield _two_distances(*(t[settled] if len(settled) < len(a) else t for t in terms))

            origin, a = _descend(trees_a, a[near], split_a)
            again, b = _descend(trees_b, b[near][origin], split_b[origin])
            a, row = a[again], row[near][origin][again]
            pending += [(a[part], b[part], row[part]) for part in chunks(len(a), PAIRS_AT_ONCE)]


def _descend(trees: Blobs, nodes: Ints, split: np.ndarray) -> tuple[Ints, Ints]:
    return expand(
        np.where(split, trees.first_child[nodes], nodes), np.where(split, trees.children[nodes], 1)
    )


def _two_distances(*terms: np.ndarray) -> tuple[Ints, csr_matrix]:
    """Mean ± sd of the distance D between blobs with offset δ and joint covariance S.

    E D² = |δ|² + tr S exactly, and var D ≈ var(D²) / 4 E D² with var(D²) = 4 δ'Sδ + k tr S².
    Gaussian blobs have k = 2; evenly filled ones have about 1.5.
    """
    dx, dy, xx, xy, yy, weight, row = terms
    dx2, dy2 = dx * dx, dy * dy
    mean_square = dx2 + dy2 + xx + yy
    along = dx2 * xx + 2 * dx * dy * xy + dy2 * yy
    variance = (along + 0.375 * (xx * xx + 2 * xy * xy + yy * yy)) / (mean_square + 1e-300)
    sd = np.sqrt(np.abs(variance))
    mean = np.sqrt(np.abs(mean_square - variance))
    distances = np.empty((len(mean), 2))
    distances[:, 0], distances[:, 1] = np.abs(mean - sd), mean + sd
    starts = run_starts(row)
    row_starts = 2 * np.append(starts, len(row))
    return row[starts], binned(distances.ravel(), np.repeat(weight / 2, 2), row_starts)
