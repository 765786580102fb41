"""The figures that a run may give beside the loss, each declared once.

The result fields, the tables, the map tip, the workbook, the report and the statements all loop
over `FURTHER_FIGURES`. Scripts and projects hold the fields' names and order: only ever append.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from .language import tr, tr_later, translate
from .settings import Settings


@dataclass(frozen=True)
class Figure:
    """A figure of the results. A run shows it if it is wanted and the engine gives it."""

    attribute: str  # of the engine's `Totals`, and of its `Loss` if the polygons have it too
    prefix: str  # of its fields' names
    title: str  # in English
    per_polygon: bool = True
    is_measured: bool = False  # then it is a plain number, in one field and without an interval
    is_money: bool = False
    not_covered: str = ""  # an error of this figure that its interval leaves out, in English
    is_wanted: Callable[[Settings], bool] = lambda settings: True


_FIXED_RATES = tr_later("errors in the harvest factor and prices")
FURTHER_FIGURES = (
    Figure(
        "harvest", "harv", tr_later("Harvest"), not_covered=_FIXED_RATES,
        is_wanted=lambda settings: settings.harvest_factor != 1,
    ),
    Figure("value", "val", tr_later("Value"), is_money=True, not_covered=_FIXED_RATES),
    Figure("hauled", "hauled", tr_later("Hauled"), per_polygon=False, is_measured=True),
    Figure("left", "left", tr_later("Still lying"), per_polygon=False),
)  # fmt: skip


@dataclass(frozen=True)
class ShownFigure:
    """A figure with one run's values, and its name and unit in the user's language."""

    declared: Figure
    name: str
    symbol: str  # the unit as it follows a number; empty for money without a currency
    of_totals: Any  # the engine's `Estimate`, or an array if the figure is measured
    of_polygons: Any  # an `Estimate`, or None

    @property
    def unit(self) -> str:
        return self.symbol or tr("money")

    @property
    def title(self) -> str:
        return f"{self.name} ({self.unit})"


def shown_figures(loss: Any, unit: str, settings: Settings) -> list[ShownFigure]:
    """Return the further figures that a run shows, from the engine's `Loss`."""
    return [
        ShownFigure(
            each,
            translate(each.title),
            settings.currency if each.is_money else unit,
            of_totals,
            getattr(loss, each.attribute) if each.per_polygon else None,
        )
        for each in FURTHER_FIGURES
        if each.is_wanted(settings)
        and (of_totals := getattr(loss.totals, each.attribute)) is not None
    ]
