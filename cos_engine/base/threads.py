"""Work on several cores, where numpy releases the interpreter's lock."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from threading import Thread
from typing import Any, TypeVar

import numpy as np

from . import blas
from .progress import Progress

A = TypeVar("A")
T = TypeVar("T")
Begun = tuple[Thread, list[Any]]  # and where it leaves its result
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
    """``map(work, items)``, in order, so that no result depends on the number of threads.

    The ``count`` items are made, and progress is told, on the calling thread: users' readers and
    callbacks need not be safe for threads. After a cancel, begun work ends unseen.
    """
    with blas.one_thread() as is_alone:
        items, pending = iter(items), deque[Begun]()
        for done in range(count):
            progress(done / count)
            if are_brief and count <= FEW_ITEMS:
                yield work(next(items))
                continue
            while len(pending) < (WORKERS if is_alone else 1) and done + len(pending) < count:
                pending.append(_begun(work, next(items)))
                progress(done / count)
            yield _ended(pending.popleft(), progress.held(done / count))


def awaited(work: Callable[[], T], progress: Progress) -> T:
    """One long call to numpy, during which Cancel is still heard."""
    return _ended(_begun(lambda call: call(), work), progress)


def _begun(work: Callable[[A], T], item: A) -> Begun:
    """A pool would refuse once the main thread ends."""
    ending, on_errors = list[Any](), np.geterr()

    def run() -> None:
        try:
            with np.errstate(**on_errors):
                ending.append(work(item))
        except BaseException as error:
            ending.append(error)

    thread = Thread(target=run)
    try:
        thread.start()
    except RuntimeError:  # there are no more threads to be had
        run()
    return thread, ending


def _ended(begun: Begun, progress: Progress) -> Any:
    thread, ending = begun
    while not ending:
        progress.pulse()
        thread.join(_PATIENCE)
    if isinstance(ending[0], BaseException):
        raise ending.pop()
    return ending.pop()
