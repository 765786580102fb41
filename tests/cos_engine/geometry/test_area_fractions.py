import numpy as np
import oracle
import pytest
from hypothesis import given, settings
from scenes import blob
from shapely.affinity import translate
from shapely.geometry import Polygon, box
from shapes import KINDS, seeds, shape

from blowdown.cos_engine import Raster
from blowdown.cos_engine.geometry import area_fractions
from blowdown.cos_engine.geometry.grid import Grid
from blowdown.cos_engine.geometry.repair import read_polygons
from blowdown.cos_engine.inputs.raster_means import means


def cover(geometry, left, top, cell):
    pieces = area_fractions.cut(read_polygons([geometry])[0].mapped(Grid(left, top, cell).to_cells))
    found = {}
    for cells in area_fractions.cells(pieces):
        for column, row, share in zip(cells.column, cells.row, cells.share):
            found[column, row] = found.get((column, row), 0.0) + share
    return found


def assert_exact(geometry, left=0.0, top=0.0, cell=3.0):
    found, wanted = cover(geometry, left, top, cell), oracle.cover(geometry, left, top, cell)
    assert max(abs(found.get(at, 0) - wanted.get(at, 0)) for at in {*found, *wanted}) < 1e-6


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=8)
@given(seed=seeds)
def test_fractions_equal_shapelys_intersections(kind, seed):
    assert_exact(shape(kind, np.random.default_rng(seed)))


def test_fractions_are_exact_at_large_coordinates():
    polygon = translate(shape("holed", np.random.default_rng(1)), 32_500_000.1, 5_900_000.7)
    assert_exact(polygon, 32_499_000.3, 5_901_000.2)


@pytest.mark.slow
def test_fractions_are_exact_where_a_large_polygon_is_cut_into_pieces():
    random = np.random.default_rng(2)
    assert_exact(blob(random, 0, 0, 450).difference(blob(random, 0, 0, 250)))


def test_the_direction_of_a_ring_does_not_matter():
    shell, hole = [(0, 0), (20, 1), (19, 22), (1, 17)], [(5, 5), (11, 6), (8, 12)]
    for a in (1, -1):
        for b in (1, -1):
            assert_exact(Polygon(shell[::a], [hole[::b]]))


@pytest.mark.slow
@given(seed=seeds)
def test_a_mean_weights_the_cells_with_data_by_their_fractions(seed):
    random = np.random.default_rng(seed)
    values = np.where(random.random((20, 25)) < 0.2, np.nan, random.uniform(0, 40, (20, 25)))
    polygon = blob(random, *random.uniform((5, -55), (70, -5)), 25)  # it may cross the edge
    shares = oracle.cover(polygon, 0, 0, 3)
    padded = np.pad(values, (0, 20), constant_values=np.nan)
    heights = np.array([padded[row, column] for column, row in shares])
    weights = np.array(list(shares.values())) * np.isfinite(heights)
    mean, covered, *_ = means(Raster(values, (0, 0), 3), read_polygons([polygon])[0])
    assert mean[0] == pytest.approx(np.average(np.nan_to_num(heights), weights=weights), rel=1e-6)
    assert covered[0] == pytest.approx(weights.sum() * 9 / polygon.area, rel=1e-6)


def test_a_polygon_off_the_raster_has_no_mean():
    raster = Raster(np.ones((5, 5)), (0, 0), 1)
    mean, covered, *_ = means(raster, read_polygons([box(9, 9, 12, 12)])[0])
    assert np.isnan(mean[0]) and covered[0] == 0


def test_centroids_are_shapelys_for_holes_and_several_parts(scene):
    shapes = [*scene.blowdowns, *scene.plots]
    wanted = [each.centroid.coords[0] for each in shapes]
    np.testing.assert_allclose(read_polygons(shapes)[0].centroids(), wanted, rtol=0, atol=1e-6)
