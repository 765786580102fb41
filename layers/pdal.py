"""Runs the program `pdal`, which comes with QGIS's own installers."""

from __future__ import annotations

import json
import os
import shutil
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QProcess

from ..cos_engine import BlowdownError
from ..cos_engine.frontend import Progress, refusal

Stage = dict[str, Any]
_PATIENCE = 100  # milliseconds between looks at Cancel


class Failure(BlowdownError):
    """PDAL's own complaint, as about a damaged file."""


def program() -> str:
    """Find the program beside QGIS's own or on the path, or say where to get it."""
    home = Path(QgsApplication.applicationDirPath())
    folders = (home, home / "bin", Path(QgsApplication.prefixPath(), "bin"), *os.get_exec_path())
    if found := shutil.which("pdal", path=os.pathsep.join(map(str, folders))):
        return found
    raise refusal(
        "Point clouds need PDAL, which this QGIS lacks. The standalone installers for Windows and "
        "macOS at qgis.org have it. In OSGeo4W or conda-forge, install the package “pdal”."
    )


def summary(path: Path, progress: Progress) -> dict[str, Any]:
    """Return what a cloud's header says: its "bounds", its "num_points" and perhaps its "srs"."""
    printed = _run(["info", "--summary", "--driver", "readers.las", str(path)], progress)
    return dict(json.loads(printed)["summary"])


def run(stages: list[Stage], folder: Path, progress: Progress) -> dict[str, Any]:
    """Run a pipeline, with its files in a scratch ``folder``. Return what its stages found."""
    pipeline, found = folder / "pipeline.json", folder / "metadata.json"
    pipeline.write_text(json.dumps(stages, ensure_ascii=False), "utf-8")
    _run(["pipeline", str(pipeline), "--metadata", str(found)], progress)
    return dict(json.loads(found.read_text("utf-8", "replace"))["stages"])


def _run(arguments: list[str], progress: Progress) -> str:
    process = QProcess()
    process.start(program(), arguments)
    try:
        while process.state() != QProcess.ProcessState.NotRunning:
            progress.pulse()
            process.waitForFinished(_PATIENCE)
    finally:
        process.kill()
        process.waitForFinished()
    if process.exitCode() or process.error() in (
        QProcess.ProcessError.FailedToStart,
        QProcess.ProcessError.Crashed,
    ):
        said = process.readAllStandardError().data().decode(errors="replace").strip()
        raise Failure(said or process.errorString())
    return str(process.readAllStandardOutput().data().decode(errors="replace"))
