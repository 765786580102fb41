"""Distributions of distances, binned on log-spaced knots.

The correlation of two supports is the kernel averaged over the distances between their cells.
Once those are binned, every range, kernel and taper is one matrix product with a *table*: the
kernel at the knots, of shape (knots, ranges). Distances here are in cells.
"""

from __future__ import annotations

from functools import cache

import numpy as np
from scipy.sparse import csr_matrix

from ..base.arrays import Floats, Ints

# Linear interpolation between knots 2% apart errs by under 2e-5 in correlation.
_STEP = 0.02
_UNIT = 0.25
KNOTS = _UNIT * np.expm1(_STEP * np.arange(1150))


def binned(distances: list[Floats], weights: Floats, row_starts: Ints) -> csr_matrix:
    """(rows, knots): each item's weight, at each of its distances, shared between two knots."""
    knots = np.empty((len(weights), 2 * len(distances)), dtype=np.int32)
    shares = np.empty(knots.shape)
    for index, distance in enumerate(distances):
        position = np.log(np.minimum(distance, KNOTS[-2]) * (1 / _UNIT) + 1)
        position *= 1 / _STEP
        below = position.astype(np.int32)
        position -= below
        position *= weights
        knots[:, 2 * index], shares[:, 2 * index] = below, weights - position
        knots[:, 2 * index + 1], shares[:, 2 * index + 1] = below + 1, position
    starts = (knots.shape[1] * row_starts).astype(np.int32)
    return csr_matrix((shares.ravel(), knots.ravel(), starts), (len(starts) - 1, len(KNOTS)))


@cache
def lag_bins(side: int) -> csr_matrix:
    """(side², knots): the distance of each lag that `lags` gives, and how often it occurs."""
    steps = np.arange(side)
    both_ways = np.where(steps > 0, 2.0, 1.0)
    distances = np.hypot(steps[:, None], steps).ravel()
    return binned([distances], np.outer(both_ways, both_ways).ravel(), np.arange(side * side + 1))


def lags(cover: Floats) -> Floats:
    """(n, side²): Σ cover(A) cover(A + lag) for a stack, averaged over each lag's mirror images.

    This autocorrelation is the exact distribution of distances within a piece. Averaging over
    mirror images makes the power spectrum even, so a cosine transform of a quarter inverts it.
    At these sizes, matrix products are several times faster than FFTs.
    """
    count, side, _ = cover.shape
    forward, back = _transforms(side)
    power = forward.T @ (cover.astype(np.float32) @ forward)
    power *= power
    power = power[:, : side + 1] + power[:, side + 1 :]
    power = power[:, :, : side + 1] + power[:, :, side + 1 :]
    return (back.T @ power @ back).astype(float).reshape(count, -1)


@cache
def _transforms(side: int) -> tuple[np.ndarray, np.ndarray]:
    """The cosines and sines of a period of 2 · side cells, and the inverse cosine transform."""
    angles = np.pi / side * np.outer(np.arange(side), np.arange(side + 1))
    back = np.cos(angles).T / side
    back[[0, -1]] /= 2
    forward = np.hstack([np.cos(angles), np.sin(angles)])
    return forward.astype(np.float32), np.ascontiguousarray(back, dtype=np.float32)
