"""Tells where data lie, so that no output takes the place of an input."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from osgeo import gdal
from qgis.core import QgsDataSourceUri, QgsProcessing, QgsProviderRegistry

from ...layers.gdal_files import companions, files_with_endings, gdal_options, open_dataset

_NO_FILES = re.compile(r"\w{3,}:(?!\\)|/vsi")  # such as "memory:", but not a drive
_IN_ARCHIVE = re.compile(r"/vsi(?:zip|tar|gzip)/\{?(.*?\.(?:zip|tar|tgz|gz))\b.*", re.I)


@dataclass(frozen=True)
class Place:
    """A file, or a table in a file."""

    file: str  # spelt in one way, whatever links lead to it
    table: str = ""  # empty for the whole file, or where it is not known
    path: Path = field(default=Path(), compare=False)  # as it was given

    @classmethod
    def of(cls, path: str | Path, table: str = "") -> Place:
        return cls(os.path.normcase(os.path.realpath(path)), table, Path(path))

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
        """The name by which QGIS opens it."""
        return f"{self.path}|layername={self.table}" if self.table else str(self.path)

    def overwrites(self, other: Place) -> bool:
        if not _are_one_file(self.file, other.file):
            return False
        own = self.table.lower()
        return not own or own == (other.table or _first_table(other.file)).lower()

    def is_needed_by(self, inputs: Iterable[Place]) -> bool:
        """Tell whether this is an input, or any of the files without which one cannot be read."""
        if not os.path.exists(self.file):
            return False
        if any(map(self.overwrites, inputs)):
            return True
        needed = (file for each in inputs for file in _parts(each.file, self.file, set()))
        return any(self.overwrites(Place(file)) for file in needed)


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
    found = QgsProviderRegistry.instance().querySublayers(file)
    return found[0].name() if found else Path(file).stem


def _are_one_file(first: str, second: str) -> bool:
    """Compare two paths, also through links and where the disk ignores case."""
    try:
        status = os.stat(first)
        return first == second or (status.st_ino != 0 and os.path.samestat(status, os.stat(second)))
    except (OSError, ValueError):
        return first == second


def _parts(file: str, wanted: str, seen: set[str]) -> Iterator[str]:
    """Yield the other files that a dataset needs, and those that these need in turn.

    A mosaic may have thousands of tiles, so only those are opened that may lead to ``wanted``:
    virtual files, folders, and files whose names begin like its own.
    """
    name = os.path.basename(file).lower()
    is_alike = name.partition(".")[0] == os.path.basename(wanted).lower().partition(".")[0]
    if file in seen or not (is_alike or name.endswith(".vrt") or os.path.isdir(file)):
        return
    seen.add(file)
    with gdal_options({}):
        dataset = open_dataset(file, gdal.OF_RASTER | gdal.OF_VECTOR)
        listed = (dataset and dataset.GetFileList()) or []
    del dataset
    if os.path.isfile(file):  # GDAL does not list all that it reads
        listed += companions(Path(file))
        listed += files_with_endings(Path(file), [".prj"] * name.endswith((".csv", ".txt")))
    for each in listed:
        part = os.path.realpath(_IN_ARCHIVE.sub(r"\1", str(each)))
        if not _are_one_file(part, file):
            yield part
            yield from _parts(part, wanted, seen)
