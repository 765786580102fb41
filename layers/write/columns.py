"""Describes results as columns, with their field names and aliases."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from qgis.core import QgsField, QgsFields, QgsVectorLayer

from ...cos_engine import Estimate, Loss
from ...cos_engine.frontend import rounded
from ..compat import FIELD_TYPES, new_field
from ..language import tr
from ..result_fields import ENDINGS, MEANING, OWNERSHIP, written_fields


@dataclass(frozen=True)
class Column:
    """A field to be written, with a value for each row."""

    name: str
    alias: str
    values: Any  # an array or a list; NaN is NULL
    kind: type = float
    length: int = 0

    def field(self) -> QgsField:
        """Make the field without its alias, of which Processing would warn. It is set later."""
        return new_field(self.name, self.kind, self.length)

    def fits(self, field: QgsField) -> bool:
        """Tell whether an existing field can hold these values without loss."""
        if field.type() != FIELD_TYPES[self.kind]:
            return False
        if self.kind is str:
            return not 0 < field.length() < self.length
        return field.length() <= 0 or field.precision() >= 4

    def attributes(self, rows: slice = slice(None)) -> list[Any]:
        if self.kind is not float:
            return [self.kind(value) for value in self.values[rows]]
        return [value if math.isfinite(value) else None for value in self.values[rows].tolist()]


def as_fields(columns: Iterable[Column], first: Iterable[QgsField] = ()) -> QgsFields:
    fields = QgsFields()
    for field in (*first, *(column.field() for column in columns)):
        fields.append(field)
    return fields


def bound_columns(
    values: Iterable[np.ndarray], prefix: str, quantity: str, unit: str, level: float
) -> list[Column]:
    """Make the columns of a median and its lower and upper bound. ``level`` is in percent."""
    words = {"quantity": quantity, "unit": unit, "level": rounded(level, 4)}
    aliases = (
        tr("{quantity}, median ({unit})", **words),
        tr("{quantity}, lower {level}% bound ({unit})", **words),
        tr("{quantity}, upper {level}% bound ({unit})", **words),
    )
    return list(map(Column, (f"{prefix}_{end}" for end in ENDINGS), aliases, values))


def statistics(
    estimate: Estimate, prefix: str, quantity: str, unit: str, level: float, *, mean: bool = True
) -> list[Column]:
    """Make the columns of an estimate's median, bounds, interval width and, if wanted, mean."""
    _, lower, upper = values = median_and_bounds(estimate, level)
    words = {"quantity": quantity, "unit": unit, "level": rounded(level, 4)}
    width = tr("{quantity}, width of the {level}% interval ({unit})", **words)
    columns = bound_columns(values, prefix, quantity, unit, level)
    columns.append(Column(f"{prefix}_ciw", width, upper - lower))
    if mean:
        alias = tr("{quantity}, mean ({unit})", **words)
        columns.append(Column(f"{prefix}_mean", alias, estimate.mean))
    return columns


def median_and_bounds(estimate: Estimate, level: float) -> tuple[np.ndarray, ...]:
    return estimate.median, *estimate.interval(level / 100)


def chance(
    loss: Loss, name: str, quantity: str, unit: str, threshold: float | None
) -> list[Column]:
    """Make the column of the probability that the loss exceeds the threshold, if there is one."""
    if threshold is None:
        return []
    alias = tr(
        "{quantity}, probability above {threshold} {unit} (0–1)",
        quantity=quantity,
        threshold=rounded(threshold, 6),
        unit=unit,
    )
    return [Column(name, alias, loss.exceeds(threshold))]


def mark_as_results(layer: QgsVectorLayer, columns: Sequence[Column], meaning: str = "") -> None:
    """Give the layer's result fields their aliases, and note that they are the plugin's."""
    names = written_fields(layer).union(column.name for column in columns)
    layer.setCustomProperty(OWNERSHIP, " ".join(sorted(names)))
    if meaning:
        layer.setCustomProperty(MEANING, meaning)
    for column in columns:
        place = layer.fields().lookupField(column.name)
        if column.alias and column.alias != layer.attributeAlias(place):  # a change is slow
            layer.setFieldAlias(place, column.alias)
