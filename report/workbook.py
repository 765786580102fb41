"""Writes the workbook, with sheets of totals, polygons, species, salvage and assumptions."""

from __future__ import annotations

import datetime
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from .. import cos_engine
from ..cos_engine.frontend import Progress
from ..layers.language import tr
from ..layers.result_fields import ENDINGS, PROBABILITY
from ..layers.write import explanation
from ..layers.write.outcome import Outcome
from ..layers.write.species import species_title
from . import editions, painted, redaction, salvage, tables, xlsx
from .accounts import Account, Accounts, about_parts
from .xlsx import Column, Sheet

NAMES = 26  # a column's width


def write(path: Path, outcome: Outcome, progress: Progress) -> None:
    """Write the workbook. This touches no layer or project, so it may run in a background task."""
    progress(0)
    accounts = Accounts(outcome)
    sheets = [_totals(outcome, accounts), _polygons(outcome, accounts)]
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
        Column(tr("Polygons"), totals.count, 0),
        Column(area.figure.title, area.groups, area.decimals),
    ]
    for each in accounts.by_group:
        if each.figure.is_measured:
            columns.append(Column(each.figure.title, each.groups, each.decimals))
        elif accounts.is_grouped:
            columns.append(_part(each, accounts.of_total(each)[0]))
        columns += _statistics(each, run.totals)
    columns += [
        Column(it.alias, it.values, accounts.loss.decimals)
        for it in run.totals
        if it.name in ("loss_prev", "loss_diff")
    ]
    if totals.skipped_area[-1] > 0:
        title = tr("Area without an estimate (ha)")
        columns.append(Column(title, totals.skipped_area, area.decimals))
    if grave := redaction.ranked_warnings(run)[0]:  # beside the total, where nobody can miss them
        texts = [*[""] * (len(totals.names) - 1), " ".join(grave)]
        columns.insert(1, Column(tr("Do not use this result as it is:"), texts, width=60))
    return Sheet(tr("Totals"), columns, sums=1)


def _polygons(run: Outcome, accounts: Accounts) -> Sheet:
    """Make the sheet with each polygon's figures, and its parts of its group's and the total's."""
    loss, area, names = run.loss, accounts.area, run.group_names
    columns = [Column(tr("Polygon"), run.names)]
    if accounts.is_grouped:
        columns.append(_groups(run, [names[row] for row in loss.group]))
    columns.append(Column(area.figure.title, area.polygons, area.decimals))
    if loss.damage is not None:
        columns.append(Column(tr("Damage, mean (%)"), loss.damage, 1))
    for each in accounts.by_polygon:
        parts = accounts.of_total(each)[1] if accounts.is_grouped else each.polygons
        columns.append(_part(each, parts))
        if accounts.is_grouped:
            columns.append(_part(each, each.polygons, of_group=True))
        columns += _statistics(each, run.columns)
    further = {"vha_med": 1, "stock_vha": 1, "chm_mean": 1, PROBABILITY: 3}
    further.update(dict.fromkeys(("haul_vol", "haul_left"), accounts.loss.decimals))
    columns += [
        Column(it.alias, it.values, further[it.name]) for it in run.columns if it.name in further
    ]
    if loss.salvage:
        columns.append(Column(tr("Salvage"), tables.states(run)))
    columns.append(Column(tr("Flags"), tables.flag_texts(run), width=40))
    return Sheet(tr("Polygons"), columns)


def _species(run: Outcome, accounts: Accounts) -> Sheet:
    """Make the sheet that splits each group's volumes among the species."""
    species, names = run.loss.totals.species, run.group_names
    columns = [
        _groups(run, [name for name in names for _ in species]),
        Column(tr("Species"), [*map(species_title, species)] * len(names), width=NAMES),
        Column(tr("Share (%)"), accounts.by_species(accounts.loss, percent=True).ravel(), 1),
    ]
    for each in accounts.by_polygon:
        if not each.figure.is_money:  # the species' prices differ
            columns.append(_part(each, accounts.by_species(each).ravel(), of_group=True))
    columns += _statistics(accounts.loss, run.species)
    return Sheet(tr("Species"), columns, sums=len(species))


def _standing(run: Outcome) -> Sheet:
    """Make the sheet that splits what fell in each group, with the chart of the hauled volume."""
    decimals = int(run.decimals.max().clip(0, xlsx.MOST_DECIMALS))
    parts = [Column(f"{name} ({run.unit})", it, decimals) for name, it in salvage.standing(run)]
    history = salvage.history(run)
    picture = xlsx.Picture(painted.history_as_png(history), *painted.PICTURE) if history else None
    return Sheet(tr("Where we stand"), [_groups(run, run.group_names), *parts], 1, picture)


def _to_clear(run: Outcome, progress: Progress) -> Sheet:
    columns = [
        Column(it.alias, it.values, salvage.decimals_of(it), NAMES if it.kind is str else 15)
        for it in salvage.to_clear(run, progress)
    ]
    return Sheet(tr("What to clear next"), columns)


def _assumptions(run: Outcome) -> Sheet:
    """Make the sheet of warnings, assumptions, notes and the record of the inputs."""
    grave, plain, notes = redaction.ranked_warnings(run)
    topics = [
        (tr("Title"), [run.settings.title]),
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
    columns = [Column(tr("Topic"), names, width=NAMES), Column(tr("Text"), texts, width=110)]
    return Sheet(tr("Assumptions"), columns)


def _groups(run: Outcome, names: list[str]) -> Column:
    return Column(run.settings.group_field or tr("Group"), names, width=NAMES)


def _part(account: Account, values: np.ndarray, *, of_group: bool = False) -> Column:
    """Make the column of a figure's parts of the grand total, or else of their groups'."""
    words = {"quantity": account.figure.name, "unit": account.figure.unit}
    title = tr("{quantity}, part of the total ({unit})", **words)
    if of_group:
        title = tr("{quantity}, part of its group's ({unit})", **words)
    return Column(title, values, account.decimals)


def _statistics(account: Account, fields: Iterable[Any]) -> Iterator[Column]:
    """Pick a figure's median and bounds from the columns of a run's result fields."""
    names = [f"{account.figure.prefix}_{end}" for end in ENDINGS]
    for field in fields:
        if field.name in names:
            yield Column(field.alias, field.values.round(account.decimals), account.decimals)
