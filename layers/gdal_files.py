"""Opens and creates files with GDAL, and sets its options without touching the rest of QGIS."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from osgeo import gdal


@contextmanager
def gdal_options(options: Mapping[str, str]) -> Iterator[None]:
    """Set GDAL's options on this thread only, and keep its complaints out of QGIS's log."""
    before = {key: gdal.GetThreadLocalConfigOption(key, None) for key in options}
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    try:
        for key, value in options.items():
            gdal.SetThreadLocalConfigOption(key, value)
        yield
    finally:
        gdal.PopErrorHandler()
        for key, value in before.items():
            gdal.SetThreadLocalConfigOption(key, value)


def open_dataset(path: Path | str, *how: Any) -> Any:
    """Open a file with the flags, drivers and options of ``gdal.OpenEx``; None if that fails."""
    try:
        return gdal.OpenEx(str(path), *how)
    except RuntimeError:  # other plugins may have switched on GDAL's exceptions
        return None


def new_geotiff(
    path: Path | str, size: Sequence[int], kind: int, options: list[str], grid: Sequence[float]
) -> Any:
    """Create a file of so many columns, rows and bands. ``grid`` is its geotransform."""
    dataset = gdal.GetDriverByName("GTiff").Create(str(path), *size, kind, ["TILED=YES", *options])
    check(dataset is not None)
    dataset.SetGeoTransform(grid)
    return dataset


def check(succeeded: object) -> None:
    """Raise GDAL's last complaint as an OSError, unless the step succeeded."""
    if not succeeded:
        raise OSError(gdal.GetLastErrorMsg())
