"""The report's tables, as rows of text. The first row of each is its header."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

import numpy as np
from scipy.spatial import cKDTree

from ..cos_engine import CrossValidation
from ..cos_engine.frontend import Floats, Ints, number, read_polygons, rounded
from ..cos_engine.model import fit_of
from ..cos_engine.results import FLAG_SEPARATOR
from ..layers.language import tr, translate
from ..layers.write.outcome import Outcome

Rows = list[list[str]]
MOST_FLAGGED = 200


def scores(checked: CrossValidation, unit: str) -> Rows:
    errors = np.abs(checked.regression - checked.observed)
    return [
        ["", tr("This model"), tr("Plain regression on height")],
        [tr("Plots within their 95% interval"), f"{number(100 * checked.coverage)}%", "–"],
        [
            tr("Root mean squared error ({unit}/ha)", unit=unit),
            *(rounded(each, 4) for each in (checked.rmspe, checked.regression_rmspe)),
        ],
        [
            tr("Median absolute error ({unit}/ha)", unit=unit),
            *(rounded(each, 4) for each in (checked.mpe, float(np.nanmedian(errors)))),
        ],
        [f"CRPS ({unit}/ha)", rounded(checked.crps, 4), "–"],
    ]


def flagged(run: Outcome) -> Rows:
    polygons = defaultdict(list)
    for row, flags in enumerate(run.loss.flags):
        for flag in filter(None, flags.split(FLAG_SEPARATOR)):
            polygons[flag].append(row)
    rows = [[tr("Flag"), tr("Polygons"), tr("Area (ha)"), tr("Which")]]
    for flag, some in polygons.items():
        names = [run.names[row] for row in some[:MOST_FLAGGED]] + ["…"] * (len(some) > MOST_FLAGGED)
        area = rounded(run.loss.area[some].sum())
        rows.append([translate(flag), number(len(some)), area, ", ".join(names)])
    return rows


def blowdown_sizes(run: Outcome) -> Rows:
    return _described(run.loss.area, run.loss.group, run.group_names, tr("Polygons"))


def plot_volumes(run: Outcome) -> tuple[Rows, bool]:
    """By the plots' own regions, or else by the group of the nearest polygon; and whether so."""
    survey, names = fit_of(run.fitted.model).survey, run.group_names
    if survey.region_names:
        titles = [*survey.region_names, names[-1]]
        return _described(survey.volumes, survey.regions, titles, tr("Plots")), False
    outlines, _ = read_polygons(run.geometries)
    _, vertex = cKDTree(outlines.xy).query(survey.outlines.centroids())
    part = np.searchsorted(outlines.ring_starts[outlines.part_starts], vertex, side="right") - 1
    groups = run.loss.group[outlines.owners[part]]
    return _described(survey.volumes, groups, names, tr("Plots")), len(names) > 1


def both_totals(cos: Outcome, block: Outcome) -> Rows:
    interval = tr("{level}% interval", level=rounded(cos.level, 4))
    unit = cos.fitted.unit
    rows = [
        ["", f"{tr('Change of support')} ({unit})", interval, f"{tr('Block')} ({unit})", interval]
    ]
    for one, other in zip(cos.total_rows[1:], block.total_rows[1:]):
        rows.append([one[0], one[3], " – ".join(one[4:6]), other[3], " – ".join(other[4:6])])
    return rows


def _described(values: Floats, groups: Ints, names: list[str], counted: str) -> Rows:
    """The last name is that of all together."""
    header = [
        "",
        counted,
        tr("Mean"),
        tr("Median"),
        tr("Standard deviation"),
        tr("Least"),
        tr("Greatest"),
    ]
    rows = [header]
    for index, name in enumerate(names):
        some = values if index == len(names) - 1 else values[groups == index]
        figures: list[Any] = [np.nan] * 5
        if len(some):
            spread = some.std(ddof=1) if len(some) > 1 else np.nan
            figures = [some.mean(), np.median(some), spread, some.min(), some.max()]
        decimals = int(np.clip(3 - np.floor(np.log10(max(np.abs(values).mean(), 1e-9)) + 1), 0, 3))
        rows.append([name, number(len(some)), *(number(each, decimals) for each in figures)])
    return rows
