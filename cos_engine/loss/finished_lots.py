"""What a finished lot's own receipt says of it, beyond the Gaussian update.

That update takes a damage range as Gaussian, which serves the lot's neighbours well. For the lot
itself it does not: a receipt that says 30% of a polygon thrown by "20-100" is no surprise, and is
off by 15% of those 30%. So each lot is predicted from the plots and the other receipts, and then
updated by its own receipt with the range as it is. Where lots were pooled, this is also how each
lot and each group comes to know its own receipts.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_matrix, identity
from scipy.special import ndtr, softmax

from ..base.arrays import Floats, chunks, scaled
from .ground import Ground, Rows
from .receipts import ReceiptUpdate, UpdatedRows

_STEPS = np.linspace(-4.5, 4.5, 451)[:, None]  # standard deviations, through a damage range


@dataclass(frozen=True)
class FinishedLots:
    """The loss of each lot, given its own receipt and all else."""

    mean: Floats
    variance: Floats
    standing: Floats  # the mean of the volume at the storm, times the mean shares
    damage_error: Floats  # the mean of the shares' error, in its standard deviations
    skewed: Floats  # the variance of a lognormal factor that gives the loss its third moment


class OwnReceipts:
    """The receipts under a single Gaussian, which averages over the nodes and includes F.

    Within this class, volumes are divided by the posterior mean of F.
    """

    def __init__(self, ground: Ground, update: ReceiptUpdate) -> None:
        self._ground, self._damage, self._update = ground, update.damage, update
        self._level = update.components.factor_mean
        self._received = update.volumes / self._level
        mean, _, covariance = self._given_plots(ground.observed)
        sd = np.sqrt(ground.pooling @ update.noise)
        values, vectors = np.linalg.eigh((covariance + covariance.T) / 2 / np.outer(sd, sd))
        vectors /= sd[:, None]
        self._precision = vectors / (np.maximum(values, 0) + 1) @ vectors.T  # K⁻¹
        self._surprise = self._precision @ (ground.pooling @ self._received - mean)
        self._lot_noise = self._noise(ground.lots, identity(len(ground.lots), format="csr"))

    def lots(self, before: UpdatedRows) -> FinishedLots:
        """Weigh every share in a lot's range by how well it explains the lot's receipt.

        Unless it was pooled, a lot without a range keeps what the Gaussian update gave ``before``.
        """
        ground, update = self._ground, self._update
        damage = self._damage.variance(ground.lots.patches)
        mean, variance = ground.moments(ground.lots)
        spread = np.sqrt(damage.variance / np.maximum(mean**2 + variance, 1e-300))
        volume, volume_variance, error, error_variance = self._given_the_others(damage.variance)
        noise = update.error**2 * (volume**2 + volume_variance)

        found = np.empty((5, len(mean)))
        for some in chunks(len(mean), 500):
            # Each array is (places, lots). The share is relative to its mean.
            places = error[some] + np.sqrt(error_variance[some]) * _STEPS
            errors = places + damage.uniform[some] * (np.sqrt(12) * (ndtr(places) - 0.5) - places)
            shares = np.maximum(1 + spread[some] * errors, 1e-4)
            misfit = self._received[some] / shares - volume[some]
            gain = volume_variance[some] / (volume_variance + noise)[some]
            logs = -(_STEPS**2 + misfit**2 / (volume_variance + noise)[some]) / 2
            weights = softmax(logs - np.log(shares), axis=0)
            standing = volume[some] + gain * misfit
            loss = np.sum(weights * shares * standing, axis=0)
            offsets, rest = shares * standing - loss, shares**2 * gain * noise[some]
            terms = offsets**2 + rest, standing, offsets**3 + 3 * offsets * rest, errors
            found[:, some] = loss, *np.sum(weights * terms, axis=1)
        found *= self._level ** np.array([[1], [2], [1], [3], [0]])
        gaussian = before.mean, before.variance, before.standing
        mean, variance, standing = np.where((spread > 0) | ground.is_pooled, found[:3], gaussian)
        # Without a range, the third moment is that of the receipt's noise, as far as it counts.
        of_noise = 6 * (variance / np.maximum(mean, 1e-50)) ** 3 / update.error**2
        skewed = np.sqrt(np.maximum(np.where(spread > 0, found[3], of_noise) * mean / 3, 0))
        return FinishedLots(mean, variance, standing, found[4], np.minimum(skewed, variance))

    def sums(self, rows: Rows, lots: FinishedLots) -> tuple[Floats, Floats]:
        """Return the mean and variance of sums of pooled lots, given their own receipts' sum."""
        shares = self._update.lot_shares
        parts = rows.patches @ shares
        # Where a row holds part of a lot, no receipt tells how the lot is divided.
        own = self._ground.moments(self._ground.patches)[1]
        own = np.maximum(own - shares.power(2) @ self._ground.moments(self._ground.lots)[1], 0)
        apart = rows.patches @ scaled(shares.astype(bool), own)
        apart = np.maximum((apart - apart.multiply(parts)) @ np.ones(parts.shape[1]), 0)

        noise, explained = self._noise(rows, parts, apart)
        of_lots, explained_of_lots = self._lot_noise
        mean = parts @ (lots.mean + self._level * of_lots) - self._level * noise
        variance = parts.power(2) @ explained_of_lots - explained + apart
        return mean, parts.power(2) @ lots.variance + self._level**2 * variance

    def _given_the_others(self, damage_variance: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """Return the mean and variance of each lot's volume, and of its shares' error.

        These are given the plots and the other lots' receipts. The error is in its standard
        deviations; what the others tell of it is the surveyor's part.
        """
        ground, noise = self._ground, self._update.noise
        pool = ground.pooling.tocsc().indices
        loadings = self._damage.common(ground.observed.patches)
        solved, diagonal = self._precision @ loadings, self._precision.diagonal()
        surveyor = (loadings @ self._surprise - solved * self._surprise / diagonal)[pool]
        unknown = (1 - loadings @ solved + solved**2 / diagonal)[pool]

        # Leaving out a receipt is undoing what it says of its own noise.
        shift, explained = self._lot_noise
        common = self._damage.common(ground.lots.patches)
        mean = self._received - noise * shift / explained - common * surveyor
        own = damage_variance - common**2
        shared = np.maximum(noise**2 / explained - noise - own, 1e-4 * noise)
        variance = np.maximum(shared - common**2 * unknown, 0.1 * shared)
        whole = np.maximum(damage_variance, 1e-300)
        return mean, variance, common * surveyor / whole**0.5, (own + common**2 * unknown) / whole

    def _noise(
        self, rows: Rows, parts: csr_matrix, apart: Floats | float = 0.0
    ) -> tuple[Floats, Floats]:
        """Return the mean of the noise in each row's receipts, and the variance that it has lost.

        Both are given all that was observed, and the row's own receipts, of which ``parts``
        (rows, lots) count. The variance ``apart`` of the rows is none of those receipts'.
        """
        noise = parts.power(2) @ self._update.noise
        in_pools = (scaled(parts, columns=self._update.noise) @ self._ground.pooling.T).toarray()
        solved = in_pools @ self._precision
        shift, explained = in_pools @ self._surprise, np.sum(solved * in_pools, axis=1)
        if not self._ground.is_pooled:
            return shift, explained
        mean, variance, covariance = self._given_plots(rows)
        covariance += in_pools
        misfit = parts @ self._received - mean - covariance @ self._surprise
        left = variance - apart + noise - np.sum(covariance @ self._precision * covariance, axis=1)
        with_noise = noise - np.sum(solved * covariance, axis=1)
        # Nothing is left to learn where the row is a pool, or a sum of pools.
        left = np.maximum(left, with_noise**2 / np.maximum(noise - explained, 1e-300))
        gain = np.divide(with_noise, left, out=np.zeros(len(left)), where=left > 0.01 * noise)
        return shift + gain * misfit, explained + gain * with_noise

    def _given_plots(self, rows: Rows) -> tuple[Floats, Floats, Floats]:
        """Return the rows' means, their variances, and their covariances with what was observed."""
        ground, update, found = self._ground, self._update, self._update.components
        weights, scaled_weights = found.weights.sum(axis=1), found.weights @ found.variance_scales
        volumes, lots = ground.given_plots(rows), ground.given_plots(ground.observed)
        mean = volumes.locations @ weights * rows.hectares
        variance = (volumes.scales * rows.hectares[:, None]) ** 2 @ scaled_weights
        covariance = update.from_damage(rows.patches)
        for some in ground.chunks(rows):
            for node, of_node in update.covariances(rows.take(some), weights):
                covariance[some] += scaled_weights[node] * of_node
        doubt = np.expm1(update.factor.sd**2)
        variance += self._damage.variance(rows.patches).variance + doubt * mean**2
        covariance += doubt * np.outer(mean, lots.locations @ weights * ground.observed.hectares)
        mean *= update.factor.median * np.sqrt(1 + doubt) / self._level
        return mean, variance, covariance
