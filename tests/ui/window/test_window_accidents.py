import gc
import os
import random
import resource
import subprocess
import sys
from pathlib import Path

import pytest
import qgis.utils
from qgis.core import QgsApplication, QgsProject
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtTest import QTest

import qgis_scene as scene

project = QgsProject.instance()


def is_untouched(path):
    return all(list(row) == ["fid", "area_id", "owner", "region"] for row in scene.records(path))


def reload_plugin():
    qgis.utils.unloadPlugin("blowdown")
    assert QgsApplication.processingRegistry().providerById("blowdown") is None
    assert qgis.utils.loadPlugin("blowdown") and qgis.utils.startPlugin("blowdown")


ACCIDENTS = {
    "cancel": lambda dialog, layers: QTest.mouseClick(
        dialog.cancel_button, Qt.MouseButton.LeftButton
    ),
    "close the dialog": lambda dialog, layers: dialog.close(),
    "remove the heights": lambda dialog, layers: project.removeMapLayer(layers[0]),
    "remove the plots": lambda dialog, layers: project.removeMapLayer(layers[1]),
    "remove the blowdowns": lambda dialog, layers: project.removeMapLayer(layers[2]),
    "close the project": lambda dialog, layers: project.clear(),
    "unload the plugin": lambda dialog, layers: reload_plugin(),
}


def settle(user):
    user.wait_until(lambda: not QgsApplication.taskManager().countActiveTasks())
    QTest.qWait(100)


@pytest.mark.parametrize("accident", ACCIDENTS)
def test_an_accident_during_the_task_writes_nothing(user, dialog, layers, accident):
    path = layers[2].source()
    dialog.run_button.click()
    assert dialog.worker.is_busy and dialog.progress.isVisible()
    ACCIDENTS[accident](dialog, layers)
    settle(user)
    assert is_untouched(path)
    assert not user.open_dialog().worker.is_busy


@pytest.mark.parametrize(
    "accident", [name for name in ACCIDENTS if name[-5:] not in ("ights", "plots")]
)
@pytest.mark.parametrize("ending", ["gpkg", "shp"])
def test_an_accident_while_writing_puts_the_layer_back(user, layers, tmp_path, accident, ending):
    path = tmp_path / f"windthrow.{ending}"
    project.removeMapLayer(layers[2])
    layers[2] = project.addMapLayer(scene.saved(scene.memory(scene.BLOWDOWNS), path))
    before, dialog, struck = scene.records(path), user.open_dialog(), []

    def strike(percent):
        if dialog.keeper.outcome and percent > 50 and not struck:
            has_fields = "loss_med" in layers[2].dataProvider().fields().names()
            struck.append(has_fields or any(tmp_path.glob(".blowdown-*/*.dbf")))
            ACCIDENTS[accident](dialog, layers)

    dialog.worker.progressed.connect(strike)
    user.click(dialog.run_button)
    user.wait_until(lambda: struck)
    settle(user)
    assert struck == [True]
    assert scene.records(path) == before


@pytest.mark.parametrize("seed", range(int(os.environ.get("BLOWDOWN_ROUNDS", 4))))
def test_closing_at_any_moment_of_a_long_write_leaves_all_or_nothing(
    user, layers, tmp_path, monkeypatch, seed
):
    """Behind the progress window, while QGIS handles events."""
    chance = random.Random(seed)
    accident = list(ACCIDENTS)[(1, 4, 5, 6)[seed % 4]]
    path = tmp_path / f"windthrow.{chance.choice(['gpkg', 'shp', 'geojson'])}"
    project.removeMapLayer(layers[2])
    layers[2] = project.addMapLayer(scene.saved(scene.memory(scene.BLOWDOWNS), path))
    if chance.random() < 0.25 and accident != "remove the blowdowns":  # or QGIS asks to save
        layers[2].startEditing()
    before, dialog, struck, moment = (
        scene.records(path),
        user.open_dialog(),
        [],
        chance.randrange(95),
    )
    monkeypatch.setattr(sys.modules["blowdown.ui.parts.task"], "AT_ONCE", 0)

    def strike():
        ACCIDENTS[accident](dialog, layers)
        struck.append(True)

    def aim(percent):
        if dialog.keeper.outcome and percent > moment:
            dialog.worker.progressed.disconnect(aim)
            QTimer.singleShot(0, strike)

    dialog.worker.progressed.connect(aim)
    dialog.run_button.click()
    user.wait_until(lambda: struck)
    settle(user)
    after = scene.records(path)
    assert after == before or all(row["loss_med"] for row in after)


def test_the_results_of_a_locked_file_are_offered_as_a_new_layer(user, run, dialog, layers):
    holder = "import sqlite3, sys; c = sqlite3.connect(sys.argv[1]); c.execute('begin immediate');"
    command = ["python3", "-uc", holder + "print(); input()", layers[2].source()]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as other:
        other.stdout.readline()
        try:
            message = run(dialog)
        finally:
            other.communicate(b"\n")
    assert "“storm”" in message and "not written" in message
    assert is_untouched(layers[2].source())
    user.click(dialog.new_layer_button)
    user.wait_for(dialog)
    assert all(row["loss_med"] for row in scene.records(project.mapLayersByName("Timber loss")[0]))


def test_a_polygon_deleted_during_the_run_stops_the_writing(user, dialog, layers):
    def strike(percent):
        if percent > 20 and layers[2].startEditing():
            layers[2].deleteFeature(2)

    dialog.worker.progressed.connect(strike)
    dialog.run_button.click()
    user.wait_for(dialog)
    dialog.worker.progressed.disconnect(strike)
    assert "changed or deleted during the run: 12" in dialog.message.text()
    assert is_untouched(layers[2]) and dialog.new_layer_button.isVisible()


def test_a_hundred_runs_neither_crash_nor_pile_anything_up(user, dialog, layers):
    def held():
        gc.collect()
        pages = int(Path("/proc/self/statm").read_text().split()[1])
        return (
            len(gc.get_objects()),
            len(os.listdir("/proc/self/fd")),
            pages * resource.getpagesize(),
        )

    for done in range(100):
        dialog.run_button.click()
        user.wait_until(lambda: not dialog.worker.is_busy)
        assert dialog.message.text() == ""
        if done == 29:
            settle(user)
            objects, files, memory = held()
    settle(user)
    assert held()[0] < objects + 70 * 20
    assert held()[1] < files + 10
    assert held()[2] < memory + 40 * 2**20
    assert len(layers[2].fields()) == 4 + 13 and len(layers[2].styleManager().styles()) == 4


def test_an_export_never_replaces_a_file_of_the_project(user, run, dialog, tmp_path):
    run(dialog)
    path = tmp_path / "plots.xlsx"
    project.addMapLayer(scene.saved(scene.memory(scene.PLOTS), path))
    before = path.read_bytes()
    user.save_as(dialog.results.workbook_button, path.with_suffix(""))  # so nothing is asked
    user.wait_for(dialog)
    assert "would be lost" in dialog.message.text() and path.read_bytes() == before
