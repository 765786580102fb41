"""What fell, species, parcels, saved models and kept results, as a user meets them."""

from dataclasses import replace

import pytest
import qgis.utils
from qgis.core import QgsApplication, QgsProject, QgsRasterLayer
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QAbstractSpinBox, QComboBox, QDialog, QGroupBox
from test_window_sources import answering, naming

import qgis_scene as scene
from blowdown.report.accounts import about_parts
from blowdown.ui.parts import guide

project = QgsProject.instance()
SURVEY = [{**row, "damage": 1 + at % 3} for at, row in enumerate(scene.BLOWDOWNS)]
PARCELS = [
    {"wkt": scene.box(0, 0, 100, 300), "gst": "7/1", "owner": "Abel"},
    {"wkt": scene.box(100, 0, 500, 300), "gst": "7/2", "owner": "Bauer"},
]


def add(form, box, layer):
    project.addMapLayer(layer)
    form.layers.use(box, layer)
    return layer


def window_of(dialog):
    return next(each for each in dialog.findChildren(QDialog) if each.isVisible())


def test_the_first_view_fits_its_window(user):
    plugin = qgis.utils.plugins["blowdown"]
    if plugin.dialog:  # that of earlier tests
        plugin.dialog.shut_down()
        plugin.dialog = None
    dialog = user.open_dialog()
    user.click(dialog.example_button)
    user.wait_for(dialog)
    assert (dialog.width(), dialog.height()) == (640, 520)
    assert not dialog.input_page.verticalScrollBar().isVisible()
    assert dialog.form.parcels.currentText() == "none"
    shown = [it for it in dialog.findChildren((QComboBox, QAbstractSpinBox)) if it.isVisible()]
    needed = ("chm", "plots", "volume_field", "plot_radius", "radius_field", "blowdowns")
    assert set(shown) == {getattr(dialog.form, name) for name in needed}
    assert sum(it.isVisible() for it in dialog.findChildren(QGroupBox)) == 7
    assert not dialog.statistics.isChecked()


def test_one_remembered_switch_shows_what_is_for_statisticians(user, run, dialog):
    def shown():
        tabs = dialog.results.tables.indexOf(dialog.results.parameters_page) >= 0
        return {
            dialog.form.model_options.isVisibleTo(dialog.form),
            dialog.tools_button.isVisible(),
            tabs,
        }

    run(dialog)
    assert shown() == {False}
    user.click(dialog.statistics)
    assert shown() == {True} and dialog.results.parameters.rowCount() == 5
    another = type(dialog)(user.iface)
    assert another.statistics.isChecked()
    another.shut_down()
    run(dialog)
    assert shown() == {True}
    user.click(dialog.statistics)
    assert shown() == {False}


@pytest.mark.parametrize("stored", [{"level": 80.0}, {"kernel": 1}, {"seed": 1}, {"priors": 2}])
def test_a_statistical_option_in_use_shows_although_the_switch_is_off(dialog, stored):
    form, usual = dialog.form, dialog.form.choices
    settings = replace(usual.settings, **stored)
    form.choose(replace(usual, settings=settings))
    assert form.model_options.isVisibleTo(form) and form.settings == settings
    assert form.model_options.title() == "Statistical model (in use)"
    form.choose(usual)
    assert not form.model_options.isVisibleTo(form)


def test_no_fold_widens_the_form(user, dialog, tmp_path):
    form, long = dialog.form, "a name that goes on and on " * 5
    project.addMapLayer(QgsRasterLayer(scene.raster(tmp_path / "long.tif"), long))
    for box, rows in (("plots", scene.PLOTS), ("blowdowns", SURVEY), ("parcels", PARCELS)):
        add(form, box, scene.memory([{**row, long: long} for row in rows], long))
    add(form, "loads", scene.memory([{long: 1.0}], long))
    form.damage_field.setField(long)
    form.priors.setCurrentIndex(2)
    form.sampler.setCurrentIndex(1)
    dialog.pages.setCurrentIndex(0)
    for is_collapsed in (False, True):
        for fold in form.findChildren(QGroupBox):
            fold.setCollapsed(is_collapsed)
        QTest.qWait(100)
        assert dialog.width() == 640 and not dialog.input_page.horizontalScrollBar().isVisible()


@pytest.mark.parametrize("typed", ["12,6", "12.6"])
def test_either_mark_is_a_decimal_one(user, dialog, typed):
    user.type(dialog.form.plot_radius, typed)
    assert dialog.form.settings.plot_radius == 12.6


def test_classes_are_filled_in_and_stay_with_their_layer(user, run, dialog, tmp_path):
    form = dialog.form
    add(form, "blowdowns", scene.saved(scene.memory(SURVEY), tmp_path / "survey.gpkg"))
    form.damage_field.setField("damage")
    assert "damage class" in dialog.message.text() and not dialog.run_button.isEnabled()
    form.damage_classes.schemes["20/60"].click()
    form.years.set_values(0, 2020, 2.5)
    form.years.plots.setCurrentText("2016")
    assert run(dialog) == ""
    for settings in (dialog.keeper.outcome.settings, form.settings):
        assert (settings.damage_classes, settings.growth) == ("1=0-20; 2=20-60; 3=60-100", 10.4)
    assert "Damage" in dialog.results.budget.legend.text()
    chosen = form.choices
    form.choose(None)
    form.choose(chosen.read(project))
    assert form.choices == chosen and chosen.plots_year == 2016

    add(form, "blowdowns", scene.memory(SURVEY, "another"))
    assert (form.settings.damage_field, form.settings.damage_classes) == ("", "")


def test_a_typed_growth_takes_the_place_of_the_years(dialog):
    form = dialog.form
    form.years.set_values(0, 2020, 30)
    form.years.plots.setCurrentText("1990")
    assert "No forest grows" in dialog.message.text() and not dialog.run_button.isEnabled()
    form.growth.setValue(12)
    assert (form.choices.plots_year, form.settings.growth) == (0, 12)
    assert dialog.run_button.isEnabled()


def test_the_form_says_what_is_missing_and_ignores_what_is_hidden(dialog, layers):
    form, ready = dialog.form, dialog.form.choices
    parcels = project.addMapLayer(scene.memory(PARCELS, "Parcels")).id()
    for advice, choices, settings in (
        ("surface model", {"terrain": layers[0].id()}, {}),
        ("volume per hectare", {}, {"volume_field": ""}),
        ("plot radius", {}, {"radius_field": ""}),
        ("regions too", {}, {"plot_region_field": "region"}),
        ("parcels' field", {"parcels": parcels}, {}),
    ):
        form.choose(replace(ready, settings=replace(ready.settings, **settings), **choices))
        assert advice in dialog.message.text() and not dialog.run_button.isEnabled()
    hidden = {"x_field": "volume", "region_field": "region", "lot_field": "owner"}
    form.choose(replace(ready, settings=replace(ready.settings, **hidden, hauled_error=5.0)))
    assert form.settings == ready.settings != form.choices.settings


def test_species_that_add_up_are_chosen_pooled_and_priced(user, run, dialog):
    form, shares = dialog.form, {"vol_fir": 0.67, "vol_oak": 0.3, "vol_yew": 0.03}
    rows = [{**it, **{n: s * it["volume"] for n, s in shares.items()}} for it in scene.PLOTS]
    add(form, "plots", scene.memory([{**row, "vol_yew": 90.0} for row in rows]))
    assert form.settings.species == []
    add(form, "plots", scene.memory(rows))
    assert form.settings.species == list(shares)
    form.species_fields.pool_button.click()
    for name, price in (("vol_fir", "80,5"), ("", "40")):
        QTest.keyClicks(form.prices.cells[name], price)
    form.harvest_factor.setValue(1)
    assert run(dialog) == ""
    table, totals = dialog.results.species, dialog.keeper.outcome.loss.totals
    assert [table.item(at, 0).text() for at in range(3)] == ["Fir", "Oak", "(other)"]
    price = 0.67 * 80.5 + 0.33 * 40
    assert totals.value.median[-1] == pytest.approx(price * totals.median[-1], rel=1e-3)
    assert "Value" in dialog.results.figures.text()


def test_parcels_split_the_total_and_count_a_receipt_once(user, run, dialog):
    form = dialog.form
    storm = add(form, "blowdowns", scene.memory(scene.changed(scene.BLOWDOWNS, 0, hauled=150.0)))
    form.hauled_field.setField("hauled")
    form.harvest_factor.setValue(1)
    form.destination.setCurrentIndex(1)
    run(dialog)
    whole = dialog.keeper.outcome.total
    form.destination.setCurrentIndex(0)
    project.addMapLayer(scene.memory(PARCELS, "Parcels", moved_to="EPSG:4326"))
    form.guess_parcels()
    assert run(dialog) == ""
    assert [each.code for each in dialog.keeper.outcome.warnings] == ["blowdowns.on_no_parcel"]
    totals = dialog.keeper.outcome.loss.totals
    assert list(totals.names) == ["Abel", "Bauer", "(no value)", "Total"]
    assert totals.area[0] == pytest.approx(19 * 45 / 10_000, rel=1e-4)
    assert totals.hauled[-1] == pytest.approx(150)
    assert dialog.keeper.outcome.total == pytest.approx(whole, abs=0.02 * (whole[2] - whole[1]))
    first = scene.records(user.iface.activeLayer())[0]
    assert (first["area_id"], first["owner"], first["gst"]) == (11, "Huber", "7/2")
    assert "loss_med" not in storm.fields().names()
    assert user.iface.activeLayer().name() == "Timber loss by parcel"
    assert any("its parcel" in line for line in about_parts(dialog.keeper.outcome))
    user.click(dialog.results.plan_button)
    planner = window_of(dialog)
    user.wait_for(planner)
    assert "receipts" in planner.warnings.text()
    user.click(planner.close_button)
    project.removeMapLayer(form.parcels.currentLayer())
    assert form.parcels.currentText() == "none"
    assert (form.choices.parcels, form.settings.owner_field) == ("", "")


@pytest.mark.parametrize("portable", [False, True])
def test_a_model_is_saved_and_takes_the_plots_place(user, run, dialog, layers, tmp_path, portable):
    form, path = dialog.form, tmp_path / "model.json"
    run(dialog)
    wanted = dialog.keeper.outcome.total
    user.click(dialog.results.model_button)
    asked = window_of(dialog)
    assert "positions" in asked.note.text()
    asked.portable.setChecked(portable)
    asked.description.setText("<b>Gail")
    answering(user, asked.button.click, naming(path))
    user.wait_for(dialog)
    project.removeMapLayer(layers[1])
    answering(user, form.plot_files.menu().actions()[3].trigger, naming(path))
    user.wait_for(form.sources)
    assert form.description.text().startswith("<b>Gail")
    assert form.settings.shared_error == (25 if portable else None)
    form.choose(form.keep_choices())
    user.wait_until(dialog.run_button.isEnabled)
    assert run(dialog) == "" and not dialog.offers.buttons[0].isVisible()
    assert portable or dialog.keeper.outcome.total == pytest.approx(wanted)
    user.click(dialog.results.plan_button)
    planner = window_of(dialog)
    user.wait_for(planner)
    assert planner.proposal and ("hardly help" in planner.warnings.text()) == portable
    assert planner.warnings.isVisible() == portable
    user.click(planner.close_button)

    far = (scene.LEFT + 90_000, *scene.UPRIGHT[1:])
    add(form, "chm", QgsRasterLayer(scene.raster(tmp_path / "far.tif", geotransform=far), "far"))
    add(form, "blowdowns", scene.memory([{"wkt": scene.box(90_100, 100, 90, 90), "id": 1}]))
    form.shared_error.clear()
    assert run(dialog) == ""
    user.click(dialog.offers.buttons[0])
    user.wait_for(dialog)
    assert (
        dialog.keeper.outcome.settings.shared_error == 25
        and not dialog.offers.buttons[0].isVisible()
    )


def test_the_menu_finds_blowdowns_and_chooses_them(user, run, dialog, tmp_path):
    after = scene.HEIGHTS.copy()
    after[50:100, 50:100] = 0
    project.addMapLayer(QgsRasterLayer(scene.raster(tmp_path / "after.tif", after), "chm_after"))
    (menu,) = (it.menu() for it in user.iface.pluginMenu().actions() if it.text() == "&Blowdown")
    menu.actions()[1].trigger()
    user.click(window_of(dialog).button)
    user.wait_for(dialog.form.sources)
    assert dialog.form.notice.text().startswith("1 ha lost 8 m or more")
    assert run(dialog) == "" and dialog.results.total.text().endswith("on 1 ha")


def test_the_shipped_models_run_from_the_toolbox(user, layers):
    from qgis import processing

    assert QgsApplication.processingRegistry().algorithmById("blowdown:detectmodel")
    processing.createAlgorithmDialog("blowdown:ownersmodel").close()
    given = dict(zip(("CHM", "PLOTS", "BLOWDOWNS"), layers), VOLUME_FIELD="volume", PLOT_RADIUS=10)
    given.update(dict.fromkeys(("estimate:Timber loss", "estimate:Totals"), "TEMPORARY_OUTPUT"))
    given.update(PARCELS=scene.memory(PARCELS), OWNER_FIELD="owner")
    assert processing.run("blowdown:ownersmodel", given)["estimate:Totals"].featureCount() == 4


@pytest.mark.parametrize("change", ["none", "new layer", "polygon", "plot"])
def test_a_reopened_project_has_its_results(user, run, dialog, tmp_path, change):
    form, results = dialog.form, dialog.results
    rows = scene.changed(scene.PLOTS, 0, volume=None)
    plots = add(form, "plots", scene.saved(scene.memory(rows), tmp_path / "plots.gpkg")).id()
    form.polygons.selectByIds([1, 2, 4])
    form.selected_only.setChecked(True)
    form.destination.setCurrentIndex(change == "new layer")
    run(dialog)
    shown, total = (
        (results.total.text(), results.warnings.toPlainText()),
        dialog.keeper.outcome.total,
    )
    assert project.write(str(tmp_path / "storm.qgs"))
    if change in ("polygon", "plot"):
        layer = project.mapLayer(plots) if change == "plot" else form.polygons
        layer.dataProvider().deleteFeatures([2])
    user.close_project()
    assert not dialog.pages.isTabEnabled(1)
    assert project.read(str(tmp_path / "storm.qgs"))
    user.wait_for(dialog)
    assert results.isVisible() and (results.total.text(), results.warnings.toPlainText()) == shown
    assert results.grave.isVisible() == (change == "polygon")
    user.click(dialog.new_layer_button if change == "new layer" else results.layout_button)
    user.wait_for(dialog)
    if change in ("polygon", "plot"):
        assert "no longer" in dialog.message.text() and not user.iface.openLayoutDesigners()
    else:
        assert dialog.keeper.outcome.total == total and not results.grave.isVisible()
        assert results.layout_button.isEnabled()


def test_the_keyboard_reaches_everything_in_reading_order(user, run, dialog):
    form, results = dialog.form, dialog.results

    def round_from(first):
        first.setFocus()
        seen = []
        while (now := dialog.focusWidget()) not in seen:
            seen.append(now)
            QTest.keyClick(now, Qt.Key.Key_Tab)
        assert now is first
        return seen

    dialog.pages.setCurrentIndex(0)
    (arrow,) = (it for it in round_from(form.chm) if it.parent() is form.value_options)
    QTest.keyClick(arrow, Qt.Key.Key_Space)
    QTest.qWait(50)
    species, price = form.species_fields.box, form.prices.cells[""]
    wanted = [form.chm, form.plots, form.find_button, arrow, species, price, dialog.run_button]
    assert [each for each in round_from(form.chm) if each in wanted] == wanted
    QTest.keyClick(species, Qt.Key.Key_F4)
    for key in (Qt.Key.Key_Down, Qt.Key.Key_Space, Qt.Key.Key_Escape):
        QTest.keyClick(species.view(), key)
    assert len(form.settings.species) == 1 and not species.view().isVisible()
    form.species_fields.setValue("")
    form.value_options.setCollapsed(True)
    run(dialog)
    assert {results.report_button, dialog.close_button} <= set(round_from(results.totals))


def test_help_opens_the_guide(user, dialog):
    user.click(dialog.help_button)
    guide = window_of(dialog)
    assert "canopy" in guide.pages.toPlainText().lower() and "##" not in guide.pages.toPlainText()
    guide.close()


def test_help_opens_the_translated_guide_where_there_is_one(dialog, tmp_path, monkeypatch):
    monkeypatch.setattr(guide, "DOCS", tmp_path)
    monkeypatch.setattr(guide, "tr", lambda text: "de" if text == "en" else text)
    for name in ("guide.md", "guide.de.md"):
        (tmp_path / name).write_text(name)
        window = guide.Guide(dialog)
        assert window.pages.toPlainText() == name
        window.close()
