"""A tree list, checked and made into arrays: each tree's plot, species, size and weight."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..base.arrays import Floats, Ints
from ..base.errors import refusal
from ..base.labels import MISSING, classify, key_of, text_of
from ..base.messages import Message, Rank, listing, rounded, warning
from .species import kind_of, slug

THICKEST, TALLEST = 600.0, 120.0  # cm and m


@dataclass(frozen=True)
class Species:
    """The species in a tree list. Spellings that mean the same kind of tree are one species."""

    keys: list[str]  # the kind, or else the name as a field can have it
    is_known: list[bool]
    spellings: list[list[str]]
    index: Ints  # per tree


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
    classes = classify(names)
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
        np.array([place[label] for label in labels], dtype=np.int64)[classes.index],
    )


def circle_radii(circles: Mapping[float, float], dbh: Floats) -> Floats:
    """Return the radius of each tree's circle; NaN for a tree that is too thin for any."""
    limits, radii = np.array(sorted(circles.items()), dtype=float).reshape(-1, 2).T
    if not (len(radii) and radii[0] > 0 and np.all(np.diff(radii) >= 0)):
        raise refusal("The circles need radii above 0 that grow with the diameter.")
    radius = np.append(np.nan, radii)[np.searchsorted(limits, dbh, side="right")]
    return np.where(np.isnan(dbh), np.nan, radius)


def about_units(dbh: Floats, height: Floats) -> list[Message]:
    """Warn of diameters that are not in cm, and refuse heights that are not in metres.

    Trees are 20 to 200 times as tall as they are thick, which gives a wrong unit away.
    """
    if (height > 0).any() and np.median(height[height > 0]) > 80:
        raise refusal(
            "Most heights are above 80. Give the trees' heights in metres.", subject="trees"
        )
    usual, both = np.median(dbh[dbh > 0]), (dbh > 0) & (height > 0)
    slenderness = np.median(height[both] / dbh[both]) if both.any() else np.nan
    if slenderness < 0.2 or usual > 120:
        unit = "mm"
    elif slenderness > 10 or (np.isnan(slenderness) and usual < 1):
        unit = "m"
    else:
        return []
    return [
        warning(
            "trees.diameter_unit",
            "The diameters seem to be in {unit}: their median is {median}. Give them in cm.",
            Rank.GRAVE,
            unit=unit,
            median=rounded(usual),
        )
    ]


def _by_value(key: str) -> object:
    return float(key.replace(",", ".")) if re.fullmatch(r"\d{1,15}([.,]\d+)?", key) else key
