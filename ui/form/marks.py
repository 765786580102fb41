"""Marks the selected polygons as finished, in one edit that QGIS can undo."""

from __future__ import annotations

from qgis.core import NULL, QgsField, QgsVectorLayer
from qgis.PyQt.QtCore import QDate, QDateTime, Qt

from ...cos_engine import BlowdownError
from ...cos_engine.frontend import are_marked, number, refusal
from ...layers.attributes import python_value
from ...layers.compat import FIELD_TYPES, new_field
from ...layers.language import tr, unused_name
from ...layers.refusals import layer_refusal
from ..parts import pieces

_DATE_LENGTH = 10


def toggle_finished(
    layer: QgsVectorLayer, field: str, cut: QgsVectorLayer | None
) -> tuple[str, str]:
    """Mark the selection with today's date, or take the marks off if all of it has them.

    A selection in the layer of pieces, ``cut``, comes first, and stands for their blowdowns.
    Without a ``field``, one is added. Return the field, and what was done in words.
    """
    some = [] if cut is None else cut.selectedFeatures()
    selected = pieces.blowdowns_of(some, layer) if some else layer.selectedFeatures()
    if not selected:
        raise refusal(
            "Select the finished polygons on the map first, in the layer “{name}”.",
            name=layer.name(),
        )
    at = layer.fields().lookupField(field)
    values = {it.id(): None if at < 0 else it.attribute(at) for it in selected}
    unmarked = [fid for fid, value in values.items() if not _is_marked(value)]
    if not (layer.isEditable() or layer.startEditing()):
        raise layer_refusal(layer.name(), "It is read-only.")
    layer.beginEditCommand(tr("Mark as finished"))
    if at < 0:
        field = unused_name("finished", lambda it: layer.fields().lookupField(it) >= 0, "")
        layer.addAttribute(new_field(field, str, _DATE_LENGTH))
        at = layer.fields().lookupField(field)
    mark = _mark_for(layer.fields().at(at)) if unmarked and at >= 0 else NULL
    if at < 0 or not all(layer.changeAttributeValue(fid, at, mark) for fid in unmarked or values):
        layer.destroyEditCommand()
        raise layer_refusal(layer.name(), "It is read-only.")
    layer.endEditCommand()
    done = tr("Polygons that are now marked as finished: {count}.", count=number(len(unmarked)))
    if not unmarked:
        done = tr("Polygons that are no longer finished: {count}.", count=number(len(values)))
    if some:
        whole = tr("Each piece stands for its whole blowdown, in “{name}”.", name=layer.name())
        done = f"{done} {whole}"
    how = tr("Press the button again to take that back. Save the layer's edits to keep it.")
    return field, f"{done} {how}"


def _is_marked(value: object) -> bool:
    try:
        return bool(are_marked([python_value(value)], [""])[0])
    except BlowdownError:
        return False


def _mark_for(field: QgsField) -> object:
    """Return today's date if the field can hold it, or else another mark that it can."""
    today = QDate.currentDate()
    if field.type() == FIELD_TYPES[str]:
        return "x" if 0 < field.length() < _DATE_LENGTH else today.toString(Qt.DateFormat.ISODate)
    if field.isDateOrTime():
        return QDateTime.currentDateTime() if "time" in field.typeName().lower() else today
    return 1 if field.isNumeric() else True
