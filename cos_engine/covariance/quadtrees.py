"""Distances between two supports, without visiting every pair of cells.

A support is a quadtree. Each node sums up some cells by their weight, centroid and second moments.
Two nodes that are small beside their distance count as two distances, mean ± sd; otherwise the
larger is split. How large they may be, as spread over distance, is called the *opening*. All pairs
move down their trees together, in flat arrays, and most never split.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_matrix

from ..base.arrays import Bools, Floats, Ints, chunks, expand, run_starts
from ..base.progress import SILENT, Progress
from .distances import binned

WEIGHT, X, Y, XX, XY, YY = range(6)  # the rows of an array of moments
PAIRS_AT_ONCE = 16_384  # few enough to stay in the processor's cache
WIDEST = 0.35  # the opening that even the lightest pair keeps to
AFAR = 0.015  # the opening below which one distance errs by under 6e-5 in correlation
_CRUMB = 1e-20  # cells², against a division by zero
_Pairs = tuple[Ints, np.ndarray, Floats]  # their rows, offsets and joint spreads, and weights


@dataclass(frozen=True)
class QuadtreeNodes:
    """The nodes of any number of trees. A node's children stand next to each other."""

    moments: Floats  # (6, nodes), in cells
    first_child: Ints
    children: Ints  # 0 for a leaf

    @classmethod
    def leaves(cls, moments: Floats) -> QuadtreeNodes:
        return cls(moments, *np.zeros((2, moments.shape[1]), dtype=np.int64))

    def __len__(self) -> int:
        return len(self.children)

    def take(self, nodes: Ints) -> QuadtreeNodes:
        return QuadtreeNodes(
            self.moments.take(nodes, axis=1), self.first_child[nodes], self.children[nodes]
        )

    def part(self, span: slice) -> QuadtreeNodes:
        return QuadtreeNodes(self.moments[:, span], self.first_child[span], self.children[span])

    def put(self, nodes: Ints | slice, new: QuadtreeNodes) -> None:
        self.moments[:, nodes] = new.moments
        self.first_child[nodes], self.children[nodes] = new.first_child, new.children


Ends = tuple[QuadtreeNodes, Ints]  # some trees, and the node in them at one end of each pair


class NodeStore:
    """A growing array of quadtree nodes, added in blocks. Unused room costs no memory."""

    def __init__(self, room: int) -> None:
        self.nodes = QuadtreeNodes(
            np.empty((6, room)), np.empty(room, np.int32), np.empty(room, np.int32)
        )
        self.edges = [0]  # of the blocks

    def __len__(self) -> int:
        return self.edges[-1]

    def add(self, *blocks: QuadtreeNodes) -> None:
        for block in blocks:
            span = slice(len(self), len(self) + len(block))
            if span.stop > len(self.nodes):
                full, self.nodes = self.nodes, NodeStore(2 * span.stop).nodes
                self.nodes.put(slice(span.start), full.part(slice(span.start)))
            self.nodes.put(span, block)
            self.edges.append(span.stop)


@dataclass(frozen=True)
class NewNodes:
    """The nodes that `grow` adds to a set of quadtrees."""

    stored: list[QuadtreeNodes]  # the nodes below the roots
    roots: QuadtreeNodes  # one per owner that had any node
    owners: Ints
    families: Ints  # (3, new nodes): owner, first child, number of children


def grow(nodes: QuadtreeNodes, keys: Ints, levels: int, stored: int) -> NewNodes:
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
    return NewNodes(below, nodes, keys >> 2 * levels, np.concatenate(families, axis=1))


def _pooled(moments: Floats, family: Ints) -> Floats:
    """Return the moments of each parent, given its children's and the ``family`` of each child."""
    weight, x, y, xx, xy, yy = moments
    total = np.bincount(family, weight)
    share = weight / total[family]
    centre_x, centre_y = np.bincount(family, share * x), np.bincount(family, share * y)
    dx, dy = x - centre_x[family], y - centre_y[family]
    spreads = (xx + dx * dx, xy + dx * dy, yy + dy * dy)
    return np.stack([total, centre_x, centre_y, *(np.bincount(family, share * s) for s in spreads)])


def across(one: Floats, other: Floats) -> tuple[csr_matrix, Ints]:
    """Bin every pair of a node in ``one`` and a node in ``other`` at its mean distance.

    Also return the pairs that are too near for one distance to do.

    From afar, only the spread across the line of sight adds to the mean.
    """
    dx, dy = ((one[axis, :, None] - other[axis]).astype(np.float32).ravel() for axis in (X, Y))
    spreads = one[XX:, :, None].astype(np.float32) + other[XX:, None].astype(np.float32)
    xx, xy, yy = spreads.reshape(3, -1)
    dx2, dy2 = dx * dx, dy * dy
    square = dx2 + dy2
    near = np.flatnonzero(xx + yy >= AFAR**2 * square)
    square += (dy2 * xx - 2 * dx * dy * xy + dx2 * yy) / (square + _CRUMB)
    weight = (one[WEIGHT, :, None] * other[WEIGHT]).ravel()
    return binned([np.sqrt(np.abs(square))], weight, np.arange(len(dx) + 1)), near


def between(
    left: Ends,
    right: Ends,
    rows: Ints,
    wholes: Floats,
    openings: Floats,
    progress: Progress = SILENT,
) -> Iterator[tuple[Ints, csr_matrix]]:
    """Yield the binned distances between pairs of nodes, times the weights of both.

    Pair i adds to row ``rows[i]``; these ascend. Each row has its whole weight and its opening.
    The result comes in instalments, each of some distinct rows and what to add to them.

    A pair errs by about its share of the weight times (spread / distance)³, either way. So the
    lighter it is the nearer it may be, and all pairs together err like one at the opening.
    """
    held: list[_Pairs] = []
    for pairs in _unsplit_pairs(left, right, rows, wholes * openings**6, progress):
        held.append(pairs)
        if sum(len(row) for row, _, _ in held) > PAIRS_AT_ONCE // 2:
            yield _binned_by_row(held)
            held = []
    if held:
        yield _binned_by_row(held)


def _unsplit_pairs(
    left: Ends, right: Ends, rows: Ints, allowances: Floats, progress: Progress
) -> Iterator[_Pairs]:
    """Split pairs of nodes until they are far enough apart, and yield those that are."""
    (trees_a, all_a), (trees_b, all_b) = left, right
    for span in chunks(len(rows), PAIRS_AT_ONCE):
        pending = [(all_a[span], all_b[span], rows[span])]
        while pending:
            progress(span.start / len(rows))
            a, b, row = pending.pop()
            one, other = trees_a.moments.take(a, axis=1), trees_b.moments.take(b, axis=1)
            # Once they are differences, seven digits will do, and take half the time.
            terms = np.empty((5, len(row)), dtype=np.float32)
            np.subtract(one[X:XX], other[X:XX], out=terms[:2])
            np.add(one[XX:], other[XX:], out=terms[2:])
            (dx, dy, xx, _, yy), weight = terms, one[WEIGHT] * other[WEIGHT]

            ratio = np.minimum((xx + yy) / (dx * dx + dy * dy + _CRUMB), 1)
            error = ratio * ratio * ratio * weight
            near = np.flatnonzero((ratio > WIDEST**2) | (error > allowances.take(row)))
            a, b = a.take(near), b.take(near)
            spread_a, spread_b = (
                each[XX].take(near) + each[YY].take(near) for each in (one, other)
            )
            count_a, count_b = trees_a.children.take(a), trees_b.children.take(b)
            can_a, can_b = count_a > 0, count_b > 0
            # Both split if they are of a size, which spares a round.
            split_a = can_a & (~can_b | (2 * spread_a > spread_b))
            split_b = can_b & (~can_a | (2 * spread_b >= spread_a))
            splits = split_a | split_b

            weight[near[splits]] = 0.0
            whole = np.flatnonzero(weight > 0)
            if len(whole) > 0.8 * len(row):  # a few of no weight cost less than leaving them out
                yield row, terms, weight
            elif len(whole):
                yield row.take(whole), terms.take(whole, axis=1), weight.take(whole)

            if splits.any():
                a, count_a = _replacements(trees_a, a, count_a, split_a)
                b, count_b = _replacements(trees_b, b, count_b, split_b)
                pair, a = expand(a, count_a * splits)
                again, b = expand(b.take(pair), count_b.take(pair))
                a, row = a.take(again), row.take(near).take(pair).take(again)
                parts = chunks(len(a), len(a) // (len(a) // PAIRS_AT_ONCE + 1) + 1)
                pending += [(a[part], b[part], row[part]) for part in parts]


def _replacements(
    trees: QuadtreeNodes, nodes: Ints, children: Ints, split: Bools
) -> tuple[Ints, Ints]:
    """Return the first and the number of the nodes that replace each: its children, or itself."""
    return nodes + split * (trees.first_child.take(nodes) - nodes), 1 + split * (children - 1)


def _binned_by_row(held: list[_Pairs]) -> tuple[Ints, csr_matrix]:
    """Return the distinct rows that some pairs add to, and the binned distances of each row."""
    row, terms, weight = held[0]
    if len(held) > 1:
        joined = [np.concatenate(each, axis=-1) for each in zip(*held)]
        order = np.argsort(joined[0], kind="stable")
        row, terms, weight = (each.take(order, axis=-1) for each in joined)
    starts = run_starts(row)
    return row.take(starts), _two_distances(terms, weight, np.append(starts, len(row)))


def _two_distances(terms: np.ndarray, weight: Floats, row_starts: Ints) -> csr_matrix:
    """Bin the distance D between two nodes, of offset δ and joint covariance S, as mean ± sd.

    E D² = |δ|² + tr S exactly, and var D ≈ (δ'Sδ + k tr S²) / E D². For evenly filled nodes,
    k = 0.375 is right where they coincide, and k = 0.77 makes the mean right to the fourth order
    from afar. That matters, since a bias adds up over a total's pairs.
    """
    dx, dy, xx, xy, yy = terms
    dx2, dy2 = dx * dx, dy * dy
    mean_square = dx2 + dy2 + xx + yy
    inverse = 1 / (mean_square + _CRUMB)
    along = dx2 * xx + 2 * dx * dy * xy + dy2 * yy
    apart = (dx2 + dy2) * inverse
    k = 0.375 + 0.395 * apart * apart * apart
    variance = (along + k * (xx * xx + 2 * xy * xy + yy * yy)) * inverse
    sd = np.sqrt(np.abs(variance))
    mean = np.sqrt(np.abs(mean_square - variance))
    return binned([np.abs(mean - sd), mean + sd], weight / 2, row_starts)
