"""The species of a stand register, as shares or volumes, and how those of plots join them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import Floats
from ..base.labels import key_of
from ..base.messages import Message, Rank, listing, warning
from ..inputs.plots import OTHER, PlotData, imputed, numbers, with_species
from ..inputs.predictors import SPARE_PLOTS
from ..trees.species import kind_in


def with_stand_species(
    stands: PlotData, given: Mapping[str, ArrayLike]
) -> tuple[PlotData, list[Message]]:
    """Add the species' volumes, which the register may hold as shares of 1, 10 or 100."""
    if not given:
        return stands, []
    parts = np.array([numbers(each, stands.input_count, name) for name, each in given.items()])
    sums = np.nansum(parts[:, stands.positions], axis=0)
    is_stocked = (sums > 0) & (stands.volumes > 0)
    if whole := _whole_of_shares(sums[is_stocked], stands.volumes[is_stocked]):
        parts[:, stands.positions] *= stands.volumes / np.maximum(whole, sums)
    is_blank = np.isnan(parts[:, stands.positions]).all(axis=0)
    # Where the others are split in full, a stand that has nothing is not known to be "(other)".
    is_split = np.nansum(parts[:, stands.positions], axis=0) > 0.9 * stands.volumes
    if is_split[is_stocked].sum() > 0.9 * is_stocked.sum():
        is_blank = sums == 0
    note = warning(
        "species.shares",
        "The stands' species were read as shares of {whole}, not as volumes.",
        Rank.NOTE,
        whole=whole,
    )
    known = ~is_blank | (stands.volumes == 0)
    return with_species(stands, dict(zip(given, parts)), known), [note] * (whole > 1)


def _whole_of_shares(sums: Floats, volumes: Floats) -> float:
    """Tell from the stands' sums of some fields whether they are shares: of what whole, or else 0.

    >>> volumes = np.array([80.0, 310, 420])
    >>> [_whole_of_shares(np.array(it), volumes) for it in ([1, 0.5, 1], [100, 60, 100], volumes)]
    [1, 100, 0]
    """
    if not len(sums) or np.median(np.abs(sums / volumes - 1)) < 0.05:
        return 0
    high = np.quantile(sums, 0.95)
    is_percent = np.any(sums > 1.1 * volumes) or np.mean(np.abs(sums - 100) < 1.5) > 0.1
    return 1 if high < 1.05 else 10 if high < 10.5 else 100 if high < 105 and is_percent else 0


def without_scarce_species(data: PlotData) -> tuple[PlotData, list[Message]]:
    """Drop the species if too few plots or stands have them to be fitted on their own."""
    count = int(np.sum(data.knows_species & (data.volumes > 0)))
    if not data.species or count >= data.design.shape[1] + SPARE_PLOTS:
        return data, []
    message = warning(
        "species.too_few",
        "Only {count} plots or stands are split into {names}, so these species were left out.",
        count=count,
        names=listing(data.species),
    )
    return replace(data, species={}, has_species=None), [message]


def with_species_of(stands: PlotData, plots: PlotData) -> tuple[PlotData, list[Message]]:
    """Give the plots the register's species: their own, if they tell all of those apart."""

    def meaning(name: str) -> str:
        is_rest = name == OTHER or key_of(name).endswith("other")
        return OTHER if is_rest else kind_in(name) or key_of(name)

    wanted = {meaning(name): name for name in reversed(stands.species)}
    own = list(map(meaning, plots.species))
    is_plain = len(wanted.keys() - {OTHER}) == sum(meaning(it) != OTHER for it in stands.species)
    covers = wanted.keys() - {OTHER} <= set(own) and (OTHER in wanted or set(own) <= wanted.keys())
    if plots.species and is_plain and covers:
        species = {name: np.zeros(len(plots.names)) for name in stands.species}
        for kind, volumes in zip(own, plots.species.values()):
            species[wanted.get(kind) or wanted[OTHER]] += volumes
        return replace(plots, species=species), []
    message = warning(
        "species.from_stands",
        "The plots' species ({names}) are not those of the stand map, so only the map's were used.",
        Rank.NOTE,
        names=listing(plots.species),
    )
    return imputed(plots, stands), [message] * bool(plots.species)
