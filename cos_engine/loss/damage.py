"""How the errors of the damage shares add up in a row.

A share is uniform over its range. In standard deviations, its error is

    √ρ × (the surveyor's error, the same everywhere) + √(1 − ρ) × (the polygon's own error)

Pieces that were cut from one surveyed polygon have one share, and so one error.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csr_matrix
from scipy.special import ndtr, ndtri

from ..base.arrays import Floats, scaled
from ..inputs.damage import Damage
from ..stages.mixture import Mixture
from .ground import Ground, Rows, memberships

CORRELATION = 0.25  # ρ
COPULA = 2 * np.sin(np.pi / 6 * CORRELATION)  # that of Gaussians whose uniforms have ρ


@dataclass(frozen=True)
class DamageVariance:
    """The variance that uncertain shares add to each of some rows, and its shape."""

    variance: Floats
    uniform: Floats  # the share of it that is uniform, the rest being Gaussian
    # Once receipts tell how the surveyor errs, a share is no longer uniform within its range: its
    # place there is Φ(x), for a Gaussian x with this mean and standard deviation.
    place: tuple[float, float] = (0.0, 1.0)

    def times(self, factors: Floats) -> DamageVariance:
        return replace(self, variance=self.variance * factors)

    def within_ranges(self, surveyor: float, unknown: float) -> DamageVariance:
        """Keep the shares in their ranges, where the surveyor's error has this mean and variance.

        Shares that are pushed towards one end of their ranges vary less, and are skewed.
        """
        place = COPULA**0.5 * surveyor, (1 - COPULA + COPULA * unknown) ** 0.5
        places = ndtr(place[0] + place[1] * ndtri((np.arange(500) + 0.5) / 500))
        ratio = 12 * places.var() / (1 - CORRELATION + CORRELATION * unknown)
        return DamageVariance(self.variance * ratio, self.uniform, place)


@dataclass(frozen=True)
class DamageErrors:
    """What an error of one standard deviation in a share adds to each patch's volume."""

    loadings: csr_matrix  # (patches, surveyed polygons) sd(share) × mean volume, one a row
    squares: Floats  # (patches,) var(share) × the variance of the patch's volume

    @classmethod
    def of(cls, ground: Ground, patches: Mixture | None = None) -> DamageErrors:
        """Take the volume's errors, or those of the quantity whose ``patches`` are given."""
        polygon = ground.partition.polygon
        unit = ground.damage.sd[polygon] / ground.mean_shares * ground.patches.hectares
        mean = variance = np.zeros(len(unit))
        if unit.any():
            patches = patches or ground.given_plots(ground.patches)
            mean, variance = patches.mean(), patches.variance()
        surveyed = memberships(ground.damage.surveyed[polygon], ground.damage.surveyed.max() + 1)
        return cls(scaled(surveyed.T, unit * mean), unit**2 * variance)

    def common(self, patches: csr_matrix) -> Floats:
        """Return what one standard deviation of the surveyor's error adds to each row."""
        return np.sqrt(CORRELATION) * (patches @ self.loadings.data)

    def covariances_with(self, others: csr_matrix) -> Callable[[csr_matrix], Floats]:
        """Return a function that gives any rows' covariances (rows, others) with these."""
        own = (1 - CORRELATION) * self.loadings @ (others @ self.loadings).T
        own, common = own + scaled(others, columns=self.squares).T, self.common(others)
        return lambda patches: (patches @ own).toarray() + np.outer(self.common(patches), common)

    def on_shares(self, patches: csr_matrix, weights: Floats, within_rows: bool = False) -> Floats:
        """Return the covariance of each surveyed polygon's error with a weighted sum of rows.

        With ``within_rows``, a polygon is related only to the rows that hold it.
        """
        loadings, common = patches @ self.loadings, weights * self.common(patches)
        common = loadings.astype(bool).T @ common if within_rows else common.sum()
        return (1 - CORRELATION) * (loadings.T @ weights) + np.sqrt(CORRELATION) * common

    def variance(self, patches: csr_matrix, unknown: float = 1.0) -> DamageVariance:
        """Return each row's variance, if the surveyor's error has the variance ``unknown``."""
        means, common = patches @ self.loadings, CORRELATION * unknown
        squares = scaled(patches, columns=self.squares) @ self.loadings.astype(bool)
        own, ones = (1 - CORRELATION) * means.power(2) + squares, np.ones(means.shape[1])
        sums = means @ ones
        variance = own @ ones + common * sums**2
        # Each polygon's covariance with the sum, squared, sets the sum's kurtosis.
        fourth = (own + scaled(means, common * sums)).power(2) @ ones
        uniform = np.minimum(np.sqrt(fourth) / np.maximum(variance, 1e-300), 1.0)
        return DamageVariance(variance, uniform)

    def per_hectare(self, rows: Rows) -> DamageVariance:
        return self.variance(rows.patches).times(1 / np.maximum(rows.hectares, 1e-100) ** 2)


def draw_shares(damage: Damage, count: int, rng: np.random.Generator) -> Floats:
    """Draw shares (count, polygons), by a Gaussian copula whose uniforms have the correlation."""
    _, surveyed = np.unique(damage.surveyed, return_inverse=True)
    normal = np.sqrt(1 - COPULA) * rng.standard_normal((count, surveyed.max() + 1))
    normal += np.sqrt(COPULA) * rng.standard_normal((count, 1))
    return damage.low + (damage.high - damage.low) * ndtr(normal[:, surveyed])
