"""Clicks and types inside QGIS as a user would. `desktop.in_window` starts it."""

from __future__ import annotations

import json
import os
import runpy
import sys
import time
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any

import qgis.utils
from qgis.core import QgsProject
from qgis.PyQt.QtCore import QPoint, Qt, QTimer
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QAction, QApplication, QComboBox, QLineEdit, QWidget


class User:
    def __init__(self) -> None:
        self.iface = qgis.utils.iface
        self.window = self.iface.mainWindow()
        self.window.setGeometry(0, 0, 1440, 900)

    def open_dialog(self) -> Any:
        action = self.window.findChild(QAction, "blowdownEstimate")
        self.click(self.iface.pluginToolBar().widgetForAction(action))
        return qgis.utils.plugins["blowdown"].dialog

    def click(self, widget: QWidget) -> None:
        if not (widget.isVisible() and widget.isEnabled()):
            raise RuntimeError(f"{widget.objectName()} cannot be clicked")
        near_left = QPoint(min(10, widget.width() // 2), widget.height() // 2)  # for a check box
        QTest.mouseClick(widget, Qt.MouseButton.LeftButton, pos=near_left)
        QTest.qWait(50)

    def type(self, widget: Any, text: str) -> None:
        widget.setFocus()
        widget.selectAll()
        QTest.keyClicks(widget, text)
        QTest.keyClick(widget, Qt.Key.Key_Tab)

    def pick(self, box: QComboBox, text: str) -> None:
        self.click(box)
        QTest.qWait(QApplication.doubleClickInterval())  # a sooner click is taken for a slip
        view = box.view()
        place = view.visualRect(box.model().index(box.findText(text), 0)).center()
        QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=place)

    def save_as(self, button: QWidget | QAction, path: Path) -> None:
        """Click a button or choose a menu's entry, and name the file that it asks for."""

        def answer() -> None:
            asking = QApplication.activeModalWidget()
            if not (name := asking and asking.findChild(QLineEdit, "fileNameEdit")):
                QTimer.singleShot(300, answer)  # a reopened project repeats its run first
                return
            name.setText(str(path))
            QTest.keyClick(name, Qt.Key.Key_Return)

        QTimer.singleShot(700, answer)
        if isinstance(button, QAction):
            button.trigger()
        else:
            self.click(button)

    def wait_until(self, condition: Callable[[], object], seconds: float = 60) -> None:
        end = time.monotonic() + seconds
        while not condition():
            if time.monotonic() > end:
                raise TimeoutError
            QTest.qWait(5)

    def wait_for(self, dialog: Any) -> None:
        self.wait_until(lambda: not dialog.worker.is_busy)
        QTest.qWait(50)  # the map starts to draw from a timer
        self.wait_until(lambda: not self.iface.mapCanvas().isDrawing())

    @staticmethod
    def close_project() -> None:
        """Close the project without saving it, and without being asked to."""
        for layer in QgsProject.instance().mapLayers().values():
            if layer.isEditable():
                layer.rollBack()
        QgsProject.instance().clear()

    def photograph(self, path: Path, widget: QWidget | None = None) -> None:
        """Save a picture of a widget, or else of the whole screen."""
        QTest.qWait(600)
        picture = widget.grab() if widget else QApplication.primaryScreen().grabWindow(0)
        picture.save(str(path))


def _run_script() -> None:
    """Call the script that `desktop.in_window` names, write down its answer, and quit QGIS."""
    script, answer, *arguments = json.loads(os.environ["BLOWDOWN_ORDER"])
    errors: list[str] = []
    sys.excepthook = lambda *error: errors.append("".join(traceback.format_exception(*error)))
    try:
        value = runpy.run_path(script)["main"](User(), *arguments)
    except Exception:
        errors.append(traceback.format_exc())
    Path(answer).write_text(
        json.dumps({"error": "\n".join(errors)} if errors else {"value": value})
    )
    User.close_project()
    qgis.utils.iface.actionExit().trigger()


QTimer.singleShot(500, _run_script)
