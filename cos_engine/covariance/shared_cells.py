"""The nugget that neighbouring pieces have in common: Σ cover · cover over the cells on a border.

A piece's border cells are held only until all its neighbours have been measured.
"""

from __future__ import annotations

import numpy as np
from scipy.sparse import csr_matrix, diags, triu

from ..base.arrays import Floats, Ints

Cells = tuple[Ints, Ints, Floats]  # the piece, the key and the cover of each
NO_CELLS: Cells = (np.empty(0, dtype=np.int64), np.empty(0, dtype=np.int64), np.empty(0))
HELD_CELLS = 300_000


def as_matrix(cells: list[Cells], pieces: int) -> tuple[csr_matrix, Ints]:
    """The cover by piece and key, and the keys, ascending."""
    piece, key, cover = map(np.concatenate, zip(NO_CELLS, *cells))
    keys, column = np.unique(key, return_inverse=True)
    return csr_matrix((cover, (piece, column)), shape=(pieces, len(keys))), keys


class Contacts:
    """Collects the border cells of ``count`` pieces, of which only ``neighbours`` can share any."""

    def __init__(self, neighbours: tuple[Ints, Ints], count: int) -> None:
        self._neighbours = neighbours
        self._seen = np.zeros(count, dtype=bool)
        self._held: list[Cells] = []
        self._room = HELD_CELLS
        self._sums = csr_matrix((count, count))

    def add(self, pieces: Ints, cells: Cells) -> None:
        self._seen[pieces] = True
        self._held.append(cells)
        self._room -= len(cells[0])
        if self._room < 0:
            self._settle()

    def sums(self) -> csr_matrix:
        """(pieces, pieces), above the diagonal, once all pieces have been added."""
        self._settle()
        return self._sums

    def _settle(self) -> None:
        """Add up the pairs with a piece that awaits no neighbour, and let go of its cells."""
        i, j = self._neighbours
        if not len(i):
            return
        waiting = np.zeros(len(self._seen), dtype=bool)
        waiting[i[~self._seen[j]]] = waiting[j[~self._seen[i]]] = True
        cells, keys = as_matrix(self._held, len(waiting))
        staying = (diags(waiting.astype(float)) @ cells).tocoo()
        leaving = diags((~waiting).astype(float)) @ cells
        mixed = leaving @ staying.T
        self._sums += triu(leaving @ leaving.T + mixed + mixed.T, 1, format="csr")
        self._held = [(staying.row, keys[staying.col], staying.data)]
        self._room = max(HELD_CELLS, staying.nnz)
