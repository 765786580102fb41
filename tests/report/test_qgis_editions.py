"""Editions: keeping them, finding them again, and saying what changed."""

import shutil
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

import pytest
from osgeo import gdal
from qgis.core import QgsProject, QgsVectorLayer

import qgis_scene as scene
from blowdown.report import editions
from blowdown.report.editions import Editions
from qgis_scene import BLOWDOWNS, PLOTS, memory
from qgis_writing import outcome_of

RELEASED = Path(__file__).parents[1] / "data" / "edition-1.gpkg"


def handed_in(series, run, folder=None):
    series, run, path = series.numbered(run, folder)
    if path:
        editions.write(path, run)
    return series, run


@pytest.fixture
def run(inputs):
    def ran(rows=BLOWDOWNS, given=inputs, **settings):
        return outcome_of(given, memory(rows), group_field="owner", **settings)

    return ran


def test_an_edition_is_kept_once_and_later_runs_say_what_changed(run, inputs, tmp_path):
    series, first = handed_in(Editions("storm", str(tmp_path)), run())
    kept = (tmp_path / "storm_edition_1.gpkg").read_bytes()
    assert editions.lines(first) == editions.lines(handed_in(series, run())[1]) == ["Edition 1"]

    plots = {**inputs, "PLOTS": memory(scene.changed(PLOTS, 0, volume=900.0))}
    series, second = handed_in(series, run(given=plots, growth=10))
    head, changed = editions.lines(second)
    now, before = (int(each.headline.split()[0].replace(",", "")) for each in (second, first))
    assert head.startswith(f"Edition 2; +{now - before:,} m³ since edition 1 of ")
    assert changed == "Changed since then: Field plots, Growth in all."
    assert editions.lines(series.compare(run(BLOWDOWNS[:4], plots, growth=10)))[1].endswith(
        ": Blowdowns."
    )
    assert (tmp_path / "storm_edition_1.gpkg").read_bytes() == kept
    assert len(list(tmp_path.iterdir())) == 2


def test_an_edition_holds_the_figures_the_assumptions_and_the_files(run, tmp_path):
    _, first = handed_in(Editions("storm", str(tmp_path)), run())

    def column(table, field):
        return [
            it[field] for it in scene.records(f"{tmp_path}/storm_edition_1.gpkg|layername={table}")
        ]

    assert column("totals", "loss_hi") == first.loss.totals.interval()[1].tolist()
    assert column("polygons", "loss_med") == first.loss.median.tolist()
    assert "Every tree in the polygons fell." in column("assumptions", "text")
    assert any("heights.tif" in each for each in column("inputs", "value"))


def test_a_replaced_tile_changes_a_mosaics_checksum_and_moving_it_does_not(run, inputs, tmp_path):
    def checksum(folder):
        return run(given={**inputs, "CHM": str(folder / "all.vrt")}).checksums["CHM"]

    (first := tmp_path / "first").mkdir()
    gdal.BuildVRT(str(first / "all.vrt"), [scene.raster(first / "tile.tif")]).FlushCache()
    moved, flown = (shutil.copytree(first, tmp_path / it) for it in ("moved", "flown"))
    gdal.Open(str(moved / "all.vrt")).BuildOverviews("NEAREST", [2])
    scene.raster(flown / "tile.tif", scene.HEIGHTS + 1)
    assert checksum(first) == checksum(moved) != checksum(flown)


def test_a_new_owner_has_no_earlier_figure(run, tmp_path):
    series, _ = handed_in(Editions("storm", str(tmp_path)), run())
    later = series.compare(run(scene.changed(BLOWDOWNS, 0, owner="Aigner")))
    assert editions.lines(later, 0)[0].startswith("No figure in edition 1")
    assert editions.lines(later, 1)[0].startswith("−")


def test_a_missing_or_damaged_edition_is_named_and_keeps_its_number(run, tmp_path):
    series, _ = handed_in(Editions("storm", str(tmp_path)), run())
    (tmp_path / "storm_edition_1.gpkg").write_text("damaged")
    assert "damaged" in series.compare(run()).warnings[-1]
    (tmp_path / "storm_edition_1.gpkg").unlink()
    assert "storm_edition_1.gpkg" in series.compare(run()).warnings[-1]
    assert handed_in(series, run())[1].edition.number == 2


def test_an_unsaved_project_keeps_editions_beside_the_statements_and_finds_them_later(
    run, tmp_path
):
    project = QgsProject()
    handed_in(Editions.of(project), run(growth=5), tmp_path)  # of another storm
    series, first = handed_in(Editions.of(project), run(), tmp_path)
    series.remember(project)
    (tmp_path / "office").mkdir()
    assert project.write(str(tmp_path / "office" / "storm.qgz"))
    series, second = handed_in(Editions.of(project), run(growth=10), tmp_path)
    assert (first.edition.number, first.previous, second.previous.number) == (1, None, 1)
    assert series.paths()[2].parent == tmp_path / "office"


def test_the_toolbox_compares_with_earlier_totals(estimate, clean, refusal):
    ran = estimate(PREVIOUS=clean.layer("TOTALS"), GROWTH=10)
    for row, before in zip(ran.rows("TOTALS"), clean.rows("TOTALS")):
        assert row["loss_prev"] == before["loss_med"]
        assert row["loss_diff"] == pytest.approx(row["loss_med"] - before["loss_med"])
    assert any(each.endswith("m³ since the earlier run") for each in ran.log.lines)
    assert "not the table of totals" in refusal(PREVIOUS=clean.layer())


def test_the_toolbox_numbers_the_editions_that_it_keeps(estimate, refusal, tmp_path):
    first, second, paper = (str(tmp_path / it) for it in ("1.gpkg", "2.gpkg", "all.pdf"))
    assert "Edition 1" in estimate(EDITION=first).log.lines
    estimate(PREVIOUS=first, EDITION=second, STATEMENTS=paper, GROWTH=10)
    text = subprocess.check_output(["pdftotext", paper, "-"], text=True)
    assert "Edition 2; +" in text and "since edition 1 of" in text
    assert editions.read(Path(second)).number == 2
    assert "replaces no file" in refusal(EDITION=first)


def test_format_1_opens_and_a_newer_one_is_refused(estimate, refusal, tmp_path):
    path = shutil.copy(RELEASED, tmp_path)
    ran = estimate(PREVIOUS=QgsVectorLayer(f"{path}|layername=totals"), GROWTH=10)
    assert [it["loss_diff"] / it["loss_prev"] for it in ran.rows("TOTALS")] == pytest.approx(
        [0.1] * 3, abs=0.003
    )
    assert any(each.endswith("since edition 1 of 24 December 2026") for each in ran.log.lines)
    assert any(each.endswith(" Growth in all.") and "plots" not in each for each in ran.log.lines)
    newer = shutil.copy(RELEASED, tmp_path / "newer.gpkg")
    with closing(sqlite3.connect(newer)) as database, database:
        database.execute("UPDATE edition SET format = 2")
    assert "newer Blowdown" in refusal(PREVIOUS=str(newer))
