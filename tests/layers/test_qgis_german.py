import string

import pytest
from qgis.PyQt.QtCore import QCoreApplication, QLocale

import qgis_scene as scene
from blowdown.cos_engine.trees.species import BROADLEAVES, CONIFERS, kind_of
from blowdown.layers import language
from blowdown.layers.write.species import species_title
from blowdown.scripts import translations

GERMAN = translations.read(language.FOLDER / "blowdown_de.ts")


@pytest.fixture
def german():
    usual, translator = QLocale(), language.install("de_AT")
    QLocale.setDefault(QLocale("de_DE"))
    yield
    QLocale.setDefault(usual)
    QCoreApplication.removeTranslator(translator)


def placeholders(text):
    return {name for _, name, _, _ in string.Formatter().parse(text) if name}


def test_every_text_is_translated_with_its_placeholders():
    assert set(GERMAN) == set(translations.texts()), "run `make translations`"
    for english, translation in GERMAN.items():
        assert translation and placeholders(translation) == placeholders(english), english


def test_the_compiled_file_is_up_to_date(german):
    assert {text: language.translate(text) for text in GERMAN} == GERMAN


def test_the_species_of_a_tree_list_have_their_german_names(german):
    for kind in (*CONIFERS, *BROADLEAVES):
        title = species_title(f"vol_{kind}")
        assert title in GERMAN.values() and kind_of(title) == kind


def test_messages_and_report_are_german_while_the_data_stay_english(german, estimate, tmp_path):
    storm = scene.memory([*scene.BLOWDOWNS, {"wkt": scene.box(900, 0, 50, 50), "area_id": 16}])
    ran = estimate(BLOWDOWNS=storm, REPORT=str(tmp_path / "bericht.html"))
    assert ran.warnings[0].startswith("1 Polygon (0,25 ha) hat")
    assert (ran.column("loss_flag")[-1], ran.column("name", "TOTALS")[-1]) == ("no data", "Total")
    page = (tmp_path / "bericht.html").read_text("utf-8")
    total = f"{round(ran.results['TOTAL'], -1):,.0f}".replace(",", ".")
    assert all(
        part in page for part in ('lang="de"', "<td>Gesamt", "<td>keine Daten", f"<td>{total}")
    )
