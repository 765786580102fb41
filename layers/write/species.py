"""Gives the fields of species' volumes the titles that they have in tables and reports."""

from __future__ import annotations

import re

from ...cos_engine.results import OTHER
from ..language import translate


def species_title(name: str) -> str:
    """Make a title of a field's name, translated if it is named as those of a tree list are.

    >>> species_title("vol_norway_spruce")
    'Norway spruce'
    """
    bare = re.sub("^(vol|share)_", "", name)
    title = bare.replace("_", " ")
    title = title[:1].upper() + title[1:]
    return translate(title) if name == OTHER or bare != name else title
