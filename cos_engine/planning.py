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
from .base.errors import refusal
from .base.messages import Message, number, rounded, warning
from .base.progress import Progress
from .covariance import supports
from .geometry.outlines import Outlines
from .inputs.assumptions import Assumptions, SharedFactor
from .inputs.raster import Raster, model_grid
from .loss.ground import HECTARE, Ground
from .loss.posterior import LossPosterior
from .loss.product import with_moments
from .stages.fitting import Fit
from .stages.mixture import Mixture
from .stages.stage2_coefficients import Projection, Targets
from .stages.stage3_prediction import UnmeasuredGround, predictive
from .tasks import plot_candidates
from .tasks.blowdowns import Blowdowns, design_of
from .tasks.estimates import check_share, median_and_bounds
from .tasks.predict import ground_of, read_groups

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
        raise refusal("Plan at least one plot, with a radius above zero.")
    check_share(level)
    cell = min(fit.grid.cell, model_grid(heights).cell)
    limits.PLOT_CELLS.check(np.pi * (radius / cell) ** 2 * count)


def plan(
    fit: Fit,
    rasters: Sequence[Raster],
    blowdowns: Blowdowns,
    rules: plot_candidates.PlotRules,
    assumed: Assumptions,
    count: int,
    level: float,
    progress: Progress,
) -> Plan:
    """Choose ``count`` plots among the candidates, one after another, and say what each gains."""
    finding, totalling, relating, choosing = progress.split(4, 2, 2, 1 + count / 20)
    plots = fit.plots.outlines.take(np.flatnonzero(~fit.plots.is_stand))
    found = plot_candidates.find(rasters, blowdowns.outlines, plots, rules, finding)
    if not len(found.centres):
        raise refusal(
            "There is no room for a plot in standing forest. Of {tried} places tried, "
            "{on_data} lie wholly on raster data, {tall} of those are tall enough, and {clear} "
            "of those are clear of blowdowns and plots. A raster must cover the standing "
            "forest too. Or try a smaller radius, a lower minimum height or more allowed "
            "ground.",
            **dict(zip(("tried", "on_data", "tall", "clear"), map(number, found.passed))),
        )
    pairs = MOST_PAIRS // 4 if fit.plots.register else MOST_PAIRS  # as it has more bases
    most = min(MOST_CANDIDATES, pairs // max(len(fit.plots.names), 1))
    kept = np.unique(np.linspace(0, len(found.centres) - 1, most).astype(int))
    centres, circles = found.centres[kept], Outlines.circles(found.centres[kept], rules.radius)

    _, one_group, _ = read_groups(None, blowdowns.outlines.count)
    ground = ground_of([fit], blowdowns, one_group, 1, assumed, totalling)
    if ground.damage.sd.any():  # their errors go with each polygon's own volume
        ground.predict(totalling.held(1))
    posterior = LossPosterior(ground, assumed)
    total = ground.supports.targets(ground.groups.index, totalling.held(1))
    matrix = design_of(
        fit, rasters, circles, found.sampled.take(kept), found.regions[kept], relating.held(0)
    )
    sites = _as_supports(fit, circles, centres, matrix, relating)
    state = _CandidateCovariances(
        ground, sites, fit.targets(sites, matrix, progress=relating.held(1)), total, count
    )

    chosen, variances = list[int](), [state.total_variance]
    free = np.ones(len(centres), dtype=bool)
    while len(chosen) < count and free.any():
        choosing(len(chosen) / count)
        best = int(np.argmax(np.where(free, state.gains(), -1.0)))
        state.measure(best)
        chosen.append(best)
        variances.append(state.total_variance)
        free &= np.hypot(*(centres - centres[best]).T) >= 2 * rules.radius + rules.gap

    # The last of these is the least that any number of plots could leave.
    sds = np.sqrt(variances) @ state.weights
    own_noise = np.sqrt(fit.posterior.nugget * total.nugget[0]) @ fit.posterior.weights
    warnings = _warnings(blowdowns, len(chosen), count)
    if assumed.factor == SharedFactor() and not ground.damage.sd.any():
        median, widths = _widths_of_the_volume(ground, total, sds, level)
        least = min(2 * ndtri(0.5 + level / 2) * own_noise * ground.groups.hectares[0], widths[-1])
    else:
        sds = np.append(sds, min(own_noise, sds[-1]))
        median, widths = _widths_of_the_loss(posterior, total, sds, level)
        widths, least = widths[:-1], widths[-1]
        if least > HARDLY * widths[0]:
            warnings.append(
                warning(
                    "plan.hardly_helps",
                    "More plots would hardly help: most of the interval comes from the damage "
                    "shares, the growth and the shared error.",
                )
            )
    heights, today = found.sampled.means[kept][chosen, 0], float(widths[0])
    return Plan(centres[chosen], heights, widths[1:], median, today, float(least), warnings)


def _volume(ground: Ground, total: Targets) -> Mixture:
    """Return today's total per hectare, at the mean damage shares."""
    locations, scales = predictive(ground.fit.conditionals, total)
    known, posterior = ground.supports.rows[1][-1], ground.fit.posterior
    return Mixture(locations + known, scales, posterior.weights, posterior.dof)


def _widths_of_the_volume(
    ground: Ground, total: Targets, sds: Floats, level: float
) -> tuple[float, Floats]:
    """Return today's median, and the width that goes with each standard deviation of the total.

    The first of these is today's. The interval keeps its shape and its median, and shrinks.
    """
    median, lower, upper = (
        median_and_bounds(_volume(ground, total), level)[:, 0] * ground.groups.hectares
    )
    shrunk = sds / sds[0] if sds[0] > 0 else np.ones(len(sds))
    bounds = median + np.outer([lower - median, upper - median], shrunk)
    return float(max(median, ground.fit.floor)), np.ptp(bounds.clip(ground.fit.floor), axis=0)


def _widths_of_the_loss(
    posterior: LossPosterior, total: Targets, sds: Floats, level: float
) -> tuple[float, Floats]:
    """Return today's median loss, and the width that goes with each sd of the total's volume.

    Damage ranges and F multiply the volume, and no plot narrows them.
    """
    ground, each = posterior.ground, np.zeros(len(sds), dtype=np.int64)
    today = _volume(ground, total).take(each)
    shrunk = with_moments(today, today.mean(), today.variance() * (sds / max(sds[0], 1e-300)) ** 2)
    losses = posterior.given_plots(ground.groups.take(each), shrunk).distribution()
    median, lower, upper = (median_and_bounds(losses, level) * ground.groups.hectares).clip(
        ground.fit.floor
    )
    return float(median[0]), upper - lower


def _warnings(blowdowns: Blowdowns, found: int, count: int) -> list[Message]:
    """Warn of blowdowns that the plan leaves out, and of too little room for the plots."""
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


def _as_supports(
    fit: Fit, circles: Outlines, centres: Floats, design: Floats, progress: Progress
) -> supports.Supports:
    """Return the candidates as the kind of support that the model's plots are."""
    if fit.options.method == "block":
        return supports.points(fit.grid.to_cells(centres), fit.table)
    each_alone = identity(circles.count, "d", "csr")
    return UnmeasuredGround.apart(fit, circles, design).supports(fit, each_alone, progress)


class _CandidateCovariances:
    """The covariances of the total and the candidates at each node, given the plots so far.

    New plots keep clear of each other and of the blowdowns, so D plays no part between those.
    """

    def __init__(
        self,
        ground: Ground,
        sites: supports.Supports,
        site_targets: Targets,
        total: Targets,
        count: int,
    ) -> None:
        """Start from the covariances given the model's own plots, with room for ``count`` more."""
        self._fit = fit = ground.fit
        self._as_supports, area = sites, ground.supports.areas.take(ground.groups.index)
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
        totals = [given.project(total) for given in self._given]
        prior = supports.correlations(sites, area, fit.table, supports.TIGHT_OPENING)[:, :, 0]

        self.total_variance = np.concatenate([each.variance[:, 0] for each in totals])
        self._variance = np.concatenate([each.variance for each in self._projections])
        self._with_total = self._covariances(prior, totals, 0)
        self._measured = np.zeros((len(nodes), count, len(sites)), dtype=np.float32)
        self._count = 0

    def gains(self) -> Floats:
        """Return how far measuring each candidate would lower the total's variance, on average."""
        return self.weights @ (self._with_total**2 / np.maximum(self._variance, 1e-300))

    def measure(self, site: int) -> None:
        """Condition all variances and covariances on a new plot at one candidate."""
        one = self._as_supports.take(slice(site, site + 1))
        prior = supports.correlations(self._as_supports, one, self._fit.table)[:, :, 0]
        earlier = self._measured[:, : self._count]
        covariance = self._covariances(prior, self._projections, site)
        covariance -= np.einsum("np,npc->nc", earlier[:, :, site], earlier)  # needs no good BLAS
        sd = np.sqrt(np.maximum(self._variance[:, [site]], 1e-300))
        loading, of_total = covariance / sd, self._with_total[:, [site]] / sd
        self._variance -= loading**2
        self._with_total -= loading * of_total
        self.total_variance = np.maximum(self.total_variance - of_total[:, 0] ** 2, 0.0)
        self._measured[:, self._count] = loading
        self._count += 1

    def _covariances(self, prior: Floats, others: list[Projection], column: int) -> Floats:
        """Return each candidate's covariance with one other target, given the model's own plots.

        The result is (nodes, candidates). ``prior`` is their correlation at each range.
        """
        return np.concatenate(
            [
                given.covariance(prior[given.index], sites, other, column)
                for given, sites, other in zip(self._given, self._projections, others)
            ]
        )
