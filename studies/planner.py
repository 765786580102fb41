"""Do planned plots narrow the total's interval more than others, and by as much as promised?

Each landscape is an example storm on 4 m cells with half its plots. Each storm on it is a new
draw of the true volumes. Ten plots are added by every layout, measured, and the model refitted.

It takes five to seven minutes. The total's mean width, as a share of that before, is as follows.
The best of 20 random layouts is that over a landscape's storms. The luckiest is picked anew for
each storm, after seeing the volumes, which no crew could do.

    Landscape   Promised   Planned   Grid    Random   Best random   Luckiest random
    1           0.744      0.744     0.845   0.886    0.853         0.772
    2           0.586      0.566     0.763   0.823    0.731         0.692
    3           0.734      0.709     0.847   0.900    0.841         0.760
    4           0.766      0.758     0.838   0.876    0.836         0.771

With the planned plots, 95% intervals held 93.9% of the polygons' losses. Where the mean chance of a
loss over 30 m³ was 0.003, 0.160, 0.504, 0.826 and 0.999, that came true for 0.002, 0.145, 0.517,
0.855 and 0.999 of the polygons.
"""

from __future__ import annotations

import argparse
import time
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from shapely.geometry import Point, Polygon
from shapely.ops import unary_union

from blowdown import cos_engine
from blowdown.cos_engine import Loss, Model, Raster
from blowdown.cos_engine.base.arrays import Floats
from blowdown.cos_engine.example import RADIUS, gaussian_field
from blowdown.cos_engine.geometry.outlines import Outlines
from blowdown.cos_engine.geometry.repair import read_polygons
from blowdown.cos_engine.inputs.raster import extent
from blowdown.cos_engine.inputs.raster_means import means

from .tables import print_table

CELL = 4.0
FIRST_PLOTS, NEW_PLOTS, RANDOM_LAYOUTS = 24, 10, 20
MIN_HEIGHT = 8.0
THRESHOLD = 30.0  # m³, about a lorry load
CHANCE_CLASSES = np.array([0, 0.05, 0.35, 0.65, 0.95, 1.0001])


@dataclass(frozen=True)
class Landscape:
    """The heights, blowdowns and first plots that a series of storms has in common."""

    heights: Floats  # (rows, columns)
    origin: tuple[float, float]
    blowdowns: list[Polygon]
    plots: Floats  # (plots, 2)

    @classmethod
    def made(cls, seed: int) -> Landscape:
        storm = cos_engine.example_storm(seed)
        rows, columns = storm.before.shape
        heights = storm.before.reshape(rows // 2, 2, columns // 2, 2).mean(axis=(1, 3))
        plots = np.array([plot.coords[0] for plot in storm.plots[:FIRST_PLOTS]])
        return cls(heights, storm.origin, storm.blowdowns, plots)

    def raster(self, values: Floats) -> Raster:
        return Raster(values, self.origin, CELL)

    def measured(self, stock: Raster, centres: Floats) -> Model:
        volumes, _, *_ = means(stock, Outlines.circles(centres, RADIUS))
        points = [Point(*centre) for centre in centres.tolist()]
        return cos_engine.fit(self.raster(self.heights), points, volumes, radius=RADIUS)

    def rival_layouts(self, random: np.random.Generator) -> list[Floats]:
        """Return a regular grid and then random layouts, all in standing forest like a plan's."""
        left, bottom, right, top = extent(self.raster(self.heights))
        tried = random.uniform((left + 20, bottom + 20), (right - 20, top - 20), (3000, 2))
        tall = means(self.raster(self.heights), Outlines.circles(tried, RADIUS))[0] >= MIN_HEIGHT
        taken = unary_union([*self.blowdowns, *(Point(*xy).buffer(RADIUS) for xy in self.plots)])
        clear = (taken.distance(Point(*xy)) > RADIUS for xy in tried[tall].tolist())
        sites = tried[tall][np.fromiter(clear, dtype=bool)]

        rows = [(0.25, 3), (0.5, 4), (0.75, 3)]  # a triangular grid of ten
        shares = np.array([(0.5 + (i - (n - 1) / 2) / 4, y) for y, n in rows for i in range(n)])
        nodes = shares * (right - left, top - bottom) + (left, bottom)
        grid = sites[[np.hypot(*(sites - node).T).argmin() for node in nodes]]
        return [grid, *(_spaced(random.permutation(sites)) for _ in range(RANDOM_LAYOUTS))]


@dataclass(frozen=True)
class Outcome:
    """Widths of the total's 95% interval, as shares of that before the new plots."""

    promised: float
    planned: float
    grid: float
    random: Floats  # (layouts,)
    # With the planned plots:
    total_held: bool
    polygons_held: float
    chances: Floats  # (polygons,) of a loss above the threshold
    exceeded: Floats


def one_storm(land: Landscape, rivals: list[Floats], random: np.random.Generator) -> Outcome:
    """Draw true volumes, add plots by the plan and by each rival, and compare the results."""
    range_ = np.exp(random.uniform(np.log(300), np.log(1500)))
    site = 85 * gaussian_field(random, land.heights.shape, range_ / CELL)
    stock = land.raster(100 + 24 * land.heights + site + random.normal(0, 260, site.shape))
    outlines, _ = read_polygons(land.blowdowns)
    truth = means(stock, outlines)[0] * outlines.areas / 10_000

    def loss_with(new: Floats) -> Loss:
        return land.measured(stock, np.vstack([land.plots, new])).predict(land.blowdowns)

    def narrowing(loss: Loss) -> float:
        lower, upper = loss.totals.interval()
        return float(upper[-1] - lower[-1]) / plan.width

    first = land.measured(stock, land.plots)
    plan = first.plan_plots(land.blowdowns, NEW_PLOTS, RADIUS, min_height=MIN_HEIGHT)
    loss = loss_with(plan.centres)
    grid, *others = (narrowing(loss_with(layout)) for layout in rivals)
    (lower, upper), (least, most) = loss.interval(), loss.totals.interval()
    return Outcome(
        plan.widths[-1] / plan.width,
        narrowing(loss),
        grid,
        np.array(others),
        bool(least[-1] < truth.sum() < most[-1]),
        float(np.mean((lower <= np.maximum(truth, 0)) & (truth < upper))),
        loss.exceeds(THRESHOLD),
        (truth > THRESHOLD).astype(float),
    )


def run(landscape: int, storms: int, layouts: int = RANDOM_LAYOUTS) -> list[Outcome]:
    random, land = np.random.default_rng([7, landscape]), Landscape.made(landscape)
    rivals = land.rival_layouts(random)[: 1 + layouts]
    return [one_storm(land, rivals, random) for _ in range(storms)]


def mean_widths(outcomes: list[Outcome]) -> dict[str, float]:
    """Average each layout's width over the storms on one landscape."""
    random = np.array([each.random for each in outcomes])
    return {
        "Promised": float(np.mean([each.promised for each in outcomes])),
        "Planned": float(np.mean([each.planned for each in outcomes])),
        "Grid": float(np.mean([each.grid for each in outcomes])),
        "Random": float(random.mean()),
        "Best random": float(random.mean(axis=0).min()),
        # No layout at all: for each storm, whichever happened to measure the calmest values.
        "Luckiest random": float(random.min(axis=1).mean()),
    }


def reliability(outcomes: list[Outcome]) -> Floats:
    """Return, by class of chance, the polygons, their mean chance and the share that exceeded."""
    chances = np.concatenate([each.chances for each in outcomes])
    exceeded = np.concatenate([each.exceeded for each in outcomes])
    classes = np.digitize(chances, CHANCE_CLASSES) - 1
    counts = np.bincount(classes)
    return np.stack([counts, *(np.bincount(classes, x) / counts for x in (chances, exceeded))])


def _spaced(sites: Iterable[Floats]) -> Floats:
    kept = np.empty((0, 2))
    for site in sites:
        if len(kept) == NEW_PLOTS:
            break
        if np.all(np.hypot(*(kept - site).T) > 2 * RADIUS):
            kept = np.vstack([kept, site])
    return kept


def main(arguments: list[str] | None = None) -> None:
    """Run the storms on all landscapes, and print the tables."""
    parser = argparse.ArgumentParser(prog="python -m studies.planner", description=__doc__)
    parser.add_argument("--landscapes", type=int, default=4)
    parser.add_argument("--storms", type=int, default=25, help="on each landscape")
    chosen, started = parser.parse_args(arguments), time.perf_counter()
    if min(chosen.landscapes, chosen.storms) < 1:
        parser.error("use at least 1 landscape and 1 storm")

    results = [run(landscape, chosen.storms) for landscape in range(chosen.landscapes)]
    widths = list(map(mean_widths, results))
    print_table(
        "Mean width of the total's interval after ten more plots, as a share of that before",
        ["Landscape", *widths[0]],
        ([str(at + 1), *(f"{x:.3f}" for x in row.values())] for at, row in enumerate(widths)),
    )
    every = [outcome for outcomes in results for outcome in outcomes]
    print(
        f"\nAfter the planned plots, 95% intervals held the true total in "
        f"{sum(each.total_held for each in every)} of {len(every)} storms, and "
        f"{np.mean([each.polygons_held for each in every]):.1%} of the polygons' losses."
    )
    print_table(
        f"The chance of a loss above {THRESHOLD:.0f} m³, in classes",
        ["Polygons", "Mean chance", "Exceeded"],
        ([f"{n:.0f}", f"{said:.3f}", f"{seen:.3f}"] for n, said, seen in reliability(every).T),
    )
    print(f"\n{time.perf_counter() - started:.0f} s")


if __name__ == "__main__":
    main()
