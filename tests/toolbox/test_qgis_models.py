"""The algorithms and the shipped models, through the real qgis_process."""

import numpy as np
import pytest
from osgeo import gdal
from qgis.core import QgsProcessingException, QgsProcessingModelAlgorithm, QgsVectorLayer

import qgis_scene as scene
from blowdown.scripts import desktop
from blowdown.scripts.checkout import ROOT
from qgis_writing import geojson


@pytest.fixture(scope="module")
def storm(tmp_path_factory):
    folder = tmp_path_factory.mktemp("profile")
    desktop.make_profile(folder)
    made = desktop.qgis_process(folder, "blowdown:example", FOLDER=folder / "example")
    given = {
        "CHM": made["CHM"],
        "PLOTS": made["PLOTS"],
        "VOLUME_FIELD": "volume",
        "RADIUS_FIELD": "radius",
    }

    def process(algorithm, **parameters):
        return desktop.qgis_process(folder, algorithm, **given, **parameters)

    return made, process


def run_model(process, name, folder, **parameters):
    outputs = {
        "estimate:Timber loss": folder / "loss.gpkg",
        "estimate:Totals": folder / "totals.gpkg",
    }
    process(ROOT / "models" / f"{name}.model3", **parameters, **outputs)
    return [scene.records(path) for path in outputs.values()]


def test_estimate_runs_from_the_command_line(storm, tmp_path):
    made, process = storm
    results = process(
        "blowdown:estimate",
        BLOWDOWNS=made["BLOWDOWNS"],
        OUTPUT=tmp_path / "loss.shp",
        **scene.DAMAGE,
    )
    assert results["TOTAL_LO"] < made["TRUE_TOTAL"] < results["TOTAL_HI"]
    assert len(scene.records(tmp_path / "loss.shp")) == len(scene.records(made["BLOWDOWNS"]))


def test_a_refusal_on_the_command_line_has_no_traceback(storm, tmp_path):
    made, process = storm
    with pytest.raises(RuntimeError, match="no field") as error:
        process(
            "blowdown:estimate",
            BLOWDOWNS=made["BLOWDOWNS"],
            GROUP_FIELD="x",
            OUTPUT=tmp_path / "o.shp",
        )
    assert "Traceback" not in str(error.value)


@pytest.mark.parametrize("name", ["detect", "owners"])
def test_the_designer_finds_no_fault_in_a_model(name):
    model = QgsProcessingModelAlgorithm()
    assert model.fromFile(str(ROOT / "models" / f"{name}.model3"))
    assert model.validate() == (True, [])


def test_two_rasters_lead_to_the_true_loss(storm, tmp_path):
    made, process = storm
    _, (total,) = run_model(process, "detect", tmp_path, CHM_AFTER=made["CHM_AFTER"])
    before, after = (gdal.Open(made[name]) for name in ("CHM", "CHM_AFTER"))
    dropped = before.ReadAsArray() - after.ReadAsArray() >= 8  # undergrowth cannot drop so far
    true_area = dropped.sum() * before.GetGeoTransform()[1] ** 2
    assert total["loss_area"] == pytest.approx(true_area / 10_000, rel=0.03)
    assert total["loss_lo"] < made["TRUE_TOTAL"] < total["loss_hi"]


def test_the_least_drop_and_area_are_obeyed(storm, tmp_path):
    made, process = storm
    polygons, _ = run_model(
        process, "detect", tmp_path, CHM_AFTER=made["CHM_AFTER"], MIN_DROP=24, MIN_AREA=900
    )
    assert min(row["loss_area"] for row in polygons) >= 0.09
    assert min(row["chm_mean"] for row in polygons) > 24


def test_owners_totals_cover_all_ground_even_where_a_parcel_is_missing(storm, tmp_path):
    made, process = storm
    parcels = QgsVectorLayer(made["PARCELS"])
    parcels.setSubsetString("owner != 'Owner A'")
    scene.saved(parcels, tmp_path / "parcels.gpkg")
    given = {
        "BLOWDOWNS": made["BLOWDOWNS"],
        "PARCELS": tmp_path / "parcels.gpkg",
        "OWNER_FIELD": "owner",
    }
    _, totals = run_model(process, "owners", tmp_path, **given)
    assert [row["name"] for row in totals] == [
        *(f"Owner {each}" for each in "BCDEF"),
        "(no value)",
        "Total",
    ]
    whole = scene.run("estimate", **made, VOLUME_FIELD="volume", RADIUS_FIELD="radius")
    assert scene.gap(totals[-1:], whole.rows("TOTALS")) < 0.02
    assert sum(row["loss_mean"] for row in totals[:-1]) == pytest.approx(totals[-1]["loss_mean"])


def in_this_qgis(name, made, **parameters):
    import processing

    model, log = QgsProcessingModelAlgorithm(), scene.Log()
    model.fromFile(str(ROOT / "models" / f"{name}.model3"))
    outputs = dict.fromkeys(("estimate:Timber loss", "estimate:Totals"), "TEMPORARY_OUTPUT")
    given = {**made, "VOLUME_FIELD": "volume", "RADIUS_FIELD": "radius", **outputs, **parameters}
    try:
        return processing.run(model, given, feedback=log), log
    except QgsProcessingException as error:
        return " ".join([str(error), *log.errors]), log


def test_gaps_in_the_later_raster_give_a_warning(storm, tmp_path):
    made, _ = storm
    half = str(tmp_path / "west.tif")
    gdal.Translate(half, made["CHM_AFTER"], srcWin=(0, 0, 750, 1000)).FlushCache()
    logs = [in_this_qgis("detect", made, CHM_AFTER=each)[1] for each in (made["CHM_AFTER"], half)]
    whole, gappy = (log.warnings + log.errors for log in logs)  # QGIS 3.22 logs it as an error
    assert whole == [] and "missing from the result" in gappy[0]


def test_swapped_rasters_get_a_message(storm):
    made, _ = storm
    message, _ = in_this_qgis("detect", made, CHM=made["CHM_AFTER"], CHM_AFTER=made["CHM"])
    assert "No blowdowns were found" in message


def test_an_earlier_runs_owners_are_replaced(storm):
    made, _ = storm
    first, _ = in_this_qgis("owners", made, OWNER_FIELD="owner")
    sold = scene.memory(
        [{"wkt": QgsVectorLayer(made["PARCELS"]).extent().asWktPolygon(), "owner": "Z"}]
    )
    given = {"BLOWDOWNS": first["estimate:Timber loss"], "PARCELS": sold, "OWNER_FIELD": "owner"}
    totals = in_this_qgis("owners", made, **given)[0]["estimate:Totals"]
    assert [row["name"] for row in scene.records(totals)] == ["Z", "Total"]


def detected(inputs, folder, before, after):
    """What the model says about a pair of height arrays."""
    rasters = {
        name: scene.raster(folder / f"{name}.tif", values)
        for name, values in (("CHM", before), ("CHM_AFTER", after))
    }
    results, log = in_this_qgis("detect", {"PLOTS": inputs["PLOTS"], **rasters})
    assert isinstance(results, dict), results
    return " ".join(log.warnings + log.errors)


def after_a_storm(heights):
    """A large patch fell; a small one was in a gap that has closed."""
    before, after = heights.copy(), heights + np.float32(1)
    after[100:140, 100:140] = before[200:210, 200:210] = 1
    return before, after


@pytest.mark.parametrize("scale", [0.6, 1, 2.6])
def test_low_and_tall_forests_in_metres_are_detected_without_a_word(inputs, tmp_path, scale):
    said = detected(inputs, tmp_path, *after_a_storm(scale * scene.HEIGHTS))
    assert "in metres, so" not in said and "swapped" not in said


def test_detecting_on_decimetres_gives_a_warning(inputs, tmp_path):
    before, after = after_a_storm(scene.HEIGHTS)
    after[:20, :20] -= 2  # no blowdown, but a drop of over 8
    assert "too great for a canopy" in detected(inputs, tmp_path, 10 * before, 10 * after)


def test_swapped_rasters_get_a_warning_even_if_something_is_found(inputs, tmp_path):
    assert "not swapped" in detected(inputs, tmp_path, *reversed(after_a_storm(scene.HEIGHTS)))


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
    results, log = in_this_qgis("owners", given, OWNER_FIELD="name")
    assert isinstance(results, dict), results
    pieces = scene.records(scene.saved(results["estimate:Timber loss"], tmp_path / "saved.gpkg"))
    assert len(pieces) == 9, log.errors
    assert sum(row["loss_area"] for row in pieces) == pytest.approx(sum(clean.column("loss_area")))
