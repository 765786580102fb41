"""Conditioning on receipts, each a noisy measurement of its lot's loss.

Given a node, the factor u on its variances and the shared factor F, the receipts over F are

    y ~ N(m, u Σ + B)

where m and Σ are the lots' moments from stage 3, and B holds the damage ranges and the receipts'
noise. One eigendecomposition of Σ against B per node then serves every u and F.

Many lots are pooled by neighbourhood, and each polygon and total is conditioned on the pools and
on the sum of its own receipts. That is exact for less information, so intervals stay honest.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_matrix, diags
from scipy.special import logsumexp

from ..base.arrays import Floats, Ints, chunks
from ..base.progress import SILENT, Progress
from ..base.threads import mapped
from ..covariance import supports
from ..inputs.assumptions import SharedFactor
from .many_plots import inverse_root
from .mixture import Mixture
from .multipliers import CORRELATION
from .stage1_quadrature import gauss_rule
from .stage3_prediction import PredictionSupports, targets_at_once

FACTORS, STRETCHES = 7, 3  # Gauss nodes for F and for u
MOST_UNPOOLED = 1500  # rows; for more, the nodes of stage 1 are merged into their moments


@dataclass(frozen=True)
class Rows:
    """Some of a forecast's supports, as sums of polygons."""

    index: Ints  # among the supports
    members: csr_matrix  # (rows, polygons)
    hectares: Floats

    def take(self, chosen: Ints | slice) -> Rows:
        return Rows(self.index[chosen], self.members[chosen], self.hectares[chosen])


@dataclass(frozen=True)
class Ground:
    """Per polygon, for the ground that is counted to it, in the loss's unit."""

    nugget: Floats  # D times the squared area
    scatter: Floats  # the mean of sd(share) × volume
    scatter_square: Floats


@dataclass(frozen=True)
class Own:
    """The sum of each row's own receipts, where lots are pooled."""

    rows: Rows  # the ground that they measure
    lots: csr_matrix  # (rows, lots); empty for a row that has none
    covariance: Floats  # (rows, nodes) of a row with that ground


class Conditioned:
    """``pools`` are the supports of the receipts, and ``pooling`` (pools, lots) adds those up."""

    def __init__(
        self,
        forecast: PredictionSupports,
        ground: Ground,
        pools: Rows,
        pooling: csr_matrix,
        receipts: tuple[Floats, Floats],
        factor: SharedFactor,
        progress: Progress,
    ) -> None:
        self._forecast, self._ground, self._pools, self._pooling = forecast, ground, pools, pooling
        self._volumes, self._variances = receipts
        targets = forecast.targets(pools.index, progress.held(0))
        self._projections = [given.project(targets) for given in forecast.fit.conditionals]
        means, _, covariances = zip(*self._moments(pools, progress))
        self._means, self._observed = np.array(means), pooling @ self._volumes
        weights, noise = forecast.fit.posterior.weights, pooling @ self._variances

        ratio = np.log(self._observed.sum() / max(weights @ self._means.sum(axis=1), 1e-9))
        centre = np.log(factor.median)
        self._guess = np.exp(np.clip(ratio, centre - 2 * factor.sd, centre + 2 * factor.sd))
        self._decompose(covariances, noise, progress)
        self._settle(factor, ratio)
        found = self.weights.sum(axis=(0, 1)) @ self.factors
        if abs(found / self._guess - 1) > 0.02:
            self._guess = found
            self._decompose(covariances, noise, progress)
            self._settle(factor, ratio)

    def _decompose(self, covariances: Sequence[Floats], noise: Floats, progress: Progress) -> None:
        """B is exact at the guess of F, and scaled as a whole from there."""
        base = self._damage(self._pools) + np.diag(noise / self._guess**2)
        self._noise_share = float(np.mean(noise / self._guess**2 / base.diagonal()))
        whitener = inverse_root(base)
        self._bases, eigenvalues = [], []
        for each in covariances:
            progress(1)
            values, vectors = np.linalg.eigh(whitener @ (each + each.T) @ whitener.T / 2)
            self._bases.append(whitener.T @ vectors)
            eigenvalues.append(np.maximum(values, 0))
        self._eigenvalues = np.array(eigenvalues)

    def _settle(self, factor: SharedFactor, ratio: float) -> None:
        """Gauss rules for F and u under their posteriors, and the weights of all components."""
        posterior, centre = self._forecast.fit.posterior, np.log(factor.median)
        observed = np.array([self._observed @ basis for basis in self._bases])
        expected = np.array([mean @ basis for mean, basis in zip(self._means, self._bases)])

        def solved(log_f: Floats, log_u: Floats) -> tuple[Floats, Floats]:
            """(nodes, u, F, pools): the residuals, and their variances."""
            variances = np.exp(log_u)[:, None, None] * self._eigenvalues[:, None, None]
            residuals = observed[:, None, None] / np.exp(log_f)[:, None] - expected[:, None, None]
            return residuals, variances + self._noise(np.exp(log_f))[:, None]

        def log_density(log_f: Floats, log_u: Floats) -> Floats:
            residuals, variances = solved(log_f, log_u)
            found = -(residuals**2 / variances + np.log(variances)).sum(axis=3) / 2
            found -= observed.shape[1] * log_f + ((log_f - centre) / (factor.sd or 1)) ** 2 / 2
            if np.isfinite(posterior.dof):
                found -= posterior.dof / 2 * (log_u + np.exp(-log_u))[:, None]
            return found + np.log(posterior.weights)[:, None, None]

        def rule(grid: Floats, logs: Floats, count: int) -> tuple[Floats, Floats]:
            """Nodes, and the logs of the weights that integrate the density."""
            mass = np.exp(logs - logs.max())
            nodes, weights = gauss_rule(grid, mass / mass.sum(), count)
            return nodes, np.log(weights + 1e-300) - np.interp(nodes, grid, logs)

        reach = np.sqrt(2 / posterior.dof)
        log_f, of_f, log_u, of_u = np.array([centre]), np.zeros(1), np.zeros(1), np.zeros(1)
        if factor.sd:
            ends = (
                np.array([min(centre, ratio), max(centre, ratio)]) + np.array([-5, 5]) * factor.sd
            )
            trial = np.unique(reach * np.array([-1, 0.5, 2]))
            for _ in range(2):
                grid = np.linspace(ends[0], ends[1], 81)
                logs = logsumexp(log_density(grid, trial), axis=(0, 1))
                ends = grid[
                    np.clip(np.flatnonzero(logs > logs.max() - 14)[[0, -1]] + [-1, 1], 0, 80)
                ]
            log_f, of_f = rule(grid, logs, FACTORS)
        if reach:
            grid = np.linspace(-5 * reach - 0.5, 7 * reach + 1.5, 61)
            logs = logsumexp(log_density(log_f, grid) + of_f, axis=(0, 2))
            log_u, of_u = rule(grid, logs, STRETCHES + 2 * (posterior.dof < 20))
        logs = log_density(log_f, log_u) + of_u[:, None] + of_f
        self.weights = np.exp(logs - logsumexp(logs))  # (nodes, u, F)
        self.factors, self.stretches = np.exp(log_f), np.exp(log_u)
        residuals, variances = solved(log_f, log_u)
        self._solved, self._precision = residuals / variances, 1 / variances

    @property
    def known_damage(self) -> float:
        """How much of the variance of the surveyor's common error the receipts explain."""
        loadings = self._pools.members @ self._ground.scatter
        squares = np.array([(loadings @ basis) ** 2 for basis in self._bases])
        return float(
            CORRELATION * np.einsum("kuf,kufm,km->", self.weights, self._precision, squares)
        )

    def per_hectare(
        self, rows: Rows, own: Own | None, spared: Floats, progress: Progress
    ) -> Mixture:
        """The rows' loss, less the variance ``spared`` that the damage ranges will add back."""
        is_large = len(rows.index) > MOST_UNPOOLED
        weights = self.weights.sum(axis=0) if is_large else self.weights
        locations, scales = np.zeros((2, len(rows.index), *weights.shape))

        def fill(span: slice) -> None:
            hectares = rows.hectares[span]
            for node, (mean, variance) in enumerate(self._given(rows, own, span)):
                variance = np.maximum(variance - spared[span, None, None], 0.01 * variance)
                if is_large:
                    share = self.weights[node] / np.maximum(weights, 1e-300)
                    locations[span] += share * mean
                    scales[span] += share * (np.maximum(variance, 0) + mean**2)
                else:
                    locations[span, node], scales[span, node] = mean, variance
            if is_large:
                scales[span] -= locations[span] ** 2
            unit = np.multiply.outer(1 / np.maximum(hectares, 1e-300), np.ones(weights.shape))
            locations[span] *= unit * self.factors
            scales[span] = np.sqrt(np.maximum(scales[span], 0)) * unit * self.factors

        spans = list(chunks(len(rows.index), min(targets_at_once(self._forecast.fit), 1000)))
        list(mapped(fill, spans, len(spans), progress))
        kept = weights > 1e-5
        return Mixture(
            locations[:, kept], scales[:, kept], weights[kept] / weights[kept].sum(), np.inf
        )

    def corrected(
        self, draws: Floats, rows: Rows, picks: tuple[Ints, ...], rng: np.random.Generator
    ) -> Floats:
        """Draws of all polygons' share × volume without the receipts, as draws of the loss."""
        nodes, stretch, factor = picks
        noise = np.sqrt(self._pooling @ self._variances) * rng.standard_normal(
            (len(draws), len(self._observed))
        )
        counted = self._pools.members.multiply(1 / (self._pools.members @ rows.hectares)[:, None])
        lots = (draws @ counted.T) * self._pools.hectares  # overlaps count once
        misfit = (self._observed + noise) / self.factors[factor, None] - lots
        damage = self._damage(rows)
        for node, (_, _, cross) in enumerate(self._moments(rows, SILENT)):
            at, basis = np.flatnonzero(nodes == node), self._bases[node]
            solved = (misfit[at] @ basis * self._precision[node, stretch[at], factor[at]]) @ basis.T
            draws[at] += self.stretches[stretch[at], None] * (solved @ cross.T) + solved @ damage.T
        return draws * self.factors[factor, None]

    def _given(self, rows: Rows, own: Own | None, span: slice) -> Iterator[tuple[Floats, Floats]]:
        """Per node, the means and variances over F of some rows, each (rows, u, F)."""
        rows, stretches = rows.take(span), self.stretches[:, None]
        some = np.flatnonzero(np.diff(own.lots[span].indptr)) if own else np.empty(0, dtype=int)
        plain = self._on_pools(rows, 0.0)
        if own is None or not len(some):
            yield from ((mean, variance) for mean, variance, _ in plain)
            return
        measured, lots = own.rows.take(span.start + some), own.lots[span.start + some]
        noise = (lots @ diags(self._variances) @ self._pooling.T).toarray() / self._guess**2
        own_noise = (
            (lots @ self._variances)[:, None, None] / self._guess**2 * self._noise(self.factors)
        )
        observed = (lots @ self._volumes)[:, None, None] / self.factors
        damage = self._paired_damage(rows.members[some], measured.members)[:, None, None]
        both = zip(plain, self._on_pools(measured, noise))
        for node, ((mean, variance, cross), (its_mean, its_variance, its_cross)) in enumerate(both):
            explained = (cross[:, some] * its_cross) @ self._precision[node].transpose(0, 2, 1)
            covariance = stretches * own.covariance[span.start + some, node, None, None] + damage
            covariance = covariance - explained.transpose(1, 0, 2)
            left = its_variance + own_noise
            # Nothing is left to learn where the receipts are a pool, or a sum of pools.
            gain = np.where(left > 0.1 * own_noise, covariance / np.maximum(left, 1e-300), 0.0)
            mean[some] += gain * (observed - its_mean)
            variance[some] -= gain * covariance
            yield mean, variance

    def _on_pools(
        self, rows: Rows, noise: Floats | float
    ) -> Iterator[tuple[Floats, Floats, Floats]]:
        """Per node: the means and variances given the pools, and the covariances with those."""
        fixed = self._damage(rows) + noise
        own = self._paired_damage(rows.members, rows.members)[:, None, None]
        stretches, has_fixed = self.stretches[:, None], fixed.any()
        for node, (mean, variance, cross) in enumerate(self._moments(rows, SILENT)):
            basis = self._bases[node]
            cross = stretches[..., None] * (cross @ basis)
            if has_fixed:
                cross += fixed @ basis
            shift = cross @ self._solved[node].transpose(0, 2, 1)
            explained = np.square(cross) @ self._precision[node].transpose(0, 2, 1)
            variance = stretches * variance[:, None, None] + own - explained.transpose(1, 0, 2)
            yield mean[:, None, None] + shift.transpose(1, 0, 2), variance, cross

    def _moments(self, rows: Rows, progress: Progress) -> Iterator[tuple[Floats, Floats, Floats]]:
        """Per node, given the plots: the means, variances, and covariances with the pools."""
        forecast, pools, hectares = self._forecast, self._pools, rows.hectares
        targets, areas = forecast.targets(rows.index, progress), forecast.areas
        correlation = supports.correlations(
            areas.take(rows.index), areas.take(pools.index), forecast.fit.table, progress=progress
        )
        shared = rows.members @ diags(self._ground.nugget) @ pools.members.T
        sizes = np.outer(hectares, pools.hectares)
        overlap = shared.toarray() / np.maximum(sizes, 1e-300)
        # A support's covariance with itself is known more exactly than the trees give it.
        row, pool = shared.nonzero()
        counts = (rows.members @ pools.members.T).toarray()[row, pool]
        same = (counts == rows.members.getnnz(1)[row]) & (counts == pools.members.getnnz(1)[pool])
        row, pool = row[same], pool[same]
        correlation[:, row, pool], overlap[row, pool] = targets.own[row].T, targets.nugget[row]
        for given, of_pools in zip(forecast.fit.conditionals, self._projections):
            progress.pulse()
            projection = given.project(targets)
            for node, (spatial, nugget) in enumerate(zip(given.spatial_variance, given.nugget)):
                cross = spatial * correlation[given.index] + nugget * overlap
                cross -= given.explained(node, projection, of_pools)
                mean = projection.mean[node] + forecast.rows[1][rows.index]
                yield mean * hectares, projection.variance[node] * hectares**2, cross * sizes

    def _noise(self, factors: Floats) -> Floats:
        """By how much B grows at these F: the receipts' noise is divided by F, too."""
        return 1 + self._noise_share * ((self._guess / factors) ** 2 - 1)

    def _damage(self, rows: Rows) -> Floats:
        """(rows, pools): the covariances from the damage ranges."""
        ground, pools = self._ground, self._pools.members
        alone = diags(ground.scatter_square - CORRELATION * ground.scatter**2)
        common = np.outer(rows.members @ ground.scatter, pools @ ground.scatter)
        return (rows.members @ alone @ pools.T).toarray() + CORRELATION * common

    def _paired_damage(self, one: csr_matrix, other: csr_matrix) -> Floats:
        ground = self._ground
        alone = one.multiply(other) @ (ground.scatter_square - CORRELATION * ground.scatter**2)
        return alone + CORRELATION * (one @ ground.scatter) * (other @ ground.scatter)
