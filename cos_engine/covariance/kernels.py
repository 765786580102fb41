"""Correlation as a function of distance."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..base.arrays import Floats

_MATERN_REACH = 4.749031386012702  # solves (1 + x) exp(-x) = exp(-3)


def _exponential(t: Floats) -> Floats:
    """Return exp(-3t), where t is the distance over the range."""
    return np.exp(-3 * t)


def _matern32(t: Floats) -> Floats:
    """Return (1 + at) exp(-at), with a such that t = 1 gives exp(-3)."""
    return (1 + _MATERN_REACH * t) * np.exp(-_MATERN_REACH * t)


def _spherical(t: Floats) -> Floats:
    """Return 1 - 3t/2 + t³/2 up to t = 1, and 0 beyond."""
    t = np.minimum(t, 1.0)
    return 1 - 1.5 * t + 0.5 * t**3


SHAPES: dict[str, Callable[[Floats], Floats]] = {
    "exponential": _exponential,
    "matern32": _matern32,
    "spherical": _spherical,
}


@dataclass(frozen=True)
class Kernel:
    """The correlation function: a shape, times a taper if its distance γ is above zero.

    The taper is Wendland's (1995), (1 - d/γ)⁴₊ (1 + 4d/γ).
    """

    shape: str = "exponential"
    taper: float = 0.0

    def __call__(self, distances: Floats, ranges: Floats) -> Floats:
        """Return the correlation at each distance for each range, as (distances, ranges).

        >>> Kernel()(np.array([0.0, 100.0]), np.array([100.0])).round(4).tolist()
        [[1.0], [0.0498]]
        """
        correlation = SHAPES[self.shape](distances[:, None] / ranges)
        if self.taper > 0:
            t = np.minimum(distances / self.taper, 1.0)[:, None]
            correlation *= (1 - t) ** 4 * (1 + 4 * t)
        # Denormal numbers would slow every later product a hundredfold.
        return np.where(correlation < 1e-30, 0.0, correlation)
