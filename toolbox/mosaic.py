"""The algorithm blowdown:mosaic, “Join a folder of height tiles”."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingParameterFile

from ..layers.language import tr, tr_later
from .base.algorithm import Algorithm, Call
from .base.parameters import RasterFile


class Mosaic(Algorithm):
    title = tr_later("Join a folder of height tiles")
    help_text = tr_later(
        "Makes one raster of all GeoTIFF, ASCII grid and gridded XYZ tiles in a folder and its "
        "subfolders. Keep surface and terrain tiles in folders of their own.\n"
        "The result is a virtual raster: it copies no cells, so the tiles must stay in place."
    )

    def definitions(self) -> list[Any]:
        folder = QgsProcessingParameterFile.Behavior.Folder
        return [
            QgsProcessingParameterFile("FOLDER", tr("Folder of tiles"), folder),
            RasterFile("OUTPUT", tr("Mosaic"), ["vrt"]),
        ]

    def work(self, call: Call) -> None:
        from ..jobs.mosaic import write_mosaic

        folder, (progress,) = Path(call.arguments["FOLDER"]), call.start(1)
        summary, warnings = write_mosaic(folder, call.file("OUTPUT"), progress)
        call.warn(warnings)
        call.say(summary)
