"""No accident and no slip in naming an output harms a file."""

import csv
import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
from osgeo import gdal, ogr
from qgis.core import (
    QgsProcessingException,
    QgsProcessingOutputLayerDefinition,
    QgsProject,
    QgsVectorLayer,
    QgsVectorLayerJoinInfo,
)

import qgis_scene as scene
from blowdown.cos_engine import BlowdownError
from blowdown.cos_engine.frontend import Rank
from blowdown.layers.compat import new_field
from blowdown.layers.read import sublayers
from blowdown.layers.read.features import Source
from blowdown.layers.write import layer_files
from blowdown.layers.write.output import Output
from blowdown.scripts.checkout import ROOT
from qgis_scene import BLOWDOWNS, memory
from qgis_writing import geojson, outcome_of, stored, write

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs fork, /proc or pipes")


def files_in(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.iterdir()}


def tables_of(path):
    file = ogr.Open(str(path))
    return {each.GetName(): len(each) for each in file}


@on_linux
def test_a_killed_process_or_a_full_disk_leaves_the_old_file_or_the_new():
    command = [sys.executable, "-m", "studies.accidents", "1", "csv", "rerun-shp", "onto-shp"]
    ran = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=600)
    assert ran.returncode == 0, ran.stdout + ran.stderr
    assert "killed, old" in ran.stdout and "refused, old" in ran.stdout
    assert "set aside" not in ran.stdout


def test_a_cancel_or_a_failure_of_the_last_output_keeps_all_earlier_results(
    estimate, tmp_path, tmp_path_factory
):
    names = {"OUTPUT": "o.shp", "TOTALS": "t.gpkg", "WORKBOOK": "w.xlsx", "DRAWS": "d.csv"}
    given = {name: str(tmp_path / file) for name, file in names.items()}
    estimate(**given, DRAW_COUNT=9)
    before, log = files_in(tmp_path), scene.Log()
    log.progressChanged.connect(lambda done: done > 99 and log.cancel())
    (drive := tmp_path_factory.mktemp("drive") / "stick").mkdir()
    unplugging = scene.Log()
    unplugging.progressChanged.connect(lambda done: done > 0 and shutil.rmtree(drive, True))
    for change in (
        {"log": log},
        {"DRAWS": str(tmp_path / "no" / "d.csv")},
        {"log": unplugging, "DRAWS": str(drive / "d.csv")},
    ):
        with pytest.raises(QgsProcessingException) as error:
            estimate(**{**given, **change}, LEVEL=50, DRAW_COUNT=9)
        assert files_in(tmp_path) == before and ".blowdown" not in str(error.value)


@on_linux
def test_a_place_that_is_blocked_during_the_run_keeps_all_outputs_back(refusal, tmp_path):
    first, log = tmp_path / "w.xlsx", scene.Log()

    def block(_):
        if any(tmp_path.glob("*/w.xlsx")) and not first.exists():  # its draft is whole
            os.mkfifo(first)

    log.progressChanged.connect(block)
    message = refusal(WORKBOOK=str(first), OUTPUT=str(tmp_path / "o.csv"), log=log)
    assert "w.xlsx” could not be written" in message and files_in(tmp_path) == {"w.xlsx": False}


def test_a_missing_folder_is_refused_before_the_work(refusal, tmp_path):
    log = scene.Log()
    assert "not connected" in refusal(WORKBOOK=str(tmp_path / "no" / "w.xlsx"), log=log)
    assert log.progress() == 0


@on_linux
def test_an_output_keeps_its_link_and_mode_and_replaces_no_device(estimate, refusal, tmp_path):
    real, link, pipe = (tmp_path / name for name in ("real.txt", "link.csv", "pipe.csv"))
    real.write_text("old")
    real.chmod(0o640)
    link.symlink_to(real)
    estimate(TOTALS=str(link))
    assert link.is_symlink() and "Huber" in real.read_text()
    assert real.stat().st_mode & 0o777 == 0o640
    os.mkfifo(pipe)
    assert "could not be written" in refusal(TOTALS=str(pipe)) and pipe.is_fifo()


def test_an_output_sheds_the_old_files_index_and_is_loaded_by_its_own_name(estimate, tmp_path):
    path = tmp_path / "loss.shp"
    assert scene.saved(memory(BLOWDOWNS[:2]), path).dataProvider().createSpatialIndex()
    ran = estimate(OUTPUT=QgsProcessingOutputLayerDefinition(str(path), QgsProject.instance()))
    assert list(ran.context.layersToLoadOnCompletion()) == [str(path)] == [ran.results["OUTPUT"]]
    assert not path.with_suffix(".qix").exists()


@pytest.mark.parametrize("is_edited", [False, True])
def test_a_geopackage_keeps_its_other_layers(estimate, clean, tmp_path, is_edited):
    path = tmp_path / "office.gpkg"
    stands = scene.saved(memory(BLOWDOWNS), path)
    if is_edited:
        assert stands.startEditing() and stands.changeAttributeValue(1, 2, "Gruber")
    else:
        del stands
    estimate(TOTALS=f"{path}|layername=totals")
    moved = estimate(OUTPUT=str(path.with_name("other.gpkg")), TOTALS=f"{path}|layername=totals")
    assert tables_of(path) == {"office": 5, "totals": 3}
    scene.assert_same(moved, clean, 1e-9)
    if is_edited:
        assert stands.commitChanges() and stored(stands)[0]["owner"] == "Gruber"
    ran = estimate(OUTPUT=str(path))
    assert tables_of(path) == {"office": 5, "totals": 3}
    scene.assert_same(ran, clean, 1e-9)


def test_a_geopackage_that_is_open_or_locked_is_not_pulled_away(estimate, refusal, tmp_path):
    path = scene.saved(memory(BLOWDOWNS[:2]), tmp_path / "loss.gpkg").source()
    with closing(sqlite3.connect(path)) as other:
        other.execute("PRAGMA journal_mode=WAL")
        other.execute("SELECT * FROM loss").fetchall()
        estimate(OUTPUT=path)
        assert other.execute("SELECT count(loss_med) FROM loss").fetchall() == [(5,)]
        other.execute("BEGIN IMMEDIATE")
        assert "another program" in refusal(OUTPUT=path)
        assert other.execute("PRAGMA integrity_check").fetchall() == [("ok",)]


def test_a_table_goes_into_an_empty_geopackage_but_replaces_no_damaged_one(
    estimate, refusal, tmp_path
):
    path = tmp_path / "office.gpkg"
    ogr.GetDriverByName("GPKG").CreateDataSource(str(path)).FlushCache()
    estimate(TOTALS=f"{path}|layername=totals")
    path.write_bytes(damaged := path.read_bytes()[:-9000])
    assert "damaged" in refusal(OUTPUT=f"{path}|layername=loss") and path.read_bytes() == damaged


def test_no_output_takes_a_file_that_an_input_or_another_output_needs(
    inputs, refusal, model_file, tmp_path
):
    tile, inner, outer = (str(tmp_path / name) for name in ("t.tif", "inner.vrt", "outer.vrt"))
    gdal.BuildVRT(inner, [scene.raster(tile)]).FlushCache()
    gdal.BuildVRT(outer, [inner]).FlushCache()
    grid = str(tmp_path / "grid.asc")
    gdal.Translate(grid, tile).FlushCache()
    shapes, lines = (str(tmp_path / name) for name in ("storm.shp", "storm.json.geojson"))
    for path in (shapes, lines):
        scene.saved(memory(BLOWDOWNS), path)
    os.link(tile, tmp_path / "twin.tif")
    slips = [
        ("map", {"MODEL": model_file, "CHM": outer, "OUTPUT": tile}),
        ("map", {"MODEL": model_file, "CHM": outer, "OUTPUT": str(tmp_path / "twin.tif")}),
        ("predict", {"MODEL": model_file, "REPORT": model_file}),
        ("estimate", {"CHM": outer, "WORKBOOK": inner}),
        ("estimate", {"CHM": grid, "OUTPUT": str(tmp_path / "grid.shp")}),  # for its .prj
        ("estimate", {"BLOWDOWNS": shapes, "REPORT": str(tmp_path / "storm.dbf")}),
        ("estimate", {"OUTPUT": str(tmp_path / "o.shp"), "REPORT": str(tmp_path / "o.dbf")}),
    ]
    for name, changes in slips:
        assert "would be lost" in refusal(name, **changes), changes
    scene.run("estimate", **{**inputs, "BLOWDOWNS": shapes}, TOTALS=str(tmp_path / "storm.csv"))


def test_the_users_texts_stay_texts_in_a_csv_file(estimate, tmp_path):
    layer = geojson(tmp_path, [{**row, "owner": "=1+1", "@note": "-3"} for row in BLOWDOWNS])
    with open(estimate(BLOWDOWNS=layer, OUTPUT=str(tmp_path / "o.csv")).results["OUTPUT"]) as file:
        row = next(csv.DictReader(file))
    assert (row["owner"], row["'@note"]) == ("'=1+1", "-3")


def test_a_key_that_is_not_the_first_field_shifts_no_value(estimate, inputs, tmp_path):
    layer = geojson(tmp_path, [{**row, "fid": 2 * row["area_id"], "z": 1} for row in BLOWDOWNS])
    outcome = outcome_of(inputs, layer)
    assert Output.extending(outcome.table, outcome.columns).for_format().fields[0].name() == "fid"
    rows = estimate(BLOWDOWNS=layer, OUTPUT=str(tmp_path / "o.gpkg")).rows()
    for old, new in zip(scene.records(layer), rows):
        assert old.items() <= new.items()


def test_results_of_another_kind_of_run_are_removed_emptied_or_named(inputs, estimate, tmp_path):
    path = str(tmp_path / "compared.gpkg")
    scene.run("compare", **inputs, THRESHOLD=100, OUTPUT=path)
    ran = estimate(BLOWDOWNS=path)
    assert not [name for name in ran.rows()[0] if name.startswith(("blk", "bvha", "loss_prob"))]
    assert ran.warnings == []
    layer = QgsVectorLayer(path)
    write(layer, outcome_of(inputs, layer))
    assert {row["blk_med"] for row in stored(layer)} == {None}
    layer.dataProvider().deleteAttributes([layer.fields().indexOf("blk_ciw")])
    (warning,) = estimate(BLOWDOWNS=path).warnings
    assert warning.code == "layer.stale_fields" and "blk_med" in warning


def test_results_change_only_the_ends_of_a_shapefiles_records(inputs, tmp_path):
    source = scene.saved(memory(BLOWDOWNS), tmp_path / "a.gpkg").source()
    (folder := tmp_path / "shapes").mkdir()
    gdal.VectorTranslate(str(folder / "s.shp"), source, layerCreationOptions=["ENCODING=CP1252"])
    for path in list(folder.iterdir()):
        path.rename(path.with_suffix(path.suffix.upper()))
    before, layer = files_in(folder), QgsVectorLayer(str(folder / "s.SHP"))
    twin = QgsProject.instance().addMapLayer(layer.clone())
    outcome, rows = outcome_of(inputs, layer), scene.records(layer)
    twin.startEditing()
    with pytest.raises(BlowdownError, match="being edited"):
        write(layer, outcome)
    twin.rollBack()
    write(layer, outcome)
    after = files_in(folder)
    old, new = before.pop("s.DBF"), after.pop("s.DBF")
    assert after == before and old[-150:-1] in new
    assert scene.records(twin) == stored(layer)
    assert all(old.items() < new.items() for old, new in zip(rows, stored(layer)))


@on_linux
@pytest.mark.parametrize("ending", ["shp", "geojson"])
def test_a_layer_can_let_go_of_its_file_as_windows_demands(tmp_path, ending):
    layer = scene.saved(memory(BLOWDOWNS), tmp_path / f"storm.{ending}")
    layer.setSubsetString("owner = 'Huber'")
    layer.addExpressionField("area_id * 2", new_field("double", int))
    layer.setFieldAlias(0, "Number")
    layer.setCustomProperty("mine", "kept")
    source, rows, symbol = Source.of(layer), scene.records(layer), layer.renderer().dump()
    list(source.features())
    with layer_files.closed(layer):
        held = [os.path.realpath(each) for each in Path("/proc/self/fd").iterdir()]
        assert not [each for each in held if each.startswith(str(tmp_path))]
    assert (scene.records(layer), layer.renderer().dump()) == (rows, symbol)
    assert (layer.attributeAlias(0), layer.customProperty("mine")) == ("Number", "kept")
    assert layer.crs().authid() == scene.CRS


@pytest.mark.parametrize(
    ("ending", "part"),
    [
        *((ending, ending) for ending in ("gml", "shp", "geojsonl", "csv", "fgb")),
        *(("shp", "dbf"), ("tab", "dat"), ("tab", "id")),
    ],
)
def test_a_file_of_polygons_that_is_cut_short_gets_a_grave_warning(tmp_path, ending, part):
    rows = [{"wkt": scene.box(9 * at, 9, 8, 8), "id": at} for at in range(50)]
    source = scene.saved(memory(rows), tmp_path / "whole.gpkg").source()
    for name in ("whole", "cut"):
        options = ["GEOMETRY=AS_WKT"] * (ending == "csv")
        gdal.VectorTranslate(f"{tmp_path}/{name}.{ending}", source, layerCreationOptions=options)
    os.truncate(tmp_path / f"cut.{part}", (tmp_path / f"cut.{part}").stat().st_size - 61)
    whole, cut = (
        sublayers.about_unread_polygons(Source.of(QgsVectorLayer(f"{tmp_path}/{name}.{ending}")))
        for name in ("whole", "cut")
    )
    assert whole == [] and [each.rank for each in cut] == [Rank.GRAVE]


@pytest.mark.parametrize(
    ("output", "asked", "made"),
    [("TOTALS", "o.dbf", "o.dbf"), ("TOTALS", "o.shp", "o.dbf"), ("OUTPUT", "o.TAB", "o.tab")],
)
def test_an_output_is_found_under_the_name_that_gdal_gives_it(
    estimate, clean, tmp_path, output, asked, made
):
    ran = estimate(**{output: str(tmp_path / asked)})
    assert ran.results[output] == str(tmp_path / made)
    assert ran.column("loss_med", output) == pytest.approx(clean.column("loss_med", output))


def test_no_output_takes_the_file_of_a_joined_layer(refusal, tmp_path):
    (path := tmp_path / "survey.csv").write_text(text := "area_id,damage\n11,40\n")
    layer, survey = memory(BLOWDOWNS), QgsVectorLayer(str(path))
    join = QgsVectorLayerJoinInfo()
    join.setJoinLayer(survey)
    join.setJoinFieldName("area_id")
    join.setTargetFieldName("area_id")
    layer.addJoin(join)
    assert "holds an input" in refusal(BLOWDOWNS=layer, TOTALS=str(path))
    assert path.read_text() == text
