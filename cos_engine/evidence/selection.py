"""Which stands of a large register are worth using: the fallen ones, and some of every height."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from ..base.arrays import Floats, Ints, sums_by
from ..base.errors import refusal
from ..base.progress import Progress
from ..geometry import neighbours
from ..geometry.outlines import Outlines, to_shape
from ..geometry.repair import Geometry, read_polygons

MOST_STANDS, MOST_FALLEN = 400, 300  # that are used, and that are chosen for their fallen area
EXAMINED = 500  # of each kind; the heights are read over no more stands than twice that
# The model's cells are widened until the stands cover no more, but stay well below a plot's size.
MOST_CELLS, WIDEST_CELL = 4_000_000, 6.0


def to_examine(
    stands: Outlines, usable: Ints, blowdowns: Sequence[Geometry], progress: Progress
) -> tuple[Ints, Floats]:
    """Return the usable stands whose heights are worth reading, and every stand's fallen area."""
    fallen = np.zeros(stands.count)
    if len(usable) > MOST_STANDS:
        fallen[usable] = _fallen_areas(stands.take(usable), blowdowns, progress)
    hit = _most_fallen(fallen, EXAMINED)
    return np.append(hit, _evenly(np.setdiff1d(usable, hit), 2 * EXAMINED - len(hit))), fallen


def to_use(fallen: Floats, heights: Floats, areas: Floats, cell: float) -> tuple[Ints, int]:
    """Return the stands to use, and how many of the raster's cells make one of the model's."""
    first = _most_fallen(fallen, MOST_FALLEN)
    others = np.setdiff1d(np.arange(len(fallen)), first)
    spread = _evenly(others[np.argsort(heights[others], kind="stable")], MOST_STANDS - len(first))
    # Very large stands are cut short, so any first few of these must span the heights too.
    ranked = np.append(first, spread[np.argsort(np.arange(len(spread)) * 0.618 % 1)])
    ranked = ranked[np.cumsum(areas[ranked]) <= 2 * MOST_CELLS * max(WIDEST_CELL, cell) ** 2]
    if not len(ranked):
        raise refusal("The stands are too large. Check the layer and its CRS.", subject="stands")
    wanted = np.ceil(np.sqrt(areas[ranked].sum() / MOST_CELLS) / cell)
    return ranked, int(max(min(wanted, WIDEST_CELL // cell), 1))


def _most_fallen(fallen: Floats, most: int) -> Ints:
    return np.argsort(-fallen, kind="stable")[: min(most, np.count_nonzero(fallen))]


def _evenly(items: Ints, most: int) -> Ints:
    """Return at most so many of the items, at equal steps from the first to the last."""
    return items[np.linspace(0, len(items) - 1, min(most, len(items))).round().astype(np.int64)]


def _fallen_areas(stands: Outlines, blowdowns: Sequence[Geometry], progress: Progress) -> Floats:
    """Return each stand's area within the blowdowns, or 0 if many others may well have more."""
    reading, cutting = progress.split(1, 1)
    fallen, _ = read_polygons(blowdowns, reading)
    own, other = neighbours.meeting(stands.part_boxes, fallen.part_boxes, cutting.held(0))
    boxes = np.array([stands.part_boxes[own], fallen.part_boxes[other]])
    common = (boxes[:, :, 2:].min(axis=0) - boxes[:, :, :2].max(axis=0)).prod(axis=1)
    stand = stands.owners[own]
    most = sums_by(stand, np.minimum(common, fallen.part_areas[other]), stands.count)
    likely = np.argsort(-np.minimum(most, stands.areas), kind="stable")[: 3 * EXAMINED]
    pairs = np.unique(np.column_stack([stand, other])[np.isin(stand, likely)], axis=0)
    shape, found = lru_cache(1)(stands.shape), np.zeros(stands.count)
    part = lru_cache(256)(lambda at: to_shape([fallen.part(at)]))
    for done, (at, near) in enumerate(pairs.tolist()):
        cutting(done / len(pairs))
        found[at] += shape(at).intersection(part(near)).area
    return found
