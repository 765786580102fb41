"""Results as new features: for Processing's sinks, and for new layers in the project."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsField,
    QgsFields,
    QgsGeometry,
    QgsMemoryProviderUtils,
    QgsVectorLayer,
)

from ...cos_engine.frontend import Floats, chunks
from .. import result_fields
from ..compat import WkbType
from ..language import tr
from ..read.features import Table, plain
from .columns import Column, as_fields
from .outcome import Outcome

ROWS_AT_ONCE = 2000


@dataclass(frozen=True)
class Output:
    """A layer to be made: the kept part of an input, if there is one, and then the columns."""

    columns: Sequence[Column]
    fields: QgsFields
    wkb_type: Any
    crs: QgsCoordinateReferenceSystem
    features: Sequence[QgsFeature] | None = None
    kept: Sequence[int] = ()
    warnings: Sequence[str] = ()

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
        return cls(columns, as_fields(columns), geometries[0].wkbType(), crs, features)

    @classmethod
    def extending(cls, table: Table, columns: Sequence[Column]) -> Output:
        """Earlier results make way. A user's field with a result's name is kept under another."""
        source, wanted = table.source, {column.name for column in columns}
        taken = wanted | {name.lower() for name in source.fields.names()}
        outdated = source.own_fields & {
            *wanted,
            *([result_fields.PROBABILITY] * ("loss_med" in wanted)),
        }
        kept, warnings = {}, []
        for index, field in enumerate(map(QgsField, source.fields)):
            if field.name().lower() in outdated:
                continue
            if field.name().lower() in wanted:
                names = (f"{field.name()[: 9 - len(str(n))]}_{n}" for n in count(1))
                name = next(name for name in names if name.lower() not in taken)
                taken.add(name.lower())
                warnings.append(
                    tr(
                        "The input's field “{old}” is called “{new}” in the output, "
                        "since a result has its name.",
                        old=field.name(),
                        new=name,
                    )
                )
                field.setName(name)
            kept[index] = field
        joined = as_fields(columns, kept.values())
        return cls(
            columns, joined, source.wkb_type, source.crs, table.features, list(kept), warnings
        )

    def __len__(self) -> int:
        return len(self.columns[0].values)

    @property
    def repeats_fid(self) -> bool:
        """Whether a field "fid" cannot be a GeoPackage's key, as after polygons were split."""
        place = self.fields.lookupField("fid")
        if place < 0 or self.features is None:
            return False
        ids = [plain(feature.attribute(self.kept[place])) for feature in self.features]
        return not all(isinstance(each, int) for each in ids) or len(set(ids)) < len(ids)

    def batches(self) -> Iterator[tuple[float, list[QgsFeature]]]:
        """The features, a few at a time, each time with the share that is then done."""
        for rows in chunks(len(self), ROWS_AT_ONCE):
            batch = []
            values = zip(*(column.attributes(rows) for column in self.columns))
            for row, results in enumerate(values, rows.start):
                feature, attributes = QgsFeature(self.fields), []
                if self.features is not None:
                    feature.setGeometry(self.features[row].geometry())
                    attributes = self.features[row].attributes()
                feature.setAttributes([*(attributes[index] for index in self.kept), *results])
                batch.append(feature)
            yield rows.stop / len(self), batch

    def empty_layer(self, name: str) -> QgsVectorLayer:
        layer = QgsMemoryProviderUtils.createMemoryLayer(name, self.fields, self.wkb_type, self.crs)
        layer.setCrs(self.crs)
        return layer

    def fill(self, layer: QgsVectorLayer) -> Iterator[float]:
        for done, batch in self.batches():
            layer.dataProvider().addFeatures(batch)
            yield done
        layer.updateExtents()

    def layer(self, name: str) -> QgsVectorLayer:
        layer = self.empty_layer(name)
        list(self.fill(layer))
        return layer


def of_draws(outcome: Outcome, draws: Floats) -> Output:
    """A row for each draw of each polygon that has an estimate."""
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
            Column("loss", tr("Loss ({unit})", unit=outcome.fitted.unit), draws[draw, polygon]),
        ]
    )
