"""Times Blowdown beside QGIS's Zonal statistics. docs/performance.md has the figures."""

import runpy
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
runpy.run_path(str(ROOT / "scripts" / "checkout.py"))["register"]()
