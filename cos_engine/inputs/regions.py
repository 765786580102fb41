"""Regions with a height slope each: matching their names, and finding the one around a point."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from shapely.geometry import Point
from shapely.prepared import prep

from ..base.arrays import Bools, Floats, Ints, runs
from ..base.errors import BlowdownError
from ..base.labels import MISSING, classify, key_of, one_each
from ..base.messages import listing, number, tr
from ..geometry import neighbours
from ..geometry.outlines import Outlines, to_shape
from ..geometry.repair import Geometry, read_polygons


def match_regions(known: list[str], values: Iterable[object] | None, needed: Bools) -> Ints:
    """Each polygon's place among the plots' regions."""
    if not known:
        return np.zeros(len(needed), dtype=np.int64)
    if values is None:
        raise BlowdownError(
            tr("The model has a slope per region. Choose the field with the regions here too."),
            subject="blowdowns",
        )
    given = classify(values)
    places = {key_of(name): place for place, name in enumerate(known)}
    matched = [places.get(key_of(name), MISSING) for name in given.names] + [MISSING]
    regions = np.array(matched)[given.index]
    strangers = np.unique(given.index[needed & (regions == MISSING)])
    if len(strangers):
        raise BlowdownError(
            tr(
                "No plots lie in these regions: {names}. The plots' regions are {known}. "
                "Correct the region, join it to a neighbour, or use one slope for all.",
                names=listing(
                    given.names[at] if at != MISSING else tr("(empty)") for at in strangers
                ),
                known=listing(known),
            ),
            subject="blowdowns",
        )
    return np.maximum(regions, 0)


Regions = tuple[Sequence[Geometry], Iterable[object]]  # polygons, and the region of each


@dataclass(frozen=True)
class RegionPolygons:
    outlines: Outlines | None  # None: the model has one slope everywhere
    regions: Ints  # (polygons,) places among the plots' regions

    @classmethod
    def of(cls, known: list[str], regions: Regions | None) -> RegionPolygons:
        if not known:
            return cls(None, np.empty(0, dtype=np.int64))
        if regions is None:
            raise BlowdownError(
                tr("The model has a slope per region. Give the regions' polygons and their field.")
            )
        outlines, _ = read_polygons(regions[0])
        names = one_each(regions[1], outlines.count, "regions")
        try:
            return cls(outlines, match_regions(known, names, outlines.areas > 0))
        except BlowdownError as error:
            raise BlowdownError(str(error), subject="regions") from error

    def at(self, xy: Floats) -> Ints:
        """The region of the first polygon that holds each point, or MISSING."""
        if self.outlines is None:
            return np.zeros(len(xy), dtype=np.int64)
        polygon = containing(self.outlines, xy)
        return np.append(self.regions, MISSING)[polygon]

    def names_of(self, polygons: Sequence[Geometry], known: list[str]) -> list[str | None] | None:
        """The region of a point within each polygon."""
        if self.outlines is None:
            return None
        outlines, _ = read_polygons(polygons)
        solid = np.flatnonzero(outlines.areas > 0)
        xy = [outlines.shape(index).representative_point().coords[0] for index in solid]
        places = np.full(outlines.count, MISSING)
        places[solid] = self.at(np.reshape(xy, (-1, 2)))
        if outside := int(np.sum(places[solid] == MISSING)):
            raise BlowdownError(
                tr(
                    "Some blowdowns ({count}) lie outside all regions. "
                    "Extend the regions' polygons to cover them.",
                    count=number(outside),
                ),
                subject="regions",
            )
        return [None if place == MISSING else known[place] for place in places]


def containing(outlines: Outlines, xy: Floats) -> Ints:
    """The first polygon that holds each point, or -1."""
    part, point = neighbours.meeting(outlines.part_boxes, np.hstack([xy - 1e-6, xy + 1e-6]))
    order = np.argsort(part, kind="stable")
    part, point = part[order], point[order]
    found = np.full(len(xy), -1)
    for span in runs(part):
        shape = prep(to_shape([outlines.part(part[span.start])]))
        for index in point[span][found[point[span]] < 0].tolist():
            if shape.intersects(Point(*xy[index].tolist())):
                found[index] = outlines.owners[part[span.start]]
    return found
