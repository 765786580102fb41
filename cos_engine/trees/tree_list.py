"""A tree list, checked and made into arrays: each tree's plot, species, size and weight."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..base.errors import refusal
from ..base.labels import MISSING, chosen, classify, factorize, key_of, slug, text_of
from ..base.messages import Message, Rank, Remark, listing
from .species import kind_of

THICKEST, TALLEST = 600.0, 120.0  # cm and m
_BARE = re.compile(
    r"0?|n_?an?|k_a|null|9+|(no|keine?|ohne|sans|sin)(_\w+)?|(none|empty|bare|treeless|clear_?cut|gap|leer|baumlos"
    r"|blo(e?)sse|kahl|unbestockt|freiflache|vide)\w*"
)


@dataclass(frozen=True)
class Species:
    """The species in a tree list. Spellings that mean the same kind of tree are one species."""

    keys: list[str]  # the kind, or else the name as a field can have it
    is_known: list[bool]
    spellings: list[list[str]]
    index: Ints  # per tree
    is_named: Bools  # whether a row names a tree, rather than nothing or a bare plot


def column(values: Any, count: int, argument: str, default: float = np.nan) -> Floats:
    """Return ``count`` numbers, from as many or from one for all. Gaps get the default."""
    try:
        found = np.broadcast_to(np.asarray(values, dtype=float), count)
    except (TypeError, ValueError) as error:
        raise refusal(
            "“{argument}” must be one number, or {count} of them.",
            argument=argument,
            count=count,
            subject="trees",
        ) from error
    return np.where(np.isfinite(found), found, default)


def plots_of(plots: Sequence[object], tree_plots: Sequence[object]) -> Ints:
    """Return each tree's place among the plots, or MISSING.

    A spreadsheet turns 007 into 7, so a plot that no tree names to the letter is found by value.

    >>> plots_of(["007", "B"], ["b ", 7.0, "C", None]).tolist()
    [1, 0, -1, -1]
    """
    keys = [key_of(each) for each in plots]
    if twice := [key for key, count in Counter(filter(None, keys)).items() if count > 1]:
        raise refusal(
            "These plot ids occur more than once: {names}. The plots need one row each, "
            "and a field that tells them apart.",
            names=listing(text_of(plots[keys.index(key)]) for key in twice[:11]),
            subject="plots",
        )
    named = {each: key_of(each) for each in set(tree_plots)}
    place = {key: at for at, key in enumerate(keys) if key}
    spare = place.keys() - named.values()
    rivals = Counter(map(_by_value, spare))
    by_value = {_by_value(key): place[key] for key in spare if rivals[_by_value(key)] == 1}
    found = {
        it: place[key] if key in place else by_value.get(_by_value(key), MISSING)
        for it, key in named.items()
    }
    return np.array([found.get(each, MISSING) for each in tree_plots], dtype=np.int64)


def species_of(names: Sequence[object]) -> Species:
    """Sort the trees into species by their names."""
    distinct, index = factorize(names)
    classes = classify(distinct)
    spellings: dict[tuple[str, bool], list[str]] = {}
    labels = []
    for name in [*classes.names, ""]:  # the last is where MISSING points
        kind = kind_of(name)
        labels.append((kind or slug(name)[:40] or "unknown", bool(kind)))
        spellings.setdefault(labels[-1], []).append(name or "–")
    place = {label: at for at, label in enumerate(spellings)}
    return Species(
        [key for key, _ in spellings],
        [is_known for _, is_known in spellings],
        list(spellings.values()),
        np.array([place[label] for label in labels], dtype=np.int64)[classes.index][index],
        np.array([not _BARE.fullmatch(slug(text_of(it))) for it in distinct], dtype=bool)[index],
    )


def circle_radii(circles: Mapping[float, float], dbh: Floats) -> Floats:
    """Return the radius of each tree's circle; NaN for a tree that is too thin for any."""
    limits, radii = np.array(sorted(circles.items()), dtype=float).reshape(-1, 2).T
    if not (len(radii) and radii[0] > 0 and np.all(np.diff(radii) >= 0)):
        raise refusal("The circles need radii above 0 that grow with the diameter.")
    radius = np.append(np.nan, radii)[np.searchsorted(limits, dbh, side="right")]
    return np.where(np.isnan(dbh), np.nan, radius)


def about_merged_ids(plots: Sequence[str], plot: Ints) -> list[Message]:
    """Warn of a plot such as 1.10 that has no trees while 1.1 has: as numbers they are the same."""
    has_trees = np.bincount(plot[plot >= 0], minlength=len(plots)) > 0
    stocked = chosen(plots, has_trees)
    if has_trees.all() or any(re.fullmatch(r"\d+[.,]\d+0", each) for each in stocked):
        return []
    values = set(map(_by_value, stocked))
    return Remark(
        "plots.merged_ids",
        "The trees of 1 plot seem to be on another, whose id is the same as a number. Keep the "
        "ids as text in the tree list: {names}",
        "The trees of {count} plots seem to be on others, whose ids are the same as numbers. Keep "
        "the ids as text in the tree list: {names}",
        Rank.GRAVE,
    ).about([each for each in chosen(plots, ~has_trees) if _by_value(each) in values])


def _by_value(key: str) -> object:
    return float(key.replace(",", ".")) if re.fullmatch(r"\d{1,15}([.,]\d+)?", key) else key
