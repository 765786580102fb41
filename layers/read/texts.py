"""Reads text as spreadsheets hand it over: numbers in any style, and letters that were lost."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import Any

from ...cos_engine import BlowdownError
from ...cos_engine.frontend import is_code, is_missing, number_readings, text_of
from ..language import tr

GARBLED = "\ufffd"
_DATE = re.compile(
    r"\d{4}-\d\d-\d\d.*|\d\d?[./]\d\d?[./]\d{4}|\d\d?(\. ?|-)[A-Z]\w\w|[A-Z]\w\w[ -]\d\d"
)
_UNIT = re.compile(
    r"^[%°]$|^[\[(].*[\])]$|^(in )?([cdmk]?m|[ve]?fm|ft|in|t|mg|kg|ha|n|stk|deg|degrees|grad|feet"
    r"|([cz]enti)?met(er|re)s?)\.?\^?[23]?( ?(/|per|je|pro) ?\w+| ha-1| [om]\. ?r\.)?$"
)


def numbers(
    values: Sequence[object], field: str, names: Sequence[object], subject: str = "plots"
) -> list[float]:
    """Read a column as numbers, with NaN where it has none, as for "NA" or -9999.

    >>> numbers(["312,5", "1,250", " 1.400,5", None, 7, -999], "volume", "abcdef")
    [312.5, 1.25, 1400.5, nan, 7.0, nan]
    """
    found = numbers_and_codes(values, field, names, subject)
    return [math.nan if each < 0 and is_code(each) else each for each in found]


def numbers_and_codes(
    values: Sequence[object], field: str, names: Sequence[object], subject: str = "plots"
) -> list[float]:
    """Read a column as `numbers` does, but keep -9999. Nothing is guessed from the locale.

    "1,250" can be read in two ways, so the rest of the column must show which mark is decimal.
    """
    kinds = set(map(type, values))
    if kinds <= {type(None), int, float}:
        return [math.nan if value is None else float(value) for value in values]  # type: ignore[arg-type]
    if kinds & {list, dict}:
        values = [str(value) if isinstance(value, (list, dict)) else value for value in values]
    distinct: dict[object, Any] = {value: number_readings(value) for value in dict.fromkeys(values)}
    marks = {pair.index(None) ^ 1 for pair in distinct.values() if pair.count(None) == 1}
    if not marks:
        texts = [str(value) for value in values if _is_finite(distinct[value])]
        if len(texts) > 1 and all("." in text for text in texts):
            marks = {0}  # three decimals throughout: QGIS, too, reads such a column that way

    for value, pair in distinct.items():
        candidates = set(pair) - {None}
        if len(candidates) == 2 and len(marks) == 1:
            candidates = {pair[mark] for mark in marks}
        if len(candidates) != 1:
            name = names[values.index(value)]
            who = {
                "plots": tr("Plot {name}", name=name),
                "blowdowns": tr("Polygon {name}", name=name),
                "stands": tr("Stand {name}", name=name),
                "loads": tr("Row {name}", name=name),
            }.get(subject, tr("Tree {name}", name=name))
            message = _complaint(bool(candidates), name=who, value=value, field=field)
            raise BlowdownError(message, subject=subject)
        distinct[value] = candidates.pop()
    return list(map(distinct.__getitem__, values))


def is_number(value: object) -> bool:
    return _is_finite(number_readings(value))


def is_blank(row: Sequence[object]) -> bool:
    if row and type(row[0]) is str and row[0].isalnum():  # as in most rows, of millions
        return False
    return all(text_of(cell) in ("", "-", "–", "—") for cell in row)


def are_units(row: Sequence[object]) -> bool:
    """Tell whether a row holds units, as "", "m", "m³/ha" does. One "t" or "n" is not enough."""
    cells = [unicodedata.normalize("NFKC", text_of(cell)).lower() for cell in row]
    words = [cell for cell in cells if not is_missing(cell)]
    units = sum(len(cell) < 16 and bool(_UNIT.search(cell)) for cell in words)
    return 2 * units >= len(words) > 0 and not any(map(is_number, row))


def is_named(name: str, field: str) -> bool:
    """Tell whether a column's name is that of a field, though either may have lost its umlauts."""
    return matches_spelling(name, field) or (GARBLED in field and matches_spelling(field, name))


def has_all(names: Sequence[str], fields: Iterable[str]) -> bool:
    return all(any(is_named(name, field) for name in names) for field in fields)


def with_umlauts(text: str, spellings: Iterable[str]) -> str:
    """Mend a text whose umlauts were lost, if just one of the spellings fits it.

    >>> with_umlauts("S\ufffdd", ["Nord", "Süd"])
    'Süd'
    """
    if GARBLED not in text:
        return text
    fitting = {each.strip().lower(): each for each in spellings if matches_spelling(text, each)}
    return next(iter(fitting.values())) if len(fitting) == 1 else text


def matches_spelling(text: str, spelling: str) -> bool:
    """Tell whether a text differs from a spelling only in case, spacing or lost letters."""
    text, spelling = (text_of(each.replace("_", " ")) for each in (text, spelling))
    pattern = re.escape(text).replace(GARBLED, r"[^\x00-\x7f]")
    return bool(re.fullmatch(pattern, spelling, re.IGNORECASE))


def escape_formula(text: str) -> str:
    """Escape a cell that a spreadsheet would take for a formula.

    >>> escape_formula("=1+1"), escape_formula("-3"), escape_formula("O'Neil")
    ("'=1+1", '-3', "O'Neil")
    """
    is_formula = re.match(r"\s*[=+@-]", text) and not re.fullmatch(r"-?[\d.,]+", text)
    return "'" + text if is_formula else text


def _is_finite(pair: Iterable[float | None]) -> bool:
    return any(each is not None and math.isfinite(each) for each in pair)


def _complaint(ambiguous: bool, **words: object) -> str:
    if ambiguous:
        return tr(
            "{name} has “{value}” in the field “{field}”, which is ambiguous: the mark may "
            "set off thousands or decimals. Write the numbers without a thousands separator, or "
            "with another number of decimals.",
            **words,
        )
    if _DATE.fullmatch(str(words["value"])):
        return tr(
            "{name} has the date “{value}” in the field “{field}”. A spreadsheet makes one of a "
            "number with the wrong decimal mark, such as 12.5. Type the number again, or choose "
            "another field.",
            **words,
        )
    return tr(
        "{name} has “{value}” in the field “{field}”, which is not a number. "
        "Correct it, empty it, or choose another field.",
        **words,
    )
