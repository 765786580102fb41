"""Blowdown's entry in the Processing toolbox."""

from __future__ import annotations

from qgis.core import QgsProcessingProvider

from .base.algorithm import WithIcon
from .base.models import FILES, ShippedModel
from .canopy import Canopy
from .compare import Compare
from .crossvalidate import CrossValidate
from .detect import Detect
from .estimate import Estimate
from .example import Example
from .fit import Fit
from .harvester import Harvester
from .map import Map
from .mosaic import Mosaic
from .planplots import PlanPlots
from .plotvolumes import PlotVolumes
from .polygons import Polygons
from .predict import Predict


class Provider(WithIcon, QgsProcessingProvider):
    def id(self) -> str:
        return "blowdown"

    def name(self) -> str:
        return "Blowdown"

    def loadAlgorithms(self) -> None:
        modelling = (Estimate, Fit, Predict, CrossValidate, Compare, Map, PlanPlots)
        for algorithm in (
            *modelling,
            Detect,
            Canopy,
            Harvester,
            Mosaic,
            PlotVolumes,
            Polygons,
            Example,
        ):
            self.addAlgorithm(algorithm())
        for file in FILES:
            self.addAlgorithm(ShippedModel(file))
