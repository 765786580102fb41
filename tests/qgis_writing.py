"""Runs the job on a layer and looks at what writing back does to it."""

import atexit
import json
from dataclasses import replace

from osgeo import ogr
from qgis.core import QgsCoordinateTransformContext, QgsRasterLayer, QgsVectorLayer

import qgis_scene as scene
from blowdown.cos_engine.frontend import Progress
from blowdown.jobs.estimate import estimate_loss
from blowdown.jobs.inputs import Inputs, read_polygons
from blowdown.layers.read.features import Source
from blowdown.layers.read.rasters import RasterSource
from blowdown.layers.settings import Settings
from blowdown.layers.write import writeback

SETTINGS = Settings(volume_field="volume", plot_radius=scene.RADIUS, group_field="owner")


_outcomes = {}


def inputs_of(inputs, layer, **changes):
    heights = RasterSource.of(QgsRasterLayer(inputs["CHM"], "heights"))
    layers = {"plots": Source.of(inputs["PLOTS"]), "blowdowns": Source.of(layer)}
    return Inputs(replace(SETTINGS, **changes), QgsCoordinateTransformContext(), heights, **layers)


def outcome_of(inputs, layer, selection=False, **changes):
    """The job's outcome for a layer. Layers with the same features share one estimate."""
    settings, source = replace(SETTINGS, **changes), Source.of(layer, selection=selection)
    table = read_polygons(source, Progress())
    shapes = [feature.geometry().asWkt() for feature in table.features]
    used = [table.names, *map(table.column, settings.polygon_fields)]
    key = (inputs["CHM"], inputs["PLOTS"].id(), settings, source.crs.authid(), str([shapes, used]))
    if not _outcomes:
        atexit.register(_outcomes.clear)  # before QGIS ends, or freeing them would crash Python
    if key not in _outcomes:
        run = estimate_loss(
            replace(inputs_of(inputs, layer, **changes), blowdowns=source), Progress()
        )
        _outcomes[key] = replace(
            run, table=None, find_checksums=run.checksums.copy
        )  # frees the layer
    return replace(_outcomes[key], table=table)


def geojson(folder, rows):
    """A file of the rows, which may hold what no other kind of layer takes."""
    features = [
        {
            "type": "Feature",
            "properties": {name: value for name, value in row.items() if name != "wkt"},
            "geometry": json.loads(ogr.CreateGeometryFromWkt(row["wkt"]).ExportToJson()),
        }
        for row in rows
    ]
    crs = {"type": "name", "properties": {"name": scene.CRS}}
    path = folder / "in.geojson"
    path.write_text(json.dumps({"type": "FeatureCollection", "crs": crs, "features": features}))
    return QgsVectorLayer(str(path), "storm")


def write(layer, outcome, **options):
    return list(writeback.write(layer, outcome, **options))


def stored(layer):
    """What someone who opens the data anew finds."""
    if layer.providerType() == "memory":
        return scene.records(layer)
    return scene.records(QgsVectorLayer(layer.source(), "again", layer.providerType()))


def state(layer):
    """All that a failed write must leave as it was, in QGIS and in the data."""
    shapes = [feature.geometry().asWkt() for feature in layer.getFeatures()]
    return scene.records(layer), stored(layer), shapes, layer.isEditable()
