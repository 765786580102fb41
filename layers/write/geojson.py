"""Writes results into a GeoJSON file, in short steps.

QGIS would load the file whole and write it anew, in one step. Here each feature's own JSON passes
through, so what QGIS does not know of it stays as well.
"""

from __future__ import annotations

import json
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path
from typing import Any, TypeVar

from osgeo import gdal
from qgis.core import QgsFeatureRequest, QgsVectorLayer, QgsVectorLayerFeatureSource

from ..gdal_files import check, gdal_options, open_dataset
from ..threads import Steps
from .columns import Column

T = TypeVar("T")
ROWS_AT_ONCE = 1000


def is_geojson(layer: QgsVectorLayer) -> bool:
    return layer.providerType() == "ogr" and layer.storageType() == "GeoJSON"


def index(layer: QgsVectorLayer, fid: int) -> Steps:
    """Make QGIS index the file in the background, as its first request by id reads all of it."""
    source, request = QgsVectorLayerFeatureSource(layer), QgsFeatureRequest().setFilterFids([fid])
    yield from _in_background(lambda: list(source.getFeatures(request)))


def copy(path: Path, draft: Path, ids: list[int], columns: Sequence[Column]) -> Steps:
    """Copy a file's features, giving the columns' values to those with these ids."""
    dataset = yield from _in_background(lambda: _open(path))
    layer, rows = dataset.GetLayer(0), {fid: row for row, fid in enumerate(ids)}
    members = json.loads(layer.GetMetadataItem("NATIVE_DATA", "NATIVE_DATA") or "{}")
    count, done = layer.GetFeatureCount(), 0
    names, values = {field.name.lower(): field.name for field in layer.schema}, {}
    for column in columns:
        values[names.get(column.name, column.name)] = column.attributes()
        yield 0.0
    with draft.open("wb") as target:
        target.write(_json({"type": "FeatureCollection", **members})[:-1] + b', "features": [')
        for feature in layer:
            item = json.loads(feature.GetNativeData() or feature.ExportToJson())
            row = rows.pop(feature.GetFID(), None)
            properties = item["properties"] = item.get("properties") or {}
            for name, each in values.items():
                properties[name] = properties.get(name) if row is None else each[row]
            target.write((b",\n" if done else b"\n") + _json(item))
            if done % ROWS_AT_ONCE == 0:
                yield done / count
            done += 1
        check(not rows and done == count and len(set(ids)) == len(ids))
        target.write(b"\n]}\n")


def _json(value: object) -> bytes:
    """Encode a value as JSON in which bytes that were no UTF-8 go back as they came."""
    return json.dumps(value, ensure_ascii=False).encode(errors="surrogateescape")


def _open(path: Path) -> Any:
    with gdal_options({}):
        dataset = open_dataset(path, gdal.OF_VECTOR, ["GeoJSON"], ["NATIVE_DATA=YES"])
        check(dataset is not None)
    return dataset


def _in_background(work: Callable[[], T]) -> Generator[float, None, T]:
    """Do work in a thread, yielding meanwhile. Closing waits: QGIS must not end during a read."""
    with ThreadPoolExecutor(1) as pool:
        pending = [pool.submit(work)]
        while wait(pending, 0.02).not_done:
            yield 0.0
    return pending.pop().result()
