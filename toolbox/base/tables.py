"""Lets Processing take lists of plots or trees that QGIS alone cannot read."""

from __future__ import annotations

import os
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

from ...layers import requirements

LISTS = ("TREES", "PLOTS")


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


def dialog_for(algorithm: Any, parent: Any) -> Any:
    """Make Processing's own dialog, but with a table's real header in its lists of fields.

    Returning None leaves the dialog to Processing.
    """
    names = [name for name in LISTS if algorithm.parameterDefinition(name)]
    if not names or requirements.load_engine():
        return None
    try:
        from processing.gui.AlgorithmDialog import AlgorithmDialog
    except ImportError:  # it is no part of QGIS's stable interface
        return None
    dialog = AlgorithmDialog(algorithm, parent=parent)
    wrappers = dialog.mainWidget().wrappers
    for name in names:
        boxes = [wrappers[each.name()].wrappedWidget() for each in fields_of(algorithm, name)]
        wrappers[name].widgetValueHasChanged.connect(partial(_list_header, boxes))
        _list_header(boxes, wrappers[name])
    return dialog


def _list_header(boxes: list[Any], table: Any) -> None:
    """Fill the field boxes with the chosen table's real header, if QGIS has misread it."""
    from qgis.gui import QgsFieldComboBox

    from ...cos_engine import BlowdownError
    from ...layers.read.features import Source
    from ...layers.read.sheets import TableFile

    context, value = QgsProcessingContext(), table.parameterValue()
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
        for box in boxes:
            if box.inherits("QgsFieldComboBox") and fields.names() != source.fields.names():
                sip.cast(box, QgsFieldComboBox).setFields(fields)
                box.setCurrentIndex(0)


def _text(value: Any) -> str:
    if isinstance(value, QgsProcessingFeatureSourceDefinition):
        value = value.source.staticValue()
    return value if isinstance(value, str) else ""
