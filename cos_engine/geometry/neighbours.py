"""Which bounding boxes meet, in time that grows with the number that do."""

from __future__ import annotations

from itertools import chain

import numpy as np
from scipy.spatial import cKDTree

from ..base.arrays import Ints, chunks
from ..base.progress import SILENT, Progress


def meeting(a: np.ndarray, b: np.ndarray, progress: Progress = SILENT) -> tuple[Ints, Ints]:
    """The pairs of a box in ``a`` and a box in ``b`` that share area. Boxes are (n, 4)."""
    from_a, in_b = _smaller_ones(a, b, np.less_equal, progress)
    from_b, in_a = _smaller_ones(b, a, np.less, progress)
    return np.concatenate([from_a, in_a]), np.concatenate([in_b, from_b])


def meeting_each_other(boxes: np.ndarray, progress: Progress = SILENT) -> tuple[Ints, Ints]:
    """The pairs i < j of boxes that share area, sorted."""
    i, j = _smaller_ones(boxes, boxes, np.less_equal, progress)
    return distinct_pairs(i, j, len(boxes))


def distinct_pairs(i: Ints, j: Ints, count: int) -> tuple[Ints, Ints]:
    """Each unordered pair of two different items once, as i < j, sorted."""
    keys = np.minimum(i, j).astype(np.int64) * count + np.maximum(i, j)
    return np.divmod(np.unique(keys[i != j]), max(count, 1))


def _smaller_ones(
    boxes: np.ndarray, others: np.ndarray, smaller: np.ufunc, progress: Progress
) -> tuple[Ints, Ints]:
    """A smaller box that meets a larger has its centre within the larger's longer side."""
    found = [np.empty((2, 0), dtype=np.int64)]
    if len(boxes) and len(others):
        sides, other_sides = ((each[:, 2:] - each[:, :2]).max(axis=1) for each in (boxes, others))
        tree = cKDTree((others[:, :2] + others[:, 2:]) / 2, balanced_tree=False)
        for span in chunks(len(boxes), 4096):
            progress.pulse()
            centres = (boxes[span, :2] + boxes[span, 2:]) / 2
            hits = tree.query_ball_point(centres, sides[span], p=np.inf, return_sorted=False)
            i = span.start + np.repeat(np.arange(len(hits)), [len(hit) for hit in hits])
            j = np.fromiter(chain.from_iterable(hits), dtype=np.int64, count=len(i))
            meet = (boxes[i, :2] < others[j, 2:]) & (others[j, :2] < boxes[i, 2:])
            found.append(np.stack([i, j])[:, meet.all(axis=1) & smaller(other_sides[j], sides[i])])
    first, second = np.concatenate(found, axis=1)
    return first, second
