"""These tests run inside a real QGIS window; tests/ui/test_window.py starts them."""

import pytest
import qgis.utils
from qgis.core import QgsApplication, QgsProject, QgsRasterLayer
from qgis.PyQt.QtTest import QTest

import qgis_scene as scene


@pytest.fixture
def user(pytestconfig):
    user = pytestconfig.user
    yield user
    user.wait_until(lambda: not QgsApplication.taskManager().countActiveTasks())
    for designer in user.iface.openLayoutDesigners():
        designer.close()
    QTest.qWait(50)  # lets Qt delete them before their layouts go
    user.close_project()
    user.iface.mapCanvas().setRenderFlag(True)
    if dialog := qgis.utils.plugins["blowdown"].dialog:
        dialog.statistics.setChecked(False)
        dialog.close()


@pytest.fixture
def layers(user, tmp_path):
    """Heights, plots and a GeoPackage of blowdowns, in the project."""
    return QgsProject.instance().addMapLayers(
        [
            QgsRasterLayer(scene.raster(tmp_path / "chm.tif"), "chm"),
            scene.memory(scene.PLOTS, "plots"),
            scene.saved(scene.memory(scene.BLOWDOWNS, "storm"), tmp_path / "storm.gpkg"),
        ]
    )


@pytest.fixture
def dialog(user, layers):
    return user.open_dialog()


@pytest.fixture
def run(user):
    def ran(dialog):
        user.click(dialog.run_button)
        user.wait_for(dialog)
        return dialog.message.text()

    return ran
