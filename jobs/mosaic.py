"""Joins a folder of tiles into one virtual raster, which copies cells only where it must.

GDAL's own builder would drop, in silence, tiles of another number type and those stored from the
south, as XYZ files often are.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from html import escape
from pathlib import Path

import numpy as np

from ..cos_engine.frontend import Message, Progress, listing, number, real_path, refusal, replacing
from ..layers.gdal_files import companions, gdal_options
from ..layers.language import tr
from ..layers.read.seams import compared
from ..layers.read.tiles import COPIES, Tile, find_tiles, without_declared_nodata

ODD_TILES = "BLOWDOWN_ODD_TILES"  # the key of their names among a mosaic's metadata
FEW_ROWS, MOST_ROWS = 5_000, 100_000  # to be turned over


def write_mosaic(folder: Path, path: Path, progress: Progress) -> tuple[str, list[Message]]:
    """Write the virtual raster, and return a line for the log and the warnings.

    Where tiles overlap, the last by name is on top.
    """
    if {path.suffix.lower(), Path(real_path(path)).suffix.lower()} != {".vrt"}:
        raise refusal("A mosaic is a virtual raster. Give its file the ending .vrt.")
    finding, comparing = progress.split(19, 1)
    parts = [*companions(path), path.with_name(path.name + COPIES)]
    with replacing(path, parts) as draft, gdal_options({"GDAL_DISABLE_READDIR_ON_OPEN": "TRUE"}):
        copies = draft.with_name(path.name + COPIES)
        tiles, warnings = find_tiles(folder.absolute(), path.absolute(), copies, finding)
        tiles, collared, steps = compared(tiles, comparing.held(0))
        layers = _from_bottom_to_top(tiles, copies)
        text, columns, rows = _document(layers, (draft.parent, path.absolute().parent), steps)
        draft.write_text(text, "utf-8")
    summary = [
        tr(
            "{count} tiles make a raster of {columns} × {rows} cells.",
            count=number(len(tiles)),
            columns=number(columns),
            rows=number(rows),
        )
    ]
    if collared:
        names = listing(collared)
        summary.append(tr("The blank rims of these tiles hide no heights: {names}.", names=names))
    if converted := dict.fromkeys(it.name for it in layers if it.path.parent == copies):
        summary.append(
            tr(
                "These tiles were converted, and their copies must stay in “{folder}”: {names}.",
                folder=parts[-1],
                names=listing(converted),
            )
        )
    return " ".join(summary), warnings + steps


def _from_bottom_to_top(tiles: list[Tile], copies: Path) -> list[Tile]:
    """Lay a tile with a collar twice: without that value in its place, and with it beneath all."""
    beneath = [tile for tile in tiles if tile.collar == 0]  # only that may be a height as well
    return beneath + [
        tile if math.isnan(tile.collar) else without_declared_nodata(tile, copies / f"c{at}.tif")
        for at, tile in enumerate(tiles)
    ]


def _document(
    tiles: list[Tile], homes: tuple[Path, ...], steps: list[Message]
) -> tuple[str, int, int]:
    """Return the mosaic's XML, columns and rows. Tiles within ``homes`` get relative paths.

    It names the tiles that ``steps`` are about, so that each run on it can warn of them again.
    """
    odd = escape(listing(name for each in steps for name in each.features), quote=False)
    note = f'<Metadata><MDI key="{ODD_TILES}">{odd}</MDI></Metadata>\n' * bool(odd)
    left, bottom, right, top = (
        pick(sides) for pick, sides in zip((min, min, max, max), zip(*(it.box for it in tiles)))
    )
    width, height = tiles[0].cell
    columns, rows = round((right - left) / width), round((top - bottom) / height)
    if max(columns, rows) >= 2**31:
        raise refusal("The tiles lie too far apart to be in one CRS.")
    northern, southern = (
        sum(tile.shape[0] for tile in tiles if tile.is_south_up == way) for way in (False, True)
    )
    is_south_up = southern > max(northern, FEW_ROWS)
    if min(northern, southern) > MOST_ROWS:
        raise refusal(
            "Too many tiles are stored from the north, and too many from the south. "
            "Put each kind into a folder of its own."
        )
    start, step = (bottom, height) if is_south_up else (top, -height)
    sources = []
    for tile in tiles:
        corner = ((tile.box[0] - left) / width, (tile.box[1 if is_south_up else 3] - start) / step)
        size = (tile.shape[1] * tile.cell[0] / width, tile.shape[0] * tile.cell[1] / height)
        windows = _windows(tile, (*corner, *size), tile.is_south_up != is_south_up)
        sources += [_source(tile, homes, each) for each in windows]
    crs = next((tile.crs for tile in tiles if tile.crs), "")
    text = (
        f'<VRTDataset rasterXSize="{columns}" rasterYSize="{rows}">\n'
        f"<SRS>{escape(crs, quote=False)}</SRS>\n{note}"
        f"<GeoTransform>{left}, {width}, 0, {start}, 0, {step}</GeoTransform>\n"
        '<VRTRasterBand dataType="Float32" band="1"><NoDataValue>-9999</NoDataValue>\n'
        f"{_statistics(tiles)}{''.join(sources)}</VRTRasterBand></VRTDataset>\n"
    )
    return text, columns, rows


def _statistics(tiles: list[Tile]) -> str:
    """Return rough statistics as XML, without which QGIS reads every tile before it draws."""
    heights = np.concatenate([tile.sample for tile in tiles])
    if len(heights) < 1000:
        return ""
    values = {"MINIMUM": heights.min(), "MAXIMUM": heights.max(), "MEAN": heights.mean()}
    values.update(STDDEV=heights.std(), APPROXIMATE="YES")
    items = "".join(f'<MDI key="STATISTICS_{key}">{value}</MDI>' for key, value in values.items())
    return f"<Metadata>{items}</Metadata>\n"


def _source(tile: Tile, homes: tuple[Path, ...], windows: str) -> str:
    """Return a tile's XML. It gives the size, so that GDAL opens the tile only to read cells."""
    (rows, columns), parts = tile.file_shape, tile.path.parts
    depth = next((len(it.parts) for it in homes if parts[: len(it.parts)] == it.parts), 0)
    name, is_relative = "/".join(parts[depth:]) if depth else str(tile.path), depth > 0
    validity = (
        "<UseMaskBand>true</UseMaskBand>" if tile.has_mask else f"<NODATA>{tile.nodata}</NODATA>"
    )
    return (
        f'<ComplexSource><SourceFilename relativeToVRT="{is_relative:d}">'
        f"{escape(name, quote=False)}</SourceFilename><SourceBand>1</SourceBand>"
        f'<SourceProperties RasterXSize="{columns}" RasterYSize="{rows}" DataType="{tile.kind}"'
        f' BlockXSize="{tile.block[0]}" BlockYSize="{tile.block[1]}"/>{windows}{validity}'
        f"<ScaleOffset>{tile.offset}</ScaleOffset><ScaleRatio>{tile.scale}</ScaleRatio>"
        "</ComplexSource>\n"
    )


def _windows(tile: Tile, place: tuple[float, ...], is_turned: bool) -> Iterator[str]:
    """Yield the XML that maps a tile's cells to the mosaic's: row by row, if it is turned over."""
    (rows, columns), (left, top, width, height) = tile.shape, place
    if not is_turned:
        yield _window("Src", *tile.start, columns, rows) + _window("Dst", *place)
    for row in range(rows * is_turned):
        below = round(top + height * (1 - (row + 1) / rows))
        source = _window("Src", tile.start[0], tile.start[1] + row, columns, 1)
        yield source + _window("Dst", left, below, width, 1)


def _window(which: str, *sides: float) -> str:
    """Return a rectangle's XML, rounded so that the last digits do not make GDAL resample."""
    left, top, width, height = (round(side, 2) + 0.0 for side in sides)
    return f'<{which}Rect xOff="{left}" yOff="{top}" xSize="{width}" ySize="{height}"/>'
