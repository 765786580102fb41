"""Vector layers, read away from the main thread."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFeatureRequest,
    QgsFields,
    QgsVectorLayer,
    QgsVectorLayerFeatureSource,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QDate, QDateTime, Qt, QTime

from ...cos_engine import BlowdownError
from ...cos_engine.frontend import SILENT, Progress, limits, listing, number, text_of
from .. import result_fields
from ..compat import NO_GEOMETRY, is_null
from ..language import tr
from . import texts

_NAMES_A_FEATURE = re.compile(
    r"(^|[ _-]|plot|area)(id|nr|no|number|nummer|name|code)$|^plot$", re.I
)


@dataclass(frozen=True)
class Source:
    """All that a task may know of a vector layer. Make it on the main thread."""

    name: str
    origin: str  # where it comes from, for the report
    crs: QgsCoordinateReferenceSystem
    fields: QgsFields
    wkb_type: Any
    count: int  # negative if the provider does not know
    features: Callable[[], Iterable[QgsFeature]]
    selection: bool = False
    own_fields: frozenset[str] = frozenset()  # results of an earlier run
    count_is_exact: bool = False

    @classmethod
    def of(cls, layer: QgsVectorLayer, *, selection: bool = False) -> Source:
        snapshot, request = QgsVectorLayerFeatureSource(layer), QgsFeatureRequest()
        if selection:
            request.setFilterFids(layer.selectedFeatureIds())
        return cls(
            layer.name(),
            origin_of(layer),
            layer.crs(),
            layer.fields(),
            layer.wkbType(),
            layer.selectedFeatureCount() if selection else layer.featureCount(),
            lambda: snapshot.getFeatures(request),
            selection,
            result_fields.own(layer),
            counts_exactly(layer),
        )

    @property
    def geometry_type(self) -> Any:
        return QgsWkbTypes.geometryType(self.wkb_type)

    def index_of(self, field: str) -> int:
        index = self.fields.lookupField(field)
        alike = [at for at, name in enumerate(self.fields.names()) if texts.could_be(name, field)]
        if index < 0 and len(alike) != 1:
            message = tr(
                "It has no field “{field}”. Choose one of: {names}.",
                field=field,
                names=listing(self.fields.names()),
            )
            raise self._unreadable(message)
        return index if index >= 0 else alike[0]

    def read(self, limit: limits.Limit, progress: Progress = SILENT) -> Table:
        """The features in the order of their ids, unsaved ones last."""
        limit.check(self.count)
        features: list[QgsFeature] = []
        for feature in self.features():
            features.append(feature)
            if len(features) % 512 == 0:
                progress(len(features) / max(self.count, len(features)))
                limit.check(len(features))
        limit.check(len(features))
        features.sort(key=lambda feature: (feature.id() < 0, abs(feature.id())))
        table = Table(self, features)
        if not features:
            empty = tr("It has no features. Choose another layer, or remove its filter.")
            unselected = tr("Nothing is selected. Select features, or use the whole layer.")
            raise self._unreadable(
                " ".join(table.warnings) or (unselected if self.selection else empty)
            )
        return table

    def _unreadable(self, message: str) -> BlowdownError:
        if self.geometry_type == NO_GEOMETRY:
            message += " " + tr(
                "A table needs its column names in the first row, and a text file needs the "
                "right encoding: add it with Layer ▸ Add Layer ▸ Add Delimited Text Layer."
            )
        return layer_error(self.name, message)


@dataclass(frozen=True)
class Table:
    source: Source
    features: list[QgsFeature]

    @property
    def warnings(self) -> list[str]:
        """QGIS ends a failed read in silence, as when editing starts on a GeoPackage meanwhile."""
        if not self.source.count_is_exact or len(self.features) >= self.source.count:
            return []
        return [
            tr(
                "Only {found} of the {count} features of “{name}” could be read. "
                "Run again, and check that its file is whole.",
                found=number(len(self.features)),
                count=number(self.source.count),
                name=self.source.name,
            )
        ]

    def column(self, field: str) -> list[object]:
        index = self.source.index_of(field)
        return [plain(feature.attribute(index)) for feature in self.features]

    def optional_column(self, field: str) -> list[object] | None:
        return self.column(field) if field else None

    @cached_property
    def names(self) -> list[str]:
        """What messages call the features: a field that tells them apart, or else their ids."""
        for field in filter(_NAMES_A_FEATURE.search, self.source.fields.names()):
            names = [text_of(value) for value in self.column(field)]
            if all(names) and len(set(names)) == len(names):
                return names
        return [str(feature.id()) for feature in self.features]


def plain(value: object) -> object:
    """An attribute without Qt's types."""
    if isinstance(value, (QDate, QDateTime, QTime)):
        return value.toString(Qt.DateFormat.ISODate) or None
    return None if is_null(value) else value


def counts_exactly(layer: QgsVectorLayer) -> bool:
    """Databases and services may only estimate their number of features."""
    return layer.providerType() == "ogr" and layer.storageType() != "CSV"


def origin_of(layer: Any) -> str:
    """A layer's file or table, without any password."""
    return tr("temporary layer") if layer.providerType() == "memory" else layer.publicSource()


def layer_error(name: str, message: str, details: str = "") -> BlowdownError:
    return BlowdownError(
        tr("Layer “{name}”: {problem}", name=name, problem=message), details=details
    )
