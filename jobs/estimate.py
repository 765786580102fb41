"""Estimates the loss in each polygon and in total, by one method or by both."""

from __future__ import annotations

from dataclasses import replace
from functools import cache, partial
from typing import Any

from ..cos_engine.frontend import Progress, text_of, warning
from ..layers.read import sublayers
from ..layers.refusals import layer_refusal
from ..layers.settings import BLOCK, COS, LOSS, OPTIONS, Settings, options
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
from .parcels import cut_by_parcels


def estimate_loss(inputs: Inputs, progress: Progress) -> Outcome:
    """Read the polygons, cut them by any parcels, and predict the loss with all that was chosen."""
    given = inputs = _without_what_is_unused(inputs)
    previous = editions.of_totals(inputs.previous) if inputs.previous else None
    polygons, plots = (
        max(each.count, 1) if each else 60 for each in (inputs.blowdowns, inputs.plots)
    )
    reading, cutting, fitting, booking, predicting, summarising = progress.split(
        polygons,
        10 * polygons + max(inputs.parcels.count, 0) if inputs.parcels else 0,
        60 * plots + plots**3 / 4000 + (100_000 if inputs.stands else 0),
        max(inputs.loads.count, 1000) / 4 if inputs.loads else 0,
        max(polygons, 500) * (15 + (plots + 400 * bool(inputs.stands)) / 25),
        2 * polygons,
    )
    with errors_naming_inputs(inputs):
        table = whole = read_blowdowns(inputs, reading)
        check_loads(inputs.loads, inputs.settings, table.source)
        warnings = [*table.warnings, *sublayers.about_unread_polygons(table.source)]
        pieces = cut_by_parcels(inputs, inputs.parcels, table, cutting) if inputs.parcels else None
        if pieces:
            table, inputs = pieces.table, replace(inputs, settings=pieces.settings)
            warnings += pieces.warnings
        settings, lots, loads = inputs.settings, lots_of(inputs, table), None
        regions = table.optional_column(settings.region_field)
        assumed = assumptions_of(settings, table)
        groups = table.optional_column(settings.group_field)
        table.optional_column(settings.subtotal_field)  # a missing field is refused before the work
        hauled = (
            table.numbers(settings.hauled_field, "blowdowns") if settings.hauled_field else None
        )
        fitted = model_of(inputs, fitting, sorted(set(map(text_of, regions or ()))), whole)
        if inputs.loads:
            loads, about_file = read_loads(
                inputs.loads, settings, fitted.frame, lots or (), booking
            )
            warnings += about_file
        loss = fitted.model.predict(
            geometries_in_frame(table, fitted.frame),
            groups=groups,
            regions=regions,
            names=table.names,
            **assumed,
            fractions=pieces.fractions if pieces else None,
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
    warnings += [*(pieces.about_unowned(loss.area) if pieces else ()), *loss.warnings]
    if regions is not None and not fitted.has_regions:
        warnings.append(
            warning(
                "model.regions_unused",
                "The polygons' regions were not used, since the plots were given no regions.",
            )
        )
    layers = {"BLOWDOWNS": table.source, "PARCELS": inputs.parcels, "LOADS": inputs.loads}
    record = [
        *fitted.record,
        *(line for name, layer in layers.items() if layer for line in layer_record(name, layer)),
        *settings_record(given.settings, _options_to_record(given.settings)),
    ]
    unheld = replace(given, loads=None, previous=None)  # whose files the outcome must let go
    parcels = pieces.parcels if pieces else None
    sums = cache(partial(checksums.of_run, unheld, fitted, whole, parcels, loads))
    holdings = pieces.holdings(fitted.frame, settings.address_field) if pieces else None
    return Outcome(fitted, settings, table, loss, warnings, record, sums, previous, None, holdings)


def _without_what_is_unused(inputs: Inputs) -> Inputs:
    """Forget the fields of the optional layers that were not given, and parcels without fields.

    Those are not refused, since scripts pass on all of the example's files by their names.
    """
    if not inputs.settings.parcel_fields:
        inputs = replace(inputs, parcels=None)
    missing = {name for name in ("loads", "parcels", "stands") if getattr(inputs, name) is None}
    unused: dict[str, Any] = {name: "" for name, how in OPTIONS.items() if how.layer in missing}
    return replace(inputs, settings=replace(inputs.settings, **unused))


def _options_to_record(settings: Settings) -> list[str]:
    """Name the options to record: the level, and those of the loss that differ from the default."""
    changed = [name for name in options(LOSS) if getattr(settings, name) != OPTIONS[name].default]
    return list(dict.fromkeys(["level", *changed]))


def compare_methods(inputs: Inputs, progress: Progress) -> tuple[Outcome, Outcome]:
    """Estimate the loss by change of support, and again by the Block method."""
    block, cos = (  # Block first, since it refuses more
        estimate_loss(replace(inputs, settings=replace(inputs.settings, method=method)), step)
        for method, step in zip((BLOCK, COS), progress.split(1, 1))
    )
    if [each.id() for each in cos.table.features] != [each.id() for each in block.table.features]:
        raise layer_refusal(cos.table.source.name, "It changed during the run. Run again.")
    return cos, block
