"""Holds what a run gives, and presents it as columns and in words."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ...cos_engine import Estimate, Loss, Model
from ...cos_engine.frontend import Message, ModelFacts, facts, key_of, number, prices, rounded
from ...cos_engine.results import FLAG_SEPARATOR, NO_GROUP
from .. import result_fields
from ..figures import Figure, harvested, shown_figures
from ..language import tr
from ..read.features import Table
from ..read.frames import Frame
from ..read.plots import Plots, StandMap
from ..settings import Settings
from .columns import Column, bound_columns, chance, median_and_bounds, statistics
from .shown import Shown, apportioned
from .species import species_title

Record = list[tuple[str, str]]  # a run's inputs and settings, by parameter name
Rows = list[list[str]]  # a table for people, whose first row is the header


@dataclass(frozen=True)
class Fitted:
    """A fitted or loaded model, with its coordinate system, its unit and what it was made from."""

    model: Model
    frame: Frame
    unit: str
    plots: Plots | None  # None for a saved model, or stands alone
    record: Record
    description: str = ""  # of a saved model, by whoever made it
    stand_map: StandMap | None = None

    @cached_property
    def facts(self) -> ModelFacts:
        return facts(self.model)

    @property
    def evidence(self) -> str:
        """The numbers of plots and of stands that the model rests on, in words."""
        plots, stands = self.facts.plot_count, self.facts.stand_count
        counts = {"plots": number(plots), "stands": number(stands)}
        if plots and stands:
            return tr("{stands} stands and {plots} plots", **counts)
        return tr("{stands} stands", **counts) if stands else tr("{plots} plots", **counts)

    @property
    def has_regions(self) -> bool:
        return bool(self.facts.region_names)

    @property
    def diagnostics(self) -> str:
        """How well Stan's chains mixed, and what was asked for but does not apply."""
        if self.model.options.canopy != "structure" or self.facts.has_structure:
            return self.facts.diagnostics
        unused = tr(
            "The canopy's structure was not used: it goes with the automatic priors and "
            "change of support."
        )
        return f"{self.facts.diagnostics} {unused}".strip()

    def parameters(self, level: float) -> list[Column]:
        summaries = self.model.parameters(level / 100)
        values = np.array([(it.median, it.lower, it.upper) for it in summaries.values()]).T
        values[0, abs(values[0]) < 1e-9 * (values[2] - values[1])] = 0  # zero but for rounding
        titles = (tr("Median"), *_bound_titles(level))
        numbers = map(Column, ("median", "lower", "upper"), titles, values)
        return [Column("name", tr("Parameter"), list(summaries), str), *numbers]

    def parameter_rows(self, level: float) -> Rows:
        """Return the table of the model's parameters for people, with its header."""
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
            "stand_error": tr("Error of a single stand (%)"),
            "stand_bias": tr("Bias of the stand map (%)"),
        }[kind]


@dataclass(frozen=True)
class Edition:
    """Figures that a later run is compared with. A bare table of totals has only the losses."""

    losses: dict[str, float]  # the median of each group, and last that of all
    number: int = 0
    date: str = ""  # ISO
    unit: str = ""
    checksums: dict[str, str] = field(default_factory=dict)  # of the inputs, by parameter
    printed: dict[str, float] = field(default_factory=dict)  # the losses as they were rounded


@dataclass(frozen=True)
class Holding:
    """The parcel that a piece of a blowdown lies on, as one of its owners holds it."""

    number: str
    hectares: float  # of the whole parcel
    fraction: float  # the owner's
    address: str  # the owner's; it may have several lines
    outline: bytes | None  # in the model's coordinates


@dataclass(frozen=True)
class Outcome:
    """The estimated loss of a run, with the model, the settings and the polygons behind it."""

    fitted: Fitted
    settings: Settings
    table: Table  # the blowdowns as they were read
    loss: Loss
    warnings: list[Message]
    record: Record
    find_checksums: Callable[[], dict[str, str]] = dict
    previous: Edition | None = None  # what the run is compared with
    edition: Edition | None = None  # its own, once it has been handed in
    holdings: list[Holding | None] | None = None  # with parcels: each row's, if it lies on one

    @cached_property
    def checksums(self) -> dict[str, str]:
        """A checksum of each input, by its parameter's name."""
        return self.find_checksums()

    def earlier(self, losses: dict[str, float]) -> np.ndarray:
        """Line up an earlier run's losses with the totals' rows, with NaN where it has none."""
        by_key = {key_of(name): loss for name, loss in losses.items()}
        return np.array([by_key.get(key_of(name), np.nan) for name in self.loss.totals.names])

    @cached_property
    def shown(self) -> dict[str, Shown]:
        """The totals of the loss and of each further figure as people see them, by prefix."""
        totals = {"loss": self.loss.totals, **{it.prefix: it.of_totals for it in self.figures}}
        return {prefix: Shown.of(each, self.level) for prefix, each in totals.items()}

    @property
    def geometries(self) -> Sequence[bytes | None]:
        """The blowdowns in the model's coordinates."""
        return self.fitted.frame.geometries(self.table.features, self.table.source.crs)

    @cached_property
    def columns(self) -> list[Column]:
        """The result fields of the polygons."""
        loss, unit, damage = self.loss, self.unit, []
        if loss.damage is not None:
            stock = tr("Standing volume, median ({unit}/ha)", unit=unit)
            damage = [
                Column("stock_vha", stock, loss.stock),
                Column("dmg_pct", tr("Damage, mean (%)"), loss.damage),
            ]
        per_hectare = tr("Loss per hectare")
        return [
            *self._loss_columns(loss),
            *statistics(loss.per_hectare, "vha", per_hectare, f"{unit}/ha", self.level, mean=False),
            Column("loss_area", tr("Area (ha)"), loss.area),
            Column("chm_mean", tr("Mean canopy height (m)"), loss.height),
            Column("chm_cover", tr("Share of the area with heights (0–1)"), loss.cover),
            *damage,
            *self._figure_columns(per_polygon=True),
            *self._salvage_columns(),
            *chance(loss, result_fields.PROBABILITY, tr("Loss"), unit, self.settings.threshold),
            Column("loss_flag", tr("Flags"), loss.flags, str, 100),
        ]

    @cached_property
    def totals(self) -> list[Column]:
        """The fields of the table of totals, which has a row per group and then the grand total."""
        totals, part = self.loss.totals, tr("Part of the loss ({unit})", unit=self.unit)
        return [
            Column("name", tr("Group"), totals.names, str),
            Column("count", self.counted, totals.count, int),
            Column("loss_area", tr("Area (ha)"), totals.area),
            Column("skip_area", tr("Area without an estimate (ha)"), totals.skipped_area),
            *self._loss_columns(totals),
            *self._figure_columns(per_polygon=False),
            *self._change_columns(),
            *[Column("loss_part", part, self.shown["loss"].exact)] * (self.holdings is not None),
        ]

    @cached_property
    def species(self) -> list[Column]:
        """The fields of the table of species, which splits each row of the totals."""
        totals = self.loss.totals
        each = [
            [
                Column("share", tr("Share of the loss (0–1)"), species.share),
                Column("loss_part", tr("Part of the loss ({unit})", unit=self.unit), species.part),
                *self._loss_columns(species),
            ]
            for species in totals.species.values()
        ]
        if totals.value is not None and each:
            title = tr("Part of the value ({unit})", unit=self.settings.currency or tr("money"))
            for columns, shares in zip(each, self.value_shares.T):
                columns.append(Column("val_part", title, shares * totals.value.median))
        return [
            Column("name", tr("Group"), [name for name in totals.names for _ in each], str),
            Column("species", tr("Species"), list(totals.species) * len(totals.names), str),
            *(
                replace(alike[0], values=np.column_stack([one.values for one in alike]).ravel())
                for alike in zip(*each)
            ),
        ]

    def by_species(self, prefix: str) -> tuple[np.ndarray, np.ndarray]:
        """Split a figure as it is shown: parts (groups, species), and each group's decimals."""
        shown, species = self.shown[prefix], self.loss.totals.species.values()
        shares = np.column_stack([each.share for each in species])
        if any(each.is_money for each in self.figures if each.prefix == prefix):
            shares = self.value_shares
        has_rare = ((shares > 0) & (shares < 0.05)).any(axis=1)
        decimals = shown.decimals + (has_rare & (shown.decimals < 0))
        rows = np.repeat(np.arange(len(shares)), shares.shape[1])
        return apportioned(shown.values, shares.ravel(), rows, decimals).reshape(
            shares.shape
        ), decimals

    @property
    def value_shares(self) -> np.ndarray:
        """Each species' share of each group's value, as an array (groups, species)."""
        shares = np.column_stack([each.share for each in self.loss.totals.species.values()])
        worth = shares * prices(self.loss)
        return worth / worth.sum(axis=1, keepdims=True).clip(1e-300)

    @cached_property
    def figures(self) -> list[Figure]:
        """The figures that this run shows beside the loss, such as the harvest."""
        return shown_figures(self.loss, self.unit, self.settings)

    @property
    def figure_lines(self) -> list[str]:
        """The grand total of each further figure, as a line that does not wrap."""
        lines = []
        for each in self.figures:
            value, *bounds = self.shown[each.prefix].texts(-1)
            span = f" ({bounds[0]}–\N{WORD JOINER}{bounds[1]})" if bounds else ""
            lines.append(f"{each.name}: {value} {each.symbol}{span}")
        return [line.replace(" ", "\N{NO-BREAK SPACE}") for line in lines]

    @cached_property
    def flags(self) -> list[tuple[str, ...]]:
        """Each polygon's flags, which are among the engine's English `FLAGS`."""
        split = {it: tuple(filter(None, it.split(FLAG_SEPARATOR))) for it in set(self.loss.flags)}
        return [split[each] for each in self.loss.flags]

    @property
    def counted(self) -> str:
        """What the rows of the results are."""
        return tr("Polygons") if self.holdings is None else tr("Pieces")

    @property
    def byline(self) -> str:
        return " · ".join(filter(None, [self.settings.title, self.settings.author]))

    @property
    def interval_title(self) -> str:
        return tr("{level}% interval", level=rounded(self.level, 4))

    @property
    def unit(self) -> str:
        return self.fitted.unit

    @property
    def harvest_unit(self) -> str:
        return harvested(self.unit, self.settings)

    @property
    def level(self) -> float:
        return self.settings.level

    @property
    def meaning(self) -> str:
        return result_fields.meaning_of(self.level, self.settings.threshold, self.unit)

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
        figures = self.shown["loss"].texts(-1)
        return self.in_words(self.unit, rounded(self.loss.totals.area[-1]), *figures)

    def in_words(self, unit: str, area: str, *figures: str) -> tuple[str, str]:
        """Word a loss on so many hectares, and its interval, from its median and bounds."""
        total, lower, upper = figures
        level = rounded(self.level, 4)
        return (
            tr("{total} {unit} on {area} ha", total=total, unit=unit, area=area),
            tr("{level}% interval {lower} to {upper}", level=level, lower=lower, upper=upper),
        )

    @property
    def group_names(self) -> list[str]:
        """The names of the totals' rows in the user's language. Fields keep the English ones."""
        *groups, _ = self.loss.totals.names
        total = tr("Total")
        unnamed = tr("(no value)") if self.holdings is None else tr("(no owner)")
        shown = {NO_GROUP: unnamed, total: tr("{name} (group)", name=total)}
        return [*(shown.get(name, name) for name in groups), total]

    @property
    def total_rows(self) -> Rows:
        """The table of totals as people read it, with its header."""
        totals, rows = self.loss.totals, range(len(self.loss.totals.names))
        decimals = max(_decimals(totals.area, 3), 1)
        columns = [
            [self.settings.group_field or tr("Group"), *self.group_names],
            [self.counted, *map(number, totals.count)],
            [tr("Area (ha)"), *(number(each, decimals) for each in totals.area)],
            *zip(self._loss_titles, *map(self.shown["loss"].texts, rows)),
            *(
                [it.title, *(self.shown[it.prefix].texts(at)[0] for at in rows)]
                for it in self.figures
            ),
        ]
        if totals.skipped_area[-1] > 0:
            columns.append([tr("Left out (ha)"), *(number(it, 2) for it in totals.skipped_area)])
        return list(map(list, zip(*columns)))

    @property
    def species_rows(self) -> Rows:
        """The table of the grand total by species as people read it, with its header."""
        rows = [[tr("Species"), tr("Share (%)"), *self._loss_titles]]
        if not (species := self.loss.totals.species):
            return rows
        parts, decimals = self.by_species("loss")
        for (name, each), part in zip(species.items(), parts[-1]):
            bounds = Shown.of(each, self.level).texts(-1)[1:]
            rows.append(
                [
                    species_title(name),
                    number(100 * each.share[-1], 1),
                    number(part, int(decimals[-1])),
                    *bounds,
                ]
            )
        return rows

    def _loss_columns(self, estimate: Estimate) -> list[Column]:
        return statistics(estimate, "loss", tr("Loss"), self.unit, self.level)

    def _salvage_columns(self) -> Iterator[Column]:
        settings, salvage, unit = self.settings, self.loss.salvage, self.harvest_unit
        if salvage and (settings.load_volume_field or settings.finished_field):
            yield Column("haul_vol", tr("Hauled ({unit})", unit=unit), salvage.hauled)
            yield Column("haul_left", tr("Still lying ({unit})", unit=unit), salvage.left)
            yield Column(result_fields.STATE, tr("Salvage"), salvage.state, str, 10)

    def _change_columns(self) -> Iterator[Column]:
        if self.previous:
            unit, before = self.unit, self.earlier(self.previous.losses)
            change = self.loss.totals.median - before
            yield Column("loss_prev", tr("Earlier loss, median ({unit})", unit=unit), before)
            yield Column("loss_diff", tr("Change since then ({unit})", unit=unit), change)

    def _figure_columns(self, *, per_polygon: bool) -> Iterator[Column]:
        for each in self.figures:
            values = each.of_polygons if per_polygon else each.of_totals
            if isinstance(values, Estimate):
                values = median_and_bounds(values, self.level)
                yield from bound_columns(values, each.prefix, each.name, each.unit, self.level)
            elif values is not None:
                yield Column(each.prefix, each.title, values)

    @property
    def _loss_titles(self) -> list[str]:
        return [tr("Loss ({unit})", unit=self.unit), *_bound_titles(self.level)]


def _bound_titles(level: float) -> tuple[str, str]:
    text = rounded(level, 4)
    return tr("Lower {level}% bound", level=text), tr("Upper {level}% bound", level=text)


def _decimals(values: np.ndarray, most: int) -> int:
    """Choose enough decimals for two digits of the smallest value, up to ``most``."""
    smallest = np.min(values[values > 0], initial=10.0)
    return min(1 - int(np.floor(np.log10(smallest))), most)
