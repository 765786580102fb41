"""The files of window/, in a real QGIS window under Xvfb."""

from pathlib import Path

import pytest

from blowdown.scripts import desktop
from blowdown.scripts.checkout import ROOT

SCRIPT = ROOT / "tests" / "in_window.py"
FOLDER = ROOT / "tests" / "ui" / "window"
# It reloads the plugin, which would leave the other files with stale imports.
ACCIDENTS = FOLDER / "test_window_accidents.py"
FILES = sorted(set(FOLDER.glob("test_*.py")) - {ACCIDENTS})


def run_inside(folder, files):
    """Run files of tests in one start of QGIS. Return the names of those that pass, and the log."""
    desktop.make_profile(folder)
    packages, log = Path(pytest.__file__).parents[1], folder / "pytest.log"
    log.touch()
    try:
        passed = desktop.in_window(folder, SCRIPT, "tests", packages, *files, seconds=2400)
    except RuntimeError as crash:
        return [], f"{log.read_text('utf-8')}\n{crash}"
    return passed, log.read_text("utf-8")


@pytest.fixture(scope="module")
def inside(request, tmp_path_factory):
    """One run of all the files that are selected, since QGIS takes long to start."""
    selected = [it for it in request.session.items if it.parent is request.node]
    return run_inside(
        tmp_path_factory.mktemp("window"), [it.callspec.params["file"] for it in selected]
    )


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
def test_what_runs_inside_the_window_passes(inside, file):
    passed, log = inside
    print(log)
    assert file.name in passed
