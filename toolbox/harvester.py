"""The algorithm blowdown:harvester, “Stems from harvester files”."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingParameterFile

from ..layers.language import tr, tr_later
from .base import parameters
from .base.algorithm import Algorithm, Call


class Harvester(Algorithm):
    title = tr_later("Stems from harvester files")
    help_text = tr_later(
        "Reads the .hpr files (StanForD 2010) in a folder and its subfolders, and gives a point "
        "per stem with its date, species and solid volume under and over bark. The result can be "
        "used as the loads.\n"
        "A stem in several files counts once, and keeps its id when more files arrive. No "
        "person's name is taken from the files."
    )

    def definitions(self) -> list[Any]:
        folder = QgsProcessingParameterFile.Behavior.Folder
        return [
            QgsProcessingParameterFile("FOLDER", tr("Folder of harvester files"), folder),
            parameters.sink("OUTPUT", tr("Harvested stems"), parameters.Types.TypeVectorPoint),
        ]

    def work(self, call: Call) -> None:
        from ..jobs.harvester import read_harvest

        reading, writing = call.start(8, 1)
        harvest = read_harvest(Path(call.arguments["FOLDER"]), reading)
        call.warn(harvest.warnings)
        call.say(harvest.summary)
        call.write("OUTPUT", harvest.output(), writing)
