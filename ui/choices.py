"""All that the form holds, as it is kept in the project."""

from __future__ import annotations

import json
from dataclasses import asdict, dataclass, field, fields
from typing import Any

from qgis.core import QgsProject

from ..layers.settings import Settings

ENTRY = ("blowdown", "choices")
VERSION = 1  # projects outlive releases: add keys freely, but migrate in `read` if one changes


@dataclass(frozen=True)
class Choices:
    """Layers are given by their ids."""

    settings: Settings = field(default_factory=Settings.fresh)
    chm: str = ""
    predictors: list[str] = field(default_factory=list)
    plots: str = ""
    plot_crs: str = ""  # WKT
    blowdowns: str = ""
    selected_only: bool = False
    new_layer: bool = False
    terrain: str = ""

    @classmethod
    def read(cls, project: QgsProject) -> Choices | None:
        try:
            stored = dict(json.loads(project.readEntry(*ENTRY)[0]))
            return _made(cls, {**stored, "settings": _made(Settings, dict(stored["settings"]))})
        except (KeyError, TypeError, ValueError):
            return None

    def write(self, project: QgsProject) -> None:
        if self != self.read(project):  # or the project would ask to be saved for nothing
            project.writeEntry(*ENTRY, json.dumps({"version": VERSION, **asdict(self)}))


def _made(kind: Any, values: dict[str, Any]) -> Any:
    """From the values that it knows and that are of the right type; defaults for the rest."""
    usual = kind()

    def fits(value: object, default: object) -> bool:
        if default is None or isinstance(default, float):
            return isinstance(value, (int, float))
        return isinstance(value, type(default))

    names = [each.name for each in fields(kind) if each.name in values]
    return kind(
        **{name: values[name] for name in names if fits(values[name], getattr(usual, name))}
    )
