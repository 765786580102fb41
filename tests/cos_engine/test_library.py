import ast
import doctest
import importlib
import subprocess
import sys
from pathlib import Path

import pytest

from blowdown import cos_engine

FOLDER = Path(cos_engine.__file__).parent
FILES = sorted(FOLDER.rglob("*.py"))
RELEASED = {
    "crossvalidation": ["CrossValidation"],
    "errors": ["BlowdownError", "Cancelled"],
    "example": ["example_storm"],
    "inventory": ["PlotVolumes", "plot_volumes"],
    "model": ["Model", "fit"],
    "options": ["Options", "Priors"],
    "planning": ["Plan"],
    "raster": ["Raster"],
    "results": ["Estimate", "Loss", "Totals"],
}


@pytest.mark.parametrize("module", RELEASED)
def test_released_names_stay_in_their_modules(module):
    front = importlib.import_module(f"blowdown.cos_engine.{module}")
    for name in RELEASED[module]:
        assert name in cos_engine.__all__
        assert getattr(front, name) is getattr(cos_engine, name)
        assert getattr(front, name).__module__ == front.__name__


def test_docstring_examples_hold():
    tried = 0
    for file in FILES:
        name = ".".join(file.relative_to(FOLDER).with_suffix("").parts)
        module = importlib.import_module(f"blowdown.cos_engine.{name}".removesuffix(".__init__"))
        failed, attempted = doctest.testmod(module)
        assert not failed, name
        tried += attempted
    assert tried == sum(file.read_text("utf-8").count(">>> ") for file in FILES)


@pytest.mark.skipif(sys.version_info < (3, 10), reason="needs sys.stdlib_module_names")
def test_the_engine_imports_only_numpy_scipy_shapely_and_cmdstanpy():
    imported = set()
    for file in FILES:
        for node in ast.walk(ast.parse(file.read_text("utf-8"), feature_version=(3, 9))):
            if isinstance(node, ast.Import):
                imported |= {alias.name.split(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                imported.add(node.module.split(".")[0])
    assert imported - sys.stdlib_module_names == {"numpy", "scipy", "shapely", "cmdstanpy"}


def test_the_engine_runs_without_ndarray_which_numpy_1_20_lacks():
    for file in FILES:
        for node in ast.parse(file.read_text("utf-8")).body:
            if isinstance(node, ast.ImportFrom):
                assert "NDArray" not in [alias.name for alias in node.names], file.name


@pytest.mark.slow
def test_the_engine_loads_under_its_own_name_without_qgis_qt_or_stan():
    code = "import sys, cos_engine; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=FOLDER.parent, text=True)
    unwanted = {"qgis", "PyQt5", "PyQt6", "osgeo", "cmdstanpy", "blowdown"}
    assert not unwanted & set(loaded.split())
