"""Many polygons in flat arrays, so that numpy can work on all of them at once."""

from __future__ import annotations

import struct
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely.wkb
from shapely.geometry.base import BaseGeometry

from ..base.arrays import Floats, Ints, chunks, expand, offsets, run_of, runs, sums_by
from ..base.progress import SILENT, Progress

Part = list[Floats]  # closed rings of shape (vertices, 2): the shell, then the holes
CIRCLE_SIDES = 64
COLLECTION = 7  # the WKB type
VERTICES_AT_ONCE = 50_000


@dataclass(frozen=True)
class Outlines:
    """A set of ``count`` valid polygons. Each has any number of parts, and none if it is empty."""

    xy: Floats  # (vertices, 2)
    ring_starts: Ints  # (rings + 1,) into the vertices
    part_starts: Ints  # (parts + 1,) into the rings
    owners: Ints  # (parts,) the polygon of each part, ascending
    count: int

    @classmethod
    def of(cls, polygons: Sequence[Sequence[Part]]) -> Outlines:
        parts = [part for polygon in polygons for part in polygon]
        rings = [ring for part in parts for ring in part]
        return cls(
            np.concatenate(rings) if rings else np.empty((0, 2)),
            offsets([len(ring) for ring in rings]),
            offsets([len(part) for part in parts]),
            np.repeat(np.arange(len(polygons)), [len(polygon) for polygon in polygons]).astype(int),
            len(polygons),
        )

    @classmethod
    def of_rings(cls, rings: Floats) -> Outlines:
        """Make one polygon of each closed ring in an array of shape (polygons, vertices, 2)."""
        count, vertices, _ = rings.shape
        steps = np.arange(count + 1)
        return cls(rings.reshape(-1, 2), steps * vertices, steps, steps[:-1], count)

    @classmethod
    def merged(cls, sets: Sequence[Outlines]) -> Outlines:
        """Give each polygon all the parts that it has in any of several sets of equal count."""
        if len(sets) == 1:
            return sets[0]
        owners = np.concatenate([each.owners for each in sets])
        order = np.argsort(owners, kind="stable")
        return cls.followed_by(*sets).regroup(order, owners[order], sets[0].count)

    @classmethod
    def squares(cls, top_left: Floats, side: float) -> Outlines:
        corners = side * np.array([[0, 0], [0, -1], [1, -1], [1, 0], [0, 0]], dtype=float)
        return cls.of_rings(top_left[:, None, :] + corners)

    @classmethod
    def circles(cls, centres: Floats, radii: Floats | float) -> Outlines:
        """Make regular polygons that have exactly the circles' areas."""
        step = 2 * np.pi / CIRCLE_SIDES
        angles = step * (np.arange(CIRCLE_SIDES + 1) % CIRCLE_SIDES)
        unit = np.column_stack([np.cos(angles), np.sin(angles)]) * np.sqrt(step / np.sin(step))
        return cls.of_rings(centres[:, None, :] + np.reshape(radii, (-1, 1, 1)) * unit)

    def _ring_sums(self, of_edges: Callable[[Floats, Floats], Floats]) -> Floats:
        """Add up, ring by ring, what ``of_edges(x, y)`` gives for each step between vertices.

        x and y are measured from each ring's first vertex, as map coordinates are large. A ring
        ends where it began, so the step from one ring to the next has no length.
        """
        sums = np.empty(len(self.ring_starts) - 1)
        for rings in runs(self.ring_starts[:-1] // VERTICES_AT_ONCE):
            edges = self.ring_starts[rings.start : rings.stop + 1]
            firsts = self.xy[edges[:-1]].take(run_of(edges[1:] - edges[0]), axis=0)
            values = of_edges(*(self.xy[edges[0] : edges[-1]] - firsts).T)
            sums[rings] = np.add.reduceat(np.append(values, 0.0), edges[:-1] - edges[0])
        return sums

    @cached_property
    def _ring_areas(self) -> Floats:
        """Each ring's area, which is negative if the ring runs clockwise."""
        return self._ring_sums(lambda x, y: x[:-1] * y[1:] - x[1:] * y[:-1]) / 2

    @cached_property
    def ring_signs(self) -> Floats:
        """The factor for each ring that makes a shell's area positive and a hole's negative."""
        signs = -np.sign(self._ring_areas)
        signs[self.part_starts[:-1]] *= -1
        return signs

    @cached_property
    def part_areas(self) -> Floats:
        """The area of each part, less its holes."""
        return np.add.reduceat(self._ring_areas * self.ring_signs, self.part_starts[:-1])

    @property
    def part_lengths(self) -> Floats:
        """The length of each part's rings, with every edge measured as |dx| + |dy|."""
        lengths = self._ring_sums(lambda x, y: np.abs(np.diff(x)) + np.abs(np.diff(y)))
        return np.add.reduceat(lengths, self.part_starts[:-1])

    @cached_property
    def areas(self) -> Floats:
        """The area of each polygon."""
        return sums_by(self.owners, self.part_areas, self.count)

    @cached_property
    def part_boxes(self) -> Floats:
        """The bounds of each part, as a row of its least x and y and its greatest x and y."""
        starts = self.ring_starts[self.part_starts[:-1]]
        ends = (np.minimum, np.maximum)
        return np.column_stack([end.reduceat(axis, starts) for end in ends for axis in self.xy.T])

    @cached_property
    def _owner_starts(self) -> Ints:
        return np.searchsorted(self.owners, np.arange(self.count + 1))

    @property
    def _first_vertices(self) -> Ints:
        return self.ring_starts[self.part_starts[self._owner_starts[:-1]]]

    def part(self, index: int) -> Part:
        edges = self.ring_starts[self.part_starts[index] : self.part_starts[index + 1] + 1].tolist()
        return [self.xy[start:end] for start, end in zip(edges, edges[1:])]

    def parts(self, polygon: int) -> list[Part]:
        return [self.part(index) for index in range(*self._owner_starts[polygon : polygon + 2])]

    def shape(self, polygon: int) -> BaseGeometry:
        return to_shape(self.parts(polygon))

    def centroids(self) -> Floats:
        """Return the centroids as (count, 2). Every polygon must have an area."""
        return np.concatenate([some._centroids() for some in self.some_at_a_time()])

    def _centroids(self) -> Floats:
        """Average the signed triangles that the edges span with their polygon's first vertex."""
        ring = run_of(self.ring_starts[1:])
        owner = self.owners.repeat(np.diff(self.part_starts))[ring]
        firsts = self.xy[self._first_vertices]
        x, y = (self.xy - firsts[owner]).T
        areas = (x[:-1] * y[1:] - x[1:] * y[:-1]) * self.ring_signs[ring[1:]] * (np.diff(ring) == 0)
        sums = [sums_by(owner[1:], areas * (at[:-1] + at[1:]), self.count) for at in (x, y)]
        return firsts + np.column_stack(sums) / (6 * self.areas[:, None])

    def mapped(
        self, transform: Callable[[Floats], Floats], progress: Progress = SILENT
    ) -> Outlines:
        xy = np.empty(self.xy.shape)
        for span in chunks(len(xy), VERTICES_AT_ONCE):
            progress.pulse()
            xy[span] = transform(self.xy[span])
        return replace(self, xy=xy)

    def regroup(self, parts: Ints, owners: Ints, count: int) -> Outlines:
        """Make ``count`` new polygons of the chosen parts, whose new ``owners`` must ascend."""
        ring_counts = self.part_starts[parts + 1] - self.part_starts[parts]
        _, rings = expand(self.part_starts[parts], ring_counts)
        vertex_counts = self.ring_starts[rings + 1] - self.ring_starts[rings]
        ring_starts = offsets(vertex_counts)
        xy = np.empty((ring_starts[-1], 2))
        for some in runs(ring_starts[:-1] // VERTICES_AT_ONCE):
            _, vertices = expand(self.ring_starts[rings[some]], vertex_counts[some])
            xy[ring_starts[some.start] : ring_starts[some.stop]] = self.xy.take(vertices, axis=0)
        return Outlines(xy, ring_starts, offsets(ring_counts), owners, count)

    def only(self, parts: Ints) -> Outlines:
        """Return the same polygons with just these parts, which must ascend."""
        if np.array_equal(parts, np.arange(len(self.owners))):
            return self
        return self.regroup(parts, self.owners[parts], self.count)

    def take(self, polygons: Ints) -> Outlines:
        if np.array_equal(polygons, np.arange(self.count)):
            return self
        starts = self._owner_starts[polygons]
        owners, parts = expand(starts, self._owner_starts[polygons + 1] - starts)
        return self.regroup(parts, owners, len(polygons))

    def followed_by(self, *others: Outlines) -> Outlines:
        sets = [self, *(each for each in others if each.count)]
        if len(sets) == 1:
            return self
        firsts = offsets([each.count for each in sets])
        return Outlines(
            np.concatenate([each.xy for each in sets]),
            offsets(np.concatenate([np.diff(each.ring_starts) for each in sets])),
            offsets(np.concatenate([np.diff(each.part_starts) for each in sets])),
            np.concatenate([each.owners + first for each, first in zip(sets, firsts)]),
            int(firsts[-1]),
        )

    def some_at_a_time(self) -> Iterator[Outlines]:
        """Yield all polygons in their order, in sets that are small enough to copy freely."""
        sets = self._first_vertices // (4 * VERTICES_AT_ONCE)
        for span in runs(sets) if self.count else [slice(0, 0)]:
            yield self.take(np.arange(span.start, span.stop))

    def replacing(self, polygons: dict[int, list[Part]]) -> Outlines:
        order = np.arange(self.count)
        order[list(polygons)] = self.count + np.arange(len(polygons))
        return self.followed_by(Outlines.of(list(polygons.values()))).take(order)


@dataclass(frozen=True)
class AmendedOutlines:
    """Polygons of which a few are replaced, without a copy of all the others."""

    polygons: Outlines
    changes: dict[int, list[Part]]

    @property
    def count(self) -> int:
        return self.polygons.count

    def some_at_a_time(self) -> Iterator[Outlines]:
        first = 0
        for some in self.polygons.some_at_a_time():
            here = self.changes.keys() & range(first, first + some.count)
            yield some.replacing({at - first: self.changes[at] for at in here})
            first += some.count


def to_shape(parts: Iterable[Part]) -> BaseGeometry:
    """Make a shapely multipolygon by way of WKB, as shapely 1.8 would copy vertex by vertex."""
    return shapely.wkb.loads(to_wkb(parts))


def to_wkb(parts: Iterable[Part]) -> bytes:
    parts = list(parts)
    blocks = [struct.pack("<BII", 1, 6, len(parts))]
    for part in parts:
        blocks.append(struct.pack("<BII", 1, 3, len(part)))
        for ring in part:
            blocks += [struct.pack("<I", len(ring)), ring.astype("<f8", copy=False).tobytes()]
    return b"".join(blocks)


def to_parts(shape: BaseGeometry | bytes) -> list[Part]:
    """Read the polygons in a geometry or its WKB, dropping points, lines, heights and measures."""
    parts: list[Part] = []
    if isinstance(shape, bytes) or not shape.is_empty:
        _read_wkb(shape if isinstance(shape, bytes) else shape.wkb, 0, parts)
    return parts


def kind_of(wkb: bytes) -> int:
    """Return the code of a WKB geometry's type, whatever its dimensions."""
    return (int.from_bytes(wkb[1:5], "little" if wkb[0] else "big") & 0xFFFF) % 1000


def _read_wkb(data: bytes, at: int, parts: list[Part]) -> int:
    """Collect the polygons of the geometry that starts at ``at``, and return where it ends."""
    order = "<" if data[at] else ">"
    (code,) = struct.unpack_from(order + "I", data, at + 1)
    at += 9 if code & 0x20000000 else 5
    extra, kind = divmod(code & 0xFFFF, 1000)
    width = 2 + (extra + 1) // 2 + (code >> 31) + (code >> 30 & 1)
    if kind == 1:
        return at + 8 * width
    (count,) = struct.unpack_from(order + "I", data, at)
    at += 4
    if kind == 2:
        return at + 8 * width * count
    if kind in (4, 5, 6, COLLECTION):
        for _ in range(count):
            at = _read_wkb(data, at, parts)
        return at
    if kind != 3:
        raise ValueError(f"WKB type {code} is not made of straight lines")
    rings: Part = []
    for _ in range(count):
        (size,) = struct.unpack_from(order + "I", data, at)
        rings.append(np.ndarray((size, width), order + "f8", data, at + 4)[:, :2])
        at += 4 + 8 * width * size
    if rings and len(rings[0]):
        parts.append([ring for ring in rings if len(ring)])
    return at
