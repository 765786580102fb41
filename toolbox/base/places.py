"""Where data lie, so that no output takes the place of an input."""

from __future__ import annotations

import os
from dataclasses import dataclass

from qgis.core import QgsDataSourceUri, QgsProcessing, QgsProviderRegistry


@dataclass(frozen=True)
class Place:
    file: str
    table: str  # empty for the whole file, or where it is not known

    @classmethod
    def of(cls, path: str, table: str = "") -> Place:
        return cls(os.path.normcase(os.path.realpath(path)), table.lower())

    @classmethod
    def of_output(cls, destination: str, usual_extension: str) -> Place | None:
        """None for what is temporary or in a database server."""
        if destination.startswith("ogr:"):
            uri = QgsDataSourceUri(destination[len("ogr:") :])
            return cls.of(uri.database(), uri.table())
        is_file = not destination.startswith(("memory:", "postgres:", "postgis:"))
        if not is_file or destination in ("", QgsProcessing.TEMPORARY_OUTPUT):
            return None
        path = destination.partition("|")[0]
        return cls.of(path if os.path.splitext(path)[1] else f"{path}.{usual_extension}")

    def overwrites(self, other: Place) -> bool:
        if self.file != other.file:
            return False
        return not self.table or self.table == (other.table or _first_table(other.file))


def _first_table(file: str) -> str:
    """The one that QGIS opens if none is named."""
    found = QgsProviderRegistry.instance().querySublayers(file)
    return found[0].name().lower() if found else ""
