"""How often the checks of plots, rasters, damage and receipts fire on good runs.

python -m studies.false_alarms [RUNS]

The simulated inventories have 15 to 200 plots, in stands of 4 to 45 m, with clearings and five
kinds of noise up to heavy tails. The real forests have subsets of their plots, damage in five
styles, receipts drawn from the model, and in every third run a portable model. Notes are not
counted, nor are warnings that state a fact. Of 400 runs each:

    Forest      Grave   Any warning   Mostly for
    Simulated   0.5%    1.8%          a single plot that is far off
    Gail        0.8%    0.8%          an evenly split receipt, taken for a repeated one
    Nouragues   0.2%    0.5%          the same
    Vercors     0.5%    0.8%          the same
"""

from __future__ import annotations

import sys
import tempfile
from collections import Counter
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np
from shapely.geometry import Point, box

from blowdown import cos_engine
from blowdown.cos_engine.example import gaussian_field
from blowdown.cos_engine.frontend import Message, Rank, about_cubic_metres
from blowdown.scripts.checkout import ROOT

from .datasets import read_features, read_raster
from .tables import print_table

DATA = ROOT.parent / "shared" / "data"
# The raster, the plots, their field and radius, and the polygons.
FORESTS = {
    "Gail": ("gail/chm_3m.tif", "gail/plots.gpkg", "volume", 20, "gail/blowdowns.gpkg"),
    **{
        f"Nouragues, {field}": (
            "nouragues/chm.tif", "nouragues/plots_all.gpkg", field, None, "nouragues/plots_all.gpkg"
        )
        for field in ("ba_m2_ha", "agb_t_ha")
    },
    "Vercors": ("quatre_montagnes/chm.tif", "quatre_montagnes/plots.gpkg", "ba_m2_ha", 15, ""),
}  # fmt: skip
# These state a fact of the inputs, and are right wherever they are given.
FACTS = ("heights.extrapolated", "heights.after_the_storm", "blowdowns.no_trees")
SIDE, CELL = 400, 2.0
NOISES = ("normal", "gamma", "lognormal", "student", "log-student")


def simulated_run(seed: int) -> list[Message]:
    """Simulate an honest inventory, and return the warnings that it gets.

    It has 15 to 200 plots in forest 4 to 45 m high, with gaps, clearings and skewed volumes.
    """
    rng = np.random.default_rng(seed)
    count, stand = int(np.exp(rng.uniform(np.log(15), np.log(201)))), rng.uniform(4, 45)
    stands, crowns, clearings = (gaussian_field(rng, (SIDE, SIDE), size) for size in (90, 5, 60))
    heights = stand * np.clip(1 + rng.uniform(0.2, 0.35) * stands, 0.1, 1.5)
    heights *= np.clip(1 + 0.12 * crowns, 0, 1.25) * (crowns > -1.7)
    heights *= clearings > rng.choice([-9, -1.3])
    places = rng.choice(25**2, count, replace=False)
    cells = 8 + 16 * np.column_stack(np.divmod(places, 25))
    means = np.array([heights[r - 5 : r + 5, c - 5 : c + 5].mean() for r, c in cells])
    power, scatter = rng.uniform(1, 1.7), rng.uniform(0.12, 0.4)
    usual = rng.uniform(0.6, 1.5) * 2.2 * min(stand, 30) ** 1.75 * (means / stand) ** power
    noise = {
        "normal": 1 + scatter * rng.standard_normal(count),
        "gamma": rng.gamma(scatter**-2, scatter**2, count),
        "lognormal": np.exp(scatter * rng.standard_normal(count)),
        "student": 1 + scatter / np.sqrt(2) * rng.standard_t(4, count),
        "log-student": np.exp(scatter / np.sqrt(2) * rng.standard_t(5, count)),
    }[NOISES[seed % len(NOISES)]]
    volumes = np.maximum(usual * noise * (means > 3), 0).round(seed % 2)  # saplings have none
    plots = [Point(CELL * column, -CELL * row) for row, column in cells]
    try:
        model = cos_engine.fit(cos_engine.Raster(heights, (0, 0), CELL), plots, volumes, radius=11)
    except cos_engine.BlowdownError as error:
        return [Message("run.refused", str(error), Rank.GRAVE)]
    loss = model.predict([box(x, -300, x + 40, -200) for x in range(100, 700, 60)])
    return [*(it for it in loss.warnings if it.code not in FACTS), *about_cubic_metres(model)]


@cache
def _forest(name: str) -> tuple[Any, ...]:
    heights, plots, field, radius, polygons = FORESTS[name]
    table = read_features(DATA / plots)
    shapes = [each.buffer(radius) if radius else each for each in table["geometry"]]
    fallen = read_features(DATA / polygons)["geometry"] if polygons else shapes
    return read_raster(DATA / heights), shapes, np.array(table[field]), fallen


def real_run(name: str, seed: int) -> list[Message]:
    """Return the warnings of a run on 25 or more of a real forest's plots.

    Its 5 to 40 polygons have a damage in one of the usual styles. Half of them are finished, in
    lots of two, with rounded receipts that are drawn from the model. Every third run is made by
    the portable copy of its model.
    """
    rng, (heights, plots, volumes, fallen) = np.random.default_rng(seed), _forest(name)
    some = rng.permutation(len(plots))[: rng.integers(25, len(plots) + 1)]
    polygons = [fallen[at] for at in rng.permutation(len(fallen))[: rng.integers(5, 41)]]
    model = cos_engine.fit(heights, [plots[at] for at in some], volumes[some])
    if seed % 3 == 0:
        with tempfile.TemporaryDirectory() as folder:
            model.save(Path(folder, "model.json"), portable=True)
            model = cos_engine.Model.load(Path(folder, "model.json")).on(heights)
    percents = 100 * rng.beta(rng.uniform(0.7, 3), 1, len(polygons))
    damage = [
        percents.round(1),
        percents.round(),
        10 * np.ceil(percents / 10),
        np.ceil(percents / 5) / 20,
        np.array(["0-20", "20-60", "60-100"])[np.digitize(percents, [20, 60])],
    ][seed % 5]
    predict = partial(model.predict, polygons, damage=damage, shared_error=20, harvest_factor=0.8)
    try:
        lots, losses = np.arange(len(polygons)) // 2, predict().draws(1, seed=seed)[0].clip(0)
    except cos_engine.BlowdownError as error:
        return [Message("run.refused", str(error), Rank.GRAVE)]
    receipts = np.bincount(lots, 0.8 * losses) * rng.normal(1, 0.075, lots[-1] + 1)
    # A lot's receipt is split evenly, or stands on one of its polygons.
    parts = 1 / np.bincount(lots)[lots] if seed % 2 else np.where(np.diff(lots, prepend=-1), 1, 0)
    hauled = np.array([float(f"{each:.2g}") for each in receipts[lots] * parts])
    hauled[(lots % 2 == 1) | (hauled == 0)] = np.nan
    return [it for it in predict(hauled=hauled, lots=lots).warnings if it.code not in FACTS]


def main(count: int = 400) -> None:
    """Print a row for each forest. Notes, such as that a plot is partly covered, are no alarms."""
    kinds: dict[str, Callable[[int], list[Message]]] = {"Simulated": simulated_run}
    kinds.update({name: partial(real_run, name) for name in FORESTS if DATA.is_dir()})
    rows = []
    for name, run in kinds.items():
        runs = [[it for it in run(seed) if it.rank < Rank.NOTE] for seed in range(count)]
        grave = np.mean([any(it.rank == Rank.GRAVE for it in each) for each in runs])
        codes = Counter(it.code for each in runs for it in each).most_common()
        found = ", ".join(f"{code} {times}" for code, times in codes)
        rows.append([name, f"{grave:.1%}", f"{np.mean(list(map(bool, runs))):.1%}", found])
    print_table(f"{count} good runs each", ["Forest", "Grave", "Any", "Which"], rows)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
