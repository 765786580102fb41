import json
import re
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal
from qgis.core import (
    QgsApplication,
    QgsProcessingException,
)

import qgis_scene as scene
from blowdown.cos_engine import Options, Priors
from blowdown.jobs.fit import options_of
from blowdown.layers import settings
from blowdown.layers.settings import Settings
from qgis_scene import HEIGHTS, LEFT, TOP, assert_same, box, memory, predict, run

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
    assert options or "140,000 m³ on 212 ha; 95% interval 131,000 to 149,000" in ran.log.lines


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


@pytest.mark.stan
def test_stan_agrees_with_the_built_in_sampler_and_reports_its_chains(estimate, clean):
    ran = estimate(SAMPLER=1)
    assert_same(ran, clean, 0.05)
    assert any(line.startswith("R-hat: 1.0") for line in ran.log.lines)


def test_a_saved_model_works_on_a_tile_with_other_cells_in_another_crs(
    inputs, model_file, clean, tmp_path
):
    tile, warped = str(tmp_path / "tile.tif"), str(tmp_path / "warped.tif")
    gdal.Translate(tile, inputs["CHM"], srcWin=(30, 180, 260, 80)).FlushCache()
    gdal.Warp(warped, tile, dstSRS="EPSG:3857", xRes=1.1, yRes=1.1, dstNodata=-9999).FlushCache()
    ran = predict(inputs, model_file, CHM=warped, BLOWDOWNS=memory(scene.BLOWDOWNS[3:]))
    assert scene.gap(ran.rows(), clean.rows()[3:]) < 0.02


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


@pytest.mark.parametrize("percent", [0, 10, 30, 98])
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


def test_the_examples_surface_and_terrain_stand_for_its_heights(example):
    usual = {name: example[name] for name in ("PLOTS", "BLOWDOWNS")}
    usual.update(VOLUME_FIELD="volume", RADIUS_FIELD="radius")
    ran = run("estimate", CHM=example["DSM"], TERRAIN=example["DTM"], **usual)
    assert_same(ran, run("estimate", CHM=example["CHM"], **usual))
    assert ran.warnings == []
