"""Canopy heights as they come: with codes and spikes among them, or as surface and terrain."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import product

import numpy as np

from ..base.arrays import Floats, Ints
from ..base.progress import SILENT, Progress
from ..geometry.outlines import Outlines
from .raster import READ_SIDE, SPOILT, Raster
from .raster_means import cells_under

TALLEST_STAND = 70.0  # higher treetops suggest another unit than metres
USUAL_TOP = 50.0  # metres, where no plots tell
_LATTICE = 32  # cells between the points that are converted exactly
_MOST_READ = 4_000_000  # cells


class DerivedRaster(Raster):
    """A raster on the cells of another, whose values a subclass changes."""

    def __init__(self, source: Raster) -> None:
        vars(self).update(vars(source))
        self._source = source

    def _window(self, low: Ints, high: Ints) -> Floats:
        return self._source._window(low, high)


class ScreenedHeights(DerivedRaster):
    """Canopy heights in which values that no tree has count as no data.

    They are judged against the treetops' height ``top``, so the unit does not matter.

    A cell far above the treetops stays only as part of a crown: its neighbours are about as high,
    unlike a spike's, but not the same, unlike a code's.
    """

    def __init__(self, source: Raster, top: float) -> None:
        super().__init__(source)
        self._ceiling = 2 * top if top > TALLEST_STAND else min(max(2 * top, 75.0), 100.0)
        self._floor = -max(top / 4, 5.0)

    def _window(self, low: Ints, high: Ints) -> Floats:
        """Read a window of the source, and mark its impossible heights as SPOILT."""
        around = self._source._window(low - 1, high + 1)
        window = around[1:-1, 1:-1]
        if np.fmax.reduce(around, axis=None) > self._ceiling:
            row, column = np.nonzero((window > self._ceiling) & (window < np.inf))
            own, alike = window[row, column], np.zeros(len(row))
            for down, across in np.ndindex(3, 3):
                step = np.abs(around[row + down, column + across] - own) / own
                alike += (step > 0.025) & (step < 0.3)
            window[row[alike < 3], column[alike < 3]] = SPOILT
        if np.fmin.reduce(around, axis=None) < self._floor:
            window[(window < self._floor) & (window > -np.inf)] = SPOILT
        return window


def treetops(
    heights: Raster, plots: Outlines, volumes: Floats, progress: Progress = SILENT
) -> float:
    """Return how high the trees reach on the plots; NaN if the raster misses them or is no canopy.

    The search climbs from the well-stocked plots' usual top to a gap, beyond which lie codes.
    """
    under = cells_under(heights, plots, progress)
    known = [plot for plot in np.argsort(volumes) if len(under[plot]) and volumes[plot] > 0]
    if not known:
        return np.nan
    stocked = [np.unique(under[plot]) for plot in known[len(known) // 2 :]]
    low, top = np.median([each[[len(each) // 10, 3 * len(each) // 5]] for each in stocked], 0)
    cells = np.sort(np.concatenate(under))
    if top <= 0 or min(low, cells[len(cells) // 4]) < -top / 4:
        return np.nan
    while (higher := cells[int(0.98 * (np.searchsorted(cells, 1.5 * top, "right") - 1))]) > top:
        top = higher
    return float(top)


def cells_near(
    heights: Raster, shapes: Outlines, enough: Callable[[Floats], bool] = lambda cells: False
) -> Floats:
    """Return the heights around up to 40 of the shapes, or around one whose are ``enough``."""
    found = [np.empty(0)]
    some = shapes.take(np.arange(0, shapes.count, shapes.count // 40 + 1))
    for at in heights._to_cells(some.centroids()).astype(np.int64):
        cells = heights._window(at - 100, at + 100)
        found.append(cells[np.isfinite(cells)])
        if len(found[-1]) and enough(found[-1]):
            return found[-1]
    return np.concatenate(found)


class AboveGround(DerivedRaster):
    """A surface model less a terrain model, which is read bilinearly at the surface's cells."""

    def __init__(self, surface: Raster, terrain: Raster) -> None:
        super().__init__(surface)
        self._terrain = terrain

    def _window(self, low: Ints, high: Ints) -> Floats:
        window = self._source._window(low, high)
        if not np.isnan(window).all():
            window -= _bilinear(self._terrain, *self._places(low, high))
        return window

    def _places(self, low: Ints, high: Ints) -> Floats:
        """Locate a window's cells on the terrain model, as an array (2, rows, columns).

        It holds the terrain's column and row, counted from the centre of its first cell.
        """
        cells = [np.arange(start, stop) for start, stop in zip(low, high)]
        knots = [_LATTICE * np.arange(c[0] // _LATTICE, c[-1] // _LATTICE + 2) for c in cells]
        lattice = np.stack(np.meshgrid(*knots), axis=-1) + 0.5
        exact = self._terrain._to_cells(self._to_map(lattice.reshape(-1, 2))) - 0.5
        across, down = (
            np.maximum(1 - np.abs(each[:, None] - at) / _LATTICE, 0)
            for each, at in zip(cells, knots)
        )
        return (down @ exact.T.reshape(2, *lattice.shape[:2]) @ across.T).round(6)


def _bilinear(raster: Raster, x: Floats, y: Floats) -> Floats:
    """Interpolate a raster at fractional columns ``x`` and rows ``y``.

    Cells without data are left out, and the result is NaN where they have most of the weight.
    """
    if not np.isfinite(x + y).all():
        return np.full(x.shape, np.nan)
    column, row = np.floor(x).astype(np.int64), np.floor(y).astype(np.int64)
    low, high = np.array([column.min(), row.min()]), np.array([column.max(), row.max()]) + 2
    if np.prod(high - low) > _MOST_READ:
        axis = int(np.argmax(x.shape))
        halves = zip(np.array_split(x, 2, axis), np.array_split(y, 2, axis))
        return np.concatenate([_bilinear(raster, *half) for half in halves], axis)
    window = raster._window(low, high)
    width, right, below = window.shape[1], x - column, y - row
    first = (row - low[1]) * width + (column - low[0])

    def mixed(values: Floats) -> Floats:
        a, b, c, d = (values.take(first + step) for step in (0, 1, width, width + 1))
        upper = a + right * (b - a)
        return upper + below * (c + right * (d - c) - upper)

    known = np.isfinite(window)
    if known.all():
        return mixed(window)
    weight = mixed(known.astype(float))
    return mixed(np.where(known, window, 0.0)) / np.where(weight > 0.249, weight, np.nan)


def height_drops(
    before: Raster, after: Raster, progress: Progress
) -> Iterator[tuple[Ints, Floats, Floats]]:
    """Yield for each window its first column and row, the heights before, and what they lost."""
    before, after = ScreenedHeights(before, USUAL_TOP), ScreenedHeights(after, USUAL_TOP)
    drop, size = AboveGround(before, after), np.array(before.shape[::-1])
    rows, columns = (range(0, side, READ_SIDE) for side in before.shape)
    for done, (row, column) in enumerate(product(rows, columns)):
        progress(done / len(rows) / len(columns))
        low = np.array([column, row])
        high = np.minimum(low + READ_SIDE, size)
        heights = before._window(low, high)
        heights[heights == SPOILT] = np.nan
        if not np.isnan(heights).all():
            yield low, heights, heights - _bilinear(after, *drop._places(low, high))
