"""What a table's cell or a typed text holds: no value, or a number or a date in any style.

A workbook's cells keep their type on the way here. A number arrives as a number, and so is never
ambiguous; a percent as the text that the cell shows, such as "40%"; a date as ISO text.
"""

from __future__ import annotations

import datetime
import math
import re
import unicodedata
from collections.abc import Sequence
from numbers import Real
from typing import Optional

import numpy as np

from .errors import refusal

Readings = tuple[Optional[float], Optional[float]]

_NO_VALUE = re.compile(
    r"[-–—_.?/]*|na|nan|null|<null>|<na>|none|\\n|n[./][abcdgmv]\.?|[ko]\.a\.?|s[./][do]\.?"
    r"|nodata|unknown|unbekannt|keineangaben?|inconnu|notmeasured|nichtgemessen"
    r"|#(n/?[adv]|div/0!|(value|wert|valeur|ref|bezug|num|zahl|null)!|name\?)"  # of spreadsheets
)
_CODE = re.compile(r"-(99+(\.9+)?|999+8|3276[78]|214748364[78]|\d\.?\d*e\+3\d+)")
_GAPS = re.compile(r"(?<=\d)[ '’](?=\d{3}(?!\d))")
_PLAIN = re.compile(r"[0-9]+([.,])(?![0-9]{3}$)[0-9]+")
_MARKS = ((".", ","), (",", "."))  # for decimals, and for thousands
_PATTERNS = {
    mark: re.compile(
        rf"[+-]?(\d+|[1-9]\d{{0,2}}(\{other}\d{{3}})+|(?=\{mark}\d))(\{mark}\d*)?(e[+-]?\d+)?"
    )
    for mark, other in _MARKS
}
_YEAR_FIRST = re.compile(r"(\d{4})([-./]?)(\d\d?)\2(\d\d?)([ T].*)?")
_YEAR_LAST = re.compile(r"(\d\d?)([-./]) ?(\d\d?)\2 ?(\d\d|\d{4})([ T,].*)?")
_NAMED_MONTH = re.compile(
    r"(?:(\d\d?)[-. ]*)?([^\W\d]{3})[^\W\d]*[-. ]*(?:(\d\d?),? )?(\d\d|\d{4})"
)
_MONTHS = "jan jän, feb, mar mär mrz, apr, may mai, jun, jul, aug, sep, oct okt, nov, dec dez"
_SERIAL = re.compile(r"([3-5]\d{4})([.,]\d+)?")  # a spreadsheet's count of days


def is_missing(cell: object) -> bool:
    """Tell whether a cell says that it has no value: by a blank, a word, or a code such as -999.

    >>> all(map(is_missing, [None, " ", "NA", "n/a", "-", "k. A.", "#N/A", -999, "-9999,0"]))
    True
    >>> any(map(is_missing, [0, -1, 999, "Ka", "no"]))
    False
    """
    if isinstance(cell, str) and cell[-1:].isdigit() and cell.lstrip(" '")[0] not in "-−":
        return False
    readings = [each for each in number_readings(cell) if each is not None]
    return any(math.isnan(each) or is_code(each) for each in readings)


def is_code(value: float) -> bool:
    """Tell whether a number is one of those that programs write for no value."""
    return value <= -99 and bool(_CODE.fullmatch(f"{value:.10g}"))


def typed_number(
    text: object, name: str, least: float = -math.inf, most: float = math.inf
) -> float:
    """Read a number that a person typed for ``name``, with either decimal mark, or refuse it.

    "1.250" has two readings, and is refused unless only one lies between the bounds.

    >>> typed_number("1 250,5", "price"), typed_number("5.642", "radius", most=200)
    (1250.5, 5.642)
    """
    readings = {it for it in number_readings(text) if it is not None and math.isfinite(it)}
    possible = sorted(each for each in readings if least <= each <= most)
    if len(possible) == 2:
        raise refusal(
            "“{value}” is no possible value of {name}, since it is ambiguous: the mark may set off "
            "thousands or decimals. Write it without a thousands separator, or with another number "
            "of decimals.",
            value=text,
            name=name,
        )
    if not possible:
        raise refusal("“{value}” is no possible value of {name}.", value=text, name=name)
    return possible[0]


def number_readings(cell: object) -> Readings:
    """Read a cell with a decimal point, and with a decimal comma; None where that fails.

    A blank or a word for no value reads as NaN.

    >>> number_readings("1,250"), number_readings("1.250,5")
    ((1250.0, 1.25), (None, 1250.5))
    """
    if isinstance(cell, str):
        if plain := _PLAIN.fullmatch(cell):  # most are, of millions
            return (float(cell), None) if plain[1] == "." else (None, float(cell.replace(",", ".")))
    elif isinstance(cell, Real) and not isinstance(cell, bool):
        return (float(cell),) * 2
    text = unicodedata.normalize("NFKC", "" if cell is None else str(cell))
    text = text.replace("−", "-").strip(" \t\r\n\u200b\ufeff").lstrip("'").lower()
    if _NO_VALUE.fullmatch(text.replace(" ", "")):
        return (math.nan,) * 2
    text = _GAPS.sub("", text)
    point, comma = (
        float(text.replace(other, "").replace(mark, "."))
        if _PATTERNS[mark].fullmatch(text)
        else None
        for mark, other in _MARKS
    )
    return point, comma


def dates_of(cells: Sequence[object]) -> np.ndarray:
    """Read a column of dates as days, with NaT where a cell holds none.

    Before or after a slash, the day may stand first or second. The reading counts that makes more
    cells dates, or else the one that keeps them closer together.

    >>> dates_of(["2025-03-01T08:00", "2.3.25", 45719, "3/14/2025", "soon"]).astype(str).tolist()
    ['2025-03-01', '2025-03-02', '2025-03-03', '2025-03-14', 'NaT']
    """
    texts = [str(cell).strip() for cell in cells]
    places = {text: place for place, text in enumerate(dict.fromkeys(texts))}
    readings = (np.array([_date(it, order) for it in places], "M8[D]") for order in (1, -1))

    def fault(days: np.ndarray) -> tuple[int, int]:
        known = days[~np.isnat(days)].astype(np.int64)
        return -len(known), int(np.ptp(known)) if len(known) else 0

    return min(readings, key=fault)[np.array([places[text] for text in texts], np.int64)]


def _date(text: str, order: int) -> datetime.date | None:
    """Read a date. With an ``order`` of -1, the month stands before the day between slashes."""
    try:
        if serial := _SERIAL.fullmatch(text):
            return datetime.date(1899, 12, 30) + datetime.timedelta(int(serial[1]))
        if (found := _YEAR_FIRST.fullmatch(text)) and (found[2] or len(text) == 8):
            return datetime.date(int(found[1]), int(found[3]), int(found[4]))
        if (named := _NAMED_MONTH.fullmatch(text.lower())) and named[2] in _MONTHS:
            month = _MONTHS.partition(named[2])[0].count(",") + 1
            text = f"{named[1] or named[3]}.{month}.{named[4]}"
        if found := _YEAR_LAST.fullmatch(text):
            day, month = (int(found[1]), int(found[3]))[:: order if found[2] == "/" else 1]
            return datetime.date(int(found[4]) + 2000 * (len(found[4]) == 2), month, day)
    except ValueError:
        return None
    return None
