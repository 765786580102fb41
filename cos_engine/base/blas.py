"""The library behind numpy's matrix algebra, and what to do where there is none.

OpenBLAS's threads spin while they wait, and would slow the engine's own. Some installers' numpy has
no BLAS at all, and multiplies hundreds of times more slowly; scipy cannot be built without one.
In a QGIS that links GSL, as Debian's does, GSL's plain loops take the place of numpy's products.
"""

from __future__ import annotations

import ctypes
import itertools
import os
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from functools import cache
from importlib import import_module
from pathlib import Path
from threading import RLock
from typing import Any

import numpy as np
import scipy.linalg

WORTH_THREADS = 2000  # rows of a square matrix
_lock = RLock()
_former: list[int] = []  # a number of threads for each who is waiting to restore it


def product(a: np.ndarray, b: Any) -> np.ndarray:
    """Return ``a @ b``, for the few products that take much of a run."""
    is_fast = numpy_has_blas() and not _is_displaced_by_gsl()
    if is_fast or not isinstance(b, np.ndarray) or (a.ndim, b.ndim) != (2, 2):
        return a @ b
    if not (a.size and b.size):
        return a @ b
    # BLAS takes matrices by columns, so it is asked for b'a', and told of what lies the other way.
    flip_a, flip_b = a.flags.f_contiguous, b.flags.f_contiguous
    first, second = b if flip_b else b.T, a if flip_a else a.T
    gemm = scipy.linalg.get_blas_funcs("gemm", (a, b))
    return gemm(1.0, first, second, trans_a=flip_b, trans_b=flip_a).T


def eigh(matrix: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return a symmetric matrix's eigenvalues and vectors. numpy's lets other threads run."""
    return np.linalg.eigh(matrix) if numpy_has_blas() else scipy.linalg.eigh(matrix, driver="evd")


def cholesky(matrix: np.ndarray) -> np.ndarray:
    """Return a matrix's lower Cholesky factor."""
    return np.linalg.cholesky(matrix) if numpy_has_blas() else scipy.linalg.cholesky(matrix, True)


@cache
def numpy_has_blas() -> bool:
    """Tell whether numpy was built with a BLAS. Its record of that changed in version 1.26."""
    built = vars(import_module("numpy.__config__"))
    if "CONFIG" in built:
        found = built["CONFIG"].get("Build Dependencies", {}).get("blas", {})
        return str(found.get("found", True)) != "False" and found.get("name") != "none"
    infos = [info for name, info in built.items() if name.endswith("_info") and "blas" in name]
    return not infos or any("HAVE_CBLAS" in str(info) for info in infos)


@cache
def _is_displaced_by_gsl() -> bool:
    """Tell whether the program has GSL's CBLAS, which the linker then prefers to numpy's own.

    GSL lacks the Fortran names that scipy calls.
    """
    if sys.platform != "linux":
        return False
    try:
        gsl = ctypes.CDLL("libgslcblas.so.0", os.RTLD_NOLOAD)
        found = [ctypes.cast(it.cblas_dgemm, ctypes.c_void_p) for it in (ctypes.CDLL(None), gsl)]
    except (OSError, AttributeError):
        return False
    return found[0].value == found[1].value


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

    They are reached through a module that links the library, or on Windows in the copy that its
    package brings along.
    """
    name = "numpy.linalg._umath_linalg" if numpy_has_blas() else "scipy.linalg._fblas"
    module = Path(str(import_module(name).__file__))
    package = module.parents[1]
    # Only true libraries, since Windows opens a modal box when it is asked to load anything else.
    files = [
        module,
        *package.glob(".libs/*openblas*.dll"),
        *package.parent.glob(f"{package.name}.libs/*openblas*.dll"),
    ]
    for file, prefix, suffix in itertools.product(files, ("", "scipy_"), ("", "64_")):
        with suppress(OSError, AttributeError):
            library, name = ctypes.CDLL(str(file)), f"{prefix}openblas_{{}}_num_threads{suffix}"
            return getattr(library, name.format("get")), getattr(library, name.format("set"))
    return None
