"""What turns standing volume into a loss, a harvest and a value, and what has been hauled."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..base import limits
from ..base.arrays import Floats, Ints, sums_by
from ..base.cells import typed_number
from ..base.errors import refusal
from ..base.labels import MISSING, classify, key_of, one_each
from ..base.messages import Message, Rank, Remark, listing, tr
from .damage import Damage, pairs
from .plots import OTHER, numbers

LEAST_HAULED_ERROR = 0.5  # percent; the covariances are not exact enough for less


@dataclass(frozen=True)
class SharedFactor:
    """The factor F = (1 + g) exp(N(0, s²)) on all polygons' losses, for growth and shared error."""

    median: float = 1.0
    sd: float = 0.0  # s
    shared_error: float = 0.0  # the percent that went into s

    @classmethod
    def of(cls, growth: float, shared_error: float) -> SharedFactor:
        """Make F from two percents. The growth is taken to be known to within about a half."""
        if not (-50 <= growth <= 300 and 0 <= shared_error <= 200):
            raise refusal(
                "The growth must be from -50 to 300%, and the shared error from 0 to 200%."
            )
        sd = np.hypot(np.log1p(shared_error / 100) / 1.96, np.log1p(growth / 100) / 4)
        return cls(1 + growth / 100, float(sd), shared_error)


@dataclass(frozen=True)
class Receipts:
    """The harvested volume of each finished lot, and the polygons that make up the lots."""

    lot: Ints  # (polygons,) its receipt, or MISSING
    names: list[str]
    volumes: Floats  # (lots,) harvested
    copies: Ints  # (lots,) on how many polygons one and the same number stands, or else 1
    error: float  # their relative standard deviation
    warnings: list[Message]


@dataclass(frozen=True)
class Assumptions:
    """All that a prediction is told beside the polygons. Prices and receipts may be None."""

    damage: Damage
    factor: SharedFactor
    harvest_factor: float = 1.0
    prices: Floats | None = None  # one, or one per species
    receipts: Receipts | None = None


def read_receipts(
    hauled: ArrayLike | None,
    lots: Iterable[object] | None,
    error: float,
    names: Sequence[str],
    usable: Ints,
    damage: Damage,
) -> Receipts | None:
    """Add up the hauled volumes by lot. Their ``error`` is a 95% bound, in percent."""
    if hauled is None:
        return None
    if not 0 <= error <= 100:
        raise refusal("The receipts' error must be from 0 to 100%.")
    values = numbers(hauled, len(names), "hauled")
    if wrong := listing(np.compress((values < 0) | np.isinf(values), names)):
        raise refusal(
            "These polygons have an impossible hauled volume: {names}. "
            "Correct it, or empty it where nothing is finished.",
            names=wrong,
            subject="blowdowns",
        )
    classes = classify([None] * len(names) if lots is None else one_each(lots, len(names), "lots"))
    labels = np.array([*classes.names, *names], dtype=object)
    lot = np.where(
        classes.index == MISSING, len(classes.names) + np.arange(len(names)), classes.index
    )
    sums, entries, unknown = (
        sums_by(lot, each.astype(float), len(labels))
        for each in (np.nan_to_num(values), ~np.isnan(values), ~np.isin(range(len(lot)), usable))
    )
    warnings = Remark(
        "lots.zero_receipt",
        "1 lot has a hauled volume of 0, and counts as not finished: {names}",
        "{count} lots have a hauled volume of 0, and count as not finished: {names}",
        Rank.NOTE,
    ).about(labels.tolist(), (entries > 0) & (sums == 0))
    warnings += Remark(
        "lots.without_estimate",
        "1 receipt was not used, since some of its polygons have no estimate: {names}",
        "{count} receipts were not used, since some of their polygons have no estimate: {names}",
    ).about(labels.tolist(), (sums > 0) & (unknown > 0))
    used = (sums > 0) & (unknown == 0)
    is_standing = used & (sums_by(lot, damage.high, len(labels)) == 0)
    warnings += Remark(
        "lots.nothing_fell",
        "1 receipt was not used, since its damage is given as 0: {names}",
        "{count} receipts were not used, since their damage is given as 0: {names}",
    ).about(labels.tolist(), is_standing)
    used &= ~is_standing
    limits.LOTS.check(used.sum())
    sd = max(error, LEAST_HAULED_ERROR) / 196
    index = np.where(used, np.cumsum(used, dtype=np.int64) - 1, MISSING)[lot]
    largest = np.zeros(len(labels))
    np.fmax.at(largest, lot, values)
    copies = np.where(np.isclose(largest * entries, sums), entries, 1).astype(np.int64)
    return Receipts(index, labels[used].tolist(), sums[used], copies[used], sd, warnings)


def read_prices(
    given: float | str | Mapping[object, object], species: Sequence[str]
) -> tuple[Floats, list[Message]]:
    """Read one price, or one per species, and return them with any warnings.

    A number without a name is the price of all species that have none of their own.

    >>> read_prices("spruce=85; 60,5", ["Spruce", "Beech"])[0].tolist()
    [85.0, 60.5]
    """
    named = pairs(given if isinstance(given, (str, Mapping)) else {"": given})
    places = {key_of(name): place for place, name in enumerate(species)}
    if OTHER in places:
        places.setdefault(OTHER.strip("()"), places[OTHER])
    prices = np.full(max(len(species), 1), np.nan)
    for name, text in sorted(named.items(), key=lambda pair: pair[0]):
        price = typed_number(text, tr("a price"), least=0)
        if name and key_of(name) not in places:
            raise refusal(
                "There is a price for “{name}”, which is not among the model's species ({names}). "
                "Choose the plots' fields of species, or give one price for all.",
                name=name,
                names=listing(species) or "–",
            )
        prices[places[key_of(name)] if name else slice(None)] = price
    warnings = Remark(
        "species.no_price",
        "1 species has no price, so the value leaves it out: {names}",
        "{count} species have no price, so the value leaves them out: {names}",
    ).about(species, np.isnan(prices))
    prices = np.nan_to_num(prices)
    return (prices if np.ptp(prices) else prices[:1]), warnings
