"""From layers to results: the one code path behind the dialog and the toolbox.

Nothing here touches a layer, the project or a widget, so it all runs in a task.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransformContext

from .. import cos_engine
from ..cos_engine import BlowdownError, Model, Options, Priors, limits
from ..cos_engine.labels import text_of
from ..cos_engine.progress import Progress
from ..cos_engine.zones import Regions
from . import settings as kinds
from .compat import LINE, NO_GEOMETRY, POINT
from .features import Source, Table, layer_error
from .frames import WKT, Frame
from .language import tr
from .outcome import Fitted, Outcome
from .plots import read_plots
from .rasters import RasterSource
from .settings import Settings

_UNIT = re.compile(r"[\w ./()-]{1,16}")  # it goes into legends, labels and expressions as it is


@dataclass(frozen=True)
class Inputs:
    """The model comes from ``plots``, or else from ``model_file``."""

    settings: Settings
    context: QgsCoordinateTransformContext
    heights: RasterSource
    predictors: Sequence[RasterSource] = ()
    plots: Source | None = None
    plot_crs: QgsCoordinateReferenceSystem = field(default_factory=QgsCoordinateReferenceSystem)
    model_file: str = ""
    blowdowns: Source | None = None


def estimate(inputs: Inputs, progress: Progress) -> Outcome:
    """The main job."""
    settings = inputs.settings
    polygons, plots = (
        max(each.count, 1) if each else 60 for each in (inputs.blowdowns, inputs.plots)
    )
    reading, fitting, placing, predicting, summarising = progress.split(
        polygons,
        20 * plots + plots**3 / 4000,
        polygons / 2,
        max(polygons, 500) * (15 + plots / 25),
        2 * polygons,
    )
    with naming(inputs):
        table = read_polygons(inputs.blowdowns, reading)
        groups = table.optional_column(settings.group_field)
        regions = table.optional_column(settings.region_field)
        fitted = model_of(inputs, fitting, sorted(set(map(text_of, regions or ()))))
        geometries = place(table, fitted.frame, placing)
        loss = fitted.model.predict(
            geometries, groups=groups, regions=regions, names=table.names, progress=predicting
        )
    for side, step in zip((-1, 1), summarising.split(1, 1)):
        loss.quantile((1 + side * settings.level / 100) / 2, progress=step)
    warnings = [*table.warnings, *loss.warnings]
    if regions is not None and not fitted.has_regions:
        warnings.append(
            tr("The polygons' regions were not used, since the plots were given no regions.")
        )
    record = [
        *fitted.record,
        *_layer_record("BLOWDOWNS", table.source),
        *_settings_record(settings, kinds.PREDICTION),
    ]
    return Outcome.of(fitted, settings, table, geometries, loss, warnings, record)


def compare(inputs: Inputs, progress: Progress) -> tuple[Outcome, Outcome]:
    """The main job by change of support, and by the Block method."""
    cos, block = (
        estimate(replace(inputs, settings=replace(inputs.settings, method=method)), step)
        for method, step in zip((kinds.COS, kinds.BLOCK), progress.split(1, 1))
    )
    if [each.id() for each in cos.table.features] != [each.id() for each in block.table.features]:
        raise layer_error(cos.table.source.name, tr("It changed during the run. Run again."))
    return cos, block


def model_of(inputs: Inputs, progress: Progress, region_spellings: Sequence[str] = ()) -> Fitted:
    with naming(inputs):
        if inputs.plots is None:
            return _load(inputs, progress)
        return _fit(inputs, inputs.plots, progress, region_spellings)


def read_polygons(source: Source | None, progress: Progress) -> Table:
    if source is None:
        raise BlowdownError(tr("Choose the layer of blowdowns."))
    if source.geometry_type in (POINT, LINE, NO_GEOMETRY):
        raise layer_error(source.name, tr("It holds no polygons. Choose a polygon layer."))
    return source.read(limits.POLYGONS, progress)


def place(table: Table, frame: Frame, progress: Progress) -> list[bytes | None]:
    frame.check([table.source])
    geometries = [feature.geometry() for feature in table.features]
    return frame.geometries(geometries, table.source.crs, progress)


def read_regions(
    source: Source | None, field: str, fitted: Fitted, progress: Progress
) -> Regions | None:
    """The regions' polygons and names, if the model has a slope for each."""
    if source is None or not field or not fitted.has_regions:
        return None
    table = read_polygons(source, progress)
    return place(table, fitted.frame, progress), table.column(field)


def naming(inputs: Inputs) -> Any:
    return named_errors(heights=inputs.heights, plots=inputs.plots, blowdowns=inputs.blowdowns)


@contextmanager
def named_errors(**layers: Source | RasterSource | None) -> Iterator[None]:
    """Add the layer's name to the engine's errors about each subject."""
    try:
        yield
    except BlowdownError as error:
        if layer := layers.get(error.subject):
            raise layer_error(layer.name, str(error), error.details) from error
        raise


def options_of(settings: Settings) -> Options:
    priors = Priors() if settings.priors == kinds.PUBLISHED else None
    if settings.priors == kinds.CUSTOM:
        priors = Priors(
            settings.beta_variance or None,
            (settings.spatial_shape, settings.spatial_scale),
            (settings.nugget_shape, settings.nugget_scale),
            (settings.decay_min, settings.decay_max),
        )
    names: dict[str, Any] = {
        "kernel": ("exponential", "matern32", "spherical")[settings.kernel],
        "method": ("cos", "block")[settings.method],
        "sampler": ("builtin", "stan")[settings.sampler],
    }
    numbers = {name: getattr(settings, name) for name in ("taper", "seed", *kinds.STAN_SETTINGS)}
    return Options(priors, **names, **numbers)


def _fit(inputs: Inputs, source: Source, progress: Progress, spellings: Sequence[str]) -> Fitted:
    settings = inputs.settings
    options, unit = options_of(settings), _checked_unit(settings.unit)
    frame = Frame.for_heights(inputs.heights, inputs.context)
    frame.check(inputs.predictors)
    heights = frame.raster(inputs.heights)
    plots = read_plots(source, inputs.plot_crs, settings, frame, spellings)
    try:
        model = cos_engine.fit(
            heights,
            plots.geometries,
            plots.volumes,
            radius=plots.radii,
            regions=plots.regions,
            predictors=[frame.raster(each) for each in inputs.predictors],
            names=plots.names,
            options=options,
            progress=progress,
        )
    except BlowdownError as error:
        error.args = (" ".join([str(error), *plots.warnings]),)
        raise
    model.warnings[:0] = [*_about_heights(inputs.heights), *plots.warnings]

    unused = {
        *kinds.PREDICTION,
        *(kinds.CUSTOM_PRIORS if settings.priors != kinds.CUSTOM else ()),
        *(kinds.STAN_SETTINGS if settings.sampler != kinds.STAN else ()),
    }
    record = [*_raster_record(inputs), *_layer_record("PLOTS", plots.table.source)]
    record += _settings_record(settings, [name for name in asdict(settings) if name not in unused])
    model.metadata["qgis"] = {"crs": frame.crs.toWkt(WKT), "unit": unit, "record": record}
    return Fitted(model, frame, unit, plots, record)


def _load(inputs: Inputs, progress: Progress) -> Fitted:
    """A model saved by the library has no CRS, and is taken to be in that of the raster."""
    model = Model.load(inputs.model_file, progress=progress)
    saved = model.metadata.get("qgis", {})
    try:
        crs = QgsCoordinateReferenceSystem.fromWkt(saved.get("crs", ""))
        unit = _checked_unit(saved.get("unit", Settings.unit))
        record = [(str(name), str(value)) for name, value in saved.get("record", [])]
    except (AttributeError, TypeError, ValueError) as error:
        message = tr(
            "The model file “{path}” is cut short or damaged. Fit the model again.",
            path=inputs.model_file,
        )
        raise BlowdownError(message, details=repr(error)) from error
    frame = Frame(crs if crs.isValid() else inputs.heights.crs, inputs.heights, inputs.context)
    if crs.isValid() and not inputs.heights.crs.isValid():
        raise layer_error(
            inputs.heights.name,
            tr("It has no CRS. Assign the right one in the layer's properties."),
        )
    if frame.crs.isValid() and not frame.is_true_to_scale():
        message = tr(
            "The model's coordinates are not true metres where this raster lies, so areas would "
            "be wrong. Check the raster's CRS, or fit the model on this raster."
        )
        raise layer_error(inputs.heights.name, message)
    frame.check(inputs.predictors)
    model = model.on(
        frame.raster(inputs.heights), [frame.raster(each) for each in inputs.predictors]
    )
    model.warnings += [
        each for each in _about_heights(inputs.heights) if each not in model.warnings
    ]
    record = [(tr("{name} of the model", name=name), value) for name, value in record]
    now = [*_raster_record(inputs), *_settings_record(inputs.settings, ["band"])]
    return Fitted(model, frame, unit, None, [("MODEL", inputs.model_file), *record, *now])


def _checked_unit(unit: str) -> str:
    if not _UNIT.fullmatch(unit):
        raise BlowdownError(
            tr("“{unit}” cannot be a unit. Use a few letters, such as m³ or t.", unit=unit)
        )
    return unit


def _about_heights(heights: RasterSource) -> list[str]:
    found = []
    if not heights.crs.isValid():
        found.append(tr("No layer has a CRS, so all coordinates were read as metres."))
    if heights.is_picture:
        found.append(
            tr(
                "“{name}” seems to be a colour picture, not canopy heights. Check the layer.",
                name=heights.name,
            )
        )
    return found


def _raster_record(inputs: Inputs) -> list[tuple[str, str]]:
    further = [line for each in inputs.predictors for line in _layer_record("PREDICTORS", each)]
    return [*_layer_record("CHM", inputs.heights), *further]


def _layer_record(parameter: str, layer: Source | RasterSource) -> list[tuple[str, str]]:
    notes = [layer.origin, layer.crs.authid() or layer.crs.toProj() or tr("no CRS")]
    if isinstance(layer, Source) and layer.selection:
        notes.append(tr("selected features only"))
    return [(parameter, f"{layer.name} ({'; '.join(notes)})")]


def _settings_record(settings: Settings, names: Sequence[str]) -> list[tuple[str, str]]:
    lists = kinds.choices()
    values = {name: getattr(settings, name) for name in names}
    return [
        (name.upper(), f"{value} ({lists[name][value]})" if name in lists else text_of(value))
        for name, value in values.items()
        if value not in (None, "")
    ]
