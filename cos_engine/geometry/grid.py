"""The square cells on which the model lives."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..base.arrays import Floats, Ints

_KEY_SPAN = 2**31


@dataclass(frozen=True)
class Grid:
    """An endless grid of square cells, one with its top-left corner at (left, top), in metres."""

    left: float
    top: float
    cell: float

    def to_cells(self, xy: Floats) -> Floats:
        """Convert map coordinates to (column, row), with fractions."""
        return (xy - (self.left, self.top)) / (self.cell, -self.cell)

    def to_map(self, cells: Floats | Ints) -> Floats:
        return cells * np.array([self.cell, -self.cell]) + (self.left, self.top)


def cell_keys(columns: Ints, rows: Ints) -> Ints:
    """Combine each cell's column and row into one number."""
    return rows.astype(np.int64, copy=False) * _KEY_SPAN + columns


def key_cells(keys: Ints) -> Ints:
    """Return the column and row that each key stands for, as (cells, 2)."""
    rows = (keys + _KEY_SPAN // 2) // _KEY_SPAN
    return np.column_stack([keys - rows * _KEY_SPAN, rows])
