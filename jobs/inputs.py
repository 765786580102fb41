"""Holds what a job is given, reads its polygons, and names its inputs in errors and records."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransformContext

from ..cos_engine import BlowdownError, Raster
from ..cos_engine.frontend import Progress, limits, refusal, text_of
from ..cos_engine.raster import AboveGround
from ..layers.language import tr
from ..layers.read.features import Source, Table
from ..layers.read.frames import Frame
from ..layers.read.rasters import RasterSource
from ..layers.refusals import layer_error, layer_refusal
from ..layers.settings import OPTIONS, Settings
from ..layers.write.outcome import Fitted, Record


@dataclass(frozen=True)
class Inputs:
    """The settings and layers of a job. The model is in ``model_file``, or else to be fitted."""

    settings: Settings
    context: QgsCoordinateTransformContext
    heights: RasterSource
    predictors: Sequence[RasterSource] = ()
    plots: Source | None = None
    plot_crs: QgsCoordinateReferenceSystem = field(default_factory=QgsCoordinateReferenceSystem)
    model_file: str = ""
    blowdowns: Source | None = None
    terrain: RasterSource | None = None  # with it, ``heights`` is a surface model
    loads: Source | None = None
    previous: Source | None = None  # the totals of an earlier run
    parcels: Source | None = None
    stands: Source | None = None


def read_rasters(inputs: Inputs, frame: Frame) -> tuple[Raster, list[Raster]]:
    """Open the canopy heights, in metres above the ground, and the further predictors."""
    unit = inputs.settings.engine_value("height_unit")
    frame.check(filter(None, [inputs.terrain, *inputs.predictors]))
    heights = frame.raster(replace(inputs.heights, unit=unit))
    if inputs.terrain is not None:
        if not frame.meets(inputs.terrain):
            raise layer_refusal(
                inputs.terrain.name,
                "It lies nowhere under the surface model. Check its CRS and its tiles.",
            )
        heights = AboveGround(heights, frame.raster(replace(inputs.terrain, unit=unit)))
    return heights, [frame.raster(each) for each in inputs.predictors]


def read_polygons(source: Source | None, progress: Progress) -> Table:
    if source is None:
        raise refusal("Choose the layer of blowdowns.")
    source.check_polygons()
    return source.read(limits.POLYGONS, progress)


def read_blowdowns(inputs: Inputs, progress: Progress) -> Table:
    source = inputs.blowdowns and replace(inputs.blowdowns, name_field=inputs.settings.name_field)
    return read_polygons(source, progress)


def lots_of(inputs: Inputs, blowdowns: Table) -> Sequence[object] | None:
    """Return each polygon's lot. Without a field for that, loads name the polygons themselves."""
    if inputs.loads and inputs.settings.load_lot_field and not inputs.settings.lot_field:
        return blowdowns.given_names
    return blowdowns.optional_column(inputs.settings.lot_field)


def geometries_in_frame(table: Table, frame: Frame) -> Sequence[bytes | None]:
    frame.check([table.source])
    return frame.geometries(table.features, table.source.crs)


def read_regions(
    source: Source | None, field: str, fitted: Fitted, progress: Progress
) -> tuple[Sequence[bytes | None], list[object]] | None:
    """Read the regions' polygons and names, if the model has a height slope for each region."""
    if source is None or not field or not fitted.has_regions:
        return None
    table = read_polygons(source, progress)
    return geometries_in_frame(table, fitted.frame), table.column(field)


def assumptions_of(settings: Settings, table: Table) -> dict[str, Any]:
    """Return the keywords with which the engine's predictions and plans are told what fell."""
    return {
        "damage": table.optional_column(settings.damage_field),
        "damage_classes": settings.damage_classes if settings.damage_field else "",
        "cut_from": table.source.cut_from,
        "growth": settings.growth,
        "shared_error": settings.shared_error,
    }


def errors_naming_inputs(inputs: Inputs) -> Any:
    subjects = ("heights", "plots", "stands", "blowdowns", "loads")
    return errors_naming(**{name: getattr(inputs, name) for name in subjects})


@contextmanager
def errors_naming(**layers: Source | RasterSource | None) -> Iterator[None]:
    """Add the layer's name to the engine's errors about each subject."""
    try:
        yield
    except BlowdownError as error:
        if layer := layers.get(error.subject):
            raise layer_error(layer.name, str(error), error.details) from error
        raise


def raster_record(inputs: Inputs) -> Record:
    further = [line for each in inputs.predictors for line in layer_record("PREDICTORS", each)]
    terrain = layer_record("TERRAIN", inputs.terrain) if inputs.terrain else []
    return [*layer_record("CHM", inputs.heights), *terrain, *further]


def layer_record(parameter: str, layer: Source | RasterSource) -> Record:
    notes = [layer.origin, layer.crs.authid() or layer.crs.toProj() or tr("no CRS")]
    if isinstance(layer, Source) and layer.selection:
        notes.append(tr("selected features only"))
    return [(parameter, f"{layer.name} ({'; '.join(notes)})")]


def settings_record(settings: Settings, names: Iterable[str]) -> Record:
    return [
        (name.upper(), f"{value} ({entries[value]})" if entries else text_of(value))
        for name, value, entries in ((n, getattr(settings, n), OPTIONS[n].entries) for n in names)
        if value not in (None, "") and value is not False
    ]
