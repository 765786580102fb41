"""Noticing that a run's totals no longer belong to the polygons."""

from __future__ import annotations

import zlib
from collections.abc import Callable, Iterable
from typing import Any

from qgis.core import QgsFeatureRequest, QgsVectorLayer
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, QTimer

from ..cos_engine.frontend import text_of
from ..layers.read.features import python_value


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
        self._layer, self._changed = layer, changed
        self._fields = {name.lower() for name in fields} & self._names()
        self._ids = None if ids is None else set(ids)
        self._saving = QTimer(self, singleShot=True)  # a failed save gives no signal
        for signal, slot in self._signals():
            signal.connect(slot)

    def state(self) -> dict[str, Any] | None:
        """Return what is watched and its checksum, or None if the layer is gone.

        It is saved with the project, to notice changes that are made while that is closed.
        """
        if sip.isdeleted(self._layer):
            return None
        request, checksum = QgsFeatureRequest(), 0
        ids, fields = None if self._ids is None else sorted(self._ids), sorted(self._fields)
        if ids is not None:
            request.setFilterFids(ids)
        places = list(map(self._layer.fields().lookupField, fields))
        for feature in self._layer.getFeatures(request):  # in any order, and without last digits
            shape, values = (
                feature.geometry(),
                (python_value(feature.attribute(at)) for at in places),
            )
            box = shape.boundingBox()
            traits = [f"{shape.area():.6g}", f"{box.xMinimum():.6f}", f"{box.yMinimum():.6f}"]
            traits += [text_of(round(it, 2) if isinstance(it, float) else it) for it in values]
            checksum += zlib.crc32(ascii(traits).encode())
        return {"layer": self._layer.id(), "fields": fields, "ids": ids, "checksum": checksum}

    def stop(self) -> None:
        if not sip.isdeleted(self._layer):
            for signal, slot in self._signals():
                signal.disconnect(slot)

    def _signals(self) -> list[tuple[Any, Callable[..., None]]]:
        layer = self._layer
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
        return {name.lower() for name in self._layer.fields().names()}

    def _feature_changed(self, fid: int, *_: object) -> None:
        if not self._saving.isActive() and (self._ids is None or fid in self._ids):
            self._changed()

    def _value_changed(self, fid: int, index: int, _: object) -> None:
        fields = self._layer.fields()
        if fields.exists(index) and fields.at(index).name().lower() in self._fields:
            self._feature_changed(fid)

    def _field_deleted(self, _: int) -> None:
        if not self._fields <= self._names():
            self._changed()

    def _before_saving(self, *_: object) -> None:
        """Ignore what a save signals, and watch all features if it may renumber the watched."""
        self._saving.start(0)
        if self._ids and (min(self._ids) < 0 or self._layer.editBuffer().deletedFeatureIds()):
            self._ids = None
