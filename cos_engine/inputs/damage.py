"""The share of each polygon's volume that fell, as surveyors type it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..base.cells import is_missing
from ..base.errors import BlowdownError, refusal
from ..base.labels import MISSING, classify, key_of, one_each, text_of
from ..base.messages import listing, tr_later

Bounds = tuple[float, float]  # the least and the most percent
_NUMBER = r"(\d+(?:[.,]\d*)?|[.,]\d+) ?%?"
_BARE = re.compile(r"\d+([.,]\d*)?|[.,]\d+")
_SHARE = re.compile(rf"(?:([<>≤≥])=? ?)?{_NUMBER}(?: ?(?:[-–—−]|to|bis|\.\.+|…) ?{_NUMBER})?")


@dataclass(frozen=True)
class Damage:
    """The share of each polygon that fell, which is uniform between two bounds from 0 to 1."""

    low: Floats
    high: Floats
    missing: Bools  # taken as 1
    surveyed: Ints  # the polygon that the surveyor judged; the pieces of one have one share
    were_shares: bool = False  # and not percents
    is_given: bool = True  # otherwise everything fell

    @property
    def mean(self) -> Floats:
        return (self.low + self.high) / 2

    @property
    def sd(self) -> Floats:
        return (self.high - self.low) / np.sqrt(12)

    def take(self, chosen: Ints) -> Damage:
        per_polygon = (self.low, self.high, self.missing, self.surveyed)
        return Damage(*(each[chosen] for each in per_polygon), self.were_shares)  # type: ignore[arg-type, call-arg]


def read_damage(
    values: Iterable[object] | None,
    classes: str | Mapping[object, object],
    names: Sequence[str],
    cut_from: Iterable[object] | None = None,
) -> Damage:
    """Read each polygon's percent, range or class. Those ``cut_from`` one polygon share theirs.

    >>> read_damage(["40 %", "20 to 60", ">60", None], "", "abcd").high.tolist()
    [0.4, 0.6, 1.0, 1.0]
    """
    if values is None:
        if classes:
            raise refusal("There are damage classes, but no field with the damage.")
        whole = np.ones(len(names))
        return Damage(whole, whole, whole == 0, np.arange(len(names)), is_given=False)
    meanings = _classes(classes)
    given = list(map(key_of, one_each(values, len(names), "damage")))
    unknown = {it for it in set(given) if _is_unknown(it) and _class_key(it) not in meanings}
    texts = np.array(["" if it in unknown else it for it in given], dtype=object)
    distinct, index = np.unique(texts, return_inverse=True)
    are_classes = bool(meanings) or look_like_classes(distinct)

    def having(*some: str) -> str:
        return listing(np.compress([it in some for it in texts], names))

    read = {text: _meaning(text, meanings, are_classes) for text in distinct}
    for text in sorted(distinct, key=lambda it: _bounds(it) is not None):  # the oddest first
        if text and read[text] is None:
            raise _unreadable(text, having(text), are_classes, meanings)
    if not meanings and (shares := _shares_among_percents(distinct.tolist())):
        raise refusal(
            "The damage mixes percents with shares from 0 to 1, such as “{value}” (polygon "
            "{names}). A spreadsheet does that with cells that are formatted as percent. Write "
            "them all as percents, or add the sign, as in 0.5%.",
            value=shares[0],
            names=having(*shares),
            subject="blowdowns",
        )
    bounds = [each or (np.nan, np.nan) for each in read.values()]

    numbers = np.array([_number(each) for text in distinct for each in re.findall(_NUMBER, text)])
    are_fractions = np.all(numbers <= 1) and np.any(numbers % 1)
    were_shares = bool(are_fractions and not meanings and "%" not in "".join(distinct))
    low, high = np.fmin(np.transpose(bounds) / (1 if were_shares else 100), 1)[:, index]
    surveyed = np.arange(len(names))
    if cut_from is not None:
        source = classify(one_each(cut_from, len(names), "cut_from")).index
        surveyed = np.where(source == MISSING, surveyed, len(names) + source)
    return Damage(low, high, texts == "", surveyed, were_shares)


def look_like_classes(values: Iterable[object]) -> bool:
    """Return whether damage values hold a word, or whole numbers that count rather than measure.

    >>> [look_like_classes(each) for each in ([1, 2, 6], [11, 12, 13], [1, 2, 3, 99], [5, 10, 12])]
    [True, True, True, False]
    """
    texts = {key_of(each) for each in values if not _is_unknown(key_of(each))}
    if any(not _SHARE.fullmatch(text) and re.search(r"[^\W\d]", text) for text in texts):
        return True
    bare = sorted({_number(text) for text in texts if _BARE.fullmatch(text)})
    if not bare or any(each % 0.5 or 0 < each < 1 for each in bare):  # there are half classes
        return False
    is_all = all(map(_BARE.fullmatch, texts))
    if not any(each % 5 for each in bare):  # as surveyors round their percents
        return is_all and bare[-1] <= 5
    # Beside the classes may stand one for "unknown", or the percents of another crew.
    small, odd = [it for it in bare if it < 20], [it for it in bare if it >= 20 and it % 5]
    is_short = bare[-1] <= (12 if len(bare) > 3 else 10) and (is_all or len(bare) > 1)
    return is_short or _is_run(bare) or (len(odd) < 2 and _is_run(small) and small[0] <= 1)


def _is_unknown(text: str) -> bool:
    """Tell whether a damage has no value. Since none is over 100, 999 is a code here too."""
    return is_missing(text) or bool(re.fullmatch(r"-9|999+", text))


def _is_run(numbers: list[float]) -> bool:
    """Tell whether ascending numbers are a few, and most of those from the first to the last."""
    return 3 <= len(numbers) <= 20 and len(numbers) > 0.7 * (numbers[-1] - numbers[0] + 1)


def _shares_among_percents(texts: Sequence[str]) -> list[str]:
    """Return the bare numbers between 0 and 1, if the other values are plainly percents.

    Percents that are measured, and not judged, have decimals throughout, and may well be so small.
    """
    bare = {it: _number(it) for it in texts if _BARE.fullmatch(it)}
    is_one_all = max(bare.values(), default=0) <= 1  # then 1 is a cell that shows 100%
    shares = [it for it, value in bare.items() if 0 < value < 1 or (value == 1 and is_one_all)]
    others = [it for it in texts if it and it not in shares]
    large = [each for it in others for each in map(_number, re.findall(_NUMBER, it)) if each > 1]
    return shares if large and not any(each % 1 for each in large) else []


def _meaning(text: str, classes: Mapping[str, Bounds], are_classes: bool) -> Bounds | None:
    """Return the percents that a value stands for. Among classes, a bare number is no percent."""
    is_class = are_classes and _BARE.fullmatch(text)
    return classes.get(_class_key(text), None if is_class else _bounds(text))


def pairs(given: str | Mapping[object, object]) -> dict[str, object]:
    """Read names and values from a text such as ``a=1; b=2``. A value alone has the empty name.

    >>> pairs("a = 1; b=>=60; 3")
    {'a': '1', 'b': '>=60', '': '3'}
    """
    if not isinstance(given, str):
        return {text_of(name): value for name, value in given.items()}
    found: dict[str, object] = {}
    for part in filter(str.strip, re.split(r"[;\n]", given)):
        name, value = map(text_of, (["", *re.split(r"(?<![<>])=", part, maxsplit=1)])[-2:])
        if key_of(name) in map(key_of, found):
            raise refusal("“{name}” is listed twice in “{text}”.", name=name, text=given)
        found[name] = value
    return found


def _classes(given: str | Mapping[object, object]) -> dict[str, Bounds]:
    """Read the bounds, in percent, that each damage class stands for."""
    meanings = {}
    for name, text in pairs(given or "").items():
        found = _bounds(key_of(text))
        if not name or found is None:
            raise refusal(
                "“{text}” is no damage class. Write each with its percent or range, such as "
                "1=0-20; 2=20-60; 3=60-100.",
                text=f"{name}={text}".lstrip("="),
            )
        meanings[_class_key(key_of(name))] = found
    return meanings


def _class_key(text: str) -> str:
    return re.sub(r"^0*(\d+)([.,]0*)?$", r"\1", text)


def _bounds(text: str) -> Bounds | None:
    """Read a percent or a range as two bounds, or return None if the text is neither."""
    match = _SHARE.fullmatch(text)
    if not match or (match[1] and match[3]):
        return None
    first, last = _number(match[2]), _number(match[3] or match[2])
    if match[1]:
        first, last = (0.0, first) if match[1] in "<≤" else (first, 100.0)
    return (first, last) if first <= last <= 100 else None


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def _unreadable(text: str, names: str, are_classes: bool, known: Iterable[str]) -> BlowdownError:
    """Make the error for a damage value that cannot be read, with the advice that suits it."""
    if known:
        wording = tr_later(
            "The damage “{value}” (polygon {names}) is not among the classes {known}. "
            "Add it to them, or correct it."
        )
    elif are_classes:
        wording = tr_later(
            "The damage “{value}” (polygon {names}) looks like a class. Say which percent each "
            "class stands for, such as 1=0-20; 2=20-60; 3=60-100."
        )
    else:
        wording = tr_later(
            "The damage “{value}” (polygon {names}) is no percent or range from 0 to 100. "
            "Correct it."
        )
    return refusal(wording, value=text, names=names, known=listing(known), subject="blowdowns")
