import json
import shutil
import subprocess
from dataclasses import asdict
from itertools import chain, product
from pathlib import Path

import pytest
from qgis.core import (
    QgsApplication,
    QgsProcessingContext,
    QgsProject,
    QgsRasterLayer,
    QgsRenderContext,
    QgsSettings,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QObject, QTimer, QUrl, pyqtSlot
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QDialog
from qgis.PyQt.QtXml import QDomDocument

import qgis_scene as scene
from qgis_writing import geojson

project = QgsProject.instance()


def losses(layer):
    return [row.get("loss_med") for row in scene.records(layer)]


def total_by(user, dialog, field):
    dialog.form.owners_options.setCollapsed(False)
    QTest.qWait(50)
    user.pick(dialog.form.group_field, field)
    dialog.form.owners_options.setCollapsed(True)


@pytest.mark.parametrize("ending", ["gpkg", "shp"])
def test_gail_is_written_onto_the_layer_by_clicks(user, run, data, tmp_path, ending):
    gail, path = data / "gail", tmp_path / f"blowdowns.{ending}"
    storm = scene.saved(QgsVectorLayer(str(gail / "blowdowns.gpkg"), "blowdowns"), path)
    plots = QgsVectorLayer(str(gail / "plots.gpkg"), "plots")
    project.addMapLayers([QgsRasterLayer(str(gail / "chm_3m.tif"), "chm_3m"), plots, storm])
    dialog = user.open_dialog()
    assert not dialog.run_button.isEnabled()
    assert "plot radius" in dialog.message.text()
    user.type(dialog.form.plot_radius, "20")
    total_by(user, dialog, "region")
    dialog.form.canopy.setCurrentIndex(0)  # as for the expected figures
    assert run(dialog) == ""

    results = dialog.results
    assert results.total.text() == "140,000 m³ on 212 ha"
    assert results.interval.text() == "95% interval 131,000 to 149,000"
    assert not results.warnings.isVisible()
    rows = scene.records(path)
    areas = scene.expected(gail / "expected" / "automatic_areas.csv", "area_id")
    wanted = [areas[f"{row['area_id']:.0f}"] for row in rows]
    assert scene.gap(rows, wanted, ("vha_med", "vha_lo", "vha_hi")) < 0.02
    assert storm.styleManager().currentStyle() == "Blowdown: loss per hectare"

    assert run(dialog) == ""
    assert scene.records(path) == rows
    assert results.totals.rowCount() == 6
    assert "vha_med" in storm.renderer().usedAttributes(QgsRenderContext())


def test_the_example_takes_two_clicks(user, run):
    dialog = user.open_dialog()
    assert not dialog.run_button.isEnabled() and "example" in dialog.message.text()
    user.click(dialog.example_button)
    user.wait_for(dialog)
    assert "true loss" in dialog.message.text()
    assert not (dialog.form.taper.isVisible() or dialog.form.level.isVisible())
    assert run(dialog) == ""
    _, lower, upper = dialog.keeper.outcome.total
    assert lower < sum(row["true_loss"] for row in scene.records(dialog.form.polygons)) < upper
    assert dialog.form.settings.prices and dialog.results.tables.count() == 2
    dialog.form.layers.use("plots", project.addMapLayer(scene.memory(scene.PLOTS)))
    assert (dialog.form.settings.harvest_factor, dialog.form.settings.currency) == (None, "")


def test_layers_are_guessed_among_many_even_if_they_come_later(user, tmp_path):
    form = user.open_dialog().form
    for name in ("a_dgm", "chm_after", "nDOM_2017", "orthofoto"):
        project.addMapLayer(QgsRasterLayer(scene.raster(tmp_path / f"{name}.tif"), name))
    for name in ("Abteilungen", "Windwurf", "Zone"):
        project.addMapLayer(scene.memory(scene.BLOWDOWNS, name))
    project.addMapLayer(scene.memory([{"wkt": scene.PLOTS[0]["wkt"], "id": 1}], "Hochsitze"))
    project.addMapLayer(
        scene.memory([{"vol_dead_ha": 9.0, **row} for row in scene.PLOTS], "WI 2016")
    )
    user.wait_until(lambda: form.plots.currentText() == "WI 2016", 5)
    assert (form.chm.currentText(), form.blowdowns.currentText()) == ("nDOM_2017", "Windwurf")
    assert (form.settings.volume_field, form.settings.radius_field) == ("volume", "radius")


def test_choices_are_remembered_in_the_project(user, run, dialog, tmp_path):
    form = dialog.form
    total_by(user, dialog, "owner")
    form.level.setValue(80)
    form.taper.setValue(0)
    form.kernel.setCurrentIndex(2)
    run(dialog)
    chosen = form.choices
    project.write(str(tmp_path / "storm.qgs"))
    user.close_project()
    assert form.settings.level == 95 and dialog.keeper.outcome is None
    project.read(str(tmp_path / "storm.qgs"))
    assert form.choices == chosen and chosen.settings.group_field == "owner"


def reopen_with(user, entry, layers):
    """Open the dialog on an entry as a release wrote it, and return what that holds."""
    text = Path(__file__).with_name(f"{entry}-1.json").read_text("utf-8")
    for name, layer in zip(("CHM", "PLOTS", "BLOWDOWNS"), layers):
        text = text.replace(name, layer.id())
    project.writeEntry("blowdown", entry, text)
    dialog = user.open_dialog()
    project.readProject.emit(QDomDocument())
    return dialog, json.loads(text)


def test_results_stored_by_version_1_open_whole_and_are_repeated(user, layers, tmp_path):
    rows = [{**r, "vol_fir": 0.6 * r["volume"], "vol_oak": 0.3 * r["volume"]} for r in scene.PLOTS]
    storm = shutil.copy(Path(__file__).with_name("results-1.geojson"), tmp_path)
    layers[1:] = project.addMapLayers(
        [scene.memory(scene.changed(rows, 0, volume=None)), QgsVectorLayer(storm, "storm")]
    )
    dialog, stored = reopen_with(user, "results", layers)
    results, summary = dialog.results, stored["summary"]
    assert results.isVisible() and not results.grave.isVisible()
    for name in ("total", "interval", "figures", "advice"):
        assert getattr(results, name).text() == summary[name] != ""
    for name in ("totals", "species", "parameters"):
        table = getattr(results, name)
        places = product(range(table.rowCount()), range(table.columnCount()))
        assert [table.item(*at).text() for at in places] == list(chain(*summary[name][1:]))
    assert results.warnings.toPlainText() == "⚠ 1 plot has no volume and was left out: 101"
    assert "Damage" in results.budget.legend.text()
    user.click(results.layout_button)
    user.wait_for(dialog)
    assert dialog.keeper.outcome and not results.grave.isVisible()
    assert user.iface.openLayoutDesigners()


def test_choices_stored_by_version_1_open_whole(user, layers):
    dialog, stored = reopen_with(user, "choices", layers)
    form = dialog.form
    del stored["version"]
    shown = asdict(form.choices)
    assert stored.pop("settings").items() <= shown["settings"].items()
    assert stored.items() <= shown.items()
    assert form.choices.settings.canopy == 0
    form.choose(None)
    assert form.choices.settings.canopy == 1


def test_a_table_of_plots_asks_for_its_coordinates(user, run, layers):
    rows = [
        {**dict(zip(("Rechtswert", "Hochwert"), row["wkt"][6:-1].split())), "Vorrat": row["volume"]}
        for row in scene.PLOTS
    ]
    project.removeMapLayer(layers[1])
    project.addMapLayer(scene.memory(rows, "Aufnahme"))
    dialog = user.open_dialog()
    user.wait_until(dialog.form.x_field.isVisible, 5)
    user.type(dialog.form.plot_radius, "10")
    assert run(dialog) == ""
    assert all(losses(layers[2]))


def test_a_layer_of_collections_gets_its_results_as_polygons(user, run, layers, tmp_path):
    rows = [{**row, "wkt": f"GEOMETRYCOLLECTION({row['wkt']})"} for row in scene.BLOWDOWNS]
    project.removeMapLayer(layers[2])
    dialog = user.open_dialog()
    project.addMapLayer(geojson(tmp_path, rows))
    user.wait_until(dialog.run_button.isEnabled, 5)
    assert dialog.form.blowdowns.count() == 1 and run(dialog) == ""
    (made,) = project.mapLayersByName("Timber loss")
    assert made.isSpatial() and [bool(row["loss_med"]) for row in scene.records(made)] == [True] * 5


def test_selected_features_only_and_a_new_layer(user, run, dialog, layers):
    user.click(dialog.form.selected_only)
    assert "Nothing is selected" in dialog.message.text()
    layers[2].selectByExpression("owner = 'Maier'")
    dialog.form.destination.setCurrentIndex(1)
    assert run(dialog) == ""
    (new,) = project.mapLayersByName("Timber loss")
    assert [row["area_id"] for row in scene.records(new)] == [12, 14] and all(losses(new))
    assert not any(losses(layers[2]))


def test_warnings_and_names_are_shown_and_copied_as_text(user, run, dialog, layers):
    for layer, field, value in ((layers[1], "volume", None), (layers[2], "owner", "=1+1")):
        layer.startEditing()
        layer.changeAttributeValue(1, layer.fields().indexOf(field), value)
    total_by(user, dialog, "owner")
    run(dialog)
    assert dialog.results.warnings.toPlainText() == "⚠ 1 plot has no volume and was left out: 101"
    assert "unsaved edits" in dialog.results.status.text()
    user.click(dialog.results.copy_button)
    lines = [line.split("\t") for line in QApplication.clipboard().text().split("\n")]
    assert [line[0] for line in lines] == ["owner", "'=1+1", "Huber", "Maier", "Total"]
    assert float(lines[-1][3]) == round(dialog.keeper.outcome.total[0], -1)
    assert dialog.results.total.text().replace(",", "").startswith(f"{lines[-1][3]} m³")


def test_undo_brings_the_users_style_back(user, run, dialog, layers):
    layers[2].startEditing()
    run(dialog)
    layers[2].undoStack().undo()
    user.wait_until(lambda: layers[2].styleManager().currentStyle() == "default", 5)
    assert "taken out" in dialog.results.status.text()


def test_bad_input_gets_a_message_and_leaves_the_layer_alone(user, run, dialog, layers):
    user.pick(dialog.form.volume_field, "region")
    assert run(dialog).startswith("Layer “plots”: Plot 101 has “Nord”")
    assert not any(losses(layers[2]))


def test_a_users_field_is_overwritten_only_at_a_click(user, run, layers):
    project.removeMapLayer(layers[2])
    storm = project.addMapLayer(scene.memory([{**row, "loss_med": 1.5} for row in scene.BLOWDOWNS]))
    dialog = user.open_dialog()
    user.wait_until(dialog.run_button.isEnabled, 5)
    assert "loss_med" in run(dialog)
    assert losses(storm) == [1.5] * 5 and dialog.new_layer_button.isVisible()
    user.click(dialog.overwrite_button)
    user.wait_for(dialog)
    assert min(losses(storm)) > 10


class Browser(QObject):
    @pyqtSlot(QUrl)
    def open(self, url):
        self.opened = url.toLocalFile()


def test_the_report_and_the_layout_take_a_click_each(user, run, dialog, tmp_path):
    run(dialog)
    browser = Browser()
    QDesktopServices.setUrlHandler("file", browser, "open")
    user.save_as(dialog.results.report_button, tmp_path / "report.html")
    user.wait_for(dialog)
    QDesktopServices.unsetUrlHandler("file")
    assert dialog.results.total.text() in Path(browser.opened).read_text("utf-8")
    user.click(dialog.results.layout_button)
    (designer,) = user.iface.openLayoutDesigners()
    assert designer.layout().itemById("map").extent().width() < 700
    assert run(dialog) == ""


def test_the_workbook_and_the_statements_take_a_click_each(user, run, dialog, tmp_path):
    dialog.form.group_field.setField("owner")
    run(dialog)
    dialog.form.title.setText("Vaia")
    browser = Browser()
    QDesktopServices.setUrlHandler("file", browser, "open")
    for name, start in (("workbook", b"PK"), ("statements", b"%PDF")):
        user.save_as(getattr(dialog.results, f"{name}_button"), tmp_path / name)
        user.wait_for(dialog)
        assert Path(browser.opened).read_bytes().startswith(start)
    QDesktopServices.unsetUrlHandler("file")
    assert "Vaia" in subprocess.check_output(["pdftotext", browser.opened, "-"], text=True)
    owners = sorted(each.name for each in (tmp_path / "statements by owner").iterdir())
    assert owners == ["Huber.pdf", "Maier.pdf"]


def test_a_letterhead_is_edited_once_and_kept(user, run, dialog, tmp_path):
    run(dialog)
    edit, _, built_in = dialog.results.statements_button.actions()
    edit.trigger()
    (layout,) = project.layoutManager().printLayouts()
    label = layout.itemById("letterhead")
    label.beginCommand("Type")
    label.setText("Forstamt Gailtal")
    label.endCommand()
    user.wait_until(lambda: QgsSettings().value("blowdown/template"))
    user.iface.openLayoutDesigners()[-1].close()
    user.wait_until(lambda: not project.layoutManager().printLayouts())
    browser = Browser()
    QDesktopServices.setUrlHandler("file", browser, "open")
    for name, is_kept in (("own", True), ("plain", False)):
        user.save_as(dialog.results.statements_button, tmp_path / name)
        user.wait_for(dialog)
        text = subprocess.check_output(["pdftotext", browser.opened, "-"], text=True)
        assert ("Forstamt Gailtal" in text) == is_kept
        built_in.trigger()
    QDesktopServices.unsetUrlHandler("file")


def test_more_plots_are_planned_mapped_and_saved(user, run, dialog, tmp_path):
    run(dialog)
    user.click(dialog.results.plan_button)
    planner = dialog.findChild(QDialog)
    user.wait_for(planner)
    user.type(planner.goal, "0.1")
    assert planner.answer.text().startswith("No number of plots")
    user.type(planner.goal, f"{0.75 * planner.proposal.margins[0]:.1f}")
    count = planner.count.value()
    assert planner.answer.text().startswith(f"{count} more plots should")
    user.click(planner.add_button)
    user.save_as(planner.gpx_button, tmp_path / "plan.gpx")
    user.click(planner.close_button)
    assert project.mapLayersByName("Planned plots")[0].featureCount() == count
    assert (tmp_path / "plan.gpx").read_text("utf-8").count("<wpt") == count


def in_processing_dialog(user, action, use):
    """Processing's dialogs block, so they are used from a timer."""
    found = []

    def opened():
        (window,) = (
            w for w in QApplication.topLevelWidgets() if hasattr(w, "algorithm") and w.isVisible()
        )
        try:
            found.append(use(window))
        finally:
            window.close()

    QTimer.singleShot(1500, opened)
    action.trigger()
    user.wait_until(lambda: found, 60)
    return found[0]


def test_more_opens_processing_with_the_forms_choices(user, dialog):
    user.click(dialog.statistics)
    dialog.form.kernel.setCurrentIndex(1)

    def use(window):
        values = window.createProcessingParameters()
        user.click(window.runButton())
        user.wait_until(window.results)
        return values, window.results()

    values, results = in_processing_dialog(user, dialog.tools_button.menu().actions()[0], use)
    assert (values["KERNEL"], values["VOLUME_FIELD"], values["TAPER"]) == (1, "volume", None)
    assert 0.8 < results["COVERAGE"] <= 1


def test_batch_mode_runs_each_row(user, layers, tmp_path):
    from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog

    algorithm = QgsApplication.processingRegistry().createAlgorithmById("blowdown:estimate")
    window = BatchAlgorithmDialog(algorithm, user.window)
    window.show()
    panel = window.mainWidget()
    while panel.batchRowCount() < 2:
        panel.addRow()
    given = dict(zip(("CHM", "PLOTS", "BLOWDOWNS"), layers), VOLUME_FIELD="volume", PLOT_RADIUS=10)
    for row, level in enumerate((50, 95)):
        for wrapper in filter(None, panel.wrappers[row]):
            name = wrapper.parameterDefinition().name()
            if value := {**given, "LEVEL": level}.get(name):
                wrapper.setParameterValue(value, QgsProcessingContext())
        output = panel.tblParameters.cellWidget(row + 1, panel.parameter_to_column["OUTPUT"])
        output.setValue(str(tmp_path / f"{level}.gpkg"))
    user.click(window.runButton())
    user.wait_until((tmp_path / "95.gpkg").exists, 30)
    user.wait_until(lambda: not QgsApplication.taskManager().countActiveTasks())
    window.close()
    narrow, wide = (scene.records(tmp_path / f"{level}.gpkg")[0]["loss_ciw"] for level in (50, 95))
    assert narrow < wide / 2
