"""Tells where data lie, so that no output takes the place of an input."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from qgis.core import QgsDataSourceUri, QgsProcessing, QgsProviderRegistry

from ...cos_engine.frontend import UNLIMITED, real_path
from ...layers.needed_files import are_one_file, is_part_of

_NO_FILES = re.compile(r"\w{3,}:(?!\\)|/vsi")  # such as "memory:", but not a drive


@dataclass(frozen=True)
class Place:
    """A file, or a table in a file."""

    file: str  # spelt in one way, whatever links lead to it
    table: str = ""  # empty for the whole file, or where it is not known
    path: Path = field(default=Path(), compare=False)  # as it was given

    @classmethod
    def of(cls, path: str | Path, table: str = "") -> Place:
        return cls(os.path.normcase(real_path(path)), table, Path(path))

    @classmethod
    def of_output(cls, destination: str, usual_extension: str) -> Place | None:
        """Find where an output goes; None if it is temporary or in a database server."""
        path, table = as_sink(destination), ""
        if path.startswith("ogr:"):
            uri = QgsDataSourceUri(path := path[len("ogr:") :])
            path, table = uri.database() or path, uri.table()
        if _NO_FILES.match(path) or path in ("", QgsProcessing.TEMPORARY_OUTPUT):
            return None
        return cls.of(path if table or Path(path).suffix else f"{path}.{usual_extension}", table)

    @property
    def extension(self) -> str:
        return self.path.suffix.lower()

    @property
    def source(self) -> str:
        """The name by which QGIS opens it. A long path on Windows must keep its backslashes."""
        path = str(self.path) if str(self.path).startswith(UNLIMITED) else self.path.as_posix()
        return path + f"|layername={self.table}" * bool(self.table)

    def overwrites(self, other: Place) -> bool:
        if not are_one_file(self.file, other.file):
            return False
        own = self.table.lower()
        return not own or own == (other.table or _first_table(other.file)).lower()

    def is_needed_by(self, inputs: Iterable[Place]) -> bool:
        """Tell whether this is an input, or any of the files without which one cannot be read."""
        return os.path.exists(self.file) and any(
            self.overwrites(each) or is_part_of(self.file, each.file) for each in inputs
        )


def as_sink(destination: str, has_geometry: bool = True) -> str:
    """Rewrite “file|layername=x” for a sink, which would take all of it for a file's name."""
    if "|" not in destination or _NO_FILES.match(destination):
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
    """Name the table of a file that QGIS opens if none is named, or that a new file gets."""
    found = os.path.exists(file) and QgsProviderRegistry.instance().querySublayers(file)
    return found[0].name() if found else Path(file).stem
