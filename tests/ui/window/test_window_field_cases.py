"""The odd rasters, plots and polygons of tests/layers/read once more, through the dialog."""

from dataclasses import asdict
from pathlib import Path

import pytest
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsMapLayer,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)
from test_qgis_blowdowns import *  # noqa: F403
from test_qgis_plots import *  # noqa: F403
from test_qgis_rasters import *  # noqa: F403
from test_qgis_tables import *  # noqa: F403
from test_qgis_terrain import *  # noqa: F403

import qgis_scene as scene
from blowdown.layers.read.sheets import TableFile
from blowdown.layers.settings import Settings
from blowdown.layers.write.output import Output
from blowdown.ui.form.choices import Choices
from blowdown.ui.form.sources import layer_of

NAMES = {name.upper() for name in asdict(Settings())}
LAYERS = {"CHM": QgsRasterLayer, "PLOTS": QgsVectorLayer, "BLOWDOWNS": QgsVectorLayer}


class Shown(scene.Ran):
    """What the dialog shows, in the shape of an algorithm's results."""

    def __init__(self, dialog, layer):
        boxes = (dialog.results.notes, dialog.results.warnings, dialog.results.grave)
        self._lines = [line for box in boxes for line in box.toPlainText().splitlines()]
        self._layers = {
            "OUTPUT": layer,
            "TOTALS": Output.table(dialog.keeper.outcome.totals).layer(""),
        }
        self.results = dict(zip(("TOTAL", "TOTAL_LO", "TOTAL_HI"), dialog.keeper.outcome.total))

    @property
    def warnings(self):
        return [line.removeprefix("⚠ ") for line in self._lines]

    def layer(self, name="OUTPUT"):
        return self._layers[name]


@pytest.fixture
def inputs(tmp_path_factory):
    return scene.clean_inputs(tmp_path_factory.mktemp("scene"))


@pytest.fixture
def attempt(user, inputs):
    project, dialog = QgsProject.instance(), user.open_dialog()
    user.iface.mapCanvas().setRenderFlag(False)  # these cases are about reading, not drawing

    def loaded(given, kind):
        if not isinstance(given, (str, QgsMapLayer)):
            pytest.skip("only Processing takes this")
        layer = kind(given, Path(given).stem) if isinstance(given, str) else given
        if not layer.isValid() and (file := TableFile.at(layer.source())):  # picked as a file
            layer = layer_of(file.path, next(file.sheets()))
        project.addMapLayer(layer)
        return layer

    def attempted(**changes):
        given = {**inputs, **changes}
        if set(given) - {*NAMES, *LAYERS, "TERRAIN", "PREDICTORS", "PLOT_CRS"}:
            pytest.skip("only Processing takes this")
        layers = {name.lower(): loaded(given[name], kind) for name, kind in LAYERS.items()}
        if given.get("TERRAIN"):
            layers["terrain"] = loaded(given["TERRAIN"], QgsRasterLayer)
        further = [loaded(each, QgsRasterLayer).id() for each in given.get("PREDICTORS", [])]
        values = {name.lower(): given[name] for name in NAMES & set(given)}
        ids = {name: layer.id() for name, layer in layers.items()}
        crs = QgsCoordinateReferenceSystem(given.get("PLOT_CRS", "")).toWkt()
        dialog.form.choose(
            Choices(Settings(**values), predictors=further, plot_crs=crs, new_layer=True, **ids)
        )
        offered = {**asdict(dialog.form.choices), "band": dialog.form.settings.band}
        if not {**ids, "band": given.get("BAND", 1)}.items() <= offered.items():
            pytest.skip("the dialog does not offer such a layer or band")
        if not dialog.run_button.isEnabled() and not dialog.message.text().startswith("Layer"):
            pytest.skip(f"the form asks before it can run: {dialog.message.text()}")
        dialog.run_button.click()
        user.wait_until(lambda: not dialog.worker.is_busy)
        made = [project.takeMapLayer(each) for each in project.mapLayersByName("Timber loss")]
        found = Shown(dialog, *made) if made else dialog.message.text()
        for layer in layers.values():
            project.takeMapLayer(layer)
        return found

    return attempted


@pytest.fixture
def estimate(attempt):
    def estimated(**changes):
        shown = attempt(**changes)
        assert isinstance(shown, Shown), shown
        return shown

    return estimated


@pytest.fixture(scope="session")
def clean_runs():
    runs = []
    yield runs
    runs.clear()  # while QGIS is still there to delete their layers


@pytest.fixture
def clean(estimate, clean_runs):
    """The run on clean inputs, made once. Its layers have left the project, and so outlive it."""
    if not clean_runs:
        clean_runs.append(estimate())
    return clean_runs[0]


@pytest.fixture
def refusal(attempt):
    def refused(name="estimate", **changes):
        message = attempt(**changes)
        assert isinstance(message, str)
        return message

    return refused
