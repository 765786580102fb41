"""The dialog asks where a slip would cost good results, or where a run had to guess."""

import json
from dataclasses import asdict
from pathlib import Path

import pytest
from qgis.core import QgsProject

import qgis_scene as scene
from blowdown.ui.form.choices import Choices

project = QgsProject.instance()


def losses(layer):
    return [row.get("loss_med") for row in scene.records(layer)]


def spoil(dialog, how):
    if how == "zero":
        dialog.form.damage_field.setField("area_id")
        for cell in dialog.form.damage_classes.cells.values():
            cell.setText("0")
    else:
        dialog.form.hauled_field.setField("area_id")
        dialog.form.harvest_factor.setValue(1)


@pytest.mark.parametrize(("how", "words"), [("zero", "loss of 0"), ("grave", "grave warning")])
@pytest.mark.parametrize("answer", ["keep_button", "overwrite_button", "new_layer_button"])
def test_a_doubtful_run_replaces_good_results_only_at_a_click(
    user, run, dialog, layers, how, words, answer
):
    assert run(dialog) == ""
    good, total = losses(layers[2]), dialog.results.total.text()
    dialog.form.level.setValue(80)
    spoil(dialog, how)
    for _ in range(2):
        assert words in run(dialog) and losses(layers[2]) == good
    assert dialog.results.total.text().startswith("0 m³") == (how == "zero")
    user.click(getattr(dialog, answer))
    user.wait_for(dialog)
    assert not dialog.keep_button.isVisible() and not dialog.message.text()
    assert ("80%" in dialog.results.interval.text()) == (answer != "keep_button")
    assert (dialog.keeper.shown is layers[2]) == (answer != "new_layer_button")
    assert (losses(layers[2]) == good) == (answer != "overwrite_button")
    if answer == "keep_button":
        assert dialog.results.total.text() == total and not dialog.keeper.last.is_outdated
        layers[2].startEditing()
        layers[2].deleteFeature(1)
        assert dialog.keeper.last.is_outdated


def test_a_grave_warning_that_was_accepted_is_not_asked_about_again(user, run, dialog):
    spoil(dialog, "grave")
    assert run(dialog) == "" and dialog.results.grave.isVisible()
    assert run(dialog) == ""


def test_a_refused_run_leaves_the_former_results_in_use(user, run, dialog, layers):
    assert run(dialog) == ""
    outcome = dialog.keeper.outcome
    dialog.form.volume_field.setField("region")
    assert "Nord" in run(dialog)
    assert dialog.keeper.outcome is outcome and dialog.pages.isTabEnabled(1)
    assert dialog.results.statements_button.isEnabled() and not dialog.keeper.last.is_outdated
    layers[2].startEditing()
    layers[2].deleteFeature(1)
    assert dialog.keeper.last.is_outdated


@pytest.mark.parametrize(("button", "factor"), [(0, 0.8), (1, 1)])
def test_the_dialog_asks_what_prices_are_paid_for(user, run, dialog, button, factor):
    dialog.form.prices.setValue("80")
    dialog.form.currency.setText("€")
    assert run(dialog) == "What are the prices paid for?"
    value = dialog.keeper.outcome.loss.totals.value.median[-1]
    user.click(dialog.offers.buttons[button])
    user.wait_for(dialog)
    assert dialog.keeper.outcome.loss.totals.value.median[-1] == pytest.approx(factor * value)
    assert not dialog.message.text() and not dialog.keeper.outcome.warnings


@pytest.mark.parametrize(("version", "factor"), [(1, None), (2, 1)])
def test_a_stored_harvest_factor_of_1_counts_as_an_answer_from_format_2_on(version, factor):
    stored = json.loads(Path(__file__).with_name("choices-2.json").read_text("utf-8"))
    choices = asdict(Choices.of({**stored, "version": version}, project))
    wanted = {**stored.pop("settings"), "harvest_factor": factor}
    assert wanted.items() <= choices["settings"].items()
    assert stored.pop("version") == 2 and stored.items() <= choices.items()


def test_a_stand_map_is_not_guessed_to_be_the_plots(user, layers):
    project.removeMapLayer(layers[1])
    rows = [
        {"wkt": scene.box(x, y, 140, 140), "volume": 400.0 + (7 * x + 3 * y) % 190}
        for x in range(0, 600, 150)
        for y in range(0, 600, 150)
    ]
    inventory = project.addMapLayer(scene.memory(rows, "inventory"))
    dialog = user.open_dialog()
    user.wait_until(lambda: dialog.form.stands.currentLayer() is inventory, 5)
    assert dialog.form.plots.currentLayer() is None
