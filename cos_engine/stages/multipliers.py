"""From standing volume to a loss: times the damage shares and the shared factor F.

Each row of a mixture, already weighted by the mean shares, is multiplied by M = F (1 + r e), where
e has variance 1: uniform for one polygon, and the more Gaussian the more polygons share a total.
M is cut into a few slices of probability, each of which becomes a component with its own mean
and variance.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.sparse import csr_matrix
from scipy.special import ndtr, ndtri

from ..base.arrays import Floats, chunks
from ..inputs.assumptions import SharedFactor
from ..inputs.damage import Damage
from .mixture import Mixture

CORRELATION = 0.25  # between the shares of two polygons, as one surveyor errs the same way in both
SLICES = np.array([0, 0.012, 0.045, 0.13, 0.3, 0.5, 0.7, 0.87, 0.955, 0.988, 1])
MARKS = np.array([0, 0.3, 0.75, 0.95, 1])  # of the weight, by which components are pooled
MOST_COMPONENTS = 1_000_000  # beyond, they are pooled first
_POINTS = 4001


@dataclass(frozen=True)
class Scatter:
    """What uncertain damage shares add to some rows."""

    variance: Floats
    uniform: Floats  # the share of it that is uniform, the rest being Gaussian

    @classmethod
    def of(cls, members: csr_matrix, means: Floats, squares: Floats, known: float = 0.0) -> Scatter:
        """For sums of polygons, given the means and mean squares of sd(share) × volume.

        ``known`` is how much of the surveyor's common error has been learnt.
        """
        common = CORRELATION * (1 - known)
        alone, sums = (1 - CORRELATION + common) * squares - common * means**2, members @ means
        variance = members @ alone + common * sums**2
        # Each polygon's covariance with the sum, squared, sets the sum's kurtosis.
        fourth = members @ alone**2 + common * sums * (
            2 * (members @ (alone * means)) + common * sums * (members @ means**2)
        )
        return cls(variance, np.minimum(np.sqrt(fourth) / np.maximum(variance, 1e-300), 1.0))


def multiplied(mixture: Mixture, scatter: Scatter, factor: SharedFactor) -> Mixture:
    """``scatter`` is in the mixture's unit, squared."""
    if factor == SharedFactor() and not scatter.variance.any():
        return mixture
    squares = mixture.mean() ** 2 + mixture.variance()
    spread = np.sqrt(scatter.variance / np.maximum(squares, 1e-300)).clip(1e-6, 1)
    # Rows of nearly the same shape share their slices.
    shapes = np.round(100 * np.log(spread)) + 1j * np.round(10 * scatter.uniform)
    distinct, shape = np.unique(shapes, return_inverse=True)
    slices = np.array([_slices(np.exp(at.real / 100), at.imag / 10, factor) for at in distinct])

    size = len(SLICES) - 1
    is_large = mixture.locations.size * size > MOST_COMPONENTS and len(mixture.weights) > len(MARKS)
    weights = np.outer(np.diff(MARKS) if is_large else mixture.weights, np.diff(SLICES)).ravel()
    locations, scales = np.empty((2, len(mixture), len(weights)), dtype=mixture.locations.dtype)
    for rows in chunks(len(mixture), 50_000 // len(mixture.weights)):
        some = pooled(mixture.take(rows)) if is_large else mixture.take(rows)
        location, scale = some.locations[:, :, None], some.scales[:, :, None]
        mean, variance = slices[shape[rows], :, None].transpose(1, 0, 2, 3)
        square = scale**2 * (mean**2 + variance) + location**2 * (variance / mixture.inflation)
        locations[rows] = (location * mean).reshape(len(some), -1)
        scales[rows] = np.sqrt(square).reshape(len(some), -1)
    return Mixture(locations, scales, weights, mixture.dof)


def pooled(mixture: Mixture) -> Mixture:
    """With a few components of the same moments: from each row's narrowest to its widest."""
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


def share_of(whole: Mixture, whole_before: Mixture, part_before: Mixture) -> Mixture:
    """A part, such as a species, once more is known of the whole. Its share stays as uncertain."""
    means = whole_before.mean()
    means = np.where(means == 0, np.inf, means)
    share = part_before.mean() / means
    variance = np.maximum(part_before.variance() - share**2 * whole_before.variance(), 0) / means**2
    share, variance = share[:, None], variance[:, None]
    squares = whole.scales**2 * share**2 + (whole.locations**2 + whole.scales**2) * variance
    return Mixture(whole.locations * share, np.sqrt(squares), whole.weights, whole.dof)


def draw_shares(damage: Damage, count: int, rng: np.random.Generator) -> Floats:
    """(count, polygons), by a Gaussian copula whose uniforms have the correlation."""
    common = 2 * np.sin(np.pi / 6 * CORRELATION)
    normal = np.sqrt(1 - common) * rng.standard_normal((count, len(damage.low)))
    normal += np.sqrt(common) * rng.standard_normal((count, 1))
    return damage.low + (damage.high - damage.low) * ndtr(normal)


def _slices(spread: float, uniform: float, factor: SharedFactor) -> Floats:
    """(2, slices): the mean and the variance of M within each."""
    flat, normal, shared = _lattice()
    errors = np.sqrt(uniform) * flat + np.sqrt(1 - uniform) * normal
    values = np.sort((1 + spread * errors) * np.exp(factor.sd * shared))
    edges = np.round(SLICES * _POINTS).astype(int)
    mean, square = (
        np.add.reduceat(each, edges[:-1]) / np.diff(edges) for each in (values, values**2)
    )
    exact = factor.median * np.exp(factor.sd**2 / 2) / (mean @ np.diff(SLICES))
    return np.array([exact * mean, exact**2 * np.maximum(square - mean**2, 0)])


@cache
def _lattice() -> tuple[Floats, Floats, Floats]:
    """Points that fill a cube evenly, as one uniform and two Gaussian values of variance 1."""
    steps = np.arange(_POINTS, dtype=np.int64)
    flat, normal, shared = ((steps * each % _POINTS + 0.5) / _POINTS for each in (1, 722, 1154))
    return np.sqrt(12) * (flat - 0.5), ndtri(normal), ndtri(shared)
