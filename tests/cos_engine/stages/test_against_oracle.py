"""All three stages, for every option of the model, against the plain implementation."""

from functools import cache

import numpy as np
import oracle
import pytest
from scenes import CELL, LEFT, TOP, disagreement, forest, rectangle, side_of, smooth, summary
from scipy.linalg import block_diag
from shapely.geometry import box
from shapely.ops import unary_union

from blowdown.cos_engine import Options, Priors, Raster

CUSTOM = Priors(None, (3.0, 9000.0), (2.5, 60_000.0), (3.0, 60.0), taper=0.0)
CASES = {
    "automatic": Options(),
    "published": Options(priors=Priors()),
    "custom": Options(priors=CUSTOM),
    "matern32": Options(kernel="matern32"),
    "spherical": Options(kernel="spherical"),
    "tapered": Options(taper=150),
    "published without its taper": Options(priors=Priors(), taper=0),
}


@cache
def cells():
    scene = forest()
    return oracle.Cells.of(scene.plots + scene.blowdowns, LEFT, TOP, CELL)


@cache
def correlation(range_, kernel, taper):
    return cells().correlation(range_, kernel, taper)


def with_totals(scene):
    """The matrix that appends each group's mean and the grand mean; the targets' hectares."""
    areas = np.array([polygon.area for polygon in scene.blowdowns]) / 10_000
    members = [np.array(scene.groups) == name for name in sorted(set(scene.groups))]
    sums = np.vstack([np.diag(areas), np.array(members) * areas, areas])
    hectares = sums.sum(axis=1)
    return block_diag(np.eye(len(scene.plots)), sums / hectares[:, None]), hectares


def plain(scene, design, options=Options(), correlation=correlation, overlap=None):
    mix, hectares = with_totals(scene)
    priors = options.priors
    taper = options.taper if options.taper is not None else priors.taper if priors else 0.0
    found = oracle.posterior(
        scene.volumes,
        mix @ design,
        lambda range_: mix @ correlation(range_, options.kernel, taper) @ mix.T,
        mix @ (cells().overlap() if overlap is None else overlap) @ mix.T,
        oracle.range_bounds(scene.plots, priors),
        priors,
    )
    found.means, found.sds = found.means * hectares, found.sds * hectares
    return found


def on_height(scene):
    heights = cells().mean_of(scene.heights)
    return np.column_stack([np.ones(len(heights)), heights])


def assert_agrees(loss, wanted, level=0.95):
    found = np.hstack([summary(loss, level), summary(loss.totals, level)])
    bounds = np.maximum(wanted.summary(level), 0)
    assert disagreement(found, bounds) < 0.01
    error = np.append(loss.mean, loss.totals.mean) - wanted.mean()
    assert np.all(np.abs(error) < 0.01 * (bounds[2] - bounds[1]))


@pytest.fixture(scope="module")
def default(scene):
    return plain(scene, on_height(scene))


@pytest.mark.slow
@pytest.mark.parametrize("case", list(CASES)[1:])  # the default follows, at several levels
def test_polygons_and_totals_agree(scene, case):
    assert_agrees(scene.loss(options=CASES[case]), plain(scene, on_height(scene), CASES[case]))


@pytest.mark.slow
@pytest.mark.parametrize("level", [0.5, 0.95, 0.99])
def test_any_credible_level_agrees(loss, default, level):
    assert_agrees(loss, default, level)


@pytest.mark.slow
@pytest.mark.parametrize("threshold", [0.1, 4.0, 150.0, 420.0])
def test_the_chance_of_exceeding_a_threshold_agrees(loss, default, threshold):
    found = np.append(loss.exceeds(threshold), loss.totals.exceeds(threshold))
    np.testing.assert_allclose(found, 1 - default.cdf(threshold), atol=0.005)


@pytest.mark.slow
def test_slopes_by_region_agree(scene):
    ones, heights = on_height(scene).T
    west = np.array([side_of(each) == "West" for each in scene.plots + scene.blowdowns])
    model = scene.fit(regions=scene.plot_regions)
    loss = model.predict(scene.blowdowns, groups=scene.groups, regions=scene.blowdown_regions)
    assert_agrees(loss, plain(scene, np.column_stack([ones, heights * west, heights * ~west])))


@pytest.mark.slow
def test_a_further_predictor_on_another_grid_agrees(scene):
    values, grid = 900 + 80 * smooth(np.random.default_rng(1), 2, (40, 50)), (LEFT - 7, TOP + 5, 11)
    elevation = oracle.Cells.of(scene.plots + scene.blowdowns, *grid).mean_of(values)
    scene = scene.but(volumes=scene.volumes + elevation[: len(scene.plots)] - 900)
    loss = scene.loss(predictors=[Raster(values, grid[:2], grid[2])])
    assert_agrees(loss, plain(scene, np.column_stack([on_height(scene), elevation])))


@pytest.mark.slow
@pytest.mark.parametrize("priors", [None, Priors()])
def test_the_block_method_agrees(scene, priors):
    side, count = np.sqrt(np.mean([plot.area for plot in scene.plots])), len(scene.plots)
    coarse = oracle.Cells.of(scene.blowdowns, LEFT, TOP, side)
    squares = [
        box(x, y - side, x + side, y) for x, y in coarse.places * (side, -side) + (LEFT, TOP)
    ]
    frame = box(LEFT, TOP - CELL * len(scene.heights), LEFT + CELL * scene.heights.shape[1], TOP)
    on_raster = [square.intersection(frame.buffer(-1e-6)) for square in squares]
    heights = oracle.Cells.of(scene.plots + on_raster, LEFT, TOP, CELL).mean_of(scene.heights)
    centres = np.array([each.centroid.coords[0] for each in scene.plots + squares])
    points = oracle.Cells(centres, block_diag(np.eye(count), coarse.weights), 1.0)
    wanted = plain(
        scene,
        points.weights @ np.column_stack([np.ones(len(heights)), heights]),
        Options(priors=priors, taper=0),
        points.correlation,
        points.overlap(),
    )
    assert_agrees(scene.loss(options=Options(priors=priors, method="block")), wanted)


@pytest.mark.slow
def test_overlapping_plots_and_a_polygon_that_holds_whole_plots_agree(scene):
    beside = scene.plots[3].buffer(3).difference(box(0, 0, scene.plots[3].centroid.x, 1e7))
    scene = scene.with_plots([beside], [scene.volumes[3] + 30])
    holder = unary_union(scene.plots[:2]).convex_hull.buffer(2)
    scene = scene.but(blowdowns=[holder, scene.plots[3].buffer(6)], groups=["a", "b"])
    own = oracle.Cells.of(scene.plots + scene.blowdowns, LEFT, TOP, CELL)
    design = np.column_stack([np.ones(len(own.weights)), own.mean_of(scene.heights)])
    assert_agrees(scene.loss(), plain(scene, design, Options(), own.correlation, own.overlap()))


@pytest.mark.slow
def test_single_cells_within_a_far_larger_plot_agree(scene):
    large = rectangle(60, 240, 150, 300)
    scene = scene.with_plots([large, rectangle(101, 269, 102, 270)], [600, 900])
    small = [rectangle(105, 269, 106, 270), rectangle(81, 253, 82, 254)]
    scene = scene.but(blowdowns=small, groups=["a", "b"])
    own = oracle.Cells.of(scene.plots + scene.blowdowns, LEFT, TOP, CELL)
    design = np.column_stack([np.ones(len(own.weights)), own.mean_of(scene.heights)])
    assert_agrees(scene.loss(), plain(scene, design, Options(), own.correlation, own.overlap()))


@pytest.mark.slow
@pytest.mark.parametrize("case", ["automatic", "custom"])
def test_parameters_and_plot_effects_agree(scene, case):
    """β is a target with no ground, and ω at a plot one with no trend and no nugget."""
    options, n = CASES[case], len(scene.plots)
    with_effects = np.vstack([np.eye(n), np.zeros((2, n)), np.eye(n)])
    wanted = oracle.posterior(
        scene.volumes,
        np.vstack([on_height(scene)[:n], np.eye(2), np.zeros((n, 2))]),
        lambda at: with_effects @ correlation(at, "exponential", 0.0)[:n, :n] @ with_effects.T,
        block_diag(cells().overlap()[:n, :n], np.zeros((n + 2, n + 2))),
        oracle.range_bounds(scene.plots, options.priors),
        options.priors,
    )
    model = scene.fit(options=options)
    found = {name: [it.median, it.lower, it.upper] for name, it in model.parameters().items()}
    beta = np.transpose([found["intercept"], found["height"]])
    assert disagreement(np.hstack([beta, summary(model.plot_effects())]), wanted.summary()) < 0.01
    for name, values in zip(("spatial_variance", "nugget", "range"), wanted.parameters.T):
        # The oracle's nodes are discrete, so look half a step of its grid to either side.
        for probability, value in zip((0.5, 0.025, 0.975), found[name]):
            below, above = (wanted.weights @ (values < value * step) for step in (0.89, 1.12))
            assert below - 0.005 < probability < above + 0.005
