"""The figures that a run may give beside the loss, each declared once.

The result fields, the tables, the map tip, the workbook, the report and the statements all loop
over `FURTHER_FIGURES`. Scripts and projects hold the fields' names and order: only ever append.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from .language import tr, tr_later, translate
from .settings import Settings


@dataclass(frozen=True)
class Figure:
    """A figure of the results. A run shows it if it is wanted and the engine gives it."""

    attribute: str  # of the engine's `Totals`, and of its `Loss` if the polygons have it too
    prefix: str  # of its fields' names
    name: str  # in English, until `shown_figures` translates it
    per_polygon: bool = True
    is_measured: bool = False  # then it is a plain number, in one field and without an interval
    is_money: bool = False
    not_covered: str = ""  # an error of this figure that its interval leaves out, in English
    is_wanted: Callable[[Settings], bool] = lambda settings: True
    # `shown_figures` fills in the rest, for one run.
    symbol: str = ""  # the unit as it follows a number; empty for money without a currency
    of_totals: Any = None  # the engine's `Estimate`, or an array if the figure is measured
    of_polygons: Any = None

    @property
    def unit(self) -> str:
        return self.symbol or tr("money")

    @property
    def title(self) -> str:
        return f"{self.name} ({self.unit})"


_FIXED_RATES = tr_later("errors in the harvest factor and prices")
HARVEST = Figure(
    "harvest", "harv", tr_later("Harvest"), not_covered=_FIXED_RATES,
    is_wanted=lambda settings: settings.harvest_factor not in (None, 1),
)  # fmt: skip
FURTHER_FIGURES = (
    HARVEST,
    Figure("value", "val", tr_later("Value"), is_money=True, not_covered=_FIXED_RATES),
    Figure("hauled", "hauled", tr_later("Hauled"), per_polygon=False, is_measured=True),
    Figure("left", "left", tr_later("Still lying"), per_polygon=False),
)


def harvested(unit: str, settings: Settings) -> str:
    """Return the unit of what is harvested, given that of what stood."""
    if not HARVEST.is_wanted(settings):
        return unit
    return "Efm" if unit.lower() == "vfm" else tr("{unit} harvested", unit=unit)


def shown_figures(loss: Any, unit: str, settings: Settings) -> list[Figure]:
    """Return the further figures that a run shows, with their values from the engine's `Loss`."""
    return [
        replace(
            each,
            name=translate(each.name),
            symbol=settings.currency if each.is_money else harvested(unit, settings),
            of_totals=of_totals,
            of_polygons=getattr(loss, each.attribute) if each.per_polygon else None,
        )
        for each in FURTHER_FIGURES
        if each.is_wanted(settings)
        and (of_totals := getattr(loss.totals, each.attribute)) is not None
    ]
