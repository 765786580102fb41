"""All that the form holds, as it is kept in the project."""

from __future__ import annotations

import json
import os
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from qgis.core import QgsCoordinateReferenceSystem, QgsProject

from ...cos_engine.frontend import refusal
from ...jobs.estimate import estimate_loss
from ...jobs.inputs import Inputs
from ...layers.origins import read_again
from ...layers.read.features import Source
from ...layers.read.rasters import RasterSource
from ...layers.settings import Settings
from ...report.editions import Editions
from ..parts.task import Work
from ..parts.years import USUAL_RATE

ENTRY = ("blowdown", "choices")
VERSION = 3  # projects outlive releases: add keys freely, but migrate in `of` if one changes


@dataclass(frozen=True)
class Choices:
    """The settings, the layers by their ids, and whatever else the form holds."""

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
    parcels: str = ""
    plots_year: int = 0  # with it, the growth follows from these three
    storm_year: int = 0
    yearly_growth: float = USUAL_RATE
    loads: str = ""
    stands: str = ""

    @classmethod
    def of(cls, stored: dict[str, Any], project: QgsProject) -> Choices:
        """Read choices in any format. Those of a run stored by 2.0.0 name none, and are in 2."""
        settings = _from_stored(Settings, dict(stored["settings"]))
        if stored.get("version") == 1 and settings.harvest_factor == 1:  # which stood for none too
            settings = replace(settings, harvest_factor=None)
        if stored.get("version", 2) < 3 and stored.get("parcels") and not settings.owner_field:
            settings = replace(settings, owner_field=settings.group_field, group_field="")
        choices = _from_stored(cls, {**stored, "settings": settings})
        # "Save As" cannot renew the relative path while the dialog has not been opened.
        paths = project.readPath(choices.model_file), str(stored.get("model_was", ""))
        return replace(choices, model_file=next(filter(os.path.isfile, paths), paths[0]))

    @classmethod
    def read(cls, project: QgsProject) -> Choices | None:
        try:
            return cls.of(json.loads(project.readEntry(*ENTRY)[0]), project)
        except (KeyError, TypeError, ValueError):
            return None

    def stored(self, project: QgsProject) -> dict[str, Any]:
        """Return what `of` reads, with the model's path written as those of the layers are."""
        paths = {"model_file": project.writePath(self.model_file), "model_was": self.model_file}
        return {"version": VERSION, **asdict(self), **paths}

    def write(self, project: QgsProject) -> None:
        project.writeEntry(*ENTRY, json.dumps(self.stored(project)))

    @property
    def layers(self) -> set[str]:
        """The ids of the layers that a run reads."""
        evidence = () if self.model_file else (self.plots, self.stands)
        ids = {self.chm, self.terrain, *evidence, self.blowdowns, self.parcels, self.loads}
        return {*ids, *self.predictors} - {""}

    def inputs(self, project: QgsProject) -> Inputs:
        """Return the layers in a form that a background task may read."""
        layer, settings = project.mapLayer, self.settings
        if any(it is None or not it.isValid() for it in map(layer, self.layers)):
            raise refusal("One of the run's layers is missing, or cannot be opened.")
        loads = plots = stands = None
        if self.plots and not self.model_file:
            plots = Source.of(layer(self.plots)).with_real_header(settings.plot_fields)
        if self.stands and not self.model_file:
            stands = Source.of(layer(self.stands))
        if self.loads:
            read_again(layer(self.loads))
            loads = Source.of(layer(self.loads)).with_real_header(settings.load_fields, afresh=True)
        return Inputs(
            settings,
            project.transformContext(),
            RasterSource.of(layer(self.chm), settings.band),
            [RasterSource.of(layer(each), heights=False) for each in self.predictors],
            plots,
            QgsCoordinateReferenceSystem.fromWkt(self.plot_crs),
            self.model_file,
            Source.of(layer(self.blowdowns), selection=self.selected_only),
            RasterSource.of(layer(self.terrain)) if self.terrain else None,
            loads,
            parcels=Source.of(layer(self.parcels)) if self.parcels else None,
            stands=stands,
        )

    def job(self, project: QgsProject, ids: list[int] | None = None) -> Work:
        """Return the run, for a background task. ``ids`` stand in for the present selection."""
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
        editions = Editions.of(project)
        return lambda progress: editions.compare(estimate_loss(inputs, progress))


def _from_stored(kind: Any, values: dict[str, Any]) -> Any:
    """Make a dataclass of the values whose name and type it knows, with defaults for the rest."""
    usual = vars(kind())

    def fits(value: object, default: object) -> bool:
        if default is None or isinstance(default, float):
            return isinstance(value, (int, float))
        return isinstance(value, type(default))

    known = {name: values[name] for name in usual if name in values}
    return kind(**{name: value for name, value in known.items() if fits(value, usual[name])})
