"""Inputs as they are delivered: a million trees, 2,000 tiles, 200,000 stems, and a cadastre."""

from __future__ import annotations

import shutil
import time
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from osgeo import gdal
from qgis.core import QgsRasterLayer

from blowdown.scripts import made_hpr

from . import cases, scenes
from .rows import noted, timed
from .timing import in_turn, run

TREES, PLOTS = 1_000_000, 40_000
TILES, SIDE = (40, 50), 500  # a side in cells
HPR_FILES, STEMS_EACH = 100, 2_000
PARCELS_ACROSS = 142
SPECIES = ("Picea abies", "Fi", "Rotbuche", "Abies alba", "oak", "Lärche", "Dgl")


def trees(folder: Path) -> Iterator[str]:
    """Two heights in three are missing, and one volume in four is given."""
    rng = np.random.default_rng(1)
    files = {"TREES": str(folder / "trees.csv"), "PLOTS": str(folder / "plots.csv")}
    Path(files["PLOTS"]).write_text("plot,year\n" + "".join(f"P{n},2020\n" for n in range(PLOTS)))
    with open(files["TREES"], "w", encoding="utf-8") as file:
        file.write("plot,tree,species,dbh,height,volume\n")
        for tree, dbh in enumerate(rng.uniform(7, 80, TREES)):
            height = 1.3 + (dbh / (1.5 + 0.17 * dbh)) ** 2
            file.write(
                f"P{tree * PLOTS // TREES},{tree},{SPECIES[tree % 7]},{dbh:.1f},"
                f"{'' if tree % 3 else round(height, 1)},"
                f"{'' if tree % 4 else round(dbh**2 * height / 26_000, 6)}\n"
            )
    fields = {f"{name.upper()}_FIELD": name for name in ("dbh", "height", "species")}
    fields.update(TREE_PLOT_FIELD="plot", PLOT_ID_FIELD="plot", TREE_VOLUME_FIELD="volume")
    usual = {**files, **fields, "PLOT_RADIUS": 15, "OUTPUT": "memory:"}
    yield timed("A million trees", run("blowdown:plotvolumes", **usual, EQUATION=1))
    own = {"EQUATION": 3, "EXPRESSION": "@dbh^2 * @height / 26000"}
    yield timed("The same, by an expression", run("blowdown:plotvolumes", **usual, **own))


def tiles(folder: Path) -> Iterator[str]:
    heights = np.random.default_rng(1).integers(15, 30, (SIDE, SIDE)).astype(np.float32)
    first = gdal.GetDriverByName("GTiff").Create(
        str(folder / "first.tif"), SIDE, SIDE, 1, gdal.GDT_Float32, ["COMPRESS=DEFLATE"]
    )
    first.SetProjection(f"EPSG:{scenes.EPSG}")
    first.WriteRaster(0, 0, SIDE, SIDE, heights.tobytes())
    del first
    (folder / "tiles").mkdir()
    for row, column in np.ndindex(*TILES):
        path = shutil.copyfile(folder / "first.tif", folder / "tiles" / f"{row}_{column}.tif")
        left, top = scenes.LEFT + column * SIDE, scenes.TOP - row * SIDE
        gdal.Open(str(path), gdal.GA_Update).SetGeoTransform((left, 1, 0, top, 0, -1))
    given = {"FOLDER": str(folder / "tiles"), "OUTPUT": str(folder / "all.vrt")}
    yield timed("A mosaic of 2,000 tiles", run("blowdown:mosaic", **given))
    started = time.perf_counter()
    QgsRasterLayer(given["OUTPUT"])
    yield noted("Opening it as a layer", f"{time.perf_counter() - started:.1f} s")


def harvester(folder: Path) -> Iterator[str]:
    """A stem has two positions and four logs. A run on one stem shows what QGIS itself takes."""

    def stem(key: int) -> str:
        x, y = 12 + key / 1e6, 46 + key % 997 / 1e4
        where = made_hpr.position(x, y) + made_hpr.position(x, y, made_hpr.CRANE)
        return made_hpr.stem(key, made_hpr.log(key % 89 / 100, key % 89 / 90) * 4, where)

    made_hpr.write(folder / "one" / "0.hpr", [stem(0)])
    size = 0
    for at in range(HPR_FILES):
        stems = map(stem, range(at * STEMS_EACH, (at + 1) * STEMS_EACH))
        size += made_hpr.write(folder / "all" / f"{at}.hpr", stems, f"m{at % 5}").stat().st_size
    for work, name in (("One stem", "one"), (f"200,000 stems, {size / 1e9:.1f} GB", "all")):
        started = time.process_time()
        given = {"FOLDER": str(folder / name), "OUTPUT": str(folder / f"{name}.gpkg")}
        yield timed(work, run("blowdown:harvester", **given))
    yield noted("Of that, on the processor", f"{time.process_time() - started:.1f} s")


def parcels(folder: Path) -> Iterator[str]:
    """A cadastre of squares over a valley, whose blowdowns come one by one and dissolved."""
    scene, side = scenes.VALLEY.scene(), scenes.VALLEY.side / PARCELS_ACROSS
    corners = np.argwhere(np.ones((PARCELS_ACROSS, PARCELS_ACROSS)))
    rings = (corners[:, None] + [(0, 0), (1, 0), (1, 1), (0, 1)]) * (side, -side)
    owners = [f"Owner {at % 200}" for at in range(len(rings))]
    scenes.write_polygons(
        folder / "parcels.gpkg", rings + np.array([scenes.LEFT, scenes.TOP]), owners
    )
    merged = "SELECT ST_Union(geom) AS geom FROM blowdowns"
    gdal.VectorTranslate(str(folder / "one.gpkg"), str(scene.blowdowns), SQLStatement=merged)
    given = {"PARCELS": folder / "parcels.gpkg", "OWNER_FIELD": "region", "GROUP_FIELD": None}
    storms = (scene, replace(scene, blowdowns=folder / "one.gpkg"))
    apart, dissolved = in_turn([partial(cases.estimate, each, **given) for each in storms], 3)
    yield timed("564 polygons on 20,164 parcels", apart)
    yield timed("  dissolved into one", dissolved, "its parts", apart.seconds, 1.2)
