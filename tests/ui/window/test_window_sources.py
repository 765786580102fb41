"""Tiles, tables and tree lists, brought in through the form's own buttons."""

import math
import shutil

import numpy as np
import pytest
from qgis.core import QgsProject, QgsRasterLayer, QgsVectorLayer
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import (
    QApplication,
    QDialog,
    QFileDialog,
    QInputDialog,
    QLineEdit,
    QMessageBox,
    QPushButton,
)
from test_qgis_canopy import forest, write
from test_qgis_tables import HEADER, LAYOUTS, text_file, workbook

import qgis_scene as scene
from blowdown.scripts import made_hpr
from blowdown.ui.form.choices import Choices
from blowdown.ui.form.earlier_plots import EarlierPlots
from qgis_scene import CELL, HEIGHTS, LEFT, TOP
from tally_sheets import TREES, VOLUME, filled


def asking(shown):
    """The window that awaits an answer. Processing's is known by its button, not by its class."""
    boxes = [
        it
        for kind in (QMessageBox, QInputDialog, QFileDialog)
        for it in shown
        if isinstance(it, kind)
    ]
    idle = [it for it in shown if hasattr(it, "runButton") and it.runButton().isEnabled()]
    return next(iter(boxes + idle), None)


def answering(user, action, *answers):
    """Do something that opens windows, and give each in turn to an answer."""
    answers, failures = list(answers), []

    def look():
        shown = [it for it in QApplication.topLevelWidgets() if it.isVisible()]
        window = asking(shown)
        if window is not None and answers:
            try:
                answers.pop(0)(window)
            except Exception as error:
                failures.append(error)
                window.reject()

    timer = QTimer(timeout=look)
    timer.start(300)
    action()
    timer.stop()
    assert not failures and not answers, failures


def naming(path):
    def answer(window):
        name = window.findChild(QLineEdit, "fileNameEdit")
        name.setText(str(path))
        QTest.keyClick(name, Qt.Key.Key_Return)

    return answer


def tiles(folder, values):
    folder.mkdir()
    for row in (0, 150):
        grid = (LEFT, CELL, 0, TOP - row * CELL, 0, -CELL)
        scene.raster(folder / f"{row}.tif", values[row : row + 150], grid)
    return folder


@pytest.fixture
def total(user, dialog, run):
    def ran():
        dialog.pages.setCurrentIndex(0)
        user.type(dialog.form.plot_radius, "10")
        assert run(dialog) == ""
        dialog.pages.setCurrentIndex(0)
        return dialog.keeper.outcome.total[0]

    return ran


def test_folders_of_surface_and_terrain_tiles_give_the_same(user, dialog, total, tmp_path):
    form, wanted = dialog.form, total()
    form.heights_options.setCollapsed(False)
    ground = np.full_like(HEIGHTS, 800)
    for name, values in (("chm", ground + HEIGHTS), ("terrain", ground), ("predictors", HEIGHTS)):
        folder = tiles(tmp_path / f"{name} tiles", values)
        answering(user, getattr(form, f"{name}_tiles").click, naming(folder))
        user.wait_for(form.sources)
        if name == "terrain":
            assert (form.chm.currentText(), form.chm_label.text()) == ("chm tiles", "Surface model")
            assert total() == pytest.approx(wanted, rel=1e-3)
    assert form.predictors.checkedItems() == ["predictors tiles"] and not form.notice.isVisible()

    terrain, stored = form.terrain.currentLayer(), Choices.read(QgsProject.instance())
    form.choose(None)
    assert form.terrain.currentLayer() is None
    form.choose(stored)
    assert form.terrain.currentLayer() is terrain
    QgsProject.instance().removeMapLayer(terrain)
    assert form.terrain.currentLayer() is None and form.chm_label.text() == "Canopy heights"
    form.heights_options.setCollapsed(True)


def test_a_new_raster_is_never_taken_for_the_terrain(user, dialog, tmp_path):
    QgsProject.instance().addMapLayer(QgsRasterLayer(scene.raster(tmp_path / "a.tif"), "a"))
    user.wait_for(dialog)
    assert dialog.form.choices.inputs(QgsProject.instance()).terrain is None


@pytest.mark.skipif(not shutil.which("pdal"), reason="this QGIS has no PDAL")
def test_a_folder_of_point_clouds_becomes_the_canopy_heights(user, dialog, tmp_path):
    folder, form = write(tmp_path / "clouds" / "a.laz", forest(2)), dialog.form

    def two_metres(window):
        window.setDoubleValue(2)
        window.accept()

    answering(user, form.chm_tiles.click, naming(folder), two_metres)
    user.wait_for(form.sources)
    assert (form.chm.currentText(), form.chm.currentLayer().width()) == ("clouds", 40)


def test_a_workbook_of_loads_is_guessed_and_read_again(user, dialog, run, tmp_path):
    form, path = dialog.form, tmp_path / "Abfuhr.xlsx"
    rows = [["Abfuhr 2025"], ["Datum", "LS-Nr", "Polygon", "Efm"], ["3.3.2025", 1, 12, 25.5]]
    workbook(path, cover=[["Year", 2025]], loads=rows)
    answering(user, form.load_files.menu().actions()[0].trigger, naming(path))
    assert form.settings.load_fields == ["Efm", "Polygon", "LS-Nr", "Datum"]
    form.harvest_factor.setValue(0.8)
    assert run(dialog) == "" and dialog.keeper.outcome.loss.totals.hauled[-1] == 25.5
    workbook(
        tmp_path / "new.xlsx", cover=[["Year", 2025]], loads=[*rows, ["4.3.2025", 2, 12, 20, "wet"]]
    )
    (tmp_path / "new.xlsx").replace(path)
    user.wait_until(lambda: dialog.keeper.last.is_outdated, 10)
    assert run(dialog) == "" and dialog.keeper.outcome.loss.totals.hauled[-1] == 45.5
    assert form.plots.currentText() == "plots"


def test_harvester_files_become_the_loads(user, dialog, tmp_path):
    (tmp_path / "machine").mkdir()
    made_hpr.write(tmp_path / "machine" / "a.hpr", [made_hpr.stem(5, made_hpr.log(0.1, 0.2) * 3)])
    answering(
        user, dialog.form.load_files.menu().actions()[1].trigger, naming(tmp_path / "machine")
    )
    user.wait_for(dialog.form.sources)
    assert dialog.form.settings.load_fields == ["volume", "stem_id", "date"]
    assert dialog.form.why_not_ready() == "" and dialog.form.plots.currentText() == "plots"


def test_a_folder_without_tiles_is_explained(user, dialog, tmp_path):
    (tmp_path / "empty").mkdir()
    answering(user, dialog.form.chm_tiles.click, naming(tmp_path / "empty"))
    user.wait_for(dialog.form.sources)
    assert dialog.form.notice.isVisible() and "no height tiles" in dialog.form.notice.text()


@pytest.mark.parametrize("name", ["Plots #1.txt", "plots.csv", "plots.xlsx"])
def test_a_table_file_is_picked_and_shows_its_real_header(user, dialog, total, tmp_path, name):
    form, wanted, path = dialog.form, total(), tmp_path / name
    if path.suffix == ".xlsx":
        workbook(path, cover=[["Year", 2018], ["Crew", 4]], plots=LAYOUTS["title"])
    else:
        text_file(path, LAYOUTS["title"], "\t", "utf-16" if path.suffix == ".txt" else "cp1252")
    answering(user, form.plot_files.menu().actions()[0].trigger, naming(path))
    assert form.volume_field.fields().names() == HEADER
    assert total() == pytest.approx(wanted, rel=1e-3)


def test_a_workbook_in_the_project_shows_the_sheet_with_the_plots(user, dialog, total, tmp_path):
    wanted = total()
    book = workbook(tmp_path / "b.xlsx", cover=[["Year", 2018], ["Crew", 4]], b=LAYOUTS["units"])
    QgsProject.instance().addMapLayer(QgsVectorLayer(book, "book"))
    user.pick(dialog.form.plots, "book")
    assert total() == pytest.approx(wanted, rel=1e-3)


def tree_list(path, state="lebend"):
    """The scene's plots, each of trees of 40 cm and 25 m, and of one more in the given state."""
    each = 0.5 * math.pi * 0.2**2 * 25 * 10_000 / (math.pi * scene.RADIUS**2)
    rows = [["Kluppliste"], [], ["Probefläche", "Baumart", "BHD", "Höhe", "Zustand"]]
    for plot in scene.PLOTS:
        count, rest = divmod(plot["volume"] / each, 1)
        rows += [[plot["plot_id"], "Fi", 40, 25, "lebend"]] * int(count)
        rows.append([plot["plot_id"], "Fi", round(40 * (rest + 1e-3) ** 0.5, 4), 25, "lebend"])
        rows += [[plot["plot_id"], "Fi", 45, 26, state]] * (state != "lebend")
    return workbook(path, trees=rows)


def test_a_tree_list_ends_up_as_the_plots(user, dialog, total, tmp_path):
    form, wanted = dialog.form, total()

    def sum_up(window):
        window.runButton().click()
        user.wait_until(window.wasExecuted)
        window.close()

    book = tree_list(tmp_path / "trees.xlsx")
    answering(user, form.plot_files.menu().actions()[1].trigger, naming(book), sum_up)
    assert form.plots.currentText() == "Plot volumes" and "are saved as" in form.notice.text()
    assert form.plots.currentLayer().source().endswith(".gpkg")
    assert (form.settings.volume_field, form.settings.radius_field) == ("volume", "radius")
    assert total() == pytest.approx(wanted, rel=1e-3)


@pytest.mark.parametrize("button", ["Apply and run again", "Keep the result"])
def test_one_click_leaves_out_a_tree_lists_dead_trees(user, dialog, total, tmp_path, button):
    form, wanted = dialog.form, total()

    def decide(box):
        assert "Take living trees only" in box.text()
        next(each for each in box.buttons() if each.text() == button).click()

    def close(window):
        user.wait_until(window.wasExecuted)
        window.close()

    book = tree_list(tmp_path / "trees.xlsx", "tot")
    answers = (naming(book), lambda window: window.runButton().click(), decide, close)
    answering(user, form.plot_files.menu().actions()[1].trigger, *answers)
    assert len(QgsProject.instance().mapLayersByName("Plot volumes")) == 1
    if button == "Keep the result":
        assert "Take living trees only" in form.notice.text() and total() > 1.05 * wanted
    else:
        assert "⚠" not in form.notice.text() and total() == pytest.approx(wanted, rel=1e-3)


def test_the_plots_of_a_tally_sheet_are_added_to_the_earlier_ones(user, dialog, run, tmp_path):
    def sum_up(window):
        window.runButton().click()
        user.wait_until(window.wasExecuted)
        window.close()

    run(dialog)
    user.click(dialog.results.plan_button)
    planner = dialog.findChild(QDialog)
    user.wait_for(planner)
    planner.count.setValue(3)
    user.save_as(planner.tally_button, tmp_path / "empty.xlsx")
    user.click(planner.close_button)
    sheet = filled(tmp_path / "empty.xlsx", tmp_path / "crew.xlsx", {0: TREES, 2: TREES})
    [entry] = (it for it in dialog.form.plot_files.menu().actions() if "tally" in it.text())
    answering(user, entry.trigger, naming(sheet), sum_up)
    volumes = [each["volume"] for each in scene.records(dialog.form.plots.currentLayer())]
    assert volumes == pytest.approx([*(it["volume"] for it in scene.PLOTS), VOLUME, None, VOLUME])
    assert "Not visited: 1" in dialog.form.notice.text()


@pytest.mark.parametrize("knows_year", [True, False])
def test_new_plots_do_not_silently_get_the_earlier_ones_growth(dialog, knows_year):
    form = dialog.form
    form.years.set_values(2019 * knows_year, 2025, 2.5)
    form.years.changed.emit() if knows_year else form.growth.setValue(16)
    earlier = EarlierPlots(form)
    rows = [{**it, "radius": 10.0, "date": on} for it, on in zip(scene.PLOTS, ("1.3.2026", ""))]
    form.layers.use("plots", QgsProject.instance().addMapLayer(scene.memory(rows, "new")))
    said = earlier.add_to_chosen()
    assert ("⚠" in said, form.settings.growth) == ((False, 0) if knows_year else (True, 16))
    if knows_year:
        years = [
            it[form.settings.plot_year_field] for it in form.plots.currentLayer().getFeatures()
        ]
        assert years[-3:] == ["2019", "1.3.2026", "2025"] and form.why_not_ready() == ""


def test_all_sheets_of_a_table_are_read_with_one_click(user, dialog, run, total, tmp_path):
    wanted, (header, *rows) = total(), LAYOUTS["clean"]
    book = workbook(tmp_path / "b.xlsx", west=[header, *rows[:15]], east=[header, *rows[15:]])
    QgsProject.instance().addMapLayer(QgsVectorLayer(book, "book"))
    user.pick(dialog.form.plots, "book")
    assert "other sheets" in run(dialog)
    buttons = dialog.findChildren(QPushButton)
    user.click(next(each for each in buttons if each.text() == "Run again with all sheets"))
    user.wait_for(dialog)
    assert dialog.form.all_sheets.isChecked()
    assert total() == pytest.approx(wanted, rel=1e-3)


def test_the_unit_follows_the_fields_name_unless_it_was_given(user, dialog):
    form, project = dialog.form, QgsProject.instance()
    rows = [{"wkt": row["wkt"], "agb_t_ha": 1.0, "ba_m2_ha": 1.0, "v": 1.0} for row in scene.PLOTS]
    project.addMapLayer(scene.memory(rows, "tropics"))
    user.pick(form.plots, "tropics")
    assert form.unit.isVisible() and form.unit.text() == "t"
    for field, unit in (("ba_m2_ha", "m²"), ("v", "m³")):
        user.pick(form.volume_field, field)
        assert form.unit.text() == unit
    user.type(form.unit, "Efm")
    user.pick(form.volume_field, "agb_t_ha")
    form.choose(form.keep_choices())
    user.pick(form.volume_field, "v")
    assert form.settings.unit == "Efm"
