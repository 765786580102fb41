"""Gives the example's data as a mapping agency, a field crew and a haulier deliver them."""

from __future__ import annotations

import datetime
from collections.abc import Iterator

import numpy as np

from ...cos_engine.example import HARVEST_FACTOR, Storm

COARSER = 2  # the terrain's cells, in those of the surface
FIRST_LOAD = datetime.date(2025, 3, 3)
LORRY = 26  # m³
STARTED = {"Lot 5": 0.6, "Lot 6": 0.25}  # the share of each that is hauled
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


def lots(storm: Storm) -> list[str]:
    """Return each blowdown's lot. Beside the finished ones, some large blowdowns are started."""
    found = [each or "" for each in storm.lots or ()]
    largest = (at for at in np.argsort(-storm.true_loss) if not found[at])
    for name in [*STARTED] * 2:
        found[next(largest)] = name
    return found


def load_book(storm: Storm) -> Iterator[tuple[object, ...]]:
    """Yield a header and a row per lorry. A finished lot's loads add up to its true harvest."""
    rng, names, ticket = np.random.default_rng(2), np.array(lots(storm)), 0
    yield "ticket", "date", "lot", "volume"
    for name in sorted(set(names) - {""}):
        hauled = HARVEST_FACTOR * storm.true_loss[names == name].sum() * STARTED.get(name, 1)
        sizes = rng.uniform(0.85, 1.15, round(hauled / LORRY))
        for volume in np.diff((hauled * sizes.cumsum() / sizes.sum()).round(1), prepend=0):
            week, load = divmod(ticket, 25)
            day, ticket = FIRST_LOAD + datetime.timedelta(7 * week + load // 5), ticket + 1
            yield f"T{ticket:04}", day.isoformat(), name, f"{volume:.1f}"
