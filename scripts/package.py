"""Builds dist/blowdown-VERSION.zip, for QGIS's plugin manager."""

from __future__ import annotations

import configparser
import zipfile
from pathlib import Path

from .checkout import PACKAGES, ROOT

SHIPPED = (
    *("metadata.txt", "LICENSE", "README.md", "icon.svg", "__init__.py", "plugin.py"),
    *(f"{folder}/**/*.py" for folder in PACKAGES),
    *("ui/*.ui", "report/page.html", "report/page.css", "stan/*.stan", "models/*.model3"),
    *("i18n/*.qm", "docs/*.md", "docs/pictures/*.png"),
)


def build(folder: Path) -> Path:
    metadata = configparser.ConfigParser()
    metadata.read(ROOT / "metadata.txt", encoding="utf-8")
    folder.mkdir(exist_ok=True)
    path = folder / f"blowdown-{metadata['general']['version']}.zip"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for file in sorted(file for pattern in SHIPPED for file in ROOT.glob(pattern)):
            archive.write(file, Path("blowdown") / file.relative_to(ROOT))
    return path


if __name__ == "__main__":
    print(build(ROOT / "dist").relative_to(ROOT))
