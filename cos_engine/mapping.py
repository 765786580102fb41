"""Growing stock on a grid of squares, a tile at a time."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_matrix

from . import design, limits
from .arrays import Floats, chunks
from .blowdowns import design_of
from .errors import BlowdownError
from .fitting import Fit
from .forecast import Unknowns, forecast
from .fractions import Box
from .grid import Grid
from .labels import MISSING
from .messages import tr
from .outlines import Outlines
from .progress import Progress
from .raster import Raster, extent, model_grid
from .results import Distribution, Estimate
from .zones import Zones

TILE = 128


@dataclass(frozen=True)
class MapFrame:
    grid: Grid
    rows: int
    columns: int

    @classmethod
    def over(cls, fit: Fit, heights: Raster, bounds: Box | None, cell_size: float) -> MapFrame:
        left, bottom, right, top = bounds or extent(heights)
        if not (0 < cell_size < np.inf and left < right and bottom < top):
            raise BlowdownError(tr("The map needs a cell size above zero and an extent with area."))
        # The slack keeps rounding from adding a row or column.
        rows, columns = np.maximum(
            np.ceil(np.array([top - bottom, right - left]) / cell_size - 1e-6), 1
        )
        limits.MAP_CELLS.check(rows * columns)
        finest = min(fit.grid.cell, model_grid(heights).cell)
        limits.POLYGON_CELLS.check((cell_size / finest) ** 2, name=1)
        return cls(Grid(left, top, cell_size), int(rows), int(columns))


@dataclass(frozen=True)
class Tile:
    rows: slice
    columns: slice
    median: Floats  # per hectare; NaN where there is no estimate
    width: Floats


def tiles(
    fit: Fit,
    rasters: Sequence[Raster],
    frame: MapFrame,
    zones: Zones,
    level: float,
    progress: Progress,
) -> Iterator[Tile]:
    """The tiles that hold any estimate. Each square goes the way of any other polygon."""
    spans = [(r, c) for r in chunks(frame.rows, TILE) for c in chunks(frame.columns, TILE)]
    for (rows, columns), step in zip(spans, progress.split(*[1] * len(spans))):
        sampling, predicting = step.split(1, 4)
        row, column = np.mgrid[rows, columns]
        corners = frame.grid.to_map(np.column_stack([column.ravel(), row.ravel()]))
        squares = Outlines.squares(corners, frame.grid.cell)
        sampled = design.sample(rasters, squares, sampling)
        usable = np.flatnonzero(sampled.usable)
        regions = zones.at(corners[usable] + np.array([0.5, -0.5]) * frame.grid.cell)
        usable, regions = usable[regions != MISSING], regions[regions != MISSING]
        if not len(usable):
            continue
        squares = squares.take(usable)
        matrix = design_of(fit, rasters, squares, sampled.means[usable], regions, sampling.held(1))
        unknowns = Unknowns.of(fit, squares, matrix)
        mixture, _ = forecast(fit, unknowns, csr_matrix((0, len(usable))), predicting)
        places = np.full(row.size, -1)
        places[usable] = np.arange(len(usable))
        stock = Estimate(Distribution(mixture, places, 1.0, fit.floor))
        lower, upper = stock.interval(level)
        yield Tile(
            rows, columns, stock.median.reshape(row.shape), (upper - lower).reshape(row.shape)
        )
