"""Stage 3 for any number of polygons, and for sums of them, in bounded memory."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_matrix, diags, identity, vstack

from ..base.arrays import Floats, chunks
from ..base.progress import SILENT, Progress
from ..covariance import pieces, supports
from ..covariance.scaling import scaled_pieces
from ..geometry import overlaps
from ..geometry.outlines import Outlines
from .fitting import Fit
from .mixture import Mixture
from .stage2_coefficients import Conditional, Targets

PAIRS_AT_ONCE = 250_000
SINGLE_PRECISION_FROM = 20_000_000  # components; beyond, seven digits are worth half the memory


@dataclass(frozen=True)
class Unknowns:
    """Polygons less their measured plots: y = known + design'β + (ω + ε) on the rest."""

    rest: Outlines
    areas: Floats  # (polygons,) of the whole polygons, in cells
    known: Floats  # (polygons,)
    design: Floats  # (polygons, coefficients)
    scales: Floats  # (polygons,) s

    @classmethod
    def of(
        cls, fit: Fit, polygons: Outlines, design: Floats, progress: Progress = SILENT
    ) -> Unknowns:
        areas, scales = polygons.areas / fit.grid.cell**2, fit.scales(design)
        if fit.options.method == "block":
            return cls(polygons, areas, np.zeros(polygons.count), design, scales)
        mix = fit.layout.mix
        alone = mix.indices[mix.data == 1]
        rest, shares = overlaps.carve(polygons, fit.survey.outlines.take(alone), progress)
        measured = fit.observations.design[fit.layout.observation[alone]]
        if fit.structure:  # a plot's residual counts with the polygon's scale, not its own
            shares = diags(scales) @ shares @ diags(1 / fit.scales(measured))
        return cls(
            rest, areas, shares @ fit.survey.volumes[alone], design - shares @ measured, scales
        )

    def supports(
        self,
        fit: Fit,
        members: csr_matrix,
        progress: Progress = SILENT,
        *,
        table: pieces.Table | None = None,
        overlapping: bool = False,
    ) -> supports.Supports:
        """One support for each row of ``members`` (supports, polygons)."""
        measuring, combining = progress.split(6, 1)
        table = fit.table if table is None else table
        measured = pieces.measure(
            self.rest,
            fit.grid,
            table,
            fit.layout.frames,
            overlapping=overlapping,
            progress=measuring,
        )
        if fit.structure:
            measured = scaled_pieces(measured, self.scales)
        areas, plots = members @ self.areas, fit.layout.supports
        return supports.combine(measured, members, areas, table, combining, plots=plots)

    def shares(self, members: csr_matrix) -> csr_matrix:
        """``members`` with each row weighted by area, to sum to 1."""
        totals = members @ self.areas
        inverse = np.divide(1.0, totals, out=np.zeros(len(totals)), where=totals > 0)
        return (diags(inverse) @ members @ diags(self.areas)).tocsr()


def targets_at_once(fit: Fit) -> int:
    """As many as keep stage 3's arrays to some tens of megabytes."""
    per_target = len(fit.posterior.weights) * fit.observations.design.shape[1] // 16
    return PAIRS_AT_ONCE // max(len(fit.layout.supports), per_target)


def forecast(
    fit: Fit, unknowns: Unknowns, sums: csr_matrix, progress: Progress = SILENT
) -> tuple[Mixture, Mixture]:
    """The distributions per hectare of the polygons, and of the sets in the rows of ``sums``."""
    count, plots, nodes = unknowns.rest.count, len(fit.layout.supports), len(fit.posterior.weights)
    # In microseconds, roughly.
    per_target = 0.1 * plots + len(fit.posterior.ranges) * (1 + (plots / 160) ** 2)
    measuring, predicting, totalling = progress.split(
        0.13 * unknowns.areas.sum() + 80 * count, per_target * count, 5 * per_target * sums.shape[0]
    )
    areas = unknowns.supports(fit, vstack([identity(count), sums], format="csr"), measuring)
    shares = unknowns.shares(sums)
    at_once = targets_at_once(fit)

    def predict(
        rows: slice, design: Floats, opening: float, step: Progress
    ) -> tuple[Floats, Floats]:
        return predictive(fit.conditionals, fit.targets(areas.take(rows), design, opening, step))

    precision = np.float64 if count * nodes < SINGLE_PRECISION_FROM else np.float32
    locations, scales = np.empty((2, count, nodes), dtype=precision)
    sum_locations, sum_scales = np.zeros((2, sums.shape[0], nodes))
    by_polygon = shares.tocsc()
    for rows in chunks(count, at_once):
        step = predicting.held(rows.start / count)
        location, scales[rows] = predict(rows, unknowns.design[rows], supports.OPENING, step)
        location += unknowns.known[rows, None]
        locations[rows] = location
        # Means are linear, so those of sums add up exactly; only their scales need the trees.
        touched = np.unique(by_polygon[:, rows].indices)
        sum_locations[touched] += by_polygon[:, rows][touched] @ location
    for rows in chunks(sums.shape[0], at_once // 4):
        among_all, design = (
            slice(count + rows.start, count + rows.stop),
            shares[rows] @ unknowns.design,
        )
        step = totalling.held(rows.start / sums.shape[0])
        _, sum_scales[rows] = predict(among_all, design, supports.TIGHT_OPENING, step)

    weights, dof = fit.posterior.weights, fit.posterior.dof
    return Mixture(locations, scales, weights, dof), Mixture(
        sum_locations, sum_scales, weights, dof
    )


def predictive(conditionals: list[Conditional], targets: Targets) -> tuple[Floats, Floats]:
    """Stage 3: the location and scale of each target under each node, both (targets, nodes)."""
    locations, scales = np.empty((2, len(targets.design), conditionals[-1].nodes.stop))
    for conditional in conditionals:
        projection = conditional.project(targets)
        locations[:, conditional.nodes] = projection.mean.T
        scales[:, conditional.nodes] = np.sqrt(projection.variance.T)
    return locations, scales
