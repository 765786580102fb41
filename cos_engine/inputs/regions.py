"""Regions with a height slope each: matching their names, and finding the one around a point."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from shapely.geometry import Point

from ..base.arrays import Bools, Floats, Ints
from ..base.errors import refusal
from ..base.labels import MISSING, classify, key_of, one_each
from ..base.messages import listing, number, tr
from ..geometry.outlines import Outlines
from ..geometry.overlaps import first_touched
from ..geometry.repair import Geometry, read_polygons


def match_regions(
    known: list[str], values: Iterable[object] | None, needed: Bools, subject: str
) -> Ints:
    """Return each polygon's place among the plots' regions, and refuse any other region.

    Only the polygons that are ``needed`` are checked. ``subject`` is the input that an error names.
    """
    if not known:
        return np.zeros(len(needed), dtype=np.int64)
    if values is None:
        raise refusal(
            "The model has a slope per region. Choose the field with the regions here too.",
            subject=subject,
        )
    given = classify(values, are_names=True)
    places = {key_of(name): place for place, name in enumerate(known)}
    matched = [places.get(key_of(name), MISSING) for name in given.names] + [MISSING]
    regions = np.array(matched)[given.index]
    if len(strangers := np.unique(given.index[needed & (regions == MISSING)])):
        raise refusal(
            "No plots lie in these regions: {names}. The plots' regions are {known}. "
            "Correct the region, join it to a neighbour, or use one slope for all.",
            names=listing([*given.names, tr("(empty)")][at] for at in strangers),
            known=listing(known),
            subject=subject,
        )
    return np.maximum(regions, 0)


Regions = tuple[Sequence[Geometry], Iterable[object]]  # polygons, and the region of each


@dataclass(frozen=True)
class RegionPolygons:
    """The polygons that tell which region, and so which height slope, a place belongs to."""

    outlines: Outlines | None  # None: the model has one slope everywhere
    regions: Ints  # (polygons,) places among the plots' regions

    @classmethod
    def of(cls, known: list[str], regions: Regions | None) -> RegionPolygons:
        if not known:
            return cls(None, np.empty(0, dtype=np.int64))
        if regions is None:
            raise refusal(
                "The model has a slope per region. Give the regions' polygons and their field."
            )
        outlines, _ = read_polygons(regions[0])
        names = one_each(regions[1], outlines.count, "regions")
        return cls(outlines, match_regions(known, names, outlines.areas > 0, "regions"))

    def at(self, xy: Floats) -> Ints:
        """Return the region of the first polygon that holds each point, or MISSING."""
        if self.outlines is None:
            return np.zeros(len(xy), dtype=np.int64)
        boxes = np.hstack([xy - 1e-6, xy + 1e-6])
        polygon = first_touched(self.outlines, boxes, lambda index: Point(*xy[index].tolist()))
        return np.append(self.regions, MISSING)[polygon]

    def names_of(self, polygons: Sequence[Geometry], known: list[str]) -> list[str | None] | None:
        """Return the name of the region at a point within each polygon, or None without regions."""
        if self.outlines is None:
            return None
        outlines, _ = read_polygons(polygons)
        solid = np.flatnonzero(outlines.areas > 0)
        xy = [outlines.shape(index).representative_point().coords[0] for index in solid]
        places = np.full(outlines.count, MISSING)
        places[solid] = self.at(np.reshape(xy, (-1, 2)))
        if outside := int(np.sum(places[solid] == MISSING)):
            raise refusal(
                "Some blowdowns ({count}) lie outside all regions. "
                "Extend the regions' polygons to cover them.",
                count=number(outside),
                subject="regions",
            )
        return [None if place == MISSING else known[place] for place in places]
