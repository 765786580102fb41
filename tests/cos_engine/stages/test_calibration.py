"""A short run of studies/calibration.py. The bounds are three standard errors."""

import numpy as np
import pytest

from blowdown.studies import calibration


@pytest.fixture(scope="module")
def chances():
    return calibration.chances(40)


@pytest.mark.slow
@pytest.mark.parametrize("level", calibration.LEVELS)
@pytest.mark.parametrize("kind", ["Polygons", "Groups"])
def test_intervals_hold_the_truth_as_often_as_their_level_says(chances, kind, level):
    held, error = calibration.share(np.abs(chances[:, calibration.COLUMNS[kind]] - 0.5) < level / 2)
    assert abs(held - level) < 3 * error


@pytest.mark.slow
def test_the_truth_lies_above_the_median_half_the_time(chances):
    above, error = calibration.share(chances < 0.5)
    assert abs(above - 0.5) < 3 * error
