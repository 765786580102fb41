import json
import os
import resource
import shutil
import subprocess
import sys
import tempfile
import zipfile
from contextlib import contextmanager
from itertools import count
from pathlib import Path

import pytest
from osgeo import gdal, ogr
from qgis.core import QgsGeometry, QgsProject, QgsVectorLayer

import qgis_scene as scene
from blowdown.cos_engine import BlowdownError
from blowdown.layers import result_fields
from blowdown.layers.compat import new_field
from blowdown.layers.write import writeback
from postgis import table_layer
from qgis_scene import BLOWDOWNS, memory
from qgis_writing import geojson, outcome_of, state, stored, write

FILES = ["gpkg", "shp", "geojson"]
KINDS = [*FILES, "sqlite", "memory", pytest.param("postgis", marks=pytest.mark.postgis)]


@pytest.fixture
def make(request, tmp_path):
    def made(kind, rows=BLOWDOWNS):
        layer = memory(rows, "storm")
        if kind == "postgis":
            layer = table_layer(request.getfixturevalue("database"), layer)
        elif kind != "memory":
            layer = scene.saved(layer, tmp_path / f"storm.{kind}")
        return QgsProject.instance().addMapLayer(layer)

    return made


def assert_refused(layer, outcome, match):
    before = state(layer)
    with pytest.raises(BlowdownError, match=match):
        write(layer, outcome)
    assert state(layer) == before


@pytest.mark.parametrize("kind", KINDS)
def test_results_are_saved_and_every_attribute_is_kept(make, inputs, clean, kind):
    layer = make(kind)
    before = stored(layer)
    write(layer, outcome_of(inputs, layer))
    after = stored(layer)
    assert scene.gap(after, clean.rows()) < 1e-6
    assert [{name: row[name] for name in before[0]} for row in after] == before
    assert scene.records(layer) == after
    assert layer.attributeDisplayName(layer.fields().indexOf("loss_med")) == "Loss, median (m³)"
    assert not layer.isEditable()


@pytest.mark.parametrize("kind", KINDS)
def test_a_second_run_updates_the_same_fields(make, inputs, clean, kind):
    layer = make(kind)
    write(layer, outcome_of(inputs, layer, level=50, threshold=100))
    names = layer.fields().names()
    layer.removeCustomProperty(result_fields.OWNERSHIP)  # as in another project
    write(layer, outcome_of(inputs, layer))
    assert layer.fields().names() == names
    assert scene.gap(stored(layer), clean.rows()) < 1e-6
    assert {row["loss_prob"] for row in stored(layer)} == {None}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("again", [False, True])
def test_a_cancel_at_any_step_leaves_the_layer_as_it_was(make, inputs, kind, again):
    layer = make(kind)
    if again:
        write(layer, outcome_of(inputs, layer, level=50))
    outcome, before = outcome_of(inputs, layer, threshold=100), state(layer)
    for taken in count(1):
        steps = writeback.write(layer, outcome)
        if len(list(zip(range(taken), steps))) < taken:
            break
        steps.close()
        assert state(layer) == before
    assert taken > 3 and "loss_prob" in stored(layer)[0]


@pytest.mark.parametrize("kind", KINDS)
def test_an_edited_layer_keeps_its_edits_and_gets_one_step_of_undo(make, inputs, clean, kind):
    layer = make(kind)
    on_disk = scene.records(layer.dataProvider())
    layer.startEditing()
    first = next(layer.getFeatures())
    layer.changeAttributeValue(first.id(), layer.fields().indexOf("region"), "edited")
    edited, steps = scene.records(layer), layer.undoStack().count()
    outcome = outcome_of(inputs, layer)

    cancelled = writeback.write(layer, outcome)
    next(cancelled), next(cancelled)
    cancelled.close()
    assert scene.records(layer) == edited

    write(layer, outcome)
    assert scene.gap(scene.records(layer), clean.rows()) < 1e-6
    assert scene.records(layer.dataProvider()) == on_disk
    assert layer.undoStack().count() == steps + 1
    layer.undoStack().undo()
    assert scene.records(layer) == edited
    layer.undoStack().redo()
    assert layer.commitChanges(), layer.commitErrors()
    assert scene.gap(stored(layer), clean.rows()) < 1e-6


@pytest.mark.parametrize("kind", KINDS)
def test_only_selected_and_filtered_features_get_values(make, inputs, kind):
    layer = make(kind)
    layer.setSubsetString("\"owner\" = 'Huber'")
    layer.selectByExpression("area_id > 11")
    write(layer, outcome_of(inputs, layer, selection=True))
    assert layer.subsetString() and layer.selectedFeatureCount() == 2
    layer.setSubsetString("")
    assert sorted(row["area_id"] for row in stored(layer) if row["loss_med"]) == [13, 15]


def test_others_see_nothing_of_a_geopackage_until_all_is_written(make, inputs):
    """So a crash half-way loses nothing either."""
    layer = make("gpkg")
    look = "import sqlite3, sys; c = sqlite3.connect(sys.argv[1]);"
    look += "print(c.execute('select * from storm').description)"
    command = [sys.executable, "-c", look, layer.source()]
    for done in writeback.write(layer, outcome_of(inputs, layer)):
        assert done < 0.5 or b"loss_med" not in subprocess.check_output(command)
    assert b"loss_med" in subprocess.check_output(command)


@pytest.mark.parametrize("edited", [False, True])
def test_other_layers_of_the_geopackage_are_not_disturbed(inputs, clean, tmp_path, edited):
    path = scene.saved(memory(BLOWDOWNS), tmp_path / "storm.gpkg").source()
    ogr.Open(path, 1).ExecuteSQL("CREATE TABLE notes (id INTEGER PRIMARY KEY, note TEXT)")
    ogr.Open(path, 1).ExecuteSQL("INSERT INTO notes VALUES (1, 'old')")
    storm, notes = (QgsVectorLayer(f"{path}|layername={name}") for name in ("storm", "notes"))
    if edited:
        assert notes.startEditing() and notes.changeAttributeValue(1, 1, "new")
    write(storm, outcome_of(inputs, storm))
    assert scene.gap(stored(storm), clean.rows()) < 1e-6
    assert stored(notes) == [{"id": 1, "note": "old"}]
    if edited:
        assert notes.commitChanges(), "".join(notes.commitErrors())
        assert stored(notes) == [{"id": 1, "note": "new"}]


@pytest.mark.parametrize("preamble", ["", "long " * 2000], ids=["streamed", "loaded"])
def test_all_else_in_a_geojson_file_stays(inputs, clean, tmp_path, preamble):
    path = Path(geojson(tmp_path, BLOWDOWNS).source())
    before = {"type": "", "about": preamble, **json.loads(path.read_text()), "by": {"a": ["Süd"]}}
    odd = [1, "2020/01/02", {"a": [None, True]}, 0.1 + 0.2, "Müller 🌲"]
    for fid, feature, value in zip([9, 3, 70, 0, 5], before["features"], odd):
        feature.update(id=fid, style={"fill": "red"})
        feature["properties"]["odd"] = value
        feature["geometry"]["coordinates"][0][1][0] += 1e-9
    path.write_text(json.dumps(before))
    path.chmod(0o640)
    link = tmp_path / "link.geojson"
    link.symlink_to(path)
    layer = QgsVectorLayer(str(link))
    write(layer, outcome_of(inputs, layer))

    after = json.loads(path.read_text("utf-8"))
    after["features"].sort(key=lambda feature: feature["properties"]["area_id"])
    results = [
        {name: feature["properties"].pop(name) for name in result_fields.ALWAYS}
        for feature in after["features"]
    ]
    assert after == before
    assert scene.gap(results, clean.rows()) < 1e-6
    assert link.is_symlink() and path.stat().st_mode & 0o777 == 0o640


def test_a_geojson_file_is_untouched_until_the_end_and_never_written_over_news(make, inputs):
    layer = make("geojson")
    path = Path(layer.source())
    before, steps = path.read_bytes(), writeback.write(layer, outcome_of(inputs, layer))
    with pytest.raises(BlowdownError, match="It changed during"):
        for _ in steps:
            assert path.read_bytes() == before
            path.write_bytes(before := before + b" ")
    assert path.read_bytes() == before


def test_an_emptied_field_of_a_geojson_file_is_filled_again(make, inputs):
    layer = make("geojson")
    for threshold in (100, None, 100):
        write(layer, outcome_of(inputs, layer, threshold=threshold))
    assert all(isinstance(row["loss_prob"], float) for row in scene.records(layer))


def test_a_selection_cannot_give_a_field_a_second_meaning(make, inputs):
    layer = make("gpkg")
    layer.selectByIds([1, 2])
    write(layer, outcome_of(inputs, layer, selection=True))
    write(layer, outcome_of(inputs, layer, selection=True, level=80))
    layer.selectByIds([2, 3])
    assert_refused(layer, outcome_of(inputs, layer, selection=True), "another level")
    write(layer, outcome_of(inputs, layer, selection=True, level=80))
    assert [bool(row["loss_med"]) for row in stored(layer)] == [True, True, True, False, False]


@pytest.mark.parametrize("driver", ["OpenFileGDB", "MapInfo File"])
def test_a_format_that_is_not_safe_to_write_is_left_alone(make, inputs, tmp_path, driver):
    path = str(tmp_path / {"OpenFileGDB": "storm.gdb", "MapInfo File": "storm.tab"}[driver])
    gdal.VectorTranslate(path, make("shp").source(), format=driver).FlushCache()
    layer = QgsVectorLayer(path, "storm")
    assert_refused(layer, outcome_of(inputs, layer), "cannot write safely|read-only")


def test_virtual_fields_do_not_shift_the_results(make, inputs, clean):
    layer = make("gpkg")
    layer.addExpressionField("area_id * 2", new_field("double", int))
    write(layer, outcome_of(inputs, layer))
    assert scene.gap(scene.records(layer), clean.rows()) < 1e-6
    assert scene.records(layer)[0]["double"] == 22


@pytest.mark.parametrize("kind", ["gpkg", "shp", "memory"])
def test_a_users_field_is_overwritten_only_with_consent(make, inputs, clean, kind):
    layer = make(kind, [{**row, "Loss_Med": 1.5} for row in BLOWDOWNS])
    outcome = outcome_of(inputs, layer)
    assert_refused(layer, outcome, "fields of its own.*loss_med")
    write(layer, outcome, overwrite=True)
    assert [row["Loss_Med"] for row in stored(layer)] == pytest.approx(clean.column("loss_med"))


@pytest.mark.parametrize("value", [7, "seven"])
def test_a_field_that_would_mangle_the_result_is_never_overwritten(make, inputs, value):
    layer = make("gpkg", [{**row, "loss_med": value} for row in BLOWDOWNS])
    with pytest.raises(BlowdownError, match="fields of its own"):
        write(layer, outcome_of(inputs, layer), overwrite=True)


@pytest.mark.parametrize(
    ("kind", "change"),
    [
        *((kind, "deleted") for kind in (*FILES, "sqlite", "memory")),
        *(("gpkg", change) for change in ("moved", "regrouped")),
        pytest.param("postgis", "moved", marks=pytest.mark.postgis),
    ],
)
def test_no_value_lands_on_a_feature_that_changed_during_the_run(make, inputs, kind, change):
    layer = make(kind)
    outcome, second = outcome_of(inputs, layer), list(layer.getFeatures())[1].id()
    layer.startEditing()
    if change == "deleted":  # a shapefile then gives this id to the next feature
        layer.deleteFeature(second)
    elif change == "moved":
        layer.changeGeometry(second, QgsGeometry.fromWkt(scene.box(0, 0, 9, 9)))
    else:
        layer.changeAttributeValue(second, layer.fields().indexOf("owner"), "Gruber")
    assert layer.commitChanges()
    assert_refused(layer, outcome, "changed or deleted during the run: 12")


@pytest.mark.parametrize("again", [False, True])
def test_a_geopackage_locked_by_another_program_stays_as_it_was(make, inputs, again):
    layer = make("gpkg")
    if again:
        write(layer, outcome_of(inputs, layer, level=50))
    outcome = outcome_of(inputs, layer)
    holder = "import sqlite3, sys; c = sqlite3.connect(sys.argv[1]); c.execute('begin immediate');"
    command = [sys.executable, "-uc", holder + "print(); input()", layer.source()]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as other:
        other.stdout.readline()
        try:
            assert_refused(layer, outcome, "could not be saved|read-only")
        finally:
            other.communicate(b"\n")
    write(layer, outcome)
    assert stored(layer)[0]["loss_lo"] == outcome.loss.interval()[0][0]


@pytest.mark.parametrize("again", [False, True])
def test_a_geopackage_that_rejects_one_row_stays_as_it_was(make, inputs, again):
    layer = make("gpkg")
    if again:
        write(layer, outcome_of(inputs, layer, level=50))
    ogr.Open(layer.source(), 1).ExecuteSQL(
        "CREATE TRIGGER guard BEFORE UPDATE ON storm WHEN old.area_id = 14 "
        "BEGIN SELECT RAISE(ABORT, 'protected'); END"
    )
    assert_refused(layer, outcome_of(inputs, layer), "could not be saved")


@contextmanager
def without_root():
    """Root may write to a read-only file."""
    user = os.geteuid()
    os.seteuid(user or 65534)
    try:
        yield
    finally:
        os.seteuid(user)


@pytest.mark.parametrize("kind", FILES)
def test_a_file_that_became_read_only_stays_as_it_was(inputs, kind):
    folder = Path(tempfile.mkdtemp())
    layer = scene.saved(memory(BLOWDOWNS), folder / f"storm.{kind}")
    outcome = outcome_of(inputs, layer)
    for path in (*folder.iterdir(), folder):
        path.chmod(0o555)
    with without_root():
        assert_refused(layer, outcome, "read-only")
    folder.chmod(0o755)
    shutil.rmtree(folder)


def test_a_zipped_or_locked_layer_is_read_only(make, inputs, tmp_path):
    locked = make("shp")
    with zipfile.ZipFile(tmp_path / "storm.zip", "w") as archive:
        for ending in ("shp", "shx", "dbf", "prj"):
            archive.write(tmp_path / f"storm.{ending}", f"storm.{ending}")
    locked.setReadOnly(True)
    for layer in (locked, QgsVectorLayer(f"/vsizip/{tmp_path}/storm.zip/storm.shp")):
        assert_refused(layer, outcome_of(inputs, layer), "It is read-only")


@pytest.mark.parametrize("kind", FILES)
def test_a_full_disk_leaves_the_layer_as_it_was(make, inputs, tmp_path, kind):
    """No file may grow beyond the present size of the largest."""
    corners = [(20 + 9 * (at % 60), 20 + 9 * (at // 60)) for at in range(1500)]
    layer = make(kind, [{"wkt": scene.box(*corner, 4, 4), "owner": "A"} for corner in corners])
    outcome, before = outcome_of(inputs, layer), state(layer)
    usual = resource.getrlimit(resource.RLIMIT_FSIZE)
    largest = max(path.stat().st_size for path in tmp_path.iterdir())
    resource.setrlimit(resource.RLIMIT_FSIZE, (largest + 1000, usual[1]))
    try:
        with pytest.raises(BlowdownError, match="could not be saved"):
            write(layer, outcome)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)
    assert state(layer) == before


@pytest.mark.postgis
def test_a_failed_commit_leaves_a_table_as_it_was(make, inputs, database):
    layer = make("postgis")
    table = layer.dataProvider().uri().quotedTablename()
    database.execute(
        "CREATE OR REPLACE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql "
        "AS 'BEGIN RAISE EXCEPTION ''protected''; END';"
        f"CREATE CONSTRAINT TRIGGER guard AFTER UPDATE ON {table} "
        "INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION refuse()"
    )
    assert_refused(layer, outcome_of(inputs, layer), "could not be saved")


@pytest.mark.postgis
def test_a_table_that_may_only_be_read_is_refused(make, inputs, database):
    source = make("postgis").source()
    database.execute(
        "CREATE ROLE guest LOGIN; GRANT SELECT ON ALL TABLES IN SCHEMA public TO guest"
    )
    layer = QgsVectorLayer(source.replace("user='postgres'", "user='guest'"), "storm", "postgres")
    assert_refused(layer, outcome_of(inputs, layer), "It is read-only")
