"""Past a limit, the refusal comes in a process that may use no more than 2 GB."""

import json
import os
import subprocess
import sys

import pytest
from osgeo import gdal

import qgis_scene as scene
from blowdown.scripts.checkout import ROOT
from qgis_scene import LEFT, TOP, box, memory

CAPPED = """
import json, os, resource, sys
resource.setrlimit(resource.RLIMIT_DATA, (2**31, 2**31))
from scripts import headless
headless.start()
from qgis import processing
from qgis.core import QgsProcessingException
for name, parameters in json.load(sys.stdin):
    try:
        processing.run("blowdown:" + name, parameters)
    except QgsProcessingException as error:
        print(error, flush=True)
os._exit(0)
"""


@pytest.fixture
def million(tmp_path):
    """A layer of 1,000,001 polygons that takes little disk."""
    path = tmp_path / "million.gpkg"
    scene.saved(memory(scene.BLOWDOWNS[:1]), path)
    gdal.OpenEx(str(path), gdal.OF_VECTOR | gdal.OF_UPDATE).ExecuteSQL(
        "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 1000000) "
        "INSERT INTO million (area_id) SELECT i FROM n"
    )
    return str(path)


def test_each_refusal_gives_its_limit(inputs, model_file, million, tmp_path):
    def file(name, rows):
        return scene.saved(memory(rows), tmp_path / f"{name}.gpkg").source()

    mosaic = str(tmp_path / "mosaic.vrt")
    gdal.BuildVRT(
        mosaic, [inputs["CHM"]], outputBounds=(LEFT, TOP - 2e5, LEFT + 2e5, TOP)
    ).FlushCache()
    usual = {**inputs, "CHM": mosaic, "MODEL": model_file, "OUTPUT": "TEMPORARY_OUTPUT"}
    usual.update(PLOTS=file("plots", scene.PLOTS), BLOWDOWNS=file("storm", scene.BLOWDOWNS))
    cases = {
        "8,000": ("estimate", {"PLOTS": file("many", scene.PLOTS * 334)}),
        "30,000,000": ("estimate", {"PLOT_RADIUS": 2000}),
        "1,000,000": ("estimate", {"BLOWDOWNS": million}),
        "1,000,000,000": (
            "estimate",
            {"BLOWDOWNS": file("vast", [{"wkt": box(0, 0, 1e5, 1e5), "owner": ""}])},
        ),
        "3,000": (
            "estimate",
            {"BLOWDOWNS": file("drawn", scene.BLOWDOWNS * 601), "DRAWS": "memory:"},
        ),
        "100,000,000": ("map", {"CELL_SIZE": 10}),
        "200": ("planplots", {"COUNT": 201}),
    }
    orders = json.dumps([(name, {**usual, **changes}) for name, changes in cases.values()])
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "2"}  # each thread reserves memory
    said = subprocess.check_output(
        [sys.executable, "-c", CAPPED], input=orders, text=True, cwd=ROOT, env=environment
    )
    lines = said.splitlines()
    assert len(lines) == len(cases)
    for limit, line in zip(cases, lines):
        assert f" {limit}" in line
