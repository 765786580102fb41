"""How receipts change every other figure.

Write X for a row's loss without the shared factor F. Given a node of stage 1 and the scale u of
its variances, the rows are jointly Gaussian, and the receipts y are one more observation of them:

    y / F ~ N(m, K)        K = u Σ + the damage ranges' covariance + the receipts' noise

where m and Σ are the lots' mean and covariance given the plots. Any other row, with the mean m₀,
the variance v₀ and the covariances k with the lots, then has the loss

    F X ~ N(k'K⁻¹y + F (m₀ − k'K⁻¹m),  F² (v₀ − k'K⁻¹k))

So a high receipt raises its neighbour in three ways. Through k, as far as the two share a site,
the errors of the regression, or the surveyor's error. Through F, whose posterior the receipts
move. And through the weights of the nodes and of u, which their likelihood changes
(components.py).
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..base.arrays import Floats, Ints, scaled
from ..base.labels import MISSING
from ..base.progress import Progress
from ..base.threads import mapped
from ..covariance import supports
from ..inputs.assumptions import SharedFactor
from ..stages.mixture import Mixture
from .components import weigh
from .damage import DamageErrors, DamageVariance
from .ground import Ground, Rows, among, memberships
from .product import MARKS, pooled


@dataclass(frozen=True)
class UpdatedRows:
    """The loss of whole rows, not per hectare, given the plots and the receipts."""

    shape: Mixture  # as it would be if F and the open polygons' shares were known
    open_damage: DamageVariance  # what the shares of polygons without a receipt still add
    mean: Floats
    variance: Floats
    from_factor: Floats  # the part of the variance that knowing F would remove
    standing: Floats  # the mean of the volume at the storm, times the mean shares


class ReceiptUpdate:
    """What the receipts make of any row.

    ``volumes`` are the lots' receipts as losses, and ``error`` is their relative standard
    deviation. What is observed are the lots, or their pools where they are too many.
    """

    def __init__(
        self,
        ground: Ground,
        damage: DamageErrors,
        factor: SharedFactor,
        volumes: Floats,
        error: float,
        progress: Progress,
    ) -> None:
        """Find each receipt's noise and the covariances of the lots, and weigh the components."""
        self._ground, self.factor, self.volumes, self.error = ground, factor, volumes, error
        self.damage = damage
        # The noise follows the expected loss and not the receipt, or low receipts would weigh more.
        mean, variance = ground.moments(ground.lots)
        variance += damage.variance(ground.lots.patches).variance
        self.noise = error**2 * (mean**2 + variance) + (1e-6 * volumes) ** 2

        # These are each patch's parts (patches, lots) of its lot's loss, and of a correction to it.
        # The second lies between what independent patches would get, and wholly correlated ones.
        mean, variance = ground.moments(ground.patches)
        doubt = (variance + damage.variance(ground.patches.patches).variance) ** 0.75
        doubt /= np.sqrt(ground.fractions)  # so that co-owners share theirs by their fractions
        self.lot_shares, self.correction_shares = (
            scaled(memberships(ground.lot, len(volumes)).T, each, 1 / (ground.lots.patches @ each))
            for each in (mean.clip(1e-9), doubt.clip(1e-12))
        )

        observed, posterior = ground.observed, ground.fit.posterior
        targets = ground.supports.targets(observed.index, progress.held(0))
        self._kriging = [given.kriging_weights(targets) for given in ground.fit.conditionals]
        self._overlaps, self._members = ground.overlaps_with(observed), observed.patches.T.tocsr()
        self.from_damage = damage.covariances_with(observed.patches)
        means = ground.given_plots(observed).locations.T * observed.hectares
        moments = (
            (means[at], each) for at, each in self.covariances(observed, np.ones(len(means)))
        )
        fixed = self.from_damage(observed.patches) + np.diag(ground.pooling @ self.noise)
        self.components = weigh(
            posterior, factor, ground.pooling @ volumes, moments, fixed, progress
        )

    def updated(self, rows: Rows, progress: Progress) -> UpdatedRows:
        """Return the rows' loss given the receipts."""
        # First comes what they say of the error that the surveyor makes in all shares.
        loadings, components = self.damage.common(self._ground.observed.patches), self.components
        surveyor, unknown = loadings @ components.surprise(), 1 - components.explained(loadings)
        unfinished = among(rows.patches, self._ground.lot == MISSING)
        damage, gaussian = (
            self.damage.variance(rows.patches),
            self.damage.variance(unfinished, unknown),
        )
        open_damage = gaussian.within_ranges(float(surveyor), unknown)

        def part(some: slice) -> list[Floats]:
            return self._condition(rows.take(some), damage.variance[some], gaussian.variance[some])

        spans = self._ground.chunks(rows)
        parts = mapped(part, spans, len(spans), progress, are_brief=len(rows) < 300)
        locations, scales, mean, variance, *others = map(np.concatenate, zip(*parts))
        variance += components.factor_mean**2 * (open_damage.variance - gaussian.variance)
        shape = Mixture(locations, scales, np.diff(MARKS), np.inf)
        return UpdatedRows(shape, open_damage, mean, variance, *others)

    def _condition(self, rows: Rows, damage_variance: Floats, open_damage: Floats) -> list[Floats]:
        """Apply the formula at the top of this file in every component, and mix the components.

        Return the shape's locations and scales, and then the arrays that end an `UpdatedRows`.
        """
        found, before = self.components, self._ground.given_plots(rows)
        m0, v0 = before.locations.T * rows.hectares, (before.scales.T * rows.hectares) ** 2
        from_damage = self.from_damage(rows.patches)
        u, factor = found.variance_scales[:, None], found.factor_means[..., None]

        means, slopes, variances, standing = np.zeros((4, *found.weights.shape, len(rows)))
        for node, from_volume in self.covariances(rows, found.weights.sum(axis=1)):
            basis, precision = found.bases[node], found.precisions[node, ..., None]
            from_volume = u[..., None] * (from_volume @ basis)
            k = from_volume + from_damage @ basis  # (scales, rows, observed), where K is diagonal
            received = precision * found.received[node].T  # K⁻¹y
            expected = precision * found.expected[node].T  # K⁻¹m
            slopes[node] = m0[node] - (k @ expected)[..., 0]
            means[node] = (k @ received)[..., 0] + factor[node] * slopes[node]
            variances[node] = u * v0[node] + damage_variance - (k**2 @ precision)[..., 0]
            # The standing volume is the same row without the shares' errors.
            surprise = received - factor[node, ..., None] * expected
            standing[node] = factor[node] * m0[node] + (from_volume @ surprise)[..., 0]

        variances, weights = np.maximum(variances, 0), found.weights.ravel()
        from_factor = found.factor_variances[..., None] * (slopes**2 + variances)
        narrow = factor**2 * np.maximum(variances - open_damage, 0.01 * variances)
        means, variances, narrow, from_factor, standing = (
            each.reshape(len(weights), -1).T
            for each in (means, factor**2 * variances, narrow, from_factor, standing)
        )
        squares = (means - (means @ weights)[:, None]) ** 2 + variances + from_factor
        shape = pooled(Mixture(means, np.sqrt(narrow), weights, np.inf))
        moments = [each @ weights for each in (means, squares, from_factor, standing)]
        return [shape.locations, shape.scales, *moments]

    def corrected(self, draws: Floats, picks: tuple[Ints, ...], rng: np.random.Generator) -> Floats:
        """Turn draws of X given the plots, (draws, patches), into draws of the loss given all.

        ``picks`` holds each draw's node and scale. Each draw yields receipts of its own, and moves
        by k'K⁻¹ times what those miss the real ones by.
        """
        ground, found, (nodes, scales) = self._ground, self.components, picks
        means = found.factor_means[picks][:, None]
        sds = np.sqrt(np.log1p(found.factor_variances[picks][:, None] / means**2))
        factors = means * np.exp(sds * rng.standard_normal(means.shape) - sds**2 / 2)
        noise = np.sqrt(self.noise) * rng.standard_normal((len(draws), len(self.noise)))
        misfit = self.volumes / factors - draws @ ground.lots.patches.T - noise
        from_damage = self.from_damage(ground.patches.patches)
        for node, from_volume in self.covariances(ground.patches, found.weights.sum(axis=1)):
            at, basis = np.flatnonzero(nodes == node), found.bases[node]
            solved = (misfit[at] @ basis * found.precisions[node, scales[at]]) @ basis.T
            draws[at] += found.variance_scales[scales[at], None] * (solved @ from_volume.T)
            draws[at] += solved @ from_damage.T
        return draws * factors

    def covariances(self, rows: Rows, weights: Floats) -> Iterator[tuple[int, Floats]]:
        """Yield each node that has weight, with the volumes' covariances (rows, observed rows).

        They are the model's σ²C + τ²D, less what the plots explain of it, and plus what the
        uncertainty of the coefficients adds.
        """
        ground, observed = self._ground, self._ground.observed
        targets, areas = ground.supports.targets(rows.index), ground.supports.areas
        lots = areas.take(observed.index)
        digits: type = np.float64
        if rows.index[0] < len(ground.patches):  # a polygon's shift needs fewer digits than K
            opening = supports.OPENING if ground.is_pooled else supports.MUTUAL_OPENING
            lots, digits = replace(lots, opening=lots.opening.clip(opening)), np.float32
        to_plots: Floats = (targets.correlation + 1e-18).astype(digits)  # but no slow denormals
        correlation = supports.correlations(areas.take(rows.index), lots, ground.fit.table)
        overlap = (rows.patches @ self._overlaps).toarray()
        # A row's covariance with itself is known more exactly than the quadtrees give it.
        both = (rows.patches @ self._members).toarray()
        is_same = (both == rows.patches.getnnz(1)[:, None]) & (both == observed.patches.getnnz(1))
        (row, lot), sizes = np.nonzero(is_same), np.outer(rows.hectares, observed.hectares)
        own = np.square(ground.given_plots(rows).scales[row], dtype=float) * sizes[row, lot, None]

        for given, (on_plots, on_design) in zip(ground.fit.conditionals, self._kriging):
            for at in np.flatnonzero(weights[given.nodes]):
                spatial, nugget = given.spatial_variance[at], given.nugget[at]
                explained = spatial * (to_plots[given.index] @ on_plots[at].astype(digits))
                explained = explained + nugget * (targets.overlap @ on_plots[at])
                found = spatial * correlation[given.index] - explained
                found = (found + targets.design @ on_design[at]) * sizes + nugget * overlap
                found[row, lot] = own[:, given.nodes.start + at]
                yield given.nodes.start + at, found
