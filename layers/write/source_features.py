"""Puts an input's geometries and attributes into a form that every kind of output takes whole."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from typing import Any

from qgis.core import QgsField, QgsGeometry, QgsWkbTypes

from ..attributes import python_value
from ..compat import FIELD_TYPES, NESTED_TYPES, POINT, POLYGON, WkbType, new_field
from ..read.features import Table


def common_type(table: Table) -> Any:
    """Return the layer's geometry type, or else one that has room for all its features."""
    declared = table.source.wkb_type
    geometries = [feature.geometry() for feature in table.features if feature.hasGeometry()]
    found = {geometry.wkbType() for geometry in geometries}
    if table.source.geometry_type in (POINT, POLYGON):
        return declared if found <= {declared} else QgsWkbTypes.multiType(declared)
    if not found:
        return declared
    has_area = any(any(_parts(geometry, POLYGON)) for geometry in geometries)
    flat = WkbType.MultiPolygon if has_area else WkbType.MultiPoint
    return QgsWkbTypes.addZ(flat) if any(map(QgsWkbTypes.hasZ, found)) else flat


def geometry_as(geometry: QgsGeometry, wkb_type: Any) -> QgsGeometry:
    """Convert a geometry to a type. Of a collection, only the parts of that kind are kept."""
    if geometry.isNull() or geometry.wkbType() == wkb_type:
        return geometry
    parts = _parts(geometry, QgsWkbTypes.geometryType(wkb_type))
    return QgsGeometry.collectGeometry([it for part in parts for it in part.coerceToType(wkb_type)])


def as_polygons(geometry: QgsGeometry) -> QgsGeometry:
    return geometry_as(geometry, WkbType.MultiPolygon)


def _parts(geometry: QgsGeometry, kind: Any) -> Iterator[QgsGeometry]:
    if geometry.type() == kind:
        yield geometry
    elif QgsWkbTypes.flatType(geometry.wkbType()) == WkbType.GeometryCollection:
        for member in geometry.asGeometryCollection():
            yield from _parts(member, kind)


def roomy_field(table: Table, index: int) -> QgsField:
    """Copy a field so that all its values fit: lists and JSON as text, and long texts uncut."""
    field = QgsField(table.source.fields.at(index))
    if field.type() in NESTED_TYPES:
        return new_field(field.name(), str)
    if field.type() == FIELD_TYPES[str] and field.length() > 0:
        values = [feature.attribute(index) for feature in table.features]
        if longest_text(values) > field.length():
            field.setLength(0)
    return field


def flat(value: object) -> object:
    if isinstance(value, (list, dict)):
        return json.dumps(value, ensure_ascii=False, default=_for_json)
    return value


def _for_json(value: object) -> str | None:
    return None if python_value(value) is None else str(python_value(value))


def longest_text(values: Sequence[object]) -> int:
    """Measure the longest of the values that are texts, in bytes, as some formats count."""
    texts = (text for text in map(flat, values) if isinstance(text, str))
    return max((len(text.encode(errors="replace")) for text in texts), default=0)
