"""Makes the tables of the report and the statements, as rows of text below a header."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

import numpy as np
from scipy.spatial import cKDTree

from ..cos_engine import CrossValidation
from ..cos_engine.frontend import classify, number, read_polygons, rounded
from ..cos_engine.results import FLAG_SEPARATOR
from ..layers.language import tr, translate
from ..layers.settings import OPTIONS
from ..layers.style.themes import state_words
from ..layers.write.outcome import Outcome, Rows
from ..layers.write.shown import Shown
from ..layers.write.species import species_title
from .accounts import Accounts

MOST_FLAGGED = 200


def figures(run: Outcome, accounts: Accounts, groups: Iterable[int]) -> Rows:
    """List the loss, its species and the further figures, for each of the groups in turn."""
    species, rows = run.loss.totals.species, [["", tr("Estimate"), run.interval_title]]
    spans = [Shown.of(each, run.level) for each in species.values()]
    parts = accounts.by_species(accounts.loss) if species else ()
    for at in groups:
        for each in accounts.by_group:
            rows.append([each.figure.title, each.shown.texts(at)[0], each.shown.span(at)])
            if each is accounts.loss and species:
                rows += [
                    [f"– {species_title(name)}", each.text(part, at), shown.span(at)]
                    for name, part, shown in zip(species, parts[at], spans)
                ]
    return rows


def _polygons(run: Outcome, accounts: Accounts, chosen: np.ndarray) -> Rows:
    """List the chosen polygons' parts of their groups' figures."""
    loss, columns = run.loss, [[tr("Polygon"), *(run.names[at] for at in chosen)]]
    for each in (accounts.area, *accounts.by_polygon):
        columns.append(
            [each.figure.title, *map(each.text, each.polygons[chosen], loss.group[chosen])]
        )
    damage = np.full(len(chosen), 100) if loss.damage is None else loss.damage[chosen]
    columns.insert(2, [tr("Damage (%)"), *map(number, damage)])
    if words := states(run):
        columns.append([tr("Salvage"), *(words[at] for at in chosen)])
    return list(map(list, zip(*columns)))


def greatest_losses(run: Outcome, accounts: Accounts, most: int) -> Rows:
    """List the polygons with the greatest losses by group, each with its own interval."""
    loss, names = run.loss, run.group_names
    chosen = np.argsort(-loss.median, kind="stable")[:most]
    chosen = chosen[np.argsort(loss.group[chosen], kind="stable")]
    rows, bounds = _polygons(run, accounts, chosen), loss.interval(run.level / 100)
    rows[0].insert(4, run.interval_title)
    for row, at in zip(rows[1:], chosen):
        row.insert(4, _span(bounds, at, int(accounts.loss.decimals[loss.group[at]])))
    if accounts.is_grouped:
        groups = (run.settings.group_field, *(names[loss.group[at]] for at in chosen))
        for row, name in zip(rows, groups):
            row.insert(1, name)
    return rows


def _span(bounds: Iterable[np.ndarray], at: int, decimals: int) -> str:
    return " – ".join(number(end[at], decimals) for end in bounds if np.isfinite(end[at]))


def subtotal_names(run: Outcome) -> list[str]:
    """Return each polygon's value in the field of subtotals, spelt alike if it is the same."""
    classes = classify(run.table.column(run.settings.subtotal_field), are_names=True)
    names = [*classes.names, tr("(no value)")]
    return [names[at] for at in classes.index]


def states(run: Outcome) -> list[str]:
    return list(map(state_words().__getitem__, run.loss.salvage.state if run.loss.salvage else ()))


def flag_texts(run: Outcome) -> list[str]:
    """Return each polygon's flags as one text in the user's language."""
    texts = {each: FLAG_SEPARATOR.join(map(translate, each)) for each in set(run.flags)}
    return [texts[each] for each in run.flags]


def rows_by_flag(run: Outcome, rows: Iterable[int]) -> dict[str, list[int]]:
    """Sort some of the polygons' rows under their flags, which are in the user's language."""
    found = defaultdict(list)
    for row in rows:
        for flag in run.flags[row]:
            found[flag].append(row)
    return {translate(flag): some for flag, some in found.items()}


def scores(checked: CrossValidation, unit: str) -> Rows:
    """List the cross-validated scores beside those of a plain regression on height."""
    median_error = tr("Median absolute error ({unit}/ha)", unit=unit)
    plain = np.nanmedian(np.abs(checked.regression - checked.observed))
    return [
        ["", tr("This model"), tr("Plain regression on height")],
        [tr("Plots within their 95% interval"), f"{number(100 * checked.coverage)}%", "–"],
        [
            tr("Root mean squared error ({unit}/ha)", unit=unit),
            rounded(checked.rmspe, 4),
            rounded(checked.regression_rmspe, 4),
        ],
        [median_error, rounded(checked.mpe, 4), rounded(plain, 4)],
        [f"CRPS ({unit}/ha)", rounded(checked.crps, 4), "–"],
    ]


def flagged(run: Outcome) -> Rows:
    rows = [[tr("Flag"), tr("Polygons"), tr("Area (ha)"), tr("Which")]]
    for flag, some in rows_by_flag(run, range(len(run.names))).items():
        names = [run.names[row] for row in some[:MOST_FLAGGED]] + ["…"] * (len(some) > MOST_FLAGGED)
        area = rounded(run.loss.area[some].sum())
        rows.append([flag, number(len(some)), area, ", ".join(names)])
    return rows


def blowdown_sizes(run: Outcome) -> Rows:
    return _described(run.loss.area, run.loss.group, run.group_names, tr("Polygons"))


def plot_volumes(run: Outcome) -> tuple[Rows, bool]:
    """Describe the plots' volumes beside the stands', by region, or by the nearest polygon's group.

    Also returns whether the plots were assigned to groups in that last way.
    """
    facts, names = run.fitted.facts, run.group_names
    if facts.stand_count:
        kinds = np.arange(len(facts.plot_volumes)) >= facts.plot_count
        titles = [tr("Field plots"), tr("Stand map"), names[-1]]
        rows = _described(facts.plot_volumes, kinds, titles, tr("Number"))
        return rows if facts.plot_count else rows[::2], False  # the header and the stands
    if facts.region_names:
        titles = [*facts.region_names, names[-1]]
        return _described(facts.plot_volumes, facts.plot_regions, titles, tr("Plots")), False
    outlines, _ = read_polygons(run.geometries)
    _, vertex = cKDTree(outlines.xy).query(facts.plot_centres)
    part = np.searchsorted(outlines.ring_starts[outlines.part_starts], vertex, side="right") - 1
    groups = run.loss.group[outlines.owners[part]]
    return _described(facts.plot_volumes, groups, names, tr("Plots")), len(names) > 1


def both_totals(cos: Outcome, block: Outcome) -> Rows:
    first, second = (f"{method} ({cos.unit})" for method in OPTIONS["method"].entries)
    rows = [["", first, cos.interval_title, second, cos.interval_title]]
    for one, other in zip(cos.total_rows[1:], block.total_rows[1:]):
        rows.append([one[0], one[3], " – ".join(one[4:6]), other[3], " – ".join(other[4:6])])
    return rows


def _described(values: np.ndarray, groups: np.ndarray, names: list[str], counted: str) -> Rows:
    """Tabulate the count, mean and spread of values by group. The last name is that of all."""
    titles = (tr("Mean"), tr("Median"), tr("Standard deviation"), tr("Least"), tr("Greatest"))
    rows = [["", counted, *titles]]
    for index, name in enumerate(names):
        some = values if index == len(names) - 1 else values[groups == index]
        figures = [np.nan] * 5
        if len(some):
            spread = some.std(ddof=1) if len(some) > 1 else np.nan
            figures = [some.mean(), np.median(some), spread, some.min(), some.max()]
        decimals = int(np.clip(3 - np.floor(np.log10(max(np.abs(values).mean(), 1e-9)) + 1), 0, 3))
        rows.append([name, number(len(some)), *(number(each, decimals) for each in figures)])
    return rows
