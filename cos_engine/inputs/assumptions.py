"""What turns standing volume into a loss, a harvest and a value."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..base.arrays import Floats
from ..base.cells import typed_number
from ..base.errors import refusal
from ..base.labels import key_of
from ..base.messages import Message, Remark, listing, tr
from .damage import Damage, pairs
from .lots import Receipts
from .plots import OTHER


@dataclass(frozen=True)
class SharedFactor:
    """The factor F = (1 + g) exp(N(0, s²)) on all polygons' losses, for growth and shared error."""

    median: float = 1.0
    sd: float = 0.0  # s
    shared_error: float = 0.0  # the percent that went into s

    @classmethod
    def of(cls, growth: float, shared_error: float, grown: float | None = None) -> SharedFactor:
        """Make F from two percents. The growth is taken to be known to within about a half.

        Volumes with years have been ``grown`` by a mean factor already, so only its doubt is left.
        """
        if growth and grown:
            raise refusal(
                "The volumes were grown to the storm by their years, so a growth in all would "
                "count twice. Set it to 0, or give no years."
            )
        if not (-50 <= growth <= 300 and 0 <= shared_error <= 200):
            raise refusal(
                "The growth must be from -50 to 300%, and the shared error from 0 to 200%."
            )
        sd = np.hypot(
            np.log1p(shared_error / 100) / 1.96, np.log1p(grown - 1 if grown else growth / 100) / 4
        )
        return cls(1 + growth / 100, float(sd), shared_error)


@dataclass(frozen=True)
class Assumptions:
    """All that a prediction is told beside the polygons. Prices and receipts may be None."""

    damage: Damage
    factor: SharedFactor
    harvest_factor: float = 1.0
    prices: Floats | None = None  # one, or one per species
    receipts: Receipts | None = None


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
