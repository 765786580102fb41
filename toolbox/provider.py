"""Blowdown's entry in the Processing toolbox."""

from __future__ import annotations

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .base.algorithm import ICON
from .compare import Compare
from .crossvalidate import CrossValidate
from .estimate import Estimate
from .example import Example
from .fit import Fit
from .map import Map
from .planplots import PlanPlots
from .predict import Predict


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "blowdown"

    def name(self) -> str:
        return "Blowdown"

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def svgIconPath(self) -> str:
        return ICON

    def loadAlgorithms(self) -> None:
        for algorithm in (Estimate, Fit, Predict, CrossValidate, Compare, Map, PlanPlots, Example):
            self.addAlgorithm(algorithm())
