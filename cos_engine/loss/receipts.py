"""How receipts change every other figure.

Write X for a row's loss without the shared factor F. Given a node of stage 1 and the scale u of
its variances, the rows are jointly Gaussian, and the receipts y are one more observation of them:

    y / F ~ N(m, K)        K = u Σ + the damage ranges' covariance + the receipts' noise

where m and Σ are the lots' mean and covariance given the plots. Any other row, with the mean m₀,
the variance v₀ and the covariances k with the lots, then has the loss

    F X ~ N(k'K⁻¹y + F (m₀ − k'K⁻¹m),  F² (v₀ − k'K⁻¹k))

So a high receipt raises its neighbour in three ways. Through k, as far as the two share a site,
the errors of the regression, or the surveyor's error. Through F, whose posterior the receipts
move. And through the weights of the nodes and of u, which their likelihood changes.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.special import logsumexp

from ..base.arrays import Floats, Ints, scaled
from ..base.labels import MISSING
from ..base.progress import Progress
from ..base.threads import mapped
from ..covariance import supports
from ..inputs.assumptions import SharedFactor
from ..stages.many_plots import inverse_root
from ..stages.mixture import Mixture
from ..stages.stage1_quadrature import gauss_rule
from .damage import DamageErrors, DamageVariance
from .ground import Ground, Rows, memberships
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
    """The posterior of the nodes, of u and of F given the receipts, and what it makes of any row.

    ``volumes`` are the lots' receipts as losses, and ``error`` is their relative standard
    deviation. What is observed are the lots, or their pools where they are too many. Arrays that
    begin with (nodes, scales) have one entry for each component of the posterior.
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
        self._ground, self.damage, self.factor = ground, damage, factor
        self.volumes, self.error = volumes, error
        observed, fit = ground.observed, ground.fit
        # The noise follows the expected loss and not the receipt, or low receipts would weigh more.
        mean, variance = ground.moments(ground.lots)
        variance += damage.variance(ground.lots.patches).variance
        self.noise = error**2 * (mean**2 + variance) + (1e-6 * volumes) ** 2

        # Each patch's part (patches, lots) of its lot's loss, and of what the receipt corrects.
        mean, variance = ground.moments(ground.patches)
        # The latter lies between what independent patches would get, and wholly correlated ones.
        doubt = (variance + damage.variance(ground.patches.patches).variance) ** 0.75
        self.lot_shares, self.correction_shares = (
            scaled(memberships(ground.lot, len(volumes)).T, each, 1 / (ground.lots.patches @ each))
            for each in (mean.clip(1e-9), doubt.clip(1e-12))
        )

        targets = ground.supports.targets(observed.index, progress.held(0))
        self._kriging = [given.kriging_weights(targets) for given in fit.conditionals]
        self._overlaps = ground.overlaps_with(observed)
        self._received = ground.pooling @ volumes  # y
        self._expected = ground.given_plots(observed).locations.T * observed.hectares  # m
        fixed = damage.covariance(observed.patches, observed.patches)
        self._diagonalise(fixed + np.diag(ground.pooling @ self.noise), progress)
        self._weigh()

    def covariances(self, rows: Rows) -> Iterator[Floats]:
        """Yield for each node the volumes' covariances (rows, observed rows) given the plots.

        They are those of the model, σ²C + τ²D, less what the plots explain of them, and plus what
        the uncertainty of the coefficients adds.
        """
        ground, observed = self._ground, self._ground.observed
        targets, areas = ground.supports.targets(rows.index), ground.supports.areas
        correlation = supports.correlations(
            areas.take(rows.index), areas.take(observed.index), ground.fit.table
        )
        overlap = (rows.patches @ self._overlaps).toarray()
        # A row's covariance with itself is known more exactly than the quadtrees give it.
        both = (rows.patches @ observed.patches.T).toarray()
        is_same = (both == rows.patches.getnnz(1)[:, None]) & (both == observed.patches.getnnz(1))
        (row, lot), sizes = np.nonzero(is_same), np.outer(rows.hectares, observed.hectares)
        own = np.square(ground.given_plots(rows).scales[row], dtype=float) * sizes[row, lot, None]

        for given, (on_plots, on_design) in zip(ground.fit.conditionals, self._kriging):
            for at, (spatial, nugget) in enumerate(zip(given.spatial_variance, given.nugget)):
                explained = spatial * (targets.correlation[given.index] @ on_plots[at])
                explained += nugget * (targets.overlap @ on_plots[at])
                found = spatial * correlation[given.index] - explained
                found = (found + targets.design @ on_design[at]) * sizes + nugget * overlap
                found[row, lot] = own[:, given.nodes.start + at]
                yield found

    def updated(self, rows: Rows, progress: Progress) -> UpdatedRows:
        """Return the rows' loss given the receipts."""
        damage = self.damage.variance(rows.patches).variance
        unfinished = scaled(rows.patches, columns=1.0 * (self._ground.lot == MISSING))
        surveyor, unknown = self._surveyors_error()
        gaussian = self.damage.variance(unfinished, unknown)
        open_damage = gaussian.within_ranges(surveyor, unknown)

        def part(some: slice) -> list[Floats]:
            return self._condition(rows.take(some), damage[some], gaussian.variance[some])

        spans = self._ground.chunks(rows)
        parts = mapped(part, spans, len(spans), progress, are_brief=True)
        locations, scales, mean, variance, *others = map(np.concatenate, zip(*parts))
        variance += self.factor_mean**2 * (open_damage.variance - gaussian.variance)
        shape = Mixture(locations, scales, np.diff(MARKS), np.inf)
        return UpdatedRows(shape, open_damage, mean, variance, *others)

    def surprise(self) -> Floats:
        """Return the posterior mean of K⁻¹(y / F − m). Times a quantity's k, it is its shift."""
        rotated = np.einsum("nl,nlk->nk", self._expected, self.bases)[:, None]
        rotated = (self._received @ self.bases)[:, None] / self.factor_means[..., None] - rotated
        solved = np.einsum("ns,nsk->nk", self.weights, self.precisions * rotated)
        return np.einsum("nlk,nk->l", self.bases, solved)

    def pick(self, count: int, rng: np.random.Generator) -> tuple[Ints, ...]:
        """Draw components by their weights, as the arrays of their nodes and of their scales."""
        picks = rng.choice(self.weights.size, count, p=self.weights.ravel())
        return np.unravel_index(picks, self.weights.shape)

    def corrected(
        self, draws: Floats, components: tuple[Ints, ...], rng: np.random.Generator
    ) -> Floats:
        """Turn draws of X given the plots, (draws, patches), into draws of the loss given all.

        Each draw yields receipts of its own, and moves by k'K⁻¹ times what they miss the real by.
        """
        ground, (nodes, scales) = self._ground, components
        means = self.factor_means[components][:, None]
        sds = np.sqrt(np.log1p(self.factor_variances[components][:, None] / means**2))
        factors = means * np.exp(sds * rng.standard_normal(means.shape) - sds**2 / 2)
        noise = np.sqrt(self.noise) * rng.standard_normal((len(draws), len(self.noise)))
        misfit = self._received / factors - draws @ ground.observed.patches.T - noise
        from_damage = self.damage.covariance(ground.patches.patches, ground.observed.patches)
        for node, from_volume in enumerate(self.covariances(ground.patches)):
            at, basis = np.flatnonzero(nodes == node), self.bases[node]
            solved = (misfit[at] @ basis * self.precisions[node, scales[at]]) @ basis.T
            draws[at] += self.variance_scales[scales[at], None] * (solved @ from_volume.T)
            draws[at] += solved @ from_damage.T
        return draws * factors

    def _condition(self, rows: Rows, damage_variance: Floats, open_damage: Floats) -> list[Floats]:
        """Apply the formula at the top of this file in every component, and sum up over them."""
        before, hectares = self._ground.given_plots(rows), rows.hectares[:, None]
        prior_mean, prior_variance = (
            (before.locations * hectares).T,
            (before.scales * hectares).T ** 2,
        )
        from_damage = self.damage.covariance(rows.patches, self._ground.observed.patches)
        scales, factor = self.variance_scales[:, None], self.factor_means[..., None]

        means, slopes, variances, standing = np.empty((4, *self.weights.shape, len(rows)))
        for node, from_volume in enumerate(self.covariances(rows)):
            basis, precision = self.bases[node], self.precisions[node, ..., None]
            from_volume = scales[..., None] * (from_volume @ basis)
            k = from_volume + from_damage @ basis  # (scales, rows, observed), where K is diagonal
            received = precision * (self._received @ basis)[:, None]  # K⁻¹y
            expected = precision * (self._expected[node] @ basis)[:, None]  # K⁻¹m
            slopes[node] = prior_mean[node] - (k @ expected)[..., 0]
            means[node] = (k @ received)[..., 0] + factor[node] * slopes[node]
            variances[node] = scales * prior_variance[node] + damage_variance
            variances[node] -= (k**2 @ precision)[..., 0]
            surprise = received - factor[node, ..., None] * expected
            standing[node] = factor[node] * prior_mean[node] + (from_volume @ surprise)[..., 0]

        variances, weights = np.maximum(variances, 0), self.weights.ravel()
        from_factor = self.factor_variances[..., None] * (slopes**2 + variances)
        closed = factor**2 * np.maximum(variances - open_damage, 0.01 * variances)
        means, variances, closed, from_factor, standing = (
            each.reshape(len(weights), -1).T
            for each in (means, factor**2 * variances, closed, from_factor, standing)
        )
        mean = means @ weights
        variance = ((means - mean[:, None]) ** 2 + variances + from_factor) @ weights
        shape = pooled(Mixture(means, np.sqrt(closed), weights, np.inf))
        return [
            shape.locations,
            shape.scales,
            mean,
            variance,
            from_factor @ weights,
            standing @ weights,
        ]

    def _surveyors_error(self) -> tuple[float, float]:
        """Return the posterior mean and variance of the error that all damage shares have."""
        loadings = self.damage.common(self._ground.observed.patches)
        known = np.einsum(
            "ns,nsk,nk->", self.weights, self.precisions, (loadings @ self.bases) ** 2
        )
        return float(loadings @ self.surprise()), 1 - float(known)

    def _diagonalise(self, fixed: Floats, progress: Progress) -> None:
        """Find for each node a basis in which K is diagonal, whatever the scale u.

        ``fixed`` is the part of K that u does not scale.
        """
        whitener, count = inverse_root(fixed), len(self._received)
        self.bases = np.empty((len(self._expected), count, count))
        self._eigenvalues = np.empty((len(self._expected), count))
        for node, covariance in enumerate(self.covariances(self._ground.observed)):
            progress(node / len(self.bases))
            whitened = whitener @ (covariance + covariance.T) @ whitener.T / 2
            values, vectors = np.linalg.eigh(whitened)
            self.bases[node], self._eigenvalues[node] = whitener.T @ vectors, np.maximum(values, 0)

    def _weigh(self) -> None:
        """Choose a few scales u by their posterior, and weigh every node and scale anew."""
        posterior = self._ground.fit.posterior
        received = (self._received @ self.bases)[:, None]
        expected = np.einsum("nl,nlk->nk", self._expected, self.bases)[:, None]

        def given(log_scales: Floats) -> tuple[Floats, Floats, Floats, Floats]:
            """Return each component's log density, its diagonal of K⁻¹, and the moments of F."""
            precisions = 1 / (np.exp(log_scales)[:, None] * self._eigenvalues[:, None] + 1)
            logs, mean, variance = _integrate_factor(self.factor, received, expected, precisions)
            logs += np.log(posterior.weights)[:, None] + np.log(precisions).sum(axis=2) / 2
            if np.isfinite(posterior.dof):  # then u is dof / χ²(dof) given the plots
                logs -= posterior.dof / 2 * (log_scales + np.exp(-log_scales))
            return logs, precisions, mean, variance

        log_scales = log_widths = np.zeros(1)
        if reach := np.sqrt(2 / posterior.dof):
            grid = np.linspace(-5 * reach - 0.5, 7 * reach + 1.5, 61)
            logs = logsumexp(given(grid)[0], axis=0)
            count = 5 if posterior.dof < 20 else 3
            log_scales, weights = gauss_rule(grid, np.exp(logs - logsumexp(logs)), count)
            log_widths = np.log(weights + 1e-300) - np.interp(log_scales, grid, logs)
        logs, self.precisions, self.factor_means, self.factor_variances = given(log_scales)
        self.weights = np.exp(logs + log_widths - logsumexp(logs + log_widths))
        self.variance_scales = np.exp(log_scales)
        self.factor_mean = float(np.sum(self.weights * self.factor_means))
        square = np.sum(self.weights * (self.factor_means**2 + self.factor_variances))
        self.factor_median = self.factor_mean**2 / float(np.sqrt(square))  # as it is lognormal


def _integrate_factor(
    factor: SharedFactor, received: Floats, expected: Floats, precisions: Floats
) -> tuple[Floats, Floats, Floats]:
    """Return the log of the receipts' likelihood with F integrated out, and F's mean and variance.

    The last axis of each array runs over the observed rows, in a basis where K is diagonal. Each
    component has a grid of log F of its own, which closes in on its posterior round by round.
    """
    yy, ym, mm = (
        np.sum(precisions * each, axis=-1, keepdims=True)
        for each in (received**2, received * expected, expected**2)
    )
    centre, sd = np.log(factor.median), max(factor.sd, 1e-9)
    # It starts between the prior and the F that fits the receipts best, by their precisions.
    best = np.log(yy / np.maximum(ym, 1e-4 * yy)) - centre
    offset = best / (1 + yy / np.maximum(sd * ym, 1e-100) ** 2)
    step = sd * (1 + 3 * np.abs(best)) / 2
    for _ in range(5):
        grid = offset + step * np.arange(-12, 13)
        values = np.exp(centre + grid)
        logs = -(yy / values**2 - 2 * ym / values + mm + (grid / sd) ** 2) / 2
        logs += np.log(step) - precisions.shape[-1] * grid  # y / F has the Jacobian 1 / F
        peak = logs.max(axis=-1, keepdims=True)
        weights = np.exp(logs - peak)
        whole = weights.sum(axis=-1, keepdims=True)
        weights /= whole
        offset = np.sum(weights * grid, axis=-1, keepdims=True)
        spread = np.sqrt(np.sum(weights * (grid - offset) ** 2, axis=-1, keepdims=True))
        step = np.maximum(spread / 2, step / 4)
    mean = np.sum(weights * values, axis=-1)
    variance = np.sum(weights * (values - mean[..., None]) ** 2, axis=-1)
    return (peak + np.log(whole))[..., 0], mean, variance
