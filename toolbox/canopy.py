"""The algorithm blowdown:canopy, “Make canopy heights from point clouds”."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingParameterFile

from ..layers.language import tr, tr_later
from .base import parameters
from .base.algorithm import Algorithm, Call


class Canopy(Algorithm):
    title = tr_later("Make canopy heights from point clouds")
    help_text = tr_later(
        "Makes one raster of all LAS, LAZ and COPC files in a folder and its subfolders. Each cell "
        "has its highest point above the ground. Noise is dropped.\n"
        "The ground must be classified, unless the heights are above it already. A cell should "
        "hold four points or more. It needs the PDAL of QGIS's standalone installers."
    )

    def definitions(self) -> list[Any]:
        folder = QgsProcessingParameterFile.Behavior.Folder
        return [
            QgsProcessingParameterFile("FOLDER", tr("Folder of point clouds"), folder),
            parameters.number("CELL_SIZE", tr("Cell size (m)"), 1.0, least=0.1, most=50),
            parameters.RasterFile("OUTPUT", tr("Canopy heights"), ["tif", "tiff"]),
        ]

    def work(self, call: Call) -> None:
        from ..jobs.canopy import write_canopy

        folder, size = Path(call.arguments["FOLDER"]), call.arguments["CELL_SIZE"]
        (progress,) = call.start(1)
        summary, warnings = write_canopy(folder, call.file("OUTPUT"), size, progress)
        call.warn(warnings)
        call.say(summary)
