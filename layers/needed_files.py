"""Finds the files without which a dataset cannot be read, so that no output replaces one."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from pathlib import Path

from osgeo import gdal

from ..cos_engine.frontend import real_path
from .gdal_files import APPENDED, companions, files_with_endings, gdal_options, open_dataset

_IN_ARCHIVE = re.compile(r"/vsi(?:zip|tar|gzip)/\{?(.*?\.(?:zip|tar|tgz|gz))\b.*", re.I)


def are_one_file(first: str, second: str) -> bool:
    """Compare two paths, also through links and where the disk ignores case."""
    try:
        if (status := os.stat(first)).st_ino == 0:  # some network drives do not number their files
            return Path(real_path(first)) == Path(real_path(second))
        return first == second or os.path.samestat(status, os.stat(second))
    except (OSError, ValueError):
        return first == second


def is_part_of(wanted: str, dataset: str) -> bool:
    """Tell whether a dataset needs another file, such as a tile, its .dbf or its .prj."""
    return os.path.exists(wanted) and any(
        are_one_file(wanted, part) for part in _parts(dataset, wanted, set())
    )


def tiles_of(dataset: str) -> list[str]:
    """Return the files that hold a mosaic's cells, without overviews and statistics."""
    parts = dict.fromkeys(_parts(dataset, "", set()))
    return [each for each in parts if not each.lower().endswith(APPENDED)]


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
        part = real_path(_IN_ARCHIVE.sub(r"\1", str(each)))
        if not are_one_file(part, file):
            yield part
            yield from _parts(part, wanted, seen)
