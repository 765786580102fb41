"""Finds the height tiles in a folder, and checks that they belong together."""

from __future__ import annotations

import math
import os
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal, osr

from ...cos_engine import BlowdownError
from ...cos_engine.frontend import Message, Progress, Rank, Remark, listing, rounded, warning
from ..gdal_files import gdal_options, open_dataset
from ..language import tr

RASTERS = (".tif", ".tiff", ".asc", ".xyz", ".img", ".xyz.gz")
PERHAPS = (".txt", ".csv", ".grd", ".dat")  # these are as often something else
AS_TILE = (gdal.OF_RASTER, ["GTiff", "AAIGrid", "XYZ", "HFA"])  # how the files are opened
SAMPLE_SIDE = 64  # cells along a side
MOST_COMPARED = 40  # pairs of tiles
_UNITS = {"m": "met", "dm": "dec", "cm": "cen", "ft": ("fo", "fe", "us")}


@dataclass(frozen=True, eq=False)
class Tile:
    """What a mosaic needs to know of one file of heights."""

    path: Path
    name: str  # within the folder
    shape: tuple[int, int]  # rows, columns
    box: tuple[float, float, float, float]  # left, bottom, right, top
    is_south_up: bool
    kind: str  # of its numbers
    block: tuple[int, int]
    crs: str  # WKT
    unit: str
    nodata: float
    has_mask: bool
    scale: float
    offset: float
    sample: np.ndarray  # a few of its heights, if it has any in its corner

    @property
    def cell(self) -> tuple[float, float]:
        left, bottom, right, top = self.box
        return (right - left) / self.shape[1], (top - bottom) / self.shape[0]


def find_tiles(folder: Path, progress: Progress) -> tuple[list[Tile], list[Message]]:
    """Return the tiles in a folder and its subfolders, sorted by name, and the warnings."""
    tiles, broken, pictures = [], [], []
    files = sorted(_files(folder))
    # Or GDAL would list the whole folder for each of its files.
    with gdal_options({"GDAL_DISABLE_READDIR_ON_OPEN": "TRUE"}):
        for done, path in enumerate(files):
            progress(0.95 * done / len(files))
            name, dataset = path.relative_to(folder).as_posix(), open_dataset(path, *AS_TILE)
            if dataset is not None and _is_picture(dataset):
                pictures.append(name)
            elif dataset is not None and (tile := _tile(path, name, dataset)):
                tiles.append(tile)
            elif path.name.lower().endswith(RASTERS):
                broken.append(name)
        warnings = Remark(
            "tiles.unreadable",
            "1 file cannot be read as an upright grid with coordinates, and was left out: {names}",
            "{count} files cannot be read as upright grids with coordinates, and were left out: "
            "{names}",
        ).about(broken)
        warnings += Remark(
            "tiles.picture",
            "1 colour picture was left out: {names}",
            "{count} colour pictures were left out: {names}",
            Rank.NOTE,
        ).about(pictures)
        if not tiles:
            message = tr(
                "“{folder}” holds no height tiles: GeoTIFF, ASCII grid or gridded XYZ files. "
                "Unpack any ZIP files first.",
                folder=folder,
            )
            raise BlowdownError(" ".join([message, *warnings]))
        _check_alike(tiles)
        warnings += _about_crs(tiles) + _about_values(tiles, progress.held(0.95))
    return tiles, warnings


def _files(folder: Path) -> Iterator[Path]:
    for parent, _, names in os.walk(folder):
        for name in names:
            if name.lower().endswith((*RASTERS, *PERHAPS)) and not name.startswith("."):
                yield Path(parent, name)


def _is_picture(dataset: Any) -> bool:
    return dataset.RasterCount >= 3 and dataset.GetRasterBand(1).DataType == gdal.GDT_Byte


def _tile(path: Path, name: str, dataset: Any) -> Tile | None:
    """Describe an open file as a tile; None unless it is a readable, upright grid."""
    grid = dataset.GetGeoTransform(can_return_null=True)
    if not (dataset.RasterCount and grid) or grid[2] or grid[4] or grid[1] <= 0:
        return None
    band, rows, columns = dataset.GetRasterBand(1), dataset.RasterYSize, dataset.RasterXSize
    stored = _read(band, 0, 0, min(columns, SAMPLE_SIDE), min(rows, SAMPLE_SIDE))
    if stored is None:
        return None
    nodata = band.GetNoDataValue()
    if nodata is None:  # what is no data without saying so must not cover a neighbour's heights
        nodata = math.nan if np.isnan(stored).any() else -9999.0
    bottom, top = sorted((grid[3], grid[3] + rows * grid[5]))
    unit, heights = band.GetUnitType().strip().lower(), _heights(band, stored)
    heights = heights[np.isfinite(heights)]
    return Tile(
        path,
        name,
        (rows, columns),
        (grid[0], bottom, grid[0] + columns * grid[1], top),
        grid[5] > 0,
        gdal.GetDataTypeName(band.DataType),
        band.GetBlockSize(),
        dataset.GetProjection(),
        next((short for short, start in _UNITS.items() if unit.startswith(start)), unit),
        nodata,
        not band.GetMaskFlags() & (gdal.GMF_ALL_VALID | gdal.GMF_NODATA),
        band.GetScale() or 1.0,
        band.GetOffset() or 0.0,
        heights[:: len(heights) // 50 + 1].copy(),
    )


def _read(band: Any, *window: int) -> np.ndarray | None:
    try:
        data = band.ReadRaster(*window, buf_type=gdal.GDT_Float32)
    except RuntimeError:
        return None
    return None if data is None else np.frombuffer(data, np.float32).astype(float)


def _heights(band: Any, stored: np.ndarray) -> np.ndarray:
    nodata = band.GetNoDataValue()
    with np.errstate(invalid="ignore"):
        is_height = (stored > -99) & (stored < 32_000) & (stored != nodata) & (stored != 9999)
    return np.where(is_height, stored, np.nan) * (band.GetScale() or 1) + (band.GetOffset() or 0)


def _check_alike(tiles: list[Tile]) -> None:
    """Refuse tiles that differ in CRS, cell size or unit, and name those of each kind."""
    systems: dict[str, str] = {"": ""}  # for each WKT, the name of the first that means the same
    for wkt in dict.fromkeys(tile.crs for tile in tiles if tile.crs):
        same = (name for other, name in systems.items() if other and _are_same(wkt, other))
        name = _horizontal_crs(wkt).GetName()
        systems[wkt] = next(same, name + "′" * list(systems.values()).count(name))
    cells = [" × ".join(rounded(side) for side in tile.cell) for tile in tiles]
    for problem, kinds in (
        (tr("The tiles have different CRSs"), [systems[tile.crs] for tile in tiles]),
        (tr("The tiles have different cell sizes"), cells),
        (tr("The tiles' heights have different units"), [tile.unit for tile in tiles]),
    ):
        counts = Counter(filter(None, kinds))
        if len(counts) > 1:
            named = (
                f"{kind} ({listing(it.name for it, own in zip(tiles, kinds) if own == kind)})"
                for kind, _ in counts.most_common(5)
            )
            cure = tr("Put each kind into a folder of its own, or convert the odd ones.")
            raise BlowdownError(f"{problem}: {'; '.join(named)}. {cure}")


def _horizontal_crs(wkt: str) -> Any:
    """Return a CRS without its vertical datum, which some tiles name and others do not."""
    crs = osr.SpatialReference(wkt)
    crs.StripVertical()
    return crs


def _are_same(wkt: str, other: str) -> bool:
    """Tell whether two WKTs mean one CRS, even if one is in the words of an ESRI .prj file."""
    first, second = _horizontal_crs(wkt), _horizontal_crs(other)
    loosely = ["IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES"]
    if first.IsSame(second, loosely):
        return True
    return osr.SpatialReference(_esri(first)).IsSame(osr.SpatialReference(_esri(second)), loosely)


def _esri(crs: Any) -> str:
    return crs.ExportToWkt(["FORMAT=WKT1_ESRI"])


def _about_crs(tiles: list[Tile]) -> list[Message]:
    if not any(tile.crs for tile in tiles):
        return [
            warning(
                "tiles.all_without_crs",
                "The tiles name no CRS. Assign the right one in the layer's properties.",
            )
        ]
    return Remark(
        "tiles.no_crs",
        "1 tile names no CRS, and was taken to have that of the others: {names}",
        "{count} tiles name no CRS, and were taken to have that of the others: {names}",
    ).about([tile.name for tile in tiles if not tile.crs])


def _about_values(tiles: list[Tile], progress: Progress) -> list[Message]:
    """Warn of neighbouring tiles whose values are far apart, as with mixed units."""
    boxes = np.array([tile.box for tile in tiles])
    levels = np.array([tile.sample.mean() if len(tile.sample) else np.nan for tile in tiles])
    cell, pairs = np.array(tiles[0].cell), []
    for at, box in enumerate(boxes):
        progress.pulse()
        shared = (np.minimum(box[2:], boxes[:at, 2:]) - np.maximum(box[:2], boxes[:at, :2])) / cell
        for other in np.flatnonzero((shared.min(axis=1) > -0.5) & (shared.max(axis=1) > 3)):
            gap = abs(levels[at] - levels[other]) / (min(abs(levels[[at, other]])) + 5)
            is_twin = np.allclose(box, boxes[other], rtol=0, atol=cell.min())
            pairs.append((np.nan_to_num(gap) + is_twin, at, other))
    odd = []
    for gap, *pair in sorted(pairs, reverse=True)[:MOST_COMPARED]:
        progress.pulse()
        first, second = (tiles[at] for at in pair)
        if gap > 0.5 and _disagree(first, second):
            odd.append(f"{second.name} / {first.name}")
    message = tr(
        "Where these tiles meet or overlap, their values are far apart: {names}. The folder may "
        "mix units, or surface and terrain. Put each kind into a folder of its own.",
        names=listing(odd[:5]),
    )
    return [Message("tiles.seams", message, Rank.GRAVE, odd)] if odd else []


def _disagree(first: Tile, second: Tile) -> bool:
    """Tell whether two tiles differ where they overlap, or by a factor along their seam."""
    boxes = np.array([first.box, second.box])
    low, high = boxes[:, :2].max(axis=0), boxes[:, 2:].min(axis=0)
    one, other = (_heights_at_seam(tile, low, high) for tile in (first, second))
    if one is None or other is None or one.shape != other.shape:
        return False
    both = np.isfinite(one + other)
    if both.sum() < 4:
        return False
    if np.all(high - low > np.array(first.cell) / 2):
        return bool(abs(np.mean(one[both] - other[both])) > 3)
    # A forest's edge may run along a seam too, but its sides do not vary in proportion.
    small, large = sorted((one[both], other[both]), key=np.mean)
    if small.mean() < 2 or large.mean() < max(40, 2.8 * small.mean()):
        return False
    return math.isclose(small.std() / small.mean(), large.std() / large.mean(), rel_tol=0.35)


def _heights_at_seam(tile: Tile, low: np.ndarray, high: np.ndarray) -> np.ndarray | None:
    """Read a tile's heights in a box that it shares with another, or beside a shared edge."""
    size, cell = np.array(tile.shape[::-1], dtype=np.int64), np.array(tile.cell)
    count = np.clip(((high - low) / cell).round(), 1, np.minimum(size, 512)).astype(np.int64)
    start = np.clip(((low - tile.box[:2]) / cell).round(), 0, size - count).astype(np.int64)
    if not tile.is_south_up:
        start[1] = size[1] - start[1] - count[1]
    dataset = open_dataset(tile.path, *AS_TILE)
    if dataset is None or tile.has_mask:
        return None
    band = dataset.GetRasterBand(1)
    stored = _read(band, *start.tolist(), *count.tolist())
    if stored is None:
        return None
    return _heights(band, stored).reshape(count[1], -1)[:: 1 if tile.is_south_up else -1]
