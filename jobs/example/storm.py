"""Writes the engine's made-up storm as files, and opens them as styled layers."""

from __future__ import annotations

import csv
import os
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransformContext,
    QgsGeometry,
    QgsMapLayer,
    QgsRasterLayer,
    QgsVectorLayer,
)

from ...cos_engine import example_storm
from ...cos_engine.example import DAMAGE_CLASSES, HARVEST_FACTOR, Storm
from ...cos_engine.example import STORM_YEAR as STORM_YEAR
from ...cos_engine.frontend import Progress, not_written, number, replacing
from ...layers.gdal_files import write_geotiff
from ...layers.language import tr, translate
from ...layers.read.frames import WKT
from ...layers.settings import Settings
from ...layers.style import styles
from ...layers.write.columns import Column
from ...layers.write.output import Output
from . import deliveries
from .files import FILES

CRS = "EPSG:32633"


@dataclass(frozen=True)
class Example:
    """A made-up storm whose files have been written."""

    folder: Path
    true_total: float

    @property
    def truth(self) -> str:
        return tr(
            "This storm is made up, so its true loss is known: {total} m³. "
            "Each polygon's is in the field “true_loss”, and follows the damage classes {classes}.",
            classes=DAMAGE_CLASSES,
            total=number(self.true_total),
        )

    @property
    def settings(self) -> Settings:
        """The settings that suit the example. The load book is left for the user to choose."""
        return Settings.fresh(
            volume_field="volume",
            radius_field="radius",
            group_field="district",
            damage_field="damage",
            damage_classes=DAMAGE_CLASSES,
            species_fields="vol_spruce;vol_beech;vol_larch",
            harvest_factor=HARVEST_FACTOR,
            prices="vol_spruce=85; vol_beech=60; vol_larch=110",
            currency="€",
        )

    def path(self, key: str) -> str:
        return str(self.folder / FILES[key][0])

    def layers(self) -> dict[str, QgsMapLayer]:
        layers = {}
        for key, (file, title) in FILES.items():
            kind = QgsRasterLayer if file.endswith(".tif") else QgsVectorLayer
            layers[key] = kind(self.path(key), translate(title))
            show(key, layers[key])
        return layers


def show(key: str, layer: QgsMapLayer) -> None:
    """Style one of the example's layers in quiet colours, so that the results will stand out."""
    if key.startswith("CHM"):
        greens = ["#f6f5ec", "#e0e9d5", "#c6d8bb", "#a9c4a0", "#8aad87"]
        styles.show_band(layer, 1, [3.0, 15.0, 22.0, 30.0], greens, "m")
    elif key.endswith("PLOTS"):
        styles.show_points(layer, styles.PLOTS)
    elif key in ("BLOWDOWNS", "PARCELS", "STAND_MAP"):
        styles.show_outlines(layer, "#c2410c" if key == "BLOWDOWNS" else "#8a8a8a")


def write_example(folder: Path, progress: Progress) -> Example:
    """Write the example into the folder, or into a new one inside it if a file is in the way."""
    places = (folder / f"example_{n}" if n > 1 else folder for n in count(1))
    free = next(
        it for it in places if not any(os.path.exists(it / file) for file, _ in FILES.values())
    )
    progress(0.1)
    storm = example_storm(partial=True)
    progress(0.7)
    example = Example(free, float(storm.true_loss.sum()))
    try:
        free.mkdir(parents=True, exist_ok=True)
        _write_raster(example.path("CHM"), storm, storm.before)
        _write_raster(example.path("CHM_AFTER"), storm, storm.after)
        terrain, surface = deliveries.terrain_and_surface(storm)
        _write_raster(example.path("DTM"), storm, terrain, deliveries.COARSER)
        _write_raster(example.path("DSM"), storm, surface)
        _write_vectors(example, storm)
        for key, rows in (("TREES", deliveries.tree_list), ("LOAD_BOOK", deliveries.load_book)):
            table = replacing(Path(example.path(key)))
            with table as draft, draft.open("w", encoding="utf-8", newline="") as file:
                csv.writer(file).writerows(rows(storm))
    except (OSError, RuntimeError) as error:
        raise not_written(free, error) from error
    return example


def _write_vectors(example: Example, storm: Storm) -> None:
    """Write the plots, the stands, the blowdowns with their true loss, and the parcels."""

    def write(key: str, shapes: Sequence[Any], id_field: str, **values: Any) -> None:
        columns = [Column(id_field, "", range(1, len(shapes) + 1), int)]
        for name, each in values.items():
            kind = type(each[0]) if isinstance(each, list) else float
            columns.append(Column(name, "", each, kind))
        geometries = [QgsGeometry.fromWkt(shape.wkt) for shape in shapes]
        output = Output.shapes(geometries, QgsCoordinateReferenceSystem(CRS), columns)
        output.save(example.path(key), QgsCoordinateTransformContext())

    radii, truth = np.full(len(storm.plots), storm.radius), storm.true_loss.round(1)
    species = {f"vol_{name}": volumes for name, volumes in storm.species.items()}
    plots, stands = {"volume": storm.volumes, "radius": radii, **species}, storm.stands
    write("PLOTS", storm.plots, "plot_id", **plots)
    write("FIRST_PLOTS", storm.plots[:10], "plot_id", **{it: plots[it][:10] for it in plots})
    planned = {"volume": stands.volumes, "year": stands.years}
    split = {f"vol_{name}": each for name, each in (stands.species or {}).items()}
    write("STAND_MAP", stands.polygons, "stand_id", **planned, **split)
    finished = ["x" if each else "" for each in storm.lots or ()]
    salvage = {"lot": deliveries.lots(storm), "hauled": storm.hauled, "finished": finished}
    surveyed = {"district": storm.districts, "damage": storm.damage}
    write("BLOWDOWNS", storm.blowdowns, "area_id", **surveyed, **salvage, true_loss=truth)
    numbers = [f"{410 + at // 4}/{1 + at % 4}" for at in range(len(storm.parcels))]
    write("PARCELS", storm.parcels, "parcel_id", parcel=numbers, owner=storm.owners)


def _write_raster(path: str, storm: Storm, heights: np.ndarray, coarser: int = 1) -> None:
    (left, top), cell = storm.origin, coarser * storm.cell_size
    crs = QgsCoordinateReferenceSystem(CRS).toWkt(WKT)
    with replacing(Path(path)) as draft:
        write_geotiff(draft, heights, (left, cell, 0, top, 0, -cell), crs, -9999)
