"""Rounds a run's figures so that the parts add up.

Medians do not add, so a sum is shared among its parts by their means, and the last digits go to the
largest remainders.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..cos_engine.results import OVERLAPS
from ..layers.figures import Figure
from ..layers.language import tr
from ..layers.write.outcome import Outcome


@dataclass(frozen=True)
class Account:
    """One figure as it is printed. Arrays by group end with the total, and NaN is no estimate."""

    figure: Figure
    decimals: int
    groups: np.ndarray  # each one's own figure
    polygons: np.ndarray  # they add up to their group's; empty if only the totals have the figure


class Accounts:
    """The area, the loss and each further figure of a run, rounded for print."""

    def __init__(self, run: Outcome) -> None:
        loss, totals = run.loss, run.loss.totals
        self._group, self._is_known, self._areas = loss.group, np.isfinite(loss.median), totals.area
        self._overlaps = np.array([OVERLAPS in flags for flags in run.flags])
        self._species, self.is_grouped = totals.species, len(totals.names) > 1
        areas = _rounded_to_add_up(totals.area, 4)
        parts = apportioned(areas, self._without_overlaps(loss.area, totals.area), loss.group, 4)
        self.area = Account(Figure("area", "loss_area", tr("Area"), symbol="ha"), 4, areas, parts)
        main = Figure("", "loss", tr("Loss"), symbol=run.unit, of_totals=totals, of_polygons=loss)
        self.loss = self._account_of(main)
        self.by_group = [self.loss, *map(self._account_of, run.figures)]
        self.by_polygon = [each for each in self.by_group if each.figure.per_polygon]

    def of_total(self, account: Account) -> tuple[np.ndarray, np.ndarray]:
        """Return the groups' and the polygons' parts of the grand total."""
        figure, decimals, polygons = account.figure, account.decimals, account.polygons
        means = figure.of_totals.mean
        sums = np.where(np.isnan(account.groups), np.nan, means)[:-1]
        if figure.per_polygon:
            weights = self._without_overlaps(figure.of_polygons.mean, means[-1:], 0 * self._group)
            sums = np.bincount(self._group, np.nan_to_num(weights), len(sums)) + 0 * sums
        parts = apportioned(account.groups[-1:], sums, np.zeros(len(sums), np.int64), decimals)
        if figure.per_polygon:
            polygons = apportioned(parts, weights, self._group, decimals)
        return np.append(parts, account.groups[-1]), polygons

    def by_species(self, account: Account, *, percent: bool = False) -> np.ndarray:
        """Split each group's figure, or 100 percent, among the species: (groups, species)."""
        shares = np.column_stack([each.share for each in self._species.values()])
        wholes, decimals = account.groups, account.decimals
        if percent:
            wholes, decimals = np.where(shares.sum(axis=1) == 0, np.nan, 100 + 0 * wholes), 1
        rows = np.repeat(np.arange(len(shares)), shares.shape[1])
        return apportioned(wholes, shares.ravel(), rows, decimals).reshape(shares.shape)

    def _account_of(self, figure: Figure) -> Account:
        """Round a figure. One that only the totals have gets the decimals of the loss."""
        groups, polygons = figure.of_totals, figure.of_polygons
        if figure.per_polygon:
            decimals = _decimals(groups.median, polygons.median)
            own, weights = (
                groups.median.round(decimals),
                self._without_overlaps(polygons.mean, groups.mean),
            )
            return Account(figure, decimals, own, apportioned(own, weights, self._group, decimals))
        decimals = self.loss.decimals
        if figure.is_measured:
            own = _rounded_to_add_up(groups, decimals)
        else:
            own = np.where(self._areas > 0, groups.median.round(decimals), np.nan)
        return Account(figure, decimals, own, np.empty(0))

    def _without_overlaps(
        self, values: np.ndarray, sums: np.ndarray, index: np.ndarray | None = None
    ) -> np.ndarray:
        """Shrink the values of overlapping polygons until each group's add up to its sum."""
        index = self._group if index is None else index
        values = np.where(self._is_known, values, 0)
        shared = np.bincount(index, values * self._overlaps, len(sums))
        excess = np.bincount(index, values, len(sums)) - np.nan_to_num(sums)
        kept = np.clip(1 - excess / np.maximum(shared, 1e-9), 0, 1)
        return np.where(self._is_known, values * np.where(self._overlaps, kept[index], 1), np.nan)


def apportioned(
    wholes: np.ndarray, weights: np.ndarray, index: np.ndarray, decimals: int
) -> np.ndarray:
    """Share each whole among the weights that ``index`` assigns to it, rounded to add up.

    >>> apportioned(np.array([10, 1]), np.array([1, 1, 1, 5]), np.array([0, 0, 0, 1]), 0).tolist()
    [4.0, 3.0, 3.0, 1.0]
    """
    is_known, count = np.isfinite(weights) & np.isfinite(wholes)[index], len(wholes)
    steps = np.nan_to_num(wholes * 10.0**decimals).round()
    weights = np.where(is_known, weights, 0.0)
    # Only a quantity that can be negative has parts of either sign.
    gaps = steps - np.bincount(index, weights * 10.0**decimals, count)
    sizes = np.where(steps[index] < 0, np.abs(weights), weights.clip(0)) + 1e-200 * is_known
    shares = sizes / np.bincount(index, sizes, count).clip(1e-300)[index]
    exact = np.where(
        steps[index] < 0, weights * 10.0**decimals + shares * gaps[index], shares * steps[index]
    )
    parts = np.floor(exact)
    missing = steps - np.bincount(index, parts, count)
    order = np.lexsort((np.where(is_known, parts - exact, 1), index))
    rank = np.arange(len(order)) - np.searchsorted(index[order], index[order])
    parts[order] += rank < missing[index[order]]
    return np.where(is_known, parts / 10.0**decimals, np.nan)


def _rounded_to_add_up(values: np.ndarray, decimals: int) -> np.ndarray:
    """Round values so that they still add up to the last one, if they did before."""
    own, parts = values.round(decimals), values[:-1]
    if len(parts) and abs(parts.sum() - values[-1]) < 0.5 * 10.0**-decimals:
        own[:-1] = apportioned(own[-1:], parts, np.zeros(len(parts), np.int64), decimals)
    return own


def _decimals(groups: np.ndarray, polygons: np.ndarray) -> int:
    """Choose up to 2 decimals, for two digits of a usual polygon and one of the least group."""
    groups, polygons = (np.abs(each[np.abs(each) > 0]) for each in (groups, polygons))
    if not len(groups) or not len(polygons):
        return 0
    smallest = min(np.median(polygons) / 10, groups.min())
    return int(np.clip(-np.floor(np.log10(smallest)), 0, 2))


def about_parts(run: Outcome) -> Iterator[str]:
    """Say what a reader who adds the figures up needs to know."""
    yield tr(
        "Medians do not add up. So each sum is shared among its parts by their means, and "
        "rounded so that they add up. Bounds never add up, as errors partly cancel."
    )
    if "PARCELS" in dict(run.record):
        yield tr("A polygon's name is that of its blowdown / that of its parcel.")
    if any(OVERLAPS in flags for flags in run.flags):
        yield tr("Ground that polygons share counts once in each sum.")
    if run.loss.salvage:
        yield tr(
            "Hauled is what the loads or receipts say, and a lot's is shared among its polygons by "
            "their loss. As they may be off, hauled and still lying only roughly make the harvest."
        )
