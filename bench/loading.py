"""What the plugin adds to QGIS's start. This module must not import the engine."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from unittest.mock import Mock

from .rows import noted

TARGET = 0.1  # seconds


def loading(folder: Path) -> Iterator[str]:
    """In a QGIS that has loaded Processing, as the desktop has by then."""
    os.environ.update(QT_QPA_PLATFORM="offscreen", QGIS_CUSTOM_CONFIG_PATH=str(folder))
    from qgis.core import QgsApplication
    from qgis.PyQt.QtWidgets import QMainWindow

    application = QgsApplication([], True, str(folder))
    application.initQgis()
    sys.path.append(str(Path(application.pkgDataPath()) / "python" / "plugins"))
    import_module("processing.core.Processing").Processing.initialize()
    interface = Mock(**{"mainWindow.return_value": QMainWindow()})

    start = time.perf_counter()
    plugin = import_module("blowdown").classFactory(interface)
    plugin.initGui()
    seconds = time.perf_counter() - start
    verdict = "  missed" if seconds > TARGET else ""
    yield noted("Loading the plugin", f"{seconds:7.3f} s  (target ≤ {TARGET} s){verdict}")

    start = time.perf_counter()
    import_module("blowdown.cos_engine")
    yield noted("Importing the engine, once", f"{time.perf_counter() - start:7.2f} s")
    plugin.unload()
