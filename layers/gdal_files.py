"""Opens and creates files with GDAL, and sets its options without touching the rest of QGIS."""

from __future__ import annotations

import errno
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal

# What programs write for no data, often without saying so.
FILLS = (-9999, -32767, -32768, -99999, 32767, 65535, -(2**31), 2**31 - 1, 2**32 - 1)
HEIGHT_FILLS = (*FILLS, 9999, 99999)
# The files that share a file's stem and belong to it, by its ending.
_SAME_STEM = {
    ".shp": (".shx", ".dbf", ".prj", ".cpg", ".qpj", ".qix", ".sbn", ".sbx"),
    ".dbf": (".cpg",),
    ".tab": (".dat", ".map", ".id", ".ind"),
    ".mif": (".mid",),
    ".gml": (".xsd", ".gfs"),
    ".csv": (".csvt",),
    **dict.fromkeys((".tif", ".tiff"), (".aux",)),
}
APPENDED = (".ovr", ".aux.xml", ".msk", ".aux", "-wal", "-shm", "-journal")
_get_option = getattr(gdal, "GetThreadLocalConfigOption", gdal.GetConfigOption)
_set_option = getattr(gdal, "SetThreadLocalConfigOption", gdal.SetConfigOption)


@contextmanager
def gdal_options(options: Mapping[str, str]) -> Iterator[None]:
    """Set GDAL's options on this thread only, and keep its complaints out of QGIS's log.

    GDAL 3.3 can set them only for all threads. One that is set already is therefore left alone, or
    the later of two threads would restore what the earlier had set.
    """
    before = {key: old for key in options if (old := _get_option(key, None)) != options[key]}
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    try:
        for key in before:
            _set_option(key, options[key])
        yield
    finally:
        gdal.PopErrorHandler()
        for key, value in before.items():
            _set_option(key, value)


def open_dataset(path: Path | str, *how: Any) -> Any:
    """Open a file with the flags, drivers and options of ``gdal.OpenEx``; None if that fails."""
    try:
        return gdal.OpenEx(str(path), *how)
    except RuntimeError:  # other plugins may have switched on GDAL's exceptions
        return None


def files_with_endings(path: Path, endings: Iterable[str]) -> list[Path]:
    """Return a file's namesakes with these endings, in upper case where only that exists."""
    pairs = ((path.with_suffix(ending), path.with_suffix(ending.upper())) for ending in endings)
    exists = os.path.exists
    return [upper if exists(upper) and not exists(lower) else lower for lower, upper in pairs]


def companions(path: Path) -> list[Path]:
    """Return the files that GDAL would read as parts, indexes or overviews of a file."""
    appended = [path.with_name(path.name + ending) for ending in APPENDED]
    return files_with_endings(path, _SAME_STEM.get(path.suffix.lower(), ())) + appended


def new_geotiff(
    path: Path | str, size: Sequence[int], kind: int, options: list[str], grid: Sequence[float]
) -> Any:
    """Create a file of so many columns, rows and bands. ``grid`` is its geotransform."""
    dataset = gdal.GetDriverByName("GTiff").Create(str(path), *size, kind, ["TILED=YES", *options])
    check(dataset is not None)
    dataset.SetGeoTransform(grid)
    return dataset


def write_geotiff(
    path: Path, values: np.ndarray, grid: Sequence[float], crs: str, nodata: float
) -> None:
    """Write a file of one band, and check it. ``crs`` is WKT."""
    size = values.shape[::-1]
    dataset = new_geotiff(
        path, (*size, 1), gdal.GDT_Float32, ["COMPRESS=DEFLATE", "ZLEVEL=1"], grid
    )
    try:
        dataset.SetProjection(crs)
        dataset.GetRasterBand(1).SetNoDataValue(nodata)
        check(not dataset.WriteRaster(0, 0, *size, values.astype(np.float32).tobytes()))
    finally:
        del dataset  # closes the file
    check_geotiff(path)


def check_geotiff(path: Path) -> None:
    """Open a GeoTIFF that was just closed, and raise an OSError unless all its blocks are there."""
    with gdal_options({}):
        dataset = open_dataset(path, gdal.OF_RASTER)
        check(dataset is not None and dataset.GetGeoTransform(can_return_null=True))
        band, size = dataset.GetRasterBand(1), path.stat().st_size
        width, height = band.GetBlockSize()
        for column in range(-(-band.XSize // width)):
            for row in range(-(-band.YSize // height)):
                start, length = (
                    int(band.GetMetadataItem(f"BLOCK_{what}_{column}_{row}", "TIFF") or 0)
                    for what in ("OFFSET", "SIZE")
                )
                check(length and start + length <= size)


def check(succeeded: object) -> None:
    """Raise GDAL's last complaint as an OSError, unless the step succeeded."""
    if not succeeded:
        raise OSError(gdal.GetLastErrorMsg() or os.strerror(errno.EIO))
