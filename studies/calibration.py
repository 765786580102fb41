"""Do intervals mean what they say, on data drawn from the model itself?

The data are drawn with covariances that are summed over all pairs of cells.
"""

from __future__ import annotations

import numpy as np

from blowdown.cos_engine.base.arrays import Bools, Floats

from .made_forest import oracle, scenes
from .tables import print_table

REPLICATES = 200
LEVELS = (0.5, 0.8, 0.95)
COLUMNS = {"Polygons": slice(7), "Groups": slice(7, 10), "Total": slice(10, 11)}


def chances(replicates: int) -> Floats:
    """Return the probability that each prediction gave to exceeding the truth.

    There is a row per replicate, and a column per polygon, per group and for the total.
    """
    scene = scenes.forest()
    cells = oracle.Cells.of(scene.plots + scene.blowdowns, scenes.LEFT, scenes.TOP, scenes.CELL)
    trend, count = 600 + 25 * cells.mean_of(scene.heights), len(scene.plots)
    matrices = [cells.correlation(range_) for range_ in np.geomspace(12, 450, 8)]
    overlap, random = cells.overlap(), np.random.default_rng(11)
    found = []
    for _ in range(replicates):
        correlation, share = matrices[random.integers(len(matrices))], random.random()
        covariance = share * correlation / correlation[0, 0] + (1 - share) * overlap / overlap[0, 0]
        values = trend + 60 * np.linalg.cholesky(covariance) @ random.standard_normal(len(trend))
        loss = scene.but(volumes=values[:count]).loss()
        each = values[count:] * loss.area
        sums = [*np.bincount(loss.group, each), each.sum()]
        found.append(
            [loss.exceeds(truth)[at] for at, truth in enumerate(each)]
            + [loss.totals.exceeds(truth)[at] for at, truth in enumerate(sums)]
        )
    return np.array(found)


def share(events: Bools) -> tuple[float, float]:
    """Return how often events happened, and the standard error of that over the replicates."""
    each = events.mean(axis=1)
    return float(each.mean()), float(each.std() / np.sqrt(len(each)))


def main() -> None:
    found, form = chances(REPLICATES), "{:.1%} ± {:.1%}"
    print_table(
        f"Intervals that held the truth in {REPLICATES} simulations, with standard errors",
        ["Level", *COLUMNS],
        (
            [f"{level:.0%}"]
            + [form.format(*share(abs(found[:, at] - 0.5) < level / 2)) for at in COLUMNS.values()]
            for level in LEVELS
        ),
    )
    print(f"\nThe truth lay above the median in {form.format(*share(found < 0.5))}.")


if __name__ == "__main__":
    main()
