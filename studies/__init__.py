"""Studies that back the figures in the docs. Run each as ``python -m studies.NAME``."""

import runpy
from pathlib import Path

_ROOT = Path(__file__).resolve().parent.parent
DATA = _ROOT.parent / "shared" / "data"

runpy.run_path(str(_ROOT / "scripts" / "checkout.py"))["register"]()
