"""Checksums of a run's inputs, which stay the same when a folder is moved or results are added."""

from __future__ import annotations

import os
import zlib
from collections.abc import Iterable, Sequence
from dataclasses import asdict

import numpy as np

from ..cos_engine import Loads
from ..cos_engine.frontend import text_of
from ..layers.attributes import checksum
from ..layers.needed_files import tiles_of
from ..layers.read.features import Table
from ..layers.read.rasters import RasterSource
from ..layers.settings import OPTIONS, Settings
from ..layers.write.outcome import Fitted
from .inputs import Inputs

SAMPLE = 2**20  # bytes, which are read in eight places of a large file
LEAST_SAMPLE = 2**14  # of each tile, where many share that
_OF_SALVAGE = ("hauled_field", "finished_field", "lot_field")


def of_run(
    inputs: Inputs, fitted: Fitted, blowdowns: Table, parcels: Table | None, loads: Loads | None
) -> dict[str, str]:
    """Return a checksum of each layer that was read and each option that was set, by parameter."""
    settings = inputs.settings
    found: dict[str, object] = {
        name.upper(): text_of(value)
        for name, value in asdict(settings).items()
        if value != OPTIONS[name].default
        and name not in ("title", "author", "storm_date", "template")
    }
    rasters: dict[str, Sequence[RasterSource | None]] = {
        "CHM": [inputs.heights],
        "TERRAIN": [inputs.terrain],
        "PREDICTORS": inputs.predictors,
    }
    for name, some in rasters.items():
        if origins := [each.origin for each in some if each]:
            found[name] = _of_files(origins)
            if tiles := [tile for each in origins for tile in tiles_of(each)]:
                sample = max(SAMPLE // len(tiles), LEAST_SAMPLE)
                found[name] = f"{found[name]}-{_of_files(tiles, sample)}"
    if fitted.plots:
        found["PLOTS"] = _of_table(fitted.plots.table, settings.plot_fields)
    if fitted.stand_map:
        found["STANDS"] = _of_table(fitted.stand_map.table, fitted.stand_map.fields)
    if not (fitted.plots or fitted.stand_map):
        found["MODEL"] = _of_files([inputs.model_file])
    if parcels:
        found["PARCELS"] = _of_table(parcels, settings.parcel_fields)
    if loads:
        columns = (loads.volumes, loads.lots, loads.ids, loads.dates)
        places = None if loads.positions is None else np.asarray(loads.positions).round(1).tolist()
        found["LOADS"] = zlib.crc32(ascii([*columns, places]).encode())
    return {
        name: str(each) for name, each in {**found, **_of_blowdowns(blowdowns, settings)}.items()
    }


def _of_blowdowns(table: Table, settings: Settings) -> dict[str, str]:
    """Return the checksum of the polygons, and those of their fields that change with salvage."""
    own = {name: field for name in _OF_SALVAGE if (field := getattr(settings, name))}
    found = {
        name.upper(): str(zlib.crc32(ascii(list(map(text_of, table.column(field)))).encode()))
        for name, field in own.items()
    }
    others = [field for field in settings.polygon_fields if field not in own.values()]
    return {**found, "BLOWDOWNS": _of_table(table, others)}


def _of_table(table: Table, fields: Iterable[str]) -> str:
    return str(checksum(table.features, list(map(table.source.index_of, fields))))


def _of_files(paths: Sequence[str], sample: int = SAMPLE) -> int:
    """Sum up files by their sizes and samples of their bytes. A service counts by its address."""
    found = 0
    for path in paths:
        try:
            with open(path, "rb") as file:
                size = os.fstat(file.fileno()).st_size
                found = zlib.crc32(str(size).encode(), found)
                for start in range(0, size, max(size // 8, sample)):
                    file.seek(start)
                    found = zlib.crc32(file.read(sample), found)
        except (OSError, ValueError):
            found = zlib.crc32(ascii(path).encode(), found)
    return found
