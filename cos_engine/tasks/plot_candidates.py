"""Places where a new plot could be measured: wholly in standing forest."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from shapely.ops import unary_union
from shapely.prepared import prep

from ..base.arrays import Bools, Floats, Ints, expand
from ..base.labels import MISSING
from ..base.progress import Progress
from ..geometry import neighbours
from ..geometry.outlines import Outlines
from ..inputs.predictors import RasterMeans, sample
from ..inputs.raster import Raster, extent
from ..inputs.raster_means import means
from ..inputs.regions import RegionPolygons
from ..stages.fitting import Fit

TRIED_BESIDE = 6000
TRIED_ANYWHERE = 3000
TOO_FEW = 300  # candidates; then a finer search follows
PROBED = 100_000
WHOLLY = 0.9999
AROUND = 1.001  # makes the polygon that stands for a circle enclose it


@dataclass(frozen=True)
class Candidates:
    centres: Floats  # (candidates, 2)
    sampled: RasterMeans
    regions: Ints
    passed: list[int]  # the places tried, and those of them on data, tall enough, and clear


@dataclass(frozen=True)
class PlotRules:
    """What a new plot must meet."""

    radius: float
    gap: float  # kept clear around it
    min_height: float
    allowed: Outlines | None
    zones: RegionPolygons


def lowest_stand(fit: Fit) -> float:
    """The mean height of the lowest plot that has trees."""
    plots = fit.plots
    if fit.is_portable:
        return float(fit.heights[1])
    return float(plots.predictors[plots.volumes != 0, 0].min())


def find(
    rasters: Sequence[Raster],
    blowdowns: Outlines,
    plots: Outlines,
    terms: PlotRules,
    progress: Progress,
) -> Candidates:
    """Beside the blowdowns, where a plot says most about them, and all over for rare heights."""
    trying, searching = progress.split(4, 1)
    reach = terms.radius + terms.gap
    boxes = np.array([extent(rasters[0])])
    places = [_beside(blowdowns, 1.02 * reach, terms.radius, TRIED_BESIDE)]
    if terms.allowed is not None:
        places.append(_beside(terms.allowed, -1.02 * terms.radius, terms.radius, TRIED_ANYWHERE))
        allowed = terms.allowed.part_boxes
        boxes = np.hstack([np.maximum(allowed, boxes)[:, :2], np.minimum(allowed, boxes)[:, 2:]])
    centres = np.concatenate([*places, _lattice(boxes, terms.radius, TRIED_ANYWHERE)])
    taken = blowdowns.followed_by(plots)
    found = _suitable(centres, rasters, taken, terms, trying)
    if len(found.centres) >= TOO_FEW:
        return found

    # The raster may have forest only in islands that the first lattice missed.
    probing, trying = searching.split(1, 1)
    probes = _lattice(boxes, terms.radius / 2, PROBED)
    side = terms.radius / 2
    squares = Outlines.squares(probes + np.array([-side, side]) / 2, side)
    heights, cover, *_ = means(rasters[0], squares, probing)
    probes = probes[(cover >= WHOLLY) & (heights >= terms.min_height / 2)]
    centres = np.concatenate([found.centres, probes[:: len(probes) // TRIED_BESIDE + 1]])
    more = _suitable(centres, rasters, taken, terms, trying)
    return replace(more, passed=np.add(found.passed, more.passed).tolist())


def _suitable(
    centres: Floats,
    rasters: Sequence[Raster],
    taken: Outlines,
    terms: PlotRules,
    progress: Progress,
) -> Candidates:
    sampling, clearing = progress.split(1, 1)
    reach = terms.radius + terms.gap
    sampled = sample(rasters, Outlines.circles(centres, terms.radius), sampling)
    on_data = sampled.covers.min(axis=1) >= WHOLLY
    kept = np.flatnonzero(on_data & (sampled.means[:, 0] >= terms.min_height))
    passed = [len(centres), int(on_data.sum()), len(kept)]
    kept = kept[~_touching(Outlines.circles(centres[kept], reach), taken, clearing)]
    passed.append(len(kept))
    if terms.allowed is not None:
        land = prep(unary_union([terms.allowed.shape(i) for i in range(terms.allowed.count)]))
        circles = Outlines.circles(centres[kept], AROUND * terms.radius)
        kept = kept[np.array([land.contains(circles.shape(i)) for i in range(len(kept))], bool)]
    regions = terms.zones.at(centres[kept])
    kept, regions = kept[regions != MISSING], regions[regions != MISSING]
    return Candidates(centres[kept], sampled.take(kept), regions, passed)


def _beside(outlines: Outlines, distance: float, least_step: float, most: int) -> Floats:
    """Points spread evenly along the outlines, ``distance`` outside them."""
    ring, vertex = expand(outlines.ring_starts[:-1], np.diff(outlines.ring_starts) - 1)
    lengths = np.hypot(*(outlines.xy[vertex + 1] - outlines.xy[vertex]).T)
    ends = np.cumsum(lengths)
    if not len(ends):
        return np.empty((0, 2))
    step = max(least_step / 2, ends[-1] / most)
    along = np.arange(step / 2, ends[-1], step)
    own = ring[np.searchsorted(ends, along)]
    perimeters = np.bincount(ring, lengths)
    start, perimeter = (np.cumsum(perimeters) - perimeters)[own], perimeters[own]

    def point(shift: Floats | float) -> Floats:
        position = start + (along + shift - start) % perimeter
        edge = np.minimum(np.searchsorted(ends, position, side="right"), len(ends) - 1)
        back = ((ends[edge] - position) / np.maximum(lengths[edge], 1e-300))[:, None]
        return back * outlines.xy[vertex[edge]] + (1 - back) * outlines.xy[vertex[edge] + 1]

    # The direction over a plot's width, since traced outlines zigzag from cell to cell.
    span = np.minimum(abs(distance), perimeter / 5)
    dx, dy = (point(span) - point(-span)).T
    outward = (
        np.column_stack([dy, -dx])
        * (outlines.ring_signs[own] / (np.hypot(dx, dy) + 1e-300))[:, None]
    )
    # Every other point stands further off, to clear bays and neighbours.
    return point(0.0) + outward * distance * np.where(np.arange(len(along)) % 2, 1.3, 1.0)[:, None]


def _lattice(boxes: Floats, least_step: float, wanted: int) -> Floats:
    sizes = np.maximum(boxes[:, 2:] - boxes[:, :2], 0.0)
    step = max(least_step, np.sqrt(sizes.prod(axis=1).sum() / wanted))
    counts = np.ceil(sizes / step).astype(np.int64)
    box, index = expand(np.zeros(len(boxes), dtype=np.int64), counts.prod(axis=1))
    steps = np.column_stack(np.divmod(index, counts[box, 1]))
    points = boxes[box, :2] + (steps + 0.5) / counts[box] * sizes[box]
    return points[:: len(points) // (2 * wanted) + 1]


def _touching(circles: Outlines, others: Outlines, progress: Progress) -> Bools:
    other_part, circle = neighbours.meeting(others.part_boxes, circles.part_boxes)
    order = np.argsort(other_part, kind="stable")
    touching = np.zeros(circles.count, dtype=bool)
    current, shape = -1, None
    for done, (other, index) in enumerate(zip(others.owners[other_part[order]], circle[order])):
        progress(done / len(order))
        if other != current or shape is None:
            current, shape = other, prep(others.shape(other))
        touching[index] = touching[index] or shape.intersects(circles.shape(index))
    return touching
