"""Where to measure next: the plots that most narrow the interval of the total loss.

Given a node of stage 1, measuring a candidate c lowers the total's variance by
cov(total, c)² / var(c), whatever value is found. Plots are chosen one at a time by the mean of
that over the nodes, and each choice updates the covariances of all the rest.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import identity
from scipy.special import ndtri

from .base import limits
from .base.arrays import Floats
from .base.errors import BlowdownError
from .base.messages import Message, number, rounded, tr, warning
from .base.progress import Progress
from .covariance import supports
from .geometry import overlaps
from .geometry.outlines import Outlines
from .inputs.assumptions import SharedFactor
from .inputs.damage import Damage
from .inputs.raster import Raster, model_grid
from .stages.fitting import Fit
from .stages.mixture import Mixture
from .stages.multipliers import Scatter, multiplied
from .stages.stage2_coefficients import Projection, Targets
from .stages.stage3_prediction import PredictionSupports, UnmeasuredGround, predictive
from .tasks import plot_candidates
from .tasks.blowdowns import Blowdowns, design_of
from .tasks.estimates import check_share
from .tasks.fallen import Fallen, mean_shares
from .tasks.sums import HECTARE, Sums

HARDLY = 0.8  # of the width, if no number of plots leaves less
MOST_NODES = 64
MOST_CANDIDATES = 4000
MOST_PAIRS = 2_000_000  # of candidates and plots


@dataclass(frozen=True, eq=False)
class Plan:
    """New plots, best first. Widths are those of the total's interval, in the total's unit."""

    centres: Floats  # (plots, 2)
    height: Floats  # (plots,) mean canopy height
    widths: Floats  # (plots,) expected, once a plot and those before it are measured
    total: float  # today's median
    width: float  # today's width
    least_width: float  # what the blowdowns' own cell-to-cell variation leaves at best
    warnings: list[Message]


def check(fit: Fit, heights: Raster, count: int, radius: float, level: float) -> None:
    """Refuse what cannot be planned, before anything is read."""
    limits.PLANNED_PLOTS.check(count)
    if count < 1 or not 0 < radius < np.inf:
        raise BlowdownError(tr("Plan at least one plot, with a radius above zero."))
    check_share(level)
    cell = min(fit.grid.cell, model_grid(heights).cell)
    limits.PLOT_CELLS.check(np.pi * (radius / cell) ** 2 * count)


def plan(
    fit: Fit,
    rasters: Sequence[Raster],
    blowdowns: Blowdowns,
    terms: plot_candidates.PlotRules,
    assumed: tuple[Damage, SharedFactor],
    count: int,
    level: float,
    progress: Progress,
) -> Plan:
    finding, totalling, relating, choosing = progress.split(4, 2, 2, 1 + count / 20)
    found = plot_candidates.find(rasters, blowdowns.outlines, fit.survey.outlines, terms, finding)
    if not len(found.centres):
        raise BlowdownError(
            tr(
                "There is no room for a plot in standing forest. Of {tried} places tried, "
                "{on_data} lie wholly on raster data, {tall} of those are tall enough, and {clear} "
                "of those are clear of blowdowns and plots. A raster must cover the standing "
                "forest too. Or try a smaller radius, a lower minimum height or more allowed "
                "ground.",
                **dict(zip(("tried", "on_data", "tall", "clear"), map(number, found.passed))),
            )
        )
    most = min(MOST_CANDIDATES, MOST_PAIRS // max(len(fit.survey.names), 1))
    kept = np.unique(np.linspace(0, len(found.centres) - 1, most).astype(int))
    centres, circles = found.centres[kept], Outlines.circles(found.centres[kept], terms.radius)

    total = _total(fit, blowdowns, assumed[0], totalling)
    matrix = design_of(
        fit, rasters, circles, found.sampled.take(kept), found.regions[kept], relating.held(0)
    )
    sites = _sites(fit, circles, centres, matrix, relating)
    state = _State(fit, sites, fit.targets(sites, matrix, progress=relating.held(1)), total, count)

    chosen: list[int] = []
    variances = [state.total_variance.copy()]
    free = np.ones(len(centres), dtype=bool)
    while len(chosen) < count and free.any():
        choosing(len(chosen) / count)
        best = int(np.argmax(np.where(free, state.gains(), -1.0)))
        state.measure(best)
        chosen.append(best)
        variances.append(state.total_variance.copy())
        free &= np.hypot(*(centres - centres[best]).T) >= 2 * terms.radius + terms.gap

    spreads = np.sqrt(variances) @ state.weights
    warnings = _warnings(blowdowns, len(chosen), count)
    noise = np.sqrt(fit.posterior.nugget * total.support.nugget[0]) @ fit.posterior.weights
    if assumed[1] == SharedFactor() and not total.scatter.variance.any():
        median, width, widths = _widths(fit, total, spreads, level)
        least = min(2 * ndtri(0.5 + level / 2) * noise * total.hectares, widths[-1])
    else:
        spreads = np.append(spreads, min(noise, spreads[-1]))
        median, widths, least = _multiplied_widths(fit, total, spreads, assumed[1], level)
        width = float(widths[0])
        if least > HARDLY * width:
            warnings.append(
                warning(
                    "plan.hardly_helps",
                    "More plots would hardly help: most of the interval comes from the damage "
                    "shares, the growth and the shared error.",
                )
            )
    heights = found.sampled.means[kept][chosen, 0]
    return Plan(centres[chosen], heights, widths[1:], median, width, float(least), warnings)


def _widths(fit: Fit, total: _Total, spreads: Floats, level: float) -> tuple[float, float, Floats]:
    """Today's median and width, and the widths that go with the total's mean standard deviations.

    The first of these is today's. The interval keeps its shape and its median, and shrinks.
    """
    locations, scales = predictive(fit.conditionals, total.targets)
    today = Mixture(locations + total.known, scales, fit.posterior.weights, fit.posterior.dof)
    median, lower, upper = (
        today.quantile(p)[0] * total.hectares for p in (0.5, 0.5 - level / 2, 0.5 + level / 2)
    )
    shrunk = spreads / spreads[0] if spreads[0] > 0 else np.ones(len(spreads))
    bounds = np.maximum(median + np.outer([lower - median, upper - median], shrunk), fit.floor)
    widths = bounds[1] - bounds[0]
    return float(max(median, fit.floor)), float(widths[0]), widths


def _multiplied_widths(
    fit: Fit, total: _Total, spreads: Floats, factor: SharedFactor, level: float
) -> tuple[float, Floats, float]:
    """Today's median, the widths, and the last apart. Damage ranges and F do not shrink."""
    locations, scales = predictive(fit.conditionals, total.targets)
    mean, shrunk = locations @ fit.posterior.weights, spreads[:, None] / max(spreads[0], 1e-300)
    locations = total.known + mean + (locations - mean) * shrunk
    volumes = Mixture(locations, scales * shrunk, fit.posterior.weights, fit.posterior.dof)
    scatter = Scatter(*(np.repeat(each, len(spreads)) for each in vars(total.scatter).values()))
    losses = multiplied(volumes, scatter, factor)
    median, lower, upper = (
        np.maximum(losses.quantile(p) * total.hectares, fit.floor)
        for p in (0.5, 0.5 - level / 2, 0.5 + level / 2)
    )
    return float(median[0]), (upper - lower)[:-1], float(upper[-1] - lower[-1])


def _warnings(blowdowns: Blowdowns, found: int, count: int) -> list[Message]:
    warnings = []
    if skipped := np.delete(blowdowns.outlines.areas, blowdowns.usable).sum():
        warnings.append(
            warning(
                "plan.no_heights",
                "The plan leaves out {area} ha of blowdowns that lack raster data.",
                area=rounded(skipped / HECTARE),
            )
        )
    if found < count:
        warnings.append(
            warning(
                "plan.no_room",
                "There is room for only {found} of the {count} plots.",
                found=number(found),
                count=number(count),
            )
        )
    return warnings


@dataclass(frozen=True)
class _Total:
    """The grand total, per hectare."""

    support: supports.Supports
    targets: Targets
    known: float  # what measured plots within the blowdowns contribute
    hectares: float
    scatter: Scatter


def _total(fit: Fit, blowdowns: Blowdowns, damage: Damage, progress: Progress) -> _Total:
    dividing, measuring = progress.split(1, 4)
    one_group, end = np.zeros(len(blowdowns.usable), dtype=np.int64), measuring.held(1)
    division = overlaps.divide(blowdowns.outlines.take(blowdowns.usable), one_group, dividing)
    everything = Sums.of_groups(division, one_group, 1, one_group == 0)
    unknowns = UnmeasuredGround.of(fit, division.patches, blowdowns.design[division.polygon])
    unknowns = unknowns.weighted(mean_shares(damage, division))
    [forecast] = PredictionSupports.of([fit], unknowns, everything.patches, measuring)
    last, hectares = np.array([division.patches.count]), everything.hectares(division)
    scatter = Scatter(np.zeros(1), np.zeros(1))
    if damage.sd.any():
        fallen = Fallen(division, damage, SharedFactor(), everything, *forecast.per_hectare(end))
        scatter = fallen.scatter_of(everything.patches, hectares)
    support, targets = forecast.areas.take(last), forecast.targets(last, end)
    return _Total(support, targets, forecast.rows[1][-1], hectares[0], scatter)


def _sites(
    fit: Fit, circles: Outlines, centres: Floats, design: Floats, progress: Progress
) -> supports.Supports:
    """The candidates as the kind of support that the model's plots are."""
    if fit.options.method == "block":
        return supports.points(fit.grid.to_cells(centres), fit.table)
    unknowns = UnmeasuredGround.apart(fit, circles, design)
    return unknowns.supports(fit, identity(circles.count, "d", "csr"), progress)


class _State:
    """Per node, the covariances of the total and the candidates given the plots so far.

    New plots keep clear of everything else, so they share no cell and D plays no part between them.
    """

    def __init__(
        self,
        fit: Fit,
        sites: supports.Supports,
        site_targets: Targets,
        total: _Total,
        count: int,
    ) -> None:
        self._fit, self._sites = fit, sites
        # Systematic resampling, as Stan's thousands of nodes would add nothing but time.
        marks = (np.arange(MOST_NODES) + 0.5) / MOST_NODES
        picks = np.searchsorted(np.cumsum(fit.posterior.weights), marks)
        nodes, repeats = np.unique(picks, return_counts=True)
        self.weights = repeats / MOST_NODES
        self._given = [
            each.take(own - each.nodes.start)
            for each in fit.conditionals
            if len(own := nodes[each.holds(nodes)])
        ]
        self._projections = [given.project(site_targets) for given in self._given]
        totals = [given.project(total.targets) for given in self._given]
        prior = supports.correlations(sites, total.support, fit.table, supports.TIGHT_OPENING)[
            :, :, 0
        ]

        self.total_variance = np.concatenate([each.variance[:, 0] for each in totals])
        self._variance = np.concatenate([each.variance for each in self._projections])
        self._with_total = self._covariances(prior, totals, 0)
        self._measured = np.zeros((len(nodes), count, len(sites)), dtype=np.float32)
        self._count = 0

    def gains(self) -> Floats:
        return self.weights @ (self._with_total**2 / np.maximum(self._variance, 1e-300))

    def measure(self, site: int) -> None:
        one = self._sites.take(slice(site, site + 1))
        prior = supports.correlations(self._sites, one, self._fit.table)[:, :, 0]
        earlier = self._measured[:, : self._count]
        covariance = self._covariances(prior, self._projections, site)
        covariance -= (earlier[:, None, :, site] @ earlier)[:, 0]
        sd = np.sqrt(np.maximum(self._variance[:, [site]], 1e-300))
        loading, of_total = covariance / sd, self._with_total[:, [site]] / sd
        self._variance = self._variance - loading**2
        self._with_total = self._with_total - loading * of_total
        self.total_variance = np.maximum(self.total_variance - of_total[:, 0] ** 2, 0.0)
        self._measured[:, self._count] = loading
        self._count += 1

    def _covariances(self, prior: Floats, others: list[Projection], column: int) -> Floats:
        """(nodes, sites): with one other target, given the model's own plots."""
        return np.concatenate(
            [
                given.covariance(prior[given.index], sites, other, column)
                for given, sites, other in zip(self._given, self._projections, others)
            ]
        )
