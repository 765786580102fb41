"""Forms from Qt Designer's files, loaded by path so that they work on Qt 5 and Qt 6."""

from __future__ import annotations

from pathlib import Path

from qgis.PyQt import uic
from qgis.PyQt.QtWidgets import QWidget


def load(name: str, widget: QWidget) -> None:
    """Each named widget of the form becomes an attribute."""
    uic.loadUi(str(Path(__file__).with_name(f"{name}.ui")), widget)


def show_row(form: QWidget, name: str, visible: bool) -> None:
    for part in (name, f"{name}_label"):
        getattr(form, part).setVisible(visible)
