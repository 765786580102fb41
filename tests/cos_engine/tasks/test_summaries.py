import numpy as np
import oracle
import pytest
from scenes import CELL, LEFT, TOP, smooth
from scipy.spatial.distance import pdist

from blowdown.cos_engine import Options, Raster
from blowdown.cos_engine.tasks import summaries


def test_parameters_are_named_after_regions_and_predictors(scene):
    predictor = Raster(smooth(np.random.default_rng(1), 4), (LEFT, TOP), CELL)
    found = scene.fit(regions=scene.plot_regions, predictors=[predictor]).parameters()
    slopes = ["height[East]", "height[West]", "predictor[1]"]
    assert list(found) == ["intercept", *slopes, "spatial_variance", "nugget", "range"]
    assert all(each.lower < each.median < each.upper for each in found.values())


def test_plot_effects_line_up_with_the_input(scene, model):
    found = scene.but(plots=[None, *scene.plots], volumes=[1, *scene.volumes]).fit().plot_effects()
    np.testing.assert_allclose(found.median, [np.nan, *model.plot_effects().median])


def test_the_variogram_holds_every_pair_of_residuals_once(scene, model):
    found = summaries.variogram(model._fit, 0.95)
    distances = pdist([centre.coords[0] for centre in scene.centres])
    heights = model.predict(scene.plots).height
    residuals = scene.volumes - model.parameters()["height"].median * heights
    halves = pdist(residuals[:, None]) ** 2 / 2
    classes = np.split(np.argsort(distances), np.cumsum(found.pairs).astype(int)[:-1])
    assert found.pairs.sum() == len(distances) and found.pairs.min() >= 5
    np.testing.assert_allclose(found.distances, [distances[each].mean() for each in classes])
    np.testing.assert_allclose(found.observed, [halves[each].mean() for each in classes], 0.02)


def test_the_fitted_variogram_is_the_posteriors_for_the_nearest_pairs(scene, model):
    found = summaries.variogram(model._fit, 0.9)
    cells = oracle.Cells.of(scene.plots, LEFT, TOP, CELL)
    nearest = np.argsort(pdist([each.coords[0] for each in scene.centres]))[: int(found.pairs[0])]
    i, j = (each[nearest] for each in np.triu_indices(24, 1))

    def semivariance(matrix):
        return np.mean((matrix[i, i] + matrix[j, j]) / 2 - matrix[i, j])

    spatial, nugget, ranges = model._fit.posterior.draws.T
    knots = np.geomspace(ranges.min(), ranges.max(), 30)
    shape = np.interp(ranges, knots, [semivariance(cells.correlation(knot)) for knot in knots])
    curves = spatial * shape + nugget * semivariance(cells.overlap())
    np.testing.assert_allclose(found.fitted[:, 0], np.quantile(curves, [0.5, 0.05, 0.95]), 0.01)


@pytest.mark.parametrize("method", ["cos", "block"])
def test_the_fewest_plots_and_two_on_one_spot_have_a_variogram(scene, method):
    few = scene.but(plots=scene.plots[:5] + scene.plots[:1], volumes=scene.volumes[:6])
    found = summaries.variogram(few.fit(options=Options(method=method))._fit, 0.95)
    assert np.isfinite([found.distances, found.observed, *found.fitted]).all()
    assert np.all(found.fitted[1] < found.fitted[0]) and np.all(found.fitted[0] < found.fitted[2])
