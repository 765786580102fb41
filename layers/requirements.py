"""Checks for the Python packages that a QGIS may lack, and imports the engine on first use."""

from __future__ import annotations

from importlib import import_module

from . import language
from .language import tr

ENGINE = ("numpy", "scipy", "shapely")
REPORT = ("matplotlib", "jinja2")


def missing(packages: tuple[str, ...]) -> str:
    """Say which of the packages to install, and how; empty if none is missing."""
    absent = [name for name in packages if not _importable(name)]
    if not absent:
        return ""
    return tr(
        "Blowdown needs Python packages that this QGIS lacks: {names}. Install {packages} with "
        "the OSGeo4W Setup on Windows, or with the package manager on Linux, and restart QGIS. "
        "The standalone QGIS installers include them.",
        names=", ".join(absent),
        packages=", ".join(f"python3-{name}" for name in absent),
    )


def load_engine() -> str:
    """Import the engine and give it the user's language. Returns what is missing, if anything."""
    if problem := missing(ENGINE):
        return problem
    from ..cos_engine.frontend import language as engine

    engine.translate, engine.format_number = language.translate, language.format_number
    return ""


def _importable(name: str) -> bool:
    try:
        import_module(name)
    except (ImportError, OSError):  # shapely raises the latter where it cannot find GEOS
        return False
    return True
