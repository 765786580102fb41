import numpy as np
import pytest
from realdata import fit_gail, predict_gail
from scenes import disagreement, rectangle
from shapely.ops import unary_union

from blowdown.cos_engine import BlowdownError, Options, Priors


def quantiles(draws):
    return np.maximum(np.quantile(draws, [0.5, 0.025, 0.975], axis=0), 0)


def sums(loss, draws):
    members = np.equal.outer(loss.group, np.arange(len(loss.totals.names) - 1))
    return np.column_stack([draws @ members, draws.sum(axis=1)])


@pytest.mark.slow
@pytest.mark.parametrize(
    "options",
    [Options(), Options(priors=Priors()), Options(method="block"), Options(kernel="matern32")],
    ids=["automatic", "published", "block", "matern32"],
)
def test_quantiles_of_draws_and_of_their_sums_match_the_mixtures(scene, options):
    holder = unary_union(scene.plots[20:22]).convex_hull.difference(unary_union(scene.blowdowns))
    scene = scene.but(blowdowns=[*scene.blowdowns, holder], groups=[*scene.groups, "c"])
    loss = scene.loss(options=options)
    draws = loss.draws(100_000)
    assert disagreement(quantiles(draws), loss) < 0.01
    assert disagreement(quantiles(sums(loss, draws)), loss.totals) < 0.01


@pytest.mark.slow
def test_draws_match_the_mixtures_on_gail(data):
    loss = predict_gail(data, fit_gail(data))
    draws = loss.draws(20_000)
    assert disagreement(quantiles(draws), loss) < 0.035  # the worst of 1,692 noisy quantiles
    assert disagreement(quantiles(sums(loss, draws)), loss.totals) < 0.02


def test_draws_of_the_same_ground_agree_with_each_other(scene, model):
    whole, halves = rectangle(230, 100, 280, 140), [(230, 100, 253, 140), (253, 100, 280, 140)]
    polygons = [whole, whole, *(rectangle(*half) for half in halves), scene.plots[0], None]
    draws = model.predict(polygons).draws(500)
    spread = draws[:, 0].std()
    assert np.std(draws[:, 0] - draws[:, 1]) < 0.1 * spread
    assert np.std(draws[:, 0] - draws[:, 2] - draws[:, 3]) < 0.1 * spread
    np.testing.assert_allclose(draws[:, 4], scene.volumes[0] * scene.plots[0].area / 1e4, rtol=1e-4)
    assert np.isnan(draws[:, 5]).all()


def test_the_seed_decides_the_draws(loss):
    assert np.array_equal(loss.draws(5, seed=1), loss.draws(5, seed=1))
    assert not np.array_equal(loss.draws(5, seed=1), loss.draws(5, seed=2))
    assert loss.draws(1).shape == (1, 7)


@pytest.mark.parametrize(("count", "seed"), [(0, 1), (5, -1)])
def test_no_draws_or_a_negative_seed_are_refused(loss, count, seed):
    with pytest.raises(BlowdownError):
        loss.draws(count, seed=seed)
