"""Squares in rows and columns, whose cover of the cells is a product of one factor per axis.

So moments and distances within are worked out per row and per column, not per square.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..base.arrays import Floats, Ints
from . import distances
from .supports import Supports


@dataclass(frozen=True)
class _Strips:
    """The rows or the columns of the squares, each as a distribution over the cells of one axis."""

    centre: Floats  # (strips,)
    variance: Floats  # (strips,)
    lags: Floats  # (strips, side) Σ h(A) h(A + lag)

    @classmethod
    def between(cls, edges: Floats, side: int) -> _Strips:
        cells = np.floor(edges[:-1, None]) + np.arange(side)
        low, high = edges[:-1, None], edges[1:, None]
        shares = np.clip(cells + 1, low, high) - np.clip(cells, low, high)
        shares /= shares.sum(axis=1, keepdims=True)
        offset = shares @ np.arange(side)
        variance = (shares * (np.arange(side) - offset[:, None]) ** 2).sum(axis=1)
        lags = [(shares[:, lag:] * shares[:, : side - lag]).sum(axis=1) for lag in range(side)]
        return cls(cells[:, 0] + 0.5 + offset, variance, np.column_stack(lags))


def supports(
    column_edges: Floats, row_edges: Floats, row: Ints, column: Ints, table: Floats
) -> Supports:
    """Make the chosen squares into supports of one quadtree node each.

    That will do for what lies a few squares away or further. Edges are in cells, and ascend.
    """
    side = int(column_edges[1] - column_edges[0]) + 2
    across, down = _Strips.between(column_edges, side), _Strips.between(row_edges, side)
    by_lag = distances.by_lag(side, table).transpose(2, 0, 1)
    own = (down.lags @ by_lag @ across.lags.T)[:, row, column].T
    nugget = down.lags[row, 0] * across.lags[column, 0]

    x, xx = across.centre[column], across.variance[column]
    moments = [np.ones_like(x), x, down.centre[row], xx, np.zeros_like(x), down.variance[row]]
    return Supports.apart(np.array(moments), own, nugget)
