"""Tells whether a file was cut short, as by a broken download or a full disk.

GDAL and QGIS read most such files as far as they go, and say nothing.
"""

from __future__ import annotations

import os
import re
import struct
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import IO

import numpy as np
from osgeo import gdal

from .gdal_files import files_with_endings, gdal_options, open_dataset

_PADDING = b" \t\r\n\0\x1a"
_TAIL = 2**20  # bytes that hold the last line of a text file


def is_cut_short(path: Path, ending: str = "") -> bool:
    """Tell whether a file, or one that belongs to it, ends before its format says that it should.

    Formats that cannot tell count as whole. ``ending`` names the format, if the file's does not.
    """
    ending = ending or path.suffix.lower()
    try:
        if ending in (".gpkg", ".sqlite"):  # opening one would drop this process's locks on it
            return path.stat().st_size % 512 > 0
        for part in filter(Path.is_file, (path, *files_with_endings(path, _PARTS.get(ending, ())))):
            if is_whole := _CHECKS.get(ending if part == path else part.suffix.lower()):
                with part.open("rb") as file:
                    if not is_whole(file, part.stat().st_size):
                        return True
    except struct.error:  # within the header
        return True
    except OSError:  # whoever reads the file will say so
        pass
    return False


def count_readable(source: str, layer: str | int = 0) -> int | None:
    """Read all features of a layer, and count them. None if GDAL meets an error on the way."""
    with gdal_options({}):
        dataset = open_dataset(source, gdal.OF_VECTOR)
        try:
            features = dataset and dataset.GetLayer(layer)
            if features is None:
                return 0
            count = 0
            while True:
                gdal.ErrorReset()
                feature = features.GetNextFeature()
                if gdal.GetLastErrorType() >= gdal.CE_Failure:
                    return None
                if feature is None:
                    return count
                count += 1
        except RuntimeError:  # other plugins may have switched on GDAL's exceptions
            return None


def tail_of(file: IO[bytes], size: int = _TAIL) -> bytes:
    file.seek(max(file.seek(0, os.SEEK_END) - size, 0))
    return file.read()


def _ends_with(last: bytes, file: IO[bytes], size: int) -> bool:
    return not size or tail_of(file, 4096).rstrip(_PADDING).endswith(last)


def _has_all_shapes(file: IO[bytes], size: int) -> bool:
    return size >= 2 * struct.unpack(">24xI", file.read(28))[0]


def _has_all_records(file: IO[bytes], size: int) -> bool:
    count, header, record = struct.unpack("<4xIHH", file.read(12))
    return size >= header + count * record


def _has_whole_last_row(file: IO[bytes], size: int) -> bool:
    """Tell whether a last row that has an outline, but no newline, has all its cells."""
    header, last = file.readline(_TAIL), tail_of(file).rpartition(b"\n")[2]
    if b"POLYGON" not in last.upper():
        return True
    separator = max((b",", b";", b"\t"), key=header.count)
    cells = [len(re.sub(rb'"[^"]*"', b"", row).split(separator)) for row in (header, last)]
    return last.count(b"(") <= last.count(b")") and cells[1] >= cells[0]


def _has_all_cells(file: IO[bytes], size: int) -> bool:
    """Count the words of an ASCII grid. GDAL may take hours to find that its last rows are gone."""
    words = file.read(1024).lower().split()
    header = dict(zip(words[:20:2], words[1:20:2]))
    if not (header.get(b"ncols", b"").isdigit() and header.get(b"nrows", b"").isdigit()):
        return True
    keys = [key for key in header if key[:1].isalpha() and key not in (b"nan", b"null", b"inf")]
    file.seek(0)
    count, before = 0, b" "
    for block in iter(partial(file.read, 2**18), b""):
        is_word = np.frombuffer(before + block, np.uint8) > ord(" ")
        count, before = count + int(np.count_nonzero(is_word[1:] > is_word[:-1])), block[-1:]
    return count >= 2 * len(keys) + int(header[b"ncols"]) * int(header[b"nrows"])


def _has_directory(file: IO[bytes], size: int) -> bool:
    """Tell whether a TIFF file reaches to its list of contents, which may come last."""
    start = file.read(16)
    order = {b"II": "<", b"MM": ">"}.get(start[:2])
    if order is None or len(start) < 16:
        return True
    return size > struct.unpack_from(order + ("8xQ" if b"+" in start[2:4] else "4xI"), start)[0]


_PARTS = {".shp": (".shx", ".dbf"), ".tab": (".dat",)}
_CHECKS: dict[str, Callable[[IO[bytes], int], bool]] = {
    **dict.fromkeys((".shp", ".shx"), _has_all_shapes),
    **dict.fromkeys((".dbf", ".dat"), _has_all_records),
    **dict.fromkeys((".geojson", ".geojsonl", ".geojsons", ".json"), partial(_ends_with, b"}")),
    **dict.fromkeys((".gml", ".kml", ".gpx", ".xml", ".xsd"), partial(_ends_with, b">")),
    ".dxf": partial(_ends_with, b"EOF"),
    ".csv": _has_whole_last_row,
    **dict.fromkeys((".tif", ".tiff"), _has_directory),
    ".asc": _has_all_cells,
}
