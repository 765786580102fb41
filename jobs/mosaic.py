"""A folder of tiles as one virtual raster, which copies no cells.

GDAL's own builder would drop, in silence, tiles of another number type and those stored from the
south, as XYZ files often are.
"""

from __future__ import annotations

from html import escape
from pathlib import Path

from ..cos_engine import BlowdownError
from ..cos_engine.frontend import Progress, number, replacing
from ..layers.language import tr
from ..layers.read.tiles import Tile, find_tiles


def write_mosaic(folder: Path, path: Path, progress: Progress) -> tuple[str, list[str]]:
    """A line for the log, and the warnings. Where tiles overlap, the last by name is on top."""
    if path.suffix.lower() != ".vrt":
        raise BlowdownError(tr("A mosaic is a virtual raster. Give its file the ending .vrt."))
    tiles, warnings = find_tiles(folder.absolute(), progress)
    left, bottom, right, top = (
        pick(sides) for pick, sides in zip((min, min, max, max), zip(*(it.box for it in tiles)))
    )
    width, height = tiles[0].cell
    columns, rows = round((right - left) / width), round((top - bottom) / height)
    if max(columns, rows) >= 2**31:
        raise BlowdownError(tr("The tiles lie too far apart to be in one CRS."))
    sources = []
    for tile in tiles:
        corner = ((tile.box[0] - left) / width, (top - tile.box[3]) / height)
        size = (tile.shape[1] * tile.cell[0] / width, tile.shape[0] * tile.cell[1] / height)
        sources.append(_source(tile, path.absolute().parent, _window("Dst", *corner, *size)))
    crs = next((tile.crs for tile in tiles if tile.crs), "")
    with replacing(path) as unfinished:
        unfinished.write_text(
            f'<VRTDataset rasterXSize="{columns}" rasterYSize="{rows}">\n'
            f"<SRS>{escape(crs, quote=False)}</SRS>\n"
            f"<GeoTransform>{left}, {width}, 0, {top}, 0, {-height}</GeoTransform>\n"
            '<VRTRasterBand dataType="Float32" band="1"><NoDataValue>-9999</NoDataValue>\n'
            f"{''.join(sources)}</VRTRasterBand></VRTDataset>\n",
            "utf-8",
        )
        for ending in (".ovr", ".aux.xml"):  # or QGIS would draw an earlier mosaic
            path.with_name(path.name + ending).unlink(missing_ok=True)
    summary = tr(
        "{count} tiles make a raster of {columns} × {rows} cells.",
        count=number(len(tiles)),
        columns=number(columns),
        rows=number(rows),
    )
    return summary, warnings


def _source(tile: Tile, home: Path, place: str) -> str:
    """With its size given, GDAL opens a tile only when its cells are asked for."""
    rows, columns = tile.shape
    is_relative = home in tile.path.parents and not tile.is_south_up
    name = tile.path.relative_to(home).as_posix() if is_relative else str(tile.path)
    validity = f"<NODATA>{tile.nodata}</NODATA>"
    if tile.has_mask:
        validity = "<UseMaskBand>true</UseMaskBand>"
    if tile.is_south_up:
        name, validity = _upright(tile), "<NODATA>-9999</NODATA>"
    return (
        f'<ComplexSource><SourceFilename relativeToVRT="{is_relative:d}">'
        f"{escape(name, quote=False)}</SourceFilename><SourceBand>1</SourceBand>"
        f'<SourceProperties RasterXSize="{columns}" RasterYSize="{rows}" DataType="Float32"/>'
        f"{_window('Src', 0, 0, columns, rows)}{place}{validity}"
        f"<ScaleOffset>{tile.offset}</ScaleOffset><ScaleRatio>{tile.scale}</ScaleRatio>"
        "</ComplexSource>\n"
    )


def _upright(tile: Tile) -> str:
    """A virtual raster that turns the tile over. Its text serves as a file's name."""
    (rows, columns), (width, height), (left, bottom, _, top) = tile.shape, tile.cell, tile.box
    stored, upright = (
        f"{left},{width},0,{y},0,{step}" for y, step in ((bottom, height), (top, -height))
    )
    return (
        f'<VRTDataset rasterXSize="{columns}" rasterYSize="{rows}" subClass="VRTWarpedDataset">'
        f"<GeoTransform>{upright}</GeoTransform>"
        '<VRTRasterBand dataType="Float32" band="1" subClass="VRTWarpedRasterBand"/>'
        f"<BlockXSize>{min(columns, 2048)}</BlockXSize><BlockYSize>{min(rows, 2048)}</BlockYSize>"
        '<GDALWarpOptions><WorkingDataType>Float32</WorkingDataType><Option name="INIT_DEST">-9999'
        f'</Option><SourceDataset relativeToVRT="0">{escape(str(tile.path))}</SourceDataset>'
        f"<Transformer><GenImgProjTransformer><SrcGeoTransform>{stored}</SrcGeoTransform>"
        f"<DstGeoTransform>{upright}</DstGeoTransform></GenImgProjTransformer></Transformer>"
        f'<BandList><BandMapping src="1" dst="1"><SrcNoDataReal>{tile.nodata}</SrcNoDataReal>'
        "</BandMapping></BandList></GDALWarpOptions></VRTDataset>"
    )


def _window(which: str, *sides: float) -> str:
    """Rounding errors of the coordinates must not make GDAL resample."""
    left, top, width, height = (round(side, 2) for side in sides)
    return f'<{which}Rect xOff="{left}" yOff="{top}" xSize="{width}" ySize="{height}"/>'
