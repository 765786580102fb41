"""Hides what differs between QGIS 3.22 on Qt 5 and QGIS 4 on Qt 6."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    Qgis,
    QgsField,
    QgsGeometry,
    QgsMapLayerProxyModel,
    QgsTextFormat,
    QgsUnitTypes,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QMetaType, QVariant
from qgis.PyQt.QtGui import QColor, QFont

VERSION = Qgis.QGIS_VERSION_INT

if VERSION >= 33000:
    POINT, LINE, POLYGON = (
        Qgis.GeometryType.Point,
        Qgis.GeometryType.Line,
        Qgis.GeometryType.Polygon,
    )
    NO_GEOMETRY = Qgis.GeometryType.Null
    WkbType = Qgis.WkbType
    METRES, KILOMETRES = Qgis.DistanceUnit.Meters, Qgis.DistanceUnit.Kilometers
    MILLIMETRES = Qgis.LayoutUnit.Millimeters
else:
    POINT = QgsWkbTypes.GeometryType.PointGeometry
    LINE = QgsWkbTypes.GeometryType.LineGeometry
    POLYGON = QgsWkbTypes.GeometryType.PolygonGeometry
    NO_GEOMETRY = QgsWkbTypes.GeometryType.NullGeometry
    WkbType = QgsWkbTypes.Type
    METRES = QgsUnitTypes.DistanceUnit.DistanceMeters
    KILOMETRES = QgsUnitTypes.DistanceUnit.DistanceKilometers
    MILLIMETRES = QgsUnitTypes.LayoutUnit.LayoutMillimeters

LayerFilter = Qgis.LayerFilter if VERSION >= 33400 else QgsMapLayerProxyModel.Filter
LayerFilters = Qgis.LayerFilters if VERSION >= 33400 else QgsMapLayerProxyModel.Filters

if VERSION >= 33800:
    FIELD_TYPES = {
        float: QMetaType.Type.Double,
        int: QMetaType.Type.Int,
        str: QMetaType.Type.QString,
    }
    NESTED_TYPES = (
        QMetaType.Type.QVariantMap,
        QMetaType.Type.QVariantList,
        QMetaType.Type.QStringList,
    )
else:
    FIELD_TYPES = {float: QVariant.Double, int: QVariant.Int, str: QVariant.String}
    NESTED_TYPES = (QVariant.Map, QVariant.List, QVariant.StringList)


def new_field(name: str, kind: type, length: int = 0) -> QgsField:
    return QgsField(name, FIELD_TYPES[kind], "", length)


def from_wkb(wkb: bytes | None) -> QgsGeometry:
    geometry = QgsGeometry()
    if wkb:
        geometry.fromWkb(wkb)
    return geometry


def is_null(value: object) -> bool:
    """Tell whether an attribute is null, which is None in Qt 6 and a null QVariant in Qt 5."""
    return value is None or (isinstance(value, QVariant) and value.isNull())


def set_label_font(label: Any, font: QFont, colour: QColor) -> None:
    if VERSION >= 32400:
        text_format = QgsTextFormat.fromQFont(font)
        text_format.setColor(colour)
        label.setTextFormat(text_format)
    else:
        label.setFont(font)
        label.setFontColor(colour)


def label_font(label: Any) -> tuple[QFont, QColor]:
    if VERSION < 32400:
        return label.font(), label.fontColor()
    text_format = label.textFormat()
    font = text_format.toQFont()
    font.setBold(font.bold() or "bold" in text_format.namedStyle().lower())
    return font, text_format.color()


def set_legend_font(legend: Any, part: Any, font: QFont) -> None:
    if VERSION >= 33000:
        legend.rstyle(part).setTextFormat(QgsTextFormat.fromQFont(font))
    else:
        legend.setStyleFont(part, font)
