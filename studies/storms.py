"""Whether intervals hold on simulated storms with damage ranges, growth, a bias and receipts.

The truth is made cell by cell, and shares no code with the model's covariances.
"""

from __future__ import annotations

import numpy as np
from scipy.special import ndtr
from shapely.geometry import box

from blowdown import cos_engine
from blowdown.cos_engine.example import gaussian_field

CELL, BLOCK, BLOCKS = 5.0, 12, 12  # a block is so many cells across, and the forest so many blocks
GROWTH, SHARED_ERROR, RECEIPTS = 10.0, 20.0, (0, 4, 40)
CLASSES = np.array([(0, 20), (20, 60), (60, 100), (100, 100)])


def one_storm(seed: int) -> list[tuple[bool, float]]:
    """For each number of receipts: whether the total's interval holds, and its relative width."""
    rng, shape = np.random.default_rng(seed), (BLOCK * BLOCKS,) * 2
    heights = np.clip(24 + 5 * gaussian_field(rng, shape, 25), 2, None)
    site = gaussian_field(rng, shape, rng.uniform(10, 80))
    stock = 30 + 24 * heights + 60 * site + rng.normal(0, 300, shape)
    corners = BLOCK * np.column_stack(np.divmod(rng.permutation(BLOCKS**2)[:100], BLOCKS))
    sides = np.append(np.full(40, 5), rng.integers(4, BLOCK + 1, 60))
    shapes = [box(*CELL * np.array([c, -r - n, c + n, -r])) for (r, c), n in zip(corners, sides)]
    means = np.array([stock[r : r + n, c : c + n].mean() for (r, c), n in zip(corners, sides)])

    ranges = CLASSES[rng.integers(len(CLASSES), size=60)]
    errors = ndtr(0.51 * rng.normal() + 0.86 * rng.normal(size=60))
    shares = (ranges[:, 0] + errors * np.ptp(ranges, axis=1)) / 100
    grown = (1 + GROWTH / 100) ** rng.normal(1, 0.25)
    bias = (1 + SHARED_ERROR / 100) ** (rng.normal() / 1.96)
    losses = grown * shares * means[40:] * (sides[40:] * CELL) ** 2 / 10_000
    measured = losses * (1 + 0.15 / 1.96 * rng.normal(size=60))

    model = cos_engine.fit(cos_engine.Raster(heights, (0, 0), CELL), shapes[:40], bias * means[:40])
    found = []
    for count in RECEIPTS:
        totals = model.predict(
            shapes[40:],
            damage=[f"{low}-{high}" for low, high in ranges],
            growth=GROWTH,
            shared_error=SHARED_ERROR,
            hauled=np.where(np.arange(60) < count, measured, np.nan),
        ).totals
        [lower], [upper] = totals.interval()
        found.append((lower < losses.sum() < upper, (upper - lower) / totals.median[0]))
    return found


if __name__ == "__main__":
    storms = np.array([one_storm(seed) for seed in range(500)])
    for count, (held, width) in zip(RECEIPTS, storms.mean(axis=0)):
        print(f"{count:2} receipts: {held:.1%} of {len(storms)} totals held; width {width:.1%}")
