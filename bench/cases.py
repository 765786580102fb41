"""What is timed. Each case runs in a process of its own, and gives lines of the table."""

from __future__ import annotations

import shutil
import subprocess
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from . import ROOT, scenes
from .rows import noted, timed
from .scenes import Recipe, Scene
from .timing import Run, in_turn, run

GAIL = ROOT.parent / "shared" / "data" / "gail"
ZONAL = "Zonal statistics"
MAP_CELL = 10.0
SAMPLED_SQUARES = 300  # along a side


def gail_scene(folder: Path, cell: int) -> Scene:
    """A copy, since QGIS writes beside the files that it opens."""
    names = (f"chm_{cell}m.tif", "plots.gpkg", "blowdowns.gpkg")
    return Scene(*(shutil.copyfile(GAIL / name, folder / name) for name in names))


def gail(folder: Path, cell: int) -> Iterator[str]:
    work = f"Gail, {cell} m"
    if not GAIL.is_dir():
        yield noted(work, "skipped: the real data are not in ../shared/data")
        return
    scene = gail_scene(folder, cell)
    works = [partial(estimate, scene), partial(estimate, scene, CANOPY=1), partial(_zonal, scene)]
    works += [partial(_cross_validate, scene)] if cell == 3 else []
    estimated, structured, zonal, *validation = in_turn(works, 11)
    yield timed(work, estimated, ZONAL, zonal.seconds, 2 if cell == 3 else 1)
    yield timed(f"{work}, structure", structured, ZONAL, zonal.seconds, 3 if cell == 3 else 2)
    if validation:
        yield timed(
            f"{work}, 10-fold validation", validation[0], "the estimate", estimated.seconds, 1
        )
        if seconds := _krige(scene, folder):
            yield timed(work, estimated, "gstat's krige", seconds, 1 / 7)
        else:
            yield noted(work, "gstat skipped: it needs R with the packages gstat and sf")


def storm(work: str, recipe: Recipe, target: float, rounds: int) -> Iterator[str]:
    scene = recipe.scene()
    estimated, zonal = in_turn([partial(estimate, scene), partial(_zonal, scene)], rounds)
    yield timed(work, estimated, ZONAL, zonal.seconds, target)


def most_plots() -> Iterator[str]:
    yield timed("5,000 plots, 5,640 polygons", estimate(scenes.MOST_PLOTS.scene()))


def stands(folder: Path) -> Iterator[str]:
    """A register of 20,000 stands of 2 ha, under 5,000 blowdowns."""
    scene, path = scenes.DISTRICT.scene(), folder / "stands.gpkg"
    scenes.write_stands(path, scene, scenes.DISTRICT, 20_000)
    register = {"STANDS": path, "STAND_VOLUME_FIELD": "volume"}
    yield timed("20,000 stands", estimate(scene, **register, PLOTS=None))
    yield timed("with 10 plots and structure", estimate(scene, **register, CANOPY=1))


def stock_map(folder: Path) -> Iterator[str]:
    """Zonal statistics is timed on a block of the squares, and scaled up."""
    scene = scenes.VALLEY.scene()
    count = (scenes.VALLEY.side / MAP_CELL) ** 2
    corners = np.mgrid[:SAMPLED_SQUARES, :SAMPLED_SQUARES].reshape(2, -1).T[:, None, ::-1]
    rings = (corners + np.array([[0, 0], [0, 1], [1, 1], [1, 0]])) * (MAP_CELL, -MAP_CELL)
    sample = Scene(scene.chm, scene.plots, folder / "squares.gpkg")
    rings += np.array([scenes.LEFT, scenes.TOP])
    scenes.write_polygons(sample.blowdowns, rings, ["-"] * len(rings))
    model, output = _saved_model(scene, folder), str(folder / "map.tif")
    mapping = partial(run, "blowdown:map", **model, CELL_SIZE=MAP_CELL, OUTPUT=output)
    mapped, zonal = in_turn([mapping, partial(_zonal, sample)], 3)
    yield timed(f"Map of {count:,.0f} cells", mapped, ZONAL, zonal.seconds * count / len(rings), 1)


def planning(folder: Path) -> Iterator[str]:
    scene = scenes.VALLEY.scene()
    terms = {"BLOWDOWNS": scene.blowdowns, "COUNT": 20, "PLOT_RADIUS": scenes.RADIUS}
    model = _saved_model(scene, folder)
    plan = partial(run, "blowdown:planplots", **model, **terms, OUTPUT="memory:")
    yield timed("Planning 20 plots, 564 polygons", in_turn([plan], 3)[0])


def _model(scene: Scene) -> dict[str, Any]:
    plots = {"PLOTS": scene.plots, "VOLUME_FIELD": "volume", "PLOT_RADIUS": scenes.RADIUS}
    return {"CHM": scene.chm, **plots}


def _saved_model(scene: Scene, folder: Path) -> dict[str, Any]:
    path = str(folder / "model.json")
    run("blowdown:fit", **_model(scene), MODEL=path)
    return {"MODEL": path, "CHM": scene.chm}


def estimate(scene: Scene, **options: Any) -> Run:
    given = {**_model(scene), "BLOWDOWNS": scene.blowdowns, "GROUP_FIELD": "region", **options}
    return run("blowdown:estimate", **given, OUTPUT="memory:", TOTALS="memory:")


def _cross_validate(scene: Scene) -> Run:
    return run("blowdown:crossvalidate", **_model(scene), FOLDS=10, OUTPUT="memory:")


def _zonal(scene: Scene, output: str = "memory:") -> Run:
    mean = {"RASTER_BAND": 1, "STATISTICS": [2], "COLUMN_PREFIX": "height_"}
    layers = {"INPUT": scene.blowdowns, "INPUT_RASTER": scene.chm}
    return run("native:zonalstatisticsfb", **layers, **mean, OUTPUT=output)


def _krige(scene: Scene, folder: Path) -> float | None:
    """gstat is handed the mean heights, so its time is that of kriging alone."""
    probe = ["Rscript", "-e", "library(sf); library(gstat)"]
    if not shutil.which(probe[0]) or subprocess.run(probe, capture_output=True).returncode:
        return None
    circles = folder / "circles.gpkg"
    run("native:buffer", INPUT=scene.plots, DISTANCE=scenes.RADIUS, OUTPUT=str(circles))
    files = [str(folder / name) for name in ("plot-heights.gpkg", "blowdown-heights.gpkg")]
    for polygons, file in zip((circles, scene.blowdowns), files):
        _zonal(Scene(scene.chm, scene.plots, polygons), file)
    script = str(Path(__file__).with_name("krige.R"))
    return float(subprocess.check_output(["Rscript", script, *files]))
