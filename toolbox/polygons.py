"""blowdown:polygons"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ..layers.language import tr
from .base import parameters
from .base.algorithm import Algorithm

if TYPE_CHECKING:
    from .base.call import Call


class Polygons(Algorithm):
    """A first step for models, and shown only in their designer."""

    def displayName(self) -> str:
        return tr("Prepare polygons")

    def shortHelpString(self) -> str:
        return tr(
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
        call.warn([*table.warnings, *sublayers.unread(table.source)])
        call.write("OUTPUT", Output.extending(table, []), writing)
