"""Reads the load book, which is a spreadsheet or a layer of points."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ..cos_engine import Loads
from ..cos_engine.frontend import Message, Progress, refusal, text_of
from ..layers.compat import NO_GEOMETRY
from ..layers.read import texts
from ..layers.read.features import Source
from ..layers.read.frames import Frame
from ..layers.read.sublayers import about_cut_file
from ..layers.refusals import layer_refusal
from ..layers.settings import Settings


def check_loads(source: Source | None, settings: Settings, blowdowns: Source) -> None:
    """Refuse a load book that cannot work with the other choices, before any time is spent."""
    if source is None:
        return
    if settings.hauled_field:
        raise refusal(
            "A load book and a field of hauled volumes would count the same timber twice. "
            "Choose one of them."
        )
    if blowdowns.selection:
        raise refusal(
            "A load book cannot be used with selected polygons only, since a lot's loads may come "
            "from others. Use the whole layer, with totals by a field."
        )
    if not settings.load_volume_field:
        raise layer_refusal(source.name, "Choose the field with the loads' volumes.")
    if source.geometry_type == NO_GEOMETRY and not settings.load_lot_field:
        raise layer_refusal(
            source.name, "Its loads have no positions. Choose the field that names their lots."
        )


def read_loads(
    source: Source, settings: Settings, frame: Frame, lots: Sequence[object], progress: Progress
) -> tuple[Loads, list[Message]]:
    """Read the loads, and any warnings about their file. The polygons' ``lots`` mend umlauts."""
    source, warnings = source.with_sheets(settings.all_load_sheets, "loads")
    fields, is_joined = settings.load_fields, bool(source.sheet and source.sheet.row_numbers)
    reading, placing = progress.split(1, 1)
    numbers, cells = source.columns(fields, reading, [source.fields.count() - 1] * is_joined)
    columns = dict(zip(fields, cells))
    rows = [f"{at} ({sheet})" for at, sheet in zip(numbers, cells[-1])] if is_joined else numbers

    field, named = settings.load_volume_field, columns.get(settings.load_lot_field)
    volumes = texts.numbers(columns[field], field, rows, "loads")
    if named is not None:
        spellings = set(map(text_of, lots))
        mended = {it: texts.with_umlauts(text_of(it), spellings) for it in set(named)}
        named = [mended[it] for it in named]
    positions = None
    if source.geometry_type != NO_GEOMETRY and not (named and all(named)):
        positions = _positions(source, frame, placing)[np.array(numbers, np.int64) - 1]
    ids, dates = map(columns.get, (settings.load_id_field, settings.load_date_field))
    return Loads(volumes, named, positions, ids, dates, rows), [*about_cut_file(source), *warnings]


def _positions(source: Source, frame: Frame, progress: Progress) -> np.ndarray:
    """Return the middle of each feature in the model's coordinates, or NaN if it has no place."""
    frame.check([source])
    found = []
    for at, feature in enumerate(source.features()):
        if at % 512 == 0:
            progress(at / max(source.count, at + 1))
        is_placed = feature.hasGeometry() and not feature.geometry().isEmpty()
        middle = feature.geometry().boundingBox().center()
        found.append((middle.x(), middle.y()) if is_placed else (math.nan, math.nan))
    xy = np.array(found).reshape(-1, 2)
    known = np.isfinite(xy).all(axis=1)
    xy[known] = frame.points(xy[known], source.crs)
    return xy
