"""Distributions of distances, binned on log-spaced knots.

The correlation of two supports is the kernel averaged over the distances between their cells.
Once those are binned, every range, kernel and taper is one matrix product with a *table*: the
kernel at the knots, of shape (knots, ranges). Distances here are in cells.
"""

from __future__ import annotations

from functools import cache

import numpy as np
import scipy.fft
from scipy.sparse import csr_matrix

from .arrays import Floats, Ints

# Linear interpolation between knots 2% apart errs by under 2e-5 in correlation.
_STEP = 0.02
_UNIT = 0.25
KNOTS = _UNIT * np.expm1(_STEP * np.arange(1150))


def binned(distances: Floats, weights: Floats, row_starts: Ints) -> csr_matrix:
    """(rows, knots): each weight shared between the two knots around its distance."""
    position = np.log1p(distances / _UNIT) / _STEP
    np.minimum(position, len(KNOTS) - 2, out=position)
    knots = np.empty((len(position), 2), dtype=np.int32)
    shares = np.empty((len(position), 2))
    knots[:, 0] = position
    knots[:, 1] = knots[:, 0] + 1
    shares[:, 1] = weights * (position - knots[:, 0])
    shares[:, 0] = weights - shares[:, 1]
    shape = (len(row_starts) - 1, len(KNOTS))
    return csr_matrix((shares.ravel(), knots.ravel(), (2 * row_starts).astype(np.int32)), shape)


@cache
def lag_bins(side: int) -> csr_matrix:
    """(side², knots): the distance of each lag that `lags` gives, and how often it occurs."""
    steps = np.arange(side)
    both_ways = np.where(steps > 0, 2.0, 1.0)
    distances = np.hypot(steps[:, None], steps).ravel()
    return binned(distances, np.outer(both_ways, both_ways).ravel(), np.arange(side * side + 1))


def lags(cover: Floats) -> Floats:
    """(n, side²): Σ cover(A) cover(A + lag) for a stack, averaged over each lag's mirror images.

    This autocorrelation is the exact distribution of distances within a piece. Averaging over
    mirror images makes the power spectrum even, so a cosine transform of a quarter inverts it.
    """
    count, side, _ = cover.shape
    spectrum = scipy.fft.rfft(cover.astype(np.float32), 2 * side, axis=2)
    spectrum = scipy.fft.fft(spectrum, 2 * side, axis=1, overwrite_x=True)
    power = np.abs(spectrum) ** 2
    even = power[:, : side + 1]
    even[:, 1:side] += power[:, :side:-1]
    even[:, 1:side] /= 2
    folded = scipy.fft.idctn(even, type=1, axes=(1, 2))
    return folded[:, :side, :side].astype(float).reshape(count, -1)
