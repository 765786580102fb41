"""blowdown:map"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from qgis.core import QgsProcessingParameterExtent, QgsProcessingParameterRasterDestination

from ..layers.language import tr
from .base import parameters
from .base.algorithm import Algorithm

if TYPE_CHECKING:
    from .base.call import Call


class _GeoTiff(QgsProcessingParameterRasterDestination):
    """Whatever format the user's settings prefer."""

    def defaultFileExtension(self) -> str:
        return "tif"

    def supportedOutputRasterLayerExtensions(self) -> list[str]:
        return ["tif", "tiff"]


class Map(Algorithm):
    def displayName(self) -> str:
        return tr("Map the growing stock")

    def shortHelpString(self) -> str:
        return tr(
            "Predicts the volume per hectare in every square of a grid, from a saved model. Band "
            "1 is the median, and band 2 the width of the credible interval.\n"
            "Each cell is the estimate for that whole square, so larger cells have narrower "
            "intervals. Cells that are less than half covered by heights stay empty."
        )

    def definitions(self) -> list[Any]:
        return [
            *parameters.saved_model(),
            parameters.number("CELL_SIZE", tr("Cell size (m)"), 20.0, least=0.01),
            QgsProcessingParameterExtent(
                "EXTENT", tr("Extent, if not that of the heights"), optional=True
            ),
            *parameters.regions(),
            parameters.option("level"),
            _GeoTiff("OUTPUT", tr("Growing stock")),
        ]

    def work(self, call: Call) -> None:
        from ..jobs import stock_map
        from ..jobs.fit import model_of
        from ..jobs.inputs import named_errors, read_regions

        arguments = call.arguments
        loading, mapping = call.start(1, 30)
        path, size, level = call.raster_file("OUTPUT"), arguments["CELL_SIZE"], arguments["LEVEL"]
        stock_map.check_name(path)
        fitted = model_of(arguments.inputs, loading)
        call.warn(fitted.model.warnings)
        bounds = None
        if arguments["EXTENT"]:
            extent, crs = arguments["EXTENT"]
            bounds = fitted.frame.bounds(extent, crs if crs.isValid() else fitted.frame.heights.crs)
        regions = read_regions(
            arguments["REGIONS"], arguments["REGION_FIELD"], fitted, loading.held(1)
        )
        with named_errors(regions=arguments["REGIONS"]):
            legend = stock_map.write_map(path, fitted, size, bounds, regions, level, mapping)
        call.when_loaded(call.results["OUTPUT"], legend.show)
