"""From plots to a fitted model: their geometry, then stages 1 and 2."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np
from scipy.sparse import csr_matrix, identity

from ..base.arrays import Bools, Floats, Ints, scaled
from ..base.progress import SILENT, Progress
from ..covariance import pieces, supports
from ..covariance.distances import KNOTS
from ..covariance.kernels import Kernel
from ..geometry.grid import Grid
from ..geometry.outlines import Outlines
from ..inputs import block, duplicate_plots
from ..inputs.options import Options, has_structure, kernel_of
from ..inputs.plots import PlotData
from ..inputs.predictors import check_estimable, design_matrix
from ..inputs.structure import Structure
from . import stage1_quadrature, stage1_register, stage1_stan
from .posterior import Observations, Posterior, Rotation
from .register import PLOT_AREA, Register
from .stage2_coefficients import Conditional, Targets, coefficients, condition

FEW_PLOTS = 1500  # with more, the rotations take too much memory to share between species
FEW_WITH_STANDS = 600  # the same with a register, which has more rotations


@dataclass(frozen=True)
class PlotSupports:
    """The plots as supports on the model's grid."""

    supports: supports.Supports
    frames: Ints  # the windows of their pieces
    observation: Ints  # (plots,) see `duplicate_plots.assign`
    mix: csr_matrix  # (observations, plots)

    @property
    def is_plain(self) -> bool:
        """Tell whether every plot is an observation of its own."""
        return bool(np.array_equal(self.observation, np.arange(len(self.observation))))


@dataclass(frozen=True)
class Fit:
    """A fitted model: the plots, the results of stages 1 and 2, and all that prediction needs."""

    options: Options
    grid: Grid
    plots: PlotData
    layout: PlotSupports
    plain: Observations  # by mean height alone
    structure: Structure | None
    observations: Observations
    posterior: Posterior
    conditionals: list[Conditional]
    table: Floats  # (knots, ranges) the kernel at the posterior's ranges
    heights: Floats  # the plots' least mean height, their tenth percentile, and their greatest
    floor: float  # the least value to report
    species: dict[str, Fit | None] = field(default_factory=dict)  # None for one that no plot has
    species_covariance: Floats | None = None  # a portable model's; see `portable.priced`
    without_measures: Fit | None = None  # a portable model's, for other cell sizes

    @property
    def is_portable(self) -> bool:
        """Tell whether the fit knows no plot, and so predicts as if far from all."""
        return not self.plots.names

    @property
    def observation_of_input(self) -> Ints:
        """Return the observation of each plot that the user gave, or -1 if it was left out."""
        rows = np.full(self.plots.input_count, duplicate_plots.LEFT_OUT)
        rows[self.plots.positions] = self.layout.observation[: len(self.plots.positions)]
        return rows

    @property
    def bias_column(self) -> int:
        """Return the place among the coefficients that a register's bias has."""
        return self.plots.design.shape[1]

    @property
    def raster_cell(self) -> float:
        """Return the cell size of the raster that was fitted. With stands, the model's is wider."""
        return self.grid.cell / (self.plots.register.coarsening if self.plots.register else 1)

    def with_bases(self, progress: Progress) -> Fit:
        """Return the fit ready to predict. A species' fit to many plots does not keep its bases."""
        if self.conditionals[0].basis is not None:
            return self
        conditionals = condition(replace(self.observations), self.posterior, None, progress)
        return replace(self, conditionals=conditionals)

    def design(self, means: Floats, regions: Ints, measures: Floats) -> Floats:
        """Return the design matrix of any supports, from their means of the rasters."""
        design = design_matrix(means, regions, len(self.plots.region_names))
        design = self.structure.extended(design, measures) if self.structure else design
        return np.insert(design, self.bias_column, 0, axis=1) if self.plots.register else design

    def scales(self, design: Floats) -> Floats:
        """Return the factor s on each support's residual; with structure it grows with height."""
        return self.structure.scales(design) if self.structure else np.ones(len(design))

    def targets(
        self,
        areas: supports.Supports,
        design: Floats,
        opening: float = supports.OPENING,
        progress: Progress = SILENT,
    ) -> Targets:
        """Relate supports, which must have their scales in them, to the observations."""
        plots, mix = self.layout.supports, self.layout.mix
        correlation = supports.correlations(areas, plots, self.table, opening, progress)
        overlap = supports.overlaps(areas, plots)
        if not self.layout.is_plain:
            correlation = np.stack([each @ mix.T for each in correlation])
            overlap = (overlap @ mix.T).tocsr()
        if self.structure:
            scales = self.scales(self.observations.design)
            correlation *= scales
            overlap = scaled(overlap, columns=scales)
        return Targets(design, correlation, overlap, areas.own, areas.nugget)


def fit_plots(
    plot_data: PlotData,
    grid: Grid,
    options: Options,
    progress: Progress = SILENT,
    *,
    saved: tuple[Ints, Posterior] | None = None,
) -> Fit:
    """Measure the plots on the model's grid, and run stages 1 and 2, also for each species.

    The assignment of plots to observations and the posterior that were ``saved`` in a model file
    spare stage 1.
    """
    laying_out, measuring, sampling, conditioning, splitting = progress.split(
        1, 2, 0 if saved else 8, 3, 4 * len(plot_data.species)
    )
    layout = _lay_out(plot_data, grid, options, saved[0] if saved else None, laying_out)
    values, design = layout.mix @ plot_data.volumes, layout.mix @ plot_data.design
    check_estimable(design, values, plot_data.region_names, are_stands=bool(plot_data.register))

    kernel, metres = kernel_of(options), KNOTS * grid.cell
    distances = supports.MutualDistances.of(layout.supports, measuring)
    mix = None if layout.is_plain else layout.mix

    def mixed(matrix: Floats) -> Floats:
        return matrix if mix is None else mix @ (mix @ matrix).T

    def correlation(range_: float) -> Floats:
        at_knots = kernel(metres, np.array([range_]))[:, 0]
        return mixed(distances.correlation(at_knots, layout.supports.own @ at_knots))

    overlap = csr_matrix(mixed(supports.mutual_overlaps(layout.supports)))
    centres = layout.mix @ layout.supports.centres * grid.cell
    observations = plain = Observations(
        values, design, centres, overlap, correlation, _bounds(plot_data, options)
    )
    structure = None
    if has_structure(options) or plot_data.register:
        measures = layout.mix @ plot_data.measures
        structure = Structure.of(design, measures, len(plot_data.region_names))
        observations = plain.structured(structure, measures)
    if structure and plot_data.register:
        bias, is_stand = plot_data.register.bias, layout.mix @ plot_data.is_stand
        register = _register(plain, structure, is_stand, bias, grid, kernel)
        observations = observations.with_register(register)
    posterior = saved[1] if saved else stage_one(observations, options, sampling)
    conditionals = condition(observations, posterior, options.priors, conditioning)
    table = kernel(metres, posterior.ranges)
    heights = np.quantile(plot_data.predictors[:, 0], [0, 0.1, 1])
    floor = 0.0 if plot_data.volumes.min() >= 0 else -np.inf
    fit = Fit(
        options,
        grid,
        plot_data,
        layout,
        plain,
        structure,
        observations,
        posterior,
        conditionals,
        table,
        heights,
        floor,
    )
    others = fit_others(fit, list(plot_data.species.values()), splitting)
    return replace(fit, species=dict(zip(plot_data.species, others)))


def without_measures(fit: Fit) -> Fit:
    """Return the model without the measures of the canopy's structure, that is, given λ = 0.

    It is fitted anew, as the few such nodes in the whole fit would be too coarse a rule.
    """
    bare = replace(fit.plots, measures=fit.plots.measures[:, :0])
    options = replace(fit.options, sampler="builtin")
    return fit.without_measures or fit_plots(bare, fit.grid, options)


def fit_others(fit: Fit, quantities: list[Floats], progress: Progress) -> list[Fit | None]:
    """Fit the same model to other quantities on the same plots; a constant one gives None.

    Priors with units would not suit them, so they get the automatic ones.
    """
    few = FEW_WITH_STANDS if fit.plots.register else FEW_PLOTS
    remembered: dict[object, Rotation] | None = {} if len(fit.plots.names) < few else None
    options, fits = replace(fit.options, sampler="builtin", priors=None), []
    for volumes, step in zip(quantities, progress.split(*[1] * len(quantities))):
        observed = replace(fit.observations, values=fit.layout.mix @ volumes, remembered=remembered)
        other, known = None, fit.layout.mix @ fit.plots.knows_species > 0.999
        if np.ptp(observed.values[known] if known.any() else 0):
            if observed.register:
                observed = _on_known(fit, observed, observed.register, known)
            posterior = stage_one(observed, options, step, summarise=False)
            rare = _dof_if_rare(observed.values[known])
            posterior = replace(posterior, dof=min(posterior.dof, rare))
            conditionals = condition(observed, posterior, None, step.held(1))
            if observed.are_many:  # their bases would take most of the memory; see `with_bases`
                conditionals = [replace(each, basis=None) for each in conditionals]
            other = replace(
                fit,
                plots=replace(fit.plots, volumes=volumes, species={}),
                observations=replace(observed, remembered=None),  # which lets go of its rotations
                posterior=posterior,
                conditionals=conditionals,
                table=kernel_of(fit.options)(KNOTS * fit.grid.cell, posterior.ranges),
                species={},
            )
        fits.append(other)
    return fits


def _on_known(fit: Fit, other: Observations, register: Register, known: Bools) -> Observations:
    """Prepare another quantity for a fit with a register, on the observations that have it.

    If only the stands have it, or only the plots, it is scaled to the level that both give.
    """
    volumes, design = fit.observations.values, fit.observations.design
    if not known.all():
        check_estimable(fit.plain.design[known], volumes[known], fit.plots.region_names)
        beta = np.delete(coefficients(fit.conditionals, fit.posterior).mean(), register.column)
        trend = np.delete(design[known], register.column, axis=1) @ beta
        other = replace(other, values=other.values * trend.sum() / volumes[known].sum())
    return replace(other, register=register.for_other(other.values, volumes, design, known))


def _dof_if_rare(values: Floats) -> float:
    """Return the degrees of freedom of a species that only a few plots carry, or else infinity.

    Its variance rests on those plots alone, and not on all the others that have none of it. Their
    effective number is Kish's, (Σy)² / Σy².
    """
    carrying = np.abs(values).sum() ** 2 / (values @ values)
    return max(float(carrying) - 1, 2.0) if carrying < min(6, len(values) / 4) else np.inf


def stage_one(
    observations: Observations, options: Options, progress: Progress, *, summarise: bool = True
) -> Posterior:
    """Find the posterior of σ², τ² and the range; with ``summarise``, also draws of them."""
    if options.sampler == "stan":
        return stage1_stan.sample(observations, options, progress)
    rule = stage1_quadrature.Resolution() if summarise else stage1_quadrature.FOR_PREDICTION
    if options.kernel == "spherical":
        rule = stage1_quadrature.FOR_SPHERICAL
    draws = stage1_quadrature.DRAWS if summarise else 0
    if observations.register:
        return stage1_register.integrate(observations, observations.register, progress, draws)
    return stage1_quadrature.integrate(
        observations, options.priors, progress, rule=rule, draws=draws
    )


def _lay_out(
    plot_data: PlotData, grid: Grid, options: Options, observation: Ints | None, progress: Progress
) -> PlotSupports:
    """Make the plots into supports, and assign them to observations unless that is given."""
    plots = plot_data.outlines
    if options.method == "block":
        as_supports, frames = block.plot_points(plots, grid), np.empty((0, 4), dtype=np.int64)
    else:
        as_supports, frames = _measured(plots, grid, progress)
    if observation is None:  # stands have errors of their own, so they may repeat any ground
        count, observation = len(plot_data.positions), np.empty(0, np.int64)
        if count:
            overlap = supports.mutual_overlaps(as_supports.take(slice(count)))
            observation = duplicate_plots.assign(overlap)
        stands = observation.max(initial=-1) + 1 + np.arange(plots.count - count)
        observation = np.append(observation, stands)
    return PlotSupports(as_supports, frames, observation, duplicate_plots.averaging(observation))


def _measured(plots: Outlines, grid: Grid, progress: Progress) -> tuple[supports.Supports, Ints]:
    """Return the plots as supports whose distances stay binned, and their pieces' windows."""
    measured = pieces.measure(plots, grid, supports.KEEP_BINS, progress=progress)
    each_alone, areas = identity(plots.count, format="csr"), plots.areas / grid.cell**2
    return supports.combine(measured, each_alone, areas, supports.KEEP_BINS), measured.frames


def _register(
    plain: Observations,
    structure: Structure,
    is_stand: Floats,
    bias: float,
    grid: Grid,
    kernel: Kernel,
) -> Register:
    """Size the stands' errors by their heights, and measure the plot that the priors speak of."""
    circle = Outlines.circles(grid.to_map(np.array([[0.25, 0.25]])), np.sqrt(PLOT_AREA / np.pi))
    plot, _ = _measured(circle, grid, SILENT)
    mean = float(np.abs(plain.values).mean())
    return Register(
        sizes=is_stand * structure.scales(plain.design) ** 2,
        heights=is_stand * structure.relative_heights(plain.design),
        column=plain.design.shape[1],
        bias_sd=float(np.log1p(bias / 100) / 1.96),
        mean=mean,
        level=mean,
        is_known=np.ones(len(is_stand), bool),
        plot_correlation=lambda at: float(
            plot.own[0] @ kernel(KNOTS * grid.cell, np.array([at]))[:, 0]
        ),
        plot_overlap=float(plot.nugget[0]),
    )


def _bounds(plot_data: PlotData, options: Options) -> tuple[float, float]:
    """Return the least and the greatest range that the priors allow, in metres."""
    if options.priors is not None:
        slowest, fastest = options.priors.decay_per_km
        return 3000 / fastest, 3000 / slowest
    plots = plot_data.outlines
    area = PLOT_AREA if plot_data.register else plots.areas.mean()
    return float(np.sqrt(area / np.pi)), float(np.hypot(*np.ptp(plots.xy, axis=0)))
