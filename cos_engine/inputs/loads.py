"""The load book: a row per lorry, pile or stem, each of which finds its lot."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import Bools, Floats, Ints
from ..base.cells import dates_of, is_missing
from ..base.labels import MISSING, chosen, classify, factorize, key_of, names_of, one_each, text_of
from ..base.messages import Message, Rank, Remark, listing, number
from ..base.progress import Progress
from ..geometry.nearest import nearest_polygons
from ..geometry.outlines import Outlines
from .plots import numbers

REACH = 30.0  # metres from a blowdown, within which a load without a lot belongs to it
LONGEST_SALVAGE = np.timedelta64(1500, "D")  # from the middle load to any other
MUCH = 0.2  # of all loads' volume; to leave out more than that is grave


@dataclass(frozen=True, eq=False)
class Loads:
    """A load book. Each of its columns has a value for each load, and all but one are optional.

    A load belongs to the lot that it names, or else to the nearest blowdown within 30 m of its
    position. Loads with the same id and volume count once.
    """

    volumes: ArrayLike  # harvested; a negative one corrects another
    lots: Sequence[object] | None = None
    positions: ArrayLike | None = None  # (loads, 2), with NaN where there is none
    ids: Sequence[object] | None = None
    dates: Sequence[object] | None = None
    rows: Sequence[object] | None = None  # what messages call them, if not their places from 0


@dataclass(frozen=True)
class BookedLoads:
    """The loads that count, and what was wrong with any of the book's."""

    lot: Ints
    volumes: Floats
    dates: np.ndarray  # of days, with NaT where there is none
    warnings: list[Message]
    are_from_book: bool = True


def book(
    loads: Loads, lots: Sequence[str], polygons: Outlines, lot_of_polygon: Ints, progress: Progress
) -> BookedLoads:
    """Give each load its place among all lots, of which the first are named in ``lots``."""
    count = np.size(loads.volumes)
    volumes, rows = numbers(loads.volumes, count, "volumes"), names_of(loads.rows, count)
    counts = np.isfinite(volumes)
    warnings = Remark(
        "loads.no_volume",
        "1 load has no volume, so too little counts as hauled. Its row is: {names}",
        "{count} loads have no volume, so too little counts as hauled. Their rows are: {names}",
    ).about(rows, ~counts)
    if loads.ids is not None:
        is_copy, about_ids = _copies(one_each(loads.ids, count, "ids"), volumes, rows)
        counts, warnings = counts & ~is_copy, warnings + about_ids

    named = one_each([None] * count if loads.lots is None else loads.lots, count, "lots")
    lot, has_name = _by_name(named, lots)
    if loads.positions is not None:
        xy = np.array(one_each(np.reshape(loads.positions, (-1, 2)), count, "positions"), float)
        placed = np.flatnonzero(counts & ~has_name & np.isfinite(xy).all(axis=-1))
        nearest = nearest_polygons(polygons, xy[placed].reshape(-1, 2), REACH, progress)
        lot[placed] = np.append(lot_of_polygon, MISSING)[nearest]
    is_stray = counts & (lot == MISSING)
    warnings += _about_strays(is_stray, has_name, named, np.where(counts, volumes, 0), rows)
    counts &= ~is_stray
    warnings += Remark(
        "loads.negative",
        "1 load is negative, and was taken off its lot as a correction. Its row is: {names}",
        "{count} loads are negative, and were taken off their lots as corrections. Their rows "
        "are: {names}",
    ).about(rows, counts & (volumes < 0))

    warnings += Remark(
        "loads.outlier",
        "1 load is several times as large as the others. Check its decimal mark. Its row is: "
        "{names}",
        "{count} loads are several times as large as the others. Check their decimal marks. Their "
        "rows are: {names}",
    ).about(rows, counts & (volumes > _largest_likely(volumes[counts])))

    cells = one_each([None] * count if loads.dates is None else loads.dates, count, "dates")
    dates = dates_of(cells)
    if len(known := np.sort(dates[~np.isnat(dates)])):
        dates[np.abs(dates - known[len(known) // 2]) > LONGEST_SALVAGE] = np.datetime64("NaT")
    undated = np.flatnonzero(counts & np.isnat(dates)) if loads.dates is not None else ()
    warnings += Remark(
        "loads.no_date",
        "1 load has no likely date. It counts, and the chart shows it last. Its row is: {names}",
        "{count} loads have no likely date. They count, and the chart shows them last. Their "
        "rows are: {names}",
        Rank.NOTE,
    ).about([rows[at] for at in undated])
    return BookedLoads(lot[counts], volumes[counts], dates[counts], warnings)


def _largest_likely(volumes: Floats) -> float:
    """Return what no lorry carries, if the loads are as alike as lorries, unlike piles or stems."""
    if len(volumes) < 10:
        return np.inf
    low, high = np.percentile(volumes, [15, 85])
    return 4 * high if high < 2.5 * low else np.inf


def _copies(ids: list[object], volumes: Floats, rows: list[str]) -> tuple[Bools, list[Message]]:
    """Find the loads that repeat an earlier one's id and volume, and name ids that are reused."""
    distinct, place = factorize(ids)
    keys = ["" if is_missing(each) else key_of(each) for each in distinct]
    is_copy, first_rows = np.zeros(len(ids), bool), dict[str, dict[float, str]]()
    for at in np.flatnonzero(np.isfinite(volumes)).tolist():
        if key := keys[place[at]]:
            by_volume, volume = first_rows.setdefault(key, {}), round(float(volumes[at]), 6)
            is_copy[at] = volume in by_volume
            by_volume.setdefault(volume, rows[at])
    spellings = dict(zip(keys, map(text_of, distinct)))
    reused = [
        f"{spellings[key]} ({listing(each.values())})"
        for key, each in first_rows.items()
        if len(each) > 1
    ]
    return is_copy, [
        *Remark(
            "loads.repeated",
            "1 load repeats the number and the volume of an earlier one, and counts once. Its row "
            "is: {names}",
            "{count} loads repeat the number and the volume of earlier ones, and count once. Their "
            "rows are: {names}",
            Rank.NOTE,
        ).about(rows, is_copy),
        *Remark(
            "loads.reused_id",
            "1 load's number stands with different volumes, and each of them counts. Check its "
            "rows: {names}",
            "{count} loads' numbers stand with different volumes, and each of them counts. Check "
            "their rows: {names}",
        ).about(reused),
    ]


def _by_name(named: list[object], lots: Sequence[str]) -> tuple[Ints, Bools]:
    """Return the lot that each load names, and whether it names any.

    A spreadsheet makes 7 of "007", and people write "Lot7". So neither zeros in front of a number
    nor a space between a word and a number count, unless they tell lots apart.
    """

    def loosely(name: str) -> str:
        return re.sub(r"(^|(?<=[^\W\d]) ?)0*(?=\d)", "", key_of(name))

    places: dict[str, int] = {}
    for place, key in enumerate(map(loosely, lots)):
        places[key] = MISSING if key in places else place
    places.update({key_of(name): place for place, name in enumerate(lots)})
    classes = classify(named)
    found = [places.get(key_of(it), places.get(loosely(it), MISSING)) for it in classes.names]
    return np.array([*found, MISSING], np.int64)[classes.index], classes.index != MISSING


def _about_strays(
    is_stray: Bools, has_name: Bools, named: Iterable[object], volumes: Floats, rows: list[str]
) -> list[Message]:
    """Sum and name the loads whose lot does not exist, and those that belong nowhere."""
    rank = Rank.GRAVE if volumes[is_stray].sum() > MUCH * volumes.sum() else Rank.PLAIN
    unknown, nowhere = is_stray & has_name, is_stray & ~has_name
    lots = listing(dict.fromkeys(map(text_of, chosen(list(named), unknown))))
    return [
        *Remark(
            "loads.unknown_lot",
            "1 load with a volume of {volume} is left out, since no polygon has its lot, {lots}. "
            "Its row is: {names}",
            "{count} loads with a volume of {volume} in all are left out, since no polygon has "
            "their lots: {lots}. Their rows are: {names}",
            rank,
        ).about(rows, unknown, volume=number(volumes[unknown].sum(), 1), lots=lots),
        *Remark(
            "loads.nowhere",
            "1 load with a volume of {volume} is left out, since it names no lot and lies within "
            "30 m of no blowdown. Its row is: {names}",
            "{count} loads with a volume of {volume} in all are left out, since they name no lot "
            "and lie within 30 m of no blowdown. Their rows are: {names}",
            rank,
        ).about(rows, nowhere, volume=number(volumes[nowhere].sum(), 1)),
    ]
