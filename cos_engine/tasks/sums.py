"""The sets of polygons that get a total: groups, and with receipts the lots and what is left."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_matrix, identity

from ..base.arrays import Bools, Floats, Ints, z_order
from ..base.labels import MISSING, classify, key_of, one_each
from ..base.messages import Message, Rank, Remark
from ..geometry.overlaps import OverlapPartition

HECTARE = 10_000.0
TOTAL = "Total"
NO_GROUP = "(no value)"
# Beyond so many lots, or pairs of them with polygons, they are pooled.
MOST_LOTS, MOST_PAIRS = 400, 400_000
POOLS = 32


@dataclass(frozen=True)
class Sums:
    """Rows of sums, by the polygons that they hold and by the patches of ground that count."""

    polygons: csr_matrix
    patches: csr_matrix

    @classmethod
    def of_groups(cls, division: OverlapPartition, group: Ints, rows: int, among: Bools) -> Sums:
        """Each group, and last the grand total, of the polygons ``among`` all."""
        polygon = np.flatnonzero(among)
        grouped = polygon[group[polygon] < rows - 1]
        row = np.append(group[grouped], np.full(len(polygon), rows - 1))

        def matrix(in_group: Ints, in_total: Ints, count: int) -> csr_matrix:
            column = np.append(in_group[grouped], in_total[polygon])
            return csr_matrix((np.ones(len(row)), (row, column)), (rows, count))

        each = np.arange(len(group))
        patches = matrix(division.in_group, division.in_total, division.patches.count)
        return cls(matrix(each, each, len(group)), patches)

    @classmethod
    def of(cls, division: OverlapPartition, polygons: csr_matrix, patch: Ints) -> Sums:
        return cls(polygons, polygons @ memberships(patch, division.patches.count).T.tocsr())

    def hectares(self, division: OverlapPartition) -> Floats:
        return self.patches @ division.patches.areas / HECTARE


def memberships(index: Ints, count: int) -> csr_matrix:
    """(count, items): 1 where an item has that index."""
    items = np.flatnonzero(index != MISSING)
    return csr_matrix((np.ones(len(items)), (index[items], items)), shape=(count, len(index)))


def pooling(lots: csr_matrix, centres: Floats) -> csr_matrix:
    """(pools, lots): each lot alone if they are few, or else with its neighbours."""
    count, polygons = lots.shape
    if count <= POOLS or (count <= MOST_LOTS and count * polygons <= MOST_PAIRS):
        return identity(count, format="csr")
    xy = centres[lots.indices[lots.indptr[:-1]]]
    steps = ((xy - xy.min(axis=0)) / max(np.ptp(xy, axis=0).max(), 1) * 2**20).astype(np.int64)
    rank = np.argsort(np.argsort(z_order(*steps.T), kind="stable")).astype(np.int64)
    return memberships(rank * POOLS // count, POOLS)


def read_groups(
    values: Iterable[object] | None, count: int
) -> tuple[list[str], Ints, list[Message]]:
    """The names of the totals' rows, each polygon's row, and warnings."""
    if values is None:
        return [TOTAL], np.zeros(count, dtype=np.int64), []
    classes = classify(one_each(values, count, "groups"))
    reserved = {key_of(TOTAL), key_of(NO_GROUP)}
    taken = reserved | set(map(key_of, classes.names))
    names = []
    for name in classes.names:
        if key_of(name) in reserved:
            while key_of(name) in taken:
                name += " (group)"
        names.append(name)
    group = np.where(classes.index == MISSING, len(names), classes.index)
    if MISSING in classes.index:
        names.append(NO_GROUP)
    warnings = Remark(
        "groups.respelt",
        "1 group is spelt in several ways, which were counted as one: {names}",
        "{count} groups are spelt in several ways, which were counted as one each: {names}",
        Rank.NOTE,
    ).about(classes.respelt)
    return [*names, TOTAL], group, warnings
