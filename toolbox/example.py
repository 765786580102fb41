"""The algorithm blowdown:example, “Make an example storm”."""

from __future__ import annotations

from functools import partial
from typing import Any

from qgis.core import (
    QgsProcessingOutputNumber,
    QgsProcessingOutputRasterLayer,
    QgsProcessingOutputVectorLayer,
    QgsProcessingParameterFolderDestination,
)

from ..jobs.example.files import FILES
from ..layers.language import tr, tr_later, translate
from .base.algorithm import Algorithm, Call


class Example(Algorithm):
    title = tr_later("Make an example storm")
    help_text = tr_later(
        "Makes up a storm to try Blowdown on: canopy heights before and after it, field "
        "plots, blowdowns with their true loss, and parcels with owners. The heights also come "
        "as a surface and a terrain model, and the plots as a tree list. A load book tells of "
        "four finished lots and two started ones. For the first days there are a stand map, "
        "and ten of the plots.\n"
        "Files that are already in the folder are never overwritten."
    )

    def definitions(self) -> list[Any]:
        outputs = []
        for key in (
            "CHM",
            "CHM_AFTER",
            "PLOTS",
            "BLOWDOWNS",
            "PARCELS",
            "DSM",
            "DTM",
            "TREES",
            "LOAD_BOOK",
            "STAND_MAP",
            "FIRST_PLOTS",
        ):
            file, title = FILES[key]
            is_raster = file.endswith(".tif")
            kind = QgsProcessingOutputRasterLayer if is_raster else QgsProcessingOutputVectorLayer
            outputs.append(kind(key, translate(title)))
        return [
            QgsProcessingParameterFolderDestination("FOLDER", tr("Folder")),
            *outputs,
            QgsProcessingOutputNumber("TRUE_TOTAL", tr("True total loss")),
        ]

    def work(self, call: Call) -> None:
        from ..jobs.example import storm as example

        made = example.write_example(call.file("FOLDER"), *call.start(1))
        for key, (_, title) in FILES.items():
            call.load(made.path(key), translate(title), key, partial(example.show, key))
        call.results.update(FOLDER=str(made.folder), TRUE_TOTAL=made.true_total)
        call.say(made.truth)
