"""The paper's simulation: predict two letter-shaped units from the square plots around them."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np
from scipy.spatial.distance import cdist
from shapely.geometry import box
from shapely.geometry.base import BaseGeometry
from shapely.ops import unary_union

from blowdown import cos_engine
from blowdown.cos_engine.base.arrays import Bools, Floats

SIDE = 27  # cells along the unit square, which is taken as a kilometre
CELL = 1000 / SIDE
PRIORS = cos_engine.Priors(1000.0, (2.0, 2.0), (2.0, 2.0), (0.006, 30.0), taper=600.0)
UNITS = ("small O", "small K", "large O", "large K")

# The middle 15 of the 27 rows. Capitals are the small units, and with the lower-case cells the
# large ones. Dots, and all other rows, are observed in plots of 3 × 3 cells.
_LETTERS = """
...ooooooooo...kkkkkkkkk...
...oooOOOooo...kKKkkkkKK...
...ooOoooOoo...kKKkkkKKk...
...oOO...OOo...kKKkkKKkk...
...oOo...oOo...kKKkKKkkk...
...oOo...oOo...kKKKKkkkk...
...OOo...oOO...kKKKkk......
...OOo...oOO...kKKkkk......
...OOo...oOO...kKKKkk......
...oOo...oOo...kKKKKkkkk...
...oOo...oOo...kKKkKKkkk...
...oOO...OOo...kKKkkKKkk...
...ooOoooOoo...kKKkkkKKk...
...oooOOOooo...kKKkkkkKK...
...ooooooooo...kkkkkkkkk...
"""


@dataclass(frozen=True)
class Replicates:
    """The predictor x and the response y on all cells, in each simulation."""

    x: Floats  # (replicates, rows, columns), the first row at the top
    y: Floats


@dataclass(frozen=True)
class Scores:
    """How well each unit was predicted over the replicates. Errors are of the predictive mean."""

    rmspe: Floats
    mpe: Floats
    coverage: Floats
    width: Floats


def masks() -> tuple[list[Bools], list[Bools]]:
    """Return the cells of each plot, and of each unit."""
    marks = np.full((SIDE, SIDE), ".")
    marks[6:21] = [list(row) for row in _LETTERS.split()]
    square = np.arange(SIDE)[:, None] // 3 * SIDE + np.arange(SIDE) // 3
    plots = [square == number for number in np.unique(square[marks == "."])]
    return plots, [np.isin(marks, list(letters)) for letters in ("O", "K", "Oo", "Kk")]


def simulate(count: int = 100, seed: int = 1) -> Replicates:
    """Draw replicates of y = 1 + 5x + ω + ε, with σ² = 2, φ = 5 and τ² = 1."""
    random = np.random.default_rng(seed)
    centres = np.argwhere(np.ones((SIDE, SIDE))) / SIDE
    root = np.linalg.cholesky(2 * np.exp(-5 * cdist(centres, centres)))
    x, field, noise = random.standard_normal((3, count, SIDE * SIDE))
    y = 1 + 5 * x + field @ root.T + noise
    return Replicates(x.reshape(-1, SIDE, SIDE), y.reshape(-1, SIDE, SIDE))


def load(path: Path) -> Replicates:
    """Read the replicates that R's seeds give, which are stored with the first row lowest."""
    with np.load(path) as stored:
        return Replicates(stored["x"][:, ::-1].astype(float), stored["y"][:, ::-1].astype(float))


def score(replicates: Replicates, method: Literal["cos", "block"]) -> Scores:
    """Fit each replicate's plots by one method, and score its predictions of the four units."""
    plot_masks, unit_masks = masks()
    plots, units = (list(map(_outline, each)) for each in (plot_masks, unit_masks))
    options = cos_engine.Options(priors=PRIORS, method=method)
    rows = []
    for x, y in zip(replicates.x, replicates.y):
        raster = cos_engine.Raster(x, (0.0, 0.0), CELL)
        values = [y[mask].mean() for mask in plot_masks]
        found = cos_engine.fit(raster, plots, values, options=options).predict(units).per_hectare
        rows.append([[y[mask].mean() for mask in unit_masks], found.mean, *found.interval()])
    truth, mean, lower, upper = np.array(rows).swapaxes(0, 1)
    return Scores(
        np.sqrt(np.mean((mean - truth) ** 2, axis=0)),
        np.median(np.abs(mean - truth), axis=0),
        np.mean((lower < truth) & (truth < upper), axis=0),
        np.mean(upper - lower, axis=0),
    )


def _outline(mask: Bools) -> BaseGeometry:
    cells = np.argwhere(mask).tolist()
    squares = [box(c * CELL, -(r + 1) * CELL, (c + 1) * CELL, -r * CELL) for r, c in cells]
    return unary_union(squares).simplify(1e-6)
