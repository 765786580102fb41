"""Reads what a model is fitted to: plots from points, polygons or a bare table, and stands."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem as Crs
from qgis.core import QgsFeature, QgsGeometry, QgsPointXY

from ...cos_engine import Stands
from ...cos_engine.frontend import Message, Progress, Rank, Remark, limits, text_of, warning
from ..attributes import python_value
from ..compat import LINE, NO_GEOMETRY, WkbType
from ..refusals import layer_refusal
from ..settings import Settings
from . import texts
from .coordinates import ZONE, coordinates
from .features import Source, Table
from .frames import Frame
from .sheets import TEXTS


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
    years: list[object] | None

    def per_row(self, values: np.ndarray) -> np.ndarray:
        """Spread a value per plot over all rows of the table, with NaN for those left out."""
        spread = np.full(len(self.table.features), np.nan)
        spread[self.rows] = values
        return spread


def read_plots(
    source: Source,
    table_crs: Crs,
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
    if not settings.volume_field:
        raise layer_refusal(source.name, "Choose the field with the plots' volume per hectare.")
    source, warnings = source.with_sheets(settings.all_sheets)
    table = source.read(limits.PLOTS)
    warnings += table.warnings
    table = replace(table, features=[each for each in table.features if not _is_blank(each)])
    crs = table_crs if table_crs.isValid() else frame.heights.crs
    # A .csvt file makes points of a table, and gives them no CRS.
    is_unplaced = not source.crs.isValid() and source.origin.lower().partition("|")[0].endswith(
        TEXTS
    )
    if source.geometry_type == NO_GEOMETRY or (
        is_unplaced and settings.x_field and settings.y_field
    ):
        table = _with_points(table, settings, crs, frame, warnings)
    elif is_unplaced:
        table = replace(table, source=replace(table.source, crs=crs))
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
    years = table.optional_column(settings.plot_year_field)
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
        years and [years[row] for row in rows],
    )


@dataclass(frozen=True)
class StandMap:
    """A register as it goes to the engine, with the table and the fields that it was read from."""

    stands: Stands
    table: Table
    fields: list[str]


def read_stands(
    source: Source,
    settings: Settings,
    frame: Frame,
    blowdowns: Sequence[bytes | None],
    progress: Progress,
) -> StandMap:
    """Read the stands. The plots' fields of species and regions serve too, if the map has them."""
    source.check_polygons()
    if not settings.stand_volume_field:
        raise layer_refusal(source.name, "Choose the field with the stands' volume per hectare.")
    table, species = source.read(limits.STANDS, progress), settings.stand_species
    frame.check([source])
    if not species and all(source.fields.lookupField(each) >= 0 for each in settings.species):
        species = settings.species
    stands = Stands(
        frame.geometries(table.features, source.crs),
        table.numbers(settings.stand_volume_field, "stands"),
        settings.stand_bias,
        table.optional_column(settings.stand_year_field),
        {name: table.numbers(name, "stands") for name in species},
        table.optional_column(settings.plot_region_field),
        table.names,
        blowdowns,
    )
    own = settings.stand_volume_field, settings.stand_year_field, settings.plot_region_field
    return StandMap(stands, table, [*filter(None, own), *species])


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


def _with_points(
    table: Table, settings: Settings, crs: Crs, frame: Frame, notes: list[Message]
) -> Table:
    """Give the rows of a table the points in their X and Y fields. Add to the notes."""
    if not (settings.x_field and settings.y_field):
        raise layer_refusal(
            table.source.name, "It has no geometry. Choose the fields that hold the plots' X and Y."
        )
    (x, x_in_degrees), (y, y_in_degrees) = (
        coordinates(table.column(field), field, table.names)
        for field in (settings.x_field, settings.y_field)
    )
    xy = np.column_stack([x, y])
    if (x_in_degrees or y_in_degrees) and not crs.isGeographic():
        crs = Crs("EPSG:4326")
        notes.append(
            warning(
                "plots.degrees",
                "The plots' degrees were taken to be in WGS 84, as a GPS gives them.",
                Rank.NOTE,
            )
        )
    if _hits(rezoned := _rezoned(xy, crs), crs, frame) > _hits(xy, crs, frame):
        xy = rezoned
    features = [QgsFeature(feature) for feature in table.features]
    for feature, point in zip(features, xy.tolist()):
        feature.clearGeometry()
        if math.isfinite(sum(point)):
            feature.setGeometry(QgsGeometry.fromPointXY(QgsPointXY(*point)))
    return Table(replace(table.source, crs=crs, wkb_type=WkbType.Point), features)


def _rezoned(xy: np.ndarray, crs: Crs) -> np.ndarray:
    """Take the number of the CRS's zone off the eastings, or put it in front, as the CRS has it."""
    x, y = xy.T
    if zone := re.search(r"\+zone=(\d+)", crs.toProj()):
        x = np.where(x // ZONE == int(zone[1]), x % ZONE, x)
    elif zone := re.search(r"\+x_0=(\d+)500000\b", crs.toProj()):
        x = np.where(x // ZONE == 0, x + int(zone[1]) * ZONE, x)
    return np.column_stack([x, y])


def _hits(xy: np.ndarray, crs: Crs, frame: Frame) -> int:
    """Count the points that lie within the raster's extent."""
    left, bottom, right, top = frame.bounds(frame.heights.extent, frame.heights.crs)
    x, y = frame.points(xy[np.isfinite(xy).all(axis=1)], crs).T
    return int(np.sum((left <= x) & (x <= right) & (bottom <= y) & (y <= top)))


def _check_axes(table: Table, frame: Frame) -> None:
    """Refuse plots that miss the raster, but would meet it if their coordinates were read anew."""
    boxes = [each.geometry().boundingBox() for each in table.features if each.hasGeometry()]
    xy = np.array([(box.center().x(), box.center().y()) for box in boxes]).reshape(-1, 2)
    hits, crs, degrees = partial(_hits, frame=frame), table.source.crs, Crs("EPSG:4326")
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
    if crs.isGeographic() and hits(xy * [-1, 1], crs) + hits(xy * [1, -1], crs) > 2 * as_given:
        raise layer_refusal(
            table.source.name,
            "The plots lie on the raster only if east and west, or north and south, are "
            "exchanged. Write west as W and south as S, or with a minus sign.",
        )
    if not crs.isValid() or as_given:
        return
    zone = int(np.median(xy[:, 0]) // ZONE)
    for code in (32600 + zone, 32700 + zone) if 0 < zone <= 60 else ():
        if hits(xy - [zone * ZONE, 0], Crs(f"EPSG:{code}")):
            raise layer_refusal(
                table.source.name,
                "Its eastings seem to have the UTM zone {zone} in front. Add it as a table, and "
                "set the plots' CRS to that zone's, such as EPSG:{code}.",
                zone=zone,
                code=code,
            )
