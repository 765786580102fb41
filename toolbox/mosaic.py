"""blowdown:mosaic"""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import QgsProcessingParameterFile, QgsProcessingParameterRasterDestination

from ..layers.language import tr
from .base.algorithm import Algorithm

if TYPE_CHECKING:
    from .base.call import Call


class Mosaic(Algorithm):
    def displayName(self) -> str:
        return tr("Join a folder of height tiles")

    def shortHelpString(self) -> str:
        return tr(
            "Makes one raster of all GeoTIFF, ASCII grid and gridded XYZ tiles in a folder and its "
            "subfolders. Keep surface and terrain tiles in folders of their own.\n"
            "The result is a virtual raster: it copies no cells, so the tiles must stay in place."
        )

    def definitions(self) -> list[Any]:
        folder = QgsProcessingParameterFile.Behavior.Folder
        return [
            QgsProcessingParameterFile("FOLDER", tr("Folder of tiles"), folder),
            _VirtualRaster("OUTPUT", tr("Mosaic")),
        ]

    def work(self, call: Call) -> None:
        from ..jobs.mosaic import write_mosaic

        folder, (progress,) = Path(call.arguments["FOLDER"]), call.start(1)
        summary, warnings = write_mosaic(folder, call.raster_file("OUTPUT"), progress)
        call.warn(warnings)
        call.say(summary)


class _VirtualRaster(QgsProcessingParameterRasterDestination):
    def clone(self) -> _VirtualRaster:
        return _VirtualRaster(self.name(), self.description())

    def defaultFileExtension(self) -> str:
        return "vrt"

    def supportedOutputRasterLayerExtensions(self) -> list[str]:
        return ["vrt"]
