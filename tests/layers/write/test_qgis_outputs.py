"""Every polygon and attribute reaches every output, or the run fails and says why."""

import json

import pytest
from osgeo import gdal, ogr
from qgis.core import QgsGeometry, QgsPointXY, QgsProcessingException, QgsVectorLayer

import qgis_scene as scene
from blowdown.cos_engine import BlowdownError
from blowdown.cos_engine.frontend import Rank
from blowdown.layers.read import sublayers
from blowdown.layers.read.features import Source
from blowdown.layers.write.output import Output
from qgis_scene import BLOWDOWNS, at
from qgis_writing import geojson, outcome_of, state, stored, write

LINE = f"LINESTRING({at(0, 0)}, {at(9, 9)})"
COLLECTIONS = [{**row, "wkt": f"GEOMETRYCOLLECTION({LINE}, {row['wkt']})"} for row in BLOWDOWNS]
MIXED = [*BLOWDOWNS[:2], *COLLECTIONS[2:]]
NESTED = [
    {**row, "survey": {"by": "Jörg", "at": [at]}, "tags": ["a", "b"]}
    for at, row in enumerate(BLOWDOWNS)
]
PLACES = ["dialog", "temporary", "gpkg", "shp", "geojson", "sqlite"]


@pytest.fixture
def deliver(inputs, estimate, clean, tmp_path):
    """The rows of an output, once its polygons and losses are found to be the clean ones."""

    def delivered(layer, place):
        if place == "dialog":
            outcome = outcome_of(inputs, layer)
            made = Output.extending(outcome.table, outcome.columns).for_format().layer("new")
        else:
            target = "TEMPORARY_OUTPUT" if place == "temporary" else str(tmp_path / f"out.{place}")
            ran = estimate(BLOWDOWNS=layer, OUTPUT=target)
            made = ran.layer()
        if made.providerType() == "memory":
            made = scene.saved(made, tmp_path / "saved.gpkg")
        areas = [QgsGeometry.fromWkt(row["wkt"]).area() for row in BLOWDOWNS]
        assert [each.geometry().area() for each in made.getFeatures()] == pytest.approx(areas)
        assert scene.gap(scene.records(made), clean.rows()) < 1e-4
        return scene.records(made)

    return delivered


def parsed(value):
    return json.loads(value) if isinstance(value, str) else value


@pytest.mark.parametrize("place", PLACES)
def test_json_and_lists_arrive_whole(deliver, tmp_path, place):
    rows = deliver(geojson(tmp_path, NESTED), place)
    for name in ("survey", "tags"):
        assert [parsed(row[name]) for row in rows] == [row[name] for row in NESTED]


@pytest.mark.parametrize("place", PLACES)
def test_a_text_longer_than_its_field_arrives_whole(deliver, tmp_path, place):
    path, text = tmp_path / "in.gpkg", "Überhälter " * 12
    scene.saved(scene.memory(BLOWDOWNS), path)
    file = ogr.Open(str(path), 1)
    file.ExecuteSQL(f"ALTER TABLE \"in\" ADD COLUMN remark TEXT(5) DEFAULT '{text}.'")
    del file
    assert {row["remark"] for row in deliver(QgsVectorLayer(str(path)), place)} == {f"{text}."}


@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize(
    "rows",
    [COLLECTIONS, MIXED],
    ids=["all", "some"],
)
def test_the_polygons_in_collections_arrive(deliver, tmp_path, rows, place):
    deliver(geojson(tmp_path, rows), place)


@pytest.mark.parametrize("place", ["dialog", "temporary", "gpkg"])
@pytest.mark.parametrize("fids", ["ABCDE", [7, 7, 8, 9, 9], [1, None, 3, 4, 5]], ids=str)
def test_fields_that_a_geopackage_needs_are_kept_under_another_name(deliver, place, fids):
    given = [{**row, "fid": fid, "GEOM": "sketch"} for row, fid in zip(BLOWDOWNS, fids)]
    rows = deliver(scene.memory(given), place)
    assert [(row["fid_1"], row["GEOM_1"]) for row in rows] == [(fid, "sketch") for fid in fids]


def test_other_formats_keep_those_names_and_a_sound_key_stays_one(deliver):
    given = [{**row, "fid": 10 * row["area_id"], "geom": "sketch"} for row in BLOWDOWNS]
    assert deliver(scene.memory(given), "shp")[0]["geom"] == "sketch"
    assert deliver(scene.memory(given), "gpkg")[0]["fid"] == 110


def test_names_that_differ_only_in_case_both_arrive(deliver):
    rows = deliver(scene.memory([{**row, "Region": "other"} for row in BLOWDOWNS]), "gpkg")
    assert (rows[0]["region"], rows[0]["Region_1"]) == ("Nord", "other")


@pytest.mark.parametrize("rows", [NESTED, MIXED], ids=["json", "mixed"])
def test_writing_back_keeps_json_and_collections(inputs, tmp_path, rows):
    layer = geojson(tmp_path, rows)
    before = json.loads((tmp_path / "in.geojson").read_text("utf-8"))["features"]
    write(layer, outcome_of(inputs, layer))
    after = json.loads((tmp_path / "in.geojson").read_text("utf-8"))["features"]
    assert len(after) == len(before)
    for old, new in zip(before, after):
        assert new["geometry"] == old["geometry"] and new["properties"]["loss_med"] > 0
        assert {name: new["properties"][name] for name in old["properties"]} == old["properties"]


def test_a_layer_that_refuses_features_fails_the_run(inputs):
    outcome = outcome_of(inputs, inputs["BLOWDOWNS"])
    output = Output.extending(outcome.table, outcome.columns)
    points = QgsVectorLayer("Point", "points", "memory")
    points.dataProvider().addAttributes(output.fields)
    with pytest.raises(BlowdownError, match="could not be written"):
        list(output.fill(points))


def test_a_shapefile_that_would_cut_a_text_is_refused(refusal, tmp_path):
    layer = geojson(tmp_path, [{**row, "remark": "ä" * 200} for row in BLOWDOWNS])
    assert "“remark”" in refusal(BLOWDOWNS=layer, OUTPUT=str(tmp_path / "out.shp"))


def test_a_format_that_drops_rows_fails_the_run(refusal, tmp_path):
    layer = scene.memory(scene.changed(BLOWDOWNS, 2, wkt=None))
    assert "could not be written" in refusal(BLOWDOWNS=layer, OUTPUT=str(tmp_path / "out.fgb"))
    assert not (tmp_path / "out.fgb").exists()


@pytest.mark.parametrize("exists", [False, True])
def test_outputs_go_to_the_named_layers_of_a_geopackage(estimate, refusal, tmp_path, exists):
    path = tmp_path / "Jörg's storm.gpkg"
    if exists:
        scene.saved(scene.memory(BLOWDOWNS), path)
    for _ in range(2):
        ran = estimate(OUTPUT=f"{path}|layername=my loss", TOTALS=f"{path}|layername=totals")
    file = ogr.Open(str(path))
    assert {each.GetName(): len(each) for each in file} == {
        "my loss": 5,
        "totals": 3,
        **({path.stem: 5} if exists else {}),
    }
    del file
    assert len(ran.rows()) == 5 and not list(tmp_path.glob("*|*"))
    same = f"{path}|layername=my loss"
    assert "would be lost" in refusal(BLOWDOWNS=same, OUTPUT=same)


def test_further_folders_of_a_kml_file_are_named(estimate, tmp_path):
    path, source = tmp_path / "storm.kml", geojson(tmp_path, BLOWDOWNS).source()
    file = ogr.GetDriverByName("KML").CreateDataSource(str(path))
    polygons = ogr.Open(source)
    for name in ("North", "South"):
        file.CopyLayer(polygons.GetLayer(), name)
    del file
    (warning,) = estimate(BLOWDOWNS=str(path), GROUP_FIELD=None).warnings
    assert "Only “North”" in warning and "South" in warning
    for whole in (f"{path}|layername=South", source):
        assert sublayers.about_unread_polygons(Source.of(QgsVectorLayer(whole))) == []


def test_collections_that_qgis_sets_apart_get_a_grave_warning(tmp_path):
    path = geojson(tmp_path, MIXED).source()
    (warning,) = sublayers.about_unread_polygons(
        Source.of(QgsVectorLayer(f"{path}|geometrytype=Polygon"))
    )
    assert warning.rank == Rank.GRAVE


@pytest.mark.parametrize("ending", ["gpkg", "asc", "img"])
def test_a_map_is_never_a_tiff_under_another_name(inputs, model_file, tmp_path, ending):
    with pytest.raises(QgsProcessingException, match=r"ends in \.tif"):
        scene.run("map", CHM=inputs["CHM"], MODEL=model_file, OUTPUT=str(tmp_path / f"a.{ending}"))
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("erdas", ["NO", "YES"])
def test_a_map_does_not_inherit_the_overviews_of_a_former_one(inputs, model_file, tmp_path, erdas):
    given = {"CHM": inputs["CHM"], "MODEL": model_file, "OUTPUT": str(tmp_path / "map.tif")}
    scene.run("map", **given, CELL_SIZE=60)
    gdal.SetConfigOption("USE_RRD", erdas)
    gdal.Open(given["OUTPUT"]).BuildOverviews("NEAREST", [2])
    gdal.SetConfigOption("USE_RRD", None)
    assert len(list(tmp_path.iterdir())) > 1
    scene.run("map", **given, CELL_SIZE=60, LEVEL=50)
    assert [file.name for file in tmp_path.iterdir()] == ["map.tif"]


@pytest.mark.parametrize("editing", [False, True])
@pytest.mark.parametrize("kind", ["gpkg", "shp", "memory"])
def test_polygons_behind_a_filter_keep_no_results_of_another_level(inputs, tmp_path, kind, editing):
    layer = scene.memory(BLOWDOWNS)
    layer = layer if kind == "memory" else scene.saved(layer, tmp_path / f"storm.{kind}")
    assert layer.setSubsetString("owner = 'Huber'")
    for level in (95, 80):  # the hidden ones have no results yet
        write(layer, outcome_of(inputs, layer, level=level))
    assert layer.setSubsetString("owner = 'Maier'")
    if editing:
        layer.startEditing()
    before = state(layer)
    with pytest.raises(BlowdownError, match="filter hides"):
        write(layer, outcome_of(inputs, layer))
    assert state(layer) == before and layer.subsetString() == "owner = 'Maier'"
    write(layer, outcome_of(inputs, layer, level=80))
    assert all(row["loss_med"] for row in scene.records(layer))
    layer.rollBack()


@pytest.mark.parametrize("ending", ["gpkg", "shp"])
def test_unsaved_polygons_keep_their_results_when_they_are_saved(inputs, tmp_path, ending):
    layer = scene.saved(scene.memory(BLOWDOWNS), tmp_path / f"storm.{ending}")
    layer.startEditing()
    layer.splitFeatures([QgsPointXY(scene.LEFT + 100, scene.TOP - y) for y in (90, 160)])
    layer.selectAll()
    before = state(layer)
    write(layer, outcome_of(inputs, layer))
    assert sorted(layer.selectedFeatureIds()) == sorted(layer.allFeatureIds())
    layer.undoStack().undo()
    assert state(layer) == before
    layer.undoStack().redo()
    assert layer.commitChanges()
    assert [bool(row["loss_med"]) for row in stored(layer)] == [True] * 6


def test_a_grave_warning_ends_the_log_right_below_the_headline(estimate):
    log = scene.Log()
    log.errors = log.warnings = log.lines
    per_plot = scene.memory([{**row, "volume": row["volume"] / 30} for row in scene.PLOTS])
    estimate(PLOTS=per_plot, log=log)
    headline, call, warning = log.lines[-3:]
    assert "m³ on" in headline and "Do not use" in call and "too low" in warning
