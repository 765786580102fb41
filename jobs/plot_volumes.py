"""Sums up a layer of trees into the plots' volumes per hectare."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import compress
from typing import Any

import numpy as np
from qgis.core import (
    QgsExpression,
    QgsExpressionContext,
    QgsExpressionContextScope,
    QgsFeature,
    QgsFeatureRequest,
)

from ..cos_engine import BlowdownError, PlotVolumes, plot_volumes
from ..cos_engine.frontend import (
    DBH_UNITS,
    HEIGHT_UNITS,
    Message,
    Progress,
    Rank,
    limits,
    number_fields,
    refusal,
    text_of,
    typed_number,
)
from ..layers.language import tr
from ..layers.read import texts
from ..layers.read.blocks import plot_of_each
from ..layers.read.features import OnDemand, Source
from ..layers.refusals import layer_refusal
from ..layers.write.columns import Column, as_fields
from ..layers.write.output import Output
from .crew import tally
from .inputs import errors_naming

FIXED, CONCENTRIC, ANGLE_COUNT, WEIGHTED = range(4)
EQUATIONS = ("form_factor", "pollanschuetz", "laasasenaho", "expression")
MOST_PLOTS = replace(limits.PLOTS, most=1_000_000)  # nothing here grows with their square
_CIRCLE = re.compile(r"(\d+(?:[.,]\d+)?) *(?:cm)? *= *(\d+(?:[.,]\d+)?)(?: *m)?")


@dataclass(frozen=True)
class TreeListSettings:
    """How a tree list is summed up. Each name is that of a Processing parameter in lower case."""

    tree_plot_field: str = ""
    dbh_field: str = ""
    plot_id_field: str = ""
    height_field: str = ""
    species_field: str = ""
    design: int = FIXED
    plot_radius: float | None = None
    radius_field: str = ""
    circles: str = ""
    baf: float | None = None
    weight_field: str = ""
    factor_field: str = ""
    tree_volume_field: str = ""
    equation: int = 0
    form_factor: float = 0.5
    expression: str = ""
    dbh_unit: int = 0
    tree_height_unit: int = 0
    latest_visit: bool = False
    living_only: bool = False
    repeats_once: bool = False
    all_sheets: bool = False
    empty_plots: int = 0  # 1 if a plot without any row was not visited


def sum_up_trees(
    trees: Source,
    plots: Source | None,
    settings: TreeListSettings,
    variables: QgsExpressionContext,
    progress: Progress,
) -> tuple[Output, PlotVolumes]:
    """Sum up the trees by plot, and return the plots with their new fields, and the sums.

    ``variables`` are those that an expression for a tree's volume may use. A tally sheet needs
    neither ``plots`` nor any field.
    """
    if of_sheet := tally.fields_in(trees.fields.names()):
        plots, settings = _for_tally_sheet(trees, of_sheet, plots, settings)
    if not (plots and settings.plot_id_field and settings.tree_plot_field and settings.dbh_field):
        raise layer_refusal(
            trees.name,
            "It is not the planner's tally sheet, or its headings were changed. Choose the fields "
            "with the trees' plots and diameters, the field plots, and the field with their ids.",
        )
    design = _design(settings)
    equation: Any = EQUATIONS[settings.equation]
    expression = _expression(settings.expression) if equation == "expression" else None
    reading, parsing, summing, evaluating = progress.split(6, 2, 2, 5 * bool(expression))
    further = sorted(expression.referencedColumns()) if expression else []
    if QgsFeatureRequest.ALL_ATTRIBUTES in further:
        further = trees.fields.names()
    numeric = {
        "dbh": settings.dbh_field,
        "height": settings.height_field,
        "weight": settings.weight_field if settings.design == WEIGHTED else "",
        "factor": settings.factor_field,
        "volume": settings.tree_volume_field,
    }
    wanted = [settings.tree_plot_field, settings.species_field, *numeric.values(), *further]
    wanted = list(dict.fromkeys(filter(None, wanted)))
    with errors_naming(trees=trees, plots=plots):
        trees, notes = trees.with_sheets(settings.all_sheets, "trees")
        plots, plot_notes = plots.with_sheets(settings.all_sheets)
        header, chosen = trees.fields.names(), set(map(trees.index_of, wanted))
        rest = [at for at in range(len(header)) if at not in chosen]
        rows, values = trees.columns(wanted, reading, rest)
        if of_sheet:  # whose blank rows never mark a bare plot
            of_tree = {settings.dbh_field, settings.height_field, settings.species_field}
            written = zip(*(cells for name, cells in zip(wanted, values) if name in of_tree))
            is_filled = [not texts.is_blank(row) for row in written]
            rows, values = (
                [*compress(rows, is_filled)],
                [[*compress(it, is_filled)] for it in values],
            )
        columns = dict(zip([*wanted, *(header[at] for at in rest)], values))
        measured = {settings.tree_plot_field, *numeric.values()}
        fields = {name: cells for name, cells in columns.items() if name not in measured}
        numbers = next((fields[name] for name in number_fields(fields)), ())
        tree_plots, filled = plot_of_each(columns[settings.tree_plot_field], rows, numbers)
        names = OnDemand(range(len(rows)), partial(_tree_name, rows, tree_plots))
        for at, (name, field) in enumerate(numeric.items()):
            parsing(at / len(numeric))
            if field:
                cells = _as_shares(columns[field]) if name == "factor" else columns[field]
                # A code for a diameter still shows that the row is a tree.
                read = texts.numbers_and_codes if name == "dbh" else texts.numbers
                design[name] = np.array(read(cells, field, names, "trees"))
        if expression:
            used = {field: _numbers_or_texts(columns[field]) for field in further}
            equation = partial(_evaluate, expression, variables, used, names, evaluating)
        species = columns.get(settings.species_field)
        del values, columns

        table = plots.read(MOST_PLOTS, summing.held(0))
        radii = np.full(len(table.features), settings.plot_radius or math.nan, dtype=float)
        if settings.radius_field and settings.design in (FIXED, WEIGHTED):
            own = table.numbers(settings.radius_field)
            radii = np.where(np.isnan(own), radii, own)
            if settings.radius_field.lower() == "radius":  # the result takes its place
                source = replace(table.source, own_fields=table.source.own_fields | {"radius"})
                table = replace(table, source=source)
        sums = plot_volumes(
            table.column(settings.plot_id_field),
            tree_plots,
            species=species,
            radius=radii,
            equation=equation,
            form_factor=settings.form_factor,
            dbh_unit=list(DBH_UNITS)[settings.dbh_unit],
            height_unit=list(HEIGHT_UNITS)[settings.tree_height_unit],
            fields=fields,
            latest_visit=settings.latest_visit,
            living_only=settings.living_only,
            repeats_once=settings.repeats_once,
            all_visited=not settings.empty_plots,
            names=names,
            progress=summing,
            **design,
        )
    if notes or plot_notes:
        sums.cures["all_sheets"] = True
    if notes and any(each.code == "plots.no_trees" for each in sums.warnings):
        notes = [Message(each.code, each, Rank.GRAVE) for each in notes]  # their trees may be there
    sums.warnings.extend([*table.warnings, *notes, *plot_notes, *filled])
    results = _columns(sums)
    if of_sheet:
        results.append(tally.dates_of(trees, of_sheet, table.column(settings.plot_id_field)))
    return Output.extending(table, results), sums


def _for_tally_sheet(
    sheet: Source, fields: dict[str, str], plots: Source | None, settings: TreeListSettings
) -> tuple[Source, TreeListSettings]:
    """Take from a tally sheet whatever was not chosen. A plot that it leaves blank is not bare."""
    keys = {"tree_plot": "plot", "dbh": "dbh", "height": "height", "species": "species"}
    own: dict[str, Any] = {
        f"{name}_field": getattr(settings, f"{name}_field") or fields.get(key, "")
        for name, key in keys.items()
    }
    if plots is None or (plots.file and plots.file == sheet.file):
        plots = tally.plots_in(sheet, fields)
        has_other = settings.plot_radius or settings.design not in (FIXED, WEIGHTED)
        own.update(plot_id_field="plot", radius_field="" if has_other else "radius")
    return plots, replace(settings, **own, empty_plots=1)


def cures_of(sums: PlotVolumes) -> dict[str, object]:
    """Return the values of the `TreeListSettings` that the warnings advise."""
    cures = dict(sums.cures)
    if "dbh_unit" in cures:
        cures["dbh_unit"] = list(DBH_UNITS).index(cures["dbh_unit"])
    if "height_unit" in cures:
        cures["tree_height_unit"] = list(HEIGHT_UNITS).index(cures.pop("height_unit"))
    return cures


def _columns(sums: PlotVolumes) -> list[Column]:
    return [
        Column("volume", tr("Volume (m³/ha)"), sums.volume),
        Column("basal_area", tr("Basal area (m²/ha)"), sums.basal_area),
        Column("stems", tr("Stems per hectare"), sums.stems),
        Column("trees", tr("Trees counted"), sums.trees, int),
        Column("radius", tr("Plot radius (m)"), sums.radius),
        *(Column(f"vol_{name}", "", values) for name, values in sums.species.items()),
    ]


def _design(settings: TreeListSettings) -> dict[str, Any]:
    """Check the sampling design, and return the engine's keywords for it.

    Values for another design than the chosen one show that the choice was forgotten.
    """
    given = (
        settings.plot_radius or settings.radius_field,
        settings.circles,
        settings.baf,
        settings.weight_field,
    )
    if not given[settings.design]:
        needs = (
            tr("Enter the plot radius, or choose the field that holds it."),
            tr("Enter the circles, such as 7=6; 30=12.62."),
            tr("Enter the basal area factor of the angle count."),
            tr("Choose the field with the trees per hectare that each tree stands for."),
        )
        raise BlowdownError(f"{needs[settings.design]} {tr('Or choose another design.')}")
    if settings.design == FIXED and any(given[1:]):
        raise refusal(
            "Circles, a basal area factor or weights are given, but the design is a fixed "
            "radius. Choose their design, or remove them."
        )
    if settings.design != CONCENTRIC:
        return {"baf": settings.baf} if settings.design == ANGLE_COUNT else {}
    pairs = [
        [typed_number(it, "CIRCLES", most=600) for it in pair]
        for pair in _CIRCLE.findall(settings.circles)
    ]
    circles = {pair[0]: pair[1] for pair in pairs}
    if _CIRCLE.sub("", settings.circles).strip(" ;,\n") or len(circles) != len(pairs):
        raise refusal(
            "“{text}” are no circles. Write each as the diameter from which it counts (cm) and its "
            "radius (m), such as 7=6; 30=12.62.",
            text=settings.circles,
        )
    return {"circles": circles}


def _as_shares(cells: list[object]) -> list[object]:
    """Turn each percent, such as "150%", into the factor that it stands for."""
    percents = (it for it in set(cells) if str(it).endswith("%") and texts.is_number(str(it)[:-1]))
    shares: dict[object, object] = {
        it: typed_number(str(it)[:-1], "FACTOR_FIELD", most=999) / 100 for it in percents
    }
    return [shares.get(cell, cell) for cell in cells]


def _tree_name(rows: list[int], plots: list[object], at: int) -> str:
    return tr("in row {row} (plot {plot})", row=rows[at], plot=text_of(plots[at]) or "–")


def _expression(text: str) -> QgsExpression:
    expression = QgsExpression(text)
    if not text.strip() or expression.hasParserError():
        message = tr(
            "Enter an expression for a tree's volume in m³, such as {example}.",
            example="0.00004 * @dbh^2 * @height",
        )
        raise BlowdownError(f"{message} {expression.parserErrorString().strip()}".strip())
    return expression


def _numbers_or_texts(values: list[object]) -> Sequence[object]:
    """Turn a column of nothing but numbers into floats: expressions cannot read decimal commas."""
    with suppress(BlowdownError):
        return [it if math.isfinite(it) else None for it in texts.numbers(values, "", values)]
    return [None if each == "" else each for each in values]


def _evaluate(
    expression: QgsExpression,
    variables: QgsExpressionContext,
    columns: dict[str, Sequence[object]],
    names: Sequence[str],
    progress: Progress,
    dbh: np.ndarray,
    height: np.ndarray,
) -> np.ndarray:
    """Compute each tree's volume by the user's expression; NaN where that gives no number."""
    fields = as_fields(Column(name, "", ()) for name in columns)
    context, scope = QgsExpressionContext(variables), QgsExpressionContextScope()
    tree = QgsFeature(fields)
    context.appendScope(scope)
    context.setFields(fields)
    expression.prepare(context)
    volumes = np.full(len(dbh), np.nan)
    for done, at in enumerate(np.flatnonzero(np.isfinite(dbh)).tolist()):
        if done % 4096 == 0:
            progress(at / len(dbh))
        scope.setVariable("dbh", float(dbh[at]))
        scope.setVariable("height", float(height[at]) if height[at] > 0 else None)
        if columns:
            tree.setAttributes([column[at] for column in columns.values()])
            context.setFeature(tree)
        value = expression.evaluate(context)
        if expression.hasEvalError():
            raise refusal(
                "The expression fails for the tree {name}: {reason}",
                name=names[at],
                reason=expression.evalErrorString(),
                subject="trees",
            )
        if isinstance(value, (int, float)):
            volumes[at] = value
    return volumes
