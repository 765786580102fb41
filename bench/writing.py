"""Writing 100,000 results onto a layer: how long QGIS goes without repainting."""

from __future__ import annotations

import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from qgis.core import QgsCoordinateTransformContext, QgsRasterLayer, QgsVectorLayer

from blowdown.cos_engine.base.progress import SILENT
from blowdown.jobs.estimate import estimate_loss
from blowdown.jobs.inputs import Inputs
from blowdown.layers.read.features import Source
from blowdown.layers.read.rasters import RasterSource
from blowdown.layers.settings import Settings
from blowdown.layers.write import writeback
from blowdown.layers.write.output import Output

from . import scenes
from .rows import noted
from .timing import run

POLYGONS = 100_000


def writing(folder: Path) -> Iterator[str]:
    scene, path = scenes.VALLEY.scene(), folder / "many.gpkg"
    corners = np.column_stack(np.divmod(np.arange(POLYGONS), 320))[:, None]
    rings = (3 * corners + np.array([[0, 0], [0, 2], [2, 2], [2, 0]])) * (1, -1)
    scenes.write_polygons(path, rings + np.array([scenes.LEFT, scenes.TOP]), ["-"] * POLYGONS)
    for ending in ("gpkg", "shp", "geojson"):
        run("native:savefeatures", INPUT=path, OUTPUT=str(folder / f"copy.{ending}"))

    for kind, file in (
        ("GeoPackage", "copy.gpkg"),
        ("shapefile", "copy.shp"),
        ("GeoJSON", "copy.geojson"),
        ("edits", path.name),
    ):
        layer = QgsVectorLayer(str(folder / file))
        if kind == "edits":
            layer.startEditing()
        inputs = Inputs(
            Settings(volume_field="volume", plot_radius=scenes.RADIUS),
            QgsCoordinateTransformContext(),
            RasterSource.of(QgsRasterLayer(str(scene.chm))),
            plots=Source.of(QgsVectorLayer(str(scene.plots))),
            blowdowns=Source.of(layer),
        )
        outcome = estimate_loss(inputs, SILENT)
        yield noted(f"Writing back, {kind}", _timed(writeback.write(layer, outcome)))
        if kind == "GeoJSON":
            output = Output.extending(outcome.table, outcome.columns)
            yield noted("Writing a new layer", _timed(output.fill(output.empty_layer(kind))))
        if layer.isEditable():
            started = time.perf_counter()
            layer.rollBack()
            yield noted("Undoing those edits", f"{time.perf_counter() - started:.1f} s")


def _timed(steps: Iterator[float]) -> str:
    now = time.perf_counter
    gaps = np.sort(np.diff([now(), *(now() for _ in steps), now()]))
    return f"{gaps.sum():.1f} s; longest step {gaps[-1]:.2f} s, then {gaps[-2]:.2f} s"
