"""Where the salvage stands: what is hauled, and what is still lying, by polygon and by group."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

import numpy as np

from ..base.arrays import Floats, Ints, sums_by
from ..base.labels import MISSING
from ..base.messages import Message, Remark
from ..inputs.loads import BookedLoads
from ..inputs.lots import Lots
from ..trees.species import kind_in
from .estimates import Distribution, Estimate, Salvage

STATES = ("open", "started", "finished")
UPPER_BOUND = 0.975


@dataclass(frozen=True)
class Expected:
    """What the posterior expects of the lots, before their loads are taken off."""

    usable: Ints  # the polygons that make up the ground
    losses: Floats  # of the polygons, given the plots alone; NaN without an estimate
    spruce: Floats | None  # its share of each polygon, if it is known
    left: Distribution  # the harvest of each group's unfinished lots
    started: Distribution | None  # and that of the lots in `started_together`


def started_together(lots: Lots, usable: Ints) -> Ints:
    """Return each polygon's place among the started lots that have several estimates, or -1."""
    counts = np.bincount(lots.lot[usable], minlength=len(lots.names))
    return lots.places(lots.is_started & (counts > 1))


def are_spruce(species: Iterable[str]) -> Floats:
    """Return 1 for each of the species that is named as a spruce, and 0 for the others.

    >>> are_spruce(["vol_spruce", "Vorrat Fi", "Picea abies", "Douglasfichte", "beech"]).tolist()
    [1.0, 1.0, 1.0, 0.0, 0.0]
    """
    return np.array([kind_in(each) == "spruce" for each in species], float)


def so_far(
    lots: Lots, expected: Expected, harvest: Estimate, by_group: Callable[[Floats], Floats]
) -> tuple[Floats, Estimate, Salvage, list[Message]]:
    """Return what each group has hauled and has still lying, the polygons' figures, and warnings.

    What a lot has yielded beyond its estimate is not taken off other lots.
    """
    lot, weights = lots.lot, np.fmax(expected.losses, 1e-9)
    shares = weights / sums_by(lot, weights, len(lots.names))[lot]
    hauled = shares * lots.hauled[lot]
    median = upper = harvest.median
    if lots.is_started.any():
        upper = harvest.quantile(UPPER_BOUND)
    if expected.started:
        together = started_together(lots, expected.usable)
        joined = np.flatnonzero((together != MISSING) & np.isfinite(median))
        for own, probability in ((median, 0.5), (upper, UPPER_BOUND)):
            of_lots = Estimate(expected.started).quantile(probability)
            own[joined] = of_lots[together[joined]] * shares[joined]
    warnings = Remark(
        "lots.overdrawn",
        "1 started lot has yielded more than its upper bound already. Check its loads, or mark it "
        "as finished: {names}",
        "{count} started lots have yielded more than their upper bounds already. Check their "
        "loads, or mark them as finished: {names}",
    ).about(lots.names, lots.is_started & ~lots.any_of(~(hauled > upper)))

    loads = hauled * lots.is_started[lot]
    taken = np.minimum(loads, np.fmax(median, 0))
    lying = np.where(lots.is_finished[lot], 0, median - taken)
    less = np.where(by_group(np.nan_to_num(lying)) > 0, by_group(taken), by_group(loads))
    left = replace(expected.left, less=less, floor=0.0) if less.any() else expected.left
    states = [STATES[each] for each in (lots.is_started + 2 * lots.is_finished)[lot]]
    spruce = None if expected.spruce is None else np.nan_to_num(expected.spruce) * lying
    figures = Salvage(lot, lots.names, states, hauled, lying, spruce, *_by_day(lots.loads))
    return by_group(hauled), Estimate(left), figures, warnings


def _by_day(loads: BookedLoads) -> tuple[np.ndarray, Floats]:
    """Return the days on which loads left, and all that had by then. Undated loads come last."""
    is_dated = ~np.isnat(loads.dates)
    if not is_dated.any():
        return loads.dates[:0], np.empty(0)
    dates = np.where(is_dated, loads.dates, loads.dates[is_dated].max())
    days, day = np.unique(dates, return_inverse=True)
    return days, sums_by(day, loads.volumes, len(days)).cumsum()
