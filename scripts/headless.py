"""QGIS without its main window, with Processing and this checkout's provider."""

from __future__ import annotations

import atexit
import gc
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
    """Start QGIS once, in a temporary profile, and return the application and the plugin."""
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
    atexit.register(_end, application)
    sys.path.append(str(Path(application.pkgDataPath()) / "python" / "plugins"))

    from processing.core.Processing import Processing

    Processing.initialize()
    checkout.register()
    plugin = sys.modules["blowdown"].classFactory(None)
    plugin.initProcessing()
    return application, plugin


def _end(application: Any) -> None:
    """Delete all layers and then end QGIS, since a layer deleted afterwards crashes Python.

    Some outlive their use: QGIS never frees the frames that called an algorithm which refused.
    """
    from qgis.core import QgsDataProvider, QgsMapLayer
    from qgis.PyQt import sip

    gc.collect()
    for each in gc.get_objects():
        is_data = issubclass(type(each), (QgsMapLayer, QgsDataProvider))
        if is_data and not sip.isdeleted(each) and sip.ispyowned(each):
            sip.delete(each)
    application.exitQgis()
