"""Tells where data lie, so that no output takes the place of an input."""

from __future__ import annotations

import os
from dataclasses import dataclass

from qgis.core import QgsDataSourceUri, QgsProcessing, QgsProviderRegistry

_NO_FILES = ("memory:", "ogr:", "postgres:", "postgis:")


@dataclass(frozen=True)
class Place:
    """A file, or a table in a file."""

    file: str
    table: str  # empty for the whole file, or where it is not known

    @classmethod
    def of(cls, path: str, table: str = "") -> Place:
        return cls(os.path.normcase(os.path.realpath(path)), table.lower())

    @classmethod
    def of_output(cls, destination: str, usual_extension: str) -> Place | None:
        """Find where an output goes; None if it is temporary or in a database server."""
        destination = as_sink(destination)
        if destination.startswith("ogr:"):
            uri = QgsDataSourceUri(destination[len("ogr:") :])
            return cls.of(uri.database(), uri.table())
        if destination.startswith(_NO_FILES) or destination in ("", QgsProcessing.TEMPORARY_OUTPUT):
            return None
        return cls.of(
            destination if os.path.splitext(destination)[1] else f"{destination}.{usual_extension}"
        )

    @property
    def extension(self) -> str:
        return os.path.splitext(self.file)[1].lower()

    def overwrites(self, other: Place) -> bool:
        if self.file != other.file:
            return False
        return not self.table or self.table == (other.table or _first_table(other.file))


def as_sink(destination: str, has_geometry: bool = True) -> str:
    """Rewrite “file|layername=x” for a sink, which would take all of it for a file's name."""
    if "|" not in destination or destination.startswith(_NO_FILES):
        return destination
    parts = QgsProviderRegistry.instance().decodeUri("ogr", destination)
    path, table = parts["path"], parts.get("layerName")
    if not table or not path.lower().endswith((".gpkg", ".sqlite")):
        return path
    uri = QgsDataSourceUri()
    uri.setDatabase(path)
    uri.setDataSource("", table, "geom" if has_geometry else "")
    return f"ogr:{uri.uri()}"


def _first_table(file: str) -> str:
    """Name the table of a file that QGIS opens if none is named."""
    found = QgsProviderRegistry.instance().querySublayers(file)
    return found[0].name().lower() if found else ""
