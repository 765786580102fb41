"""Putting layers into the project and on the map."""

from __future__ import annotations

from collections.abc import Generator
from itertools import count

from qgis.core import QgsCoordinateTransform, QgsMapLayer, QgsProject, QgsVectorLayer
from qgis.gui import QgisInterface

from ..jobs import example
from ..layers.language import tr
from ..layers.style import styles
from ..layers.write.columns import claim
from ..layers.write.outcome import Outcome
from ..layers.write.output import Output
from ..layers.write.writeback import Steps


def new_layer(output: Output) -> Generator[float, None, QgsVectorLayer]:
    """With a name that tells it from those of earlier runs."""
    title, project = tr("Timber loss"), QgsProject.instance()
    names = (title if number == 1 else f"{title} {number}" for number in count(1))
    layer = output.empty_layer(next(name for name in names if not project.mapLayersByName(name)))
    yield from output.fill(layer)
    claim(layer, output.columns)
    return layer


def undrawn(iface: QgisInterface, steps: Steps) -> Steps:
    """The same steps, while the map does not read what they write."""
    canvas = iface.mapCanvas()
    canvas.stopRendering()
    canvas.freeze(True)
    try:
        yield from steps
    finally:
        canvas.freeze(False)
        canvas.refresh()


def add_on_top(project: QgsProject, layer: QgsMapLayer) -> None:
    project.addMapLayer(layer, False)
    project.layerTreeRoot().insertLayer(0, layer)


def show(iface: QgisInterface, layer: QgsVectorLayer, outcome: Outcome) -> None:
    """Colour the layer by loss. It becomes the active one, since only that shows map tips."""
    styles.show_loss(layer, outcome)
    node = QgsProject.instance().layerTreeRoot().findLayer(layer.id())
    if node is not None:
        node.setItemVisibilityCheckedParentRecursive(True)
        node.setExpanded(False)  # the view misses a change from no classes to several
        node.setExpanded(True)
    iface.setActiveLayer(layer)
    if not iface.actionMapTips().isChecked():
        iface.actionMapTips().trigger()


def add_example(iface: QgisInterface, storm: example.Example) -> dict[str, QgsMapLayer]:
    project, layers = QgsProject.instance(), storm.layers()
    if not project.mapLayers():
        project.setCrs(layers["CHM"].crs())
    group = project.layerTreeRoot().insertGroup(0, tr("Example storm"))
    project.addMapLayers(list(layers.values()), False)
    for key, layer in layers.items():
        node = group.insertLayer(0, layer)
        node.setItemVisibilityChecked(key in ("CHM", "PLOTS", "BLOWDOWNS"))
        node.setExpanded(False)
    to_map = QgsCoordinateTransform(layers["CHM"].crs(), project.crs(), project)
    iface.mapCanvas().setExtent(to_map.transformBoundingBox(layers["CHM"].extent()))
    iface.mapCanvas().refresh()
    return layers
