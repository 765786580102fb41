"""Brings i18n/*.ts up to date with the texts in the source, and compiles them.

Qt's own extractor knows nothing of the engine's `tr`, of templates or of Processing models.
"""

from __future__ import annotations

import ast
import subprocess
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import jinja2

from .checkout import PACKAGES, ROOT, register

# The positions of each function's texts. An option has more among its keywords.
TEXTS = {
    "tr": [0],
    "tr_later": [0],
    "refusal": [0],
    "layer_refusal": [1],
    "warning": [1],
    "Remark": [1, 2],
}
OPTION_TEXTS = {"option": [2, 4, 5], "prior": [1, 2], "stan": [1, 2]}


def texts() -> list[str]:
    """Return each text of the code, the forms, the report, the models and the species once."""
    found: list[str] = []
    for pattern in ("plugin.py", *(f"{folder}/**/*.py" for folder in PACKAGES)):
        for path in sorted(ROOT.glob(pattern)):
            found += _in_python(path)
    for path in sorted(ROOT.glob("ui/*.ui")):
        strings = ElementTree.parse(path).iter("string")
        found += [each.text for each in strings if each.text and not each.get("notr")]
    template = jinja2.Environment().parse((ROOT / "report" / "page.html").read_text("utf-8"))
    calls = template.find_all(jinja2.nodes.Call)
    found += [call.args[0].as_const() for call in calls if getattr(call.node, "name", "") == "tr"]
    for path in sorted(ROOT.glob("models/*.model3")):
        found += _in_model(path)
    return list(dict.fromkeys([*found, *_species()]))


def read(path: Path) -> dict[str, str]:
    messages = ElementTree.parse(path).iter("message")
    return {each.findtext("source", ""): each.findtext("translation", "") for each in messages}


def write(path: Path, translations: dict[str, str]) -> None:
    root = ElementTree.Element("TS", version="2.1", language=path.stem.split("_", 1)[1])
    context = ElementTree.SubElement(root, "context")
    ElementTree.SubElement(context, "name").text = "Blowdown"
    for source, translation in translations.items():
        message = ElementTree.SubElement(context, "message")
        ElementTree.SubElement(message, "source").text = source
        state = {} if translation else {"type": "unfinished"}
        ElementTree.SubElement(message, "translation", state).text = translation
    ElementTree.indent(root)
    ElementTree.ElementTree(root).write(path, "utf-8", xml_declaration=True)


def _species() -> list[str]:
    """Return the titles that `species_title` gives to the species that the engine knows."""
    register()
    known = import_module("blowdown.cos_engine.trees.species")
    kinds = (*known.CONIFERS, *known.BROADLEAVES, "other", "(other)")
    return [kind.replace("_", " ").capitalize() for kind in kinds]


def _in_python(path: Path) -> Iterator[str]:
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name):
            places = {**TEXTS, **OPTION_TEXTS}.get(node.func.id, [])
            arguments: list[Any] = [node.args[at] for at in places if at < len(node.args)]
            for keyword in node.keywords if node.func.id in OPTION_TEXTS else ():
                if keyword.arg in ("label", "tip", "unset", "choices"):
                    arguments += getattr(keyword.value, "keys", None) or ast.walk(keyword.value)
            for argument in arguments:
                if isinstance(argument, ast.Constant) and isinstance(argument.value, str):
                    yield argument.value


def _in_model(path: Path) -> Iterator[str]:
    root = ElementTree.parse(path).getroot()
    for place in (
        "Option[@name='model_name']",
        "Option[@name='help']/Option",
        ".//Option[@name='MESSAGE']/Option/Option[@name='static_value']",
        "Option[@name='parameterDefinitions']/Option/Option[@name='description']",
    ):
        yield from (each.attrib["value"] for each in root.iterfind(place))


if __name__ == "__main__":
    for file in sorted(ROOT.glob("i18n/*.ts")):
        known = read(file)
        write(file, {text: known.get(text, "") for text in sorted(texts())})
        subprocess.run(["/usr/lib/qt5/bin/lrelease", file.relative_to(ROOT)], cwd=ROOT, check=True)
