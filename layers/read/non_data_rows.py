"""Finds the rows of a table that hold no data: empty ones, units, sums and footnotes."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

from ...cos_engine.frontend import number_readings, text_of
from . import texts

Row = Sequence[object]
NONE, PERHAPS, SURE = range(3)  # whether a row calls itself a sum
_SURE = re.compile(r"(\S+ )?(subtotal|(gesamt|zwischen)?(sums?|summen?|ergebnis)|[σ∑])([ :.(].*)?")
_PERHAPS = re.compile(
    r"(\S+ )?(totals?|(ins)?gesamt|zusammen|mean|average|mittel(wert)?|durchschnitt|ø)([ :.(].*)?"
)
_STATISTIC = re.compile(r"(min|max)(imum)?|median|count|anzahl|n|sd|st\w*(dev\w*|abw\w*)")


def sum_label(row: Row) -> int:
    """Tell how surely a row's words call it a sum: NONE, PERHAPS or SURE.

    The word "total" may be a degree of damage, unless the row starts with it.
    """
    found = [_label(cell) for cell in row if type(cell) is str and not cell[-2:].isdigit()]
    if not any(found):
        return NONE
    return SURE if _label(next(filter(None, map(text_of, row)))) else max(found)


def sum_labels(columns: Sequence[Row]) -> list[int]:
    """Return each row's `sum_label`, given the columns. Few cells of a long list are words."""
    cells = set().union(*columns)
    words = {it for it in cells if type(it) is str and not it[-2:].isdigit() and _label(it)}
    if not words:
        return [NONE] * len(columns[0])
    return [NONE if words.isdisjoint(row) else sum_label(row) for row in zip(*columns)]


def non_data_rows(rows: Sequence[Row], labels: Sequence[int]) -> set[int]:
    """Return the places of the rows that hold no data, given each row's `sum_label`.

    At the table's end a label is enough. Elsewhere the row must also add up those above it.
    """
    found = {at for at, row in enumerate(rows) if texts.is_blank(row)}
    body = [at for at in range(len(rows)) if at not in found]
    has_numbers = any(texts.is_number(cell) for at in body[:20] for cell in rows[at])
    while has_numbers and texts.are_units(rows[body[0]]):
        found.add(body.pop(0))
    while len(body) > 2 and (labels[body[-1]] == SURE or _is_note(rows[body[-1]], rows[body[0]])):
        found.add(body.pop())

    start = misses = 0
    for place, at in enumerate(body):
        is_last = at == body[-1]
        if not (labels[at] and misses < 3) and not (is_last and not text_of(rows[at][0])):
            continue
        if labels[at] == SURE or _is_sparser(rows[at], rows[body[start]]):
            blocks = (body[start:place], body[:place] if is_last and start else [])
            above = ([rows[each] for each in block if each not in found] for block in blocks)
            may_be_mean = bool(labels[at]) and _is_sparser(rows[at], rows[body[start]])
            if any(_sums_up(rows[at], each, may_be_mean) for each in above):
                found.add(at)
                start, misses = place + 1, 0
            elif labels[at] == SURE:  # perhaps the sum of a single row
                start = place + 1
            else:
                misses += 1
    return found


@lru_cache(4096)
def _label(cell: str) -> int:
    text = text_of(cell).lower()
    return SURE if _SURE.fullmatch(text) else PERHAPS if _PERHAPS.fullmatch(text) else NONE


def _is_note(row: Row, usual: Row) -> bool:
    """Tell whether a row is a named statistic, or a lone sentence in a table of numbers."""
    cells = [text for text in map(text_of, row) if text]
    if len(cells) == 1:
        return cells[0].count(" ") > 1 and sum(map(texts.is_number, usual)) > 1
    return bool(_STATISTIC.fullmatch(cells[0].lower().rstrip(":."))) and _is_sparser(row, usual)


def _is_sparser(row: Row, usual: Row) -> bool:
    """Tell whether a row lacks a number or a text that the usual row has."""
    return any(
        not texts.is_number(cell)
        if texts.is_number(other)
        else text_of(other) and not text_of(cell)
        for cell, other in zip(row, usual)
    )


def _sums_up(row: Row, above: list[Row], may_be_mean: bool) -> bool:
    """Tell whether any cell of a row is the sum or mean of those above it, to within rounding."""
    for at, cell in enumerate(row):
        if texts.is_number(cell):
            counts = Counter(text_of(each[at]) for each in above)
            pairs = [(number_readings(value), count) for value, count in counts.items()]
            for mark, claimed in enumerate(number_readings(cell)):
                parts = [(pair[mark] or 0) * count for pair, count in pairs]
                parts = [part for part in parts if part > 0]
                if not claimed or len(parts) < 2:
                    continue
                times = [1]
                if may_be_mean and len(parts) > 2:
                    times.append(sum(count for pair, count in pairs if (pair[mark] or 0) > 0))
                if any(abs(sum(parts) / (claimed * each) - 1) <= 0.002 for each in times):
                    return True
    return False
