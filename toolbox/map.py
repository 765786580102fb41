"""The algorithm blowdown:map, “Map the growing stock”."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingParameterExtent

from ..layers.language import tr, tr_later
from .base import parameters
from .base.algorithm import Algorithm, Call


class Map(Algorithm):
    title = tr_later("Map the growing stock")
    help_text = tr_later(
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
            parameters.RasterFile("OUTPUT", tr("Growing stock"), ["tif", "tiff"]),
        ]

    def work(self, call: Call) -> None:
        """Load the model, and write the map of the chosen extent with a style for each band."""
        from ..jobs import stock_map
        from ..jobs.fit import model_of
        from ..jobs.inputs import errors_naming, read_regions

        arguments = call.arguments
        loading, mapping = call.start(1, 30)
        path, size, level = call.file("OUTPUT"), arguments["CELL_SIZE"], arguments["LEVEL"]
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
        with errors_naming(regions=arguments["REGIONS"]):
            limits = stock_map.write_map(path, fitted, size, bounds, regions, level, mapping)
        call.when_loaded(
            call.results["OUTPUT"], lambda layer: stock_map.show_bands(layer, limits, fitted.unit)
        )
