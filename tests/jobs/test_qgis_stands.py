"""A stand map in the toolbox, alone and with the other options."""

from pathlib import Path

import pytest
from qgis.core import QgsVectorLayer

import qgis_scene as scene
from blowdown.ui.form import guesses
from qgis_scene import STANDS, box, memory


@pytest.fixture(scope="module")
def register():
    stands = memory(STANDS, moved_to="EPSG:4326")
    return {"PLOTS": None, "VOLUME_FIELD": None, "STANDS": stands, "STAND_VOLUME_FIELD": "Vorrat"}


@pytest.fixture(scope="module")
def alone(estimate, register):
    return estimate(**register, PARAMETERS="memory:")


def test_a_stand_map_alone_gives_a_wide_interval_and_says_what_it_rests_on(alone, clean):
    low, high = alone.results["TOTAL_LO"], alone.results["TOTAL_HI"]
    assert low < clean.results["TOTAL"] < high
    assert 0.44 < (high - low) / alone.results["TOTAL"] < 0.55
    assert alone.warnings == []
    assert any("rest on the stand map alone (36 stands)" in line for line in alone.log.lines)
    assert 0 in alone.column("median", "PARAMETERS")  # the bias, which the map alone cannot show


def test_years_grow_the_stands_and_exclude_a_growth_in_all(estimate, refusal, register, alone):
    years = {**register, "STAND_YEAR_FIELD": "Stichtag", "STORM_YEAR": 2025}
    assert estimate(**years).results["TOTAL"] / alone.results["TOTAL"] == pytest.approx(1.16, 0.01)
    assert "count twice" in refusal(**years, GROWTH=10)
    assert "year of the storm" in refusal(**{**years, "STORM_YEAR": None})


def test_a_saved_model_of_stands_gives_the_same(inputs, register, alone, tmp_path):
    made = scene.run("fit", **{**inputs, **register}, MODEL=str(tmp_path / "model.json"))
    scene.assert_same(scene.predict(inputs, made.results["MODEL"]), alone, 1e-6)


def test_it_goes_with_plots_species_owners_loads_and_the_papers(estimate, register, tmp_path):
    parcels = memory(
        [{"wkt": box(0, 0, 110, 600), "who": "A"}, {"wkt": box(110, 0, 490, 600), "who": "B"}]
    )
    given = {
        **register,
        "PLOTS": memory(scene.PLOTS[::8]),
        "VOLUME_FIELD": "volume",
        "BLOWDOWNS": memory(scene.changed(scene.BLOWDOWNS, 4, done="x")),
        "GROUP_FIELD": None,
        "LOADS": memory([{"lot": 15, "m3": 350.0}]),
        "LOAD_VOLUME_FIELD": "m3",
        "LOAD_LOT_FIELD": "lot",
        "FINISHED_FIELD": "done",
        "HARVEST_FACTOR": 0.8,
    }
    papers = {"REPORT": str(tmp_path / "report.html"), "SPECIES": "memory:"}
    cut = estimate(
        **given, PARCELS=parcels, OWNER_FIELD="who", STAND_SPECIES_FIELDS=["Anteil_Fi"], **papers
    )
    assert scene.gap(cut.rows("TOTALS")[-1:], estimate(**given).rows("TOTALS")) < 0.02
    assert 0.55 < cut.column("share", "SPECIES")[-2] < 0.7
    page = Path(papers["REPORT"]).read_text("utf-8")
    assert "36 stands and 3 plots" in page and "Stand map&#39;s bias" in page


def test_what_is_missing_or_cannot_work_is_refused(refusal, register):
    assert "a stand map, or both" in refusal(PLOTS=None)
    assert "stands' volume per hectare" in refusal(**{**register, "STAND_VOLUME_FIELD": None})
    assert "Block method" in refusal("compare", **register)


def test_the_fields_of_a_real_register_are_guessed(data):
    layer = QgsVectorLayer(str(data / "stands" / "stands.gpkg"), "metsa")
    names = layer.fields().names()
    assert guesses.is_stand_map(layer)
    assert guesses.name(names, guesses.STAND_VOLUME) == "Volume"
    assert guesses.name(names, guesses.STAND_YEAR) == "TreeStandDataDate"
    assert guesses.stand_species(names) == ["share_pine", "share_spruce"]
