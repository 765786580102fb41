"""blowdown:example"""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsProcessingOutputNumber,
    QgsProcessingOutputRasterLayer,
    QgsProcessingOutputVectorLayer,
    QgsProcessingParameterFolderDestination,
)

from ..layers.language import tr
from .base.algorithm import Algorithm

if TYPE_CHECKING:
    from .base.call import Call


class Example(Algorithm):
    def displayName(self) -> str:
        return tr("Make an example storm")

    def shortHelpString(self) -> str:
        return tr(
            "Makes up a storm to try Blowdown on: canopy heights before and after it, field "
            "plots, blowdowns with their true loss, and parcels with owners. The heights also come "
            "as a surface and a terrain model, and the plots as a tree list.\n"
            "Files that are already in the folder are never overwritten."
        )

    def definitions(self) -> list[Any]:
        return [
            QgsProcessingParameterFolderDestination("FOLDER", tr("Folder")),
            QgsProcessingOutputRasterLayer("CHM", tr("Canopy heights before the storm")),
            QgsProcessingOutputRasterLayer("CHM_AFTER", tr("Canopy heights after the storm")),
            QgsProcessingOutputVectorLayer("PLOTS", tr("Field plots")),
            QgsProcessingOutputVectorLayer("BLOWDOWNS", tr("Blowdowns")),
            QgsProcessingOutputVectorLayer("PARCELS", tr("Parcels")),
            QgsProcessingOutputRasterLayer("DSM", tr("Surface model")),
            QgsProcessingOutputRasterLayer("DTM", tr("Terrain model")),
            QgsProcessingOutputVectorLayer("TREES", tr("Tree list")),
            QgsProcessingOutputNumber("TRUE_TOTAL", tr("True total loss")),
        ]

    def work(self, call: Call) -> None:
        from ..jobs import example

        made = example.write_example(call.file("FOLDER"), *call.start(1))
        for key, title in example.titles().items():
            call.load(made.path(key), title, key, partial(example.show, key))
        call.results.update(FOLDER=str(made.folder), TRUE_TOTAL=made.true_total)
        call.say(made.truth)
