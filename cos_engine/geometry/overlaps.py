"""Ground that must not be predicted twice: overlaps between polygons, and measured plots."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np
from scipy.sparse import csr_matrix, dok_matrix
from shapely.geometry.base import BaseGeometry
from shapely.ops import unary_union
from shapely.prepared import prep

from ..base.arrays import Bools, Floats, Ints, runs
from ..base.progress import SILENT, Progress
from . import neighbours
from .outlines import AmendedOutlines, Outlines, Part, to_parts, to_shape

SLIVER = 1e-4  # an overlap of less than this share of the smaller polygon is rounding
# A plot that sticks out by less than this lies inside: circles are drawn with more or fewer sides.
PROTRUSION = 0.005


@dataclass(frozen=True)
class OverlapPartition:
    """Patches of ground from which totals can be made that count no ground twice.

    The patches are the polygons, followed by what is left of those that overlap earlier ones.
    """

    patches: Outlines
    polygon: Ints  # (patches,) the polygon that each comes from
    in_group: Ints  # (polygons,) the patch that counts towards its group's total
    in_total: Ints  # (polygons,) the one that counts towards the grand total
    overlapping: Bools  # (polygons,)


def divide(
    polygons: Outlines, groups: Ints, turns: Ints, progress: Progress = SILENT
) -> OverlapPartition:
    """Give overlapping ground to the polygon whose turn is earliest, in each group and in all."""
    shape = lru_cache(maxsize=4096)(polygons.shape)
    prepared = lru_cache(maxsize=256)(lambda polygon: prep(shape(polygon)))
    searching, trimming = progress.split(3, 1)
    first, second = _close_parts(polygons, searching.held(0))
    owners = polygons.owners
    pairs = np.transpose(neighbours.distinct_pairs(owners[first], owners[second], polygons.count))

    overlapping = np.zeros(polygons.count, dtype=bool)
    earlier: dict[int, list[int]] = defaultdict(list)
    for done, (i, j) in enumerate(pairs.tolist()):
        searching(done / len(pairs))
        small, large = (i, j) if polygons.areas[i] < polygons.areas[j] else (j, i)
        if not prepared(large).intersects(shape(small)):
            continue
        if shape(i).intersection(shape(j)).area > SLIVER * polygons.areas[small]:
            overlapping[[i, j]] = True
            i, j = (i, j) if turns[i] < turns[j] else (j, i)
            earlier[j].append(i)

    in_group, in_total = np.arange(polygons.count), np.arange(polygons.count)
    rests: list[list[Part]] = []
    sources = list(range(polygons.count))

    def rest_of(polygon: int, others: list[int]) -> int:
        if not others:
            return polygon
        rests.append(to_parts(shape(polygon).difference(unary_union(list(map(shape, others))))))
        sources.append(polygon)
        return len(sources) - 1

    for done, (j, others) in enumerate(earlier.items()):
        trimming(done / len(earlier))
        fellows = [i for i in others if groups[i] == groups[j]]
        in_total[j] = rest_of(j, others)
        in_group[j] = in_total[j] if fellows == others else rest_of(j, fellows)
    patches = polygons.followed_by(Outlines.of(rests))
    return OverlapPartition(patches, np.array(sources, np.int64), in_group, in_total, overlapping)


def _close_parts(polygons: Outlines, progress: Progress) -> Ints:
    """Return the pairs of parts that may overlap, as (2, pairs).

    Their boxes must also meet when they are turned, which leaves few pairs to ask GEOS about.
    """
    pairs = np.array(neighbours.meeting_each_other(polygons.part_boxes, progress))
    for x, y in ((1.0, 1.0), (2.0, 1.0), (1.0, 2.0)):
        parts, places = np.unique(pairs.ravel(), return_inverse=True)
        turned = polygons.only(parts).mapped(partial(np.dot, b=[[x, y], [-y, x]]), progress)
        pairs = pairs[:, neighbours.share_area(*turned.part_boxes[places.reshape(pairs.shape)])]
    return pairs


def carve(
    polygons: Outlines, plots: Outlines, progress: Progress = SILENT
) -> tuple[AmendedOutlines, csr_matrix]:
    """Cut out the plots within polygons. Return the rest, and each plot's share of each polygon.

    The model gives the same answer either way. But where plots make up most of a polygon, its
    variance is the tiny difference of large covariances, and this way is exact.
    """
    part, plot_part = neighbours.meeting(polygons.part_boxes, plots.part_boxes, progress)
    outer, inner = polygons.part_boxes[part], plots.part_boxes[plot_part]
    slack = 0.05 * (inner[:, 2:] - inner[:, :2])
    fits = (inner[:, :2] > outer[:, :2] - slack) & (inner[:, 2:] < outer[:, 2:] + slack)
    pairs = np.column_stack([polygons.owners[part], plots.owners[plot_part]])[fits.all(axis=1)]
    candidates: dict[int, set[int]] = defaultdict(set)
    for polygon, plot in pairs.tolist():
        candidates[polygon].add(plot)

    rests = {}
    shares = dok_matrix((polygons.count, plots.count))
    for done, (polygon, near) in enumerate(candidates.items()):
        whole = polygons.shape(polygon)
        inside = _plots_within(whole, plots, sorted(near), progress.held(done / len(candidates)))
        for plot, ground in inside.items():
            shares[polygon, plot] = ground.area / polygons.areas[polygon]
        if inside:
            rests[polygon] = to_parts(whole.difference(unary_union(list(inside.values()))))
    return AmendedOutlines(polygons, rests), shares.tocsr()


def _plots_within(
    whole: BaseGeometry, plots: Outlines, near: list[int], progress: Progress
) -> dict[int, BaseGeometry]:
    """Return the ground of the plots that lie within a polygon and clear of each other."""
    prepared = prep(whole)
    inside: dict[int, BaseGeometry] = {}
    boxes = np.empty((len(near), 4))
    for plot in near:
        progress.pulse()
        ground = plots.shape(plot)
        if not prepared.intersects(ground):
            continue
        if not prepared.contains(ground):
            ground = ground.intersection(whole)
        box = np.array(ground.bounds)
        close = neighbours.share_area(boxes[: len(inside)], box)
        for other, is_close in zip(inside.values(), close.tolist()):
            if is_close and not ground.is_empty:
                ground = ground.difference(other)
        if ground.area >= (1 - PROTRUSION) * plots.areas[plot]:
            boxes[len(inside)] = box
            inside[plot] = ground
    return inside


def first_touched(
    polygons: Outlines,
    boxes: Floats,
    shape: Callable[[int], BaseGeometry],
    progress: Progress = SILENT,
) -> Ints:
    """Return the first polygon that each of some shapes touches, or -1.

    ``boxes`` are the shapes' bounds. Only those near a polygon are made, by ``shape(index)``.
    """
    part, near = neighbours.meeting(polygons.part_boxes, boxes)
    order = np.argsort(part, kind="stable")
    part, near, found = part[order], near[order], np.full(len(boxes), -1)
    for span in runs(part):
        ground = prep(to_shape([polygons.part(part[span.start])]))
        for index in near[span][found[near[span]] < 0].tolist():
            progress(span.start / len(part))
            if ground.intersects(shape(index)):
                found[index] = polygons.owners[part[span.start]]
    return found
