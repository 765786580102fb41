"""Results as columns, with their names and aliases."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from qgis.core import QgsField, QgsFields, QgsVectorLayer

from ...cos_engine import Estimate, Loss, Totals
from ...cos_engine.frontend import rounded
from ..compat import FIELD_TYPES, new_field
from ..figures import shown_figures
from ..language import tr
from ..result_fields import ENDINGS, MEANING, OWNERSHIP, PROBABILITY, own
from ..settings import Settings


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
    return [Column(f"{prefix}_{end}", *rest) for end, *rest in zip(ENDINGS, aliases, values)]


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


def polygon_columns(loss: Loss, unit: str, settings: Settings) -> list[Column]:
    level, damage = settings.level, []
    if loss.damage is not None:
        damage = [
            Column("stock_vha", tr("Standing volume, median ({unit}/ha)", unit=unit), loss.stock),
            Column("dmg_pct", tr("Damage, mean (%)"), loss.damage),
        ]
    return [
        *statistics(loss, "loss", tr("Loss"), unit, level),
        *statistics(
            loss.per_hectare, "vha", tr("Loss per hectare"), f"{unit}/ha", level, mean=False
        ),
        Column("loss_area", tr("Area (ha)"), loss.area),
        Column("chm_mean", tr("Mean canopy height (m)"), loss.height),
        Column("chm_cover", tr("Share of the area with heights (0–1)"), loss.cover),
        *damage,
        *_further_columns(loss, unit, settings, per_polygon=True),
        *chance(loss, PROBABILITY, tr("Loss"), unit, settings.threshold),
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


def total_columns(loss: Loss, unit: str, settings: Settings) -> list[Column]:
    totals, level = loss.totals, settings.level
    return [
        Column("name", tr("Group"), totals.names, str),
        Column("count", tr("Polygons"), totals.count, int),
        Column("loss_area", tr("Area (ha)"), totals.area),
        Column("skip_area", tr("Area without an estimate (ha)"), totals.skipped_area),
        *statistics(totals, "loss", tr("Loss"), unit, level),
        *_further_columns(loss, unit, settings, per_polygon=False),
    ]


def species_columns(totals: Totals, unit: str, level: float) -> list[Column]:
    """A row per row of the totals and species."""
    each = [
        [
            Column("share", tr("Share of the loss (0–1)"), species.share),
            Column("loss_part", tr("Part of the loss ({unit})", unit=unit), species.part),
            *statistics(species, "loss", tr("Loss"), unit, level),
        ]
        for species in totals.species.values()
    ]
    return [
        Column("name", tr("Group"), [name for name in totals.names for _ in each], str),
        Column("species", tr("Species"), list(totals.species) * len(totals.names), str),
        *(
            replace(alike[0], values=np.column_stack([one.values for one in alike]).ravel())
            for alike in zip(*each)
        ),
    ]


def _further_columns(
    loss: Loss, unit: str, settings: Settings, *, per_polygon: bool
) -> Iterator[Column]:
    """Make the columns of the further figures that the run shows, for its polygons or totals."""
    for each in shown_figures(loss, unit, settings):
        values, prefix = each.of_polygons if per_polygon else each.of_totals, each.declared.prefix
        if isinstance(values, Estimate):
            values = median_and_bounds(values, settings.level)
            yield from bound_columns(values, prefix, each.name, each.unit, settings.level)
        elif values is not None:
            yield Column(prefix, each.title, values)


def claim(layer: QgsVectorLayer, columns: Sequence[Column], meaning: str = "") -> None:
    """Give the layer's result fields their aliases, and note that they are the plugin's."""
    names = own(layer).union(column.name for column in columns)
    layer.setCustomProperty(OWNERSHIP, " ".join(sorted(names)))
    if meaning:
        layer.setCustomProperty(MEANING, meaning)
    for column in columns:
        if column.alias:
            layer.setFieldAlias(layer.fields().lookupField(column.name), column.alias)
