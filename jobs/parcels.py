"""Cuts the blowdowns along the parcels' borders, into a row for each piece and each owner of it."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from qgis.core import (
    QgsCoordinateTransform,
    QgsCsException,
    QgsFeature,
    QgsField,
    QgsFields,
    QgsGeometry,
    QgsSpatialIndex,
)

from ..cos_engine.frontend import (
    Message,
    Progress,
    Remark,
    limits,
    refusal,
    rounded,
    text_of,
)
from ..cos_engine.frontend import read_polygons as outlines_of
from ..layers.compat import WkbType, new_field
from ..layers.language import tr
from ..layers.read.features import Source, Table
from ..layers.read.frames import Frame, no_crs_error
from ..layers.read.sublayers import about_cut_file
from ..layers.refusals import layer_refusal
from ..layers.settings import POLYGON_FIELDS, Settings
from ..layers.write.outcome import Holding
from ..layers.write.source_features import as_polygons
from .inputs import Inputs, lots_of
from .ownership import Owner, about_namesakes, owners_of_parcels

SLIVER, GAP = 1e-6, 1e-4  # of a part's area: the least piece on a parcel, and the least on none
MOST_VERTICES = 512  # of a part; the time to cut one grows with them, for each parcel that it meets
_NUMBERS_A_PARCEL = re.compile(r"^(gnr|gst_?nr|flst\w*|flurst\w*|parzelle\w*|parcel)$", re.I)
_OVERLAP = Remark(
    "parcels.overlap",
    "1 parcel overlaps another under a blowdown, and that ground counts for the other: {names}",
    "{count} parcels overlap others under a blowdown, and that ground counts for the others: "
    "{names}",
)


@dataclass(frozen=True)
class Pieces:
    """The cut blowdowns, with the settings that name their fields."""

    table: Table
    settings: Settings
    parcels: Table  # those near the blowdowns, in the blowdowns' CRS
    parcel: list[int | None]  # each row's place among them
    fractions: list[float]
    wholes: list[str]  # the name of each row's blowdown
    warnings: list[Message]

    def holdings(self, frame: Frame, address_field: str) -> list[Holding | None]:
        """Return what a statement says of each row's parcel."""
        parcels = self.parcels
        outlines = frame.geometries(parcels.features, self.table.source.crs)
        hectares = outlines_of(outlines)[0].areas / 10_000
        numbers, addresses = parcels.given_names, parcels.optional_column(address_field)
        if (
            numbers == [str(each.id()) for each in parcels.features]
            and not parcels.source.name_field
        ):
            numbers = [f"#{each}" for each in numbers]  # which must not pass for a cadastre's

        def holding(at: int, fraction: float) -> Holding:
            address = str(addresses[at] or "").strip() if addresses else ""
            return Holding(numbers[at], float(hectares[at]), fraction, address, outlines[at])

        pairs = zip(self.parcel, self.fractions)
        return [None if at is None else holding(at, fraction) for at, fraction in pairs]

    def about_unowned(self, hectares: np.ndarray) -> list[Message]:
        """Name the blowdowns that have ground on no parcel, given each row's area."""
        areas: dict[str, float] = defaultdict(float)
        for name, at, area in zip(self.wholes, self.parcel, hectares.tolist()):
            if at is None and area > 0:
                areas[name] += area
        return Remark(
            "blowdowns.on_no_parcel",
            "{area} ha of 1 polygon lie on no parcel. They count in the total, as “(no owner)”, "
            "and get no statement: {names}",
            "{area} ha of {count} polygons lie on no parcel. They count in the total, as "
            "“(no owner)”, and get no statement: {names}",
        ).about(list(areas), area=rounded(sum(areas.values())))


def cut_by_parcels(inputs: Inputs, source: Source, table: Table, progress: Progress) -> Pieces:
    """Cut the polygons in ``table``. The pieces of one share its damage, lot and receipt."""
    settings, (searching, cutting) = inputs.settings, progress.split(2, 3)
    if not settings.owner_field:
        raise layer_refusal(source.name, "Choose the field with the parcels' owners.")
    if settings.group_field:
        raise refusal(
            "With parcels, the totals are by owner. Choose “{field}” for subtotals instead.",
            field=settings.group_field,
        )
    owner_at, shapes = source.index_of(settings.owner_field), _small_parts(table, searching.held(0))
    near, candidates = _parcels_near(inputs, source, table.source, shapes, searching)
    owners, faults = owners_of_parcels(near, settings)
    fields = _piece_fields(table.source.fields, source.fields)
    hauled = table.source.index_of(settings.hauled_field) if settings.hauled_field else None
    lots = lots_of(inputs, table) or [None] * len(shapes)

    features: list[QgsFeature] = []
    rows: list[tuple[int, int | None, float]] = []  # each one's polygon, parcel and fraction
    contested: set[int] = set()
    for at, (feature, name) in enumerate(zip(table.features, table.names)):
        grounds: dict[int | None, list[QgsGeometry]] = defaultdict(list)
        for place, part in enumerate(shapes[at]):
            cutting((at + place / len(shapes[at])) / len(shapes))
            met = {it: near.features[it].geometry() for it in candidates[at, place] if it in owners}
            for parcel, ground in _cut(part, met, contested):
                grounds[parcel].append(ground)
        pieces = {parcel: _joined(some) for parcel, some in grounds.items()}
        if sum(it.area() for it in pieces.values()) < 0.999 * sum(it.area() for it in shapes[at]):
            raise layer_refusal(
                table.source.name,
                "Polygon {name} could not be cut by the parcels. Repair it.",
                name=name,
            )
        own, lot = feature.attributes(), text_of(lots[at]) or tr("Polygon {name}", name=name)
        largest_first = sorted(pieces.items(), key=lambda it: -it[1].area())
        for parcel, ground in largest_first or [(None, as_polygons(feature.geometry()))]:
            label = name if parcel is None else f"{name} / {near.given_names[parcel]}"
            for owner in [Owner(None, 1.0)] if parcel is None else owners[parcel]:
                theirs: list[object] = [None] * source.fields.count()
                if parcel is not None:
                    theirs = near.features[parcel if owner.row is None else owner.row].attributes()
                    theirs[owner_at] = None if owner.row is None else theirs[owner_at]
                features.append(QgsFeature(fields, len(features) + 1))
                features[-1].setGeometry(ground)
                features[-1].setAttributes([label, *own, *theirs, lot, owner.fraction])
                rows.append((at, parcel if owner.row is None else owner.row, owner.fraction))
                if hauled is not None:  # the first row holds the receipt, and the lot shares it
                    own[hauled] = None
        limits.POLYGONS.check(len(features))
    wholes, places, fractions = map(list, zip(*rows))
    if set(places) == {None}:
        raise layer_refusal(
            source.name, "No blowdown lies on any of its parcels. Check the layer and its CRS."
        )
    met_faults = {remark: set(some).intersection(places) for remark, some in faults.items()}
    warnings = [
        message
        for remark, some in {**met_faults, _OVERLAP: contested}.items()
        for message in remark.about([near.given_names[at] for at in sorted(some)])
    ]

    warnings += about_namesakes(near, {at for at in places if at is not None}, settings)

    names = fields.names()
    renamed = {
        name: names[1 + table.source.index_of(field)]
        for name in POLYGON_FIELDS
        if (field := getattr(settings, name))
    }
    renamed["group_field"] = names[1 + table.source.fields.count() + owner_at]
    renamed["lot_field"] = names[-2] * settings.has_salvage
    cut = replace(
        table.source,
        fields=fields,
        wkb_type=WkbType.MultiPolygon,
        count=len(features),
        features=lambda: features,
        cut_from=wholes,
        name_field=names[0],
    )
    return Pieces(
        Table(cut, features),
        replace(settings, **renamed),  # type: ignore[arg-type]
        near,
        places,
        fractions,
        [table.names[at] for at in wholes],
        [*about_cut_file(source), *warnings],
    )


def _small_parts(table: Table, progress: Progress) -> list[list[QgsGeometry]]:
    """Return each polygon as valid parts with few vertices."""
    found = []
    for feature in table.features:
        progress.pulse()
        parts = []
        for part in _valid_polygons(feature.geometry()).asGeometryCollection():
            if part.constGet().nCoordinates() <= MOST_VERTICES:
                parts.append(part)
            else:
                parts += map(_valid_polygons, part.subdivide(MOST_VERTICES).asGeometryCollection())
        found.append([part for part in parts if part.area() > 0])
    return found


def _parcels_near(
    inputs: Inputs,
    parcels: Source,
    blowdowns: Source,
    shapes: list[list[QgsGeometry]],
    progress: Progress,
) -> tuple[Table, dict[tuple[int, int], list[int]]]:
    """Pick the parcels near any shape from a whole cadastre, and move them to the blowdowns' CRS.

    Returns them, and for each part of each shape the rows of those that it may meet.
    """
    if parcels.crs.isValid() != blowdowns.crs.isValid():
        raise no_crs_error(parcels, blowdowns)
    index = QgsSpatialIndex()
    transform = QgsCoordinateTransform(parcels.crs, blowdowns.crs, inputs.context)
    keys = [(at, place) for at, parts in enumerate(shapes) for place in range(len(parts))]
    for key, (at, place) in enumerate(keys):
        index.addFeature(key, shapes[at][place].boundingBox())
    near: list[QgsFeature] = []
    candidates, count = defaultdict(list), 0
    for count, feature in enumerate(parcels.features(), 1):
        if count % 256 == 0:
            progress(count / max(parcels.count, count))
        geometry = feature.geometry()
        try:
            geometry.transform(transform)
        except QgsCsException:  # then it lies far away
            continue
        if not geometry.isEmpty() and (met := index.intersects(geometry.boundingBox())):
            for key in met:
                candidates[keys[key]].append(len(near))
            feature.setGeometry(_valid_polygons(geometry))
            near.append(feature)
    if parcels.count_is_exact and count < parcels.count:
        raise layer_refusal(parcels.name, "It changed during the run. Run again.")
    guessed = next(filter(_NUMBERS_A_PARCEL.match, parcels.fields.names()), "")
    named = replace(parcels, name_field=inputs.settings.parcel_field or guessed)
    return Table(named, near), candidates


def _valid_polygons(geometry: QgsGeometry) -> QgsGeometry:
    """Return a geometry as valid, flat polygons. Parts may overlap, so each is repaired alone."""
    geometry = as_polygons(geometry)
    if geometry.isEmpty() or geometry.isGeosValid():
        return geometry
    parts = [as_polygons(part.makeValid()) for part in geometry.asGeometryCollection()]
    return as_polygons(QgsGeometry.unaryUnion([part for part in parts if not part.isEmpty()]))


def _cut(
    shape: QgsGeometry, parcels: dict[int, QgsGeometry], contested: set[int]
) -> Iterator[tuple[int | None, QgsGeometry]]:
    """Yield each parcel's key with the piece on it, and None with the piece on no parcel.

    Ground under two parcels goes to the first, and the second is added to the ``contested``.
    """
    rest, area = shape, shape.area()
    for key, parcel in parcels.items():
        if (piece := as_polygons(shape.intersection(parcel))).area() <= SLIVER * area:
            continue
        before, rest = rest, rest if rest.isEmpty() else as_polygons(rest.difference(parcel))
        if (twice := piece.area() - before.area() + max(rest.area(), 0)) > SLIVER * area:
            piece = before if before.isEmpty() else as_polygons(before.intersection(parcel))
            contested.update([key] * (twice > 10 * GAP * area))
        if piece.area() > SLIVER * area:
            yield key, piece
    if rest.area() > GAP * area:
        yield None, rest


def _joined(parts: list[QgsGeometry]) -> QgsGeometry:
    return as_polygons(parts[0] if len(parts) == 1 else QgsGeometry.unaryUnion(parts))


def _piece_fields(own: QgsFields, theirs: QgsFields) -> QgsFields:
    """Make the pieces' fields: a name, the blowdown's, the parcel's, the lot and the fraction.

    Fields are renamed where their names clash with each other or with a GeoPackage's own.
    """
    fields, taken = QgsFields(), {"fid", "geom", *(name.lower() for name in own.names())}
    for prefix, group in (
        ("cut_", [new_field("piece_id", str)]),
        ("source_", own),
        ("parcel_", theirs),
        ("cut_", [new_field("piece_lot", str), new_field("piece_frac", float)]),
    ):
        for field in group:
            name = field.name()
            while name.lower() in taken and (group is not own or name.lower() in ("fid", "geom")):
                name = prefix + name
            taken.add(name.lower())
            fields.append(
                QgsField(name, field.type(), field.typeName(), field.length(), field.precision())
            )
    return fields
