"""On data drawn from the model itself, with the brute-force covariances, intervals mean what
they say. The bounds are three standard errors of the replicates' mean."""

import numpy as np
import oracle
import pytest
from scenes import CELL, LEFT, TOP

REPLICATES = 200


@pytest.fixture(scope="module")
def chances(scene):
    """(replicates, polygons and then totals): the probability given to exceeding the truth."""
    cells = oracle.Cells.of(scene.plots + scene.blowdowns, LEFT, TOP, CELL)
    trend, count = 600 + 25 * cells.mean_of(scene.heights), len(scene.plots)
    matrices = [cells.correlation(range_) for range_ in np.geomspace(12, 450, 8)]
    overlap, random = cells.overlap(), np.random.default_rng(11)
    found = []
    for _ in range(REPLICATES):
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


@pytest.mark.parametrize("level", [0.5, 0.8, 0.95])
@pytest.mark.parametrize(
    "columns", [slice(7), slice(7, 10), slice(10, 11)], ids=["polygons", "groups", "total"]
)
def test_intervals_hold_the_truth_as_often_as_their_level_says(chances, columns, level):
    held = (np.abs(chances[:, columns] - 0.5) < level / 2).mean(axis=1)
    assert abs(held.mean() - level) < 3 * held.std() / np.sqrt(REPLICATES)


def test_the_truth_lies_above_the_median_half_the_time(chances):
    above = (chances < 0.5).mean(axis=1)
    assert abs(above.mean() - 0.5) < 3 * above.std() / np.sqrt(REPLICATES)
