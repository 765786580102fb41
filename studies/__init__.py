"""Studies that back the figures in the docs. Run each as ``python -m studies.NAME``."""

import runpy
from pathlib import Path

runpy.run_path(str(Path(__file__).resolve().parent.parent / "scripts" / "checkout.py"))[
    "register"
]()
