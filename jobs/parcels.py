"""Totals the loss by owner, after cutting the blowdowns along the parcels' borders."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from qgis.core import (
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsCsException,
    QgsFeature,
    QgsField,
    QgsFields,
    QgsGeometry,
    QgsSpatialIndex,
)

from ..cos_engine.frontend import Progress, Remark, limits, text_of
from ..layers.compat import WkbType, new_field
from ..layers.language import tr
from ..layers.read.features import Source, Table, layer_refusal
from ..layers.read.frames import no_crs_error
from ..layers.read.sublayers import about_cut_file
from ..layers.write.outcome import Outcome
from ..layers.write.source_features import as_polygons
from . import checksums
from .estimate import estimate_loss
from .inputs import Inputs, layer_record, lots_of, read_blowdowns

SLIVER = 1e-6  # of a polygon's area


def estimate_by_parcel(inputs: Inputs, parcels: Source, progress: Progress) -> Outcome:
    """Estimate the loss of each piece of a blowdown that lies on one parcel, or on none.

    The settings' group field is one of the parcels'. The pieces of a polygon share its damage and
    its receipt.
    """
    reading, searching, cutting, estimating = progress.split(1, 2, 3, 14)
    settings, table = inputs.settings, read_blowdowns(inputs, reading)
    source, owner = table.source, parcels.index_of(settings.group_field)
    shapes = [_valid_polygons(feature.geometry()) for feature in table.features]
    near, candidates = _parcels_near(parcels, source, shapes, inputs.context, searching)
    fields = _piece_fields(source.fields, parcels.fields)
    hauled = source.index_of(settings.hauled_field) if settings.hauled_field else None
    lots = lots_of(inputs, table) or [None] * len(shapes)

    pieces: list[QgsFeature] = []
    is_contested, is_met, cut_from = [False] * len(shapes), False, []
    for at, (feature, name) in enumerate(zip(table.features, table.names)):
        cutting(at / len(shapes))
        found = list(_cut(shapes[at], {it: near.features[it].geometry() for it in candidates[at]}))
        area, whole = sum(each.area() for _, each in found), max(shapes[at].area(), 0)
        if area < 0.999 * whole:
            raise layer_refusal(
                source.name, "Polygon {name} could not be cut by the parcels. Repair it.", name=name
            )
        is_contested[at] = area > 1.01 * whole
        own = feature.attributes()
        for parcel, ground in sorted(found, key=lambda it: -it[1].area()) or [(None, shapes[at])]:
            label, theirs = name, [None] * parcels.fields.count()
            if parcel is not None:
                label, theirs = f"{name} / {near.names[parcel]}", near.features[parcel].attributes()
                is_met = True
            piece = QgsFeature(fields, len(pieces) + 1)
            piece.setGeometry(ground)
            lot = text_of(lots[at]) or tr("Polygon {name}", name=name)
            piece.setAttributes([label, *own, *theirs, lot])
            pieces.append(piece)
            cut_from.append(at)
            if hauled is not None:  # the largest piece holds the receipt, and the lot shares it
                own[hauled] = None
        limits.POLYGONS.check(len(pieces))
    if not is_met:
        raise layer_refusal(
            parcels.name, "No blowdown lies on any of its parcels. Check the layer and its CRS."
        )
    warnings = Remark(
        "blowdowns.parcels_overlap",
        "Parcels overlap under 1 polygon, and that ground counts for only one of them: {names}",
        "Parcels overlap under {count} polygons, and that ground counts for only one of them: "
        "{names}",
    ).about(table.names, is_contested)

    names = fields.names()
    renamed = {
        name: names[1 + source.index_of(field)]
        for name in ("damage_field", "hauled_field", "finished_field", "region_field")
        if (field := getattr(settings, name))
    }
    renamed["group_field"] = names[1 + source.fields.count() + owner]
    renamed["lot_field"] = names[-1] if settings.has_salvage else ""
    renamed["name_field"] = names[0]
    cut = replace(
        source,
        fields=fields,
        wkb_type=WkbType.MultiPolygon,
        count=len(pieces),
        features=lambda: pieces,
        cut_from=cut_from,
    )
    outcome = estimate_loss(
        replace(inputs, settings=replace(settings, **renamed), blowdowns=cut),  # type: ignore[arg-type]
        estimating,
    )
    return replace(
        outcome,
        warnings=[*table.warnings, *about_cut_file(parcels), *warnings, *outcome.warnings],
        record=[*outcome.record, *layer_record("PARCELS", parcels)],
        find_checksums=lambda: {
            **outcome.checksums,
            **checksums.of_blowdowns(table, replace(settings, group_field="")),
            "PARCELS": checksums.of_table(near, [settings.group_field]),
        },
    )


def _parcels_near(
    parcels: Source,
    blowdowns: Source,
    shapes: list[QgsGeometry],
    context: QgsCoordinateTransformContext,
    progress: Progress,
) -> tuple[Table, dict[int, list[int]]]:
    """Pick the parcels near any shape from a whole cadastre, and move them to the blowdowns' CRS.

    Returns them, and for each shape the rows of those that it may meet.
    """
    if parcels.crs.isValid() != blowdowns.crs.isValid():
        raise no_crs_error(parcels, blowdowns)
    index = QgsSpatialIndex()
    transform = QgsCoordinateTransform(parcels.crs, blowdowns.crs, context)
    for at, shape in enumerate(shapes):
        if not shape.isEmpty():
            index.addFeature(at, shape.boundingBox())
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
            for at in met:
                candidates[at].append(len(near))
            feature.setGeometry(_valid_polygons(geometry))
            near.append(feature)
    if parcels.count_is_exact and count < parcels.count:
        raise layer_refusal(parcels.name, "It changed during the run. Run again.")
    return Table(parcels, near), candidates


def _valid_polygons(geometry: QgsGeometry) -> QgsGeometry:
    """Return a geometry as valid, flat polygons. Parts may overlap, so each is repaired alone."""
    geometry = as_polygons(geometry)
    if geometry.isEmpty() or geometry.isGeosValid():
        return geometry
    parts = [as_polygons(part.makeValid()) for part in geometry.asGeometryCollection()]
    return as_polygons(QgsGeometry.unaryUnion([part for part in parts if not part.isEmpty()]))


def _cut(
    shape: QgsGeometry, parcels: dict[int, QgsGeometry]
) -> Iterator[tuple[int | None, QgsGeometry]]:
    """Yield each parcel's key with the piece on it, and None with the piece on no parcel."""
    rest = shape
    for key, parcel in parcels.items():
        if (piece := as_polygons(shape.intersection(parcel))).area() > SLIVER * shape.area():
            rest = rest if rest.isEmpty() else as_polygons(rest.difference(parcel))
            yield key, piece
    if rest.area() > SLIVER * abs(shape.area()):
        yield None, rest


def _piece_fields(own: QgsFields, theirs: QgsFields) -> QgsFields:
    """Make the pieces' fields: a name, the blowdown's fields, the parcel's, and the lot.

    Fields are renamed where their names clash with each other or with a GeoPackage's own.
    """
    fields, taken = QgsFields(), {"fid", "geom", *(name.lower() for name in own.names())}
    for prefix, group in (
        ("cut_", [new_field("piece_id", str)]),
        ("source_", own),
        ("parcel_", theirs),
        ("cut_", [new_field("piece_lot", str)]),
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
