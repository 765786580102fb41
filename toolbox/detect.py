"""The algorithm blowdown:detect, “Find blowdowns from two rasters”."""

from __future__ import annotations

from functools import partial
from typing import Any

from qgis.core import QgsProcessingParameterRasterLayer

from ..layers.language import tr, tr_later
from .base import parameters
from .base.algorithm import Algorithm, Call


class Detect(Algorithm):
    title = tr_later("Find blowdowns from two rasters")
    help_text = tr_later(
        "Outlines the ground whose canopy is lower after the storm than before it. The two "
        "rasters may have any size, grid and CRS.\n"
        "The area depends much on the least drop, and the log says how much. Scattered damage "
        "is missed, and a felling looks just like a storm."
    )

    def definitions(self) -> list[Any]:
        before, *further = (each for each in parameters.heights() if each.name() != "PREDICTORS")
        return [
            before,
            QgsProcessingParameterRasterLayer("CHM_AFTER", tr("Canopy heights after the storm")),
            *further,
            parameters.number("MIN_DROP", tr("Least drop in height (m)"), 8.0, least=0.1),
            parameters.number("MIN_AREA", tr("Least area of a blowdown or a hole (m²)"), 100.0),
            parameters.sink("OUTPUT", tr("Blowdowns"), parameters.Types.TypeVectorPolygon),
        ]

    def work(self, call: Call) -> None:
        from ..jobs.detect import detect
        from ..layers.style import styles

        arguments, (finding, writing) = call.arguments, call.start(10, 1)
        after, drop, area = (arguments[name] for name in ("CHM_AFTER", "MIN_DROP", "MIN_AREA"))
        found = detect(arguments.inputs, after, drop, area, finding)
        call.warn(found.warnings)
        call.write("OUTPUT", found.output, writing, partial(styles.show_outlines, colour="#c2410c"))
        call.say(*found.summary)
