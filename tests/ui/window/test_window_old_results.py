"""Totals that no longer belong to the polygons, and the ranks of warnings."""

from dataclasses import replace

import pytest
from qgis.core import QgsFeature, QgsGeometry, QgsPointXY, QgsProject
from qgis.PyQt.QtTest import QTest

import qgis_scene as scene
from blowdown.cos_engine.frontend import Message, Progress, Rank
from blowdown.report import page

project = QgsProject.instance()
MARK = "Out of date"


def add(layer):
    feature = QgsFeature(layer.fields())
    feature.setGeometry(QgsGeometry.fromWkt(scene.box(20, 300, 30, 30)))
    feature["owner"] = "Huber"
    return layer.addFeature(feature)


CUT = [QgsPointXY(scene.LEFT + 100, scene.TOP - y) for y in (90, 160)]
EDITS = {
    "delete": lambda layer: layer.deleteFeature(2),
    "add": add,
    "split": lambda layer: layer.splitFeatures(CUT),
    "move": lambda layer: layer.translateFeature(2, 3, 0),
    "regroup": lambda layer: layer.changeAttributeValue(1, layer.fields().indexOf("owner"), "X"),
}


def print_layout(user, dialog):
    user.click(dialog.results.layout_button)
    user.iface.openLayoutDesigners()[-1].close()
    QTest.qWait(50)  # lets Qt delete the designer before its layout goes
    return project.layoutManager().printLayouts()[-1]


def printed(layout):
    return " ".join(item.currentText() for item in layout.items() if hasattr(item, "currentText"))


def marks(dialog, layout):
    """Whether the dialog and the layout show the mark."""
    grave = dialog.results.grave
    return grave.isVisibleTo(dialog.results) and MARK in grave.toPlainText(), MARK in printed(
        layout
    )


def first_screen(dialog, folder):
    page.write(folder / "report.html", dialog.keeper.outcome, Progress())
    return (folder / "report.html").read_text("utf-8").split("<header>")[1].split("</header>")


@pytest.mark.parametrize("edit", EDITS)
def test_an_edit_marks_the_totals_until_the_next_run(user, run, dialog, layers, edit):
    dialog.form.group_field.setField("owner")
    run(dialog)
    layout = print_layout(user, dialog)
    assert marks(dialog, layout) == (False, False)
    layers[2].startEditing()
    EDITS[edit](layers[2])
    assert marks(dialog, layout) == (True, True)
    assert layers[2].commitChanges()
    assert marks(dialog, layout) == marks(dialog, print_layout(user, dialog)) == (True, True)
    assert run(dialog) == ""
    assert marks(dialog, print_layout(user, dialog)) == (False, False)
    assert marks(dialog, layout) == (False, True)  # its figures are still the old ones


@pytest.mark.parametrize("earlier_run", [False, True])
@pytest.mark.parametrize("how", ["undo", "discard"])
def test_undoing_the_run_marks_the_totals(user, run, dialog, layers, tmp_path, earlier_run, how):
    if earlier_run:
        run(dialog)
        dialog.form.level.setValue(80)
    layers[2].startEditing()
    run(dialog)
    layout = print_layout(user, dialog)
    layers[2].undoStack().undo() if how == "undo" else layers[2].rollBack()
    assert marks(dialog, layout) == (True, True)
    if earlier_run and how == "undo":
        assert MARK in first_screen(dialog, tmp_path)[0]


@pytest.mark.parametrize("ending", ["gpkg", "shp", "geojson"])
def test_saving_and_other_edits_mark_nothing(user, run, layers, tmp_path, ending):
    project.removeMapLayer(layers[2])
    layer = project.addMapLayer(
        scene.saved(scene.memory(scene.BLOWDOWNS), tmp_path / f"b.{ending}")
    )
    dialog = user.open_dialog()
    dialog.form.group_field.setField("owner")
    layer.startEditing()
    assert add(layer) and layer.deleteFeature(2)
    assert run(dialog) == ""
    layout = print_layout(user, dialog)
    layer.changeAttributeValue(1, layer.fields().indexOf("area_id"), 99)
    assert layer.commitChanges()
    assert marks(dialog, layout) == (False, False)


def test_after_a_run_on_a_selection_only_those_polygons_matter(user, run, dialog, layers):
    layers[2].selectByIds([1, 2])
    dialog.form.selected_only.setChecked(True)
    run(dialog)
    layout = print_layout(user, dialog)
    layers[2].startEditing()
    for fid, expected in ((3, False), (2, True)):
        layers[2].deleteFeature(fid)
        assert marks(dialog, layout) == (expected, expected)


@pytest.mark.parametrize("edited", ["storm", "Timber loss"])
def test_a_new_layer_and_its_source_are_both_watched(user, run, dialog, edited):
    dialog.form.choose(replace(dialog.form.choices, new_layer=True))
    run(dialog)
    layout, (layer,) = print_layout(user, dialog), project.mapLayersByName(edited)
    assert marks(dialog, layout) == (False, False)
    layer.startEditing()
    layer.deleteFeature(2)
    assert marks(dialog, layout) == (True, True)


def test_a_layout_notices_edits_in_a_reopened_project(user, run, dialog, layers, tmp_path):
    run(dialog)
    print_layout(user, dialog)
    assert project.write(str(tmp_path / "storm.qgs"))
    user.close_project()
    assert project.read(str(tmp_path / "storm.qgs"))
    (layout,), (layer,) = project.layoutManager().printLayouts(), project.mapLayersByName("storm")
    assert MARK not in printed(layout)
    layer.dataProvider().deleteFeatures([2])
    assert MARK in printed(layout)


def test_warnings_are_shown_by_their_rank(user, run, dialog, tmp_path):
    run(dialog)
    grave, plain, note = (
        Message("plots.wrong", "Wrong <b>[% 1 + 1 %].", Rank.GRAVE),
        Message("plots.doubtful", "Doubtful."),
        Message("plots.tidied", "Tidied.", Rank.NOTE),
    )
    keeper, results = dialog.keeper, dialog.results
    keeper.keep(keeper.last.choices, None, replace(keeper.outcome, warnings=[note, plain, grave]))
    keeper.show_in(keeper.source.id(), "")
    boxes = (results.grave, results.warnings, results.notes)
    assert [box.toPlainText() for box in boxes] == [f"⚠ {grave}", f"⚠ {plain}", note]
    assert [box.isVisible() for box in boxes] == [True, True, False]
    user.click(results.notes_button)
    assert results.notes.isVisible()

    header, rest = first_screen(dialog, tmp_path)
    assert "Wrong &lt;b&gt;" in header and plain not in header and note not in header
    assert rest.index(plain) < rest.index("<details>") < rest.index(note)

    text = printed(print_layout(user, dialog))
    assert grave in text and plain in text and note not in text
