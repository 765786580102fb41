"""How often the checks of plots and rasters fire on honest inventories."""

from __future__ import annotations

import re
from collections import Counter

import numpy as np
from shapely.geometry import Point, box

from blowdown import cos_engine
from blowdown.cos_engine.example import gaussian_field
from blowdown.cos_engine.frontend import about_cubic_metres

SIDE, CELL = 400, 2.0
NOISES = ("normal", "gamma", "lognormal", "student", "log-student")


def warnings_of(seed: int) -> list[str]:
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
        return [str(error)]
    loss = model.predict([box(x, -300, x + 40, -200) for x in range(100, 700, 60)])
    extrapolated = ("unlike any plot", "no trees on", "far lower")  # true where they are given
    found = [each for each in loss.warnings if not any(text in each for text in extrapolated)]
    return [*found, *about_cubic_metres(model)]


if __name__ == "__main__":
    runs = [warnings_of(seed) for seed in range(400)]
    print(f"{sum(map(bool, runs))} of {len(runs)} inventories got a warning.")
    kinds = Counter(re.sub(r"[\d.,]+", "#", each)[:60] for run in runs for each in run)
    for kind, times in kinds.most_common():
        print(f"{times:4} {kind}")
