"""Reads coordinates as people and GPS units write them."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

from ...cos_engine.frontend import is_code, text_of
from . import texts

ZONE = 1_000_000  # what a zone's number counts for in front of an easting
_SIDES = re.compile(r"([nsewo]?) ?(.*?\d.*?) ?([nsewo]?)")
_PART = r"(\d{1,2}(?:[.,]\d+)?)"
_ANGLE = re.compile(
    rf"([+-]?)(\d{{1,3}}(?:[.,]\d+)?)(?:°|(?:° ?|[ :]){_PART}(?:'|(?:' ?|[ :]){_PART}(?:'')?)?)"
)
_ZONED = re.compile(r"(\d{1,2}) ?[c-x] ?0?(\d{6}(?:[.,]\d+)?)")
_SYMBOLS = {"deg": "°", "d ": "°", "min": "'", "sec": "''", "−": "-"}
_SYMBOLS.update({**dict.fromkeys("º˚", "°"), **dict.fromkeys("′’‘´`", "'")})
_SYMBOLS.update(dict.fromkeys('"″”“', "''"))


def coordinates(
    cells: Sequence[object], field: str, names: Sequence[object]
) -> tuple[list[float], bool]:
    """Read a column of coordinates, and tell whether they are written as degrees.

    An easting with its zone, such as "33T 404923", becomes 33404923. "O" is the German east.

    >>> coordinates(["12°30'36″E", "W 12° 30,6'", "12.51 S", "-12 30 36", None], "x", "abcde")
    ([12.51, -12.51, -12.51, -12.51, nan], True)
    """
    plain, are_marked = zip(*map(_plain, cells)) if cells else ((), ())
    values = texts.numbers_and_codes(plain, field, names)
    values = [math.nan if each < -180 and is_code(each) else each for each in values]
    return values, any(is_marked and abs(it) <= 180 for it, is_marked in zip(values, are_marked))


def _plain(cell: object) -> tuple[object, bool]:
    """Return a cell as `texts.numbers` can read it, and whether it had a symbol or a letter."""
    if not isinstance(cell, str) or texts.is_number(cell):
        return cell, False
    text = re.sub(r"^(\D?[ -]?\d+)d(\d+)m([\d.,]+)s", r"\1°\2'\3", text_of(cell).lower())
    for symbol, usual in _SYMBOLS.items():
        text = text.replace(symbol, usual)
    text = re.sub(r"(?<=\d) (?=[°'])", "", text.replace(texts.GARBLED, "°", 1))
    sides = _SIDES.fullmatch(text)
    if not sides or (sides[1] and sides[3]):
        return cell, False
    side, text = sides[1] or sides[3], sides[2].removesuffix("m").strip()
    if zoned := _ZONED.fullmatch(text):
        return zoned[1] + zoned[2], False
    if side and re.fullmatch(r"-?\d{1,3}([.,]\d+)?", text):
        text += "°"
    if not (angle := _ANGLE.fullmatch(text)):
        return text if texts.is_number(text) and side not in ("s", "w") else cell, False
    parts = [float(each.replace(",", ".")) for each in angle.groups()[1:] if each]
    if max(parts[1:], default=0) > 60 or any(each % 1 for each in parts[:-1]):
        return cell, False
    degrees = round(sum(each / 60**place for place, each in enumerate(parts)), 12)
    return -degrees if angle[1] == "-" or side in ("s", "w") else degrees, True
