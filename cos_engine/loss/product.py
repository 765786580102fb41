"""The distribution of a loss, as the product of three independent things.

Each row of a mixture of volumes, already weighted by the mean shares, is multiplied by
M = F (1 + r e). The shares' error e has the variance 1: it is uniform for one polygon, and the more
Gaussian the more polygons share a row. M is cut into a few slices of probability, each of which
becomes a component with its own mean and variance.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtr, ndtri

from ..base.arrays import Floats, chunks
from ..stages.mixture import Mixture
from .damage import DamageVariance

SLICES = np.array([0, 0.012, 0.045, 0.13, 0.3, 0.5, 0.7, 0.87, 0.955, 0.988, 1])
MARKS = np.array([0, 0.3, 0.75, 0.95, 1])  # of the weight, by which components are pooled
MOST_COMPONENTS = 1_000_000  # beyond, they are pooled first
_POINTS = 4001


@dataclass(frozen=True)
class Product:
    """The loss of some rows, per hectare, as its three factors."""

    volume: Mixture
    damage: DamageVariance  # in the volume's unit, squared
    factor_median: float
    factor_sds: Floats  # (rows,) of log F; receipts leave each row a dependence on F of its own
    factor_share: Floats | float = 1.0  # of that variance; the rest is the receipts' noise

    @classmethod
    def matching(
        cls,
        shape: Mixture,
        *,
        mean: Floats,
        variance: Floats,
        damage: DamageVariance,
        from_factor: Floats,
        from_receipts: Floats,
    ) -> Product:
        """Make the product that has this mean and variance.

        Of that variance, the shares bring ``damage``. F and the rows' own receipts both err in
        proportion, and so make one lognormal factor. The rest is the volume's, of the given shape.
        """
        square = np.maximum(mean**2 + variance, 1e-300)
        in_proportion = np.maximum(from_factor + from_receipts, 1e-300)
        sds = np.sqrt(-np.log1p(-np.minimum(in_proportion, 0.999 * variance) / square))
        # Rounded, they let rows share their slices. The last row may be the total, with its budget.
        sds[:-1] = np.floor(sds[:-1] / 0.0025) * 0.0025
        mean = mean * np.exp(-(sds**2) / 2)
        rest = variance * np.exp(-2 * sds**2) + mean**2 * np.expm1(-(sds**2))
        from_damage = np.clip(damage.variance * np.exp(-2 * sds**2), 0, np.maximum(0.999 * rest, 0))
        volume = with_moments(shape, mean, rest - from_damage)
        return cls(
            volume, replace(damage, variance=from_damage), 1.0, sds, from_factor / in_proportion
        )

    def mean(self) -> Floats:
        return self.volume.mean() * self.factor_median * np.exp(self.factor_sds**2 / 2)

    def relative_variances(self) -> Floats:
        """Return what the volume, the shares and F each add to a row's relative variance."""
        square = np.maximum(mean_square(self.volume), 1e-300)
        factor = np.expm1(self.factor_sds**2)
        volume = self.volume.variance() / square + factor * (1 - self.factor_share)
        return np.array([volume, self.damage.variance / square, factor * self.factor_share])

    def distribution(self) -> Mixture:
        """Multiply each of the volume's components by each slice of M."""
        volume = self.volume
        if self.factor_median == 1 and not (self.factor_sds.any() or self.damage.variance.any()):
            return volume
        spread = np.sqrt(self.damage.variance / np.maximum(mean_square(volume), 1e-300))
        # Rows of nearly the same shape share their slices.
        shapes = np.round([100 * np.log(spread.clip(1e-6, 1)), 10 * self.damage.uniform])
        distinct, shape = np.unique([*shapes, self.factor_sds], axis=1, return_inverse=True)
        points = _lattice(*self.damage.place)
        slices = np.array([_slices(points, np.exp(r / 100), u / 10, sd) for r, u, sd in distinct.T])
        slices *= self.factor_median ** np.array([[1], [2]])

        count, size = len(volume.weights), len(SLICES) - 1
        is_large = volume.locations.size * size > MOST_COMPONENTS and count > len(MARKS)
        weights = np.outer(np.diff(MARKS) if is_large else volume.weights, np.diff(SLICES)).ravel()
        locations, scales = np.empty((2, len(volume), len(weights)), dtype=volume.locations.dtype)
        for rows in chunks(len(volume), 50_000 // count):
            some = pooled(volume.take(rows)) if is_large else volume.take(rows)
            location, scale = some.locations[:, :, None], some.scales[:, :, None]
            mean, variance = slices[shape.ravel()[rows], :, None].transpose(1, 0, 2, 3)
            square = scale**2 * (mean**2 + variance) + location**2 * (variance / volume.inflation)
            locations[rows] = (location * mean).reshape(len(some), -1)
            scales[rows] = np.sqrt(square).reshape(len(some), -1)
        return Mixture(locations, scales, weights, volume.dof)


def quotient(values: Floats, divisors: Floats) -> Floats:
    """Divide, and give 0 where the divisor is 0, as it is for a row without ground."""
    return np.divide(values, divisors, out=np.zeros(values.shape), where=divisors != 0)


def mean_square(mixture: Mixture) -> Floats:
    return mixture.mean() ** 2 + mixture.variance()


def with_moments(mixture: Mixture, mean: Floats, variance: Floats) -> Mixture:
    """Shift and stretch each row to this mean and variance."""
    stretch = np.sqrt(np.maximum(variance, 0) / np.maximum(mixture.variance(), 1e-200))[:, None]
    locations = mean[:, None] + stretch * (mixture.locations - mixture.mean()[:, None])
    return Mixture(locations, stretch * mixture.scales, mixture.weights, mixture.dof)


def pooled(mixture: Mixture) -> Mixture:
    """Pool each row's components into a few, from narrow to wide, keeping its moments."""
    order = np.argsort(mixture.scales, axis=1)
    ends = np.pad(np.cumsum(mixture.weights[order], axis=1), ((0, 0), (1, 0)))
    mean = mixture.mean()[:, None]
    offsets = np.take_along_axis(mixture.locations, order, 1) - mean
    squares = np.take_along_axis(mixture.scales, order, 1) ** 2 + offsets**2 / mixture.inflation
    parts = [np.diff(ends.clip(low, high)) / (high - low) for low, high in zip(MARKS, MARKS[1:])]
    first, second = (
        np.column_stack([np.einsum("rc,rc->r", part, each) for part in parts])
        for each in (offsets, squares)
    )
    scales = np.sqrt(np.maximum(second - first**2 / mixture.inflation, 0))
    return Mixture(mean + first, scales, np.diff(MARKS), mixture.dof)


def _slices(points: Floats, spread: float, uniform: float, factor_sd: float) -> Floats:
    """Return the mean and the variance of M within each slice, where F has the median 1."""
    flat, normal, shared = points
    errors = np.sqrt(uniform) * flat + np.sqrt(1 - uniform) * normal
    values = np.sort((1 + spread * errors) * np.exp(factor_sd * shared))
    edges = np.round(SLICES * _POINTS).astype(int)
    mean, square = (
        np.add.reduceat(each, edges[:-1]) / np.diff(edges) for each in (values, values**2)
    )
    exact = np.exp(factor_sd**2 / 2) / (mean @ np.diff(SLICES))
    return np.array([exact * mean, exact**2 * np.maximum(square - mean**2, 0)])


def _lattice(mean: float, sd: float) -> Floats:
    """Return points (3, points) that fill a cube evenly, as three values of variance 1.

    The first is a share's place Φ(mean + sd × x) in its range, and the others are Gaussian.
    """
    steps = np.arange(_POINTS, dtype=np.int64)
    flat, normal, shared = ((steps * each % _POINTS + 0.5) / _POINTS for each in (1, 722, 1154))
    places = ndtr(mean + sd * ndtri(flat))
    places = (places - places.mean()) * flat.std() / max(places.std(), 1e-300)
    return np.array([np.sqrt(12) * places, ndtri(normal), ndtri(shared)])
