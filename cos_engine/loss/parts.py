"""Species and value: quantities with a fit of their own, of which no receipt tells."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..base.arrays import Floats
from ..stages.mixture import Mixture
from .damage import DamageErrors
from .ground import Ground, Rows
from .product import Product, mean_square, quotient, with_moments


def species_losses(ground: Ground, groups: Product, volumes: list[Mixture]) -> list[Product]:
    """Return the groups' loss of each species, given that of all and each species' volumes."""
    means = np.array([each.mean() for each in volumes])
    shares = quotient(means, means.sum(axis=0))
    # The grand total's shares follow the groups', whose weights receipts change.
    weights = (groups.mean() * ground.groups.hectares)[:-1]
    if volumes and weights.sum():
        shares[:, -1] = shares[:, :-1] @ weights / weights.sum()
    return [_part(ground, ground.groups, groups, *each) for each in zip(volumes, shares)]


def value_losses(ground: Ground, losses: list[Product], values: list[Mixture]) -> list[Product]:
    """Return the value that fell, given the losses and the standing values.

    Each of these lists holds the patches and then the groups.
    """
    both = list(zip((ground.patches, ground.groups), losses, values))
    if not len(ground.lots):
        errors = DamageErrors.of(ground, values[0])
        return [
            replace(loss, volume=own, damage=errors.per_hectare(rows)) for rows, loss, own in both
        ]
    prices = quotient(values[0].mean(), ground.given_plots(ground.patches).mean())
    means = losses[0].mean() * ground.patches.hectares
    mixed = quotient(ground.groups.patches @ (prices * means), ground.groups.patches @ means)
    return [_part(ground, *each, price) for each, price in zip(both, (prices, mixed))]


def _part(ground: Ground, rows: Rows, whole: Product, part: Mixture, share: Floats) -> Product:
    """Return the loss of a ``share`` of the whole, whose volume given the plots is ``part``.

    What it has in common with the whole follows the receipts. Its share stays as uncertain.
    """
    if len(ground.lots):
        before, after = ground.given_plots(rows), whole.volume
        common = np.minimum(share**2, quotient(part.variance(), before.variance()))
        own = part.variance() - common * before.variance()
        own *= quotient(mean_square(after), mean_square(before))
        part = with_moments(part, share * after.mean(), common * after.variance() + own)
    ratio = quotient(mean_square(part), mean_square(whole.volume))
    return replace(whole, volume=part, damage=whole.damage.times(ratio))
