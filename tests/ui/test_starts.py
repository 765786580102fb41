"""What needs a start of QGIS to itself: other settings, a reopened project, a reloaded plugin."""

from test_window import ACCIDENTS, SCRIPT, run_inside

from blowdown.scripts import desktop
from blowdown.scripts.checkout import ROOT


def test_the_accidents_inside_the_window_do_no_harm(tmp_path):
    passed, log = run_inside(tmp_path, [ACCIDENTS])
    print(log)
    assert passed == [ACCIDENTS.name]


def test_missing_packages_and_a_missing_processing_are_named_and_the_rest_works(tmp_path):
    settings = desktop.make_profile(tmp_path).parents[1] / "QGIS" / "QGIS3.ini"
    settings.write_text(settings.read_text().replace("processing=true", "processing=false"))
    about_packages, said = desktop.in_window(tmp_path, SCRIPT, "without_processing")
    assert "m³ on" in about_packages.pop("total")
    for package, message in about_packages.items():
        assert package in message and "Install" in message
    assert len(said) == 1 and "Switch on the Processing plugin" in said[0]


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
