"""The parameters that algorithms share. Users' scripts depend on every name here."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingOutputNumber,
    QgsProcessingParameterBand,
    QgsProcessingParameterCrs,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterNumber,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameterString,
)

from ..layers.language import tr
from ..layers.settings import Settings, choices

Types = QgsProcessing.SourceType


def advanced(*definitions: Any) -> list[Any]:
    for each in definitions:
        each.setFlags(each.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)
    return list(definitions)


def number(
    name: str,
    description: str,
    default: float | None = None,
    *,
    least: float = 0,
    most: float | None = None,
    required: bool = False,
) -> Any:
    """A whole number if its default is one. Settings have their defaults from `Settings`."""
    default = getattr(Settings, name.lower(), default)
    kinds = QgsProcessingParameterNumber.Type
    kind = kinds.Integer if isinstance(default, int) else kinds.Double
    optional = default is None and not required
    definition = QgsProcessingParameterNumber(name, description, kind, default, optional, least)
    if most is not None:
        definition.setMaximum(most)
    return definition


def field(name: str, description: str, layer: str, *, optional: bool = True) -> Any:
    """Of any type, since spreadsheets often hold their numbers as text."""
    return QgsProcessingParameterField(
        name, description, parentLayerParameterName=layer, optional=optional
    )


def polygons(name: str, description: str, *, optional: bool = False) -> Any:
    return QgsProcessingParameterFeatureSource(
        name, description, [Types.TypeVectorPolygon], optional=optional
    )


def sink(name: str, description: str, kind: Any = Types.TypeVector, *, usual: bool = True) -> Any:
    """One that is not ``usual`` is made only on request. Only OUTPUT must be given."""
    return QgsProcessingParameterFeatureSink(name, description, kind, None, name != "OUTPUT", usual)


def file(name: str, description: str, file_filter: str, *, usual: bool = False) -> Any:
    return QgsProcessingParameterFileDestination(name, description, file_filter, None, True, usual)


def heights() -> list[Any]:
    return [
        QgsProcessingParameterRasterLayer("CHM", tr("Canopy heights before the storm")),
        *advanced(
            QgsProcessingParameterBand("BAND", tr("Band of the canopy heights"), 1, "CHM", True),
            QgsProcessingParameterMultipleLayers(
                "PREDICTORS", tr("Further predictors"), Types.TypeRaster, optional=True
            ),
        ),
    ]


def saved_model() -> list[Any]:
    model_file = QgsProcessingParameterFile("MODEL", tr("Model file"), fileFilter=model_filter())
    return [model_file, *heights()]


def model_filter() -> str:
    return tr("Blowdown models (*.json)")


def model(*, method: bool = True) -> list[Any]:
    def choice(name: str, description: str) -> Any:
        return QgsProcessingParameterEnum(
            name, description, choices()[name.lower()], defaultValue=0
        )

    return [
        *heights(),
        QgsProcessingParameterFeatureSource("PLOTS", tr("Field plots"), [Types.TypeVector]),
        field("VOLUME_FIELD", tr("Volume per hectare"), "PLOTS", optional=False),
        number("PLOT_RADIUS", tr("Plot radius (m)")),
        field("RADIUS_FIELD", tr("Field with each plot's radius (m)"), "PLOTS"),
        *advanced(
            field("X_FIELD", tr("X, for plots without geometry"), "PLOTS"),
            field("Y_FIELD", tr("Y, for plots without geometry"), "PLOTS"),
            QgsProcessingParameterCrs(
                "PLOT_CRS", tr("CRS of X and Y, if not that of the heights"), optional=True
            ),
            QgsProcessingParameterString("UNIT", tr("Unit of the loss"), Settings.unit),
            field("PLOT_REGION_FIELD", tr("Plots' regions, for a height slope each"), "PLOTS"),
            *([choice("METHOD", tr("Method"))] if method else []),
            choice("KERNEL", tr("Kernel")),
            number("TAPER", tr("Taper (m; 0 for none; empty for that of the priors)")),
            choice("PRIORS", tr("Priors")),
            number("BETA_VARIANCE", tr("Custom priors: variance of β (0 for flat)")),
            number("SPATIAL_SHAPE", tr("Custom priors: shape of σ²")),
            number("SPATIAL_SCALE", tr("Custom priors: scale of σ²")),
            number("NUGGET_SHAPE", tr("Custom priors: shape of τ²")),
            number("NUGGET_SCALE", tr("Custom priors: scale of τ²")),
            number("DECAY_MIN", tr("Custom priors: least decay φ (per km)")),
            number("DECAY_MAX", tr("Custom priors: greatest decay φ (per km)")),
            choice("SAMPLER", tr("Sampler")),
            number("CHAINS", tr("Stan: chains"), least=1, most=32),
            number("WARMUP", tr("Stan: warm-up iterations per chain"), least=10),
            number("SAMPLES", tr("Stan: kept iterations per chain"), least=10),
            seed(),
        ),
    ]


def seed() -> Any:
    return number("SEED", tr("Seed for Stan, draws and folds"))


def level() -> Any:
    return number("LEVEL", tr("Credible level (%)"), least=1, most=99.99)


def prediction() -> list[Any]:
    return [
        polygons("BLOWDOWNS", tr("Blowdowns")),
        field("GROUP_FIELD", tr("Totals by"), "BLOWDOWNS"),
        *advanced(
            field("REGION_FIELD", tr("Blowdowns' regions"), "BLOWDOWNS"),
            level(),
            number("THRESHOLD", tr("Threshold, for the chance of a greater loss")),
        ),
    ]


def regions() -> list[Any]:
    return advanced(
        polygons("REGIONS", tr("Regions, for a model with a slope each"), optional=True),
        field("REGION_FIELD", tr("Field with the regions' names"), "REGIONS"),
    )


def losses(*, report_is_usual: bool = False) -> list[Any]:
    return [
        sink("OUTPUT", tr("Timber loss"), Types.TypeVectorPolygon),
        sink("TOTALS", tr("Totals")),
        file("REPORT", tr("Report"), tr("HTML files (*.html)"), usual=report_is_usual),
        QgsProcessingOutputNumber("TOTAL", tr("Total loss")),
        QgsProcessingOutputNumber("TOTAL_LO", tr("Total loss, lower bound")),
        QgsProcessingOutputNumber("TOTAL_HI", tr("Total loss, upper bound")),
    ]


def draws() -> list[Any]:
    return [
        *advanced(number("DRAW_COUNT", tr("Number of joint draws"), 1000, least=1)),
        sink("DRAWS", tr("Joint draws"), usual=False),
    ]


def summaries() -> list[Any]:
    return [
        sink("PARAMETERS", tr("Parameters"), usual=False),
        sink(
            "PLOT_EFFECTS", tr("Plots' spatial effects"), Types.TypeVectorAnyGeometry, usual=False
        ),
    ]
