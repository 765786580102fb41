"""Times Blowdown beside QGIS's Zonal statistics. docs/performance.md has the figures.

Runs have totals by group, and write to memory layers. Layers are opened afresh and the engine's
tables cleared before each, and rivals take turns. Within a case, a later run's peak of memory
includes what the earlier ones left on the heap. Where R has gstat and sf, ``gail-3m`` also times
its ``krige``, which is handed the mean heights and fixed parameters.

Gail is skipped without ../shared/data. The other storms are made on first use and kept in
~/.cache/blowdown-bench; their heights are one compressed tile that a virtual raster repeats.
"""

import runpy
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
runpy.run_path(str(ROOT / "scripts" / "checkout.py"))["register"]()
