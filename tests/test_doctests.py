"""The docstrings' examples outside the engine. cos_engine/test_library.py runs the engine's."""

import doctest
import importlib

from blowdown.scripts import headless
from blowdown.scripts.checkout import PACKAGES, ROOT

FOLDERS = sorted({*PACKAGES, "scripts", "bench", "studies"} - {"cos_engine"})


def test_every_example_is_run_and_holds():
    headless.start()
    files = [ROOT / "plugin.py", *(file for it in FOLDERS for file in (ROOT / it).rglob("*.py"))]
    written = {file: file.read_text("utf-8").count(">>> ") for file in files}
    assert any(written.values())
    for file in filter(written.get, files):
        name = ".".join(file.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
        failed, run = doctest.testmod(importlib.import_module(f"blowdown.{name}"))
        assert (failed, run) == (0, written[file]), name
