"""Changes some tables of a GeoPackage or SQLite file, and keeps the others.

A file that is in use is changed by one transaction, since its users would not see a new file. Any
other is copied, changed and put in place: a transaction that is killed leaves a journal, and
programs that only read cannot open the file until one that writes has rolled it back.
"""

from __future__ import annotations

import os
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from osgeo import gdal, ogr

from ...cos_engine.frontend import is_held_open, not_written, patiently, real_path
from ..gdal_files import check, gdal_options, open_dataset
from ..language import tr
from ..threads import Steps

if TYPE_CHECKING:
    from .columns import Column

ENDINGS = (".gpkg", ".sqlite")
ROWS_AT_ONCE = 1000
WAIT_SECONDS = 3  # for another program's lock


def is_in_use(path: Path) -> bool:
    return os.path.exists(f"{real_path(path)}-wal") or is_held_open(path)


def tables_in(path: Path, must_be_readable: bool = False) -> list[str]:
    """Name the layers and the rasters in a file, if it is a database. Refuse a locked one."""
    if not (os.path.isfile(path) and path.stat().st_size):
        return []
    try:
        with _unlocked(path), gdal_options({}):
            how = gdal.OF_VECTOR | gdal.OF_RASTER | gdal.OF_UPDATE  # or an empty one would not open
            dataset = open_dataset(path, how, ["GPKG", "SQLite"])
    except sqlite3.OperationalError as error:
        raise not_written(path, PermissionError()) from error
    except sqlite3.DatabaseError:
        dataset = None
    if dataset is None and must_be_readable:
        raise not_written(path, tr("It is damaged, or no database. Choose another file."))
    if dataset is None:
        return []
    names = [dataset.GetLayer(at).GetName() for at in range(dataset.GetLayerCount())]
    rasters = [name for name, _ in dataset.GetSubDatasets()] or [""] * bool(dataset.RasterCount)
    return [name for name in names if name != "layer_styles"] + rasters


def merge(path: Path, only_tables: bool, draft: Path) -> bool:
    """Join the draft's tables and those that stay. Tell whether the file itself was changed.

    All others stay if ``only_tables`` are meant and not the file, or if the file has several.
    """
    old = tables_in(path, must_be_readable=only_tables)
    others_stay, in_place = only_tables or len(old) > 1, is_in_use(path)
    if not old or not (others_stay or in_place):
        return False
    leaving = {name.lower() for name in tables_in(draft) + ([] if others_stay else old)}
    tables = draft if in_place else patiently(draft.rename, draft.with_name(f"new{draft.name}"))
    if not in_place:
        copy(path, draft)
    with gdal_options({}), transaction(path if in_place else draft) as dataset:
        for at in reversed(range(dataset.GetLayerCount())):
            if dataset.GetLayer(at).GetName().lower() in leaving:
                check(not dataset.DeleteLayer(at))
        _copy_tables(tables, dataset)
    del dataset
    if not in_place:
        patiently(tables.unlink)
    return in_place


def copy(path: Path, draft: Path) -> None:
    try:
        with _unlocked(path) as source, closing(sqlite3.connect(draft)) as target:
            source.backup(target)
    except sqlite3.Error as error:
        raise OSError(str(error)) from error


def set_values(path: Path, table: str | int, ids: list[int], columns: Sequence[Column]) -> Steps:
    """Give the columns' values to the rows with these ids, adding the fields that are missing."""
    with transaction(path) as dataset:
        layer = dataset.GetLayer(table)
        for column in columns:
            if layer.GetLayerDefn().GetFieldIndex(column.name) < 0:
                kind = ogr.OFTString if column.kind is str else ogr.OFTReal
                check(not layer.CreateField(ogr.FieldDefn(column.name, kind)))
            yield 0.0
        places = [layer.GetLayerDefn().GetFieldIndex(column.name) for column in columns]
        for done, (fid, *values) in enumerate(zip(ids, *(it.attributes() for it in columns))):
            check(feature := layer.GetFeature(fid))
            for place, value in zip(places, values):
                feature[place] = value
            check(not layer.SetFeature(feature))
            if done % ROWS_AT_ONCE == 0:
                yield done / len(ids)


@contextmanager
def transaction(path: Path) -> Iterator[Any]:
    """Open a database with GDAL, and keep all of the block's changes or none."""
    try:
        dataset = open_dataset(path, gdal.OF_VECTOR | gdal.OF_UPDATE)
        check(dataset is not None and not dataset.StartTransaction())
        try:
            yield dataset
            check(not dataset.CommitTransaction())
        except BaseException:
            with gdal_options({}):
                dataset.RollbackTransaction()
            raise
    except RuntimeError as error:  # other plugins may have switched on GDAL's exceptions
        raise OSError(str(error)) from error


@contextmanager
def _unlocked(path: Path) -> Iterator[sqlite3.Connection]:
    """Connect once nobody else writes, which also rolls back what a killed program left."""
    with closing(sqlite3.connect(path, timeout=WAIT_SECONDS)) as connection:
        connection.execute("BEGIN IMMEDIATE")
        connection.rollback()
        yield connection


def _copy_tables(path: Path, dataset: Any) -> None:
    """Copy a file's tables into an open database, matching their fields by name."""
    check(source := open_dataset(path, gdal.OF_VECTOR))
    for layer in map(source.GetLayer, range(source.GetLayerCount())):
        options = [f"FID={layer.GetFIDColumn()}", "LAUNDER=NO"]
        options += [f"GEOMETRY_NAME={name}" for name in [layer.GetGeometryColumn()] if name]
        shape = (layer.GetSpatialRef(), layer.GetGeomType())
        new = dataset.CreateLayer(layer.GetName(), *shape, options)
        check(new is not None and not any(map(new.CreateField, layer.schema)))
        row = ogr.Feature(new.GetLayerDefn())
        for each in layer:
            check(not (row.SetFrom(each) or row.SetFID(each.GetFID()) or new.CreateFeature(row)))
        check(not new.SyncToDisk() and new.GetFeatureCount() == layer.GetFeatureCount())
