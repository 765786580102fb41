"""Made-up storms of any size, as the files that a user would bring."""

from __future__ import annotations

import os
import shutil
import struct
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from osgeo import gdal, ogr, osr
from scipy.spatial import cKDTree
from scipy.spatial.distance import cdist

from blowdown.cos_engine.base.arrays import Floats
from blowdown.cos_engine.example import gaussian_field

CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "blowdown-bench"
EPSG = 32633
LEFT, TOP = 400_000.0, 5_300_000.0
TILE = 2048  # cells
RADIUS = 20.0
VERTICES = 54  # Gail's mean


@dataclass(frozen=True)
class Scene:
    """Plots are points with a ``volume``; blowdowns have a ``region``."""

    chm: Path
    plots: Path
    blowdowns: Path


@dataclass(frozen=True)
class Recipe:
    """A square of wall-to-wall forest. Blowdowns have the sizes of Gail's and do not overlap."""

    side: float  # metres
    cell: float
    plots: int
    polygons: int
    groups: int
    range_: float  # of the site effects, in metres
    hectares: float | None = None  # of every polygon

    def scene(self) -> Scene:
        """Make the files, unless they are there."""
        folder = CACHE / "-".join(f"{value or 0:g}" for value in vars(self).values())
        if not folder.is_dir():
            unfinished = folder.with_name(folder.name + ".part")
            shutil.rmtree(unfinished, ignore_errors=True)
            unfinished.mkdir(parents=True)
            self._write(_files(unfinished))
            unfinished.rename(folder)
        return _files(folder)

    def _write(self, scene: Scene) -> None:
        random = np.random.default_rng(1)
        heights = _write_heights(scene.chm, random, self.side, self.cell)
        rings = self._rings(random)
        centres = rings.mean(axis=1)
        group = cKDTree(centres[: self.groups]).query(centres)[1]
        write_polygons(scene.blowdowns, rings, [f"District {index}" for index in group])

        sites = self._sites(random, centres)
        correlation = np.exp(-3 / self.range_ * cdist(sites, sites))
        effects = np.linalg.cholesky(correlation) @ random.standard_normal(self.plots)
        under = [_height_at(heights, site, self.cell) for site in sites]
        volumes = 90 + 26 * np.array(under) + 90 * effects + random.normal(0, 90, self.plots)
        points = (struct.pack("<BIdd", 1, 1, *site) for site in sites)
        _write_layer(scene.plots, ogr.wkbPoint, points, "volume", np.maximum(volumes, 0).tolist())

    def _rings(self, random: np.random.Generator) -> Floats:
        """Ragged patches, drawn out along the wind, in the tracks of gusts."""
        areas = np.clip(random.lognormal(7.05, 1.6, self.polygons), 40, 120_000)
        if self.hectares:
            areas[:] = self.hectares * 10_000
        vertices = 2000 if self.hectares else VERTICES
        angles = np.linspace(0, 2 * np.pi, vertices, endpoint=False)
        waves = np.arange(2, vertices // 3)
        ripples = random.normal(0, 0.2, (2, self.polygons, len(waves))) / waves
        phases = waves[:, None] * angles
        radii = np.exp(ripples[0] @ np.cos(phases) + ripples[1] @ np.sin(phases))
        rings = radii * (1.35 * np.cos(angles) + 0.75j * np.sin(angles)) * np.exp(0.6j)
        drawn = (rings.conj() * np.roll(rings, -1, axis=1)).imag.sum(axis=1) / 2
        rings *= np.sqrt(areas / drawn)[:, None]
        rings += self._places(random, np.abs(rings).max(axis=1) + self.cell)[:, None]
        return np.stack([LEFT + rings.real, TOP - rings.imag], axis=-1).round(2)

    def _places(self, random: np.random.Generator, reach: Floats) -> np.ndarray:
        """Centres, as complex numbers, of circles on the raster and clear of each other."""
        gusts = random.uniform(0, self.side, (self.polygons // 60 + 1, 2))
        places = np.empty((self.polygons, 2))
        homeless = np.arange(self.polygons)
        while len(homeless):
            tried = gusts[random.integers(len(gusts), size=len(homeless))]
            tried = (tried + random.normal(0, (700, 350), tried.shape)) % self.side
            margin = reach[homeless, None]
            places[homeless] = np.clip(tried, margin, self.side - margin)
            i, j = cKDTree(places).query_pairs(2 * reach.max(), output_type="ndarray").T
            clash = np.hypot(*(places[i] - places[j]).T) < reach[i] + reach[j]
            homeless = np.unique(np.where(reach[i] < reach[j], i, j)[clash])
        return places @ np.array([1, 1j])

    def _sites(self, random: np.random.Generator, centres: Floats) -> Floats:
        """Plots near the blowdowns, some of them partly or wholly inside."""
        tried = centres[random.integers(len(centres), size=3 * self.plots)]
        tried = tried + random.normal(0, 700 if self.hectares else 150, tried.shape)
        offsets = np.abs(tried - (LEFT + self.side / 2, TOP - self.side / 2))
        tried = tried[offsets.max(axis=1) < self.side / 2 - 2 * RADIUS]
        crowded = cKDTree(tried).query_pairs(2.5 * RADIUS, output_type="ndarray")[:, 1]
        return np.delete(tried, crowded, axis=0)[: self.plots].round(1)


def write_stands(path: Path, scene: Scene, recipe: Recipe, count: int) -> None:
    """Cover the forest with four-sided stands, whose ``volume`` is off by 20% and all by 10%."""
    random, across = np.random.default_rng(2), int(np.ceil(np.sqrt(count)))
    step, heights = recipe.side / across, gdal.Open(str(scene.chm.with_name("tile.tif")))
    corners = np.stack(np.meshgrid(*[np.arange(across + 1.0)] * 2), axis=-1)
    corners[1:-1, 1:-1] += random.uniform(-0.3, 0.3, (across - 1, across - 1, 2))
    xy, tile = corners * (step, -step) + (LEFT, TOP), heights.ReadAsArray()
    rings = np.stack([xy[:-1, :-1], xy[1:, :-1], xy[1:, 1:], xy[:-1, 1:]], 2).reshape(-1, 4, 2)
    under = [
        np.mean([_height_at(tile, at, recipe.cell) for at in (it + it.mean(0)) / 2]) for it in rings
    ]
    volumes = (90 + 26 * np.array(under)) * random.normal(1.1, 0.2, len(rings))
    _write_layer(path, ogr.wkbPolygon, _shapes(rings[:count]), "volume", volumes.round().tolist())


def write_polygons(path: Path, rings: Floats, regions: Sequence[str]) -> None:
    """``rings`` is (polygons, vertices, 2), not closed."""
    _write_layer(path, ogr.wkbPolygon, _shapes(rings), "region", regions)


def _shapes(rings: Floats) -> Iterable[bytes]:
    header = struct.pack("<BIII", 1, 3, 1, rings.shape[1] + 1)
    return (header + np.vstack([ring, ring[:1]]).astype("<f8").tobytes() for ring in rings)


def _files(folder: Path) -> Scene:
    return Scene(folder / "chm.vrt", folder / "plots.gpkg", folder / "blowdowns.gpkg")


def _crs() -> osr.SpatialReference:
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(EPSG)
    return crs


def _write_heights(path: Path, random: np.random.Generator, side: float, cell: float) -> Floats:
    """One compressed tile, which a virtual raster repeats."""
    stands = 21 + 7 * gaussian_field(random, (TILE, TILE), 300 / cell)
    heights = np.clip(stands + random.normal(0, 2, stands.shape), 0, 48).round(1)
    options = ["TILED=YES", "COMPRESS=DEFLATE"]
    tile = gdal.GetDriverByName("GTiff").Create(
        str(path.with_name("tile.tif")), TILE, TILE, 1, gdal.GDT_Float32, options
    )
    tile.GetRasterBand(1).WriteArray(heights)
    tile.FlushCache()

    cells = int(np.ceil(side / cell))
    size = f'xSize="{TILE}" ySize="{TILE}"'
    sources = "".join(
        '<SimpleSource><SourceFilename relativeToVRT="1">tile.tif</SourceFilename>'
        f'<SourceBand>1</SourceBand><SourceProperties RasterXSize="{TILE}" RasterYSize="{TILE}" '
        f'DataType="Float32" BlockXSize="256" BlockYSize="256"/>'
        f'<SrcRect xOff="0" yOff="0" {size}/><DstRect xOff="{column}" yOff="{row}" {size}/>'
        "</SimpleSource>"
        for row in range(0, cells, TILE)
        for column in range(0, cells, TILE)
    )
    path.write_text(
        f'<VRTDataset rasterXSize="{cells}" rasterYSize="{cells}"><SRS>EPSG:{EPSG}</SRS>'
        f"<GeoTransform>{LEFT}, {cell}, 0, {TOP}, 0, {-cell}</GeoTransform>"
        '<VRTRasterBand dataType="Float32" band="1"><NoDataValue>-9999</NoDataValue>'
        f"{sources}</VRTRasterBand></VRTDataset>"
    )
    return heights


def _height_at(tile: Floats, site: Floats, cell: float) -> float:
    steps = np.arange(-int(RADIUS / cell), int(RADIUS / cell) + 1)
    column, row = int((site[0] - LEFT) / cell), int((TOP - site[1]) / cell)
    window = tile[np.ix_((row + steps) % TILE, (column + steps) % TILE)]
    return float(window[np.hypot(steps[:, None], steps) * cell <= RADIUS].mean())


def _write_layer(
    path: Path, kind: int, shapes: Iterable[bytes], field: str, values: Sequence[str | float]
) -> None:
    source = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    layer = source.CreateLayer(path.stem, _crs(), kind)
    layer.CreateField(
        ogr.FieldDefn(field, ogr.OFTString if isinstance(values[0], str) else ogr.OFTReal)
    )
    layer.StartTransaction()
    for shape, value in zip(shapes, values):
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetField(field, value)
        feature.SetGeometry(ogr.CreateGeometryFromWkb(shape))
        layer.CreateFeature(feature)
    layer.CommitTransaction()


TEN_GAILS = Recipe(30_000, 3, plots=620, polygons=5_640, groups=50, range_=2_000)
NATIONAL = Recipe(100_000, 1, plots=1_000, polygons=100_000, groups=500, range_=5_000)
ONE_LARGE = Recipe(4_000, 0.5, plots=62, polygons=1, groups=1, range_=1_000, hectares=200)
VALLEY = Recipe(10_000, 1, plots=62, polygons=564, groups=5, range_=1_000)
DISTRICT = Recipe(20_000, 1, plots=10, polygons=5_000, groups=50, range_=2_000)
MOST_PLOTS = Recipe(100_000, 3, plots=5_000, polygons=5_640, groups=50, range_=5_000)
