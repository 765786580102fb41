"""How often does a mosaic warn of good tiles, and how often does it catch or mend bad ones?

``python -m studies.tiles [RUNS]`` cuts the real canopy heights into tiles in random ways. The
terrain under the surfaces is made up, with slopes of up to 45° on average and cliffs beyond that.

With RUNS = 60, squares of five rasters are cut into 4 to 25 tiles of 12 to 100 cells. Good tiles
include a clearing or a young stand that ends at the seams, and a tile from a later flight. All 720
runs with collars gave every height. Of 180 runs each, a tile that was 47 m higher was named in 148,
one 10 m higher in 114, one in feet in 154 and one in centimetres in 157. The rasters have wide
gaps, and a step is easily missed where tiles meet along only a dozen cells.
"""

from __future__ import annotations

import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path

import numpy as np
from osgeo import gdal

from blowdown.cos_engine.example import gaussian_field
from blowdown.cos_engine.frontend import Message, Progress, Rank
from blowdown.jobs.mosaic import write_mosaic
from blowdown.layers.gdal_files import write_geotiff
from blowdown.scripts import headless

from . import DATA
from .tables import print_table

RASTERS = (
    *("gail/chm_1m.tif", "gail/chm_3m.tif", "nouragues/chm.tif"),
    *("quatre_montagnes/chm.tif", "point_clouds/chm_chablais3.tif"),
)
KINDS = ("canopy", "canopy in cm", "surface", "terrain")
GOOD = ("as it is", "clearing to a seam", "young stand to a seam", "other flight")
STEPS = {"47 m higher": (1, 47), "10 m higher": (1, 10), "feet": (3.28, 0), "cm": (100, 0)}
COLLARS = ("collars of 0", "collars of -32768", "slanting collars of 0")
NODATA = -9999.0


@dataclass(frozen=True)
class Cut:
    """A piece of forest, and how it is cut into tiles."""

    canopy: np.ndarray
    ground: np.ndarray
    cell: float
    count: int  # of tiles along a side
    overlap: int

    def windows(self) -> Iterator[tuple[slice, ...]]:
        side = len(self.canopy) // self.count
        for place in product(range(self.count), repeat=2):
            yield tuple(slice(at * side, (at + 1) * side + self.overlap) for at in place)


def pieces(rng: np.random.Generator) -> Iterator[Cut]:
    """Yield squares of real canopy, at cells of 0.5 to 15 m, of which a fifth or more has data."""
    datasets = [gdal.Open(str(DATA / name)) for name in RASTERS]
    places = []
    for each in datasets:
        coarse = each.ReadAsArray(buf_xsize=each.RasterXSize // 8, buf_ysize=each.RasterYSize // 8)
        places.append(8 * np.argwhere(coarse >= 0))
    while True:
        at, count, coarser = (
            rng.integers(len(RASTERS)),
            rng.integers(2, 6),
            rng.choice([1, 1, 2, 5]),
        )
        dataset, side = datasets[at], int(count * rng.choice([12, 25, 50, 100]))
        size = int(side * coarser)
        room = np.array([dataset.RasterYSize, dataset.RasterXSize]) - size
        if room.min() < 0:
            continue
        row, column = np.clip(rng.choice(places[at]) - size // 2, 0, room).tolist()
        fine = dataset.ReadAsArray(column, row, size, size)
        canopy = (
            np.where(fine == NODATA, np.nan, fine).reshape(side, coarser, side, -1).mean((1, 3))
        )
        if np.isfinite(canopy).mean() < 0.2:
            continue
        cell = dataset.GetGeoTransform()[1] * coarser
        ground = sum(reach * gaussian_field(rng, canopy.shape, reach) for reach in (2, 8, 30))
        ground *= rng.uniform(0.02, 1) * cell / np.hypot(*np.gradient(ground)).mean()
        overlap = int(rng.choice([0, 0, 0, 1, 5]))
        yield Cut(canopy, ground - ground.min() + rng.uniform(0, 1500), cell, int(count), overlap)


def mosaic(
    cut: Cut, kind: str, case: str, rng: np.random.Generator
) -> tuple[list[Message], str, bool]:
    """Return a mosaic's warnings, the odd tile's name, and whether its cells are right."""
    windows, canopy = list(cut.windows()), cut.canopy.copy()
    known = [np.isfinite(canopy[each]).mean() for each in windows]
    odd = rng.choice(np.flatnonzero(known >= np.median(known)))
    if case.endswith("to a seam"):
        canopy[windows[odd]] *= 0 if "clearing" in case else rng.uniform(0.2, 0.6)
        canopy[windows[odd]] = canopy[windows[odd]][::-1, ::-1]  # other trees than next door
    heights = canopy * (kind != "terrain") + (0 if "canopy" in kind else cut.ground)
    heights = (heights * (100 if "cm" in kind else 1)).round(2).astype(np.float32)
    collar = 0
    with tempfile.TemporaryDirectory() as folder:
        for at, window in enumerate(windows):
            values = np.nan_to_num(heights[window], nan=NODATA)
            if at == odd and case in STEPS:
                values = np.nan_to_num(np.polyval(STEPS[case], heights[window]), nan=NODATA)
            if at == odd and case == "other flight" and kind != "terrain":
                grown = 1.04 * np.roll(canopy, 1, axis=1)[window] - canopy[window]
                values = heights[window] + grown * (100 if "cm" in kind else 1)
                values = np.nan_to_num(values, nan=NODATA)
            if case in COLLARS:
                collar, blank = 4, float(case.rpartition(" ")[2])
                values = np.pad(values, collar, constant_values=blank)
                if "slanting" in case:  # heights reach into one half of the western collar
                    rows = slice(window[0].start, window[0].start + len(values) // 3)
                    west = heights[rows, max(window[1].start - collar, 0) : window[1].start]
                    values[collar : collar + len(west), : west.shape[1]] = np.nan_to_num(
                        west, nan=NODATA
                    )
            top, left = ((each.start - collar) * cut.cell for each in window)
            grid = (500_000 + left, cut.cell, 0, 5_200_000 - top, 0, -cut.cell)
            write_geotiff(Path(folder, f"{at:02}.tif"), values, grid, "", NODATA)
        _, warnings = write_mosaic(Path(folder), Path(folder, "all.vrt"), Progress())
        warnings = [each for each in warnings if each.code != "tiles.all_without_crs"]  # for speed
        made = gdal.Open(str(Path(folder, "all.vrt")))
        left, _, _, top, _, _ = made.GetGeoTransform()
        start = (round(each / cut.cell) for each in (500_000 - left, top - 5_200_000))
        cells = made.ReadAsArray(*start, *heights.shape)
    is_same = cells is not None and np.array_equal(cells[heights > -1], heights[heights > -1])
    return warnings, f"{odd:02}.tif", is_same


def main(runs: str = "100") -> None:
    headless.start()
    rng, found = np.random.default_rng(1), Counter[tuple[str, str, str]]()
    for _, cut in zip(range(int(runs)), pieces(rng)):
        for kind, case in product(KINDS, (*GOOD, *STEPS, *COLLARS)):
            if "cm" in kind and case in STEPS:
                continue
            abutting = replace(cut, overlap=0)
            warnings, odd, is_same = mosaic(abutting if case in COLLARS else cut, kind, case, rng)
            found[kind, case, "runs"] += 1
            found[kind, case, "warned"] += bool(warnings)
            found[kind, case, "grave"] += any(each.rank == Rank.GRAVE for each in warnings)
            found[kind, case, "named"] += any(odd in each for each in warnings)
            found[kind, case, "same"] += is_same and not warnings
    for title, cases, what in (
        ("Good tiles: runs with a warning", GOOD, "warned"),
        ("One odd tile: runs that name it", STEPS, "named"),
        ("Runs with every height in place, and no warning", (GOOD[0], *COLLARS), "same"),
    ):
        rows = [
            [case, *(str(found[it, case, what]) if found[it, case, "runs"] else "" for it in KINDS)]
            for case in cases
        ]
        print_table(f"{title}, of {runs}", ["", *KINDS], rows)
    good, warned, grave = (
        sum(found[kind, case, what] for kind, case in product(KINDS, GOOD))
        for what in ("runs", "warned", "grave")
    )
    print(f"\nOf {good} good runs, {warned} got a warning and {grave} a grave one.")


if __name__ == "__main__":
    main(*sys.argv[1:])
