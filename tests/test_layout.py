"""The folders' order, as docs/development.md shows it."""

import ast
from importlib.util import resolve_name

import pytest

from blowdown.scripts.checkout import PACKAGES, ROOT

# A folder may import from those on later lines.
ORDER = [
    ["ui", "toolbox"],
    ["ui.form"],
    ["ui.parts", "toolbox.base"],
    ["jobs.example"],
    ["jobs"],
    ["jobs.crew"],
    ["report.statement"],
    ["report"],
    ["layers.style"],
    ["layers.write"],
    ["layers.read"],
    ["layers"],
    ["cos_engine"],
    ["cos_engine.tasks"],
    ["cos_engine.evidence"],
    ["cos_engine.trees"],
    ["cos_engine.loss"],
    ["cos_engine.stages"],
    ["cos_engine.inputs"],
    ["cos_engine.covariance"],
    ["cos_engine.geometry"],
    ["cos_engine.base"],
]
RANK = {folder: rank for rank, line in enumerate(ORDER) for folder in line}
FILES = [file for package in PACKAGES for file in sorted((ROOT / package).rglob("*.py"))]


def folder_of(file):
    return ".".join(file.parent.relative_to(ROOT).parts)


def imported_by(file):
    """The files that a file imports, wherever in it."""
    for node in ast.walk(ast.parse(file.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level:
            name = resolve_name("." * node.level + (node.module or ""), f"top.{folder_of(file)}")
            base = ROOT.joinpath(*name.split(".")[1:])
            for alias in node.names:
                places = (base / alias.name, base)
                files = (f for at in places for f in (at / "__init__.py", at.with_suffix(".py")))
                yield next(each for each in files if each.exists())


def test_imports_run_one_way():
    for file in FILES:
        own = folder_of(file)
        for other in map(folder_of, imported_by(file)):
            assert other == own or RANK[other] > RANK[own], f"{file} imports from {other}"


def test_the_plugin_uses_the_engine_through_a_few_top_modules():
    plugin = [file for file in FILES if not folder_of(file).startswith("cos_engine")]
    used = {other for file in plugin for other in imported_by(file)}
    engine = {file for file in used if folder_of(file).startswith("cos_engine")}
    assert set(map(folder_of, engine)) == {"cos_engine"}
    assert len(engine) <= 7


@pytest.mark.parametrize("folder", sorted(set(map(folder_of, FILES))))
def test_a_folder_is_small_and_says_what_belongs_in_it(folder):
    path = ROOT.joinpath(*folder.split("."))
    assert len(list(path.glob("[!_]*.py"))) <= 15
    assert ast.get_docstring(ast.parse((path / "__init__.py").read_text("utf-8")))
