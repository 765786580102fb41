"""Words and numbers for people: English unless a front end installs another language."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import compress
from typing import TypeVar

Text = TypeVar("Text", bound=str)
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


class Rank(IntEnum):
    """How much a message matters, the most urgent first."""

    GRAVE = 0  # the result must not be used; it stands beside the total
    PLAIN = 1
    NOTE = 2  # housekeeping, which a front end may fold away


class Message(str):
    """A warning, as a string that also carries what programs need to know about it.

    The ``code`` is the same in every language. It names the subject and then the finding, as in
    "plots.no_volume". The ``features`` are the names of all those that the message is about.

    >>> message = Message("plots.repaired", "Plot 7 was repaired.", Rank.NOTE, ["7"])
    >>> message, message.subject, message.features
    ('Plot 7 was repaired.', 'plots', ('7',))
    """

    code: str
    rank: Rank
    features: tuple[str, ...]

    def __new__(
        cls, code: str, text: str, rank: Rank = Rank.PLAIN, features: Iterable[object] = ()
    ) -> Message:
        message = super().__new__(cls, text)
        message.code, message.rank, message.features = code, rank, tuple(map(str, features))
        return message

    def __getnewargs__(self) -> tuple[str, str]:  # type: ignore[override]
        return self.code, str(self)

    @property
    def subject(self) -> str:
        return self.code.partition(".")[0]


def warning(code: str, text: str, rank: Rank = Rank.PLAIN, /, **values: object) -> Message:
    """Make a message that is about no single feature, from a text as `tr` takes it."""
    return Message(code, tr(text, **values), rank)


def ranked(warnings: Iterable[Text]) -> list[list[Text]]:
    """Sort warnings into the grave ones, the plain ones and the notes, each once.

    A bare string, which a user of the library may have added, is a plain warning.

    >>> ranked([Message("a.c", "c", Rank.NOTE), "b", Message("a.a", "a", Rank.GRAVE), "b"])
    [['a'], ['b'], ['c']]
    """
    once = list(dict.fromkeys(warnings))
    return [[each for each in once if getattr(each, "rank", Rank.PLAIN) == rank] for rank in Rank]


@dataclass(frozen=True)
class Remark:
    """The wording of a message about one or many features, with ``{count}`` and ``{names}``."""

    code: str
    one: str
    many: str
    rank: Rank = Rank.PLAIN

    def about(
        self, names: Sequence[object], which: Iterable[object] | None = None, **values: object
    ) -> list[Message]:
        """Return the message about those names for which ``which`` is true, if there are any.

        >>> Remark("plots.odd", "{names} is odd.", "{count} are: {names}").about("abc", [1, 0, 1])
        ['2 are: a, c']
        """
        some = list(names if which is None else compress(names, which))
        text = self.one if len(some) == 1 else self.many
        values.update(count=number(len(some)), names=listing(some))
        return [Message(self.code, tr(text, **values), self.rank, some)] if some else []


def listing(names: Iterable[object]) -> str:
    """Join names with commas, and cut the list short where there are many."""
    names = list(names)
    shown = ", ".join(str(name) for name in names[:LISTED_NAMES])
    if len(names) <= LISTED_NAMES:
        return shown
    return tr("{names} and {count} more", names=shown, count=number(len(names) - LISTED_NAMES))


def number(value: float, decimals: int = 0) -> str:
    """Write a number in the user's locale, or a dash if it is not finite."""
    if not math.isfinite(value):
        return "–"
    return language.format_number(round(float(value), decimals) + 0.0, max(decimals, 0))


def rounded(value: float, digits: int = 3) -> str:
    """Write a number to so many significant digits, without trailing zeros after the point.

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
