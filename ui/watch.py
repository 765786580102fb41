"""Noticing that a run's totals no longer belong to the polygons and the loads."""

from __future__ import annotations

import zlib
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from qgis.core import QgsFeatureRequest, QgsVectorLayer
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, QTimer

from ..layers.attributes import checksum
from ..layers.origins import read_again, source_parts
from ..layers.read.sheets import TableFile

PAUSE = 1000  # milliseconds between looks at a file


class Watch(QObject):
    """Calls ``changed`` when a polygon's shape or a watched field is edited, or that is undone."""

    def __init__(
        self,
        layer: QgsVectorLayer,
        fields: Iterable[str],
        ids: Iterable[int] | None,
        changed: Callable[[], None],
    ) -> None:
        """Watch the features with these ``ids``, or with None all features, new ones included."""
        super().__init__()
        self.layer, self._changed = layer, changed
        self._fields = {name.lower() for name in fields} & self._names()
        self._ids = None if ids is None else set(ids)
        self._saving = QTimer(self, singleShot=True)  # a failed save gives no signal
        for signal, slot in self._signals():
            signal.connect(slot)

    def state(self) -> dict[str, Any] | None:
        """Return what is watched and its checksum, or None if the layer is gone.

        It is saved with the project, to notice changes that are made while that is closed.
        """
        if sip.isdeleted(self.layer):
            return None
        ids, fields = None if self._ids is None else sorted(self._ids), sorted(self._fields)
        found = self._checksum(ids, fields)
        return {"layer": self.layer.id(), "fields": fields, "ids": ids, "checksum": found}

    def look(self) -> None:
        """Notice at once what no signal tells of."""

    def stop(self) -> None:
        if not sip.isdeleted(self.layer):
            for signal, slot in self._signals():
                signal.disconnect(slot)

    def _checksum(self, ids: list[int] | None, fields: list[str]) -> int:
        request = QgsFeatureRequest()
        if ids is not None:
            request.setFilterFids(ids)
        places = list(map(self.layer.fields().lookupField, fields))
        return checksum(self.layer.getFeatures(request), places)

    def _signals(self) -> list[tuple[Any, Callable[..., None]]]:
        layer = self.layer
        return [
            (layer.featureAdded, self._feature_changed),
            (layer.featureDeleted, self._feature_changed),
            (layer.geometryChanged, self._feature_changed),
            (layer.attributeValueChanged, self._value_changed),
            (layer.attributeDeleted, self._field_deleted),
            (layer.beforeCommitChanges, self._before_saving),
            (layer.afterCommitChanges, self._saving.stop),
        ]

    def _names(self) -> set[str]:
        return {name.lower() for name in self.layer.fields().names()}

    def _feature_changed(self, fid: int, *_: object) -> None:
        if not self._saving.isActive() and (self._ids is None or fid in self._ids):
            self._changed()

    def _value_changed(self, fid: int, index: int, _: object) -> None:
        fields = self.layer.fields()
        if fields.exists(index) and fields.at(index).name().lower() in self._fields:
            self._feature_changed(fid)

    def _field_deleted(self, _: int) -> None:
        if not self._fields <= self._names():
            self._changed()

    def _before_saving(self, *_: object) -> None:
        """Ignore what a save signals, and watch all features if it may renumber the watched."""
        self._saving.start(0)
        if self._ids and (min(self._ids) < 0 or self.layer.editBuffer().deletedFeatureIds()):
            self._ids = None


class FileWatch(Watch):
    """Also notices when another program changes the layer's file, as the office does its book."""

    def __init__(
        self, layer: QgsVectorLayer, fields: Iterable[str], changed: Callable[[], None]
    ) -> None:
        super().__init__(layer, fields, None, changed)
        self._path = Path(source_parts(layer).get("path") or "")
        self._is_table = TableFile.at(str(self._path)) is not None
        self._version, self._content = self._file_version(), self._file_content()
        # Spreadsheets save by way of another file, after which the system would tell of no change.
        self._looking = QTimer(self, timeout=self.look)
        self._looking.start(PAUSE)

    def look(self) -> None:
        if not sip.isdeleted(self.layer) and (version := self._file_version()) != self._version:
            self._version = version
            read_again(self.layer)
            if self._file_content() not in (self._content, 0):
                self._changed()

    def stop(self) -> None:
        self._looking.stop()
        super().stop()

    def _checksum(self, ids: list[int] | None, fields: list[str]) -> int:
        return self._content if self._is_table else super()._checksum(ids, fields)

    def _file_version(self) -> tuple[int, int] | None:
        with suppress(OSError):
            return self._path.stat().st_mtime_ns, self._path.stat().st_size
        return None

    def _file_content(self) -> int:
        """Sum up a table's bytes, or 0 while it is away. A database's change by being opened."""
        if not self._is_table:
            return self.layer.featureCount()
        with suppress(OSError):
            return zlib.crc32(self._path.read_bytes())
        return 0
