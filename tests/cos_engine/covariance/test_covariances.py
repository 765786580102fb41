from itertools import product

import numpy as np
import oracle
import pytest
from hypothesis import given, settings
from scenes import blob
from scipy.sparse import csr_matrix, identity
from scipy.spatial.distance import cdist
from shapely.affinity import translate
from shapely.geometry import LineString, Point, box
from shapely.ops import unary_union
from shapes import KINDS, seeds, shape

from blowdown.cos_engine.covariance import pieces, supports
from blowdown.cos_engine.covariance.distances import KNOTS
from blowdown.cos_engine.covariance.kernels import Kernel
from blowdown.cos_engine.geometry.grid import Grid
from blowdown.cos_engine.geometry.repair import read_polygons

CELL = 3.0
RANGES = np.array([15.0, 100.0, 1000.0, 50_000.0])
ERROR = 0.003  # in correlation


def as_supports(geometries, table, plot_frames=None, members=None):
    outlines, _ = read_polygons(geometries)
    measured = pieces.measure(outlines, Grid(0, 0, CELL), table, plot_frames)
    members = identity(len(geometries), format="csr") if members is None else members
    areas = members @ outlines.areas / CELL**2
    return supports.combine(measured, members, areas, table), measured.frames


def assert_as_brute_force(plots, polygons, kernel=Kernel(), members=None):
    table = kernel(KNOTS * CELL, RANGES)
    measured, frames = as_supports(plots, table)
    predicted, _ = as_supports(polygons, table, frames, members)
    if members is not None:
        polygons = [unary_union([polygons[i] for i in row.indices]) for row in members]
    cells, n = oracle.Cells.of([*plots, *polygons], 0, 0, CELL), len(plots)

    between = supports.correlations(predicted, measured, table)
    among = supports.MutualDistances.of(measured)
    for index, range_ in enumerate(RANGES):
        wanted = cells.correlation(range_, kernel.shape, kernel.taper)
        mutual = among.correlation(table[:, index], measured.own[:, index])
        np.testing.assert_allclose(mutual, wanted[:n, :n], atol=ERROR)
        np.testing.assert_allclose(between[index], wanted[n:, :n], atol=ERROR)
        np.testing.assert_allclose(predicted.own[:, index], wanted.diagonal()[n:], rtol=0.01)

    wanted, exact = cells.overlap(), {"rtol": 1e-5, "atol": 1e-9}
    among_plots = supports.mutual_overlaps(measured).toarray()
    np.testing.assert_allclose(among_plots, wanted[:n, :n], **exact)
    shared = supports.overlaps(predicted, measured).toarray()
    np.testing.assert_allclose(shared, wanted[n:, :n], **exact)
    np.testing.assert_allclose(predicted.nugget, wanted.diagonal()[n:], **exact)


def round_plots(random, count=3):
    return [Point(*random.uniform(-50, 50, 2)).buffer(random.uniform(6, 20)) for _ in range(count)]


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=3)
@given(seed=seeds)
def test_covariances_with_plots_equal_the_sum_over_all_pairs_of_cells(kind, seed):
    random = np.random.default_rng(seed)
    assert_as_brute_force(round_plots(random), [shape(kind, random), shape(kind, random)])


@pytest.mark.slow
@settings(max_examples=5)
@given(seed=seeds)
def test_overlapping_plots_of_several_cells_have_the_brute_force_covariances(seed):
    """A single cell within a far larger plot errs by up to 0.006 at a range of five cells.

    test_against_oracle.py holds that case to the accuracy of its predictions.
    """
    random = np.random.default_rng(seed)
    plots = [shape(kind, random, reach=15) for kind in KINDS if kind != "tiny"]
    assert_as_brute_force(plots, [shape("ragged", random, reach=15)])


@pytest.mark.slow
@settings(max_examples=5)
@given(seed=seeds)
def test_a_total_is_one_support_even_where_its_polygons_share_cells(seed):
    random = np.random.default_rng(seed)
    whole, x = blob(random, 0, 0, 40), random.uniform(-9, 9)
    halves = [whole.intersection(box(*sides)) for sides in ((-50, -50, x, 50), (x, -50, 50, 50))]
    others = [blob(random, 70 + 30 * step, random.uniform(-90, 90), 12) for step in range(4)]
    members = csr_matrix([[1.0, 1, 1, 1, 1, 1], [1, 0, 1, 0, 0, 1]])
    assert_as_brute_force(round_plots(random), halves + others, members=members)


@pytest.mark.parametrize("kernel", [Kernel("matern32"), Kernel("spherical"), Kernel(taper=80)])
def test_every_kernel_and_the_taper_give_the_brute_force_covariances(kernel):
    random = np.random.default_rng(5)
    assert_as_brute_force(round_plots(random), [shape(kind, random) for kind in KINDS], kernel)


@pytest.mark.slow
def test_a_polygon_longer_than_a_window_has_the_brute_force_covariances():
    strip = box(-500, -4, 500, 7).union(box(-5, -300, 3, 300))
    assert_as_brute_force(round_plots(np.random.default_rng(6)), [strip])


def weights_by_distance(geometry):
    """Return the distances between its cells, and the sum of cover · cover at each."""
    cover = oracle.cover(geometry, 0, 0, 1.0)
    cells, shares = np.array(list(cover)), np.array(list(cover.values()))
    squares = cdist(cells, cells, "sqeuclidean").round().astype(int)
    weights = np.bincount(squares.ravel(), np.outer(shares, shares).ravel())
    return np.sqrt(np.arange(len(weights))), weights


@pytest.mark.slow
@pytest.mark.parametrize("side", [15, 45, 125, 250])
def test_the_longest_waves_give_the_variance_of_round_and_thin_shapes(side):
    """The error counts against C(B, B), or against 1 - C(B, B) where that is what plots leave."""
    disc, slanting = Point(side / 2, -side / 2).buffer(19), LineString([(2, -2), (side, -side)])
    shapes = [disc, box(0.3, -1.3, side, -0.3), box(0, -6, side, 0), slanting.buffer(1.2)]
    shapes = [translate(each, 0, -300 * at) for at, each in enumerate(shapes)]
    outlines, no_plots = read_polygons(shapes)[0], np.empty((0, 4), dtype=np.int64)
    pairs = [weights_by_distance(each) for each in shapes]
    for kernel, range_ in product(
        ["exponential", "matern32", "spherical"], [4.0, 12, 60, 400, 5000]
    ):
        table = Kernel(kernel)(KNOTS, np.array([range_]))
        found = pieces.measure(outlines, Grid(0, 0, 1.0), table, no_plots).own[:, 0]
        for each, sums, (distances, weights) in zip(shapes, found, pairs):
            wanted = weights @ oracle.rho(distances, range_, kernel)
            assert abs(sums - wanted) < 0.02 * min(wanted, each.area**2 - wanted), (kernel, range_)
