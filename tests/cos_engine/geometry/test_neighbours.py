import numpy as np
from hypothesis import given
from shapes import seeds

from blowdown.cos_engine.geometry import neighbours


def boxes(random, count):
    """On whole numbers, so that many only touch; of very unlike sizes."""
    low = random.integers(-20, 20, (count, 2))
    return np.hstack([low, low + np.ceil(random.lognormal(0.5, 1.3, (count, 2)))])


def sharing_area(a, b):
    return np.all((a[:, None, :2] < b[:, 2:]) & (b[:, :2] < a[:, None, 2:]), axis=2)


@given(seed=seeds)
def test_each_pair_of_boxes_that_share_area_is_found_once(seed):
    random = np.random.default_rng(seed)
    a, b = (boxes(random, count) for count in random.integers(0, 60, 2))
    found = sorted(np.transpose(neighbours.meeting(a, b)).tolist())
    assert found == np.argwhere(sharing_area(a, b)).tolist()
    found = np.transpose(neighbours.meeting_each_other(a)).tolist()
    assert found == np.argwhere(np.triu(sharing_area(a, a), 1)).tolist()
