"""A script ends cleanly after a refusal, whose traceback QGIS never lets go of."""

import os
import subprocess
import sys

from qgis.core import QgsRasterLayer
from qgis.PyQt import sip

import qgis_scene as scene
from blowdown.scripts.checkout import ROOT

SCRIPT = """
import sys
from scripts import headless
headless.start()
import processing
from qgis.core import QgsProcessingException, QgsVectorLayer

def main(heights, plots, storm):
    given = dict(CHM=heights, PLOTS=plots, BLOWDOWNS=QgsVectorLayer(storm), PLOT_RADIUS=10)
    try:
        processing.run("blowdown:estimate", dict(given, VOLUME_FIELD="volume", OUTPUT=storm))
    except QgsProcessingException as error:
        print(error)

main(*sys.argv[1:])
"""


def test_a_script_exits_cleanly_after_a_refusal(inputs, tmp_path):
    files = [
        scene.saved(inputs[name], tmp_path / f"{name}.geojson").source()
        for name in ("PLOTS", "BLOWDOWNS")
    ]
    command = [sys.executable, "-c", SCRIPT, inputs["CHM"], *files]
    assert b"would be lost" in subprocess.check_output(command, cwd=ROOT)


def test_a_refusal_keeps_no_raster_open(refusal, tmp_path):
    heights = QgsRasterLayer(scene.raster(tmp_path / "heights.tif"))
    refusal(CHM=heights, PLOTS=scene.memory(scene.PLOTS[:1]))
    sip.delete(heights)
    held = [os.path.realpath(each.path) for each in os.scandir("/proc/self/fd")]
    assert str(tmp_path / "heights.tif") not in held
