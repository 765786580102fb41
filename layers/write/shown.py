"""Rounds the totals once, for the dialog and every paper."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...cos_engine import Estimate
from ...cos_engine.frontend import number
from .columns import median_and_bounds

MOST_DECIMALS = 2  # of a group, unless the grand total needs more


@dataclass(frozen=True)
class Shown:
    """A figure for each group and last for all, with no more digits than its interval can bear."""

    exact: np.ndarray
    decimals: np.ndarray  # -2 stands for hundreds
    bounds: tuple[np.ndarray, ...] = ()  # exact too; none for what is measured

    @classmethod
    def of(cls, totals: Estimate | np.ndarray, level: float) -> Shown:
        """Take an estimate's medians, moved so that the groups' add up, or measured values."""
        if not isinstance(totals, Estimate):
            return cls(totals, _within_reason(np.maximum(1 - _magnitude(totals), 0)))
        median, lower, upper = median_and_bounds(totals, level)
        size = np.maximum(np.abs(lower), np.abs(upper))
        width = np.where(upper - lower > 1e-6 * size, upper - lower, size)
        # Three digits, but from 10 to 300 steps across the interval.
        decimals = np.minimum(2 - _magnitude(size), 1 - _magnitude(width / 3))
        decimals = np.maximum(decimals, 1 - _magnitude(width)) * (size > 0)
        return cls(_parts(totals, median, upper - lower), _within_reason(decimals), (lower, upper))

    @property
    def values(self) -> np.ndarray:
        return self.rounded(self.exact)

    def rounded(self, values: np.ndarray) -> np.ndarray:
        """Round a value for each row as that row's figure is rounded."""
        return np.round(values * 10.0**self.decimals) / 10.0**self.decimals

    def texts(self, row: int) -> list[str]:
        """Return a row's figure and any bounds, as people read them."""
        scale, decimals = 10.0 ** self.decimals[row], int(self.decimals[row])
        exact = (each[row] for each in (self.exact, *self.bounds))
        return [number(np.round(each * scale) / scale, decimals) for each in exact]

    def span(self, row: int) -> str:
        return " – ".join(self.texts(row)[1:]) if np.isfinite(self.exact[row]) else ""


def apportioned(
    wholes: np.ndarray, weights: np.ndarray, index: np.ndarray, decimals: int | np.ndarray
) -> np.ndarray:
    """Share each whole among the weights that ``index`` assigns to it, rounded to add up.

    >>> apportioned(np.array([10, 1]), np.array([1, 1, 1, 5]), np.array([0, 0, 0, 1]), 0).tolist()
    [4.0, 3.0, 3.0, 1.0]
    """
    is_known, count = np.isfinite(weights) & np.isfinite(wholes)[index], len(wholes)
    scales = np.broadcast_to(10.0**decimals, count)
    steps = np.nan_to_num(wholes * scales).round()
    weights = np.where(is_known, weights, 0.0) * scales[index]
    # Only a quantity that can be negative has parts of either sign.
    gaps = steps - np.bincount(index, weights, count)
    sizes = np.where(steps[index] < 0, np.abs(weights), weights.clip(0)) + 1e-200 * is_known
    shares = sizes / np.bincount(index, sizes, count).clip(1e-300)[index]
    exact = np.where(steps[index] < 0, weights + shares * gaps[index], shares * steps[index])
    parts = np.floor(exact)
    missing = steps - np.bincount(index, parts, count)
    order = np.lexsort((np.where(is_known, parts - exact, 1), index))
    rank = np.arange(len(order)) - np.searchsorted(index[order], index[order])
    parts[order] += rank < missing[index[order]]
    return np.where(is_known, parts / scales[index], np.nan)


def _parts(totals: Estimate, median: np.ndarray, widths: np.ndarray) -> np.ndarray:
    """Move the groups' medians, each by the same share of its interval, until they add up.

    Groups that have ground in common are more than the total, and keep their medians.
    """
    means, (*_, whole), parts = totals.mean, median, median[:-1]
    if not np.nansum(widths[:-1]) or not np.isclose(np.nansum(means[:-1]), means[-1], 1e-3):
        return median
    parts = parts + (whole - np.nansum(parts)) * widths[:-1] / np.nansum(widths[:-1])
    if np.nanmin(median) >= 0 and np.nanmax(parts) > 0:
        parts = parts.clip(0) * whole / np.nansum(parts.clip(0))
    return np.append(parts, whole)


def _magnitude(values: np.ndarray) -> np.ndarray:
    """Return the place of each value's first digit: 0 for units, and 2 for 0 or for no value."""
    return np.floor(np.log10(np.where(np.abs(values) > 0, np.abs(values), 100))).astype(int)


def _within_reason(decimals: np.ndarray) -> np.ndarray:
    return np.minimum(decimals, max(MOST_DECIMALS, decimals[-1]))
