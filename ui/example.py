"""The made-up storm behind “Try an example”."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from qgis.core import QgsApplication, QgsCoordinateTransform, QgsProject
from qgis.gui import QgisInterface

from ..jobs.example import storm as example
from ..layers.language import tr
from ..layers.settings import Settings
from .form.choices import Choices
from .form.form import Form
from .parts import widgets
from .parts.task import Notify, Worker

INPUTS = ("CHM", "PLOTS", "BLOWDOWNS")


class Example:
    """Puts the example into the project and the form, and its prices out of the form again."""

    def __init__(self, iface: QgisInterface, worker: Worker, form: Form, ready: Notify) -> None:
        self._iface, self._worker, self._form, self._ready = iface, worker, form, ready
        self._choices: Choices | None = None  # while the example's plots or stands are chosen
        self._own = {""}  # the ids of its layers, and that of none
        self._hints: dict[str, str] = {}  # by the id of the example's blowdowns
        form.changed.connect(self._drop_prices)

    @property
    def hint(self) -> str:
        """What to do next and the true loss, while the example's blowdowns are chosen."""
        return self._hints.get(self._form.layers.ids["blowdowns"], "")

    def make(self) -> None:
        folder = Path(QgsApplication.qgisSettingsDirPath()) / "blowdown_example"
        work = partial(example.write_example, folder)
        self._worker.in_background(tr("Making an example storm"), work, self._show)

    def _show(self, storm: example.Example) -> None:
        """Add the storm's layers as a group, zoom to them, and choose them in the form."""
        project, layers, canvas = QgsProject.instance(), storm.layers(), self._iface.mapCanvas()
        if not project.mapLayers():
            project.setCrs(layers["CHM"].crs())
        group = project.layerTreeRoot().insertGroup(0, tr("Example storm"))
        project.addMapLayers(list(layers.values()), False)
        for key, layer in layers.items():
            node = group.insertLayer(0, layer)
            node.setItemVisibilityChecked(key in INPUTS)
            node.setExpanded(False)
        to_map = QgsCoordinateTransform(layers["CHM"].crs(), project.crs(), project)
        canvas.setExtent(to_map.transformBoundingBox(layers["CHM"].extent()))
        canvas.refresh()

        ids = {key.lower(): layers[key].id() for key in INPUTS}
        choices, self._choices = Choices(storm.settings, **ids, storm_year=example.STORM_YEAR), None
        self._form.choose(choices)
        self._choices, self._own = choices, {"", *(layer.id() for layer in layers.values())}
        self._hints = {choices.blowdowns: f"{tr('The example is ready: press Run.')} {storm.truth}"}
        self._ready()

    def _drop_prices(self) -> None:
        """Reset the made-up prices once other plots are chosen, lest they value real timber."""
        choices = self._form.choices
        if self._choices and (
            choices.model_file or not {choices.plots, choices.stands} <= self._own
        ):
            made_up, self._choices = self._choices.settings, None
            for name in ("prices", "currency", "harvest_factor"):
                if name == "prices" or getattr(choices.settings, name) == getattr(made_up, name):
                    widgets.set_value(getattr(self._form, name), getattr(Settings, name))
