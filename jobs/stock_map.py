"""Writes the map of growing stock as a GeoTIFF."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal
from qgis.core import QgsRasterLayer

from ..cos_engine.frontend import Progress, map_stock, not_written, refusal, replacing, rounded
from ..layers.gdal_files import check, check_geotiff, companions, new_geotiff
from ..layers.language import tr
from ..layers.read.frames import WKT
from ..layers.style import styles, themes
from ..layers.write.outcome import Fitted

NODATA = -9999.0
CREATION = ["BLOCKXSIZE=128", "BLOCKYSIZE=128", "COMPRESS=DEFLATE", "PREDICTOR=3"]


def show_bands(layer: QgsRasterLayer, limits: list[list[float]], unit: str) -> None:
    """Add a named style per band, with these limits of its classes. Growing stock is active."""
    manager = layer.styleManager()
    for band, name, scheme in (
        (2, tr("Blowdown: interval width"), themes.WIDTH),
        (1, tr("Blowdown: growing stock"), themes.STOCK),
    ):
        own = limits[band - 1]
        manager.addStyleFromLayer(name)
        manager.setCurrentStyle(name)
        styles.show_band(layer, band, own, themes.colours(scheme, len(own) + 1), f"{unit}/ha")


def check_name(path: Path) -> None:
    if path.suffix.lower() not in (".tif", ".tiff"):
        raise not_written(path, tr("The map is a GeoTIFF. Choose a name that ends in .tif."))


def write_map(
    path: Path,
    fitted: Fitted,
    cell_size: float,
    bounds: tuple[float, float, float, float] | None,
    regions: Any,
    level: float,
    progress: Progress,
) -> list[list[float]]:
    """Write the map tile by tile, and return the limits of the legend's classes for each band.

    The file appears only once it is whole.
    """
    frame, tiles = map_stock(fitted.model, cell_size, bounds, regions, level / 100, progress)
    with replacing(path, companions(path)) as unfinished:
        try:
            samples = _write_tiles(unfinished, frame, tiles, fitted, level)
        except RuntimeError as error:  # other plugins may have switched on GDAL's exceptions
            raise not_written(path, error) from error
        if not samples:
            raise refusal("The raster has no data in the map's extent. Check the extent.")
        check_geotiff(unfinished)
    bands = np.concatenate(samples, axis=1)
    return [themes.even_limits(band) or [float(f"{band[0]:.2g}")] for band in bands]


def _write_tiles(
    path: Path, frame: Any, tiles: Iterable[Any], fitted: Fitted, level: float
) -> list[np.ndarray]:
    """Write what the engine's `map_stock` gives, and return some cells of each tile."""
    gdal.ErrorReset()
    grid, size, samples = frame.grid, (frame.columns, frame.rows, 2), []
    geotransform = (grid.left, grid.cell, 0, grid.top, 0, -grid.cell)
    dataset = new_geotiff(path, size, gdal.GDT_Float32, CREATION, geotransform)
    try:
        dataset.SetProjection(fitted.frame.crs.toWkt(WKT))
        width = tr("Width of the {level}% interval", level=rounded(level, 4))
        for index, title in enumerate((tr("Growing stock"), width), 1):
            band = dataset.GetRasterBand(index)
            band.SetDescription(f"{title} ({fitted.unit}/ha)")
            band.SetNoDataValue(NODATA)
        _check_last_error()
        for tile in tiles:
            values = np.stack([tile.median, tile.width])
            known = values[:, np.isfinite(tile.median)]
            samples.append(known[:, :: known.shape[1] // 100 + 1])
            data = np.where(np.isfinite(values), values, NODATA).astype(np.float32).tobytes()
            window = (tile.columns.start, tile.rows.start, *tile.median.shape[::-1])
            gdal.ErrorReset()
            check(not dataset.WriteRaster(*window, data))
            _check_last_error()
    finally:
        del dataset  # closes the file
    _check_last_error()
    return samples


def _check_last_error() -> None:
    check(gdal.GetLastErrorType() < gdal.CE_Failure)
