"""Reads the plugin's uses of QGIS and Qt against the stubs of QGIS 4, in the folder that is given.

mypy checks the names and arguments wherever it knows an object's class. For all other objects, a
name in Qt's style must at least be one that some class of QGIS 4 or Qt 6 has.

Arguments are not checked in the overloaded constructors of Qt.
"""

from __future__ import annotations

import ast
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from .checkout import PACKAGES, ROOT

FOLDERS = [each for each in PACKAGES if each != "cos_engine"]
# What is returned as one of these is used as one of its subclasses, so its class is not known.
BASES = ("QObject", "QWidget", "QgsMapLayer", "QgsProcessingParameterDefinition")
# These are in Qt's style, but belong to plugins and to matplotlib.
OTHER_NAMES = {"initGui", "initProcessing", "transAxes"}
# What the stubs lack or get wrong, as patterns of mypy's complaints.
FAULTS_OF_STUBS = (
    r'"(QGIS_VERSION_INT|__iter__)"',
    r'compat.py.*"type\[(QVariant|QgsMapLayerProxyModel)\]"',  # in the branches for QGIS 3
    r'Missing named argument "arguments" for "pyqtSignal"',
    r'"str \| QgsProcessingAlgorithm"',  # for what createAlgorithmDialog returns
    r'"simplewrapper"',  # for what sip.cast returns
    r'No overload variant of "Q[A-Z]\w+" matches',  # constructors that are given properties
    r'"QObject"; expected "Worker"',
)


def complaints_of_mypy(stubs: Path) -> list[str]:
    with tempfile.TemporaryDirectory() as work:
        Path(work, "blowdown").symlink_to(ROOT)
        command = [sys.executable, "-m", "mypy", "--config-file=", "--no-site-packages"]
        command += ["--ignore-missing-imports", "--no-strict-optional", "--follow-imports=silent"]
        command += ["--allow-redefinition", "--cache-dir=cache", "--module=blowdown.plugin"]
        command += [f"--package=blowdown.{each}" for each in FOLDERS]
        environment = {**os.environ, "MYPYPATH": str(stubs)}
        ran = subprocess.run(command, cwd=work, env=environment, capture_output=True, text=True)
    if "(checked " not in ran.stdout:
        sys.exit(ran.stdout + ran.stderr)
    return re.findall(r"^blowdown/(.*: error: .*)", ran.stdout, re.MULTILINE)


def wrong_uses(stubs: Path, text: str, known: set[str]) -> Iterator[str]:
    """Yield those of mypy's complaints that are about QGIS or Qt, and would hold at run time."""
    # As it starts, QGIS adds the earlier names of its enums and of their members.
    added = set(re.findall(r"^(?:\w+\.)*(\w+)\.(\w+) = ", text, re.MULTILINE))
    moved = re.findall(r"^[\w.]+\.(\w+) = Qgis\.(\w+)\.\w+$", text, re.MULTILINE)
    added |= {(enum, name) for name, enum in moved}
    classes = set(re.findall(r"class (\w+)", text))
    for line in complaints_of_mypy(stubs):
        if missing := re.search(r'"(?:type\[)?(\w+)\]?" has no attribute "(\w+)"', line):
            owner, name = missing.groups()
            is_wrong = owner in classes and (owner, name) not in added
            is_wrong &= owner not in BASES
        elif keyword := re.search(r'Unexpected keyword argument "(\w+)"', line):
            is_wrong = keyword[1] not in known  # a constructor takes any property or signal
        else:
            is_wrong = bool(re.search(r'Module|(of|to|for|supertype) "([\w.]+\.)?Q\w+"', line))
        if is_wrong and not re.search("|".join(FAULTS_OF_STUBS), line):
            yield line


def faults(stubs: Path) -> Iterator[str]:
    text = "\n".join(it.read_text("utf-8") for it in stubs.rglob("*.py*") if it.suffix != ".pyc")
    known = set(re.findall(r"^\s*(?:def |class |[\w.]+\.)?(\w+) ?[(:=]", text, re.MULTILINE))
    known |= OTHER_NAMES
    files = [ROOT / "plugin.py", *(it for each in FOLDERS for it in (ROOT / each).rglob("*.py"))]
    for file in files:
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            if name := _unknown_name(node, known):
                yield f"{file.relative_to(ROOT)}:{getattr(node, 'lineno', 0)}: {name}"
    yield from wrong_uses(stubs, text, known)


def _unknown_name(node: ast.AST, known: set[str]) -> str:
    if isinstance(node, (ast.Import, ast.ImportFrom)):
        is_private = re.match(r"(from|import) (processing|PyQt)", ast.unparse(node))
        return f"`{ast.unparse(node)}` does not go through the package qgis" * bool(is_private)
    name = node.attr if isinstance(node, ast.Attribute) else ""
    name = node.name if isinstance(node, ast.FunctionDef) else name
    is_unknown = re.match("[a-z]+[A-Z]", name) and name not in known
    return f"no class of QGIS 4 or Qt 6 has {name}" * bool(is_unknown)


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(sys.argv[1]).resolve())) or 0)
