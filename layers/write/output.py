"""Makes new features of results, for Processing's sinks and for new layers in the project."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransformContext,
    QgsFeature,
    QgsField,
    QgsFieldConstraints,
    QgsFields,
    QgsGeometry,
    QgsMemoryProviderUtils,
    QgsVectorFileWriter,
    QgsVectorLayer,
)

from ...cos_engine.frontend import Message, Rank, Remark, not_written, warning
from .. import result_fields
from ..compat import WkbType
from ..language import tr
from ..read.features import Source, Table
from ..read.texts import escape_formula
from . import files, source_features
from .columns import Column, as_fields
from .outcome import Outcome

ROWS_AT_ONCE = 2000
_Action = QgsVectorFileWriter.ActionOnExistingFile
OWN_COLUMNS = {".gpkg": ("fid", "geom"), ".sqlite": ("ogc_fid", "geometry")}  # key, geometry


@dataclass(frozen=True)
class Output:
    """A layer to be made: the kept part of an input, if there is one, and then the columns."""

    columns: Sequence[Column]
    fields: QgsFields
    wkb_type: Any
    crs: QgsCoordinateReferenceSystem
    features: Sequence[QgsFeature] | None = None
    kept: Sequence[int] = ()
    warnings: Sequence[Message] = ()
    escapes_formulas: bool = False

    @classmethod
    def table(cls, columns: Sequence[Column]) -> Output:
        no_crs = QgsCoordinateReferenceSystem()
        return cls(columns, as_fields(columns), WkbType.NoGeometry, no_crs)

    @classmethod
    def shapes(
        cls,
        geometries: Sequence[QgsGeometry],
        crs: QgsCoordinateReferenceSystem,
        columns: Sequence[Column],
    ) -> Output:
        features = [QgsFeature() for _ in geometries]
        for feature, geometry in zip(features, geometries):
            feature.setGeometry(geometry)
        kind = geometries[0].wkbType() if geometries else WkbType.Unknown
        return cls(columns, as_fields(columns), kind, crs, features)

    @classmethod
    def extending(cls, table: Table, columns: Sequence[Column]) -> Output:
        """Add columns to an input's features, in place of any earlier results.

        A field of the user's that has a result's name is kept under another.
        """
        source, wanted = table.source, {column.name for column in columns}
        outdated = source.own_fields & {
            *wanted,
            *(result_fields.NOT_ALWAYS * ("loss_med" in wanted)),
        }
        kept = [at for at, name in enumerate(source.fields.names()) if name.lower() not in outdated]
        fields = [source_features.roomy_field(table, index) for index in kept]
        notes = _make_way(fields, wanted)
        if "loss_med" in wanted and source.fields.lookupField("loss_med") >= 0:
            notes += Remark(
                "layer.stale_fields",
                "The input's field {names} may be a result of an earlier run. It is unchanged.",
                "The input's fields {names} may be results of an earlier run. They are unchanged.",
            ).about([it.name() for it in fields if it.name().lower() in result_fields.NOT_ALWAYS])
        joined, wkb_type = as_fields(columns, fields), source_features.common_type(table)
        return cls(columns, joined, wkb_type, source.crs, table.features, kept, notes)

    def __len__(self) -> int:
        return len(self.columns[0].values if self.features is None else self.features)

    def for_format(self, extension: str = ".gpkg") -> Output:
        """Adapt the fields to a format. Temporary layers count as GeoPackages.

        Fields that clash with a database's own are renamed. In a CSV file, no text may be taken
        for a formula.
        """
        if extension == ".csv":
            named = [QgsField(field) for field in self.fields]
            for field in named:
                field.setName(escape_formula(field.name()))
            return replace(self, fields=as_fields([], named), escapes_formulas=True)
        if extension not in OWN_COLUMNS:
            return self
        key, geometry = OWN_COLUMNS[extension]
        fields = [QgsField(self.fields.at(place)) for place in range(len(self.kept))]
        reserved = {geometry}
        for place, field in enumerate(fields):
            if field.name().lower() == key:
                ids = self.values(place)
                if not all(type(it) is int and it >= 0 for it in ids) or len(set(ids)) < len(ids):
                    reserved.add(key)
        notes = _make_way(fields, reserved)
        # From QGIS 3.44, a writer moves the key to the front, but not its values.
        order = sorted(range(len(fields)), key=lambda at: fields[at].name().lower() != key)
        return replace(
            self,
            fields=as_fields(self.columns, [fields[at] for at in order]),
            kept=[self.kept[at] for at in order],
            warnings=[*self.warnings, *notes],
        )

    def values(self, place: int) -> list[Any]:
        """Return all values of the field at this place."""
        if place >= len(self.kept):
            return self.columns[place - len(self.kept)].attributes()
        return [feature.attribute(self.kept[place]) for feature in self.features or ()]

    def batches(self) -> Iterator[tuple[float, list[QgsFeature]]]:
        """Yield the features a few at a time, each time with the share that is then done."""
        for rows in chunks(len(self)):
            batch = []
            values = (column.attributes(rows) for column in self.columns)
            for row, *results in zip(range(rows.start, rows.stop), *values):
                feature, attributes = QgsFeature(self.fields), []
                if self.features is not None:
                    source = self.features[row]
                    feature.setGeometry(
                        source_features.geometry_as(source.geometry(), self.wkb_type)
                    )
                    attributes = source.attributes()
                kept = (source_features.flat(attributes[index]) for index in self.kept)
                cells = [*kept, *results]
                if self.escapes_formulas:
                    cells = [escape_formula(it) if type(it) is str else it for it in cells]
                feature.setAttributes(cells)
                batch.append(feature)
            yield rows.stop / len(self), batch

    def as_table(self, name: str) -> Table:
        """Return the features as if they had been written and read again."""
        features = [feature for _, batch in self.batches() for feature in batch]
        shape = (self.crs, self.fields, self.wkb_type, len(features))
        return Table(Source(name, "", *shape, lambda: features), features)

    def empty_layer(self, name: str) -> QgsVectorLayer:
        layer = QgsMemoryProviderUtils.createMemoryLayer(name, self.fields, self.wkb_type, self.crs)
        layer.setCrs(self.crs)
        return layer

    def fill(self, layer: QgsVectorLayer) -> Iterator[float]:
        provider = layer.dataProvider()
        for done, batch in self.batches():
            added, _ = provider.addFeatures(batch)
            if not added or provider.fields().names() != self.fields.names():
                raise not_written(layer.name(), provider.lastError())
            yield done
        layer.updateExtents()

    def save(self, path: str, context: QgsCoordinateTransformContext) -> None:
        save_together(path, {Path(path).stem: self}, context)

    def layer(self, name: str) -> QgsVectorLayer:
        layer = self.empty_layer(name)
        list(self.fill(layer))
        return layer


def save_together(
    path: str, tables: dict[str, Output], context: QgsCoordinateTransformContext
) -> None:
    """Write a new GeoPackage with these tables. It is closed on return."""
    options = QgsVectorFileWriter.SaveVectorOptions()
    with files.replacing_layers(Path(path)) as draft:
        for name, table in tables.items():
            options.layerName = name
            shape = (table.fields, table.wkb_type, table.crs)
            writer = QgsVectorFileWriter.create(str(draft), *shape, context, options)
            try:
                if writer.errorMessage() or not all(
                    writer.addFeatures(batch) for _, batch in table.batches()
                ):
                    raise not_written(path, writer.errorMessage())
            finally:
                del writer
            files.check_rows(draft, len(table), name)
            options.actionOnExistingFile = _Action.CreateOrOverwriteLayer


def chunks(count: int, size: int = ROWS_AT_ONCE) -> Iterator[slice]:
    """Cover ``count`` rows with slices of at most ``size``."""
    return (slice(start, min(start + size, count)) for start in range(0, count, size))


def _make_way(fields: list[QgsField], reserved: set[str]) -> list[Message]:
    """Rename the fields whose names are reserved or, but for their case, used before."""
    notes: list[Message] = []
    used = set(reserved)
    taken = used | {field.name().lower() for field in fields}
    for field in fields:
        old = field.name()
        if old.lower() in used:
            names = (f"{old[: 9 - len(str(n))]}_{n}" for n in count(1))
            field.setName(next(name for name in names if name.lower() not in taken))
            field.setConstraints(QgsFieldConstraints())  # a former key may repeat now
            taken.add(field.name().lower())
            notes.append(
                warning(
                    "layer.field_renamed",
                    "The input's field “{old}” is called “{new}” in the output, "
                    "which needs that name itself.",
                    Rank.NOTE,
                    old=old,
                    new=field.name(),
                )
            )
        used.add(old.lower())
    return notes


def of_draws(outcome: Outcome, draws: np.ndarray) -> Output:
    """Make the table of joint draws, with a row per draw of each polygon that has an estimate."""
    draw, polygon = np.nonzero(np.isfinite(draws))
    names, groups = (
        np.array(each, dtype=object) for each in (outcome.names, outcome.loss.totals.names)
    )
    return Output.table(
        [
            Column("draw", tr("Draw"), draw + 1, int),
            Column("polygon", tr("Row of the polygon in the output"), polygon + 1, int),
            Column("id", tr("Polygon"), names[polygon], str),
            Column("name", tr("Group"), groups[outcome.loss.group[polygon]], str),
            Column("loss", tr("Loss ({unit})", unit=outcome.unit), draws[draw, polygon]),
        ]
    )
