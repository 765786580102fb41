"""The way that hundreds of plots take, against the eigenvectors that few plots get."""

from contextlib import contextmanager
from functools import cache

import numpy as np
import pytest
from scenes import CELL, Scene, assert_same, disagreement, placed, rectangle, smooth, summary
from shapely.geometry import Point

from blowdown.cos_engine import Cancelled, Model, Options, Priors
from blowdown.cos_engine.base.progress import SILENT, Progress
from blowdown.cos_engine.stages import posterior
from blowdown.cos_engine.stages.many_plots import InverseCholesky, neighbourhoods


@contextmanager
def exactly():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(posterior, "MANY_PLOTS", np.inf)
        yield


@cache
def inventory(effect=60):
    """Just enough plots to count as many. Some overlap, and some lie within blowdowns."""
    random = np.random.default_rng(3)
    heights = 22 + 5 * smooth(random, 6) + random.normal(0, 2, smooth(random, 1).shape)
    x, y = np.mgrid[12:470:17.5, 12:350:17].reshape(2, -1) + random.uniform(-6, 6, (2, 540))
    under = ((len(heights) - y / CELL).astype(int), (x / CELL).astype(int))
    volumes = (200 + 20 * heights + effect * smooth(random, 12))[under] + random.normal(0, 40, 540)
    corners = np.mgrid[10:400:80, 10:300:90].reshape(2, -1).T
    sizes = np.exp(random.uniform(1, 4.3, corners.shape))
    blowdowns = [rectangle(*low, *(low + size)) for low, size in zip(corners, sizes)]
    plots = [placed(Point(*centre).buffer(4, 4)) for centre in zip(x, y)]
    return Scene(heights, plots, volumes, blowdowns, [at % 3 for at in range(len(blowdowns))])


@pytest.fixture(scope="module")
def both():
    with exactly():
        exact = inventory().fit()
    return inventory().fit(), exact


@pytest.mark.slow
@pytest.mark.parametrize(
    ("effect", "options"),
    [
        (0, Options()),
        (60, Options(canopy="structure")),
        (60, Options(priors=Priors(), kernel="matern32")),
    ],
)
def test_the_loss_agrees_whether_the_posterior_is_narrow_or_not(effect, options):
    with exactly():
        wanted = inventory(effect).loss(options=options)
    assert_same(inventory(effect).loss(options=options), wanted, 0.01)


@pytest.mark.slow
def test_a_few_factors_stand_for_the_eigenvectors(both):
    bases = [given.basis for given in both[0]._fit.conditionals]
    assert len(bases) < 13
    assert all(isinstance(basis, InverseCholesky) for basis in bases)


@pytest.mark.slow
def test_parameters_and_plot_effects_agree(both):
    found, wanted = (
        np.array([[each.median, each.lower, each.upper] for each in model.parameters().values()]).T
        for model in both
    )
    assert disagreement(found[:, :2], wanted[:, :2]) < 0.01
    assert disagreement(np.log(found[:, 2:]), np.log(wanted[:, 2:])) < 0.05
    assert disagreement(*(model.plot_effects() for model in both)) < 0.01


@pytest.mark.slow
def test_receipts_agree(both):
    scene = inventory()
    hauled = np.where(np.arange(20) % 5, np.nan, 1.1 * both[1].predict(scene.blowdowns).median)
    assert_same(
        *(m.predict(scene.blowdowns, groups=scene.groups, hauled=hauled) for m in both), 0.01
    )


@pytest.mark.slow
def test_draws_have_the_intervals_of_the_polygons(both):
    loss = both[0].predict(inventory().blowdowns)
    drawn = np.quantile(loss.draws(8000), [0.5, 0.025, 0.975], axis=0)
    assert disagreement(drawn, summary(loss)) < 0.04


@pytest.mark.slow
def test_cross_validation_agrees(both):
    folds = np.arange(540) < 30
    found = both[0].cross_validate(folds)
    with exactly():
        wanted = both[1].cross_validate(folds)
    assert disagreement(*([each.median, each.lower, each.upper] for each in (found, wanted))) < 0.01


@pytest.mark.slow
@pytest.mark.parametrize("which", [0, 1], ids=["by factors", "by eigenvectors, as in format 1"])
def test_a_saved_model_gives_the_same_loss(both, which, tmp_path):
    scene = inventory()
    both[which].save(tmp_path / "model.json")
    loaded = Model.load(tmp_path / "model.json").on(scene.raster)
    assert_same(loaded.predict(scene.blowdowns), both[which].predict(scene.blowdowns), 1e-4)


@pytest.mark.parametrize("rows", [3, 100])
def test_a_triangle_solves_as_the_cholesky_factor_does(rows):
    random = np.random.default_rng(1)
    root = random.normal(size=(50, 80))
    matrix, given = root @ root.T / 80, 1000 * random.normal(size=(rows, 50))
    basis, inverse = (
        InverseCholesky.of(matrix.copy(), SILENT),
        np.linalg.inv(np.linalg.cholesky(matrix)),
    )
    np.testing.assert_allclose(given @ basis, given @ inverse.T, atol=0.01)
    np.testing.assert_allclose(given @ basis.T, given @ inverse, atol=0.01)
    assert basis.log_determinant == pytest.approx(-np.linalg.slogdet(matrix)[1] / 2, abs=1e-5)


def test_cancel_is_heard_between_the_blocks_of_a_factor():
    def cancel(done):
        if done:
            raise Cancelled

    with pytest.raises(Cancelled):
        InverseCholesky.of(np.eye(600), Progress(cancel))


def test_neighbourhoods_hold_every_plot_once_and_keep_clusters_whole():
    centres = np.random.default_rng(1).uniform(0, 50_000, (200, 1, 2)) + np.eye(4, 2)
    groups = neighbourhoods(centres.reshape(-1, 2))
    assert sorted(np.concatenate(groups)) == list(range(800))
    assert all(len(group) <= 200 and set(np.bincount(group // 4)) <= {0, 4} for group in groups)


@pytest.mark.slow
def test_species_and_value_are_fits_of_their_own_though_they_keep_no_factors():
    scene = inventory()
    spruce = np.random.default_rng(4).uniform(0.3, 0.7, 540) * scene.volumes
    model = scene.fit(species={"spruce": spruce})
    assert model._fit.species["spruce"].conditionals[0].basis is None
    loss = model.predict(scene.blowdowns, groups=scene.groups, prices="spruce=90; 50")
    assert (
        disagreement(loss.totals.species["spruce"], scene.but(volumes=spruce).loss().totals) < 0.01
    )
    worth = scene.but(volumes=40 * spruce + 50 * scene.volumes).loss()
    assert disagreement(loss.value, worth) < 0.01
    assert disagreement(loss.totals.value, worth.totals) < 0.01
