"""Finds the height tiles in a folder, and checks that they belong together."""

from __future__ import annotations

import math
import os
import re
import zipfile
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal, osr

from ...cos_engine import BlowdownError
from ...cos_engine.frontend import (
    Message,
    Progress,
    Rank,
    Remark,
    listing,
    real_path,
    refusal,
    rounded,
    warning,
)
from ..cut_files import is_cut_short
from ..gdal_files import HEIGHT_FILLS, gdal_options, open_dataset, write_geotiff
from ..language import tr
from . import xyz

RASTERS = (".tif", ".tiff", ".asc", ".xyz", ".img", ".xyz.gz")
TEXTS = (".txt", ".csv", ".tsv", ".dat", "")  # these are as often something else
# Files that come with tiles and hold no heights: those that describe one, papers and outlines.
NO_HEIGHTS = re.compile(
    r".*\.(prj|tfw|tifw|wld|[jp]gw|aux|ovr|msk|rrd|ige|hdr|stx|xml|xsd|qml|qmd|sld|lyrx?|md5|sha\d+"
    r"|meta4?|log|ini|db|lnk|url|pdf|html?|md|rtf|docx?|od[st]|xlsx?|(geo)?json|jpe?g|png|qg[sz]~?"
    r"|sh[px]|dbf|cpg|qix|sb[nx]|csvt|gml|gfs|km[lz]|gpx|gpkg-\w+)"
)
COPIES = ".tiles"  # after a mosaic's name, the folder of tiles that had to be converted
AS_TILE = (gdal.OF_RASTER, ["GTiff", "AAIGrid", "XYZ", "HFA"])  # how the files are opened
SAMPLE_SIDE = 64  # cells along a side
CORNER_SIDE = 4
_TEXT_DRIVERS = ("AAIGrid", "XYZ")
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
    corners: np.ndarray  # (4, side, side) as stored: NW, NE, SW and SE, each from the outside
    is_text: bool  # then it is slow to read, and only its first corners are known
    file_shape: tuple[int, int]  # with any collar that has been cut off
    start: tuple[int, int] = (0, 0)  # the file's column and row at which the tile begins
    collar: float = math.nan  # a value that must not hide a neighbour, but may be a height

    @property
    def stored_nodata(self) -> np.float32:
        with np.errstate(over="ignore"):
            return np.float32(self.nodata)

    def cut_short(self) -> BlowdownError:
        return _cut_short([self.name])

    @property
    def cell(self) -> tuple[float, float]:
        left, bottom, right, top = self.box
        return (right - left) / self.shape[1], (top - bottom) / self.shape[0]


def find_tiles(
    folder: Path, mosaic: Path, copies: Path, progress: Progress
) -> tuple[list[Tile], list[Message]]:
    """Return the tiles in a folder and its subfolders, sorted by name, and the warnings.

    An earlier ``mosaic`` is passed over. Lists of points that GDAL cannot read are converted,
    into the folder ``copies``.
    """
    tiles, broken, pictures, others, cut = [], [], [], [], []
    files = [each for each in sorted(files_in(folder, "", set())) if each[0] != mosaic]
    # Or GDAL would list the whole folder for each of its files.
    with gdal_options({"GDAL_DISABLE_READDIR_ON_OPEN": "TRUE"}):
        for done, (path, name) in enumerate(files):
            progress(done / len(files))
            try:
                dataset = _opened(path, copies / f"{done}.tif")
                if dataset is not None and _is_picture(dataset):
                    pictures.append(name)
                elif dataset is not None and (tile := _tile(name, dataset)):
                    tiles.append(tile)
                elif path.suffix.lower() not in TEXTS and not name.lower().endswith(RASTERS):
                    others.append((path, name))
                elif path.suffix.lower() not in TEXTS or dataset or not _is_prose(path):
                    broken.append(name)
            except EOFError:
                cut.append(name)
        if cut:
            raise _cut_short(cut)
        stems = {Path(tile.name).name.partition(".")[0] for tile in tiles} if others else set()
        broken += [name for path, name in others if not _adds_nothing(path, folder, stems)]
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
    return tiles, warnings + _about_crs(tiles)


def without_declared_nodata(tile: Tile, copy: Path) -> Tile:
    """Return a tile whose only no-data value is its collar's, since a mosaic can heed just one."""
    dataset = open_dataset(tile.path, *AS_TILE)
    band = dataset.GetRasterBand(1)
    if (stored := read_cells(band, 0, 0, *tile.file_shape[::-1])) is None:
        raise tile.cut_short()
    is_gap = np.isnan(stored) | (stored == tile.stored_nodata)
    if tile.has_mask:
        is_gap |= read_cells(band.GetMaskBand(), 0, 0, *tile.file_shape[::-1]) == 0
    tile = replace(tile, nodata=tile.collar, has_mask=False)
    if not is_gap.any():
        return tile
    copy.parent.mkdir(exist_ok=True)
    stored = np.where(is_gap, tile.collar, stored)
    write_geotiff(copy, stored, dataset.GetGeoTransform(), tile.crs, tile.collar)
    return replace(tile, path=copy, kind="Float32", block=(256, 256))


def read_cells(band: Any, *window: int) -> np.ndarray | None:
    """Read a window, given as `ReadRaster` takes it; None if that fails."""
    try:
        data = band.ReadRaster(*window, buf_type=gdal.GDT_Float32)
    except RuntimeError:
        return None
    return None if data is None else np.frombuffer(data, np.float32).reshape(window[:-3:-1])


def are_fills(stored: np.ndarray, kind: str) -> np.ndarray:
    """Tell which values are no heights in any unit. ``kind`` is GDAL's name of their type."""
    with np.errstate(invalid="ignore"):
        size = np.abs(stored)
        found = size >= (255 if kind == "Byte" else 2**31)
        return found | np.isin(stored, (*HEIGHT_FILLS, -99, -999)) if (size >= 99).any() else found


def files_in(folder: Path, prefix: str, seen: set[str]) -> Iterator[tuple[Path, str]]:
    """Yield the files that may hold heights, with their names in the folder, also through links."""
    seen.add(real_path(folder))
    try:
        entries = sorted(os.scandir(folder), key=lambda entry: entry.is_symlink())
    except OSError:
        if prefix:
            yield folder, prefix
        return
    for entry in entries:
        path, name = folder / entry.name, entry.name.lower()
        if name.startswith(("._", ".blowdown-", ".git", ".ds_")) or name.endswith(f".vrt{COPIES}"):
            continue
        if not entry.is_dir():
            if not NO_HEIGHTS.fullmatch(name):
                yield path, prefix + entry.name
        elif real_path(path) not in seen:
            yield from files_in(path, f"{prefix}{entry.name}/", seen)


def _opened(path: Path, copy: Path) -> Any:
    """Open a tile, or a copy that is made of it; None if it is no grid. EOFError if it is cut."""
    dataset = open_dataset(path, *AS_TILE)
    driver = "" if dataset is None else dataset.GetDriver().ShortName
    if driver in ("GTiff", "HFA") or not path.is_file():
        return dataset
    if is_cut_short(path, ".asc" if driver == "AAIGrid" else ".tif"):
        raise EOFError
    if driver == "AAIGrid" or not xyz.first_rows(path):
        return dataset
    if xyz.is_cut_short(path):
        raise EOFError
    if (dataset is None or not xyz.is_by_rows(path)) and (grid := xyz.as_grid(path)):
        copy.parent.mkdir(exist_ok=True)
        heights = grid[0]
        heights[are_fills(heights, "")] = np.nan
        write_geotiff(copy, heights, grid[1], "", math.nan)
        return open_dataset(copy, *AS_TILE)
    return dataset


def _is_prose(path: Path) -> bool:
    """Tell whether a file is a text that does not begin with rows of numbers."""
    try:
        with path.open("rb") as file:
            start = file.read(4096)
    except OSError:
        return False
    is_text = b"\0" not in start or start.startswith((b"\xff\xfe", b"\xfe\xff"))
    return is_text and not xyz.first_rows(path)


def _adds_nothing(path: Path, folder: Path, stems: set[str]) -> bool:
    """Tell whether a file that is no tile holds no further heights, as an unpacked archive."""
    with suppress(OSError, zipfile.BadZipFile), zipfile.ZipFile(path) as archive:
        inside = (Path(name).name for name in archive.namelist() if name.lower().endswith(RASTERS))
        if packed := {name.partition(".")[0] for name in inside}:
            return packed <= stems
    if path.suffix.lower() == ".vrt" and (dataset := open_dataset(path, gdal.OF_RASTER)):
        home = os.path.join(os.path.abspath(folder), "")
        return all(os.path.abspath(each).startswith(home) for each in dataset.GetFileList())
    if path.suffix.lower() == ".gpkg":
        return open_dataset(path, gdal.OF_RASTER) is None
    return path.name.partition(".")[0] in stems


def _cut_short(names: list[str]) -> BlowdownError:
    return refusal(
        "These tiles are cut short or damaged: {names}. Download or copy them again, or take them "
        "out of the folder.",
        names=listing(names),
    )


def _is_picture(dataset: Any) -> bool:
    return dataset.RasterCount >= 3 and dataset.GetRasterBand(1).DataType == gdal.GDT_Byte


def _tile(name: str, dataset: Any) -> Tile | None:
    """Describe an open file as a tile; None unless it is an upright grid. EOFError if it is cut."""
    grid = dataset.GetGeoTransform(can_return_null=True)
    if not (dataset.RasterCount and grid) or grid[2] or grid[4] or grid[1] <= 0:
        return None
    band, rows, columns = dataset.GetRasterBand(1), dataset.RasterYSize, dataset.RasterXSize
    is_text, kind = (
        dataset.GetDriver().ShortName in _TEXT_DRIVERS,
        gdal.GetDataTypeName(band.DataType),
    )
    stored = read_cells(band, 0, 0, min(columns, SAMPLE_SIDE), min(rows, SAMPLE_SIDE))
    if stored is None:
        raise EOFError
    corners, nodata = _corners(band, is_text), band.GetNoDataValue()
    if nodata is None:  # what is no data without saying so must not cover a neighbour's heights
        outermost = corners[: 2 if is_text else 4, 0, 0]
        fills = outermost[np.isnan(outermost) | are_fills(outermost, kind)]
        nodata = float(fills[0]) if len(fills) else math.nan if np.isnan(stored).any() else -9999.0
    bottom, top = sorted((grid[3], grid[3] + rows * grid[5]))
    unit, scale, offset = (
        band.GetUnitType().strip().lower(),
        band.GetScale() or 1.0,
        band.GetOffset() or 0.0,
    )
    some = stored.ravel()[:: stored.size // 50 + 1]
    some = some[np.isfinite(some) & ~are_fills(some, kind) & (some.astype(float) != nodata)]
    return Tile(
        Path(dataset.GetDescription()),
        name,
        (rows, columns),
        (grid[0], bottom, grid[0] + columns * grid[1], top),
        grid[5] > 0,
        kind,
        band.GetBlockSize(),
        dataset.GetProjection(),
        next((short for short, start in _UNITS.items() if unit.startswith(start)), unit),
        nodata,
        not band.GetMaskFlags() & (gdal.GMF_ALL_VALID | gdal.GMF_NODATA),
        scale,
        offset,
        some.astype(float) * scale + offset,
        corners[[2, 3, 0, 1]] if grid[5] > 0 else corners,
        is_text,
        (rows, columns),
    )


def _corners(band: Any, is_text: bool) -> np.ndarray:
    """Read the cells in a band's corners. The last of them also show that the file is whole."""
    corners = np.full((4, CORNER_SIDE, CORNER_SIDE), np.nan, np.float32)
    width, height = min(band.XSize, CORNER_SIDE), min(band.YSize, CORNER_SIDE)
    for at in range(2 if is_text else 4):
        is_last_row, is_last_column = divmod(at, 2)
        start = (is_last_column * (band.XSize - width), is_last_row * (band.YSize - height))
        if (cells := read_cells(band, *start, width, height)) is None:
            raise EOFError
        corners[at, :height, :width] = cells[:: 1 - 2 * is_last_row, :: 1 - 2 * is_last_column]
    return corners


def _check_alike(tiles: list[Tile]) -> None:
    """Refuse tiles that differ in CRS, cell size or unit, and name those of each kind."""
    systems: dict[str, str] = {"": ""}  # for each WKT, the name of the first that means the same
    for wkt in dict.fromkeys(tile.crs for tile in tiles if tile.crs):
        same = (name for other, name in systems.items() if other and are_same_crs(wkt, other))
        name = _horizontal_crs(wkt).GetName()
        systems[wkt] = next(same, name + "′" * list(systems.values()).count(name))
    sizes = {cell: " × ".join(map(rounded, cell)) for cell in {tile.cell for tile in tiles}}
    for problem, kinds in (
        (tr("The tiles have different CRSs"), [systems[tile.crs] for tile in tiles]),
        (tr("The tiles have different cell sizes"), [sizes[tile.cell] for tile in tiles]),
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
    if crs.IsCompound():
        crs.DemoteTo2D()
    return crs


def are_same_crs(wkt: str, other: str) -> bool:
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
