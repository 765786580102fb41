"""The plugin in a real QGIS window, under Xvfb."""

import re
from pathlib import Path

import pytest

from blowdown.scripts import desktop
from blowdown.scripts.checkout import ROOT

SCRIPT = ROOT / "tests" / "in_window.py"


@pytest.mark.parametrize(
    "file", sorted((ROOT / "tests" / "ui" / "window").glob("test_*.py")), ids=lambda file: file.stem
)
def test_what_runs_inside_the_window_passes(tmp_path, file):
    desktop.make_profile(tmp_path)
    packages = Path(pytest.__file__).parents[1]
    try:
        assert desktop.in_window(tmp_path, SCRIPT, "tests", packages, file, seconds=900) == 0
    finally:
        print((tmp_path / "pytest.log").read_text("utf-8"))


def test_it_speaks_german_with_german_numbers(tmp_path):
    desktop.make_profile(tmp_path, locale="de_DE")
    seen = desktop.in_window(tmp_path, SCRIPT, "example")
    assert re.fullmatch(r"\d\d\.\d00 m³ auf \d\d,\d ha", seen["total"])
    assert seen["radius"] == 12.6
    assert (seen["run"], seen["style"]) == ("Starten", "Blowdown: Schadholz je Hektar")


def test_missing_packages_are_named_and_the_rest_works(tmp_path):
    desktop.make_profile(tmp_path)
    said = desktop.in_window(tmp_path, SCRIPT, "without_packages")
    assert "m³ on" in said.pop("total")
    for package, message in said.items():
        assert package in message and "Install" in message


def test_without_the_processing_plugin_the_dialog_works_and_the_tools_say_so(tmp_path):
    settings = desktop.make_profile(tmp_path).parents[1] / "QGIS" / "QGIS3.ini"
    settings.write_text(settings.read_text().replace("processing=true", "processing=false"))
    total, *said = desktop.in_window(tmp_path, SCRIPT, "without_processing")
    assert "m³ on" in total
    assert len(said) == 1 and all("Switch on the Processing plugin" in text for text in said)


def test_a_year_of_salvage_survives_closing_qgis_and_moving_the_folder(tmp_path):
    def step(name, folder):
        desktop.in_window(tmp_path, ROOT / "tests" / "ui" / "year.py", name, folder, seconds=150)

    desktop.make_profile(tmp_path)
    step("first_estimate", tmp_path / "storm")
    folder = (tmp_path / "storm").rename(tmp_path / "moved")
    first = (folder / "storm_edition_1.gpkg").read_bytes()
    step("weekly_loads", folder)
    step("second_statement", folder)
    with (folder / "book.csv").open("a") as book:
        book.write("\nT9001;2.6.2025;Lot 3;1200\nT9002;3.6.2025;Lot 4;1050")
    step("last_load", folder)
    assert (folder / "storm_edition_1.gpkg").read_bytes() == first
    assert len(list(folder.glob("*edition*"))) == 3
