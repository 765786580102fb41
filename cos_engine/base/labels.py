"""Regions, groups and folds: values that people typed, sorted into classes."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .arrays import Ints
from .cells import is_missing
from .errors import refusal
from .messages import tr_later

MISSING = -1


@dataclass(frozen=True)
class Classes:
    """The distinct values among some labels, and which of them each item has."""

    names: list[str]  # in natural order, each as first spelt
    index: Ints  # per item; MISSING where it has no value
    respelt: list[str]  # the names that were spelt in more than one way


def text_of(value: object) -> str:
    """Return a label as tidy text, which is empty if the value is missing.

    >>> [text_of(value) for value in (" Laas ", 1.0, None, float("nan"))]
    ['Laas', '1', '', '']
    """
    if type(value) is str:
        return " ".join(value.split())
    if isinstance(value, (float, np.floating)):
        value = None if np.isnan(value) else int(value) if float(value).is_integer() else value
    return "" if value is None else " ".join(str(value).split())


def key_of(value: object) -> str:
    """Return a key that is equal for labels that differ only in case, spacing or type."""
    return unicodedata.normalize("NFKC", text_of(value)).lower()


def slug(name: str) -> str:
    """Spell a name in the letters that any format takes for a field.

    >>> slug("Götterbaum (alt)")
    'gotterbaum_alt'
    """
    plain = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    return "_".join(re.findall(r"[^\W_]+", plain.casefold()))


def classify(values: Iterable[object], *, are_names: bool = False) -> Classes:
    """Sort labels into classes, whatever their case, spacing or type. "NA" and "-" are in none.

    Among the names of owners or places, any word is a name, even "Null". So is "NA" beside "NB".

    >>> classify(["Na", "n/a"], are_names=True).names, classify(["NA", "NB", "none"]).names
    (['Na'], ['NA', 'NB'])
    """
    texts = [text_of(value) for value in values]
    distinct = dict.fromkeys(texts)
    has_initials = any(re.fullmatch("[A-Z]{2}", it) and it != "NA" for it in distinct)

    def counts(text: str) -> bool:
        is_name = (are_names and text.isalpha()) or (has_initials and text == "NA")
        return is_name or not is_missing(text)

    keys = {text: key_of(text) for text in distinct if counts(text)}
    spellings: dict[str, list[str]] = {}
    for text, key in keys.items():
        spellings.setdefault(key, []).append(text)
    order = {key: position for position, key in enumerate(sorted(spellings, key=_natural))}
    return Classes(
        [spellings[key][0] for key in order],
        np.array(
            [order[keys[text]] if text in keys else MISSING for text in texts], dtype=np.int64
        ),
        [spellings[key][0] for key in order if len(spellings[key]) > 1],
    )


def factorize(values: Sequence[Any]) -> tuple[list[Any], Ints]:
    """Return the distinct values as they first occur, and each item's place among them."""
    places = {value: place for place, value in enumerate(dict.fromkeys(values))}
    return list(places), np.fromiter(map(places.__getitem__, values), np.int64, len(values))


def one_each(values: Iterable[Any], count: int, argument: str) -> list[Any]:
    """Return the values as a list, after checking that there is one per geometry."""
    values = list(values)
    if len(values) != count:
        text = tr_later("“{argument}” has {given} values for {count} geometries.")
        raise refusal(text, argument=argument, given=len(values), count=count)
    return values


def names_of(names: Iterable[object] | None, count: int) -> list[str]:
    """Return what messages call each feature: its name, or its position if none are given."""
    return list(map(str, range(count) if names is None else one_each(names, count, "names")))


def chosen(names: Sequence[Any], mask: np.ndarray) -> list[Any]:
    return [names[index] for index in np.flatnonzero(mask)]


def _natural(key: str) -> list[tuple[int, str]]:
    """Return a sort key that compares digits as numbers, so that 2 comes before 10."""
    parts = re.split(r"([0-9]+)", key)
    return [(len(part.lstrip("0")) if odd % 2 else 0, part) for odd, part in enumerate(parts)]
