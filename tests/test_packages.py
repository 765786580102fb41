"""The ZIP, a clone and the wheel, each used away from the checkout."""

import configparser
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from blowdown import cos_engine
from blowdown.scripts import desktop, package
from blowdown.scripts.checkout import ROOT

SCRIPT = Path(__file__).with_name("in_window.py")


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    return package.build(tmp_path_factory.mktemp("dist"))


def assert_runs_the_main_job(profile, plugins):
    seen = desktop.in_window(profile, SCRIPT, "example")
    assert seen["from"] == str((plugins / "blowdown").resolve())
    assert re.fullmatch(r"[\d,]+ m³ on [\d.]+ ha", seen["total"])
    assert "blowdown.cos_engine" not in seen["loaded early"]


def test_the_zip_is_fit_for_the_plugin_repository(archive):
    with zipfile.ZipFile(archive) as file:
        names, metadata = file.namelist(), configparser.ConfigParser()
        metadata.read_string(file.read("blowdown/metadata.txt").decode())
    general = dict(metadata["general"])
    assert archive.name == f"blowdown-{general['version']}.zip"
    assert general["version"] == cos_engine.__version__
    assert {
        "blowdown/LICENSE",
        f"blowdown/{general['icon']}",
        "blowdown/stan/marginal.stan",
    } <= set(names)
    assert all(name.startswith("blowdown/") for name in names)
    assert not [name for name in names if re.search(r"tests|__pycache__|/\.|\.(sh|pyc|so)$", name)]
    assert archive.stat().st_size < 25e6


def test_the_zip_runs_in_a_clean_profile(archive, tmp_path):
    plugins = desktop.make_profile(tmp_path, None)
    with zipfile.ZipFile(archive) as file:
        file.extractall(plugins)
    assert_runs_the_main_job(tmp_path, plugins)


def test_the_zip_runs_when_unpacked_over_release_1_0_0(archive, tmp_path):
    plugins, old = desktop.make_profile(tmp_path, None), tmp_path / "old.zip"
    git = ["git", "-C", ROOT, "archive", "--prefix=blowdown/", "--output", old, "ecaafa9"]
    if subprocess.run(git).returncode:
        pytest.skip("this clone lacks the release's commit")
    for each in (old, archive):
        with zipfile.ZipFile(each) as file:
            file.extractall(plugins)
    assert (plugins / "blowdown" / "cos_engine" / "doubts.py").exists()
    assert_runs_the_main_job(tmp_path, plugins)


def test_a_clone_runs_in_the_plugins_folder(tmp_path):
    plugins = desktop.make_profile(tmp_path, None)
    subprocess.run(["git", "clone", "--quiet", ROOT, plugins / "blowdown"], check=True)
    assert_runs_the_main_job(tmp_path, plugins)


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_pip_gives_the_engine_and_the_documented_example_runs(tmp_path, source):
    pip, wanted = [sys.executable, "-m", "pip", "--quiet"], f"git+{ROOT.as_uri()}"
    offline = ["--no-deps", "--no-build-isolation", "--no-index"]
    if source == "wheel":
        subprocess.run([*pip, "wheel", *offline, "--wheel-dir", tmp_path, wanted], check=True)
        (wanted,) = tmp_path.glob("blowdown-*.whl")
    subprocess.run([*pip, "install", *offline, "--target", tmp_path / "site", wanted], check=True)
    assert (tmp_path / "site" / "cos_engine" / "stan" / "marginal.stan").is_file()
    example = (ROOT / "docs" / "python.md").read_text("utf-8").split("```python")[1].split("```")[0]
    code = f"{example}\nimport cos_engine; print(cos_engine.__file__)"
    printed = subprocess.check_output(
        [sys.executable, "-c", code], cwd=tmp_path / "site", text=True
    )
    assert printed.strip().endswith("site/cos_engine/__init__.py")
