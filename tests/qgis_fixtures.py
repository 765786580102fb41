"""Fixtures for the tests that need QGIS without its window."""

import pytest
from osgeo import gdal
from qgis.core import QgsProcessingException, QgsProject

import postgis
import qgis_scene as scene
from blowdown.scripts import headless


@pytest.fixture(scope="session", autouse=True)
def qgis():
    gdal.SetConfigOption("OGR_SQLITE_SYNCHRONOUS", "OFF")  # or GeoPackages wait for the disk
    return headless.start()


@pytest.fixture(autouse=True)
def empty_project():
    yield
    QgsProject.instance().clear()


@pytest.fixture(scope="session")
def inputs(tmp_path_factory):
    """The parameters of a clean run. Tests must not change these layers."""
    return scene.clean_inputs(tmp_path_factory.mktemp("scene"))


@pytest.fixture(scope="session")
def estimate(inputs):
    return lambda **changes: scene.run("estimate", **{**inputs, **changes})


@pytest.fixture(scope="session")
def clean(estimate):
    return estimate()


@pytest.fixture(scope="session")
def refusal(inputs):
    """The message with which an algorithm refuses the changed inputs."""

    def refused(name="estimate", **changes):
        with pytest.raises(QgsProcessingException) as error:
            scene.run(name, **{**inputs, **changes})
        assert "Traceback" not in str(error.value)
        return str(error.value)

    return refused


@pytest.fixture(scope="session")
def model_file(inputs, tmp_path_factory):
    path = tmp_path_factory.mktemp("model") / "model.json"
    return scene.run("fit", **inputs, MODEL=str(path)).results["MODEL"]


@pytest.fixture(scope="session")
def example(tmp_path_factory):
    """The example's files, in a folder that already held a file with one of their names."""
    folder = tmp_path_factory.mktemp("example")
    (folder / "plots.gpkg").write_text("mine")
    return scene.run("example", FOLDER=str(folder)).results


@pytest.fixture(scope="session")
def gail(data):
    return {
        "CHM": str(data / "gail" / "chm_3m.tif"),
        "PLOTS": str(data / "gail" / "plots.gpkg"),
        "VOLUME_FIELD": "volume",
        "PLOT_RADIUS": 20,
        "BLOWDOWNS": str(data / "gail" / "blowdowns.gpkg"),
        "GROUP_FIELD": "region",
    }


@pytest.fixture(scope="session")
def database():
    server = postgis.Database()
    yield server
    server.stop()
