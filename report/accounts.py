"""A run's figures, rounded so that the parts add up.

Medians do not add, so a sum is shared among its parts by their means, and the last digits go to
the largest remainders.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..cos_engine import Estimate
from ..cos_engine.frontend import Floats, Ints
from ..layers.figures import ShownFigure
from ..layers.language import tr
from ..layers.write.outcome import Outcome

OVERLAPS = "overlaps another"  # a flag


@dataclass(frozen=True)
class Account:
    """One quantity. Arrays by group end with the grand total, and NaN is no estimate."""

    name: str
    unit: str
    decimals: int
    groups: Floats  # each one's own figure
    polygons: Floats  # they add up to their group's
    of_groups: Estimate | None = None  # None for what is measured
    of_polygons: Estimate | None = None

    @property
    def title(self) -> str:
        return f"{self.name} ({self.unit})"


class Accounts:
    def __init__(self, run: Outcome) -> None:
        loss, totals, unit = run.loss, run.loss.totals, run.fitted.unit
        self._group, self._is_known = loss.group, np.isfinite(loss.median)
        self._overlaps = np.array([OVERLAPS in flags for flags in loss.flags])
        self._species, self.is_grouped = totals.species, len(totals.names) > 1
        areas = _together(totals.area, 4)
        parts = apportioned(areas, self._counted(loss.area, totals.area), loss.group, 4)
        self.area = Account(tr("Area"), "ha", 4, areas, parts)
        self.loss = self._estimated(tr("Loss"), unit, totals, loss)
        self.is_finished = loss.receipts.lot >= 0 if loss.receipts else np.zeros(len(parts), bool)
        further = [(each.declared, self._account_of(each, totals.area)) for each in run.figures]
        self.by_group = [self.loss, *(account for _, account in further)]
        self.by_polygon = [each for each in self.by_group if each.of_polygons is not None]
        self.volumes = [
            self.loss,
            *(it for how, it in further if how.per_polygon and not how.is_money),
        ]

    def of_total(self, account: Account) -> tuple[Floats, Floats]:
        """The groups' and the polygons' parts of the grand total."""
        means, decimals = account.of_groups.mean, account.decimals  # type: ignore[union-attr]
        sums, weights = np.where(np.isnan(account.groups), np.nan, means)[:-1], None
        if account.of_polygons is not None:
            weights = self._counted(account.of_polygons.mean, means[-1:], 0 * self._group)
            sums = np.bincount(self._group, np.nan_to_num(weights), len(sums)) + 0 * sums
        parts = apportioned(account.groups[-1:], sums, np.zeros(len(sums), np.int64), decimals)
        each = (
            np.empty(0) if weights is None else apportioned(parts, weights, self._group, decimals)
        )
        return np.append(parts, account.groups[-1]), each

    def by_species(self, account: Account, *, percent: bool = False) -> Floats:
        """(groups, species): each row adds up to the group's figure, or to 100."""
        shares = np.column_stack([each.share for each in self._species.values()])
        wholes, decimals = (
            (100 + 0 * account.groups, 1) if percent else (account.groups, account.decimals)
        )
        if percent:
            wholes[shares.sum(axis=1) == 0] = np.nan
        rows = np.repeat(np.arange(len(shares)), shares.shape[1])
        return apportioned(wholes, shares.ravel(), rows, decimals).reshape(shares.shape)

    def _account_of(self, figure: ShownFigure, areas: Floats) -> Account:
        """Round a further figure. One that only the totals have gets the loss's decimals."""
        name, unit, values, decimals = (
            figure.name,
            figure.unit,
            figure.of_totals,
            self.loss.decimals,
        )
        if figure.declared.per_polygon:
            return self._estimated(name, unit, values, figure.of_polygons)
        if figure.declared.is_measured:
            return Account(name, unit, decimals, _together(values, decimals), np.empty(0))
        medians = np.where(areas > 0, values.median.round(decimals), np.nan)
        return Account(name, unit, decimals, medians, np.empty(0), values)

    def _estimated(self, name: str, unit: str, groups: Estimate, polygons: Estimate) -> Account:
        decimals = _decimals(groups.median, polygons.median)
        own, weights = groups.median.round(decimals), self._counted(polygons.mean, groups.mean)
        parts = apportioned(own, weights, self._group, decimals)
        return Account(name, unit, decimals, own, parts, groups, polygons)

    def _counted(self, values: Floats, sums: Floats, index: Ints | None = None) -> Floats:
        """Ground that polygons share counts once, at the cost of those polygons alone."""
        index = self._group if index is None else index
        values = np.where(self._is_known, values, 0)
        shared = np.bincount(index, values * self._overlaps, len(sums))
        excess = np.bincount(index, values, len(sums)) - np.nan_to_num(sums)
        kept = np.clip(1 - excess / np.maximum(shared, 1e-9), 0, 1)
        return np.where(self._is_known, values * np.where(self._overlaps, kept[index], 1), np.nan)


def apportioned(wholes: Floats, weights: Floats, index: Ints, decimals: int) -> Floats:
    """Each weight's part of the whole that ``index`` names. NaN stays NaN.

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


def _together(values: Floats, decimals: int) -> Floats:
    """Rounded so that they still add up to the last, if they did."""
    own, parts = values.round(decimals), values[:-1]
    if len(parts) and abs(parts.sum() - values[-1]) < 0.5 * 10.0**-decimals:
        own[:-1] = apportioned(own[-1:], parts, np.zeros(len(parts), np.int64), decimals)
    return own


def _decimals(groups: Floats, polygons: Floats) -> int:
    """Two digits of a usual polygon and one of the smallest group, within reason."""
    groups, polygons = (np.abs(each[np.abs(each) > 0]) for each in (groups, polygons))
    if not len(groups) or not len(polygons):
        return 0
    smallest = min(np.median(polygons) / 10, groups.min())
    return int(np.clip(-np.floor(np.log10(smallest)), 0, 2))


def about_parts(run: Outcome) -> list[str]:
    """What a reader who adds the figures up needs to know."""
    lines = [
        tr(
            "Medians do not add up. So each sum is shared among its parts by their means, and "
            "rounded so that they add up. Bounds never add up, as errors partly cancel."
        )
    ]
    if "PARCELS" in dict(run.record):
        lines.append(tr("A polygon's name is that of its blowdown / that of its parcel."))
    if any(OVERLAPS in flags for flags in run.loss.flags):
        lines.append(tr("Ground that polygons share counts once in each sum."))
    if run.loss.receipts:
        lines.append(
            tr(
                "Hauled is what the receipts say; a lot's receipt is shared among its polygons by "
                "their loss. As receipts may be off, hauled and still lying add up only roughly."
            )
        )
    return lines
