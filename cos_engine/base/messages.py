"""Words and numbers for people: English unless a front end installs another language."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import compress

LISTED_NAMES = 10


@dataclass
class Language:
    """The hooks through which the plugin brings in Qt's translations and locale."""

    translate: Callable[[str], str] = str
    format_number: Callable[[float, int], str] = lambda value, decimals: f"{value:,.{decimals}f}"


language = Language()


def tr(text: str, /, **values: object) -> str:
    """Translate a text, then fill in its ``{placeholders}``."""
    return language.translate(text).format(**values)


def tr_later(text: str) -> str:
    """Mark a text that is stored in English and translated where it is shown."""
    return text


class Grave(str):
    """A warning that means: do not use this result. It stands beside the total."""


class Note(str):
    """A warning about housekeeping, which a front end may fold away."""


def ranked(warnings: Iterable[str]) -> tuple[list[str], list[str], list[str]]:
    """The grave warnings, the plain ones and the notes, each once.

    >>> ranked([Note("c"), "b", Grave("a"), "b"])
    (['a'], ['b'], ['c'])
    """
    once = list(dict.fromkeys(warnings))
    return (
        [each for each in once if isinstance(each, Grave)],
        [each for each in once if not isinstance(each, (Grave, Note))],
        [each for each in once if isinstance(each, Note)],
    )


@dataclass(frozen=True)
class Remark:
    """A sentence about one or many features, with ``{count}`` and ``{names}`` to fill in."""

    one: str
    many: str
    rank: type[str] = str

    def about(
        self, names: Sequence[object], which: Iterable[object] | None = None, **values: object
    ) -> list[str]:
        """The sentence about those names for which ``which`` is true, if there are any.

        >>> Remark("{names} is odd.", "{count} are odd: {names}").about("abc", [1, 0, 1])
        ['2 are odd: a, c']
        """
        some = list(names if which is None else compress(names, which))
        text = self.one if len(some) == 1 else self.many
        values.update(count=number(len(some)), names=listing(some))
        return [self.rank(tr(text, **values))] if some else []


def listing(names: Iterable[object]) -> str:
    """Names with commas between them, cut short where there are many."""
    names = list(names)
    shown = ", ".join(str(name) for name in names[:LISTED_NAMES])
    if len(names) <= LISTED_NAMES:
        return shown
    return tr("{names} and {count} more", names=shown, count=number(len(names) - LISTED_NAMES))


def number(value: float, decimals: int = 0) -> str:
    """A number in the user's locale, or a dash where there is none."""
    if not math.isfinite(value):
        return "–"
    return language.format_number(round(float(value), decimals) + 0.0, max(decimals, 0))


def rounded(value: float, digits: int = 3) -> str:
    """A number to so many significant digits, without trailing zeros after the point.

    >>> rounded(139958), rounded(0.0412345), rounded(2.5)
    ('140,000', '0.0412', '2.5')
    """
    if value == 0 or not math.isfinite(value):
        return number(value)
    decimals = digits - 1 - math.floor(math.log10(abs(value)))
    value = round(float(value), decimals)
    while decimals > 0 and round(value, decimals - 1) == value:
        decimals -= 1
    return number(value, decimals)
