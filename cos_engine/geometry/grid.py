"""The square cells on which the model lives."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..base.arrays import Floats, Ints

_KEY_SPAN = 2**31


@dataclass(frozen=True)
class Grid:
    """Endless, with a cell's top-left corner at (left, top). All in metres."""

    left: float
    top: float
    cell: float

    def to_cells(self, xy: Floats) -> Floats:
        """Map coordinates as (column, row), with fractions."""
        return (xy - (self.left, self.top)) / (self.cell, -self.cell)

    def to_map(self, cells: Floats | Ints) -> Floats:
        return cells * np.array([self.cell, -self.cell]) + (self.left, self.top)


def cell_keys(columns: Ints, rows: Ints) -> Ints:
    """One number per cell."""
    return rows.astype(np.int64, copy=False) * _KEY_SPAN + columns


def key_cells(keys: Ints) -> Ints:
    """(cells, 2): the column and row behind each key."""
    rows = (keys + _KEY_SPAN // 2) // _KEY_SPAN
    return np.column_stack([keys - rows * _KEY_SPAN, rows])
