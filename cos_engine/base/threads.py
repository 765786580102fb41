"""Work on several cores, where numpy releases the interpreter's lock."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, wait
from functools import partial
from threading import Thread
from typing import TypeVar

import numpy as np

from . import blas
from .progress import Progress

A = TypeVar("A")
T = TypeVar("T")

WORKERS = min(os.cpu_count() or 1, 3)  # more would only wait for the lock, and hold memory
FEW_ITEMS = 4  # if they are brief, threads would cost more than they save
_PATIENCE = 0.1  # seconds between looks at Cancel


def mapped(
    work: Callable[[A], T],
    items: Iterable[A],
    count: int,
    progress: Progress,
    *,
    are_brief: bool = False,
) -> Iterator[T]:
    """Yield ``work(item)`` for each item in order, so that no result depends on the threads.

    The ``count`` items are made, and progress is told, on the calling thread: users' readers and
    callbacks need not be safe for threads. After a cancel, begun work ends unseen.
    """
    with blas.one_thread() as is_alone:
        items, pending = iter(items), deque[Future[T]]()
        for done in range(count):
            progress(done / count)
            if are_brief and count <= FEW_ITEMS:
                yield work(next(items))
                continue
            while len(pending) < (WORKERS if is_alone else 1) and done + len(pending) < count:
                pending.append(in_background(partial(work, next(items))))
                progress(done / count)
            yield _result(pending.popleft(), progress.held(done / count))


def awaited(work: Callable[[], T], progress: Progress) -> T:
    """Make one long call to numpy on another thread, so that Cancel is still heard."""
    return _result(in_background(work), progress)


def in_background(work: Callable[[], T], daemon: bool | None = None) -> Future[T]:
    """Start work on a thread of its own, since a pool would refuse once the main thread ends."""
    job, on_errors = Future[T](), np.geterr()

    def run() -> None:
        try:
            with np.errstate(**on_errors):
                job.set_result(work())
        except BaseException as error:
            job.set_exception(error)

    try:
        Thread(target=run, daemon=daemon).start()
    except RuntimeError:  # there are no more threads to be had
        run()
    return job


def _result(job: Future[T], progress: Progress) -> T:
    while not job.done():
        progress.pulse()
        wait([job], _PATIENCE)
    return job.result()
