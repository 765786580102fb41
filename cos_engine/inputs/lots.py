"""The lots: what has been hauled from each, which are finished, and so which have a receipt."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ..base import limits
from ..base.arrays import Bools, Floats, Ints, sums_by
from ..base.cells import dates_of, is_missing
from ..base.errors import refusal
from ..base.labels import MISSING, classify, factorize, key_of, one_each, text_of
from ..base.messages import Message, Rank, Remark, listing
from ..base.progress import Progress
from ..geometry.outlines import Outlines
from .damage import Damage
from .loads import BookedLoads, Loads, book
from .plots import numbers

LEAST_HAULED_ERROR = 0.5  # percent; the covariances are not exact enough for less
_YES = re.compile(r"-?1([.,]0*)?|[xyjt✓✔]|true|wahr|yes|ja|finished|done|fertig|erledigt")
_NO = re.compile(r"0([.,]0*)?|[nf]|false|falsch|no|nein|open|offen|started|begonnen|1899-12-30.*")


@dataclass(frozen=True)
class Lots:
    """All lots, with their loads. A polygon that names no lot is one of its own."""

    lot: Ints  # (polygons,)
    names: list[str]
    loads: BookedLoads  # without a load book, the polygons' hauled volumes
    is_finished: Bools
    is_tracked: bool = True  # unless a hauled volume is all that tells of a lot

    @property
    def hauled(self) -> Floats:
        return sums_by(self.loads.lot, self.loads.volumes, len(self.names))

    @property
    def is_started(self) -> Bools:
        return ~self.is_finished & (self.hauled > 0)

    def any_of(self, polygons: Bools) -> Bools:
        """Tell for each lot whether it has any of these polygons."""
        return sums_by(self.lot, 1.0 * polygons, len(self.names)) > 0

    def places(self, among: Bools) -> Ints:
        """Return each polygon's place among some of the lots, or MISSING."""
        return np.where(among, np.cumsum(among, dtype=np.int64) - 1, MISSING)[self.lot]


@dataclass(frozen=True)
class Receipts:
    """The harvested volume of each finished lot, and the polygons that make up those lots."""

    lot: Ints  # (polygons,) its receipt, or MISSING
    names: list[str]
    volumes: Floats  # (receipts,) harvested
    copies: Ints  # (receipts,) on how many polygons one and the same number stands, or else 1
    error: float  # their relative standard deviation
    warnings: list[Message]
    of: Lots  # all lots, with or without a receipt


def read_lots(
    polygons: Outlines,
    names: Sequence[str],
    lots: Iterable[object] | None,
    hauled: ArrayLike | None,
    loads: Loads | None,
    finished: Iterable[object] | None,
    progress: Progress,
) -> Lots | None:
    """Sort the polygons and what was hauled into lots. Return None if nothing tells of salvage."""
    if hauled is None and loads is None and finished is None:
        return None
    if hauled is not None and loads is not None:
        raise refusal(
            "A load book and a field of hauled volumes would count the same timber twice. "
            "Choose one of them."
        )
    if lots is None and loads is not None and loads.lots is not None:
        lots = names
    classes = classify([None] * len(names) if lots is None else one_each(lots, len(names), "lots"))
    alone = np.flatnonzero(classes.index == MISSING)
    lot, labels = classes.index.copy(), [*classes.names, *(names[at] for at in alone)]
    lot[alone] = len(classes.names) + np.arange(len(alone))
    if loads is None:
        booked = _as_loads(hauled, lot, names)
    else:
        booked = book(loads, classes.names, polygons, lot, progress)
    found = Lots(lot, labels, booked, np.zeros(len(labels), bool))
    if wrong := listing(np.compress(found.hauled < -1e-9, labels)):
        raise refusal(
            "The loads of these lots add up to less than 0: {names}. Check the negative ones.",
            names=wrong,
            subject="loads",
        )
    if finished is None:
        is_finished = (found.hauled > 0) & (loads is None)
        return replace(found, is_finished=is_finished, is_tracked=loads is not None)
    marks = are_marked(one_each(finished, len(names), "finished"), names)
    return replace(found, is_finished=~found.any_of(~marks))


def are_marked(cells: Sequence[object], names: Sequence[object]) -> Bools:
    """Tell which polygons are marked as finished, and refuse a mark that says neither.

    >>> are_marked([True, "X", "2025-03-01", "1.3.25", 1.0, None, "nein", 0], "abcdefgh").tolist()
    [True, True, True, True, True, False, False, False]
    """
    distinct, place = factorize(list(map(text_of, cells)))
    is_no = np.array([is_missing(it) or bool(_NO.fullmatch(key_of(it))) for it in distinct])
    is_yes = ~np.isnat(dates_of(distinct)) | [bool(_YES.fullmatch(key_of(it))) for it in distinct]
    if len(unclear := np.flatnonzero(~(is_no | is_yes)[place])):
        raise refusal(
            "Polygon {name} has “{value}” where it is marked as finished. Write a date, x, yes or "
            "1 there, or leave it empty while timber is still lying.",
            name=names[unclear[0]],
            value=cells[unclear[0]],
            subject="blowdowns",
        )
    return (is_yes & ~is_no)[place]


def _as_loads(hauled: ArrayLike | None, lot: Ints, names: Sequence[str]) -> BookedLoads:
    """Take each polygon's hauled volume for a load without a date."""
    values = np.full(len(lot), np.nan) if hauled is None else numbers(hauled, len(lot), "hauled")
    if wrong := listing(np.compress((values < 0) | np.isinf(values), names)):
        raise refusal(
            "These polygons have an impossible hauled volume: {names}. "
            "Correct it, or empty it where nothing is finished.",
            names=wrong,
            subject="blowdowns",
        )
    given = np.flatnonzero(~np.isnan(values))
    return BookedLoads(lot[given], values[given], np.full(len(given), "NaT", "M8[D]"), [], False)


def read_receipts(lots: Lots, error: float, has_estimate: Bools, damage: Damage) -> Receipts:
    """Make receipts of the finished lots' loads. Their ``error`` is a 95% bound, in percent."""
    if not 0 <= error <= 100:
        raise refusal("The receipts' error must be from 0 to 100%.")
    loads, names, sums = lots.loads, lots.names, lots.hauled
    entries = np.bincount(loads.lot, minlength=len(names))
    warnings = loads.warnings + Remark(
        "lots.zero_receipt",
        "1 lot has a hauled volume of 0, and counts as not finished: {names}",
        "{count} lots have a hauled volume of 0, and count as not finished: {names}",
        Rank.NOTE,
    ).about(names, (entries > 0) & (sums == 0) & (not lots.is_tracked))
    has_fallen = lots.any_of(damage.high > 0)
    warnings += Remark(
        "lots.finished_without_loads",
        "1 lot is finished but has no loads, so its timber is neither hauled nor lying: {names}",
        "{count} lots are finished but have no loads, so their timber is neither hauled nor "
        "lying: {names}",
    ).about(names, lots.is_finished & (sums <= 0) & has_fallen)
    used = lots.is_finished & (sums > 0)
    is_unknown = used & lots.any_of(~has_estimate)
    warnings += Remark(
        "lots.without_estimate",
        "1 receipt was not used, since some of its polygons have no estimate: {names}",
        "{count} receipts were not used, since some of their polygons have no estimate: {names}",
    ).about(names, is_unknown)
    used &= ~is_unknown
    warnings += Remark(
        "lots.nothing_fell",
        "1 receipt was not used, since its damage is given as 0: {names}",
        "{count} receipts were not used, since their damage is given as 0: {names}",
    ).about(names, used & ~has_fallen)
    used &= has_fallen
    limits.LOTS.check(used.sum())
    if not lots.is_tracked:  # then a volume that is no receipt is set aside altogether
        loads = replace(loads, volumes=loads.volumes * used[loads.lot])
        lots = replace(lots, loads=loads, is_finished=used)

    largest = np.zeros(len(names))
    np.fmax.at(largest, loads.lot, loads.volumes * (not loads.are_from_book))
    copies = np.where(np.isclose(largest * entries, sums), entries, 1).astype(np.int64)
    kept, sd = np.compress(used, names).tolist(), max(error, LEAST_HAULED_ERROR) / 196
    return Receipts(lots.places(used), kept, sums[used], copies[used], sd, warnings, lots)
