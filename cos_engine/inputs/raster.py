"""Rasters, read by window."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import Floats, Ints
from ..base.errors import refusal
from ..geometry.area_fractions import Box
from ..geometry.grid import Grid

Reader = Callable[[slice, slice], ArrayLike]
Transform = Callable[[Floats], Floats]  # of coordinates, (points, 2)
READ_SIDE = 768  # cells
SPOILT = np.inf  # in a window: no data, since the value is impossible


class Raster:
    """Canopy heights or another predictor. NaN, masked cells and ``nodata`` are no data.

    ``values`` has its first row at the top; ``origin`` is the top-left corner, in metres.

    >>> Raster([[20.0, 22.0], [25.5, 30.0]], origin=(500_000, 5_200_000), cell_size=3).shape
    (2, 2)
    """

    shape: tuple[int, int]  # rows, columns
    _is_affine = True
    _to_own = _from_own = staticmethod(np.asarray)  # between the model's coordinates and its own
    _measure_count = 0  # of a cell's surroundings, which are averaged along with its value
    _margin = np.zeros(2, dtype=np.int64)  # the columns and rows that they need around a window

    def __init__(
        self,
        values: ArrayLike,
        origin: tuple[float, float],
        cell_size: float,
        *,
        nodata: float | None = None,
    ) -> None:
        cells = np.asanyarray(values)
        if cells.ndim != 2 or not 0 < cell_size < np.inf:
            raise refusal("A raster needs rows, columns and a cell size above zero.")
        self._set_up(
            lambda rows, columns: cells[rows, columns],
            (cells.shape[0], cells.shape[1]),
            (origin[0], cell_size, 0.0, origin[1], 0.0, -cell_size),
            nodata,
        )

    @classmethod
    def windowed(
        cls,
        read: Reader,
        shape: tuple[int, int],
        geotransform: Sequence[float],
        *,
        nodata: float | None = None,
    ) -> Raster:
        """Make a raster of any size, of which ``read(rows, columns)`` gives one window at a time.

        ``geotransform`` is GDAL's six numbers, so cells may be oblong, rotated or south-up.
        """
        raster = cls.__new__(cls)
        raster._set_up(read, shape, geotransform, nodata)
        return raster

    def _set_up(
        self,
        read: Reader,
        shape: tuple[int, int],
        geotransform: Sequence[float],
        nodata: float | None,
    ) -> None:
        """Keep the reader, and split GDAL's geotransform into an origin and two axes."""

        self.shape = shape
        self._read, self._nodata = read, nodata
        numbers = np.array(geotransform, dtype=float).reshape(2, 3).T
        self._origin, self._axes = numbers[0], numbers[1:]  # the steps to the next column and row

    def _to_cells(self, xy: Floats) -> Floats:
        x, y = (self._to_own(xy) - self._origin).T
        (a, b), (c, d) = self._axes
        if b == c == 0:
            return np.column_stack([x / a, y / d])
        return np.column_stack([d * x - c * y, a * y - b * x]) / (a * d - b * c)

    def _to_map(self, cells: Floats) -> Floats:
        return self._from_own(cells @ self._axes + self._origin)

    def _window(self, low: Ints, high: Ints) -> Floats:
        """Read the cells from (column, row) ``low`` up to ``high``, with NaN for no data."""
        (left, top), (right, bottom) = low.tolist(), high.tolist()
        rows = slice(max(top, 0), min(bottom, self.shape[0]))
        columns = slice(max(left, 0), min(right, self.shape[1]))
        window = np.empty((bottom - top, right - left))
        inside = window[
            rows.start - top : rows.stop - top, columns.start - left : columns.stop - left
        ]
        if rows.start >= rows.stop or columns.start >= columns.stop:
            return np.full(window.shape, np.nan)
        if inside.shape != window.shape:
            window[:] = np.nan
        inside[...] = raw = np.asanyarray(self._read(rows, columns))
        if np.ma.is_masked(raw):
            inside[np.ma.getmaskarray(raw)] = np.nan
        if self._nodata is not None:
            inside[np.asarray(raw) == self._nodata] = np.nan
        return window

    def _measures(self, values: Floats, shapes: Sequence[tuple[int, ...]]) -> np.ndarray:
        """Return any measures of structure, as (measures, cells), of windows laid end to end."""
        return np.empty((0, len(values)))

    def _inner(self, values: np.ndarray) -> np.ndarray:
        """Cut the margin off a window, or off a stack of windows."""
        (across, down), (rows, columns) = self._margin, values.shape[-2:]
        return values[..., down : rows - down, across : columns - across]


class Reprojected(Raster):
    """A raster in other coordinates than the model's. Polygons go to it: it is never resampled."""

    def __init__(self, raster: Raster, to_raster: Transform, from_raster: Transform) -> None:
        vars(self).update(vars(raster), _to_own=to_raster, _from_own=from_raster, _is_affine=False)


def extent(raster: Raster) -> Box:
    """Return a raster's bounds on the map: its least x and y, and its greatest x and y."""
    steps = np.linspace(0, 1, 9)
    lattice = np.stack(np.meshgrid(steps, steps), axis=-1).reshape(-1, 2) * raster.shape[::-1]
    xy = raster._to_map(lattice)
    x, y = xy[np.isfinite(xy).all(axis=1)].T
    return float(x.min()), float(y.min()), float(x.max()), float(y.max())


def geotransform(raster: Raster) -> tuple[float, ...]:
    """Return GDAL's six numbers for a raster, in the raster's own coordinates."""
    return tuple(np.column_stack([raster._origin, raster._axes.T]).ravel().tolist())


def cell_sides(raster: Raster) -> Floats:
    """Return a cell's width and height, in metres."""
    return np.hypot(*_steps(raster).T)


def _steps(raster: Raster) -> Floats:
    """Return the steps on the map from a cell in the middle to the next column and the next row."""
    middle = np.array(raster.shape[::-1]) // 2
    corner, *others = raster._to_map(middle + np.array([[0.0, 0], [64, 0], [0, 64]]))
    return (np.array(others) - corner) / 64


def model_grid(raster: Raster) -> Grid:
    """Return the raster's own grid if its cells are upright squares, or squares of their area."""
    (a, b), (c, d) = _steps(raster)
    left, _, _, top = extent(raster)
    cell = np.sqrt(abs(a * d - b * c))
    # Differences of large coordinates blur the last digits, which would add up over many cells.
    exact = abs(raster._axes[0, 0])
    return Grid(left, top, float(exact if np.isclose(cell, exact, rtol=1e-8, atol=0) else cell))
