"""Estimates the loss in each polygon and in total, by one method or by both."""

from __future__ import annotations

from dataclasses import replace
from functools import cache, partial

from ..cos_engine.frontend import Message, Progress, text_of, warning
from ..layers.read import sublayers
from ..layers.read.features import layer_refusal
from ..layers.settings import BLOCK, COS, LOAD_FIELDS, LOSS, OPTIONS, Settings, options
from ..layers.write.outcome import Outcome
from ..report import editions
from . import checksums
from .fit import model_of
from .inputs import (
    Inputs,
    assumptions_of,
    errors_naming_inputs,
    geometries_in_frame,
    layer_record,
    lots_of,
    read_blowdowns,
    settings_record,
)
from .loads import check_loads, read_loads


def estimate_loss(inputs: Inputs, progress: Progress) -> Outcome:
    """Read the polygons, fit or load the model, and predict the loss with all that was chosen."""
    if inputs.loads is None:
        unused = dict.fromkeys(LOAD_FIELDS, "")
        inputs = replace(inputs, settings=replace(inputs.settings, **unused))  # type: ignore[arg-type]
    settings, previous = (
        inputs.settings,
        editions.of_totals(inputs.previous) if inputs.previous else None,
    )
    polygons, plots = (
        max(each.count, 1) if each else 60 for each in (inputs.blowdowns, inputs.plots)
    )
    reading, fitting, booking, predicting, summarising = progress.split(
        polygons,
        60 * plots + plots**3 / 4000,
        max(inputs.loads.count, 1000) / 4 if inputs.loads else 0,
        max(polygons, 500) * (15 + plots / 25),
        2 * polygons,
    )
    with errors_naming_inputs(inputs):
        table = read_blowdowns(inputs, reading)
        check_loads(inputs.loads, settings, table.source)
        groups = table.optional_column(settings.group_field)
        regions = table.optional_column(settings.region_field)
        assumed = assumptions_of(settings, table)
        hauled = (
            table.numbers(settings.hauled_field, "blowdowns") if settings.hauled_field else None
        )
        fitted = model_of(inputs, fitting, sorted(set(map(text_of, regions or ()))))
        lots, loads, about_loads = lots_of(inputs, table), None, list[Message]()
        if inputs.loads:
            loads, about_loads = read_loads(
                inputs.loads, settings, fitted.frame, lots or (), booking
            )
        loss = fitted.model.predict(
            geometries_in_frame(table, fitted.frame),
            groups=groups,
            regions=regions,
            names=table.names,
            **assumed,
            harvest_factor=settings.harvest_factor,
            prices=settings.prices,
            hauled=hauled,
            lots=lots,
            loads=loads,
            finished=table.optional_column(settings.finished_field),
            hauled_error=settings.hauled_error,
            progress=predicting,
        )
    for side, step in zip((-1, 1), summarising.split(1, 1)):
        loss.quantile((1 + side * settings.level / 100) / 2, progress=step)
    warnings = [*table.warnings, *sublayers.about_unread_polygons(table.source), *about_loads]
    warnings += loss.warnings
    if regions is not None and not fitted.has_regions:
        warnings.append(
            warning(
                "model.regions_unused",
                "The polygons' regions were not used, since the plots were given no regions.",
            )
        )
    record = [
        *fitted.record,
        *layer_record("BLOWDOWNS", table.source),
        *(layer_record("LOADS", inputs.loads) if inputs.loads else ()),
        *settings_record(settings, _options_to_record(settings)),
    ]
    unheld = replace(inputs, loads=None, previous=None)  # whose files the outcome must let go
    sums = cache(partial(checksums.of_run, unheld, fitted, table, loads))
    return Outcome(fitted, settings, table, loss, warnings, record, sums, previous)


def _options_to_record(settings: Settings) -> list[str]:
    """Name the options to record: the level, and those of the loss that differ from the default."""
    changed = [name for name in options(LOSS) if getattr(settings, name) != OPTIONS[name].default]
    return list(dict.fromkeys(["level", *changed]))


def compare_methods(inputs: Inputs, progress: Progress) -> tuple[Outcome, Outcome]:
    """Estimate the loss by change of support, and again by the Block method."""
    cos, block = (
        estimate_loss(replace(inputs, settings=replace(inputs.settings, method=method)), step)
        for method, step in zip((COS, BLOCK), progress.split(1, 1))
    )
    if [each.id() for each in cos.table.features] != [each.id() for each in block.table.features]:
        raise layer_refusal(cos.table.source.name, "It changed during the run. Run again.")
    return cos, block
