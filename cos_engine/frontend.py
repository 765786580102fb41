"""What the plugin needs beyond the library's public names. It may change.

The plugin words its messages, counts its progress and fails as the engine does, so it shares
those few names. All else that it wants to know of a model or a loss, it asks by the calls here.
"""

# ruff: noqa: F401
from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from . import crossvalidation
from .base import limits
from .base.arrays import Floats, Ints
from .base.cells import is_code, is_missing, number_readings, typed_number
from .base.drafts import check_place, not_written, replacing
from .base.errors import refusal
from .base.labels import classify, key_of, text_of
from .base.messages import (
    Message,
    Rank,
    Remark,
    language,
    listing,
    number,
    ranked,
    rounded,
    warning,
)
from .base.paths import (
    UNLIMITED,
    WAIT_SECONDS,
    is_held_open,
    patiently,
    real_path,
    safe_stem,
    scratch_folder,
)
from .base.progress import Callback, Progress
from .geometry.area_fractions import Box
from .geometry.repair import read_polygons
from .inputs.damage import look_like_classes, pairs
from .inputs.lots import are_marked
from .inputs.options import has_structure
from .inputs.regions import RegionPolygons, Regions
from .model import Model
from .stages import stage1_stan
from .tasks import plausibility, stock_map, summaries
from .tasks.estimates import Loss
from .tasks.plausibility import are_stands
from .trees.species import kind_in, kind_of
from .trees.tree_fields import number_fields
from .trees.tree_sizes import DBH_UNITS, HEIGHT_UNITS


@dataclass(frozen=True)
class ModelFacts:
    """What a front end shows of a model. The plots' arrays are empty for a portable one."""

    is_portable: bool
    species: list[str]
    region_names: list[str]
    has_structure: bool  # whether the canopy's structure was asked for and applies
    uses_measures: bool  # and whether its measures of crowns and treetops are in the regression
    diagnostics: str  # how well Stan's chains mixed; empty without Stan
    plot_volumes: Floats  # per hectare
    plot_heights: Floats
    plot_regions: Ints  # places among the region names
    plot_areas: Floats  # square metres
    plot_centres: Floats  # (plots, 2)
    plot_count: int  # of the field plots, which in those arrays the stands follow
    stand_count: int
    stand_bias: float  # percent
    growth: float | None  # the mean percent by which the volumes were grown, if they had years


def facts(model: Model) -> ModelFacts:
    """Collect what a front end shows of a model."""
    fit, plots = model._fit, model._fit.plots
    return ModelFacts(
        is_portable=fit.is_portable,
        species=list(fit.species),
        region_names=plots.region_names,
        has_structure=has_structure(fit.options),
        uses_measures=fit.observations.shrunk > 0,
        diagnostics=stage1_stan.describe(model.diagnostics) if model.diagnostics else "",
        plot_volumes=plots.volumes,
        plot_heights=plots.predictors[:, 0],
        plot_regions=plots.regions,
        plot_areas=plots.outlines.areas,
        plot_centres=plots.outlines.centroids().reshape(-1, 2),
        plot_count=len(plots.positions),
        stand_count=plots.register.stands if plots.register else 0,
        stand_bias=plots.register.bias if plots.register else 0.0,
        growth=plots.growth and 100 * (plots.growth - 1),
    )


def assumed(loss: Loss) -> tuple[float, bool]:
    """Return the shared error that was used, in percent, and whether damage was read as shares."""
    return loss._assumed.factor.shared_error, loss._assumed.damage.were_shares


def prices(loss: Loss) -> Floats:
    """Return the price of each species, or one for all."""
    return np.ones(1) if loss._assumed.prices is None else loss._assumed.prices


def about_cubic_metres(model: Model) -> list[Message]:
    """Warn if the plots' volumes cannot be cubic metres per hectare."""
    return plausibility.about_cubic_metres(model._fit.plots)


def variogram(model: Model, level: float, progress: Progress) -> summaries.Variogram:
    return summaries.variogram(model._fit, level, progress)


def error_by_height(model: Model, folds: int, progress: Progress) -> float:
    """Return the cross-validated RMSPE that the model would have without the canopy's structure."""
    options = replace(model.options, sampler="builtin", canopy="height")
    return crossvalidation.cross_validate(model._fit, folds, options, progress).rmspe


def map_stock(
    model: Model,
    cell_size: float,
    bounds: Box | None = None,
    regions: Regions | None = None,
    level: float = 0.95,
    progress: Callback = None,
) -> tuple[stock_map.MapFrame, Iterator[stock_map.Tile]]:
    """Return the grid of a map of growing stock, and its tiles, which are computed on demand."""
    fit, rasters = model._fit, model._on()
    frame = stock_map.MapFrame.over(fit, rasters[0], bounds, cell_size)
    by_region = RegionPolygons.of(fit.plots.region_names, regions)
    return frame, stock_map.tiles(fit, rasters, frame, by_region, level, Progress(progress))
