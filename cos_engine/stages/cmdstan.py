"""Finding, compiling and running CmdStan through cmdstanpy, so that it can be cancelled."""

from __future__ import annotations

import gc
import hashlib
import logging
import os
import shutil
import sys
import threading
import time
from concurrent.futures import Future, wait
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar

from ..base.errors import BlowdownError, refusal
from ..base.messages import tr
from ..base.paths import patiently, scratch_folder
from ..base.progress import Progress
from ..base.threads import in_background

T = TypeVar("T")
COMPILE_SECONDS = 30  # typically; it only paces the progress bar
_compiling = threading.Lock()


def load() -> ModuleType:
    """Import cmdstanpy and check that it has a CmdStan, or say how to get them."""
    logger = logging.getLogger("cmdstanpy")
    if not logger.handlers:  # or it adds one for sys.stderr, which QGIS on Windows lacks
        logger.addHandler(logging.NullHandler())
    try:
        import cmdstanpy
    except ImportError as error:
        raise refusal(
            "Stan needs the Python package cmdstanpy, which is missing. Install it with "
            "“python -m pip install cmdstanpy”, then CmdStan with "
            "“python -m cmdstanpy.install_cmdstan”. Or choose the built-in sampler.",
            details=str(error),
        ) from error
    try:
        cmdstanpy.cmdstan_path()
    except ValueError as error:
        raise refusal(
            "Stan needs CmdStan, which was not found. Install it with "
            "“python -m cmdstanpy.install_cmdstan” (it needs a C++ compiler), or set the "
            "environment variable CMDSTAN to its folder. Or choose the built-in sampler.",
            details=str(error),
        ) from error
    version = cmdstanpy.cmdstan_version()
    if version and version < (2, 37) and not cmdstanpy.__version__.startswith(("0.", "1.")):
        raise refusal(
            "cmdstanpy {package} needs CmdStan 2.37 or later, but found {version}. Install a "
            "newer one with “python -m cmdstanpy.install_cmdstan”, or an older cmdstanpy with "
            "“python -m pip install cmdstanpy==1.3.2”. Or choose the built-in sampler.",
            package=cmdstanpy.__version__,
            version=".".join(map(str, version)),
        )
    return cmdstanpy


def program() -> Path:
    """Return the Stan program's path: inside the package in a wheel, beside it in the plugin."""
    here = Path(__file__).resolve().parent.parent
    return (here if (here / "stan").is_dir() else here.parent) / "stan" / "marginal.stan"


def cache_folder() -> Path:
    if chosen := os.environ.get("BLOWDOWN_CACHE"):
        return Path(chosen)
    usual = "Library/Caches" if sys.platform == "darwin" else ".cache"
    base = os.environ.get("LOCALAPPDATA") or os.environ.get("XDG_CACHE_HOME") or Path.home() / usual
    return Path(base) / "blowdown"


def compiled(progress: Progress) -> Path:
    """Return the program's executable, which is compiled once per program text and CmdStan."""
    cmdstanpy = load()
    source = program()
    identity = f"{cmdstanpy.cmdstan_path()} {cmdstanpy.cmdstan_version()}".encode()
    folder = cache_folder() / hashlib.sha256(source.read_bytes() + identity).hexdigest()[:16]
    executable = folder / ("marginal.exe" if os.name == "nt" else "marginal")

    def build() -> None:
        with _compiling:
            if not executable.exists():
                folder.mkdir(parents=True, exist_ok=True)
                with scratch_folder(folder) as work:
                    model = cmdstanpy.CmdStanModel(stan_file=shutil.copy(source, work))
                    patiently(os.replace, model.exe_file, executable)

    if not executable.exists():
        # After a cancel the compiler finishes in the background, for the next run's benefit.
        # A daemon thread does not keep QGIS from quitting.
        job, started = in_background(build, daemon=True), time.monotonic()
        while not wait([job], 0.1).done:
            progress(1 - 0.5 ** (2 * (time.monotonic() - started) / COMPILE_SECONDS))
        _result(
            job, tr("Stan could not compile its model. Check that CmdStan's C++ compiler works.")
        )
    return executable


def run(executable: Path, folder: Path, progress: Progress, **arguments: Any) -> Any:
    """Sample into ``folder``, and return cmdstanpy's fit."""
    cmdstanpy = load()
    arguments.update(output_dir=str(folder), save_warmup=True, show_progress=False)
    job = in_background(
        lambda: cmdstanpy.CmdStanModel(exe_file=str(executable)).sample(**arguments), daemon=True
    )
    rows = arguments["chains"] * (arguments["iter_warmup"] + arguments["iter_sampling"])
    try:
        while not wait([job], 0.1).done:
            progress(sum(file.read_bytes().count(b"\n") for file in folder.glob("*.csv")) / rows)
    finally:
        while not job.done():
            _stop_chains(folder)
            wait([job], 0.05)
    return _result(job, tr("Stan failed while sampling. Try the built-in sampler."))


def _stop_chains(folder: Path) -> None:
    """End this run's chains. cmdstanpy hides its processes, so they are found by their folder."""
    for each in gc.get_objects():
        if type(each).__name__ == "Popen" and folder.name in str(getattr(each, "args", "")):
            each.terminate()


def _result(job: Future[T], failure: str) -> T:
    try:
        return job.result()
    except (OSError, RuntimeError, ValueError) as error:
        raise BlowdownError(failure, details=str(error)) from error
