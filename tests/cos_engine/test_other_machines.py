"""Small stacks, as on macOS; 32-bit default integers and a numpy without BLAS, as on Windows."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scenes import LEFT, TOP, assert_same

from blowdown import cos_engine
from blowdown.cos_engine.base import blas
from blowdown.cos_engine.base.arrays import expand, z_order
from blowdown.cos_engine.geometry import neighbours, overlaps
from blowdown.cos_engine.geometry.grid import cell_keys, key_cells
from blowdown.cos_engine.geometry.outlines import Outlines

IN_A_SMALL_THREAD = """
import threading, numpy as np, cos_engine
from shapely.geometry import Point, box

def estimate():
    random = np.random.default_rng(1)
    heights = cos_engine.Raster(random.uniform(10, 30, (200, 200)), (0, 1000), 5)
    plots = [Point(30 + 19 * (at % 15), 30 + 27 * (at // 15)) for at in range({plots})]
    model = cos_engine.fit(heights, plots, random.normal(500, 50, {plots}), radius=10)
    loss = model.predict([box(100, 100, 300, 200), box(250, 150, 400, 400)])
    loss.totals.interval(0.95), loss.draws(10), model.cross_validate(2)
    print("done")

threading.stack_size(512 * 1024)
threading.Thread(target=estimate).start()
"""


def narrow(*values):
    return np.array(values, dtype=np.int32)


@pytest.fixture
def default_int32(monkeypatch):
    """Where numpy chooses the type of an index array, it chooses as numpy 1 does on Windows."""

    def narrowing(function):
        def narrowed(*arguments, **keywords):
            made = function(*arguments, **keywords)
            is_ours = "cos_engine." in sys._getframe(1).f_globals["__name__"]
            is_given = "dtype" in keywords or any(
                isinstance(it, np.ndarray) and it.dtype == np.int64 for it in arguments
            )
            return (
                made.astype(np.int32)
                if is_ours and made.dtype == np.int64 and not is_given
                else made
            )

        return narrowed

    for name in ("arange", "array", "cumsum", "full", "select"):
        monkeypatch.setattr(np, name, narrowing(getattr(np, name)))


@pytest.mark.slow
@pytest.mark.parametrize("plots", [210, 510])
def test_a_whole_estimate_runs_in_a_thread_with_512_kb_of_stack(monkeypatch, plots):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "2")  # with one, it needs little stack
    command = [sys.executable, "-c", IN_A_SMALL_THREAD.format(plots=plots)]
    said = subprocess.check_output(command, cwd=Path(cos_engine.__file__).parents[1], text=True)
    assert said == "done\n"


def test_products_of_32_bit_indices_do_not_overflow():
    i, j = neighbours.distinct_pairs(narrow(99_999, 70_000, 5), narrow(70_000, 99_999, 5), 100_000)
    assert (i.tolist(), j.tolist()) == ([70_000], [99_999])
    assert key_cells(cell_keys(narrow(-7), narrow(70_000))).tolist() == [[-7, 70_000]]
    assert z_order(narrow(2**20), narrow(2**20)).tolist() == [3 * 2**40]
    assert expand(narrow(2**31 - 1), narrow(2))[1].tolist() == [2**31 - 1, 2**31]


def test_overlaps_are_found_among_more_than_46341_polygons():
    count = 50_000
    corners = np.column_stack([LEFT + 10.0 * np.arange(count), np.full(count, TOP)])
    corners[-1] = corners[-2] + 2
    squares = Outlines.squares(corners, 5)
    squares = Outlines(
        squares.xy,
        *(
            each.astype(np.int32)
            for each in (squares.ring_starts, squares.part_starts, squares.owners)
        ),
        count,
    )
    division = overlaps.divide(squares, np.zeros(count, dtype=np.int32), np.arange(count))
    assert np.flatnonzero(division.overlapping).tolist() == [count - 2, count - 1]
    assert division.patches.areas[division.in_total].sum() == pytest.approx(25 * count - 9)


def test_32_bit_default_integers_give_the_same_loss(scene, loss, default_int32):
    assert_same(scene.loss(), loss, 1e-9)


@pytest.mark.parametrize("kind", [np.float32, float])
def test_products_through_scipy_are_numpys_in_any_layout(monkeypatch, kind):
    assert blas.numpy_has_blas()
    monkeypatch.setattr(blas, "numpy_has_blas", lambda: False)
    square = np.random.default_rng(1).normal(size=(6, 6)).astype(kind)
    for a in (square, square.T, square[::2], square[:0], square[0]):
        for b in (square, square.T, square[:, 1:4], square.astype(float)):
            np.testing.assert_allclose(blas.product(a, b), a @ b, atol=1e-5)


def test_a_run_through_scipys_blas_gives_the_same(scene, loss, monkeypatch):
    monkeypatch.setattr(blas, "numpy_has_blas", lambda: False)
    assert_same(scene.loss(), loss, 1e-6)
