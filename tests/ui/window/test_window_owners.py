"""Parcels in the form, the lasting layer of pieces, and projects that are saved and moved."""

import json
import shutil
import subprocess
from dataclasses import asdict, replace
from pathlib import Path

import pytest
from qgis.core import QgsApplication, QgsProject, QgsRasterLayer, QgsVectorLayer
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtWidgets import QApplication
from qgis.PyQt.QtXml import QDomDocument
from test_window_runs import Browser
from test_window_slips import spoil

import qgis_scene as scene
from blowdown.jobs.fit import save_model
from blowdown.layers.compat import new_field
from blowdown.layers.style import styles
from blowdown.ui import tools
from blowdown.ui.form import guesses
from blowdown.ui.form.choices import Choices
from blowdown.ui.last_run import LastRun

project = QgsProject.instance()
LONG = "A community of owners with a name that is longer than any table, no."
PARCELS = [
    {"wkt": wkt, "GNR": number, "Eigentümer": f"{LONG} {at}", "Anteil": share, "Adresse": "Here"}
    for wkt, number, at, share in (
        (scene.box(0, 0, 100, 600), "7/1", 1, "1"),
        (scene.box(100, 0, 500, 600), "7/2", 2, "1/4"),
        (scene.box(100, 0, 500, 600), "7/2", 3, "3/4"),
    )
]


@pytest.fixture
def home(tmp_path):
    (tmp_path / "home").mkdir()
    return tmp_path / "home"


@pytest.fixture
def layers(user, home):
    """All inputs as files in one folder, the parcels last."""
    tables = {"plots": scene.PLOTS, "storm": scene.BLOWDOWNS, "Kataster": PARCELS}
    saved = [
        scene.saved(scene.memory(rows, it), home / f"{it}.gpkg") for it, rows in tables.items()
    ]
    return project.addMapLayers([QgsRasterLayer(scene.raster(home / "chm.tif"), "chm"), *saved])


@pytest.fixture
def cut(run, dialog, home):
    """The layer of pieces of a first run, in a saved project."""
    assert project.write(str(home / "vaia.qgz"))
    dialog.form.guess_parcels()
    assert run(dialog) == ""
    return dialog.keeper.shown


def file_of(layer):
    return Path(layer.source().partition("|")[0])


def reopen(user, dialog, path, moved_to=None):
    user.close_project()
    if moved_to:
        path = path.parent.rename(moved_to) / path.name
    assert project.read(str(path))
    user.wait_until(dialog.run_button.isEnabled)


def stored(name, layers):
    text = Path(__file__).with_name(name).read_text("utf-8")
    for word, layer in zip(("CHM", "PLOTS", "BLOWDOWNS", "PARCELS"), layers):
        text = text.replace(word, layer.id())
    return json.loads(text)


@pytest.mark.parametrize(
    ("others", "wanted"),
    [
        (["KG_NAME", "Waldanteil", "Eigentumsart"], ["Eigentümer", "GNR", "Anteil", "Adresse"]),
        (["Flurstücksfläche", "Anteil_Wald"], ["Besitzer", "Flurstück", "", "Anschrift"]),
        (
            ["parcel_id", "owner_id", "email_address"],
            ["owner", "parcel_no", "owner_share", "owner_address"],
        ),
        (["fid", "name", "area"], ["", "", "", ""]),
    ],
)
def test_the_parcels_fields_are_guessed(others, wanted):
    names = [*others, *filter(None, reversed(wanted))]
    assert [guesses.name(names, it) for it in guesses.PARCEL_FIELDS.values()] == wanted


def test_parcels_take_the_place_of_totals_by(dialog, layers):
    form = dialog.form
    form.group_field.setField("region")
    form.guess_parcels()
    assert form.owner_field.isVisible() and not form.group_field.isVisible()
    assert form.settings.parcel_fields == ["Eigentümer", "GNR", "Anteil", "Adresse"]
    values = tools.parameters(form)
    assert values["PARCELS"] == layers[3].id() and "GROUP_FIELD" not in values
    form.layers.use("parcels", None)
    assert (form.settings.group_field, form.settings.parcel_fields) == ("region", [])


def test_format_2_had_the_owner_as_the_group(layers):
    old = {**stored("choices-2.json", layers), "parcels": layers[3].id()}
    for each in (old, {key: old[key] for key in old if key != "version"}):  # as in a stored run
        settings = Choices.of(each, project).settings
        assert (settings.owner_field, settings.group_field) == ("owner", "")


def test_choices_stored_in_format_3_open_whole(dialog, layers, home):
    given = stored("choices-3.json", layers)
    assert project.write(str(home / "vaia.qgz"))
    project.writeEntry("blowdown", "choices", json.dumps(given))
    project.readProject.emit(QDomDocument())
    shown = asdict(dialog.form.choices)
    assert given.pop("settings").items() <= shown["settings"].items()
    del given["version"], given["model_was"]
    assert {**given, "model_file": str(home / "models" / "lent.json")}.items() <= shown.items()


def test_a_few_columns_fit_and_all_are_copied(user, run, dialog, cut):
    dialog.form.harvest_factor.setValue(0.8)
    dialog.form.prices.setValue("80000")
    run(dialog)
    table, rows = dialog.results.totals, dialog.keeper.outcome.total_rows
    shown = [it for at, it in enumerate(rows[0]) if not table.isColumnHidden(at)]
    assert [it.split()[0] for it in shown] == [
        "Eigentümer",
        "Area",
        "Loss",
        "Lower",
        "Upper",
        "Value",
    ]
    assert table.horizontalHeader().length() <= table.viewport().width() < 640
    assert table.columnWidth(0) > 120 and rows[1][0] in table.item(0, 0).toolTip()
    user.click(dialog.results.copy_button)
    assert QApplication.clipboard().text().split("\n")[0].split("\t") == rows[0]


def test_later_runs_update_one_layer_and_keep_its_styles(user, run, dialog, layers, home, cut):
    form, manager, before = dialog.form, cut.styleManager(), scene.records(cut)
    assert file_of(cut) == home / "vaia_pieces.gpkg"
    manager.addStyleFromLayer("mine")
    manager.setCurrentStyle("mine")
    styles.show_outlines(cut, "#123456")
    styles.show_labels(cut, "GNR", 0)
    cut.saveStyleToDatabase("in the file", "", False, "")
    twin = project.addMapLayer(cut.clone())
    table = user.iface.showAttributeTable(cut)
    form.growth.setValue(50)
    form.threshold.setValue(30)
    assert run(dialog) == "" and dialog.keeper.shown is cut
    for rows in map(scene.records, (cut, twin, file_of(cut))):
        assert rows[0]["loss_med"] == pytest.approx(1.5 * before[0]["loss_med"], rel=0.05)
        assert len(rows) == len(before) and 0 <= rows[0]["loss_prob"] <= 1
    form.threshold.clear()
    layers[2].selectByIds([1])
    form.selected_only.setChecked(True)
    assert run(dialog) == "" and not dialog.results.grave.isVisible()
    table.close()
    assert list(scene.records(cut)[0]) == list(before[0]) and cut.featureCount() < len(before)
    assert len(project.mapLayers()) == 6 and len(list(home.glob("*pieces*.gpkg"))) == 1
    manager.setCurrentStyle("mine")
    assert cut.renderer().symbol().symbolLayer(0).strokeColor().name() == "#123456"
    assert cut.labeling().settings().fieldName == "GNR"
    assert "in the file" in cut.listStylesInDatabase()[2]
    assert (form.blowdowns.count(), form.parcels.findText(cut.name())) == (2, -1)
    form.layers.use("parcels", None)
    run(dialog)
    assert not project.layerTreeRoot().findLayer(cut).isVisible()


def test_no_other_file_is_overwritten(run, dialog, layers, home, cut):
    first = file_of(cut)
    project.removeMapLayer(cut)
    other = project.addMapLayer(QgsVectorLayer(f"{first}|layername=blowdown_pieces", "last year"))
    before = scene.records(other)
    dialog.form.growth.setValue(50)
    assert run(dialog) == "" and file_of(dialog.keeper.shown) == home / "vaia_pieces_2.gpkg"
    mine = shutil.copy(home / "storm.gpkg", home / "mine.gpkg")
    dialog.keeper.shown.setDataSource(str(mine), "mine", "ogr")
    assert run(dialog) == "" and file_of(dialog.keeper.shown) == home / "vaia_pieces_3.gpkg"
    assert scene.records(first) == before and scene.records(mine) == scene.records(layers[2])


def test_pieces_that_are_being_edited_are_left_alone(run, dialog, cut):
    before = scene.records(cut)
    cut.startEditing()
    dialog.form.growth.setValue(50)
    assert "End those edits" in run(dialog) and dialog.new_layer_button.isVisible()
    assert scene.records(file_of(cut)) == before


def test_a_doubtful_run_replaces_the_pieces_only_at_a_click(user, run, dialog, cut):
    before = scene.records(cut)
    spoil(dialog, "zero")
    assert "loss of 0" in run(dialog) and scene.records(cut) == before
    user.click(dialog.overwrite_button)
    user.wait_for(dialog)
    assert dialog.keeper.shown is cut and not any(row["loss_med"] for row in scene.records(cut))


@pytest.mark.parametrize(("edited", "field"), [(3, "Eigentümer"), (3, "Anteil"), (4, "loss_med")])
def test_edits_of_the_parcels_or_the_pieces_outdate_the_run(
    run, dialog, layers, cut, edited, field
):
    assert run(dialog) == "" and not dialog.keeper.last.is_outdated
    layer = [*layers, cut][edited]
    layer.startEditing()
    layer.changeAttributeValue(1, layer.fields().lookupField(field), 1.5)
    assert "Out of date" in dialog.results.grave.toPlainText()


def test_the_pieces_follow_a_project_that_is_saved_and_moved(user, run, dialog, home, tmp_path):
    dialog.form.guess_parcels()
    run(dialog)
    assert file_of(dialog.keeper.shown).parent == Path(QgsApplication.qgisSettingsDirPath())
    assert project.write(str(home / "vaia.qgz"))
    reopen(user, dialog, home / "vaia.qgz", tmp_path / "moved")
    cut = dialog.keeper.shown
    assert file_of(cut) == tmp_path / "moved" / "vaia_pieces.gpkg"
    user.click(dialog.results.layout_button)
    user.wait_for(dialog)
    assert user.iface.openLayoutDesigners() and not dialog.keeper.last.is_outdated
    assert run(dialog) == "" and dialog.keeper.shown is cut

    assert project.write()
    cut.dataProvider().deleteFeatures([1])
    for designer in user.iface.openLayoutDesigners():
        designer.close()
    user.wait_for(dialog)
    reopen(user, dialog, tmp_path / "moved" / "vaia.qgz")
    assert dialog.keeper.last.is_outdated


@pytest.mark.parametrize("is_open", [False, True])
def test_a_lost_file_of_pieces_is_made_anew(run, dialog, home, cut, is_open):
    before = scene.records(cut)
    if is_open:
        file_of(cut).unlink()
    else:
        cut.setDataSource(f"{home / 'gone.gpkg'}|layername=blowdown_pieces", cut.name(), "ogr")
    dialog.form.growth.setValue(50)
    assert run(dialog) == "" and dialog.keeper.shown is cut
    for rows in map(scene.records, (cut, file_of(cut))):
        assert rows[0]["loss_med"] > 1.4 * before[0]["loss_med"]


def test_statements_are_made_from_a_reopened_projects_pieces(user, dialog, home, cut):
    assert project.write()
    reopen(user, dialog, home / "vaia.qgz")
    browser = Browser()
    QDesktopServices.setUrlHandler("file", browser, "open")
    user.save_as(dialog.results.statements_button, home / "all.pdf")
    user.wait_until((home / "all.pdf").exists)
    user.wait_for(dialog)
    QDesktopServices.unsetUrlHandler("file")
    assert "7/2" in subprocess.check_output(["pdftotext", home / "all.pdf", "-"], text=True)


def test_selected_pieces_mark_their_blowdowns(run, dialog, layers, cut):
    layers[2].selectAll()
    cut.selectByExpression("area_id IN (11, 13) AND GNR = '7/2'")
    for marked in ([11, 13], []):
        dialog.form.mark_button.click()
        assert "whole blowdown" in dialog.message.text()
        assert [it["area_id"] for it in layers[2].getFeatures() if it["finished"]] == marked
    assert not cut.isEditable()


def test_a_saved_models_path_is_relative(user, run, dialog, home, tmp_path):
    run(dialog)
    save_model(dialog.keeper.outcome.fitted, home / "model.json", False, "")
    dialog.form.choose(replace(dialog.form.choices, model_file=str(home / "model.json")))
    user.wait_until(dialog.run_button.isEnabled)
    assert run(dialog) == ""
    (home / "later").mkdir()
    for name, path in (("vaia.qgs", "./model.json"), ("later/vaia.qgs", "../model.json")):
        assert project.write(str(home / name))
        assert (home / name).read_text("utf-8").count(f'"model_file": "{path}"') == 2
    reopen(user, dialog, home / "vaia.qgs", tmp_path / "moved")
    model = str(tmp_path / "moved" / "model.json")
    assert dialog.form.choices.model_file == LastRun.read(project).choices.model_file == model
    user.click(dialog.results.layout_button)
    user.wait_for(dialog)
    assert user.iface.openLayoutDesigners()
    for old in ({"model_file": model}, {"model_file": "./gone.json", "model_was": model}):
        assert Choices.of({"settings": {}, **old}, project).model_file == model


def test_a_field_that_was_added_to_the_pieces_is_not_lost(cut, dialog, run):
    cut.dataProvider().addAttributes([new_field("remark", str)])
    cut.updateFields()
    assert "fields of your own, which would be lost: remark" in run(dialog)
    assert "remark" in cut.fields().names()
