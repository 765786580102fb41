"""Text as spreadsheets hand it over: numbers in any style, and letters lost to an encoding."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence

from ...cos_engine import BlowdownError
from ..language import tr

GARBLED = "\ufffd"
_NO_VALUE = {"", "-", "–", "—", ".", "?", "na", "n/a", "#n/a", "#nv", "nan", "null", "none", "k.a."}
_GAPS = re.compile(r"(?<=\d)[ '’](?=\d{3}(?!\d))")
_MARKS = ((".", ","), (",", "."))  # for decimals, and for thousands
_PATTERNS = {
    mark: re.compile(
        rf"[+-]?(\d+|[1-9]\d{{0,2}}(\{other}\d{{3}})+|(?=\{mark}\d))(\{mark}\d*)?(e[+-]?\d+)?"
    )
    for mark, other in _MARKS
}


def numbers(values: Sequence[object], field: str, names: Sequence[str]) -> list[float]:
    """A column as numbers, NaN where it has none. Nothing is guessed from the locale.

    "1,250" can be read in two ways, so the rest of the column must show which mark is decimal.

    >>> numbers(["312,5", "1,250", " 1.400,5", None, 7], "volume", "abcde")
    [312.5, 1.25, 1400.5, nan, 7.0]
    """
    readings = [_readings(value) for value in values]
    marks = {next(iter(reading)) for reading in readings if len(reading) == 1}
    texts = [str(value) for value, reading in zip(values, readings) if _is_number(reading)]
    if not marks and len(texts) > 1 and all("." in text for text in texts):
        marks = {"."}  # three decimals throughout: QGIS, too, reads such a column that way

    found = []
    for value, reading, name in zip(values, readings, names):
        candidates = set(reading.values())
        if len(candidates) == 2 and len(marks) == 1:
            candidates = {reading[mark] for mark in marks}
        if len(candidates) != 1:
            raise BlowdownError(_complaint(bool(candidates), value, field, name), subject="plots")
        found.append(candidates.pop())
    return found


def restored(text: str, spellings: Iterable[str]) -> str:
    """The one spelling that fits a text whose umlauts were lost; else the text as it is.

    >>> restored("S\ufffdd", ["Nord", "Süd"])
    'Süd'
    """
    if GARBLED not in text:
        return text
    fitting = {each.strip().lower(): each for each in spellings if could_be(text, each)}
    return next(iter(fitting.values())) if len(fitting) == 1 else text


def could_be(text: str, spelling: str) -> bool:
    pattern = re.escape(text.strip()).replace(GARBLED, r"[^\x00-\x7f]")
    return bool(re.fullmatch(pattern, spelling.strip(), re.IGNORECASE))


def inert(text: str) -> str:
    """A cell that a spreadsheet will not take for a formula.

    >>> inert("=1+1"), inert("-3"), inert("O'Neil")
    ("'=1+1", '-3', "O'Neil")
    """
    is_formula = text.startswith(("=", "+", "-", "@")) and not re.fullmatch(r"-?[\d.,]+", text)
    return "'" + text if is_formula else text


def _readings(value: object) -> dict[str, float]:
    """The number under each decimal mark with which it can be read."""
    if isinstance(value, (int, float)) and not isinstance(value, bool):
        return dict.fromkeys(_PATTERNS, float(value))
    text = unicodedata.normalize("NFKC", "" if value is None else str(value))
    text = text.replace("−", "-").strip(" \t\r\n\u200b\ufeff").lstrip("'").lower()
    if text.replace(" ", "") in _NO_VALUE:
        return dict.fromkeys(_PATTERNS, math.nan)
    text = _GAPS.sub("", text)
    return {
        mark: float(text.replace(other, "").replace(mark, "."))
        for mark, other in _MARKS
        if _PATTERNS[mark].fullmatch(text)
    }


def _is_number(reading: dict[str, float]) -> bool:
    return any(map(math.isfinite, reading.values()))


def _complaint(ambiguous: bool, value: object, field: str, name: str) -> str:
    if ambiguous:
        return tr(
            "Plot {name} has “{value}” in the field “{field}”, which is ambiguous: the mark may "
            "set off thousands or decimals. Write the numbers without a thousands separator, or "
            "with another number of decimals.",
            name=name,
            value=value,
            field=field,
        )
    return tr(
        "Plot {name} has “{value}” in the field “{field}”, which is not a number. "
        "Correct it, empty it, or choose another field.",
        name=name,
        value=value,
        field=field,
    )
