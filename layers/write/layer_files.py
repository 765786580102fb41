"""Puts a new file in the place of one that layers of the project have open."""

from __future__ import annotations

import os
import struct
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from osgeo import gdal
from qgis.core import QgsDataProvider, QgsProject, QgsVectorLayer
from qgis.PyQt.QtXml import QDomDocument

from ...cos_engine import BlowdownError
from ...cos_engine.frontend import is_held_open, replacing
from ..gdal_files import files_with_endings, open_dataset
from ..needed_files import are_one_file
from ..origins import source_parts
from ..refusals import layer_refusal
from ..threads import Steps
from .safeguards import not_saved, reloading


def file_of(layer: QgsVectorLayer) -> Path | None:
    """Return the plain file that holds a layer's attributes, which is a shapefile's .dbf."""
    parts = source_parts(layer) if layer.providerType() == "ogr" else {}
    if not parts.get("path") or parts.get("vsiPrefix"):
        return None
    path = Path(parts["path"])
    if layer.storageType() != "ESRI Shapefile":
        return path if os.path.isfile(path) else None
    if os.path.isdir(path) and (dataset := open_dataset(path, gdal.OF_VECTOR)):
        path /= f"{dataset.GetLayer(table_of(layer)).GetName()}.shp"
    return next(filter(os.path.isfile, files_with_endings(path, [".dbf"])), None)


def table_of(layer: QgsVectorLayer) -> str | int:
    """Return the name of a layer within its file, or else its place there."""
    parts = source_parts(layer)
    return parts.get("layerName") or parts.get("layerId") or 0


def rewrite(layer: QgsVectorLayer, path: Path, write: Callable[[Path], Steps]) -> Steps:
    """Let ``write`` make a draft of a layer's file, and put that in place in the last step."""
    layers = [layer, *_others_on(path, layer)]
    if edited := [each.name() for each in layers if each.isEditable()]:
        raise layer_refusal(
            layer.name(),
            "Its file is being edited as the layer “{other}”. End those edits first.",
            other=edited[0],
        )
    is_changed = False
    try:
        version = _version(path)
        with ExitStack() as afterwards, replacing(path) as draft:
            yield from write(draft)
            yield 1.0
            if is_changed := _version(path) != version:
                raise OSError
            for each in layers:
                # Or QGIS 3.22 would read a GeoJSON file once more, for its extent.
                afterwards.callback(each.setExtent, each.extent())
                afterwards.enter_context(reloading(each))
            for each in layers * is_held_open(path):
                afterwards.enter_context(closed(each))
    except (BlowdownError, OSError, RuntimeError, ValueError, struct.error) as error:
        if is_changed:
            raise layer_refusal(layer.name(), "It changed during the run. Run again.") from error
        raise not_saved(layer, str(error)) from error


@contextmanager
def closed(layer: QgsVectorLayer) -> Iterator[None]:
    """Make a layer let go of its files for a moment, unseen by whatever listens to it."""
    source, crs, style = layer.source(), layer.crs(), QDomDocument()
    encoding, options = layer.dataProvider().encoding(), QgsDataProvider.ProviderOptions()
    layer.exportNamedStyle(style)
    layer.reload()  # which closes the connections that its readers share
    was_blocked = layer.blockSignals(True)
    try:
        layer.setDataSource("None", layer.name(), "memory", options)
        yield
    finally:
        layer.setDataSource(source, layer.name(), "ogr", options)
        layer.setProviderEncoding(encoding)
        layer.setCrs(crs)
        layer.importNamedStyle(style)
        layer.blockSignals(was_blocked)
        layer.updatedFields.emit()


def _others_on(path: Path, layer: QgsVectorLayer) -> Iterator[QgsVectorLayer]:
    """Yield the project's other layers that read the file, and would go on reading the old one."""
    for other in QgsProject.instance().mapLayers().values():
        if other is not layer and isinstance(other, QgsVectorLayer) and other.isValid():
            file = file_of(other)
            if file and are_one_file(str(file), str(path)):
                yield other


def _version(path: Path) -> tuple[int, int]:
    status = path.stat()
    return status.st_mtime_ns, status.st_size
