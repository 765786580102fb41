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


def assert_runs_the_main_job(profile, plugins, total=r"[\d,]+ m³ on [\d.]+ ha"):
    seen = desktop.in_window(profile, SCRIPT, "example")
    assert seen["from"] == str((plugins / "blowdown").resolve())
    assert re.fullmatch(total, seen["total"])
    assert "blowdown.cos_engine" not in seen["loaded early"]
    return seen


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


def test_the_zip_runs_in_a_clean_profile_and_speaks_german_with_german_numbers(archive, tmp_path):
    plugins = desktop.make_profile(tmp_path, None, "de_DE")
    with zipfile.ZipFile(archive) as file:
        file.extractall(plugins)
    seen = assert_runs_the_main_job(tmp_path, plugins, r"\d\d\.\d00 m³ auf \d\d,\d ha")
    assert seen["radius"] == 12.6
    assert (seen["run"], seen["style"]) == ("Starten", "Blowdown: Schadholz je Hektar")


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


def test_pip_gives_the_engine_and_the_documented_example_runs(tmp_path):
    pip, wanted = [sys.executable, "-m", "pip", "--quiet"], f"git+{ROOT.as_uri()}"
    offline = ["--no-deps", "--no-build-isolation", "--no-index"]
    subprocess.run([*pip, "wheel", *offline, "--wheel-dir", tmp_path, wanted], check=True)
    (wheel,) = tmp_path.glob("blowdown-*.whl")
    subprocess.run([*pip, "install", *offline, "--target", tmp_path / "site", wheel], check=True)
    assert (tmp_path / "site" / "cos_engine" / "stan" / "marginal.stan").is_file()
    example = (ROOT / "docs" / "python.md").read_text("utf-8").split("```python")[1].split("```")[0]
    code = f"{example}\nimport cos_engine; print(cos_engine.__file__)"
    printed = subprocess.check_output(
        [sys.executable, "-c", code], cwd=tmp_path / "site", text=True
    )
    assert printed.strip().endswith("site/cos_engine/__init__.py")
