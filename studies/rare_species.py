"""Whether the intervals hold for a species that is a twentieth of the forest, and grows in clumps.

python -m studies.rare_species [STORMS]

Of 1,000 storms, 30 had it on one of the 40 plots, 206 on two or three, 333 on four or five, and 424
on more. The 95% interval held its total in 50, 91, 96 and 98% of them. A species that is on no plot
is estimated as 0.
"""

from __future__ import annotations

import sys
from collections.abc import Container

import numpy as np
from scipy.spatial import cKDTree
from shapely.geometry import box

from blowdown import cos_engine
from blowdown.cos_engine.example import gaussian_field

from .tables import print_table

CELL, BLOCK, BLOCKS, PLOTS, POLYGONS = 5.0, 10, 14, 40, 60
FOUND_ON = ((1, 1), (2, 3), (4, 5), (6, 9), (10, PLOTS))


def one_storm(seed: int, only: Container[int] = range(PLOTS + 1)) -> tuple[int, bool] | None:
    """Return how many plots have the species, and whether its 95% interval holds its total.

    A storm is passed over unless that number is among ``only``.
    """
    rng, shape = np.random.default_rng(seed), (BLOCK * BLOCKS,) * 2
    heights = np.clip(24 + 5 * gaussian_field(rng, shape, 25), 2, None)
    stock = (30 + 24 * heights) * rng.gamma(3, 1 / 3, shape)
    centres = rng.uniform(0, shape[0], (rng.integers(3, 40), 2))
    distances = cKDTree(centres).query(np.indices(shape).T)[0]
    cover = rng.uniform(0.05, 0.15)  # of the clumps, in which it has a share of the trees
    rare = stock * (distances < np.quantile(distances, cover)) * (rng.random(shape) < 0.05 / cover)
    corners = BLOCK * np.column_stack(np.divmod(rng.permutation(BLOCKS**2), BLOCKS))
    squares = list(zip(corners, [3] * PLOTS + [BLOCK] * POLYGONS))
    shapes = [box(*CELL * np.array([c, -r - n, c + n, -r])) for (r, c), n in squares]
    whole, own = (
        np.array([each[r : r + n, c : c + n].mean() for (r, c), n in squares])
        for each in (stock, rare)
    )
    if np.count_nonzero(own[:PLOTS]) not in only:
        return None
    raster = cos_engine.Raster(heights, (0, 0), CELL)
    model = cos_engine.fit(raster, shapes[:PLOTS], whole[:PLOTS], species={"rare": own[:PLOTS]})
    lower, upper = model.predict(shapes[PLOTS:]).totals.species["rare"].interval()
    truth = own[PLOTS:].sum() * (BLOCK * CELL) ** 2 / 10_000
    return np.count_nonzero(own[:PLOTS]), lower[0] <= truth <= upper[0]


def main(storms: int = 1500) -> None:
    found, holds = np.transpose([one_storm(seed) for seed in range(storms)])
    rows = []
    for least, most in FOUND_ON:
        some = holds[(least <= found) & (found <= most)]
        rows.append([f"{least} to {most}", str(len(some)), f"{some.mean():.1%}"])
    print_table("A species in clumps", ["On plots", "Storms", "Total in 95%"], rows)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
