"""What a prediction returns."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from ..base import limits
from ..base.arrays import Floats, Ints
from ..base.errors import refusal
from ..base.messages import Message
from ..base.progress import Callback, Progress
from ..inputs.assumptions import Assumptions
from ..inputs.options import DEFAULT_SEED
from ..loss.posterior import LossPosterior
from ..stages.mixture import Mixture


@dataclass(frozen=True)
class Distribution:
    """The distributions of some items, each a row of a mixture times a factor, less a number."""

    mixture: Mixture
    rows: Ints  # per item; -1 where there is no estimate
    factor: Floats | float = 1.0
    floor: float = -np.inf
    less: Floats | float = 0.0

    def times(self, factor: Floats | float) -> Distribution:
        return replace(self, factor=self.factor * factor, less=self.less * factor)

    def of_items(self, values: Floats) -> Floats:
        """Turn one mean or quantile per row of the mixture into those of the items."""
        return self.spread_out(values) * self.factor - self.less

    def spread_out(self, values: Floats) -> Floats:
        """Line up one value per row of the mixture with the items, with NaN where there is none."""
        return np.append(values, np.nan)[self.rows]


@dataclass(frozen=True, eq=False)
class Estimate:
    """The posterior distributions of some quantities. Arrays hold NaN where there is none.

    Where no plot is negative, medians and bounds are floored at 0. Means are not, so they add up.
    """

    _of: Distribution = field(repr=False)

    @property
    def mean(self) -> Floats:
        return self._of.of_items(self._of.mixture.mean())

    @property
    def median(self) -> Floats:
        return self.quantile(0.5)

    def quantile(self, probability: float, *, progress: Callback = None) -> Floats:
        """Return the value that each quantity stays below with the given probability."""
        check_share(probability)
        values = self._of.mixture.quantile(probability, Progress(progress))
        return np.maximum(self._of.of_items(values), self._of.floor)

    def interval(self, level: float = 0.95) -> tuple[Floats, Floats]:
        """Return the lower and upper bounds of the central credible interval."""
        check_share(level)
        return self.quantile((1 - level) / 2), self.quantile((1 + level) / 2)

    def exceeds(self, threshold: float) -> Floats:
        """Return the probability that each quantity is above the threshold."""
        if np.isnan(threshold):
            raise refusal("The threshold must be a number.")
        of, threshold = self._of, min(max(threshold, -1e100), 1e100)
        known = of.rows >= 0
        factors, limit = (
            np.broadcast_to(each, known.shape)[known] for each in (of.factor, threshold + of.less)
        )
        beyond = np.where(limit >= 0, np.inf, -np.inf)
        values, chance = (
            np.divide(limit, factors, out=beyond, where=factors > 0),
            np.full(len(known), np.nan),
        )
        below = of.mixture.cdf(values, of.rows[known]) * (threshold >= of.floor)
        chance[known] = np.clip(1 - below, 0, 1).round(12)
        return chance


@dataclass(frozen=True, eq=False)
class Species(Estimate):
    """One species' loss per row of the totals, from a fit of its own."""

    share: Floats  # its mean over the sum of all species' means
    part: Floats  # that share of the median loss, so that the parts add up


@dataclass(frozen=True, eq=False)
class LotPredictions(Estimate):
    """The harvest of each lot with a receipt, as predicted without any receipt."""

    names: list[str]
    volumes: Floats  # the receipts
    lot: Ints  # each polygon's place among them, or -1


@dataclass(frozen=True, eq=False)
class Salvage:
    """Where the salvage of each polygon stands. A lot's figures are shared by the expected loss."""

    lot: Ints  # its place among the names
    lot_names: list[str]
    state: list[str]  # its lot's: "open", "started" or "finished"
    hauled: Floats
    left: Floats  # the median harvest that is still lying
    spruce_left: Floats | None  # if the species name a spruce
    days: np.ndarray  # on which loads left, ascending; none if the loads have no dates
    hauled_by_day: Floats  # all that had left by the end of each


@dataclass(frozen=True, eq=False)
class Totals(Estimate):
    """The loss in each group and, in the last row, in all. Shared ground counts once."""

    names: list[str]  # the last is "Total"
    count: Ints  # polygons, with or without an estimate
    area: Floats  # hectares with an estimate
    skipped_area: Floats  # hectares without one
    harvest: Estimate
    value: Estimate | None  # with prices
    species: dict[str, Species]
    hauled: Floats | None  # the sum of the loads or the receipts, if there are any
    left: Estimate | None  # the harvest of the unfinished lots, less their loads
    budget: dict[str, float]  # of the grand total's variance: plots, damage, shared, any register


@dataclass(frozen=True, eq=False)
class Loss(Estimate):
    """The loss in each polygon, in the plots' unit times hectares."""

    per_hectare: Estimate
    totals: Totals
    area: Floats  # hectares
    height: Floats  # the mean over the cells with data
    cover: Floats  # the share of the area with height data
    group: Ints  # each polygon's row in the totals
    flags: list[str]  # empty, or why an estimate is missing or needs care
    warnings: list[Message]
    stock: Floats  # the median standing volume per hectare, at the storm
    damage: Floats | None  # the mean percent that fell, if it was given
    harvest: Estimate
    value: Estimate | None  # with prices
    receipts: LotPredictions | None
    salvage: Salvage | None  # with hauled volumes, loads or marks of what is finished
    _assumed: Assumptions = field(repr=False)
    _posterior: LossPosterior | None = field(repr=False)  # None beyond the limit for draws

    def draws(
        self, count: int = 1000, *, seed: int = DEFAULT_SEED, progress: Callback = None
    ) -> Floats:
        """Draw the polygons' losses jointly, as (count, polygons), for sums and rankings.

        The draws are not floored at 0.
        """
        if count < 1 or seed < 0:
            raise refusal("Ask for at least one draw, with a seed of at least 0.")
        known = self._of.rows >= 0
        limits.DRAWN_POLYGONS.check(known.sum())
        limits.DRAWN_VALUES.check(int(known.sum()) * count)
        drawn = self._posterior.draws(count, seed, Progress(progress))  # type: ignore[union-attr]
        return np.where(known, drawn[:, self._of.rows] * self.area, np.nan)


def check_share(value: float) -> None:
    if not 0 < value < 1:
        raise refusal(
            "A level or probability must lie between 0 and 1, not at {value}.", value=value
        )


def median_and_bounds(mixture: Mixture, level: float) -> Floats:
    """Return the rows' medians and the bounds of their central intervals, as (3, rows)."""
    check_share(level)
    return np.array([mixture.quantile(p) for p in (0.5, 0.5 - level / 2, 0.5 + level / 2)])
