"""Whether intervals hold on simulated storms with damage ranges, growth, a bias and receipts.

    python -m studies.storms [STORMS [PLOTS [POLYGONS [RECEIPTS ...]]]]

The truth is made cell by cell, and shares no code with the model's covariances.

docs/studies.md has the main rows. The totals' figures for 50% have a standard error of 1.1 points
with 2,000 storms, which take 17 minutes for three rows, and of 3.5 with 200. Two further rows are:

    Storms  Plots  Polygons  Receipts      Totals              Hauled lots         95% width
    200     40     700       640, pooled   46.0, 75.0, 95.0%   52.2, 81.2, 95.2%   1.9%
    300     400    60        4             54.0, 80.3, 95.3%   53.1, 81.2, 95.8%   30%
"""

from __future__ import annotations

import sys
from collections.abc import Sequence

import numpy as np
from scipy.special import ndtr
from shapely.geometry import box

from blowdown import cos_engine
from blowdown.cos_engine.base.arrays import Floats
from blowdown.cos_engine.example import gaussian_field

from .tables import print_table

CELL, BLOCK = 5.0, 12  # each plot and polygon lies in a block of its own, so many cells across
GROWTH, SHARED_ERROR, RECEIPT_ERROR = 10.0, 20.0, 15.0
LEVELS = (0.5, 0.8, 0.95)
CLASSES = np.array([(0, 20), (20, 60), (60, 100), (100, 100)])


def one_storm(seed: int, plots: int, polygons: int, receipts: Sequence[int]) -> Floats:
    """Return a row for each number of receipts.

    It holds, for each level, whether the total's interval holds the truth; then for each level the
    share of the hauled lots whose intervals do; then the total's 95% width over its median.
    """
    rng, count = np.random.default_rng(seed), plots + polygons
    blocks = int(np.ceil(np.sqrt(1.4 * count)))
    shape = (BLOCK * blocks,) * 2
    heights = np.clip(24 + 5 * gaussian_field(rng, shape, 25), 2, None)
    site = gaussian_field(rng, shape, rng.uniform(10, 80))
    stock = 30 + 24 * heights + 60 * site + rng.normal(0, 300, shape)
    corners = BLOCK * np.column_stack(np.divmod(rng.permutation(blocks**2)[:count], blocks))
    sides = np.append(np.full(plots, 5), rng.integers(4, BLOCK + 1, polygons))
    shapes = [box(*CELL * np.array([c, -r - n, c + n, -r])) for (r, c), n in zip(corners, sides)]
    means = np.array([stock[r : r + n, c : c + n].mean() for (r, c), n in zip(corners, sides)])

    ranges = CLASSES[rng.integers(len(CLASSES), size=polygons)]
    errors = ndtr(0.51 * rng.normal() + 0.86 * rng.normal(size=polygons))
    shares = (ranges[:, 0] + errors * np.ptp(ranges, axis=1)) / 100
    grown = (1 + GROWTH / 100) ** rng.normal(1, 0.25)
    bias = (1 + SHARED_ERROR / 100) ** (rng.normal() / 1.96)
    losses = grown * shares * means[plots:] * (sides[plots:] * CELL) ** 2 / 10_000
    measured = losses.clip(1e-6) * (1 + RECEIPT_ERROR / 196 * rng.normal(size=polygons))

    raster = cos_engine.Raster(heights, (0, 0), CELL)
    model, rows = cos_engine.fit(raster, shapes[:plots], bias * means[:plots]), []
    for hauled in receipts:
        loss = model.predict(
            shapes[plots:],
            damage=[f"{low}-{high}" for low, high in ranges],
            growth=GROWTH,
            shared_error=SHARED_ERROR,
            hauled=np.where(np.arange(polygons) < hauled, measured, np.nan),
            hauled_error=RECEIPT_ERROR,
        )
        total = [_holds(loss.totals, losses.sum(), level)[0] for level in LEVELS]
        lots = [_holds(loss, losses, at)[:hauled].mean() if hauled else np.nan for at in LEVELS]
        rows.append([*total, *lots, np.ptp(loss.totals.interval()) / loss.totals.median[0]])
    return np.array(rows)


def _holds(estimate: cos_engine.Estimate, truth: Floats, level: float) -> np.ndarray:
    lower, upper = estimate.interval(level)
    return (lower < truth) & (truth < upper)


def main(storms: int = 2000, plots: int = 40, polygons: int = 60, *counts: int) -> None:
    receipts = counts or (0, 4, 40)
    found = np.mean([one_storm(seed, plots, polygons, receipts) for seed in range(storms)], axis=0)
    titles = [f"{what} in {level:.0%}" for what in ("Totals", "Hauled lots") for level in LEVELS]
    rows = [
        [str(count), *(f"{each:.1%}".replace("nan%", "") for each in row)]
        for count, row in zip(receipts, found)
    ]
    title = f"{storms} storms of {polygons} polygons and {plots} plots"
    print_table(title, ["Receipts", *titles, "Total's 95% width"], rows)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
