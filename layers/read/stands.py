"""Reads a stand register from a layer of polygons."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ...cos_engine import Stands
from ...cos_engine.frontend import Progress, limits
from ..compat import LINE, NO_GEOMETRY, POINT
from ..settings import Settings
from .features import Source, Table, layer_refusal
from .frames import Frame


@dataclass(frozen=True)
class StandMap:
    """A register as it goes to the engine, with the table and the fields that it was read from."""

    stands: Stands
    table: Table
    fields: list[str]


def read_stands(
    source: Source,
    settings: Settings,
    frame: Frame,
    blowdowns: Sequence[bytes | None],
    progress: Progress,
) -> StandMap:
    """Read the stands. The plots' fields of species and regions serve too, if the map has them."""
    if source.geometry_type in (POINT, LINE, NO_GEOMETRY):
        raise layer_refusal(source.name, "It holds no polygons. Choose a polygon layer.")
    if not settings.stand_volume_field:
        raise layer_refusal(source.name, "Choose the field with the stands' volume per hectare.")
    table, species = source.read(limits.STANDS, progress), settings.stand_species
    frame.check([source])
    if not species and all(source.fields.lookupField(each) >= 0 for each in settings.species):
        species = settings.species
    stands = Stands(
        frame.geometries(table.features, source.crs),
        table.numbers(settings.stand_volume_field, "stands"),
        settings.stand_bias,
        table.optional_column(settings.stand_year_field),
        {name: table.numbers(name, "stands") for name in species},
        table.optional_column(settings.plot_region_field),
        table.names,
        blowdowns,
    )
    own = settings.stand_volume_field, settings.stand_year_field, settings.plot_region_field
    return StandMap(stands, table, [*filter(None, own), *species])
