"""Declares every choice but the layers, each once.

The toolbox's parameters, the dialog's folded rows, the choices kept in a project and the report's
record all follow from `Settings`. Scripts and projects hold names and positions: only ever add.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from typing import Any

from .language import translate

HEIGHTS, MODEL, LOSS = "heights", "model", "loss"  # the steps of a job
AUTOMATIC, PUBLISHED, CUSTOM = range(3)
COS, BLOCK = range(2)
BUILT_IN, STAN = range(2)


@dataclass(frozen=True)
class Option:
    """One setting and how it is offered. Its texts are translated where they are shown."""

    default: Any
    step: str  # an algorithm takes the options of its steps
    title: str  # in the toolbox
    fold: str = ""  # of the form, where "model" is for statisticians; without one, a basic option
    label: str = ""  # in the fold, if not the title; options with one label share a row
    tip: str = ""
    advises: bool = False  # whether the tip stands below the row
    layer: str = ""  # the input whose field or band this is
    many: bool = False  # several fields, joined by semicolons as in Processing
    choices: dict[str, Any] = field(default_factory=dict)  # each entry, and what it means
    least: float = 0
    most: float | None = None
    decimals: int = 2
    suffix: str = ""
    unset: str = ""  # stands for None, or else for the least value
    first: Any = None  # what a fresh form shows, if scripts and stored choices get another default
    applies: Callable[[Settings], object] = lambda settings: True

    @property
    def entries(self) -> list[str]:
        return list(map(translate, self.choices))


def option(default: Any, step: str, title: str, *place: Any, **how: Any) -> Any:
    return field(default=default, metadata={Option: Option(default, step, title, *place, **how)})


def prior(default: float, title: str, label: str, decimals: int = 3, **how: Any) -> Any:
    how["applies"] = lambda settings: settings.priors == CUSTOM
    return option(default, MODEL, title, "model", label, decimals=decimals, **how)


def stan(default: int, title: str, label: str, least: int = 10, **how: Any) -> Any:
    how["applies"] = lambda settings: settings.sampler == STAN
    return option(default, MODEL, title, "model", label, least=least, **how)


@dataclass(frozen=True)
class Settings:
    """The options of a run, named as their Processing parameters and the dialog's widgets are."""

    band: int = option(1, HEIGHTS, "Band of the canopy heights", "heights", layer="chm")
    height_unit: int = option(
        0, HEIGHTS, "Unit of the heights", "heights",
        choices={"Metres": 1.0, "Decimetres": 0.1, "Centimetres": 0.01, "Feet": 0.3048},
    )  # fmt: skip
    volume_field: str = option("", MODEL, "Volume per hectare", layer="plots")
    plot_radius: float | None = option(None, MODEL, "Plot radius (m)")
    radius_field: str = option("", MODEL, "Field with each plot's radius (m)", layer="plots")
    x_field: str = option("", MODEL, "X, for plots without geometry", layer="plots")
    y_field: str = option("", MODEL, "Y, for plots without geometry", layer="plots")
    group_field: str = option("", LOSS, "Totals by", layer="blowdowns")

    stand_volume_field: str = option("", MODEL, "Stands: the volume per hectare", layer="stands")
    stand_year_field: str = option(
        "", MODEL, "Stands: the year or date of the volume", "stands", "Year of the volume",
        "Each stand's volume is grown from then to the year of the storm, under “What fell”",
        layer="stands",
    )  # fmt: skip
    stand_species_fields: str = option(
        "", MODEL, "Stands: the species' shares or volumes", "stands", "Species",
        "Fields with each species' volume, or its share of 1, 10 or 100", layer="stands", many=True,
    )  # fmt: skip
    stand_bias: float = option(
        25.0, MODEL, "Stands: how far the map may be off as a whole (%)", "stands",
        "May be off as a whole by",
        "A management plan's volumes tend to be all too high or all too low. Plots and loads "
        "correct that; the map alone cannot.", advises=True, most=200, decimals=0, suffix=" %",
    )  # fmt: skip

    level: float = option(
        95.0, LOSS, "Credible level (%)", "model", "Credible level",
        least=1, most=99.99, suffix=" %",
    )  # fmt: skip
    threshold: float | None = option(
        None, LOSS, "Threshold, for the chance of a greater loss", "output", "Threshold",
        "Adds the chance that a polygon's loss exceeds this volume, such as a lorry load",
        decimals=1, unset="not set",
    )  # fmt: skip
    unit: str = option(
        "m³", MODEL, "Unit of the loss", "output", tip="m³ for plots in m³/ha, t for plots in t/ha"
    )

    name_field: str = option(
        "", LOSS, "Names of the blowdowns, for messages and papers", "output",
        "Blowdowns' names", layer="blowdowns",
    )  # fmt: skip

    owner_field: str = option("", LOSS, "Parcels: the owner", "owners", "Owner", layer="parcels")
    parcel_field: str = option(
        "", LOSS, "Parcels: the parcel's number", "owners", "Parcel number", layer="parcels"
    )
    share_field: str = option(
        "", LOSS, "Parcels: a co-owner's share, such as 1/3, 0.25 or 25 %", "owners",
        "Co-owner's share", "For parcels that stand in the layer once for each owner",
        layer="parcels",
    )  # fmt: skip
    address_field: str = option(
        "", LOSS, "Parcels: the owner's address", "owners", "Address", layer="parcels"
    )
    subtotal_field: str = option(
        "", LOSS, "Subtotals by", "owners", tip="A field of the blowdowns, such as the cause",
        layer="blowdowns",
    )  # fmt: skip

    title: str = option("", LOSS, "Title, such as the storm's name", "title", "Title")
    storm_date: str = option("", LOSS, "Date of the storm", "title")
    author: str = option("", LOSS, "Author", "title")

    damage_field: str = option(
        "", LOSS, "Damage: the percent of the volume that fell", "fell", "Damage",
        "A percent such as 40, a range such as 20-60, or a class", layer="blowdowns",
    )  # fmt: skip
    damage_classes: str = option(
        "", LOSS, "Damage classes, such as 1=0-20; 2=20-60; 3=60-100", "fell",
        "Percent that fell, by class",
        applies=lambda settings: settings.damage_field,
    )  # fmt: skip
    plot_year_field: str = option(
        "", MODEL, "Plots: the year or date of the measurement", "fell", "Each plot's year",
        "A field of years or dates, for plots that are not all from one year", layer="plots",
    )  # fmt: skip
    storm_year: str = option("", MODEL, "Year of the storm, for plots or stands with years", "fell")
    growth_rate: float = option(
        2.5, MODEL, "Growth per year, for plots or stands with years (%)", "fell", most=30
    )
    growth: float = option(
        0.0, LOSS, "Growth from the plots' measurement to the storm (%)", "fell", "Growth in all",
        least=-50, most=300, decimals=1, suffix=" %",
    )  # fmt: skip
    shared_error: float | None = option(
        None, LOSS, "Error that all plots may share (%; if empty 0, or 20 with receipts)", "fell",
        "Shared error",
        "How far all plots' volumes may be off in the same direction: about 10% for local volume "
        "equations, 20% for general ones, and 25% for a model from another forest",
        advises=True, most=200, decimals=0, suffix=" %", unset="none, or 20% with receipts",
    )  # fmt: skip

    species_fields: str = option(
        "", MODEL, "Fields that split the volume by species or assortment", "value", "Species",
        "The plots' fields with the volume of each species. The rest counts as “(other)”.",
        advises=True, layer="plots", many=True,
    )  # fmt: skip
    harvest_factor: float | None = option(
        None, LOSS, "Harvested volume per standing volume (1 if empty)", "value", "Harvest factor",
        "About 0.8 turns standing volume over bark into logs under bark", advises=True,
        least=0.01, most=10, unset="not set",
    )  # fmt: skip
    prices: str = option(
        "", LOSS, "Price per harvested unit: one number, or vol_spruce=85; vol_beech=60", "value",
        "Price per harvested unit",
    )  # fmt: skip
    currency: str = option("", LOSS, "Currency", "value")

    load_volume_field: str = option(
        "", LOSS, "Loads: the harvested volume", "receipts", "Volume of a load", layer="loads"
    )
    load_lot_field: str = option(
        "", LOSS, "Loads: the lot, or the polygon's name (by position if empty)", "receipts",
        "Lot of a load", "A load without a lot belongs to the nearest blowdown within 30 m",
        layer="loads",
    )  # fmt: skip
    load_id_field: str = option(
        "", LOSS, "Loads: the ticket's number", "receipts", "Ticket number",
        "Rows with the same number and volume count once", layer="loads",
    )  # fmt: skip
    load_date_field: str = option(
        "", LOSS, "Loads: the date", "receipts", "Date of a load", layer="loads"
    )
    all_load_sheets: bool = option(
        False, LOSS, "Read all sheets that have the loads' fields", "receipts",
        "Read all its sheets", "For a load book that has a sheet for each month or haulier",
    )  # fmt: skip
    hauled_field: str = option(
        "", LOSS, "Receipts: the harvested volume of finished polygons or lots", "receipts",
        "Or a field of receipts",
        "In place of a load book: a field of the blowdowns with what each finished lot yielded",
        layer="blowdowns",
    )  # fmt: skip
    lot_field: str = option(
        "", LOSS, "Lots: polygons that share their loads or a receipt", "receipts",
        "Lot of a blowdown", "Polygons with the same value are cleared and sold together",
        layer="blowdowns", applies=lambda settings: settings.has_salvage,
    )  # fmt: skip
    finished_field: str = option(
        "", LOSS, "Finished polygons: a date, x, yes or 1", "receipts", "Finished",
        "Only the loads of finished lots correct the estimate", layer="blowdowns",
    )  # fmt: skip
    hauled_error: float = option(
        15.0, LOSS, "Error of a receipt (%)", "receipts", "Error of a receipt", most=100,
        decimals=0, suffix=" %", applies=lambda settings: settings.has_salvage,
    )  # fmt: skip

    all_sheets: bool = option(
        False, MODEL, "Read all sheets that have the plots' fields", "heights",
        "Read all the plots' sheets",
        "For a workbook whose list of plots goes on over several sheets",
    )  # fmt: skip
    plot_region_field: str = option(
        "", MODEL, "Plots' regions, for a height slope each", "heights", "Plots' regions",
        "For districts or forest types in which the same height means a different volume",
        layer="plots",
    )  # fmt: skip
    region_field: str = option(
        "", LOSS, "Blowdowns' regions", "heights", layer="blowdowns",
        applies=lambda settings: settings.plot_region_field,
    )  # fmt: skip
    canopy: int = option(
        0, MODEL, "Read from the canopy", "heights", first=1,
        tip="Crowns and treetops often tell more of the volume than the mean height does",
        choices={"Mean height": "height", "Height and structure": "structure"},
    )  # fmt: skip
    method: int = option(
        COS, MODEL, "Method", "model", choices={"Change of support": "cos", "Block": "block"}
    )
    kernel: int = option(
        0, MODEL, "Kernel", "model",
        choices={"Exponential": "exponential", "Matérn 3/2": "matern32", "Spherical": "spherical"},
    )  # fmt: skip
    taper: float | None = option(
        None, MODEL, "Taper (m; 0 for none; empty for that of the priors)", "model", "Taper",
        "0 for none", decimals=0, suffix=" m", unset="that of the priors",
        applies=lambda settings: settings.method == COS,
    )  # fmt: skip
    priors: int = option(
        AUTOMATIC, MODEL, "Priors", "model",
        choices=dict.fromkeys(["Automatic", "Published (Zhang et al. 2024)", "Custom"]),
    )  # fmt: skip
    beta_variance: float = prior(
        1000.0, "Custom priors: variance of β (0 for flat)", "Variance of β", 2, unset="flat prior"
    )
    spatial_shape: float = prior(2.0, "Custom priors: shape of σ²", "σ²: shape and scale")
    spatial_scale: float = prior(20_000.0, "Custom priors: scale of σ²", "σ²: shape and scale")
    nugget_shape: float = prior(2.0, "Custom priors: shape of τ²", "τ²: shape and scale")
    nugget_scale: float = prior(10_000.0, "Custom priors: scale of τ²", "τ²: shape and scale")
    decay_min: float = prior(
        0.006, "Custom priors: least decay φ (per km)", "Decay φ per km: from, to", 4
    )
    decay_max: float = prior(
        30.0, "Custom priors: greatest decay φ (per km)", "Decay φ per km: from, to", 4
    )
    sampler: int = option(
        BUILT_IN, MODEL, "Sampler", "model", choices={"Built-in": "builtin", "Stan": "stan"}
    )
    chains: int = stan(4, "Stan: chains", "Chains, warm-up, samples", 1, most=32)
    warmup: int = stan(500, "Stan: warm-up iterations per chain", "Chains, warm-up, samples")
    samples: int = stan(500, "Stan: kept iterations per chain", "Chains, warm-up, samples")
    seed: int = option(2024, MODEL, "Seed for Stan, draws and folds", "model", "Seed")

    @classmethod
    def fresh(cls, **values: Any) -> Settings:
        """Make the settings that a new form shows, which may differ from a script's defaults."""
        firsts = {name: how.first for name, how in OPTIONS.items() if how.first is not None}
        return cls(**{**firsts, **values})

    @property
    def species(self) -> list[str]:
        return [name for name in self.species_fields.split(";") if name]

    @property
    def stand_species(self) -> list[str]:
        return [name for name in self.stand_species_fields.split(";") if name]

    @property
    def has_years(self) -> bool:
        return bool(self.plot_year_field or self.stand_year_field)

    @property
    def plot_fields(self) -> list[str]:
        """The plots' fields that a run reads."""
        return [*filter(None, (getattr(self, name) for name in PLOT_FIELDS)), *self.species]

    @property
    def polygon_fields(self) -> list[str]:
        """The blowdowns' fields that a run reads."""
        return list(filter(None, (getattr(self, name) for name in POLYGON_FIELDS)))

    @property
    def load_fields(self) -> list[str]:
        """The load book's fields that a run reads."""
        return list(filter(None, (getattr(self, name) for name in LOAD_FIELDS)))

    @property
    def parcel_fields(self) -> list[str]:
        """The parcels' fields that a run reads."""
        return list(filter(None, (getattr(self, name) for name in PARCEL_FIELDS)))

    @property
    def has_salvage(self) -> bool:
        return bool(self.hauled_field or self.load_volume_field or self.finished_field)

    def engine_value(self, name: str) -> Any:
        """Return a setting as the engine takes it: for a list, what the chosen entry stands for."""
        value, choices = getattr(self, name), OPTIONS[name].choices
        return list(choices.values())[value] if choices else value


OPTIONS: dict[str, Option] = {each.name: each.metadata[Option] for each in fields(Settings)}
PLOT_FIELDS = [name for name, how in OPTIONS.items() if how.layer == "plots" and not how.many]
STAND_FIELDS = [name for name, how in OPTIONS.items() if how.layer == "stands" and not how.many]
LOAD_FIELDS = [name for name, how in OPTIONS.items() if how.layer == "loads"]
PARCEL_FIELDS = [name for name, how in OPTIONS.items() if how.layer == "parcels"]
POLYGON_FIELDS = [name for name, how in OPTIONS.items() if how.layer == "blowdowns"]


def options(*steps: str) -> list[str]:
    return [name for name, each in OPTIONS.items() if each.step in steps]
