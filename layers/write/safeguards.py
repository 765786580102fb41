"""Leaves a layer's data as they were when saving fails part-way.

Databases have transactions. Files are copied first. Anything else has its values put back.
"""

from __future__ import annotations

import filecmp
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsDataProvider,
    QgsFeatureRequest,
    QgsTransaction,
    QgsVectorDataProvider,
    QgsVectorLayer,
)

from ...cos_engine import BlowdownError
from ..read.features import layer_refusal, python_value, source_parts

# Other drivers lose types or, like that for file geodatabases in GDAL 3.6, whole features.
FORMATS = ("GPKG", "SQLite", "ESRI Shapefile", "GeoJSON")
STATEMENT_SECONDS = 10  # how long a database may wait for a lock
_SHAPEFILE = (".shp", ".shx", ".dbf")


class Guard:
    """A way to undo the changes that are being written to a layer."""

    def flush(self) -> None:
        """Make sure that reading the layer now shows what is really stored."""

    def keep(self) -> None:
        """Make the changes final."""

    def undo(self) -> None:
        raise NotImplementedError


@contextmanager
def for_layer(layer: QgsVectorLayer, ids: list[int], names: Sequence[str]) -> Iterator[Guard]:
    """Undo all changes to these features' named fields, and any new fields, if the block fails."""
    selected = layer.selectedFeatureIds()  # reloading forgets them
    guard = _choose(layer, ids, names)
    try:
        yield guard
        guard.keep()
    except BaseException:
        guard.undo()
        raise
    finally:
        layer.dataProvider().clearErrors()
        layer.reload()
        layer.updateFields()
        layer.selectByIds(selected)
        layer.triggerRepaint()


def _choose(layer: QgsVectorLayer, ids: list[int], names: Sequence[str]) -> Guard:
    if not QgsTransaction.supportsTransaction(layer):
        return _Backup.of(layer) or _Values(layer, ids, names)
    is_taken = layer.dataProvider().transaction() is not None  # by the project's own groups
    return _Values(layer, ids, names) if is_taken else _Transaction(layer)


def stored_values(
    provider: QgsVectorDataProvider, ids: list[int], places: list[int]
) -> dict[int, dict[int, Any]]:
    request = QgsFeatureRequest().setFilterFids(ids).setSubsetOfAttributes(places)
    request.setFlags(request.flags() | QgsFeatureRequest.Flag.NoGeometry)
    rows = ((feature.id(), feature.attributes()) for feature in provider.getFeatures(request))
    return {fid: {place: python_value(values[place]) for place in places} for fid, values in rows}


def path_of(layer: QgsVectorLayer) -> Path:
    return Path(source_parts(layer).get("path", ""))


def not_saved(layer: QgsVectorLayer, reason: str) -> BlowdownError:
    return layer_refusal(
        layer.name(),
        "It could not be saved. It may be locked or read-only, or the disk may be full.",
        reason,
    )


class _Transaction(Guard):
    """Guards a database or a GeoPackage by a transaction."""

    def __init__(self, layer: QgsVectorLayer) -> None:
        self._layer = layer
        self._fields = layer.dataProvider().fields().names()
        # QGIS 3.22 has no transaction for a GeoPackage that is filtered or only open for reading.
        self._filter = layer.subsetString() if layer.providerType() == "ogr" else ""
        if self._filter:
            layer.setSubsetString("")
        self._is_open = layer.dataProvider().enterUpdateMode()
        self._transaction = QgsTransaction.create({layer})
        begun, reason = self._transaction.begin(STATEMENT_SECONDS) if self._transaction else (0, "")
        if not begun:
            self._close()
            raise not_saved(layer, reason)

    def keep(self) -> None:
        committed, reason = self._transaction.commit()
        if not committed:
            raise not_saved(self._layer, reason)
        self._close()

    def undo(self) -> None:
        self._transaction.rollback()  # if that fails, closing discards the changes all the same
        self._close()
        layer = self._layer
        layer.reload()
        if layer.dataProvider().fields().names() != self._fields:
            # The provider still lists the fields that were rolled back.
            crs, options = layer.crs(), QgsDataProvider.ProviderOptions()
            layer.setDataSource(layer.source(), layer.name(), layer.providerType(), options)
            layer.setCrs(crs)

    def _close(self) -> None:
        self._transaction = None  # deleting it releases the layer
        if self._is_open:
            self._layer.dataProvider().leaveUpdateMode()
        if self._filter:
            self._layer.setSubsetString(self._filter)


class _Backup(Guard):
    """Guards a layer's files by copies in a temporary folder."""

    def __init__(self, layer: QgsVectorLayer, files: list[Path]) -> None:
        self._layer, self._files, self._folder = layer, files, ""
        try:
            self._folder = tempfile.mkdtemp(prefix="blowdown-backup-")
            for file in files:
                shutil.copyfile(file, Path(self._folder, file.name))
        except OSError as error:
            self.keep()
            raise not_saved(layer, str(error)) from error
        self._is_open = layer.storageType() != "GeoJSON" and layer.dataProvider().enterUpdateMode()

    @classmethod
    def of(cls, layer: QgsVectorLayer) -> Guard | None:
        if layer.providerType() != "ogr":
            return None
        path = path_of(layer)
        if path.is_dir():  # of shapefiles
            return cls(layer, [it for it in path.iterdir() if it.suffix.lower() in _SHAPEFILE])
        if not path.is_file():
            return None
        siblings = (each for each in path.parent.iterdir() if each.stem == path.stem)
        endings = (path.suffix.lower(), *_SHAPEFILE)
        return cls(layer, [each for each in siblings if each.suffix.lower() in endings])

    def flush(self) -> None:
        self._close()
        self._layer.dataProvider().reloadData()

    def keep(self) -> None:
        shutil.rmtree(self._folder, ignore_errors=True)

    def undo(self) -> None:
        self._close()
        try:
            for file in self._files:
                _restore(Path(self._folder, file.name), file)
        except OSError as error:
            raise layer_refusal(
                self._layer.name(),
                "It could neither be saved nor be put back. A copy of it as it was is in {folder}.",
                folder=self._folder,
                details=str(error),
            ) from error
        self.keep()

    def _close(self) -> None:
        if self._is_open:
            self._is_open = False
            self._layer.dataProvider().leaveUpdateMode()


class _Values(Guard):
    """Guards any other layer by remembering its old values and its list of fields."""

    def __init__(self, layer: QgsVectorLayer, ids: list[int], names: Sequence[str]) -> None:
        self._name, self._provider = layer.name(), layer.dataProvider()
        self._fields = self._provider.fields().names()
        self._places = [at for at, name in enumerate(self._fields) if name.lower() in names]
        self._values = stored_values(self._provider, ids, self._places) if self._places else {}

    def undo(self) -> None:
        """Write the old values back, and delete the fields that were added."""
        provider = self._provider
        restored = (
            not self._values
            or provider.changeAttributeValues(self._values)
            or stored_values(provider, list(self._values), self._places) == self._values
        )
        new = [at for at, name in enumerate(provider.fields().names()) if name not in self._fields]
        if (new and not provider.deleteAttributes(new)) or not restored:
            raise layer_refusal(
                self._name,
                "It could neither be saved nor be put back. Do not use its result fields "
                "until a run has succeeded.",
                details=" ".join(provider.errors()),
            )


def _restore(copy: Path, file: Path) -> None:
    """Copy a backup over a file in place, which needs no more disk and works while it is open."""
    if file.exists() and filecmp.cmp(copy, file, shallow=False):
        return
    with copy.open("rb") as source, file.open("r+b" if file.exists() else "wb") as target:
        shutil.copyfileobj(source, target)
        target.truncate()
