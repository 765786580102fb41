"""blowdown:plotvolumes"""

from __future__ import annotations

from dataclasses import fields
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsProcessingParameterEnum,
    QgsProcessingParameterExpression,
    QgsProcessingParameterString,
)

from ..layers.language import tr
from .base import parameters
from .base.algorithm import Algorithm
from .base.parameters import advanced, field, number
from .base.tables import TableParameter

if TYPE_CHECKING:
    from .base.call import Call


class PlotVolumes(Algorithm):
    def displayName(self) -> str:
        return tr("Plot volumes from a tree list")

    def shortHelpString(self) -> str:
        return tr(
            "Sums up a table with a row per tree into each plot's volume, basal area and stems per "
            "hectare, and its volume by species. The result can be used as the field plots.\n"
            "Diameters are in cm and heights in m. Missing heights come from a curve per species, "
            "scaled to each plot's measured heights. Species are known by their Latin, English and "
            "German names and usual short forms. The log says which equation each one got.\n"
            "Concentric circles are written as the diameter from which each counts (cm) and its "
            "radius (m).\n"
            "An expression may use @dbh, @height and the trees' fields, and gives m³."
        )

    def definitions(self) -> list[Any]:
        designs = [
            tr("Fixed radius"),
            tr("Concentric circles"),
            tr("Angle count"),
            tr("A field of weights"),
        ]
        equations = [
            tr("Form factor × basal area × height"),
            tr("Pollanschütz (Austria)"),
            tr("Laasasenaho (Finland)"),
            tr("Your own expression"),
        ]
        circles = tr("Circles, such as 7=6; 30=12.62")
        expression = tr("Your own expression for a tree's volume (m³)")
        return [
            TableParameter("TREES", tr("Tree list")),
            field("TREE_PLOT_FIELD", tr("Trees' plot"), "TREES", optional=False),
            field("DBH_FIELD", tr("Diameter at breast height (cm)"), "TREES", optional=False),
            field("HEIGHT_FIELD", tr("Tree height (m)"), "TREES"),
            field("SPECIES_FIELD", tr("Species"), "TREES"),
            TableParameter("PLOTS", tr("Field plots")),
            field("PLOT_ID_FIELD", tr("Plots' id"), "PLOTS", optional=False),
            QgsProcessingParameterEnum("DESIGN", tr("Design"), designs, defaultValue=0),
            *map(parameters.option, ("plot_radius", "radius_field")),
            QgsProcessingParameterString("CIRCLES", circles, optional=True),
            number("BAF", tr("Angle count's factor (m²/ha)")),
            field("WEIGHT_FIELD", tr("Weights (trees per hectare)"), "TREES"),
            QgsProcessingParameterEnum(
                "EQUATION", tr("Volume equation"), equations, defaultValue=0
            ),
            number("FORM_FACTOR", tr("Form factor"), 0.5, most=1),
            *advanced(
                QgsProcessingParameterExpression("EXPRESSION", expression, None, "TREES", True),
                field("TREE_VOLUME_FIELD", tr("Volume per tree (m³), where it is known"), "TREES"),
                field("FACTOR_FIELD", tr("Factor on a tree's weight, as at an edge"), "TREES"),
            ),
            parameters.sink("OUTPUT", tr("Plot volumes"), parameters.Types.TypeVectorAnyGeometry),
        ]

    def work(self, call: Call) -> None:
        from ..jobs.plot_volumes import Terms, sum_up

        arguments = call.arguments
        given = {each.name: arguments[each.name.upper()] for each in fields(Terms)}
        terms = Terms(**{name: value for name, value in given.items() if value is not None})
        summing, writing = call.start(10, 1)
        lists = (arguments["TREES"], arguments["PLOTS"])
        output, sums = sum_up(*lists, terms, arguments.variables, summing)
        for line in sums.log:
            call.say(line)
        call.warn(sums.warnings)
        call.write("OUTPUT", output, writing)
