"""Tells which file or table a layer comes from, and makes the layer follow it."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProviderRegistry, QgsVectorLayer

from .language import tr


def source_parts(layer: Any) -> dict[str, Any]:
    """Split a layer's source into parts such as its "path" and its "layerName"."""
    return QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())


def origin_of(layer: Any) -> str:
    """Name a layer's file or table, without any password."""
    return tr("temporary layer") if layer.providerType() == "memory" else layer.publicSource()


def read_again(layer: QgsVectorLayer) -> None:
    """Make a layer follow what another program has done to its file, unless it is being edited."""
    if not layer.isEditable():
        layer.reload()
        layer.updateFields()
