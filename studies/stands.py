"""Whether intervals hold on storms simulated from the model of a stand register.

    python -m studies.stands [STORMS]

Each storm draws every parameter from its prior, and makes the truth cell by cell. It has 49 stands
of 0.8 ha on average, 30 blowdowns of 0.01 to 0.8 ha, and 10 plots.
"""

from __future__ import annotations

import sys

import numpy as np
from scipy.spatial.distance import pdist
from shapely.geometry import box

from blowdown import cos_engine
from blowdown.cos_engine.base.arrays import Floats
from blowdown.cos_engine.example import gaussian_field

from .tables import print_table

CELL, BLOCK, BLOCKS = 500**0.5 / 4, 16, 7  # a plot is 4 cells across, and a stand 16 on average
MEAN, BIAS = 400.0, 25.0


def one_storm(seed: int) -> Floats:
    """Return a row for the stands alone, and one for them with ten plots.

    It holds whether the total's 95% interval holds the truth, the share of the polygons whose
    intervals do, and the total's width over its median.
    """
    rng, side = np.random.default_rng(seed), BLOCK * BLOCKS
    edges = np.arange(0, side + 1, BLOCK) + np.r_[0, rng.integers(-5, 6, BLOCKS - 1), 0]
    spans = list(zip(edges, edges[1:]))
    stands = [(*rows, *columns) for rows in spans for columns in spans]
    corners = BLOCK * np.column_stack(np.divmod(rng.permutation(BLOCKS**2)[:40], BLOCKS))
    sizes = np.append(np.full(10, 4), rng.integers(2, BLOCK + 1, 30))
    frames = stands + [(r, r + n, c, c + n) for (r, c), n in zip(corners, sizes)]
    shapes = [box(*CELL * np.array([left, -low, right, -top])) for top, low, left, right in frames]

    def means(cells: Floats) -> Floats:
        return np.array([cells[top:low, left:right].mean() for top, low, left, right in frames])

    cells = np.clip(22 + 6 * gaussian_field(rng, (side, side), 50), 1, None)
    heights, range_ = means(cells), np.exp(rng.uniform(*np.log([4 / np.pi**0.5, side * 2**0.5])))
    within = (16 + 2 * np.exp(-3 * pdist(np.argwhere(np.ones((4, 4)))) / range_).sum()) / 256
    share, sd = rng.random(), 0.25 * MEAN * np.exp(0.35 * rng.normal())
    residuals = np.sqrt(share / within) * gaussian_field(rng, cells.shape, range_)
    residuals += np.sqrt(16 * (1 - share)) * rng.standard_normal(cells.shape)
    relative, intercept = heights / heights[:49].mean(), rng.normal(0, 0.5 * MEAN)
    truth = intercept + (MEAN - intercept) * relative
    truth += sd * np.sqrt(relative.clip(0.25)) * means(residuals)
    errors = 0.05 * 10 ** rng.random() * rng.standard_normal(49)
    errors += np.log1p(BIAS / 100) / 1.96 * rng.normal()
    stated = truth[:49] + MEAN * relative[:49].clip(0.25) * errors

    register, rows = cos_engine.Stands(shapes[:49], stated.clip(0), BIAS), []
    raster, truths = cos_engine.Raster(cells, (0, 0), CELL), truth[59:].clip(0)
    for plots in (slice(0), slice(49, 59)):
        model = cos_engine.fit(raster, shapes[plots], truth[plots].clip(0), stands=register)
        loss = model.predict(shapes[59:])
        (low, high), (lower, upper) = np.ravel(loss.totals.interval()), loss.per_hectare.interval()
        inside = np.mean((lower <= truths) & (truths <= upper))
        rows.append([low < truth[59:] @ loss.area < high, inside, (high - low) / loss.median.sum()])
    return np.array(rows)


def main(storms: int = 1000) -> None:
    found = np.mean([one_storm(seed) for seed in range(storms)], axis=0)
    evidence = ("Stands", "Stands and 10 plots")
    rows = [[name, *(f"{each:.1%}" for each in row)] for name, row in zip(evidence, found)]
    titles = ["Evidence", "Totals held", "Polygons held", "Total's width"]
    print_table(f"95% intervals on {storms} storms", titles, rows)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
