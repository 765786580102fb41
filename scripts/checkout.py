"""Makes this checkout importable as ``blowdown``, whatever its folder is called."""

from __future__ import annotations

import importlib.util
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PACKAGES = ("ui", "toolbox", "jobs", "report", "layers", "cos_engine")  # those that ship


def register() -> None:
    spec = importlib.util.spec_from_file_location("blowdown", ROOT / "__init__.py")
    if spec and spec.loader and "blowdown" not in sys.modules:
        sys.modules["blowdown"] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(sys.modules["blowdown"])
