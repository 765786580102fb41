"""Shares each group's printed figures among its polygons and species, so that they add up.

A figure is shared by the parts' means, and the last digits go to the largest remainders.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..cos_engine.frontend import number
from ..cos_engine.results import OVERLAPS
from ..layers.figures import Figure
from ..layers.language import tr
from ..layers.write.outcome import Outcome
from ..layers.write.shown import Shown, apportioned

AREA_DECIMALS = 4


@dataclass(frozen=True)
class Account:
    """One figure as it is printed. Arrays by group end with the total, and NaN is no estimate."""

    figure: Figure
    shown: Shown  # the groups' figures and bounds
    decimals: np.ndarray  # of each group's parts
    polygons: np.ndarray  # they add up to their group's; empty if only the totals have the figure

    @property
    def groups(self) -> np.ndarray:
        return self.shown.values

    def text(self, part: float, group: int) -> str:
        """Write a part of a group's figure, or a sum of such parts."""
        return number(part, int(self.decimals[group]))


class Accounts:
    """The area, the loss and each further figure of a run, rounded for print."""

    def __init__(self, run: Outcome) -> None:
        loss, totals, self._run = run.loss, run.loss.totals, run
        self._group, self._is_known = loss.group, np.isfinite(loss.median)
        self._overlaps = np.array([OVERLAPS in flags for flags in run.flags])
        self.is_grouped = len(totals.names) > 1
        decimals = np.full(len(totals.names), AREA_DECIMALS)
        areas = Shown(_rounded_to_add_up(totals.area, AREA_DECIMALS), decimals)
        weights = self._without_overlaps(loss.area, totals.area)
        parts = apportioned(areas.values, weights, loss.group, decimals)
        self.area = Account(
            Figure("area", "loss_area", tr("Area"), symbol="ha"), areas, decimals, parts
        )
        # A sliver prints as no area, and leaves its share of each figure to its group's others.
        self.is_sliver = (parts == 0) & (areas.values[loss.group] > 0)
        main = Figure("", "loss", tr("Loss"), symbol=run.unit, of_totals=totals, of_polygons=loss)
        self.loss = self._account_of(main)
        self.by_group = [self.loss, *map(self._account_of, run.figures)]
        self.by_polygon = [each for each in self.by_group if each.figure.per_polygon]

    def by_species(self, account: Account, *, percent: bool = False) -> np.ndarray:
        """Split each group's figure, or 100 percent, among the species: (groups, species)."""
        if not percent:
            return self._run.by_species(account.figure.prefix)[0]
        shares = np.column_stack([each.share for each in self._run.loss.totals.species.values()])
        wholes = np.where(shares.sum(axis=1) == 0, np.nan, 100 + 0 * account.groups)
        rows = np.repeat(np.arange(len(shares)), shares.shape[1])
        return apportioned(wholes, shares.ravel(), rows, 1).reshape(shares.shape)

    def _account_of(self, figure: Figure) -> Account:
        """Share a figure among the polygons, with decimals for two digits of a usual one."""
        shown = self._run.shown[figure.prefix]
        if not figure.per_polygon:
            return Account(figure, shown, shown.decimals.clip(0), np.empty(0))
        sizes = np.abs(figure.of_polygons.median)
        usual = np.median(sizes[sizes > 0]) if (sizes > 0).any() else 10
        decimals = np.maximum(shown.decimals, int(np.clip(1 - np.floor(np.log10(usual)), 0, 2)))
        weights = self._without_overlaps(figure.of_polygons.mean, figure.of_totals.mean)
        weights[self.is_sliver] = 0
        return Account(
            figure, shown, decimals, apportioned(shown.values, weights, self._group, decimals)
        )

    def _without_overlaps(self, values: np.ndarray, sums: np.ndarray) -> np.ndarray:
        """Shrink the values of overlapping polygons until each group's add up to its sum."""
        index, values = self._group, np.where(self._is_known, values, 0)
        shared = np.bincount(index, values * self._overlaps, len(sums))
        excess = np.bincount(index, values, len(sums)) - np.nan_to_num(sums)
        kept = np.clip(1 - excess / np.maximum(shared, 1e-9), 0, 1)
        return np.where(self._is_known, values * np.where(self._overlaps, kept[index], 1), np.nan)


def _rounded_to_add_up(values: np.ndarray, decimals: int) -> np.ndarray:
    """Round values so that they still add up to the last one, if they did before."""
    own, parts = values.round(decimals), values[:-1]
    if len(parts) and abs(parts.sum() - values[-1]) < 0.5 * 10.0**-decimals:
        own[:-1] = apportioned(own[-1:], parts, np.zeros(len(parts), np.int64), decimals)
    return own


def about_parts(run: Outcome) -> Iterator[str]:
    """Say what a reader who adds the figures up needs to know."""
    yield tr(
        "Each total is rounded as far as its interval calls for, and then shared among its parts. "
        "Bounds never add up, as errors partly cancel."
    )
    if run.holdings:
        yield tr("A polygon's name is that of its blowdown / that of its parcel.")
    if any(OVERLAPS in flags for flags in run.flags):
        yield tr("Ground that polygons share counts once in each sum.")
    if run.loss.salvage:
        yield tr(
            "Hauled is what the loads or receipts say, and a lot's is shared among its polygons by "
            "their loss. As they may be off, hauled and still lying only roughly make the harvest."
        )
