"""The result fields: their names, their aliases, and whose they are."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from qgis.core import QgsField, QgsFields, QgsVectorLayer

from ..cos_engine import Estimate, Loss, Totals
from ..cos_engine.messages import rounded
from .compat import FIELD_TYPES, new_field
from .language import tr
from .settings import Settings

OWNERSHIP = "blowdown/fields"  # a layer's property that lists the fields that were written
MEANING = "blowdown/meaning"  # and one that holds the level, threshold and unit of their values
ALWAYS = (
    *("loss_med", "loss_lo", "loss_hi", "loss_ciw", "loss_mean"),
    *("vha_med", "vha_lo", "vha_hi", "vha_ciw"),
    *("loss_area", "chm_mean", "chm_cover", "loss_flag"),
)
PROBABILITY = "loss_prob"


@dataclass(frozen=True)
class Column:
    name: str
    alias: str
    values: Any  # an array or a list; NaN is NULL
    kind: type = float
    length: int = 0

    def field(self) -> QgsField:
        """Without its alias, of which Processing warns for most formats. `claim` sets it."""
        field = new_field(self.name, self.kind)
        field.setLength(self.length)
        return field

    def fits(self, field: QgsField) -> bool:
        """Whether an existing field can hold these values without loss."""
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


def statistics(
    estimate: Estimate, prefix: str, quantity: str, unit: str, level: float, *, mean: bool = True
) -> list[Column]:
    """The median, the bounds and the width, and the mean. ``level`` is in percent."""
    lower, upper = estimate.interval(level / 100)
    words = {"quantity": quantity, "unit": unit, "level": rounded(level, 4)}
    columns = [
        Column(f"{prefix}_med", tr("{quantity}, median ({unit})", **words), estimate.median),
        Column(f"{prefix}_lo", tr("{quantity}, lower {level}% bound ({unit})", **words), lower),
        Column(f"{prefix}_hi", tr("{quantity}, upper {level}% bound ({unit})", **words), upper),
        Column(
            f"{prefix}_ciw",
            tr("{quantity}, width of the {level}% interval ({unit})", **words),
            upper - lower,
        ),
    ]
    if mean:
        alias = tr("{quantity}, mean ({unit})", **words)
        columns.append(Column(f"{prefix}_mean", alias, estimate.mean))
    return columns


def of_loss(loss: Loss, unit: str, level: float, threshold: float | None) -> list[Column]:
    return [
        *statistics(loss, "loss", tr("Loss"), unit, level),
        *statistics(
            loss.per_hectare, "vha", tr("Loss per hectare"), f"{unit}/ha", level, mean=False
        ),
        Column("loss_area", tr("Area (ha)"), loss.area),
        Column("chm_mean", tr("Mean canopy height (m)"), loss.height),
        Column("chm_cover", tr("Share of the area with heights (0–1)"), loss.cover),
        *chance(loss, PROBABILITY, tr("Loss"), unit, threshold),
        Column("loss_flag", tr("Flags"), loss.flags, str, 100),
    ]


def chance(
    loss: Loss, name: str, quantity: str, unit: str, threshold: float | None
) -> list[Column]:
    if threshold is None:
        return []
    alias = tr(
        "{quantity}, probability above {threshold} {unit} (0–1)",
        quantity=quantity,
        threshold=rounded(threshold, 6),
        unit=unit,
    )
    return [Column(name, alias, loss.exceeds(threshold))]


def of_totals(totals: Totals, unit: str, level: float) -> list[Column]:
    return [
        Column("name", tr("Group"), totals.names, str),
        Column("count", tr("Polygons"), totals.count, int),
        Column("loss_area", tr("Area (ha)"), totals.area),
        Column("skip_area", tr("Area without an estimate (ha)"), totals.skipped_area),
        *statistics(totals, "loss", tr("Loss"), unit, level),
    ]


def emptied(name: str, rows: int) -> Column:
    return Column(name, "", np.full(rows, np.nan))


def own(layer: QgsVectorLayer) -> frozenset[str]:
    """The fields that hold an earlier run's results, in lower case.

    The project remembers them. Outside it, only the full set shows that they are not the user's.
    """
    names = [name.lower() for name in layer.fields().names()]
    ours = set(str(layer.customProperty(OWNERSHIP, "")).split())
    if set(ALWAYS) <= set(names):
        ours.update(ALWAYS)
        if names[names.index("loss_flag") - 1] == PROBABILITY:
            ours.add(PROBABILITY)
    return frozenset(ours.intersection(names))


def meaning_of(level: float, threshold: float | None, unit: str) -> str:
    return f"{level:g}; {'' if threshold is None else format(threshold, 'g')}; {unit}"


def meaning(layer: QgsVectorLayer) -> str:
    """That of the defaults, if the project does not know."""
    usual = meaning_of(Settings.level, Settings.threshold, Settings.unit)
    return str(layer.customProperty(MEANING, usual))


def claim(layer: QgsVectorLayer, columns: Sequence[Column], meaning: str = "") -> None:
    """Give the layer's result fields their aliases, and note that they are the plugin's."""
    names = own(layer).union(column.name for column in columns)
    layer.setCustomProperty(OWNERSHIP, " ".join(sorted(names)))
    if meaning:
        layer.setCustomProperty(MEANING, meaning)
    for column in columns:
        if column.alias:
            layer.setFieldAlias(layer.fields().lookupField(column.name), column.alias)
