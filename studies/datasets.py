"""Rasters and vector files as the engine takes them, read with GDAL alone."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
import shapely.wkb

from blowdown.cos_engine import Raster


def read_raster(path: Path) -> Raster:
    """Open a raster's first band, to be read by window, with its scale, offset and no data."""
    from osgeo import gdal  # here, since the engine's tests also run where there is none

    gdal.UseExceptions()
    dataset = gdal.Open(str(path))

    def read(rows: slice, columns: slice) -> np.ndarray:
        band = dataset.GetRasterBand(1)
        size = (columns.stop - columns.start, rows.stop - rows.start)
        raw = band.ReadAsArray(columns.start, rows.start, *size)
        values = raw * (band.GetScale() or 1.0) + (band.GetOffset() or 0.0)
        return np.where(raw == band.GetNoDataValue(), np.nan, values)

    shape = (dataset.RasterYSize, dataset.RasterXSize)
    return Raster.windowed(read, shape, dataset.GetGeoTransform())


def read_features(path: Path) -> dict[str, list[Any]]:
    """Return a list of values for each field, and the shapely geometries under "geometry"."""
    from osgeo import ogr

    ogr.UseExceptions()
    source = ogr.Open(str(path))
    rows = [
        {**each.items(), "geometry": shapely.wkb.loads(bytes(each.geometry().ExportToWkb()))}
        for each in source.GetLayer(0)
    ]
    return {field: [row[field] for row in rows] for field in rows[0]}
