"""All that the form holds, as it is kept in the project."""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import asdict, dataclass, field, fields, replace
from functools import partial
from typing import Any

from qgis.core import QgsCoordinateReferenceSystem, QgsProject

from ..cos_engine import BlowdownError
from ..cos_engine.frontend import Progress
from ..jobs.estimate import estimate_loss
from ..jobs.inputs import Inputs
from ..jobs.parcels import estimate_by_parcel
from ..layers.language import tr
from ..layers.read.features import Source
from ..layers.read.rasters import RasterSource
from ..layers.settings import Settings
from ..layers.write.outcome import Outcome
from .parts.years import USUAL_RATE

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
    model_file: str = ""  # in place of the plots
    parcels: str = ""  # with them, the group field is theirs
    plots_year: int = 0  # with it, the growth follows from these three
    storm_year: int = 0
    yearly_growth: float = USUAL_RATE

    @classmethod
    def of(cls, stored: dict[str, Any]) -> Choices:
        return _made(cls, {**stored, "settings": _made(Settings, dict(stored["settings"]))})

    @classmethod
    def read(cls, project: QgsProject) -> Choices | None:
        try:
            return cls.of(dict(json.loads(project.readEntry(*ENTRY)[0])))
        except (KeyError, TypeError, ValueError):
            return None

    def write(self, project: QgsProject) -> None:
        if self != self.read(project):  # or the project would ask to be saved for nothing
            project.writeEntry(*ENTRY, json.dumps({"version": VERSION, **asdict(self)}))

    @property
    def layers(self) -> set[str]:
        """Those that a run reads."""
        plots = "" if self.model_file else self.plots
        return {self.chm, self.terrain, plots, self.blowdowns, self.parcels, *self.predictors} - {
            ""
        }

    def inputs(self, project: QgsProject) -> Inputs:
        layer, settings = project.mapLayer, self.settings
        if not all(layer(each) is not None and layer(each).isValid() for each in self.layers):
            raise BlowdownError(tr("One of the run's layers is missing, or cannot be opened."))
        return Inputs(
            settings,
            project.transformContext(),
            RasterSource.of(layer(self.chm), settings.band),
            [RasterSource.of(layer(each), heights=False) for each in self.predictors],
            None if self.model_file else Source.of(layer(self.plots)).tidied(settings.plot_fields),
            QgsCoordinateReferenceSystem.fromWkt(self.plot_crs),
            self.model_file,
            Source.of(layer(self.blowdowns), selection=self.selected_only),
            RasterSource.of(layer(self.terrain)) if self.terrain else None,
        )

    def job(
        self, project: QgsProject, ids: list[int] | None = None
    ) -> Callable[[Progress], Outcome]:
        """For a background task. ``ids`` are a former selection, in place of the present one."""
        inputs = self.inputs(project)
        if ids is not None:
            whole, chosen = Source.of(project.mapLayer(self.blowdowns)), set(ids)
            part = replace(
                whole,
                count=len(ids),
                features=lambda: (each for each in whole.features() if each.id() in chosen),
                selection=True,
            )
            inputs = replace(inputs, blowdowns=part)
        if self.parcels:
            return partial(estimate_by_parcel, inputs, Source.of(project.mapLayer(self.parcels)))
        return partial(estimate_loss, inputs)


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
