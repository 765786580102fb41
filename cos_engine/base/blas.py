"""Control of OpenBLAS's threads, which spin while they wait and would slow the engine's own."""

from __future__ import annotations

import ctypes
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from functools import cache
from itertools import product
from pathlib import Path
from threading import RLock
from typing import Any

import numpy as np

WORTH_THREADS = 2000  # rows of a square matrix
_lock = RLock()
_former: list[int] = []  # a number of threads for each who is waiting to restore it


def suited_to(rows: int) -> AbstractContextManager[object]:
    """Return a context that holds OpenBLAS to one thread, unless the matrices are large."""
    return one_thread() if rows < WORTH_THREADS else nullcontext()


@contextmanager
def one_thread() -> Iterator[bool]:
    """Hold OpenBLAS to one thread. Yield whether numpy's products now stay on their caller's."""
    controls = _controls()
    if controls is None:
        yield sys.platform == "darwin"  # Apple's own library minds the other threads
        return
    get_threads, set_threads = controls
    with _lock:
        _former.append(get_threads())
        set_threads(1)
    try:
        yield True
    finally:
        with _lock:
            set_threads(_former.pop())


@cache
def _controls() -> tuple[Any, Any] | None:
    """Find OpenBLAS's functions that get and set its number of threads, or return None.

    They are reached through numpy's module, which links the library, or on Windows in the copy that
    numpy brings along.
    """
    package = Path(np.__file__).parent
    files = [
        *package.glob("linalg/_umath_linalg*"),
        *package.glob(".libs/*openblas*"),
        *package.parent.glob("numpy.libs/*openblas*"),
    ]
    for file, prefix, suffix in product(files, ("", "scipy_"), ("", "64_")):
        with suppress(OSError, AttributeError):
            library, name = ctypes.CDLL(str(file)), f"{prefix}openblas_{{}}_num_threads{suffix}"
            return getattr(library, name.format("get")), getattr(library, name.format("set"))
    return None
