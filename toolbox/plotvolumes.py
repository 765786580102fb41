"""The algorithm blowdown:plotvolumes, “Plot volumes from a tree list”."""

from __future__ import annotations

import json
from typing import Any

from qgis.core import (
    QgsProcessingOutputString,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterEnum,
    QgsProcessingParameterExpression,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterString,
)

from ..layers.language import tr, tr_later
from ..layers.settings import OPTIONS, Settings
from .base import parameters
from .base.algorithm import Algorithm, Call
from .base.parameters import advanced, field, number, optional
from .base.tables import TableParameter


class PlotVolumes(Algorithm):
    title = tr_later("Plot volumes from a tree list")
    help_text = tr_later(
        "Sums up a table with a row per tree into each plot's volume, basal area and stems per "
        "hectare, and its volume by species. The result can be used as the field plots.\n"
        "The planner's tally sheet needs no other choice. With earlier plots, the result holds "
        "those too, and has the new volumes in their fields.\n"
        "Diameters are in cm and heights in m, unless you choose other units. Repeated rows, "
        "earlier visits and dead trees are named in the log, and can be left out.\n"
        "Missing heights come from a curve per species, "
        "scaled to each plot's measured heights. Species are known by their Latin, English and "
        "German names and usual short forms. The log says which equation each one got.\n"
        "Concentric circles are written as the diameter from which each counts (cm) and its "
        "radius (m).\n"
        "An expression may use @dbh, @height and the trees' fields, and gives m³."
    )

    def definitions(self) -> list[Any]:
        """Take the trees, the plots, the sampling design and the volume equation."""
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
        diameters = [
            tr("Diameter in cm"),
            tr("Diameter in mm"),
            tr("Diameter in dm"),
            tr("Diameter in m"),
            tr("Diameter in inches"),
            tr("Girth in cm"),
            tr("Girth in mm"),
            tr("Girth in m"),
            tr("Girth in inches"),
        ]
        heights = OPTIONS["height_unit"].entries
        switches = {
            "LATEST_VISIT": tr("Take each plot's latest visit only"),
            "LIVING_ONLY": tr("Take living trees only"),
            "REPEATS_ONCE": tr("Count repeated rows once"),
            "ALL_SHEETS": tr("Read all sheets"),
        }
        empty = QgsProcessingParameterEnum(
            "EMPTY_PLOTS",
            tr("A plot that is not in the list"),
            [tr("is bare, with a volume of 0"), tr("was not visited, and has no volume")],
            defaultValue=0,
        )
        empty.setGuiDefaultValueOverride(1)
        circles = tr("Circles, such as 7=6; 30=12.62")
        expression = tr("Your own expression for a tree's volume (m³)")
        earlier = tr("Earlier plots, to which the new ones are added")
        shapes = [parameters.Types.TypeVectorPoint, parameters.Types.TypeVectorPolygon]
        species = field("EARLIER_SPECIES_FIELDS", tr("Earlier plots' species"), "EARLIER")
        species.setAllowMultiple(True)
        return [
            TableParameter("TREES", tr("Tree list or tally sheet")),
            field("TREE_PLOT_FIELD", tr("Trees' plot"), "TREES"),
            field("DBH_FIELD", tr("Diameter at breast height (cm)"), "TREES"),
            field("HEIGHT_FIELD", tr("Tree height (m)"), "TREES"),
            field("SPECIES_FIELD", tr("Species"), "TREES"),
            *optional(TableParameter("PLOTS", tr("Field plots"))),
            field("PLOT_ID_FIELD", tr("Plots' id"), "PLOTS"),
            QgsProcessingParameterEnum("DESIGN", tr("Design"), designs, defaultValue=0),
            *map(parameters.option, ("plot_radius", "radius_field")),
            QgsProcessingParameterString("CIRCLES", circles, optional=True),
            number("BAF", tr("Angle count's factor (m²/ha)")),
            field("WEIGHT_FIELD", tr("Weights (trees per hectare)"), "TREES"),
            QgsProcessingParameterEnum(
                "EQUATION", tr("Volume equation"), equations, defaultValue=0
            ),
            number("FORM_FACTOR", tr("Form factor"), 0.5, most=1),
            *optional(
                QgsProcessingParameterEnum(
                    "DBH_UNIT", tr("Unit of the diameters"), diameters, defaultValue=0
                ),
                QgsProcessingParameterEnum(
                    "TREE_HEIGHT_UNIT", tr("Unit of the heights"), heights, defaultValue=0
                ),
                empty,
                *(QgsProcessingParameterBoolean(*each, False) for each in switches.items()),
            ),
            QgsProcessingParameterFeatureSource("EARLIER", earlier, shapes, optional=True),
            field("EARLIER_VOLUME_FIELD", tr("Earlier plots' volume per hectare"), "EARLIER"),
            *advanced(
                field("EARLIER_RADIUS_FIELD", tr("Earlier plots' radius (m)"), "EARLIER"),
                field("EARLIER_YEAR_FIELD", tr("Earlier plots' year or date"), "EARLIER"),
                species,
                QgsProcessingParameterExpression("EXPRESSION", expression, None, "TREES", True),
                field("TREE_VOLUME_FIELD", tr("Volume per tree (m³), where it is known"), "TREES"),
                field("FACTOR_FIELD", tr("Factor on a tree's weight, as at an edge"), "TREES"),
            ),
            parameters.sink("OUTPUT", tr("Plot volumes"), parameters.Types.TypeVectorAnyGeometry),
            QgsProcessingOutputString(
                "CURES", tr("The parameters that the warnings advise (JSON)")
            ),
        ]

    def work(self, call: Call) -> None:
        from ..jobs.crew.more_plots import add_plots
        from ..jobs.plot_volumes import MOST_PLOTS, TreeListSettings, cures_of, sum_up_trees

        arguments = call.arguments
        summing, writing = call.start(10, 1)
        lists = (arguments["TREES"], arguments["PLOTS"])
        output, sums = sum_up_trees(
            *lists, arguments.filled(TreeListSettings), arguments.variables, summing
        )
        call.say(*sums.log)
        call.warn(sums.warnings)
        call.results["CURES"] = json.dumps(
            {name.upper(): it for name, it in cures_of(sums).items()}
        )
        if earlier := arguments["EARLIER"]:
            fields = Settings(
                volume_field=arguments["EARLIER_VOLUME_FIELD"] or "volume",
                radius_field=arguments["EARLIER_RADIUS_FIELD"] or "",
                plot_year_field=arguments["EARLIER_YEAR_FIELD"] or "",
                species_fields=arguments["EARLIER_SPECIES_FIELDS"] or "",
            )
            both = earlier.read(MOST_PLOTS), output.as_table(arguments["TREES"].name)
            joined = add_plots(*both, fields, arguments.inputs.context)
            call.warn(both[0].warnings)
            call.say(joined.summary)
            output = joined.output
        call.write("OUTPUT", output, writing)
