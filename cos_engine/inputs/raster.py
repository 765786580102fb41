"""Rasters, read by window, and their exact means over polygons."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_matrix

from ..base.arrays import Floats, Ints, chunks, run_starts, runs, sums_by
from ..base.errors import BlowdownError
from ..base.messages import tr
from ..base.progress import SILENT, Progress
from ..base.threads import mapped
from ..geometry import area_fractions
from ..geometry.grid import Grid
from ..geometry.outlines import Outlines

Reader = Callable[[slice, slice], ArrayLike]
# Per polygon: the mean, the share with data, the spoilt cells, and a row of further measures.
Means = tuple[Floats, Floats, Floats, Floats]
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
            raise BlowdownError(tr("A raster needs rows, columns and a cell size above zero."))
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
        """A raster of any size, of which ``read(rows, columns)`` gives one window at a time.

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
        left, x_by_column, x_by_row, top, y_by_column, y_by_row = geotransform
        self.shape = shape
        self._read = read
        self._nodata = nodata
        self._origin = np.array([left, top], dtype=float)
        self._axes = np.array([[x_by_column, y_by_column], [x_by_row, y_by_row]], dtype=float)

    def _to_cells(self, xy: Floats) -> Floats:
        x, y = (xy - self._origin).T
        (a, b), (c, d) = self._axes
        if b == c == 0:
            return np.column_stack([x / a, y / d])
        return np.column_stack([d * x - c * y, a * y - b * x]) / (a * d - b * c)

    def _to_map(self, cells: Floats) -> Floats:
        return cells @ self._axes + self._origin

    def _window(self, low: Ints, high: Ints) -> Floats:
        """The cells from (column, row) ``low`` up to ``high``; NaN where there are no data."""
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

    def _measures(self, values: Floats) -> Floats:
        return np.empty((0, *values.shape))

    def _inner(self, values: Floats) -> Floats:
        """Windows without their margin."""
        (across, down), (rows, columns) = self._margin, values.shape[-2:]
        return values[..., down : rows - down, across : columns - across]


class Reprojected(Raster):
    """A raster in other coordinates than the model's. Polygons go to it: it is never resampled."""

    def __init__(self, raster: Raster, to_raster: Transform, from_raster: Transform) -> None:
        vars(self).update(vars(raster))
        self._to_raster, self._from_raster, self._is_affine = to_raster, from_raster, False

    def _to_cells(self, xy: Floats) -> Floats:
        return super()._to_cells(self._to_raster(xy))

    def _to_map(self, cells: Floats) -> Floats:
        return self._from_raster(super()._to_map(cells))


def extent(raster: Raster) -> area_fractions.Box:
    """Least x and y, greatest x and y."""
    steps = np.linspace(0, 1, 9)
    lattice = np.stack(np.meshgrid(steps, steps), axis=-1).reshape(-1, 2) * raster.shape[::-1]
    xy = raster._to_map(lattice)
    x, y = xy[np.isfinite(xy).all(axis=1)].T
    return float(x.min()), float(y.min()), float(x.max()), float(y.max())


def geotransform(raster: Raster) -> tuple[float, ...]:
    """GDAL's six numbers, in the raster's own coordinates."""
    return tuple(np.column_stack([raster._origin, raster._axes.T]).ravel().tolist())


def cell_sides(raster: Raster) -> Floats:
    """A cell's width and height, in metres."""
    return np.hypot(*_steps(raster).T)


def _steps(raster: Raster) -> Floats:
    """From a cell in the middle to the next column, and to the next row."""
    middle = np.array(raster.shape[::-1]) // 2
    corner, *others = raster._to_map(middle + np.array([[0.0, 0], [64, 0], [0, 64]]))
    return (np.array(others) - corner) / 64


def model_grid(raster: Raster) -> Grid:
    """The raster's own cells if they are upright squares, else squares of their area."""
    (a, b), (c, d) = _steps(raster)
    left, _, _, top = extent(raster)
    cell = np.sqrt(abs(a * d - b * c))
    # Differences of large coordinates blur the last digits, which would add up over many cells.
    exact = abs(raster._axes[0, 0])
    return Grid(left, top, float(exact if np.isclose(cell, exact, rtol=1e-8, atol=0) else cell))


def cells_under(raster: Raster, outlines: Outlines, progress: Progress = SILENT) -> list[Floats]:
    """The values of the cells that each polygon touches, ascending."""
    rows, columns = raster.shape
    pieces, _ = area_fractions.on_cells(outlines, raster._to_cells, (0, 0, columns, rows))
    found, frames = [[np.empty(0)] for _ in range(outlines.count)], area_fractions.windows(pieces)
    for stacks in area_fractions.batches(pieces):
        progress.pulse()
        for stack, values in zip(stacks, _values(raster, stacks, frames)):
            values = raster._inner(values)
            touched = (stack.cover() > 0) & np.isfinite(values)
            for owner, cells, chosen in zip(pieces.owners[stack.pieces], values, touched):
                found[owner].append(cells[chosen])
    return [np.sort(np.concatenate(each)) for each in found]


def means(raster: Raster, outlines: Outlines, progress: Progress = SILENT) -> Means:
    """Each polygon's area-weighted mean over the cells with data."""
    cutting, reading = progress.split(1, 12)
    box = (0, 0, raster.shape[1], raster.shape[0])
    pieces, areas = area_fractions.on_cells(outlines, raster._to_cells, box, cutting)
    frames = area_fractions.windows(pieces)
    totals = np.zeros((3 + raster._measure_count, len(frames)))
    batches = area_fractions.batches(pieces)
    read = (zip(stacks, _values(raster, stacks, frames)) for stacks in batches)
    summed = mapped(
        lambda batch: [_sums(raster, *each) for each in batch], read, len(batches), reading
    )
    for found, stacks in zip(summed, batches):
        totals[:, np.concatenate([stack.pieces for stack in stacks])] = np.hstack(found)
    totals = np.array([sums_by(pieces.owners, each, outlines.count) for each in totals])
    return _averages(totals, areas)


def _sums(raster: Raster, stack: area_fractions.Stack, values: Floats) -> Floats:
    """Per piece, the rows that `_averages` takes."""
    cover, measures, values = stack.cover(), raster._measures(values), raster._inner(values)
    found, missing = np.zeros((3 + len(measures), len(cover))), ~np.isfinite(values)
    if missing.any():
        found[2] = ((values == SPOILT) & (cover > 0)).sum(axis=(1, 2))
        values[missing] = cover[missing] = 0.0
    found[:2] = np.einsum("nij,nij->n", cover, values), cover.sum(axis=(1, 2))
    if len(measures):
        found[3:] = np.einsum("nij,knij->kn", cover.astype(measures.dtype), measures)
    return found


def square_means(raster: Raster, xs: Floats, ys: Floats, progress: Progress) -> Means:
    """`means` of the squares between ascending ``xs`` and descending ``ys``, row after row."""
    (a, b), (c, d) = raster._axes
    side = xs[1] - xs[0]
    if not raster._is_affine or b or c or side > READ_SIDE * min(abs(a), abs(d)):
        corners = np.stack(np.meshgrid(xs[:-1], ys[:-1]), axis=-1).reshape(-1, 2)
        return means(raster, Outlines.squares(corners, side), progress)

    row_bands = _bands((ys - raster._origin[1]) / d, raster.shape[0])
    column_bands = _bands((xs - raster._origin[0]) / a, raster.shape[1])
    totals = np.zeros((3 + raster._measure_count, len(ys) - 1, len(xs) - 1))
    for done, (rows, top, down) in enumerate(row_bands):
        for columns, left, across in column_bands:
            progress(done / len(row_bands))
            low = np.array([left, top])
            high = low + np.array([across.shape[1], down.shape[1]])
            values = raster._window(low - raster._margin, high + raster._margin)
            measures, values = raster._measures(values[None])[:, 0], raster._inner(values)
            known = np.isfinite(values)
            for into, cells in zip([*totals[:2], *totals[3:]], [values, known, *measures]):
                into[rows, columns] = down @ np.where(known, cells, 0) @ across.T
    return _averages(totals.reshape(len(totals), -1), side**2 / abs(a * d))


def _bands(edges: Floats, cells: int) -> list[tuple[slice, int, csr_matrix]]:
    """The strips between edges, as many as make one read: which, their first cell, their cover."""
    low, high = np.sort(np.clip([edges[:-1], edges[1:]], 0, cells), axis=0)
    bands = []
    for strips in chunks(len(low), int(READ_SIDE / abs(edges[1] - edges[0]))):
        borders = np.arange(int(low[strips].min()), np.ceil(high[strips].max()) + 1)
        cover = np.diff(np.clip(borders, low[strips, None], high[strips, None]))
        cover[cover < 1e-8 * min(cover.max(initial=0.0), 1.0)] = 0.0  # rounding of the edges
        if cover.any():
            bands.append((strips, int(borders[0]), csr_matrix(cover)))
    return bands


def _averages(totals: Floats, areas: Floats | float) -> Means:
    """From rows of the sums of the values, the covers, the spoilt cells and the measures."""
    has_data = totals[1] > 0
    found = np.divide(totals, totals[1], out=np.full(totals.shape, np.nan), where=has_data)
    cover = np.divide(totals[1], areas, out=np.zeros(len(has_data)), where=has_data)
    return found[0], np.minimum(cover.round(9), 1.0), totals[2], found[3:].T


def _values(raster: Raster, stacks: list[area_fractions.Stack], frames: Ints) -> list[Floats]:
    """The raster under each stack's windows. Neighbours share one read."""
    margin = raster._margin
    values = [np.zeros((len(each.pieces), *each.side + 2 * margin[::-1])) for each in stacks]
    slots = [slot for stack_values in values for slot in stack_values]
    frames = frames[np.concatenate([stack.pieces for stack in stacks])]
    tiles = area_fractions.tiles(frames)
    order, frames = np.argsort(tiles, kind="stable"), frames + np.append(-margin, margin)
    frames, starts = frames[order], run_starts(tiles[order])
    lows, highs = (
        np.minimum.reduceat(frames[:, :2], starts),
        np.maximum.reduceat(frames[:, 2:], starts),
    )
    places = np.column_stack([order, frames]).tolist()
    for span, low, high in zip(runs(tiles[order]), lows, highs):
        window, (x, y) = raster._window(low, high), low.tolist()
        for slot, left, top, right, bottom in places[span]:
            under = window[top - y : bottom - y, left - x : right - x]
            slots[slot][: bottom - top, : right - left] = under
    return values
