"""The algorithm blowdown:polygons, “Prepare polygons”."""

from __future__ import annotations

from typing import Any

from ..layers.language import tr, tr_later
from .base import parameters
from .base.algorithm import Algorithm, Call


class Polygons(Algorithm):
    """A first step for Processing models, which is shown only in their designer."""

    title = tr_later("Prepare polygons")
    help_text = tr_later(
        "Copies polygons so that QGIS's own algorithms lose none of them: geometry "
        "collections become polygons, and lists and JSON become text."
    )

    def flags(self) -> Any:
        return super().flags() | self.Flag.FlagHideFromToolbox

    def definitions(self) -> list[Any]:
        return [
            parameters.polygons("INPUT", tr("Polygons")),
            parameters.sink("OUTPUT", tr("Polygons"), parameters.Types.TypeVectorPolygon),
        ]

    def work(self, call: Call) -> None:
        from ..jobs.inputs import read_polygons
        from ..layers.read import sublayers
        from ..layers.write.output import Output

        reading, writing = call.start(1, 1)
        table = read_polygons(call.arguments["INPUT"], reading)
        call.warn([*table.warnings, *sublayers.about_unread_polygons(table.source)])
        call.write("OUTPUT", Output.extending(table, []), writing)
