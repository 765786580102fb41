"""Inputs as they are delivered: a million trees, and 2,000 tiles."""

from __future__ import annotations

import shutil
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from osgeo import gdal
from qgis.core import QgsRasterLayer

from . import scenes
from .rows import noted, timed
from .timing import run

TREES, PLOTS = 1_000_000, 40_000
TILES, SIDE = (40, 50), 500  # a side in cells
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
