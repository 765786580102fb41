"""Defines the parameters that algorithms share. Users' scripts depend on every name here."""

from __future__ import annotations

import re
from typing import Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingOutputNumber,
    QgsProcessingParameterBand,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterCrs,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterFolderDestination,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterNumber,
    QgsProcessingParameterRasterDestination,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameterString,
)

from ...layers.language import tr, translate
from ...layers.settings import (
    HEIGHTS,
    LOAD_FIELDS,
    LOSS,
    MODEL,
    OPTIONS,
    PARCEL_FIELDS,
    STAND_FIELDS,
    options,
)
from .tables import TableParameter

Types = QgsProcessing.SourceType
# The options that release 1.0.0 requires. Users' models would turn invalid if any other were.
_REQUIRED = re.compile(
    "level|unit|method|kernel|priors|sampler|chains|warmup|samples|seed"
    "|beta_variance|.*_shape|.*_scale|decay_.*"
)


class RasterFile(QgsProcessingParameterRasterDestination):
    """A raster output with one of these extensions, whatever format the user's settings prefer."""

    def __init__(self, name: str, description: str, extensions: list[str]) -> None:
        super().__init__(name, description)
        self._extensions = extensions

    def clone(self) -> RasterFile:
        return RasterFile(self.name(), self.description(), self._extensions)

    def defaultFileExtension(self) -> str:
        return self._extensions[0]

    def supportedOutputRasterLayerExtensions(self) -> list[str]:
        return self._extensions


def advanced(*definitions: Any) -> list[Any]:
    for each in definitions:
        each.setFlags(each.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)
    return list(definitions)


def optional(*definitions: Any) -> list[Any]:
    for each in definitions:
        each.setFlags(each.flags() | QgsProcessingParameterDefinition.Flag.FlagOptional)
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
    """Define a number, which is whole if its default is, and optional if it has none."""
    kinds = QgsProcessingParameterNumber.Type
    kind = kinds.Integer if isinstance(default, int) else kinds.Double
    may_lack = default is None and not required
    definition = QgsProcessingParameterNumber(name, description, kind, default, may_lack, least)
    if most is not None:
        definition.setMaximum(most)
    return definition


def field(name: str, description: str, layer: str, *, optional: bool = True) -> Any:
    """Define a field of any type, since spreadsheets often hold their numbers as text."""
    return QgsProcessingParameterField(
        name, description, parentLayerParameterName=layer, optional=optional
    )


def polygons(name: str, description: str, *, optional: bool = False) -> Any:
    return QgsProcessingParameterFeatureSource(
        name, description, [Types.TypeVectorPolygon], optional=optional
    )


def sink(name: str, description: str, kind: Any = Types.TypeVector, *, usual: bool = True) -> Any:
    """Define a vector output. Only OUTPUT must be given; an unusual one is off at first."""
    return QgsProcessingParameterFeatureSink(name, description, kind, None, name != "OUTPUT", usual)


def file(name: str, description: str, file_filter: str, *, usual: bool = False) -> Any:
    return QgsProcessingParameterFileDestination(name, description, file_filter, None, True, usual)


def option(name: str) -> Any:
    """Define the parameter for one of the settings. What the dialog folds away is advanced."""
    how = OPTIONS[name]
    given, layer = (name.upper(), translate(how.title)), how.layer.upper()
    if layer == "CHM":
        made = QgsProcessingParameterBand(*given, how.default, layer, True)
    elif layer:
        made = field(*given, layer)
        made.setAllowMultiple(how.many)
    elif how.choices:
        made = QgsProcessingParameterEnum(*given, how.entries, defaultValue=how.default)
    elif isinstance(how.default, bool):
        made = QgsProcessingParameterBoolean(*given, how.default)
    elif isinstance(how.default, str):
        made = QgsProcessingParameterString(*given, how.default or None)
    else:
        made = number(*given, how.default, least=how.least, most=how.most)
    if how.first is not None:
        made.setGuiDefaultValueOverride(how.first)
    if not _REQUIRED.fullmatch(name):
        optional(made)
    return advanced(made)[0] if how.fold or name in ("x_field", "y_field") else made


def heights() -> list[Any]:
    further = QgsProcessingParameterMultipleLayers(
        "PREDICTORS", tr("Further predictors"), Types.TypeRaster, optional=True
    )
    chm = QgsProcessingParameterRasterLayer("CHM", tr("Canopy heights before the storm"))
    title = tr("Terrain model, if the heights are a surface model")
    terrain = QgsProcessingParameterRasterLayer("TERRAIN", title, optional=True)
    return [chm, *advanced(terrain), *map(option, options(HEIGHTS)), *advanced(further)]


def saved_model() -> list[Any]:
    model_file = QgsProcessingParameterFile("MODEL", tr("Model file"), fileFilter=model_filter())
    return [model_file, *heights()]


def model_filter() -> str:
    return tr("Blowdown models (*.json)")


def model(*, but: str = "") -> list[Any]:
    """Define the heights, the plots, the stands and the options of the fit."""
    crs_title = tr("CRS of X and Y, if not that of the heights")
    plots = TableParameter("PLOTS", tr("Field plots"))
    chosen = [*heights(), *optional(plots)]
    chosen += advanced(QgsProcessingParameterCrs("PLOT_CRS", crs_title, optional=True))
    for name in options(MODEL):
        if name == STAND_FIELDS[0]:
            title = tr("Stand map, in place of the plots or beside them")
            chosen.append(polygons("STANDS", title, optional=True))
        chosen += [option(name)] * (name != but)
    return chosen


def prediction() -> list[Any]:
    """Define the blowdowns and the options of the loss, with further layers above their fields."""
    above = {
        LOAD_FIELDS[0]: TableParameter("LOADS", tr("Load book")),
        PARCEL_FIELDS[0]: polygons("PARCELS", tr("Parcels, for totals by owner")),
    }
    chosen = []
    for name in options(LOSS):
        chosen += [*(advanced(*optional(above[name])) if name in above else ()), option(name)]
    title = tr("Totals of an earlier run, or an edition")
    previous = QgsProcessingParameterFeatureSource(
        "PREVIOUS", title, [Types.TypeVector], None, True
    )
    return [polygons("BLOWDOWNS", tr("Blowdowns")), *chosen, *advanced(previous)]


def regions() -> list[Any]:
    return advanced(
        polygons("REGIONS", tr("Regions, for a model with a slope each"), optional=True),
        field("REGION_FIELD", tr("Field with the regions' names"), "REGIONS"),
    )


def losses(*, report_is_usual: bool = False) -> list[Any]:
    title = tr("Layout template of the statements (if empty, the one set in the dialog)")
    template = QgsProcessingParameterFile(
        "TEMPLATE", title, optional=True, fileFilter=tr("Layout templates (*.qpt)")
    )
    return [
        sink("OUTPUT", tr("Timber loss"), Types.TypeVectorPolygon),
        sink("TOTALS", tr("Totals")),
        sink("SPECIES", tr("Species"), usual=False),
        file("REPORT", tr("Report"), tr("HTML files (*.html)"), usual=report_is_usual),
        file("WORKBOOK", tr("Workbook"), tr("Excel workbooks (*.xlsx)")),
        file("STATEMENTS", tr("Statements"), tr("PDF files (*.pdf)")),
        QgsProcessingParameterFolderDestination(
            "STATEMENT_FOLDER", tr("Statements, a PDF for each owner"), None, True, False
        ),
        *advanced(template),
        file("EDITION", tr("Edition, to keep these figures"), tr("GeoPackages (*.gpkg)")),
        sink("TO_CLEAR", tr("What to clear next"), Types.TypeVectorPoint, usual=False),
        file("GPX", tr("What to clear next, as waypoints"), tr("GPX files (*.gpx)")),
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
