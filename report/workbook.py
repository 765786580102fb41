"""Writes the workbook, with sheets of totals, polygons, species, salvage and assumptions."""

from __future__ import annotations

import datetime
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from .. import cos_engine
from ..cos_engine.frontend import Progress
from ..layers import requirements
from ..layers.language import tr
from ..layers.result_fields import ENDINGS, PROBABILITY
from ..layers.style import themes
from ..layers.write import explanation
from ..layers.write.outcome import Holding, Outcome
from ..layers.write.species import species_title
from . import editions, painted, redaction, salvage, tables, xlsx
from .accounts import AREA_DECIMALS, Account, Accounts, about_parts
from .xlsx import Column, Sheet


def write(path: Path, outcome: Outcome, progress: Progress) -> None:
    """Write the workbook. This touches no layer or project, so it may run in a background task."""
    progress(0)
    accounts = Accounts(outcome)
    sheets = [_totals(outcome, accounts), _polygons(outcome, accounts)]
    if outcome.settings.subtotal_field:
        sheets.append(_subtotals(outcome, accounts))
    if outcome.loss.totals.species:
        sheets.append(_species(outcome, accounts))
    if outcome.loss.salvage:
        sheets += [_standing(outcome), _to_clear(outcome, progress.held(0))]
    xlsx.write(path, [*sheets, _assumptions(outcome)], progress)


def _totals(run: Outcome, accounts: Accounts) -> Sheet:
    """Make the sheet with a row per group, and the grand total with grave warnings beside it."""
    totals, area = run.loss.totals, accounts.area
    columns = [
        _groups(run, run.group_names),
        Column(run.counted, totals.count, 0),
        Column(area.figure.title, area.groups, AREA_DECIMALS),
    ]
    for each in accounts.by_group:
        shown, decimals = each.shown, each.shown.decimals.clip(0)
        titles = [it.alias for it in run.totals if it.name in _names(each)[1:]]
        columns.append(Column(each.figure.title, shown.values, decimals))
        columns += [
            Column(it, shown.rounded(end), decimals) for it, end in zip(titles, shown.bounds)
        ]
    if run.previous:
        shown, before = accounts.loss.shown, editions.printed_before(run)
        titles = [it.alias for it in run.totals if it.name in ("loss_prev", "loss_diff")]
        columns += map(
            Column, titles, (before, shown.values - before), [accounts.loss.decimals] * 2
        )
    if totals.skipped_area[-1] > 0:
        title = tr("Area without an estimate (ha)")
        columns.append(Column(title, totals.skipped_area, AREA_DECIMALS))
    if grave := redaction.ranked_warnings(run)[0]:  # beside the total, where nobody can miss them
        texts = [*[""] * (len(totals.names) - 1), " ".join(grave)]
        columns.insert(1, Column(tr("Do not use this result as it is:"), texts))
    return Sheet(tr("Totals"), columns, sums=1)


def _polygons(run: Outcome, accounts: Accounts) -> Sheet:
    """Make the sheet with each polygon's figures, and its parts of its group's and the total's."""
    loss, area, names = run.loss, accounts.area, run.group_names
    columns = [Column(tr("Polygon"), run.names)]
    if accounts.is_grouped:
        columns.append(_groups(run, [names[row] for row in loss.group]))
    if run.holdings:
        held = [each or Holding("", np.nan, 1.0, "", None) for each in run.holdings]
        columns.append(Column(tr("Parcel"), [each.number for each in held]))
        columns.append(Column(tr("Share (%)"), [100 * each.fraction for each in held], 2))
    if field := run.settings.subtotal_field:
        columns.append(Column(field, tables.subtotal_names(run)))
    columns.append(Column(area.figure.title, area.polygons, AREA_DECIMALS))
    if loss.damage is not None:
        columns.append(Column(tr("Damage, mean (%)"), loss.damage, 1))
    for each in accounts.by_polygon:
        decimals = each.decimals[loss.group]
        columns += [_part(each, each.polygons, decimals), *_statistics(each, run.columns, decimals)]
    further = {"vha_med": 1, "stock_vha": 1, "chm_mean": 1, PROBABILITY: 3}
    further.update(dict.fromkeys(("haul_vol", "haul_left"), 1))
    columns += [
        Column(it.alias, it.values, further[it.name]) for it in run.columns if it.name in further
    ]
    if loss.salvage:
        columns.append(Column(tr("Salvage"), tables.states(run)))
    columns.append(Column(tr("Flags"), tables.flag_texts(run)))
    return Sheet(tr("Polygons"), columns)


def _subtotals(run: Outcome, accounts: Accounts) -> Sheet:
    """Make the sheet that adds up each group's polygons by the field of subtotals."""
    names, index = np.unique(tables.subtotal_names(run), return_inverse=True)
    keys, row = np.unique(run.loss.group * len(names) + index, return_inverse=True)
    groups, titles = keys // len(names), run.group_names
    columns = [
        _groups(run, [titles[at] for at in groups]),
        Column(run.settings.subtotal_field, names[keys % len(names)].tolist()),
    ]
    for each in (accounts.area, *accounts.by_polygon):
        sums = np.bincount(row, np.nan_to_num(each.polygons))
        columns.append(Column(each.figure.title, sums, each.decimals[groups]))
    return Sheet(tr("Subtotals"), columns)


def _species(run: Outcome, accounts: Accounts) -> Sheet:
    """Make the sheet that splits each group's volumes among the species."""
    species, names = run.loss.totals.species, run.group_names
    columns = [
        _groups(run, [name for name in names for _ in species]),
        Column(tr("Species"), [*map(species_title, species)] * len(names)),
        Column(tr("Share (%)"), accounts.by_species(accounts.loss, percent=True).ravel(), 1),
    ]
    for each in accounts.by_polygon:
        decimals = each.decimals.repeat(len(species))
        columns.append(_part(each, accounts.by_species(each).ravel(), decimals))
    columns += _statistics(accounts.loss, run.species, accounts.loss.decimals.repeat(len(species)))
    return Sheet(tr("Species"), columns, sums=len(species))


def _standing(run: Outcome) -> Sheet:
    """Make the sheet that splits what fell in each group, with a chart and a map by state.

    The map is left out where matplotlib is missing, since nothing else here needs it.
    """
    decimals = np.max([run.shown[it].decimals for it in ("loss", "hauled", "left")], axis=0).clip(0)
    parts = [Column(title, values, decimals) for title, values in salvage.standing(run)]
    pictures = []
    if history := salvage.history(run):
        pictures.append(xlsx.Picture(painted.history_as_png(history), *painted.PICTURE))
    if not requirements.missing(("matplotlib",)):
        from .maps import Maps

        pictures.append(Maps(run).with_legend(themes.of_salvage(run)[0], painted.PICTURE[0]))
    return Sheet(tr("Where we stand"), [_groups(run, run.group_names), *parts], 1, pictures)


def _to_clear(run: Outcome, progress: Progress) -> Sheet:
    columns = [
        Column(it.alias, it.values, salvage.decimals_of(it))
        for it in salvage.to_clear(run, progress)
    ]
    return Sheet(tr("What to clear next"), columns)


def _assumptions(run: Outcome) -> Sheet:
    """Make the sheet of warnings, assumptions, notes and the record of the inputs."""
    grave, plain, notes = redaction.ranked_warnings(run)
    topics = [
        (tr("Title"), [run.settings.title]),
        (tr("Date of the storm"), [run.settings.storm_date]),
        (tr("Author"), [run.settings.author]),
        (tr("Date"), [datetime.date.today().isoformat()]),
        (tr("Total"), [run.headline]),
        (tr("Edition"), editions.lines(run)),
        (tr("Grave warning"), grave),
        (tr("Warning"), plain),
        (tr("Assumption"), explanation.assumptions(run)),
        (tr("Interval"), [explanation.coverage(run), explanation.advice(run)]),
        (tr("Note"), [*about_parts(run), *notes]),
        ("Blowdown", [cos_engine.__version__]),
        *((name, [value]) for name, value in redaction.record_without_folders(run)),
    ]
    names, texts = zip(*((topic, line) for topic, lines in topics for line in lines if line))
    columns = [Column(tr("Topic"), names), Column(tr("Text"), texts)]
    return Sheet(tr("Assumptions"), columns)


def _groups(run: Outcome, names: list[str]) -> Column:
    return Column(run.settings.group_field or tr("Group"), names)


def _part(account: Account, values: np.ndarray, decimals: np.ndarray) -> Column:
    words = {"quantity": account.figure.name, "unit": account.figure.unit}
    return Column(tr("{quantity}, part of its group's ({unit})", **words), values, decimals)


def _names(account: Account) -> list[str]:
    return [f"{account.figure.prefix}_{end}" for end in ENDINGS]


def _statistics(account: Account, fields: Iterable[Any], decimals: np.ndarray) -> list[Column]:
    """Pick a figure's median and bounds from the columns of a run's result fields."""
    return [Column(it.alias, it.values, decimals) for it in fields if it.name in _names(account)]
