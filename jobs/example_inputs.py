"""Gives the example's heights and plots as a mapping agency and a field crew deliver them."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..cos_engine.example import Storm

COARSER = 2  # the terrain's cells, in those of the surface
SPECIES = {"Picea abies": 0.6, "Abies alba": 0.15, "Fagus sylvatica": 0.15, "Larix decidua": 0.1}


def terrain_and_surface(storm: Storm) -> tuple[np.ndarray, np.ndarray]:
    """Make a terrain model of a valley, and a surface model with the storm's canopy on it."""

    def ground(step: int) -> np.ndarray:
        rows, columns = ((np.arange(0, n, step) + step / 2) / n for n in storm.before.shape)
        across = rows[:, None] - 0.56 - 0.1 * np.sin(7 * columns + 1)
        return 720 + 60 * columns + 900 * np.hypot(across, 0.1)

    return ground(COARSER).round(2), (ground(1) + storm.before).round(2)


def tree_list(storm: Storm) -> Iterator[tuple[object, ...]]:
    """Yield a header, and trees whose volumes by a form factor of 0.5 add up to the plots'.

    As in the field, only every third tree has its height measured.
    """
    rng = np.random.default_rng(1)
    yield "plot_id", "tree", "species", "dbh_cm", "height_m"
    for plot, per_hectare in enumerate(storm.volumes, 1):
        volume = per_hectare * np.pi * storm.radius**2 / 10_000
        typical = 16 + per_hectare / 35
        dbh = np.clip(typical * rng.lognormal(0, 0.3, 400), 7, None)
        heights = 1.3 + (dbh / (1.5 + 0.155 * dbh)) ** 2 * rng.normal(1, 0.04, len(dbh))
        sums = np.cumsum(0.5 * np.pi * (dbh / 200) ** 2 * heights)
        count = int(np.abs(sums - volume).argmin()) + 1 if volume else 0
        dbh *= np.sqrt(volume / sums[count - 1])
        species = rng.choice(list(SPECIES), count, p=list(SPECIES.values()))
        for tree in range(count):
            height = "" if tree % 3 else f"{heights[tree]:.1f}"
            yield plot, tree + 1, species[tree], f"{dbh[tree]:.1f}", height
