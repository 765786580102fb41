"""Whether a tree list, taken as a whole, describes a forest that can exist.

A wrong unit shows twice: the stems are too stout or too slender for their heights, and the basal
area is too large or too small for a stand of that height. Diameters d are in cm, heights h in m.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import product
from typing import Any

import numpy as np

from ..base.arrays import Bools, Floats, Ints, sums_by
from ..base.errors import refusal
from ..base.messages import Message, Rank, Remark, rounded, tr, tr_later, warning
from ..inputs.volumes import are_codes, look_like_codes
from .tree_volumes import basal_area

# Each unit's factor, and its name in messages. Scripts hold their places: only ever add.
DBH_UNITS = {
    "cm": (1.0, tr_later("diameters in cm")),
    "mm": (0.1, tr_later("diameters in mm")),
    "dm": (10.0, tr_later("diameters in dm")),
    "m": (100.0, tr_later("diameters in m")),
    "in": (2.54, tr_later("diameters in inches")),
    "girth_cm": (1 / np.pi, tr_later("girths in cm")),
    "girth_mm": (0.1 / np.pi, tr_later("girths in mm")),
    "girth_m": (100 / np.pi, tr_later("girths in m")),
    "girth_in": (2.54 / np.pi, tr_later("girths in inches")),  # too near to cm to be noticed
}
HEIGHT_UNITS = {
    "m": (1.0, tr_later("heights in metres")),
    "dm": (0.1, tr_later("heights in decimetres")),
    "cm": (0.01, tr_later("heights in centimetres")),
    "ft": (0.3048, tr_later("heights in feet")),
}
# In squared standard deviations: how much better other units must fit a list, or a single plot.
LIST_MARGIN, PLOT_MARGIN = 10.0, 20.0
FEW_TREES = 5


@dataclass(frozen=True)
class Stand:
    """What a list or each of its plots implies. Without heights, the first two are NaN."""

    stoutness: Any  # the logarithm of the diameters over those usual for their heights
    top: Any  # the height of the taller trees
    dbh: Any  # the usual one
    basal_area: Callable[[float], Any]  # m²/ha, if all diameters were so many times as large
    is_temperate: bool  # eucalypts and tropical trees can be more slender

    def misfit(self, wider: float = 1.0, taller: float = 1.0) -> tuple[Any, Any]:
        """Return the squared deviations from usual forests, with diameters and heights scaled.

        The first is of the trees' shape, and the second of the basal area. Stands can be thinned
        to next to nothing, and a design can be wrong, so the second has limits.
        """
        top = self.top * taller
        y = np.log(self.basal_area(wider) / _usual_area(top))
        most = np.where(y > 0, 30, np.interp(np.nan_to_num(self.top, nan=30), [16, 25], [2, 9]))
        area = np.minimum((y / np.where(y > 0, 0.45, 0.7)) ** 2, most)
        # Trees grow stout in the open and where they stay low, and saplings take any shape.
        stout = np.maximum(np.interp(top, [12, 25], [0.7, 0.3]), np.interp(y, [-1, -0.3], [0.7, 0]))
        slender = np.interp(top, [8, 22], [0.42, 0.24 if self.is_temperate else 0.33])
        x = self.stoutness + np.log(wider / taller**1.18)
        beyond = np.log(top / np.clip(top, 6, 45)) / np.where(top > 6, 0.3, 0.8)
        shape = np.where(x > 0, np.maximum(x / stout, (x - 1) / 0.3), x / slender) ** 2 + beyond**2
        size = np.log(self.dbh * wider / 25)
        return np.where(np.isnan(top), (size / np.where(size > 0, 0.5, 1)) ** 2, shape), area

    def gains(self, dbh_unit: str, height_unit: str) -> dict[tuple[str, str], Any]:
        """Return how much better the measurements fit if they are in each other pair of units."""
        shape, area = self.misfit()
        found = {}
        for pair in product(list(DBH_UNITS)[:-1], HEIGHT_UNITS):
            wider = DBH_UNITS[pair[0]][0] / DBH_UNITS[dbh_unit][0]
            taller = HEIGHT_UNITS[pair[1]][0] / HEIGHT_UNITS[height_unit][0]
            new_shape, new_area = self.misfit(wider, taller)
            is_rare = pair[1] != "m" and pair != ("in", "ft")
            gain = shape + area - new_shape - new_area - is_rare * (2 + 2 * (pair[0] != "cm"))
            # Without heights, thin trees may be young ones.
            can_tell = np.isfinite(self.top) | (taller == 1) & ((wider < 1) | (self.dbh < 1.5))
            found[pair] = np.where(can_tell & (new_shape < shape), gain, 0)
        return found


def coded(values: Floats, others: Floats) -> Bools:
    """Return which diameters or heights are codes for “not measured”, given the other of the two.

    Beside nines far above the rest, that is one value which recurs much more than those near it,
    if it is made of nines, or if its trees' other measure is unlike what the rest suggest.
    """
    distinct, counts = np.unique(values[values > 0], return_counts=True)
    codes = are_codes(values) & (values >= 99)
    commonest, nines = np.argsort(-counts, kind="stable"), np.flatnonzero(look_like_codes(distinct))
    for at in {*commonest[:5], *nines[:5], 0, len(distinct) - 1} if len(distinct) >= 10 else ():
        is_near = np.abs(np.log(distinct / distinct[at])) < 0.25
        is_near[at] = False
        if counts[at] <= 3 * counts[is_near].max(initial=1):
            continue
        same = values == distinct[at]
        if look_like_codes(distinct[[at]])[0] or _is_off_the_curve(values, others, same):
            codes |= same
    return codes


def _is_off_the_curve(values: Floats, others: Floats, same: Bools) -> bool:
    """Tell whether trees with one value are of all sizes, and far from the curve of the rest."""
    rest, own = ~same & (values > 0) & (others > 0), np.log(others[same & (others > 0)])
    x, y = np.log(others[rest]), np.log(values[rest])
    if len(own) < FEW_TREES or len(x) < 2 * FEW_TREES or not np.ptp(x):
        return False
    if own.std() < 0.5 * x.std() or abs(own.mean() - x.mean()) > 1.5 * x.std():
        return False
    slope = np.mean((x - x.mean()) * y) / x.var()
    scatter = np.std(y - slope * x)
    gap = np.median(np.log(values[same][0]) - y.mean() - slope * (own - x.mean()))
    return bool(abs(gap) > max(0.5, 4 * scatter))


def about_sizes(
    trees: Sequence[Any],
    weights: Callable[[Floats], Floats],
    plot_names: list[str],
    units: tuple[str, str],
    is_temperate: bool,
) -> tuple[list[Message], dict[str, str]]:
    """Warn of a list in other units than these, or with a wrong design. Return the likelier units.

    ``trees`` are four arrays: diameter, height, own volume and plot. ``weights`` gives the stems
    per hectare that they would stand for with any diameters.
    """
    d, h, v, plot = trees
    if not len(d):
        return [], {}
    count, tall = len(plot_names), h > 0
    stocked = np.bincount(plot, minlength=count) > 0
    giants = d > max(300, 5 * np.median(d))  # a slipped digit says nothing of the list
    if tall.any():
        tall &= h < max(80, 4 * np.median(h[tall]))

    @cache
    def areas(wider: float) -> Floats:
        each = np.nan_to_num(weights(wider * d)) * basal_area(wider * d)
        return np.maximum(sums_by(plot[~giants], each[~giants], count), 1e-9)

    stoutness = _stoutness(d[tall], h[tall])
    shape, top = (np.median(stoutness), np.quantile(h[tall], 0.9)) if tall.any() else [np.nan] * 2
    whole = Stand(shape, top, np.median(d), lambda by: np.median(areas(by)[stocked]), is_temperate)
    gains = whole.gains(*units)
    best = max(gains, key=lambda pair: float(gains[pair]))
    likelier = {
        name: (new, tr(known[new][1]))
        for name, known, old, new in zip(_KEYWORDS, (DBH_UNITS, HEIGHT_UNITS), units, best)
        if new != old
    }
    seeming = ", ".join(text for _, text in likelier.values())
    if tall.any() and np.median(h[tall]) > 80:
        raise refusal(
            "Most heights are above 80. Give the trees' heights in metres, or choose their unit. "
            "The list seems to hold {units}.",
            units=seeming or tr(HEIGHT_UNITS["dm"][1]),
            subject="trees",
        )
    figures = {
        "dbh": rounded(whole.dbh),
        "area": rounded(whole.basal_area(1)),
        "stems": rounded(np.median(sums_by(plot, np.nan_to_num(weights(d)), count)[stocked])),
    }
    if _are_exchanged(d[tall], h[tall]):
        message = warning(
            "trees.fields_exchanged",
            "The heights vary far more than the diameters, which is the wrong way round. Check "
            "that the two fields are not exchanged.",
            Rank.GRAVE,
        )
        return [message], {}
    odd = _plots_in_other_units(whole, d, np.where(tall, h, np.nan), plot, areas, units)
    is_mixed = tall.any() and 3 * len(odd) >= stocked.sum()
    if not is_mixed and gains[best] > LIST_MARGIN + 3 * (whole.top < 22):  # low stands vary more
        message = warning(
            "trees.diameter_unit" if "dbh_unit" in likelier else "trees.height_unit",
            "The list seems to hold {units}: as it was read, the trees have an unlikely shape, a "
            "median diameter of {dbh} cm and a basal area of {area} m²/ha. Choose the right unit.",
            Rank.GRAVE,
            units=seeming,
            **figures,
        )
        return [message], {name: unit for name, (unit, _) in likelier.items()}

    densest = 400 if whole.top > 55 else max(3 * _usual_area(whole.top), 100)  # as redwoods are
    is_dense = whole.basal_area(1) > densest
    is_sparse = whole.top > 18 and stocked.sum() >= 5 and np.quantile(areas(1)[stocked], 0.9) < 4
    if not is_mixed and (is_dense or is_sparse):
        message = warning(
            "trees.unlikely_density",
            "The usual plot has a basal area of {area} m²/ha and {stems} stems per hectare, which "
            "is unlikely for trees of this size. Check the radius, the factor or the weights, and "
            "that the diameters are no girths.",
            Rank.GRAVE if is_dense else Rank.PLAIN,
            **figures,
        )
        return [message], {}

    found = _OTHER_UNIT.about([plot_names[at] for at in odd])
    return found or _about_taped_trees(d[~giants], h[~giants]) or _about_volumes(d, h, v), {}


def _plots_in_other_units(
    whole: Stand,
    d: Floats,
    h: Floats,
    plot: Ints,
    areas: Callable[[float], Floats],
    units: tuple[str, str],
) -> Ints:
    """Return the plots that are unlike the whole list, and that other units fit far better."""
    count, tall = len(areas(1)), h > 0
    counts, pairs = np.bincount(plot, minlength=count), np.bincount(plot[tall], minlength=count)
    some = np.flatnonzero(counts >= np.where(pairs > 1, FEW_TREES, 2 * FEW_TREES))
    tops, pairs = np.zeros(count), np.where(pairs > 1, pairs, np.nan)[some]
    np.maximum.at(tops, plot[tall], h[tall])
    each = replace(
        whole,
        stoutness=sums_by(plot[tall], _stoutness(d[tall], h[tall]), count)[some] / pairs,
        top=np.where(pairs > 1, tops[some], np.nan),
        dbh=np.exp(sums_by(plot, np.log(d), count)[some] / counts[some]),
        basal_area=lambda wider: areas(wider)[some],
    )
    # The more ordinary half sets the standard, since the odd plots may be as many.
    shapes = np.array(sorted(each.stoutness[pairs > 1], key=abs) or [np.nan])
    usual = np.median(shapes[: (len(shapes) + 1) // 2])
    apart = np.where(pairs > 1, each.stoutness - usual, np.log(each.dbh / whole.dbh))
    if (is_odd := np.abs(apart) > 0.75).any():
        is_odd &= np.max(list(each.gains(*units).values()), axis=0) > PLOT_MARGIN
    return some[is_odd]


_KEYWORDS = ("dbh_unit", "height_unit")
_OTHER_UNIT = Remark(
    "plots.other_unit",
    "The trees of 1 plot seem to be measured in another unit than the rest, or as girths. "
    "Convert them: {names}",
    "The trees of {count} plots seem to be measured in another unit than the rest, or as girths. "
    "Convert them: {names}",
    Rank.GRAVE,
)


def _are_exchanged(d: Floats, h: Floats) -> bool:
    """Tell whether diameters and heights fit better in each other's place. Heights level off."""
    x, y = np.log(d), np.log(h)
    if len(d) < 30 or not y.std() > 1.4 * x.std() > 0 or np.corrcoef(x, y)[0, 1] < 0.6:
        return False
    given, exchanged = (abs(np.median(_stoutness(*pair))) for pair in ((d, h), (h, d)))
    return bool(exchanged < given)


def _about_taped_trees(d: Floats, h: Floats) -> list[Message]:
    """Warn if the thickest trees seem to have girths, as when they are too thick for the caliper.

    No tree then lies between a diameter and π times as much, and those above are hardly taller.
    """
    sizes = np.unique(d[d > 25])
    for below, above in np.column_stack([sizes[:-1], sizes[1:]])[sizes[1:] > 2.5 * sizes[:-1]]:
        thick, next_to = (
            h[some & (h > 0)] for some in (d >= above, (d <= below) & (d > below / 2))
        )
        are_taller = len(thick) and len(next_to) and np.median(thick) > 1.4 * np.median(next_to)
        if np.sum(d >= above) >= FEW_TREES and not are_taller:
            message = warning(
                "trees.some_girths",
                "No tree is between {below} and {above} cm thick. The thicker ones seem to have "
                "girths in place of diameters. If so, divide them by π.",
                Rank.GRAVE,
                below=rounded(below),
                above=rounded(above),
            )
            return [message]
    return []


def _about_volumes(d: Floats, h: Floats, v: Floats) -> list[Message]:
    """Warn if the trees' own volumes do not fit their stems. Thin ones may have little timber."""
    some = (v > 0) & (d > 12)
    if some.sum() < FEW_TREES:
        return []
    heights = np.where(h[some] > 0, h[some], np.minimum((d[some] / 0.75) ** (1 / 1.18), 35))
    form = np.median(v[some] / (basal_area(d[some]) * heights))
    if 0.08 < form < 1.5:
        return []
    message = warning(
        "trees.volume_unit",
        "The trees' own volumes are about {times} times what their sizes suggest. They must be in "
        "m³ per tree: not in litres, cubic feet or per hectare. Check the diameters' unit too.",
        Rank.GRAVE,
        times=rounded(form / 0.5, 2),
    )
    return [message]


def _stoutness(d: Floats, h: Floats) -> Floats:
    """Return the logarithm of d over that of closed stands: 11 cm at 10 m, and 42 cm at 30 m."""
    return np.log(d / (0.75 * h**1.18))


def _usual_area(top: Any) -> Any:
    """Return a rough basal area in m²/ha for closed stands of some height, which may be NaN."""
    return np.where(np.isnan(top), 32, np.interp(top, [2, 25, 45, 70], [3, 36, 50, 90]))
