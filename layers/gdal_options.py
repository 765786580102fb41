"""GDAL's options for one piece of work, which leave the rest of QGIS alone."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from osgeo import gdal


@contextmanager
def gdal_options(options: Mapping[str, str]) -> Iterator[None]:
    """They hold on this thread only, where GDAL also keeps its complaints to itself."""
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
