"""Writes results onto the user's own layer: all of them, or none.

Writing is a generator of short steps on the main thread, so that QGIS can repaint in between.
Closing it early, like any failure, leaves the layer as it was.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import (
    NULL,
    QgsFeatureRequest,
    QgsField,
    QgsFields,
    QgsVectorDataProvider,
    QgsVectorLayer,
)

from ...cos_engine.frontend import listing
from .. import result_fields
from ..attributes import python_value
from ..compat import is_null
from ..language import tr
from ..refusals import layer_refusal
from ..threads import Steps
from . import databases, dbf, geojson, layer_files, safeguards
from .columns import Column, mark_as_results
from .outcome import Outcome
from .output import chunks

ROWS_AT_ONCE = 1000
# Other drivers lose types or, like that for file geodatabases in GDAL 3.6, whole features.
FORMATS = ("GPKG", "SQLite", "ESRI Shapefile", "GeoJSON")
_COPIERS = {"ESRI Shapefile": dbf.copy, "GeoJSON": geojson.copy}
_Can = QgsVectorDataProvider.Capability
_TYPE_NAMES = {float: ("double precision", "double", "real", "float"), str: ("text", "string")}


def clashes(layer: QgsVectorLayer, columns: Sequence[Column]) -> list[str]:
    """Name the layer's fields that have a result's name, but that the plugin did not write."""
    ours = result_fields.written_fields(layer)
    return [
        column.name
        for column in columns
        if _index(layer, column) >= 0 and not (column.name in ours and _can_hold(layer, column))
    ]


def can_overwrite(layer: QgsVectorLayer, columns: Sequence[Column]) -> bool:
    """Tell whether fields clash, and all of them are stored ones that can hold the results."""
    names = clashes(layer, columns)
    return bool(names) and all(_can_hold(layer, it) for it in columns if it.name in names)


def write(layer: QgsVectorLayer, outcome: Outcome, *, overwrite: bool = False) -> Steps:
    """Write a run's results to the layer, and yield the share that is done.

    A layer that is being edited gets them as one step of undo, and is not saved.
    """
    columns = list(outcome.columns)
    unused = result_fields.written_fields(layer).difference(column.name for column in columns)
    nothing, no_state = np.full(len(outcome.names), np.nan), [""] * len(outcome.names)
    columns += [
        Column(name, "", no_state, str)
        if name == result_fields.STATE
        else Column(name, "", nothing)
        for name in result_fields.NOT_ALWAYS
        if name in unused
    ]
    _check_writable(layer, columns, overwrite)
    ids = [feature.id() for feature in outcome.table.features]
    if geojson.is_geojson(layer):
        yield from geojson.index(layer, max(ids))
    _check_same_meaning(layer, outcome)
    yield from (0.15 * done for done in _check_unchanged(layer, outcome))
    with closing((_edit if layer.isEditable() else _save)(layer, ids, columns)) as steps:
        for done in steps:
            yield 0.15 + 0.85 * done
    mark_as_results(layer, columns, outcome.meaning)


def _index(holder: QgsVectorLayer | QgsVectorDataProvider, column: Column) -> int:
    """Find a column's field whatever its case, or -1. QGIS's own lookup matches aliases too."""
    names = [each.lower() for each in holder.fields().names()]
    return names.index(column.name) if column.name in names else -1


def _places(holder: QgsVectorLayer | QgsVectorDataProvider, columns: Sequence[Column]) -> list[int]:
    return [_index(holder, column) for column in columns]


def _can_hold(layer: QgsVectorLayer, column: Column) -> bool:
    index = _index(layer, column)
    stored = (QgsFields.FieldOrigin.OriginProvider, QgsFields.FieldOrigin.OriginEdit)
    # GeoJSON declares no types, and QGIS takes a field without values for one of texts.
    is_free = (
        geojson.is_geojson(layer)
        and not layer.isEditable()
        and column.name in result_fields.written_fields(layer)
    )
    fits = is_free or column.fits(layer.fields().at(index))
    return layer.fields().fieldOrigin(index) in stored and fits


def _check_writable(layer: QgsVectorLayer, columns: Sequence[Column], overwrite: bool) -> None:
    """Refuse a layer that is read-only, unsafe to write, or has fields in the results' way."""
    names = clashes(layer, columns)
    if names and not (overwrite and can_overwrite(layer, columns)):
        raise layer_refusal(
            layer.name(),
            "It has fields of its own with the results' names: {names}.",
            names=listing(names),
        )
    able = layer.dataProvider().capabilities()
    has_room = able & _Can.AddAttributes or -1 not in _places(layer, columns)
    if layer.readOnly() or not (able & _Can.ChangeAttributeValues and has_room):
        raise layer_refusal(layer.name(), "It is read-only.")
    is_file = layer.providerType() == "ogr" and not layer.isEditable()
    if is_file and not (layer.storageType() in FORMATS and layer_files.file_of(layer)):
        raise layer_refusal(
            layer.name(),
            "Blowdown cannot write safely to its format, {format}. Save it as a GeoPackage.",
            format=layer.storageType(),
        )


def _check_same_meaning(layer: QgsVectorLayer, outcome: Outcome) -> None:
    """Refuse to leave other polygons with results of another level, threshold or unit."""
    if (
        "loss_med" not in result_fields.written_fields(layer)
        or result_fields.meaning(layer) == outcome.meaning
    ):
        return
    ids = {feature.id() for feature in outcome.table.features}

    def has_other_results(among: QgsVectorLayer) -> bool:
        request = QgsFeatureRequest().setFilterExpression("loss_med IS NOT NULL")
        request.setFlags(QgsFeatureRequest.Flag.NoGeometry)
        return any(feature.id() not in ids for feature in among.getFeatures(request))

    if layer.featureCount() != len(ids) and has_other_results(layer):
        raise layer_refusal(
            layer.name(),
            "Its other polygons have results with another level, threshold or unit. "
            "Run on all polygons.",
        )
    if layer.subsetString():
        whole = layer.clone()
        if not whole.setSubsetString("") or has_other_results(whole):
            raise layer_refusal(
                layer.name(),
                "Its filter hides polygons that have results with another level, threshold or "
                "unit. Remove the filter, and run on all polygons.",
            )


def _check_unchanged(layer: QgsVectorLayer, outcome: Outcome) -> Iterator[float]:
    """Refuse if a polygon's shape or inputs have changed since the run read it.

    An id alone proves nothing, since saving a shapefile renumbers its features.
    """
    table, settings = outcome.table, outcome.settings
    used = list(map(table.source.index_of, settings.polygon_fields))
    places = [(old, layer.fields().indexOf(table.source.fields.at(old).name())) for old in used]
    changed = []
    for rows in chunks(len(table.features)):
        request = QgsFeatureRequest().setFilterFids([each.id() for each in table.features[rows]])
        current = {feature.id(): feature for feature in layer.getFeatures(request)}
        for before, name in zip(table.features[rows], table.names[rows]):
            now = current.get(before.id())
            if (
                now is None
                or now.geometry().asWkb() != before.geometry().asWkb()
                or any(
                    new < 0 or python_value(now[new]) != python_value(before[old])
                    for old, new in places
                )
            ):
                changed.append(name)
        yield rows.stop / len(table.features)
    if changed:
        raise layer_refusal(
            layer.name(),
            "These polygons were changed or deleted during the run: {names}. Run again.",
            names=listing(changed),
        )


def _edit(layer: QgsVectorLayer, ids: list[int], columns: Sequence[Column]) -> Steps:
    """Write the columns into the layer's edit buffer, as one command that can be undone."""
    layer.beginEditCommand(tr("Blowdown's results"))
    try:
        for column in columns:
            if _index(layer, column) < 0:
                _require(layer.addAttribute(_native_field(layer, column)), layer)
        ids = _add_unsaved_again(layer, ids)
        places = _places(layer, columns)
        for rows in chunks(len(ids), ROWS_AT_ONCE // 4):
            changes = _changes(ids, places, columns, rows)
            for feature in list(layer.getFeatures(QgsFeatureRequest().setFilterFids(ids[rows]))):
                # Undo would look up each old value that is not given, which takes minutes.
                before = feature.attributes()
                old = {at: NULL if is_null(before[at]) else before[at] for at in places}
                _require(
                    layer.changeAttributeValues(feature.id(), changes[feature.id()], old), layer
                )
            yield rows.stop / len(ids)
    except BaseException:
        layer.destroyEditCommand()
        raise
    layer.endEditCommand()


def _add_unsaved_again(layer: QgsVectorLayer, ids: list[int]) -> list[int]:
    """Add unsaved features again, and return the new ids. QGIS 3.22 would drop their new fields."""
    unsaved, selected = layer.editBuffer().addedFeatures(), set(layer.selectedFeatureIds())
    new_ids = {}
    for fid in ids:
        if fid in unsaved and 0 < unsaved[fid].fields().count() < len(unsaved[fid].attributes()):
            feature = layer.getFeature(fid)
            _require(layer.deleteFeature(fid) and layer.addFeature(feature), layer)
            new_ids[fid] = feature.id()
    if selected & new_ids.keys():
        layer.selectByIds([new_ids.get(fid, fid) for fid in selected])
    return [new_ids.get(fid, fid) for fid in ids]


def _save(layer: QgsVectorLayer, ids: list[int], columns: Sequence[Column]) -> Steps:
    """Draft a shapefile's .dbf or a GeoJSON file anew, and change a database in a transaction."""
    path = layer_files.file_of(layer)
    if path and (copy := _COPIERS.get(layer.storageType())):
        return layer_files.rewrite(layer, path, lambda draft: copy(path, draft, ids, columns))
    if path and layer.storageType() == "SQLite":
        return _save_to_sqlite(layer, path, ids, columns)
    return _save_to_provider(layer, ids, columns)


def _save_to_sqlite(
    layer: QgsVectorLayer, path: Path, ids: list[int], columns: Sequence[Column]
) -> Steps:
    """Write through GDAL, since QGIS offers no transaction for this format."""
    table = layer_files.table_of(layer)

    def copy(draft: Path) -> Steps:
        databases.copy(path, draft)
        yield from databases.set_values(draft, table, ids, columns)

    try:
        if databases.is_in_use(path):
            with safeguards.reloading(layer):
                yield from databases.set_values(path, table, ids, columns)
        else:
            yield from layer_files.rewrite(layer, path, copy)
    except OSError as error:
        raise safeguards.not_saved(layer, str(error)) from error


def _save_to_provider(layer: QgsVectorLayer, ids: list[int], columns: Sequence[Column]) -> Steps:
    """Write straight to the provider, since a failed commit of an edit buffer leaves part of it."""
    provider = layer.dataProvider()
    provider.clearErrors()
    with safeguards.for_layer(layer, ids, [column.name for column in columns]):
        for done, column in enumerate(columns):
            if _index(provider, column) < 0:
                _require(provider.addAttributes([_native_field(layer, column)]), layer)
                yield 0.2 * done / len(columns)
        places = _places(provider, columns)
        _require(min(places) >= 0, layer)
        for rows in chunks(len(ids), ROWS_AT_ONCE):
            _require(provider.changeAttributeValues(_changes(ids, places, columns, rows)), layer)
            yield 0.2 + 0.6 * rows.stop / len(ids)
        # Some providers report success although they could not write.
        for rows in chunks(len(ids), ROWS_AT_ONCE):
            _require(_is_stored(provider, _changes(ids, places, columns, rows), places), layer)
            yield 0.8 + 0.2 * rows.stop / len(ids)


def _changes(
    ids: list[int], places: list[int], columns: Sequence[Column], rows: slice
) -> dict[int, dict[int, Any]]:
    values = zip(*(column.attributes(rows) for column in columns))
    return {fid: dict(zip(places, row)) for fid, row in zip(ids[rows], values)}


def _is_stored(provider: QgsVectorDataProvider, changes: dict[int, Any], places: list[int]) -> bool:
    stored = safeguards.stored_values(provider, list(changes), [at for at in places if at >= 0])
    return all(
        _same(stored.get(fid, {}).get(place, math.nan), value)
        for fid, values in changes.items()
        for place, value in values.items()
    )


def _same(stored: Any, wanted: Any) -> bool:
    if isinstance(wanted, float) and isinstance(stored, (int, float)):
        return math.isclose(stored, wanted, rel_tol=1e-6, abs_tol=1e-4)
    return stored == wanted or (stored in (None, "") and wanted in (None, ""))


def _native_field(layer: QgsVectorLayer, column: Column) -> QgsField:
    """Make a column's field with the provider's own name of its type, which databases need."""
    field = column.field()
    offered = {each.mTypeName.lower(): each for each in layer.dataProvider().nativeTypes()}
    for name in _TYPE_NAMES[column.kind]:
        if name in offered and offered[name].mType == field.type():
            field.setTypeName(offered[name].mTypeName)
            if offered[name].mMaxLen <= 0:
                field.setLength(offered[name].mMaxLen)  # or saving the edits would fail
            break
    return field


def _require(succeeded: bool, layer: QgsVectorLayer) -> None:
    errors = layer.dataProvider().errors()
    if not succeeded or (errors and not layer.isEditable()):
        raise safeguards.not_saved(layer, " ".join(errors[:1]))
