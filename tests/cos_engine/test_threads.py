import threading

import numpy as np
import pytest
from scenes import summary

from blowdown.cos_engine import Cancelled, Raster
from blowdown.cos_engine.base import blas, threads
from blowdown.cos_engine.base.progress import SILENT, Progress
from blowdown.cos_engine.geometry import area_fractions
from blowdown.cos_engine.geometry.outlines import Outlines
from blowdown.cos_engine.inputs.raster_means import means
from blowdown.cos_engine.stages import stage3_prediction


def test_results_come_in_order_although_the_first_ends_last():
    second_has_ended = threading.Event()

    def work(item):
        return item, second_has_ended.set() if item else second_has_ended.wait(30)

    assert list(threads.mapped(work, range(3), 3, SILENT)) == [(0, True), (1, None), (2, None)]


def test_only_a_few_brief_items_stay_on_the_calling_thread():
    def places(count, **kind):
        found = threads.mapped(lambda _: threading.get_ident(), range(count), count, SILENT, **kind)
        return {each == threading.get_ident() for each in found}

    assert places(2, are_brief=True) == {True}
    assert places(2) == places(20, are_brief=True) == {False}


def test_an_error_in_the_work_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        list(threads.mapped(lambda item: 1 / item, [1, 0], 2, SILENT))


def test_cancel_is_heard_during_one_long_call():
    begun, released = threading.Event(), threading.Event()

    def cancel(_):
        if begun.is_set():
            raise Cancelled

    with pytest.raises(Cancelled):
        threads.awaited(lambda: (begun.set(), released.wait(30)), Progress(cancel))
    released.set()


def test_a_users_reader_and_callback_stay_on_the_users_thread(monkeypatch):
    monkeypatch.setattr(area_fractions, "BATCH_STEPS", 200)
    seen = set()

    def read(rows, columns):
        seen.add(threading.get_ident())
        return np.ones((400, 400))[rows, columns]

    raster = Raster.windowed(read, (400, 400), (0, 1, 0, 400, 0, -1))
    whole = Outlines.squares(np.array([[0.0, 400]]), 400)
    found = means(raster, whole, Progress(lambda _: seen.add(threading.get_ident())))
    assert (found[0].tolist(), seen) == ([1], {threading.get_ident()})


def test_the_loss_does_not_depend_on_the_number_of_threads(scene, monkeypatch):
    monkeypatch.setattr(area_fractions, "BATCH_STEPS", 200)
    monkeypatch.setattr(stage3_prediction, "PAIRS_AT_ONCE", 200)
    losses = []
    for workers in (1, 7):
        monkeypatch.setattr(threads, "WORKERS", workers)
        losses.append(scene.loss())
    one, many = (np.hstack([summary(loss), summary(loss.totals)]) for loss in losses)
    np.testing.assert_array_equal(one, many)


def test_openblas_gets_its_threads_back_after_overlapping_runs():
    get_threads, set_threads = blas._controls()
    usual, runs = get_threads(), [threads.mapped(abs, [1, 2], 2, SILENT) for _ in range(2)]
    set_threads(2)
    assert [(next(run), get_threads()) for run in runs] == [(1, 1), (1, 1)]
    assert [(run.close(), get_threads()) for run in runs] == [(None, 1), (None, 2)]
    set_threads(usual)
