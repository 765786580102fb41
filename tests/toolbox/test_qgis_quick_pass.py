"""One pass through each of the provider's algorithms, quick enough for `make quick`."""

from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal, ogr
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsGeometry,
    QgsRectangle,
    QgsReferencedRectangle,
)

import qgis_scene as scene
from blowdown.scripts import made_hpr
from qgis_scene import CELL, HEIGHTS, LEFT, TOP, assert_same, box, memory, predict, run, run_model
from qgis_writing import geojson

TEMPORARY = "TEMPORARY_OUTPUT"


def test_every_algorithm_has_a_test_here_that_starts_with_its_name():
    provider = QgsApplication.processingRegistry().providerById("blowdown")
    tested = {name.split("_")[1] for name in globals() if name.startswith("test_")}
    assert {each.name() for each in provider.algorithms()} == tested - {"every"}


def test_estimate_summarises_parameters_and_plot_effects(estimate):
    ran = estimate(PARAMETERS=TEMPORARY, PLOT_EFFECTS=TEMPORARY)
    rows = {row["name"]: row for row in ran.rows("PARAMETERS")}
    assert list(rows) == ["intercept", "height", "spatial_variance", "nugget", "range"]
    assert rows["height"]["lower"] < 22 < rows["height"]["upper"]
    effects = ran.rows("PLOT_EFFECTS")
    assert len(effects) == 24
    assert all(row["omega_lo"] < row["omega_med"] < row["omega_hi"] for row in effects)


def test_fit_in_degrees_saves_a_model_that_predicts_the_same(inputs, estimate, tmp_path):
    degrees = {**inputs, "CHM": str(tmp_path / "degrees.tif")}
    gdal.Warp(degrees["CHM"], inputs["CHM"], dstSRS="EPSG:4326", dstNodata=-9999).FlushCache()
    path = run("fit", **degrees, MODEL=str(tmp_path / "m.json")).results["MODEL"]
    assert_same(predict(degrees, path), estimate(CHM=degrees["CHM"]), 1e-6)


def test_predict_gives_the_same_without_the_plots(inputs, model_file, clean):
    ran = predict(inputs, model_file)
    assert_same(ran, clean, 1e-9)
    assert ran.warnings == []


def test_crossvalidate_has_scores_that_follow_from_its_output(inputs):
    plots = memory(scene.changed(scene.PLOTS, 2, volume=-9999.0))
    ran = run("crossvalidate", **{**inputs, "PLOTS": plots}, FOLDS=0)
    rows = ran.rows()
    assert rows.pop(2)["cv_med"] is None
    errors = np.array([row["cv_med"] - row["volume"] for row in rows])
    assert ran.results["RMSPE"] == pytest.approx(np.sqrt(np.mean(errors**2)))
    assert ran.results["MPE"] == pytest.approx(np.median(np.abs(errors)))
    assert ran.results["CRPS"] == pytest.approx(np.mean([row["crps"] for row in rows]))
    inside = [row["cv_lo"] <= row["volume"] <= row["cv_hi"] for row in rows]
    assert ran.results["COVERAGE"] == pytest.approx(np.mean(inside))


def test_compare_gives_both_methods_side_by_side(inputs, estimate, clean):
    ran, block = run("compare", **inputs), estimate(METHOD=1)
    assert_same(ran, clean, 1e-9)
    for name in ("OUTPUT", "TOTALS"):
        assert ran.column("blk_hi", name) == block.column("loss_hi", name)
    assert ran.column("bvha_med") == block.column("vha_med")


def test_map_has_the_prediction_for_its_square_in_each_cell(inputs, model_file, tmp_path):
    extent = QgsRectangle(LEFT - 50, TOP - 175, LEFT + 250, TOP - 25)
    ran = run(
        "map",
        MODEL=model_file,
        CHM=inputs["CHM"],
        CELL_SIZE=50,
        EXTENT=QgsReferencedRectangle(extent, QgsCoordinateReferenceSystem(scene.CRS)),
        OUTPUT=str(tmp_path / "stock.tif"),
    )
    dataset = gdal.Open(ran.results["OUTPUT"])
    assert dataset.GetGeoTransform() == (LEFT - 50, 50, 0, TOP - 25, 0, -50)
    assert dataset.GetMetadata("IMAGE_STRUCTURE")["COMPRESSION"] == "DEFLATE"
    assert dataset.GetSpatialRef().GetAuthorityCode(None) == "32633"
    cells = dataset.ReadAsArray()
    assert (cells[:, :, 0] == dataset.GetRasterBand(1).GetNoDataValue()).all()
    squares = [
        {"wkt": box(x, y, 50, 50), "owner": ""} for y in (25, 75, 125) for x in range(0, 250, 50)
    ]
    wanted = predict(inputs, model_file, BLOWDOWNS=memory(squares))
    widths = np.array(wanted.column("vha_ciw"))
    for band, field in zip(cells[:, :, 1:], ("vha_med", "vha_ciw")):
        assert (np.abs(band.ravel() - wanted.column(field)) < 0.01 * widths).all()


def test_planplots_keeps_to_its_terms_and_reaches_the_gps(inputs, model_file, clean, tmp_path):
    land = box(0, 200, 600, 400)
    terms = {
        "COUNT": 6,
        "MIN_HEIGHT": 23,
        "ALLOWED": memory([{"wkt": land, "id": 1}], moved_to="EPSG:4326"),
    }
    ran = run("planplots", **inputs, MODEL=model_file, **terms, GPX=str(tmp_path / "plan.gpx"))
    assert ran.column("rank") == [1, 2, 3, 4, 5, 6]
    assert np.all(np.diff([clean.column("loss_ciw", "TOTALS")[-1], *ran.column("total_ciw")]) < 0)
    assert min(ran.column("chm_mean")) >= 23
    points = [feature.geometry() for feature in ran.layer().getFeatures()]
    for point in points:
        assert QgsGeometry.fromWkt(land).contains(point.buffer(9.9, 8))
        assert all(point.distance(QgsGeometry.fromWkt(row["wkt"])) >= 10 for row in scene.BLOWDOWNS)
        assert all(point.distance(QgsGeometry.fromWkt(row["wkt"])) >= 20 for row in scene.PLOTS)

    file = ogr.Open(ran.results["GPX"])
    waypoints = list(file.GetLayer("waypoints"))
    in_degrees = memory(
        [{"wkt": f"POINT{point.asWkt()[6:]}", "id": 1} for point in points], moved_to="EPSG:4326"
    )
    assert [each["name"] for each in waypoints] == ["P01", "P02", "P03", "P04", "P05", "P06"]
    for waypoint, feature in zip(waypoints, in_degrees.getFeatures()):
        assert waypoint.geometry().GetPoint_2D() == pytest.approx(
            tuple(feature.geometry().asPoint()), abs=1e-6
        )


def test_example_holds_its_truth_and_never_overwrites(example):
    assert (Path(example["FOLDER"]).parent / "plots.gpkg").read_text() == "mine"
    ran = run("estimate", **example, VOLUME_FIELD="volume", RADIUS_FIELD="radius", **scene.DAMAGE)
    assert ran.warnings == []
    assert ran.results["TOTAL_LO"] < example["TRUE_TOTAL"] < ran.results["TOTAL_HI"]
    book = {"LOADS": example["LOAD_BOOK"], "LOAD_VOLUME_FIELD": "volume", "LOAD_LOT_FIELD": "lot"}
    book.update(LOT_FIELD="lot", FINISHED_FIELD="finished", HARVEST_FACTOR=0.8, CANOPY=1)
    ran = run(
        "estimate", **example, **book, VOLUME_FIELD="volume", RADIUS_FIELD="radius", **scene.DAMAGE
    )
    assert ran.warnings == [] and set(ran.column("haul_state")) == {"open", "started", "finished"}
    assert ran.results["TOTAL_LO"] < example["TRUE_TOTAL"] < ran.results["TOTAL_HI"]
    assert sum(ran.column("true_loss")) == pytest.approx(example["TRUE_TOTAL"], rel=1e-4)


def test_plotvolumes_finds_the_examples_plots_in_its_tree_list(example):
    fields = {"DBH_FIELD": "dbh_cm", "HEIGHT_FIELD": "height_m", "SPECIES_FIELD": "species"}
    fields.update(TREE_PLOT_FIELD="plot_id", PLOT_ID_FIELD="plot_id", RADIUS_FIELD="radius")
    summed = run("plotvolumes", TREES=example["TREES"], PLOTS=example["PLOTS"], **fields)
    assert summed.column("volume") == pytest.approx(summed.column("volume_1"), rel=0.05)
    assert all("in the output" in each for each in summed.warnings)  # the plots' own volumes


@pytest.fixture
def after(tmp_path):
    """The heights after a storm that threw 2 ha and 0.5 ha."""
    heights = HEIGHTS.copy()
    heights[20:70, 30:130] = heights[200:225, 60:110] = 0
    return scene.raster(tmp_path / "after.tif", heights)


def test_detect_finds_polygons_that_can_be_estimated(inputs, estimate, after):
    ran = run("detect", CHM=inputs["CHM"], CHM_AFTER=after)
    assert estimate(BLOWDOWNS=ran.layer(), GROUP_FIELD=None).column("loss_area", "TOTALS") == [2.5]


def test_canopy_names_a_folder_without_point_clouds(refusal, tmp_path):
    assert "no LAS" in refusal("canopy", FOLDER=str(tmp_path), OUTPUT=str(tmp_path / "chm.tif"))


def test_harvester_gives_a_row_per_stem(tmp_path):
    made_hpr.write(tmp_path / "a.hpr", [made_hpr.stem(5, made_hpr.log(0.1, 0.2) * 3)])
    ran = run("harvester", FOLDER=str(tmp_path))
    row = {"stem_id": "f55ff16f-1-5", "date": "2026-03-02", "species": "Lärche"}
    assert ran.rows() == [{**row, "volume": 0.3, "volume_ob": 0.6}] and ran.warnings == []


def test_mosaic_joins_tiles_cell_for_cell(tmp_path):
    for row in (0, 150):
        grid = (LEFT, CELL, 0, TOP - row * CELL, 0, -CELL)
        scene.raster(tmp_path / f"{row}.tif", HEIGHTS[row : row + 150], grid)
    ran = run("mosaic", FOLDER=str(tmp_path))
    assert np.array_equal(gdal.Open(ran.results["OUTPUT"]).ReadAsArray(), HEIGHTS)


def test_polygons_turns_collections_into_polygons_and_json_into_text(tmp_path):
    rows = [{"wkt": f"GEOMETRYCOLLECTION({box(0, 0, 20, 30)})", "survey": {"flight": 1}}]
    ran = run("polygons", INPUT=geojson(tmp_path, [*rows, {**rows[0], "wkt": box(50, 0, 5, 5)}]))
    shapes = [each.geometry() for each in ran.layer().getFeatures()]
    assert [(it.asWkt()[:12], it.area()) for it in shapes] == [
        ("MultiPolygon", 600),
        ("MultiPolygon", 25),
    ]
    assert [each.replace(" ", "") for each in ran.column("survey")] == ['{"flight":1}'] * 2


def test_detectmodel_estimates_what_fell_without_a_word(inputs, estimate, after):
    _, totals, said = run_model("detect", inputs, CHM_AFTER=after)
    fallen = memory(
        [{"wkt": it, "id": 1} for it in (box(60, 40, 200, 100), box(120, 400, 100, 50))]
    )
    wanted = estimate(BLOWDOWNS=fallen, GROUP_FIELD=None).rows("TOTALS")
    assert scene.gap(scene.records(totals), wanted) < 1e-6 and said == ""


def test_ownersmodel_covers_all_ground_even_where_a_parcel_is_missing(inputs, clean):
    parcels = memory(
        [{"wkt": box(x, 0, 210, 600), "name": name} for x, name in ((0, "A"), (210, "B"))]
    )
    totals = scene.records(run_model("owners", inputs, PARCELS=parcels, OWNER_FIELD="name")[1])
    assert [row["name"] for row in totals] == ["A", "B", "(no value)", "Total"]
    assert scene.gap(totals[-1:], clean.rows("TOTALS")[-1:]) < 0.02
    assert sum(row["loss_mean"] for row in totals[:-1]) == pytest.approx(totals[-1]["loss_mean"])
