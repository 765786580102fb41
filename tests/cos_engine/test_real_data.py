import numpy as np
import pytest
from realdata import PUBLISHED, expected, fit_gail, predict_gail
from scenes import disagreement

from blowdown import cos_engine
from blowdown.cos_engine import Options, Priors
from blowdown.studies.datasets import read_features, read_raster

OPTIONS = {"automatic": Options(), "published": PUBLISHED}


@pytest.fixture(scope="module")
def gail(data):
    return {name: fit_gail(data, options) for name, options in OPTIONS.items()}


@pytest.fixture(scope="module")
def gail_plots(data):
    return read_features(data / "gail/plots.gpkg")


def assert_as_expected(loss, folder, priors, ids):
    areas, totals = (folder / f"expected/{priors}_{part}.csv" for part in ("areas", "totals"))
    per_hectare = expected(areas, "area_id", ids, ["vha_med", "vha_lo", "vha_hi"])
    assert disagreement(loss.per_hectare, per_hectare) < 0.02
    sums = expected(totals, "name", loss.totals.names, ["loss_med", "loss_lo", "loss_hi"])
    assert disagreement(loss.totals, sums) < 0.02
    facts = expected(areas, "area_id", ids, ["loss_area", "chm_mean", "chm_cover"])
    np.testing.assert_allclose([loss.area, loss.height, loss.cover], facts, rtol=1e-3)


def nouragues(data, plot_file):
    plots = read_features(data / "nouragues" / plot_file)
    stands = read_features(data / "nouragues/areas.gpkg")
    heights = read_raster(data / "nouragues/chm.tif")
    model = cos_engine.fit(heights, plots["geometry"], plots["agb_t_ha"])
    return model.predict(stands["geometry"], groups=stands["area_id"]), stands


@pytest.mark.slow
@pytest.mark.parametrize("priors", OPTIONS)
def test_gail_agrees_with_the_expected_polygons_and_totals(data, gail, priors):
    loss = predict_gail(data, gail[priors])
    ids = read_features(data / "gail/blowdowns.gpkg")["area_id"]
    assert_as_expected(loss, data / "gail", priors, ids)
    assert loss.warnings == []


@pytest.mark.slow
def test_gail_has_the_same_total_on_1_m_cells_as_on_3_m_cells(data, gail):
    fine = predict_gail(data, fit_gail(data, raster="chm_1m.tif"))
    coarse = predict_gail(data, gail["automatic"])
    assert fine.totals.median[-1] == pytest.approx(coarse.totals.median[-1], rel=0.01)


@pytest.mark.slow
def test_nouragues_agrees_with_the_expected_stands_and_totals(data):
    loss, stands = nouragues(data, "plots.gpkg")
    assert_as_expected(loss, data / "nouragues", "automatic", stands["area_id"])
    assert loss.warnings == []


@pytest.mark.slow
def test_a_full_census_gives_each_stand_its_true_value_with_almost_no_width(data):
    loss, stands = nouragues(data, "plots_all.gpkg")
    lower, upper = loss.interval()
    np.testing.assert_allclose(loss.median, stands["true_agb_t"], rtol=1e-3)
    assert np.all(upper - lower < 1e-3 * loss.median)
    assert loss.totals.median[-1] == pytest.approx(sum(stands["true_agb_t"]), rel=1e-3)
    assert loss.warnings == []  # though a giant tree gives one plot 2.5 times the usual biomass


@pytest.mark.slow
@pytest.mark.parametrize(
    ("priors", "coverage", "rmspe", "crps"),
    [("automatic", 0.97, 149.4, 85.5), ("published", 0.94, 162.2, 91.7)],
)
def test_gail_cross_validates_as_expected(data, gail, gail_plots, priors, coverage, rmspe, crps):
    found = gail[priors].cross_validate(gail_plots["fold10"])
    path, columns = data / f"gail/expected/{priors}_cv.csv", ["cv_med", "cv_lo", "cv_hi", "crps"]
    *bounds, scores = expected(path, "plot_id", gail_plots["plot_id"], columns)
    assert disagreement([found.median, found.lower, found.upper], bounds) < 0.02
    np.testing.assert_allclose(found.plot_crps, scores, rtol=0.03)
    assert (found.rmspe, found.crps) == pytest.approx((rmspe, crps), rel=0.015)
    assert round(found.coverage, 2) == coverage
    assert found.regression_rmspe == pytest.approx(151.9, abs=0.1)


@pytest.mark.slow
def test_gail_cross_validates_as_expected_by_the_block_method(data, gail_plots):
    model = fit_gail(data, Options(priors=Priors(coefficient_variance=None), method="block"))
    found = model.cross_validate(gail_plots["fold10"])
    assert (found.rmspe, found.mpe, found.crps) == pytest.approx((157.2, 120.3, 89.5), rel=0.015)
    assert round(found.coverage, 2) == 0.97


@pytest.mark.slow
def test_random_folds_flatter_the_clustered_inventory_of_quatre_montagnes(data):
    plots = read_features(data / "quatre_montagnes/plots.gpkg")
    heights = read_raster(data / "quatre_montagnes/chm.tif")
    model = cos_engine.fit(heights, plots["geometry"], plots["ba_m2_ha"], radius=plots["radius_m"])
    by_plot, by_cluster = model.cross_validate(0), model.cross_validate(plots["cluster"])
    assert (by_plot.rmspe, by_plot.regression_rmspe) == pytest.approx((8.1, 10.0), abs=0.06)
    assert (by_cluster.rmspe, by_cluster.regression_rmspe) == pytest.approx((10.3, 10.2), abs=0.06)
