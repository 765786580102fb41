import json
import re
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal, ogr
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsGeometry,
    QgsProcessingException,
    QgsRectangle,
    QgsReferencedRectangle,
)

import qgis_scene as scene
from blowdown.cos_engine import Options, Priors
from blowdown.jobs.fit import options_of
from blowdown.layers import settings
from blowdown.layers.settings import Settings
from qgis_scene import HEIGHTS, LEFT, TOP, assert_same, box, memory, run

TEMPORARY = "TEMPORARY_OUTPUT"
REGIONS = {"PLOT_REGION_FIELD": "region", "REGION_FIELD": "region"}
HALVES = [
    {"wkt": box(0, 0, 600, 300), "region": "Nord"},
    {"wkt": box(0, 300, 600, 300), "region": "Süd"},
]


def test_the_interface_keeps_every_released_name():
    """Users' scripts and models depend on these. Only ever add to the file."""
    released = json.loads((Path(__file__).parent / "interface.json").read_text("utf-8"))
    for name, wanted in released.items():
        algorithm = QgsApplication.processingRegistry().algorithmById(f"blowdown:{name}")
        assert algorithm.shortHelpString()
        assert set(wanted["outputs"]) <= {each.name() for each in algorithm.outputDefinitions()}
        for parameter, default in wanted["parameters"].items():
            assert algorithm.parameterDefinition(parameter).defaultValue() == default, parameter


def test_the_lists_keep_their_order_and_the_defaults_are_the_engines():
    assert options_of(Settings()) == Options()
    assert [options_of(Settings(priors=at)).priors for at in range(3)] == [
        None,
        Priors(),
        Priors(),
    ]
    for name, values in {
        "kernel": ["exponential", "matern32", "spherical"],
        "method": ["cos", "block"],
        "sampler": ["builtin", "stan"],
    }.items():
        places = range(len(settings.OPTIONS[name].entries))
        assert [getattr(options_of(Settings(**{name: at})), name) for at in places] == values


@pytest.mark.parametrize(
    ("name", "options"), [("automatic", {}), ("published", {"PRIORS": 1, **REGIONS})]
)
def test_gail_agrees_with_the_expected_results(gail, data, name, options):
    ran = run("estimate", **gail, **options)
    areas = scene.expected(data / "gail" / "expected" / f"{name}_areas.csv", "area_id")
    totals = scene.expected(data / "gail" / "expected" / f"{name}_totals.csv", "name")
    wanted = [areas[str(each)] for each in ran.column("area_id")]
    assert scene.gap(ran.rows(), wanted, ("vha_med", "vha_lo", "vha_hi")) < 0.02
    assert (
        scene.gap(ran.rows("TOTALS"), [totals[each] for each in ran.column("name", "TOTALS")])
        < 0.02
    )
    assert ran.warnings == []


def test_gails_headline_is_in_words(gail):
    assert (
        "140,000 m³ on 212 ha; 95% interval 131,000 to 149,000" in run("estimate", **gail).log.lines
    )


def test_nouragues_agrees_with_the_expected_results(data):
    folder = data / "nouragues"
    files = {"CHM": "chm.tif", "PLOTS": "plots.gpkg", "BLOWDOWNS": "areas.gpkg"}
    paths = {name: str(folder / file) for name, file in files.items()}
    ran = run("estimate", **paths, VOLUME_FIELD="agb_t_ha", UNIT="t")
    areas = scene.expected(folder / "expected" / "automatic_areas.csv", "area_id")
    wanted = [areas[each] for each in ran.column("area_id")]
    assert scene.gap(ran.rows(), wanted, ("vha_med", "vha_lo", "vha_hi")) < 0.02
    assert ran.layer().fields().field("loss_med").alias() == "Loss, median (t)"


@pytest.mark.parametrize(
    ("options", "rmspe", "crps"),
    [
        ({}, 149.4, 85.5),
        ({"PRIORS": 1, "PLOT_REGION_FIELD": "region"}, 162.2, 91.7),
        (
            {"PRIORS": 2, "BETA_VARIANCE": 0, "METHOD": 1, "PLOT_REGION_FIELD": "region"},
            157.2,
            89.5,
        ),
    ],
)
def test_gail_cross_validates_as_expected(gail, options, rmspe, crps):
    ran = run("crossvalidate", **gail, FOLD_FIELD="fold10", **options)
    assert (ran.results["RMSPE"], ran.results["CRPS"]) == pytest.approx((rmspe, crps), rel=0.015)


def test_cross_validation_scores_follow_from_its_output(inputs):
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


def test_random_folds_follow_the_seed(inputs):
    scores = [
        run("crossvalidate", **inputs, FOLDS=3, SEED=seed).results["RMSPE"] for seed in (1, 1, 2)
    ]
    assert scores[0] == scores[1] != scores[2]


@pytest.mark.parametrize("option", [{"KERNEL": 1}, {"KERNEL": 2}, {"TAPER": 60}, {"METHOD": 1}])
def test_each_option_reaches_the_model(estimate, clean, option):
    assert 1e-4 < scene.gap(estimate(**option).rows(), clean.rows()) < 0.5


def test_a_taper_of_zero_overrides_that_of_the_priors(estimate):
    totals = [estimate(PRIORS=1, TAPER=taper).results["TOTAL"] for taper in (None, 1800, 0)]
    assert totals[0] == totals[1] != totals[2]


def test_the_chance_of_exceeding_a_bound_is_its_tail(estimate):
    bound = estimate(LEVEL=80).column("loss_hi")[0]
    assert estimate(THRESHOLD=bound).column("loss_prob")[0] == pytest.approx(0.1, abs=1e-4)


def test_sums_of_the_draws_match_the_totals(estimate):
    ran = estimate(DRAWS=TEMPORARY, DRAW_COUNT=4000)
    rows = ran.rows("DRAWS")
    assert rows[1] == {
        "draw": 1,
        "polygon": 2,
        "id": "12",
        "name": "Maier",
        "loss": rows[1]["loss"],
    }
    sums = np.reshape([row["loss"] for row in rows], (4000, 5)).sum(axis=1)
    drawn = dict(zip(scene.STATISTICS, np.quantile(sums, [0.5, 0.025, 0.975])))
    assert scene.gap([drawn], ran.rows("TOTALS")[-1:]) < 0.04


def test_too_many_draws_are_refused_with_the_limit(refusal):
    assert "limit is" in refusal(DRAWS=TEMPORARY, DRAW_COUNT=10**8)


def test_parameters_and_plot_effects_are_summarised(estimate):
    ran = estimate(PARAMETERS=TEMPORARY, PLOT_EFFECTS=TEMPORARY)
    rows = {row["name"]: row for row in ran.rows("PARAMETERS")}
    assert list(rows) == ["intercept", "height", "spatial_variance", "nugget", "range"]
    assert rows["height"]["lower"] < 22 < rows["height"]["upper"]
    effects = ran.rows("PLOT_EFFECTS")
    assert len(effects) == 24
    assert all(row["omega_lo"] < row["omega_med"] < row["omega_hi"] for row in effects)


def test_compare_gives_both_methods_side_by_side(inputs, estimate, clean):
    ran, block = run("compare", **inputs), estimate(METHOD=1)
    assert_same(ran, clean, 1e-9)
    for name in ("OUTPUT", "TOTALS"):
        assert ran.column("blk_hi", name) == block.column("loss_hi", name)
    assert ran.column("bvha_med") == block.column("vha_med")


@pytest.mark.stan
def test_stan_agrees_with_the_built_in_sampler_and_reports_its_chains(estimate, clean):
    ran = estimate(SAMPLER=1)
    assert_same(ran, clean, 0.05)
    assert any(line.startswith("R-hat: 1.0") for line in ran.log.lines)


def predict(inputs, model_file, **changes):
    wanted = {name: inputs[name] for name in ("CHM", "BLOWDOWNS", "GROUP_FIELD")}
    return run("predict", **{"MODEL": model_file, **wanted, **changes})


def test_a_saved_model_gives_the_same_without_the_plots(inputs, model_file, clean):
    ran = predict(inputs, model_file)
    assert_same(ran, clean, 1e-9)
    assert ran.warnings == []


def test_a_saved_model_works_on_a_tile_with_other_cells_in_another_crs(
    inputs, model_file, clean, tmp_path
):
    tile, warped = str(tmp_path / "tile.tif"), str(tmp_path / "warped.tif")
    gdal.Translate(tile, inputs["CHM"], srcWin=(30, 180, 260, 80)).FlushCache()
    gdal.Warp(warped, tile, dstSRS="EPSG:3857", xRes=1.1, yRes=1.1, dstNodata=-9999).FlushCache()
    ran = predict(inputs, model_file, CHM=warped, BLOWDOWNS=memory(scene.BLOWDOWNS[3:]))
    assert scene.gap(ran.rows(), clean.rows()[3:]) < 0.02


def test_a_model_fitted_in_degrees_predicts_the_same(inputs, estimate, tmp_path):
    degrees = {**inputs, "CHM": str(tmp_path / "degrees.tif")}
    gdal.Warp(degrees["CHM"], inputs["CHM"], dstSRS="EPSG:4326", dstNodata=-9999).FlushCache()
    path = run("fit", **degrees, MODEL=str(tmp_path / "m.json")).results["MODEL"]
    assert_same(predict(degrees, path), estimate(CHM=degrees["CHM"]), 1e-6)


def test_a_model_used_far_from_its_plots_gives_a_warning(inputs, model_file, tmp_path):
    tile = scene.raster(tmp_path / "far.tif", HEIGHTS, (LEFT + 60_000, 2, 0, TOP, 0, -2))
    far = memory([{"wkt": box(60_100, 100, 200, 200), "owner": "A"}])
    (warning,) = predict(inputs, model_file, CHM=tile, BLOWDOWNS=far).warnings
    assert "lies 60 km or more from the plots" in warning


def test_a_raster_unlike_the_models_gives_a_warning(inputs, model_file, tmp_path):
    ran = predict(inputs, model_file, CHM=scene.raster(tmp_path / "feet.tif", HEIGHTS * 3.28))
    assert any("not like the one" in each for each in ran.warnings)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda text: text[:900], "cut short"),
        (lambda text: '{"type": "FeatureCollection"}', "not a Blowdown model"),
        (lambda text: re.sub(r'"version": \d+', '"version": 99', text), "newer"),
    ],
)
def test_a_bad_model_file_is_refused_with_its_fault(refusal, model_file, tmp_path, spoil, cause):
    path = tmp_path / "bad.json"
    path.write_text(spoil(Path(model_file).read_text("utf-8")), "utf-8")
    assert cause in refusal("predict", MODEL=str(path))


def test_each_cell_of_the_map_is_the_prediction_for_its_square(inputs, model_file, tmp_path):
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


def test_a_map_too_large_or_off_the_raster_is_refused(refusal, model_file, tmp_path):
    path = str(tmp_path / "stock.tif")
    assert "limit is 100,000,000" in refusal("map", MODEL=model_file, CELL_SIZE=0.01, OUTPUT=path)
    assert "no data" in refusal("map", MODEL=model_file, EXTENT="0,100,0,100", OUTPUT=path)
    assert list(tmp_path.iterdir()) == []


def test_a_model_with_regions_maps_and_plans_with_their_polygons(inputs, refusal, tmp_path):
    path = run("fit", **inputs, **REGIONS, MODEL=str(tmp_path / "m.json")).results["MODEL"]
    assert "regions' polygons" in refusal("map", MODEL=path)
    given = {**inputs, "MODEL": path, "REGIONS": memory(HALVES), "REGION_FIELD": "region"}
    assert gdal.Open(run("map", **given, CELL_SIZE=100).results["OUTPUT"]).ReadAsArray().min() > 0
    assert run("planplots", **given, COUNT=2).column("rank") == [1, 2]


def test_planned_plots_keep_to_their_terms_and_reach_the_gps(inputs, model_file, clean, tmp_path):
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


def test_the_example_holds_its_truth_and_never_overwrites(tmp_path):
    (tmp_path / "plots.gpkg").write_text("mine")
    made = run("example", FOLDER=str(tmp_path)).results
    assert (tmp_path / "plots.gpkg").read_text() == "mine"
    ran = run("estimate", **made, VOLUME_FIELD="volume", RADIUS_FIELD="radius", **scene.DAMAGE)
    assert ran.warnings == []
    assert ran.results["TOTAL_LO"] < made["TRUE_TOTAL"] < ran.results["TOTAL_HI"]
    assert sum(ran.column("true_loss")) == pytest.approx(made["TRUE_TOTAL"], rel=1e-4)


@pytest.mark.parametrize("percent", [0, 10, 30, 60, 90, 98])
def test_a_cancel_at_any_stage_leaves_no_file(inputs, tmp_path, percent):
    log = scene.Log()
    log.progressChanged.connect(lambda done: done >= percent and log.cancel())
    files = {"OUTPUT": "o.shp", "TOTALS": "t.gpkg", "REPORT": "r.html", "DRAWS": "d.gpkg"}
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        run(
            "estimate",
            log,
            **inputs,
            **{name: str(tmp_path / file) for name, file in files.items()},
        )
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("name", ["OUTPUT", "REPORT"])
def test_an_output_that_cannot_be_written_is_named(refusal, tmp_path, name):
    (tmp_path / "file").touch()
    path = str(tmp_path / "file" / {"OUTPUT": "out.gpkg", "REPORT": "out.html"}[name])
    assert f"“{path}” could not be written" in refusal(**{name: path})


def test_a_unit_cannot_carry_markup(refusal):
    assert "cannot be a unit" in refusal(UNIT="[%1%]<b>")


def test_the_examples_tree_list_and_surface_stand_for_its_plots_and_heights(tmp_path):
    made = run("example", FOLDER=str(tmp_path)).results
    fields = {"DBH_FIELD": "dbh_cm", "HEIGHT_FIELD": "height_m", "SPECIES_FIELD": "species"}
    fields.update(TREE_PLOT_FIELD="plot_id", PLOT_ID_FIELD="plot_id", RADIUS_FIELD="radius")
    summed = run("plotvolumes", TREES=made["TREES"], PLOTS=made["PLOTS"], **fields)
    assert summed.column("volume") == pytest.approx(summed.column("volume_1"), rel=0.05)
    assert all("in the output" in each for each in summed.warnings)  # the plots' own volumes

    usual = {name: made[name] for name in ("PLOTS", "BLOWDOWNS")}
    usual.update(VOLUME_FIELD="volume", RADIUS_FIELD="radius")
    ran = run("estimate", CHM=made["DSM"], TERRAIN=made["DTM"], **usual)
    assert_same(ran, run("estimate", CHM=made["CHM"], **usual))
    assert ran.warnings == []
