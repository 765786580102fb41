"""The tests' small made forest, and their plain implementation of the model."""

import sys
from importlib import import_module
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parent.parent / "tests" / "cos_engine"))
scenes, oracle = import_module("scenes"), import_module("oracle")
