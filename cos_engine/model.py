"""The library's front: `fit`, and the model that it returns."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import planning
from .base import blas, limits
from .base.errors import BlowdownError, refusal
from .base.messages import Message, rounded, warning
from .base.progress import Callback, Progress
from .crossvalidation import CrossValidation, cross_validate
from .evidence import joining
from .evidence.stands import Stands, probes, read_stands
from .evidence.years import GROWTH_RATE, Growth
from .geometry.repair import Geometry, read_polygons
from .inputs import block, duplicate_plots
from .inputs.assumptions import Assumptions, SharedFactor, read_prices
from .inputs.damage import read_damage
from .inputs.heights import treetops
from .inputs.loads import Loads
from .inputs.lots import read_lots, read_receipts
from .inputs.options import Options, has_structure
from .inputs.plots import modelled_heights, read_plots, with_species
from .inputs.raster import Raster, model_grid
from .inputs.regions import RegionPolygons, Regions
from .stages import stage1_stan
from .stages.fitting import Fit, fit_plots, without_measures
from .stages.posterior import Diagnostics
from .tasks import model_file, plausibility, plot_candidates, summaries, unstated
from .tasks.blowdowns import read_blowdowns
from .tasks.estimates import Estimate, Loss
from .tasks.predict import predict_loss

OTHER_CELL_SIZE = 0.1  # the difference beyond which the measures of structure do not carry over


def fit(
    heights: Raster,
    plots: Iterable[Geometry] = (),
    volumes: ArrayLike = (),
    *,
    radius: ArrayLike | None = None,
    regions: Iterable[object] | None = None,
    predictors: Sequence[Raster] = (),
    species: Mapping[str, ArrayLike] | None = None,
    names: Iterable[object] | None = None,
    stands: Stands | None = None,
    years: Iterable[object] | None = None,
    storm_year: object = None,
    growth_rate: float = GROWTH_RATE,
    options: Options = Options(),
    progress: Callback = None,
) -> Model:
    """Fit the model to field plots, ``stands`` or both. Coordinates are metres, in one system.

    ``plots`` are shapely polygons, or points with a ``radius`` (one for all, or one each), and
    ``volumes`` are per hectare. ``regions`` gives each region a height slope of its own, and
    ``species`` splits the volumes by name. ``names`` are used in messages. Plots with ``years``,
    and stands with them, are grown to the ``storm_year`` by the ``growth_rate``, in percent a year.
    ``progress`` is called with the share done, and may raise `Cancelled`.
    """
    plots, rasters = list(plots), [heights, *predictors]
    if stands:
        joining.check_options(options)
        limits.PLOTS_WITH_STANDS.check(len(plots))
    elif options.sampler == "stan":
        limits.STAN_PLOTS.check(len(plots))
    growth, structure = Growth.of(storm_year, growth_rate), has_structure(options)
    reading, registering, fitting = Progress(progress).split(
        1, 12 * bool(stands), 4 + len(plots) / 50 + 12 * bool(stands)
    )
    measured, warnings, grid = None, list[Message](), model_grid(heights)
    if plots or not stands:
        plot_data, modelled, top, warnings = read_plots(
            rasters, plots, volumes, radius, regions, names, structure, reading
        )
        plot_data, undated = growth.applied(with_species(plot_data, species or {}), years, "plots")
        measured, warnings = plot_data, warnings + undated
    if stands:
        register, modelled, top, left_out = read_stands(rasters, stands, structure, registering)
        register, undated = growth.applied(register, stands.years, "stands")
        plot_data, unlike = joining.joined(measured, register)
        warnings += left_out + undated + unlike
    if plot_data.register:
        grid = replace(grid, cell=grid.cell * plot_data.register.coarsening)
    elif options.method == "block":
        grid = block.coarse_grid(grid, plot_data.outlines)
    rasters[0] = modelled
    try:
        with blas.suited_to(len(plots)):
            fitted = fit_plots(plot_data, grid, options, fitting)
    except BlowdownError as error:
        # That plots were left out is often the real reason.
        message = " ".join([str(error), *warnings])
        raise BlowdownError(message, subject=error.subject, details=error.details) from error
    warnings += duplicate_plots.warnings(fitted.layout.observation, plot_data.names)
    warnings += plausibility.about_heights(plot_data, rasters[0], top)
    warnings += plausibility.about_volumes(plot_data) + plausibility.about_stands(plot_data)
    warnings += plausibility.about_register(fitted)
    warnings += plausibility.about_priors(fitted, fitting.held(1))
    warnings += plausibility.about_smoothness(fitted, fitting.held(1))
    warnings += stage1_stan.warnings(fitted.posterior.diagnostics)
    Progress(progress)(1)
    return Model(fitted, rasters, warnings, {})


class Model:
    """A fitted model, made by `fit` or `Model.load`.

    ``warnings`` says what looked wrong about the plots. ``metadata`` is yours, for anything that
    JSON can hold; it is saved with the model.
    """

    def __init__(
        self,
        fitted: Fit,
        rasters: Sequence[Raster],
        warnings: list[Message],
        metadata: dict[str, Any],
    ) -> None:
        self._fit = self._whole_fit = fitted
        self._rasters = list(rasters)
        self._fit_warnings = warnings
        self._is_on_plots = True  # whether the plots vouch for the raster's heights
        self.warnings = list(warnings)
        self.metadata = metadata

    @property
    def options(self) -> Options:
        return self._fit.options

    @property
    def diagnostics(self) -> Diagnostics | None:
        """How well Stan's chains mixed, or None if Stan was not used."""
        return self._fit.posterior.diagnostics

    def predict(
        self,
        blowdowns: Iterable[Geometry],
        *,
        groups: Iterable[object] | None = None,
        regions: Iterable[object] | None = None,
        names: Iterable[object] | None = None,
        damage: Iterable[object] | None = None,
        damage_classes: str | Mapping[object, object] = "",
        cut_from: Iterable[object] | None = None,
        fractions: ArrayLike | None = None,
        growth: float = 0.0,
        shared_error: float | None = None,
        harvest_factor: float | None = None,
        prices: float | str | Mapping[object, object] | None = None,
        hauled: ArrayLike | None = None,
        lots: Iterable[object] | None = None,
        hauled_error: float = 15.0,
        loads: Loads | None = None,
        finished: Iterable[object] | None = None,
        progress: Callback = None,
    ) -> Loss:
        """Predict the loss in each polygon, in each group and in all.

        ``damage`` is each polygon's percent that fell, a range or a class. Polygons with one
        value in ``cut_from`` are pieces of one surveyed polygon: they err in their damage together,
        and get an estimate if the whole would.
        A polygon with several owners is given once for each, in a row, with their ``fractions``.
        ``growth`` since the plots were measured and the two errors, which are 95% bounds, are
        percents too. ``hauled`` is the harvest of finished polygons or ``lots``, and NaN elsewhere.
        ``loads`` take its place, and are receipts only where all of a lot is marked ``finished``.
        Without a ``harvest_factor`` it is 1, with a warning if there are receipts or prices.
        """
        if harvest_factor is not None and not 0 < harvest_factor <= 10:
            raise refusal("The harvest factor must be above 0, such as 0.8.")
        price_list, warnings = None, list[Message]()
        if prices is not None and prices != "":
            price_list, warnings = read_prices(prices, list(self._fit.species))
        reading, predicting = Progress(progress).split(
            8 if self._fit.structure else 3, 4 + len(self._fit.plots.names) / 400
        )
        polygons, cut_from = _indexable(blowdowns), None if cut_from is None else list(cut_from)
        read = read_blowdowns(
            self._fit, self._on(), polygons, regions, names, reading, cut_from, fractions
        )
        read = read.shared_by(fractions)
        shares = read_damage(damage, damage_classes, read.names, cut_from)
        cut = read_lots(read.outlines, read.names, lots, hauled, loads, finished, reading.held(1))
        receipts = read_receipts(cut, hauled_error, read.rows >= 0, shares) if cut else None
        is_hauled = bool(receipts and receipts.of.hauled.any())
        has_receipts = bool(receipts and receipts.names)
        error, borrowed = unstated.shared_error(shared_error, has_receipts, self._fit, read)
        harvest, guessed = unstated.harvest_factor(
            harvest_factor, is_hauled, price_list is not None
        )
        factor = SharedFactor.of(growth, error, self._fit.plots.growth)
        assumed = Assumptions(shares, factor, harvest, price_list, receipts)
        warnings = [*self.warnings, *warnings, *borrowed, *guessed]
        warnings += receipts.warnings if receipts else []
        if not self._is_on_plots and self._fit.heights[0] > -1:
            warnings += plausibility.about_ground(self._fit, self._on()[0], read)
        with blas.suited_to(len(self._fit.plots.names)):
            loss = predict_loss(self._fit, read, groups, assumed, warnings, predicting)
        Progress(progress)(1)
        return loss

    def on(self, heights: Raster, predictors: Sequence[Raster] = ()) -> Model:
        """Return the same model on other rasters, of any cell size, such as another tile."""
        needed = self._fit.plots.predictors.shape[1] - 1
        if len(predictors) != needed:
            raise refusal(
                "The model was fitted with {needed} further predictors, but {given} were "
                "given. Give the same kinds of raster, in the same order.",
                needed=needed,
                given=len(predictors),
            )
        fitted, grid = self._whole_fit, model_grid(heights)
        is_other_size = abs(grid.cell / fitted.raster_cell - 1) > OTHER_CELL_SIZE
        plots = fitted.plots
        top = treetops(
            heights, probes(plots.outlines) if plots.register else plots.outlines, plots.volumes
        )
        if np.isnan(top) and fitted.heights[0] > -1:
            top = 1.4 * fitted.heights[-1]
        has_measures = fitted.observations.shrunk > 0
        heights = modelled_heights(heights, top, has_measures and not is_other_size)
        moved = Model(fitted, [heights, *predictors], self._fit_warnings, dict(self.metadata))
        if has_measures and is_other_size:
            moved._fit = without_measures(fitted)
            message = warning(
                "model.other_cell_size",
                "The model was fitted on cells of {then} m, and these are {now} m, so the "
                "canopy's structure was not used. Fit it on this raster to use that too.",
                then=rounded(fitted.raster_cell),
                now=rounded(grid.cell),
            )
            moved.warnings.append(message)
        if fitted.is_portable:
            moved._fit = replace(moved._fit, grid=replace(grid, cell=fitted.grid.cell))
            moved._is_on_plots = False
        else:
            doubts = plausibility.about_new_raster(fitted.plots, heights)
            moved.warnings += doubts or []
            moved._is_on_plots = doubts is not None
        return moved

    def parameters(self, level: float = 0.95) -> dict[str, summaries.Parameter]:
        """Summarise the posterior of β, σ² (``spatial_variance``), τ² (``nugget``) and range.

        With stands there are also ``stand_error`` and ``stand_bias``, in percent.
        """
        return summaries.parameters(self._fit, level)

    def plot_effects(self, *, progress: Callback = None) -> Estimate:
        """Estimate the spatial effect ω at each plot, per hectare."""
        return summaries.plot_effects(self._with_plots(), Progress(progress))

    def cross_validate(
        self,
        folds: int | Iterable[object] = 10,
        *,
        builtin: bool = False,
        progress: Callback = None,
    ) -> CrossValidation:
        """Refit without each fold in turn, and predict its plots.

        ``folds`` is a number of seeded random folds, 0 to leave out one plot at a time, or each
        plot's fold. With ``builtin``, a model fitted by Stan is refitted without it.
        """
        options = replace(self.options, sampler="builtin") if builtin else self.options
        return cross_validate(self._with_plots(), folds, options, Progress(progress))

    def plan_plots(
        self,
        blowdowns: Iterable[Geometry],
        count: int,
        radius: float,
        *,
        min_height: float | None = None,
        allowed: Iterable[Geometry] | None = None,
        regions: Regions | None = None,
        level: float = 0.95,
        damage: Iterable[object] | None = None,
        damage_classes: str | Mapping[object, object] = "",
        cut_from: Iterable[object] | None = None,
        growth: float = 0.0,
        shared_error: float | None = None,
        progress: Callback = None,
    ) -> planning.Plan:
        """Choose the ``count`` new plots that most narrow the interval of the total loss.

        ``min_height`` defaults to the lowest plot's, clearings aside. A model with slopes by
        region needs ``regions``: a pair of polygons and their names.
        """
        fitted, rasters, polygons = self._fit, self._on(), _indexable(blowdowns)
        planning.check(fitted, rasters[0], count, radius, level)
        reading, choosing = Progress(progress).split(1, 8)
        by_region = RegionPolygons.of(fitted.plots.region_names, regions)
        names = by_region.names_of(polygons, fitted.plots.region_names)
        cut_from = None if cut_from is None else list(cut_from)
        read = read_blowdowns(fitted, rasters, polygons, names, None, reading, cut_from)
        rules = plot_candidates.PlotRules(
            radius,
            # A cell's diagonal apart, two supports share no cell; coarse cells are let off.
            min(np.sqrt(2) * fitted.grid.cell, radius / 4),
            plot_candidates.lowest_stand(fitted) if min_height is None else min_height,
            None if allowed is None else read_polygons(list(allowed))[0],
            by_region,
        )
        shares = read_damage(damage, damage_classes, read.names, cut_from)
        factor = SharedFactor.of(growth, shared_error or 0.0, fitted.plots.growth)
        assumed = Assumptions(shares, factor)
        with blas.suited_to(len(fitted.plots.names)):
            return planning.plan(fitted, rasters, read, rules, assumed, count, level, choosing)

    def save(self, path: str | os.PathLike[str], *, portable: bool = False) -> None:
        """Write a JSON file. Unless ``portable``, it holds the plots' positions and volumes."""
        model_file.write(Path(path), self._whole_fit, self.warnings, self.metadata, portable)

    @classmethod
    def load(cls, path: str | os.PathLike[str], *, progress: Callback = None) -> Model:
        """Read a saved model. Give it a raster with `on` before predicting."""
        fitted, warnings, metadata = model_file.read(Path(path), Progress(progress))
        return cls(fitted, [], warnings, metadata)

    def _with_plots(self) -> Fit:
        if self._fit.is_portable:
            raise refusal("A portable model holds no plots.")
        return self._fit

    def _on(self) -> list[Raster]:
        if not self._rasters:
            raise refusal("A loaded model has no raster yet. Give it one with “on”.")
        return self._rasters


def _indexable(geometries: Iterable[Geometry]) -> Sequence[Geometry]:
    return geometries if isinstance(geometries, Sequence) else list(geometries)
