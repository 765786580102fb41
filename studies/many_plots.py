"""How far the sketch and its few factors stray from the eigenvectors, on made inventories.

python -m studies.many_plots [PLOTS]

On eleven inventories of 700 plots, the bounds of the logs of σ², τ² and the range are off by up to
8% of their interval, or 16% with the spherical kernel.
"""

from __future__ import annotations

import sys
from typing import Any
from unittest.mock import patch

import numpy as np
from scipy.spatial.distance import cdist
from shapely.geometry import Point, box

from blowdown import cos_engine
from blowdown.cos_engine import Options, Priors
from blowdown.cos_engine.base.arrays import Floats
from blowdown.cos_engine.stages import posterior

from .tables import print_table

SIDE, CELL = 12_000, 5
# The range, the standard deviations of site and plot, the plots' layout, and the model.
CASES: dict[str, tuple[float, float, float, str, Options]] = {
    "usual": (2000, 90, 90, "scattered", Options()),
    "no site effect": (2000, 0, 90, "scattered", Options()),
    "a weak one": (3000, 20, 90, "scattered", Options()),
    "short range": (80, 90, 60, "scattered", Options()),
    "long range": (30_000, 90, 60, "scattered", Options()),
    "clusters": (300, 90, 60, "clusters", Options()),
    "dense, hardly any noise": (1500, 90, 5, "dense", Options()),
    "structure": (2000, 90, 90, "scattered", Options(canopy="structure")),
    "Matérn": (2000, 90, 40, "scattered", Options(kernel="matern32")),
    "spherical": (2000, 90, 60, "scattered", Options(kernel="spherical")),
    "published priors": (2000, 90, 90, "scattered", Options(priors=Priors())),
}


def _places(layout: str, count: int, rng: np.random.Generator) -> Floats:
    if layout == "clusters":
        square = np.array([[0, 0], [60, 0], [0, 60], [60, 60]])
        return (rng.uniform(300, SIDE - 300, (count // 4, 1, 2)) + square).reshape(-1, 2)
    if layout == "dense":
        lattice = np.column_stack(np.divmod(np.arange(count), int(np.sqrt(count))))
        return 40 + 58 * lattice + rng.uniform(-8, 8, (count, 2))
    return rng.uniform(50, SIDE - 50, (count, 2))


def errors(case: str, count: int) -> list[float]:
    """Return the worst errors of polygons, totals and the logs of σ², τ² and the range.

    Each is a share of its interval's width.
    """
    range_, site, noise, layout, options = CASES[case]
    rng, steps = np.random.default_rng(list(CASES).index(case)), np.arange(SIDE // CELL)
    heights = 20 + 6 * np.outer(np.sin(steps / 37), np.cos(steps / 51))
    xy = _places(layout, count, rng)
    root = np.linalg.cholesky(np.exp(-3 / range_ * cdist(xy, xy)))
    under = heights[((SIDE - xy[:, 1]) // CELL).astype(int), (xy[:, 0] // CELL).astype(int)]
    volumes = 200 + 25 * under + site * root @ rng.normal(size=len(xy))
    volumes += rng.normal(0, noise, len(xy))
    raster = cos_engine.Raster(heights + rng.normal(0, 2, heights.shape), (0, SIDE), CELL)
    corners = xy[rng.integers(len(xy), size=300)] + rng.normal(0, [[40], [400]] * 150, (300, 2))
    sizes = np.exp(rng.uniform(2, 5.7, corners.shape))
    blowdowns = [box(*low, *(low + size)) for low, size in zip(corners.clip(0, SIDE - 300), sizes)]

    def summaries() -> list[Any]:
        model = cos_engine.fit(
            raster, [Point(*at) for at in xy], volumes, radius=12, options=options
        )
        loss = model.predict(blowdowns, groups=np.arange(300) % 7)
        parameters = [[p.median, p.lower, p.upper] for p in model.parameters().values()][-3:]
        bounds = (np.array([each.median, *each.interval()]) for each in (loss, loss.totals))
        return [*bounds, np.log(parameters).T]

    with patch.object(posterior, "MANY_PLOTS", np.inf):
        exact = summaries()
    return [np.max(np.abs(a - b) / (b[2] - b[1])) for a, b in zip(summaries(), exact)]


if __name__ == "__main__":
    plots = int(sys.argv[1]) if sys.argv[1:] else 700
    rows = ([case, *(f"{error:.2%}" for error in errors(case, plots))] for case in CASES)
    print_table(f"{plots} plots", ["Case", "Polygons", "Totals", "Parameters"], rows)
