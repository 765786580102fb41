"""Reads field plots from points, polygons or a bare table."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem, QgsFeature, QgsGeometry, QgsPointXY

from ...cos_engine.frontend import Message, Rank, Remark, limits, text_of, warning
from ..compat import LINE, NO_GEOMETRY, WkbType
from ..settings import Settings
from . import texts
from .features import Source, Table, layer_refusal, python_value
from .frames import Frame


@dataclass(frozen=True)
class Plots:
    """The plots that go to the engine. Each list has an item for each of the table's ``rows``."""

    table: Table  # with geometry, even if the layer has none
    rows: list[int]
    geometries: Sequence[bytes | None]
    volumes: list[float]
    radii: list[float]
    regions: list[str] | None
    names: list[str]
    warnings: list[Message]
    species: dict[str, list[float]]

    def per_row(self, values: np.ndarray) -> np.ndarray:
        """Spread a value per plot over all rows of the table, with NaN for those left out."""
        spread = np.full(len(self.table.features), np.nan)
        spread[self.rows] = values
        return spread


def read_plots(
    source: Source,
    table_crs: QgsCoordinateReferenceSystem,
    settings: Settings,
    frame: Frame,
    region_spellings: Sequence[str],
) -> Plots:
    """Read and check the plots, and leave out those whose volume is a code for none."""
    if source.geometry_type == LINE:
        raise layer_refusal(
            source.name,
            "It holds lines. Plots must be points, polygons or a table with coordinates.",
        )
    table = source.read(limits.PLOTS)
    warnings = table.warnings
    table = replace(table, features=[each for each in table.features if not _is_blank(each)])
    if source.geometry_type == NO_GEOMETRY:
        table = _with_points(
            table, settings, table_crs if table_crs.isValid() else frame.heights.crs
        )
    frame.check([table.source])
    _check_axes(table, frame)

    field = settings.volume_field
    volumes = texts.numbers_and_codes(table.column(field), field, table.names)
    if len(volumes) > 4 and np.all(np.diff(sorted(volumes)) == 1):
        raise layer_refusal(
            source.name,
            "The field “{field}” only numbers the plots. Choose the one with their volumes.",
            field=field,
        )
    radii = (
        table.numbers(settings.radius_field) if settings.radius_field else [math.nan] * len(volumes)
    )
    if _rise_together(radii, volumes):
        message = warning(
            "plots.radius_is_basal_area",
            "The radii in the field “{field}” rise with the volumes, as a basal area does. Choose "
            "the field with the plots' radius in metres, or enter one radius for all.",
            Rank.GRAVE,
            field=settings.radius_field,
        )
        warnings.append(message)
    radii = [settings.plot_radius or each if math.isnan(each) else each for each in radii]
    rows = [row for row, volume in enumerate(volumes) if not volume < 0]
    warnings += Remark(
        "plots.negative_volume",
        "1 plot has a negative volume, a code for none, and was left out: {names}",
        "{count} plots have a negative volume, a code for none, and were left out: {names}",
    ).about(table.names, [volume < 0 for volume in volumes])
    regions = None
    if settings.plot_region_field:
        values = table.column(settings.plot_region_field)
        regions = [texts.with_umlauts(text_of(values[row]), region_spellings) for row in rows]
        if any(texts.GARBLED in region for region in regions):
            warnings.append(
                warning(
                    "plots.garbled_regions",
                    "Some letters in the plots' regions are unreadable. Set the layer's encoding "
                    "in its properties; Windows-1252 is usual for spreadsheets.",
                )
            )
    return Plots(
        table,
        rows,
        frame.geometries([table.features[row] for row in rows], table.source.crs),
        [volumes[row] for row in rows],
        [radii[row] for row in rows],
        regions,
        [table.names[row] for row in rows],
        warnings,
        {name: np.take(table.numbers(name), rows).tolist() for name in settings.species},
    )


def _rise_together(radii: list[float], volumes: list[float]) -> bool:
    """Tell whether the radii rise with the volumes, as basal areas do and real radii do not."""
    pairs = np.array([pair for pair in zip(radii, volumes) if math.isfinite(sum(pair))]).T
    if pairs.size < 16 or len(set(pairs[0])) < 6 or pairs[0].std() < 0.15 * pairs[0].mean():
        return False
    ranks = pairs.argsort(axis=1).argsort(axis=1)
    return bool(np.corrcoef(ranks)[0, 1] > 0.7)


def _is_blank(feature: QgsFeature) -> bool:
    """Tell whether a feature is one of a spreadsheet's empty rows."""
    return not feature.hasGeometry() and not any(text_of(python_value(each)) for each in feature)


def _with_points(table: Table, settings: Settings, crs: QgsCoordinateReferenceSystem) -> Table:
    """Give the rows of a bare table the points in their X and Y fields."""
    if not (settings.x_field and settings.y_field):
        raise layer_refusal(
            table.source.name, "It has no geometry. Choose the fields that hold the plots' X and Y."
        )
    features = [QgsFeature(feature) for feature in table.features]
    coordinates = zip(table.numbers(settings.x_field), table.numbers(settings.y_field))
    for feature, (x, y) in zip(features, coordinates):
        if math.isfinite(x + y):
            feature.setGeometry(QgsGeometry.fromPointXY(QgsPointXY(x, y)))
    return Table(replace(table.source, crs=crs, wkb_type=WkbType.Point), features)


def _check_axes(table: Table, frame: Frame) -> None:
    """Refuse plots that miss the raster, but would meet it with X and Y swapped or as degrees."""
    boxes = [each.geometry().boundingBox() for each in table.features if each.hasGeometry()]
    xy = np.array([(box.center().x(), box.center().y()) for box in boxes]).reshape(-1, 2)
    left, bottom, right, top = frame.bounds(frame.heights.extent, frame.heights.crs)

    def hits(points: np.ndarray, crs: QgsCoordinateReferenceSystem) -> int:
        x, y = frame.points(points, crs).T
        return int(np.sum((left <= x) & (x <= right) & (bottom <= y) & (y <= top)))

    crs, degrees = table.source.crs, QgsCoordinateReferenceSystem("EPSG:4326")
    as_given = hits(xy, crs)
    if 2 * as_given >= len(xy):
        return
    if hits(xy[:, ::-1], crs) > 2 * as_given:
        raise layer_refusal(
            table.source.name,
            "X and Y seem to be swapped: the plots lie on the raster only if they are exchanged. "
            "X must be the easting or longitude, and Y the northing or latitude.",
        )
    if crs.isValid() and not as_given and (hits(xy, degrees) or hits(xy[:, ::-1], degrees)):
        raise layer_refusal(
            table.source.name,
            "Its coordinates seem to be degrees. Set the plots' CRS to EPSG:4326.",
        )
