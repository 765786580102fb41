"""The shipped models, and the real qgis_process."""

import numpy as np
import pytest
from osgeo import gdal
from qgis.core import QgsProcessingException, QgsProcessingModelAlgorithm

import qgis_scene as scene
from blowdown.scripts import desktop
from blowdown.scripts.checkout import ROOT
from qgis_scene import HEIGHTS, run_model
from qgis_writing import geojson


@pytest.fixture(scope="module")
def process(tmp_path_factory, example):
    """Runs an algorithm or a model file on the example, from the command line."""
    folder = tmp_path_factory.mktemp("profile")
    desktop.make_profile(folder)
    given = {name: example[name] for name in ("CHM", "PLOTS")}
    given.update(VOLUME_FIELD="volume", RADIUS_FIELD="radius")
    return lambda algorithm, **more: desktop.qgis_process(folder, algorithm, **given, **more)


def test_two_rasters_lead_to_the_true_loss_on_the_command_line(example, process, tmp_path):
    polygons, totals = tmp_path / "loss.shp", tmp_path / "totals.gpkg"
    outputs = {"estimate:Timber loss": polygons, "estimate:Totals": totals}
    process(ROOT / "models" / "detect.model3", CHM_AFTER=example["CHM_AFTER"], **outputs)
    (total,) = scene.records(totals)
    before, after = (gdal.Open(example[name]) for name in ("CHM", "CHM_AFTER"))
    dropped = before.ReadAsArray() - after.ReadAsArray() >= 8  # undergrowth cannot drop so far
    true_area = dropped.sum() * before.GetGeoTransform()[1] ** 2
    assert total["loss_area"] == pytest.approx(true_area / 10_000, rel=0.03)
    assert total["loss_lo"] < example["TRUE_TOTAL"] < total["loss_hi"]
    assert len(scene.records(polygons)) == total["count"]


def test_a_refusal_on_the_command_line_has_no_traceback(example, process, tmp_path):
    given = {"BLOWDOWNS": example["BLOWDOWNS"], "OUTPUT": tmp_path / "o.shp"}
    with pytest.raises(RuntimeError, match="no field") as error:
        process("blowdown:estimate", GROUP_FIELD="x", **given)
    assert "Traceback" not in str(error.value)


@pytest.mark.parametrize("name", ["detect", "owners"])
def test_the_designer_finds_no_fault_in_a_model(name):
    model = QgsProcessingModelAlgorithm()
    assert model.fromFile(str(ROOT / "models" / f"{name}.model3"))
    assert model.validate() == (True, [])


@pytest.fixture
def detect(inputs, tmp_path):
    """Runs the model on a pair of height arrays."""

    def ran(before, after, **more):
        rasters = {"CHM": before, "CHM_AFTER": after}
        paths = {name: scene.raster(tmp_path / f"{name}.tif", it) for name, it in rasters.items()}
        return run_model("detect", {"PLOTS": inputs["PLOTS"], **paths}, **more)

    return ran


def after_a_storm(heights):
    """A large patch fell; a small one was in a gap that has closed."""
    before, after = heights.copy(), heights + np.float32(1)
    after[100:140, 100:140] = before[200:210, 200:210] = 1
    return before, after


def test_the_least_drop_and_area_are_obeyed_and_a_low_forest_gets_no_word(detect):
    before, after = after_a_storm(0.6 * HEIGHTS)
    after[10:22, 10:22] = 0  # too small
    after[250:290, 10:50] -= 5  # a drop of 4 m, as the rest grew by 1 m
    after[250:290, 110:150] -= 4  # too shallow
    polygons, _, said = detect(before, after, MIN_DROP=3.5, MIN_AREA=900)
    assert [row["loss_area"] for row in scene.records(polygons)] == pytest.approx([0.64] * 2)
    assert "in metres, so" not in said and "swapped" not in said


def test_gaps_in_the_later_raster_give_a_warning_and_a_tall_forest_none(detect):
    before, after = after_a_storm(2.6 * HEIGHTS)
    *_, said = detect(before, after[:, :150])
    assert "missing from the result" in said
    assert "in metres, so" not in said and "swapped" not in said


def test_swapped_rasters_get_a_message(detect):
    with pytest.raises(QgsProcessingException, match="No blowdowns were found"):
        detect(after_a_storm(HEIGHTS)[1] - 1, HEIGHTS)


def test_swapped_rasters_get_a_warning_even_if_something_is_found(detect):
    assert "not swapped" in detect(*reversed(after_a_storm(HEIGHTS)))[2]


def test_detecting_on_decimetres_gives_a_warning(detect):
    before, after = after_a_storm(HEIGHTS)
    after[:20, :20] -= 2  # no blowdown, but a drop of over 8
    assert "too great for a canopy" in detect(10 * before, 10 * after)[2]


def test_an_earlier_runs_owners_are_replaced(inputs):
    def owned_by(owner, storm):
        parcels = scene.memory([{"wkt": scene.box(0, 0, 600, 600), "holder": owner}])
        return run_model("owners", inputs, BLOWDOWNS=storm, PARCELS=parcels, OWNER_FIELD="holder")

    _, totals, _ = owned_by("Z", owned_by("A", inputs["BLOWDOWNS"])[0])
    assert [row["name"] for row in scene.records(totals)] == ["Z", "Total"]


@pytest.mark.parametrize("oddity", ["fid", "json", "collections"])
def test_all_pieces_of_odd_polygons_reach_the_owners_geopackage(inputs, clean, tmp_path, oddity):
    rows = [
        {
            "fid": {**row, "fid": at + 1},
            "json": {**row, "survey": {"flight": at}},
            "collections": {**row, "wkt": f"GEOMETRYCOLLECTION({row['wkt']})"} if at else row,
        }[oddity]
        for at, row in enumerate(scene.BLOWDOWNS)
    ]
    parcels = [{"wkt": scene.box(x, 0, 100, 600), "name": str(x)} for x in range(0, 600, 100)]
    given = {**inputs, "BLOWDOWNS": geojson(tmp_path, rows), "PARCELS": scene.memory(parcels)}
    polygons, _, said = run_model("owners", given, OWNER_FIELD="name")
    pieces = scene.records(scene.saved(polygons, tmp_path / "saved.gpkg"))
    assert len(pieces) == 9, said
    assert sum(row["loss_area"] for row in pieces) == pytest.approx(sum(clean.column("loss_area")))
