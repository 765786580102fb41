"""From a fitted model and polygons to their loss, their totals and their flags."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial

import numpy as np
from scipy.sparse import csr_matrix

from ..base.arrays import Floats, Ints, sums_by
from ..base.labels import MISSING, classify, key_of, one_each
from ..base.messages import Note, Remark
from ..base.progress import Progress
from ..geometry import overlaps
from ..stages import stage3_draws
from ..stages.fitting import Fit
from ..stages.stage3_prediction import Unknowns, forecast
from .blowdowns import Blowdowns
from .estimates import Distribution, Estimate, Loss, Totals
from .warnings import about_blowdowns, flag, flag_texts

HECTARE = 10_000.0
TOTAL = "Total"
NO_GROUP = "(no value)"


def predict_loss(
    fit: Fit,
    blowdowns: Blowdowns,
    groups: Iterable[object] | None,
    warnings: list[str],
    progress: Progress,
) -> Loss:
    dividing, carving, forecasting, solving = progress.split(2, 0.2, 40, 1)
    usable, count = blowdowns.usable, blowdowns.outlines.count
    names, group, group_warnings = _groups(groups, count)
    polygons = blowdowns.outlines.take(usable)
    division = overlaps.divide(polygons, group[usable], dividing)
    sums = members(division, group[usable], len(names))
    unknowns = Unknowns.of(fit, division.patches, blowdowns.design[division.polygon], carving)
    each, summed = forecast(fit, unknowns, sums, forecasting)
    each.quantile(0.5, solving)

    rows = np.full(count, -1)
    rows[usable] = np.arange(len(usable))
    hectares = blowdowns.outlines.areas / HECTARE
    counted_area = sums @ division.patches.areas / HECTARE
    total_rows = np.where(counted_area > 0, np.arange(len(names)), -1)
    totals = Totals(
        Distribution(summed, total_rows, counted_area, fit.floor),
        names,
        _by_group(group, np.ones(count), len(names)).astype(np.int64),
        counted_area,
        _by_group(group, np.where(rows < 0, hectares, 0.0), len(names)),
    )
    overlapping = np.append(division.overlapping, False)[rows]
    flags = flag(fit.survey, blowdowns, overlapping)
    return Loss(
        Distribution(each, rows, hectares, fit.floor),
        Estimate(Distribution(each, rows, 1.0, fit.floor)),
        totals,
        hectares,
        blowdowns.sampled.means[:, 0],
        blowdowns.sampled.covers[:, 0],
        group,
        flag_texts(flags),
        [*warnings, *about_blowdowns(fit.survey, blowdowns, flags), *group_warnings],
        partial(stage3_draws.draw, fit, polygons, blowdowns.design),
    )


def members(division: overlaps.Division, group: Ints, rows: int) -> csr_matrix:
    """(rows, patches): the patches of each group, and in the last row those of the grand total."""
    row, patch = np.full(len(group), rows - 1), division.in_total
    if rows > 1:
        row, patch = np.append(row, group), np.append(patch, division.in_group)
    return csr_matrix((np.ones(len(row)), (row, patch)), shape=(rows, division.patches.count))


def _groups(values: Iterable[object] | None, count: int) -> tuple[list[str], Ints, list[str]]:
    """The names of the totals' rows, each polygon's row, and warnings."""
    if values is None:
        return [TOTAL], np.zeros(count, dtype=np.int64), []
    classes = classify(one_each(values, count, "groups"))
    reserved = {key_of(TOTAL), key_of(NO_GROUP)}
    taken = reserved | set(map(key_of, classes.names))
    names = []
    for name in classes.names:
        if key_of(name) in reserved:
            while key_of(name) in taken:
                name += " (group)"
        names.append(name)
    group = np.where(classes.index == MISSING, len(names), classes.index)
    if MISSING in classes.index:
        names.append(NO_GROUP)
    warnings = Remark(
        "1 group is spelt in several ways, which were counted as one: {names}",
        "{count} groups are spelt in several ways, which were counted as one each: {names}",
        Note,
    ).about(classes.respelt)
    return [*names, TOTAL], group, warnings


def _by_group(group: Ints, values: Floats, rows: int) -> Floats:
    sums = sums_by(group, values, rows)
    sums[-1] = values.sum()
    return sums
