"""Places where a new plot could be measured: wholly in standing forest."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from shapely.ops import unary_union
from shapely.prepared import prep

from ..base.arrays import Floats, Ints, expand
from ..base.labels import MISSING
from ..base.progress import Progress
from ..geometry.outlines import Outlines
from ..geometry.overlaps import first_touched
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
    """The places that meet all rules for a new plot, with their rasters' means and regions."""

    centres: Floats  # (candidates, 2)
    sampled: RasterMeans
    regions: Ints
    passed: list[int]  # the places tried, and those of them on data, tall enough, and clear


@dataclass(frozen=True)
class PlotRules:
    """The conditions that a new plot must meet."""

    radius: float
    gap: float  # kept clear around it
    min_height: float
    allowed: Outlines | None
    regions: RegionPolygons


def lowest_stand(fit: Fit) -> float:
    """Return the mean height of the lowest plot that has trees, or else of a low stand."""
    stocked = fit.plots.predictors[fit.plots.volumes != 0, 0]
    return float(fit.heights[1] if fit.is_portable or fit.plots.register else stocked.min())


def find(
    rasters: Sequence[Raster],
    blowdowns: Outlines,
    plots: Outlines,
    rules: PlotRules,
    progress: Progress,
) -> Candidates:
    """Find places for new plots that meet the rules.

    Places are tried beside the blowdowns, where a plot says most about them, and all over the
    raster, for the sake of rare heights.
    """
    trying, searching = progress.split(4, 1)
    boxes = np.array([extent(rasters[0])])
    places = [
        _points_beside(blowdowns, 1.02 * (rules.radius + rules.gap), rules.radius, TRIED_BESIDE)
    ]
    if rules.allowed is not None:
        places.append(
            _points_beside(rules.allowed, -1.02 * rules.radius, rules.radius, TRIED_ANYWHERE)
        )
        allowed = rules.allowed.part_boxes
        boxes = np.hstack([np.maximum(allowed, boxes)[:, :2], np.minimum(allowed, boxes)[:, 2:]])
    centres = np.concatenate([*places, _lattice(boxes, rules.radius, TRIED_ANYWHERE)])
    taken = blowdowns.followed_by(plots)
    found = _suitable(centres, rasters, taken, rules, trying)
    if len(found.centres) >= TOO_FEW:
        return found

    # The raster may have forest only in islands that the first lattice missed.
    probing, trying = searching.split(1, 1)
    side = rules.radius / 2
    probes = _lattice(boxes, side, PROBED)
    squares = Outlines.squares(probes + np.array([-side, side]) / 2, side)
    heights, cover, *_ = means(rasters[0], squares, probing)
    probes = probes[(cover >= WHOLLY) & (heights >= rules.min_height / 2)]
    centres = np.concatenate([found.centres, probes[:: len(probes) // TRIED_BESIDE + 1]])
    more = _suitable(centres, rasters, taken, rules, trying)
    return replace(more, passed=np.add(found.passed, more.passed).tolist())


def _suitable(
    centres: Floats,
    rasters: Sequence[Raster],
    taken: Outlines,
    rules: PlotRules,
    progress: Progress,
) -> Candidates:
    """Keep the centres whose plots meet the rules and are clear of the ``taken`` ground."""
    sampling, clearing = progress.split(1, 1)
    sampled = sample(rasters, Outlines.circles(centres, rules.radius), sampling)
    on_data = sampled.covers.min(axis=1) >= WHOLLY
    kept = np.flatnonzero(on_data & (sampled.means[:, 0] >= rules.min_height))
    passed = [len(centres), int(on_data.sum()), len(kept)]
    cleared = Outlines.circles(centres[kept], rules.radius + rules.gap)
    kept = kept[first_touched(taken, cleared.part_boxes, cleared.shape, clearing) < 0]
    passed.append(len(kept))
    if rules.allowed is not None:
        land = prep(unary_union([rules.allowed.shape(i) for i in range(rules.allowed.count)]))
        circles = Outlines.circles(centres[kept], AROUND * rules.radius)
        kept = kept[np.array([land.contains(circles.shape(i)) for i in range(len(kept))], bool)]
    regions = rules.regions.at(centres[kept])
    kept, regions = kept[regions != MISSING], regions[regions != MISSING]
    return Candidates(centres[kept], sampled.take(kept), regions, passed)


def _points_beside(outlines: Outlines, distance: float, least_step: float, most: int) -> Floats:
    """Spread at most ``most`` points evenly along the outlines, ``distance`` outside them."""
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
    outward = np.transpose([dy, -dx] * (outlines.ring_signs[own] / (np.hypot(dx, dy) + 1e-300)))
    # Every other point stands further off, to clear bays and neighbours.
    return point(0.0) + outward * distance * np.where(np.arange(len(along)) % 2, 1.3, 1.0)[:, None]


def _lattice(boxes: Floats, least_step: float, wanted: int) -> Floats:
    """Spread about ``wanted`` points over some boxes, in rows and columns."""
    sizes = np.maximum(boxes[:, 2:] - boxes[:, :2], 0.0)
    step = max(least_step, np.sqrt(sizes.prod(axis=1).sum() / wanted))
    counts = np.ceil(sizes / step).astype(np.int64)
    box, index = expand(np.zeros(len(boxes), dtype=np.int64), counts.prod(axis=1))
    steps = np.column_stack(np.divmod(index, counts[box, 1]))
    points = boxes[box, :2] + (steps + 0.5) / counts[box] * sizes[box]
    return points[:: len(points) // (2 * wanted) + 1]
