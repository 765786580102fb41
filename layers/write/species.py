"""Gives the fields of species' volumes the titles that they have in tables and reports."""

from __future__ import annotations

from ...cos_engine.results import OTHER
from ..language import tr_later, translate

_KNOWN = (
    tr_later("Spruce"),
    tr_later("Fir"),
    tr_later("Larch"),
    tr_later("Pine"),
    tr_later("Black pine"),
    tr_later("Stone pine"),
    tr_later("Douglas fir"),
    tr_later("Yew"),
    tr_later("Hemlock"),
    tr_later("Other conifer"),
    tr_later("Beech"),
    tr_later("Oak"),
    tr_later("Hornbeam"),
    tr_later("Ash"),
    tr_later("Maple"),
    tr_later("Lime"),
    tr_later("Elm"),
    tr_later("Birch"),
    tr_later("Alder"),
    tr_later("Poplar"),
    tr_later("Willow"),
    tr_later("Cherry"),
    tr_later("Rowan"),
    tr_later("Chestnut"),
    tr_later("Robinia"),
    tr_later("Other broadleaf"),
    tr_later("Other"),
    tr_later("(other)"),
)


def species_title(name: str) -> str:
    """Make a title of a field's name, translated if it is one of those that a tree list gives.

    >>> species_title("vol_norway_spruce")
    'Norway spruce'
    """
    title = name.removeprefix("vol_").replace("_", " ")
    title = title[:1].upper() + title[1:]
    is_known = name == OTHER or (name.startswith("vol_") and title in _KNOWN)
    return translate(title) if is_known else title
