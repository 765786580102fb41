import numpy as np
import pytest
from scenes import BOTTOM, CELL, LEFT, TOP, rectangle, summary
from shapely.geometry import box

from blowdown.cos_engine import BlowdownError, Options, Raster
from blowdown.cos_engine.frontend import map_stock

HALVES = ([rectangle(0, 0, 240, 360), rectangle(240, 0, 480, 300)], ["west", "EAST"])


def mapped(model, *arguments, **keywords):
    frame, tiles = map_stock(model, *arguments, **keywords)
    bands = np.full((2, frame.rows, frame.columns), np.nan)
    for tile in tiles:
        bands[:, tile.rows, tile.columns] = tile.median, tile.width
    return frame, bands


def assert_equals_predictions(model, frame, bands, level=0.95, region=lambda square: None):
    """On a sample of the cells, which is all of a small map."""
    order = np.random.default_rng(0).permutation(bands[0].size)[:300]
    rows, columns = np.unravel_index(order, bands[0].shape)
    side, grid = frame.grid.cell, frame.grid
    corners = zip(grid.left + columns * side, grid.top - rows * side)
    squares = [box(x, y - side, x + side, y) for x, y in corners]
    loss = model.predict(squares, regions=map(region, squares))
    median, lower, upper = summary(loss.per_hectare, level)
    found = bands[:, rows, columns]
    assert np.array_equal(np.isnan(found[0]), np.isnan(median))
    assert np.nanmax(np.abs(found - [median, upper - lower]) / (upper - lower)) < 0.01


@pytest.mark.slow
@pytest.mark.parametrize("method", ["cos", "block"])
@pytest.mark.parametrize("size", [20, 37.3, 150])
def test_each_cell_equals_the_prediction_for_its_square(scene, method, size):
    model = scene.fit(options=Options(method=method))
    frame, bands = mapped(model, size)
    assert (frame.rows, frame.columns) == (np.ceil(360 / size), np.ceil(480 / size))
    assert (frame.grid.left, frame.grid.top) == (LEFT, TOP)
    assert_equals_predictions(model, frame, bands)


def test_cells_smaller_than_the_rasters_across_several_tiles_at_any_level(model):
    bounds = (LEFT - 20.5, BOTTOM + 120.2, LEFT + 470, BOTTOM + 140)
    assert_equals_predictions(model, *mapped(model, 1.5, bounds, level=0.8), level=0.8)


def test_squares_without_heights_stay_empty(scene, model):
    gappy = model.on(
        Raster(np.where(np.arange(120) < 47, np.nan, scene.heights), (LEFT, TOP), CELL)
    )
    frame, bands = mapped(gappy, 40)
    assert np.isnan(bands[:, :, :5]).all() and np.isfinite(bands[:, :, 5:]).all()
    assert_equals_predictions(gappy, frame, bands)


def test_each_square_takes_the_slope_of_its_region_and_none_outside_all(scene):
    model = scene.fit(regions=scene.plot_regions)
    assert np.isnan(mapped(model, 30, regions=HALVES)[1][0]).sum() == 2 * 8
    frame, bands = mapped(model, 30, (LEFT, BOTTOM, LEFT + 480, BOTTOM + 300), HALVES)
    assert_equals_predictions(
        model, frame, bands, region=lambda it: "West" if it.centroid.x < LEFT + 240 else "East"
    )
    with pytest.raises(BlowdownError, match="regions' polygons"):
        map_stock(model, 30)


@pytest.mark.parametrize(("size", "bounds"), [(0, None), (np.nan, None), (10, (5, 5, 5, 9))])
def test_a_map_without_cells_is_refused(model, size, bounds):
    with pytest.raises(BlowdownError, match="cell size above zero"):
        map_stock(model, size, bounds)
