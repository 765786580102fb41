"""Fits the model to plots, stands or both, or loads it from a file."""

from __future__ import annotations

import datetime
import re
from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import fields
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem

from .. import cos_engine
from ..cos_engine import BlowdownError, Model, Options, Priors
from ..cos_engine.frontend import (
    Message,
    Progress,
    Rank,
    about_cubic_metres,
    facts,
    refusal,
    warning,
)
from ..layers.language import tr
from ..layers.read.features import Table
from ..layers.read.frames import WKT, Frame, no_crs_error
from ..layers.read.plots import read_plots, read_stands
from ..layers.read.rasters import RasterSource
from ..layers.read.sublayers import about_cut_file
from ..layers.refusals import layer_refusal
from ..layers.settings import CUSTOM, HEIGHTS, MODEL, OPTIONS, PUBLISHED, Settings, options
from ..layers.write.outcome import Fitted
from .inputs import (
    Inputs,
    errors_naming_inputs,
    geometries_in_frame,
    layer_record,
    raster_record,
    read_rasters,
    settings_record,
)
from .mosaic import ODD_TILES

_UNIT = re.compile(r"[\w ./()-]{1,16}")  # it goes into legends, labels and expressions as it is
_NO_VOLUME = re.compile(r"basal|grundfl|biomass|carbon|m[2²]|(^|_)(ba|g|agb|t|n)(_|$)", re.I)


def model_of(
    inputs: Inputs,
    progress: Progress,
    region_spellings: Sequence[str] = (),
    blowdowns: Table | None = None,
) -> Fitted:
    """Fit or load the model.

    ``region_spellings`` mend plots' regions that lost their umlauts. Of a large stand map, the
    stands under the ``blowdowns`` are used first.
    """
    with errors_naming_inputs(inputs):
        if inputs.plots or inputs.stands:
            return _fit(inputs, progress, region_spellings, blowdowns)
        if not inputs.model_file:
            raise refusal("Choose field plots, a stand map, or both.")
        return _load(inputs, progress)


def save_model(fitted: Fitted, path: Path, portable: bool, description: str) -> None:
    """Write a model file. A portable one holds no CRS, and no record of files or layers."""
    model = copy(fitted.model)
    saved = {**model.metadata.get("qgis", {}), "description": description or fitted.description}
    if portable and not fitted.facts.is_portable:
        origin = tr(
            "Fitted on {date} to {evidence}, for {quantity} in {unit}/ha.",
            date=datetime.date.today().isoformat(),
            evidence=fitted.evidence,
            quantity=dict(fitted.record).get("VOLUME_FIELD", tr("the volume")),
            unit=fitted.unit,
        )
        saved = {"unit": fitted.unit, "description": f"{saved['description']} {origin}".strip()}
    model.metadata = {"qgis": saved}
    model.save(path, portable=portable)


def options_of(settings: Settings) -> Options:
    priors = Priors() if settings.priors == PUBLISHED else None
    if settings.priors == CUSTOM:
        priors = Priors(
            settings.beta_variance or None,
            (settings.spatial_shape, settings.spatial_scale),
            (settings.nugget_shape, settings.nugget_scale),
            (settings.decay_min, settings.decay_max),
        )
    names = {field.name for field in fields(Options)} - {"priors"}
    return Options(priors, **{name: settings.engine_value(name) for name in names})


def _fit(
    inputs: Inputs, progress: Progress, spellings: Sequence[str], blowdowns: Table | None
) -> Fitted:
    """Read plots and stands, and fit the model. It keeps its CRS, unit and record for its file."""
    settings = inputs.settings
    chosen, unit = options_of(settings), _checked_unit(settings.unit)
    frame = Frame.for_heights(inputs.heights, inputs.context)
    heights, predictors = read_rasters(inputs, frame)
    reading, fitting = progress.split(max(inputs.stands.count, 0) if inputs.stands else 0, 200_000)
    plots, stand_map, measured, warnings = None, None, dict[str, Any](), list[Message]()
    if inputs.plots:
        plots = read_plots(inputs.plots, inputs.plot_crs, settings, frame, spellings)
        warnings += [*about_cut_file(inputs.plots), *plots.warnings]
        measured = {it: getattr(plots, it) for it in ("volumes", "regions", "species", "names")}
        measured.update(plots=plots.geometries, radius=plots.radii, years=plots.years)
    if inputs.stands:
        fallen = geometries_in_frame(blowdowns, frame) if blowdowns else ()
        stand_map = read_stands(inputs.stands, settings, frame, fallen, reading)
        warnings += stand_map.table.warnings
    try:
        model = cos_engine.fit(
            heights,
            **measured,
            predictors=predictors,
            stands=stand_map.stands if stand_map else None,
            storm_year=settings.storm_year or settings.storm_date,
            growth_rate=settings.growth_rate,
            options=chosen,
            progress=fitting,
        )
    except BlowdownError as error:
        error.args = (" ".join([str(error), *(plots.warnings if plots else ())]),)
        raise
    model.warnings[:0] = [*_about_heights(inputs.heights), *warnings]
    if inputs.terrain and np.median(facts(model).plot_heights) < 0:
        message = warning(
            "heights.below_terrain",
            "The surface lies below the terrain at the plots. Check that the two are not swapped, "
            "and that the first is not a canopy height model already.",
            Rank.GRAVE,
        )
        model.warnings.append(message)
    quantity = settings.volume_field if plots else settings.stand_volume_field
    if unit in ("m³", "m3") and not _NO_VOLUME.search(quantity):
        model.warnings += about_cubic_metres(model)

    used = [name for name in options(HEIGHTS, MODEL) if OPTIONS[name].applies(settings)]
    unused = {"stand_bias": not stand_map, "growth_rate": not settings.has_years}
    record = raster_record(inputs)
    record += layer_record("PLOTS", plots.table.source) if plots else []
    record += layer_record("STANDS", inputs.stands) if inputs.stands else []
    record += settings_record(settings, [name for name in used if not unused.get(name)])
    model.metadata["qgis"] = {"crs": frame.crs.toWkt(WKT), "unit": unit, "record": record}
    return Fitted(model, frame, unit, plots, record, stand_map=stand_map)


def _load(inputs: Inputs, progress: Progress) -> Fitted:
    """Load a model onto the rasters. One without a CRS is taken to be in that of the heights."""
    model = Model.load(inputs.model_file, progress=progress)
    saved = model.metadata.get("qgis", {})
    try:
        crs = QgsCoordinateReferenceSystem.fromWkt(saved.get("crs", ""))
        unit = _checked_unit(saved.get("unit", Settings.unit))
        record = [(str(name), str(value)) for name, value in saved.get("record", [])]
        description = str(saved.get("description", ""))[:2000]
    except (AttributeError, TypeError, ValueError) as error:
        raise refusal(
            "The model file “{path}” is cut short or damaged. Fit the model again.",
            path=inputs.model_file,
            details=repr(error),
        ) from error
    frame = Frame(crs if crs.isValid() else inputs.heights.crs, inputs.heights, inputs.context)
    if facts(model).is_portable:
        frame = Frame.for_heights(inputs.heights, inputs.context)
    elif crs.isValid() and not inputs.heights.crs.isValid():
        raise no_crs_error(inputs.heights)
    if frame.crs.isValid() and not frame.is_true_to_scale():
        raise layer_refusal(
            inputs.heights.name,
            "The model's coordinates are not true metres where this raster lies, so areas would "
            "be wrong. Check the raster's CRS, or fit the model on this raster.",
        )
    model = model.on(*read_rasters(inputs, frame))
    model.warnings += [it for it in _about_heights(inputs.heights) if it not in model.warnings]
    record = [(tr("{name} of the model", name=name), value) for name, value in record]
    now = [*raster_record(inputs), *settings_record(inputs.settings, options(HEIGHTS))]
    record = [("MODEL", inputs.model_file), *record, *now]
    return Fitted(model, frame, unit, None, record, description)


def _checked_unit(unit: str) -> str:
    if not _UNIT.fullmatch(unit):
        raise refusal("“{unit}” cannot be a unit. Use a few letters, such as m³ or t.", unit=unit)
    return unit


def _about_heights(heights: RasterSource) -> Iterator[Message]:
    """Warn of what the raster's file tells: no CRS, tiles that step, or a picture."""
    if not heights.crs.isValid():
        yield warning("layer.no_crs", "No layer has a CRS, so all coordinates were read as metres.")
    is_mosaic = heights.origin.lower().endswith(".vrt")
    if is_mosaic and (file := heights.dataset()) and (names := file.GetMetadataItem(ODD_TILES)):
        yield warning(
            "tiles.seams",
            "When the tiles of “{name}” were joined, the heights stepped along the edges of: "
            "{names}. Mend these tiles, and join them again.",
            Rank.GRAVE,
            name=heights.name,
            names=names,
        )
    if heights.is_picture:
        yield warning(
            "heights.picture",
            "“{name}” seems to be a colour picture, not canopy heights. Check the layer.",
            Rank.GRAVE,
            name=heights.name,
        )
