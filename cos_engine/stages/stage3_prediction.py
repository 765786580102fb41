"""Stage 3 for any number of polygons, and for sums of them, in bounded memory."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.sparse import csr_matrix, identity, vstack

from ..base.arrays import Floats, Ints, chunks, offsets, scaled
from ..base.progress import SILENT, Progress
from ..base.threads import mapped
from ..covariance import pieces, supports
from ..covariance.distances import Table
from ..covariance.scaling import scaled_pieces
from ..geometry import overlaps
from ..geometry.outlines import AmendedOutlines, Outlines
from .fitting import Fit
from .mixture import Mixture
from .stage2_coefficients import Conditional, Targets

PAIRS_AT_ONCE = 250_000
SINGLE_PRECISION_FROM = 20_000_000  # components; beyond, seven digits are worth half the memory


@dataclass(frozen=True)
class UnmeasuredGround:
    """Polygons less the plots within them: y = what those measured + x'β + (ω + ε) on the rest."""

    rest: Outlines | AmendedOutlines
    areas: Floats  # (polygons,) of the whole polygons, in cells
    measured: csr_matrix  # (polygons, plots) the weights that give what is known
    design: Floats  # (polygons, coefficients)
    scales: Floats  # (polygons,) s

    @classmethod
    def of(
        cls, fit: Fit, polygons: Outlines, design: Floats, progress: Progress = SILENT
    ) -> UnmeasuredGround:
        """Cut the measured plots out of the polygons."""
        areas, scales = polygons.areas / fit.grid.cell**2, fit.scales(design)
        if fit.options.method == "block" or fit.is_portable:
            return cls.apart(fit, polygons, design)
        mix = fit.layout.mix
        alone = mix.indices[mix.data == 1]
        alone = alone[~fit.plots.is_stand[alone]]  # a stand's volume is no exact measurement
        rest, shares = overlaps.carve(polygons, fit.plots.outlines.take(alone), progress)
        measured = fit.observations.design[fit.layout.observation[alone]]
        if fit.structure:  # a plot's residual counts with the polygon's scale, not its own
            shares = scaled(shares, scales, 1 / fit.scales(measured))
        of_all = shares @ identity(len(fit.plots.names), format="csr")[alone]
        return cls(rest, areas, of_all, design - shares @ measured, scales)

    @classmethod
    def apart(cls, fit: Fit, polygons: Outlines, design: Floats) -> UnmeasuredGround:
        """Take polygons that hold no plot as they are."""
        nothing = csr_matrix((polygons.count, len(fit.plots.names)))
        return cls(polygons, polygons.areas / fit.grid.cell**2, nothing, design, fit.scales(design))

    def known(self, fit: Fit) -> Floats:
        """Return what the plots within each polygon contribute to its volume per hectare."""
        return self.measured @ fit.plots.volumes

    def weighted(self, weights: Floats) -> UnmeasuredGround:
        """Return the same ground with each polygon's volume multiplied by its weight."""
        measured, design = scaled(self.measured, weights), weights[:, None] * self.design
        return replace(self, measured=measured, design=design, scales=weights * self.scales)

    def supports(
        self,
        fit: Fit,
        members: csr_matrix,
        progress: Progress = SILENT,
        *,
        table: Table | None = None,
        overlapping: bool = False,
    ) -> supports.Supports:
        """Measure the ground, and make each row of ``members`` (supports, polygons) a support."""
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
        if np.any(self.scales != 1):
            measured = scaled_pieces(measured, self.scales)
        areas, plots = members @ self.areas, None if fit.is_portable else fit.layout.supports
        return supports.combine(measured, members, areas, table, combining, plots=plots)

    def shares(self, members: csr_matrix) -> csr_matrix:
        """Return ``members`` with each row weighted by area, so that it sums to 1."""
        totals = members @ self.areas
        inverse = np.divide(1.0, totals, out=np.zeros(len(totals)), where=totals > 0)
        return scaled(members, inverse, self.areas)


def targets_at_once(fit: Fit) -> int:
    """Return how many targets keep stage 3's arrays to some tens of megabytes."""
    per_target = len(fit.posterior.weights) * fit.observations.design.shape[1] // 16
    # Products with fewer than 256 rows would wait for memory.
    return PAIRS_AT_ONCE // max(min(len(fit.layout.supports), PAIRS_AT_ONCE // 256), per_target, 1)


@dataclass(frozen=True)
class PredictionSupports:
    """Polygons and sums of them as supports, ready to be predicted by one fit."""

    fit: Fit
    unknowns: UnmeasuredGround
    sums: csr_matrix  # (sums, polygons)
    areas: supports.Supports  # the polygons, then the sums

    @classmethod
    def of(
        cls, fits: Sequence[Fit], unknowns: UnmeasuredGround, sums: csr_matrix, progress: Progress
    ) -> list[PredictionSupports]:
        """Measure the ground once, and return its supports for each fit to the same plots."""
        members = vstack([identity(unknowns.rest.count), sums], format="csr")
        table = np.hstack([fit.table for fit in fits])
        areas = unknowns.supports(fits[0], members, progress, table=table)
        columns = np.split(areas.own, np.cumsum([fit.table.shape[1] for fit in fits])[:-1], axis=1)
        return [
            cls(fit, unknowns, sums, replace(areas, own=own)) for fit, own in zip(fits, columns)
        ]

    @cached_property
    def rows(self) -> tuple[Floats, Floats]:
        """Return the design and the measured part of the polygons, and then of the sums."""
        shares, unknowns = self.unknowns.shares(self.sums), self.unknowns
        design, known = unknowns.design, unknowns.known(self.fit)
        return np.vstack([design, shares @ design]), np.append(known, shares @ known)

    def targets(self, rows: Ints, progress: Progress = SILENT) -> Targets:
        """Relate some of the polygons, or some of the sums, to the plots."""
        is_sum = rows[0] >= self.unknowns.rest.count
        opening = supports.TIGHT_OPENING if is_sum else supports.OPENING
        return self.fit.targets(self.areas.take(rows), self.rows[0][rows], opening, progress)

    def empty(self, count: int) -> Mixture:
        """Make a mixture over the fit's nodes, with room for so many rows."""
        posterior = self.fit.posterior
        kind = np.float32 if count * len(posterior.weights) >= SINGLE_PRECISION_FROM else float
        locations, scales = np.empty((2, count, len(posterior.weights)), dtype=kind)
        return Mixture(locations, scales, posterior.weights, posterior.dof)


def per_hectare(
    together: Sequence[PredictionSupports], progress: Progress, *, sums_only: bool = False
) -> list[list[Mixture]]:
    """Predict the polygons and the sums by each of some fits, which share the geometry's work.

    Each fit's sums are those of the first, or the first few of them.
    """
    first, count = together[0], together[0].unknowns.rest.count
    found = [[it.empty(0 if sums_only else count), it.empty(it.sums.shape[0])] for it in together]
    tables, knowns = [each.fit.table for each in together], [each.rows[1] for each in together]
    joint = replace(first, fit=replace(first.fit, table=np.hstack(tables)))
    starts = offsets([table.shape[1] for table in tables])

    def predict(part: tuple[int, slice]) -> None:
        is_sum, span = part
        rows = is_sum * count + np.arange(span.start, span.stop)
        shared = joint.targets(rows)
        for each, mixtures, known, start in zip(together, found, knowns, starts):
            if wanted := len(mixtures[is_sum].scales[span]):
                own = replace(
                    shared, correlation=shared.correlation[start:], own=each.areas.own[rows]
                )
                locations, scales = predictive(each.fit.conditionals, own)
                mixtures[is_sum].locations[span] = locations[:wanted] + known[rows[:wanted], None]
                mixtures[is_sum].scales[span] = scales[:wanted]

    # The sums take longest, so they begin.
    at_once, are_brief = targets_at_once(first.fit), not first.fit.observations.are_many
    parts = [(1, span) for span in chunks(len(found[0][1]), at_once // 4)]
    parts += [(0, span) for span in chunks(len(found[0][0]), at_once)]
    list(mapped(predict, parts, len(parts), progress, are_brief=are_brief))
    for each, (polygons, sums) in zip(together, [] if sums_only else found):
        # Means are linear, so those of sums can add up exactly.
        shares, sums.locations[:] = each.unknowns.shares(each.sums).tocsc(), 0.0
        for some in chunks(count, 20_000):
            sums.locations[:] += shares[:, some] @ polygons.locations[some].astype(float)
    return found


def costs(fit: Fit, polygons: Outlines) -> tuple[float, float]:
    """Guess the microseconds that measuring the polygons will take, and predicting them."""
    count, plots = polygons.count, len(fit.layout.supports)
    per_target = 0.1 * plots + len(fit.posterior.ranges) * (1 + (plots / 160) ** 2)
    return 0.025 * polygons.areas.sum() / fit.grid.cell**2 + 60 * count, per_target * count


def predictive(conditionals: list[Conditional], targets: Targets) -> tuple[Floats, Floats]:
    """Run stage 3: return each target's location and scale under each node, as (targets, nodes)."""
    locations, scales = np.empty((2, len(targets.design), conditionals[-1].nodes.stop))
    for conditional in conditionals:
        projection = conditional.project(targets)
        locations[:, conditional.nodes] = projection.mean.T
        scales[:, conditional.nodes] = np.sqrt(projection.variance.T)
    return locations, scales
