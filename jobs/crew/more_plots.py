"""Adds the plots of a tree list to those that were measured before."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, replace
from itertools import compress
from typing import Any

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsCsException,
    QgsDistanceArea,
    QgsGeometry,
    QgsPointXY,
)
from scipy.spatial import cKDTree

from ...cos_engine.frontend import is_missing, kind_of, text_of
from ...layers.compat import POINT, POLYGON, WkbType
from ...layers.language import tr, unused_name
from ...layers.read import texts
from ...layers.read.features import Table
from ...layers.refusals import layer_refusal
from ...layers.settings import Settings
from ...layers.write import source_features
from ...layers.write.columns import Column
from ...layers.write.output import Output

SAME_PLACE = 0.5  # metres
CORNERS = 64  # of a circle among plots that are polygons


@dataclass(frozen=True)
class AllPlots:
    output: Output
    settings: Settings  # which name its fields
    summary: str
    keeps_any: bool  # of the earlier plots that have a volume


def add_plots(
    earlier: Table,
    new: Table,
    settings: Settings,
    context: QgsCoordinateTransformContext,
    earlier_year: int = 0,
    new_year: int = 0,
) -> AllPlots:
    """Put new plots below earlier ones, into the CRS and the fields that ``settings`` name.

    ``new`` has the fields of a tree list's sums. One with a volume replaces an earlier plot in the
    same place, so that a tally sheet can be read again when more of it is filled in.
    ``earlier_year`` makes a field of years where there is none, and new plots without a date get
    ``new_year`` in that field.
    """
    source = earlier.source
    settings = replace(settings, x_field="", y_field="")
    if source.geometry_type == POINT and not settings.radius_field:
        settings = replace(settings, radius_field="radius")
    before, after = _cells(earlier), _cells(new)
    numeric = [
        it.lower() for it in (settings.volume_field, settings.radius_field, *settings.species)
    ]
    for field in filter(None, numeric):
        if field != "radius" or field in before:
            before[field] = texts.numbers_and_codes(earlier.column(field), field, earlier.names)
    earlier.optional_column(settings.plot_year_field)  # a missing field is refused
    shapes = [each.geometry() for each in earlier.features]
    moved = _shapes_like(earlier, new, context)
    is_measured = np.isfinite(new.numbers("volume"))
    twin = _twins(shapes, moved, source.crs, context)
    kept = np.setdiff1d(range(len(shapes)), twin[is_measured]).tolist()
    added = np.flatnonzero(is_measured | (twin < 0)).tolist()

    if settings.radius_field:
        radii = before.get(settings.radius_field.lower(), [math.nan] * len(shapes))
        before[settings.radius_field.lower()] = np.where(
            np.isnan(radii), settings.plot_radius or math.nan, radii
        ).tolist()
    if earlier_year and not settings.plot_year_field:
        field = unused_name("year", {*before, *after}.__contains__, "_")
        before[field] = [earlier_year] * len(shapes)
        settings = replace(settings, plot_year_field=field)
    undated = 0
    if new_year and settings.plot_year_field:
        dates = after.get("date") or after.get(settings.plot_year_field.lower())
        dates = dates or [None] * len(moved)
        undated = sum(map(is_missing, compress(dates, is_measured)))
        after["date"] = [new_year if is_missing(it) else it for it in dates]
    renamed = _earlier_names(settings, list(after))
    after = {
        **{name: cells for name, cells in after.items() if name not in (*renamed, *numeric)},
        **{renamed[name]: after[name] for name in renamed if name in after},
    }
    before = {"plot": earlier.given_names, **before}
    after = {"plot": new.given_names, **after}
    spelt = {it.lower(): it for it in (*new.source.fields.names(), *source.fields.names())}
    columns = [
        _column(
            spelt.get(name, name),
            [
                cells[name][row] if name in cells else None
                for cells, rows in ((before, kept), (after, added))
                for row in rows
            ],
        )
        for name in {**before, **after}
    ]
    geometries = [*(shapes[row] for row in kept), *(moved[row] for row in added)]
    kind = WkbType.MultiPolygon
    if source.geometry_type == POINT:
        kind = source_features.common_type(earlier)
    still = int(np.sum(np.take(before[numeric[0]], kept) >= 0))
    summary = tr(
        "New plots with a volume: {new}. Not visited: {blank}. "
        "Earlier plots that are kept: {kept}.",
        new=int(is_measured.sum()),
        blank=len(geometries) - still - int(is_measured.sum()),
        kept=still,
    )
    if undated:
        summary += " " + tr("New plots without a date count as from {year}.", year=str(new_year))
    if (field := settings.plot_region_field) and field.lower() not in after:
        summary += " " + tr("Fill in the new plots' “{field}” before you run.", field=field)
    output = replace(Output.shapes(geometries, source.crs, columns), wkb_type=kind)
    return AllPlots(output, settings, summary, still > 0)


def _cells(table: Table) -> dict[str, list[Any]]:
    """Return a table's columns by their names in lower case, without a GeoPackage's own."""
    names = (it for it in table.source.fields.names() if it.lower() not in ("fid", "geom"))
    return {name.lower(): table.column(name) for name in names}


def _earlier_names(settings: Settings, fields: list[str]) -> dict[str, str]:
    """Return what the earlier plots call each of the new ones' fields, in lower case."""
    names = {"volume": settings.volume_field, "radius": settings.radius_field}
    names["date"] = settings.plot_year_field
    for field in settings.species:
        kind = kind_of(field) or kind_of(re.split(r"[\W_]", field)[-1])
        names.setdefault(field.lower() if field.lower() in fields else f"vol_{kind}", field)
    return {own: theirs.lower() for own, theirs in names.items() if theirs}


def _column(name: str, cells: list[Any]) -> Column:
    """Make a column of numbers if all its cells are, or else one of texts."""
    if all(type(each) is int for each in cells) and max(map(abs, cells)) < 2**31:
        return Column(name, "", cells, int)
    if all(each is None or type(each) in (int, float) for each in cells):
        return Column(name, "", np.array(cells, float))
    return Column(name, "", list(map(text_of, cells)), str)


def _shapes_like(
    earlier: Table, new: Table, context: QgsCoordinateTransformContext
) -> list[QgsGeometry]:
    """Return the new plots in the earlier ones' CRS, and as circles if those are polygons."""
    kinds, crs = (earlier.source.geometry_type, new.source.geometry_type), earlier.source.crs
    if kinds not in ((POINT, POINT), (POLYGON, POINT), (POLYGON, POLYGON)):
        raise layer_refusal(
            earlier.source.name,
            "The new plots cannot be added to it. Make both layers points, or both polygons.",
        )
    if crs.isValid() != new.source.crs.isValid():
        lacking = new.source if crs.isValid() else earlier.source
        raise layer_refusal(lacking.name, "It has no CRS, but the other plots have. Assign one.")
    step, shapes = QgsCoordinateTransform(new.source.crs, crs, context), []
    for feature, radius, name in zip(new.features, new.numbers("radius"), new.names):
        shapes.append(shape := feature.geometry())
        try:
            shape.transform(step)
        except QgsCsException as error:
            raise layer_refusal(
                new.source.name,
                "Plot {name} lies far from the earlier plots. Check its coordinates.",
                name=name,
            ) from error
        if kinds == (POLYGON, POINT) and not shape.isEmpty():
            x, y = shape.centroid().asPoint()
            turns = np.linspace(0, 2 * math.pi, CORNERS, endpoint=False)
            reach = np.nan_to_num(radius) / _metres(x, y, crs, context)
            corners = zip(x + reach[0] * np.cos(turns), y + reach[1] * np.sin(turns))
            shapes[-1] = QgsGeometry.fromPolygonXY([[QgsPointXY(*each) for each in corners]])
    return shapes


def _twins(
    earlier: list[QgsGeometry],
    new: list[QgsGeometry],
    crs: QgsCoordinateReferenceSystem,
    context: QgsCoordinateTransformContext,
) -> np.ndarray:
    """Return the row of the earlier plot that lies in each new one's place, or -1."""
    before, after = (
        np.array([[math.nan] * 2 if it.isEmpty() else [*it.boundingBox().center()] for it in each])
        for each in (earlier, new)
    )
    twins, (rows, placed) = (
        np.full(len(new), -1),
        (np.flatnonzero(np.isfinite(each[:, 0])) for each in (before, after)),
    )
    if len(rows) and len(placed):
        x, y = before[rows[0]]
        metres = _metres(x, y, crs, context)
        distance, nearest = cKDTree(before[rows] * metres).query(after[placed] * metres)
        twins[placed] = np.where(distance < SAME_PLACE, rows[nearest], -1)
    return twins


def _metres(
    x: float, y: float, crs: QgsCoordinateReferenceSystem, context: QgsCoordinateTransformContext
) -> np.ndarray:
    """Return how many metres on the ground a unit of X and a unit of Y are at a place."""
    if not crs.isValid():
        return np.ones(2)
    earth, step, here = QgsDistanceArea(), 1e-4 if crs.isGeographic() else 10, QgsPointXY(x, y)
    earth.setSourceCrs(crs, context)
    earth.setEllipsoid("WGS84")
    ends = (QgsPointXY(x + step, y), QgsPointXY(x, y + step))
    return np.array([earth.measureLine(here, each) for each in ends]) / step
