"""Makes one raster of canopy heights from a folder of point clouds."""

from __future__ import annotations

import math
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal, osr

from ..cos_engine import BlowdownError
from ..cos_engine.frontend import (
    Message,
    Progress,
    Rank,
    Remark,
    listing,
    not_written,
    number,
    refusal,
    replacing,
    rounded,
    scratch_folder,
)
from ..layers import pdal
from ..layers.clouds import ENDINGS, NODATA, Cloud
from ..layers.gdal_files import check, check_geotiff, companions, gdal_options, new_geotiff
from ..layers.language import tr
from ..layers.read.tiles import are_same_crs, files_in

ENOUGH, PLENTY = 2, 4  # points in a cell; with fewer, treetops are missed and cells stay empty
MOST_CELLS, MOST_CELLS_OF_A_TILE = 2e10, 2e8
_UNREADABLE = Remark(
    "tiles.unreadable_cloud",
    "1 point cloud is damaged or cut short, and was left out: {names}",
    "{count} point clouds are damaged or cut short, and were left out: {names}",
)
_NO_GROUND = Remark(
    "tiles.no_ground",
    "1 point cloud has no ground points (class 2), and was left out. Ask for a classified one: "
    "{names}",
    "{count} point clouds have no ground points (class 2), and were left out. Ask for classified "
    "ones: {names}",
)
_SPARSE = Remark(
    "tiles.sparse",
    "1 point cloud has too few points for such small cells, so its heights are too low and have "
    "gaps. Choose cells of {size} m: {names}",
    "{count} point clouds have too few points for such small cells, so their heights are too low "
    "and have gaps. Choose cells of {size} m: {names}",
)
_NORMALISED = Remark(
    "tiles.normalised",
    "1 point cloud holds heights above the ground already, which were taken as they are: {names}",
    "{count} point clouds hold heights above the ground already, which were taken as they are: "
    "{names}",
    Rank.NOTE,
)


def clouds_in(folder: Path) -> dict[str, Path]:
    """Return the point clouds in a folder and its subfolders, by their names there."""
    found = files_in(folder.absolute(), "", set())
    return {name: path for path, name in sorted(found) if path.suffix.lower() in ENDINGS}


def write_canopy(
    folder: Path, path: Path, metres: float, progress: Progress
) -> tuple[str, list[Message]]:
    """Write the heights in cells of so many ``metres``. Return a line for the log and warnings."""
    if path.suffix.lower() not in (".tif", ".tiff"):
        raise refusal("The heights are written as a GeoTIFF. Give their file the ending .tif.")
    if not (files := clouds_in(folder)):
        raise refusal("“{folder}” holds no LAS, LAZ or COPC files. Unpack any ZIP.", folder=folder)
    pdal.program()
    surveying, gridding = progress.split(1, 8)
    with scratch_folder() as scratch, gdal_options({}):
        clouds, warnings = _survey(files, scratch, surveying)
        crs, unit = _crs_of(clouds)
        with replacing(path, companions(path)) as draft:
            try:
                densities = _write(draft, clouds, crs, metres / unit, unit, gridding)
            except (RuntimeError, pdal.Failure) as error:
                raise not_written(path, error) from error
            check_geotiff(draft)
    names, wanted = [each.name for each in clouds], metres * math.sqrt(PLENTY / densities.min())
    warnings += _SPARSE.about(names, densities < ENOUGH, size=rounded(math.ceil(2 * wanted) / 2))
    warnings += _NORMALISED.about(names, [each.is_normalised for each in clouds])
    summary = tr(
        "Point clouds: {count}, with {density} points in a cell of {size} m. Heights depend on the "
        "cell size, so keep it for all rasters of one model.",
        count=number(len(clouds)),
        density=rounded(float(np.median(densities)), 2),
        size=rounded(metres),
    )
    return summary, warnings


def _survey(
    files: dict[str, Path], scratch: Path, progress: Progress
) -> tuple[list[Cloud], list[Message]]:
    """Return the clouds that can give heights, and warnings about the others."""
    clouds, failures = [], {}
    for at, (name, path) in enumerate(files.items()):
        progress(at / len(files))
        try:
            rim = scratch / f"rim{at}.las"
            clouds.append(Cloud.survey(path, name, rim, progress.held(at / len(files))))
        except pdal.Failure as error:
            failures[name] = str(error)
    found = list(filter(None, clouds))
    usable = [each for each in found if each.has_ground or each.is_normalised]
    groundless = [it.name for it in found if not (it.has_ground or it.is_normalised)]
    warnings = _UNREADABLE.about(list(failures)) + _NO_GROUND.about(groundless)
    if not usable:
        message = " ".join(warnings) or tr("The point clouds hold no points.")
        raise BlowdownError(message, details="\n".join(failures.values()))
    return usable, warnings


def _crs_of(clouds: list[Cloud]) -> tuple[str, float]:
    """Return the clouds' one CRS, and its unit in metres. A cloud without one has the others'."""
    crs = next((each.crs for each in clouds if each.crs), "")
    if odd := listing(it.name for it in clouds if it.crs and not are_same_crs(it.crs, crs)):
        raise refusal(
            "These point clouds have another CRS than the first: {names}. Keep each CRS in a "
            "folder of its own.",
            names=odd,
        )
    reference = osr.SpatialReference(crs)
    if reference.IsGeographic():
        raise refusal("The point clouds are in degrees. Reproject them to a CRS in metres.")
    return crs, reference.GetLinearUnits() if crs else 1.0


def _write(
    path: Path, clouds: list[Cloud], crs: str, size: float, unit: float, progress: Progress
) -> np.ndarray:
    """Write the heights in metres, tile by tile, and return each cloud's points per cell."""
    cells = np.array([each.cells(size) for each in clouds])
    (left, bottom), (right, top) = (
        cells[:, :2].min(axis=0).tolist(),
        cells[:, 2:].max(axis=0).tolist(),
    )
    largest = (cells[:, 2:] - cells[:, :2]).prod(axis=1).max()
    if (right - left) * (top - bottom) > MOST_CELLS or largest > MOST_CELLS_OF_A_TILE:
        raise refusal("The point clouds span too many cells. Choose larger ones, or fewer clouds.")
    options = ["COMPRESS=DEFLATE", "PREDICTOR=3", "BIGTIFF=IF_SAFER"]
    grid, densities = (left * size, size, 0, top * size, 0, -size), []
    dataset = new_geotiff(path, (right - left, top - bottom, 1), gdal.GDT_Float32, options, grid)
    try:
        dataset.SetProjection(crs)
        dataset.GetRasterBand(1).SetNoDataValue(NODATA)
        for cloud, own, step in zip(
            clouds, cells.tolist(), progress.split(*(it.count for it in clouds))
        ):
            heights = cloud.heights(clouds, size, step.held(0)) * np.float32(unit)
            _lay(dataset, heights, own[0] - left, top - own[3])
            densities.append(cloud.count / _covered_cells(heights))
            step(1)
    finally:
        del dataset  # closes the file
    return np.array(densities)


def _lay(dataset: Any, heights: np.ndarray, column: int, row: int) -> None:
    """Put a tile into the raster. A cell that another tile has too keeps the higher point."""
    window = (column, row, *heights.shape[::-1])
    before = np.frombuffer(dataset.ReadRaster(*window), np.float32).reshape(heights.shape)
    check(
        not dataset.WriteRaster(*window, np.fmax(before, heights.round(2)).astype("f4").tobytes())
    )
    dataset.FlushCache()


def _covered_cells(heights: np.ndarray, side: int = 8) -> int:
    """Count the cells in the squares that hold any point, as a flight may cover part of a tile."""
    rows, columns = (np.arange(0, each, side) for each in heights.shape)
    has_points = np.logical_or.reduceat(np.isfinite(heights), rows, axis=0)
    has_points = np.logical_or.reduceat(has_points, columns, axis=1)
    down, across = map(np.diff, map(np.append, (rows, columns), heights.shape))
    return max(int(down @ has_points @ across), 1)
