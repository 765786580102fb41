"""Rasters and vector files as the engine takes them, read with GDAL alone."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
import shapely.wkb
from osgeo import gdal, ogr

from blowdown.cos_engine import Raster

gdal.UseExceptions()
ogr.UseExceptions()


def read_raster(path: Path) -> Raster:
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
    """One list per field, and the shapely geometries under "geometry"."""
    source = ogr.Open(str(path))
    rows = [
        {**each.items(), "geometry": shapely.wkb.loads(bytes(each.geometry().ExportToWkb()))}
        for each in source.GetLayer(0)
    ]
    return {field: [row[field] for row in rows] for field in rows[0]}
