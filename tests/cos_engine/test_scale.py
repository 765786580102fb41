"""The short cuts that make large storms affordable. Times belong to the benchmark."""

import sys

import numpy as np
import oracle
import pytest
import shapely.wkb
from scenes import CELL, LEFT, TOP, assert_same, disagreement, placed, smooth
from scipy.signal import fftconvolve
from scipy.sparse import csr_matrix
from shapely.geometry import Point, Polygon, box

from blowdown import cos_engine
from blowdown.cos_engine import Raster
from blowdown.cos_engine.base.progress import SILENT
from blowdown.cos_engine.covariance import pieces, quadtrees, shared_cells, supports
from blowdown.cos_engine.covariance.distances import KNOTS
from blowdown.cos_engine.covariance.kernels import Kernel
from blowdown.cos_engine.frontend import map_stock
from blowdown.cos_engine.geometry import area_fractions, outlines, repair
from blowdown.cos_engine.geometry.grid import Grid
from blowdown.cos_engine.geometry.outlines import Outlines
from blowdown.cos_engine.geometry.repair import read_polygons
from blowdown.cos_engine.inputs.raster_means import means, square_means
from blowdown.cos_engine.stages import stage1_quadrature
from blowdown.cos_engine.stages.mixture import Mixture

UNIT_GRID = Grid(0, 0, 1.0)
TABLE = Kernel()(KNOTS, np.array([30.0, 3000.0]))


def as_total(outlines):
    measured = pieces.measure(outlines, UNIT_GRID, TABLE, np.empty((0, 4), dtype=np.int64))
    everything = csr_matrix(np.ones((1, outlines.count)))
    return supports.combine(measured, everything, everything @ outlines.areas, TABLE)


def lattice(count, step):
    return np.mgrid[:count, :count].reshape(2, -1).T * step


def by_convolution(posterior, heights, masks, values):
    """The last mask's median and bounds given the others, with exact sums over all cells."""
    n, weights = len(values), masks / masks.sum(axis=(1, 2), keepdims=True)
    flat = csr_matrix(weights.reshape(n + 1, -1))
    design = np.column_stack([np.ones(n + 1), flat @ heights.ravel()])
    overlap, lags = (flat @ flat.T).toarray(), np.arange(1 - len(heights), len(heights))
    corners = np.array([np.argwhere(mask)[0] for mask in masks[:-1]])
    offsets = corners[:, None] - corners + len(heights) - 1
    # The plots are congruent, so their correlation depends on their offset alone.
    plot_lags = np.outer(*[np.array([1, 2, 3, 2, 1]) / 9] * 2)
    components = []
    for index, range_ in enumerate(posterior.ranges):
        kernel = oracle.rho(np.hypot(lags[:, None], lags), range_)
        c = np.empty((n + 1, n + 1))
        c[:n, :n] = fftconvolve(kernel, plot_lags, "same")[offsets[..., 0], offsets[..., 1]]
        c[n] = c[:, n] = flat @ fftconvolve(weights[-1], kernel, "same").ravel()
        for node in np.flatnonzero(posterior.range_index == index):
            joint = posterior.spatial_variance[node] * c + posterior.nugget[node] * overlap
            system = np.block([[joint[:n, :n], design[:n]], [design[:n].T, np.zeros((2, 2))]])
            wanted = np.append(joint[n, :n], design[n])
            solved = np.linalg.solve(system, wanted)
            components.append([solved[:n] @ values, np.sqrt(joint[n, n] - solved @ wanted)])
    mixture = Mixture(*np.transpose(components)[:, None], posterior.weights, posterior.dof)
    return [mixture.quantile(probability) for probability in (0.5, 0.025, 0.975)]


@pytest.mark.slow
@pytest.mark.parametrize(("step", "range_"), [(5, 10), (9, 100), (20, 200)])
def test_a_polygon_that_holds_hundreds_of_exact_plots_is_as_by_brute_force(step, range_):
    """Nearly all of its variance cancels, which leaves little room for error."""
    random, side = np.random.default_rng(1), 16 * step
    corners = lattice(16, step) + random.integers(0, step - 3, (256, 2))
    masks = np.zeros((257, side, side), dtype=bool)
    for mask, (row, column) in zip(masks, corners):
        mask[row : row + 3, column : column + 3] = True
    masks[-1, 5:-7, 11:-3] = True
    heights = random.uniform(10, 30, (side, side))
    stock = (
        500 + 20 * heights + 100 * cos_engine.example.gaussian_field(random, (side,) * 2, range_)
    )
    values = np.array([stock[mask].mean() for mask in masks[:-1]])

    plots = [box(column, -row - 3, column + 3, -row) for row, column in corners]
    model = cos_engine.fit(Raster(heights, (0, 0), 1.0), plots, values)
    loss = model.predict([box(11, 7 - side, side - 3, -5)])
    wanted = by_convolution(model._fit.posterior, heights, masks, values)
    assert disagreement(loss.per_hectare, wanted) < 0.007


@pytest.mark.slow
@pytest.mark.parametrize("kernel", ["exponential", "matern32", "spherical"])
def test_stage_one_predicts_as_a_far_finer_rule_does(scene, monkeypatch, kernel):
    options, integrate = cos_engine.Options(kernel=kernel), stage1_quadrature.integrate
    found = scene.loss(options=options)
    fine = stage1_quadrature.Resolution(ranges=48, shares=12, points=128, range_step=0.1)
    monkeypatch.setattr(
        stage1_quadrature, "integrate", lambda *given, **_: integrate(*given, rule=fine)
    )
    assert_same(found, scene.loss(options=options), 0.005)


def test_a_totals_work_grows_with_its_polygons_and_not_with_their_square(monkeypatch):
    counted, binned = [], quadtrees.binned

    def counting(distances, weights, row_starts):
        counted[-1] += len(weights)
        return binned(distances, weights, row_starts)

    monkeypatch.setattr(quadtrees, "binned", counting)
    for count in (30, 120):
        counted.append(0)
        as_total(Outlines.squares(lattice(count, 9.1), 4.3))
    assert counted[1] < 1.5 * 16 * counted[0]


@pytest.mark.parametrize("held", [50, shared_cells.HELD_CELLS])
def test_polygons_that_tile_a_square_have_its_variance_however_few_cells_are_held(
    monkeypatch, held
):
    monkeypatch.setattr(shared_cells, "HELD_CELLS", held)
    monkeypatch.setattr(area_fractions, "BATCH_STEPS", 1000)
    tiled = as_total(Outlines.squares(lattice(20, 5.3) * (1, -1), 5.3))
    whole = as_total(Outlines.squares(np.zeros((1, 2)), 20 * 5.3))
    np.testing.assert_allclose(tiled.nugget, whole.nugget, rtol=1e-9)
    np.testing.assert_allclose(tiled.own, whole.own, rtol=0.003)


def test_a_thin_ring_around_a_vast_hole_costs_only_its_own_cells():
    ring = Point(0, 0).buffer(20_000).difference(Point(0, 0).buffer(19_997))
    cut = area_fractions.cut(read_polygons([ring])[0])
    assert len(cut.owners) < 2000
    assert cut.areas[0] == pytest.approx(ring.area, rel=1e-9)


@pytest.mark.slow
def test_a_comb_keeps_every_cells_fraction_when_a_cut_crosses_all_its_teeth():
    comb = box(0.3, 0.2, 40.1, 2.7)
    for x in np.arange(1, 38, 5.2):
        comb = comb.union(Polygon([(x, 1), (x + 2.4, 1), (x + 1.9, 300), (x + 0.7, 290)]))
    found = np.zeros((500, 200))
    for cells in area_fractions.cells(area_fractions.cut(read_polygons([comb])[0])):
        np.add.at(found, (cells.row, cells.column), cells.share)
    for (column, row), share in oracle.cover(comb, 0, 500, 1.0).items():
        found[499 - row, column] -= share
    assert np.abs(found).max() < 1e-9


def test_a_large_polygon_and_a_map_read_the_raster_a_window_at_a_time(model):
    sizes = []

    def read(rows, columns):
        sizes.append((rows.stop - rows.start) * (columns.stop - columns.start))
        return np.full((rows.stop - rows.start, columns.stop - columns.start), 20.0)

    fine = model.on(Raster.windowed(read, (2000, 2000), (LEFT, 0.25, 0, TOP, 0, -0.25)))
    fine.predict([box(LEFT, TOP - 500, LEFT + 500, TOP)])
    list(map_stock(fine, 50)[1])
    assert max(sizes) < 700_000


def test_only_the_invalid_one_of_many_overlapping_polygons_is_repaired():
    geometries = [box(i, 0, i + 5, 5).wkb for i in range(150)]
    geometries[3] = shapely.wkb.dumps(box(0, 0, 5, 5), big_endian=True)
    geometries[4] = Polygon([(0, 0, 1), (5, 0, 2), (5, 5, 3), (0, 5, 4)]).wkb
    geometries[70] = Polygon([(0, 0), (10, 5), (10, 0), (0, 5)]).wkb
    outlines, repaired = read_polygons(geometries)
    assert np.flatnonzero(repaired).tolist() == [70]
    np.testing.assert_allclose(outlines.areas, 25)


@pytest.mark.slow
@pytest.mark.parametrize("side", [0.7, 6.0, 37.3, 900.0])
@pytest.mark.parametrize(
    "geotransform",
    [(0, 2, 0, 0, 0, -2), (0, 1, 0, -900, 0, 3), (900, -1, 0, 0, 0, -1), (0, 2, 0.3, 0, 0.3, -2)],
)
def test_the_means_of_a_maps_squares_are_those_of_any_polygon(side, geotransform):
    random = np.random.default_rng(2)
    values = np.where(random.random((900, 900)) < 0.1, np.nan, random.uniform(0, 40, (900, 900)))
    raster = Raster.windowed(lambda *window: values[window], values.shape, geotransform)
    steps = side * np.arange(-2, min(30, 3 + 1000 // side))
    corners = np.stack(np.meshgrid(steps[:-1], -steps[:-2]), axis=-1).reshape(-1, 2)
    wanted = means(raster, Outlines.squares(corners, side))
    found = square_means(raster, steps, -steps[:-1], SILENT)
    assert np.isfinite(wanted[0]).any()
    np.testing.assert_allclose(found[:2], wanted[:2], atol=1e-7)


@pytest.mark.slow
@pytest.mark.parametrize("side", [0.6 * CELL, 2 * CELL, 2.3 * CELL])
def test_squares_far_from_the_plots_equal_their_own_predictions(scene, side):
    heights = 22 + 6 * smooth(np.random.default_rng(3), 3)
    model = scene.fit().on(Raster(heights, (LEFT, TOP), CELL))
    left, top = LEFT + 50.7, TOP - 61.1
    (tile,) = map_stock(model, side, (left, top - 20 * side, left + 20 * side, top))[1]
    corners = (left, top) + lattice(20, side)[:, ::-1] * (1, -1)
    stock = model.predict([box(x, y - side, x + side, y) for x, y in corners]).per_hectare
    lower, upper = stock.interval()
    errors = np.abs([tile.median.ravel() - stock.median, tile.width.ravel() - (upper - lower)])
    assert (errors / (upper - lower)).max() < 0.001


def test_the_loss_is_the_same_however_few_polygons_and_nodes_are_held_at_once(
    scene, model, monkeypatch
):
    bow_tie = placed(Polygon([(400, 100), (420, 120), (420, 100), (400, 120)]))
    polygons = [*scene.blowdowns * 10, bow_tie, None, scene.plots[3].buffer(9)]
    wanted = model.predict(polygons)
    monkeypatch.setattr(outlines, "VERTICES_AT_ONCE", 10)
    monkeypatch.setattr(repair, "CHECKED_AT_ONCE", 1)
    cramped = quadtrees.NodeStore.__init__

    def with_little_room(self, room):
        cramped(self, room if sys._getframe(1).f_code.co_name == "add" else 1)

    monkeypatch.setattr(quadtrees.NodeStore, "__init__", with_little_room)
    found = model.predict(polygons)
    assert found.flags == wanted.flags
    np.testing.assert_allclose(found.interval(), wanted.interval(), rtol=1e-6)
    np.testing.assert_allclose(found.totals.interval(), wanted.totals.interval(), rtol=1e-6)
