"""Growing stock on a grid of squares, a tile at a time."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_matrix

from ..base import limits
from ..base.arrays import Bools, Floats, Ints, chunks
from ..base.errors import refusal
from ..base.labels import MISSING
from ..base.progress import Progress
from ..base.threads import mapped
from ..covariance import squares
from ..covariance.scaling import scaled_supports
from ..geometry import neighbours
from ..geometry.area_fractions import LARGEST, Box
from ..geometry.grid import Grid
from ..geometry.outlines import Outlines
from ..inputs.predictors import RasterMeans
from ..inputs.raster import Raster, extent, model_grid
from ..inputs.raster_means import square_means
from ..inputs.regions import RegionPolygons
from ..stages.fitting import Fit
from ..stages.mixture import Mixture
from ..stages.stage3_prediction import (
    PredictionSupports,
    UnmeasuredGround,
    per_hectare,
    predictive,
    targets_at_once,
)
from .blowdowns import design_of
from .estimates import median_and_bounds

TILE = 128
NEAR_ENOUGH = 0.06  # for quantiles: it leaves an error of about 0.02% of the width
CLEARANCE = 2  # squares; from this far a plot cannot tell a square from a quadtree node


@dataclass(frozen=True)
class MapFrame:
    """The grid of a map, and how many rows and columns of it are mapped."""

    grid: Grid
    rows: int
    columns: int

    @classmethod
    def over(cls, fit: Fit, heights: Raster, bounds: Box | None, cell_size: float) -> MapFrame:
        """Lay squares over the bounds, or else over the raster, and refuse too many of them."""
        left, bottom, right, top = bounds or extent(heights)
        if not (0 < cell_size < np.inf and left < right and bottom < top):
            raise refusal("The map needs a cell size above zero and an extent with area.")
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
    """A block of a map's squares, with each one's median stock and the width of its interval."""

    rows: slice
    columns: slice
    median: Floats  # per hectare; NaN where there is no estimate
    width: Floats


def tiles(
    fit: Fit,
    rasters: Sequence[Raster],
    frame: MapFrame,
    by_region: RegionPolygons,
    level: float,
    progress: Progress,
) -> Iterator[Tile]:
    """Predict the map tile by tile, and yield the tiles that hold any estimate."""
    spans = [(r, c) for r in chunks(frame.rows, TILE) for c in chunks(frame.columns, TILE)]
    sizes = [(r.stop - r.start) * (c.stop - c.start) for r, c in spans]
    for (rows, columns), step in zip(spans, progress.split(*sizes)):
        xs = frame.grid.left + frame.grid.cell * np.arange(columns.start, columns.stop + 1)
        ys = frame.grid.top - frame.grid.cell * np.arange(rows.start, rows.stop + 1)
        bands = np.full((2, (len(ys) - 1) * (len(xs) - 1)), np.nan)
        for places, mixture in _distributions(fit, rasters, xs, ys, by_region, step):
            median, lower, upper = np.maximum(median_and_bounds(mixture, level), fit.floor)
            bands[:, places] = median, upper - lower
        step(1)
        if not np.isnan(bands).all():
            yield Tile(rows, columns, *bands.reshape(2, len(ys) - 1, -1))


def _distributions(
    fit: Fit,
    rasters: Sequence[Raster],
    xs: Floats,
    ys: Floats,
    by_region: RegionPolygons,
    progress: Progress,
) -> Iterator[tuple[Ints, Mixture]]:
    """Yield the numbers and the distributions of some squares at a time.

    The squares lie between ``xs`` and ``ys``, and are numbered row after row.
    """
    sampling, predicting = progress.split(1, 4)
    side, steps = xs[1] - xs[0], sampling.split(*[1] * len(rasters))
    columns = [square_means(raster, xs, ys, step) for raster, step in zip(rasters, steps)]
    sampled = RasterMeans(*map(np.column_stack, zip(*columns)))
    places = np.flatnonzero(sampled.usable)
    row, column = np.divmod(places, len(xs) - 1)
    corners = np.column_stack([xs[column], ys[row]])
    regions = by_region.at(corners + np.array([0.5, -0.5]) * side)
    kept = np.flatnonzero(regions != MISSING)
    if not len(kept):
        return

    outlines, means = Outlines.squares(corners[kept], side), sampled.take(places[kept])
    matrix = design_of(fit, rasters, outlines, means, regions[kept], sampling.held(1))
    plain = _are_single_nodes(fit, corners[kept], side)
    in_bulk, one_by_one = predicting.split(plain.sum(), 10 * (~plain).sum())
    if plain.any():
        far, far_matrix = kept[plain], matrix[plain]
        edges = (xs - fit.grid.left) / fit.grid.cell, (fit.grid.top - ys) / fit.grid.cell
        nodes = squares.supports(*edges, row[far], column[far], fit.table)
        nodes = scaled_supports(nodes, fit.scales(far_matrix))

        def predicted(span: slice) -> tuple[Ints, Mixture]:
            found = predictive(fit.conditionals, fit.targets(nodes.take(span), far_matrix[span]))
            weights, dof = fit.posterior.weights, fit.posterior.dof
            return places[far[span]], Mixture(*found, weights, dof, NEAR_ENOUGH)

        spans = list(chunks(len(far), targets_at_once(fit)))
        yield from mapped(predicted, spans, len(spans), in_bulk)
    others = np.flatnonzero(~plain)
    parts = list(chunks(len(others), targets_at_once(fit)))
    for span, step in zip(parts, one_by_one.split(*[1] * len(parts))):
        near = others[span]
        unmeasured = UnmeasuredGround.of(fit, outlines.take(near), matrix[near], step.held(0))
        [supports] = PredictionSupports.of([fit], unmeasured, csr_matrix((0, len(near))), step)
        yield places[kept[near]], per_hectare([supports], step.held(1))[0][0]


def _are_single_nodes(fit: Fit, corners: Floats, side: float) -> Bools:
    """Return which squares are small enough, and far enough from plots, to be one quadtree node.

    The others are predicted as any polygon is.
    """
    plain = np.full(len(corners), side <= LARGEST * fit.grid.cell)
    margin = CLEARANCE * side + 2 * fit.grid.cell
    around = fit.plots.outlines.part_boxes + margin * np.array([-1, -1, 1, 1])
    boxes = np.hstack([corners - (0, side), corners + np.array([side, 0])])
    tile = np.append(boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0))
    plain[neighbours.meeting(boxes, around[neighbours.share_area(around, tile)])[0]] = False
    return plain
