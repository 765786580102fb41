"""Warns of polygons that lie in a layer's file, but that QGIS did not read with it."""

from __future__ import annotations

import os
from pathlib import Path

from qgis.core import Qgis, QgsProviderRegistry, QgsWkbTypes

from ...cos_engine.frontend import Message, Rank, listing, warning
from ..compat import LINE, NO_GEOMETRY, POINT, WkbType
from ..cut_files import count_readable, is_cut_short
from ..language import tr
from .features import Source

CONTAINERS = (".kml", ".kmz", ".gpkg", ".sqlite", ".gml", ".gdb")
_TOLD_BY_THEIR_ENDS = (".gpkg", ".shp", ".geojson", ".csv")  # others are read through as well


def about_unread_polygons(source: Source) -> list[Message]:
    return [*about_cut_file(source), *_about_other_layers(source)]


def about_cut_file(source: Source) -> list[Message]:
    """Warn if a layer's file is cut short or damaged, so that features or outlines are missing."""
    is_text = source.origin.startswith("file:")
    provider = "delimitedtext" if is_text else "ogr"
    parts = QgsProviderRegistry.instance().decodeUri(provider, source.origin)
    path, whole = str(parts.get("path")), source.origin.partition("|")[0]
    if not os.path.exists(path):
        return []
    is_told = is_text or (path == whole and path.lower().endswith(_TOLD_BY_THEIR_ENDS))
    table = parts.get("layerName") or parts.get("layerId") or 0
    is_cut = is_cut_short(Path(path))
    # Some programs give a whole shapefile a wrong length.
    if path.lower().endswith(".shp") if is_cut else not is_told:
        is_cut = count_readable(whole, table) is None
    if not is_cut:
        return []
    message = warning(
        "layer.cut_short",
        "The file of “{name}” is cut short or damaged, so a part of it may be missing. "
        "Copy or export it again.",
        Rank.GRAVE,
        name=source.name,
    )
    return [message]


def _about_other_layers(source: Source) -> list[Message]:
    """Warn if a file has further layers or geometry collections that may hold blowdowns.

    QGIS opens a file's first layer if none is named, and sets collections apart.
    """
    registry = QgsProviderRegistry.instance()
    parts = registry.decodeUri("ogr", source.origin)
    path, name = str(parts.get("path")), parts.get("layerName")
    query = registry.providerMetadata("ogr").querySublayers
    if "|geometrytype=" in source.origin:
        kinds = {
            QgsWkbTypes.flatType(each.wkbType())
            for each in query(path, Qgis.SublayerQueryFlag.ResolveGeometryType)
            if not name or each.name() == name
        }
        if WkbType.GeometryCollection in kinds - {QgsWkbTypes.flatType(source.wkb_type)}:
            message = warning(
                "layer.hidden_collections",
                "The file of “{name}” also holds geometry collections, which QGIS left out of this "
                "layer. Polygons in them are not in the total. To count them, choose the file "
                "itself in the toolbox.",
                Rank.GRAVE,
                name=source.name,
            )
            return [message]
    is_chosen = name or "|layerid=" in source.origin
    if is_chosen or source.is_alone or not path.lower().endswith(CONTAINERS):
        return []
    first, *others = query(path) or [None]
    names = [
        each.name()
        for each in others
        if QgsWkbTypes.geometryType(each.wkbType()) not in (POINT, LINE, NO_GEOMETRY)
    ]
    if first is None or not names:
        return []
    text = tr(
        "Only “{first}” was read from “{path}”, which has more layers or folders: {names}. "
        "If they hold blowdowns too, merge them first.",
        first=first.name(),
        path=path,
        names=listing(names),
    )
    return [Message("layer.more_layers", text, features=names)]  # they may be owners' names
