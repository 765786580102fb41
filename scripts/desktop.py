"""Starts the real QGIS programs with the plugin, in a profile of their own."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
from pathlib import Path
from typing import Any

from .checkout import ROOT

SCREEN = "-screen 0 1440x900x24 -dpi 96"


def make_profile(folder: Path, plugin: Path | None = ROOT, locale: str = "en_US") -> Path:
    """Make a QGIS profile with ``plugin`` linked as blowdown, and return its plugins folder."""
    profile = folder / "profiles" / "default"
    plugins = profile / "python" / "plugins"
    plugins.mkdir(parents=True)
    if plugin:
        (plugins / "blowdown").symlink_to(plugin)
    (profile / "QGIS").mkdir()
    (profile / "QGIS" / "QGIS3.ini").write_text(
        "[PythonPlugins]\nblowdown=true\nprocessing=true\n"
        # These take long to load, and Blowdown uses none of them.
        "db_manager=false\nMetaSearch=false\ngrassprovider=false\nsagaprovider=false\n"
        f"[locale]\noverrideFlag=true\nuserLocale={locale}\nglobalLocale={locale}\n"
        "[qgis]\ncheckVersion=false\n[fonts]\ndownloadMissingFonts=false\n"
        "[core]\nNewsFeed\\httpsfeedqgisorg\\disabled=true\n"
        "[app]\nnews-feed\\items\\httpsfeedqgisorg\\disabled=true\n"
        "plugin_installer\\checkOnStart=false\n"
        "[plugins]\nautomatically-check-for-updates=false\n"
    )
    return plugins


def in_window(folder: Path, script: Path, *arguments: object, seconds: int = 300) -> Any:
    """Call the script's ``main(user, *arguments)`` inside QGIS, and return what it returns."""
    answer = folder / "answer.json"
    answer.unlink(missing_ok=True)
    order = json.dumps([str(script), str(answer), *map(str, arguments)])
    command = ["xvfb-run", "-a", "-s", SCREEN, "timeout", str(seconds), _program("qgis")]
    command += ["--nologo", "--noversioncheck", "--profiles-path", str(folder)]
    command += ["--code", str(ROOT / "scripts" / "user.py")]
    ended = _run(command, folder, BLOWDOWN_ORDER=order, QT_QPA_PLATFORM="xcb")
    found = json.loads(answer.read_text()) if answer.exists() else {"error": "no answer"}
    if "error" in found or ended.returncode:
        raise RuntimeError(
            f"{found.get('error')}\nexit {ended.returncode}\n{ended.stderr}{ended.stdout}"
        )
    return found["value"]


def qgis_process(folder: Path, algorithm: object, **parameters: object) -> dict[str, Any]:
    """Run an algorithm or a model file from the command line, and return its results."""
    command = [_program("qgis_process"), "--json", "run", str(algorithm), "--"]
    command += [f"{name}={value}" for name, value in parameters.items()]
    ended = _run(command, folder, QGIS_CUSTOM_CONFIG_PATH=str(folder), QT_QPA_PLATFORM="offscreen")
    if ended.returncode:
        raise RuntimeError(ended.stdout + ended.stderr)
    return json.loads(ended.stdout[ended.stdout.index("{") :])["results"]


def _program(name: str) -> str:
    """Return a program's binary, since Debian's wrappers pass options unknown to qgis_process."""
    program = shutil.which(name) or name
    return shutil.which(f"{program}.bin") or program


def _run(command: list[str], folder: Path, **variables: str) -> subprocess.CompletedProcess[str]:
    # QGIS finds its Python by the PATH, and must not find a virtual environment's or pyenv's.
    path = os.pathsep.join([str(Path(_program("qgis")).parent), os.defpath])
    environment = {**os.environ, "PATH": path, "PYTHONDONTWRITEBYTECODE": "1", **variables}
    return subprocess.run(command, env=environment, cwd=folder, capture_output=True, text=True)
