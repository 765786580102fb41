"""The polygons to be predicted: reading them, and finding those that can be."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ..base import limits
from ..base.arrays import Bools, Floats, Ints, sums_by
from ..base.errors import refusal
from ..base.labels import MISSING, classify, names_of, one_each
from ..base.progress import SILENT, Progress
from ..geometry.outlines import Outlines
from ..geometry.repair import Geometry, read_polygons
from ..inputs import block
from ..inputs.plots import numbers
from ..inputs.predictors import LEAST_COVER, RasterMeans, sample
from ..inputs.raster import Raster, extent, model_grid
from ..inputs.regions import match_regions
from ..stages.fitting import Fit


@dataclass(frozen=True)
class Blowdowns:
    """The polygons to be predicted, the rasters' means over them, and what was wrong with any."""

    names: list[str]
    outlines: Outlines
    has_geometry: Bools
    has_area: Bools
    repaired: Bools
    sampled: RasterMeans
    usable: Ints  # the polygons that get an estimate
    design: Floats  # (usable, coefficients)
    regions: Ints  # (usable,)
    rasters: Sequence[Raster]
    rows: Ints  # each polygon's place among the usable ones, or -1; co-owners have the same
    fractions: Floats  # the part of its ground that each polygon stands for

    def shared_by(self, fractions: ArrayLike | None) -> Blowdowns:
        """Make one piece of ground of each run of polygons whose fractions add up to 1."""
        if fractions is None:
            return self
        parts, areas = numbers(fractions, len(self.names), "fractions"), self.outlines.areas
        piece = np.floor(np.cumsum(parts) - parts / 2)
        _, firsts, piece = np.unique(piece, return_index=True, return_inverse=True)
        is_whole = np.allclose(np.bincount(piece, parts), 1) and np.all(parts > 0)
        if not (is_whole and np.allclose(areas, areas[firsts][piece])):
            raise refusal(
                "The copies of a polygon must follow each other, and their fractions add up to 1."
            )
        kept = np.flatnonzero(np.isin(self.usable, firsts))
        rows = np.full(len(parts), -1)
        rows[self.usable[kept]] = np.arange(len(kept))
        some = {name: getattr(self, name)[kept] for name in ("usable", "design", "regions")}
        return replace(self, **some, rows=rows[firsts][piece], fractions=parts)

    def design_of_parts(self, fit: Fit, parts: Outlines, wholes: Ints) -> Floats:
        """Return the design of parts of the usable polygons. One without data is like its whole."""
        sampled, design = sample(self.rasters, parts), self.design[wholes]
        known = np.flatnonzero(sampled.usable)
        if len(known):
            some = parts.take(known), sampled.take(known), self.regions[wholes[known]]
            design[known] = design_of(fit, self.rasters, *some, SILENT)
        return design


def read_blowdowns(
    fit: Fit,
    rasters: Sequence[Raster],
    geometries: Sequence[Geometry],
    regions: Iterable[object] | None,
    names: Iterable[object] | None,
    progress: Progress,
    cut_from: Sequence[object] | None = None,
    fractions: ArrayLike | None = None,
) -> Blowdowns:
    """Read the polygons and the rasters under them, and make the usable ones' design matrix."""
    count = len(geometries)
    if not count:
        raise refusal("There are no polygons to estimate.", subject="blowdowns")
    limits.POLYGONS.check(count)
    labels = names_of(names, count)
    reading, sampling, designing = progress.split(1, 5, 5 * (fit.options.method == "block"))
    outlines, repaired = read_polygons(geometries, reading)
    _check_sizes(outlines, labels, fit, rasters[0])

    sampled = sample(rasters, outlines, sampling)
    has_area = outlines.areas > 1e-9 * fit.grid.cell**2
    usable = sampled.usable & has_area
    if cut_from is not None:
        parts = 1 if fractions is None else numbers(fractions, count, "fractions")
        sampled, usable = _as_pieces(sampled, outlines.areas * parts, cut_from)
        usable &= has_area
    if not usable.any():
        raise refusal(
            "No polygon has raster data on at least half its area. "
            "Check that the polygons' CRS is right and that the raster covers them.",
            subject="blowdowns",
        )
    given = None if regions is None else one_each(regions, count, "regions")
    places = match_regions(fit.plots.region_names, given, usable, "blowdowns")
    chosen = np.flatnonzero(usable)
    matrix = design_of(
        fit, rasters, outlines.take(chosen), sampled.take(chosen), places[chosen], designing
    )
    has_geometry = np.array([has or geometries[at] is not None for at, has in enumerate(has_area)])
    found = has_geometry, has_area, repaired, sampled
    rows, wholes = np.where(usable, np.cumsum(usable, dtype=np.int64) - 1, -1), np.ones(count)
    return Blowdowns(
        labels, outlines, *found, chosen, matrix, places[chosen], rasters, rows, wholes
    )


def _as_pieces(
    sampled: RasterMeans, areas: Floats, cut_from: Sequence[object]
) -> tuple[RasterMeans, Bools]:
    """Return the pieces' means, and which get an estimate: those whose whole polygon would.

    A piece's ground without data takes the means of its polygon, so the pieces add up to that.
    """
    count = len(areas)
    whole = classify(one_each(cut_from, count, "cut_from")).index
    whole = np.where(whole == MISSING, np.arange(count), count + whole)

    def averaged(values: Floats, weights: Floats) -> Floats:
        sums = sums_by(whole, np.nan_to_num(values) * weights, 2 * count)
        return (sums / sums_by(whole, weights, 2 * count).clip(1e-300))[whole]

    covers = np.column_stack([averaged(each, areas) for each in sampled.covers.T])
    usable = covers.min(axis=1).round(9) >= LEAST_COVER
    means, measures = sampled.means.copy(), sampled.measures.copy()
    columns = [*zip(means.T, sampled.covers.T), *((it, sampled.covers[:, 0]) for it in measures.T)]
    for values, cover in columns:
        filled = cover * np.nan_to_num(values) + (1 - cover) * averaged(values, areas * cover)
        values[usable] = filled[usable]
    return replace(sampled, means=means, measures=measures), usable


def design_of(
    fit: Fit,
    rasters: Sequence[Raster],
    polygons: Outlines,
    sampled: RasterMeans,
    regions: Ints,
    progress: Progress,
) -> Floats:
    """Return the design matrix of polygons whose own means of the rasters are known."""
    means = sampled.means
    if fit.options.method == "block":
        means = block.predictors(rasters, polygons, means, fit.grid, progress)
    return fit.design(means, regions, sampled.measures)


def _check_sizes(outlines: Outlines, names: list[str], fit: Fit, heights: Raster) -> None:
    """Refuse a polygon with too many cells. One that mostly misses the raster costs nothing."""
    left, bottom, right, top = extent(heights)
    cell = min(fit.grid.cell, model_grid(heights).cell)
    cells = np.minimum(outlines.areas, 2 * (right - left) * (top - bottom)) / cell**2
    largest = int(np.argmax(cells))
    limits.POLYGON_CELLS.check(cells[largest], name=names[largest])
