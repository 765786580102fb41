import runpy
import shutil
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

ROOT = Path(__file__).resolve().parent.parent
runpy.run_path(str(ROOT / "scripts" / "checkout.py"))["register"]()

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=20,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data(tmp_path_factory):
    """A copy of the real data sets, since QGIS writes beside the files that it opens."""
    pytest.importorskip("osgeo")
    source = ROOT.parent / "shared" / "data"
    if not source.is_dir():
        pytest.skip("the real data sets are not in ../shared/data")
    copy = tmp_path_factory.mktemp("real") / "data"
    return shutil.copytree(source, copy, copy_function=shutil.copyfile)
