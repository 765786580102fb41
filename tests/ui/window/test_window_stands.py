"""A stand map in the form: alone on the first day, and then beside plots."""

from qgis.core import QgsProject

import qgis_scene as scene
from blowdown.ui.form import guesses
from blowdown.ui.form.choices import Choices


def test_a_stand_map_takes_the_place_of_plots_until_there_are_some(user, layers, run, tmp_path):
    project = QgsProject.instance()
    project.removeMapLayer(layers[1])
    stands = project.addMapLayer(scene.memory(scene.STANDS, "Bestände"))
    dialog = user.open_dialog()
    form = dialog.form
    user.wait_until(lambda: form.stands.currentLayer() is stands)
    chosen = form.settings
    assert (chosen.stand_volume_field, chosen.stand_year_field) == ("Vorrat", "Stichtag")
    assert chosen.stand_species == ["Anteil_Fi"]
    assert form.plots.currentText() == "none"
    assert form.unit.isVisible() and not (form.radius.isVisible() or form.volume_field.isVisible())
    assert form.years.plots.accessibleName() == "Year of the stands"
    assert not (form.years.plots.isEnabled() or form.growth.isEnabled())
    assert run(dialog) == ""
    assert "stand map alone" in dialog.keeper.last.summary.advice
    assert "Stand&nbsp;map" in dialog.results.budget.legend.text()

    kept = form.choices
    form.choose(Choices.read(project))
    assert form.choices == kept
    project.addMapLayer(scene.memory(scene.PLOTS[::4], "plots"))
    dialog.pages.setCurrentWidget(dialog.input_page)
    user.pick(form.plots, "plots")
    assert run(dialog) == ""
    assert dialog.keeper.outcome.fitted.evidence == "36 stands and 6 plots"


def test_a_stands_whole_volume_is_taken_neither_for_that_per_hectare_nor_for_an_ash():
    for per_hectare in ("Vfm_ha", "Vorrat je ha", "Vorrat (Vfm/ha)", "V_ha"):
        names = ["Vorrat", "Vorrat_ges", "Zuwachs_Vfm_ha", per_hectare, "Fi", "Bu"]
        assert guesses.name(names, guesses.STAND_VOLUME) == per_hectare
        assert guesses.stand_species(names) == ["Fi", "Bu"]
    assert guesses.stand_species(["Vorrat", "HB"]) == []


def test_a_stand_map_picked_among_the_plots_joins_them_and_can_be_taken_out(user, dialog, layers):
    form = dialog.form
    stands = QgsProject.instance().addMapLayer(scene.memory(scene.STANDS, "stands"))
    assert not (form.stands.isVisible() or form.stands_options.isVisible())
    before = form.settings
    user.pick(form.plots, "stands")
    assert (form.plots.currentLayer(), form.stands.currentLayer()) == (layers[1], stands)
    assert form.stands_options.isVisible() and form.settings.radius_field == before.radius_field
    user.pick(form.stands, "none")
    assert form.settings == before and not form.stands.isVisible()
    form.layers.use("plots", stands)
    form.ask_for_stands()
    assert (form.plots.currentLayer(), form.stands.currentLayer()) == (layers[1], stands)
