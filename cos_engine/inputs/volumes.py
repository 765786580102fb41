"""Faults among the plots' volumes: codes, slipped digits, and rows that are not plots."""

from __future__ import annotations

import re

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree
from scipy.special import gammainc, ndtr, stdtrit

from ..base.arrays import Bools, Floats
from ..base.errors import BlowdownError
from ..base.messages import number, tr
from ..geometry.outlines import Outlines

_CODE = re.compile(r"99+[789]?(\.9+)?|8888+|32767|65535")
FALSE_ALARM = 0.005
# Real volumes have heavy tails: one giant tree can double a plot's. A slipped digit does more.
OUTLYING_FACTOR = 3.5
TRUSTED = 0.55  # the share of the plots that the robust fit rests on
NEXT_TO_NOTHING = 0.02  # of the usual volume


def are_codes(values: Floats) -> Bools:
    """Return which values stand for “not measured”.

    Those are nines or a repeated value far above all others, and nines that recur as no measured
    value does.

    >>> are_codes(np.array([310, 9999, 480, 999, 720.0])).tolist()
    [False, True, False, False, False]
    """
    distinct, counts = np.unique(values[np.isfinite(values) & (values > 0)], return_counts=True)
    looks = look_like_codes(distinct)
    codes = looks & (counts > 3 * counts[~looks].max(initial=1))
    for place in range(len(distinct) - 1, 2, -1):
        if not looks[place] and counts[place] < 3:
            break
        codes[place:] |= distinct[place] > (2 if looks[place] else 4) * distinct[place - 1]
    return np.isin(values, distinct[codes])


def look_like_codes(values: Floats) -> Bools:
    """Return which values are written as codes are, such as 99, 999.9 and 8888."""
    looks = values >= 99
    looks[looks] = [bool(_CODE.fullmatch(f"{value:.7g}")) for value in values[looks]]
    return looks


def check_one_row_each(plots: Outlines, volumes: Floats) -> None:
    """Refuse a table in which most plots have several volumes, whose mean would be no answer."""
    centres, radii = plots.centroids(), np.sqrt(plots.areas / np.pi)
    distance, other = cKDTree(centres).query(centres, list(range(1, min(plots.count, 8) + 1)))
    own = np.arange(plots.count)[:, None]
    same = (distance < 0.15 * radii[own]) & (np.abs(radii[other] / radii[own] - 1) < 0.2)
    pairs = (np.ones(same.sum()), (np.nonzero(same)[0], other[same]))
    count, spot = connected_components(csr_matrix(pairs, (len(own), len(own))), directed=False)
    _, first = np.unique(spot, return_index=True)
    several = len(np.unique(spot[volumes != volumes[first][spot]]))
    if several <= count / 2 or count < 3:
        return
    cure = tr(
        "They seem to be one per species or per visit. Add up the species' volumes of each plot, "
        "or filter the layer to one visit."
    )
    if plots.count > 7 * count:
        cure = tr("They seem to be trees. Make plot volumes from the tree list first.")
    found = tr(
        "There are {rows} rows for {count} plots, where each plot needs one.",
        rows=number(plots.count),
        count=number(count),
    )
    raise BlowdownError(f"{found} {cure}", subject="plots")


def outliers(design: Floats, heights: Floats, values: Floats) -> tuple[Bools, Floats]:
    """Return which values are far from what the other plots suggest, and what they suggest.

    Up to 40% of the plots may be wrong. Far is by a factor, in standard errors, and in those of
    the logarithm, since honest scatter grows with the volume.
    """
    are_volumes = values.min() >= 0
    empty = are_volumes & (values <= NEXT_TO_NOTHING * np.quantile(values[values != 0], 0.55))
    if np.sum(~empty) < design.shape[1] + 4:
        return np.zeros(len(values), dtype=bool), values
    # Slips are by a factor, so start from those plots that the robust line misses by a small one.
    line = _least_trimmed_squares(heights, values, ~empty)
    least = 0.1 * np.median(np.abs(values[~empty]))
    ordinary = ~empty & (np.abs(_log_ratio(values, line, least)) < np.log(OUTLYING_FACTOR))
    if not are_volumes or ordinary.sum() < design.shape[1] + 3:
        ordinary = np.abs(values - line) <= 6 * np.quantile(np.abs(values - line), TRUSTED)
    dof = max(int(ordinary.sum()) - design.shape[1], 1)
    unit = design / np.linalg.norm(design, axis=0)
    inverse = np.linalg.pinv(unit[ordinary])
    suggested = unit @ (inverse @ values[ordinary])
    leverage = np.sqrt(1 + np.sum(unit @ (inverse @ inverse.T) * unit, axis=1))
    bound = -stdtrit(dof, FALSE_ALARM / 2 / len(values)) * leverage

    def spread(errors: Floats) -> float:
        return float(np.sqrt(np.sum(errors[ordinary] ** 2) / dof))

    ratio, sd = _log_ratio(values, suggested, least), spread(values - suggested)
    odd = ~ordinary & (np.abs(values - suggested) > bound * sd)
    if not are_volumes:
        return odd, suggested
    far = np.abs(ratio) > np.log(OUTLYING_FACTOR)
    odd &= far & (np.abs(ratio) > bound * spread(ratio))
    # Real plots fall short more often than they exceed: a gap, a felling, a wrong species.
    short = suggested - values > 1.25 * bound * np.maximum(sd, suggested * spread(ratio) / 2)
    odd &= (ratio > 0) | (short & (values < 0.15 * suggested))

    # A low value is never many standard errors off, but many of them together are.
    tall = heights >= np.quantile(heights[ordinary], 0.25)
    for share, low in ((0.0, empty), (0.2, values < 0.2 * suggested)):
        chance = ndtr(-(1 - share) * suggested / (sd * leverage))
        chance = np.maximum(chance, ndtr(np.log(share + 1e-9) / (1.5 * spread(ratio))))
        found = np.sum(low & tall)
        if found > 1 and gammainc(found, 2 * chance[tall].sum()) < FALSE_ALARM / 5:
            odd |= low & far & (heights > np.median(heights[ordinary]) / 4)
    if odd.sum() > 1:  # then the rest of their kind are no chance either
        odd |= ~ordinary & far & (ratio > 3 * spread(ratio)) & (odd & (ratio > 0)).any()
    return odd, suggested


def misfit_stands(heights: Floats, volumes: Floats) -> Bools:
    """Return which stands have a volume that no error of a register explains.

    They were felled since, or are no forest: they miss a robust line by a factor of 3, and by far
    more than the others do.
    """
    is_stocked = volumes > 0
    if is_stocked.sum() < 6:
        return np.zeros(len(volumes), dtype=bool)
    line, usual = _least_trimmed_squares(heights, volumes, is_stocked), volumes[is_stocked].mean()
    sizes = usual * np.maximum(heights / max(heights[is_stocked].mean(), 1e-9), 0.25)
    errors = np.abs(volumes - line) / sizes
    is_far = errors > max(4.5 * np.median(errors[is_stocked]), 0.5)
    is_empty = (volumes <= NEXT_TO_NOTHING * usual) & (line > usual / 3)
    return is_empty | (is_far & (np.abs(_log_ratio(volumes, line, 0.1 * usual)) > np.log(3)))


def _log_ratio(values: Floats, suggested: Floats, least: float) -> Floats:
    return np.log((np.maximum(values, 0) + least / 2) / (np.maximum(suggested, least) + least / 2))


def _least_trimmed_squares(heights: Floats, values: Floats, among: Bools) -> Floats:
    """Fit a line that wrong plots cannot move, and return its value at each plot's height.

    It is the line through two plots that best fits a share of them (Rousseeuw 1984).

    Errors count against the line's own level, or a line through values that are all too small
    would win.
    """
    x, y = heights[among], values[among]
    one, other = np.random.default_rng(0).integers(len(x), size=(2, 400))
    run = x[one] - x[other]
    slopes = np.divide(y[one] - y[other], run, out=np.zeros(len(run)), where=run != 0)
    lines = y[one, None] + slopes[:, None] * (x - x[one, None])
    trimmed = np.sort((y - lines) ** 2, axis=1)[:, : int(TRUSTED * len(x)) + 1].sum(axis=1)
    level = np.abs(np.median(lines, axis=1)) + 1e-300 if y.min() >= 0 else 1.0
    best = int(np.argmin(np.sqrt(trimmed) / level))
    return y[one[best]] + slopes[best] * (heights - x[one[best]])
