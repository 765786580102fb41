"""Growth as a forester knows it: two years and a yearly rate."""

from __future__ import annotations

import datetime

from qgis.gui import QgsDoubleSpinBox
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QComboBox, QGridLayout, QLabel, QWidget

from ...layers.language import tr

FIRST_YEAR = 1980
USUAL_RATE = 2.5


class Years(QWidget):
    changed = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self.plots, self.storm = QComboBox(), QComboBox()
        self.rate = QgsDoubleSpinBox(decimals=1, suffix=" %", maximum=30, singleStep=0.5)
        self.rate.setClearValue(USUAL_RATE)
        self.rate.setToolTip(tr("Central European stands add about 2.5% a year"))
        self.plots.addItem(tr("not set"), 0)
        for year in range(datetime.date.today().year, FIRST_YEAR - 1, -1):
            self.plots.addItem(str(year), year)
            self.storm.addItem(str(year), year)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(2)
        titles = (tr("Year of the plots"), tr("Year of the storm"), tr("Growth per year"))
        for at, (title, box) in enumerate(zip(titles, (self.plots, self.storm, self.rate))):
            box.setAccessibleName(title)
            grid.addWidget(QLabel(title), 0, at)
            grid.addWidget(box, 1, at)
            (box.valueChanged if box is self.rate else box.currentIndexChanged).connect(
                self.changed
            )

    @property
    def values(self) -> tuple[int, int, float]:
        """The plots' year is 0 if it is not set."""
        return self.plots.currentData(), self.storm.currentData(), self.rate.value()

    @property
    def growth(self) -> float | None:
        """In percent."""
        plots, storm, rate = self.values
        return round(100 * ((1 + rate / 100) ** (storm - plots) - 1), 1) if plots else None

    def set_values(self, plots: int, storm: int, rate: float) -> None:
        """Silently."""
        self.blockSignals(True)
        for box, year in ((self.plots, plots), (self.storm, storm)):
            box.setCurrentIndex(max(box.findData(year), 0))
        self.rate.setValue(rate)
        self.blockSignals(False)
