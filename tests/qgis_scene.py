"""A small storm as real files and layers, and ways to run the algorithms on it."""

import csv
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from osgeo import gdal, gdal_array, osr
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsFeature,
    QgsGeometry,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingUtils,
    QgsProject,
    QgsVectorFileWriter,
    QgsVectorLayer,
)
from scipy.ndimage import gaussian_filter

from blowdown.layers.compat import is_null

CRS = "EPSG:32633"
LEFT, TOP, CELL, SIDE = 500_000.0, 5_200_000.0, 2.0, 300
UPRIGHT = (LEFT, CELL, 0, TOP, 0, -CELL)
RADIUS = 10.0
DAMAGE = {"DAMAGE_FIELD": "damage", "DAMAGE_CLASSES": "1=0-20; 2=20-60; 3=60-100"}  # the example's
STATISTICS = ("loss_med", "loss_lo", "loss_hi")

_random = np.random.default_rng(11)
_noise = gaussian_filter(_random.standard_normal((SIDE, SIDE)), 14)
HEIGHTS = (22 + 4 * _noise / _noise.std()).round(2).astype(np.float32)


def at(x, y):
    """Metres east and south of the raster's corner, as WKT coordinates."""
    return f"{LEFT + x} {TOP - y}"


def polygon(*corners):
    return f"POLYGON(({', '.join(at(*corner) for corner in (*corners, corners[0]))}))"


def box(x, y, width, height):
    return polygon((x, y), (x + width, y), (x + width, y + height), (x, y + height))


def _plots():
    for index in range(24):
        x, y = (
            np.array([50 + 100 * (index % 6), 60 + 150 * (index // 6)]) + _random.uniform(-9, 9, 2)
        ).round(1)
        volume = 40 + 22 * HEIGHTS[int(y / CELL), int(x / CELL)] + 0.1 * x + _random.normal(0, 35)
        yield {
            "wkt": f"POINT({at(x, y)})",
            "plot_id": 101 + index,
            "volume": round(float(volume), 1),
            "radius": RADIUS,
            "region": "Süd" if y > 300 else "Nord",
        }


PLOTS = list(_plots())
BLOWDOWNS = [
    {"wkt": wkt, "area_id": 11 + index, "owner": owner, "region": region}
    for index, (wkt, owner, region) in enumerate(
        [
            (box(81, 101, 60, 45), "Huber", "Nord"),
            (polygon((300, 100), (420, 120), (350, 180)), "Maier", "Nord"),
            (box(201.3, 251.7, 25, 25), "Huber", "Nord"),
            (polygon((100, 400), (230, 390), (240, 470), (160, 440), (110, 480)), "Maier", "Süd"),
            (box(400, 400, 120, 70), "Huber", "Süd"),
        ]
    )
]


def _stands():
    for index in range(36):
        row, column = divmod(index, 6)
        height = HEIGHTS[50 * row : 50 * row + 50, 50 * column : 50 * column + 50].mean()
        yield {
            "wkt": box(100 * column, 100 * row, 100, 100),
            "stand_id": 501 + index,
            "Vorrat": round(float((60 + 20 * height) * _random.normal(1, 0.12))),
            "Stichtag": f"{2018 + index % 3}-01-01",
            "Anteil_Fi": 9 - row,
        }


STANDS = list(_stands())


def changed(rows, index, **values):
    return [{**row, **values} if place == index else row for place, row in enumerate(rows)]


def raster(path, values=HEIGHTS, geotransform=UPRIGHT, crs=CRS, nodata=None, scale=None):
    bands = np.reshape(values, (-1, *np.shape(values)[-2:]))
    kind = gdal_array.NumericTypeCodeToGDALTypeCode(bands.dtype.type)
    dataset = gdal.GetDriverByName("GTiff").Create(str(path), *bands.shape[:0:-1], len(bands), kind)
    dataset.SetGeoTransform(geotransform)
    if crs:
        reference = osr.SpatialReference()
        reference.SetFromUserInput(crs)
        dataset.SetSpatialRef(reference)
    for index, cells in enumerate(bands, 1):
        band = dataset.GetRasterBand(index)
        band.WriteArray(cells)
        if nodata is not None:
            band.SetNoDataValue(nodata)
        if scale:
            band.SetScale(scale[0])
            band.SetOffset(scale[1])
    return str(path)


def memory(rows, name="layer", crs=CRS, kind=None, moved_to=None):
    """A layer of the rows. "wkt" is the geometry; a field has the type of its first value."""
    names = list(dict.fromkeys(key for row in rows for key in row if key != "wkt"))
    types = {int: "integer", float: "double", str: "string"}
    firsts = [next(row[key] for row in rows if row.get(key) is not None) for key in names]
    kind = kind or (rows[0]["wkt"].split("(")[0] if "wkt" in rows[0] else "None")
    fields = "&".join(f"field={key}:{types[type(first)]}" for key, first in zip(names, firsts))
    layer = QgsVectorLayer(f"{kind}?{fields}", name, "memory")
    source, target = (QgsCoordinateReferenceSystem(each or "") for each in (crs, moved_to or crs))
    layer.setCrs(target)
    for row in rows:
        feature = QgsFeature(layer.fields())
        feature.setAttributes([row.get(key) for key in names])
        if row.get("wkt"):
            geometry = QgsGeometry.fromWkt(row["wkt"])
            geometry.transform(
                QgsCoordinateTransform(source, target, QgsCoordinateTransformContext())
            )
            feature.setGeometry(geometry)
        assert layer.dataProvider().addFeature(feature)
    layer.updateExtents()
    return layer


def saved(layer, path):
    """The layer as a file, opened anew."""
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName = QgsVectorFileWriter.driverForExtension(Path(path).suffix)
    options.fileEncoding = "UTF-8"
    error = QgsVectorFileWriter.writeAsVectorFormatV3(
        layer, str(path), QgsCoordinateTransformContext(), options
    )
    assert error[0] == QgsVectorFileWriter.WriterError.NoError, error
    return QgsVectorLayer(str(path), layer.name())


def clean_inputs(folder):
    return {
        "CHM": raster(folder / "heights.tif"),
        "PLOTS": memory(PLOTS, "plots"),
        "VOLUME_FIELD": "volume",
        "PLOT_RADIUS": RADIUS,
        "BLOWDOWNS": memory(BLOWDOWNS, "storm"),
        "GROUP_FIELD": "owner",
    }


def records(layer):
    if isinstance(layer, (str, Path)):
        layer = QgsVectorLayer(str(layer))
    names = layer.fields().names()
    return [
        {
            name: None if is_null(value) else value
            for name, value in zip(names, feature.attributes())
        }
        for feature in layer.getFeatures()
    ]


class Log(QgsProcessingFeedback):
    def __init__(self):
        super().__init__()
        self.warnings, self.lines, self.errors = [], [], []

    def reportError(self, text, fatal=False):
        self.errors.append(text)

    def pushWarning(self, text):
        self.warnings.append(text)

    def pushInfo(self, text):
        self.lines.append(text)


@dataclass
class Ran:
    results: dict
    log: Log
    context: QgsProcessingContext = field(repr=False)

    @property
    def warnings(self):
        return self.log.warnings

    def layer(self, name="OUTPUT"):
        return QgsProcessingUtils.mapLayerFromString(self.results[name], self.context)

    def rows(self, name="OUTPUT"):
        return records(self.layer(name))

    def column(self, field, name="OUTPUT"):
        return [row[field] for row in self.rows(name)]


def run(name, log=None, **parameters):
    """Raises QgsProcessingException where the algorithm refuses."""
    algorithm = QgsApplication.processingRegistry().createAlgorithmById(f"blowdown:{name}")
    context, log = QgsProcessingContext(), log or Log()
    context.setProject(QgsProject.instance())
    context.setFeedback(log)
    for sink in ("OUTPUT", "TOTALS"):
        if algorithm.parameterDefinition(sink):
            parameters.setdefault(sink, "TEMPORARY_OUTPUT")
    valid, reason = algorithm.checkParameterValues(parameters, context)
    assert valid, reason
    results, succeeded = algorithm.run(parameters, context, log, {}, False)
    if not succeeded:  # where it is refused while it prepares, QGIS only logs the reason
        raise QgsProcessingException(log.errors[-1])
    return Ran(results, log, context)


def predict(inputs, model_file, **changes):
    wanted = {name: inputs[name] for name in ("CHM", "BLOWDOWNS", "GROUP_FIELD")}
    return run("predict", **{"MODEL": model_file, **wanted, **changes})


def run_model(name, inputs, **changes):
    """Run a shipped model. Returns its polygons, its totals, and all that it warned of."""
    import processing

    outputs, log = ("estimate:Timber loss", "estimate:Totals"), Log()
    given = {**inputs, "VOLUME_FIELD": "volume", "RADIUS_FIELD": "radius", **changes}
    given.update(dict.fromkeys(outputs, "TEMPORARY_OUTPUT"))
    try:
        results = processing.run(f"blowdown:{name}model", given, feedback=log)
    except QgsProcessingException as error:
        raise QgsProcessingException(" ".join([str(error), *log.errors])) from error
    said = " ".join(log.warnings + log.errors)  # QGIS 3.22 logs a model's warnings as errors
    return *(results[each] for each in outputs), said


def gap(rows, expected, fields=STATISTICS):
    """The greatest difference, as a share of the expected interval's width."""
    assert len(rows) == len(expected)
    return max(
        abs(row[name] - float(wanted[name])) / (float(wanted[fields[2]]) - float(wanted[fields[1]]))
        for row, wanted in zip(rows, expected)
        for name in fields
    )


def assert_same(ran, clean, tolerance=0.02):
    for name in ("OUTPUT", "TOTALS"):
        assert gap(ran.rows(name), clean.rows(name)) < tolerance


def expected(path, key):
    with open(path, encoding="utf-8") as file:
        return {row[key]: row for row in csv.DictReader(file)}
