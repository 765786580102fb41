"""QGIS without its main window, with Processing and this checkout's provider."""

from __future__ import annotations

import atexit
import os
import shutil
import sys
import tempfile
from functools import cache
from pathlib import Path
from typing import Any

from . import checkout


@cache
def start() -> tuple[Any, Any]:
    """The application and the plugin, in a profile of their own."""
    profile = tempfile.mkdtemp(prefix="blowdown-profile-")
    atexit.register(shutil.rmtree, profile, ignore_errors=True)
    os.environ["QGIS_CUSTOM_CONFIG_PATH"] = profile
    if not os.environ.get("DISPLAY"):
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

    from qgis.core import QgsApplication
    from qgis.PyQt.QtCore import QSettings

    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, profile)
    application = QgsApplication([], True, profile)
    application.initQgis()
    atexit.register(application.exitQgis)
    sys.path.append(str(Path(application.pkgDataPath()) / "python" / "plugins"))

    from processing.core.Processing import Processing

    Processing.initialize()
    checkout.register()
    plugin = sys.modules["blowdown"].classFactory(None)
    plugin.initProcessing()
    return application, plugin
