"""Distributions of distances, binned on log-spaced knots.

The correlation of two supports is the kernel averaged over the distances between their cells.
Once those are binned, every range, kernel and taper is one matrix product with a *table*: the
kernel at the knots, of shape (knots, ranges). Distances here are in cells.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Union

import numpy as np
from scipy.sparse import csr_matrix, issparse

from ..base.arrays import Floats, Ints

Table = Union[Floats, csr_matrix]  # (knots, columns); the identity keeps the binned distances

# Linear interpolation between knots 2% apart errs by under 2e-5 in correlation.
_STEP = 0.02
_UNIT = 0.25
_HARDLY = 0.012  # a change in correlation; squares then err by about a twentieth of it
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
def lag_bins(side: int, step: int = 1) -> csr_matrix:
    """(side², knots): the distance of each lag of a quarter plane, and how often it occurs.

    Between squares of ``step`` cells it is about the mean over their cells.
    """
    steps = np.arange(side)
    both_ways = np.where(steps > 0, 2.0, 1.0)
    distances = np.sqrt((steps[:, None] ** 2 + steps**2) * step**2 + (step**2 - 1) / 6).ravel()
    return binned([distances], np.outer(both_ways, both_ways).ravel(), np.arange(side * side + 1))


def coarsest_step(table: Table) -> int:
    """The most cells, up to four, over which every column of a table hardly changes."""
    if issparse(table):
        return 1
    drops = table[0] - table[np.searchsorted(KNOTS, [2, 4])]
    return 2 ** int(np.sum(drops.max(axis=1) < _HARDLY))


def within(side: int, table: Table, step: int = 1) -> Callable[[Floats], Floats]:
    """What gives (n, columns), ΣΣ cover · cover · table(distance), for a stack of windows.

    The autocorrelation of the cover is the exact distribution of distances within a piece. Averaged
    over each lag's mirror images, its power spectrum is even, so a cosine transform of a quarter
    inverts it. At these sizes, matrix products are several times faster than FFTs. Squares of
    ``step`` cells are taken as evenly filled.
    """
    side //= step
    (forward, back), by_lag = _transforms(side), lag_bins(side, step) @ table
    along_rows = forward.repeat(step, axis=0)
    if not issparse(by_lag):  # a few columns are transformed once, in the place of every window
        columns = np.ascontiguousarray(by_lag.T).reshape(-1, side, side)
        by_wave = (back @ columns @ back.T).reshape(len(columns), -1).T

    def summed(cover: Floats) -> Floats:
        if step > 1:
            cover = np.ones(step) @ cover.reshape(len(cover), side, step, -1)
        power = forward.T @ (cover.astype(np.float32) @ along_rows)
        power *= power
        power = power[:, : side + 1] + power[:, side + 1 :]
        power = np.add(power[:, :, : side + 1], power[:, :, side + 1 :], dtype=float)
        if issparse(by_lag):
            return (back.T @ power @ back).reshape(len(cover), -1) @ by_lag
        return power.reshape(len(cover), -1) @ by_wave

    return summed


@cache
def _transforms(side: int) -> tuple[np.ndarray, np.ndarray]:
    """The cosines and sines of a period of 2 · side cells, and the inverse cosine transform."""
    angles = np.pi / side * np.outer(np.arange(side), np.arange(side + 1))
    back = np.cos(angles).T / side
    back[[0, -1]] /= 2
    forward = np.hstack([np.cos(angles), np.sin(angles)])
    return forward.astype(np.float32), back
