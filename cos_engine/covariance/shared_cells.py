"""The nugget that neighbouring pieces have in common: Σ cover · cover over the cells on a border.

A piece's border cells are held only until all its neighbours have been measured.
"""

from __future__ import annotations

import numpy as np
from scipy.sparse import csc_matrix, csr_matrix

from ..base.arrays import Floats, Ints, run_starts

Cells = tuple[Ints, Ints, Floats]  # the piece, the key and the cover of each
NO_CELLS: Cells = (np.empty(0, dtype=np.int64), np.empty(0, dtype=np.int64), np.empty(0))
HELD_CELLS = 300_000


def as_matrix(cells: list[Cells], pieces: int) -> tuple[csr_matrix, Ints]:
    """Return the cells' cover as a matrix (pieces, distinct cells), and its columns' keys."""
    piece, key, cover = map(np.concatenate, zip(NO_CELLS, *cells))
    order = np.argsort(key, kind="stable")
    starts = run_starts(key := key[order])
    by_key = cover[order], piece[order], np.append(starts, len(key))
    return csc_matrix(by_key, (pieces, len(starts))).tocsr(), key[starts]


class SharedCells:
    """A collector of border cells for ``count`` pieces, of which only ``neighbours`` share any."""

    def __init__(self, neighbours: tuple[Ints, Ints], count: int) -> None:
        self._neighbours = neighbours
        self._seen = np.zeros(count, dtype=bool)
        self._held: list[Cells] = []
        self._room = HELD_CELLS
        self._pairs = [NO_CELLS]  # both pieces, and their sum

    def add(self, pieces: Ints, cells: Cells) -> None:
        self._seen[pieces] = True
        self._held.append(cells)
        self._room -= len(cells[0])
        if self._room < 0:
            self._add_up_finished()

    def sums(self) -> csr_matrix:
        """Return Σ cover · cover for each pair of pieces i < j, once all have been added."""
        self._add_up_finished()
        i, j, sums = map(np.concatenate, zip(*self._pairs))
        return csr_matrix((sums, (i, j)), shape=(len(self._seen),) * 2)

    def _add_up_finished(self) -> None:
        """Sum up the pairs of each piece whose neighbours have all come, and drop its cells."""
        i, j = self._neighbours
        if not len(i):
            return
        waiting = np.zeros(len(self._seen), dtype=bool)
        waiting[i[~self._seen[j]]] = waiting[j[~self._seen[i]]] = True
        piece, key, cover = map(np.concatenate, zip(NO_CELLS, *self._held))
        cells, _ = as_matrix([(piece, key, cover)], len(waiting))
        shared = (cells @ cells.T).tocoo()
        done = (shared.row < shared.col) & ~(waiting[shared.row] & waiting[shared.col])
        self._pairs.append((shared.row[done], shared.col[done], shared.data[done]))
        kept = np.flatnonzero(waiting[piece])
        self._held, self._room = [(piece[kept], key[kept], cover[kept])], max(HELD_CELLS, len(kept))
