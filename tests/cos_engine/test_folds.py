import numpy as np
import pytest
from scenes import disagreement

from blowdown.cos_engine import BlowdownError, Options, Priors


def test_a_fold_is_predicted_as_by_a_model_that_never_saw_it(scene):
    options = Options(priors=Priors(None))  # its bounds on the range do not depend on the plots
    found = scene.fit(options=options).cross_validate(np.arange(24) % 3)
    rest = np.flatnonzero(np.arange(24) % 3)
    others = scene.but(plots=[scene.plots[at] for at in rest], volumes=scene.volumes[rest])
    wanted = others.fit(options=options).predict(scene.plots[::3]).per_hectare
    assert disagreement(np.array([found.median, found.lower, found.upper])[:, ::3], wanted) < 0.005


def test_random_folds_follow_the_seed(scene):
    first, again, other = (scene.fit(options=Options(seed=s)).cross_validate(3) for s in (1, 1, 2))
    assert np.array_equal(first.median, again.median) and first.rmspe != other.rmspe


def test_zero_folds_and_more_folds_than_plots_leave_out_one_plot_at_a_time(scene):
    model = scene.but(plots=scene.plots[:7], volumes=scene.volumes[:7]).fit()
    wanted = model.cross_validate(range(7)).median
    np.testing.assert_allclose([model.cross_validate(k).median for k in (0, 50)], [wanted] * 2)


def test_the_scores_follow_from_the_plots_own_results(scene, model):
    found = model.cross_validate(3)
    errors = found.median - scene.volumes
    assert found.rmspe == pytest.approx(np.sqrt(np.mean(errors**2)))
    assert found.mpe == pytest.approx(np.median(np.abs(errors)))
    assert found.crps == pytest.approx(found.plot_crps.mean())
    assert found.coverage == np.mean((found.lower < scene.volumes) & (scene.volumes < found.upper))


def test_results_line_up_with_the_input_where_plots_were_left_out_or_merged(scene, model):
    plots, volumes = [None, *scene.plots, scene.plots[3]], [1, *scene.volumes, scene.volumes[3]]
    folds = [at % 3 for at in range(24)]
    found = scene.but(plots=plots, volumes=volumes).fit().cross_validate([None, *folds, 1])
    wanted = model.cross_validate(folds).median
    np.testing.assert_allclose(found.median, [np.nan, *wanted, wanted[3]], rtol=1e-3)


def test_a_fold_that_takes_all_plots_of_a_region_is_refused(scene):
    with pytest.raises(BlowdownError, match=r"Without fold East: .*regions: East"):
        scene.fit(regions=scene.plot_regions).cross_validate(scene.plot_regions)


@pytest.mark.parametrize(
    ("folds", "message"),
    [(1, "at least 2"), ([7] * 24, "same fold"), ([None] + [1, 2] * 11 + [1], "no fold: 0")],
)
def test_folds_that_cannot_work_are_refused(model, folds, message):
    with pytest.raises(BlowdownError, match=message):
        model.cross_validate(folds)
