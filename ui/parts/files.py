"""Asking the user for files, and naming those that nobody is asked about."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsApplication, QgsProject
from qgis.PyQt.QtWidgets import QFileDialog, QWidget

from ...layers.language import tr, unused_name


def home() -> Path:
    """Return the project's folder, or the user's while the project is not saved."""
    return Path(QgsProject.instance().homePath() or Path.home())


def new_file(stem: str, ending: str) -> Path:
    """Name a file beside the project, or in QGIS's profile while the project is unsaved."""
    folder = Path(QgsProject.instance().homePath() or QgsApplication.qgisSettingsDirPath())
    return folder / (unused_name(stem, lambda it: (folder / (it + ending)).exists(), "_") + ending)


def ask_to_open(parent: QWidget, title: str, kind: str) -> str:
    """Return the name of the file that the user picks, or "" if none is picked."""
    kinds = f"{kind};;{tr('All files')} (*)"
    return QFileDialog.getOpenFileName(parent, title, str(home()), kinds)[0]


def ask_to_save(parent: QWidget, title: str, stem: str, kind: str) -> Path | None:
    """Ask where to save a file. ``kind`` ends with its pattern, as in "PDF files (*.pdf)"."""
    ending = kind.rpartition("*")[2].rstrip(")")
    name, _ = QFileDialog.getSaveFileName(parent, title, str(home() / f"{stem}{ending}"), kind)
    return Path(name if Path(name).suffix else name + ending) if name else None
