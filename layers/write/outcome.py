"""What a run gives, as columns and in words."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...cos_engine import Loss, Model
from ...cos_engine.frontend import ModelFacts, facts, number, rounded
from ...cos_engine.results import NO_GROUP
from .. import result_fields
from ..figures import ShownFigure, shown_figures
from ..language import tr
from ..read.features import Table
from ..read.frames import Frame
from ..read.plots import Plots
from ..settings import Settings
from .columns import Column, median_and_bounds, polygon_columns, species_columns, total_columns
from .species import species_title


@dataclass(frozen=True)
class Fitted:
    model: Model
    frame: Frame
    unit: str
    plots: Plots | None  # None for a saved model
    record: list[tuple[str, str]]  # the inputs and settings, by parameter name
    description: str = ""  # of a saved model, by whoever made it

    @cached_property
    def facts(self) -> ModelFacts:
        return facts(self.model)

    @property
    def has_regions(self) -> bool:
        return bool(self.facts.region_names)

    @property
    def diagnostics(self) -> str:
        """How well Stan's chains mixed, and what was asked for but does not apply."""
        lines = [self.facts.diagnostics] if self.facts.diagnostics else []
        if self.model.options.canopy == "structure" and not self.facts.has_structure:
            lines.append(
                tr(
                    "The canopy's structure was not used: it goes with the automatic priors and "
                    "change of support."
                )
            )
        return " ".join(lines)

    def parameters(self, level: float) -> list[Column]:
        summaries = self.model.parameters(level / 100)
        median, lower, upper = np.array(
            [(s.median, s.lower, s.upper) for s in summaries.values()]
        ).T
        return [
            Column("name", tr("Parameter"), list(summaries), str),
            Column("median", tr("Median"), median),
            Column("lower", tr("Lower {level}% bound", level=rounded(level, 4)), lower),
            Column("upper", tr("Upper {level}% bound", level=rounded(level, 4)), upper),
        ]

    def parameter_rows(self, level: float) -> list[list[str]]:
        """For people; the first row is the header."""
        names, *numbers = columns = self.parameters(level)
        rows = [
            [self._title(name), *(rounded(column.values[row]) for column in numbers)]
            for row, name in enumerate(names.values)
        ]
        return [[column.alias for column in columns], *rows]

    def _title(self, parameter: str) -> str:
        kind, _, which = parameter.partition("[")
        words = {"unit": f"{self.unit}/ha", "which": which[:-1]}
        return {
            "intercept": tr("Intercept ({unit})", **words),
            "height": tr("Height slope, {which} ({unit} per m)", **words)
            if which
            else tr("Height slope ({unit} per m)", **words),
            "predictor": tr("Slope of further predictor {which}", **words),
            "spatial_variance": tr("Spatial variance σ²"),
            "nugget": tr("Variance of a single cell τ²"),
            "range": tr("Range (m)"),
        }[kind]


@dataclass(frozen=True)
class Outcome:
    fitted: Fitted
    settings: Settings
    table: Table  # the blowdowns as they were read
    loss: Loss
    warnings: list[str]
    record: list[tuple[str, str]]

    @property
    def geometries(self) -> Sequence[bytes | None]:
        """The blowdowns in the model's coordinates."""
        return self.fitted.frame.geometries(self.table.features, self.table.source.crs)

    @cached_property
    def columns(self) -> list[Column]:
        """Per polygon."""
        return polygon_columns(self.loss, self.fitted.unit, self.settings)

    @cached_property
    def totals(self) -> list[Column]:
        return total_columns(self.loss, self.fitted.unit, self.settings)

    @cached_property
    def species(self) -> list[Column]:
        return species_columns(self.loss.totals, self.fitted.unit, self.level)

    @cached_property
    def figures(self) -> list[ShownFigure]:
        """The figures that this run shows beside the loss, such as the harvest."""
        return shown_figures(self.loss, self.fitted.unit, self.settings)

    @property
    def figure_lines(self) -> list[str]:
        """The grand total of each further figure, as a line that does not wrap."""
        lines = []
        for each in self.figures:
            values, span = each.of_totals, ""
            if not each.declared.is_measured:
                values, lower, upper = median_and_bounds(values, self.level)
                span = f" ({rounded(lower[-1])}–\N{WORD JOINER}{rounded(upper[-1])})"
            lines.append(f"{each.name}: {rounded(values[-1])} {each.symbol}{span}")
        return [line.replace(" ", "\N{NO-BREAK SPACE}") for line in lines]

    @property
    def level(self) -> float:
        return self.settings.level

    @property
    def meaning(self) -> str:
        return result_fields.meaning_of(self.level, self.settings.threshold, self.fitted.unit)

    @property
    def names(self) -> list[str]:
        return self.table.names

    @property
    def total(self) -> tuple[float, ...]:
        """The median and the bounds of the grand total."""
        return tuple(float(each[-1]) for each in median_and_bounds(self.loss.totals, self.level))

    @property
    def headline(self) -> str:
        return "; ".join(self.headline_parts)

    @property
    def headline_parts(self) -> tuple[str, str]:
        """The total, and its interval, with no more digits than the interval can bear."""
        median, lower, upper = self.total
        size = max(abs(lower), abs(upper), 1e-9)
        decimals = 2 - int(np.floor(np.log10(size)))
        if upper - lower > 1e-6 * size:
            decimals = max(decimals, 1 - int(np.floor(np.log10(upper - lower))))
        return (
            tr(
                "{total} {unit} on {area} ha",
                total=number(median, decimals),
                unit=self.fitted.unit,
                area=rounded(self.loss.totals.area[-1]),
            ),
            tr(
                "{level}% interval {lower} to {upper}",
                level=rounded(self.level, 4),
                lower=number(lower, decimals),
                upper=number(upper, decimals),
            ),
        )

    @property
    def group_names(self) -> list[str]:
        """The totals' names for people. The data keep the English ones, for scripts."""
        *groups, _ = self.loss.totals.names
        total = tr("Total")
        shown = {NO_GROUP: tr("(no value)"), total: tr("{name} (group)", name=total)}
        return [*(shown.get(name, name) for name in groups), total]

    @property
    def total_rows(self) -> list[list[str]]:
        """The totals for people; the first row is the header."""
        totals, unit = self.loss.totals, self.fitted.unit
        lower, upper = totals.interval(self.level / 100)
        decimals, area_decimals = _decimals(totals.median, 2), max(_decimals(totals.area, 3), 1)
        columns = [
            (tr("Polygons"), totals.count, 0),
            (tr("Area (ha)"), totals.area, area_decimals),
            (tr("Loss ({unit})", unit=unit), totals.median, decimals),
            (tr("Lower {level}% bound", level=rounded(self.level, 4)), lower, decimals),
            (tr("Upper {level}% bound", level=rounded(self.level, 4)), upper, decimals),
        ]
        for each in self.figures:
            values = each.of_totals if each.declared.is_measured else each.of_totals.median
            columns.append((each.title, values, 0 if each.declared.is_money else decimals))
        if totals.skipped_area[-1] > 0:
            columns.append((tr("Left out (ha)"), totals.skipped_area, 2))
        rows = [
            [name, *(number(values[row], digits) for _, values, digits in columns)]
            for row, name in enumerate(self.group_names)
        ]
        return [[self.settings.group_field or tr("Group"), *(each[0] for each in columns)], *rows]

    @property
    def species_rows(self) -> list[list[str]]:
        """The grand total by species, for people; the first row is the header."""
        level, totals = rounded(self.level, 4), self.loss.totals
        rows = [
            [
                tr("Species"),
                tr("Share (%)"),
                tr("Loss ({unit})", unit=self.fitted.unit),
                tr("Lower {level}% bound", level=level),
                tr("Upper {level}% bound", level=level),
            ]
        ]
        decimals = _decimals(totals.median[-1:] / 10, 2)
        for name, each in totals.species.items():
            figures = (each.part, *each.interval(self.level / 100))
            cells = [number(values[-1], decimals) for values in figures]
            rows.append([species_title(name), number(100 * each.share[-1], 1), *cells])
        return rows


def _decimals(values: np.ndarray, most: int) -> int:
    """Enough for two digits of the smallest value."""
    smallest = np.min(values[values > 0], initial=10.0)
    return min(1 - int(np.floor(np.log10(smallest))), most)
