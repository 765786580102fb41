"""Array types, and index arithmetic for ragged data held in flat arrays.

numpy 1 on Windows makes 32-bit integers unless told otherwise, and so do sparse matrices
everywhere. Whatever multiplies or shifts indices widens them first.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np
from scipy.sparse import csr_matrix

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Floats = NDArray[np.float64]
    Ints = NDArray[np.int64]
    Bools = NDArray[np.bool_]
else:  # numpy 1.20 lacks NDArray
    Floats = Ints = Bools = np.ndarray


def expand(starts: Ints, counts: Ints) -> tuple[Ints, Ints]:
    """Spell out the runs ``start, ..., start + count - 1``. Return each member's run and value.

    >>> [part.tolist() for part in expand(np.array([10, 20]), np.array([2, 3]))]
    [[0, 0, 1, 1, 1], [10, 11, 20, 21, 22]]
    """
    ends = counts.cumsum(dtype=np.int64)
    run = run_of(ends)
    members = (starts - ends + counts).take(run)
    members += np.arange(len(run))
    return run, members


def run_of(ends: Ints) -> Ints:
    """Return the run that each item lies in, given where the runs end.

    This is several times faster than ``repeat``.
    """
    return np.bincount(ends)[:-1].cumsum(dtype=np.int64)


def offsets(counts: Ints | list[int]) -> Ints:
    """Return where consecutive runs of these lengths start, and where the last one ends."""
    found = np.zeros(len(counts) + 1, dtype=np.int64)
    found[1:] = counts
    return found.cumsum()


def sums_by(keys: Ints, values: Floats, count: int) -> Floats:
    """Return the sum of the values for each key from 0 up to ``count``."""
    return np.bincount(keys, values, count).astype(float, copy=False)


def scaled(
    matrix: csr_matrix, rows: Floats | None = None, columns: Floats | None = None
) -> csr_matrix:
    """Return diag(rows) @ matrix @ diag(columns), several times faster than the products do.

    >>> scaled(csr_matrix([[1.0, 0], [1, 1]]), np.array([2, 3]), np.array([1, 10])).data.tolist()
    [2.0, 3.0, 30.0]
    """
    matrix = matrix.tocsr()
    data = matrix.data if rows is None else matrix.data * rows.repeat(np.diff(matrix.indptr))
    data = data if columns is None else data * columns.take(matrix.indices)
    return csr_matrix((data, matrix.indices.copy(), matrix.indptr.copy()), matrix.shape)


def run_starts(keys: Ints) -> Ints:
    """Return the index at which each run of equal keys starts."""
    changes = np.ones(len(keys), dtype=bool)
    changes[1:] = keys[1:] != keys[:-1]
    return np.flatnonzero(changes)


def runs(keys: Ints) -> Iterator[slice]:
    """Yield one slice for each run of equal keys."""
    edges = [*run_starts(keys).tolist(), len(keys)]
    return map(slice, edges[:-1], edges[1:])


def chunks(count: int, size: int) -> Iterator[slice]:
    """Yield slices that cover ``count`` items, with at most ``size`` items, but at least one."""
    size = max(size, 1)
    return (slice(start, min(start + size, count)) for start in range(0, count, size))


def z_order(columns: Ints, rows: Ints) -> Ints:
    """Interleave the bits of columns and rows from 0 up. Sorted by this, neighbours stay close."""

    def spread(values: Ints) -> Ints:
        values = values.astype(np.int64)
        for shift, mask in (
            (16, 0x0000FFFF0000FFFF),
            (8, 0x00FF00FF00FF00FF),
            (4, 0x0F0F0F0F0F0F0F0F),
            (2, 0x3333333333333333),
            (1, 0x5555555555555555),
        ):
            values = (values | (values << shift)) & mask
        return values

    return spread(columns) | (spread(rows) << 1)


def residuals_of(design: Floats, values: Floats) -> Floats:
    """Return what least squares on the design leaves of the values."""
    return values - design @ np.linalg.lstsq(design, values, rcond=None)[0]
