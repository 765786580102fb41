"""The regression on height: predictors from rasters, and the design matrix."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..base import limits
from ..base.arrays import Bools, Floats, Ints, residuals_of
from ..base.errors import BlowdownError
from ..base.messages import Message, Remark, listing, number, tr
from ..base.progress import SILENT, Progress
from ..geometry.outlines import Outlines
from .raster import Raster
from .raster_means import means

LEAST_COVER = 0.5
FULL_COVER = 0.95
SPARE_PLOTS = 3


@dataclass(frozen=True)
class RasterMeans:
    """Each raster's mean over each of some polygons. The first raster is the canopy height."""

    means: Floats  # (polygons, rasters)
    covers: Floats  # (polygons, rasters)
    spoilt: Floats  # (polygons, rasters) cells with impossible values
    measures: Floats  # (polygons, 3) of the canopy's structure; without it, no columns

    def take(self, chosen: Ints | Bools) -> RasterMeans:
        return RasterMeans(*(each[chosen] for each in vars(self).values()))

    def about_spoilt(self, remark: Remark, names: Sequence[str]) -> list[Message]:
        return remark.about(names, self.spoilt[:, 0], cells=number(self.spoilt[:, 0].sum()))

    @property
    def usable(self) -> Bools:
        return self.covers.min(axis=1) >= LEAST_COVER

    @property
    def partial(self) -> Bools:
        return self.usable & (self.covers.min(axis=1) < FULL_COVER)


def sample(
    rasters: Sequence[Raster], outlines: Outlines, progress: Progress = SILENT
) -> RasterMeans:
    steps = progress.split(*[1] * len(rasters))
    columns = [means(raster, outlines, step) for raster, step in zip(rasters, steps)]
    return RasterMeans(*map(np.column_stack, zip(*columns)))


def design_matrix(predictors: Floats, regions: Ints, region_count: int) -> Floats:
    """Return X, whose rows hold 1, the height in its region's column, and further predictors."""
    slopes = np.zeros((len(predictors), max(region_count, 1)))
    slopes[np.arange(len(predictors)), regions] = predictors[:, 0]
    return np.column_stack([np.ones(len(predictors)), slopes, predictors[:, 1:]])


def check_estimable(
    design: Floats, values: Floats, regions: list[str], *, are_stands: bool = False
) -> None:
    """Refuse plots from which the regression cannot be learnt."""
    if problem := _why_not_estimable(design, values, regions):
        problem += f" {tr('Each stand counts as a plot here.')}" * are_stands
        raise BlowdownError(problem, subject="stands" if are_stands else "plots")


def _why_not_estimable(design: Floats, values: Floats, regions: list[str]) -> str:
    """Say why the regression cannot be learnt from these plots, or return an empty text."""
    count, coefficients = design.shape
    limits.COEFFICIENTS.check(coefficients)
    if count < coefficients + SPARE_PLOTS:
        return tr(
            "There are too few usable plots: {count}, where this model needs at least {needed}. "
            "Add plots, or use fewer regions and predictors.",
            count=count,
            needed=coefficients + SPARE_PLOTS,
        )
    if _is_constant(values):
        return tr("All plots have the same volume. Check that the right field is chosen.")
    slopes = design[:, 1 : 1 + max(len(regions), 1)]
    if _is_constant(slopes.sum(axis=1)):
        return tr("All plots have the same canopy height. Check the raster and its band.")
    if empty := [name for name, column in zip(regions, slopes.T) if not column.any()]:
        return tr(
            "No plots with trees lie in these regions: {names}. "
            "Join each to a neighbour, or use one slope for all.",
            names=listing(empty),
        )
    unit = design / np.maximum(np.linalg.norm(design, axis=0), 1e-300)
    if np.linalg.svd(unit, compute_uv=False)[-1] < 1e-6:
        return tr(
            "The predictors are collinear at the plots: one is constant, or follows from the "
            "others. Remove that predictor."
        )
    if np.linalg.norm(residuals_of(unit, values)) < 1e-6 * np.linalg.norm(values):
        return tr(
            "The volumes follow exactly from the predictors, so they say nothing about the "
            "uncertainty. Choose the field with the volumes measured on the ground."
        )
    return ""


def _is_constant(values: Floats) -> bool:
    return bool(np.ptp(values) <= 1e-7 * np.abs(values).max())
