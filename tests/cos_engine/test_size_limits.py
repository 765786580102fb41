"""Each refusal comes before heavy work: a vast raster fails the test if it is read at all."""

import tracemalloc

import numpy as np
import pytest
from scenes import BOTTOM, CELL, LEFT, TOP, assert_same, placed, rectangle
from shapely.geometry import Point

from blowdown import cos_engine
from blowdown.cos_engine import BlowdownError, Options, Raster
from blowdown.cos_engine.frontend import map_stock


def never_read(rows, columns):
    pytest.fail("the raster was read before the refusal")


def vast(left=LEFT + 1000):
    """500 km across, in cells of 0.5 m. By default it lies beside the scene."""
    return Raster.windowed(never_read, (10**6, 10**6), (left, 0.5, 0, TOP, 0, -0.5))


def assert_refused(limit, work):
    tracemalloc.start()
    try:
        with pytest.raises(BlowdownError, match=limit):
            work()
        assert tracemalloc.get_traced_memory()[1] < 50e6
    finally:
        tracemalloc.stop()


def test_too_many_plots_are_refused():
    plots = [placed(Point(5, 5))] * 8001
    assert_refused("8,000", lambda: cos_engine.fit(vast(LEFT), plots, np.ones(8001), radius=9))


def test_a_radius_in_the_wrong_unit_is_refused(scene):
    points = scene.but(plots=scene.centres)
    assert_refused("radius is in metres", lambda: points.fit(vast(LEFT), radius=2000))


def test_too_many_plots_for_stan_are_refused():
    plots, stan = [placed(Point(x, 5)) for x in range(401)], Options(sampler="stan")
    assert_refused(
        "400", lambda: cos_engine.fit(vast(LEFT), plots, range(401), radius=1, options=stan)
    )


def test_too_many_polygons_are_refused(scene, model):
    assert_refused("1,000,000", lambda: model.on(vast()).predict(scene.blowdowns[:1] * 1_000_001))


def test_a_polygon_of_too_many_cells_is_refused_by_name(model):
    huge = rectangle(2000, -100_000, 100_000, 0)
    assert_refused("Polygon B7", lambda: model.on(vast()).predict([huge], names=["B7"]))


def test_a_map_of_too_many_cells_is_refused(model):
    assert_refused("100,000,000", lambda: map_stock(model.on(vast()), 10))
    assert_refused("100,000,000", lambda: map_stock(model, 1e-3, (LEFT, BOTTOM, LEFT + 99, TOP)))


@pytest.mark.slow
def test_too_many_draws_are_refused(model, loss):
    assert_refused("30,000,000", lambda: loss.draws(10**7))
    many = model.predict(
        [rectangle(x, y, x + 1, y + 1) for x in range(0, 305, 5) for y in range(0, 250, 5)]
    )
    assert_refused("3,000", many.draws)


def test_too_many_planned_plots_are_refused(model):
    beside = [rectangle(2000, 0, 2050, 50)]
    assert_refused("200", lambda: model.on(vast()).plan_plots(beside, 201, 9))
    assert_refused("radius is in metres", lambda: model.on(vast()).plan_plots(beside, 5, 2000))


@pytest.mark.slow
def test_200_hectares_on_half_metre_cells_take_little_memory_and_report_steadily(scene):
    def read(rows, columns):
        row, column = np.ogrid[rows, columns]
        return scene.heights[row // 8 % 90, column // 8 % 120]

    def predict(raster, progress=None):
        return scene.fit(raster).predict([placed(Point(900, -500).buffer(800))], progress=progress)

    reports = [0.0]
    tracemalloc.start()
    try:
        fine = predict(
            Raster.windowed(read, (9000, 9000), (LEFT, 0.5, 0, TOP, 0, -0.5)), reports.append
        )
        assert tracemalloc.get_traced_memory()[1] < 200e6
    finally:
        tracemalloc.stop()
    assert np.diff(reports).max() < 0.25
    assert_same(fine, predict(Raster(np.tile(scene.heights, (6, 4)), (LEFT, TOP), CELL)))
