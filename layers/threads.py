"""Runs work on a stack large enough for linear algebra.

QGIS's background threads have 512 kB on macOS. OpenBLAS overflows that, and QGIS crashes.
"""

from __future__ import annotations

import threading
from collections.abc import Callable, Generator
from concurrent.futures import Future
from functools import partial
from queue import SimpleQueue
from typing import Any, TypeVar

T = TypeVar("T")
Steps = Generator[float, None, None]  # work on the main thread, which yields the share done
STACK_BYTES = 16 * 2**20
_sizing = threading.Lock()  # the size is one setting for the whole process


class LargeStack:
    """Does work in a thread of its own, while the thread that made it waits and runs errands."""

    def __init__(self) -> None:
        self._home = threading.get_ident()
        self._errands: SimpleQueue[Callable[[], None] | None] = SimpleQueue()

    def run(self, work: Callable[[], T]) -> T:
        """Do the work on a large stack and return its result, running its errands meanwhile."""
        if self._home == threading.main_thread().ident:  # which has room enough
            return work()
        ending: list[Future[T]] = [Future()]

        def target() -> None:
            resolve(ending[0], work)
            self._errands.put(None)

        thread = threading.Thread(target=target, daemon=True)
        with _sizing:
            usual = threading.stack_size(STACK_BYTES)
            try:
                thread.start()
            finally:
                threading.stack_size(usual)
        for errand in iter(self._errands.get, None):
            errand()
        thread.join()
        return ending.pop().result()

    def call_in_waiting_thread(
        self, errand: Callable[..., T], *arguments: Any, **keywords: Any
    ) -> T:
        """Make a call in the waiting thread, which owns Qt's objects, and return its result."""
        if threading.get_ident() == self._home:
            return errand(*arguments, **keywords)
        answer: Future[T] = Future()
        self._errands.put(partial(resolve, answer, partial(errand, *arguments, **keywords)))
        return answer.result()


def resolve(future: Future[T], work: Callable[[], T]) -> None:
    try:
        future.set_result(work())
    except BaseException as error:
        future.set_exception(error)
        del future  # or the error's traceback would keep itself alive, and files open
