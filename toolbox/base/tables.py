"""Lets Processing take lists of plots, trees or loads that QGIS alone cannot read."""

from __future__ import annotations

import os
import threading
from contextlib import suppress
from functools import partial
from typing import Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingParameterFeatureSource,
    QgsProcessingUtils,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt import sip
from qgis.PyQt.QtWidgets import QWidget

from ...layers import requirements

LISTS = ("TREES", "PLOTS", "LOADS")
_asking = threading.Lock()  # held while Processing makes a dialog, for which it calls `dialog_for`


class TableParameter(QgsProcessingParameterFeatureSource):
    """A vector input that accepts any file, so that one in UTF-16 reaches the algorithm."""

    def __init__(self, name: str, description: str) -> None:
        super().__init__(name, description, [QgsProcessing.SourceType.TypeVector])

    def checkValueIsAcceptable(self, value: Any, context: QgsProcessingContext = None) -> bool:
        return bool(path_in(value)) or super().checkValueIsAcceptable(value, context)


def path_in(value: Any) -> str:
    """Return the file that a parameter's value names; empty if it names none."""
    return _text(value) if os.path.isfile(_text(value)) else ""


def fields_of(algorithm: Any, name: str) -> list[Any]:
    """List the parameters that choose a field of the named input."""
    fields = (each for each in algorithm.parameterDefinitions() if each.type() == "field")
    return [each for each in fields if each.parentLayerParameterName() == name]


def dialog_for(algorithm: Any) -> Any:
    """Make Processing's own dialog, but with a table's real header in its lists of fields.

    Returning None leaves the dialog to Processing.
    """
    names = [name for name in LISTS if algorithm.parameterDefinition(name)]
    if not names or _asking.locked() or requirements.load_engine():
        return None
    from qgis import processing
    from qgis.gui import QgsFieldComboBox, QgsProcessingMapLayerComboBox

    with _asking:
        dialog = processing.createAlgorithmDialog(algorithm)
    for name in names:
        boxes = _widgets(dialog, QgsFieldComboBox, fields_of(algorithm, name))
        chosen = [algorithm.parameterDefinition(name)]
        for table in _widgets(dialog, QgsProcessingMapLayerComboBox, chosen):
            table.valueChanged.connect(partial(_list_header, boxes, table))
            _list_header(boxes, table)
    return dialog


def _widgets(dialog: QWidget, kind: Any, definitions: list[Any]) -> list[Any]:
    """Find the widgets of these parameters by their tooltips, which hold the parameters' names."""
    tips = {each.toolTip() for each in definitions}
    found = (each for each in dialog.findChildren(QWidget) if each.toolTip() in tips)
    return [sip.cast(each, kind) for each in found if each.inherits(kind.__name__)]


def _list_header(boxes: list[Any], table: Any) -> None:
    """Fill the field boxes with the chosen table's real header, if QGIS has misread it."""
    from ...cos_engine import BlowdownError
    from ...layers.read.features import Source
    from ...layers.read.sheets import TableFile

    context, value = QgsProcessingContext(), table.value()
    context.setProject(QgsProject.instance())
    layer = QgsProcessingUtils.mapLayerFromString(_text(value), context)
    if isinstance(layer, QgsVectorLayer):
        source = Source.of(layer)
    elif file := TableFile.at(path_in(value)):
        source = Source.of_file(file)
    else:
        return
    with suppress(BlowdownError):  # the run will say why
        fields = source.with_real_header().fields
        if fields.names() != source.fields.names():
            for box in boxes:
                box.setFields(fields)
                box.setCurrentIndex(0)


def _text(value: Any) -> str:
    if isinstance(value, QgsProcessingFeatureSourceDefinition):
        value = value.source.staticValue()
    return value if isinstance(value, str) else ""
