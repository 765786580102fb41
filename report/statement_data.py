"""Stores what the statements say of each group, as three layers of finished texts.

They are a copy, attached to the project, so that a statement still adds up after the polygons were
edited, and still prints after the project was reopened.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from qgis.core import (
    QgsGeometry,
    QgsProject,
    QgsRectangle,
    QgsRelation,
    QgsRelationContext,
    QgsVectorLayer,
)

from ..cos_engine.frontend import listing, not_written, rounded
from ..layers.compat import WkbType, from_wkb
from ..layers.language import tr
from ..layers.style import items
from ..layers.write.columns import Column
from ..layers.write.outcome import Outcome
from ..layers.write.output import Output
from ..layers.write.source_features import as_polygons
from . import editions, tables
from .accounts import Accounts

LEAST_VIEW = 120.0  # metres across a map
COVERAGE = "blowdown/statements"  # a property of the layers: the id of their atlas's groups
KEY = "statement"  # the field that holds a group's number, from 1


@dataclass(frozen=True)
class TextLayer:
    """One of the three layers, with the columns that a statement prints from it."""

    layer: QgsVectorLayer
    texts: list[Column]
    rows: int  # the most that a group has


def attach(project: QgsProject, run: Outcome) -> tuple[TextLayer, TextLayer, TextLayer]:
    """Add the layers of the groups, their figures and their polygons, outside the layer tree."""
    _drop_unused(project)
    accounts, count = Accounts(run), max(len(run.group_names) - 1, 1)
    order = np.argsort(run.loss.group, kind="stable")
    members = np.split(order, np.searchsorted(run.loss.group[order], np.arange(1, count)))
    shapes = [as_polygons(from_wkb(each)) for each in run.geometries]

    def part(
        name: str, keys: np.ndarray, texts: list[Column], *more: Column, shapes: Any = ()
    ) -> TextLayer:
        columns = [Column(KEY, "", keys + 1, int), *texts, *more]
        output = Output.table(columns)
        if shapes:
            output = Output.shapes(shapes, run.fitted.frame.crs, columns)
            output = replace(output, wkb_type=WkbType.MultiPolygon)
        return TextLayer(_saved(project, name, output), texts, int(np.bincount(keys).max()))

    is_known = np.isfinite(run.loss.median)
    views = [
        _view([shapes[at] for at in some[is_known[some]]] or [shapes[at] for at in some])
        for some in members
    ]
    groups = part("groups", np.arange(count), _groups(run, accounts, members), shapes=views)

    rows = tables.figures(run, accounts, range(count))
    keys = np.repeat(np.arange(count), (len(rows) - 1) // count)
    figures = part("figures", keys, _columns(rows))

    listed = tables.polygons(run, accounts, range(len(shapes)), sums=range(count))
    keys, none = np.append(run.loss.group, np.arange(count)), np.zeros(count)
    states = run.loss.salvage.state if run.loss.salvage else ["open"] * len(shapes)
    polygons = part(
        "polygons",
        keys,
        _columns(listed),
        Column("owner", "", np.array(run.group_names, object)[keys], str),
        Column("loss_area", "", np.append(run.loss.area, none)),
        Column("state", "", [*states, *[""] * count], str),
        shapes=[*shapes, *[QgsGeometry()] * count],
    )
    for each in (groups, figures, polygons):
        each.layer.setCustomProperty(COVERAGE, groups.layer.id())
    for each in (figures, polygons):
        _relate(project, each.layer, groups.layer)
    return groups, figures, polygons


def _relate(project: QgsProject, rows: QgsVectorLayer, groups: QgsVectorLayer) -> None:
    """Relate rows to their groups, under the rows' layer id. A filter would slow each page."""
    relation = QgsRelation(QgsRelationContext(project))
    relation.setId(rows.id())
    relation.setName(rows.name())
    relation.setReferencingLayer(rows.id())
    relation.setReferencedLayer(groups.id())
    relation.addFieldPair(KEY, KEY)
    project.relationManager().addRelation(relation)


def _drop_unused(project: QgsProject) -> None:
    """Remove the layers of atlases that the user has deleted."""
    coverages = (each.atlas().coverageLayer() for each in project.layoutManager().printLayouts())
    used = {None, *(layer.id() for layer in coverages if layer is not None)}
    for layer in list(project.mapLayers().values()):
        if layer.customProperty(COVERAGE, None) not in used:
            path = layer.source()
            project.removeMapLayer(layer.id())
            project.removeAttachedFile(path)


def _groups(run: Outcome, accounts: Accounts, members: list[np.ndarray]) -> list[Column]:
    """Make the columns of each group's name, headline, edition and own warnings."""
    loss, area, totals = accounts.loss, accounts.area, run.loss.totals
    names = run.group_names
    rows = []
    for at, some in enumerate(members):
        figures = loss.shown.texts(at)
        total, interval = run.in_words(run.unit, rounded(area.groups[at], 4), *figures)
        lines = [
            tr("Flagged “{flag}”: {names}", flag=flag, names=listing(run.names[it] for it in which))
            for flag, which in tables.rows_by_flag(run, some).items()
        ]
        if skipped := totals.skipped_area[at]:
            text = tr(
                "A further {area} ha have no estimate and are not in the total.",
                area=rounded(skipped),
            )
            lines.insert(0, text)
        headline = f"{total}; {interval}" if np.isfinite(loss.groups[at]) else tr("no estimate")
        edition = " ".join(f"{it.rstrip('.')}." for it in editions.lines(run, at))
        rows.append((names[at], headline, edition, items.bullets(lines)))
    return [
        Column(name, "", each, str)
        for name, each in zip(("name", "total", "edition", "warnings"), zip(*rows))
    ]


def _columns(rows: tables.Rows) -> list[Column]:
    return [
        Column(f"text_{at}", title, texts, str) for at, (title, *texts) in enumerate(zip(*rows))
    ]


def _view(shapes: list[QgsGeometry]) -> QgsGeometry:
    box = items.extent_of(each for each in shapes if not each.isEmpty())
    box.combineExtentWith(QgsRectangle.fromCenterAndSize(box.center(), LEAST_VIEW, LEAST_VIEW / 2))
    return QgsGeometry.fromRect(box)


def _saved(project: QgsProject, name: str, output: Output) -> QgsVectorLayer:
    """Add an output as a file of its own: a table added to an open GeoPackage is not saved."""
    path = project.createAttachedFile(f"{name}.gpkg")
    output.save(path, project.transformContext())
    layer = QgsVectorLayer(path, f"{tr('Statements')}: {name}")
    if layer.featureCount() != len(output):
        raise not_written(path, layer.error().summary())
    project.addMapLayer(layer, False)
    return layer
