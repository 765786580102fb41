"""The Block method (Nothdurft et al. 2021), the paper's competitor.

It is the same model on cells as large as a plot, where a plot is one point. So it needs only
another grid, other supports for the plots, and predictors that are averaged by cell first.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_matrix

from ..base.arrays import Floats
from ..base.progress import Progress
from ..covariance import supports
from ..geometry import area_fractions
from ..geometry.grid import Grid, cell_keys, key_cells
from ..geometry.outlines import Outlines
from .predictors import sample
from .raster import Raster


def coarse_grid(fine: Grid, plots: Outlines) -> Grid:
    return Grid(fine.left, fine.top, float(np.sqrt(plots.areas.mean())))


def plot_points(plots: Outlines, grid: Grid) -> supports.Supports:
    return supports.points(grid.to_cells(plots.centroids()), supports.KEEP_BINS)


def predictors(
    rasters: Sequence[Raster], polygons: Outlines, own: Floats, grid: Grid, progress: Progress
) -> Floats:
    """Return the area-weighted predictors of the cells that each polygon touches.

    A cell has the mean of whatever data it holds; one with none takes the polygon's ``own``.
    """
    cut, _ = area_fractions.on_cells(polygons, grid.to_cells)
    found = []
    for cells in area_fractions.cells(cut):
        progress.pulse()
        found.append((cut.owners[cells.piece], cell_keys(cells.column, cells.row), cells.share))
    polygon, key, cover = map(np.concatenate, zip(*found))
    keys, cell = np.unique(key, return_inverse=True)
    shares = cover / np.bincount(polygon, cover)[polygon]
    weights = csr_matrix((shares, (polygon, cell)), shape=(polygons.count, len(keys)))
    squares = Outlines.squares(grid.to_map(key_cells(keys)), grid.cell)
    means = sample(rasters, squares, progress).means
    return weights @ np.nan_to_num(means) + (weights @ np.isnan(means).astype(float)) * own
