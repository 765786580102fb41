"""Checks the drafts of vector files, and puts them in place together with what belongs to them."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Any

from osgeo import gdal

from ...cos_engine.frontend import not_written, number, replacing
from ..cut_files import count_readable, is_cut_short, tail_of
from ..gdal_files import companions, gdal_options, open_dataset
from ..language import tr
from . import databases

_NOT_READ_BACK = (".sql", ".dxf", ".dgn", ".gpx", ".pdf")  # they do not give one row per feature


def replacing_layers(path: Path, only_tables: bool = False) -> Any:
    """Do as `replacing` does, for a vector file. A database may keep its other tables."""
    is_database = path.suffix.lower() in databases.ENDINGS
    merge = partial(databases.merge, path, only_tables) if is_database else None
    return replacing(path, companions(path), merge)


def check_rows(draft: Path, count: int, table: str = "") -> None:
    """Read a closed file back, and refuse it unless its rows and its last bytes are there."""
    ending = draft.suffix.lower()
    if ending in (".fgb", ".tab", ".mif"):  # their headers count what never arrived
        found = count_readable(str(draft)) or 0
    else:
        found = count if ending in _NOT_READ_BACK else _stated_count(draft, table)
    if found < count:
        reason = tr(
            "Only {found} of the {count} rows arrived. Check that the disk has room, "
            "or choose a GeoPackage.",
            found=number(found),
            count=number(count),
        )
        raise not_written(draft, reason)
    if any(map(is_cut_short, draft.parent.iterdir())) or _lacks_last_newline(draft):
        raise not_written(draft, tr("Its end is missing. Check that the disk has room."))


def _stated_count(draft: Path, table: str) -> int:
    with gdal_options({}):
        dataset = open_dataset(draft, gdal.OF_VECTOR)
        try:
            layer = dataset and dataset.GetLayer(table or 0)
            return 0 if layer is None else layer.GetFeatureCount()
        except RuntimeError:
            return 0


def _lacks_last_newline(draft: Path) -> bool:
    if draft.suffix.lower() not in (".csv", ".sql"):
        return False
    with draft.open("rb") as file:
        return tail_of(file, 1) != b"\n"
