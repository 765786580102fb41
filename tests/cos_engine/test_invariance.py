import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scenes import (
    BOTTOM,
    CELL,
    COLUMNS,
    LEFT,
    ROWS,
    TOP,
    assert_same,
    disagreement,
    placed,
    summary,
)
from shapely.affinity import affine_transform, translate
from shapely.geometry import Point, box
from shapes import KINDS, seeds, shape

from blowdown import cos_engine
from blowdown.cos_engine import Options, Priors, Raster

few = settings(max_examples=4)


def transformed(scene, matrix):
    plots, blowdowns = (
        [affine_transform(each, matrix) for each in some] for some in (scene.plots, scene.blowdowns)
    )
    return scene.but(plots=plots, blowdowns=blowdowns)


@pytest.mark.slow
@few
@given(dx=st.floats(-3e7, 3e7), dy=st.floats(-1e7, 1e7))
def test_moving_the_scene_changes_nothing(scene, loss, dx, dy):
    raster = Raster(scene.heights, (LEFT + dx, TOP + dy), CELL)
    assert_same(transformed(scene, [1, 0, 0, 1, dx, dy]).loss(raster), loss, 1e-3)


def test_mirroring_the_scene_changes_nothing(scene, loss):
    east_west = transformed(scene, [-1, 0, 0, 1, 2 * LEFT + COLUMNS * CELL, 0])
    assert_same(east_west.but(heights=scene.heights[:, ::-1]).loss(), loss, 2e-3)
    north_south = transformed(scene, [1, 0, 0, -1, 0, TOP + BOTTOM])
    assert_same(north_south.but(heights=scene.heights[::-1]).loss(), loss, 2e-3)


def test_turning_the_scene_by_a_right_angle_changes_nothing(scene, loss):
    turned = transformed(scene, [0, -1, 1, 0, LEFT + TOP, TOP - LEFT - COLUMNS * CELL])
    assert_same(turned.but(heights=np.rot90(scene.heights)).loss(), loss, 2e-3)


@pytest.mark.slow
@few
@given(seed=seeds)
def test_reordering_plots_and_polygons_changes_nothing(scene, loss, seed):
    random = np.random.default_rng(seed)
    plots, order = random.permutation(len(scene.plots)), random.permutation(len(scene.blowdowns))
    found = scene.but(
        plots=[scene.plots[at] for at in plots],
        volumes=scene.volumes[plots],
        blowdowns=[scene.blowdowns[at] for at in order],
        groups=[scene.groups[at] for at in order],
    ).loss()
    assert disagreement(found, summary(loss)[:, order]) < 1e-3
    assert disagreement(found.totals, loss.totals) < 1e-3


@pytest.mark.parametrize("factor", [1e-6, 1e6])
def test_scaling_the_volumes_scales_the_results(scene, loss, factor):
    found = scene.but(volumes=scene.volumes * factor).loss()
    assert disagreement(found, summary(loss) * factor) < 1e-4
    assert disagreement(found.totals, summary(loss.totals) * factor) < 1e-4


def test_the_unit_of_height_does_not_matter(scene, loss):
    assert_same(scene.but(heights=scene.heights / 0.3048).loss(), loss, 1e-4)


def test_a_polygon_gets_the_same_result_alone_as_among_others(scene, model, loss):
    alone = [summary(model.predict([polygon]))[:, 0] for polygon in scene.blowdowns]
    assert disagreement(np.transpose(alone), loss) < 1e-3


@pytest.mark.slow
@pytest.mark.parametrize("method", ["cos", "block"])
@few
@given(seed=seeds)
def test_cutting_a_polygon_in_four_keeps_its_mean_and_its_total(scene, method, seed):
    model, random = scene.fit(options=Options(method=method)), np.random.default_rng(seed)
    polygon = placed(translate(shape("holed", random), 240, 180))
    x, y = polygon.centroid.coords[0] + random.uniform(-9, 9, 2)
    quarters = [polygon & box(x, y, x + a, y + b) for a in (-99, 99) for b in (-99, 99)]
    whole, cut = model.predict([polygon]), model.predict(quarters)
    assert abs(cut.mean.sum() - whole.mean[0]) < 0.005 * np.ptp(whole.interval())
    assert disagreement(cut.totals, whole) < 0.005
    assert not any("overlaps" in flag for flag in cut.flags)


@pytest.mark.slow
@settings(max_examples=20)
@given(
    seed=seeds,
    count=st.integers(5, 30),
    radius=st.floats(0.3, 40),
    options=st.builds(
        Options,
        priors=st.sampled_from([None, Priors(), Priors(None)]),
        kernel=st.sampled_from(["exponential", "matern32", "spherical"]),
        taper=st.sampled_from([None, 0.0, 2.0, 300.0]),
        method=st.sampled_from(["cos", "block"]),
    ),
)
def test_bounds_are_ordered_and_finite_for_any_valid_input(scene, seed, count, radius, options):
    random = np.random.default_rng(seed)
    centres = random.uniform(40, (COLUMNS * CELL - 40, ROWS * CELL - 40), (count, 2))
    volumes = random.standard_t(2, count) * 10 ** random.uniform(-3, 5)
    volumes = np.abs(volumes) if seed % 2 else volumes
    plots = [placed(Point(*centre)) for centre in centres.tolist()]
    model = cos_engine.fit(scene.raster, plots, volumes, radius=radius, options=options)
    polygons = [placed(translate(shape(kind, random), 240, 180)) for kind in KINDS]
    loss = model.predict([*polygons, plots[0].buffer(radius)], groups=[1, 2, 1, 2, 3, 3, 4])
    for estimate in (loss, loss.per_hectare, loss.totals):
        median, lower, upper = summary(estimate)
        assert np.isfinite([median, lower, upper, estimate.mean]).all()
        assert np.all(lower <= median) and np.all(median <= upper)
        assert volumes.min() < 0 or lower.min() >= 0
