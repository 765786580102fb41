"""Putting a new layer where the user sees it."""

from qgis.core import QgsMapLayer, QgsProject


def add_on_top(layer: QgsMapLayer) -> None:
    project = QgsProject.instance()
    project.addMapLayer(layer, False)
    project.layerTreeRoot().insertLayer(0, layer)
