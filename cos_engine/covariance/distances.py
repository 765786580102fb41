"""Distributions of distances, binned on log-spaced knots.

The correlation of two supports is the kernel averaged over the distances between their cells.
Once those are binned, every range, kernel and taper is one matrix product with a *table*: the
kernel at the knots, of shape (knots, ranges). Distances here are in cells.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Union

import numpy as np
from scipy.sparse import csr_matrix, issparse

from ..base.arrays import Floats, Ints

Table = Union[Floats, csr_matrix]  # (knots, columns); the identity keeps the binned distances

# Linear interpolation between knots 2% apart errs by under 2e-5 in correlation.
_STEP = 0.02
_UNIT = 0.25
KNOTS = _UNIT * np.expm1(_STEP * np.arange(1150))


def binned(distances: list[np.ndarray], weights: Floats, row_starts: Ints) -> csr_matrix:
    """Bin weighted distances into a matrix of shape (rows, knots).

    Each item adds its weight once for each array of ``distances``, shared between the two nearest
    knots. The items of row i begin at ``row_starts[i]``.
    """
    knots = np.empty((len(weights), 2 * len(distances)), dtype=np.int32)
    shares = np.empty(knots.shape)
    for index, distance in enumerate(distances):
        position = np.log(np.minimum(distance, float(KNOTS[-3])) * (1 / _UNIT) + 1)
        position *= 1 / _STEP
        below = np.floor(position)
        upper = (position - below) * weights
        knots[:, 2 * index], shares[:, 2 * index] = below, weights - upper
        knots[:, 2 * index + 1], shares[:, 2 * index + 1] = below + 1, upper
    starts = (knots.shape[1] * row_starts).astype(np.int32)
    return csr_matrix((shares.ravel(), knots.ravel(), starts), (len(starts) - 1, len(KNOTS)))


def lag_bins(side: int) -> csr_matrix:
    """Bin the distance of each lag between cells of a square, as a matrix (side², knots).

    Only lags to the right and down are listed, so each is weighted by its number of mirror images.
    """
    steps = np.arange(side)
    both_ways = np.where(steps > 0, 2.0, 1.0)
    distances = np.sqrt(steps[:, None] ** 2 + steps**2).ravel()
    return binned([distances], np.outer(both_ways, both_ways).ravel(), np.arange(side * side + 1))


def by_lag(side: int, table: Floats) -> Floats:
    """Return the kernel at each lag of `lag_bins`, times its weight, as (side, side, columns)."""
    return (lag_bins(side) @ table).reshape(side, side, -1)


def finest_detail(table: Floats, thickness: Floats) -> Floats:
    """Return the half wavelength, in cells, below which ripples add under 2% to a piece's variance.

    It follows from the spectra of an outline and of the exponential kernel, which both fall as ω⁻³
    until the cells show. ``thickness`` is twice the area over the outline's length.
    """
    reach = KNOTS[np.argmax(np.append(table.min(axis=1), 0)[1:] < np.exp(-1))]
    return np.maximum(1.5 * np.sqrt(reach * np.minimum(thickness, 6 * reach)) - 1, 1)


@dataclass(frozen=True)
class DistancesWithin:
    """A way to sum cover · cover · kernel over all pairs of cells within windows of one size.

    The autocorrelation of the cover is the exact distribution of distances within a piece. Averaged
    over each lag's mirror images, its power spectrum is even, so a cosine transform of a quarter
    inverts it. At these sizes, matrix products are several times faster than FFTs.
    """

    forward: Floats  # (side, 2 × waves) the cosines and sines of a period of 2 · side cells
    back: Floats  # (waves, side + 1) the inverse cosine transform
    weights: Table  # (waves², columns); or by lag, if the distances stay binned

    @classmethod
    def of(cls, side: int, waves: int, lags: Floats | None) -> DistancesWithin:
        """Set up the transforms for windows of one side, keeping only their longest ``waves``.

        ``lags`` is what `by_lag` gives for a greater side. With None, the distances stay binned.
        """
        turns = np.outer(np.arange(side + 1), np.arange(waves)) % (2 * side)
        angles = np.pi / side * np.arange(2 * side)
        cosines, sines = np.cos(angles)[turns], np.sin(angles)[turns]
        forward, back = np.hstack([cosines, sines])[:side], cosines.T / side
        back[::side] /= 2
        # No two cells have the last lag, but without it the kernel would have a gap, and ripples.
        back[:, side] /= 2
        if lags is None:
            return cls(forward, back, lag_bins(side + 1))
        # A few columns are transformed once, in the place of every window.
        down = back @ lags[: side + 1, : side + 1].reshape(side + 1, -1)
        by_wave = back @ down.reshape(waves, side + 1, -1)
        return cls(forward, back, by_wave.reshape(waves * waves, -1))

    def sums(self, along_rows: Floats) -> Floats:
        """Return the sums as (windows, columns), given each window's ``cover @ forward``."""
        count, waves = len(along_rows), len(self.back)
        power = self.forward.T @ along_rows
        power *= power
        power = power[:, :waves] + power[:, waves:]
        power = power[:, :, :waves] + power[:, :, waves:]
        if issparse(self.weights):
            power = self.back.T @ power @ self.back
        return power.reshape(count, -1) @ self.weights
