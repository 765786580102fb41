"""The density that stage 1 integrates: of the range, and of σ²'s share of a plot's variance v."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from ..base.arrays import Floats, Ints
from ..inputs.options import Priors
from .posterior import LEAST_SHRINKAGE, SHRINKAGES, Observations, Rotation

MOST_MASS = 0.25  # a grid is refined until no step holds more of the posterior
NEGLIGIBLE = 16.0  # log density below the peak


@dataclass(frozen=True)
class ShareDensities:
    """The density p(y, share | range) up to a constant, and p(v | share, range, y), at shares."""

    log_density: Floats  # (ranges, shares)
    log_scales: Floats  # (ranges, shares, points); one point where v is integrated out
    weights: Floats  # (ranges, shares, points)


class Density:
    """The posterior density of σ²'s share and of v, with a row for each λ at each range."""

    def __init__(
        self, observations: Observations, priors: Priors | None, rotations: list[Rotation]
    ) -> None:
        """Rotate the design and the values into each range's basis, where V is diagonal."""
        self._priors, self._shrunk = priors, observations.shrunk
        self._per_range = len(SHRINKAGES) if self._shrunk else 1
        self.shrinkages = np.tile(SHRINKAGES[: self._per_range], len(rotations))
        self._mean_overlap, self._dof = observations.mean_overlap, observations.dof
        data = np.vstack([observations.design.T, observations.values])
        rows = [
            (data @ each.basis, each.eigenvalues, each.mean_correlation, each.log_determinant)
            for each in rotations
        ]
        self._data, self._eigenvalues, self._mean_correlation, self._log_determinant = (
            np.repeat(column, self._per_range, axis=0) for column in zip(*rows)
        )

    def variances(self, logits: Floats, rows: Ints | slice = slice(None)) -> tuple[Floats, Floats]:
        """Return σ² and τ² for the logits of σ²'s share, with a row for each range.

        They are scaled so that v = σ² mean(diag C) + τ² mean(diag D) = 1.
        """
        spatial = (expit(logits).T / self._mean_correlation[rows]).T
        return spatial, expit(-logits) / self._mean_overlap

    def at(self, logits: Floats) -> ShareDensities:
        """Evaluate the density at logits of σ²'s share, given as (rows, shares).

        β is integrated out exactly. So is v under the automatic priors; under others it is
        integrated on a grid that closes in on its posterior.
        """
        spatial, nugget = self.variances(logits)
        variances = spatial[..., None] * self._eigenvalues[:, None] + nugget[..., None]
        # The Cholesky factor of [X y]'V⁻¹[X y] holds both |X'V⁻¹X| and the residual sum.
        weighted = self._data[:, None] * (1 / variances)[:, :, None]
        ranges, shares, width, plots = weighted.shape
        products = weighted.reshape(ranges, -1, plots) @ self._data.transpose(0, 2, 1)
        products = products.reshape(ranges, shares, width, width)
        shrinkages = np.maximum(self.shrinkages, LEAST_SHRINKAGE)[:, None]
        for column in range(width - 1 - self._shrunk, width - 1):
            products[..., column, column] += 1 / shrinkages
        factor = np.linalg.cholesky(products)
        log_diagonal = np.log(np.diagonal(factor, axis1=2, axis2=3))
        log_density = -np.log(variances).sum(axis=2) / 2 - log_diagonal[..., :-1].sum(axis=2)
        log_density += self._log_determinant[:, None] - self._shrunk / 2 * np.log(shrinkages)
        if self._priors is None:
            log_density += (
                np.log(expit(logits) * expit(-logits)) - self._dof * log_diagonal[..., -1]
            )
            log_scale = 2 * log_diagonal[..., -1:] - np.log(self._dof)
            return ShareDensities(log_density, log_scale, np.ones_like(log_scale))

        density = _ScaleDensity(self._priors, factor, spatial, nugget, self._dof)
        closer = density.centre + np.linspace(-6, 18, 32)
        for _ in range(5):
            log_scales, along = closer, density(closer)
            weights, total = normalised(along)
            if weights.max() < 1.5 * MOST_MASS:
                break
            closer = zoom(log_scales, along)
        steps = log_scales[..., 1] - log_scales[..., 0]
        return ShareDensities(log_density + total + np.log(steps), log_scales, weights)


class _ScaleDensity:
    """The terms of the log posterior that depend on v, under inverse-gamma priors.

    A normal prior on β adds the factor N(β̂; 0, v (X'V⁻¹X)⁻¹ + s² I) to the flat one's result.
    """

    def __init__(
        self, priors: Priors, factor: Floats, spatial: Floats, nugget: Floats, dof: int
    ) -> None:
        """Collect what does not depend on v. ``factor`` is the Cholesky root of [X y]'V⁻¹[X y]."""
        (shape_s, scale_s), (shape_n, scale_n) = priors.spatial_variance, priors.nugget
        self._power = dof / 2 + shape_s + shape_n
        rate = factor[..., -1, -1] ** 2 / 2 + scale_s / spatial + scale_n / nugget
        self._rate = rate[..., None]
        self._constant = -(shape_s * np.log(spatial) + shape_n * np.log(nugget))[..., None]
        self.centre = np.log(self._rate / self._power)
        self._prior = priors.coefficient_variance
        if self._prior is not None:
            _, singular, right = np.linalg.svd(factor[..., :-1, :-1])
            self._errors = (1 / singular**2)[..., None]
            self._estimates = (right @ factor[..., -1, :-1, None]) ** 2 * self._errors

    def __call__(self, log_scales: Floats) -> Floats:
        scales = np.exp(log_scales)
        density = self._constant - self._power * log_scales - self._rate / scales
        if self._prior is not None:
            spread = self._errors * scales[..., None, :] + self._prior
            density -= (np.log(spread) + self._estimates / spread).sum(axis=-2) / 2
        return density


def normalised(log_density: Floats) -> tuple[Floats, Floats]:
    """Turn log densities into weights that sum to 1 along the last axis, and the log of the sum."""
    peak = log_density.max(axis=-1, keepdims=True)
    weights = np.exp(np.maximum(log_density - peak, -200.0))
    total = weights.sum(axis=-1, keepdims=True)
    return weights / total, (peak + np.log(total))[..., 0]


def zoom(grid: Floats, log_density: Floats) -> Floats:
    """Return a grid of as many points, over just the stretch of each row that holds any mass."""
    matters = log_density > log_density.max(axis=-1, keepdims=True) - NEGLIGIBLE
    size = grid.shape[-1]
    first = np.maximum(matters.argmax(axis=-1) - 1, 0)[..., None]
    last = np.minimum(size - matters[..., ::-1].argmax(axis=-1), size - 1)[..., None]
    step = grid[..., 1:2] - grid[..., :1]
    return grid[..., :1] + step * (first + (last - first) * np.linspace(0, 1, size))
