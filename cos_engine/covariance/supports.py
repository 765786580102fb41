"""Supports, the area-weighted averages of cells, and the covariances between them.

    cov(B, B') = σ² C(B, B') + τ² D(B, B')
    C = ΣΣ h(B, A) h(B', A') ρ(distance(A, A'))        D = Σ h(B, A) h(B', A)

A plot, a blowdown and a total over thousands of blowdowns are all just sets of pieces.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from scipy.sparse import csr_matrix, diags, identity
from scipy.spatial import cKDTree
from scipy.spatial.distance import squareform

from ..base.arrays import Floats, Ints, chunks, expand, scaled, z_order
from ..base.progress import SILENT, Progress
from ..base.threads import mapped
from . import quadtrees
from .distances import KNOTS, Table
from .pieces import Pieces, dense

# How large two nodes may be beside their distance. Errors among the plots would enter every
# prediction, and a total's variance is the small difference of large terms.
OPENING = 0.2
MUTUAL_OPENING = 0.11
TIGHT_OPENING = 0.07
KEEP_BINS = identity(len(KNOTS), format="csr")  # the table that leaves distances binned
SINGLE_PRECISION_FROM = 2000  # supports, for their mutual distances
SIBLINGS_AT_ONCE = 1024
_LEVELS = 20


@dataclass(frozen=True)
class Supports:
    """A set of supports, each a quadtree of its cells' weights, with its own C and D."""

    nodes: quadtrees.QuadtreeNodes
    roots: Ints  # (supports,)
    scale: Floats  # (supports,) turns sums over cells into averages
    opening: Floats  # (supports,) the widest that each can bear
    own: Floats  # (supports, columns) C(B, B) for each column of the table
    nugget: Floats  # (supports,) D(B, B)
    cells: csr_matrix  # (supports, keys) h on the cells that may be shared
    keys: Ints

    @classmethod
    def apart(cls, moments: Floats, own: Floats, nugget: Floats) -> Supports:
        """Make supports that are single nodes of weight 1, and share no cell with anything."""
        count, nodes = len(nugget), quadtrees.QuadtreeNodes.leaves(moments)
        no_cells = csr_matrix((count, 0)), np.empty(0, dtype=np.int64)
        ones = np.ones(count)
        return cls(nodes, np.arange(count), ones, OPENING * ones, own, nugget, *no_cells)

    def __len__(self) -> int:
        return len(self.roots)

    @property
    def weights(self) -> Floats:
        return self.nodes.moments[quadtrees.WEIGHT, self.roots]

    @property
    def centres(self) -> Floats:
        return self.nodes.moments[quadtrees.X : quadtrees.Y + 1, self.roots].T

    @cached_property
    def by_cell(self) -> csr_matrix:
        return self.cells.T.tocsr()

    def take(self, chosen: Ints | slice) -> Supports:
        per_support = (self.roots, self.scale, self.opening, self.own, self.nugget, self.cells)
        return Supports(self.nodes, *(each[chosen] for each in per_support), self.keys)  # type: ignore[arg-type, call-arg]


def combine(
    pieces: Pieces,
    members: csr_matrix,
    areas: Floats,
    table: Table,
    progress: Progress = SILENT,
    *,
    plots: Supports | None = None,
) -> Supports:
    """Make a support of each row of ``members`` (supports, polygons), free of overlaps.

    Sums over cells are divided by ``areas``, in cells. ``plots`` are those that will predict the
    supports.
    """
    count = members.shape[0]
    of_polygon = (np.ones(len(pieces.owners)), (pieces.owners, np.arange(len(pieces.owners))))
    parts = members @ csr_matrix(of_polygon, shape=(members.shape[1], len(pieces.owners)))
    support, piece = parts.nonzero()
    solid = pieces.roots.moments[quadtrees.WEIGHT, piece] > 0
    support, piece = support[solid].astype(np.int64), piece[solid]

    progress.pulse()
    keys = support << 2 * _LEVELS | _places(
        pieces.roots.moments[[quadtrees.X, quadtrees.Y]][:, piece]
    )
    order = np.argsort(keys, kind="stable")
    store = pieces.below
    growth = quadtrees.grow(pieces.roots.take(piece[order]), keys[order], _LEVELS, len(store))
    store.add(*growth.stored, growth.roots, quadtrees.QuadtreeNodes.leaves(np.zeros((6, 1))))
    nodes, roots = store.nodes, np.full(count, len(store) - 1)
    roots[growth.owners] = store.edges[-3] + np.arange(len(growth.roots))

    # Every pair of different pieces of a support parts ways at exactly one node of its tree.
    progress.pulse()
    own = np.asarray(parts @ pieces.own)
    row, one, other = _siblings(growth.families)
    wholes = nodes.moments[quadtrees.WEIGHT, roots] ** 2 / 2
    opening = _openings(nodes.moments.take(roots, axis=1), plots)
    tight = np.minimum(opening, TIGHT_OPENING)

    def parted(span: slice) -> list[tuple[Ints, Floats]]:
        ends = (nodes, one[span]), (nodes, other[span])
        found = quadtrees.between(*ends, row[span], wholes, tight)
        return [(rows, dense(bins @ table)) for rows, bins in found]

    spans = list(chunks(len(row), SIBLINGS_AT_ONCE))
    for instalments in mapped(parted, spans, len(spans), progress, are_brief=True):
        for rows, sums in instalments:
            own[rows] += 2 * sums

    between_pieces = (parts @ pieces.contacts).multiply(parts) @ np.ones(parts.shape[1])
    nugget = parts @ pieces.nugget + 2 * between_pieces
    scale = np.divide(1.0, areas, out=np.zeros(count), where=areas > 0)
    cells = scaled(parts @ pieces.cells, scale)
    own *= scale[:, None] ** 2
    return Supports(nodes, roots, scale, opening, own, nugget * scale**2, cells, pieces.keys)


def _openings(moments: Floats, plots: Supports | None) -> Floats:
    """Return how large two nodes may be beside their distance, for each support.

    The more plots a support spans, the less of its variance they leave to bear an error. Of n plots
    without noise and the exponential kernel, about n^-1.5 is left.
    """
    if plots is None:
        return np.full(moments.shape[1], OPENING)
    centres = moments[[quadtrees.X, quadtrees.Y]].T
    reach = 1.5 * np.sqrt(moments[quadtrees.XX] + moments[quadtrees.YY])
    spanned = cKDTree(plots.centres).query_ball_point(centres, reach, return_length=True)
    return OPENING * (1 + spanned / 2) ** -0.38


def points(cells: Floats, table: Table) -> Supports:
    """Make supports of single points at (column, row), each with a nugget of its own."""
    count = len(cells)
    moments = np.zeros((6, count))
    moments[quadtrees.WEIGHT], moments[[quadtrees.X, quadtrees.Y]] = 1.0, cells.T
    return Supports.apart(moments, np.repeat(dense(table[:1]), count, axis=0), np.ones(count))


def correlations(
    a: Supports, b: Supports, table: Floats, opening: float = OPENING, progress: Progress = SILENT
) -> Floats:
    """Return C between two sets of supports, with the shape (ranges, a, b)."""
    result = np.empty((table.shape[1], len(a) * len(b)))
    of_a, of_b = a.nodes.moments.take(a.roots, axis=1), b.nodes.moments.take(b.roots, axis=1)
    of_a[quadtrees.WEIGHT] *= a.scale
    of_b[quadtrees.WEIGHT] *= b.scale
    near = [np.empty(0, dtype=np.int64)]
    for span in chunks(len(a), 3 * quadtrees.PAIRS_AT_ONCE // max(len(b), 1)):
        progress.pulse()
        bins, unsettled = quadtrees.across(of_a[:, span], of_b)
        result[:, span.start * len(b) : span.stop * len(b)] = (bins @ table).T
        near.append(span.start * len(b) + unsettled)

    pairs = np.concatenate(near)
    i, j = np.divmod(pairs, max(len(b), 1))
    ends = (a.nodes, a.roots[i]), (b.nodes, b.roots[j])
    wholes, sums = a.weights[i] * b.weights[j], np.zeros((len(pairs), table.shape[1]))
    openings = np.minimum(a.opening[i], b.opening[j]).clip(max=opening)
    for rows, bins in quadtrees.between(*ends, np.arange(len(i)), wholes, openings, progress):
        sums[rows] += bins @ table
    result[:, pairs] = sums.T * (a.scale[i] * b.scale[j])
    return result.reshape(table.shape[1], len(a), len(b))


def overlaps(a: Supports, b: Supports) -> csr_matrix:
    """Return D between two different sets of supports, with the shape (a, b)."""
    if not a.cells.nnz or not b.cells.nnz:
        return csr_matrix((len(a), len(b)))
    keys = a.keys[a.cells.indices]
    place = np.minimum(np.searchsorted(b.keys, keys), len(b.keys) - 1)
    shares = a.cells.data * (b.keys[place] == keys)
    return csr_matrix((shares, place, a.cells.indptr), (len(a), len(b.keys))) @ b.by_cell


def mutual_overlaps(supports: Supports) -> csr_matrix:
    """Return D among one set of supports."""
    shared = supports.cells @ supports.cells.T
    return (shared + diags(supports.nugget - shared.diagonal())).tocsr()


@dataclass(frozen=True)
class MutualDistances:
    """The binned distances between every two of a set of supports."""

    bins: list[csr_matrix]  # (pairs i < j, knots), in blocks that are too large to join
    count: int

    @classmethod
    def of(cls, supports: Supports, progress: Progress = SILENT) -> MutualDistances:
        spans = _strips(len(supports))
        bins = mapped(partial(_mutual_bins, supports), spans, len(spans), progress, are_brief=True)
        return cls(list(bins), len(supports))

    def correlation(self, kernel: Floats, own: Floats) -> Floats:
        """Return C, given the kernel's values at the knots and the diagonal of C."""
        if 1 < self.count <= SINGLE_PRECISION_FROM:  # beyond, this would wait for memory
            matrix = squareform(np.concatenate([block @ kernel for block in self.bins]))
            np.fill_diagonal(matrix, own)
            return matrix
        matrix = np.empty((self.count, self.count))
        for span, block in zip(_strips(self.count), self.bins):
            rows, rest = span.stop - span.start, slice(span.start, None)
            strip = np.zeros((rows, self.count - span.start))
            strip[np.arange(rows)[:, None] < np.arange(strip.shape[1])] = block @ kernel
            strip[:, :rows] += strip[:, :rows].T
            matrix[span, rest], matrix[rest, span] = strip, strip.T
        np.fill_diagonal(matrix, own)
        return matrix


def _strips(count: int) -> list[slice]:
    return list(chunks(count - 1, 4 * quadtrees.PAIRS_AT_ONCE // max(count, 1)))


def _mutual_bins(supports: Supports, span: slice) -> csr_matrix:
    """Bin the distances of some supports to all those that follow them."""
    firsts = np.arange(span.start, span.stop)
    i, j = expand(firsts + 1, len(supports) - 1 - firsts)
    i += span.start
    ends = (supports.nodes, supports.roots[i]), (supports.nodes, supports.roots[j])
    total = csr_matrix((len(i), len(KNOTS)))
    wholes = supports.weights[i] * supports.weights[j]
    openings = np.minimum(supports.opening[i], supports.opening[j]).clip(max=MUTUAL_OPENING)
    for rows, bins in quadtrees.between(*ends, np.arange(len(i)), wholes, openings):
        scale = supports.scale[i[rows]] * supports.scale[j[rows]]
        total += csr_matrix((scale, (rows, np.arange(len(rows)))), (len(i), len(rows))) @ bins
    # A copy in any case, since a sum keeps room for both its terms.
    return total.astype(np.float32 if len(supports) > SINGLE_PRECISION_FROM else float)


def _places(centres: Floats) -> Ints:
    """Return the z-order of centres (2, n) within their bounding square."""
    if not centres.size:
        return np.empty(0, dtype=np.int64)
    offsets = centres - centres.min(axis=1, keepdims=True)
    steps = (offsets * ((2**_LEVELS - 1) / max(offsets.max(), 1.0))).astype(np.int64)
    return z_order(steps[0], steps[1])


def _siblings(families: Ints) -> tuple[Ints, Ints, Ints]:
    """Return the support and both nodes of every pair with one parent, sorted by support."""
    support, first, size = families[:, np.argsort(families[0], kind="stable")]
    family, elder = expand(first, size)
    pair, younger = expand(elder + 1, (first + size)[family] - elder - 1)
    return support[family[pair]], elder[pair], younger
