"""The plots' volumes per hectare, from a layer of trees."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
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
from ..cos_engine.frontend import Message, Progress, Rank, limits, text_of, warning
from ..layers.language import tr
from ..layers.read import texts
from ..layers.read.features import Source
from ..layers.write.columns import Column, as_fields
from ..layers.write.output import Output
from .inputs import named_errors

FIXED, CONCENTRIC, ANGLE_COUNT, WEIGHTED = range(4)
EQUATIONS = ("form_factor", "pollanschuetz", "laasasenaho", "expression")
MOST_PLOTS = replace(limits.PLOTS, most=1_000_000)  # nothing here grows with their square
_CIRCLE = re.compile(r"(\d+(?:[.,]\d+)?) *(?:cm)? *= *(\d+(?:[.,]\d+)?)(?: *m)?")


@dataclass(frozen=True)
class Terms:
    """Each name is that of a Processing parameter in lower case."""

    tree_plot_field: str
    dbh_field: str
    plot_id_field: str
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


def sum_up(
    trees: Source, plots: Source, terms: Terms, variables: QgsExpressionContext, progress: Progress
) -> tuple[Output, PlotVolumes]:
    """The plots with their new fields. ``variables`` are those that an expression may use."""
    design = _design(terms)
    equation: Any = EQUATIONS[terms.equation]
    expression = _expression(terms.expression) if equation == "expression" else None
    reading, parsing, summing, evaluating = progress.split(6, 2, 2, 5 * bool(expression))
    further = sorted(expression.referencedColumns()) if expression else []
    if QgsFeatureRequest.ALL_ATTRIBUTES in further:
        further = trees.fields.names()
    numeric = {
        "dbh": terms.dbh_field,
        "height": terms.height_field,
        "weight": terms.weight_field if terms.design == WEIGHTED else "",
        "factor": terms.factor_field,
        "volume": terms.tree_volume_field,
    }
    wanted = [terms.tree_plot_field, terms.species_field, *numeric.values(), *further]
    wanted = list(dict.fromkeys(filter(None, wanted)))
    with named_errors(trees=trees, plots=plots):
        rows, values = trees.columns(wanted, reading)
        columns = dict(zip(wanted, values))
        tree_plots, notes = _filled_down(columns[terms.tree_plot_field])
        names = _Names(rows, tree_plots)
        for at, (name, field) in enumerate(numeric.items()):
            parsing(at / len(numeric))
            if field:
                design[name] = np.array(texts.numbers(columns[field], field, names, "trees"))
        if expression:
            used = {field: _as_meant(columns[field]) for field in further}
            equation = partial(_evaluate, expression, variables, used, names, evaluating)
        species = columns.get(terms.species_field)
        del values, columns

        table = plots.read(MOST_PLOTS, summing.held(0))
        radii = np.full(len(table.features), terms.plot_radius or math.nan, dtype=float)
        if terms.radius_field and terms.design in (FIXED, WEIGHTED):
            own = table.numbers(terms.radius_field)
            radii = np.where(np.isnan(own), radii, own)
            if terms.radius_field.lower() == "radius":  # the result takes its place
                source = replace(table.source, own_fields=table.source.own_fields | {"radius"})
                table = replace(table, source=source)
        sums = plot_volumes(
            table.column(terms.plot_id_field),
            tree_plots,
            species=species,
            radius=radii,
            equation=equation,
            form_factor=terms.form_factor,
            names=names,
            progress=summing,
            **design,
        )
    sums.warnings.extend([*table.warnings, *notes])
    return Output.extending(table, _columns(sums)), sums


def _columns(sums: PlotVolumes) -> list[Column]:
    return [
        Column("volume", tr("Volume (m³/ha)"), sums.volume),
        Column("basal_area", tr("Basal area (m²/ha)"), sums.basal_area),
        Column("stems", tr("Stems per hectare"), sums.stems),
        Column("trees", tr("Trees counted"), sums.trees, int),
        Column("radius", tr("Plot radius (m)"), sums.radius),
        *(Column(f"vol_{name}", "", values) for name, values in sums.species.items()),
    ]


def _design(terms: Terms) -> dict[str, Any]:
    """What is given for another design than the chosen one shows that the choice was forgotten."""
    given = (terms.plot_radius or terms.radius_field, terms.circles, terms.baf, terms.weight_field)
    if not given[terms.design]:
        needs = (
            tr("Enter the plot radius, or choose the field that holds it."),
            tr("Enter the circles, such as 7=6; 30=12.62."),
            tr("Enter the basal area factor of the angle count."),
            tr("Choose the field with the trees per hectare that each tree stands for."),
        )
        raise BlowdownError(f"{needs[terms.design]} {tr('Or choose another design.')}")
    if terms.design == FIXED and any(given[1:]):
        raise BlowdownError(
            tr(
                "Circles, a basal area factor or weights are given, but the design is a fixed "
                "radius. Choose their design, or remove them."
            )
        )
    if terms.design != CONCENTRIC:
        return {"baf": terms.baf} if terms.design == ANGLE_COUNT else {}
    pairs = [
        [float(it.replace(",", ".")) for it in pair] for pair in _CIRCLE.findall(terms.circles)
    ]
    circles = {pair[0]: pair[1] for pair in pairs}
    if _CIRCLE.sub("", terms.circles).strip(" ;,\n") or len(circles) != len(pairs):
        message = tr(
            "“{text}” are no circles. Write each as the diameter from which it counts (cm) and its "
            "radius (m), such as 7=6; 30=12.62.",
            text=terms.circles,
        )
        raise BlowdownError(message)
    return {"circles": circles}


def _filled_down(ids: list[object]) -> tuple[list[object], list[Message]]:
    """Crews may write a plot's id beside its first tree only."""
    given = [at for at, each in enumerate(ids) if each is not None and each != ""]
    if given[:1] != [0] or 2 * len(given) > len(ids) or len({ids[at] for at in given}) < len(given):
        return ids, []
    filled = [ids[at] for at, end in zip(given, [*given[1:], len(ids)]) for _ in range(at, end)]
    return filled, [
        warning(
            "trees.plot_from_above",
            "Trees without a plot id were taken to be of the plot above them.",
            Rank.NOTE,
        )
    ]


@dataclass(frozen=True)
class _Names(Sequence[str]):
    """What messages call the trees, made only for those that are named."""

    rows: list[int]
    plots: list[object]

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, at: Any) -> Any:
        plot = text_of(self.plots[at]) or "–"
        return tr("in row {row} (plot {plot})", row=self.rows[at], plot=plot)


def _expression(text: str) -> QgsExpression:
    expression = QgsExpression(text)
    if not text.strip() or expression.hasParserError():
        message = tr(
            "Enter an expression for a tree's volume in m³, such as {example}.",
            example="0.00004 * @dbh^2 * @height",
        )
        raise BlowdownError(f"{message} {expression.parserErrorString().strip()}".strip())
    return expression


def _as_meant(values: list[object]) -> Sequence[object]:
    """Numbers, if a column has nothing else: an expression cannot read decimal commas."""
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
            message = tr(
                "The expression fails for the tree {name}: {reason}",
                name=names[at],
                reason=expression.evalErrorString(),
            )
            raise BlowdownError(message, subject="trees")
        if isinstance(value, (int, float)):
            volumes[at] = value
    return volumes
