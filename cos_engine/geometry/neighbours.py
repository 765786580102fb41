"""Which bounding boxes meet, in time that grows with the number that do."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..base.arrays import Bools, Ints, expand, runs
from ..base.progress import SILENT, Progress

PAIRS_AT_ONCE = 100_000
MOST_BANDS = 2**20


def meeting(a: np.ndarray, b: np.ndarray, progress: Progress = SILENT) -> tuple[Ints, Ints]:
    """Find the pairs of a box in ``a`` and a box in ``b`` that share area. Boxes are (n, 4)."""
    found = [np.empty((2, 0), dtype=np.int64)]
    if len(a) and len(b):
        bands = _Bands(np.concatenate([a, b]))
        of_a, of_b = np.flatnonzero(bands.box < len(a)), np.flatnonzero(bands.box >= len(a))
        found += bands.pairs(of_a, of_b, progress)
        found += (pairs[::-1] for pairs in bands.pairs(of_b, of_a, progress))
    i, j = np.concatenate(found, axis=1)
    return i, j - len(a)


def meeting_each_other(boxes: np.ndarray, progress: Progress = SILENT) -> tuple[Ints, Ints]:
    """Return the pairs i < j of boxes that share area, sorted."""
    found = [np.empty((2, 0), dtype=np.int64)]
    if len(boxes):
        bands = _Bands(boxes)
        entries = np.arange(len(bands.box))
        found += bands.pairs(entries, entries, progress)
    i, j = np.concatenate(found, axis=1)
    return distinct_pairs(i, j, len(boxes))


def share_area(a: np.ndarray, b: np.ndarray) -> Bools:
    """Return whether each box of ``a`` overlaps its partner in ``b``. Either may be one box."""
    return np.all((a[..., :2] < b[..., 2:]) & (b[..., :2] < a[..., 2:]), axis=-1)


def distinct_pairs(i: Ints, j: Ints, count: int) -> tuple[Ints, Ints]:
    """Return each unordered pair of two different items once, as i < j, sorted."""
    keys = np.minimum(i, j).astype(np.int64) * count + np.maximum(i, j)
    return np.divmod(np.unique(keys[i != j]), max(count, 1))


class _Bands:
    """An index of boxes by the horizontal bands that they cross, each sorted from left to right."""

    def __init__(self, boxes: np.ndarray) -> None:
        self._sides = left, low, right, high = np.ascontiguousarray(boxes.T)
        height = max((high - low).mean(), (high.max() - low.min()) / MOST_BANDS, 1e-300)
        self._first, last = (((y - low.min()) / height).astype(np.int64) for y in (low, high))
        order = np.argsort(left, kind="stable")
        rank, band = expand(self._first[order], (last - self._first)[order] + 1)
        self._keys = np.sort(band * len(boxes) + rank)
        self._band, rank = np.divmod(self._keys, len(boxes))
        self.box = order[rank]  # of each entry
        self._ends = self._band * len(boxes) + np.searchsorted(left[order], right[order])[rank]

    def pairs(self, entries: Ints, others: Ints, progress: Progress) -> Iterator[Ints]:
        """Yield arrays (2, pairs): each entry's box with those of the later ``others`` it meets."""
        left, low, right, high = self._sides
        starts = np.searchsorted(others, entries, "right")
        counts = np.maximum(np.searchsorted(self._keys[others], self._ends[entries]) - starts, 0)
        for span in runs(counts.cumsum() // PAIRS_AT_ONCE):
            progress.pulse()
            entry, other = expand(starts[span], counts[span])
            entry = entries[span][entry]
            i, j = self.box[entry], self.box[others[other]]
            is_first = np.maximum(self._first[i], self._first[j]) == self._band[entry]
            meet = (low[i] < high[j]) & (low[j] < high[i]) & (left[i] < right[j])
            yield np.stack([i, j])[:, is_first & meet]
