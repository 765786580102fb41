"""The map of growing stock, as a GeoTIFF."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal
from qgis.core import QgsRasterLayer

from ..cos_engine import BlowdownError
from ..cos_engine.frontend import (
    Box,
    Floats,
    MapFrame,
    Progress,
    Regions,
    Tile,
    map_stock,
    not_written,
    replacing,
    rounded,
)
from ..layers.language import tr
from ..layers.read.frames import WKT
from ..layers.style import styles, themes
from ..layers.write.outcome import Fitted

NODATA = -9999.0
CREATION = ["TILED=YES", "BLOCKXSIZE=128", "BLOCKYSIZE=128", "COMPRESS=DEFLATE", "PREDICTOR=3"]


@dataclass(frozen=True)
class Legend:
    unit: str
    limits: list[list[float]]  # per band

    def show(self, layer: QgsRasterLayer) -> None:
        """A named style per band; growing stock is active."""
        manager = layer.styleManager()
        for band, name, scheme in (
            (2, tr("Blowdown: interval width"), themes.WIDTH),
            (1, tr("Blowdown: growing stock"), themes.STOCK),
        ):
            limits = self.limits[band - 1]
            manager.addStyleFromLayer(name)
            manager.setCurrentStyle(name)
            styles.show_band(
                layer, band, limits, themes.colours(scheme, len(limits) + 1), self.unit
            )


def check_name(path: Path) -> None:
    if path.suffix.lower() not in (".tif", ".tiff"):
        raise not_written(path, tr("The map is a GeoTIFF. Choose a name that ends in .tif."))


def write_map(
    path: Path,
    fitted: Fitted,
    cell_size: float,
    bounds: Box | None,
    regions: Regions | None,
    level: float,
    progress: Progress,
) -> Legend:
    """Write tile by tile. The file appears only once it is whole."""
    frame, tiles = map_stock(fitted.model, cell_size, bounds, regions, level / 100, progress)
    unit = f"{fitted.unit}/ha"
    with replacing(path) as unfinished:
        try:
            samples = _write_tiles(
                unfinished, frame, tiles, fitted.frame.crs.toWkt(WKT), unit, level
            )
        except RuntimeError as error:  # other plugins may have switched on GDAL's exceptions
            raise not_written(path, error) from error
        if not samples:
            raise BlowdownError(tr("The raster has no data in the map's extent. Check the extent."))
    _remove_leftovers(path)
    bands = np.concatenate(samples, axis=1)
    return Legend(unit, [themes.even_limits(band) or [float(f"{band[0]:.2g}")] for band in bands])


def _remove_leftovers(path: Path) -> None:
    """QGIS would draw a former map's overviews when zoomed out, and trust its statistics."""
    try:
        dataset = gdal.Open(str(path))
        if dataset is None:
            raise OSError(gdal.GetLastErrorMsg())
        names = [*dataset.GetFileList(), f"{path}.aux.xml"]
        del dataset
        for name in names:
            if name.lower().endswith((".ovr", ".aux", ".aux.xml", ".msk")):
                Path(name).unlink(missing_ok=True)
    except (OSError, RuntimeError) as error:
        raise not_written(path, error) from error


def _write_tiles(
    path: Path, frame: MapFrame, tiles: Iterable[Tile], crs: str, unit: str, level: float
) -> list[Floats]:
    """Returns some cells of each tile, for the legend."""
    gdal.ErrorReset()
    size = (frame.columns, frame.rows, 2)
    dataset = gdal.GetDriverByName("GTiff").Create(str(path), *size, gdal.GDT_Float32, CREATION)
    samples = []
    try:
        _check(dataset is not None)
        grid = frame.grid
        dataset.SetGeoTransform((grid.left, grid.cell, 0, grid.top, 0, -grid.cell))
        dataset.SetProjection(crs)
        _describe(dataset, unit, level)
        _check(True)
        for tile in tiles:
            values = np.stack([tile.median, tile.width])
            known = values[:, np.isfinite(tile.median)]
            samples.append(known[:, :: known.shape[1] // 100 + 1])
            _write(dataset, tile.columns.start, tile.rows.start, values)
    finally:
        del dataset  # closes the file
    _check(True)
    return samples


def _describe(dataset: Any, unit: str, level: float) -> None:
    titles = (tr("Growing stock"), tr("Width of the {level}% interval", level=rounded(level, 4)))
    for index, title in enumerate(titles, 1):
        band = dataset.GetRasterBand(index)
        band.SetDescription(f"{title} ({unit})")
        band.SetNoDataValue(NODATA)


def _write(dataset: Any, column: int, row: int, values: Floats) -> None:
    data = np.where(np.isfinite(values), values, NODATA).astype(np.float32).tobytes()
    gdal.ErrorReset()
    _check(dataset.WriteRaster(column, row, values.shape[2], values.shape[1], data) == gdal.CE_None)


def _check(succeeded: bool) -> None:
    if not succeeded or gdal.GetLastErrorType() >= gdal.CE_Failure:
        raise OSError(gdal.GetLastErrorMsg())
